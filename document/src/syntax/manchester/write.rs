//! Writes a whole document. Every entity gets a frame, because the OWL API reads no name without.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::scope::BARE_NAMES;
use crate::manchester::Style;
use crate::manchester::grammar::frame::Head;
use crate::manchester::lexer::bare_literal;
use crate::manchester::print::Sink;
use crate::manchester::print::frame::{Layout, Signature, write_loose, write_section};
use crate::manchester::symbol::Symbol;
use crate::model::{Axiom, Entity, EntityKind, Iri, Prefixes, anonymous_in};
use crate::syntax::iri::{blank_label, shorten};
use crate::syntax::order::ontology_id;
use crate::syntax::structure::is_known_datatype;
use crate::syntax::{Content, ParsedText};

static STANDARD: LazyLock<Prefixes> = LazyLock::new(Prefixes::standard);

/// How the frames of a text spell their entities. The OWL API knows a name in no other spelling.
pub(super) type Spellings<'a> = FxHashMap<Entity, &'a str>;

pub(super) struct Writer<'a> {
    prefixes: &'a Prefixes,
    line_end: &'static str,
    spellings: Option<&'a Spellings<'a>>,
    pub text: String,
}

impl<'a> Writer<'a> {
    pub(super) fn new(prefixes: &'a Prefixes) -> Self {
        Self {
            prefixes,
            line_end: "\n",
            spellings: None,
            text: String::new(),
        }
    }

    /// A writer of text that goes into `source`.
    pub(super) fn within(source: &'a ParsedText, spellings: &'a Spellings<'a>) -> Self {
        Self {
            line_end: source.line_end(),
            spellings: Some(spellings),
            ..Self::new(source.prefixes())
        }
    }

    /// `Ontology:` and the names that `axioms` give it.
    pub(super) fn ontology_id(&mut self, axioms: &[Arc<Axiom>]) {
        let id = ontology_id(axioms);
        self.heading(Symbol::Ontology);
        if let Some(iri) = &id.iri {
            self.plain(" ");
            self.full_iri(iri);
        }
        if let Some(version) = &id.viri {
            self.new_line("");
            self.full_iri(version);
        }
    }
}

impl Sink for Writer<'_> {
    const IS_DOCUMENT: bool = true;

    fn put(&mut self, piece: &str, _: Style) {
        self.text.push_str(piece);
    }

    fn line_end(&self) -> &'static str {
        self.line_end
    }

    fn name(&mut self, kind: EntityKind, iri: &Iri) {
        match (self.spellings).and_then(|all| all.get(&Entity::new(kind, iri.clone()))) {
            Some(spelling) => self.text.push_str(spelling),
            None => self.any_name(iri),
        }
    }

    fn any_name(&mut self, iri: &Iri) {
        let is_only_a_name = |local: &str| {
            Symbol::of_word(local).is_none()
                && bare_literal(local).is_none()
                && !["true", "false", "INFf", "NaNf"]
                    .iter()
                    .any(|it| it.eq_ignore_ascii_case(local))
                && BARE_NAMES.iter().all(|it| it.0 != local)
        };
        match usual_name(self.prefixes, iri).or_else(|| shorten(self.prefixes, iri)) {
            Some(("", local)) if is_only_a_name(local) => self.text.push_str(local),
            Some(("", _)) | None => self.full_iri(iri),
            Some((prefix, local)) => self.text.extend([prefix, ":", local]),
        }
    }

    fn anonymous(&mut self, id: &str) {
        self.text.extend(["_:", &blank_label(id)]);
    }

    fn variable(&mut self, iri: &Iri) {
        self.plain("?");
        self.full_iri(iri);
    }
}

/// A name under a standard prefix, which needs no declaration, unless that stands for another.
fn usual_name<'a>(prefixes: &Prefixes, iri: &'a str) -> Option<(&'a str, &'a str)> {
    shorten(&STANDARD, iri).filter(|(prefix, _)| {
        let declared = prefixes.get(prefix);
        declared.is_none() || declared == STANDARD.get(prefix)
    })
}

/// The OWL API knows only some of the built-in entities without a frame, by their usual prefix.
pub(super) fn needs_frame(prefixes: &Prefixes, entity: &Entity) -> bool {
    let is_known = match entity.kind {
        EntityKind::ObjectProperty | EntityKind::DataProperty => false,
        EntityKind::Datatype => is_known_datatype(&entity.iri),
        _ => entity.is_built_in(),
    };
    !is_known || usual_name(prefixes, &entity.iri).is_none()
}

pub(super) fn document(content: &Content<'_>) -> String {
    let signature = Signature::of(content.axioms);
    let mut layout = Layout::of(content.axioms.iter().map(|axiom| &**axiom), &signature);
    for entity in (signature.entities()).filter(|it| needs_frame(content.prefixes, it)) {
        layout
            .frames
            .entry(Head::named(entity.kind, entity.iri))
            .or_default();
    }

    for node in content.axioms.iter().flat_map(|axiom| anonymous_in(axiom)) {
        layout
            .frames
            .entry(Head::Individual(node.into()))
            .or_default();
    }

    let mut writer = Writer::new(content.prefixes);
    for (name, namespace) in content.declarable_prefixes() {
        writer
            .text
            .extend(["Prefix: ", name, ": <", namespace, ">\n"]);
    }
    writer.plain("\n\n\n");
    writer.ontology_id(content.axioms);
    for import in &layout.imports {
        writer.new_line("");
        write_loose(&mut writer, import);
    }
    if !layout.annotations.is_empty() {
        writer.plain("\n\n");
        write_section(
            &mut writer,
            Symbol::Annotations,
            &layout.annotations,
            "",
            "    ",
        );
    }
    for (head, frame) in &layout.frames {
        writer.plain("\n\n\n");
        frame.write(&mut writer, head);
    }
    for axiom in &layout.loose {
        writer.plain("\n\n\n");
        write_loose(&mut writer, axiom);
    }
    writer.text + "\n"
}

//! One problem, its message and its fixes.

use std::borrow::Cow;
use std::path::Path;
use std::sync::Arc;

use otus_document::imports::MissingImport;
use otus_document::model::{
    self, AnnotationValue, Axiom, Entity, EntityKind, Iri, Literal, for_each_entity, for_each_iri,
    short_name, subject_of,
};
use otus_document::source::UnreadTriple;
use otus_document::{Edit, Ontology, OntologyId};
use otus_reasoner::Reason;
use otus_reasoner::profile::Cause;

use crate::revision::Revision;
use crate::session::Session;
use crate::words::{quoting, shortened};

/// How much of a literal, and of an axiom, a message has.
const LONGEST_TEXT: usize = 60;
pub const LONGEST_AXIOM: usize = 300;

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Severity {
    /// It needs no mending of its own.
    Info,
    /// It is likely a mistake, but the reasoner's answers stand.
    Warning,
    /// The ontology contradicts itself, or inferences may be missing.
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

#[derive(Clone)]
pub struct Problem {
    pub code: Cow<'static, str>,
    pub severity: Severity,
    pub message: Message,
    /// The one that it is about comes first.
    pub entities: Vec<Iri>,
    /// Whether ROBOT would report it for a blank node, and not for the first entity.
    pub is_about_blank_node: bool,
    /// The one at fault comes first, and then those that make it so.
    pub axioms: Vec<Arc<Axiom>>,
    /// `None` for what is in no file yet.
    pub place: Option<Place>,
    /// Each is enough by itself. The likeliest comes first.
    pub fixes: Vec<Fix>,
}

impl Problem {
    pub(super) fn new(
        code: impl Into<Cow<'static, str>>,
        severity: Severity,
        message: impl Into<Message>,
    ) -> Self {
        Self {
            code: code.into(),
            severity,
            message: message.into(),
            entities: Vec::new(),
            is_about_blank_node: false,
            axioms: Vec::new(),
            place: None,
            fixes: Vec::new(),
        }
    }

    /// The entity that a table of problems has for it.
    pub fn reported_entity(&self) -> Option<&Iri> {
        self.entities.first().filter(|_| !self.is_about_blank_node)
    }

    pub(super) fn about(&mut self, entities: impl IntoIterator<Item = Iri>) -> &mut Self {
        self.entities.extend(entities);
        self
    }

    /// Lays the fault at `axiom`. If the problem has no entity yet, it gets the axiom's subject.
    pub(super) fn at(&mut self, axiom: &Arc<Axiom>, because: &[Arc<Axiom>]) -> &mut Self {
        if self.entities.is_empty() {
            self.about(subject_of(&axiom.component).iri().cloned());
        }
        self.axioms = [std::slice::from_ref(axiom), because].concat();
        self
    }
}

/// Where something stood when its file was read.
#[derive(Clone, Copy)]
pub struct Place {
    pub ontology: OntologyId,
    pub(super) line: Option<usize>,
    /// The session's last save by then.
    pub(super) saves: Revision,
}

impl Place {
    /// A place in the file as it was first read.
    pub(super) fn as_read(ontology: OntologyId, line: Option<usize>) -> Self {
        Self {
            ontology,
            line,
            saves: Revision::default(),
        }
    }

    /// The file as it was named for reading, unless it has since been saved.
    pub fn file(self, session: &Session) -> &Path {
        let ontology = session.project().ontology(self.ontology);
        let saved = ontology.path().filter(|_| !is_as_read(ontology));
        saved.unwrap_or(ontology.source().name())
    }

    /// `None` if the file has been saved since, which may have moved its lines.
    pub fn line(self, session: &Session) -> Option<usize> {
        let ontology = session.project().ontology(self.ontology);
        self.line
            .filter(|_| is_as_read(ontology) || self.saves == session.last_save())
    }
}

pub(super) fn is_as_read(ontology: &Ontology) -> bool {
    ontology.stamp() == ontology.source().stamp()
}

/// A clause without a capital or a full stop, whose entities have yet to get their names.
#[derive(Clone)]
pub enum Message {
    Text(String),
    /// Each `{}` stands for the next IRI.
    Naming(&'static str, Vec<Iri>),
    /// Each `{}` stands for the next value. The axiom follows, if there is one.
    Quoting(String, Vec<AnnotationValue>, Option<Arc<Axiom>>),
    Cause(Cause),
    /// A library's text about an axiom, which has IRIs of that axiom in angle brackets.
    About(String, Arc<Axiom>),
    Triple(Box<UnreadTriple>),
    Import(Box<MissingImport>),
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl Message {
    pub(super) fn naming<const N: usize>(pattern: &'static str, iris: [&Iri; N]) -> Self {
        Self::Naming(pattern, iris.map(Iri::clone).into())
    }

    /// What `cause` says of `axiom`.
    pub(super) fn of_cause(cause: Cause, axiom: &Arc<Axiom>) -> Self {
        match cause {
            Cause::LeftOut(Reason::Unevaluated(text)) => {
                Self::About(format!("left out for some values: {text}"), axiom.clone())
            }
            Cause::LeftOut(
                Reason::BadRestriction(text) | Reason::BadRule(text) | Reason::BadGoal(text),
            ) => Self::About(text, axiom.clone()),
            cause => Self::Cause(cause),
        }
    }

    pub fn text(&self, session: &Session) -> String {
        let name = quoting(session.names());
        match self {
            Self::Text(text) => text.clone(),
            Self::Naming(pattern, iris) => filled(pattern, iris.iter().map(name)),
            Self::Quoting(pattern, values, axiom) => {
                let quote = |text: &str| format!("“{}”", shortened(text, LONGEST_TEXT));
                let values = values.iter().map(|value| match value {
                    AnnotationValue::IRI(iri) => name(iri),
                    AnnotationValue::Literal(Literal::Language { literal, lang }) => {
                        format!("{}@{lang}", quote(literal))
                    }
                    AnnotationValue::Literal(literal) => quote(literal.literal()),
                    AnnotationValue::AnonymousIndividual(_) => "an anonymous individual".to_owned(),
                });
                let axiom = axiom
                    .as_ref()
                    .map(|it| session.manchester().axiom(&it.component));
                let axiom = axiom.map(|it| format!(": {}", shortened(it.as_str(), LONGEST_AXIOM)));
                filled(pattern, values) + &axiom.unwrap_or_default()
            }
            Self::Cause(cause) => cause.to_string_with(name),
            Self::About(text, axiom) => {
                let mut text = text.clone();
                let mut rename =
                    |iri: &Iri, name: String| text = text.replace(&format!("<{iri}>"), &name);
                for_each_iri(axiom, |place, iri| match place {
                    model::Place::Variable => rename(iri, format!("?{}", short_name(iri))),
                    _ => rename(iri, name(iri)),
                });
                // A rule may have stumbled on a value from elsewhere.
                if let model::Component::Rule(_) = axiom.component {
                    let datatypes = session.names().entities(EntityKind::Datatype);
                    datatypes.iter().for_each(|it| rename(it, name(it)));
                }
                text
            }
            Self::Triple(triple) => triple.to_string_with(name),
            Self::Import(import) => import.to_string(),
        }
    }
}

/// `pattern` with the next of `parts` for each `{}`.
fn filled(pattern: &str, mut parts: impl Iterator<Item = String>) -> String {
    let fill = |text: &str| text.to_owned() + &parts.next().unwrap_or_default();
    pattern.split("{}").map(fill).collect()
}

/// Where the new axioms of a fix go.
#[derive(Clone)]
pub(super) enum Target {
    /// In place of this axiom, wherever it is.
    Axiom(Arc<Axiom>),
    Active,
    /// The opened ontology. They may name entities that are not yet in it.
    Root,
}

/// An edit that ends a problem.
#[derive(Clone)]
pub struct Fix {
    pub(super) title: Message,
    pub(super) target: Target,
    pub(super) new: Vec<Arc<Axiom>>,
}

impl Fix {
    pub(super) fn replacing(
        title: impl Into<Message>,
        old: &Arc<Axiom>,
        new: impl IntoIterator<Item = Axiom>,
    ) -> Self {
        Self {
            target: Target::Axiom(old.clone()),
            ..Self::introducing(title, new)
        }
    }

    pub(super) fn introducing(
        title: impl Into<Message>,
        new: impl IntoIterator<Item = Axiom>,
    ) -> Self {
        Self {
            title: title.into(),
            target: Target::Root,
            new: new.into_iter().map(Arc::new).collect(),
        }
    }

    pub fn title(&self, session: &Session) -> String {
        self.title.text(session)
    }

    /// One edit that makes all the `fixes`. A report may be some edits behind, so it leaves out
    /// those that would bring back an axiom or an entity that has gone since.
    pub fn edit<'a>(
        session: &Session,
        title: impl Into<String>,
        fixes: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Edit, String> {
        let (project, mut edit) = (session.project(), Edit::new(title));
        for fix in fixes {
            let mut is_known = true;
            for axiom in &fix.new {
                for_each_entity(axiom, |kind, iri| {
                    is_known &= project.names().contains(&Entity::new(kind, iri.clone()));
                });
            }
            let homes = match &fix.target {
                Target::Root => vec![OntologyId::ROOT],
                _ if !is_known => Vec::new(),
                Target::Axiom(old) => project.ontologies_with(old).collect(),
                Target::Active => vec![session.active()],
            };
            for home in homes {
                if let Target::Axiom(old) = &fix.target {
                    edit.remove_from(home, old);
                }
                (fix.new.iter()).for_each(|it| _ = edit.add_to(home, Axiom::clone(it)));
            }
        }
        match edit.is_empty() {
            true => Err("the ontology has changed, and that no longer applies".to_owned()),
            false => Ok(edit),
        }
    }
}

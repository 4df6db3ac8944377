//! The lines of a stanza that annotate its subject.

use std::borrow::Cow;

use super::clause::Clause;
use super::read::{Reader, annotation, assertion, plain};
use super::vocabulary::{OBSOLESCENCE_REASON, REPLACED_BY, SCOPES, TERMS_MERGED, is_boolean};
use crate::model::{Annotation, Entity, EntityKind};
use crate::text::Fault;

impl Reader {
    pub(super) fn annotation_line(
        &mut self,
        subject: &Entity,
        clause: &mut Clause<'_>,
    ) -> Result<(), Fault> {
        let mut qualifiers = Vec::new();
        let mut annotation = match clause.tag {
            "def" | "expand_assertion_to" | "expand_expression_to" => {
                self.tagged(clause.tag, plain(clause.quoted()?))
            }
            "synonym" | "exact_synonym" | "broad_synonym" | "narrow_synonym"
            | "related_synonym" => self.synonym(clause)?,
            "property_value" | "relationship" => self.property_value(clause)?,
            "xref" => {
                let mut xref = self.tagged("xref", plain(clause.text(true)));
                if clause.starts_with('"') {
                    xref.ann
                        .insert(self.tagged("name", plain(clause.quoted()?)));
                }
                xref
            }
            "subset" | "replaced_by" | "consider" => {
                let iri = self.iri(&clause.text(false));
                self.tagged(clause.tag, iri)
            }
            "alt_id" => self.alternative_id(subject, &clause.text(false)),
            tag if is_boolean(tag) => {
                let value = match &*clause.clone().text(false) {
                    word @ ("true" | "false") => self.truth(word == "true"),
                    _ => return clause.expected("`true` or `false`"),
                };
                clause.word();
                self.tagged(tag, value)
            }
            tag => self.tagged(tag, plain(clause.text(false))),
        };
        for xref in clause.xrefs(&mut qualifiers)? {
            annotation.ann.insert(self.tagged("xref", plain(xref)));
        }
        self.close(clause, qualifiers, &mut annotation)?;
        let annotations = std::mem::take(&mut annotation.ann);
        self.state(
            clause.line.start,
            assertion(&subject.iri, annotation),
            annotations,
        );
        Ok(())
    }

    fn synonym(&mut self, clause: &mut Clause<'_>) -> Result<Annotation, Fault> {
        let (text, mut word) = (clause.quoted()?, clause.word());
        let by_tag = clause
            .tag
            .strip_suffix("_synonym")
            .map(|scope| Cow::from(scope.to_ascii_uppercase()));
        let scope = word.take_if(|word| SCOPES.contains(&&**word)).or(by_tag);
        let mut synonym = self.tagged(scope.as_deref().unwrap_or("RELATED"), plain(text));
        if let Some(kind) = word.or_else(|| clause.word()) {
            let kind = self.iri(&kind);
            synonym.ann.insert(self.tagged("has_synonym_type", kind));
        }
        Ok(synonym)
    }

    /// An id that was merged into the subject also becomes a deprecated entity of its own.
    fn alternative_id(&mut self, subject: &Entity, id: &str) -> Annotation {
        let merged = self.iri(id);
        self.imply(Entity::new(subject.kind, merged.clone()).declaration());
        let (truth, reason) = (self.truth(true), self.intern(OBSOLESCENCE_REASON));
        let reason = annotation(
            self.mention(EntityKind::AnnotationProperty, reason).into(),
            self.intern(TERMS_MERGED).into(),
        );
        // The OWL API labels this property only where the file has its tag.
        let replaced_by = self.intern(REPLACED_BY);
        let replaced_by = self.mention(EntityKind::AnnotationProperty, replaced_by);
        for annotation in [
            self.tagged("is_obsolete", truth),
            annotation(replaced_by.into(), subject.iri.clone().into()),
            reason,
        ] {
            self.imply(assertion(&merged, annotation));
        }
        self.tagged("alt_id", plain(id))
    }
}

//! What the lines of the header say.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use horned_owl::model as owl;

use super::clause::{Clause, lines};
use super::ids::is_iri;
use super::read::{Reader, assertion, plain};
use super::vocabulary::{OBO, SCOPES};
use crate::model::{Component, EntityKind};
use crate::syntax::functional::Functional;
use crate::syntax::{Dialect, Input, iri};
use crate::text::Fault;

impl Reader {
    pub(super) fn header(&mut self, text: &str, header: Range<usize>) -> Result<(), Fault> {
        let mut version = None;
        for line in lines(text, header) {
            let mut clause = Clause::new(text, line)?;
            match clause.tag {
                "data-version" => version = self.ids.version_iri(&clause.text(false)),
                _ => self.header_line(&mut clause)?,
            }
        }
        if let Some(ontology) = self.ids.ontology_iri() {
            let id = owl::OntologyID {
                iri: Some(self.intern(&ontology)),
                viri: version.map(|it| self.intern(&it)),
            };
            self.imply(id);
        }
        Ok(())
    }

    pub(super) fn header_line(&mut self, clause: &mut Clause<'_>) -> Result<(), Fault> {
        let line = clause.line.start;
        match clause.tag {
            "ontology" | "data-version" | "idspace" => {}
            "owl-axioms" => self.embedded_axioms(clause)?,
            "subsetdef" | "synonymtypedef" => self.definition(clause)?,
            "import" => {
                let iri = match &*clause.text(false) {
                    name if is_iri(name) => name.to_owned(),
                    path if path.contains(['.', '/']) => iri::resolve(&self.base, path),
                    ontology => format!("{OBO}{ontology}.owl"),
                };
                let import = owl::Import(self.intern(&iri));
                self.state(line, import, BTreeSet::new());
            }
            tag => {
                if tag.starts_with("treat-xrefs-as-") {
                    self.warn_of_annotating(clause);
                }
                let mut annotation = match tag {
                    "property_value" => self.property_value(clause)?,
                    _ => self.tagged(tag, plain(clause.text(false))),
                };
                self.close(clause, Vec::new(), &mut annotation)?;
                self.state(line, owl::OntologyAnnotation(annotation), BTreeSet::new());
            }
        }
        Ok(())
    }

    /// A subset or a type of synonym.
    fn definition(&mut self, clause: &mut Clause<'_>) -> Result<(), Fault> {
        let (sub, sup) = (self.iri(&clause.id()?), self.property(clause.tag));
        self.mention(EntityKind::AnnotationProperty, sub.clone());
        let description = if clause.starts_with('"') {
            clause.quoted()?
        } else {
            clause.text(false)
        };
        if !description.is_empty() {
            let description = self.tagged(
                if clause.tag == "subsetdef" {
                    "comment"
                } else {
                    "name"
                },
                plain(description),
            );
            self.state(
                clause.line.start,
                assertion(&sub, description),
                BTreeSet::new(),
            );
        }
        if let Some(scope) = clause.word().filter(|scope| SCOPES.contains(&&**scope)) {
            let scope = self.property(&scope).0;
            let scope = self.tagged("scope", scope);
            self.state(clause.line.start, assertion(&sub, scope), BTreeSet::new());
        }
        let annotations = self.annotations(clause.end()?);
        self.state(
            clause.line.start,
            owl::SubAnnotationPropertyOf {
                sub: sub.into(),
                sup,
            },
            annotations,
        );
        Ok(())
    }

    fn embedded_axioms(&mut self, clause: &mut Clause<'_>) -> Result<(), Fault> {
        let (line, start, text) = (clause.line.start, clause.offset(), clause.remainder());
        let reading = Functional.read(&Input {
            text: &text,
            base: &self.base,
            imported: &[],
            expected: &[],
        });
        let reading = reading
            .map_err(|fault| Fault::new(start, format!("in `owl-axioms`: {}", fault.cause())))?;
        for axiom in reading.axioms.into_iter().map(Arc::unwrap_or_clone) {
            if !matches!(axiom.component, Component::OntologyID(_)) {
                self.state(line, axiom.component, axiom.ann);
            }
        }
        Ok(())
    }
}

//! Obsoleting a term, and merging it into another, by the project's recipe.

use std::sync::Arc;

use otus_document::Edit;
use otus_document::model::vocabulary::{owl, rdfs, xsd};
use otus_document::model::{
    Annotation, Axiom, Entity, EntityKind, Literal, iri, is_logical, short_name, subject_of,
};
use otus_document::refactor::{self, link_to_parent};

use super::uses::{Handover, uses};
use super::{add_declaring, annotation_of, assertion, plain};
use crate::conventions::stamps::{text_of, with_text};
use crate::conventions::{HouseRules, Recipe, Remains};
use crate::edits::net_changes;
use crate::session::Session;
use crate::vocabulary::*;
use crate::words::counted;

/// The edit that retires a term.
pub struct Retirement {
    pub edit: Edit,
    /// Sentences on what the curator should look at.
    pub notes: Vec<String>,
}

/// How a recipe marks a term.
struct Marks<'a> {
    label: &'static str,
    /// What goes before the definition, and the other texts that the recipe marks.
    text: &'static str,
    replacement: &'a str,
    reason: &'static str,
}

fn marks(rules: &HouseRules) -> Marks<'_> {
    let (label, text, usual, reason) = match rules.obsolete {
        Recipe::Mark => ("", "", REPLACED_BY, rdfs::COMMENT),
        Recipe::Basic => ("DEPRECATED ", "DEPRECATED ", rdfs::SEE_ALSO, rdfs::COMMENT),
        Recipe::Go => ("obsolete ", "OBSOLETE. ", REPLACED_BY, rdfs::COMMENT),
        Recipe::Obi => ("obsolete_", "obsolete_", REPLACED_BY, EDITOR_NOTE),
    };
    let replacement = Some(&*rules.replaced_by)
        .filter(|it| !it.is_empty())
        .unwrap_or(usual);
    Marks {
        label,
        text,
        replacement,
        reason,
    }
}

/// Makes `term` obsolete. `heir` is to be used instead.
pub fn obsolete(
    session: &Session,
    term: &Entity,
    reason: &str,
    heir: Option<&Entity>,
) -> Result<Retirement, String> {
    let marked =
        refactor::deprecate(session.project(), term, reason, None).map_err(|it| it.to_string())?;
    let (mut retiring, rules) = (Retiring::new(session, term, heir)?, session.house_rules());
    if rules.obsolete == Recipe::Mark {
        retiring.done.edit = marked;
        heir.inspect(|it| {
            retiring.add(assertion(
                &term.iri,
                marks(rules).replacement,
                it.iri.clone(),
            ))
        });
        return Ok(retiring.done);
    }
    retiring.start(format!("Obsolete {}", session.name(term)), false)?;
    retiring.mark(retiring.annotations(), reason);
    Ok(retiring.done)
}

/// Says of `heir` what is said of `term`, of which there remains what the project keeps of such terms.
pub fn merge(session: &Session, term: &Entity, heir: &Entity) -> Result<Retirement, String> {
    let mut whole = refactor::merge(session.project(), term, heir).map_err(|it| it.to_string())?;
    let mut retiring = Retiring::new(session, term, Some(heir))?;
    let remains = session.house_rules().merged;
    if remains == Remains::Nothing {
        let is_definition = |axiom: &Axiom| {
            annotation_of(axiom, &heir.iri).is_some_and(|it| retiring.is_definition(it))
        };
        if session.mentions(heir).any(|it| is_definition(it.1)) {
            let second = whole
                .added()
                .filter(|it| is_definition(it) && session.home_of(it).is_none());
            Vec::from_iter(second.cloned())
                .iter()
                .for_each(|it| _ = whole.remove(it));
        }
        return Ok(Retirement {
            edit: whole,
            notes: Vec::new(),
        });
    }
    if !retiring.is_own(heir) {
        retiring.start(whole.description().to_owned(), false)?;
        retiring.mark(retiring.annotations(), "");
        let note = format!(
            "{} is another ontology’s, so it only takes over the uses.",
            session.name(heir)
        );
        retiring.done.notes.push(note);
        return Ok(retiring.done);
    }
    retiring.start(whole.description().to_owned(), true)?;
    let mut left = retiring.annotations();
    left.retain(|&(axiom, annotation)| !retiring.pass_on(axiom, annotation, heir));
    let id = id_of(&term.iri).filter(|_| remains == Remains::AltId);
    if let Some(id) = id {
        left.drain(..)
            .for_each(|it| _ = retiring.done.edit.remove(it.0));
        retiring.add(assertion(&heir.iri, ALTERNATIVE_ID, plain(&id)));
    }
    // With this reason, the OBO format has no stanza for the term.
    if remains == Remains::AltId || session.house_rules().obsolete == Recipe::Obi {
        retiring.add(assertion(&term.iri, OBSOLESCENCE_REASON, iri(TERMS_MERGED)));
    }
    retiring.mark(left, "");
    Ok(retiring.done)
}

struct Retiring<'a> {
    session: &'a Session,
    term: &'a Entity,
    heir: Option<&'a Entity>,
    done: Retirement,
}

type Annotated<'a> = (&'a Axiom, &'a Annotation);

impl<'a> Retiring<'a> {
    fn new(
        session: &'a Session,
        term: &'a Entity,
        heir: Option<&'a Entity>,
    ) -> Result<Self, String> {
        let done = Retirement {
            edit: Edit::new(""),
            notes: Vec::new(),
        };
        match (&session.house_files().fault, heir) {
            (Some(fault), _) => Err(fault.clone()),
            _ if session.is_deprecated(term) => {
                Err(format!("{} is obsolete already", session.name(term)))
            }
            _ if heir == Some(term) => Err(format!("{} cannot replace itself", session.name(term))),
            (_, Some(heir)) if session.is_deprecated(heir) => {
                Err(format!("{} is obsolete itself", session.name(heir)))
            }
            (_, Some(heir)) if heir.kind != term.kind => {
                Err(format!("{} is no {}", session.name(heir), term.kind))
            }
            _ => Ok(Self {
                session,
                term,
                heir,
                done,
            }),
        }
    }

    /// Deals with the logical axioms. Imports are often generated, so they are only told of.
    fn start(&mut self, description: String, is_merge: bool) -> Result<(), String> {
        let Self {
            session,
            term,
            heir,
            ..
        } = *self;
        let others = || {
            session
                .project()
                .ontologies()
                .filter(|it| it.id() != session.active())
        };
        if !self.is_own(term) {
            return Err(format!(
                "{} has no label in {}, so it is another ontology’s term; retire it there",
                session.name(term),
                session.project().active().title()
            ));
        }
        self.done.edit = Edit::new(description);
        Handover {
            session,
            term,
            heir,
            is_merge,
        }
        .carry_out(&mut self.done.edit, &mut self.done.notes);
        for ontology in others() {
            let logical = ontology
                .axioms_mentioning(&term.iri)
                .filter(|it| is_logical(&it.component) && uses(it, term));
            if let count @ 1.. = logical.count() {
                self.done.notes.push(format!(
                    "{} still has it in {}.",
                    ontology.title(),
                    counted(count, "logical axiom")
                ));
            }
        }
        self.done.edit.add(term.declaration());
        Ok(())
    }

    /// Whether the active ontology is the home of `entity`, as far as its labels tell.
    fn is_own(&self, entity: &Entity) -> bool {
        let (session, own) = (self.session, &entity.iri);
        let mut stated = session
            .project()
            .active()
            .axioms_mentioning(own)
            .filter_map(|it| annotation_of(it, own));
        let needs_label = session.names().label(own).is_some()
            || id_of(own).is_some() && !session.house_rules().label.is_empty();
        !needs_label || stated.any(|it| self.is_label(it))
    }

    fn annotations(&self) -> Vec<Annotated<'a>> {
        let all = self
            .session
            .project()
            .active()
            .axioms_mentioning(&self.term.iri);
        all.filter_map(|it| Some((&**it, annotation_of(it, &self.term.iri)?)))
            .collect()
    }

    fn add(&mut self, axiom: Axiom) {
        add_declaring(self.session, &mut self.done.edit, axiom);
    }

    fn is_label(&self, annotation: &Annotation) -> bool {
        [
            rdfs::LABEL,
            PREFERRED_LABEL,
            &self.session.house_rules().label,
        ]
        .contains(&&*annotation.ap.0)
    }

    fn is_definition(&self, annotation: &Annotation) -> bool {
        [
            DEFINITION,
            SKOS_DEFINITION,
            &self.session.house_rules().definition,
        ]
        .contains(&&*annotation.ap.0)
    }

    /// Gives the heir one of the term's annotations where that suits. Says whether the term is rid of it.
    fn pass_on(&mut self, axiom: &Axiom, annotation: &Annotation, heir: &Entity) -> bool {
        let (session, property) = (self.session, &*annotation.ap.0);
        let rules = session.house_rules();
        let own: Vec<_> = session
            .mentions(heir)
            .filter_map(|it| annotation_of(it.1, &heir.iri))
            .collect();
        let is_name = |it: &Annotation| self.is_label(it) || rules.is_synonym(&it.ap.0);
        let spelling = |it: &Annotation| text_of(it).map(|it| it.literal().to_lowercase());
        let is_given = |it: &Annotation| {
            own.iter()
                .any(|other| is_name(other) && spelling(other) == spelling(it))
        };
        let lacks_property = own.iter().all(|it| it.ap != annotation.ap);
        let is_about_the_id = [
            ID,
            NAMESPACE,
            owl::DEPRECATED,
            REPLACED_BY,
            OBSOLESCENCE_REASON,
            PREFERRED_TERM,
            CURATION_STATUS,
        ]
        .contains(&property)
            || DATES.contains(&property)
            || MAKERS.contains(&property);
        let is_single = self.is_definition(annotation)
            || property == rdfs::COMMENT
            || short_name(property).to_lowercase().ends_with("definition");
        let (new_property, is_rid) = match () {
            _ if is_about_the_id => (None, false),
            _ if annotation.av == heir.iri.clone().into() => (None, true),
            _ if property == DEFINITION_SOURCE && own.iter().any(|it| self.is_definition(it)) => {
                (None, false)
            }
            _ if self.is_label(annotation) => {
                let synonym = if rules.synonym.is_empty() {
                    ALTERNATIVE_LABEL
                } else {
                    &rules.synonym
                };
                let is_own_synonym = self.annotations().iter().any(|it| {
                    rules.is_synonym(&it.1.ap.0) && spelling(it.1) == spelling(annotation)
                });
                (
                    (!is_given(annotation) && !is_own_synonym).then_some(synonym),
                    false,
                )
            }
            _ if is_name(annotation) => ((!is_given(annotation)).then_some(property), true),
            _ if is_single => (lacks_property.then_some(property), lacks_property),
            _ if property == rdfs::IS_DEFINED_BY => (None, false),
            _ => ((!own.contains(&annotation)).then_some(property), true),
        };
        if let Some(property) = new_property {
            let passed = assertion(&heir.iri, property, annotation.av.clone());
            self.add(Axiom::new(passed.component, axiom.ann.clone()));
        }
        if is_rid {
            self.done.edit.remove(axiom);
        }
        is_rid
    }

    /// Marks the term, which has these `annotations` left.
    fn mark(&mut self, annotations: Vec<Annotated>, reason: &str) {
        let (own, rules) = (&self.term.iri, self.session.house_rules());
        let (recipe, mut reason) = (rules.obsolete, reason.trim().to_owned());
        let marks = marks(rules);
        for (axiom, annotation) in annotations {
            let property = &*annotation.ap.0;
            let is_marked = match recipe {
                Recipe::Obi => property == PREFERRED_TERM,
                _ => {
                    self.is_definition(annotation)
                        || recipe == Recipe::Basic && property == rdfs::COMMENT
                }
            };
            let before = match () {
                _ if self.is_label(annotation) => marks.label,
                _ if is_marked => marks.text,
                _ if property == owl::DEPRECATED || recipe == Recipe::Basic => {
                    self.done.edit.remove(axiom);
                    continue;
                }
                _ => "",
            };
            // A term of an OBO file can have only one comment.
            let after = if recipe == Recipe::Go && property == marks.reason {
                std::mem::take(&mut reason)
            } else {
                String::new()
            };
            if let Some(old) =
                text_of(annotation).filter(|_| !(before.is_empty() && after.is_empty()))
            {
                let before = if old.literal().starts_with(before) {
                    ""
                } else {
                    before
                };
                let new = with_text(
                    old,
                    format!("{before}{} {after}", old.literal())
                        .trim_end()
                        .to_owned(),
                );
                self.done.edit.remove(axiom).add(Axiom::new(
                    assertion(own, property, new).component,
                    axiom.ann.clone(),
                ));
            }
        }
        let truth = Literal::Datatype {
            literal: "true".to_owned(),
            datatype_iri: iri(xsd::BOOLEAN),
        };
        self.add(assertion(own, owl::DEPRECATED, truth));
        if !reason.is_empty() {
            self.add(assertion(own, marks.reason, rules.text(&reason)));
        }
        if let Some(heir) = self.heir {
            self.add(assertion(own, marks.replacement, heir.iri.clone()));
        }
        let graveyard = Entity::new(
            self.term.kind,
            iri(if self.term.kind == EntityKind::Class {
                OBSOLETE_CLASS
            } else {
                OBSOLETE_PROPERTY
            }),
        );
        if recipe == Recipe::Obi
            && (graveyard.kind == EntityKind::Class || self.session.names().contains(&graveyard))
            && let Some(link) = link_to_parent(self.term, &graveyard)
        {
            self.done.edit.add(link);
            if !self.session.project().is_declared(&graveyard) {
                self.done.edit.add(graveyard.declaration());
            }
        }
    }
}

impl Retirement {
    /// The axioms that would come, or else go: first those about `term`, and then the others by their subjects.
    pub fn changes(&self, session: &Session, term: &Entity) -> Vec<(bool, Arc<Axiom>)> {
        let (removed, added) = net_changes(session, &self.edit);
        let all = removed
            .into_iter()
            .map(|it| (false, it.clone()))
            .chain(added.into_iter().map(|it| (true, it.clone())));
        let mut all = Vec::from_iter(all);
        all.sort_by_cached_key(|(_, axiom)| {
            let subject = subject_of(&axiom.component).iri();
            (
                subject != Some(&term.iri),
                subject.map(|it| session.names().plain(it).to_lowercase()),
            )
        });
        all
    }
}

//! Recasts axioms as the ones that an OBO file will be read back as, here and in the OWL API.

use std::sync::Arc;

use horned_owl::model as owl;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ids::Ids;
use super::lines::{Speller, text_of};
use super::patch::reader_of;
use super::read::Reader;
use super::vocabulary::{ID, describes_tag};
use super::write::{identity, survey};
use crate::model::{
    Axiom, ClassExpression, Component, Literal, VisitMut, canonical, has_literal, is_logical,
};
use crate::syntax::{Kept, Loss};

pub(super) fn fit(axioms: Vec<Arc<Axiom>>, kept: &Kept, losses: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
    let axioms = as_the_reader_has_them(axioms, kept.axioms());
    let reader = kept.source.and_then(reader_of).unwrap_or_else(|| {
        let mut ids = Ids::default();
        identity(&axioms, &mut ids);
        survey(&axioms, &mut ids);
        Reader::new(ids, "")
    });
    let mut speller = Speller::new(reader, &[]);

    let (mut fitted, mut changed_line_ends) = (Vec::with_capacity(axioms.len()), 0);
    for mut axiom in axioms {
        // The OWL API ends a line at a carriage return, and has no escape for one.
        let has_return = |axiom: &Axiom| has_literal(axiom, |text| text.contains('\r'));
        if has_return(&axiom) && !kept.states(&axiom) {
            if is_logical(&axiom.component) && has_return(&axiom.component.clone().into()) {
                losses.push(Loss::new(axiom, "OBO cannot hold a carriage return"));
                continue;
            }
            let mut copy = Arc::unwrap_or_clone(axiom);
            ReplaceReturn.axiom(&mut copy);
            axiom = Arc::new(canonical(copy));
            changed_line_ends += 1;
        }
        losses.extend(header_notice(&axiom, &mut speller).filter(|_| !kept.states(&axiom)));
        match without_view(&axiom, &speller.reader.ids).filter(|_| !kept.states(&axiom)) {
            Some(inclusions) => fitted.extend(inclusions),
            None => fitted.push(axiom),
        }
    }
    losses.extend((changed_line_ends > 0).then(|| {
        Loss::notice(format!(
            "OBO cannot hold a carriage return; annotations that get line feeds instead: {changed_line_ends}"
        ))
    }));
    fitted
}

/// Drops the kept text's declarations and labels of OBO's own vocabulary, which the reader adds by
/// itself while a tag needs them. An `oboInOwl:id` that differs from the kept one only in its
/// idspace is replaced by that, since the text spells the id only once.
fn as_the_reader_has_them(mut axioms: Vec<Arc<Axiom>>, said: &[Arc<Axiom>]) -> Vec<Arc<Axiom>> {
    let own: FxHashSet<&Arc<Axiom>> = said.iter().filter(|axiom| describes_tag(axiom)).collect();
    axioms.retain(|axiom| !(describes_tag(axiom) && own.contains(axiom)));

    let ids: FxHashMap<_, _> = said
        .iter()
        .filter_map(|axiom| Some((local_id(axiom)?, axiom)))
        .collect();
    for axiom in &mut axioms {
        if let Some(same) = local_id(axiom).and_then(|key| ids.get(&key).copied()) {
            *axiom = same.clone();
        }
    }
    axioms
}

/// The subject of a plain `oboInOwl:id`, and the id without its idspace.
fn local_id(axiom: &Axiom) -> Option<(String, String)> {
    match &axiom.component {
        Component::AnnotationAssertion(it) if it.ann.ap.is_as(ID) && axiom.ann.is_empty() => {
            Some((
                it.subject.to_string(),
                text_of(&it.ann.av)?.split_once(':')?.1.to_owned(),
            ))
        }
        _ => None,
    }
}

/// Names a part of the header that the file holds, but not so that the OWL API finds it.
fn header_notice(axiom: &Arc<Axiom>, speller: &mut Speller<'_>) -> Option<Loss> {
    match &axiom.component {
        Component::OntologyID(id) => {
            let version = &**id.viri.as_ref()?;
            let mut ids = Ids::default();
            identity(std::slice::from_ref(axiom), &mut ids);
            (ids.version(version) == version).then(|| {
                Loss::notice(format!(
                    "Protégé will read another version IRI than <{version}>, since OBO makes it \
                    from the ontology's name"
                ))
            })
        }
        Component::OntologyAnnotation(_) => {
            speller.lines(axiom, None, |_| false).is_none().then(|| {
                Loss::notice_of(axiom, "OBO has no line for this annotation of the ontology, so Protégé will pass over it")
            })
        }
        _ => None,
    }
}

/// Under a `logical-definition-view-relation` every definition is read as one of another form, so
/// a definition that is not of that form has to be stated as inclusions.
fn without_view(axiom: &Axiom, ids: &Ids) -> Option<Vec<Arc<Axiom>>> {
    let Component::EquivalentClasses(owl::EquivalentClasses(all)) = &axiom.component else {
        return None;
    };
    let named = all
        .iter()
        .filter(|it| matches!(it, ClassExpression::Class(_)));
    let is_viewed = matches!(&all[..], [_, definition] if ids.within_view(definition).is_some());
    if ids.view.is_none() || named.count() != 1 || is_viewed {
        return None;
    }
    let circle = all.iter().zip(all.iter().cycle().skip(1));
    let inclusions = circle.map(|(sub, sup)| {
        let (sub, sup) = (sub.clone(), sup.clone());
        Arc::new(Axiom::new(owl::SubClassOf { sub, sup }, axiom.ann.clone()))
    });
    Some(inclusions.collect())
}

struct ReplaceReturn;

impl VisitMut for ReplaceReturn {
    fn on_literal(&mut self, literal: &mut Literal) {
        let (Literal::Simple { literal }
        | Literal::Language { literal, .. }
        | Literal::Datatype { literal, .. }) = literal;
        *literal = literal.replace("\r\n", "\n").replace('\r', "\n");
    }
}

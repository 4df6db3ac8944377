//! Manchester syntax documents. A block is a frame, an axiom between frames, or a part of the
//! header: a prefix, the ontology's name, an import, or a list of annotations.

mod patch;
mod read;
mod scope;
#[cfg(test)]
mod tests;
mod write;

use std::sync::Arc;

use super::{Content, Dialect, Input, Reading};
use crate::manchester::grammar::Name;
use crate::manchester::lexer::{TokenKind, bare_literal, tokens};
use crate::manchester::print::Sink;
use crate::manchester::print::frame::{Signature, place_of};
use crate::manchester::symbol::Symbol;
use crate::model::{Axiom, Component, Prefixes};
use crate::source::splice::Splice;
use crate::source::{Change, Fault, Loss, Renames, Source};
use scope::DocumentScope;
use write::Writer;

pub(crate) struct Manchester;

impl Dialect for Manchester {
    fn read(&self, input: &Input<'_>) -> Result<Reading, Fault> {
        read::document(input)
    }

    fn write(&self, content: &Content<'_>) -> String {
        write::document(content)
    }

    fn patch(&self, source: &Source, change: &Change<'_>) -> Option<Vec<Splice>> {
        patch::splices(source, change)
    }

    fn prefix_declaration(&self, _: &Source, name: &str, namespace: &str) -> Option<String> {
        Some(format!("Prefix: {name}: <{namespace}>"))
    }

    fn respell(
        &self,
        source: &Source,
        renames: &Renames,
        prefixes: &Prefixes,
    ) -> Option<Vec<Splice>> {
        let (text, mut scope) = (source.text(), DocumentScope::new(&source.input()));
        let mut splices = Vec::new();
        let mut heading = None;
        for token in tokens(text) {
            let is_name = match token.kind {
                TokenKind::Heading => {
                    heading = token.symbol;
                    false
                }
                TokenKind::Word => {
                    token.symbol.is_none() && bare_literal(&text[token.range()]).is_none()
                }
                kind => matches!(kind, TokenKind::Iri | TokenKind::Quoted),
            };
            if is_name
                && !matches!(
                    heading,
                    Some(Symbol::Prefix | Symbol::Ontology | Symbol::Import)
                )
                && let Some(new) = Name::of(text, token, |name| renames.get(scope.expand(name)?))
            {
                let mut writer = Writer::new(prefixes);
                if token.kind == TokenKind::Iri {
                    writer.full_iri(new)
                } else {
                    writer.any_name(new)
                }
                splices.push(Splice::replace(token.range(), writer.text));
            }
        }
        Some(splices)
    }

    fn fit(
        &self,
        axioms: Vec<Arc<Axiom>>,
        source: Option<&Source>,
        losses: &mut Vec<Loss>,
    ) -> Vec<Arc<Axiom>> {
        let signature = Signature::of(&axioms);
        let (mut held, lost): (Vec<_>, Vec<_>) = axioms
            .into_iter()
            .partition(|axiom| place_of(axiom, &signature).is_some());
        let reason =
            "Manchester syntax cannot annotate an IRI that names no entity, so this is left out";
        losses.extend(lost.into_iter().map(|axiom| Loss::new(axiom, reason)));

        let is_annotated_rule =
            |axiom: &Axiom| matches!(axiom.component, Component::Rule(_)) && !axiom.ann.is_empty();
        let is_new =
            |axiom: &Arc<Axiom>| source.is_none_or(|source| !source.axioms().contains(axiom));
        for rule in held
            .iter_mut()
            .filter(|axiom| is_annotated_rule(axiom) && is_new(axiom))
        {
            let annotated = std::mem::replace(rule, Arc::new(rule.component.clone().into()));
            let reason = "Protégé cannot open a Manchester file with annotations on a rule, so this rule loses them";
            losses.push(Loss::new(annotated, reason));
        }
        held
    }
}

//! Manchester syntax documents. A block is a frame, an axiom between frames, or a part of the
//! header: a prefix, the ontology's name, an import, or a list of annotations.

mod fit;
mod patch;
mod read;
mod recast;
mod scope;
mod sorted;
mod write;

use std::sync::Arc;

use super::{Content, Dialect, Input, Reading};
use crate::manchester::grammar::Name;
use crate::manchester::lexer::{TokenKind, bare_literal, document_tokens};
use crate::manchester::print::Sink;
use crate::manchester::symbol::Symbol;
use crate::model::Axiom;
use crate::syntax::{Change, Kept, Loss, ParsedText, Respelling};
use crate::text::Fault;
use crate::text::splice::Splice;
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

    fn patch(&self, source: &ParsedText, change: &Change<'_>) -> Option<Vec<Splice>> {
        patch::splices(source, change)
    }

    fn prefix_declaration(&self, _: &ParsedText, name: &str, namespace: &str) -> Option<String> {
        Some(format!("Prefix: {name}: <{namespace}>"))
    }

    fn respell(&self, source: &ParsedText, respelling: Respelling<'_>) -> Option<Vec<Splice>> {
        let Respelling { renames, prefixes } = respelling;
        let (text, mut scope) = (source.text(), DocumentScope::new(&source.input()));
        let mut splices = Vec::new();
        let mut heading = None;
        for token in document_tokens(text) {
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

    fn fit(&self, axioms: Vec<Arc<Axiom>>, kept: &Kept, losses: &mut Vec<Loss>) -> Vec<Arc<Axiom>> {
        fit::fit(axioms, kept, losses)
    }
}

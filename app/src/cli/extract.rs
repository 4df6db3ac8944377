//! `otus extract`.

use std::path::PathBuf;
use std::sync::Arc;

use horned_owl::model::OntologyID;
use otus_document::model::Component;
use otus_document::source::Draft;
use otus_workspace::extract::terms::TermList;
use otus_workspace::extract::{Method, module};
use otus_workspace::files::outputs::{Inputs, syntax_for};

use super::files::{Input, Saving};
use super::output::tell;
use super::{Ending, Refusal, Status, keep};

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    /// The terms, what is above them, and the logic of all those
    Bot,
    /// The terms, what is below them, and the logic of all those
    Top,
    /// Only the logic that relates the terms to each other
    Star,
    /// The terms and their named ancestors, without other logic
    Mireot,
}

#[derive(clap::Args)]
pub(super) struct Extract {
    /// The ontology, in any syntax
    file: PathBuf,
    /// What the module holds besides the terms
    #[arg(long, value_enum, ignore_case = true)]
    method: MethodName,
    /// A file with an IRI or an ID on each line
    #[arg(long, value_name = "LIST")]
    terms: PathBuf,
    /// The file to write, in the syntax that its extension names
    #[arg(long, short, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    saving: Saving,
}

impl Extract {
    pub(super) fn run(&self) -> Ending {
        let name = self.terms.display();
        let text = std::fs::read_to_string(&self.terms)
            .map_err(|error| Refusal(format!("{name}: the list cannot be read: {error}")))?;
        let closure = &*keep(self.input.open(&self.file)?);
        let (root, prefixes) = (closure.root(), closure.prefixes());
        let syntax = syntax_for(root.name(), root.syntax(), &self.output).map_err(Refusal)?;
        let inputs = Inputs::of(closure).with(&self.terms, "the list of terms");
        inputs.spare(&self.output).map_err(Refusal)?;

        let list = TermList::read(&text, &prefixes, closure.axioms());
        for (line, word) in &list.unknown {
            let word = word.escape_debug();
            tell(format_args!(
                "warning: {name}:{line}: the ontology has no term {word}"
            ));
        }
        (closure.missing().iter()).for_each(|it| tell(format_args!("incomplete: {it}")));
        if list.entities.is_empty() {
            return Err(Refusal(format!("{name}: it names no term of the ontology")));
        }
        let method = match self.method {
            MethodName::Bot => Method::Bottom,
            MethodName::Top => Method::Top,
            MethodName::Star => Method::Star,
            MethodName::Mireot => Method::Mireot,
        };
        let axioms = keep(module(closure.axioms(), &list.entities, method));
        // The module keeps the ontology's name, but is not that version of it.
        axioms.extend(root.axioms().iter().find_map(|it| match &it.component {
            Component::OntologyID(id) => {
                let (iri, viri) = (id.iri.clone(), None);
                Some(Arc::new(OntologyID { iri, viri }.into()))
            }
            _ => None,
        }));
        let draft = Draft::fresh(syntax, &prefixes, axioms)?;
        (self.saving.accept(draft, root, &self.output)?).save(&self.output, None)?;
        Ok(match closure.missing() {
            [] => Status::Yes,
            _ => Status::Incomplete,
        })
    }
}

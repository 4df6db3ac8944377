//! `otus info`.

use std::path::PathBuf;

use otus_document::Closure;
use otus_document::manchester::Renderer;
use otus_document::model::Component;
use otus_reasoner::profile::{Profile, Survey};

use super::files::Input;
use super::output::{Output, tell};
use super::{Ending, Status, keep};

/// How many lines of a list are shown without `--all`.
const FEW: usize = 5;

#[derive(clap::Args)]
pub(super) struct Info {
    /// The ontology, in any syntax
    file: PathBuf,
    /// List every offending axiom, warning and unread triple, not only the first few
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    input: Input,
}

impl Info {
    pub(super) fn run(&self) -> Ending {
        let closure = keep(self.input.read(&self.file)?);
        let survey = keep(Survey::of(closure.axioms()));
        let mut output = Output::standard();
        write_facts(&mut output, closure, survey);

        let renderer = Renderer::new(keep(closure.names()));
        for profile in Profile::ALL
            .into_iter()
            .filter(|profile| !survey.is_in(*profile))
        {
            self.list(
                &mut output,
                &format!("Outside {profile}"),
                survey.violations(profile).collect(),
                |output, violation| {
                    output.line(format_args!(
                        "  {}",
                        renderer.axiom(&violation.axiom.component)
                    ));
                    output.line(format_args!("    {}", violation.cause));
                    for axiom in &violation.because {
                        output.line(format_args!("      {}", renderer.axiom(&axiom.component)));
                    }
                },
            );
        }
        for source in closure.sources() {
            let file = source.name().display();
            self.list(
                &mut output,
                &format!("Warnings about {file}"),
                source.warnings().iter().collect(),
                |output, warning| {
                    output.line(format_args!("  {warning}"));
                },
            );
            self.list(
                &mut output,
                &format!("Triples of {file} that belong to no axiom"),
                source.unread().iter().collect(),
                |output, triple| {
                    output.line(format_args!("  line {}: {triple}", triple.position.line));
                },
            );
        }
        output.finish()?;
        closure
            .missing()
            .iter()
            .for_each(|missing| tell(format_args!("incomplete: {missing}")));
        Ok(if closure.missing().is_empty() {
            Status::Yes
        } else {
            Status::Incomplete
        })
    }

    fn list<T>(
        &self,
        output: &mut Output,
        heading: &str,
        items: Vec<T>,
        write: impl Fn(&mut Output, &T),
    ) {
        if items.is_empty() {
            return;
        }
        output.line("");
        output.line(format_args!("{heading} ({})", items.len()));
        let shown = if self.all {
            items.len()
        } else {
            items.len().min(FEW)
        };
        items[..shown].iter().for_each(|item| write(output, item));
        if shown < items.len() {
            output.line(format_args!(
                "  and {} more; --all lists them",
                items.len() - shown
            ));
        }
    }
}

fn write_facts(output: &mut Output, closure: &Closure, survey: &Survey) {
    let mut fact =
        |name: &str, value: &dyn std::fmt::Display| output.line(format_args!("{name:<23}{value}"));
    for axiom in closure.root().axioms() {
        if let Component::OntologyID(id) = &axiom.component {
            id.iri.iter().for_each(|iri| fact("Ontology", iri));
            id.viri.iter().for_each(|iri| fact("Version", iri));
        }
    }
    fact("Syntax", &closure.root().syntax());
    closure
        .sources()
        .skip(1)
        .for_each(|source| fact("Import", &source.name().display()));
    for (name, count) in survey.counts().labelled() {
        fact(name, &count);
    }
    fact("Logic", &survey.logic());
    for profile in Profile::ALL {
        fact(
            &profile.to_string(),
            if survey.is_in(profile) { &"yes" } else { &"no" },
        );
    }
}

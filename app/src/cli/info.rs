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
        for profile in Profile::ALL {
            let heading = format!("Outside {profile}");
            self.list(&mut output, &heading, survey.violations(profile), |it| {
                let own = [
                    renderer.axiom(&it.axiom.component).into(),
                    format!("  {}", it.cause),
                ];
                let because = it.because.iter().map(|it| renderer.axiom(&it.component));
                own.into_iter()
                    .chain(because.map(|it| format!("    {it}")))
                    .collect()
            });
        }
        for source in closure.sources() {
            let file = source.name().display();
            let (heading, warnings) = (format!("Warnings about {file}"), source.warnings().iter());
            self.list(&mut output, &heading, warnings, |it| vec![it.to_string()]);
            let heading = format!("Triples of {file} that belong to no axiom");
            self.list(&mut output, &heading, source.unread().iter(), |it| {
                vec![format!("line {}: {it}", it.position.line)]
            });
        }
        output.finish()?;
        let missing = closure.missing();
        for import in missing {
            tell(format_args!("incomplete: {import}"));
        }
        Ok(match missing {
            [] => Status::Yes,
            _ => Status::Incomplete,
        })
    }

    fn list<T>(
        &self,
        output: &mut Output,
        heading: &str,
        items: impl Iterator<Item = T>,
        lines: impl Fn(&T) -> Vec<String>,
    ) {
        let items = Vec::from_iter(items);
        if !items.is_empty() {
            output.lines(&[String::new(), format!("{heading} ({})", items.len())]);
        }
        let shown = if self.all { usize::MAX } else { FEW };
        for line in items.iter().take(shown).flat_map(lines) {
            output.line(format_args!("  {line}"));
        }
        if let more @ 1.. = items.len().saturating_sub(shown) {
            output.line(format_args!("  and {more} more; --all lists them"));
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
        let verdict = if survey.is_in(profile) { "yes" } else { "no" };
        fact(&profile.to_string(), &verdict);
    }
}

//! `otus term new`, `otus term obsolete` and `otus term merge`.

use std::path::PathBuf;

use otus_document::manchester::{ParseError, Parser};
use otus_document::model::{Entity, EntityKind};
use otus_document::{Edit, Kinds};
use otus_workspace::conventions::Curator;
use otus_workspace::conventions::stamps::Stamp;
use otus_workspace::edits::terms::{self, Namesakes, NewTerm, Retirement};
use otus_workspace::{Session, Settings, edits};

use super::files::{Input, Saving, typed};
use super::output::{Output, tell};
use super::{Ending, Refusal, Status, diff, keep};

#[derive(clap::Subcommand)]
pub(super) enum Term {
    /// Add a class, and print its IRI
    New {
        #[command(flatten)]
        file: TermFile,
        /// Its label
        label: String,
        /// A class or an expression that it is a subclass of
        #[arg(long, value_name = "CLASS", required = true)]
        parent: Vec<String>,
        /// Its definition in words
        #[arg(long, value_name = "TEXT")]
        definition: Option<String>,
        /// A cross-reference of the definition, such as PMID:123
        #[arg(long, value_name = "ID", requires = "definition")]
        source: Vec<String>,
        /// Another name for it
        #[arg(long, value_name = "TEXT")]
        synonym: Vec<String>,
        /// Your name, as the project's ranges of IDs have it
        #[arg(
            long,
            value_name = "NAME",
            default_value = "",
            hide_default_value = true
        )]
        user: String,
        /// Your ORCID iD, where the project signs its terms with one
        #[arg(long, value_name = "ID", default_value = "", hide_default_value = true, value_parser = Curator::orcid_from)]
        orcid: String,
    },
    /// Make a term obsolete
    Obsolete {
        #[command(flatten)]
        file: TermFile,
        /// Its label, ID or IRI
        name: String,
        /// The term to use instead, which takes over its children and uses
        #[arg(long, value_name = "NAME")]
        replaced_by: Option<String>,
        /// Why it is obsolete
        #[arg(long, value_name = "TEXT")]
        reason: Option<String>,
    },
    /// Merge a term into another
    Merge {
        #[command(flatten)]
        file: TermFile,
        /// Its label, ID or IRI
        name: String,
        /// The term that stays
        #[arg(long, value_name = "NAME")]
        into: String,
    },
}

#[derive(clap::Args)]
pub(super) struct TermFile {
    /// The ontology, in any syntax
    file: PathBuf,
    /// Save to this file, and leave FILE as it is
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Print the axioms that would come and go, and save nothing
    #[arg(long)]
    dry_run: bool,
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    saving: Saving,
}

impl Term {
    pub(super) fn run(self) -> Ending {
        let (Self::New { file, .. } | Self::Obsolete { file, .. } | Self::Merge { file, .. }) =
            &self;
        let session = keep(Session::from(file.input.open(&file.file)?));
        session
            .missing_imports()
            .iter()
            .for_each(|it| tell(format_args!("warning: {it}")));
        let retirement = match &self {
            Self::New {
                label,
                parent,
                definition,
                source,
                synonym,
                user,
                orcid,
                ..
            } => {
                let curator = Curator {
                    name: user.clone(),
                    orcid: orcid.clone(),
                    ranges: Vec::new(),
                };
                session.configure(Settings {
                    curator,
                    ..Settings::default()
                });
                let parents = parent
                    .iter()
                    .map(|it| read(session, it, |parser, text| parser.class_expression(text)));
                let term = NewTerm {
                    label: label.clone(),
                    definition: definition.clone().unwrap_or_default(),
                    sources: source.clone(),
                    synonyms: synonym.clone(),
                    parents: parents.collect::<Result<_, _>>()?,
                };
                return add(session, &term, file);
            }
            Self::Obsolete {
                name,
                replaced_by,
                reason,
                ..
            } => {
                let term = entity(session, name, Kinds::ALL)?;
                let heir = replaced_by
                    .as_ref()
                    .map(|it| entity(session, it, term.kind.into()))
                    .transpose()?;
                terms::obsolete(
                    session,
                    &term,
                    reason.as_deref().unwrap_or_default(),
                    heir.as_ref(),
                )
            }
            Self::Merge { name, into, .. } => {
                let term = entity(session, name, Kinds::ALL)?;
                terms::merge(session, &term, &entity(session, into, term.kind.into())?)
            }
        };
        let Retirement { edit, notes } = retirement.map_err(Refusal)?;
        notes
            .iter()
            .for_each(|it| tell(format_args!("warning: {it}")));
        let summary = edits::summary(session, &edit);
        if file.apply(session, edit)? {
            tell(summary);
        }
        Ok(Status::Yes)
    }
}

impl TermFile {
    /// Says whether it has saved.
    fn apply(&self, session: &mut Session, edit: Edit) -> Result<bool, Refusal> {
        if self.dry_run {
            let (removed, added) = edits::net_changes(session, &edit);
            diff::print_changes(removed.into_iter(), added.into_iter(), session.names())?;
        } else {
            self.saving
                .apply(session, edit, self.output.as_ref().unwrap_or(&self.file))?;
        }
        Ok(!self.dry_run)
    }
}

fn add(session: &mut Session, term: &NewTerm, file: &TermFile) -> Ending {
    if let Some(ranges) = terms::ranges_of(session).filter(|_| terms::lacks_range(session)) {
        let owners = ranges.ranges.iter().map(|it| format!("\n  {}", it.owner));
        return Err(Refusal(format!(
            "{}: new IDs come from these ranges; name the owner of one with --user{}",
            ranges.path.display(),
            String::from_iter(owners)
        )));
    }
    let (edit, class) = term.edit(session).map_err(Refusal)?;
    let (rules, names) = (
        session.house_rules(),
        term.synonyms.iter().chain([&term.label]),
    );
    for warning in
        Namesakes::new(rules, session.axioms()).warnings(session, names.map(String::as_str))
    {
        tell(format_args!("warning: {warning}"));
    }
    for line in &rules.stamps {
        let stamp = Stamp::parse(session.names(), line).map_err(Refusal)?;
        if !stamp.is_inherited()
            && stamp
                .fill(&class.iri, &session.settings().curator)
                .is_none()
        {
            tell(format_args!(
                "warning: left without `{line}`; see --user and --orcid"
            ));
        }
    }
    let mut output = Output::standard();
    if file.apply(session, edit)? {
        output.line(&class.iri);
    }
    output.finish().map(|()| Status::Yes)
}

/// A label needs no quotes of its own here, since the shell has made it one argument.
fn read<T>(
    session: &Session,
    text: &str,
    parse: impl Fn(Parser, &str) -> Result<T, ParseError>,
) -> Result<T, Refusal> {
    let quoted = format!("'{}'", text.replace('\\', "\\\\").replace('\'', "\\'"));
    typed(session, text, |it| parse(it, text))
        .or_else(|refusal| typed(session, &quoted, |it| parse(it, &quoted)).map_err(|_| refusal))
}

/// The entity called `name`: a class rather than another.
fn entity(session: &Session, name: &str, kinds: Kinds) -> Result<Entity, Refusal> {
    let one = |kinds: Kinds| -> Result<_, Refusal> {
        let named = read(session, name, |parser, text| parser.entities(text, kinds))?;
        let only = <[Entity; 1]>::try_from(named)
            .map_err(|_| Refusal(format!("`{name}` names several entities")))?;
        Ok(only
            .into_iter()
            .next()
            .filter(|it| session.names().contains(it)))
    };
    let found = match kinds == Kinds::ALL {
        true => one(EntityKind::Class.into()).or_else(|refusal| one(kinds).map_err(|_| refusal))?,
        false => one(kinds)?,
    };
    let found = found.or_else(|| one(kinds).ok().flatten());
    found.ok_or_else(|| Refusal(format!("nothing is called `{name}`")))
}

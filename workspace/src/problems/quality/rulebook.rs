//! Which quality checks a project wants, and at which levels.

use std::io::Read;
use std::path::{Path, PathBuf};

use otus_document::model::Iri;
use otus_document::source::Syntax;

use super::odk::OdkProject;
use super::vocabulary::{DEFINITION, OBO};
use super::{QUALITY_CHECKS, QualityCheck};
use crate::problems::Severity;
use crate::session::Session;

/// What tells whether an open ontology is an OBO project's, and where that project's files are.
pub struct Whereabouts {
    folder: Option<PathBuf>,
    /// Whether it is written in OBO's format or named in OBO's namespace.
    looks_like_obo: bool,
}

impl Whereabouts {
    pub fn of(session: &Session) -> Self {
        let root = session.project().root();
        Self {
            folder: root.path().and_then(Path::parent).map(Path::to_owned),
            looks_like_obo: root.syntax() == Syntax::Obo
                || root.iri().is_some_and(|it| it.starts_with(OBO)),
        }
    }

    /// Reads the project's files. Gives `None` if the checks are not `wanted`, or if that has not been
    /// said and this is no OBO project.
    pub fn rulebook(&self, wanted: Option<bool>) -> Option<Rulebook> {
        let project = self
            .folder
            .as_deref()
            .filter(|_| wanted != Some(false))
            .map(OdkProject::read);
        let project = project.unwrap_or_default();
        wanted
            .unwrap_or(self.looks_like_obo || project.is_configured)
            .then(|| {
                let profile = project.profile.clone();
                let mut rulebook = Rulebook::new(project);
                if let Some(Err(cause)) =
                    profile.map(|it| rulebook.follow(&it, self.folder.as_deref()))
                {
                    rulebook.faults.push(cause);
                }
                rulebook
            })
    }

    /// The same, with `profile` in place of the project's own. It fails if that cannot be read.
    pub fn rulebook_with(&self, profile: &Path) -> Result<Rulebook, String> {
        let project = self.folder.as_deref().map(OdkProject::read);
        let mut rulebook = Rulebook::new(project.unwrap_or_default());
        rulebook.follow(profile, self.folder.as_deref())?;
        Ok(rulebook)
    }
}

/// Whether the opened file defines terms in OBO's way, so that the checks are worth offering.
pub fn has_obo_terms(session: &Session) -> bool {
    let mut definitions = session.project().root().axioms_mentioning(DEFINITION);
    definitions.next().is_some() || Whereabouts::of(session).looks_like_obo
}

/// A SPARQL query of the project's own, each of whose rows is a problem.
#[derive(PartialEq)]
pub(super) struct ProjectQuery {
    pub code: String,
    pub severity: Severity,
    pub path: PathBuf,
    pub text: String,
    /// Whether `robot report` runs it, which passes over foreign terms as `robot verify` does not.
    pub is_from_profile: bool,
}

#[derive(PartialEq)]
pub struct Rulebook {
    pub(super) checks: Vec<(&'static QualityCheck, Severity)>,
    pub(super) queries: Vec<ProjectQuery>,
    /// What the IRIs of the project's own terms start with. With none, all terms are its own.
    namespaces: Vec<String>,
    /// What is wrong with the project's files, each with its place.
    pub(super) faults: Vec<String>,
}

impl PartialEq for QualityCheck {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl Rulebook {
    fn new(project: OdkProject) -> Self {
        let mut rulebook = Self {
            checks: Vec::from_iter(
                QUALITY_CHECKS
                    .iter()
                    .filter_map(|it| Some((it, it.severity?))),
            ),
            queries: Vec::new(),
            namespaces: project.namespaces,
            faults: Vec::new(),
        };
        for query in project.queries {
            rulebook.add_query(query, None);
        }
        rulebook
    }

    /// Puts the checks of a profile in place of the default ones. A line that is wrong is a fault, and
    /// leaves the others in force.
    fn follow(&mut self, profile: &Path, ontology_folder: Option<&Path>) -> Result<(), String> {
        let (text, mut levels) = (read_small(profile)?, vec![None; QUALITY_CHECKS.len()]);
        let lines = text.lines().map(str::trim).zip(1..);
        for (line, number) in lines.filter(|it| !it.0.is_empty() && !it.0.starts_with('#')) {
            let (level, name) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            let name = name.trim_start().split('\t').next().unwrap_or_default();
            let severity = match &*level.to_ascii_uppercase() {
                "ERROR" => Ok(Severity::Error),
                "WARN" => Ok(Severity::Warning),
                "INFO" => Ok(Severity::Info),
                _ => Err(format!("expected ERROR, WARN or INFO, but found “{level}”")),
            };
            let outcome = severity.and_then(|severity| {
                if let Some(url) = name.strip_prefix("file:") {
                    let folders = [profile.parent(), ontology_folder];
                    self.add_query(
                        query_path(url, folders.into_iter().flatten())?,
                        Some(severity),
                    );
                } else {
                    let known = QUALITY_CHECKS.iter().position(|it| it.code == name);
                    levels[known.ok_or_else(|| format!("there is no check “{name}”"))?] =
                        Some(severity);
                }
                Ok(())
            });
            let place = |cause| format!("{}:{number}: {cause}", profile.display());
            self.faults.extend(outcome.err().map(place));
        }
        let checks = QUALITY_CHECKS.iter().zip(levels);
        self.checks = checks
            .filter_map(|(check, level)| Some((check, level?)))
            .collect();
        Ok(())
    }

    /// Only a profile gives a `level`. A query that it names again is run once, at that level.
    fn add_query(&mut self, path: PathBuf, level: Option<Severity>) {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let code = stem.strip_suffix("-violation").unwrap_or(&stem).to_owned();
        match read_small(&path) {
            Ok(text) => {
                self.queries
                    .retain(|it| (&it.code, &it.text) != (&code, &text));
                self.queries.push(ProjectQuery {
                    code,
                    severity: level.unwrap_or(Severity::Error),
                    path,
                    text,
                    is_from_profile: level.is_some(),
                });
            }
            Err(cause) => self.faults.push(cause),
        }
    }

    /// Whether there is more to do than ROBOT's own checks: queries to run, or faults to tell of.
    pub(crate) fn has_queries(&self) -> bool {
        !self.queries.is_empty() || !self.faults.is_empty()
    }

    pub(in crate::problems) fn has(&self, code: &str) -> bool {
        self.checks.iter().any(|it| it.0.code == code)
    }

    /// Whether a problem of `entity` is reported. `None` is a blank node.
    pub(in crate::problems) fn covers(&self, entity: Option<&Iri>) -> bool {
        let entity = entity.map_or("", |it| it);
        let is_own = self.namespaces.iter().any(|it| entity.starts_with(it));
        (is_own || self.namespaces.is_empty())
            && !entity.contains("/rdf-schema#")
            && !entity.contains("/owl#")
    }
}

/// The file that `url`, without its `file:`, names in the first of the `folders` that has it.
fn query_path<'a>(url: &str, folders: impl Iterator<Item = &'a Path>) -> Result<PathBuf, String> {
    let path = match url.strip_prefix("///") {
        Some(rest) if cfg!(windows) => rest.replace("%20", " "),
        Some(rest) => format!("/{}", rest.replace("%20", " ")),
        None => url.to_owned(),
    };
    let candidates = Vec::from_iter(folders.map(|it| it.join(&path)));
    let found = candidates.iter().find(|it| !is_remote(it) && it.is_file());
    found
        .or(candidates.first())
        .cloned()
        .ok_or_else(|| format!("there is no file “{path}”"))
}

/// On Windows, such a path would have the system ask another machine.
fn is_remote(path: &Path) -> bool {
    let is_verbatim_drive = |text: &[u8]| text.starts_with(br"\\?\") && text.get(5) == Some(&b':');
    let text = path.as_os_str().as_encoded_bytes();
    matches!(text, [b'/' | b'\\', b'/' | b'\\', ..]) && !is_verbatim_drive(text)
}

/// Reads a file that a project names, which could as well be a device or a pipe.
pub(super) fn read_small(path: &Path) -> Result<String, String> {
    const MOST_BYTES: u64 = 1 << 20;
    let read = || {
        if is_remote(path) || !path.metadata()?.is_file() {
            return Err(std::io::Error::other("it is no plain file on this machine"));
        }
        let mut bytes = Vec::new();
        std::fs::File::open(path)?
            .take(MOST_BYTES + 1)
            .read_to_end(&mut bytes)?;
        match bytes.len() as u64 > MOST_BYTES {
            true => Err(std::io::Error::other("it is larger than 1 MiB")),
            false => Ok(String::from_utf8_lossy(&bytes)
                .trim_start_matches('\u{FEFF}')
                .to_owned()),
        }
    };
    read().map_err(|error| format!("{}: cannot be read: {error}", path.display()))
}

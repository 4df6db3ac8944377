//! One problem, its message and its fixes.

use std::path::Path;
use std::sync::Arc;

use otus_document::imports::MissingImport;
use otus_document::model::{
    self, Axiom, Entity, EntityKind, Iri, for_each_entity, for_each_iri, short_name, subject_of,
};
use otus_document::source::UnreadTriple;
use otus_document::{Edit, Ontology, OntologyId};
use otus_reasoner::Reason;
use otus_reasoner::profile::Cause;

use crate::revision::Revision;
use crate::session::Session;
use crate::words::quoting;

#[derive(Clone, Copy, Debug, Eq, Ord, PartialEq, PartialOrd)]
pub enum Severity {
    /// It needs no mending of its own.
    Info,
    /// It is likely a mistake, but the reasoner's answers stand.
    Warning,
    /// The ontology contradicts itself, or inferences may be missing.
    Error,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Info => "info",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

pub struct Problem {
    pub code: &'static str,
    pub severity: Severity,
    pub message: Message,
    /// The one that it is about comes first.
    pub entities: Vec<Iri>,
    /// The one at fault comes first, and then those that make it so.
    pub axioms: Vec<Arc<Axiom>>,
    /// `None` for what is in no file yet.
    pub place: Option<Place>,
    /// Each is enough by itself. The likeliest comes first.
    pub fixes: Vec<Fix>,
}

impl Problem {
    pub(super) fn about(&mut self, entities: impl IntoIterator<Item = Iri>) -> &mut Self {
        self.entities.extend(entities);
        self
    }

    /// Lays the fault at `axiom`. If the problem has no entity yet, it gets the axiom's subject.
    pub(super) fn at(&mut self, axiom: &Arc<Axiom>, because: &[Arc<Axiom>]) -> &mut Self {
        if self.entities.is_empty() {
            self.about(subject_of(&axiom.component).iri().cloned());
        }
        self.axioms = [std::slice::from_ref(axiom), because].concat();
        self
    }
}

/// Where something stood when its file was read.
#[derive(Clone, Copy)]
pub struct Place {
    pub ontology: OntologyId,
    pub(super) line: Option<usize>,
    /// The session's last save by then.
    pub(super) saves: Revision,
}

impl Place {
    /// A place in the file as it was first read.
    pub(super) fn as_read(ontology: OntologyId, line: Option<usize>) -> Self {
        Self {
            ontology,
            line,
            saves: Revision::default(),
        }
    }

    /// The file as it was named for reading, unless it has since been saved.
    pub fn file(self, session: &Session) -> &Path {
        let ontology = session.project().ontology(self.ontology);
        let saved = ontology.path().filter(|_| !is_as_read(ontology));
        saved.unwrap_or(ontology.source().name())
    }

    /// `None` if the file has been saved since, which may have moved its lines.
    pub fn line(self, session: &Session) -> Option<usize> {
        let ontology = session.project().ontology(self.ontology);
        self.line
            .filter(|_| is_as_read(ontology) || self.saves == session.last_save())
    }
}

pub(super) fn is_as_read(ontology: &Ontology) -> bool {
    ontology.stamp() == ontology.source().stamp()
}

/// A clause without a capital or a full stop, whose entities have yet to get their names.
#[derive(Clone)]
pub enum Message {
    Text(String),
    /// Each `{}` stands for the next IRI.
    Naming(&'static str, Vec<Iri>),
    Cause(Cause),
    /// A library's text about an axiom, which has IRIs of that axiom in angle brackets.
    About(String, Arc<Axiom>),
    Triple(Box<UnreadTriple>),
    Import(Box<MissingImport>),
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl Message {
    pub(super) fn naming<const N: usize>(pattern: &'static str, iris: [&Iri; N]) -> Self {
        Self::Naming(pattern, iris.map(Iri::clone).into())
    }

    /// What `cause` says of `axiom`.
    pub(super) fn of_cause(cause: Cause, axiom: &Arc<Axiom>) -> Self {
        match cause {
            Cause::LeftOut(Reason::Unevaluated(text)) => {
                Self::About(format!("left out for some values: {text}"), axiom.clone())
            }
            Cause::LeftOut(
                Reason::BadRestriction(text) | Reason::BadRule(text) | Reason::BadGoal(text),
            ) => Self::About(text, axiom.clone()),
            cause => Self::Cause(cause),
        }
    }

    pub fn text(&self, session: &Session) -> String {
        let name = quoting(session.names());
        match self {
            Self::Text(text) => text.clone(),
            Self::Naming(pattern, iris) => {
                let mut names = iris.iter().map(name);
                let fill = |part: &str| part.to_owned() + &names.next().unwrap_or_default();
                pattern.split("{}").map(fill).collect()
            }
            Self::Cause(cause) => cause.to_string_with(name),
            Self::About(text, axiom) => {
                let mut text = text.clone();
                let mut rename =
                    |iri: &Iri, name: String| text = text.replace(&format!("<{iri}>"), &name);
                for_each_iri(axiom, |place, iri| match place {
                    model::Place::Variable => rename(iri, format!("?{}", short_name(iri))),
                    _ => rename(iri, name(iri)),
                });
                // A rule may have stumbled on a value from elsewhere.
                if let model::Component::Rule(_) = axiom.component {
                    let datatypes = session.names().entities(EntityKind::Datatype);
                    datatypes.iter().for_each(|it| rename(it, name(it)));
                }
                text
            }
            Self::Triple(triple) => triple.to_string_with(name),
            Self::Import(import) => import.to_string(),
        }
    }
}

/// An edit that ends a problem.
#[derive(Clone)]
pub struct Fix {
    pub(super) title: Message,
    /// The axiom that gives way to `new`. Without one, `new` goes to the active ontology.
    pub(super) old: Option<Arc<Axiom>>,
    pub(super) new: Vec<Arc<Axiom>>,
}

impl Fix {
    pub fn title(&self, session: &Session) -> String {
        self.title.text(session)
    }

    /// One edit that makes all the `fixes`. A report may be some edits behind, so it leaves out
    /// those that would bring back an axiom or an entity that has gone since.
    pub fn edit<'a>(
        session: &Session,
        title: impl Into<String>,
        fixes: impl IntoIterator<Item = &'a Self>,
    ) -> Result<Edit, String> {
        let (project, mut edit) = (session.project(), Edit::new(title));
        for fix in fixes {
            let mut is_known = true;
            for axiom in &fix.new {
                for_each_entity(axiom, |kind, iri| {
                    is_known &= project.names().contains(&Entity::new(kind, iri.clone()));
                });
            }
            let homes = match &fix.old {
                _ if !is_known => Vec::new(),
                Some(old) => project.ontologies_with(old).collect(),
                None => vec![session.active()],
            };
            for home in homes {
                fix.old.iter().for_each(|it| _ = edit.remove_from(home, it));
                (fix.new.iter()).for_each(|it| _ = edit.add_to(home, Axiom::clone(it)));
            }
        }
        match edit.is_empty() {
            true => Err("the ontology has changed, and that no longer applies".to_owned()),
            false => Ok(edit),
        }
    }
}

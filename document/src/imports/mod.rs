//! An ontology together with everything that it imports.
//!
//! An import is looked for among the ontologies already read, then in `catalog-v001.xml`, then
//! among neighbouring files by their ontology IRI. Cycles are allowed, and each file is read once.
//! Reading never touches the network.

mod apart;
mod catalog;
#[cfg(feature = "fetch")]
mod fetch;
mod locate;
mod neighbours;
mod resolve;

use std::collections::VecDeque;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::model::{Axiom, Component, Entity, EntityKind, Iri, Prefixes};
use crate::names::{Kinds, Names};
use crate::source::{Position, ReadError, Source};
use crate::syntax::iri::is_absolute;
pub(crate) use apart::{keep_apart, rename_anonymous, restore_anonymous};
#[cfg(feature = "fetch")]
pub use fetch::{FetchError, download, fetch};
use locate::ImportLocator;
use resolve::Found;

/// An import that could not be read.
#[derive(Clone, Debug, Eq, PartialEq)]
#[non_exhaustive]
pub struct MissingImport {
    /// What is imported.
    pub iri: Iri,
    /// Why the file that was found for it cannot be read; `None` if none was found.
    pub error: Option<ReadError>,
    /// The web address that a catalog gives in its place, of which there is no local copy.
    pub pinned: Option<String>,
}

impl fmt::Display for MissingImport {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "the import <{}> is missing: ",
            self.iri.escape_debug()
        )?;
        match (&self.error, &self.pinned) {
            (Some(error), _) => error.fmt(formatter),
            (None, Some(address)) => write!(
                formatter,
                "the catalog redirects it to <{}>, which has not been fetched",
                address.escape_debug()
            ),
            (None, None) => {
                formatter.write_str("neither catalog-v001.xml nor a neighbouring file provides it")
            }
        }
    }
}

/// Records in the catalog beside `ontology` that the import `iri` is the local `file`. The
/// catalog is made if there is none; otherwise one line is added or replaced. An entry that
/// redirects `iri` to another web address stays, and the file is listed for that address.
pub fn point_import_at(ontology: &Path, iri: &str, file: &Path) -> std::io::Result<()> {
    let is_here = ontology.with_file_name(catalog::FILE_NAME).exists();
    let pinned = is_here.then(|| ImportLocator::new(Some(ontology)).pinned_address(iri));
    catalog::record(ontology, pinned.flatten().as_deref().unwrap_or(iri), file)
}

/// Identifies an import. A relative IRI means another file for each importer, so it includes that.
#[derive(Clone, Debug, Eq, Hash, PartialEq)]
struct Reference {
    iri: Iri,
    relative_to: Option<usize>,
}

impl Reference {
    fn new(importer: usize, iri: &Iri) -> Self {
        Self {
            iri: iri.clone(),
            relative_to: (!is_absolute(iri)).then_some(importer),
        }
    }
}

/// One file of an imports closure: the root or an import.
#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub source: Arc<Source>,
    /// The source's axioms with anonymous individuals renamed, if it has any and is an import.
    renamed: Option<Arc<[Arc<Axiom>]>>,
    name: Option<Iri>,
    version: Option<Iri>,
    imports: Vec<Iri>,
    identity: Option<PathBuf>,
}

impl Member {
    fn new(source: Source) -> Self {
        let (mut name, mut version, mut imports) = (None, None, Vec::new());
        for axiom in source.axioms() {
            match &axiom.component {
                Component::OntologyID(id) => (name, version) = (id.iri.clone(), id.viri.clone()),
                Component::Import(import) => imports.push(import.0.clone()),
                _ => {}
            }
        }
        let identity = source
            .stamp()
            .and_then(|_| source.name().canonicalize().ok());
        Self {
            source: Arc::new(source),
            renamed: None,
            name,
            version,
            imports,
            identity,
        }
    }

    /// The ontology IRI and version IRI.
    fn names(&self) -> impl Iterator<Item = &str> {
        self.name.iter().chain(&self.version).map(|it| &**it)
    }

    pub(crate) fn axioms(&self) -> &[Arc<Axiom>] {
        self.renamed.as_deref().unwrap_or(self.source.axioms())
    }
}

/// A file and its imports, as they were read. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Closure {
    /// The root first; later reading only appends.
    pub(crate) members: Vec<Member>,
    resolved: FxHashMap<Reference, usize>,
    missing: Vec<MissingImport>,
}

impl Closure {
    /// Reads a file and its imports. Only the file itself has to be readable.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        Source::read(path).map(Self::around)
    }

    /// Reads the imports of a file that has been read.
    pub fn around(source: Source) -> Self {
        let path = source.stamp().map(|_| source.name().to_owned());
        let mut closure = Self::alone(source);
        let wanted = closure.members[0].imports.iter().map(|it| (0, it.clone()));
        closure.follow(wanted.collect(), path.as_deref(), 0);
        closure
    }

    /// A file without its imports, which are neither looked for nor counted as missing.
    pub fn alone(source: Source) -> Self {
        Self {
            members: vec![Member::new(source)],
            resolved: FxHashMap::default(),
            missing: Vec::new(),
        }
    }

    /// The file that was opened.
    pub fn root(&self) -> &Arc<Source> {
        &self.members[0].source
    }

    /// The root, then its imports, nearest first.
    pub fn sources(&self) -> impl Iterator<Item = &Arc<Source>> {
        self.members.iter().map(|member| &member.source)
    }

    /// The axioms of all the files, no two of which share an anonymous individual. An axiom that
    /// is stated twice comes twice.
    pub fn axioms(&self) -> impl Iterator<Item = &Arc<Axiom>> + Clone {
        self.members.iter().flat_map(Member::axioms)
    }

    /// The imports that could not be read.
    pub fn missing(&self) -> &[MissingImport] {
        &self.missing
    }

    /// The root's prefixes, then those of the imports under names that are still free.
    pub fn prefixes(&self) -> Prefixes {
        merged_prefixes(self.sources().map(|source| source.prefixes()))
    }

    /// Collects the names of all entities.
    pub fn names(&self) -> Names {
        Names::new(self.axioms(), self.prefixes())
    }

    /// Where each of some of these [axioms](Self::axioms) stands: at the text given with it, if
    /// the block that it was read from has that, and otherwise at the start of the block.
    pub fn locate<'a>(
        &self,
        sought: impl IntoIterator<Item = (&'a Arc<Axiom>, &'a str)>,
    ) -> Vec<Option<(&Path, Position)>> {
        let sought: Vec<_> = sought.into_iter().collect();
        let mut places = vec![None; sought.len()];
        let wanted: FxHashMap<_, _> = sought
            .iter()
            .enumerate()
            .map(|(at, it)| (Arc::as_ptr(it.0), at))
            .collect();
        for member in self.members.iter().filter(|_| !wanted.is_empty()) {
            let (source, mut lines) = (
                &member.source,
                crate::text::Locator::new(member.source.text()),
            );
            for block in source.parsed.blocks() {
                let axioms = member.axioms()[block.axioms()].iter();
                for &at in axioms.filter_map(|axiom| wanted.get(&Arc::as_ptr(axiom))) {
                    let within = source.text()[block.range()].find(sought[at].1).unwrap_or(0);
                    places[at] =
                        Some((source.name(), lines.position(block.range().start + within)));
                }
            }
        }
        places
    }

    /// The member that was read for an import of the member `importer`.
    pub(crate) fn imported_as(&self, importer: usize, iri: &Iri) -> Option<usize> {
        self.resolved.get(&Reference::new(importer, iri)).copied()
    }

    /// Reads the `wanted` imports, each given with its importer, and then their own imports. `root`
    /// is the root's path. The first `settled` members are already in use and are not read again.
    pub(crate) fn follow(
        &mut self,
        wanted: Vec<(usize, Iri)>,
        root: Option<&Path>,
        settled: usize,
    ) {
        let (mut locator, mut queue) = (ImportLocator::new(root), VecDeque::from(wanted));
        let mut missing = Vec::new();
        while let Some((importer, iri)) = queue.pop_front() {
            let (known, reference) = (self.members.len(), Reference::new(importer, &iri));
            if self.resolved.contains_key(&reference) {
                continue;
            }
            match resolve::find(&self.members, &iri, importer, &mut locator) {
                Ok(Found::Open(member)) => self.resolved.extend([(reference, member)]),
                Ok(Found::New(member)) => {
                    self.members.push(member);
                    self.resolved.insert(reference, known);
                }
                Err(import) => missing.push((reference, *import)),
            }
            if let Some(new) = self.members.get(known) {
                queue.extend(new.imports.iter().map(|iri| (known, iri.clone())));
            }
        }
        self.missing.clear();
        for (reference, import) in missing {
            // A file that was read later, for another IRI, may turn out to be the one.
            let name = import.pinned.as_deref().unwrap_or(&import.iri);
            let is_named_so = |member: &Member| member.names().any(|it| it == name);
            if let Some(member) = self.members.iter().position(is_named_so) {
                self.resolved.entry(reference).or_insert(member);
            } else if !self.resolved.contains_key(&reference)
                && self.missing.iter().all(|it| it.iri != import.iri)
            {
                self.missing.push(import);
            }
        }
        self.settle(settled);
    }

    /// Reads the members after the first `settled` again if the others' declarations contradict
    /// their guesses, and gives them anonymous individuals of their own.
    fn settle(&mut self, settled: usize) {
        if self.members.len() == 1 {
            return;
        }
        let mut declared = FxHashMap::<Iri, Kinds>::default();
        let guesses = self.members[settled..]
            .iter()
            .flat_map(|member| member.source.open_names());
        declared.extend(guesses.map(|guess| (guess.iri, Kinds::NONE)));
        for entity in self
            .axioms()
            .filter_map(|axiom| Entity::declared_by(&axiom.component))
        {
            if let Some(kinds) = declared.get_mut(&entity.iri) {
                *kinds = *kinds | entity.kind.into();
            }
        }
        // If no file declares a property, its kind is taken from its use in any of the files.
        for guess in self.members.iter().flat_map(|it| it.source.guesses()) {
            if matches!(
                guess.kind,
                EntityKind::ObjectProperty | EntityKind::DataProperty
            ) && let Some(kinds) = declared.get_mut(&guess.iri)
                && *kinds == Kinds::NONE
            {
                *kinds = guess.kind.into();
            }
        }
        for (position, member) in self.members.iter_mut().enumerate().skip(settled) {
            // Where the text makes no sense with the imports' kinds, the first reading stands.
            if let Ok(Some(source)) = member
                .source
                .reread_with(|iri| declared.get(iri).copied().unwrap_or_default().iter())
            {
                member.source = Arc::new(source);
            }
            member.renamed = rename_anonymous(member.source.axioms(), position);
        }
    }
}

pub(crate) fn merged_prefixes<'a>(all: impl IntoIterator<Item = &'a Prefixes>) -> Prefixes {
    let mut merged = Prefixes::new();
    for (position, prefixes) in all.into_iter().enumerate() {
        for (name, namespace) in prefixes.iter() {
            if merged.get(name).is_none() && (position == 0 || !name.is_empty()) {
                merged.insert(name, namespace);
            }
        }
    }
    merged
}

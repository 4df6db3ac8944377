//! Prefix names, and the short forms of IRIs.

use super::vocabulary::{owl, rdf, rdfs, xsd};

/// Prefix names (without the colon) and their namespaces, in the order they were declared.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
pub struct Prefixes {
    entries: Vec<(String, String)>,
}

impl Prefixes {
    /// No prefixes at all.
    pub fn new() -> Self {
        Self::default()
    }

    /// `owl`, `rdf`, `xml`, `xsd` and `rdfs`.
    pub fn standard() -> Self {
        Self::new().with_standard()
    }

    /// These prefixes, and each standard one whose name is still free.
    #[must_use]
    pub(crate) fn with_standard(mut self) -> Self {
        for (name, namespace) in [
            ("owl", owl::NAMESPACE),
            ("rdf", rdf::NAMESPACE),
            ("xml", "http://www.w3.org/XML/1998/namespace"),
            ("xsd", xsd::NAMESPACE),
            ("rdfs", rdfs::NAMESPACE),
        ] {
            if self.get(name).is_none() {
                self.insert(name, namespace);
            }
        }
        self
    }

    /// Declares `name`, in place of any earlier declaration of it.
    pub fn insert(&mut self, name: &str, namespace: &str) {
        match self.entries.iter_mut().find(|entry| entry.0 == name) {
            Some(entry) => namespace.clone_into(&mut entry.1),
            None => self.entries.push((name.to_owned(), namespace.to_owned())),
        }
    }

    /// Forgets `name`.
    pub fn remove(&mut self, name: &str) {
        self.entries.retain(|entry| entry.0 != name);
    }

    /// The namespace that `name` stands for.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.iter()
            .find_map(|(known, namespace)| (known == name).then_some(namespace))
    }

    /// Each name with its namespace.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.entries
            .iter()
            .map(|(name, namespace)| (name.as_str(), namespace.as_str()))
    }

    /// Whether no prefix is declared.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The full IRI that `name:local` stands for.
    pub fn expand(&self, prefixed: &str) -> Option<String> {
        let (name, local) = prefixed.split_once(':')?;
        Some([self.get(name)?, local].concat())
    }

    /// Splits `iri` into a prefix name and a local part that `is_legal` accepts. The longest
    /// namespace wins, and among equals the one declared first.
    pub(crate) fn abbreviate<'a>(
        &'a self,
        iri: &'a str,
        is_legal: impl Fn(&str) -> bool,
    ) -> Option<(&'a str, &'a str)> {
        self.iter()
            .filter_map(|(name, namespace)| Some((name, iri.strip_prefix(namespace)?)))
            .filter(|(_, local)| local.len() < iri.len() && is_legal(local))
            .min_by_key(|(_, local)| local.len())
    }
}

impl<Name: AsRef<str>, Namespace: AsRef<str>> FromIterator<(Name, Namespace)> for Prefixes {
    fn from_iter<I: IntoIterator<Item = (Name, Namespace)>>(entries: I) -> Self {
        let mut prefixes = Self::new();
        for (name, namespace) in entries {
            prefixes.insert(name.as_ref(), namespace.as_ref());
        }
        prefixes
    }
}

/// The last part of an IRI: what follows its `#`, or else its last `/` or `:`.
pub fn short_name(iri: &str) -> &str {
    let trimmed = iri.trim_end_matches(['#', '/', ':']);
    let separator = trimmed
        .rfind('#')
        .or_else(|| trimmed.rfind('/'))
        .or_else(|| trimmed.rfind(':'));
    match separator {
        Some(at) => &trimmed[at + 1..],
        None => iri,
    }
}

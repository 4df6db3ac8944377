//! Turtle's directives, and the IRIs that names stand for under them.

use rustc_hash::FxHashMap;

use super::scanner::{Scanner, local_name};
use crate::model::Prefixes;
use crate::syntax::Input;
use crate::syntax::iri::{is_absolute, resolve};
use crate::syntax::rdf::graph::{Graph, TermId};
use crate::syntax::rdf::layout::Spelling;
use crate::syntax::remarks::Allowance;
use crate::text::{Fault, excerpt};

/// More than any ontology has. Each new prefix is compared with all before it.
const MAX_PREFIXES: usize = 10_000;

pub(super) struct Directives<'a> {
    base: String,
    has_no_base: bool,
    namespaces: FxHashMap<&'a str, String>,
    /// The prefixed names met since a prefix last changed.
    known: FxHashMap<&'a str, TermId>,
    pub allowance: Allowance,
}

impl<'a> Directives<'a> {
    pub(super) fn new(input: &Input<'_>) -> Self {
        Directives {
            base: input.base.to_owned(),
            has_no_base: true,
            namespaces: FxHashMap::default(),
            known: FxHashMap::default(),
            allowance: Allowance::new(input.text),
        }
    }

    /// Reads a directive, if one comes next.
    pub(super) fn directive(
        &mut self,
        scanner: &mut Scanner<'a>,
        graph: &mut Graph<'_>,
    ) -> Result<bool, Fault> {
        let start = scanner.at;
        if !scanner
            .rest()
            .starts_with(['@', 'p', 'P', 'b', 'B', 'v', 'V'])
        {
            return Ok(false);
        }
        let has_dot = scanner.eat(b'@');
        let keyword = if has_dot {
            scanner.letters()
        } else {
            scanner.word()
        };
        let mut declared = None;
        if keyword.eq_ignore_ascii_case("prefix") {
            declared = Some(self.prefix(scanner, graph)?.to_owned());
        } else if keyword.eq_ignore_ascii_case("base") {
            (self.base, self.has_no_base) = (self.directive_iri(scanner)?, false);
        } else if keyword.eq_ignore_ascii_case("version") {
            let Some(quote @ (b'"' | b'\'')) = scanner.skip_space() else {
                return Err(scanner.expected("a version in quotes"));
            };
            scanner.string(quote)?;
        } else {
            scanner.at = start;
            return if has_dot {
                Err(scanner.expected("`@prefix`, `@base` or `@version`"))
            } else {
                Ok(false)
            };
        }
        if !scanner.eat_mark(".") && has_dot {
            scanner.skip_space();
            return Err(scanner.expected("`.`"));
        }
        (graph.prefix_declarations).extend(declared.map(|name| (name, start..scanner.at)));
        if let Some(layout) = &mut graph.layout
            && layout.descriptions.is_empty()
        {
            layout.prologue_end = scanner.at;
        }
        Ok(true)
    }

    fn directive_iri(&mut self, scanner: &mut Scanner<'_>) -> Result<String, Fault> {
        if scanner.skip_space() != Some(b'<') {
            return Err(scanner.expected("an IRI in `<` and `>`"));
        }
        let iri = resolve(&self.base, &scanner.reference()?);
        self.allowance.spend(self.base.len(), scanner.at)?;
        Ok(iri)
    }

    /// Reads the rest of a prefix's declaration, and gives its name.
    fn prefix(
        &mut self,
        scanner: &mut Scanner<'a>,
        graph: &mut Graph<'_>,
    ) -> Result<&'a str, Fault> {
        scanner.skip_space();
        let (start, word) = (scanner.at, scanner.word());
        // The OWL API allows a space before the colon.
        let name = (word.strip_suffix(':'))
            .or_else(|| scanner.eat(b':').then_some(word))
            .ok_or_else(|| Fault::expected(scanner.text, start, "a prefix name and a colon"))?;
        let namespace = self.directive_iri(scanner)?;
        if self.namespaces.len() > MAX_PREFIXES {
            let cause = format!("there are more prefixes than the limit of {MAX_PREFIXES}");
            return Err(Fault::new(start, cause));
        }
        graph.prefixes.insert(name, &namespace);
        if let Some(layout) = &mut graph.layout {
            if layout.descriptions.is_empty() {
                layout.prefixes.insert(name, &namespace);
            } else if layout.prefixes.get(name) != Some(&namespace) {
                layout.prefixes.remove(name);
            }
        }
        if self.namespaces.get(name) != Some(&namespace) {
            self.known = FxHashMap::default();
            self.namespaces.insert(name, namespace);
        }
        Ok(name)
    }

    /// Reads an IRI or a prefixed name.
    pub(super) fn read(
        &mut self,
        scanner: &mut Scanner<'a>,
        graph: &mut Graph<'_>,
        wanted: &str,
    ) -> Result<TermId, Fault> {
        let start = scanner.at;
        let term = if scanner.rest().starts_with('<') {
            let reference = scanner.reference()?;
            if is_absolute(&reference) {
                graph.named(&reference)
            } else {
                self.allowance.spend(self.base.len(), start)?;
                graph.resolved(&reference, &self.base, self.has_no_base, start)
            }
        } else {
            let word = scanner.word();
            match self.known.get(word) {
                Some(term) => *term,
                None => {
                    let term = graph.named(&self.expand(scanner, word, wanted)?);
                    self.known.insert(word, term);
                    term
                }
            }
        };
        graph.mention(term, start..scanner.at, Spelling::Value);
        Ok(term)
    }

    /// The IRI of the `word` that has just been read.
    fn expand(
        &mut self,
        scanner: &mut Scanner<'_>,
        word: &str,
        wanted: &str,
    ) -> Result<String, Fault> {
        let start = scanner.at - word.len();
        Fault::check_word(word, start)?;
        let place = if scanner.rest().is_empty() {
            scanner.at
        } else {
            start
        };
        let (name, local) = word
            .split_once(':')
            .ok_or_else(|| Fault::expected(scanner.text, place, wanted))?;
        let namespace = match self.namespaces.get(name) {
            Some(namespace) => namespace.clone(),
            None => undeclared(name, start, scanner)?,
        };
        self.allowance.spend(namespace.len(), start)?;
        Ok(namespace + &local_name(local))
    }
}

/// The namespace that the OWL API assumes for a prefix that the file does not declare.
fn undeclared(name: &str, start: usize, scanner: &mut Scanner<'_>) -> Result<String, Fault> {
    if let Some(namespace) = Prefixes::standard().get(name) {
        return Ok(namespace.to_owned());
    }
    let complaint = format!("the prefix `{}:` is not declared", excerpt(name));
    let Some((_, namespace)) = WELL_KNOWN.iter().find(|(known, _)| *known == name) else {
        let cause = format!(
            "{complaint}; add `@prefix {}: <…> .` at the top",
            excerpt(name)
        );
        return Err(Fault::new(start, cause));
    };
    let message = format!("{complaint}, and is read as <{namespace}>");
    scanner.remarks.warn(start, &message);
    Ok((*namespace).to_owned())
}

/// The prefixes of RDFa's initial context, and the few that the OWL API adds to them.
const WELL_KNOWN: &[(&str, &str)] = &[
    ("as", "https://www.w3.org/ns/activitystreams#"),
    ("cat", "http://www.w3.org/ns/dcat#"),
    ("cc", "http://creativecommons.org/ns#"),
    ("cnt", "http://www.w3.org/2008/content#"),
    ("csvw", "http://www.w3.org/ns/csvw#"),
    ("ctag", "http://commontag.org/ns#"),
    ("dc", "http://purl.org/dc/terms/"),
    ("dc11", "http://purl.org/dc/elements/1.1/"),
    ("dcat", "http://www.w3.org/ns/dcat#"),
    ("dcterms", "http://purl.org/dc/terms/"),
    ("dqv", "http://www.w3.org/ns/dqv#"),
    ("duv", "https://www.w3.org/TR/vocab-duv#"),
    ("earl", "http://www.w3.org/ns/earl#"),
    ("foaf", "http://xmlns.com/foaf/0.1/"),
    ("gldp", "http://www.w3.org/ns/people#"),
    ("gr", "http://purl.org/goodrelations/v1#"),
    ("grddl", "http://www.w3.org/2003/g/data-view#"),
    ("ht", "http://www.w3.org/2006/http#"),
    ("ical", "http://www.w3.org/2002/12/cal/icaltzd#"),
    ("jsonld", "http://www.w3.org/ns/json-ld#"),
    ("ldp", "http://www.w3.org/ns/ldp#"),
    ("ma", "http://www.w3.org/ns/ma-ont#"),
    ("oa", "http://www.w3.org/ns/oa#"),
    ("odrl", "http://www.w3.org/ns/odrl/2/"),
    ("og", "http://ogp.me/ns#"),
    ("org", "http://www.w3.org/ns/org#"),
    ("prov", "http://www.w3.org/ns/prov#"),
    ("ptr", "http://www.w3.org/2009/pointers#"),
    ("qb", "http://purl.org/linked-data/cube#"),
    ("rdfa", "http://www.w3.org/ns/rdfa#"),
    ("rev", "http://purl.org/stuff/rev#"),
    ("rif", "http://www.w3.org/2007/rif#"),
    ("rr", "http://www.w3.org/ns/r2rml#"),
    ("schema", "http://schema.org/"),
    ("sd", "http://www.w3.org/ns/sparql-service-description#"),
    ("sioc", "http://rdfs.org/sioc/ns#"),
    ("skos", "http://www.w3.org/2004/02/skos/core#"),
    ("skosxl", "http://www.w3.org/2008/05/skos-xl#"),
    ("sosa", "http://www.w3.org/ns/sosa/"),
    ("ssn", "http://www.w3.org/ns/ssn/"),
    ("time", "http://www.w3.org/2006/time#"),
    ("v", "http://rdf.data-vocabulary.org/#"),
    ("vcard", "http://www.w3.org/2006/vcard/ns#"),
    ("void", "http://rdfs.org/ns/void#"),
    ("wdr", "http://www.w3.org/2007/05/powder#"),
    ("wdrs", "http://www.w3.org/2007/05/powder-s#"),
    ("xhv", "http://www.w3.org/1999/xhtml/vocab#"),
];

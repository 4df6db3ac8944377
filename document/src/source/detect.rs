//! Tells a file's syntax from its first words, so that one reader is tried and one error given.

use crate::syntax::Syntax;

/// The syntax of `text`, or why it is no ontology. `hint` comes from the file's extension and
/// only settles what the content leaves open.
pub(super) fn detect(text: &str, hint: Option<Syntax>) -> Result<Syntax, &'static str> {
    if text.trim_start().is_empty() {
        return Err("the file is empty");
    }
    if text.starts_with("version https://git-lfs") {
        return Err("the file is a Git LFS pointer, not the ontology itself; run `git lfs pull`");
    }
    if text.starts_with("PK\u{3}\u{4}") {
        return Err("the file is a zip archive; unpack it and open the ontology inside");
    }
    if text.bytes().take(256).any(|byte| byte == 0) {
        return Err("the file holds binary data, not an ontology");
    }
    let start = skip_comments(text);
    let (word, rest) = start.split_at(
        start
            .find(|c: char| !c.is_ascii_alphabetic() && c != '-')
            .unwrap_or(start.len()),
    );
    let turtle = || match hint {
        Some(syntax @ (Syntax::Turtle | Syntax::NTriples)) => syntax,
        _ if is_all_triples(start) => Syntax::NTriples,
        _ => Syntax::Turtle,
    };
    // A mistyped `PREFIX:` in a Turtle file is to be reported as a fault in Turtle.
    let is_heading_in_any_case = || {
        let is_word = |heading: &&str| heading.eq_ignore_ascii_case(word);
        rest.starts_with(": ")
            && hint != Some(Syntax::Turtle)
            && MANCHESTER_FRAMES.iter().any(is_word)
    };
    match (word, rest.trim_start().as_bytes()) {
        ("Prefix" | "Ontology", [b'(', ..]) => Ok(Syntax::Functional),
        ("", [b'@', ..]) => Ok(Syntax::Turtle),
        ("", [b'<', ..]) if is_markup(start) => xml_syntax(start),
        ("", [b'<' | b'_', ..]) => Ok(turtle()),
        ("", [b'{', ..]) => Ok(Syntax::JsonLd),
        ("", [b'[', ..]) if rest[1..].trim_start().starts_with('{') => Ok(Syntax::JsonLd),
        ("", [b'[', ..]) if OBO_STANZAS.iter().any(|stanza| start.starts_with(stanza)) => {
            Ok(Syntax::Obo)
        }
        ("", [b'[', ..]) if hint != Some(Syntax::JsonLd) => Ok(Syntax::Turtle),
        (_, [b':', ..]) if MANCHESTER_FRAMES.contains(&word) => Ok(Syntax::Manchester),
        (_, [b':', ..]) if OBO_TAGS.contains(&word) || text.contains("\n[Term]") => Ok(Syntax::Obo),
        _ if is_heading_in_any_case() => Ok(Syntax::Manchester),
        _ if word.eq_ignore_ascii_case("prefix") || word.eq_ignore_ascii_case("base") => {
            Ok(Syntax::Turtle)
        }
        // `.owl` is used for every syntax, so it says nothing.
        _ => hint.filter(|syntax| !syntax.is_xml()).ok_or(UNKNOWN),
    }
}

const UNKNOWN: &str = "the file is in no known ontology syntax (RDF/XML, Turtle, N-Triples, \
    JSON-LD, OWL/XML, functional, Manchester, OBO)";
const OBO_STANZAS: [&str; 3] = ["[Term]", "[Typedef]", "[Instance]"];
const OBO_TAGS: [&str; 12] = [
    "format-version",
    "data-version",
    "date",
    "saved-by",
    "auto-generated-by",
    "subsetdef",
    "synonymtypedef",
    "default-namespace",
    "idspace",
    "remark",
    "import",
    "ontology",
];
const MANCHESTER_FRAMES: [&str; 10] = [
    "Prefix",
    "Namespace",
    "Ontology",
    "Import",
    "Class",
    "ObjectProperty",
    "DataProperty",
    "AnnotationProperty",
    "Individual",
    "Datatype",
];

fn skip_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        if !text.starts_with(['#', '!']) {
            return text;
        }
        text = text.trim_start_matches(|c| c != '\n' && c != '\r');
    }
}

/// Tells `<rdf:RDF xmlns…` from `<http://example.org/a>`: an IRI holds no space.
fn is_markup(text: &str) -> bool {
    let tag = text.split('>').next().unwrap_or_default();
    let has_namespace = tag.split_whitespace().any(|word| word.starts_with("xmlns"));
    tag.starts_with("<?") || tag.starts_with("<!") || has_namespace || {
        let name = tag[1..].split_whitespace().next().unwrap_or_default();
        name.eq_ignore_ascii_case("html") || name == "Ontology" || name == "rdf:RDF"
    }
}

fn xml_syntax(text: &str) -> Result<Syntax, &'static str> {
    let mut rest = text;
    while let Some((_, tag)) = rest.split_once('<') {
        rest = tag;
        if let Some(comment) = tag.strip_prefix("!--") {
            rest = comment.split_once("-->").map_or("", |(_, after)| after);
            continue;
        }
        let name = tag
            .split(|c: char| c.is_whitespace() || c == '>' || c == '/')
            .next()
            .unwrap_or_default();
        if name.eq_ignore_ascii_case("html")
            || tag
                .get(..13)
                .is_some_and(|it| it.eq_ignore_ascii_case("!doctype html"))
        {
            return Err(
                "the file is an HTML web page, not an ontology; download the raw file instead",
            );
        }
        if !name.starts_with(['?', '!']) {
            let is_node = tag
                .split('>')
                .next()
                .is_some_and(|tag| tag.contains(":about"));
            let is_ontology = name.rsplit(':').next() == Some("Ontology") && !is_node;
            return Ok(if is_ontology {
                Syntax::OwlXml
            } else {
                Syntax::RdfXml
            });
        }
    }
    Ok(Syntax::RdfXml)
}

/// Whether every line looks like one full triple, as in N-Triples.
fn is_all_triples(text: &str) -> bool {
    text.lines()
        .map(str::trim)
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
        .all(|line| {
            let mut words = line.split_ascii_whitespace();
            let mut next_starts_with =
                |starts: &[char]| words.next().is_some_and(|word| word.starts_with(starts));
            line.ends_with('.')
                && next_starts_with(&['<', '_'])
                && next_starts_with(&['<'])
                && next_starts_with(&['<', '_', '"'])
        })
}

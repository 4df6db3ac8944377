//! Formats that are not read, each known well enough to be refused by its name.

use memchr::memmem;

use crate::text::excerpt;

const UNPACK: &str = "; unpack it and open the ontology inside";
const CONVERT: &str = ", which is not supported; convert it to another syntax first";
const OTHER: &str = ", not an ontology";

fn refusal(what: &str, advice: &str) -> String {
    format!("the file is {what}{advice}")
}

/// Why the bytes are refused, if they start as a known binary format does.
pub(super) fn binary(bytes: &[u8]) -> Option<String> {
    let mentions = |name: &str| memmem::find(bytes, name.as_bytes()).is_some();
    let (what, advice) = match bytes {
        [b'P', b'K', 3, 4, ..] if mentions("xl/workbook") => ("an Excel workbook (xlsx)", OTHER),
        [b'P', b'K', 3, 4, ..] if mentions("word/document") => ("a Word document (docx)", OTHER),
        [b'P', b'K', 3, 4, ..] if mentions("vnd.oasis.opendocument") => {
            ("an OpenDocument file", OTHER)
        }
        [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => ("a zip archive", UNPACK),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => ("packed with bzip2", UNPACK),
        [0xFD, b'7', b'z', b'X', b'Z', ..] => ("packed with xz", UNPACK),
        [0x28, 0xB5, 0x2F, 0xFD, ..] => ("packed with Zstandard (zstd)", UNPACK),
        [0x04, 0x22, 0x4D, 0x18, ..] => ("packed with LZ4", UNPACK),
        [0x1F, 0x8B, ..] => ("gzipped twice", UNPACK),
        [b'7', b'z', 0xBC, 0xAF, ..] => ("a 7z archive", UNPACK),
        [b'R', b'a', b'r', b'!', 0x1A, ..] => ("a RAR archive", UNPACK),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => ("a Microsoft Office document (xls or doc)", OTHER),
        [b'B', b'R', b'D', b'F', 0, ..] => ("RDF4J's binary RDF", CONVERT),
        _ if bytes.starts_with(b"$HDT") => ("HDT, a compressed form of RDF", CONVERT),
        _ if bytes.starts_with(b"%PDF-") => ("a PDF document", OTHER),
        _ if bytes.starts_with(b"SQLite format 3\0") => ("an SQLite database", OTHER),
        _ if matches!(bytes.get(257..263), Some(b"ustar\0" | b"ustar "))
            && bytes[..257].contains(&0) =>
        {
            ("a tar archive", UNPACK)
        }
        _ => return None,
    };
    Some(refusal(what, advice))
}

/// Why a text is refused whatever its name says. `start` is the text after any comments.
pub(super) fn text(start: &str, extension: &str) -> Option<String> {
    let starts = |marks: &[&str]| marks.iter().any(|mark| start.starts_with(mark));
    let is_yaml = starts(&["---", "%YAML", "graphs:\n", "graphs:\r"])
        || starts(&["\"@context\":", "'@context':", "@context:"])
        || matches!(extension, "yaml" | "yml" | "yamlld")
            && !starts(&["{", "<", "@", "[", "format-", "Prefix", "Ontology"]);
    let (what, advice) = match () {
        () if starts(&["version https://git-lfs"]) => {
            let advice = ", not the ontology itself; run `git lfs pull`";
            ("a Git LFS pointer", advice)
        }
        () if is_yaml && start.contains("@context") => ("YAML-LD", CONVERT),
        () if is_yaml && start.contains("graphs:") => ("OBO Graphs in YAML", CONVERT),
        () if is_yaml => ("YAML", OTHER),
        () if starts(&["\\documentclass", "\\begin{"]) => ("LaTeX", OTHER),
        () if starts(&["{\\rtf"]) => ("rich text (RTF)", "; save it as plain text"),
        () if is_sparql(start) => ("a SPARQL query or update", OTHER),
        () if starts(&["Namespace(", "Class("]) => ("in the abstract syntax of OWL 1", CONVERT),
        () => (lisp(start, extension)?, CONVERT),
    };
    Some(refusal(what, advice))
}

fn is_sparql(start: &str) -> bool {
    let lines = start.lines().map(str::trim_start);
    let mut words = (lines.filter(|line| !line.starts_with('#'))).flat_map(str::split_whitespace);
    while let Some(word) = words.next() {
        let keyword = word.split(['{', '*', '(']).next().unwrap_or_default();
        match &*keyword.to_ascii_uppercase() {
            "PREFIX" | "BASE" => _ = words.find(|word| word.ends_with('>')),
            "SELECT" | "CONSTRUCT" | "ASK" | "INSERT" | "DELETE" => return start.contains('{'),
            "DESCRIBE" => return words.next().is_some_and(|it| it.contains(['<', '?', ':'])),
            _ => return false,
        }
    }
    false
}

/// The formats that are made of lists in round brackets.
fn lisp(start: &str, extension: &str) -> Option<&'static str> {
    let mut lines = start.lines().map(str::trim);
    let first = lines.find(|line| !line.is_empty() && !line.starts_with(';'))?;
    let head = first.strip_prefix('(')?.split_whitespace().next()?;
    Some(match &*head.to_ascii_lowercase() {
        _ if matches!(extension, "pprj" | "pont" | "pins") => "part of a Protégé 3 project",
        "defclass" => "part of a Protégé 3 project",
        _ if head.starts_with('[') && first.contains("] of ") => "part of a Protégé 3 project",
        "implies" | "equivalent" | "disjoint" | "defconcept" | "defprimconcept" | "defprimrole"
        | "in-knowledge-base" | "signature" => "in KRSS",
        _ if head.starts_with("define-") || extension.starts_with("krss") => "in KRSS",
        "cl-text" | "cl-module" | "cl:text" | "cl-comment" | "cl:comment" | "forall" => {
            "in Common Logic (CLIF)"
        }
        "subclass" | "instance" | "documentation" | "=>" if extension == "kif" => "in KIF",
        _ => return None,
    })
}

/// Why a text that starts like none of the syntaxes is refused, if it has the look of some format.
pub(super) fn unrecognised(start: &str, extension: &str) -> Option<String> {
    let lines: Vec<_> = start.lines().take(5).collect();
    let is_table = |separator: char| {
        let has_it = |line: &&str| line.contains(separator);
        let is_heading = |line: &&str| has_it(line) && !line.trim_end().ends_with(['.', ';', ',']);
        lines.len() > 1 && lines.iter().take(2).all(has_it) && lines.first().is_some_and(is_heading)
    };
    let is_setting = |line: &&str| {
        let key = line
            .split_once(':')
            .filter(|it| it.1.is_empty() || it.1.starts_with(' '));
        key.is_some_and(|it| !it.0.trim().contains(' ')) || line.trim_start().starts_with("- ")
    };
    let (what, advice) = match () {
        () if lines.iter().any(|line| line.contains(['⊑', '≡'])) => {
            ("in description logic notation (DL syntax)", CONVERT)
        }
        () if extension == "tsv" || is_table('\t') => ("a table (TSV)", OTHER),
        () if extension == "csv" || is_table(',') => ("a table (CSV)", OTHER),
        () if lines.len() > 1 && lines.iter().take(2).all(is_setting) => ("YAML", OTHER),
        () => return None,
    };
    Some(refusal(what, advice))
}

/// The complaint about a text of which nothing is known.
pub(super) fn unknown(start: &str) -> String {
    match start.lines().next() {
        Some(line) => format!(
            "the file is in no known ontology syntax: it starts with `{}`",
            excerpt(line.trim_end())
        ),
        None => "the file holds only comments".to_owned(),
    }
}

/// Why XML is refused, given the local name of its root and all of the root's start tag.
pub(super) fn xml(root: &str, tag: &str, text: &str) -> Option<String> {
    let (what, advice) = match &*root.to_ascii_lowercase() {
        // In RDF/XML the root may be a node of any class.
        _ if tag.contains(":about") => return None,
        "html" if text.contains(" typeof=") || tag.contains("RDFa") => {
            ("an HTML web page with RDFa", CONVERT)
        }
        "html" | "head" | "body" | "div" | "meta" | "title" | "script" | "h1" => {
            let advice = ", not an ontology; download the raw file instead";
            ("an HTML web page", advice)
        }
        "schema" if tag.contains("XMLSchema") => ("an XML Schema", OTHER),
        "catalog" if tag.contains("entity:xmlns:xml:catalog") => {
            let advice = ", which only says where imports are; open an ontology beside it";
            ("an XML catalog", advice)
        }
        "sparql" => ("the result of a SPARQL query", OTHER),
        "svg" => ("an SVG image", OTHER),
        "stylesheet" | "transform" => ("an XSLT stylesheet", OTHER),
        "rss" | "feed" => ("a news feed", OTHER),
        "graphml" => ("GraphML", OTHER),
        "xmi" => ("a UML model (XMI)", OTHER),
        "knowledge_base" => ("a Protégé 3 knowledge base", CONVERT),
        "obo" => ("OBO-XML", CONVERT),
        "tells" => ("a DIG request", CONVERT),
        _ => return None,
    };
    Some(refusal(what, advice))
}

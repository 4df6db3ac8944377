//! `catalog-v001.xml`: the OASIS XML catalog in which Protégé and ROBOT map imports to files.

use std::cmp::Reverse;
use std::io;
use std::path::{Component, Path, PathBuf};

use quick_xml::escape::{escape, unescape};
use quick_xml::events::{BytesStart, Event};

use crate::source::{ReadError, read_text, replace};
use crate::syntax::iri::{of_file, resolve};
use crate::text::Fault;

pub(super) const FILE_NAME: &str = "catalog-v001.xml";

/// Bounds a chain or a cycle of `nextCatalog` entries.
const MOST_CATALOGS: usize = 64;

const EMPTY: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\" standalone=\"no\"?>\n\
    <catalog prefer=\"public\" xmlns=\"urn:oasis:names:tc:entity:xmlns:xml:catalog\">\n</catalog>\n";

/// Each list pairs what an IRI is, starts with or ends with, and an absolute URL.
#[derive(Debug, Default)]
pub(super) struct Catalog {
    whole: Vec<(String, String)>,
    starts: Vec<(String, String)>,
    ends: Vec<(String, String)>,
}

impl Catalog {
    /// Reads a catalog and those that it passes on to. A file that is not there is an empty one.
    pub(super) fn read(path: &Path) -> Result<Self, ReadError> {
        let mut catalog = Self::default();
        let mut files = vec![path.to_owned()];
        for position in 0..MOST_CATALOGS {
            let Some(file) = files.get(position).cloned() else {
                break;
            };
            if file.is_file() {
                let text = read_text(&file)?;
                catalog
                    .take_in(&text, of_file(&file), &mut files)
                    .map_err(|fault| ReadError::at(&file, &text, fault))?;
            }
        }
        catalog.starts.sort_by_key(|entry| Reverse(entry.0.len()));
        catalog.ends.sort_by_key(|entry| Reverse(entry.0.len()));
        Ok(catalog)
    }

    fn take_in(&mut self, text: &str, base: String, next: &mut Vec<PathBuf>) -> Result<(), Fault> {
        let mut reader = quick_xml::Reader::from_str(text);
        let mut bases = Vec::new();
        loop {
            let event = reader.read_event();
            let (element, is_open) = match event {
                Ok(Event::Start(element)) => (element, true),
                Ok(Event::Empty(element)) => (element, false),
                Ok(Event::End(_)) => {
                    bases.pop();
                    continue;
                }
                Ok(Event::Eof) => return Ok(()),
                Ok(_) => continue,
                Err(error) => {
                    return Err(Fault::new(
                        reader.error_position() as usize,
                        error.to_string(),
                    ));
                }
            };
            let outer = bases.last().unwrap_or(&base);
            let own = attribute(&element, "xml:base")
                .map_or_else(|| outer.clone(), |own| resolve(outer, &own));
            let url = |name| {
                Some(resolve(
                    &own,
                    &attribute(&element, name)?.replace('\\', "/"),
                ))
            };
            let entry = |key, target| attribute(&element, key).zip(url(target));
            match element.local_name().as_ref() {
                b"uri" => self.whole.extend(entry("name", "uri")),
                b"system" => self.whole.extend(entry("systemId", "uri")),
                b"rewriteURI" => self.starts.extend(entry("uriStartString", "rewritePrefix")),
                b"rewriteSystem" => self
                    .starts
                    .extend(entry("systemIdStartString", "rewritePrefix")),
                b"uriSuffix" => self.ends.extend(entry("uriSuffix", "uri")),
                b"nextCatalog" | b"delegateURI" => {
                    let file = url("catalog").and_then(|url| path_of_url(&url));
                    next.extend(file.filter(|file| !next.contains(file)));
                }
                _ => {}
            }
            if is_open {
                bases.push(own);
            }
        }
    }

    /// The URLs that the catalog gives for `iri`, the best match first.
    pub(super) fn urls_of(&self, iri: &str) -> Vec<String> {
        let whole = self
            .whole
            .iter()
            .filter(|entry| entry.0 == iri)
            .map(|entry| entry.1.clone());
        let starts = self
            .starts
            .iter()
            .filter_map(|(start, url)| Some([url, iri.strip_prefix(start)?].concat()));
        let ends = self
            .ends
            .iter()
            .filter(|entry| iri.ends_with(&entry.0))
            .map(|entry| entry.1.clone());
        whole.chain(starts).chain(ends).collect()
    }
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let value = element.try_get_attribute(name).ok()??.value;
    Some(
        unescape(std::str::from_utf8(&value).ok()?)
            .ok()?
            .into_owned(),
    )
}

/// The path in a `file:` URL of this machine. A share on another one would be the network.
pub(super) fn path_of_url(url: &str) -> Option<PathBuf> {
    let rest = url.strip_prefix("file:")?;
    let path = rest
        .strip_prefix("//localhost")
        .or(rest.strip_prefix("//"))
        .unwrap_or(rest);
    let mut bytes = Vec::with_capacity(path.len());
    for (position, piece) in path.split('%').enumerate() {
        match piece
            .get(..2)
            .and_then(|digits| u8::from_str_radix(digits, 16).ok())
        {
            _ if position == 0 => bytes.extend(piece.bytes()),
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    let path = String::from_utf8(bytes).ok()?;
    let local = path
        .strip_prefix('/')
        .filter(|rest| !rest.starts_with(['/', '\\']))?;
    Some(if cfg!(windows) {
        local.into()
    } else {
        path.into()
    })
}

/// Records in the catalog beside `ontology` that `iri` is the local `file`. The catalog is made if
/// there is none; otherwise one line is added or replaced.
pub(super) fn record(ontology: &Path, iri: &str, file: &Path) -> io::Result<()> {
    let catalog = std::path::absolute(ontology)?.with_file_name(FILE_NAME);
    let folder = catalog.parent().unwrap_or(Path::new(".")).canonicalize()?;
    let old = match std::fs::read_to_string(&catalog) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => EMPTY.to_owned(),
        other => other?,
    };
    let target = relative_url(&folder, &file.canonicalize()?);
    let entry = format!(
        r#"<uri id="User Entered Import Resolution" name="{}" uri="{}"/>"#,
        escape(iri),
        escape(&target)
    );
    let new = with_entry(&old, iri, &entry).ok_or_else(|| {
        io::Error::new(
            io::ErrorKind::InvalidData,
            format!("{} is not an XML catalog", catalog.display()),
        )
    })?;
    replace(&catalog, new.as_bytes(), None).map_err(io::Error::other)?;
    Ok(())
}

/// Puts `entry` first, where it wins, in place of a top-level entry for the same IRI.
fn with_entry(text: &str, iri: &str, entry: &str) -> Option<String> {
    let line_end = if text.contains("\r\n") { "\r\n" } else { "\n" };
    let body = text.trim_start_matches('\u{FEFF}');
    let mut reader = quick_xml::Reader::from_str(body);
    let position = |reader: &quick_xml::Reader<&[u8]>| {
        text.len() - body.len() + reader.buffer_position() as usize
    };
    let (mut first_place, mut depth) = (None, 0);
    loop {
        let start = position(&reader);
        let event = reader.read_event().ok()?;
        let (before, after) = (&text[..start], &text[position(&reader)..]);
        match event {
            Event::Start(element) => {
                if depth == 0 && element.name().as_ref() == b"catalog" {
                    first_place = Some(position(&reader));
                }
                depth += 1;
            }
            Event::End(_) => depth -= 1,
            Event::Empty(element) if depth == 0 && element.name().as_ref() == b"catalog" => {
                let opening = std::str::from_utf8(&element).ok()?;
                return Some(format!(
                    "{before}<{opening}>{line_end}    {entry}{line_end}</catalog>{after}"
                ));
            }
            Event::Empty(element) if attribute(&element, "name").as_deref() == Some(iri) => {
                match depth {
                    1 => return Some([before, entry, after].concat()),
                    _ => break,
                }
            }
            Event::Eof => break,
            _ => {}
        }
    }
    let (before, after) = text.split_at(first_place?);
    Some(format!("{before}{line_end}    {entry}{after}"))
}

/// Relative where the two have a folder in common, so that the project can move as a whole.
fn relative_url(folder: &Path, file: &Path) -> String {
    let shared = folder
        .components()
        .zip(file.components())
        .take_while(|(a, b)| a == b);
    let shared: Vec<Component<'_>> = shared.map(|(part, _)| part).collect();
    let url = of_file(file);
    if !shared
        .iter()
        .any(|part| matches!(part, Component::Normal(_)))
    {
        return url;
    }
    let parts: Vec<&str> = url.split('/').collect();
    let own = &parts[parts
        .len()
        .saturating_sub(file.components().count() - shared.len())..];
    "../".repeat(folder.components().count() - shared.len()) + &own.join("/").replace(':', "%3A")
}

//! Finds the files near an ontology that may be a given import, without parsing them all.

use std::collections::VecDeque;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::model::short_name;
use crate::model::vocabulary::OBO;
use crate::source::Syntax;

// The folder may be someone's home, so the survey is bounded in every direction.
const FOLDERS_DOWN: usize = 3;
const MOST_ENTRIES: usize = 20_000;
const MOST_FILES: usize = 2_000;
const HEAD_BYTES: u64 = 32 << 10;

pub(super) struct Neighbours {
    /// Each file with its opening text; nearest first, then by name.
    files: Vec<(PathBuf, String)>,
}

impl Neighbours {
    pub(super) fn survey(folder: &Path) -> Self {
        let mut files = Vec::new();
        let mut folders = VecDeque::from([(folder.to_owned(), 0)]);
        let mut entries_left = MOST_ENTRIES;
        while let Some((folder, depth)) = folders.pop_front() {
            let entries = fs::read_dir(folder)
                .into_iter()
                .flatten()
                .flatten()
                .take(entries_left);
            let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
            entries_left -= paths.len();
            paths.retain(|path| {
                !path
                    .file_name()
                    .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
            });
            paths.sort_unstable();
            for path in paths {
                if Syntax::from_path(&path).is_some() && files.len() < MOST_FILES && path.is_file()
                {
                    let mut head = Vec::new();
                    if File::open(&path)
                        .and_then(|file| file.take(HEAD_BYTES).read_to_end(&mut head))
                        .is_ok()
                    {
                        files.push((path, String::from_utf8_lossy(&head).into_owned()));
                    }
                } else if depth < FOLDERS_DOWN && path.is_dir() {
                    folders.push_back((path, depth + 1));
                }
            }
        }
        Self { files }
    }

    /// The files that are named like `iri`, then those that open by mentioning it.
    pub(super) fn likely(&self, iri: &str) -> Vec<PathBuf> {
        let stem = |name: &str| name.split('.').next().unwrap_or_default().to_lowercase();
        let wanted = stem(short_name(iri));
        let (named, others): (Vec<_>, Vec<_>) = (self.files.iter()).partition(|(path, _)| {
            path.file_name()
                .is_some_and(|name| stem(&name.to_string_lossy()) == wanted)
        });
        let mentioning = others
            .into_iter()
            .filter(|(_, head)| may_be_named(head, iri));
        named
            .into_iter()
            .chain(mentioning)
            .map(|(path, _)| path.clone())
            .collect()
    }
}

/// Whether the text `head` contains the whole of `iri`, other than as an import.
fn may_be_named(head: &str, iri: &str) -> bool {
    const REACH: usize = 30;
    let iri = without_separator(iri);
    let is_obo_named_so = iri.strip_prefix(OBO).is_some_and(|name| {
        head.lines().any(|line| {
            line.strip_prefix("ontology:").map(str::trim) == Some(name.trim_end_matches(".owl"))
        })
    });
    is_obo_named_so
        || head.match_indices(iri).any(|(at, _)| {
            let before = &head[head.floor_char_boundary(at.saturating_sub(REACH))..at];
            let after = head[at + iri.len()..].trim_start_matches(['#', '/']);
            after.starts_with(['"', '\'', '>']) && !before.contains("mport")
        })
}

/// Whether two ontology IRIs differ by no more than a closing `#`, `/`, `.owl` or `.obo`.
pub(super) fn is_same_name(first: &str, second: &str) -> bool {
    let stem = |iri| {
        let name = without_separator(iri);
        name.strip_suffix(".obo")
            .or(name.strip_suffix(".owl"))
            .unwrap_or(name)
    };
    stem(first) == stem(second)
}

fn without_separator(iri: &str) -> &str {
    iri.trim_end_matches(['#', '/'])
}

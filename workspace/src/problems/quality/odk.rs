//! What the files of the Ontology Development Kit beside an ontology say of its checks.
//!
//! The Makefile is what a project's CI runs, so it counts before the `*-odk.yaml` that it is made
//! from. It is only read: `make` is never run, and a function such as `$(shell …)` gives nothing.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::rulebook::read_small;

const QUERY_SUFFIX: &str = "-violation.sparql";
/// The queries that the kit runs unless it is told otherwise.
const USUAL_QUERIES: [&str; 5] = [
    "owldef-self-reference",
    "iri-range",
    "label-with-iri",
    "multiple-replaced_by",
    "dc-properties",
];

#[derive(Default)]
pub struct OdkProject {
    /// Whether the kit's Makefile or its configuration is there.
    pub is_configured: bool,
    pub profile: Option<PathBuf>,
    pub queries: Vec<PathBuf>,
    /// Those that the Makefile gives to ROBOT as `--base-iri`.
    pub namespaces: Vec<String>,
}

impl OdkProject {
    pub fn read(folder: &Path) -> Self {
        let beside = files_in(folder);
        let texts = |suffix| named(&beside, suffix).filter_map(|it| read_small(it).ok());
        let own = read_small(&folder.join("Makefile")).into_iter();
        let makefile = Makefile::new(&own.chain(texts(".Makefile")).collect::<Vec<_>>().join("\n"));
        let yaml = texts("-odk.yaml").next();

        let listed = makefile.words("SPARQL_VALIDATION_CHECKS");
        let is_configured = listed.is_some() || yaml.is_some();
        let listed = listed.or_else(|| makefile.words("VCHECKS"));
        let listed = listed.or_else(|| yaml_list(yaml.as_ref()?, "custom_sparql_checks"));
        let stated = makefile
            .words("SPARQLDIR")
            .and_then(|it| it.into_iter().next());
        let queries_folder = folder.join(stated.unwrap_or("../sparql".to_owned()));
        let path = |name: &str| queries_folder.join(format!("{name}{QUERY_SUFFIX}"));
        let queries = match listed {
            Some(names) => names.iter().map(|it| path(it)).collect(),
            None if is_configured => Vec::from_iter(
                USUAL_QUERIES
                    .map(path)
                    .into_iter()
                    .filter(|it| it.is_file()),
            ),
            None if folder.ends_with("src/ontology") => {
                named(&files_in(&queries_folder), QUERY_SUFFIX)
                    .cloned()
                    .collect()
            }
            None => Vec::new(),
        };

        let profile = match makefile.words("REPORT_PROFILE_OPTS") {
            Some(options) => values_of(&options, "--profile")
                .next()
                .map(|it| folder.join(it)),
            None => Some(folder.join("profile.txt")).filter(|it| it.is_file()),
        };
        Self {
            is_configured,
            profile,
            queries,
            namespaces: makefile.report_namespaces(),
        }
    }
}

/// Sorted.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths = Vec::from_iter(entries.map(|it| it.path()));
    paths.sort_unstable();
    paths
}

fn named<'a>(paths: &'a [PathBuf], suffix: &'a str) -> impl Iterator<Item = &'a PathBuf> {
    paths.iter().filter(move |it| {
        it.as_os_str()
            .as_encoded_bytes()
            .ends_with(suffix.as_bytes())
    })
}

/// The words that follow `option` in a command.
fn values_of<'a>(words: &'a [String], option: &'a str) -> impl Iterator<Item = &'a String> {
    words
        .windows(2)
        .filter(move |it| it[0] == option)
        .map(|it| &it[1])
}

struct Makefile {
    variables: FxHashMap<String, String>,
    recipes: Vec<String>,
}

impl Makefile {
    fn new(text: &str) -> Self {
        let mut makefile = Self {
            variables: FxHashMap::default(),
            recipes: Vec::new(),
        };
        // The kit's has some hundreds. Each may copy a long value, and opening a file must stay cheap.
        const MOST_ASSIGNMENTS: usize = 5_000;
        let mut assignments = 0..MOST_ASSIGNMENTS;
        for line in text.replace("\r\n", "\n").replace("\\\n", " ").lines() {
            let statement = line.split('#').next().unwrap_or_default();
            if line.starts_with('\t') {
                makefile.recipes.push(line.to_owned());
            } else if let Some((left, value)) = statement.split_once('=')
                && assignments.next().is_some()
            {
                makefile.assign(left.trim(), value.trim());
            }
        }
        makefile
    }

    /// `left` is the variable with what stands before the equals sign.
    fn assign(&mut self, left: &str, value: &str) {
        let name = left.trim_end_matches([':', '+', '?', ' ', '\t']).to_owned();
        let value = match (left.chars().last(), self.variables.get(&name)) {
            (Some('?'), Some(_)) => return,
            (Some('+'), Some(old)) => format!("{old} {value}"),
            (Some(':'), _) => self.expanded(value),
            _ => value.to_owned(),
        };
        self.variables.insert(name, value);
    }

    /// `text` with the values of its variables.
    fn expanded(&self, text: &str) -> String {
        // Variables may be defined by themselves.
        const MOST_STEPS: usize = 100;
        const LONGEST: usize = 1 << 14;
        let mut text = text.to_owned();
        for _ in 0..MOST_STEPS {
            let Some(start) = text.rfind("$(").max(text.rfind("${")) else {
                break;
            };
            let Some(length) = text[start..].find([')', '}']) else {
                break;
            };
            let value = self.variables.get(&text[start + 2..start + length]);
            let value = value.filter(|it| text.len() + it.len() <= LONGEST);
            text.replace_range(start..=start + length, value.map_or("", |it| it));
        }
        text
    }

    fn words_of(&self, text: &str) -> Vec<String> {
        let expanded = self.expanded(text);
        expanded.split_whitespace().map(unquoted).collect()
    }

    fn words(&self, variable: &str) -> Option<Vec<String>> {
        self.variables.get(variable).map(|it| self.words_of(it))
    }

    fn report_namespaces(&self) -> Vec<String> {
        let report = self
            .recipes
            .iter()
            .find(|it| it.contains("$(REPORT_PROFILE_OPTS)"));
        let words = report.map(|it| self.words_of(it)).unwrap_or_default();
        // With half a namespace, no term would be the project's own and every check would pass.
        let namespaces = Vec::from_iter(values_of(&words, "--base-iri").cloned());
        match namespaces.iter().all(|it| it.contains("://")) {
            true => namespaces,
            false => Vec::new(),
        }
    }
}

fn unquoted(word: &str) -> String {
    word.trim().trim_matches(['"', '\'']).to_owned()
}

/// The list of plain words under `key`, in either of YAML's styles. A YAML library would be a large
/// dependency for this one list.
fn yaml_list(text: &str, key: &str) -> Option<Vec<String>> {
    let lines = text
        .lines()
        .map(|it| it.split('#').next().unwrap_or_default().trim());
    let mut lines = lines.filter(|it| !it.is_empty());
    let first = lines.find_map(|it| it.strip_prefix(key)?.trim_start().strip_prefix(':'))?;
    let rest = Vec::from_iter(
        Some(first.trim())
            .filter(|it| !it.is_empty())
            .into_iter()
            .chain(lines),
    );
    let mut items: Vec<_> = match rest.join(" ").strip_prefix('[') {
        Some(flow) => flow.split(']').next()?.split(',').map(unquoted).collect(),
        None => rest
            .iter()
            .map_while(|it| it.strip_prefix("- "))
            .map(unquoted)
            .collect(),
    };
    items.retain(|it| !it.is_empty());
    Some(items)
}

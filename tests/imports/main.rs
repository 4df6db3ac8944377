//! Imports between the folders of each crate, and between those of the window, go one way.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use proc_macro2::{Delimiter, TokenStream, TokenTree};

type Segments = Vec<String>;

/// Adds every path in `tokens`, with the inline modules that it stands in. The paths in the braces
/// of a `use` begin with `prefix`.
fn paths(
    tokens: TokenStream,
    prefix: &[String],
    within: &[String],
    found: &mut Vec<[Segments; 2]>,
) {
    let (mut path, mut goes_on, mut follows_mod) = (prefix.to_vec(), true, false);
    for token in tokens {
        match token {
            TokenTree::Punct(it) if it.as_char() == ':' => {
                goes_on |= it.spacing() == proc_macro2::Spacing::Joint;
            }
            TokenTree::Ident(it) if goes_on => {
                path.push(it.to_string());
                goes_on = false;
            }
            TokenTree::Group(it) if goes_on && it.delimiter() == Delimiter::Brace => {
                paths(it.stream(), &path, within, found);
            }
            other => {
                let ended = std::mem::replace(&mut path, prefix.to_vec());
                goes_on = !matches!(other, TokenTree::Ident(_));
                match other {
                    TokenTree::Ident(it) => path.push(it.to_string()),
                    TokenTree::Group(it) => {
                        let inner = [within, if follows_mod { &ended } else { &[] }].concat();
                        paths(it.stream(), &[], &inner, found);
                    }
                    _ => {}
                }
                follows_mod = ended == ["mod"];
                found.push([within.to_vec(), ended]);
            }
        }
    }
    found.push([within.to_vec(), path]);
}

/// The paths in the text of `module`, from the crate's root. Those of other crates come out as if
/// they were the module's own.
fn absolute_paths(text: &str, module: &[String]) -> Vec<Segments> {
    let mut found = Vec::new();
    paths(text.parse().unwrap(), &[], module, &mut found);
    let resolve = |[mut whole, path]: [Segments; 2]| {
        for segment in path {
            match segment.as_str() {
                "crate" => whole.clear(),
                "super" => drop(whole.pop()),
                "self" => {}
                _ => whole.push(segment),
            }
        }
        whole
    };
    found.into_iter().map(resolve).collect()
}

/// Each source file under `path`, with its module and its text.
fn sources(path: PathBuf, module: Segments) -> Vec<(Segments, String)> {
    let entries = std::fs::read_dir(path)
        .unwrap()
        .map(|it| it.unwrap().path());
    let read = |entry: PathBuf| {
        let (name, mut module) = (entry.file_stem().unwrap().to_str().unwrap(), module.clone());
        if !["mod", "lib", "main"].contains(&name) {
            module.push(name.to_owned());
        }
        match entry.extension() {
            None => sources(entry, module),
            Some(it) if it == "rs" => vec![(module, std::fs::read_to_string(entry).unwrap())],
            Some(_) => Vec::new(),
        }
    };
    entries.flat_map(read).collect()
}

/// Which of the modules right under `folder` imports which. An import of what the folder's own
/// file re-exports is one of the module that it comes from.
fn imports(files: &[(Segments, String)], folder: &[String]) -> BTreeSet<(String, String)> {
    let child = |path: &[String]| path.strip_prefix(folder)?.first().cloned();
    let mut homes: BTreeMap<_, _> = (files.iter())
        .filter_map(|it| child(&it.0))
        .map(|name| (name.clone(), name))
        .collect();
    for (module, text) in files.iter().filter(|it| it.0 == folder) {
        for path in absolute_paths(text, module) {
            if let Some(home) = child(&path).and_then(|it| homes.get(&it).cloned()) {
                homes.entry(path[path.len() - 1].clone()).or_insert(home);
            }
        }
    }
    let mut found = BTreeSet::new();
    for (module, text) in files {
        let Some(from) = child(module) else { continue };
        let targets = absolute_paths(text, module).into_iter();
        let targets = targets.filter_map(|it| homes.get(&child(&it)?));
        found.extend(
            targets
                .filter(|&to| *to != from)
                .map(|to| (from.clone(), to.clone())),
        );
    }
    found
}

/// The imports that lie on a cycle or between two.
fn cyclic(mut imports: BTreeSet<(String, String)>) -> BTreeSet<(String, String)> {
    loop {
        let before = imports.clone();
        imports.retain(|(from, to)| {
            before.iter().any(|it| it.1 == *from) && before.iter().any(|it| it.0 == *to)
        });
        if imports == before {
            return imports;
        }
    }
}

fn imports_in(name: &str, folder: &[&str]) -> BTreeSet<(String, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name);
    let folder: Segments = folder.iter().map(|it| it.to_string()).collect();
    imports(&sources(root.join("src"), Vec::new()), &folder)
}

#[test]
fn no_folders_of_a_crate_import_each_other() {
    for name in ["document", "reasoner", "workspace", "app"] {
        let imports = imports_in(name, &[]);
        assert!(!imports.is_empty(), "{name}");
        assert_eq!(cyclic(imports), BTreeSet::new(), "{name}");
    }
}

#[test]
fn the_folders_of_the_window_import_only_those_below_them() {
    let depth = |name: &str| {
        let layers = ["shell", "views", "widgets", "context"];
        layers.iter().position(|it| *it == name).expect(name)
    };
    let imports = imports_in("app", &["window"]);
    assert!(!imports.is_empty());
    for (from, to) in imports {
        assert!(depth(&from) < depth(&to), "{from} imports {to}");
    }
}

#[test]
fn no_view_imports_another() {
    assert_eq!(imports_in("app", &["window", "views"]), BTreeSet::new());
}

#[test]
fn a_cycle_is_found_however_its_imports_are_written() {
    let files = [
        ("", "pub use c::{Other, Thing};"),
        ("a", "use crate::{b::B, d};"),
        ("b/inner", "fn f() { g(super::super::Thing::new()) }"),
        ("c", "mod tests { use super::super::a::A; }"),
        ("d", "mod tests { use super::a; } // crate::a"),
    ];
    let module = |path: &str| path.split_terminator('/').map(str::to_owned).collect();
    let files = files.map(|(path, text)| (module(path), text.to_owned()));
    let cycle = [("a", "b"), ("b", "c"), ("c", "a")].map(|it| (it.0.into(), it.1.into()));
    assert_eq!(cyclic(imports(&files, &[])), cycle.into());
}

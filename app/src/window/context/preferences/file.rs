//! preferences.json, which people edit by hand and several windows share.
//!
//! Invariant: storing changes only the values that this window has changed. So one that Otus does
//! not understand stays in the file, and so does what another window has put there.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use otus_document::source::write_file;
use serde::Deserialize;
use serde_json::{Value, json};

use super::{MOST_RECENT, VERSION};
use crate::window::context::Preferences;

const FILE: &str = "preferences.json";
const LOCK: &str = "preferences.lock";
/// What a file that is not JSON is renamed to, so that it can still be mended.
const DAMAGED: &str = "preferences.damaged.json";

pub struct PreferenceFile {
    folder: PathBuf,
    /// This window's preferences as they were when it last loaded or stored them.
    known: Mutex<Preferences>,
}

impl PreferenceFile {
    /// The file in `folder`, and what it says. A value that is not understood has its default.
    pub fn load(folder: &Path) -> (Self, Preferences) {
        let mut understood = json!(Preferences::default());
        if let Ok(Some(kept)) = read(folder) {
            take_understood(&mut understood, "", &kept);
        }
        let preferences = Preferences::deserialize(&understood).unwrap_or_default();
        let (folder, known) = (folder.to_owned(), Mutex::new(preferences.clone()));
        (Self { folder, known }, preferences)
    }

    /// Stores what has changed since the last time, unless a newer Otus keeps its own here.
    pub fn store(&self, preferences: &Preferences) -> std::io::Result<()> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if *known == *preferences {
            return Ok(());
        }
        std::fs::create_dir_all(&self.folder)?;
        let lock = File::create(self.folder.join(LOCK))?;
        // Where the file system has no locks, only two stores in the same instant can collide.
        let _ = lock.lock();
        let path = self.folder.join(FILE);
        let kept = read(&self.folder)?;
        if kept.is_none() && path.exists() {
            std::fs::rename(&path, self.folder.join(DAMAGED))?;
        }
        let mut kept = kept.unwrap_or_else(|| json!(*known));
        if kept["version"].as_u64() > Some(VERSION.into()) {
            return Ok(());
        }
        let recent = merged_recent(&kept["recent"], &known.recent, &preferences.recent);
        apply_changes(&mut kept, &json!(*known), &json!(preferences));
        (kept["version"], kept["recent"]) = (json!(VERSION), json!(recent));
        write_file(&path, &serde_json::to_vec_pretty(&kept)?).map_err(std::io::Error::other)?;
        known.clone_from(preferences);
        Ok(())
    }
}

/// `None` if there is no file, or it holds no JSON object.
fn read(folder: &Path) -> std::io::Result<Option<Value>> {
    let bytes = match std::fs::read(folder.join(FILE)) {
        Err(error) if error.kind() == std::io::ErrorKind::NotFound => return Ok(None),
        other => other?,
    };
    let text = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&bytes);
    Ok(serde_json::from_slice(text).ok().filter(Value::is_object))
}

/// Puts as much of `kept` at the JSON pointer `place` as leaves `all` valid preferences.
fn take_understood(all: &mut Value, place: &str, kept: &Value) {
    let mut tried = all.clone();
    let Some(slot) = tried.pointer_mut(place) else {
        return;
    };
    let has_fields = std::mem::replace(slot, kept.clone()).is_object();
    match kept {
        Value::Object(fields) if has_fields => {
            for (name, value) in fields {
                take_understood(all, &format!("{place}/{name}"), value);
            }
        }
        _ if Preferences::deserialize(&tried).is_ok() => *all = tried,
        Value::Array(items) if place == "/recent" => {
            all["recent"] = items.iter().filter(|it| it.is_string()).cloned().collect();
        }
        _ => {}
    }
}

/// Makes in `kept` the changes that lead from `old` to `new`.
fn apply_changes(kept: &mut Value, old: &Value, new: &Value) {
    match (kept, new) {
        _ if old == new => {}
        (Value::Object(kept), Value::Object(fields)) => {
            for (name, new) in fields.iter().filter(|it| old[it.0] != *it.1) {
                apply_changes(kept.entry(name).or_insert(Value::Null), &old[name], new);
            }
        }
        (kept, _) => kept.clone_from(new),
    }
}

/// The recent files that are `kept`, after the changes that lead from `old` to `new`.
fn merged_recent(kept: &Value, old: &[PathBuf], new: &[PathBuf]) -> Vec<PathBuf> {
    // Opening a file puts it first, so those before the longest tail in the old order were opened.
    let is_in_old_order = |start: &usize| {
        let mut rest = old.iter();
        new[*start..].iter().all(|path| rest.any(|it| it == path))
    };
    let opened = &new[..(0..new.len()).find(is_in_old_order).unwrap_or(new.len())];
    let kept = kept.as_array().into_iter().flatten();
    let others = kept.filter_map(|it| it.as_str().map(PathBuf::from));
    let is_gone = |path: &PathBuf| old.contains(path) && !new.contains(path);
    let others = others.filter(|it| !opened.contains(it) && !is_gone(it));
    let all = opened.iter().cloned().chain(others);
    all.take(MOST_RECENT).collect()
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::super::{Names, Theme};
    use super::{DAMAGED, FILE, PreferenceFile};

    #[test]
    fn an_unknown_value_costs_only_itself_and_stays_in_the_file() {
        let folder = tempfile::tempdir().unwrap();
        let text = r#"{"version": 1, "theme": "sepia", "names": "short", "gloss": 3,
            "recent": ["/a.owl", 5], "layout": {"size": "big", "tree_width": 200}}"#;
        std::fs::write(folder.path().join(FILE), format!("\u{FEFF}{text}")).unwrap();
        let (file, mut preferences) = PreferenceFile::load(folder.path());
        assert_eq!(
            (preferences.theme, preferences.names),
            (Theme::System, Names::Short)
        );
        assert_eq!(preferences.layout.tree_width, 200.0);
        assert_eq!(preferences.recent, [Path::new("/a.owl")]);

        preferences.as_i_edit = false;
        file.store(&preferences).unwrap();
        let text = std::fs::read_to_string(folder.path().join(FILE)).unwrap();
        assert!(text.contains("sepia") && text.contains("gloss"), "{text}");
        assert_eq!(PreferenceFile::load(folder.path()).1, preferences);
    }

    #[test]
    fn the_preferences_of_the_first_release_open_whole() {
        let released = serde_json::json!({"version": 1, "names": "prefixed", "languages": "de, en", "notation": "first_order",
        "new_iris": {"numbered": true, "prefix": "GO_", "digits": 5, "namespace": "urn:go:"}, "theme": "dark", "zoom": 1.5,
        "as_i_edit": false, "memory_limit": 900, "recent": ["/a.owl"],
        "layout": {"size": [900.0, 700.0], "maximized": true, "tree_width": 280.0, "side_width": 500.0}});
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join(FILE), released.to_string()).unwrap();
        let mut expected = released;
        expected["layout"]["tiles"] = serde_json::json!([]);
        expected["curator"] = serde_json::Value::Null;
        assert_eq!(
            serde_json::json!(PreferenceFile::load(folder.path()).1),
            expected
        );
    }

    #[test]
    fn two_windows_keep_each_others_changes() {
        let folder = tempfile::tempdir().unwrap();
        let [(first, mut one), (second, mut other)] =
            [(); 2].map(|()| PreferenceFile::load(folder.path()));
        let [a, b, c] = ["a.owl", "b.owl", "c.owl"].map(|it| folder.path().join(it));
        one.theme = Theme::Dark;
        one.note_recent(&a);
        first.store(&one).unwrap();
        other.names = Names::Prefixed;
        other.note_recent(&b);
        second.store(&other).unwrap();
        one.note_recent(&c);
        first.store(&one).unwrap();

        let kept = PreferenceFile::load(folder.path()).1;
        assert_eq!((kept.theme, kept.names), (Theme::Dark, Names::Prefixed));
        assert_eq!(kept.recent, [c, b, a]);
    }

    #[test]
    fn a_file_that_is_not_json_is_set_aside() {
        let folder = tempfile::tempdir().unwrap();
        let text = r#"{"names": "short",}"#;
        std::fs::write(folder.path().join(FILE), text).unwrap();
        let (file, mut preferences) = PreferenceFile::load(folder.path());
        preferences.theme = Theme::Dark;
        file.store(&preferences).unwrap();
        assert_eq!(
            std::fs::read_to_string(folder.path().join(DAMAGED)).unwrap(),
            text
        );
        assert_eq!(PreferenceFile::load(folder.path()).1.theme, Theme::Dark);
    }
}

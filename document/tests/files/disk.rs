//! Saving is atomic, and leaves other programs' changes alone.

use std::fs;
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use otus_document::source::{Draft, SaveError, Source, Syntax};
use tempfile::TempDir;

use crate::{axioms, fresh};

const ORIGINAL: &str = "Ontology(SubClassOf(<urn:a> <urn:b>))";

/// A file, as it was read, and an edit of it.
fn opened() -> (TempDir, PathBuf, Source, Draft) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("test.ofn");
    fs::write(&path, ORIGINAL).unwrap();
    let source = Source::read(&path).unwrap();
    let draft = Draft::new(&source, Syntax::Functional, &axioms("SubClassOf(:A :B)")).unwrap();
    (folder, path, source, draft)
}

#[test]
fn a_save_leaves_one_file_and_can_be_repeated() {
    let (folder, path, source, draft) = opened();
    let mut stamp = draft.save(&path, source.stamp()).unwrap();
    assert_eq!(fs::read(&path).unwrap(), draft.bytes());
    assert!(stamp.is_current(&path));
    Draft::new(&source, Syntax::Functional, source.axioms())
        .unwrap()
        .save(&path, Some(&stamp))
        .unwrap();
    assert_eq!(fs::read_to_string(&path).unwrap(), ORIGINAL);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_save_clears_away_only_what_a_killed_one_left_long_ago() {
    let (folder, path, _, draft) = opened();
    let others = [
        (".otus-a1B2c3.tmp", 2, false),
        (".otus-d4E5f6.tmp", 0, true),
        (".otus-my-notes.tmp", 2, true),
        ("a1B2c3.tmp", 2, true),
    ];
    for (name, hours, _) in others {
        let file = fs::File::create(folder.path().join(name)).unwrap();
        let time = SystemTime::now() - Duration::from_secs(hours * 60 * 60);
        file.set_modified(time).unwrap();
    }
    draft.save(&path, None).unwrap();
    for (name, _, stays) in others {
        assert_eq!(folder.path().join(name).exists(), stays, "{name}");
    }
}

#[test]
fn a_change_by_another_program_is_noticed_and_kept() {
    let (folder, path, source, draft) = opened();
    let mut stamp = source.stamp().unwrap().clone();
    fs::write(&path, ORIGINAL).unwrap();
    assert!(stamp.is_current(&path), "the same bytes are no change");

    let theirs = ORIGINAL.replace("urn:b", "urn:c");
    fs::write(&path, &theirs).unwrap();
    assert!(!stamp.is_current(&path));
    assert!(matches!(
        draft.save(&path, Some(&stamp)),
        Err(SaveError::ChangedOnDisk { .. })
    ));
    assert_eq!(fs::read_to_string(&path).unwrap(), theirs);
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_read_only_file_or_a_missing_folder_is_refused() {
    let (folder, path, _, draft) = opened();
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    assert!(
        draft
            .save(&path, None)
            .unwrap_err()
            .to_string()
            .contains("read-only")
    );
    assert_eq!(fs::read_to_string(&path).unwrap(), ORIGINAL);
    assert!(matches!(
        draft.save(folder.path().join("absent/test.ofn"), None),
        Err(SaveError::Io { .. })
    ));
}

#[test]
fn losses_must_be_accepted_before_anything_is_written() {
    let (_folder, path, ..) = opened();
    let draft = fresh(
        Syntax::RdfXml,
        &axioms("AnnotationAssertion(<http://example.org/123> :A \"a\")"),
    );
    assert!(
        draft
            .save(&path, None)
            .unwrap_err()
            .to_string()
            .contains("<http://example.org/123>")
    );
    assert_eq!(fs::read_to_string(&path).unwrap(), ORIGINAL);
    draft.accept_losses().save(&path, None).unwrap();
    assert_eq!(Source::read(&path).unwrap().syntax(), Syntax::RdfXml);
}

#[cfg(unix)]
#[test]
fn a_link_and_the_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let (folder, path, _, draft) = opened();
    let link = folder.path().join("link.ofn");
    symlink(&path, &link).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    draft.save(&link, None).unwrap();
    assert!(link.is_symlink());
    assert_eq!(fs::read(&path).unwrap(), draft.bytes());
    assert_eq!(
        fs::metadata(&path).unwrap().permissions().mode() & 0o777,
        0o640
    );
}

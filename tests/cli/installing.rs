use crate::Folder;

#[test]
fn completions_and_manual_pages_know_the_commands() {
    let folder = Folder::with("");
    assert!(folder.run("completions bash").out.contains("why-not"));
    folder.check("man-pages man", 0, "");
    assert!(folder.read("man/otus.1").contains("classify"));
    assert!(folder.read("man/otus-repair.1").contains("pin"));
}

#[cfg(all(target_os = "linux", feature = "window"))]
#[test]
fn without_a_display_the_message_says_what_to_do() {
    let mut command = Folder::with("").command("");
    let done = command.env_clear().current_dir("/").output().unwrap();
    let message = String::from_utf8(done.stderr).unwrap();
    assert_eq!(done.status.code(), Some(2));
    assert!(
        message.contains("from a desktop") && message.contains("otus --help"),
        "{message}"
    );
}

//! Borrowing terms and opening addresses, with a server of our own on this machine.

use std::io::{BufRead, BufReader, Write};

use egui::{Key, Role};

use crate::driver::{CTRL, Window};

const ROOT: &[u8] = b"Ontology(<http://example.org/farm.owl>\n)";
const ZOO: &str = "ontology: zoo

[Term]
id: ZOO:1
name: animal

[Term]
id: ZOO:2
name: cat
synonym: \"moggy\" EXACT []
is_a: ZOO:1

[Term]
id: ZOO:3
name: cattle
is_a: ZOO:1
";
const MODULE: &str = "imports/zoo_import.owl";

/// The address of a server that has `ZOO` at `/zoo.obo`.
fn serve() -> String {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().map(Result::unwrap) {
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
            let is_known = head[0].contains("/zoo.obo ");
            let status = if is_known { "200 OK" } else { "404 Not Found" };
            let answer = format!("HTTP/1.1 {status}\r\nConnection: close\r\n\r\n{ZOO}");
            drop(stream.write_all(answer.as_bytes()));
        }
    });
    address
}

fn borrow<'a>(window: &'a mut Window, address: &str, search: &str) -> &'a mut Window {
    window
        .run("Borrow terms")
        .overwrite(address)
        .press(Key::Enter);
    window.wait_for("Bring with them").write(search);
    window.press(Key::Enter).click("Borrow")
}

#[test]
fn borrowed_terms_get_a_module_which_later_ones_join() {
    let mut window = Window::with_files(&[("farm.ofn", ROOT)]);
    let address = serve() + "/zoo.obo";
    borrow(&mut window, &address, "moggy").expect_axiom("cat SubClassOf animal");
    assert_eq!(window.selected(), ["cat"]);
    assert!(!window.read(MODULE).contains("cattle"));
    let import = "http://example.org/farm/imports/zoo_import.owl";
    let entry = format!("name=\"{import}\" uri=\"{MODULE}\"");
    assert!(window.read("catalog-v001.xml").contains(&entry));

    std::fs::write(window.path("imports/zoo_terms.txt"), "ZOO:2").unwrap();
    borrow(&mut window, &address, "ZOO:3").chord(CTRL, Key::S);
    assert_eq!(window.read("farm.ofn").matches(import).count(), 1);
    let listed = "ZOO:2\nhttp://purl.obolibrary.org/obo/ZOO_3\n";
    assert_eq!(window.read("imports/zoo_terms.txt"), listed);
    window.run("Reload").expect_axiom("cat SubClassOf animal");
    window.expect_axiom("cattle SubClassOf animal");
}

#[test]
fn a_module_that_is_not_imported_any_more_keeps_its_terms() {
    let mut window = Window::with_files(&[("farm.ofn", ROOT), ("zoo.obo", ZOO.as_bytes())]);
    borrow(&mut window, "zoo.obo", "cat").run("Undo");
    assert_eq!(window.logical(), [""; 0]);
    borrow(&mut window, "zoo.obo", "cattle").expect_axiom("cat SubClassOf animal");
    window.expect_axiom("cattle SubClassOf animal");
}

#[test]
fn the_best_match_comes_first() {
    let mut window = Window::with_files(&[("farm.ofn", ROOT), ("zoo.obo", ZOO.as_bytes())]);
    window
        .run("Borrow terms")
        .click("Choose a file…")
        .choose("zoo.obo");
    window.wait_for("Bring with them").write("CAT");
    assert_eq!(window.all(Role::ListBoxOption), ["cat", "cattle"]);
}

#[test]
fn an_address_opens_as_an_ontology_without_a_file() {
    let (mut window, server) = (Window::start(), serve());
    window
        .run("Open from URL")
        .enter("zoo.obo")
        .expect("must start with http");
    window
        .overwrite(&format!("{server}/gone"))
        .press(Key::Enter);
    window.expect("404").press(Key::Escape);
    window
        .run("Open from URL")
        .enter(&format!("{server}/zoo.obo"));
    window.expect_axiom("cat SubClassOf animal");
    assert_eq!(window.project().root().path(), None);
    window.chord(CTRL, Key::S).choose("copy.obo");
    assert_eq!(window.read("copy.obo"), ZOO);
}

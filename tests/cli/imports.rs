use crate::Folder;

const ROOT: &str = "Import: <http://example.org/b>\nClass: A SubClassOf: B\nClass: C";

/// The imported ontology, which imports the root in turn.
const IMPORTED: &str = "Prefix(:=<http://example.org/#>)\n\
    Ontology(<http://example.org/b> Import(<http://example.org/o>) SubClassOf(:B :C))";

#[track_caller]
fn check_is_imported(folder: &Folder) {
    folder.check("entails o.omn `A SubClassOf C`", 0, "entailed\n");
    folder.check("entails o.omn `C SubClassOf A`", 1, "not entailed\n");
}

#[test]
fn a_missing_import_makes_results_incomplete() {
    let folder = Folder::with(ROOT);
    folder.check_says(
        "entails o.omn `A SubClassOf C`",
        3,
        &["<http://example.org/b> is missing"],
    );
    folder.write(
        "catalog-v001.xml",
        r#"<catalog><uri name="http://example.org/b" uri="broken.ofn"/></catalog>"#,
    );
    folder.write("broken.ofn", "Ontology(\nSubClassOf(");
    folder.check_says("classify o.omn", 3, &["broken.ofn:2:"]);
}

#[test]
fn catalogs_are_followed() {
    for entry in [
        r#"<uri name="http://example.org/b" uri=".hidden/my%20b"/>"#,
        r#"<group xml:base=".hidden/"><uri name="http://example.org/b" uri="my b"/></group>"#,
        r#"<rewriteURI uriStartString="http://example.org/" rewritePrefix=".hidden/my%20"/>"#,
        r#"<nextCatalog catalog=".hidden/next.xml"/>"#,
    ] {
        let folder = Folder::with(ROOT);
        folder.write("catalog-v001.xml", &format!("<catalog>{entry}</catalog>"));
        folder.write(
            ".hidden/next.xml",
            r#"<catalog><uri name="http://example.org/b" uri="my%20b"/></catalog>"#,
        );
        folder.write(".hidden/my b", IMPORTED);
        check_is_imported(&folder);
    }
}

#[test]
fn a_relative_import_is_found_from_the_file_that_has_it() {
    let folder = Folder::with(ROOT);
    folder.write(
        "parts/b.ofn",
        "Ontology(<http://example.org/b> Import(<../.hidden/c>))",
    );
    folder.write(".hidden/c", &IMPORTED.replace("org/b>", "org/c>"));
    check_is_imported(&folder);
}

#[test]
fn one_relative_import_leads_elsewhere_from_each_folder() {
    let folder = Folder::with("Import: <urn:x> Import: <urn:y> Class: A Class: C");
    for (part, axiom) in [("x", "SubClassOf(:A :B)"), ("y", "SubClassOf(:B :C)")] {
        let main = format!("Ontology(<urn:{part}> Import(<base.ofn>))");
        let base = format!("Prefix(:=<http://example.org/#>) Ontology({axiom})");
        folder.write(&format!("{part}/main.ofn"), &main);
        folder.write(&format!("{part}/base.ofn"), &base);
    }
    check_is_imported(&folder);
    std::fs::remove_file(folder.path("y/base.ofn")).unwrap();
    folder.check_says("consistent o.omn", 3, &["<base.ofn> is missing"]);
}

#[test]
fn a_neighbour_is_found_by_its_ontology_iri_and_is_not_edited() {
    let folder = Folder::with(ROOT);
    folder.write("b.ofn", "Ontology(<http://example.org/namesake>)");
    folder.write("parts/whatever.owl", IMPORTED);
    check_is_imported(&folder);
    folder.check_says(
        "edit o.omn --remove `B SubClassOf C`",
        2,
        &["imported from", "whatever.owl"],
    );
}

#[cfg(feature = "fetch")]
#[test]
fn nothing_is_fetched_unasked_and_what_is_fetched_stays() {
    use std::io::{BufRead, BufReader, Write};

    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let server = format!("http://{}", listener.local_addr().unwrap());
    let (sender, requests) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().map(Result::unwrap) {
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let path = head[0].split(' ').nth(1).unwrap().to_owned();
            let (status, body) = match path.as_str() {
                "/moved" => ("303 See Other\r\nLocation: /b", ""),
                "/b" => ("200 OK", IMPORTED),
                "/page" => ("200 OK", "<!DOCTYPE html><html></html>"),
                _ => ("404 Not Found", ""),
            };
            sender.send(path).unwrap();
            // In one piece, since the client hangs up as soon as it has seen a redirect.
            let reply = format!(
                "HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}",
                body.len()
            );
            stream.write_all(reply.as_bytes()).unwrap();
        }
    });

    let folder = Folder::with(&ROOT.replace("http://example.org/b", &format!("{server}/moved")));
    folder.check("consistent o.omn", 3, "unknown\n");
    assert_eq!(requests.try_iter().count(), 0);
    folder.check_says("consistent o.omn --fetch", 0, &["fetched"]);
    assert!(
        folder
            .read("catalog-v001.xml")
            .contains(r#"uri="imports/moved.ofn""#)
    );
    check_is_imported(&folder);
    assert_eq!(requests.try_iter().collect::<Vec<_>>(), ["/moved", "/b"]);

    let folder = Folder::with(&format!("Import: <{server}/page> Import: <{server}/gone>"));
    folder.check_says(
        "consistent o.omn --fetch",
        3,
        &["/page> cannot be fetched", "404"],
    );
    assert!(!folder.path("imports").exists());
}

#[test]
fn no_output_replaces_an_import() {
    let folder = Folder::with("Import: <urn:base> Class: A");
    let base = "Ontology(<urn:base> SubClassOf(<http://purl.obolibrary.org/obo/GO_1> <urn:B>))";
    folder.write("base.ofn", base);
    for line in [
        "classify o.omn --output base.ofn",
        "reason o.omn base.ofn",
        "convert o.omn base.ofn",
        "edit o.omn --add `A SubClassOf GO:1` --output base.ofn",
    ] {
        folder.check_says(line, 2, &["would replace"]);
    }
    assert_eq!(folder.read("base.ofn"), base);
}

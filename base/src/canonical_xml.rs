//! Exclusive canonical XML, in which two spellings of the same markup are one `rdf:XMLLiteral`.

use std::collections::BTreeMap;

/// Writes the pieces of a fragment as some reader meets them.
#[derive(Default)]
pub struct CanonicalXml {
    output: String,
    /// The open elements, each with the namespaces that it declares by prefix.
    open: Vec<(String, BTreeMap<String, String>)>,
}

impl CanonicalXml {
    /// Opens an element. `attributes` are unescaped and declare no namespace, and `namespace` gives
    /// that of a prefix, or for the empty prefix the default one.
    pub fn start<'a>(
        &mut self,
        name: &str,
        attributes: impl Iterator<Item = (&'a str, &'a str)>,
        namespace: impl Fn(&str) -> String,
    ) {
        let mut declared = BTreeMap::new();
        let mut declare = |prefix: &str| {
            let namespace = if prefix == "xml" {
                XML.to_owned()
            } else {
                namespace(prefix)
            };
            let inherited = self.open.iter().rev().find_map(|it| it.1.get(prefix));
            if prefix != "xml" && inherited.map_or("", String::as_str) != namespace {
                declared.insert(prefix.to_owned(), namespace.clone());
            }
            namespace
        };
        declare(name.split_once(':').map_or("", |it| it.0));
        let keyed = |(name, value): (&'a str, &'a str)| {
            let key = name
                .split_once(':')
                .map_or((None, name), |(prefix, local)| {
                    (Some(declare(prefix)), local)
                });
            (key, (name.to_owned(), value))
        };
        let attributes = BTreeMap::from_iter(attributes.map(keyed));
        let declarations = declared.iter().map(|(prefix, namespace)| {
            (
                format!("xmlns:{prefix}").trim_end_matches(':').to_owned(),
                namespace.as_str(),
            )
        });
        self.output.extend(["<", name]);
        for (name, value) in declarations.chain(attributes.into_values()) {
            self.output += &format!(" {name}=\"{}\"", escaped(value, "&<\"\t\n\r"));
        }
        self.output.push('>');
        self.open.push((name.to_owned(), declared));
    }

    /// Closes the innermost element. Says whether there was one.
    pub fn end(&mut self) -> bool {
        self.open
            .pop()
            .map(|it| self.output.extend(["</", &it.0, ">"]))
            .is_some()
    }

    /// Adds unescaped text.
    pub fn text(&mut self, text: &str) {
        self.output += &escaped(text, "&<>\r");
    }

    /// Adds a comment or a processing instruction as it is.
    pub fn verbatim(&mut self, markup: &str) {
        self.output += markup;
    }

    /// How many elements are open.
    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// All that has been written.
    pub fn finish(self) -> String {
        self.output
    }
}

const XML: &str = "http://www.w3.org/XML/1998/namespace";

fn escaped(text: &str, special: &str) -> String {
    let mut output = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            _ if !special.contains(c) => output.push(c),
            '&' => output += "&amp;",
            '<' => output += "&lt;",
            '>' => output += "&gt;",
            '"' => output += "&quot;",
            _ => output += &format!("&#x{:X};", u32::from(c)),
        }
    }
    output
}

//! Presents OWL/XML's elements as the tokens of the shared grammar.

use std::ops::Range;

use horned_owl::model as owl;

use super::write::Style;
use crate::model::{Interner, Iri, Literal, Prefixes};
use crate::syntax::structure::{Lexer, Token, kind_named};
use crate::syntax::xml::{Reader, Tag, escape_attribute};
use crate::syntax::{Input, Reading, Respelling, iri};
use crate::text::splice::Splice;
use crate::text::{Fault, excerpt};

pub(super) struct OwlXmlLexer<'a> {
    reader: Reader<'a>,
    root: Tag<'a>,
    start: usize,
    /// A tag, or the end of the root, that reading the header ran into.
    held: Option<Option<Tag<'a>>>,
    /// The second token of a tag whose attribute is an operand.
    queued: Option<Token<'a>>,
    pub prefixes: Prefixes,
    pub prefix_declarations: Vec<(String, Range<usize>)>,
    standard: Prefixes,
    iris: Interner,
    expanded: String,
    respelling: Option<Respelling<'a>>,
    pub respellings: Vec<Splice>,
}

fn local_name<'a>(tag: &Tag<'a>) -> &'a str {
    tag.name
        .bytes()
        .position(|byte| byte == b':')
        .map_or(tag.name, |colon| &tag.name[colon + 1..])
}

/// The name of an element today, for one from the drafts of OWL 2 that the OWL API still reads.
fn current_name(name: &str) -> &str {
    match name {
        "OWLClass" => "Class",
        "Individual" => "NamedIndividual",
        "Constant" => "Literal",
        "Imports" => "Import",
        "ObjectExistsSelf" => "ObjectHasSelf",
        "SameIndividuals" => "SameIndividual",
        _ => name,
    }
}

impl<'a> OwlXmlLexer<'a> {
    /// Reads the root's start tag and the prefixes, which become the first block.
    pub(super) fn open(
        input: &Input<'a>,
        respelling: Option<Respelling<'a>>,
        reading: &mut Reading,
    ) -> Result<Self, Fault> {
        let (reader, root) = Reader::open(input.text, input.base)?;
        let mut range = root.range.clone();
        let mut lexer = OwlXmlLexer {
            reader,
            root,
            start: 0,
            held: None,
            queued: None,
            prefixes: Prefixes::new(),
            prefix_declarations: Vec::new(),
            standard: Prefixes::standard(),
            iris: Interner::new(),
            expanded: String::new(),
            respelling,
            respellings: Vec::new(),
        };
        let name = |attribute| {
            lexer
                .reader
                .attribute(attribute)
                .map(|name| crate::model::iri(&iri::resolve(lexer.reader.base(), &name.value)))
        };
        if let iri @ Some(_) = name("ontologyIRI") {
            reading.push(owl::OntologyID {
                iri,
                viri: name("versionIRI"),
            });
        }
        lexer.held = loop {
            match lexer.reader.child()? {
                Some(tag) if local_name(&tag) == "Prefix" => lexer.prefix(&tag)?,
                other => break Some(other),
            }
            range.end = lexer.reader.offset();
        };
        reading.end_block(range);
        Ok(lexer)
    }

    fn required(&self, tag: &Tag<'_>, name: &str) -> Result<std::borrow::Cow<'a, str>, Fault> {
        let missing = || {
            Fault::new(
                tag.range.start,
                format!("`{}` lacks its `{name}` attribute", excerpt(tag.name)),
            )
        };
        Ok(self
            .reader
            .attribute(name)
            .ok_or_else(missing)?
            .value
            .clone())
    }

    fn prefix(&mut self, tag: &Tag<'_>) -> Result<(), Fault> {
        let (name, namespace) = (self.required(tag, "name")?, self.required(tag, "IRI")?);
        let name = name.strip_suffix(':').unwrap_or(&name);
        self.reader.end()?;
        self.prefixes.insert(name, &namespace);
        self.prefix_declarations
            .push((name.to_owned(), tag.range.start..self.reader.offset()));
        Ok(())
    }

    fn full(&mut self, reference: &str) -> Iri {
        if iri::is_absolute(reference) {
            return self.iris.iri(reference);
        }
        let base = self.reader.base();
        if reference.starts_with("../") || reference.starts_with("./") || self.reader.has_no_base()
        {
            return self.iris.iri(&iri::resolve(base, reference));
        }
        // The OWL API makes an IRI relative by cutting the base off its front, so `/A` and `A`
        // in its files mean the base and then that, not what the rules for IRIs would make of them.
        self.expanded.clear();
        self.expanded.push_str(if reference.starts_with('#') {
            base.trim_end_matches('#')
        } else {
            base
        });
        self.expanded.push_str(reference);
        self.iris.iri(&self.expanded)
    }

    fn abbreviated(&mut self, name: &str) -> Result<Iri, Fault> {
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let namespace = self
            .prefixes
            .get(prefix)
            .or_else(|| self.standard.get(prefix));
        let undeclared = || {
            Fault::new(
                self.start,
                format!(
                    "the prefix `{}:` is not declared by a Prefix element",
                    excerpt(prefix)
                ),
            )
        };
        self.expanded.clear();
        self.expanded.push_str(namespace.ok_or_else(undeclared)?);
        self.expanded.push_str(local);
        Ok(self.iris.iri(&self.expanded))
    }

    /// The IRI in the `IRI` or `abbreviatedIRI` attribute.
    fn identifier(&mut self, tag: &Tag<'_>) -> Result<Iri, Fault> {
        let Some(attribute) = self
            .reader
            .attribute("abbreviatedIRI")
            .or_else(|| self.reader.attribute("IRI"))
            .or_else(|| self.reader.attribute("URI"))
            .cloned()
        else {
            return Err(Fault::new(
                tag.range.start,
                format!("`{}` lacks its `IRI` attribute", excerpt(tag.name)),
            ));
        };
        let is_abbreviated = attribute.name == "abbreviatedIRI";
        let iri = if is_abbreviated {
            self.abbreviated(&attribute.value)?
        } else {
            self.full(&attribute.value)
        };
        self.respell(&iri, attribute.range, |style, new| {
            style.like(&attribute.value, is_abbreviated).identifier(new)
        });
        Ok(iri)
    }

    fn respell(
        &mut self,
        iri: &Iri,
        range: Range<usize>,
        spell: impl FnOnce(Style<'_>, &Iri) -> String,
    ) {
        if let Some(Respelling { renames, prefixes }) = self.respelling
            && let Some(new) = renames.get(iri)
        {
            let text = spell(Style::of(&self.reader, &self.root, prefixes), new);
            self.respellings.push(Splice::replace(range, text));
        }
    }

    fn literal(&mut self) -> Result<Literal, Fault> {
        let datatype = self
            .reader
            .attribute("datatypeIRI")
            .or_else(|| self.reader.attribute("datatypeURI"))
            .cloned()
            .map(|attribute| {
                let iri = self.full(&attribute.value);
                self.respell(&iri, attribute.value_range, |_, new| {
                    escape_attribute(new).into_owned()
                });
                iri
            });
        let language = self.reader.language().map(|language| language.to_string());
        let literal = self.reader.text_only()?.into_owned();
        // Here the text of an rdf:PlainLiteral is not followed by `@` and its language.
        let is_plain = |iri: &Iri| {
            matches!(
                &**iri,
                crate::model::vocabulary::rdf::PLAIN_LITERAL
                    | crate::model::vocabulary::rdf::LANG_STRING
            )
        };
        Ok(match (datatype.filter(|iri| !is_plain(iri)), language) {
            (Some(datatype_iri), _) => Literal::Datatype {
                literal,
                datatype_iri,
            },
            (None, Some(lang)) => Literal::Language { literal, lang },
            (None, None) => Literal::Simple { literal },
        })
    }

    fn element(&mut self, tag: &Tag<'a>) -> Result<Token<'a>, Fault> {
        let name = current_name(local_name(tag));
        if let Some(kind) = kind_named(name) {
            let iri = self.identifier(tag)?;
            self.reader.end()?;
            return Ok(Token::Name(iri, Some(kind)));
        }
        self.queued = match name {
            "Literal" => return self.literal().map(Token::Literal),
            "IRI" | "AbbreviatedIRI" => {
                let text = self.reader.text_only()?;
                let iri = if name == "IRI" {
                    self.full(text.trim())
                } else {
                    self.abbreviated(text.trim())?
                };
                self.respell(&iri, tag.range.start..self.reader.offset(), |style, new| {
                    style.like(&text, name != "IRI").element(new)
                });
                return Ok(Token::Name(iri, None));
            }
            "AnonymousIndividual" => {
                let label = self.required(tag, "nodeID")?;
                self.reader.end()?;
                return Ok(Token::Anonymous(owl::AnonymousIndividual(
                    label.strip_prefix("_:").unwrap_or(&label).into(),
                )));
            }
            "Variable" | "BuiltInAtom" => Some(Token::Name(self.identifier(tag)?, None)),
            "Annotation" => {
                let property = self.reader.attribute("annotationURI").cloned();
                property.map(|it| Token::Name(self.full(&it.value), None))
            }
            "FacetRestriction" => {
                let facet = self.required(tag, "facet")?;
                Some(Token::Name(self.full(&facet), None))
            }
            "Import" => {
                // The element's end is read with its text, so the next token is made up.
                let base = self.reader.base().to_owned();
                let target = iri::resolve(&base, self.reader.text_only()?.trim());
                self.held = Some(None);
                Some(Token::Name(self.iris.iri(&target), None))
            }
            _ if name.ends_with("Cardinality") => {
                let wrong = |_| {
                    Fault::new(
                        tag.range.start,
                        format!("the cardinality must be a whole number up to {}", u32::MAX),
                    )
                };
                Some(Token::Number(
                    self.required(tag, "cardinality")?
                        .trim()
                        .parse()
                        .map_err(wrong)?,
                ))
            }
            _ => None,
        };
        Ok(Token::Open(name))
    }
}

impl<'a> Lexer<'a> for OwlXmlLexer<'a> {
    fn next(&mut self) -> Result<Token<'a>, Fault> {
        if let Some(token) = self.queued.take() {
            return Ok(token);
        }
        loop {
            let tag = match self.held.take() {
                Some(tag) => tag,
                None if self.reader.depth() == 0 => {
                    return self.reader.finish().map(|()| Token::End);
                }
                None => self.reader.child()?,
            };
            match tag {
                Some(tag) if self.reader.depth() == 2 && local_name(&tag) == "Prefix" => {
                    self.prefix(&tag)?
                }
                Some(tag) => {
                    self.start = tag.range.start;
                    return self.element(&tag);
                }
                None => {
                    self.start = self.reader.last_tag_start();
                    return Ok(Token::Close);
                }
            }
        }
    }

    fn span(&self) -> Range<usize> {
        self.start..self.reader.offset()
    }
}

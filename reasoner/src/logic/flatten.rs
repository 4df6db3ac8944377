//! Rewrites the two things in a rule that horned-owl has no form for, as ordinary atoms.
//!
//! SWRLTab saves `owl:sameAs` and `owl:differentFrom` as if they were properties. And a list among a
//! built-in's arguments is held as a literal of the datatype `rdf:List`, whose text is the members
//! with a blank between them: `"10"^^<IRI>`, `"ten"@en`, `"ten"`, the variable `?<IRI>`, the individual
//! `<IRI>`, or a list in round brackets.

use horned_owl::model::ObjectPropertyExpression::{InverseObjectProperty, ObjectProperty};
use horned_owl::model::{ArcStr, Atom, Build, DArgument, Literal, Rule, Variable};

use super::data_subject;
use crate::Reason;
use crate::builtins::{DEEPEST_LIST, LIST};

const SAME_AS: &str = "http://www.w3.org/2002/07/owl#sameAs";
const DIFFERENT_FROM: &str = "http://www.w3.org/2002/07/owl#differentFrom";

type Argument = DArgument<ArcStr>;

/// The rule with each list as a new variable, which an atom of the built-in [`LIST`] binds.
pub(crate) fn flatten(rule: &Rule<ArcStr>) -> Result<Rule<ArcStr>, Reason> {
    let mut lists = Lists {
        build: Build::new_arc(),
        atoms: Vec::new(),
    };
    let mut flat = rule.clone();
    for atom in flat.body.iter_mut().chain(&mut flat.head) {
        if let Atom::BuiltInAtom { args, .. } = atom {
            args.iter_mut().try_for_each(|it| lists.replace(it))?;
        } else if let Some(identity) = identity(atom) {
            *atom = identity;
        }
    }
    flat.body.append(&mut lists.atoms);
    Ok(flat)
}

fn identity(atom: &Atom<ArcStr>) -> Option<Atom<ArcStr>> {
    let (property, (first, second)) = match atom {
        Atom::ObjectPropertyAtom {
            pred: ObjectProperty(property) | InverseObjectProperty(property),
            args,
        } => (&property.0, args.clone()),
        Atom::DataPropertyAtom {
            pred,
            args: (subject, DArgument::Variable(object)),
        } => (&pred.0, (data_subject(subject), object.clone().into())),
        _ => return None,
    };
    match &**property {
        SAME_AS => Some(Atom::SameIndividualAtom(first, second)),
        DIFFERENT_FROM => Some(Atom::DifferentIndividualsAtom(first, second)),
        _ => None,
    }
}

struct Lists {
    build: Build<ArcStr>,
    atoms: Vec<Atom<ArcStr>>,
}

fn ill_formed() -> Reason {
    Reason::BadRule("a list among the arguments of a built-in is ill-formed".into())
}

impl Lists {
    fn replace(&mut self, argument: &mut Argument) -> Result<(), Reason> {
        if let DArgument::Literal(Literal::Datatype {
            literal,
            datatype_iri,
        }) = argument
            && &**datatype_iri == LIST
        {
            let mut rest = literal.as_str();
            let list = self.list(&mut rest, 1)?;
            *argument = rest.is_empty().then_some(list).ok_or_else(ill_formed)?;
        }
        Ok(())
    }

    /// Takes members off the front of `text`, up to its end or a closing bracket.
    fn list(&mut self, text: &mut &str, depth: usize) -> Result<Argument, Reason> {
        if depth > DEEPEST_LIST {
            let cause =
                format!("lists are nested more than {DEEPEST_LIST} deep, which is the limit");
            return Err(Reason::BadRule(cause));
        }
        let mut args = Vec::new();
        loop {
            *text = text.trim_start();
            if text.is_empty() || text.starts_with(')') {
                break;
            } else if let Some(inner) = text.strip_prefix('(') {
                *text = inner;
                args.push(self.list(text, depth + 1)?);
                *text = text.strip_prefix(')').ok_or_else(ill_formed)?;
            } else if let Some(name) = bracketed("", text) {
                return Err(Reason::BadRule(format!(
                    "a list has the individual <{name}>, and built-ins take only data values"
                )));
            } else if let Some(name) = bracketed("?", text) {
                args.push(self.variable(name));
            } else {
                args.push(DArgument::Literal(
                    self.literal(text).ok_or_else(ill_formed)?,
                ));
            }
        }
        // The blank keeps the name apart from all IRIs. It sorts last, so messages name a real variable.
        let list = self.variable(&format!("~ list {}", self.atoms.len()));
        args.insert(0, list.clone());
        let pred = self.build.iri(LIST);
        self.atoms.push(Atom::BuiltInAtom { pred, args });
        Ok(list)
    }

    fn variable(&self, name: &str) -> Argument {
        DArgument::Variable(Variable(self.build.iri(name)))
    }

    fn literal(&self, text: &mut &str) -> Option<Literal<ArcStr>> {
        let (mut characters, mut literal) = (text.strip_prefix('"')?.chars(), String::new());
        loop {
            literal.push(match characters.next()? {
                '"' => break,
                '\\' => characters.next()?,
                other => other,
            });
        }
        *text = characters.as_str();
        Some(if let Some(name) = bracketed("^^", text) {
            Literal::Datatype {
                literal,
                datatype_iri: self.build.iri(name),
            }
        } else if let Some(tagged) = text.strip_prefix('@') {
            let (lang, rest) = tagged.split_at(tagged.find([' ', ')']).unwrap_or(tagged.len()));
            *text = rest;
            let lang = lang.to_owned();
            Literal::Language { literal, lang }
        } else {
            Literal::Simple { literal }
        })
    }
}

/// Takes `mark` and an IRI in angle brackets off the front of `text`, if they are there.
fn bracketed<'a>(mark: &str, text: &mut &'a str) -> Option<&'a str> {
    let (iri, rest) = text
        .strip_prefix(mark)?
        .strip_prefix('<')?
        .split_once('>')?;
    *text = rest;
    Some(iri)
}

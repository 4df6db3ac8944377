//! Facts about individuals as plain English, with entities called by their labels.
//!
//! A class expression becomes a predicate ("is a Pizza and hasTopping some Cheese"). A property is
//! the verb, with "is" or "has" before it where its name is no verb of itself.

use otus_document::Names;
use otus_document::manchester::{Renderer, Style, Text};
use otus_document::model::vocabulary::{owl, rdfs};
use otus_document::model::{
    ClassExpression, Component, DataRange, Entity, EntityKind, Individual, Iri,
    ObjectPropertyExpression,
};

use super::crowds::{self, Clause};
use super::is_class;
use crate::words::article;

type E = ClassExpression;

/// A sentence in the making.
pub struct Prose<'a> {
    names: &'a Names,
    pub text: Text,
}

/// Whether a reader could not tell where the predicate for `class` ends.
fn is_open_ended(class: &E) -> bool {
    match class {
        E::ObjectIntersectionOf(_) | E::ObjectUnionOf(_) => true,
        // A "never" would seem to reach the next predicate too.
        E::ObjectComplementOf(it) => !is_noun(it),
        E::ObjectAllValuesFrom { bce, .. } if let E::ObjectComplementOf(it) = &**bce => {
            !matches!(**it, E::Class(_))
        }
        E::ObjectSomeValuesFrom { bce, .. }
        | E::ObjectAllValuesFrom { bce, .. }
        | E::ObjectMinCardinality { bce, .. }
        | E::ObjectMaxCardinality { bce, .. }
        | E::ObjectExactCardinality { bce, .. } => !is_noun(bce),
        _ => false,
    }
}

fn is_noun(class: &E) -> bool {
    matches!(class, E::Class(_) | E::ObjectOneOf(_))
}

/// The property whose inverse `class` restricts by `some`, `only` or `value`.
fn inverted(class: &E) -> Option<&Iri> {
    match class {
        E::ObjectSomeValuesFrom { ope, .. }
        | E::ObjectAllValuesFrom { ope, .. }
        | E::ObjectHasValue { ope, .. } => match ope {
            ObjectPropertyExpression::InverseObjectProperty(property) => Some(&property.0),
            ObjectPropertyExpression::ObjectProperty(_) => None,
        },
        _ => None,
    }
}

/// What goes before a property's name to make a verb of it, and to make its negation.
fn auxiliaries(name: &str) -> [&'static str; 2] {
    const VERBS: [&str; 6] = ["can", "may", "must", "had", "have", "did"];
    const PREPOSITIONS: [&str; 10] = [
        "of", "by", "to", "in", "on", "at", "with", "from", "for", "than",
    ];
    let spaced = name.chars().flat_map(|it| match it {
        '_' | '-' => vec![' '],
        _ if it.is_uppercase() => vec![' ', it.to_ascii_lowercase()],
        _ => vec![it],
    });
    let spaced: String = spaced.collect();
    let mut words = spaced.split_whitespace();
    let first = words.next().unwrap_or_default();
    let last = words.next_back().unwrap_or(first);
    if VERBS.contains(&first) || first.ends_with('s') && !first.ends_with("ss") {
        ["", "never "]
    } else if PREPOSITIONS.contains(&last) {
        ["is ", "is not "]
    } else {
        ["has ", "does not have "]
    }
}

impl<'a> Prose<'a> {
    pub fn new(names: &'a Names) -> Self {
        let text = Text::default();
        Self { names, text }
    }

    pub fn say(&mut self, words: &str) -> &mut Self {
        self.text.push(words, Style::Plain);
        self
    }

    pub fn quote(&mut self, text: &Text) -> &mut Self {
        self.text.append(text);
        self
    }

    /// `items` with commas between them, and `last` before the last.
    pub fn list<T>(&mut self, items: &[T], last: &str, each: impl Fn(&mut Self, &T)) -> &mut Self {
        for (place, item) in items.iter().enumerate() {
            self.say(match place {
                0 => "",
                _ if place + 1 == items.len() => last,
                _ => ", ",
            });
            each(self, item);
        }
        self
    }

    pub fn entity(&mut self, kind: EntityKind, iri: &Iri) -> &mut Self {
        let style = Style::Entity(Entity::new(kind, iri.clone()));
        self.text.push(&self.names.display(iri), style);
        self
    }

    pub fn individual(&mut self, individual: &Individual) {
        match individual {
            Individual::Named(it) => _ = self.entity(EntityKind::Individual, it),
            Individual::Anonymous(it) => {
                // A prime tells a made-up x from an individual of that name.
                let namesakes = self.names.find(it, EntityKind::Individual.into());
                let prime = if namesakes.is_empty() { "" } else { "′" };
                self.text.push(&[it, prime].concat(), Style::Variable);
            }
        }
    }

    /// Clauses joined by "and". Two about one thing share their subject.
    pub fn facts(&mut self, facts: &[Component]) -> &mut Self {
        if let [Some(first), Some(second)] = &facts.iter().map(as_type).collect::<Vec<_>>()[..]
            && first.0 == second.0
            && [&first.1, &second.1]
                .iter()
                .all(|it| !is_open_ended(it) && inverted(it).is_none())
        {
            self.individual(first.0);
            return self
                .say(" ")
                .list(&[&first.1, &second.1], " and ", |prose, it| {
                    prose.operand(it)
                });
        }
        let clauses = crowds::clauses(facts);
        let last = if facts.len() > 2 { ", and " } else { " and " };
        self.list(&clauses, last, Self::clause)
    }

    fn clause(&mut self, clause: &Clause) {
        let name = |prose: &mut Self, it: &&Individual| prose.individual(it);
        match clause {
            Clause::Fact(fact) => self.fact(fact),
            Clause::AllDifferent(all) => {
                _ = self.list(all, " and ", name).say(" are all different")
            }
            Clause::AllIn(all, class) => {
                let is_first = self.text.to_string().is_empty();
                self.say(if is_first { "Each of " } else { "each of " });
                self.list(all, " and ", name).say(" ").operand(class);
            }
            Clause::Links(from, property, all) => {
                self.individual(from);
                self.say(" ")
                    .object_verb(property, false)
                    .list(all, " and ", name);
            }
        }
    }

    /// An assertion as a clause. Any other axiom is written as it is.
    pub fn fact(&mut self, fact: &Component) {
        match fact {
            Component::SameIndividual(it) if it.0.len() == 2 => {
                self.list(&it.0, " is the same as ", Self::individual);
            }
            Component::DifferentIndividuals(it) if it.0.len() == 2 => {
                self.list(&it.0, " is not ", Self::individual);
            }
            _ => match as_type(fact) {
                Some((subject, class)) => self.membership(subject, &class),
                None => _ = self.quote(&Renderer::new(self.names).axiom(fact)),
            },
        }
    }

    /// That `subject` is in `class`. A restriction on an inverse is said from the other end.
    fn membership(&mut self, subject: &Individual, class: &E) {
        let Some(property) = inverted(class) else {
            self.individual(subject);
            return self.say(" ").predicate(class);
        };
        let relate = |prose: &mut Self| {
            prose
                .verb(EntityKind::ObjectProperty, property, false)
                .individual(subject)
        };
        match class {
            E::ObjectHasValue { i, .. } => self.individual(i),
            E::ObjectAllValuesFrom { bce, .. } => {
                relate(self.say("whatever "));
                return self.say(" ").predicate(bce);
            }
            E::ObjectSomeValuesFrom { bce, .. } if !is_class(bce, owl::THING) => {
                self.say("something that ").operand(bce)
            }
            _ => _ = self.say("something"),
        }
        relate(self.say(" "));
    }

    pub fn predicate(&mut self, class: &E) {
        match class {
            _ if is_class(class, owl::THING) => _ = self.say("is something"),
            _ if is_class(class, owl::NOTHING) => _ = self.say("cannot exist"),
            E::Class(_) | E::ObjectOneOf(_) => self.say("is ").noun(class),
            E::ObjectUnionOf(all) if all.iter().all(|it| matches!(it, E::Class(_))) => {
                self.say("is ").list(all, " or ", Self::noun);
            }
            E::ObjectUnionOf(all) => _ = self.say("either ").list(all, " or ", Self::operand),
            E::ObjectIntersectionOf(all) => _ = self.list(all, " and ", Self::operand),
            E::ObjectComplementOf(operand) => match **operand {
                E::Class(_) | E::ObjectOneOf(_) => self.say("is not ").noun(operand),
                _ => self.restriction(operand, true),
            },
            _ => self.restriction(class, false),
        }
    }

    /// A predicate in a list, in brackets where its end could not be told.
    fn operand(&mut self, class: &E) {
        let [open, close] = if is_open_ended(class) {
            ["(", ")"]
        } else {
            ["", ""]
        };
        self.say(open).predicate(class);
        self.say(close);
    }

    /// "a Pizza", or "Ann or Bo".
    fn noun(&mut self, class: &E) {
        if let E::Class(class) = class {
            self.say(article(&self.names.display(class))).say(" ");
        }
        self.bare_noun(class);
    }

    fn bare_noun(&mut self, class: &E) {
        match class {
            E::Class(class) => self.entity(EntityKind::Class, class),
            E::ObjectOneOf(all) => self.list(all, " or ", Self::individual),
            E::ObjectUnionOf(all) => self.list(all, " or ", Self::bare_noun),
            _ => self,
        };
    }

    fn verb(&mut self, kind: EntityKind, property: &Iri, is_denied: bool) -> &mut Self {
        let auxiliary = auxiliaries(&self.names.display(property))[usize::from(is_denied)];
        self.say(auxiliary).entity(kind, property).say(" ")
    }

    fn object_verb(&mut self, property: &ObjectPropertyExpression, is_denied: bool) -> &mut Self {
        match property {
            ObjectPropertyExpression::ObjectProperty(it) => {
                self.verb(EntityKind::ObjectProperty, it, is_denied)
            }
            ObjectPropertyExpression::InverseObjectProperty(it) => {
                self.say(if is_denied {
                    "is not reached by "
                } else {
                    "is reached by "
                });
                self.entity(EntityKind::ObjectProperty, it).say(" from ")
            }
        }
    }

    fn restriction(&mut self, class: &E, is_denied: bool) {
        let (property, quantifier, filler) = match class {
            E::ObjectHasSelf(property) => {
                self.object_verb(property, is_denied).say("itself");
                return;
            }
            E::ObjectHasValue { ope, i } => return self.object_verb(ope, is_denied).individual(i),
            E::ObjectAllValuesFrom { ope, bce } if !is_denied => return self.universal(ope, bce),
            E::ObjectSomeValuesFrom { ope, bce } => (ope, "some".to_owned(), bce),
            E::ObjectMinCardinality { n, ope, bce } => (ope, format!("at least {n}"), bce),
            E::ObjectMaxCardinality { n, ope, bce } => (ope, format!("at most {n}"), bce),
            E::ObjectExactCardinality { n, ope, bce } => (ope, format!("exactly {n}"), bce),
            _ => return self.data_restriction(class, is_denied),
        };
        self.object_verb(property, is_denied);
        let things = match quantifier.rsplit(' ').next() {
            Some("some") => "something".to_owned(),
            Some("1") => format!("{quantifier} thing"),
            _ => format!("{quantifier} things"),
        };
        match &**filler {
            _ if is_class(filler, owl::THING) => _ = self.say(&things),
            E::Class(_) => self.say(&quantifier).say(" ").bare_noun(filler),
            _ if things.ends_with('s') => self.say(&quantifier).say(" of what ").predicate(filler),
            _ => self.say(&things).say(" that ").predicate(filler),
        }
    }

    fn universal(&mut self, property: &ObjectPropertyExpression, filler: &E) {
        match filler {
            _ if is_class(filler, owl::NOTHING) => {
                _ = self.object_verb(property, false).say("nothing")
            }
            E::ObjectComplementOf(it) if matches!(**it, E::ObjectOneOf(_)) => {
                self.object_verb(property, true).bare_noun(it);
            }
            E::ObjectComplementOf(it) if is_noun(it) => {
                self.object_verb(property, false).say("no ").bare_noun(it);
            }
            _ if is_noun(filler)
                || matches!(filler, E::ObjectUnionOf(all) if all.iter().all(is_noun)) =>
            {
                self.object_verb(property, false)
                    .say("only ")
                    .bare_noun(filler);
            }
            _ => self
                .object_verb(property, false)
                .say("only what ")
                .predicate(filler),
        }
    }

    fn data_restriction(&mut self, class: &E, is_denied: bool) {
        let renderer = Renderer::new(self.names);
        let values =
            |bound: &str, n: u32| format!("{bound} {}", crate::words::counted(n as usize, "value"));
        let (property, amount, range) = match class {
            E::DataHasValue { dp, l } => {
                self.verb(EntityKind::DataProperty, dp, is_denied)
                    .quote(&renderer.literal(l));
                return;
            }
            E::DataSomeValuesFrom { dp, dr } if is_denied => (dp, "any value".to_owned(), dr),
            E::DataSomeValuesFrom { dp, dr } => (dp, "some value".to_owned(), dr),
            E::DataAllValuesFrom { dp, dr } => (dp, "only values".to_owned(), dr),
            E::DataMinCardinality { n, dp, dr } => (dp, values("at least", *n), dr),
            E::DataMaxCardinality { n, dp, dr } => (dp, values("at most", *n), dr),
            E::DataExactCardinality { n, dp, dr } => (dp, values("exactly", *n), dr),
            _ => {
                self.say(if is_denied { "is not in " } else { "is in " });
                self.quote(&renderer.class_expression(class));
                return;
            }
        };
        self.say(if is_denied { "does not have " } else { "has " })
            .say(&amount)
            .say(" for ");
        self.entity(EntityKind::DataProperty, property);
        if !matches!(range, DataRange::Datatype(it) if &*it.0 == rdfs::LITERAL) {
            self.say(" in ").quote(&renderer.data_range(range));
        }
    }
}

/// A class or property assertion as an individual and a class that it is in.
pub fn as_type(fact: &Component) -> Option<(&Individual, E)> {
    Some(match fact {
        Component::ClassAssertion(it) => (&it.i, it.ce.clone()),
        Component::ObjectPropertyAssertion(it) => {
            let (ope, i) = (it.ope.clone(), it.to.clone());
            (&it.from, E::ObjectHasValue { ope, i })
        }
        Component::DataPropertyAssertion(it) => {
            let (dp, l) = (it.dp.clone(), it.to.clone());
            (&it.from, E::DataHasValue { dp, l })
        }
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::auxiliaries;

    #[test]
    fn a_property_gets_the_auxiliary_that_makes_a_verb_of_it() {
        let verbs = [
            "hasTopping",
            "plays in",
            "shavedBy",
            "part_of",
            "age",
            "address",
        ];
        assert_eq!(
            verbs.map(|it| auxiliaries(it)[0]),
            ["", "", "is ", "is ", "has ", "has "]
        );
    }
}

//! A property of a node, and the containers that its values may be in.

use std::rc::Rc;

use super::context::Context;
use super::read::{Entry, Place, Reader, find};
use crate::syntax::iri::is_absolute;
use crate::syntax::json::{Member, Node, Value};
use crate::syntax::rdf::graph::TermId;
use crate::syntax::rdf::terms::TYPE;
use crate::text::Fault;

impl<'j> Reader<'j, '_, '_> {
    pub(super) fn pass_over_index(&mut self, offset: usize) {
        let why = "it is no part of the triples";
        self.expander.remarks.pass_over(offset, "an `@index`", why);
    }

    pub(super) fn property(
        &mut self,
        subject: TermId,
        (iri, member): Entry<'j>,
        context: &Rc<Context<'j>>,
        is_reverse: bool,
    ) -> Result<(), Fault> {
        let Some(iri) = iri.filter(|it| is_absolute(it) && !it.starts_with("_:")) else {
            let (graph, remarks) = (&*self.graph, &mut self.expander.remarks);
            self.dropped.note(member, || graph.value(subject), remarks);
            return Ok(());
        };
        let (predicate, term) = (self.graph.named(&iri), context.term(&member.key));
        self.has_keyword |= term.is_some() || iri != member.key;
        for value in self.contents(&member.node, Place::new(context, term))? {
            if is_reverse == term.is_some_and(|it| it.is_reverse) {
                self.graph.add(subject, predicate, value);
            } else if value.is_literal() {
                let cause = "a reverse property cannot have a literal as its value";
                return Err(Fault::new(member.at, cause));
            } else {
                self.graph.add(value, predicate, subject);
            }
        }
        Ok(())
    }

    /// The values of a property, out of the container that its term has them in.
    fn contents(&mut self, node: &'j Node<'j>, place: Place<'_, 'j>) -> Result<Vec<TermId>, Fault> {
        let mut values = Vec::new();
        let holds = |container| place.term.is_some_and(|it| it.holds(container));
        let is_map = ["@language", "@index", "@id", "@type"]
            .into_iter()
            .any(holds);
        if place.term.and_then(|it| it.coercion.as_deref()) == Some("@json") {
            values.push(self.literal(node, Some("@json"), None)?);
        } else if let Some(members) = node.as_object().filter(|_| is_map) {
            for member in members {
                self.keyed(member, place, &mut values)?;
            }
        } else if holds("@list") && !node.is_null() {
            let entries = self.entries(place.context, node.as_object().unwrap_or_default())?;
            let items = find(&entries, "@list").unwrap_or(node);
            values.push(self.list(items, place)?);
        } else {
            self.items(node, place, &mut values)?;
        }
        Ok(values)
    }

    /// As `values`, but in a container of graphs each item stands for a graph that holds it.
    fn items(
        &mut self,
        node: &'j Node<'j>,
        place: Place<'_, 'j>,
        values: &mut Vec<TermId>,
    ) -> Result<(), Fault> {
        if !place.term.is_some_and(|it| it.holds("@graph")) {
            return self.values(node, place, values);
        }
        for item in node.items() {
            self.expander.remarks.named_graph(item.at, "[]");
            self.values(item, Place { id: None, ..place }, &mut Vec::new())?;
            values.push(place.id.unwrap_or_else(|| self.graph.blank()));
        }
        Ok(())
    }

    /// Reads the values under one key of a container by language, index, id or type.
    fn keyed(
        &mut self,
        Member { key, at, node }: &'j Member<'j>,
        place: Place<'_, 'j>,
        values: &mut Vec<TermId>,
    ) -> Result<(), Fault> {
        let holds = |container| place.term.is_some_and(|it| it.holds(container));
        let expanded = self.expander.expand(place.context, key, true, *at)?;
        let key = Some(&**key).filter(|_| expanded.as_deref() != Some("@none"));
        if holds("@language") {
            for item in node.items().iter().filter(|it| !it.is_null()) {
                values.push(self.literal(item, None, key)?);
            }
            return Ok(());
        }
        let outer = (place.context.previous.as_ref()).filter(|_| !holds("@index"));
        let mut context = outer.unwrap_or(place.context).clone();
        let (mut id, mut shared) = (None, None);
        match (key, place.term.and_then(|it| it.index)) {
            (None, _) => {}
            (Some(key), _) if holds("@id") => id = self.resource(place.context, key, false, *at)?,
            (Some(key), _) if holds("@type") => {
                context = self.scoped(&context, context.term(key), false)?;
                let class = self.resource(place.context, key, true, *at)?;
                shared = class.map(|class| (TYPE, class));
            }
            (Some(key), Some(property)) => {
                let (at, value) = (*at, Value::Text(key.into()));
                let under = Place::new(place.context, place.context.term(property));
                let object = self.scalar(&Node { at, value }, under)?;
                shared = self
                    .resource(place.context, property, true, at)?
                    .zip(object);
            }
            (Some(_), None) => self.pass_over_index(*at),
        }
        let first = values.len();
        let inside = Place {
            context: &context,
            is_in_map: true,
            id,
            ..place
        };
        self.items(node, inside, values)?;
        if let Some((predicate, object)) = shared {
            let repeated = key.map_or(0, str::len).saturating_mul(values.len() - first);
            self.expander.allowance.spend(repeated, *at)?;
            let nodes = values[first..].iter().filter(|it| !it.is_literal());
            nodes.for_each(|node| self.graph.add(*node, predicate, object));
        }
        Ok(())
    }
}

//! Contexts: what the keys and values of a document stand for.
//!
//! A context holds only its own definitions and points at the one that it extends, so a nested one
//! costs nothing for what it inherits.

use std::borrow::Cow;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::model::MAX_DEPTH;
use crate::model::vocabulary::{owl, rdf, rdfs, xsd};
use crate::syntax::iri::{is_absolute, resolve};
use crate::syntax::json::{Member, Node, Value};
use crate::syntax::rdf::terms::SWRL_NAMESPACE;
use crate::syntax::remarks::{Allowance, Remarks};
use crate::text::{Fault, excerpt};

/// By the specification, `owl:Class` without a prefix `owl` is an IRI of its own that means nothing.
/// These are read as what they were meant to be.
pub(super) const IMPLIED_PREFIXES: [(&str, &str); 5] = [
    ("owl", owl::NAMESPACE),
    ("rdf", rdf::NAMESPACE),
    ("rdfs", rdfs::NAMESPACE),
    ("xsd", xsd::NAMESPACE),
    ("swrl", SWRL_NAMESPACE),
];

/// How many contexts may extend each other, and how many terms may wait for each other.
const MAX_CHAIN: usize = 16 * MAX_DEPTH;

#[derive(Clone, Default)]
pub(super) struct Context<'j> {
    outer: Option<Rc<Context<'j>>>,
    /// How many contexts it extends.
    depth: usize,
    terms: FxHashMap<&'j str, Definition<'j>>,
    pub base: Option<Rc<str>>,
    /// Whether the base is more than the file's location.
    pub has_own_base: bool,
    vocabulary: Option<Rc<str>>,
    pub language: Option<&'j str>,
    /// The context for nested nodes, if this one does not reach them.
    pub previous: Option<Rc<Context<'j>>>,
}

/// What a term stands for.
#[derive(Clone, Default)]
pub(super) struct Definition<'j> {
    /// An IRI or a keyword; `None` if the term is to be dropped.
    pub iri: Option<String>,
    is_prefix: bool,
    pub is_reverse: bool,
    /// The datatype of its values, or a keyword such as `@id`.
    pub coercion: Option<String>,
    /// The term's own language, which overrides the context's if it is given.
    pub language: Option<Option<&'j str>>,
    container: &'j [Node<'j>],
    /// The property that the keys of its index are values of.
    pub index: Option<&'j str>,
    pub scoped: Option<&'j Node<'j>>,
}

impl Definition<'_> {
    pub(super) fn holds(&self, container: &str) -> bool {
        let mut containers = self.container.iter();
        containers.any(|it| it.as_text() == Some(container))
    }
}

impl<'j> Context<'j> {
    pub(super) fn term(&self, name: &str) -> Option<&Definition<'j>> {
        std::iter::successors(Some(self), |it| it.outer.as_deref())
            .find_map(|context| context.terms.get(name))
    }

    /// The prefixes among the terms, by name.
    pub(super) fn prefixes(&self) -> std::collections::BTreeMap<&'j str, &str> {
        let contexts = std::iter::successors(Some(self), |it| it.outer.as_deref());
        let mut terms = std::collections::BTreeMap::new();
        for (name, term) in contexts.flat_map(|it| &it.terms) {
            terms.entry(*name).or_insert(term);
        }
        let prefixes = terms.into_iter().filter(|(_, term)| term.is_prefix);
        prefixes
            .filter_map(|(name, term)| Some((name, term.iri.as_deref()?)))
            .collect()
    }
}

pub(super) fn is_keyword(text: &str) -> bool {
    (text.strip_prefix('@'))
        .is_some_and(|name| !name.is_empty() && name.bytes().all(|it| it.is_ascii_alphabetic()))
}

/// Makes contexts and expands names, within the file's allowance.
pub(super) struct Expander<'j> {
    location: Rc<str>,
    pub allowance: Allowance,
    pub remarks: Remarks,
    /// The terms of the context under construction that have yet to be defined.
    waiting: FxHashMap<&'j str, &'j Member<'j>>,
    /// How many definitions are under way, each waiting for the next.
    begun: usize,
}

impl<'j> Expander<'j> {
    pub(super) fn new(text: &str, location: &str) -> Self {
        Expander {
            location: location.into(),
            allowance: Allowance::new(text),
            remarks: Remarks::default(),
            waiting: FxHashMap::default(),
            begun: 0,
        }
    }

    pub(super) fn initial(&self) -> Context<'j> {
        Context {
            base: Some(self.location.clone()),
            ..Context::default()
        }
    }

    /// The IRI, blank node or keyword for `text` at `offset`, short of resolving it against the base.
    /// Terms and `@vocab` count only for keys and types, which `is_vocabulary` says this is. `None` for
    /// a term that is defined as `null`.
    pub(super) fn expand<'t>(
        &mut self,
        context: &'t Context<'j>,
        text: &'t str,
        is_vocabulary: bool,
        offset: usize,
    ) -> Result<Option<Cow<'t, str>>, Fault> {
        if is_keyword(text) {
            return Ok(Some(text.into()));
        }
        let expanded = match is_vocabulary.then(|| context.term(text)).flatten() {
            Some(term) => term.iri.as_deref().map(Cow::from),
            None => Some(self.compound(context, text, is_vocabulary, offset)),
        };
        let length = expanded.as_ref().map_or(0, |it| it.len());
        self.allowance.spend(length + context.depth, offset)?;
        Ok(expanded)
    }

    fn compound<'t>(
        &mut self,
        context: &Context<'j>,
        text: &'t str,
        is_vocabulary: bool,
        offset: usize,
    ) -> Cow<'t, str> {
        if let Some((prefix, local)) = text.split_once(':') {
            if prefix == "_" || local.starts_with("//") {
                return text.into();
            }
            let implied = IMPLIED_PREFIXES.iter().find(|(name, _)| *name == prefix);
            match (context.term(prefix), implied) {
                (
                    Some(Definition {
                        iri: Some(namespace),
                        is_prefix,
                        ..
                    }),
                    _,
                ) if *is_prefix || implied.is_some_and(|it| it.1 == namespace) => {
                    return [namespace, local].concat().into();
                }
                (None, Some((_, namespace))) => {
                    let message = format!(
                        "the context does not define the prefix `{prefix}`, which is read as <{namespace}>"
                    );
                    self.remarks.warn(offset, &message);
                    return [*namespace, local].concat().into();
                }
                _ if is_absolute(text) => return text.into(),
                _ => {}
            }
        }
        match &context.vocabulary {
            Some(vocabulary) if is_vocabulary => [vocabulary, text].concat().into(),
            _ => text.into(),
        }
    }

    /// `outer` with the definitions of `local`. Unless `propagates`, they do not reach nested nodes.
    pub(super) fn extend(
        &mut self,
        outer: &Rc<Context<'j>>,
        local: &'j Node<'j>,
        propagates: bool,
    ) -> Result<Rc<Context<'j>>, Fault> {
        if outer.depth == MAX_CHAIN {
            let cause =
                format!("contexts are nested more than {MAX_CHAIN} deep, which is the limit");
            return Err(Fault::new(local.at, cause));
        }
        let propagates = match local.get("@propagate").map(|it| &it.value) {
            Some(Value::Boolean(truth)) => *truth,
            _ => propagates,
        };
        let mut context = Context {
            outer: Some(outer.clone()),
            depth: outer.depth + 1,
            terms: FxHashMap::default(),
            base: outer.base.clone(),
            vocabulary: outer.vocabulary.clone(),
            previous: (outer.previous.clone()).or_else(|| (!propagates).then(|| outer.clone())),
            ..**outer
        };
        let parts = match local.is_null() {
            true => std::slice::from_ref(local),
            false => local.items(),
        };
        for part in parts {
            self.allowance.spend(size_of::<Context>(), part.at)?;
            match &part.value {
                Value::Null => {
                    context = Context {
                        previous: context.previous.filter(|_| !propagates),
                        ..self.initial()
                    }
                }
                Value::Text(_) => return Err(elsewhere(part)),
                _ => self.define_all(&mut context, part.members()?)?,
            }
        }
        Ok(Rc::new(context))
    }

    fn define_all(
        &mut self,
        context: &mut Context<'j>,
        members: &'j [Member<'j>],
    ) -> Result<(), Fault> {
        let setting = |key| members.iter().find(|it| it.key == key).map(|it| &it.node);
        if let Some(import) = setting("@import") {
            return Err(elsewhere(import));
        }
        if let Some(base) = setting("@base") {
            let known = context.base.as_deref().unwrap_or_default();
            let resolved = text_or_null(base)?.map(|it| resolve(known, it));
            let length = resolved.as_ref().map_or(0, String::len);
            self.allowance.spend(length, base.at)?;
            (context.base, context.has_own_base) = (resolved.map(Rc::from), true);
        }
        if let Some(language) = setting("@language") {
            context.language = text_or_null(language)?;
        }
        if let Some(direction) = setting("@direction").filter(|it| !it.is_null()) {
            self.pass_over_direction(direction.at);
        }
        let terms = members.iter().filter(|it| !is_keyword(&it.key));
        self.waiting = terms.clone().map(|it| (&*it.key, it)).collect();
        if let Some(vocabulary) = setting("@vocab") {
            let iri = match text_or_null(vocabulary)? {
                Some(text) => self.expand(context, text, true, vocabulary.at)?,
                None => None,
            };
            let base = context.base.as_deref().unwrap_or_default();
            self.allowance.spend(base.len(), vocabulary.at)?;
            context.vocabulary = iri.map(|iri| resolve(base, &iri).into());
        }
        terms
            .into_iter()
            .try_for_each(|it| self.define(context, &it.key))
    }

    pub(super) fn pass_over_direction(&mut self, offset: usize) {
        let why = "the literals of OWL have none";
        self.remarks.pass_over(offset, "the direction of text", why);
    }

    /// Defines a term of the context under construction, unless that is done or under way.
    fn define(&mut self, context: &mut Context<'j>, name: &str) -> Result<(), Fault> {
        let Some(member) = self.waiting.remove(name) else {
            return Ok(());
        };
        if self.begun == MAX_DEPTH {
            let cause = format!(
                "terms depend on each other more than {MAX_DEPTH} deep, which is the limit"
            );
            return Err(Fault::new(member.at, cause));
        }
        self.allowance
            .spend(size_of::<Definition>() + name.len(), member.at)?;
        self.begun += 1;
        let definition = self.definition(context, member)?;
        self.begun -= 1;
        context.terms.insert(&member.key, definition);
        Ok(())
    }

    fn definition(
        &mut self,
        context: &mut Context<'j>,
        Member { key, node, at }: &'j Member<'j>,
    ) -> Result<Definition<'j>, Fault> {
        let is_simple = node.as_object().is_none();
        let reverse = node.get("@reverse");
        let target = if is_simple {
            Some(node)
        } else {
            reverse.or(node.get("@id"))
        };
        let iri = match target.map(text_or_null).transpose()? {
            Some(None) => None,
            Some(Some(text)) if text != key => self.expand_in(context, text, *at)?,
            _ => {
                self.define(context, key.split(':').next().unwrap_or_default())?;
                let iri = self.compound(context, key, true, *at).into_owned();
                self.allowance.spend(iri.len(), *at)?;
                Some(iri)
            }
        };
        if let Some(iri) = iri
            .as_ref()
            .filter(|it| !is_keyword(it) && !it.contains(':'))
        {
            let cause = format!(
                "the term `{}` stands for `{}`, which is no IRI",
                excerpt(key),
                excerpt(iri)
            );
            return Err(Fault::new(*at, cause));
        }
        let is_prefix = match node.get("@prefix").map(|it| &it.value) {
            Some(Value::Boolean(truth)) => *truth,
            _ => {
                let is_namespace =
                    |iri: &String| iri.ends_with([':', '/', '?', '#', '[', ']', '@']);
                is_simple && !key.contains([':', '/']) && iri.as_ref().is_some_and(is_namespace)
            }
        };
        if let Some(direction) = node.get("@direction").filter(|it| !it.is_null()) {
            self.pass_over_direction(direction.at);
        }
        let coercion = match node.get("@type") {
            Some(datatype) => self.expand_in(context, datatype.text()?, datatype.at)?,
            None => None,
        };
        Ok(Definition {
            iri,
            is_prefix,
            is_reverse: reverse.is_some(),
            coercion,
            language: node.get("@language").map(text_or_null).transpose()?,
            container: node.get("@container").map_or(&[][..], Node::items),
            index: node.get("@index").map(Node::text).transpose()?,
            scoped: node.get("@context"),
        })
    }

    /// Expands a name in the context under construction, after defining the terms that it uses.
    fn expand_in(
        &mut self,
        context: &mut Context<'j>,
        text: &str,
        offset: usize,
    ) -> Result<Option<String>, Fault> {
        self.define(context, text)?;
        self.define(context, text.split(':').next().unwrap_or_default())?;
        Ok(self
            .expand(context, text, true, offset)?
            .map(Cow::into_owned))
    }
}

pub(super) fn text_or_null<'j>(node: &'j Node<'_>) -> Result<Option<&'j str>, Fault> {
    (!node.is_null()).then(|| node.text()).transpose()
}

fn elsewhere(address: &Node<'_>) -> Fault {
    let cause = format!(
        "the context <{}> is in another file, and is never fetched; paste it in",
        excerpt(address.as_text().unwrap_or_default())
    );
    Fault::new(address.at, cause)
}

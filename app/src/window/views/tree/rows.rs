//! Which tree the panel shows, and its rows.

use std::ops::Range;

use otus_document::model::EntityKind;
use otus_workspace::outline::{Expansion, Links, TreeLayout, top_and_bottom};
use otus_workspace::query::relation_tree::{RelationTrees, TreeRelation};
use otus_workspace::words::sentence;
use otus_workspace::{Derived, Memo, NodeId};

use crate::window::context::ViewContext;

/// Nobody reads further down a filtered list; they type another letter.
const MOST_MATCHES: usize = 2000;

/// The user's choices above the tree.
#[derive(Clone, PartialEq)]
pub struct TreeMode {
    pub kind: EntityKind,
    pub inferred: bool,
    /// Whether individuals are grouped under their types.
    pub by_class: bool,
    pub filter: String,
    /// What the class tree goes by, if not by subclasses alone.
    pub relation: Option<TreeRelation>,
}

impl Default for TreeMode {
    fn default() -> Self {
        Self {
            kind: EntityKind::Class,
            inferred: false,
            by_class: false,
            filter: String::new(),
            relation: None,
        }
    }
}

impl TreeMode {
    fn is_grouped(&self) -> bool {
        self.by_class && self.kind == EntityKind::Individual
    }

    /// The relation, if the tree on show goes by it.
    pub fn relation(&self) -> Option<&TreeRelation> {
        self.relation
            .as_ref()
            .filter(|_| self.kind == EntityKind::Class && !self.is_filtered())
    }

    pub fn is_filtered(&self) -> bool {
        !self.filter.trim().is_empty()
    }

    pub fn uses_reasoner(&self) -> bool {
        self.inferred && self.can_be_inferred()
    }

    pub fn can_be_inferred(&self) -> bool {
        !self.is_filtered() && (self.is_grouped() || top_and_bottom(self.kind).is_some())
    }

    pub fn root(&self) -> NodeId {
        if self.is_grouped() || self.is_filtered() {
            NodeId::BY_CLASS
        } else {
            NodeId::root(self.kind)
        }
    }

    /// The unfiltered tree.
    fn links<'a>(&self, cx: &'a ViewContext) -> &'a Links {
        let inferred = cx.reasoning().inferred().filter(|_| self.uses_reasoner());
        match (inferred, self.is_grouped()) {
            (None, false) => &cx.outline().tree,
            (None, true) => &cx.outline().by_class,
            (Some(inferred), false) => &inferred.tree,
            (Some(inferred), true) => &inferred.by_class,
        }
    }

    /// What to say under a tree that is empty or cut short.
    pub fn advice(&self, cx: &ViewContext, rows: &TreeRows) -> Option<String> {
        Some(if self.is_filtered() {
            match rows.len() {
                0 => format!("No {} has that in its name.", self.kind),
                MOST_MATCHES => "There are more. Type more of the name.".to_owned(),
                _ => return None,
            }
        } else if self.relation().is_some() {
            match &rows.related.fault {
                Some(fault) => sentence(fault),
                None if rows.len() > 1 => return None,
                None if rows.related.is_working() => "Working…".to_owned(),
                None => "No class is related to another in this way.".to_owned(),
            }
        } else if cx.outline().count_of(self.kind) == 0 && rows.len() <= 1 {
            format!("Add the first {} with the buttons below.", self.kind)
        } else {
            return None;
        })
    }
}

/// The rows of a [`TreeMode`].
pub struct TreeRows {
    pub mode: TreeMode,
    /// The matches of the filter, if there is one.
    own: Derived<Option<Links>>,
    pub related: RelationTrees,
    layout: TreeLayout,
    /// 1 if the root has no row.
    pub hidden: usize,
}

impl TreeRows {
    pub fn new(mode: TreeMode) -> Self {
        Self {
            layout: TreeLayout::new(mode.root()),
            mode,
            own: Memo::default(),
            related: RelationTrees::default(),
            hidden: 0,
        }
    }

    /// Catches up with the ontology and with the user's choices.
    pub fn follow(
        &mut self,
        cx: &ViewContext,
        mode: &TreeMode,
        expansion: &mut Expansion,
    ) -> &Self {
        if self.mode != *mode {
            let related = std::mem::take(&mut self.related);
            *self = Self {
                related,
                ..Self::new(mode.clone())
            };
        }
        let own = self.own.derive(cx.on_axioms(), (), || {
            mode.is_filtered().then(|| matches(cx, mode))
        });
        let related = mode.relation().map(|relation| {
            self.related.follow(cx, relation, mode.inferred);
            &self.related.tree.links
        });
        let links = own.as_ref().or(related).unwrap_or(mode.links(cx));
        let registry = &cx.outline().registry;
        self.layout
            .follow(links, expansion, registry.entries().len());
        self.hidden = usize::from(!registry[mode.root()].present);
        self
    }

    pub fn links<'a>(&'a self, cx: &'a ViewContext) -> &'a Links {
        let own = self.own.held().and_then(Option::as_ref);
        let related = self.mode.relation().map(|_| &self.related.tree.links);
        own.or(related).unwrap_or(self.mode.links(cx))
    }

    /// A way from the root to `node`: `usual` if that is one, or else one through as much of it as
    /// leads to a parent, so that a new child shows where it was typed.
    pub fn path_to(&self, cx: &ViewContext, node: NodeId, usual: &[NodeId]) -> Option<Vec<NodeId>> {
        if self.mode.is_filtered() {
            return Some(vec![self.mode.root(), node]);
        }
        let links = self.links(cx);
        let sound = usual
            .windows(2)
            .take_while(|pair| links.has(pair[1], pair[0]))
            .count()
            + 1;
        let usual = if usual.first() == Some(&self.mode.root()) {
            &usual[..sound]
        } else {
            &[]
        };
        if let Some(end) = usual.iter().rposition(|&it| it == node) {
            return Some(usual[..=end].to_vec());
        }
        match usual.iter().rposition(|&parent| links.has(node, parent)) {
            Some(end) => Some([&usual[..=end], &[node]].concat()),
            None => links.path(self.mode.root(), node),
        }
    }

    pub fn len(&self) -> usize {
        self.layout.rows() - self.hidden
    }

    pub fn paths(&self, cx: &ViewContext, range: Range<usize>) -> Vec<Vec<NodeId>> {
        self.layout.paths(
            self.links(cx),
            range.start + self.hidden..range.end + self.hidden,
        )
    }

    pub fn row_of(&self, cx: &ViewContext, path: &[NodeId]) -> Option<usize> {
        self.layout
            .row_of(self.links(cx), path)?
            .checked_sub(self.hidden)
    }
}

/// The entities whose names hold every word of the filter; those that start with it come first.
fn matches(cx: &ViewContext, mode: &TreeMode) -> Links {
    let registry = &cx.outline().registry;
    let filter = mode.filter.trim().to_lowercase();
    let words: Vec<&str> = filter.split_whitespace().collect();
    let mut found: Vec<_> = registry
        .present()
        .filter(|(node, entry)| entry.entity.kind == mode.kind && *node != NodeId::root(mode.kind))
        .filter(|(_, entry)| words.iter().all(|word| entry.key.contains(word)))
        .map(|(node, entry)| (!entry.key.starts_with(&filter), &*entry.key, node))
        .collect();
    if found.len() > MOST_MATCHES {
        found.select_nth_unstable(MOST_MATCHES);
        found.truncate(MOST_MATCHES);
    }
    found.sort_unstable();
    let mut links = Links::default();
    found
        .into_iter()
        .for_each(|(.., node)| links.link(node, mode.root()));
    links
}

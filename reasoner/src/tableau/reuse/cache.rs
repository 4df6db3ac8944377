//! The models of successors that searches have found, shared by all threads and read without a lock.
//!
//! A cached model is a tree. It fits below any node that imposes no more on it than its first
//! parent did, and has the atoms that the tree needs of a parent. If the tree has edges to
//! individuals, each of those individuals must fit it in the same way.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::ids::{AtomId, Id, IndividualId, RoleId};
use crate::saturation::ContextId;
use crate::tableau::SearchId;

/// An edge between a cached model and an individual.
#[derive(PartialEq, Eq)]
pub(super) struct NominalLink {
    pub(super) individual: IndividualId,
    /// From the individual into the tree.
    pub(super) role: RoleId,
    /// What the individual must have.
    pub(super) needs: Vec<AtomId>,
    /// All that the individual may impose over the role.
    pub(super) accepts: Vec<AtomId>,
}

pub(in crate::tableau) struct CachedModel {
    /// From the parent into the tree.
    pub(super) role: RoleId,
    /// What the parent must have, beyond what the tree's context asks of it anyway.
    pub(super) needs: Vec<AtomId>,
    pub(super) links: Vec<Arc<NominalLink>>,
    pub(super) found_by: SearchId,
}

/// A list that any thread can add to.
#[derive(Default)]
struct Chain(OnceLock<Box<(CachedModel, Chain)>>);

impl Chain {
    fn add(&self, model: CachedModel) -> &CachedModel {
        let (role, mut new) = (model.role, Some(model));
        let mut chain = self;
        loop {
            let link = || Box::new((new.take().expect("it is placed once"), Self::default()));
            let (first, rest) = &**chain.0.get_or_init(link);
            if first.role == role {
                return first;
            }
            chain = rest;
        }
    }

    fn forget(&mut self, searches: &FxHashSet<SearchId>) {
        let mut chain = self;
        loop {
            let is_outdated =
                |it: &mut Box<(CachedModel, Chain)>| searches.contains(&it.0.found_by);
            if chain.0.get_mut().is_some_and(is_outdated) {
                chain.skip();
            } else if let Some(link) = chain.0.get_mut() {
                chain = &mut link.1;
            } else {
                return;
            }
        }
    }

    /// Drops the first model. Says whether there was one.
    fn skip(&mut self) -> bool {
        let rest = self.0.take().map(|mut it| std::mem::take(&mut it.1.0));
        rest.map(|rest| self.0 = rest).is_some()
    }
}

impl Drop for Chain {
    /// Link by link, since a chain is as long as there are roles.
    fn drop(&mut self) {
        while self.skip() {}
    }
}

/// By the context of what was imposed on each tree.
#[derive(Default)]
pub(crate) struct ModelCache(boxcar::Vec<Chain>);

impl ModelCache {
    pub(super) fn get(&self, role: RoleId, context: ContextId) -> Option<&CachedModel> {
        let first = self.0.get(context.index())?.0.get();
        let links = std::iter::successors(first, |it| it.1.0.get());
        links.map(|it| &it.0).find(|it| it.role == role)
    }

    /// Returns the model that is kept, which is the first to be added for its role and context.
    pub(super) fn add(&self, context: ContextId, model: CachedModel) -> &CachedModel {
        loop {
            match self.0.get(context.index()) {
                Some(chain) => return chain.add(model),
                None if self.0.count() <= context.index() => _ = self.0.push(Chain::default()),
                // Another thread is about to fill the place.
                None => std::thread::yield_now(),
            }
        }
    }

    pub(crate) fn forget(&mut self, searches: &FxHashSet<SearchId>) {
        if searches.is_empty() {
            return;
        }
        for index in 0..self.0.count() {
            if let Some(chain) = self.0.get_mut(index) {
                chain.forget(searches);
            }
        }
    }
}

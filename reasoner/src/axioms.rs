//! The axioms that the reasoner holds, and the compiled form that follows them lazily.

use std::sync::Arc;

use horned_owl::model::Component;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::control::Ticker;
use crate::ids::{AxiomId, Id, IdVec};
use crate::infer::{Engine, Mode};
use crate::logic::is_schema;
use crate::program::Theory;
use crate::{Axiom, Control, LeftOut, Stop, guard, parallel, rules};

/// These take a few hundredths of a second to compile.
const AXIOMS_BETWEEN_CHECKS: usize = 1 << 18;
/// The steps that ordinary axioms never take to compile, in all and for each: a few tenths of a second.
const BRIEF_STEPS: usize = 1 << 23;
const BRIEF_STEPS_PER_AXIOM: usize = 256;

#[derive(Default)]
pub(crate) struct Axioms {
    pub(crate) mode: Mode,
    /// Ids are not reused until the engine starts over.
    all: IdVec<AxiomId, Option<Arc<Axiom>>>,
    /// By the address of each axiom. Made at the first removal.
    places: Option<FxHashMap<usize, SmallVec<[AxiomId; 2]>>>,
    engine: Option<Engine>,
    /// How many of `all` the engine has been told of.
    compiled: usize,
    /// Those of them that have been removed since.
    removed: Vec<(AxiomId, Arc<Axiom>)>,
    /// What stopped the latest question, if no edit has come since.
    stop: Option<Stop>,
}

fn address(axiom: &Arc<Axiom>) -> usize {
    Arc::as_ptr(axiom).addr()
}

/// Whether the axiom has a bearing on any inference.
fn matters(axiom: &Axiom) -> bool {
    use Component as C;
    !matches!(
        axiom.component,
        C::AnnotationAssertion(_)
            | C::SubAnnotationPropertyOf(_)
            | C::AnnotationPropertyDomain(_)
            | C::AnnotationPropertyRange(_)
            | C::DeclareAnnotationProperty(_)
            | C::DeclareDatatype(_)
            | C::OntologyAnnotation(_)
            | C::OntologyID(_)
            | C::DocIRI(_)
            | C::Import(_)
    ) && !rules::is_idle(axiom)
}

impl Axioms {
    pub(crate) fn get(&self, id: AxiomId) -> Option<&Arc<Axiom>> {
        self.all[id].as_ref()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = &Arc<Axiom>> {
        self.all.as_slice().iter().flatten()
    }

    /// Says whether the axiom matters.
    pub(crate) fn add(&mut self, axiom: Arc<Axiom>) -> bool {
        if !matters(&axiom) {
            return false;
        }
        self.stop = None;
        let id = self.all.next_id();
        if let Some(places) = &mut self.places {
            places.entry(address(&axiom)).or_default().push(id);
        }
        self.engine.take_if(|_| is_schema(&axiom.component));
        self.all.push(Some(axiom));
        true
    }

    /// Says whether the axiom was there and mattered.
    pub(crate) fn remove(&mut self, axiom: &Arc<Axiom>) -> bool {
        if !matters(axiom) {
            return false;
        }
        let all = &self.all;
        let places = self.places.get_or_insert_with(|| {
            let mut places = FxHashMap::<_, SmallVec<_>>::default();
            for (id, axiom) in all.iter().filter_map(|(id, it)| Some((id, it.as_ref()?))) {
                places.entry(address(axiom)).or_default().push(id);
            }
            places
        });
        let own = match places.contains_key(&address(axiom)) {
            true => Some(axiom),
            false => all.as_slice().iter().flatten().find(|it| *it == axiom),
        };
        let Some(mut ids) = own.and_then(|it| places.remove_entry(&address(it))) else {
            return false;
        };
        self.stop = None;
        let id = ids.1.remove(0);
        if !ids.1.is_empty() {
            places.insert(ids.0, ids.1);
        }
        self.engine.take_if(|_| is_schema(&axiom.component));
        let removed = self.all[id].take().filter(|_| id.index() < self.compiled);
        self.removed.extend(removed.map(|it| (id, it)));
        true
    }

    /// Puts a question to the engine, with every axiom compiled into it.
    pub(crate) fn ask<T, E: From<Stop>>(
        &mut self,
        control: &Control,
        question: impl FnOnce(&mut Engine) -> Result<T, E>,
    ) -> Result<T, E> {
        let answer = self.ask_within(usize::MAX, control, question);
        self.stop = control.stopped();
        answer
    }

    /// For callers that have no control: gives up where translation takes unusually long.
    pub(crate) fn ask_briefly<T>(
        &mut self,
        question: impl FnOnce(&mut Engine) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let is_compiled = self.engine.is_some() && self.compiled == self.all.len();
        if self.stop == Some(Stop::Memory) && !is_compiled {
            return Err(Stop::Memory);
        }
        let budget = BRIEF_STEPS + BRIEF_STEPS_PER_AXIOM * self.all.len();
        self.ask_within(budget, &Control::unlimited(), question)
    }

    /// For callers that have no control, and must not take up the work that one has just stopped.
    pub(crate) fn ask_unless_stopped<T>(
        &mut self,
        question: impl FnOnce(&mut Engine) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        match self.stop {
            Some(stop) => self.ask_briefly(question).map_err(|cause| match cause {
                Stop::OutOfFuel => stop,
                other => other,
            }),
            None => self.ask(&Control::unlimited(), question),
        }
    }

    fn ask_within<T, E: From<Stop>>(
        &mut self,
        budget: usize,
        control: &Control,
        question: impl FnOnce(&mut Engine) -> Result<T, E>,
    ) -> Result<T, E> {
        // The pool may be taken up by a complete reasoner, whose work does not come in small pieces.
        let answer = parallel::without_pool_if(self.mode == Mode::FirstStage, || {
            guard::within(budget, control, || question(self.engine(control)?))
        });
        answer.inspect_err(|_| self.engine = None)?
    }

    /// Those that could not be compiled or evaluated, in the order in which they were added.
    pub(crate) fn left_out(&mut self) -> Vec<LeftOut> {
        let omissions = self.ask_unless_stopped(|engine| Ok(engine.theory.all_omissions()));
        let left_out = omissions
            .into_iter()
            .flatten()
            .filter_map(|(id, omission)| {
                let because = omission.because.iter();
                Some(LeftOut {
                    axiom: self.get(id)?.clone(),
                    reason: omission.reason,
                    because: because.filter_map(|&it| self.get(it).cloned()).collect(),
                })
            });
        left_out.collect()
    }

    fn engine(&mut self, control: &Control) -> Result<&mut Engine, Stop> {
        let engine = match self.engine.take() {
            Some(engine) => engine,
            None => self.start_over(),
        };
        let (engine, mut ticker) = (self.engine.insert(engine), Ticker::new(control));
        if !self.removed.is_empty() || self.compiled < self.all.len() {
            engine.theory.begin_edit();
        }
        while let Some((id, axiom)) = self.removed.last() {
            ticker.tick(1)?;
            engine.theory.remove(*id, &axiom.component);
            self.removed.pop();
        }
        while self.compiled < self.all.len() {
            control.check()?;
            let end = self.all.len().min(self.compiled + AXIOMS_BETWEEN_CHECKS);
            let ids = (self.compiled..end).map(AxiomId::from_index);
            let axioms = ids.filter_map(|id| Some((id, &self.all[id].as_ref()?.component)));
            engine.theory.add_all(axioms);
            self.compiled = end;
        }
        engine.catch_up();
        Ok(engine)
    }

    fn start_over(&mut self) -> Engine {
        if self.places.take().is_some() {
            let all = self.all.as_mut_slice().iter_mut();
            self.all = all.filter_map(Option::take).map(Some).collect();
        }
        self.compiled = 0;
        self.removed.clear();
        let axioms = self
            .all
            .iter()
            .filter_map(|(id, it)| Some((id, &it.as_ref()?.component)));
        let schema: Vec<_> = axioms.filter(|it| is_schema(it.1)).collect();
        let mut theory = Theory::new(&schema);
        theory.is_approximate = self.mode == Mode::FirstStage;
        theory.expect(self.all.len());
        Engine::new(theory, self.mode)
    }
}

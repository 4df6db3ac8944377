//! Puts axioms into the program and takes them out again, setting aside what cannot be used.

use std::collections::BTreeMap;

use horned_owl::model::{ArcStr, Component};
use smallvec::SmallVec;

use super::absorb::Compiler;
use super::{Effect, Program};
use crate::guard::spend;
use crate::ids::{AtomId, AxiomId, IdVec, IndividualId, RoleId};
use crate::logic::{Case, Concept, Prescanner, Replay, Statement, Translator, Workings, is_schema};
use crate::roles::{Inclusion, RoleBox, irregular_chains};
use crate::{Reason, Stop, parallel};

/// How many axioms are read ahead at a time.
const BATCH_SIZE: usize = 1024;

/// Why an axiom is not in the program.
#[derive(Clone)]
pub(crate) struct Omission {
    pub(crate) reason: Reason,
    pub(crate) because: Vec<AxiomId>,
}

/// A program, with a record of what each axiom put into it.
pub(crate) struct Theory {
    pub(crate) compiler: Compiler,
    pub(crate) omissions: BTreeMap<AxiomId, Omission>,
    /// The axioms that are compiled into the others, with the roles that each needs edges of.
    pub(crate) schema: Vec<SchemaUse>,
    /// Whether axioms are compiled for the first stage. Set before any is added.
    pub(crate) is_approximate: bool,
    placements: IdVec<AxiomId, SmallVec<[AtomId; 4]>>,
    workings: Workings,
}

/// Where there are edges of all `premises`, the axiom has an effect, such as edges of `role`.
pub(crate) struct SchemaUse {
    pub(crate) source: AxiomId,
    pub(crate) premises: Vec<RoleId>,
    pub(crate) role: Option<RoleId>,
}

/// A case, as atoms that hold of individuals or of something.
pub(crate) type CompiledCase = Vec<(Option<IndividualId>, AtomId)>;

impl Theory {
    /// A theory of the schema axioms alone. No schema axiom can be added or removed later.
    pub(crate) fn new(schema: &[(AxiomId, &Component<ArcStr>)]) -> Self {
        let mut theory = Self {
            compiler: Compiler::default(),
            omissions: BTreeMap::new(),
            schema: Vec::new(),
            is_approximate: false,
            placements: IdVec::default(),
            workings: Workings::default(),
        };
        let program = &mut theory.compiler.program;
        // In the order of the constants of `AtomId`.
        let [top, bottom, _named, _literal] =
            [(); 4].map(|()| program.new_atom(Default::default()));
        program.class_atoms = vec![top, bottom].into();
        theory.define_datatypes(schema);
        theory.relate_roles(schema);
        theory
    }

    /// Makes room for about this many axioms, so that the largest tables seldom have to grow.
    pub(crate) fn expect(&mut self, axioms: usize) {
        let program = &mut self.compiler.program;
        self.placements.reserve(axioms);
        program.meanings.reserve(axioms);
        program.clauses.reserve(axioms);
        program.partners.reserve(axioms);
        program.vocabulary.concepts.reserve(axioms);
    }

    pub(crate) fn program(&self) -> &Program {
        &self.compiler.program
    }

    fn omit(&mut self, axiom: AxiomId, reason: Reason, because: Vec<AxiomId>) {
        self.omissions.insert(axiom, Omission { reason, because });
    }

    /// The omissions, and the rules that could not be evaluated for all that they apply to.
    pub(crate) fn all_omissions(&self) -> BTreeMap<AxiomId, Omission> {
        let mut all = self.omissions.clone();
        for (&source, cause) in self.program().rules.doubts.lock().iter() {
            let (reason, because) = (Reason::Unevaluated(cause.clone()), Vec::new());
            all.insert(source, Omission { reason, because });
        }
        all
    }

    /// Any edit may settle a doubt about a rule. To find out, the work on individuals is redone.
    pub(crate) fn begin_edit(&mut self) {
        let program = &mut self.compiler.program;
        let doubts = std::mem::take(program.rules.doubts.get_mut());
        program.changes.is_sweeping |= !doubts.is_empty();
    }

    fn define_datatypes(&mut self, schema: &[(AxiomId, &Component<ArcStr>)]) {
        for &(id, axiom) in schema {
            let data = &mut self.compiler.program.vocabulary.data;
            let Component::DatatypeDefinition(it) = axiom else {
                continue;
            };
            match data.define(&it.kind, &it.range) {
                Ok(()) => self.schema.push(SchemaUse {
                    source: id,
                    premises: Vec::new(),
                    role: None,
                }),
                Err(reason) => self.omit(id, reason, Vec::new()),
            }
        }
    }

    fn relate_roles(&mut self, schema: &[(AxiomId, &Component<ArcStr>)]) {
        let (mut inclusions, mut disjoint) = (Vec::new(), Vec::new());
        for &(source, axiom) in schema {
            if let Err(reason) = self.translate(axiom, 1) {
                self.omit(source, reason, Vec::new());
                continue;
            }
            for statement in self.workings.statements.drain(..) {
                match statement {
                    Statement::Inclusion(chain, role) => inclusions.push(Inclusion {
                        chain,
                        role,
                        source,
                    }),
                    Statement::DisjointRoles(first, second) => {
                        disjoint.push((source, first, second))
                    }
                    _ => {}
                }
            }
        }
        for chain in irregular_chains(&self.program().vocabulary.signature, &inclusions) {
            spend(inclusions.len());
            inclusions.retain(|it| it.source != chain.source);
            if let Some(iri) = self.iri_of(chain.role) {
                self.omit(chain.source, Reason::IrregularChain(iri), chain.cycle);
            }
        }
        let program = &mut self.compiler.program;
        program.roles = RoleBox::new(&program.vocabulary.signature, &inclusions);
        self.compiler.catch_up_with_names();
        for &(source, first, second) in &disjoint {
            self.admit(source, &[first, second]);
        }
        let program = &mut self.compiler.program;
        for (source, first, second) in disjoint {
            if !self.omissions.contains_key(&source) {
                program.roles.separate(first, second);
                self.schema.push(SchemaUse {
                    source,
                    premises: vec![first, second],
                    role: None,
                });
            }
        }
        self.schema
            .extend(inclusions.into_iter().map(|it| SchemaUse {
                source: it.source,
                premises: it.chain,
                role: Some(it.role),
            }));
        for role in program.roles.all() {
            let is_empty = program.roles.are_disjoint(role, role)
                || program.roles.implies(role, RoleId::BOTTOM_DATA);
            if is_empty {
                program.domains[role].push(AtomId::BOTTOM);
            }
        }
        let has_bottom = self.compiler.concepts().some(RoleId::BOTTOM, Concept::TOP);
        self.compiler
            .subsume(has_bottom, Concept::BOTTOM, AxiomId::DEFINITION);
    }

    fn iri_of(&self, role: RoleId) -> Option<crate::Iri> {
        let properties = &self.program().vocabulary.signature.properties;
        properties.entries[role.property()].iri.clone()
    }

    /// Whether the roles that an axiom counts over are all simple. If not, the axiom is set aside.
    fn admit(&mut self, axiom: AxiomId, counted: &[RoleId]) -> bool {
        let roles = &self.program().roles;
        let Some(&role) = counted.iter().find(|&&it| !roles.is_simple(it)) else {
            return true;
        };
        let because = roles.why_composite(role);
        if let Some(iri) = self.iri_of(role) {
            self.omit(axiom, Reason::NonSimpleProperty(iri), because);
        }
        false
    }

    /// Translates an axiom into `workings`, and adds `change` to the count of each name in it.
    fn translate(&mut self, axiom: &Component<ArcStr>, change: i32) -> Result<(), Reason> {
        let program = &mut self.compiler.program;
        let result = Translator::new(&mut program.vocabulary, &mut self.workings).axiom(axiom);
        for &mention in &self.workings.mentions {
            program.count_mention(mention, change);
        }
        result
    }

    /// Adds those of `axioms` that are not schema axioms. Where they are many, another thread reads
    /// ahead, which makes no difference to the outcome.
    pub(crate) fn add_all<'a>(
        &mut self,
        mut axioms: impl Iterator<Item = (AxiomId, &'a Component<ArcStr>)> + Clone + Send,
    ) {
        let most = axioms.size_hint().1.unwrap_or_default();
        let (mut prescanner, mut ahead) = (Prescanner::expecting(most), axioms.clone());
        let mut names = IdVec::default();
        let produce = || prescanner.scan(ahead.by_ref().take(BATCH_SIZE).map(|it| it.1));
        parallel::pipeline(most / BATCH_SIZE, produce, |batch| {
            let signature = &mut self.compiler.program.vocabulary.signature;
            for name in &batch.names {
                names.push(signature.prescanned(name));
            }
            self.compiler.catch_up_with_names();
            let mut replay = Replay::new(&batch, &names);
            for (source, axiom) in axioms.by_ref().take(batch.axioms) {
                let vocabulary = &mut self.compiler.program.vocabulary;
                self.workings.statements.clear();
                if replay.next_axiom(&mut Translator::new(vocabulary, &mut self.workings)) {
                    self.compile_statements(source);
                } else if !is_schema(axiom) {
                    self.add(source, axiom);
                }
            }
        });
        for (name, &uses) in prescanner.into_uses().iter() {
            self.compiler.program.count_mention(names[name], uses);
        }
    }

    /// Adds an axiom that is not a schema axiom. [`Self::settle`] must follow the last one.
    pub(crate) fn add(&mut self, source: AxiomId, axiom: &Component<ArcStr>) {
        let translated = self.translate(axiom, 1);
        self.compiler.catch_up_with_names();
        if let Err(reason) = translated {
            return self.omit(source, reason, Vec::new());
        }
        if !self.workings.counted.is_empty() && !self.admit(source, &self.workings.counted.clone())
        {
            return;
        }
        self.compile_statements(source);
    }

    fn compile_statements(&mut self, source: AxiomId) {
        let compiler = &mut self.compiler;
        for mut statement in self.workings.statements.drain(..) {
            if self.is_approximate {
                let Some(rest) = compiler.approximate(statement, source) else {
                    continue;
                };
                statement = rest;
            }
            match statement {
                Statement::Subsumption(sub, sup) => compiler.subsume(sub, sup, source),
                Statement::Disjoint(concepts) => compiler.separate(&concepts, source),
                Statement::Link(from, role, to) => {
                    compiler.add(
                        compiler.program.nominals[from],
                        Effect::Link(role, to),
                        source,
                    );
                }
                Statement::Same(first, second) => {
                    let [first, second] = [first, second].map(|it| compiler.program.nominals[it]);
                    compiler.add(first, Effect::Implies(second), source);
                }
                Statement::Rule(rule) => compiler.rule(&rule, source),
                Statement::Inclusion(..) | Statement::DisjointRoles(..) => {}
            }
        }
        if !self.compiler.placed.is_empty() {
            *self.placements.slot(source) = std::mem::take(&mut self.compiler.placed);
        }
    }

    pub(crate) fn remove(&mut self, source: AxiomId, axiom: &Component<ArcStr>) {
        // Whether it translates was dealt with when it was added; only its names matter here.
        _ = self.translate(axiom, -1);
        self.omissions.remove(&source);
        let program = &mut self.compiler.program;
        for trigger in std::mem::take(self.placements.slot(source)) {
            program.remove_clauses(trigger, source);
        }
        program.changes.removed.push(source);
        program.changes.is_sweeping |= program.rules.remove(source);
    }

    /// Makes the program ready for the engines after anything was compiled.
    pub(crate) fn settle(&mut self) {
        self.compiler.catch_up_with_names();
        self.compiler.trace_rule_roles();
    }

    /// Translates part of a question, leaving the counts of names as they are.
    pub(crate) fn question<T>(
        &mut self,
        translate: impl FnOnce(&mut Translator) -> Result<T, Reason>,
    ) -> Result<T, Stop> {
        self.restate(translate).map_err(|_| Stop::Unanswerable)
    }

    fn restate<T>(
        &mut self,
        translate: impl FnOnce(&mut Translator) -> Result<T, Reason>,
    ) -> Result<T, Reason> {
        let vocabulary = &mut self.compiler.program.vocabulary;
        let result = translate(&mut Translator::new(vocabulary, &mut self.workings));
        self.compiler.catch_up_with_names();
        result
    }

    /// The cases that must all be impossible for `goals` to follow.
    pub(crate) fn cases(&mut self, goals: &[Component<ArcStr>]) -> Result<Vec<CompiledCase>, Stop> {
        let cases = self.question(|translator| translator.cases(goals))?;
        let cases = cases.iter().map(|case| self.compile_case(case)).collect();
        self.settle();
        cases
    }

    pub(crate) fn compile_case(&mut self, case: &Case) -> Result<CompiledCase, Stop> {
        // One atom for the made-up element lets saturation try the case first.
        let (made_up, mut parts): (Case, Case) = case.iter().partition(|it| it.0.is_none());
        if !made_up.is_empty() {
            parts.push((
                None,
                self.compiler.concepts().and(made_up.iter().map(|it| it.1)),
            ));
        }
        let compile = |(subject, concept)| Ok((subject, self.assumption(concept)?));
        parts.into_iter().map(compile).collect()
    }

    /// The atom that makes `concept` hold, if the reasoner can decide what follows from that.
    pub(crate) fn assumption(&mut self, concept: Concept) -> Result<AtomId, Stop> {
        self.check_decidable(concept)?;
        Ok(self.compiler.consequent(concept))
    }

    pub(crate) fn check_decidable(&self, concept: Concept) -> Result<(), Stop> {
        match self.undecidable_role(concept) {
            Some(_) => Err(Stop::Unanswerable),
            None => Ok(()),
        }
    }

    fn undecidable_role(&self, concept: Concept) -> Option<RoleId> {
        let program = self.program();
        let concepts = &program.vocabulary.concepts;
        concepts.limited_role(concept, |role| !program.roles.is_simple(role))
    }

    /// Why `goals` cannot be decided, if they cannot.
    pub(crate) fn obstacle(&mut self, goals: &[Component<ArcStr>]) -> Option<Reason> {
        let cases = match self.restate(|translator| translator.cases(goals)) {
            Ok(cases) => cases,
            Err(reason) => return Some(reason),
        };
        let mut concepts: Vec<_> = cases.iter().flatten().map(|it| it.1).collect();
        // What is below an expression, or an instance of it, is found by denying the expression.
        if let [Component::SubClassOf(goal)] = goals
            && self.restate(|it| it.concept(&goal.sup)) == Ok(Concept::BOTTOM)
        {
            concepts.extend(self.restate(|it| Ok(!it.concept(&goal.sub)?)));
        }
        let role = concepts.iter().find_map(|&it| self.undecidable_role(it))?;
        self.iri_of(role).map(Reason::NonSimpleProperty)
    }
}

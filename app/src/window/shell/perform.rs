//! What each command does.

use otus_document::Edit;
use otus_document::model::{Component, Entity, for_each_entity, subject_of};
use otus_workspace::Mutation;

use super::dialogs::{Form, forms};
use super::notice::Notice;
use super::panels::Panels;
use super::side::Side;
use super::{App, Open, refactor};
use crate::window::context::{
    Command, Preferences, Question, SideKind, TabName, ViewContext, ViewRequest, drafts,
};

impl App {
    pub(super) fn execute(&mut self, command: Command) {
        match command {
            Command::Act(action) => self.act(action),
            Command::File(command) => self.execute_file(command),
            Command::Each(commands) => self.commands.send_all(commands),
            Command::Edit { edit, then } => self.edit(edit, then),
            Command::Apply(edit) => self.mutate(Mutation::Apply(edit)),
            Command::GoToStep(done) => self.go_to_step(done),
            Command::Ask(question) => self.dialogs.push(question),
            Command::Fill(kind) => self.fill(|cx| Some(forms::of_kind(cx, kind))),
            Command::MoveAxioms(axioms) => {
                self.in_views(|cx, _| cx.send(refactor::move_dialog(cx, axioms)))
            }
            Command::Notify(text) => self.notice = Notice::new(&self.context, text),
            Command::Browse(address) => {
                if open::that_detached(&address).is_err() {
                    self.context.copy_text(address);
                    let notice = "No browser could be started, so the address has been copied.";
                    self.commands.send(Command::Notify(notice.to_owned()));
                }
            }
            Command::Prefer(preferences) => self.prefer(|old| *old = *preferences),
            Command::ForgetRecent(path) => self.preferences.recent.retain(|recent| *recent != path),
            Command::Activate(ontology) => self.in_open(|open| open.session.activate(ontology)),
            Command::Select(entity) => self.in_open(|open| open.select(entity)),
            Command::ShowAxiom(component) => self.in_open(|open| open.show_axiom(&component)),
            Command::ShowKind(kind) => self.in_open(|open| open.selection.show_kind(kind)),
            Command::SelectInTree(entities) => self.in_open(|Open { selection, .. }| {
                let kind = entities
                    .last()
                    .map_or(selection.kind(), |entity| entity.kind);
                selection.set(kind, entities);
            }),
            Command::Expand(entities) => self.in_views(|cx, panels| {
                let nodes = entities
                    .iter()
                    .filter_map(|it| cx.outline().registry.id(it));
                nodes.for_each(|node| panels.tree.expand(node));
            }),
            Command::Explain(goal) => self.show_side(Some(SideKind::Explanation(goal))),
            Command::GiveUpDrafts => self.in_open(|open| open.drafts.give_up()),
            Command::Settle(draft) => draft.give_up(),
            Command::Reason => self.in_open(|open| open.session.classify()),
            Command::Request(request) => self.request(&request),
            Command::TogglePin(axiom) => self.in_open(|open| open.session.toggle_pin(axiom)),
            Command::CheckQuality(is_on) => {
                self.in_open(|open| open.session.switch_quality_checks(is_on))
            }
            Command::CloseSide => self.show_side(None),
            Command::ReplaceSide(side) => {
                self.in_open(|open| open.panels.side = side.map(Side::new))
            }
        }
    }

    pub(super) fn in_open(&mut self, change: impl FnOnce(&mut Open)) {
        if let Some(open) = &mut self.open {
            change(open);
        }
    }

    pub(super) fn in_views(&mut self, change: impl FnOnce(&ViewContext, &mut Panels)) {
        if let Some(open) = &mut self.open {
            let (cx, panels) = open.views(&self.preferences, &self.commands);
            change(&cx, panels);
        }
    }

    pub(super) fn fill(&mut self, make: impl FnOnce(&ViewContext) -> Option<Form>) {
        let mut form = None;
        self.in_views(|cx, _| form = make(cx));
        form.into_iter().for_each(|it| self.dialogs.push(it));
    }

    fn request(&mut self, request: &ViewRequest) {
        self.in_views(|cx, panels| panels.request(request, cx));
        match request {
            ViewRequest::FocusDescription => {}
            ViewRequest::TreeBy(_) => self.in_open(|open| _ = open.panels.reveal_tree()),
            ViewRequest::WhyNot(_) | ViewRequest::Tableau(..) => {
                self.in_open(|open| open.panels.dock.reveal(TabName::EXPLAIN));
                // A graph needs the width.
                self.show_side(None);
            }
        }
    }

    pub(super) fn show_side(&mut self, side: Option<SideKind>) {
        let shown = self.open.as_ref().and_then(|it| it.panels.side.as_ref());
        let replace = Command::ReplaceSide(side);
        match shown.map(|it| it.view.typed()).filter(|it| !it.is_empty()) {
            Some(typed) => self.commands.send(drafts::question(typed, vec![replace])),
            None => self.execute(replace),
        }
    }

    /// Changes the ontology, and has the selection, the views and the journal follow.
    pub(super) fn mutate(&mut self, mutation: Mutation) {
        let Some(Open {
            session,
            selection,
            panels,
            ..
        }) = &mut self.open
        else {
            return;
        };
        let missing = session.missing_imports().len();
        let Some(aftermath) = session.mutate(mutation) else {
            return;
        };
        selection.follow(&aftermath, session.names());
        if !aftermath.renames.is_empty() {
            panels.follow(&aftermath.renames);
        }
        if session.missing_imports().len() > missing {
            self.find_imports();
        }
        self.record(None);
    }

    fn edit(&mut self, edit: Edit, mut then: Vec<Command>) {
        let Some(project) = self.project() else {
            return;
        };
        let others: Vec<_> = edit
            .ontologies()
            .filter(|&id| id != project.active().id())
            .collect();
        let title = format!("{}?", edit.description());
        then.insert(0, Command::Apply(edit));
        if others.is_empty() {
            return self.commands.send_all(then);
        }
        let text = format!(
            "This changes more than the active ontology, {}. Others who use these files will get the change when you save:",
            project.active().title()
        );
        let files = others.iter().map(|&id| project.ontology(id)).map(|it| {
            it.path()
                .map_or(it.title().to_owned(), |path| path.display().to_string())
        });
        self.commands.send(
            Question::new(title, text)
                .details(files)
                .choice("Change them", then)
                .cautious(),
        );
    }

    fn go_to_step(&mut self, wanted: usize) {
        let Some(done) = self.project().map(|project| project.history().len()) else {
            return;
        };
        (wanted..done).for_each(|_| self.mutate(Mutation::Undo));
        (done..wanted).for_each(|_| self.mutate(Mutation::Redo));
    }

    pub(super) fn prefer(&mut self, change: impl FnOnce(&mut Preferences)) {
        change(&mut self.preferences);
        self.apply_appearance();
        let settings = self.preferences.settings();
        self.in_open(|open| open.session.configure(settings));
    }
}

impl Open {
    fn select(&mut self, entity: Entity) {
        if self.session.names().contains(&entity) {
            self.selection.set(entity.kind, vec![entity]);
            self.panels.reveal_tree();
        }
    }

    fn show_axiom(&mut self, component: &Component) {
        // Of several entities with the subject's IRI, the axiom is listed under the one that it uses.
        let (names, mut used) = (self.session.names(), None);
        let subject = subject_of(component).iri();
        for_each_entity(&component.clone().into(), |kind, iri| {
            if Some(iri) == subject {
                used.get_or_insert(kind);
            }
        });
        let entity = subject.and_then(|iri| {
            let kind = used.or_else(|| names.kinds_of(iri).iter().next_back())?;
            Some(Entity::new(kind, iri.clone()))
        });
        match entity {
            Some(entity) => {
                self.select(entity);
                self.panels.dock.reveal(TabName::ENTITIES);
            }
            None if matches!(component, Component::Rule(_)) => {
                self.panels.dock.reveal(TabName::RULES)
            }
            None => self.panels.dock.reveal(TabName::ONTOLOGY),
        }
    }
}

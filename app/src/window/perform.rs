//! What each command and action does.

use otus_document::model::{Component, Entity, for_each_entity, subject_of};
use otus_document::{Edit, Project, Step};

use super::action::{Action, Needs};
use super::app::{App, Open};
use super::chrome::notice::Notice;
use super::command::Command;
use super::dialogs::preferences::PreferencesDialog;
use super::dialogs::{Question, help};
use super::files::{Destination, FileCommand};
use super::preferences::{Preferences, Theme};
use super::session::Aftermath;
use super::side::Side;
use super::side::explanation::{self, ExplanationPanel};
use super::tabs::Tab;
use super::view::View;
use super::{drafts, refactor, tree};

impl App {
    pub(super) fn execute(&mut self, command: Command) {
        match command {
            Command::Act(action) => self.act(action),
            Command::File(command) => self.execute_file(command),
            Command::Edit { edit, then } => self.edit(edit, then),
            Command::Apply(edit) => self.step(|project| project.apply(edit)),
            Command::GoToStep(done) => self.go_to_step(done),
            Command::Dialog(dialog) => self.dialogs.push(dialog),
            Command::Notify(text) => self.notice = Notice::new(&self.context, text),
            Command::Prefer(preferences) => self.prefer(|old| *old = *preferences),
            Command::ForgetRecent(path) => self.preferences.recent.retain(|recent| *recent != path),
            Command::Select(entity) => self.navigate(|open| open.select(entity)),
            Command::ShowAxiom(component) => self.navigate(|open| open.show_axiom(&component)),
            Command::ShowKind(kind) => self.navigate(|open| open.session.selection.show_kind(kind)),
            Command::SelectInTree(entities) => self.navigate(|Open { session, .. }| {
                let kind = entities
                    .last()
                    .map_or(session.selection.kind(), |entity| entity.kind);
                session.selection.set(kind, entities);
            }),
            Command::Expand(entities) => self.navigate(|Open { session, panels }| {
                let nodes = entities
                    .iter()
                    .filter_map(|it| session.outline.catalog.id(it));
                nodes.for_each(|node| panels.tree.expand(node));
            }),
            Command::FocusDescription => self.navigate(|open| open.panels.entity.focus()),
            Command::Explain(goal) => {
                self.show_side(Side::Explanation(Box::new(ExplanationPanel::new(goal))))
            }
            Command::GiveUpDrafts => self.navigate(|open| open.session.drafts.give_up()),
            Command::Settle(draft) => draft.give_up(),
            Command::Reason => self.navigate(|open| open.session.classify()),
            Command::Ask(inquiry) => {
                self.navigate(|Open { session, panels }| {
                    panels.explain.ask(inquiry, session.project.names());
                    panels.tab = Tab::Explain;
                });
                // A graph needs the width.
                self.show_side(None);
            }
            Command::TogglePin(axiom) => self.navigate(|Open { session, .. }| {
                match session.pinned.iter().position(|it| *it == axiom) {
                    Some(place) => _ = session.pinned.remove(place),
                    None => session.pinned.push(axiom),
                }
            }),
            Command::CloseSide => self.show_side(None),
            Command::ReplaceSide(side) => self.navigate(|open| open.panels.side = side),
        }
    }

    fn navigate(&mut self, change: impl FnOnce(&mut Open)) {
        if let Some(open) = &mut self.open {
            change(open);
        }
    }

    fn show_side(&mut self, side: impl Into<Option<Side>>) {
        let (shown, replace) = (
            self.open.as_ref().and_then(|it| it.panels.side.as_ref()),
            Command::ReplaceSide(side.into()),
        );
        match shown.map(Side::typed).filter(|it| !it.is_empty()) {
            Some(typed) => self.commands.send(drafts::question(typed, vec![replace])),
            None => self.execute(replace),
        }
    }

    /// Changes the project, and has the reasoner follow if it is to.
    pub(super) fn step(&mut self, change: impl FnOnce(&mut Project) -> Option<Step>) {
        let Some(Open { session, panels }) = &mut self.open else {
            return;
        };
        let missing = session.project.missing_imports().len();
        let Some(Aftermath { matters, renames }) = session.step(change) else {
            return;
        };
        if !renames.is_empty() {
            panels.follow(&renames, &session.outline.catalog);
        }
        if matters && self.preferences.as_i_edit {
            session.classify();
        }
        if session.project.missing_imports().len() > missing {
            self.commands.send(FileCommand::FindImports);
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
        (wanted..done).for_each(|_| self.step(Project::undo));
        (done..wanted).for_each(|_| self.step(Project::redo));
    }

    fn prefer(&mut self, change: impl FnOnce(&mut Preferences)) {
        let old = self.preferences.clone();
        change(&mut self.preferences);
        self.apply_appearance();
        let (new, Some(Open { session, .. })) = (&self.preferences, &mut self.open) else {
            return;
        };
        session.stamp += 1;
        session.reasoning.memory_limit = new.memory_limit_in_bytes();
        if (old.names, old.language_order()) != (new.names, new.language_order()) {
            session.rename_all(new);
            if session.reasoning.is_current() {
                // The inferred trees are sorted by name too.
                session.classify();
            }
        }
        if new.as_i_edit && !old.as_i_edit && !session.reasoning.is_current() {
            session.classify();
        }
    }

    fn act(&mut self, action: Action) {
        let leave = |destination| Command::from(FileCommand::Leave(destination));
        let zoom = |app: &mut Self, zoom| app.prefer(|preferences| preferences.set_zoom(zoom));
        match action {
            Action::New => self.commands.send(leave(Destination::New)),
            Action::Quit => self.commands.send(leave(Destination::Quit)),
            Action::Open => self.commands.send(FileCommand::open()),
            Action::Preferences => self.commands.send(Command::dialog(PreferencesDialog)),
            Action::Keys => self.commands.send(Command::dialog(help::Keys)),
            Action::About => self.commands.send(help::about()),
            Action::Palette => self.search.open(&self.context, true),
            Action::ZoomIn => zoom(self, self.preferences.zoom() + 0.1),
            Action::ZoomOut => zoom(self, self.preferences.zoom() - 0.1),
            Action::ZoomReset => zoom(self, 1.0),
            Action::ToggleAsIEdit => self.prefer(|preferences| preferences.as_i_edit ^= true),
            Action::ToggleTheme => {
                let theme = if self.context.theme() == egui::Theme::Dark {
                    Theme::Light
                } else {
                    Theme::Dark
                };
                self.prefer(|preferences| preferences.theme = theme);
            }
            _ => self.act_on_ontology(action),
        }
    }

    fn act_on_ontology(&mut self, action: Action) {
        let Some(Open { session, panels }) = &mut self.open else {
            return;
        };
        let view = View {
            session,
            preferences: &self.preferences,
            commands: &self.commands,
        };
        if !view.allows(action) {
            match (action.entry().needs, view.selection.main()) {
                (Needs::Entity | Needs::Class, Some(entity)) if entity.is_built_in() => {
                    view.send(Command::Notify(format!(
                        "{} is part of OWL itself.",
                        view.name(entity)
                    )));
                }
                (Needs::Entity, None) => {
                    view.send(Command::Notify("Select an entity first.".to_owned()))
                }
                (Needs::Class, _) => view.send(Command::Notify("Select a class first.".to_owned())),
                _ => {}
            }
            return;
        }
        let works_in_tree = matches!(
            action,
            Action::AddChild
                | Action::AddSibling
                | Action::Rename
                | Action::FocusTree
                | Action::ToggleInferred
                | Action::ExpandAll
                | Action::CollapseAll
                | Action::Back
                | Action::Forward
        );
        if works_in_tree && !panels.tab.has_tree() {
            panels.tab = Tab::Entities;
        }
        match action {
            Action::Save => view.send(FileCommand::Save { then: Vec::new() }),
            Action::SaveAs => view.send(FileCommand::SaveAs),
            Action::ExportInferred => view.send(FileCommand::ExportInferred),
            Action::Reload => view.send(FileCommand::Leave(Destination::Reload)),
            Action::Close => view.send(FileCommand::Leave(Destination::StartPage)),
            Action::Undo => self.step(Project::undo),
            Action::Redo => self.step(Project::redo),
            Action::History => self.show_side(Side::History(Box::default())),
            Action::ShowEffects => self.show_side(Side::Effects(Box::default())),
            Action::AddChild | Action::AddSibling => panels
                .tree
                .start_adding(&view, action == Action::AddSibling),
            Action::Rename => panels.tree.start_renaming(&view),
            Action::CopyIri => {
                let iris: Vec<_> = view
                    .selection
                    .all()
                    .iter()
                    .map(|entity| &*entity.iri)
                    .collect();
                self.context.copy_text(iris.join("\n"));
            }
            Action::Search => self.search.open(&self.context, false),
            Action::Back | Action::Forward => {
                session.selection.go(action == Action::Forward, |entity| {
                    session.project.names().contains(entity)
                });
            }
            Action::Show(tab) => panels.tab = tab,
            Action::FocusTree => tree::focus(&self.context),
            Action::ToggleInferred => panels.tree.show_inferred(!panels.tree.shows_inferred()),
            Action::ExpandAll | Action::CollapseAll => {
                panels.tree.expand_all(&view, action == Action::ExpandAll)
            }
            Action::Classify => {
                session.classify();
                panels.tree.show_inferred(true);
                if session.reasoning.is_current() && session.reasoning.is_inconsistent() {
                    self.commands.send(Action::Explain);
                }
            }
            Action::Cancel => session.reasoning.cancel(),
            Action::Explain => {
                let entity = view
                    .selection
                    .main()
                    .filter(|_| !view.reasoning.is_inconsistent());
                view.send(Command::Explain(entity.map_or_else(
                    explanation::inconsistency,
                    explanation::unsatisfiability,
                )));
            }
            _ => view.send_or_notify(refactor::command(&view, action, panels.tree.path())),
        }
    }
}

impl Open {
    fn select(&mut self, entity: Entity) {
        if self.session.project.names().contains(&entity) {
            self.session.selection.set(entity.kind, vec![entity]);
            if !self.panels.tab.has_tree() {
                self.panels.tab = Tab::Entities;
            }
        }
    }

    fn show_axiom(&mut self, component: &Component) {
        // Of several entities with the subject's IRI, the axiom is listed under the one that it uses.
        let (names, mut used) = (self.session.project.names(), None);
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
                self.panels.tab = Tab::Entities;
            }
            None if matches!(component, Component::Rule(_)) => self.panels.tab = Tab::Rules,
            None => self.panels.tab = Tab::Ontology,
        }
    }
}

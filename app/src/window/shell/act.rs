//! What each action of the menus does.

use otus_document::model::{Entity, EntityKind};
use otus_document::refactor::{add_covering, make_defined, make_primitive};
use otus_workspace::Mutation;
use otus_workspace::edits::terms::lacks_range;
use otus_workspace::explain::{impossibility, inconsistency};
use otus_workspace::files::export::Export;

use super::dialogs::address::AddressDialog;
use super::dialogs::house_rules::HouseRulesPage;
use super::dialogs::preferences::PreferencesDialog;
use super::dialogs::{Form, curator, forms, help, terms};
use super::dock::Dock;
use super::{App, refactor};
use crate::window::context::preferences::Theme;
use crate::window::context::{
    Action, Command, Destination, FileCommand, Needs, Purpose, SideKind, ViewContext,
};
use crate::window::views::tree::TreePanel;
use crate::window::widgets::focus;

impl App {
    pub(super) fn act(&mut self, action: Action) {
        let mut is_allowed = action.needs() == Needs::Nothing;
        self.in_views(|cx, _| {
            is_allowed = cx.allows(action);
            obstacle(cx, action)
                .filter(|_| !is_allowed)
                .map(Command::Notify)
                .into_iter()
                .for_each(|it| cx.send(it));
        });
        if !is_allowed {
            return;
        }
        let makes_entities = matches!(
            action,
            Action::AddChild | Action::AddSibling | Action::AddMany | Action::Duplicate
        );
        if makes_entities && self.introduce_curator(action) {
            return;
        }
        let zoom = self.preferences.zoom();
        match action {
            Action::New => self.leave(Destination::New),
            Action::Open => self.pick(Purpose::Open),
            Action::NewWindow => self.open_window(),
            Action::OpenUrl => self.dialogs.push(AddressDialog::to_open()),
            Action::Borrow => self.ask_for_lender(),
            Action::Reload => self.leave(Destination::Reload),
            Action::Save => self.save(Vec::new()),
            Action::SaveAs => self.in_views(|cx, _| {
                cx.send(FileCommand::Pick(Purpose::Save(cx.active(), Vec::new())))
            }),
            Action::ExportInferred => self.in_views(|cx, _| {
                let export = Export::of_inferences(cx).map_err(str::to_owned);
                cx.send_or_notify(export.map(|it| FileCommand::Pick(Purpose::Export(it))));
            }),
            Action::Close => self.leave(Destination::StartPage),
            Action::Quit => self.leave(Destination::Quit),
            Action::Undo => self.mutate(Mutation::Undo),
            Action::Redo => self.mutate(Mutation::Redo),
            Action::History => self.show_side(Some(SideKind::History)),
            Action::AddChild | Action::AddSibling => self.add_entity(action == Action::AddSibling),
            Action::AddMany => self.fill(|cx| Some(forms::add_many(cx))),
            Action::AddAxiom => self.fill(|_| Some(forms::add_axiom())),
            Action::Rename => self.in_tree(TreePanel::start_renaming),
            Action::Delete => self.refactor(|cx, _| refactor::delete(cx)),
            Action::CopyIri => {
                let selected = self.open.iter().flat_map(|it| it.selection.all());
                self.context
                    .copy_text(Vec::from_iter(selected.map(|it| &*it.iri)).join("\n"));
            }
            Action::HouseRules => {
                let page = self.session().map(|it| HouseRulesPage::new(it));
                page.into_iter().for_each(|it| self.dialogs.push(it));
            }
            Action::Preferences => self.dialogs.push(PreferencesDialog),
            Action::Search => self.search.open(&self.context, false),
            Action::Palette => self.search.open(&self.context, true),
            Action::Back | Action::Forward => self.in_open(|open| {
                open.panels.reveal_tree();
                let names = open.session.names();
                open.selection
                    .go(action == Action::Forward, |it| names.contains(it));
            }),
            Action::Show(tab) => self.in_open(|open| open.panels.dock.reveal(tab)),
            Action::FocusTree => {
                self.in_tree(|_, _| {});
                focus::give_tree(&self.context);
            }
            Action::ToggleInferred => {
                self.in_tree(|tree, _| tree.show_inferred(!tree.shows_inferred()))
            }
            Action::TreeByRelation => self.fill(|_| Some(forms::tree_relation())),
            Action::ExpandAll => self.in_tree(|tree, cx| tree.expand_all(cx, true)),
            Action::CollapseAll => self.in_tree(|tree, cx| tree.expand_all(cx, false)),
            Action::ToggleTheme => {
                let is_dark = self.context.theme() == egui::Theme::Dark;
                self.prefer(|it| it.theme = if is_dark { Theme::Light } else { Theme::Dark });
            }
            Action::ZoomIn => self.prefer(|it| it.set_zoom(zoom + 0.1)),
            Action::ZoomOut => self.prefer(|it| it.set_zoom(zoom - 0.1)),
            Action::ZoomReset => self.prefer(|it| it.set_zoom(1.0)),
            Action::ResetLayout => {
                self.preferences.layout.reset_panels();
                self.in_open(|open| open.panels.dock = Dock::new(&[]));
            }
            Action::Classify => {
                self.in_open(|open| open.session.classify());
                self.in_views(|cx, panels| {
                    panels.tree.show_inferred(true);
                    if cx.reasoning().is_current() && cx.reasoning().is_inconsistent() {
                        cx.send(Action::Explain);
                    }
                });
            }
            Action::Cancel => self.in_open(|open| open.session.cancel()),
            Action::ToggleAsIEdit => self.prefer(|it| it.as_i_edit ^= true),
            Action::Explain => self.in_views(|cx, _| {
                let entity = cx
                    .selection
                    .main()
                    .filter(|_| !cx.reasoning().is_inconsistent());
                cx.send(Command::Explain(
                    entity.map_or_else(inconsistency, impossibility),
                ));
            }),
            Action::ShowEffects => self.show_side(Some(SideKind::Effects)),
            Action::ChangeIri => self.fill_about(forms::change_iri),
            Action::RenameNamespace => self.fill(|cx| Some(forms::rename_namespace(cx))),
            Action::Merge => self.fill_about(terms::merge),
            Action::Duplicate => self.fill_about(forms::duplicate),
            Action::Deprecate => self.fill_about(terms::obsolete),
            Action::MakeDefined => self.refactor(|cx, it| refactor::of_class(cx, it, make_defined)),
            Action::MakePrimitive => {
                self.refactor(|cx, it| refactor::of_class(cx, it, make_primitive))
            }
            Action::MakeSiblingsDisjoint => self.refactor(refactor::make_siblings_disjoint),
            Action::MakeDifferent => {
                self.in_views(|cx, _| cx.send_or_notify(refactor::make_different(cx)))
            }
            Action::AddCovering => self.refactor(|cx, it| refactor::of_class(cx, it, add_covering)),
            Action::AddClosure => self.refactor(refactor::add_closure),
            Action::MoveAxioms => self.in_views(|cx, _| cx.send(refactor::move_selected(cx))),
            Action::Keys => self.dialogs.push(help::Keys),
            Action::About => self.dialogs.push(help::about()),
        }
    }

    /// Asks who the user is, or which range of IDs is theirs, if `action` needs that. Says whether it has.
    fn introduce_curator(&mut self, action: Action) -> bool {
        let (mut form, mut question) = (None, None);
        self.in_views(|cx, _| {
            if cx.house_rules().needs_curator() && cx.preferences.curator.is_none() {
                form = Some(curator::introduction(cx, Some(action)));
            } else if lacks_range(cx) {
                question = curator::choice_of_range(cx, Some(action));
            }
        });
        let asks = form.is_some() || question.is_some();
        form.into_iter().for_each(|it| self.dialogs.push(it));
        question.into_iter().for_each(|it| self.dialogs.push(it));
        asks
    }

    /// A class of a project that defines its terms gets a form, and anything else a row in the tree.
    fn add_entity(&mut self, sibling: bool) {
        let mut form = None;
        self.in_tree(|tree, cx| match cx.selection.kind() {
            EntityKind::Class if cx.house_rules().has_entries() => {
                form = Some(terms::new_term(cx, tree.parent_for_new(cx, sibling)))
            }
            _ => tree.start_adding(cx, sibling),
        });
        form.into_iter().for_each(|it| self.dialogs.push(it));
    }

    fn in_tree(&mut self, change: impl FnOnce(&mut TreePanel, &ViewContext)) {
        self.in_views(|cx, panels| change(panels.reveal_tree(), cx));
    }

    /// Opens a form about the selected entity.
    fn fill_about(&mut self, form: fn(&ViewContext, Entity) -> Form) {
        self.fill(|cx| Some(form(cx, cx.selection.main()?.clone())));
    }

    /// Goes on as `refactor` says for the selected entity.
    fn refactor(&mut self, refactor: impl FnOnce(&ViewContext, &Entity) -> refactor::Proposal) {
        self.in_views(|cx, panels| {
            let cx = ViewContext {
                path: panels.tree.path(),
                ..*cx
            };
            cx.selection
                .main()
                .inspect(|it| cx.send_or_notify(refactor(&cx, it)));
        });
    }
}

/// What to say if `action` is not allowed, where another selection would allow it.
fn obstacle(cx: &ViewContext, action: Action) -> Option<String> {
    let needs = action.needs();
    let is_about_entity = matches!(
        needs,
        Needs::Selection | Needs::Entity | Needs::EntityAndImports
    );
    match cx.selection.main() {
        Some(it) if it.is_built_in() && (is_about_entity || needs == Needs::Class) => {
            Some(format!("{} is part of OWL itself.", cx.name(it)))
        }
        None if is_about_entity => Some("Select an entity first.".to_owned()),
        _ => (needs == Needs::Class).then(|| "Select a class first.".to_owned()),
    }
}

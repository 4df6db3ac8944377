//! The box that finds entities, annotations, axioms and commands. After `>` it is the palette.

use egui::{Area, EventFilter, Id, Key, Order, Role, TextEdit, Ui, vec2};
use otus_workspace::search::{Hit, Scan, Target};

use super::action_table;
use super::context::ShellContext;
use crate::window::context::{Action, Command};
use crate::window::widgets::{self, Icon, Item, Pen, focus, take_key, theme};

const NAME: &str = "Search";
const WIDTH: f32 = 620.0;
const ROWS_IN_VIEW: f32 = 14.0;

#[derive(Default)]
pub struct Search {
    text: String,
    /// The scan for the text, while the list is open.
    scan: Option<Scan<Action>>,
    highlighted: Option<usize>,
}

impl Search {
    /// Gives the box the keyboard, for commands alone if `palette`.
    pub fn open(&mut self, context: &egui::Context, palette: bool) {
        if palette || self.text.starts_with('>') {
            self.text = if palette { ">" } else { "" }.to_owned();
        }
        focus::give_field(
            context,
            widgets::field_id(NAME),
            usize::from(palette)..self.text.chars().count(),
        );
    }

    pub fn is_scanning(&self) -> bool {
        self.scan.as_ref().is_some_and(|scan| !scan.is_done())
    }

    pub fn show(&mut self, ui: &mut Ui, shell: &ShellContext) {
        let id = widgets::field_id(NAME);
        let had_focus = ui.memory(|memory| memory.has_focus(id) || memory.had_focus_last_frame(id));
        let count = self.scan.as_ref().map_or(0, |scan| scan.hits().len());
        let moved = had_focus && widgets::move_highlight(ui, &mut self.highlighted, count);
        let entered = had_focus && take_key(ui, Key::Enter);
        let escaped = had_focus && take_key(ui, Key::Escape);

        let wide = ui.available_width() > 280.0;
        let (hint, action) = match shell.cx {
            Some(_) => (
                if wide {
                    "Search names, axioms, commands"
                } else {
                    "Search"
                },
                Action::Search,
            ),
            None => ("Search commands", Action::Palette),
        };
        let keys = EventFilter {
            tab: false,
            horizontal_arrows: true,
            vertical_arrows: true,
            escape: true,
        };
        let shows_key = self.text.is_empty() && ui.available_width() > 130.0;
        let field = ui
            .add(
                widgets::styled(ui, TextEdit::singleline(&mut self.text), id, hint)
                    .event_filter(keys),
            )
            .accessible_name(NAME);
        if shows_key && self.text.is_empty() {
            let key = Pen::NOTE.whole(ui, &action.entry().key_text(ui.ctx()));
            widgets::paint_note(ui, field.rect, key);
        }
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        if self.text.trim().is_empty() {
            self.scan = None;
        } else if has_focus
            && self
                .scan
                .as_ref()
                .is_none_or(|scan| !scan.is_for(&self.text, shell.session()))
        {
            let allowed = action_table::entries().filter(|it| shell.allows(it.action));
            let commands = allowed.map(|it| (it.action, it.title));
            self.scan = Some(Scan::new(&self.text, shell.session(), commands));
            self.highlighted = Some(0);
        }
        let mut chosen = self.highlighted.filter(|_| entered);
        if let Some(scan) = &mut self.scan {
            if !scan.is_done() {
                scan.advance(shell.session(), entered);
                ui.ctx().request_repaint();
            }
            let (clicked, pointed_at) =
                results(ui, shell, scan, field.rect, self.highlighted, moved);
            chosen = chosen.or(clicked);
            if chosen.is_none() && !has_focus && !pointed_at {
                self.scan = None;
            }
        }
        let hit = chosen.and_then(|index| self.scan.as_ref()?.hits().get(index));
        if let Some(hit) = hit {
            shell.send(match &hit.target {
                Target::Command(action) => Command::Act(*action),
                Target::Entity(entity) => Command::Select(entity.clone()),
                Target::Axiom(axiom) => Command::ShowAxiom(axiom.component.clone()),
            });
        }
        if hit.is_some() || escaped {
            *self = Self::default();
            focus::give_tree(ui.ctx());
        }
    }
}

/// Shows the hits under `field`. Gives the one clicked, and whether the pointer is on the list.
fn results(
    ui: &Ui,
    shell: &ShellContext,
    scan: &Scan<Action>,
    field: egui::Rect,
    highlighted: Option<usize>,
    moved: bool,
) -> (Option<usize>, bool) {
    let window = ui.ctx().content_rect();
    let width = WIDTH.min(window.width() - 40.0);
    let corner = field.left_bottom()
        + vec2(
            ((field.width() - width) / 2.0).min(window.right() - 20.0 - width - field.left()),
            6.0,
        );
    let row = theme::ROW + 2.0;
    let height = (ROWS_IN_VIEW * row).min(window.bottom() - corner.y - 60.0);
    let mut clicked = None;
    let area = Area::new(Id::unique("search results"))
        .order(Order::Foreground)
        .fixed_pos(corner)
        .show(ui.ctx(), |ui| {
            theme::floating(ui).show(ui, |ui| {
                widgets::menu_body(ui, width);
                let list = egui::ScrollArea::vertical()
                    .id_salt(scan.text())
                    .max_height(height)
                    .min_scrolled_height(height);
                list.show(ui, |ui| {
                    for (index, hit) in scan.hits().iter().enumerate() {
                        // Setting text is most of a keystroke's cost, and most of the hits are out of view.
                        let place = egui::Rect::from_min_size(ui.cursor().min, vec2(width, row));
                        if !ui.is_rect_visible(place) && highlighted != Some(index) {
                            ui.allocate_space(vec2(ui.available_width(), row));
                            continue;
                        }
                        let (icon, text, note) = describe(hit, ui.ctx(), shell);
                        let item = Item::new(icon, &text, &note, highlighted == Some(index))
                            .show(ui, Role::ListBoxOption);
                        if moved && highlighted == Some(index) {
                            item.scroll_to_me(None);
                        }
                        clicked = clicked.or(item.clicked().then_some(index));
                    }
                });
                if scan.hits().is_empty() {
                    ui.horizontal(|ui| {
                        ui.add_space(theme::PADDING);
                        widgets::hint(
                            ui,
                            if scan.is_done() {
                                "Nothing matches."
                            } else {
                                "Searching…"
                            },
                        );
                    });
                }
            });
        });
    (clicked, area.response.contains_pointer())
}

/// A hit's icon, text and note.
fn describe(
    hit: &Hit<Action>,
    context: &egui::Context,
    shell: &ShellContext,
) -> (Option<Icon>, String, String) {
    match (&hit.target, shell.cx) {
        (Target::Command(action), _) => (
            Some(Icon::Collapsed),
            shell.title(*action),
            action_table::entry(*action).key_text(context),
        ),
        (Target::Entity(entity), Some(cx)) => {
            let note = hit
                .matched
                .clone()
                .unwrap_or_else(|| cx.parent_name(entity));
            (
                Some(Icon::of(cx, entity)),
                cx.name(entity).into_owned(),
                note,
            )
        }
        _ => (None, hit.matched.clone().unwrap_or_default(), String::new()),
    }
}

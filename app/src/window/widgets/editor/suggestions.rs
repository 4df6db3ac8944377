//! The list under the word being typed.

use std::ops::Range;

use egui::{Area, Id, Key, Order, Rect, Role, Ui, vec2};
use otus_document::Kinds;
use otus_document::manchester::{Grammar, Style};
use otus_document::model::EntityKind;
use otus_workspace::query::annotations::properties_matching;

use crate::window::context::{KINDS, ViewContext};
use crate::window::widgets::{self, Icon, Item, take_key, theme};

const MOST_NAMES: usize = 60;
const ROWS_IN_VIEW: usize = 9;
const WIDTH: f32 = 340.0;

#[derive(Clone)]
pub struct Choice {
    pub insert: String,
    /// The entity to make first.
    pub creates: Option<(EntityKind, String)>,
    shown: String,
    style: Style,
}

pub struct Suggestions {
    /// The bytes that a choice replaces.
    pub range: Range<usize>,
    choices: Vec<Choice>,
    /// What Enter takes. Nothing while the text is right as it is, so that Enter submits it.
    highlighted: Option<usize>,
}

/// The words that offer to make an entity.
pub fn offer(kind: EntityKind, name: &str) -> String {
    format!("Create {kind} “{name}”")
}

/// `kinds` in the order of the tree's tabs.
pub fn likeliest_first(kinds: Kinds) -> impl Iterator<Item = EntityKind> {
    KINDS
        .into_iter()
        .map(|(kind, _)| kind)
        .filter(move |&kind| kinds.contains(kind))
}

impl Suggestions {
    /// What fits at `cursor` in `text`, of which the user sees what follows the first `lead` bytes.
    /// Unless they were `asked` for, there are none before a word has been begun.
    pub fn at(
        cx: &ViewContext,
        grammar: Grammar,
        text: &str,
        cursor: usize,
        lead: usize,
        asked: bool,
        is_valid: bool,
    ) -> Option<Self> {
        let mut completion =
            cx.with_parser(|parser| parser.complete(grammar, text, cursor, MOST_NAMES));
        if completion.expected.kinds() == EntityKind::AnnotationProperty.into() {
            let found = properties_matching(cx, &completion.typed)
                .into_iter()
                .take(MOST_NAMES);
            completion
                .suggestions
                .retain(|it| !matches!(it.1, Style::Entity(_)));
            completion
                .suggestions
                .extend(found.map(|it| (cx.manchester().entity(&it).into(), Style::Entity(it))));
        }
        let (typed, word) = (&completion.typed, &text[completion.range.clone()]);
        if typed.is_empty() && !asked || completion.range.start < lead {
            return None;
        }
        // After a lead, only the section's own kind of axiom is wanted.
        let fits = |style: &Style| match style {
            Style::Entity(entity) => entity.kind != EntityKind::AnnotationProperty,
            other => *other != Style::Keyword,
        };
        let found = completion
            .suggestions
            .iter()
            .filter(|(_, style)| lead == 0 || fits(style));
        let mut choices: Vec<_> = found.map(|(text, style)| choice(cx, text, style)).collect();
        let is_whole = |choice: &Choice| choice.shown == *typed || choice.insert.trim_end() == word;
        let is_known = is_valid || choices.iter().any(is_whole);
        if !is_known && typed.starts_with(char::is_alphabetic) && !typed.contains(':') {
            let kinds = likeliest_first(completion.expected.kinds());
            let kinds = kinds.filter(|&kind| lead == 0 || kind != EntityKind::AnnotationProperty);
            // Beside names that fit, one offer is enough.
            let offers = if choices
                .iter()
                .any(|it| matches!(it.style, Style::Entity(_)))
            {
                1
            } else {
                3
            };
            choices.extend(
                kinds
                    .take(offers)
                    .map(|kind| creation(kind, typed.trim(), word)),
            );
        }
        let says_nothing = choices
            .iter()
            .all(|choice| choice.insert.trim_end() == word)
            && !asked;
        let range = completion.range.start - lead..completion.range.end - lead;
        let highlighted = (asked || !is_known).then_some(0);
        (!choices.is_empty() && !says_nothing).then_some(Self {
            range,
            choices,
            highlighted,
        })
    }

    /// Takes the arrow keys, Tab and Enter.
    pub fn keys(&mut self, ui: &Ui) -> Option<Choice> {
        widgets::move_highlight(ui, &mut self.highlighted, self.choices.len());
        let taken =
            take_key(ui, Key::Tab) || self.highlighted.is_some() && take_key(ui, Key::Enter);
        if taken {
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }
        taken.then(|| self.choices[self.highlighted.unwrap_or(0)].clone())
    }

    /// Shows the list by `word`. Gives what was clicked, and whether the pointer is on the list.
    pub fn show(&self, ui: &Ui, cx: &ViewContext, id: Id, word: Rect) -> (Option<Choice>, bool) {
        let rows = self.choices.len().min(ROWS_IN_VIEW);
        let first = (self.highlighted.unwrap_or(0) + 1).saturating_sub(rows);
        let more = self.choices.len() - first - rows;
        let height =
            rows as f32 * (theme::ROW + 2.0) + 10.0 + if more > 0 { theme::ROW } else { 0.0 };
        let fits_below = word.bottom() + 9.0 + height < ui.ctx().content_rect().bottom();
        let corner = if fits_below {
            word.left_bottom() + vec2(-33.0, 9.0)
        } else {
            word.left_top() - vec2(33.0, 9.0 + height)
        };
        let mut clicked = None;
        let area = Area::new(id.with("suggestions"))
            .order(Order::Tooltip)
            .fixed_pos(corner)
            .show(ui.ctx(), |ui| {
                theme::floating(ui).show(ui, |ui| {
                    widgets::menu_body(ui, WIDTH);
                    for (index, choice) in self.choices.iter().enumerate().skip(first).take(rows) {
                        let (icon, note) = match (&choice.style, &choice.creates) {
                            (Style::Entity(entity), _) => {
                                (Some(Icon::of(cx, entity)), cx.parent_name(entity))
                            }
                            (_, Some(_)) => (Some(Icon::Plus), String::new()),
                            _ => (None, "keyword".to_owned()),
                        };
                        let item =
                            Item::new(icon, &choice.shown, &note, self.highlighted == Some(index));
                        if item.show(ui, Role::ListBoxOption).clicked() {
                            clicked = Some(choice.clone());
                        }
                    }
                    if more > 0 {
                        ui.horizontal(|ui| {
                            ui.add_space(28.0);
                            widgets::hint(ui, "More below; keep typing to narrow them.");
                        });
                    }
                });
            });
        (clicked, area.response.contains_pointer())
    }
}

fn choice(cx: &ViewContext, text: &str, style: &Style) -> Choice {
    let (insert, shown) = match style {
        Style::Entity(entity) => (text.to_owned(), cx.name(entity).into_owned()),
        _ => (format!("{text} "), text.to_owned()),
    };
    Choice {
        insert,
        creates: None,
        shown,
        style: style.clone(),
    }
}

fn creation(kind: EntityKind, name: &str, word: &str) -> Choice {
    let is_open = word.starts_with('\'') && !word.ends_with('\'');
    let insert = if is_open {
        format!("{}'", word.trim_end())
    } else {
        word.to_owned()
    };
    Choice {
        insert,
        creates: Some((kind, name.to_owned())),
        shown: offer(kind, name),
        style: Style::Plain,
    }
}

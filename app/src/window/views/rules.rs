//! The Rules tab: the SWRL rules of the ontology and its imports, edited in place.

use egui::Ui;
use otus_document::manchester::Grammar;
use otus_document::model::{Component, Entity, EntityKind, iri, vocabulary};
use otus_workspace::Derived;
use otus_workspace::edits::sections::Section;
use otus_workspace::words::{quoting, sentence};

use crate::window::context::{TabKind, TabName, View, ViewContext};
use crate::window::widgets::axioms::{Content, List, Lists, Origin, Row};
use crate::window::widgets::{self, Pen, theme};

const HINT: &str = "A rule, such as: Woman(?x) ^ childOf(?x, ?y) -> daughterOf(?x, ?y)";
const RULES: Section = Section::whole("Rules", (Grammar::Rule, HINT), |axiom, _| {
    matches!(axiom, Component::Rule(_))
});

const ADVICE: &str = "When everything before the arrow holds, so does everything after it. \
    Rules apply to named individuals, and the reasoner uses them like any other axiom.";

/// What can stand in a rule, each with its meaning.
const ATOMS: [(&str, &str); 7] = [
    ("Person(?x)", "?x is in a class"),
    ("(hasChild some Person)(?x)", "?x is in a class expression"),
    ("hasChild(?x, ?y)", "a property links two individuals"),
    ("hasAge(?x, ?age)", "?x has a data value"),
    (
        "sameAs(?x, ?y), differentFrom(?x, ?y)",
        "two individuals are known to be one, or two",
    ),
    ("swrlb:greaterThan(?age, 17)", "a comparison of values"),
    (
        "swrlb:add(?next, ?age, 1)",
        "a computation, with its result first",
    ),
];

/// From this many rules on, there is a box to filter them.
const MANY: usize = 8;

/// What is derived from the ontology and the reasoner's results.
struct RuleList {
    rules: List,
    total: usize,
    /// Each rule that the reasoner cannot use, under the reason.
    unused: Vec<(String, List)>,
}

#[derive(Default)]
pub struct RulesTab {
    filter: String,
    listing: Derived<RuleList, String>,
    lists: Lists,
}

pub const TAB: TabKind = TabKind::of::<RulesTab>(TabName::RULES, "Rules tab");

impl View for RulesTab {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let filter = self.filter.to_lowercase();
        let listing = self.listing.derive(cx.on_results(), filter.clone(), || {
            RuleList::new(cx, &filter)
        });
        widgets::page(ui, "rules", |ui| {
            widgets::title(ui, "SWRL rules");
            widgets::hint(ui, ADVICE);
            if listing.total >= MANY || !self.filter.is_empty() {
                ui.add_space(theme::GAP);
                widgets::field(ui, &mut self.filter, "Filter rules", "Filter");
            }
            self.lists.show(ui, cx, &listing.rules);
            match (listing.total, listing.rules.rows.len()) {
                (0, _) if self.lists.is_editing() => {}
                (0, _) => drop(widgets::hint(
                    ui,
                    "There are no rules yet. Press + to write one.",
                )),
                (_, 0) => drop(widgets::hint(ui, "No rule has this text in it.")),
                _ => {}
            }
            if !listing.unused.is_empty() {
                widgets::heading(ui, "Not used by the reasoner, or not for all values", None);
            }
            for (reason, list) in &listing.unused {
                widgets::error(ui, reason);
                self.lists.show_rows(ui, cx, list);
            }
            reference(ui);
        });
    }
}

impl RuleList {
    fn new(cx: &ViewContext, filter: &str) -> Self {
        let content = Content::Section(
            RULES,
            Entity::new(EntityKind::Class, iri(vocabulary::owl::THING)),
        );
        let is_rule = |component: &Component| matches!(component, Component::Rule(_));
        let mut rows = Vec::new();
        for ontology in cx.project().ontologies() {
            let rules = ontology
                .general_axioms()
                .filter(|axiom| is_rule(&axiom.component));
            rows.extend(rules.map(|rule| Row::new(rule.clone(), Origin::Asserted(ontology.id()))));
        }
        let total = rows.len();
        let text = |row: &Row| String::from(cx.renderer().axiom(&row.axiom.component));
        rows.retain(|row| filter.is_empty() || text(row).to_lowercase().contains(filter));
        let left_out = cx.reasoning().left_out().iter();
        let unused =
            left_out.filter(|it| is_rule(&it.axiom.component) && cx.home_of(&it.axiom).is_some());
        let unused = unused.enumerate().map(|(index, it)| {
            let reason = sentence(&it.reason.to_string_with(quoting(cx.names())));
            let (title, rows) = (format!("Unused rule {index}"), vec![Row::of(cx, &it.axiom)]);
            (reason, List::new(title, content.clone(), rows))
        });
        Self {
            unused: unused.collect(),
            total,
            rules: List::new(RULES.title, content, rows).addable().sorted(cx),
        }
    }
}

fn reference(ui: &mut Ui) {
    ui.add_space(theme::SECTION_GAP);
    widgets::heading(ui, "What can stand in a rule, joined by ^", None);
    theme::card(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        for (atom, meaning) in ATOMS {
            ui.columns_const(|[left, right]| {
                Pen::SMALL.label(left, atom);
                widgets::hint(right, meaning);
            });
        }
    });
}

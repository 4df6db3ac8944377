//! How large the ontology is, its logic, and the profiles that it is in.

use egui::{Role, Ui, vec2};
use otus_reasoner::profile::Profile;
use otus_workspace::words::{grouped, quoting};
use otus_workspace::{Derived, Memo, Revision};

use crate::window::context::ViewContext;
use crate::window::widgets::axioms::groups::Group;
use crate::window::widgets::axioms::{Lists, Row};
use crate::window::widgets::{self, Icon, Pen, Tab, palette, theme};

const TILE: egui::Vec2 = vec2(148.0, 52.0);

#[derive(Default)]
pub struct Metrics {
    /// The profile whose offending axioms are listed.
    chosen: Option<Profile>,
    violation_counts: Memo<Revision, [usize; 4]>,
    violations: Derived<Vec<Group>, Profile>,
}

impl Metrics {
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext, lists: &mut Lists) {
        widgets::heading(
            ui,
            if cx.has_imports() {
                "Metrics of all the open ontologies"
            } else {
                "Metrics"
            },
            None,
        );
        let Some(report) = cx.inspection().statements() else {
            widgets::hint(ui, "Counting…");
            return;
        };
        let survey = &report.survey;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.y = theme::GAP;
            tile(ui, "Description logic", survey.logic());
            survey
                .counts()
                .labelled()
                .into_iter()
                .for_each(|(name, count)| tile(ui, name, &grouped(count)));
        });

        widgets::heading(ui, "Profiles", None);
        let colours = palette(ui);
        let counts = self.violation_counts.get(cx.inspection().revision(), || {
            Profile::ALL.map(|it| survey.violations(it).count())
        });
        ui.horizontal_wrapped(|ui| {
            for (profile, count) in Profile::ALL.into_iter().zip(*counts) {
                let name = profile.to_string();
                let tab = Tab::new(&name, self.chosen == Some(profile))
                    .icon(if count == 0 { Icon::Check } else { Icon::Close }, true);
                if tab.count(count, Some(colours.error)).show(ui).clicked() {
                    self.chosen = (self.chosen != Some(profile)).then_some(profile);
                }
            }
        });
        let Some(profile) = self.chosen else {
            widgets::hint(
                ui,
                "Choose a profile to see the axioms that keep the ontology out of it.",
            );
            return;
        };
        let derive = || {
            let faults = survey.violations(profile).map(|it| {
                let cause = it.cause.to_string_with(quoting(cx.names()));
                (cause, Row::of(cx, &it.axiom), &it.because[..])
            });
            Group::by_cause(cx, &profile.to_string(), faults)
        };
        let groups = self.violations.derive(cx.on_inspection(), profile, derive);
        Group::show_all(groups, ui, cx, lists);
        if groups.is_empty() {
            widgets::hint(ui, format!("The ontology is in {profile}."));
        }
    }
}

fn tile(ui: &mut Ui, name: &str, value: &str) {
    let colours = palette(ui);
    let tile = ui.allocate_response(TILE, egui::Sense::hover());
    widgets::paint_box(
        ui,
        tile.rect,
        theme::CARD_RADIUS,
        colours.panel,
        colours.border,
    );
    let (top, bottom) = tile
        .rect
        .shrink2(vec2(theme::PADDING, 6.0))
        .split_top_bottom_at_fraction(0.56);
    Pen::LEAD.write(ui, value, top);
    Pen::NOTE.write(ui, name, bottom);
    widgets::describe(ui, &tile, Role::Label, &format!("{name}: {value}"), None);
}

//! The Problems tab: the workspace's report, with each problem leading to its place.

mod quality;

use egui::Ui;
use otus_workspace::Derived;
use otus_workspace::explain::emptiness;
use otus_workspace::problems::{CheckResult, Fix, Listing, Message, Problem, Severity};
use otus_workspace::words::{grouped, sentence, shortened};

use crate::window::context::{Command, TabKind, TabName, View, ViewContext};
use crate::window::widgets::axioms::groups::{Group, LINES, MOST_FAULTS, offer};
use crate::window::widgets::axioms::{Lists, Row};
use crate::window::widgets::imports::remedies;
use crate::window::widgets::{self, Pen, banners, palette, theme};

const LONGEST_MESSAGE: usize = 600;

#[derive(Default)]
pub struct ProblemsTab {
    lists: Lists,
    /// The rows of each section.
    groups: Derived<Vec<Vec<Group>>>,
    /// How many messages of a kind are shown beyond the first.
    more_lines: usize,
    quality: quality::QualityList,
}

pub const TAB: TabKind = TabKind {
    count: |cx| {
        let quality = cx.inspection().quality().report().count(Severity::Error);
        quality + (cx.inspection().report()).map_or(0, |it| it.count(Severity::Error))
    },
    ..TabKind::of::<ProblemsTab>(TabName::PROBLEMS, "Problems tab")
};

impl View for ProblemsTab {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        cx.inspection().watch();
        let sections = cx.inspection().report().map_or(&[][..], |it| &it.sections);
        let groups = self.groups.derive(cx.on_inspection(), (), || {
            sections.iter().map(|it| groups(cx, it)).collect()
        });
        widgets::page(ui, "problems", |ui| {
            ui.horizontal(|ui| {
                widgets::title(ui, "Problems");
                widgets::from_right(ui, |ui| quality::switch(ui, cx));
            });
            ui.add_space(theme::GAP);
            banners::out_of_date(ui, cx);
            self.quality.show_changed(ui, cx);
            let mut heading = "";
            for (section, groups) in sections.iter().zip(groups) {
                let (check, problems) = (section.check, &section.problems[..]);
                if check.heading != heading && check.listing != Listing::Files {
                    heading = check.heading;
                    widgets::heading(ui, heading, None);
                }
                match check.listing {
                    Listing::Banner => problems.iter().for_each(|it| {
                        banners::inconsistent(ui, cx, &sentence(&it.message.text(cx)));
                    }),
                    Listing::Inferences | Listing::Axioms | Listing::Causes => {
                        Group::show_all(groups, ui, cx, &mut self.lists);
                        unlisted(ui, problems, MOST_FAULTS);
                    }
                    Listing::Entities => entities(ui, cx, section),
                    Listing::Messages => {
                        messages(
                            ui,
                            cx,
                            heading,
                            check.advice,
                            problems,
                            &mut self.more_lines,
                        );
                    }
                    Listing::Files => files(ui, cx, section, &mut self.more_lines),
                }
                if section.has_fixes && widgets::action(ui, check.fix_all, check.fix_all).clicked()
                {
                    let fixes = problems.iter().filter_map(|it| it.fixes.first());
                    cx.send_or_notify(Fix::edit(cx, check.fix_all, fixes));
                }
            }
            self.quality.show_rest(ui, cx);
            if sections.is_empty() && cx.inspection().quality().report().groups.is_empty() {
                let is_sure = cx.reasoning().is_current()
                    && !cx.reasoning().may_have_more()
                    && cx.inspection().is_current(cx, cx.reasoning());
                let text = match is_sure {
                    true => "No problems were found.",
                    false => "None has been found so far.",
                };
                Pen::BODY.tinted(palette(ui).good).label(ui, text);
            }
        });
    }
}

/// The rows of a section that lists axioms.
fn groups(cx: &ViewContext, section: &CheckResult) -> Vec<Group> {
    let (check, is_stale) = (
        section.check,
        !cx.inspection().has_results_of(cx.reasoning()),
    );
    let faults = section.problems.iter().filter_map(|problem| {
        let (message, advice) = (|| problem.message.text(cx), || check.advice.to_owned());
        let asserted = || Some(Row::of(cx, problem.axioms.first()?));
        let (cause, row, note) = match check.listing {
            Listing::Causes => (message(), asserted()?, None),
            Listing::Axioms => (advice(), asserted()?, Some(message())),
            _ => {
                let goal = emptiness(problem.entities.first()?.clone());
                (advice(), Row::inferred(goal).stale(is_stale), None)
            }
        };
        // An inferred row has its button where the note would be.
        let line = line(cx, problem).filter(|_| check.listing != Listing::Inferences);
        let line = line.map(|it| format!("line {it}"));
        let mut row = row.note(Vec::from_iter(note.into_iter().chain(line)).join(" · "));
        row.fixes.clone_from(&problem.fixes);
        Some((cause, row, problem.axioms.get(1..).unwrap_or_default()))
    });
    // Lists are told apart by their titles, and checks may share a heading.
    let title = format!("{}: {}", check.heading, check.advice);
    match check.listing {
        Listing::Inferences | Listing::Axioms | Listing::Causes => {
            Group::by_cause(cx, &title, faults)
        }
        _ => Vec::new(),
    }
}

fn line(cx: &ViewContext, problem: &Problem) -> Option<usize> {
    problem.place?.line(cx)
}

/// Says how many of `problems` come after the `most` that are listed.
fn unlisted(ui: &mut Ui, problems: &[Problem], most: usize) {
    if let Some(rest @ 1..) = problems.len().checked_sub(most) {
        let text = format!("and {} more, which “otus check” lists", grouped(rest));
        widgets::hint(ui, text);
    }
}

fn entities(ui: &mut Ui, cx: &ViewContext, section: &CheckResult) {
    widgets::hint(ui, section.check.advice);
    ui.horizontal_wrapped(|ui| {
        let shown = section.problems.iter().take(LINES);
        for entity in shown.filter_map(|it| cx.entity_named(it.entities.first()?)) {
            let name = cx.name(&entity);
            if widgets::text_button(ui, &name, &format!("Show {name}"), Pen::BODY).clicked() {
                cx.send(Command::Select(entity.clone()));
            }
        }
        unlisted(ui, &section.problems, LINES);
    });
}

/// The problems of one file stand together, so its last one is found without going through them.
fn files(ui: &mut Ui, cx: &ViewContext, section: &CheckResult, more: &mut usize) {
    let file = |problem: &Problem| problem.place.map(|it| it.ontology);
    let mut rest = &section.problems[..];
    while let Some(first) = rest.first() {
        let own;
        (own, rest) = rest.split_at(rest.partition_point(|it| file(it) == file(first)).max(1));
        let name = cx.ontology_name(file(first).unwrap_or(cx.active()));
        let heading = format!("{} {name}", section.check.heading);
        widgets::heading(ui, &heading, None);
        messages(ui, cx, &heading, section.check.advice, own, more);
    }
}

fn messages(
    ui: &mut Ui,
    cx: &ViewContext,
    heading: &str,
    advice: &str,
    problems: &[Problem],
    more: &mut usize,
) {
    if !advice.is_empty() {
        widgets::hint(ui, advice);
    }
    let shown = LINES + *more;
    for problem in problems.iter().take(shown) {
        let text = match &problem.message {
            Message::Import(import) => {
                widgets::entry(ui, "", &import.iri, "", &[]);
                remedies(ui, cx, import);
                continue;
            }
            Message::Triple(_) => problem.message.text(cx),
            message => sentence(&message.text(cx)),
        };
        ui.horizontal_wrapped(|ui| {
            ui.add_space(theme::PADDING);
            line(cx, problem).inspect(|line| _ = widgets::hint(ui, format!("Line {line}")));
            let label = egui::Label::new(shortened(&text, LONGEST_MESSAGE));
            ui.add(label.wrap().selectable(true));
            if let Some(entity) = problem.entities.first().and_then(|it| cx.entity_named(it))
                && widgets::action(ui, "Show", &format!("Show {}", cx.name(&entity))).clicked()
            {
                cx.send(Command::Select(entity));
            }
            offer(ui, cx, &problem.fixes);
        });
    }
    let text = format!("Show more of {}", grouped(problems.len()));
    if problems.len() > shown
        && widgets::action(ui, &text, &format!("Show more of {heading}")).clicked()
    {
        *more += shown;
    }
}

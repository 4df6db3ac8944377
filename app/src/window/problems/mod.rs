//! The Problems tab: everything that is wrong with the ontology, each leading to its place.

mod groups;
mod remarks;
mod roots;

use egui::Ui;
use otus_document::model::{Entity, EntityKind, Iri, for_each_entity};
use otus_reasoner::explain::Culprit;
use otus_reasoner::profile::{Cause, Profile};

use super::axioms::{Content, List, Lists, Row};
use super::command::Command;
use super::edits;
use super::look::theme::{self, palette};
use super::look::widgets;
use super::memo::Memo;
use super::ontology::imports;
use super::side::explanation;
use super::task::Task;
use super::view::View;
pub use groups::{Group, fault, with_names};
use roots::Roots;

/// How many unread triples or warnings of one file are listed at first.
const LINES: usize = 30;

/// The number on the tab: the problems that make an inference wrong or incomplete.
pub fn count(view: &View) -> usize {
    let results = view.reasoning.results();
    let reasoned = results.map_or(0, |it| {
        it.inferred
            .as_ref()
            .map_or(1, |it| it.unsatisfiable_classes.len())
            + it.left_out.len()
    });
    reasoned + view.project.missing_imports().len() + view.broken_triples
}

#[derive(Default)]
struct Findings {
    unsatisfiable: Vec<Group>,
    /// Under their headings.
    others: Vec<(&'static str, Vec<Group>)>,
    undeclared: Vec<Entity>,
}

#[derive(Default)]
pub struct ProblemsTab {
    lists: Lists,
    findings: Memo<[u64; 4], Findings>,
    /// The search for the root causes among the unsatisfiable classes of one run, and its answer.
    roots: Memo<u64, (Option<Task<Roots>>, Roots)>,
    more_lines: usize,
}

impl ProblemsTab {
    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let has_unsatisfiable = view
            .reasoning
            .inferred()
            .is_some_and(|it| !it.unsatisfiable_classes.is_empty());
        let roots = (has_unsatisfiable && view.reasoning.is_complete()).then(|| {
            let (task, roots) = self
                .roots
                .get(view.reasoning.stamp(), || (Some(roots::search(view)), None));
            *roots = Task::finish(task)
                .and_then(Result::ok)
                .flatten()
                .or(roots.take());
            roots.as_ref()
        });
        let roots = roots.flatten();
        let inspected = view
            .inspection
            .report()
            .map_or(u64::MAX, |report| report.revision);
        let findings = self.findings.get(
            [
                view.stamp,
                view.reasoning.stamp(),
                inspected,
                roots.is_some().into(),
            ],
            || find(view, roots),
        );
        widgets::page(ui, "problems", |ui| {
            widgets::title(ui, "Problems");
            ui.add_space(theme::GAP);
            view.warn_if_out_of_date(ui);
            let top = ui.cursor().top();
            let colours = palette(ui);
            let text = "The ontology is inconsistent: its axioms cannot all be true.";
            view.warn_if_inconsistent(ui, text);
            if !findings.unsatisfiable.is_empty() {
                widgets::heading(ui, "Unsatisfiable classes", None);
                Group::show_all(&findings.unsatisfiable, ui, view, &mut self.lists);
            }
            let missing = view.project.missing_imports();
            if !missing.is_empty() {
                widgets::heading(ui, "Missing imports", None);
                missing
                    .iter()
                    .for_each(|import| imports::show_missing(ui, view, import));
            }
            for (heading, groups) in &findings.others {
                widgets::heading(ui, heading, None);
                Group::show_all(groups, ui, view, &mut self.lists);
            }
            undeclared(ui, view, &findings.undeclared);
            remarks::show(ui, view, &mut self.more_lines);
            if ui.cursor().top() == top {
                let is_sure = view.reasoning.is_current()
                    && !view.reasoning.may_have_more()
                    && inspected == view.project.revision();
                widgets::label(
                    ui,
                    if is_sure {
                        "No problems were found."
                    } else {
                        "None has been found so far."
                    },
                    theme::regular(theme::BODY),
                    colours.good,
                );
            }
        });
    }
}

fn find(view: &View, causes: Option<&(Vec<Iri>, Vec<Culprit>)>) -> Findings {
    let (roots, culprits) = (causes.map(|it| &it.0), causes.map_or(&[][..], |it| &it.1));
    let mut findings = Findings::default();
    let classes = view
        .reasoning
        .inferred()
        .map_or(&[][..], |it| &it.unsatisfiable_classes);
    let classes = classes
        .iter()
        .map(|&node| view.outline.catalog.entity(node));
    let is_root = |class: &&Entity| {
        class.kind == EntityKind::Class && roots.is_none_or(|roots| roots.contains(&class.iri))
    };
    let (causes, victims): (Vec<_>, Vec<_>) = classes.partition(is_root);
    let first = if victims.is_empty() {
        "These can have no instance."
    } else {
        "These can have no instance. Mend them first."
    };
    for (title, advice, classes) in [
        ("Root causes", first, causes),
        (
            "Dependent classes",
            "These are unsatisfiable because they depend on the roots.",
            victims,
        ),
    ] {
        let rows: Vec<_> = classes
            .into_iter()
            .map(|class| Row::inferred(explanation::unsatisfiability(class)))
            .collect();
        findings
            .unsatisfiable
            .extend((!rows.is_empty()).then(|| Group {
                list: List::new(title, Content::Axioms, rows),
                advice: advice.to_owned(),
            }));
    }
    let rows = culprits.iter().map(|it| {
        Row::of(view, &it.axiom).note(format!(
            "breaks {}",
            widgets::counted(it.classes.len(), "class")
        ))
    });
    if !culprits.is_empty() {
        let blamed = Group {
            list: List::new("Axioms to blame", Content::Axioms, rows.collect()),
            advice: "These axioms are to blame, those that break the most classes first."
                .to_owned(),
        };
        // After the roots, and before the long list of those that depend on them.
        findings
            .unsatisfiable
            .insert(findings.unsatisfiable.len().min(1), blamed);
    }
    let left_out = view
        .reasoning
        .results()
        .map_or(&[][..], |results| &results.left_out);
    let faults = left_out
        .iter()
        .map(|it| (it.reason.to_string(), &it.axiom, &it.because[..]));
    findings.others.push((
        "Left out by the reasoner, so inferences may be missing",
        Group::by_cause(view, "Left out", faults),
    ));
    if let Some(report) = view.inspection.report() {
        let outside = report
            .survey
            .violations(Profile::Dl)
            .filter(|it| !matches!(it.cause, Cause::Undeclared(_)))
            .filter(|it| left_out.iter().all(|other| other.axiom != it.axiom));
        for violation in report.survey.violations(Profile::Dl) {
            if let Cause::Undeclared(name) = &violation.cause {
                for_each_entity(&violation.axiom, |kind, iri| {
                    let entity = Entity::new(kind, iri.clone());
                    if iri == name
                        && view.project.names().contains(&entity)
                        && !view.project.is_declared(&entity)
                    {
                        findings.undeclared.push(entity);
                    }
                });
            }
        }
        findings.undeclared.sort_unstable();
        findings.undeclared.dedup();
        findings.others.push((
            "Outside OWL 2 DL",
            Group::by_cause(view, "Outside OWL 2 DL", outside.map(fault)),
        ));
        for (heading, advice, axioms) in [
            (
                "Duplicate labels",
                "Different entities have the same label.",
                &report.duplicate_labels,
            ),
            (
                "Uses of deprecated entities",
                "The struck-through names should no longer be used.",
                &report.deprecated_uses,
            ),
        ] {
            findings.others.push((
                heading,
                (!axioms.is_empty())
                    .then(|| Group::new(view, heading, advice, axioms))
                    .into_iter()
                    .collect(),
            ));
        }
    }
    findings.others.retain(|(_, groups)| !groups.is_empty());
    findings
}

fn undeclared(ui: &mut Ui, view: &View, entities: &[Entity]) {
    if entities.is_empty() {
        return;
    }
    widgets::heading(ui, "Not declared", None);
    widgets::hint(
        ui,
        "OWL 2 DL wants a declaration for each of these. The reasoner does not need one.",
    );
    ui.horizontal_wrapped(|ui| {
        for entity in entities.iter().take(LINES) {
            let (name, font) = (view.name(entity), theme::regular(theme::BODY));
            if widgets::text_button(ui, &name, &format!("Show {name}"), font, palette(ui).text)
                .clicked()
            {
                view.send(Command::Select(entity.clone()));
            }
        }
        if entities.len() > LINES {
            widgets::hint(
                ui,
                format!("and {} more", widgets::grouped(entities.len() - LINES)),
            );
        }
    });
    if widgets::action(ui, "Declare them", "Declare them").clicked() {
        view.send(edits::add(
            view,
            entities.iter().map(Entity::declaration).collect(),
        ));
    }
}

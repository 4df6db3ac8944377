//! The Problems tab: everything that is wrong with the ontology, each leading to its place.

mod remarks;

use egui::Ui;
use otus_document::model::{Entity, EntityKind, Iri, for_each_entity};
use otus_reasoner::explain::Culprit;
use otus_reasoner::profile::{Cause, Profile};
use otus_workspace::edits;
use otus_workspace::explain::impossibility;
use otus_workspace::memo::{Derived, Memo};
use otus_workspace::problems::roots::{self, Roots};
use otus_workspace::revision::Revision;
use otus_workspace::tasks::Task;
use otus_workspace::words::{counted, grouped};

use crate::window::context::ViewContext;
use crate::window::context::command::Command;
use crate::window::context::view::{TabKind, TabName, View};
use crate::window::widgets::axioms::groups::{Group, LINES, fault};
use crate::window::widgets::axioms::{Content, List, Lists, Row};
use crate::window::widgets::imports::remedies;
use crate::window::widgets::theme::{self, palette};
use crate::window::widgets::{self, banners};

/// The number on the tab: the problems that make an inference wrong or incomplete.
fn count(cx: &ViewContext) -> usize {
    let results = cx.reasoning().results();
    let reasoned = results.map_or(0, |it| {
        it.inferred
            .as_ref()
            .map_or(1, |it| it.unsatisfiable_classes.len())
    });
    reasoned + cx.gaps(cx.reasoning().left_out()).count()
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
    findings: Derived<Findings, bool>,
    /// The search for the root causes among the unsatisfiable classes of one run, and its answer.
    roots: Memo<Revision, (Option<Task<Roots>>, Roots)>,
    more_lines: usize,
}

pub const TAB: TabKind = TabKind {
    count,
    ..TabKind::of::<ProblemsTab>(TabName::PROBLEMS, "Problems tab")
};

impl View for ProblemsTab {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let has_unsatisfiable = cx
            .reasoning()
            .inferred()
            .is_some_and(|it| !it.unsatisfiable_classes.is_empty());
        let roots = (has_unsatisfiable && cx.reasoning().is_complete()).then(|| {
            let (task, roots) = self.roots.get(cx.reasoning().revision(), || {
                (Some(roots::search(cx)), None)
            });
            *roots = Task::finish(task)
                .and_then(Result::ok)
                .flatten()
                .or(roots.take());
            roots.as_ref()
        });
        let roots = roots.flatten();

        let findings = self
            .findings
            .derive(cx.on_inspection(), roots.is_some(), || find(cx, roots));
        widgets::page(ui, "problems", |ui| {
            widgets::title(ui, "Problems");
            ui.add_space(theme::GAP);
            banners::out_of_date(ui, cx);
            let top = ui.cursor().top();
            let colours = palette(ui);
            let text = "The ontology is inconsistent: its axioms cannot all be true.";
            banners::inconsistent(ui, cx, text);
            if !findings.unsatisfiable.is_empty() {
                widgets::heading(ui, "Unsatisfiable classes", None);
                Group::show_all(&findings.unsatisfiable, ui, cx, &mut self.lists);
            }
            let missing = cx.project().missing_imports();
            if !missing.is_empty() {
                widgets::heading(ui, "Missing imports", None);
                for import in &missing {
                    widgets::entry(ui, "", &import.iri, "", &[]);
                    remedies(ui, cx, import);
                }
            }
            for (heading, groups) in &findings.others {
                widgets::heading(ui, heading, None);
                Group::show_all(groups, ui, cx, &mut self.lists);
            }
            undeclared(ui, cx, &findings.undeclared);
            remarks::show(ui, cx, &mut self.more_lines);
            if ui.cursor().top() == top {
                let is_sure = cx.reasoning().is_current()
                    && !cx.reasoning().may_have_more()
                    && cx.inspection().is_current(cx.project());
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

fn find(cx: &ViewContext, causes: Option<&(Vec<Iri>, Vec<Culprit>)>) -> Findings {
    let (roots, culprits) = (causes.map(|it| &it.0), causes.map_or(&[][..], |it| &it.1));
    let mut findings = Findings::default();
    let classes = cx
        .reasoning()
        .inferred()
        .map_or(&[][..], |it| &it.unsatisfiable_classes);
    let classes = classes
        .iter()
        .map(|&node| cx.outline().registry.entity(node));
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
            .map(|class| Row::inferred(impossibility(class)))
            .collect();
        findings
            .unsatisfiable
            .extend((!rows.is_empty()).then(|| Group {
                list: List::new(title, Content::Axioms, rows),
                advice: advice.to_owned(),
            }));
    }
    let rows = culprits.iter().map(|it| {
        Row::of(cx, &it.axiom).note(format!("breaks {}", counted(it.classes.len(), "class")))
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
    let left_out = cx.reasoning().left_out();
    let faults = left_out
        .iter()
        .map(|it| (it.reason.to_string(), &it.axiom, &it.because[..]));
    findings.others.push((
        "Left out by the reasoner, so inferences may be missing",
        Group::by_cause(cx, "Left out", faults),
    ));
    if let Some(report) = cx.inspection().report() {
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
                        && cx.project().names().contains(&entity)
                        && !cx.project().is_declared(&entity)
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
            Group::by_cause(cx, "Outside OWL 2 DL", outside.map(fault)),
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
                    .then(|| Group::new(cx, heading, advice, axioms))
                    .into_iter()
                    .collect(),
            ));
        }
    }
    findings.others.retain(|(_, groups)| !groups.is_empty());
    findings
}

fn undeclared(ui: &mut Ui, cx: &ViewContext, entities: &[Entity]) {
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
            let (name, font) = (cx.name(entity), theme::regular(theme::BODY));
            if widgets::text_button(ui, &name, &format!("Show {name}"), font, palette(ui).text)
                .clicked()
            {
                cx.send(Command::Select(entity.clone()));
            }
        }
        if entities.len() > LINES {
            widgets::hint(ui, format!("and {} more", grouped(entities.len() - LINES)));
        }
    });
    if widgets::action(ui, "Declare them", "Declare them").clicked() {
        cx.send(edits::add(
            cx,
            entities.iter().map(Entity::declaration).collect(),
        ));
    }
}

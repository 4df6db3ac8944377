//! The Problems tab: everything that is wrong with the ontology, each leading to its place.

use egui::Ui;
use otus_document::model::{Entity, EntityKind, Iri};
use otus_reasoner::profile::{Profile, Violation};

use super::axioms::{Content, List, Lists, Row};
use super::command::Command;
use super::look::theme::{self, palette};
use super::look::widgets::{self, counted};
use super::memo::Memo;
use super::ontology::imports;
use super::side::explanation;
use super::task::Task;
use super::view::View;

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
    let has_unread = view
        .project
        .ontologies()
        .filter(|it| !it.source().unread().is_empty());
    reasoned + view.project.missing_imports().len() + has_unread.count()
}

/// Axioms under a heading, with a sentence on what is wrong with them.
pub struct Group {
    list: List,
    advice: String,
}

impl Group {
    fn new(
        view: &View,
        title: impl Into<String>,
        advice: impl Into<String>,
        axioms: &[std::sync::Arc<otus_document::model::Axiom>],
    ) -> Self {
        let rows = axioms.iter().map(|axiom| Row::of(view, axiom)).collect();
        Self {
            list: List::new(title, Content::Axioms, rows),
            advice: advice.into(),
        }
    }

    /// One group for each cause among `violations`; the axioms that are to blame follow each, set in.
    pub fn by_cause<'a>(
        view: &View,
        heading: &str,
        faults: impl Iterator<Item = Fault<'a>>,
    ) -> Vec<Self> {
        /// An ontology far outside a profile breaks it in many thousands of places.
        const MOST_FAULTS: usize = 2000;
        let mut groups: Vec<Self> = Vec::new();
        for (cause, axiom, because) in faults.take(MOST_FAULTS) {
            let advice = widgets::sentence(&with_names(view, &cause));
            let index = groups
                .iter()
                .position(|group| group.advice == advice)
                .unwrap_or_else(|| {
                    groups.push(Self::new(
                        view,
                        format!("{heading} {}", groups.len() + 1),
                        advice,
                        &[],
                    ));
                    groups.len() - 1
                });
            let rows = &mut groups[index].list.rows;
            rows.push(Row::of(view, axiom));
            for reason in because {
                let mut row = Row::of(view, reason).note("because");
                row.depth = 1;
                rows.push(row);
            }
        }
        groups
    }

    /// Shows the first groups, each with its advice.
    pub fn show_all(groups: &[Self], ui: &mut Ui, view: &View, lists: &mut Lists) {
        for group in groups.iter().take(LINES) {
            widgets::hint(ui, &group.advice);
            lists.show_rows(ui, view, &group.list);
        }
        if groups.len() > LINES {
            widgets::hint(
                ui,
                format!("And {} more.", counted(groups.len() - LINES, "cause")),
            );
        }
    }
}

type Shared = std::sync::Arc<otus_document::model::Axiom>;

/// A cause, the axiom that it is about, and the others that make it so.
pub type Fault<'a> = (String, &'a Shared, &'a [Shared]);

pub fn fault(violation: &Violation) -> Fault<'_> {
    (
        violation.cause.to_string(),
        &violation.axiom,
        &violation.because,
    )
}

/// `message` with each `<IRI>` that names an entity replaced by its name.
pub fn with_names(view: &View, message: &str) -> String {
    let names = view.project.names();
    let mut pieces = message.split('<');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece
            .split_once('>')
            .filter(|(iri, _)| names.kinds_of(iri).iter().next().is_some())
        {
            Some((iri, rest)) => text += &format!("“{}”{rest}", names.display(iri)),
            None => text += &format!("<{piece}"),
        }
    }
    text
}

#[derive(Default)]
struct Findings {
    unsatisfiable: Vec<Group>,
    /// Under their headings.
    others: Vec<(&'static str, Vec<Group>)>,
}

/// The unsatisfiable classes that depend on no other, if the reasoner has told.
type Roots = Option<Vec<Iri>>;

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
        let roots = (has_unsatisfiable && view.reasoning.is_ready()).then(|| {
            let ask = || {
                view.reasoning
                    .ask(|reasoner, control| reasoner.root_unsatisfiable_classes(control).ok())
            };
            let (task, roots) = self
                .roots
                .get(view.reasoning.stamp(), || (Some(ask()), None));
            *roots = Task::finish(task)
                .and_then(Result::ok)
                .flatten()
                .or(roots.take());
            roots.as_deref()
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
            if view.reasoning.is_inconsistent()
                && widgets::banner(
                    ui,
                    colours.error_fill,
                    colours.error,
                    text,
                    Some(("Why?", "Why is it inconsistent?")),
                )
            {
                view.send(Command::Explain(explanation::inconsistency()));
            }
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
            file_remarks(ui, view, &mut self.more_lines);
            if ui.cursor().top() == top {
                let is_sure = view.reasoning.is_current() && inspected == view.project.revision();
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

fn find(view: &View, roots: Option<&[Iri]>) -> Findings {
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
            "These are unsatisfiable because they depend on those above.",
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
            .filter(|it| left_out.iter().all(|other| other.axiom != it.axiom));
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

/// The unread triples and the warnings of each file.
fn file_remarks(ui: &mut Ui, view: &View, more: &mut usize) {
    let shown = LINES + *more;
    let mut show_more = |ui: &mut Ui, count: usize, heading: &str| {
        if count > shown
            && widgets::action(
                ui,
                &format!("Show more of {}", widgets::grouped(count)),
                &format!("Show more of {heading}"),
            )
            .clicked()
        {
            *more += shown;
        }
    };
    for ontology in view.project.ontologies() {
        let (unread, warnings) = (ontology.source().unread(), ontology.source().warnings());
        if !unread.is_empty() {
            let heading = format!("Unread triples in {}", ontology.title());
            widgets::heading(ui, &heading, None);
            widgets::hint(
                ui,
                "These belong to no axiom, so the reasoner does not see them. Saving in an RDF syntax keeps them.",
            );
            for triple in unread.iter().take(shown) {
                let subject = match &triple.subject {
                    otus_document::model::AnnotationValue::IRI(iri) => view.entity_named(iri),
                    _ => None,
                };
                remark(
                    ui,
                    view,
                    Some(triple.position.line),
                    &with_names(view, &triple.to_string()),
                    subject,
                );
            }
            show_more(ui, unread.len(), &heading);
        }
        if !warnings.is_empty() {
            let heading = format!("Warnings from reading {}", ontology.title());
            widgets::heading(ui, &heading, None);
            for warning in warnings.iter().take(shown) {
                remark(
                    ui,
                    view,
                    warning.position.map(|position| position.line),
                    &widgets::sentence(&with_names(view, &warning.message)),
                    None,
                );
            }
            show_more(ui, warnings.len(), &heading);
        }
    }
}

fn remark(ui: &mut Ui, view: &View, line: Option<usize>, text: &str, subject: Option<Entity>) {
    ui.horizontal_wrapped(|ui| {
        ui.add_space(theme::PADDING);
        line.inspect(|line| _ = widgets::hint(ui, format!("Line {line}")));
        ui.add(
            egui::Label::new(&text[..text.floor_char_boundary(600)])
                .wrap()
                .selectable(true),
        );
        if let Some(subject) = subject
            && widgets::action(ui, "Show", &format!("Show {}", view.name(&subject))).clicked()
        {
            view.send(Command::Select(subject));
        }
    });
}

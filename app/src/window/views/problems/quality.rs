//! The problems that the quality checks have found, folded by check. There may be tens of thousands,
//! so all rows have one height, and only those in view are laid out.

use std::sync::Arc;

use egui::{Align, Layout, Rect, Role, Sense, Ui, UiBuilder, vec2};
use otus_document::model::subject_of;
use otus_workspace::problems::quality::{QualityGroup, has_obo_terms};
use otus_workspace::problems::{Fix, Problem, Severity};
use otus_workspace::words::{counted, grouped, sentence};
use rustc_hash::FxHashMap;

use crate::window::context::{Action, Command, TabName, ViewContext};
use crate::window::widgets::axioms::groups::offer;
use crate::window::widgets::{self, Icon, Pen, palette, theme};

/// A group of errors starts unfolded if it has no more rows than this.
const FEW: usize = 3;

#[derive(Default)]
pub struct QualityList {
    /// Whether a group is unfolded, by its code, once the user has said.
    unfolded: FxHashMap<String, bool>,
}

/// The check box, in an ontology that it makes sense for.
pub fn switch(ui: &mut Ui, cx: &ViewContext) {
    let quality = cx.inspection().quality();
    if (quality.is_on() || quality.is_chosen() || has_obo_terms(cx))
        && widgets::check_box(ui, quality.is_on(), "OBO quality checks").clicked()
    {
        cx.send(Command::CheckQuality(!quality.is_on()));
    }
}

impl QualityList {
    /// Lists the problems in the terms that have changed, whatever their checks.
    pub fn show_changed(&self, ui: &mut Ui, cx: &ViewContext) {
        let groups = &cx.inspection().quality().report().groups;
        if groups.iter().any(|it| it.in_changed_terms > 0) {
            widgets::heading(ui, "In the terms that you have changed", None);
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                for group in groups {
                    rows(ui, cx, &group.problems[..group.in_changed_terms], true);
                }
            });
        }
    }

    /// Lists the others.
    pub fn show_rest(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let groups = cx.inspection().quality().report().groups.iter();
        let mut groups = groups
            .filter(|it| it.problems.len() > it.in_changed_terms)
            .peekable();
        if groups.peek().is_none() {
            return;
        }
        widgets::heading(ui, "Quality checks", None);
        ui.scope(|ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for group in groups {
                let problems = &group.problems[group.in_changed_terms..];
                let chosen = self.unfolded.get(&*group.code).copied();
                let is_unfolded =
                    chosen.unwrap_or(group.severity == Severity::Error && problems.len() <= FEW);
                if heading(ui, cx, group, problems, is_unfolded) {
                    self.unfolded.insert(group.code.to_string(), !is_unfolded);
                }
                if is_unfolded {
                    rows(ui, cx, problems, false);
                }
            }
        });
    }
}

/// Says whether it was clicked.
fn heading(
    ui: &mut Ui,
    cx: &ViewContext,
    group: &QualityGroup,
    problems: &[Arc<Problem>],
    is_unfolded: bool,
) -> bool {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), theme::ROW));
    let name = format!("{}: {}", group.heading, grouped(problems.len()));
    let trailing = |ui: &mut Ui| {
        note(ui, &format!("{} · {}", group.code, group.severity.name()));
        if group.has_fixes
            && widgets::action(ui, "Fix all", &format!("Fix all: {}", group.heading)).clicked()
        {
            let fixes = Vec::from_iter(problems.iter().filter_map(|it| it.fixes.first()));
            let title = format!("Fix {}", counted(fixes.len(), "problem"));
            cx.send_or_notify(
                Fix::edit(cx, title, fixes).map(|it| Command::announced(cx, it, None)),
            );
        }
    };
    let fold = if is_unfolded {
        Icon::Expanded
    } else {
        Icon::Collapsed
    };
    let line = Line {
        rect,
        fold: Some(fold),
        severity: Some(group.severity),
        text: &name,
    };
    line.show(ui, (&group.code, &group.heading), trailing)
}

/// With `stand_alone`, there is no heading above that gives their level and their code.
fn rows(ui: &mut Ui, cx: &ViewContext, problems: &[Arc<Problem>], stand_alone: bool) {
    if problems.is_empty() {
        return;
    }
    let (_, all) = ui.allocate_space(vec2(
        ui.available_width(),
        theme::ROW * problems.len() as f32,
    ));
    let row_at = |y: f32| ((y - all.top()) / theme::ROW) as usize;
    // One more at each end lets the keyboard move on to a row that is out of sight.
    let first = row_at(ui.clip_rect().top()).saturating_sub(1);
    let shown = problems
        .iter()
        .enumerate()
        .take(row_at(ui.clip_rect().bottom()) + 2)
        .skip(first);
    for (index, problem) in shown {
        let top = all.top() + theme::ROW * index as f32;
        let rect = Rect::from_x_y_ranges(all.x_range(), top..=top + theme::ROW);
        let trailing = |ui: &mut Ui| {
            let line = super::line(cx, problem).map(|it| format!("line {it}"));
            let code = stand_alone.then(|| problem.code.to_string());
            note(
                ui,
                &Vec::from_iter(code.into_iter().chain(line)).join(" · "),
            );
            offer(ui, cx, &problem.fixes);
        };
        let (text, severity) = (
            sentence(&problem.message.text(cx)),
            stand_alone.then_some(problem.severity),
        );
        let line = Line {
            rect,
            fold: None,
            severity,
            text: &text,
        };
        if line.show(ui, (&problem.code, stand_alone, index), trailing) {
            go_to(cx, problem);
        }
    }
}

/// Shows the place where a problem is to be mended.
fn go_to(cx: &ViewContext, problem: &Problem) {
    let subject = (problem.axioms.first()).and_then(|it| subject_of(&it.component).iri());
    let mut iris = subject.into_iter().chain(&problem.entities);
    cx.send(match iris.find_map(|it| cx.entity_named(it)) {
        _ if problem.entities.first() == cx.project().root().iri() => {
            Action::Show(TabName::ONTOLOGY).into()
        }
        Some(entity) => Command::Select(entity),
        None => Command::Notify(sentence(&problem.message.text(cx))),
    });
}

fn note(ui: &mut Ui, text: &str) {
    ui.add(egui::Label::new(Pen::NOTE.rich(ui, text)).extend());
}

/// A row that can be clicked. It is a heading if it can be folded.
struct Line<'a> {
    rect: Rect,
    fold: Option<Icon>,
    severity: Option<Severity>,
    text: &'a str,
}

impl Line<'_> {
    /// `trailing` adds controls from the right. Says whether the rest of the row was clicked.
    fn show(self, ui: &mut Ui, id: impl egui::AsIdSalt, trailing: impl FnOnce(&mut Ui)) -> bool {
        let (colours, layout) = (palette(ui), Layout::right_to_left(Align::Center));
        let mut ui = ui.new_child(
            UiBuilder::new()
                .id_salt(id)
                .max_rect(self.rect)
                .layout(layout),
        );
        trailing(&mut ui);
        let rect = self.rect.with_max_x(ui.min_rect().left() - theme::GAP);
        let response = ui.interact(rect, ui.scope_id().with("row"), Sense::click());
        widgets::shade_hovered(&ui, &response);
        let slot = |number: f32| rect.left_center() + vec2(theme::ICON * (number + 0.5), 0.0);
        let mut slots = 0.0;
        if let Some(fold) = self.fold {
            fold.paint(&ui, slot(0.0), colours.weak);
            slots += 1.0;
        }
        match self.severity {
            Some(Severity::Error) => Icon::Warning.paint(&ui, slot(slots), colours.error),
            Some(Severity::Warning) => Icon::Warning.paint(&ui, slot(slots), colours.inferred_text),
            Some(Severity::Info) => Icon::Dot.paint(&ui, slot(slots), colours.weak),
            None => slots += 1.0,
        }
        let left = slot(slots + 1.0).x;
        let pen = self.fold.map_or(Pen::BODY, |_| Pen::SMALL.bold());
        let galley = pen.line(&ui, self.text, rect.right() - left);
        let is_cut = galley.elided;
        widgets::paint_line(&ui, rect, left, galley);
        widgets::describe(&ui, &response, Role::Button, self.text, None);
        if response.gained_focus() {
            response.scroll_to_me(None);
        }
        match is_cut {
            true => response.on_hover_text(self.text).clicked(),
            false => response.clicked(),
        }
    }
}

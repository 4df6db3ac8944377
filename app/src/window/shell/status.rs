//! The status bar: what the reasoner is doing or has found, and what the last edit caused.

use std::time::Duration;

use egui::{Color32, Rect, Ui, vec2};
use otus_reasoner::Phase;
use otus_workspace::LastStep;
use otus_workspace::explain::impossibility;
use otus_workspace::reasoning::{Effects, Results, Run, equivalence};
use otus_workspace::words::{counted, duration, shortened};

use crate::window::context::{Action, Command, TabName, ViewContext};
use crate::window::widgets::{self, Icon, Pen, palette, theme};

/// A run that ends sooner than this never shows, so that the bar does not flicker with each edit.
const UNNOTICED: Duration = Duration::from_millis(150);
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// `logic` names the ontology's profile and logic, once that is known.
pub fn show(ui: &mut Ui, cx: &ViewContext, logic: Option<&str>, saving: bool) {
    let colours = palette(ui);
    ui.spacing_mut().interact_size.y = 20.0;
    ui.horizontal(|ui| {
        widgets::from_right(ui, |ui| {
            plain(ui, &counted(cx.axiom_count(), "axiom"), colours.heading);
            if let Some(logic) = logic.filter(|_| ui.available_width() > 800.0) {
                let ontology = Action::Show(TabName::ONTOLOGY);
                link(ui, cx, logic, colours.heading, ontology);
            }
            if saving {
                plain(ui, "Saving…", colours.text);
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.shrink_clip_rect(ui.max_rect().expand2(vec2(0.0, 4.0)));
                reasoner(ui, cx);
            });
        });
    });
}

fn plain(ui: &mut Ui, text: &str, colour: Color32) {
    ui.add(egui::Label::new(Pen::SMALL.tinted(colour).rich(ui, text)).truncate());
    ui.add_space(theme::GAP);
}

fn link(ui: &mut Ui, cx: &ViewContext, text: &str, colour: Color32, command: impl Into<Command>) {
    if widgets::text_button(ui, text, text, Pen::SMALL.tinted(colour)).clicked() {
        cx.send(command);
    }
}

fn warn(ui: &mut Ui, cx: &ViewContext, text: &str, colour: Color32, action: Action) {
    widgets::icon(ui, Icon::Warning, colour);
    link(ui, cx, text, colour, action);
}

fn reasoner(ui: &mut Ui, cx: &ViewContext) {
    let colours = palette(ui);
    let reasoning = cx.reasoning();
    if let Some(run) = reasoning.running() {
        ui.ctx().request_repaint_after(PROGRESS_INTERVAL);
        if let Some(results) = reasoning.results().filter(|_| reasoning.is_provisional()) {
            progress(ui, cx, &run);
            return findings(ui, cx, results);
        }
        if run.elapsed < UNNOTICED && reasoning.results().is_some() {
            widgets::icon(ui, Icon::Dot, colours.weak);
            return plain(ui, "Classifying…", colours.weak);
        }
        return progress(ui, cx, &run);
    }
    match reasoning.results() {
        Some(results) if reasoning.is_current() => findings(ui, cx, results),
        Some(_) => {
            warn(
                ui,
                cx,
                "Out of date",
                colours.inferred_text,
                Action::Classify,
            );
        }
        None => {
            widgets::icon(ui, Icon::Dot, colours.weak);
            link(ui, cx, "Not classified", colours.heading, Action::Classify);
        }
    }
    if let Some(cause) = reasoning.stopped() {
        plain(ui, cause, colours.error);
    }
}

/// What a phase is called, and the part of the bar that it fills.
fn stretch(phase: Phase) -> (&'static str, f32, f32) {
    match phase {
        Phase::Preparing => ("preparing", 0.0, 0.05),
        Phase::Saturating => ("deriving", 0.05, 0.5),
        Phase::Consistency => ("consistency", 0.5, 0.55),
        Phase::Classes => ("classes", 0.55, 0.85),
        Phase::Properties => ("properties", 0.85, 0.9),
        Phase::Individuals => ("individuals", 0.9, 1.0),
        _ => ("finishing", 1.0, 1.0),
    }
}

fn progress(ui: &mut Ui, cx: &ViewContext, run: &Run) {
    let colours = palette(ui);
    let (_, track) = ui.allocate_space(vec2(80.0, 6.0));
    ui.painter().rect_filled(track, 3, colours.border);
    let (phase, start, end) = stretch(run.phase);
    let done = egui::lerp(start..=end, run.share).max(0.04);
    let x = |share| egui::lerp(track.x_range(), share);
    ui.painter().rect_filled(
        Rect::from_x_y_ranges(track.left()..=x(done), track.y_range()),
        3,
        colours.primary,
    );
    if widgets::action(ui, "Cancel", "Cancel reasoning").clicked() {
        cx.send(Action::Cancel);
    }
    let text = format!("Classifying: {phase}… {} s", run.elapsed.as_secs());
    plain(ui, &text, colours.heading);
}

fn findings(ui: &mut Ui, cx: &ViewContext, results: &Results) {
    let colours = palette(ui);
    let problems = Action::Show(TabName::PROBLEMS);
    let Some(inferred) = &results.inferred else {
        warn(ui, cx, "Inconsistent", colours.error, Action::Explain);
        return undo(ui, cx);
    };
    ui.spacing_mut().item_spacing.x = 2.0;
    if cx.reasoning().may_have_more() {
        widgets::icon(ui, Icon::Dot, colours.inferred_text);
        plain(ui, "More may follow", colours.inferred_text);
    } else if let Some(gap) = cx.gap_in_reasoning() {
        let text = format!("Incomplete: {gap}");
        warn(ui, cx, &text, colours.inferred_text, problems);
    } else {
        widgets::icon(ui, Icon::Dot, colours.good);
        plain(ui, "Consistent", colours.good);
    }
    ui.spacing_mut().item_spacing.x = theme::GAP;
    if !inferred.unsatisfiable_classes.is_empty() {
        let text = counted(inferred.unsatisfiable_classes.len(), "unsatisfiable class");
        link(ui, cx, &text, colours.error, problems);
    }
    if cx.reasoning().stopped().is_none() && !cx.reasoning().may_have_more() {
        ui.add_space(4.0);
        let text = format!("Classified in {}", duration(results.elapsed));
        plain(ui, &text, colours.heading);
    }
    let Some(effects) = results
        .effects
        .as_ref()
        .filter(|effects| !effects.is_empty() && cx.last_step() != LastStep::Idle)
    else {
        return;
    };
    alarm(ui, cx, effects);
    let text = format!("Last edit: {}", summary(effects));
    match effects.broken[..] {
        [] if !effects.equated.is_empty() => {}
        [class] => link(
            ui,
            cx,
            &text,
            colours.error,
            Command::Explain(impossibility(cx.outline().registry.entity(class))),
        ),
        [] => link(ui, cx, &text, colours.accent, Action::ShowEffects),
        _ => link(ui, cx, &text, colours.error, Action::ShowEffects),
    }
    undo(ui, cx);
}

/// Tells of the classes that the last edit has made equivalent.
fn alarm(ui: &mut Ui, cx: &ViewContext, effects: &Effects) {
    const LONGEST_NAME: usize = 28;
    let Some((&pair, rest)) = effects.equated.split_first() else {
        return;
    };
    let (registry, colour) = (&cx.outline().registry, palette(ui).error);
    let [one, other] = pair.map(|it| shortened(&cx.name(registry.entity(it)), LONGEST_NAME));
    let mut text = format!("Last edit made “{one}” and “{other}” equivalent");
    if !rest.is_empty() {
        text += &format!(", and {}", counted(rest.len(), "more pair"));
    }
    widgets::icon(ui, Icon::Warning, colour);
    link(ui, cx, &text, colour, Action::ShowEffects);
    if widgets::action(ui, "Why?", "Why are they equivalent?").clicked() {
        cx.send(Command::Explain(equivalence(registry, pair)));
    }
}

fn undo(ui: &mut Ui, cx: &ViewContext) {
    if cx.last_step() == LastStep::Made
        && widgets::action(ui, "Undo", "Undo the last edit").clicked()
    {
        cx.send(Action::Undo);
    }
}

fn summary(effects: &Effects) -> String {
    let parts = [
        (effects.broken.len(), "newly unsatisfiable class"),
        (effects.mended.len(), "mended class"),
        (effects.gained.len(), "new inference"),
        (effects.lost.len(), "lost inference"),
    ];
    let parts = parts
        .into_iter()
        .filter(|part| part.0 > 0)
        .map(|(count, noun)| counted(count, noun));
    parts.collect::<Vec<_>>().join(", ")
}

//! Lines that say how the reasoner's work stands, each with the button that moves it on.

use egui::Ui;
use otus_workspace::live::stream::{Progress, Stream};
use otus_workspace::words::sentence;

use crate::window::context::{Action, ViewContext};
use crate::window::widgets;

/// Says so, with a button to mend it, unless the reasoner's results are complete and about
/// the ontology as it is, or are about to be.
pub fn out_of_date(ui: &mut Ui, cx: &ViewContext) {
    let reasoning = cx.reasoning();
    let is_running = reasoning.running().is_some();
    let has_more = reasoning.may_have_more() && reasoning.is_current();
    if !has_more && (is_running || reasoning.is_current() && reasoning.is_ready()) {
        return;
    }
    let text = match reasoning.results() {
        None => "Not classified yet.",
        Some(_) if has_more && is_running => "These are first results; more may follow.",
        Some(_) if has_more => "The reasoner did not finish, so more may follow.",
        Some(_) if reasoning.is_current() => "The reasoner did not finish.",
        Some(_) => "Out of date: the ontology has been edited since.",
    };
    if widgets::warning(
        ui,
        text,
        (!is_running).then_some(("Classify", "Classify again")),
    ) {
        cx.send(Action::Classify);
    }
}

/// Says so in these words, with a button that asks why, if the ontology is inconsistent.
pub fn inconsistent(ui: &mut Ui, cx: &ViewContext, text: &str) {
    let why = ("Why?", "Why is it inconsistent?");
    if cx.reasoning().is_inconsistent() && widgets::alarm(ui, text, Some(why)) {
        cx.send(Action::Explain);
    }
}

/// Says that the search for `what` is going on, with a button to stop it, or why it has ended
/// early, with a button to go further.
pub fn progress<T: Send + 'static>(ui: &mut Ui, search: &mut Stream<T>, what: &str) {
    let more = format!("Find more {what}");
    let (text, verb, name) = match &search.progress {
        Progress::All(_) => return,
        Progress::FirstStage => {
            let found = if search.found.is_empty() {
                "None has been found so far"
            } else {
                "There may be more"
            };
            return drop(widgets::hint(
                ui,
                format!("{found}: the reasoner has not finished."),
            ));
        }
        Progress::Searching => (
            format!("Searching for {what}…"),
            "Stop",
            format!("Stop searching for {what}"),
        ),
        Progress::Limited => ("There may be more.".to_owned(), "Find more", more),
        Progress::Stopped(cause) => (sentence(cause), "Try again", more),
    };
    let line = ui.horizontal_wrapped(|ui| {
        widgets::hint(ui, text);
        widgets::action(ui, verb, &name).clicked()
    });
    if line.inner && search.is_searching() {
        search.stop();
    } else if line.inner {
        search.again();
        ui.ctx().request_repaint();
    }
}

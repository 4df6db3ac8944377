//! The Explain tab: any axiom that the user types, with a counter-example or the tableau's moves.

mod diagram;
mod tableau;
mod why_not;

use egui::Ui;
use otus_document::manchester::Grammar;
use otus_document::model::{Component, is_logical};
use otus_workspace::Renames;
use otus_workspace::explain::inconsistency;

use crate::window::context::{TabKind, TabName, View, ViewContext, ViewRequest};
use crate::window::widgets::{self, Arrival, ExpressionBox, InputState, banners, theme};
use tableau::TableauView;
use why_not::WhyNotView;

const FIELD: &str = "Axiom to explain";

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    WhyNot,
    Tableau,
}

pub struct ExplainTab {
    mode: Mode,
    field: ExpressionBox,
    /// The axiom that was last submitted, or why it will not do.
    goal: Option<Result<Component, &'static str>>,
    /// The same as it was typed.
    submitted: String,
    why_not: WhyNotView,
    tableau: TableauView,
    arrival: Arrival,
}

fn field(text: String) -> ExpressionBox {
    ExpressionBox::new(FIELD, Grammar::Axiom, text)
        .hint("Any axiom, such as: individual Type Class, or Class SubClassOf Other")
}

impl Default for ExplainTab {
    fn default() -> Self {
        Self {
            mode: Mode::WhyNot,
            field: field(String::new()),
            goal: None,
            submitted: String::new(),
            why_not: WhyNotView::default(),
            tableau: TableauView::default(),
            arrival: Arrival::default(),
        }
    }
}

pub const TAB: TabKind =
    TabKind::of::<ExplainTab>(TabName::EXPLAIN, "Explain tab: why not, and the tableau");

impl View for ExplainTab {
    fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        if self.arrival.note(ui.ctx()) && (self.goal.is_none() || self.mode == Mode::WhyNot) {
            self.field.focus();
        }
        widgets::wide_page(ui, "explain", |ui| self.contents(ui, cx));
    }

    fn follow(&mut self, renames: &Renames) {
        if let Some(Ok(goal)) = &mut self.goal {
            renames.apply_to_axiom(goal);
        }
    }

    fn hear(&mut self, request: &ViewRequest, cx: &ViewContext) {
        let (mode, goal, picked) = match request {
            ViewRequest::FocusDescription | ViewRequest::TreeBy(_) => return,
            ViewRequest::WhyNot(goal) => (Mode::WhyNot, goal, None),
            ViewRequest::Tableau(goal, picked) => (Mode::Tableau, goal, picked.clone()),
        };
        let submitted = String::from(cx.manchester().axiom(goal));
        *self = Self {
            mode,
            field: field(submitted.clone()),
            submitted,
            goal: Some(Ok(goal.clone())),
            tableau: TableauView::of(picked),
            ..Self::default()
        };
    }
}

impl ExplainTab {
    fn contents(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let modes = [(Mode::WhyNot, "Why not?"), (Mode::Tableau, "Tableau")];
        widgets::tabs(ui, &mut self.mode, &modes);
        ui.add_space(theme::GAP);
        if let Some(Ok(goal)) = &self.goal {
            self.field
                .respell(cx, &mut self.submitted, || cx.manchester().axiom(goal));
        }
        if self.field.show(ui, cx) == InputState::Submitted {
            let axiom = cx.with_parser(|parser| parser.axiom(&self.field.text)).ok();
            let goal = axiom.map(|it| it.component).filter(is_logical);
            self.submit(
                cx,
                goal.ok_or("Only logical axioms can follow, not declarations or annotations."),
            );
        }
        ui.add_space(theme::GAP);
        let goal = match &self.goal {
            Some(Ok(goal)) => goal,
            Some(Err(cause)) => {
                widgets::error(ui, *cause);
                return;
            }
            None => return self.introduce(ui, cx),
        };
        banners::out_of_date(ui, cx);
        if cx.reasoning().running().is_some() {
            widgets::hint(ui, "Waiting for the reasoner…");
        }
        match self.mode {
            // A counter-example is a model, and the first stage builds none.
            _ if cx.reasoning().is_provisional() => {}
            Mode::WhyNot => self.why_not.show(ui, cx, goal),
            Mode::Tableau => self.tableau.show(ui, cx, goal),
        }
    }

    fn submit(&mut self, cx: &ViewContext, goal: Result<Component, &'static str>) {
        (self.goal, self.tableau) = (Some(goal), TableauView::default());
        self.submitted.clone_from(&self.field.text);
        cx.bring_up_to_date();
    }

    fn introduce(&mut self, ui: &mut Ui, cx: &ViewContext) {
        if self.mode == Mode::WhyNot {
            let advice = "Type an axiom that you expected to follow, and press Enter. Otus shows a \
                world that the ontology allows and in which it is false, and what you could add.";
            widgets::hint(ui, advice);
            return;
        }
        let advice = "Type an axiom and press Enter, to step through the textbook's procedure as it \
            looks for a counter-example.";
        widgets::hint(ui, advice);
        if widgets::button(ui, "Test consistency instead").clicked() {
            self.field = field(cx.manchester().axiom(&inconsistency()).into());
            self.submit(cx, Ok(inconsistency()));
        }
    }
}

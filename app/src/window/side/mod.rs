//! The panel at the right, which stays while the user moves between entities and tabs.

mod effects;
pub mod explanation;
mod history;

use egui::Ui;

use super::command::Command;
use super::look::icons::Icon;
use super::look::theme::{self, palette};
use super::look::widgets;
use super::view::View;
pub use effects::EffectsPanel;
use explanation::ExplanationPanel;
pub use history::HistoryPanel;

pub enum Side {
    Explanation(Box<ExplanationPanel>),
    Effects(Box<EffectsPanel>),
    History(Box<HistoryPanel>),
}

impl Side {
    /// What has been typed in its rows and not accepted.
    pub fn typed(&self) -> Vec<String> {
        let lists = match self {
            Self::Explanation(panel) => panel.lists(),
            Self::Effects(panel) => &panel.lists,
            Self::History(panel) => &panel.lists,
        };
        lists.typed().map(str::to_owned).collect()
    }

    pub fn show(&mut self, ui: &mut Ui, view: &View) {
        let title = match self {
            Self::Explanation(_) => "Explanation",
            Self::Effects(_) => "What the last edit caused",
            Self::History(_) => "History",
        };
        egui::ScrollArea::vertical()
            .id_salt(title)
            .auto_shrink(false)
            .show(ui, |ui| {
                egui::Frame::new()
                    .inner_margin(theme::PANEL_MARGIN)
                    .show(ui, |ui| {
                        ui.horizontal(|ui| {
                            widgets::hint(ui, title);
                            widgets::from_right(ui, |ui| {
                                if widgets::icon_button(
                                    ui,
                                    Icon::Close,
                                    "Close the panel",
                                    palette(ui).weak,
                                    22.0,
                                )
                                .clicked()
                                {
                                    view.send(Command::CloseSide);
                                }
                            });
                        });
                        match self {
                            Self::Explanation(panel) => panel.show(ui, view),
                            Self::Effects(panel) => panel.show(ui, view),
                            Self::History(panel) => panel.show(ui, view),
                        }
                    });
            });
    }
}

//! The panel at the right, which stays while the user moves between entities and tabs.

use egui::Ui;

use crate::window::context::{Command, SideKind, View, ViewContext};
use crate::window::views;
use crate::window::widgets::{self, Icon, palette, theme};

pub struct Side {
    pub kind: SideKind,
    title: &'static str,
    pub view: Box<dyn View>,
}

impl Side {
    pub fn new(kind: SideKind) -> Self {
        let (title, view) = views::side(&kind);
        Self { kind, title, view }
    }

    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let title = self.title;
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
                                    cx.send(Command::CloseSide);
                                }
                            });
                        });
                        self.view.show(ui, cx);
                    });
            });
    }
}

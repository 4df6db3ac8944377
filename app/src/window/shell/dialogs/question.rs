//! Shows a [`Question`].

use egui::Ui;

use super::{Dialog, Flow};
use crate::window::context::Question;
use crate::window::shell::context::ShellContext;
use crate::window::widgets::{self, Icon, Pen, focus, theme};

impl Dialog for Question {
    fn title(&self) -> &str {
        &self.title
    }

    fn show(&mut self, ui: &mut Ui, shell: &ShellContext, first: bool) -> Flow {
        let mut chosen = None;
        super::body(ui, |ui| {
            Pen::BODY.label(ui, &self.text);
            for (index, (name, command)) in self.options.iter_mut().enumerate() {
                let option = widgets::Item {
                    icon: Some(Icon::Collapsed),
                    text: name,
                    ..Default::default()
                }
                .show(ui, egui::Role::Button);
                if first && index == 0 {
                    focus::give(&option.ctx, option.id);
                }
                if option.clicked() {
                    chosen = command.take();
                }
            }
            if !self.details.is_empty() {
                ui.add_space(theme::GAP);
                theme::card(ui).show(ui, |ui| {
                    ui.take_available_width();
                    for line in &self.details {
                        Pen::SMALL.label(ui, line);
                    }
                });
            }
        });
        if let Some(command) = chosen {
            shell.send(command);
            return Flow::Close;
        }
        if self.choices.is_empty() && self.options.is_empty() {
            return super::close_button(ui, first);
        }
        super::buttons(ui, |ui| {
            let mut flow = Flow::Stay;
            for (index, (name, commands)) in self.choices.iter_mut().enumerate() {
                let main = index == 0 && !self.cautious;
                let button = if main {
                    widgets::primary_button(ui, name)
                } else {
                    widgets::button(ui, name)
                };
                if main && first {
                    focus::give(&button.ctx, button.id);
                }
                if button.clicked() {
                    shell.commands.send_all(std::mem::take(commands));
                    flow = Flow::Close;
                }
            }
            let dismiss = widgets::button(ui, self.dismissal);
            if first && self.cautious {
                focus::give(&dismiss.ctx, dismiss.id);
            }
            if dismiss.clicked() { Flow::Close } else { flow }
        })
    }
}

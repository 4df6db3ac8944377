//! Journals the unsaved edits, and offers back those of a crashed run.

use std::path::PathBuf;
use std::time::SystemTime;

use otus_document::journal::Recovery;
use otus_workspace::words::counted;

use crate::window::context::{Destination, FileCommand, Question};
use crate::window::shell::App;

impl App {
    /// What the window does first: it looks for unsaved edits, and then opens `path`.
    pub(in crate::window::shell) fn start(&mut self, path: Option<PathBuf>) {
        let folder = self.files.journal_folder.clone();
        let find = || {
            Ok(folder
                .map(|folder| Recovery::all_in(&folder))
                .unwrap_or_default())
        };
        self.in_background("Could not look for unsaved edits", find, |app, found| {
            app.files.recoveries = found.into_iter().rev().collect();
            app.offer_recovery();
            path.into_iter()
                .for_each(|path| app.go(Destination::File(path)));
        });
    }

    pub(super) fn discard_recovery(&mut self) {
        let given_up = self.files.recoveries.pop();
        self.record(given_up);
        self.offer_recovery();
    }

    fn offer_recovery(&self) {
        self.files
            .recoveries
            .last()
            .inspect(|recovery| self.commands.send(offer(recovery)));
    }

    /// Journals the unsaved edits as they are now, and then deletes the journal `superseded`.
    pub(in crate::window::shell) fn record(&mut self, superseded: Option<Recovery>) {
        let project = self.open.as_ref().map(|open| open.session.project());
        self.files
            .recorder
            .record(project, superseded, &self.workers);
    }

    pub(super) fn hear_from_journal(&mut self) {
        if let Some(cause) = self.files.recorder.poll() {
            let text = format!(
                "{cause}\n\nYou can go on, but save often: a crash would lose what is not saved."
            );
            self.dialogs
                .push(Question::new("Unsaved edits cannot be journalled", text));
        }
    }
}

/// Asks what is to become of `recovery`.
fn offer(recovery: &Recovery) -> Question {
    let minutes = SystemTime::now()
        .duration_since(recovery.time())
        .unwrap_or_default()
        .as_secs() as usize
        / 60;
    let age = match minutes {
        ..120 => counted(minutes.max(1), "minute"),
        120..2880 => counted(minutes / 60, "hour"),
        _ => counted(minutes / 1440, "day"),
    };
    let file = recovery
        .file()
        .map_or("It had not been saved yet.".to_owned(), |file| {
            format!("Its file is {}.", file.display())
        });
    let mut text = format!("Otus ended {age} ago with edits that were not saved. {file}");
    let modified = recovery
        .file()
        .and_then(|it| it.metadata().ok()?.modified().ok());
    if modified.is_some_and(|it| it > recovery.time()) {
        text += " It has changed since, and the edits would be made to it as it is now.";
    }
    Question::new(format!("Restore your edits to {}?", recovery.title()), text)
        .choice(
            "Restore",
            vec![FileCommand::Leave(Destination::Recovered).into()],
        )
        .choice("Discard them", vec![FileCommand::DiscardRecovery.into()])
        .dismissal("Ask next time")
}

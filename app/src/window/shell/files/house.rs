//! Writing the files that say how an ontology is edited.

use otus_workspace::conventions::ranges::taken_numbers;
use otus_workspace::conventions::{HouseFiles, HouseRules, rules_path};
use otus_workspace::edits::terms::ranges_of;

use crate::window::context::{Command, FileCommand};
use crate::window::shell::App;

impl App {
    pub(super) fn keep_rules(&mut self, rules: Box<HouseRules>) {
        let Some(session) = self.session() else {
            return;
        };
        let Some(path) = session.project().active().path().map(ToOwned::to_owned) else {
            return self.save(vec![FileCommand::KeepRules(rules).into()]);
        };
        let notice = format!(
            "The rules are kept in {}.",
            rules_path(&path).file_name().unwrap_or_default().display()
        );
        let mut files = session.house_files().clone();
        let write = move || files.keep(&rules, &path).map(|()| files);
        self.write_house_files(
            "Could not keep the rules",
            write,
            vec![Command::Notify(notice)],
        );
    }

    pub(super) fn allot_range(&mut self, mut then: Vec<Command>) {
        let Some((session, ranges)) = self.session().and_then(|it| Some((it, ranges_of(it)?)))
        else {
            return;
        };
        let (owner, taken) = (
            session.settings().curator.name.clone(),
            taken_numbers(session.project(), &ranges.prefix),
        );
        let file = ranges.path.file_name().unwrap_or_default().display();
        then.push(Command::Notify(format!(
            "Your range is in {file}. Commit that before you use it, so that nobody else takes it."
        )));
        let mut files = session.house_files().clone();
        let write = move || {
            files.ranges = Some(ranges.allot(&owner, &taken)?);
            Ok(files)
        };
        self.write_house_files("Could not add a range", write, then);
    }

    fn write_house_files(
        &mut self,
        failure: &'static str,
        write: impl FnOnce() -> Result<HouseFiles, String> + Send + 'static,
        then: Vec<Command>,
    ) {
        let active = |app: &Self| {
            app.project()
                .and_then(|it| it.active().path())
                .map(ToOwned::to_owned)
        };
        let ontology = active(self);
        self.in_background(failure, write, move |app, files| {
            if active(app) == ontology {
                app.in_open(|open| open.session.set_house_files(files));
                app.commands.send_all(then);
            }
        });
    }
}

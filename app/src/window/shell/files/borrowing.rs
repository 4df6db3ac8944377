//! Borrowing terms from another ontology into an import module.

use std::path::{Path, PathBuf};

use otus_document::imports::download;
use otus_document::model::short_name;
use otus_document::{Closure, Project};
use otus_reasoner::Control;
use otus_workspace::Mutation;
use otus_workspace::extract::borrowing::{Borrowed, Loan};
use otus_workspace::extract::lender::Lender;
use otus_workspace::words::sentence;

use crate::window::context::{Action, Command, FileCommand, Question};
use crate::window::shell::App;
use crate::window::shell::dialogs::address::{AddressDialog, is_on_web};
use crate::window::shell::dialogs::borrow::BorrowDialog;

const FAILURE: &str = "Could not borrow the terms";

/// The ontology at an address on the web, with those of its imports that are on this machine.
pub(super) fn from_web(address: &str) -> Result<Closure, String> {
    (download(address).map(Closure::around)).map_err(|error| error.to_string())
}

impl App {
    pub(in crate::window::shell) fn ask_for_lender(&mut self) {
        if self.saved_root(Action::Borrow).is_some() {
            let dialog = AddressDialog::to_borrow(&self.files.last_lender);
            self.dialogs.push(dialog);
        }
    }

    /// A relative path starts from the folder of the open ontology.
    pub(super) fn borrow_from(&mut self, address: String) {
        let Some(root) = self.saved_root(FileCommand::BorrowFrom(address.clone())) else {
            return;
        };
        self.files.last_lender.clone_from(&address);
        let name = short_name(&address).to_owned();
        let reading = self.workers.spawn_limited(Control::new(), move || {
            let closure = match is_on_web(&address) {
                true => from_web(&address),
                false => Closure::open(root.parent().unwrap_or(Path::new("")).join(&address))
                    .map_err(|error| error.to_string()),
            };
            closure.map(Lender::from)
        });
        self.dialogs.push(BorrowDialog::new(&name, reading));
    }

    pub(super) fn borrow(&mut self, loan: Loan) {
        let root = self.saved_root(FileCommand::Borrow(loan.clone()));
        let Some((project, root)) = self.project().zip(root) else {
            return;
        };
        let work = loan.prepare(project, root.clone());
        self.in_background(FAILURE, work, |app, borrowed| {
            app.import_module(root, borrowed)
        });
    }

    /// The project, unless another than that of `root` has been opened meanwhile.
    fn project_at(&self, root: &Path) -> Option<&Project> {
        self.project().filter(|it| it.root().path() == Some(root))
    }

    fn import_module(&mut self, root: PathBuf, borrowed: Borrowed) {
        if self.project_at(&root).is_none() {
            return;
        }
        self.mutate(Mutation::Apply(borrowed.importing()));
        let Some(search) = self.project().map(Project::import_search) else {
            return;
        };
        let complete = move |app: &mut App, found| {
            app.mutate(Mutation::Attach(Box::new(found)));
            app.watch();
            match app.project_at(&root).map(|it| borrowed.completing(it)) {
                Some(Ok((edit, outcome))) => {
                    app.mutate(Mutation::Apply(edit));
                    let first = borrowed.terms.first().cloned();
                    app.commands
                        .send_all(Vec::from_iter(first.map(Command::Select)));
                    app.commands.send(Command::Notify(outcome));
                }
                Some(Err(cause)) => app.dialogs.push(Question::new(FAILURE, sentence(&cause))),
                None => {}
            }
        };
        self.in_background(FAILURE, || Ok(search.run()), complete);
    }
}

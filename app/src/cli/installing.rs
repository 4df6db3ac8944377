//! `otus completions` and `otus man-pages`: the files that go with an installed binary.

use std::path::Path;

use clap::CommandFactory;
use clap_complete::Shell;

use super::output::{Output, unwritable};
use super::{Arguments, Ending, Status};

pub(super) fn completions(shell: Shell) -> Ending {
    let (mut script, mut output) = (Vec::new(), Output::standard());
    clap_complete::generate(shell, &mut Arguments::command(), "otus", &mut script);
    output.verbatim(&String::from_utf8_lossy(&script));
    output.finish().map(|()| Status::Yes)
}

pub(super) fn man_pages(folder: &Path) -> Ending {
    std::fs::create_dir_all(folder)
        .and_then(|()| clap_mangen::generate_to(Arguments::command(), folder))
        .map_err(|error| unwritable(folder, &error))?;
    Ok(Status::Yes)
}

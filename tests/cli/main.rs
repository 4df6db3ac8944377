//! The command line, run as a user would run it.

mod checking;
mod explaining;
mod extracting;
#[cfg(feature = "fetch")]
mod fetching;
mod files;
mod git;
mod imports;
mod installing;
mod limits;
mod outputs;
mod reasoning;
mod rules;
mod sparql;
mod terms;

use std::path::PathBuf;
use std::process::Command;

const HEADER: &str = "Prefix: : <http://example.org/#>\nOntology: <http://example.org/o>\n";

/// A folder to run `otus` in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    /// With `o.omn`, which has these frames.
    fn with(frames: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write("o.omn", &format!("{HEADER}{frames}"));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Blanks separate the arguments, but not between backticks.
    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_otus"));
        for (position, part) in line.split('`').enumerate() {
            if position % 2 == 1 {
                command.arg(part)
            } else {
                command.args(part.split_whitespace())
            };
        }
        for proxy in ["ALL_PROXY", "HTTP_PROXY", "HTTPS_PROXY", "NO_PROXY"] {
            command.env_remove(proxy).env_remove(proxy.to_lowercase());
        }
        command.current_dir(self.0.path());
        command
    }

    fn run(&self, line: &str) -> Run {
        let done = self.command(line).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run {
            status: done.status.code().unwrap(),
            out: text(done.stdout),
            err: text(done.stderr),
        }
    }

    /// Expects the exit status and exactly this output.
    #[track_caller]
    fn check(&self, line: &str, status: i32, out: &str) {
        let run = self.run(line);
        assert_eq!((run.status, run.out.as_str()), (status, out), "{}", run.err);
    }

    /// Expects the exit status and each of these among the messages.
    #[track_caller]
    fn check_says(&self, line: &str, status: i32, messages: &[&str]) {
        let run = self.run(line);
        assert!(
            run.status == status && messages.iter().all(|it| run.err.contains(it)),
            "{run:#?}"
        );
    }
}

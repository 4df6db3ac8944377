//! Reads commits through the installed `git`.
//!
//! Invariant: no program runs that a repository's configuration names. Only commands that read
//! references and objects are used. They open neither the index nor the working files, so no
//! file-system monitor, filter, text conversion or hook has a part in them. The one other way, the
//! fetching of an object that a partial clone lacks, is switched off.

mod lookout;

use std::ffi::OsStr;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) use lookout::Lookout;

/// No ontology is read that is longer than this.
const MOST_BYTES: u64 = 2 << 30;

/// After a branch's name, this stands for the commit at which that branch and `HEAD` parted.
pub const SINCE_PARTING: &str = "...";

/// The name of a commit or of a file's content, in hexadecimal digits.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct ObjectId(String);

impl ObjectId {
    fn parse(text: &str) -> Option<Self> {
        let is_id = text.len() >= 40 && text.bytes().all(|it| it.is_ascii_hexdigit());
        is_id.then(|| Self(text.to_owned()))
    }
}

/// Where `HEAD` and the branches stand.
#[derive(Clone, Debug, Default, Eq, PartialEq)]
pub struct References {
    /// `None` before the first commit.
    pub head: Option<ObjectId>,
    /// The local branches, then those of the remotes.
    pub branches: Vec<(String, ObjectId)>,
}

/// A working tree of git.
#[derive(Clone, Debug, Eq, PartialEq)]
pub struct Repository {
    program: PathBuf,
    root: PathBuf,
    /// Where git keeps this tree's `HEAD`.
    git_folder: PathBuf,
}

impl Repository {
    /// The working tree that `file` lies in. Git is not even started for a file that lies in none.
    pub fn around(file: &Path) -> Result<Self, String> {
        let file = (file.canonicalize()).map_err(|cause| format!("{}: {cause}", file.display()))?;
        let root = (file.ancestors().skip(1))
            .find(|folder| folder.join(".git").exists())
            .ok_or_else(|| format!("{} is not in a git repository", file.display()))?;
        let folders = std::env::var_os("PATH").unwrap_or_default();
        let mut repository = Self {
            program: program_in(&folders).ok_or("git is not installed")?,
            root: root.to_owned(),
            git_folder: PathBuf::new(),
        };
        repository.git_folder = repository
            .text(&["rev-parse", "--absolute-git-dir"])?
            .into();
        Ok(repository)
    }

    pub fn references(&self) -> References {
        let mut references = References::default();
        // The command fails where there is no commit yet.
        let listed = self.text(&["show-ref", "--head"]).unwrap_or_default();
        for (id, name) in listed.lines().filter_map(|line| line.split_once(' ')) {
            let branch = (name.strip_prefix("refs/heads/")).or(name.strip_prefix("refs/remotes/"));
            match branch.filter(|it| !it.ends_with("/HEAD")) {
                Some(branch) => {
                    (references.branches).extend(ObjectId::parse(id).map(|id| (branch.into(), id)))
                }
                None if name == "HEAD" => references.head = ObjectId::parse(id),
                None => {}
            }
        }
        references
    }

    /// The commit that a branch, a tag or any other revision names. See also [`SINCE_PARTING`].
    pub fn commit(&self, revision: &str) -> Result<ObjectId, String> {
        let name = revision.strip_suffix(SINCE_PARTING).unwrap_or(revision);
        // Git would take the one for an option, and look the other up in the index.
        let commit = (!name.starts_with(['-', ':']))
            .then(|| self.text(&["rev-parse", "--verify", &format!("{name}^{{commit}}")]))
            .and_then(|found| ObjectId::parse(&found.ok()?))
            .ok_or_else(|| format!("the repository has no commit `{name}`"))?;
        if name == revision {
            return Ok(commit);
        }
        let shared = self.text(&["merge-base", "HEAD", &commit.0]).ok();
        (shared.and_then(|it| ObjectId::parse(&it)))
            .ok_or_else(|| format!("`{name}` and HEAD have no commit in common"))
    }

    /// What `commit` has in the place of `file`; `None` if it has no file there.
    pub fn blob(&self, commit: &ObjectId, file: &Path) -> Result<Option<ObjectId>, String> {
        let file = file.canonicalize().unwrap_or_else(|_| file.to_owned());
        let Ok(relative) = file.strip_prefix(&self.root) else {
            return Ok(None);
        };
        let arguments = ["ls-tree", "-z", "--full-tree", &commit.0, "--"].map(OsStr::new);
        let entry = self.run(arguments.into_iter().chain([relative.as_os_str()]))?;
        let entry = String::from_utf8_lossy(&entry);
        Ok(match entry.split([' ', '\t']).collect::<Vec<_>>()[..] {
            // Other modes are those of links, folders and submodules.
            [mode, "blob", id, ..] if mode.starts_with("100") => ObjectId::parse(id),
            _ => None,
        })
    }

    /// The bytes as they are stored, which no filter has touched.
    pub fn content(&self, blob: &ObjectId) -> Result<Vec<u8>, String> {
        self.run(["cat-file", "blob", &blob.0].map(OsStr::new))
    }

    fn text(&self, arguments: &[&str]) -> Result<String, String> {
        let bytes = self.run(arguments.iter().map(OsStr::new))?;
        Ok(String::from_utf8_lossy(&bytes).trim_end().to_owned())
    }

    fn run<'a>(&self, arguments: impl IntoIterator<Item = &'a OsStr>) -> Result<Vec<u8>, String> {
        let failed = |cause| format!("git could not be run: {cause}");
        let mut child = self.command().args(arguments).spawn().map_err(failed)?;
        let (output, messages) = (child.stdout.take(), child.stderr.take());
        // Both pipes are read at once, or git could wait for ever for room in one of them.
        let (output, messages) = std::thread::scope(|scope| {
            let messages = scope.spawn(|| drained(messages));
            (drained(output), messages.join().unwrap_or(Ok(Vec::new())))
        });
        if child.wait().map_err(failed)?.success() {
            return output.map_err(failed);
        }
        let messages = String::from_utf8_lossy(&messages.map_err(failed)?).into_owned();
        let cause = messages.lines().find_map(|it| it.strip_prefix("fatal: "));
        Err(format!("git says: {}", cause.unwrap_or(messages.trim())))
    }

    fn command(&self) -> Command {
        let mut command = Command::new(&self.program);
        command
            .args(["--no-pager", "--literal-pathspecs"])
            .args(["-c", "core.fsmonitor=", "-c", "core.hooksPath=/dev/null"])
            .arg("-C")
            .arg(without_verbatim_prefix(&self.root))
            .env("GIT_NO_LAZY_FETCH", "1")
            // An older git tries to fetch all the same, and finds every way of doing so forbidden.
            .env("GIT_ALLOW_PROTOCOL", "")
            .env("LC_ALL", "C")
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        // A hook or a tool that starts Otus leaves these pointing at its own repository.
        for name in ["DIR", "WORK_TREE", "COMMON_DIR", "OBJECT_DIRECTORY"] {
            command.env_remove(format!("GIT_{name}"));
        }
        #[cfg(windows)]
        {
            const CREATE_NO_WINDOW: u32 = 0x0800_0000;
            std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NO_WINDOW);
        }
        command
    }
}

/// The `git` in one of the `folders` of a search path. Left to itself, the system might take one from
/// the working folder, which can be the repository.
fn program_in(folders: &OsStr) -> Option<PathBuf> {
    std::env::split_paths(folders)
        .filter(|folder| folder.is_absolute())
        .map(|folder| folder.join(format!("git{}", std::env::consts::EXE_SUFFIX)))
        .find(|program| program.is_file())
}

/// Git for Windows does not take the `\\?\C:\` that a canonical path starts with there.
fn without_verbatim_prefix(path: &Path) -> PathBuf {
    match path.to_str().and_then(|it| it.strip_prefix(r"\\?\")) {
        Some(rest) => (rest.strip_prefix("UNC")).map_or(rest.into(), |it| format!(r"\{it}").into()),
        None => path.to_owned(),
    }
}

fn drained(pipe: Option<impl Read>) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if let Some(pipe) = pipe {
        pipe.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

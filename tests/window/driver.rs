//! A window without a display, and the words in which tests drive it.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, Role};
use egui_kittest::kittest::{NodeT, Queryable, by};
use egui_kittest::{Harness, Node};
use otus::{App, Setup};
use otus_document::manchester::{Parser, Renderer};
use otus_document::model::{Axiom, Prefixes, is_logical};
use otus_document::source::{Draft, Syntax};
use otus_document::{Names, Project};
use tempfile::TempDir;

pub const NAMESPACE: &str = "http://example.org/test#";
pub const CTRL: Modifiers = Modifiers::COMMAND;
pub const CTRL_SHIFT: Modifiers = CTRL.plus(Modifiers::SHIFT);
pub const CTRL_ALT: Modifiers = CTRL.plus(Modifiers::ALT);

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Window {
    pub harness: Harness<'static, Option<App>>,
    /// Holds the test's files, the preferences and the journals.
    pub folder: Rc<TempDir>,
}

/// The functional syntax of an ontology with one Manchester axiom on each of `lines`.
pub fn functional(lines: &str) -> Vec<u8> {
    let mut prefixes = Prefixes::new();
    prefixes.insert("", NAMESPACE);
    let mut axioms: Vec<Arc<Axiom>> = Vec::new();
    for line in lines.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let names = Names::new(&axioms, prefixes.clone());
        let axiom = Parser::new(&names).with_new_names_in(NAMESPACE).axiom(line);
        axioms.push(Arc::new(
            axiom.unwrap_or_else(|error| panic!("{line}: {error}")),
        ));
    }
    Draft::fresh(Syntax::Functional, &prefixes, &axioms)
        .unwrap()
        .bytes()
        .to_vec()
}

/// The seeds that `OTUS_SEEDS` names, as in `0..100`, or else the `usual` ones.
pub fn seeds(usual: std::ops::Range<u64>) -> std::ops::Range<u64> {
    std::env::var("OTUS_SEEDS").map_or(usual, |range| {
        let (from, to) = range.split_once("..").expect("a range such as 0..100");
        from.parse().unwrap()..to.parse().unwrap()
    })
}

/// Classes that say that `holes` + 1 pigeons sit in `holes` holes, which takes any search very long.
pub fn pigeons(holes: usize) -> String {
    let mut lines = String::new();
    for pigeon in 0..=holes {
        let seats: Vec<_> = (0..holes).map(|hole| format!("P{pigeon}H{hole}")).collect();
        lines += &format!("Loft SubClassOf {}\n", seats.join(" or "));
    }
    for hole in 0..holes {
        let sitters: Vec<_> = (0..=holes)
            .map(|pigeon| format!("P{pigeon}H{hole}"))
            .collect();
        lines += &format!("DisjointClasses: {}\n", sitters.join(", "));
    }
    lines
}

impl Window {
    /// A window on its start page.
    pub fn start() -> Self {
        Self::launch(Rc::new(TempDir::new().unwrap()), None)
    }

    /// A window on test.ofn, which has one Manchester axiom on each of `lines`.
    pub fn with(lines: &str) -> Self {
        Self::with_files(&[("test.ofn", &functional(lines))])
    }

    /// A window on the first of `files`.
    pub fn with_files(files: &[(&str, &[u8])]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, bytes) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, bytes).unwrap();
        }
        let first = folder.path().join(files[0].0);
        Self::launch(Rc::new(folder), Some(first))
    }

    /// Ends this window without a word, as a crash would, and starts another.
    pub fn restart(self, file: Option<&str>) -> Self {
        let (folder, path) = (self.folder.clone(), file.map(|file| self.path(file)));
        drop(self);
        Self::launch(folder, path)
    }

    fn launch(folder: Rc<TempDir>, path: Option<PathBuf>) -> Self {
        let setup = Setup {
            preferences_folder: Some(folder.path().join(".preferences")),
            journal_folder: Some(folder.path().join(".journals")),
            system_dialogs: false,
            program: None,
        };
        // Tall enough that nothing needs scrolling to.
        let builder = Harness::builder()
            .with_size([1400.0, 1800.0])
            .with_step_dt(0.5)
            .allow_missing_glyphs();
        let show = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            app.get_or_insert_with(|| App::new(ui.ctx(), setup.clone(), path.clone()))
                .show(ui);
        };
        let mut window = Self {
            harness: builder.build_ui_state(show, None),
            folder,
        };
        window.settle();
        window
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    fn app(&self) -> &App {
        self.harness.state().as_ref().unwrap()
    }

    pub fn project(&self) -> &Project {
        self.app().project().expect("an ontology is open")
    }

    pub fn is_open(&self) -> bool {
        self.app().project().is_some()
    }

    /// Runs frames until the workers are done and all that they said is drawn.
    ///
    /// The window's clock stands while they work, or a notice would be gone sooner on a slow machine.
    pub fn settle(&mut self) -> &mut Self {
        let started = Instant::now();
        let mut quiet = 0;
        while quiet < 3 {
            let was_busy = self.app().is_busy();
            self.harness.input_mut().time = was_busy.then(|| self.harness.ctx.time());
            self.harness.step();
            quiet = if was_busy || self.app().is_busy() {
                0
            } else {
                quiet + 1
            };
            if quiet == 0 {
                std::thread::sleep(Duration::from_millis(1));
            }
            assert!(started.elapsed() < PATIENCE, "the window stays busy");
        }
        self.harness.check_accessibility();
        self
    }

    /// Runs frames until `text` shows, for what no worker is counted as doing.
    pub fn wait_for(&mut self, text: &str) -> &mut Self {
        let started = Instant::now();
        while !self.settle().shows(text) {
            assert!(started.elapsed() < PATIENCE, "{text} never shows");
            std::thread::sleep(Duration::from_millis(50));
        }
        self
    }

    /// Runs frames until `text` shows, while the workers are busy.
    pub fn watch_for(&mut self, text: &str) -> &mut Self {
        let started = Instant::now();
        while !self.shows(text) {
            assert!(started.elapsed() < PATIENCE, "{text} never shows");
            std::thread::sleep(Duration::from_millis(20));
            self.harness.step();
        }
        self
    }

    pub fn chord(&mut self, modifiers: Modifiers, key: Key) -> &mut Self {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle()
    }

    pub fn press(&mut self, key: Key) -> &mut Self {
        self.chord(Modifiers::NONE, key)
    }

    pub fn write(&mut self, text: &str) -> &mut Self {
        self.harness.event(Event::Text(text.to_owned()));
        self.settle()
    }

    /// Types `text` and presses Enter.
    pub fn enter(&mut self, text: &str) -> &mut Self {
        self.write(text).press(Key::Enter)
    }

    /// Types `text` in place of what the field with the keyboard holds.
    pub fn overwrite(&mut self, text: &str) -> &mut Self {
        self.chord(CTRL, Key::A).write(text)
    }

    /// The control of this role and name that was drawn last, and so lies on top.
    #[track_caller]
    pub fn find(&self, role: Role, name: &str) -> Node<'_> {
        let mut nodes = self.harness.query_all(by().role(role));
        let found = nodes.rfind(|node| node.accesskit_node().label().as_deref() == Some(name));
        found.unwrap_or_else(|| {
            panic!(
                "no {role:?} is called {name}; there are {:#?}",
                self.all(role)
            )
        })
    }

    #[track_caller]
    pub fn click_on(&mut self, role: Role, name: &str) -> &mut Self {
        self.find(role, name).click();
        self.settle()
    }

    /// Clicks a button.
    #[track_caller]
    pub fn click(&mut self, name: &str) -> &mut Self {
        self.click_on(Role::Button, name)
    }

    #[track_caller]
    pub fn tab(&mut self, name: &str) -> &mut Self {
        self.click_on(Role::Tab, name)
    }

    /// The text that a click puts on the clipboard.
    #[track_caller]
    pub fn copied_by(&mut self, role: Role, name: &str) -> String {
        self.find(role, name).click();
        let text = (0..4).find_map(|_| {
            self.harness.step();
            let mut commands = self.harness.output().platform_output.commands.iter();
            commands.find_map(|command| match command {
                egui::OutputCommand::CopyText(text) => Some(text.clone()),
                _ => None,
            })
        });
        self.settle();
        text.expect("something was copied")
    }

    /// Selects an entity through the search box.
    pub fn go_to(&mut self, name: &str) -> &mut Self {
        self.chord(CTRL, Key::F).enter(name)
    }

    /// Runs a command through the palette.
    pub fn run(&mut self, command: &str) -> &mut Self {
        self.chord(CTRL_SHIFT, Key::P).enter(command)
    }

    /// Adds a row to a section of the selected entity.
    #[track_caller]
    pub fn add(&mut self, section: &str, text: &str) -> &mut Self {
        self.click(&format!("Add to {section}")).enter(text)
    }

    /// Answers the path box with a file in the test's folder.
    pub fn choose(&mut self, file: &str) -> &mut Self {
        let path = self.path(file).display().to_string();
        self.overwrite(&path).press(Key::Enter)
    }

    /// The names of what has `role`, in the order of drawing.
    pub fn all(&self, role: Role) -> Vec<String> {
        self.harness
            .query_all(by().role(role))
            .filter_map(|node| text_of(&node))
            .collect()
    }

    /// The rows of the tree.
    pub fn tree(&self) -> Vec<String> {
        self.all(Role::TreeItem)
    }

    /// The selected rows of the tree.
    pub fn selected(&self) -> Vec<String> {
        let rows = self.harness.query_all(by().role(Role::TreeItem));
        let selected = rows
            .filter(|row| row.accesskit_node().toggled() == Some(egui::accesskit::Toggled::True));
        selected.filter_map(|row| text_of(&row)).collect()
    }

    /// The texts of the axiom rows.
    pub fn rows(&self) -> Vec<String> {
        self.all(Role::ListItem)
    }

    /// The texts of the inferred rows.
    pub fn inferred(&self) -> Vec<String> {
        self.all(Role::Button)
            .iter()
            .filter_map(|name| name.strip_prefix("Why? "))
            .map(str::to_owned)
            .collect()
    }

    /// The texts that are painted struck through, once for each place.
    pub fn struck_through(&self) -> Vec<&str> {
        let shapes = self.harness.output().shapes.iter();
        let jobs = shapes.filter_map(|it| match &it.shape {
            egui::Shape::Text(text) => Some(&text.galley.job),
            _ => None,
        });
        jobs.filter(|job| {
            job.sections
                .iter()
                .any(|it| !it.format.strikethrough.is_empty())
        })
        .map(|job| job.text.as_str())
        .collect()
    }

    fn texts(&self) -> Vec<String> {
        self.harness
            .query_all(by())
            .filter_map(|node| text_of(&node))
            .collect()
    }

    pub fn shows(&self, text: &str) -> bool {
        self.texts().iter().any(|shown| shown.contains(text))
    }

    #[track_caller]
    pub fn expect(&mut self, text: &str) -> &mut Self {
        assert!(self.shows(text), "{text} is not among {:#?}", self.texts());
        self
    }

    #[track_caller]
    pub fn expect_no(&mut self, text: &str) -> &mut Self {
        assert!(!self.shows(text), "{text} shows");
        self
    }

    fn rendered(&self, wanted: impl Fn(&Axiom) -> bool) -> Vec<String> {
        let renderer = Renderer::new(self.project().names());
        let axioms = self.project().axioms().filter(|axiom| wanted(axiom));
        let mut lines: Vec<String> = axioms
            .map(|axiom| renderer.axiom(&axiom.component).into())
            .collect();
        lines.sort();
        lines
    }

    /// The ontology's logical axioms in Manchester syntax, sorted.
    pub fn logical(&self) -> Vec<String> {
        self.rendered(|axiom| is_logical(&axiom.component))
    }

    /// Every axiom, to compare with later.
    pub fn axioms(&self) -> std::collections::BTreeSet<Arc<Axiom>> {
        self.project().axioms().cloned().collect()
    }

    #[track_caller]
    pub fn expect_axiom(&mut self, line: &str) -> &mut Self {
        let lines = self.rendered(|_| true);
        assert!(
            lines.iter().any(|it| it == line),
            "{line} is not among {lines:#?}\nThe window shows {:#?}",
            self.all(Role::Label)
        );
        self
    }

    #[track_caller]
    pub fn expect_no_axiom(&mut self, line: &str) -> &mut Self {
        assert!(
            !self.rendered(|_| true).iter().any(|it| it == line),
            "{line} is there"
        );
        self
    }
}

fn text_of(node: &Node) -> Option<String> {
    node.accesskit_node().label().or_else(|| node.value())
}

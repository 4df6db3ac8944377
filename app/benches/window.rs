//! Times the window's own work, frame by frame, on the ontologies named on the command line:
//!
//! ```sh
//! cargo bench -p otus --bench window -- /path/to/go.obo
//! ```
//!
//! A frame is timed from its input to its triangles; drawing those is the graphics card's work.
//! Each file is copied first, since it is edited and saved.

use std::fs::File;
use std::path::Path;
use std::time::{Duration, Instant};

use egui::{Event, Key, Modifiers, RawInput, Rect, pos2, vec2};
use otus::{App, Setup};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const CTRL: Modifiers = Modifiers::COMMAND;
const FRAME_INTERVAL: Duration = Duration::from_millis(16);

struct Bench {
    context: egui::Context,
    app: App,
    started: Instant,
    times: Vec<Duration>,
    /// When the last frame wanted the next.
    repaint_after: Duration,
}

impl Bench {
    fn frame(&mut self, events: Vec<Event>) {
        let screen_rect = Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1440.0, 900.0)));
        let input = RawInput {
            screen_rect,
            events,
            time: Some(self.started.elapsed().as_secs_f64()),
            ..RawInput::default()
        };
        let start = Instant::now();
        let mut output = self.context.run_ui(input, |ui| self.app.show(ui));
        std::hint::black_box(
            self.context
                .tessellate(std::mem::take(&mut output.shapes), 1.0),
        );
        self.times.push(start.elapsed());
        self.repaint_after = output.viewport_output[&egui::ViewportId::ROOT].repaint_delay;
        output.textures_delta.clear();
        std::thread::sleep(FRAME_INTERVAL.saturating_sub(start.elapsed()));
    }

    /// The frame that takes `events`, and the one that shows what they did.
    fn input(&mut self, events: Vec<Event>) {
        self.frame(events);
        self.frame(Vec::new());
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.input(key_events(modifiers, key));
    }

    fn write(&mut self, text: &str) {
        text.chars()
            .for_each(|character| self.input(vec![Event::Text(character.into())]));
    }

    /// Runs frames until the workers are done.
    fn settle(&mut self) {
        let mut quiet = 0;
        while quiet < 3 {
            self.frame(Vec::new());
            quiet = if self.app.is_busy() { 0 } else { quiet + 1 };
        }
    }

    /// Prints the times of the frames that `work` takes.
    fn measure(&mut self, name: &str, work: impl FnOnce(&mut Self)) {
        self.times.clear();
        work(self);
        report(name, &mut self.times);
    }

    fn scroll(&mut self, frames: usize) {
        for _ in 0..frames {
            let (unit, delta, phase) = (
                egui::MouseWheelUnit::Point,
                vec2(0.0, -400.0),
                egui::TouchPhase::Move,
            );
            self.frame(vec![
                Event::PointerMoved(pos2(150.0, 400.0)),
                Event::MouseWheel {
                    source: egui::MouseWheelSource::Trackpad,
                    unit,
                    delta,
                    phase,
                    modifiers: Modifiers::NONE,
                },
            ]);
        }
    }

    fn select(&mut self, rows: usize) {
        self.press(CTRL, Key::T);
        (0..rows).for_each(|row| {
            self.press(
                Modifiers::NONE,
                if row % 2 == 0 {
                    Key::PageDown
                } else {
                    Key::ArrowDown
                },
            )
        });
    }

    /// Undoes and redoes the last edits, and prints the times from the key to the end of the frame that
    /// has taken in the results of the quality checks.
    fn time_checks(&mut self) {
        let (edits, mut waits) = (self.edits(), Vec::new());
        for modifiers in [CTRL, CTRL | Modifiers::SHIFT].repeat(2) {
            for _ in 0..edits {
                let start = Instant::now();
                self.frame(key_events(modifiers, Key::Z));
                while self.app.has_checked_quality() == Some(false) {
                    self.frame(Vec::new());
                }
                waits.push(start.elapsed());
                self.settle();
            }
            assert_eq!(self.edits(), if modifiers.shift { edits } else { 0 });
        }
        report("from an edit to current checks", &mut waits);
    }

    fn edits(&self) -> usize {
        self.app
            .project()
            .expect("the file can be read")
            .history()
            .len()
    }
}

fn key_events(modifiers: Modifiers, key: Key) -> Vec<Event> {
    [true, false]
        .map(|pressed| Event::Key {
            key,
            physical_key: None,
            pressed,
            repeat: false,
            modifiers,
        })
        .into()
}

/// Prints a row of the table.
fn report(name: &str, times: &mut [Duration]) {
    times.sort_unstable();
    let at = |share: f64| times[((times.len() - 1) as f64 * share) as usize].as_secs_f64() * 1000.0;
    println!(
        "{name:<34}{:>7}{:>9.1}{:>9.1}{:>9.1}{:>10}",
        times.len(),
        at(0.5),
        at(0.99),
        at(1.0),
        most_memory()
    );
}

/// The most memory that the process has held so far, in mebibytes. Only Linux tells.
fn most_memory() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes = peak.and_then(|it| it.trim_end_matches("kB").trim().parse::<u64>().ok());
    kibibytes
        .map(|it| (it >> 10).to_string())
        .unwrap_or_default()
}

fn run(file: &Path) -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    let copy = folder.path().join(file.file_name().unwrap_or_default());
    std::io::copy(&mut File::open(file)?, &mut File::create(&copy)?)?;
    // A project that signs its terms would ask who is editing.
    let preferences = r#"{"version": 1, "curator": {"name": "Benchmark"}}"#;
    std::fs::write(folder.path().join("preferences.json"), preferences)?;
    let context = egui::Context::default();
    let setup = Setup {
        preferences_folder: Some(folder.path().to_owned()),
        journal_folder: Some(folder.path().join("journals")),
        system_dialogs: false,
        program: None,
    };
    let app = App::new(&context, setup, Some(copy));
    let mut bench = Bench {
        context,
        app,
        started: Instant::now(),
        times: Vec::new(),
        repaint_after: Duration::ZERO,
    };
    println!(
        "\n{:<34}{:>7}{:>9}{:>9}{:>9}{:>10}",
        file.file_name().unwrap_or_default().display(),
        "frames",
        "median",
        "99%",
        "worst ms",
        "peak MiB"
    );
    bench.measure("loading", |bench| {
        while bench.app.project().is_none() {
            let was_busy = bench.app.is_busy();
            bench.frame(Vec::new());
            assert!(
                was_busy || bench.times.len() < 10 || bench.app.project().is_some(),
                "the file cannot be read"
            );
        }
    });
    bench.measure("expanding all", |bench| {
        bench.press(CTRL, Key::CloseBracket)
    });
    bench.measure("scrolling while reasoning", |bench| {
        while bench.app.is_busy() || bench.times.is_empty() {
            bench.scroll(1);
        }
    });
    bench.settle();
    let names = bench.app.project().expect("the file can be read").names();
    let individuals = names.entities(otus_document::model::EntityKind::Individual);
    let classes = names.entities(otus_document::model::EntityKind::Class);
    let most = if individuals.len() > classes.len() {
        &individuals
    } else {
        &classes
    };
    let sample = names.plain(&most[most.len() / 2]).to_owned();
    let class = names.plain(&classes[classes.len() / 2]).to_owned();

    bench.press(CTRL, Key::F);
    bench.measure("typing a search", |bench| bench.write(&sample));
    bench.press(Modifiers::NONE, Key::Enter);
    bench.measure("scrolling", |bench| bench.scroll(200));
    bench.measure("selecting", |bench| bench.select(100));
    bench.measure("adding an entity", |bench| {
        for number in 0..10 {
            bench.press(CTRL, Key::E);
            bench.input(vec![Event::Text(format!("Benchmark{number}"))]);
            bench.press(Modifiers::NONE, Key::Enter);
        }
    });
    assert_eq!(bench.edits(), 10);
    bench.settle();
    bench.measure("undoing", |bench| {
        (0..5).for_each(|_| bench.press(CTRL, Key::Z))
    });
    assert_eq!(bench.edits(), 5);
    bench.settle();
    if bench.app.has_checked_quality().is_some() {
        bench.press(CTRL, Key::Num6);
        bench.measure("editing beside the problems", Bench::time_checks);
        bench.press(CTRL, Key::Num2);
    }
    bench.press(CTRL | Modifiers::SHIFT, Key::A);
    bench.measure("typing with completion", |bench| {
        bench.write(&format!("'{class}' SubClassOf not '{class}"))
    });
    (0..3).for_each(|_| bench.press(Modifiers::NONE, Key::Escape));
    bench.measure("saving", |bench| {
        bench.press(CTRL, Key::S);
        bench.settle();
    });
    assert!(
        bench
            .app
            .project()
            .is_some_and(|project| !project.is_modified())
    );

    // Long enough for the notice of the save to go.
    std::thread::sleep(Duration::from_secs(6));
    bench.settle();
    println!(
        "repaints when idle: {}",
        if bench.repaint_after == Duration::MAX {
            "no"
        } else {
            "yes"
        }
    );
    Ok(())
}

fn main() -> std::io::Result<()> {
    let files: Vec<_> = std::env::args()
        .skip(1)
        .filter(|argument| !argument.starts_with("--"))
        .collect();
    if files.is_empty() {
        println!("Name the ontologies to time the window on.");
    }
    files.iter().try_for_each(|file| run(Path::new(file)))
}

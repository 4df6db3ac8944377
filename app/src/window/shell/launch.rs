//! Opens the window, or says what is missing for that.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use otus_workspace::tasks::guarded;

use crate::window::{App, Setup};

const HAS_DISPLAY_VARIABLES: bool = cfg!(all(unix, not(target_os = "macos")));

/// Opens the window, with the ontology at `path` in it, and returns when it is closed.
pub fn run(path: Option<PathBuf>) -> Result<(), String> {
    let is_set = |name: &&str| std::env::var_os(name).is_some_and(|it| !it.is_empty());
    if HAS_DISPLAY_VARIABLES
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
            .iter()
            .any(is_set)
    {
        return Err(advice("neither DISPLAY nor WAYLAND_DISPLAY is set"));
    }
    let setup = Setup::for_this_user();
    let layout = setup.preferences().1.layout;
    let mut viewport = egui::ViewportBuilder::default()
        .with_title("Otus")
        .with_app_id("otus")
        .with_inner_size(layout.size)
        .with_min_inner_size([620.0, 320.0])
        .with_maximized(layout.maximized);
    viewport.icon =
        eframe::icon_data::from_png_bytes(include_bytes!("../../../../assets/otus.png"))
            .ok()
            .map(Into::into);
    let options = eframe::NativeOptions {
        viewport,
        ..eframe::NativeOptions::default()
    };
    // A library that is missing makes its loader panic, which is no crash to report.
    let (is_open, report) = (Arc::new(AtomicBool::new(false)), std::panic::take_hook());
    let is_reported = is_open.clone();
    std::panic::set_hook(Box::new(move |panic| {
        if is_reported.load(Ordering::SeqCst) {
            report(panic);
        }
    }));
    let create = |creation: &eframe::CreationContext| {
        is_open.store(true, Ordering::SeqCst);
        Ok(Box::new(App::new(&creation.egui_ctx, setup, path)) as Box<dyn eframe::App>)
    };
    let outcome = guarded(|| eframe::run_native("otus", options, Box::new(create)));
    match outcome.and_then(|it| it.map_err(|error| error.to_string())) {
        Err(cause) if !is_open.load(Ordering::SeqCst) => Err(advice(&cause)),
        Err(cause) => Err(format!(
            "the window closed on {cause}\nOtus will offer any unsaved edits back."
        )),
        Ok(()) => Ok(()),
    }
}

/// What to do about a window that will not open for this `cause`.
fn advice(cause: &str) -> String {
    let cause = cause.trim_start_matches("an internal error: ");
    // winit begins with the place in its own source.
    let place = cause
        .split_once(".rs:")
        .and_then(|(_, rest)| rest.split_once(": "));
    let cause = place.map_or(cause, |(_, rest)| rest);
    // glutin prints its whole configuration.
    let cause = if cause.contains("glutin") {
        "no OpenGL driver was found"
    } else {
        cause
    };
    let is_about_display = ["DISPLAY", "X server", "compositor"]
        .iter()
        .any(|it| cause.contains(it));
    let remedy = match (HAS_DISPLAY_VARIABLES, is_about_display) {
        (true, true) => "Start Otus from a desktop, or connect with `ssh -X`.",
        (true, false) => {
            "It needs OpenGL and the X11 or Wayland client libraries. On Debian or Ubuntu:\n  \
             sudo apt install libegl1 libgl1 libx11-xcb1 libxcursor1 libxi6 libxkbcommon-x11-0"
        }
        (false, _) => "It needs a graphics driver with OpenGL 2.1 or later.",
    };
    format!(
        "the window cannot be opened: {cause}\n{remedy}\nThe commands that `otus --help` lists work without it."
    )
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::advice;

    #[test]
    fn the_advice_fits_the_cause_and_names_no_source_file() {
        let display =
            advice("os error at /src/x11/mod.rs:7: Failed to open connection to X server");
        assert!(display.contains("opened: Failed to open") && display.contains("ssh -X"));
        let library = advice("an internal error: Library libxkbcommon-x11.so could not be loaded.");
        assert!(library.contains("opened: Library") && library.contains("apt install"));
    }
}

//! The faces that text is set in.

use std::sync::{Arc, LazyLock};

use egui::epaint::text::{FontTweak, VariationCoords};
use egui::{FontData, FontDefinitions, FontFamily};

pub static BOLD: LazyLock<FontFamily> = LazyLock::new(|| FontFamily::Name("bold".into()));

static INTER: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut font = ttf_inter::REGULAR.to_vec();
    hide_contextual_alternates(&mut font);
    font
});

pub fn definitions() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    // egui's monospaced face has the symbols of logic that Inter lacks.
    let mut fallbacks = fonts.families[&FontFamily::Monospace].clone();
    let symbols = FontData::clone(&fonts.font_data[&fallbacks[0]]).tweak(FontTweak {
        scale: 1.15,
        ..FontTweak::default()
    });
    fallbacks[0] = "Symbols".to_owned();
    fonts
        .font_data
        .insert(fallbacks[0].clone(), Arc::new(symbols));
    for (name, weight, family) in [
        ("Inter", 400.0, FontFamily::Proportional),
        ("Inter Semibold", 640.0, BOLD.clone()),
    ] {
        let face = FontData::from_static(&INTER).tweak(FontTweak {
            // Hinting each glyph as it is first seen takes longer than a frame has.
            hinting: Some(false),
            coords: VariationCoords::new([(b"wght", weight)]),
            ..FontTweak::default()
        });
        fonts.font_data.insert(name.to_owned(), Arc::new(face));
        let faces = std::iter::once(name.to_owned()).chain(fallbacks.iter().cloned());
        fonts.families.insert(family, faces.collect());
    }
    fonts
}

/// Inter's contextual alternates show `3x4` as `3×4` and `->` as an arrow, which misspells names, and
/// they are half the cost of shaping. egui cannot switch a feature off, so its tag is changed.
fn hide_contextual_alternates(font: &mut [u8]) -> Option<()> {
    let number = |font: &[u8], at: usize, bytes: usize| {
        let digits = font.get(at..at + bytes)?.iter();
        Some(digits.fold(0, |sum, &byte| sum << 8 | usize::from(byte)))
    };
    let mut tables = (0..number(font, 4, 2)?).map(|index| 12 + 16 * index);
    let record = tables.find(|&at| font.get(at..at + 4) == Some(b"GSUB"))?;
    let table = number(font, record + 8, 4)?;
    let features = table + number(font, table + 6, 2)?;
    for at in (0..number(font, features, 2)?).map(|index| features + 2 + 6 * index) {
        if let tag @ [b'c', b'a', b'l', b't'] = font.get_mut(at..at + 4)? {
            tag.copy_from_slice(b"calu");
        }
    }
    Some(())
}

//! The user's choices and the window's layout, kept between starts in one JSON file.

mod file;

use std::path::{Path, PathBuf};

use otus_document::refactor::IriPolicy;
use otus_document::{NameStyle, manchester};
use otus_workspace::Settings;
use otus_workspace::conventions::{Curator, is_language_tag};
use serde::{Deserialize, Serialize};

pub use file::PreferenceFile;

const VERSION: u32 = 1;
const MOST_RECENT: usize = 8;
const ZOOM_RANGE: (f32, f32) = (0.5, 3.0);

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Names {
    Label,
    Short,
    Prefixed,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Notation {
    Manchester,
    DescriptionLogic,
    FirstOrder,
}

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Theme {
    System,
    Light,
    Dark,
}

/// How a new entity gets its IRI.
#[derive(Clone, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct NewIris {
    pub numbered: bool,
    /// What stands before the number, such as `GO_`.
    pub prefix: String,
    pub digits: usize,
    /// Empty for the active ontology's own.
    pub namespace: String,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Layout {
    pub size: [f32; 2],
    pub maximized: bool,
    pub tree_width: f32,
    pub side_width: f32,
    /// The tabs that the user has arranged. These and all that they leave out lie on one stack.
    pub tiles: Vec<Tile>,
}

/// A part of the window's middle.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Tile {
    Tab(String),
    /// Of these, one shows at a time.
    Stack(Vec<Tile>),
    /// Side by side, each with its share of the width.
    Row(Vec<(f32, Tile)>),
    Column(Vec<(f32, Tile)>),
}

impl Layout {
    /// Puts everything inside the window back as it was at first.
    pub fn reset_panels(&mut self) {
        *self = Self {
            size: self.size,
            maximized: self.maximized,
            ..Self::default()
        };
    }
}

impl Default for Layout {
    fn default() -> Self {
        Self {
            size: [1280.0, 800.0],
            maximized: false,
            tree_width: 316.0,
            side_width: 420.0,
            tiles: Vec::new(),
        }
    }
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(default)]
pub struct Preferences {
    version: u32,
    pub names: Names,
    /// Language tags, the most wanted first, as typed.
    pub languages: String,
    pub notation: Notation,
    pub new_iris: NewIris,
    /// `None` until the user has been asked.
    pub curator: Option<Curator>,
    pub theme: Theme,
    zoom: f32,
    pub as_i_edit: bool,
    /// The memory that Otus may hold while it reasons, in mebibytes; or else what the machine has.
    pub memory_limit: Option<u32>,
    /// The newest first.
    pub recent: Vec<PathBuf>,
    pub layout: Layout,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            version: VERSION,
            names: Names::Label,
            languages: "en".to_owned(),
            notation: Notation::Manchester,
            new_iris: NewIris {
                prefix: "ID_".to_owned(),
                digits: 7,
                ..NewIris::default()
            },
            curator: None,
            theme: Theme::System,
            zoom: 1.0,
            as_i_edit: true,
            memory_limit: None,
            recent: Vec::new(),
            layout: Layout::default(),
        }
    }
}

impl Preferences {
    pub fn language_order(&self) -> Vec<String> {
        self.languages
            .split([',', ' '])
            .filter(|tag| !tag.is_empty())
            .map(str::to_lowercase)
            .collect()
    }

    /// Those of them that the workspace goes by.
    pub fn settings(&self) -> Settings {
        Settings {
            name_style: match self.names {
                Names::Label => NameStyle::Label,
                Names::Short => NameStyle::ShortName,
                Names::Prefixed => NameStyle::Prefixed,
            },
            languages: self.language_order(),
            notation: match self.notation {
                Notation::Manchester => manchester::Notation::Manchester,
                Notation::DescriptionLogic => manchester::Notation::DescriptionLogic,
                Notation::FirstOrder => manchester::Notation::FirstOrder,
            },
            iri_policy: self.iri_policy(),
            curator: self.curator.clone().unwrap_or_default(),
            reasons_after_edits: self.as_i_edit,
            memory_limit: self
                .memory_limit
                .map(|mebibytes| u64::from(mebibytes) << 20),
        }
    }

    /// How the user wants new entities named.
    fn iri_policy(&self) -> IriPolicy {
        let wanted = &self.new_iris;
        let policy = if wanted.numbered {
            IriPolicy::numbered(wanted.prefix.trim(), wanted.digits)
        } else {
            IriPolicy::default()
        };
        let policy = match wanted.namespace.trim() {
            "" => policy,
            namespace => policy.in_namespace(namespace),
        };
        match self
            .language_order()
            .first()
            .filter(|tag| is_language_tag(tag))
        {
            Some(language) => policy.with_language(language),
            None => policy,
        }
    }

    pub fn zoom(&self) -> f32 {
        self.zoom.clamp(ZOOM_RANGE.0, ZOOM_RANGE.1)
    }

    pub fn set_zoom(&mut self, zoom: f32) {
        self.zoom = ((zoom * 10.0).round() / 10.0).clamp(ZOOM_RANGE.0, ZOOM_RANGE.1);
    }

    pub fn note_recent(&mut self, path: &Path) {
        let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        // JSON cannot hold a path that is not Unicode.
        if path.to_str().is_some() {
            self.recent.retain(|other| *other != path);
            self.recent.insert(0, path);
            self.recent.truncate(MOST_RECENT);
        }
    }
}

//! How the window looks: its colours and sizes, its painted icons, and the widgets that every
//! view shares. Nothing here knows of the open ontology.

pub mod focus;
mod fonts;
pub mod icons;
pub mod scroller;
pub mod theme;
pub mod widgets;

//! What surrounds the tabs: the menu bar, the tool bar, the status bar and passing notices.

pub mod menus;
pub mod notice;
pub mod status;
pub mod toolbar;

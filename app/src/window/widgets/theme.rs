//! Every colour, size and spacing of the window, for light and dark.

use egui::{
    Color32, Context, CornerRadius, FontId, Frame, Margin, Shadow, Stroke, Style, TextStyle, Theme,
    Ui, vec2,
};
use otus_document::model::EntityKind;

use super::fonts::{self, BOLD};

/// Ordinary text.
pub const BODY: f32 = 13.5;
/// Section headings and secondary text.
pub const SMALL: f32 = 12.5;
/// Notes at the end of a row.
pub const NOTE: f32 = 11.5;
/// The statement that a panel is about.
pub const LEAD: f32 = 15.5;
/// The name of the selected entity.
pub const TITLE: f32 = 21.0;
/// The product's name on the start page.
pub const DISPLAY: f32 = 34.0;

/// The distance between the lines of an axiom, for each point of its size.
pub const LEADING: f32 = 1.33;
/// The height of a row in a tree, list or menu.
pub const ROW: f32 = 24.0;
/// The height of a button, tab or text box.
pub const CONTROL: f32 = 28.0;
/// The side of the square that an icon takes.
pub const ICON: f32 = 16.0;
/// How far each level of a tree is set in.
pub const INDENT: f32 = 16.0;
/// The space between the edge of a row or box and its text.
pub const PADDING: f32 = 10.0;
/// The space between neighbours.
pub const GAP: f32 = 6.0;
/// The space above a section.
pub const SECTION_GAP: f32 = 10.0;
/// The corners of controls and rows.
pub const RADIUS: u8 = 6;
/// The corners of cards, menus and dialogs.
pub const CARD_RADIUS: u8 = 8;
/// The widest that a page of prose or forms grows.
pub const PAGE_WIDTH: f32 = 980.0;
/// The width of a dialog's content.
pub const DIALOG_WIDTH: f32 = 520.0;
/// The margin around a tab's content.
pub const PAGE_MARGIN: Margin = Margin::symmetric(22, 14);
/// The margin around the side panel's content.
pub const PANEL_MARGIN: Margin = Margin::symmetric(14, 10);

/// The colours of one theme.
pub struct Palette {
    pub page: Color32,
    pub panel: Color32,
    pub bar: Color32,
    /// Cards, menus, text boxes and the chosen tab.
    pub raised: Color32,
    pub border: Color32,
    pub hover: Color32,
    pub selection: Color32,
    pub text: Color32,
    pub heading: Color32,
    pub weak: Color32,
    pub accent: Color32,
    /// The fill of the main button.
    pub primary: Color32,
    pub on_primary: Color32,
    pub inferred: Color32,
    pub inferred_text: Color32,
    pub error: Color32,
    pub error_fill: Color32,
    pub good: Color32,
    pub keyword: Color32,
    pub quantifier: Color32,
    pub connective: Color32,
    pub literal: Color32,
    pub shadow: Color32,
    pub backdrop: Color32,
}

const fn rgb(value: u32) -> Color32 {
    Color32::from_rgb((value >> 16) as u8, (value >> 8) as u8, value as u8)
}

static LIGHT: Palette = Palette {
    page: rgb(0xFFFFFF),
    panel: rgb(0xFAFBFC),
    bar: rgb(0xF1F3F5),
    raised: rgb(0xFFFFFF),
    border: rgb(0xD8DCE2),
    hover: Color32::from_rgba_premultiplied(2, 4, 8, 14),
    selection: rgb(0xDCE7FC),
    text: rgb(0x1F2430),
    heading: rgb(0x515B6E),
    weak: rgb(0x6C7589),
    accent: rgb(0x2A5FD8),
    primary: rgb(0x2A5FD8),
    on_primary: rgb(0xFFFFFF),
    inferred: rgb(0xFFFADB),
    inferred_text: rgb(0x866F00),
    error: rgb(0xC92A2A),
    error_fill: rgb(0xFDECEC),
    good: rgb(0x1E7F3C),
    keyword: rgb(0x0B62A8),
    quantifier: rgb(0xA300A3),
    connective: rgb(0x00808A),
    literal: rgb(0x2F7A36),
    shadow: Color32::from_black_alpha(36),
    backdrop: Color32::from_black_alpha(60),
};

static DARK: Palette = Palette {
    page: rgb(0x1B1E24),
    panel: rgb(0x20242B),
    bar: rgb(0x272B33),
    raised: rgb(0x2D323C),
    border: rgb(0x3D4450),
    hover: Color32::from_rgba_premultiplied(14, 15, 17, 16),
    selection: rgb(0x2B4069),
    text: rgb(0xE3E6EC),
    heading: rgb(0xB2BAC9),
    weak: rgb(0x939CAE),
    accent: rgb(0x7FA9FF),
    primary: rgb(0x3B6FE2),
    on_primary: rgb(0xFFFFFF),
    inferred: rgb(0x36331E),
    inferred_text: rgb(0xD9BF55),
    error: rgb(0xFF8080),
    error_fill: rgb(0x43262A),
    good: rgb(0x63C982),
    keyword: rgb(0x6CB8F5),
    quantifier: rgb(0xE58BE5),
    connective: rgb(0x4FCBCF),
    literal: rgb(0x93D08D),
    shadow: Color32::from_black_alpha(110),
    backdrop: Color32::from_black_alpha(120),
};

/// The colours in force.
pub fn palette(ui: &Ui) -> &'static Palette {
    if ui.visuals().dark_mode {
        &DARK
    } else {
        &LIGHT
    }
}

/// The colour that Protégé's users know each kind of entity by.
pub fn kind_colour(kind: EntityKind, dark: bool) -> Color32 {
    match kind {
        EntityKind::Class => rgb(0xCFA500),
        EntityKind::ObjectProperty if dark => rgb(0x2A97D4),
        EntityKind::ObjectProperty => rgb(0x0079BA),
        EntityKind::DataProperty => rgb(0x38A14A),
        EntityKind::AnnotationProperty => rgb(0xD17A00),
        EntityKind::Datatype if dark => rgb(0xCC5761),
        EntityKind::Datatype => rgb(0xAD3B45),
        EntityKind::Individual if dark => rgb(0xB272AC),
        EntityKind::Individual => rgb(0x874B82),
    }
}

/// The text face at `size`.
pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

/// The bold face at `size`.
pub fn bold(size: f32) -> FontId {
    FontId::new(size, BOLD.clone())
}

/// A bordered box on a panel or page.
pub fn card(ui: &Ui) -> Frame {
    let colours = palette(ui);
    Frame::new()
        .fill(colours.raised)
        .stroke(Stroke::new(1.0, colours.border))
        .corner_radius(CARD_RADIUS)
        .inner_margin(Margin::symmetric(10, 8))
}

/// A card that floats above the window.
pub fn floating(ui: &Ui) -> Frame {
    card(ui).shadow(ui.visuals().popup_shadow).inner_margin(4)
}

/// Sets the fonts and both styles. They take effect from the next pass.
pub fn install(context: &Context) {
    context.set_fonts(fonts::definitions());
    context.style_mut_of(Theme::Light, |style| adapt(style, &LIGHT));
    context.style_mut_of(Theme::Dark, |style| adapt(style, &DARK));
}

/// Whether [`install`] has taken effect.
pub fn is_installed(context: &Context) -> bool {
    context.fonts(|fonts| fonts.definitions().families.contains_key(&BOLD))
}

fn adapt(style: &mut Style, colours: &Palette) {
    style.text_styles = [
        (TextStyle::Body, regular(BODY)),
        (TextStyle::Button, regular(BODY)),
        (TextStyle::Small, regular(NOTE)),
        (TextStyle::Heading, bold(TITLE)),
        (TextStyle::Monospace, FontId::monospace(SMALL)),
    ]
    .into();
    style.interaction.selectable_labels = false;
    style.animation_time = 0.0;
    style.scroll_animation = egui::style::ScrollAnimation::none();

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(GAP, 4.0);
    spacing.button_padding = vec2(8.0, 3.0);
    spacing.interact_size.y = ROW;
    spacing.menu_margin = Margin::same(5);
    spacing.scroll.fade.strength = 0.0;
    spacing.scroll.foreground_color = false;
    spacing.scroll.dormant_handle_opacity = 0.45;
    spacing.scroll.active_handle_opacity = 0.45;
    spacing.scroll.interact_handle_opacity = 0.8;
    spacing.scroll.active_background_opacity = 0.0;
    spacing.scroll.floating_width = 4.0;

    let border = Stroke::new(1.0, colours.border);
    let visuals = &mut style.visuals;
    visuals.panel_fill = colours.page;
    visuals.window_fill = colours.raised;
    visuals.window_stroke = border;
    visuals.extreme_bg_color = colours.raised;
    visuals.faint_bg_color = colours.panel;
    visuals.hyperlink_color = colours.accent;
    visuals.error_fg_color = colours.error;
    visuals.warn_fg_color = colours.inferred_text;
    visuals.weak_text_color = Some(colours.weak);
    visuals.selection.bg_fill = colours.selection;
    visuals.selection.stroke = Stroke::new(1.0, colours.text);
    visuals.menu_corner_radius = CornerRadius::same(CARD_RADIUS);
    visuals.window_corner_radius = CornerRadius::same(CARD_RADIUS);
    visuals.popup_shadow = Shadow {
        offset: [0, 5],
        blur: 18,
        spread: 0,
        color: colours.shadow,
    };
    visuals.window_shadow = visuals.popup_shadow;
    visuals.text_cursor.stroke = Stroke::new(1.5, colours.accent);
    // A blinking cursor would repaint the window while it is idle.
    visuals.text_cursor.blink = false;

    let widgets = &mut visuals.widgets;
    for (widget, fill) in [
        (&mut widgets.noninteractive, colours.raised),
        (&mut widgets.inactive, colours.raised),
        (&mut widgets.hovered, colours.hover),
        (&mut widgets.active, colours.selection),
        (&mut widgets.open, colours.hover),
    ] {
        widget.bg_fill = colours.weak;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = border;
        widget.fg_stroke = Stroke::new(1.0, colours.text);
        widget.corner_radius = CornerRadius::same(RADIUS);
        widget.expansion = 0.0;
    }
}

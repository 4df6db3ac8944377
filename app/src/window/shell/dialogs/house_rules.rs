//! The page on which an ontology's house rules are shown and changed.

use egui::{TextEdit, Ui};
use otus_workspace::Session;
use otus_workspace::conventions::{Case, HouseRules, IdScheme, Recipe, Remains, rules_path};
use otus_workspace::edits::terms::ranges_of;
use otus_workspace::words::sentence;

use super::settings::{choice, field, setting};
use super::{Dialog, Flow, curator};
use crate::window::context::{Command, FileCommand, FormKind, TextDraft, ViewContext};
use crate::window::shell::context::ShellContext;
use crate::window::widgets::{self, theme};

const IDS: [(IdScheme, &str); 4] = [
    (IdScheme::AsOthers, "As the others"),
    (IdScheme::Numbers, "Numbered"),
    (IdScheme::Ranges, "From my range"),
    (IdScheme::Uuids, "UUIDs"),
];
const CASES: [(Case, &str); 5] = [
    (Case::AsTyped, "As typed"),
    (Case::UpperCamel, "UpperCamel"),
    (Case::LowerCamel, "lowerCamel"),
    (Case::Snake, "snake_case"),
    (Case::Kebab, "kebab-case"),
];
const RECIPES: [(Recipe, &str); 4] = [
    (Recipe::Mark, "Only marked"),
    (Recipe::Basic, "Basic"),
    (Recipe::Go, "As in GO"),
    (Recipe::Obi, "As in OBI"),
];
const REMAINS: [(Remains, &str); 3] = [
    (Remains::Nothing, "Nothing"),
    (Remains::Stub, "An obsolete term"),
    (Remains::AltId, "An alternative ID"),
];

pub struct HouseRulesPage {
    /// With prefixed names, as they are typed.
    rules: HouseRules,
    original: HouseRules,
    stamps: String,
    error: Option<String>,
    draft: TextDraft,
}

impl HouseRulesPage {
    pub fn new(session: &Session) -> Self {
        let rules = session.house_rules().abbreviated(session.names());
        Self {
            stamps: rules.stamps.join("\n"),
            original: rules.clone(),
            rules,
            error: session.house_files().fault.clone(),
            draft: TextDraft::default(),
        }
    }

    fn rows(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let rules = &mut self.rules;
        choice(ui, "New IRIs", &mut rules.ids, &IDS);
        if rules.ids != IdScheme::Ranges || cx.house_files().ranges.is_none() {
            field(
                ui,
                "IRIs start with",
                &mut rules.namespace,
                "What the others start with",
            );
        }
        if rules.ids == IdScheme::AsOthers {
            choice(ui, "Classes", &mut rules.class_case, &CASES);
            choice(ui, "Properties", &mut rules.property_case, &CASES);
            choice(ui, "Individuals", &mut rules.individual_case, &CASES);
        }
        ui.separator();
        field(
            ui,
            "Label",
            &mut rules.label,
            "A property, such as rdfs:label",
        );
        field(ui, "Definition", &mut rules.definition, "None");
        field(ui, "Synonym", &mut rules.synonym, "None");
        field(ui, "Cross-reference", &mut rules.cross_reference, "None");
        field(ui, "Language of texts", &mut rules.language, "None");
        if rules.language.is_empty() {
            field(
                ui,
                "Datatype of texts",
                &mut rules.datatype,
                "xsd:string, written as the file has it",
            );
        }
        setting(ui, "Stamps on new terms", |ui| {
            let hint = "One on each line, such as: dcterms:created \"{today}\"^^xsd:date";
            let edit = widgets::styled(
                ui,
                TextEdit::multiline(&mut self.stamps),
                widgets::field_id("Stamps"),
                hint,
            );
            ui.add(edit.desired_rows(2)).accessible_name("Stamps");
        });
        rules.stamps = self
            .stamps
            .lines()
            .map(|it| it.trim().to_owned())
            .filter(|it| !it.is_empty())
            .collect();
        ui.separator();
        choice(ui, "An obsolete term", &mut rules.obsolete, &RECIPES);
        field(
            ui,
            "Its replacement",
            &mut rules.replaced_by,
            "The usual property",
        );
        choice(ui, "A merge leaves", &mut rules.merged, &REMAINS);
    }
}

/// Who the user is taken to be. Gives the command that changes it, if that is asked for.
fn curator_rows(ui: &mut Ui, cx: &ViewContext) -> Option<Command> {
    let (curator, mut command) = (&cx.settings().curator, None);
    setting(ui, "You", |ui| {
        ui.label(format!("{} {}", curator.name, curator.orcid).trim());
        if widgets::action(ui, "Change…", "Change who you are").clicked() {
            command = Some(Command::Fill(FormKind::Curator));
        }
    });
    if let Some(ranges) = ranges_of(cx) {
        let own = ranges.of(curator).map(|it| {
            format!(
                "{} to {} ({})",
                it.numbers.start(),
                it.numbers.end(),
                it.owner
            )
        });
        setting(ui, "Your range", |ui| {
            ui.label(Vec::from_iter(own).join(", "));
            if widgets::action(ui, "Choose…", "Choose your range").clicked() {
                command = curator::choice_of_range(cx, None).map(Command::from);
            }
        });
    }
    command
}

impl Dialog for HouseRulesPage {
    fn title(&self) -> &str {
        "House rules"
    }

    fn width(&self) -> f32 {
        theme::DIALOG_WIDTH + 160.0
    }

    fn show(&mut self, ui: &mut Ui, shell: &ShellContext, _: bool) -> Flow {
        let Some(cx) = shell.cx else {
            return Flow::Close;
        };
        let (mut command, is_changed) = (None, self.rules != self.original);
        super::body(ui, |ui| {
            let file = cx
                .project()
                .active()
                .path()
                .map(rules_path)
                .unwrap_or("a file beside the ontology".into());
            let file = file.file_name().unwrap_or_default().display();
            widgets::hint(
                ui,
                format!(
                    "How terms are made and retired here. Otus has read this off the ontology; saving keeps it in {file}, which you can commit."
                ),
            );
            // These open a dialog of their own, which would lose what has been changed here.
            if cx.house_rules().needs_curator() {
                command = ui
                    .add_enabled_ui(!is_changed, |ui| curator_rows(ui, cx))
                    .inner;
                ui.separator();
            }
            self.rows(ui, cx);
        });
        self.draft.keep(
            cx.drafts,
            "House rules",
            is_changed.then_some("the changed rules"),
        );
        self.error
            .as_ref()
            .inspect(|it| _ = widgets::error(ui, *it));
        let (saves, cancels) = super::buttons(ui, |ui| {
            (
                widgets::primary_button(ui, "Save the rules").clicked(),
                widgets::button(ui, "Cancel").clicked(),
            )
        });
        if saves {
            match self.rules.expanded(cx.names()) {
                Ok(rules) => command = Some(FileCommand::KeepRules(rules.into()).into()),
                Err(cause) => self.error = Some(sentence(&cause)),
            }
        }
        let closes = cancels || command.is_some();
        command.into_iter().for_each(|it| cx.send(it));
        if closes { Flow::Close } else { Flow::Stay }
    }
}

//! The active ontology's prefixes.

use egui::Ui;
use otus_document::Edit;

use crate::window::command::Command;
use crate::window::dialogs::{Field, Form};
use crate::window::edits::checked_iri;
use crate::window::look::icons::Icon;
use crate::window::look::widgets;
use crate::window::view::View;

pub fn show(ui: &mut Ui, view: &View) {
    if widgets::heading(ui, "Prefixes", Some("Add to Prefixes"))
        .is_some_and(|button| button.clicked())
    {
        view.send(form(None));
    }
    let prefixes = view.project.active().prefixes();
    ui.spacing_mut().item_spacing.y = 0.0;
    for (name, namespace) in prefixes.iter() {
        let buttons = [
            (Icon::Close, format!("Remove the prefix {name}:")),
            (Icon::Pencil, format!("Edit the prefix {name}:")),
        ];
        match widgets::entry(ui, &format!("{name}:"), namespace, "", &buttons) {
            Some(0) => {
                let (mut rest, mut edit) = (prefixes.clone(), Edit::new(&buttons[0].1));
                rest.remove(name);
                edit.set_prefixes(rest);
                view.send(edit);
            }
            Some(_) => view.send(form(Some((name, namespace)))),
            None => {}
        }
    }
}

/// The dialog for a new prefix, or for the `old` name and namespace.
fn form(old: Option<(&str, &str)>) -> Command {
    let (name, namespace) = old.unwrap_or_default();
    let fields = vec![
        Field::line("Prefix", name),
        Field::line("Namespace", namespace),
    ];
    let old = old.map(|(name, _)| name.to_owned());
    let advice =
        "A prefix abbreviates the IRIs that start with its namespace. Changing one changes no IRI.";
    Form::command(
        "Set a prefix",
        advice,
        fields,
        "Set",
        move |view, values| {
            let name = values[0].trim_end_matches(':');
            let is_legal = |it: char| it.is_alphanumeric() || "_-.".contains(it);
            if !name.is_empty()
                && (!name.starts_with(char::is_alphabetic)
                    || name.ends_with('.')
                    || !name.chars().all(is_legal))
            {
                return Err(
                    "a prefix starts with a letter, and has only letters, digits, _ and - in it"
                        .to_owned(),
                );
            }
            let mut prefixes = view.project.active().prefixes().clone();
            if old.as_deref() != Some(name) {
                if let Some(taken) = prefixes.get(name) {
                    return Err(format!("the prefix {name}: stands for {taken} already"));
                }
                old.as_ref().inspect(|old| prefixes.remove(old));
            }
            prefixes.insert(name, &checked_iri(&values[1])?);
            let mut edit = Edit::new(format!("Set the prefix {name}:"));
            edit.set_prefixes(prefixes);
            Ok(edit.into())
        },
    )
}

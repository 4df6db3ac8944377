//! The fields for an ontology's IRI and version IRI.

use egui::{Key, Ui};
use otus_document::model::Iri;
use otus_workspace::Memo;
use otus_workspace::edits::{checked_iri, identify, placeholder};
use otus_workspace::words::sentence;

use crate::window::context::{Command, TextDraft, ViewContext};
use crate::window::widgets::{self, Arrival, focus};

const FIELDS: [(&str, &str); 2] = [
    ("Ontology IRI", "None: the ontology is anonymous"),
    ("Version IRI", "None"),
];

/// What is typed, and what is wrong with it.
type Typed = ([String; 2], Option<String>);

#[derive(Default)]
pub struct Identity {
    /// For the IRIs that the ontology has.
    typed: Memo<[Option<Iri>; 2], Typed>,
    draft: TextDraft,
    arrival: Arrival,
}

impl Identity {
    pub fn show(&mut self, ui: &mut Ui, cx: &ViewContext) {
        let ontology = cx.project().active();
        let present = [ontology.iri().cloned(), ontology.version_iri().cloned()];
        let texts = || {
            present
                .clone()
                .map(|iri| iri.map(|iri| iri.to_string()).unwrap_or_default())
        };
        let (typed, error) = self.typed.get(present.clone(), || {
            for (name, _) in FIELDS {
                widgets::forget_typing(ui, widgets::field_id(name));
            }
            (texts(), None)
        });
        // A text that was left half-typed gets the keyboard back, so that it is not taken for the IRI.
        if !widgets::is_covered(ui)
            && self.arrival.note(ui.ctx())
            && let Some(place) = (0..FIELDS.len()).find(|&it| typed[it] != texts()[it])
        {
            focus::give(ui.ctx(), widgets::field_id(FIELDS[place].0));
        }
        let mut left = false;
        for ((name, hint), text) in FIELDS.into_iter().zip(&mut *typed) {
            widgets::heading(ui, name, None);
            left |= widgets::field(ui, text, name, hint).lost_focus();
        }
        if left && widgets::take_key(ui, Key::Escape) {
            (*typed, *error) = (texts(), None);
        } else if left && !widgets::is_covered(ui) {
            *error = (*typed != texts())
                .then(|| edit(cx, typed).map(|edit| cx.send(edit)).err())
                .flatten();
        }
        let changed = (*typed != texts()).then(|| typed.join(" "));
        self.draft
            .keep(cx.drafts, "Ontology IRI", changed.as_deref());
        error
            .as_ref()
            .inspect(|error| _ = widgets::error(ui, sentence(error)));
    }
}

fn edit(cx: &ViewContext, typed: &[String; 2]) -> Result<Command, String> {
    let [iri, version] = typed.each_ref().map(|text| {
        (!text.trim().is_empty())
            .then(|| checked_iri(text))
            .transpose()
    });
    let (iri, version) = (iri?, version?);
    if iri.is_none() && version.is_some() {
        return Err("only an ontology with an IRI can have a version IRI".to_owned());
    }
    let moves = iri
        .as_ref()
        .and_then(|it| placeholder::move_entities(cx.project(), it));
    let old = cx
        .project()
        .active()
        .iri()
        .filter(|&old| Some(old) != iri.as_ref());
    let has_namesakes = old.is_some_and(|old| cx.project().default_namespace().starts_with(&**old));
    let (mut edit, mut then) = (identify(cx.project(), iri, version), Vec::new());
    if let Some(moves) = moves {
        edit.append(moves);
    } else if has_namesakes {
        let advice = "The entities keep their IRIs. Refactor → Rename a namespace changes those.";
        then.push(Command::Notify(advice.to_owned()));
    }
    Ok(Command::Edit { edit, then })
}

//! The forms that make, obsolete and merge a term. Each shows what it would do before it is done.

use otus_document::Snapshot;
use otus_document::manchester::Grammar;
use otus_document::model::Entity;
use otus_workspace::conventions::Recipe;
use otus_workspace::edits::terms::{self, Namesakes, NewTerm, Retirement, split_sources};
use otus_workspace::vocabulary::id_of;
use otus_workspace::{Derived, Task};

use super::forms::one_entity;
use super::{Field, Form, Remarks};
use crate::window::context::{Command, ViewContext};

fn synonyms(text: &str) -> impl Iterator<Item = &str> {
    text.split(';').map(str::trim).filter(|it| !it.is_empty())
}

pub fn new_term(cx: &ViewContext, parent: Option<Entity>) -> Form {
    let parent = parent
        .filter(|it| !it.is_built_in())
        .map(|it| cx.manchester().entity(&it));
    let has_sources = !cx.house_rules().cross_reference.is_empty();
    let mut fields = vec![
        Field::line("Label", ""),
        Field::paragraph("Definition"),
        Field::line("Synonyms", "").hint("With semicolons between them"),
        Field::expression("Subclass of", Grammar::ClassExpressions, true)
            .holding(parent.unwrap_or_default()),
    ];
    if has_sources {
        fields.insert(
            2,
            Field::line("Sources of the definition", "").hint("PMID:12345, DOI:10.1000/182"),
        );
    }
    let read = move |cx: &ViewContext, values: &[String]| {
        let [.., others, parents] = values else {
            return Err(String::new());
        };
        let parents = match parents.is_empty() {
            true => Vec::new(),
            false => cx
                .with_parser(|it| it.class_expressions(parents))
                .map_err(|it| it.to_string())?,
        };
        let term = NewTerm {
            label: values[0].clone(),
            definition: values[1].clone(),
            sources: if has_sources {
                split_sources(&values[2])
            } else {
                Vec::new()
            },
            synonyms: synonyms(others).map(str::to_owned).collect(),
            parents,
        };
        term.edit(cx)
    };
    let (rules, snapshots) = (cx.house_rules().clone(), cx.snapshots());
    let index = move || {
        Namesakes::new(
            &rules,
            Vec::from_iter(snapshots.iter().flat_map(Snapshot::axioms)).iter(),
        )
    };
    let (mut task, mut namesakes) = (Some(cx.workers().spawn(index)), None);
    let advice = "Tab goes to the next field, and Enter adds the term. Only the label is needed.";
    let form = Form::new("New term", advice, fields, "Add", move |cx, values| {
        let (edit, class) = read(cx, values)?;
        let notice = format!(
            "Added {}.",
            id_of(&class.iri).unwrap_or_else(|| class.iri.to_string())
        );
        Ok(Command::Edit {
            edit,
            then: vec![Command::Select(class), Command::Notify(notice)],
        })
    });
    form.remarking(move |cx, values| {
        namesakes = Task::finish(&mut task)
            .and_then(Result::ok)
            .or(namesakes.take());
        let names = [&*values[0]]
            .into_iter()
            .chain(synonyms(&values[values.len() - 2]));
        Remarks {
            warnings: namesakes
                .as_ref()
                .map(|it: &Namesakes| it.warnings(cx, names))
                .unwrap_or_default(),
            changes: Vec::new(),
        }
    })
}

/// A form whose `retire` is previewed, and carried out by the button `verb`.
fn retiring(
    cx: &ViewContext,
    term: Entity,
    advice: &'static str,
    fields: Vec<Field>,
    verb: &'static str,
    retire: impl Fn(&ViewContext, &[String]) -> Result<(Retirement, Option<Entity>), String>
    + Clone
    + 'static,
) -> Form {
    let title = format!("{verb} {}", cx.name(&term));
    let (preview, mut shown) = (retire.clone(), Derived::<Remarks, Vec<String>>::default());
    let form = Form::new(title, advice, fields, verb, move |cx, values| {
        let (retirement, select) = retire(cx, values)?;
        Ok(Command::announced(cx, retirement.edit, select))
    });
    form.remarking(move |cx, values| {
        let remark = |(it, _): (Retirement, _)| Remarks {
            changes: it.changes(cx, &term),
            warnings: it.notes,
        };
        let remarks = || preview(cx, values).map(remark).unwrap_or_default();
        shown
            .derive(cx.on_axioms(), values.to_vec(), remarks)
            .clone()
    })
}

pub fn merge(cx: &ViewContext, term: Entity) -> Form {
    let fields = vec![Field::expression(
        "Merge into",
        Grammar::Entities(term.kind.into()),
        false,
    )];
    let advice = "What is said of it will be said of the other.";
    retiring(
        cx,
        term.clone(),
        advice,
        fields,
        "Merge",
        move |cx, values| {
            let heir = one_entity(cx, &values[0], term.kind)?;
            Ok((terms::merge(cx, &term, &heir)?, Some(heir)))
        },
    )
}

pub fn obsolete(cx: &ViewContext, term: Entity) -> Form {
    let heir = Field::expression("Use instead", Grammar::Entities(term.kind.into()), true);
    let fields = vec![Field::line("Reason", ""), heir];
    let (verb, advice) = match cx.house_rules().obsolete {
        Recipe::Mark => (
            "Deprecate",
            "It stays, struck through, and the Problems tab lists its uses. Both fields may be left empty.",
        ),
        _ => (
            "Obsolete",
            "It keeps its ID and loses its logical axioms. Its children and uses go to the term to use instead; without one, its children move up.",
        ),
    };
    retiring(cx, term.clone(), advice, fields, verb, move |cx, values| {
        let heir = (!values[1].is_empty())
            .then(|| one_entity(cx, &values[1], term.kind))
            .transpose()?;
        Ok((terms::obsolete(cx, &term, &values[0], heir.as_ref())?, None))
    })
}

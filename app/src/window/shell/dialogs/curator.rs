//! Asking who the user is, and which range of IDs is theirs.

use otus_workspace::conventions::Curator;
use otus_workspace::edits::terms::ranges_of;

use super::{Field, Form};
use crate::window::context::{Action, Command, FileCommand, FormKind, Question, ViewContext};

/// Changes what is known of the user, and `then` goes on.
fn change(cx: &ViewContext, then: Option<Command>, change: impl FnOnce(&mut Curator)) -> Command {
    let mut preferences = cx.preferences.clone();
    change(preferences.curator.get_or_insert_default());
    Command::Each(
        [Command::Prefer(preferences.into())]
            .into_iter()
            .chain(then)
            .collect(),
    )
}

pub fn introduction(cx: &ViewContext, then: Option<Action>) -> Form {
    let curator = &cx.settings().curator;
    let advice = "This project notes who makes each term. Otus asks once, and keeps your answer with its preferences.";
    let fields = vec![
        Field::line("Your name", &curator.name),
        Field::line("Your ORCID iD", &curator.orcid)
            .hint("0000-0002-1825-0097, or empty if you have none"),
    ];
    Form::new(
        "Who is editing?",
        advice,
        fields,
        "Go on",
        move |cx, values| {
            let orcid = Curator::orcid_from(&values[1])?;
            Ok(change(cx, then.map(Command::Act), |it| {
                (it.name, it.orcid) = (values[0].clone(), orcid)
            }))
        },
    )
}

/// `None` unless new IDs come from ranges.
pub fn choice_of_range(cx: &ViewContext, then: Option<Action>) -> Option<Question> {
    let (ranges, then) = (ranges_of(cx)?, || then.map(Command::Act));
    let choose = |owner: Option<&str>, then| {
        change(cx, then, |it| {
            it.ranges.retain(|it| it.0 != ranges.prefix);
            it.ranges
                .extend(owner.map(|it| (ranges.prefix.clone(), it.to_owned())));
        })
    };
    let mut listed = Vec::from_iter(ranges.ranges.iter().filter(|it| !it.owner.is_empty()));
    listed.sort_by_key(|it| it.owner.to_lowercase());
    let options = listed.into_iter().map(|range| {
        let name = format!(
            "{}: {} to {}",
            range.owner,
            range.numbers.start(),
            range.numbers.end()
        );
        (name, choose(Some(&range.owner), then()))
    });
    let (name, file) = (
        &cx.settings().curator.name,
        ranges.path.file_name().unwrap_or_default().display(),
    );
    let text = format!(
        "Each editor takes new IDs from a range of their own in {file}, so that two never make the same one."
    );
    let question = Question::new("Which range of IDs is yours?", text)
        .options(options)
        .cautious();
    Some(match name.is_empty() {
        true => question.choice("Give my name first", vec![Command::Fill(FormKind::Curator)]),
        false => {
            let allot = FileCommand::AllotRange(then().into_iter().collect()).into();
            question.choice(
                format!("Add a range for {name}"),
                vec![choose(None, Some(allot))],
            )
        }
    })
}

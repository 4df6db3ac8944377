//! Annotations as a reader meets them: the links in their texts, and the properties to choose from.

use std::cmp::Reverse;

use otus_document::manchester::{Style, Text};
use otus_document::model::{AnnotationValue, Entity, EntityKind, iri, short_name};

use crate::live::LiveSession;
use crate::outline::NodeId;
use crate::session::Session;
use crate::vocabulary::{OBO, id_of};

/// Uses beyond this many are not counted, since they would only cost time.
const OFTEN: usize = 2000;

/// The prefixes of cross-references that lead to a page, in lower case.
const RESOLVERS: [(&str, &str); 6] = [
    ("pmid", "https://pubmed.ncbi.nlm.nih.gov/"),
    ("pmc", "https://www.ncbi.nlm.nih.gov/pmc/articles/"),
    ("pmcid", "https://www.ncbi.nlm.nih.gov/pmc/articles/"),
    ("doi", "https://doi.org/"),
    ("orcid", "https://orcid.org/"),
    ("wikipedia", "https://en.wikipedia.org/wiki/"),
];

/// The web page that `word` stands for, if it is a URL or a well-known kind of cross-reference.
pub fn web_address(word: &str) -> Option<String> {
    let (prefix, rest) = word
        .split_once(':')
        .filter(|it| !it.1.is_empty() && !word.contains(char::is_whitespace))?;
    if matches!(prefix, "http" | "https") && rest.starts_with("//") {
        return Some(word.to_owned());
    }
    let resolver = RESOLVERS
        .iter()
        .find(|it| prefix.eq_ignore_ascii_case(it.0))?;
    Some([resolver.1, rest].concat())
}

/// The entity that `word` is the IRI or the ID of.
fn entity_called(session: &Session, word: &str) -> Option<Entity> {
    let as_id = format!("{OBO}{}", word.replacen(':', "_", 1));
    let spellings = [
        Some(word.to_owned()),
        session.names().prefixes().expand(word),
        id_of(&as_id).map(|_| as_id.clone()),
    ];
    spellings
        .into_iter()
        .flatten()
        .find_map(|it| session.entity_named(&iri(&it)))
}

/// Appends `text`. A known ID in it gets the style of its entity, and a [`web_address`] that of a literal.
pub fn push_linked(session: &Session, text: &str, linked: &mut Text) {
    for piece in text.split_inclusive(char::is_whitespace) {
        let start = piece.len() - piece.trim_start_matches(['(', '[', '<', '"', '\'']).len();
        let mut word = piece[start..]
            .trim_end()
            .trim_end_matches(['.', ',', ';', ']', '>', '"', '\'']);
        if word.matches(')').count() > word.matches('(').count() {
            word = word.strip_suffix(')').unwrap_or(word);
        }
        let entity = word
            .contains(':')
            .then(|| entity_called(session, word))
            .flatten();
        let style = entity
            .map(Style::Entity)
            .or(web_address(word).map(|_| Style::Literal));
        linked.push(&piece[..start], Style::Plain);
        linked.push(word, style.unwrap_or(Style::Plain));
        linked.push(&piece[start + word.len()..], Style::Plain);
    }
}

/// An annotation's value with its links, and without the quotes of a literal. It is cut after `most` bytes or so.
pub fn value_text(session: &Session, value: &AnnotationValue, most: usize) -> Text {
    let whole = match value {
        AnnotationValue::Literal(literal) => literal.literal().trim_end(),
        AnnotationValue::IRI(link)
            if session.names().kinds_of(link).is_empty() && web_address(link).is_some() =>
        {
            link
        }
        other => return session.manchester().annotation_value(other),
    };
    let shown = &whole[..whole.floor_char_boundary(most)];
    let is_cut = shown.len() < whole.len();
    // Half a URL would lead astray.
    let shown = shown
        .rsplit_once(char::is_whitespace)
        .filter(|_| is_cut)
        .map_or(shown, |it| it.0);
    let mut text = Text::default();
    push_linked(session, shown, &mut text);
    text.push(if is_cut { " …" } else { "" }, Style::Plain);
    text
}

/// The annotation properties that have `typed` anywhere in a name: a whole name first, and then the most used.
pub fn properties_matching(session: &LiveSession, typed: &str) -> Vec<Entity> {
    let plain = |name: &str| name.to_lowercase().replace([' ', '_', '-'], "");
    let (outline, names, typed) = (session.outline(), session.names(), plain(typed));
    let all = outline
        .tree
        .descendants(NodeId::root(EntityKind::AnnotationProperty));
    let ranked = all
        .into_iter()
        .map(|it| outline.registry.entity(it))
        .filter_map(|property| {
            let prefixed = names
                .prefixed(&property.iri)
                .filter(|_| typed.contains(':'))
                .unwrap_or_default();
            let spellings = [
                names.plain(&property.iri),
                short_name(&property.iri),
                &prefixed,
            ]
            .map(plain);
            let uses = || session.mentions(property).take(OFTEN).count();
            let is_partial = typed.is_empty() || !spellings.contains(&typed);
            spellings
                .iter()
                .any(|it| it.contains(&typed))
                .then(|| (is_partial, Reverse(uses()), spellings[0].len(), property))
        });
    let mut ranked = Vec::from_iter(ranked);
    ranked.sort_unstable();
    ranked.into_iter().map(|it| it.3.clone()).collect()
}

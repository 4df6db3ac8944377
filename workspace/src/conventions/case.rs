//! How the words of a name are joined in an IRI.

use serde::{Deserialize, Serialize};

/// Each is named as it writes its own name.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
pub enum Case {
    #[default]
    #[serde(rename = "as typed")]
    AsTyped,
    #[serde(rename = "UpperCamel")]
    UpperCamel,
    #[serde(rename = "lowerCamel")]
    LowerCamel,
    #[serde(rename = "snake_case")]
    Snake,
    #[serde(rename = "kebab-case")]
    Kebab,
}

impl Case {
    /// The words of `name`, joined in this way; `None` if there is no rule, or no word.
    pub fn join(self, name: &str) -> Option<String> {
        let name = name.replace(['\'', '’'], "");
        let words = name
            .split(|it: char| !it.is_alphanumeric())
            .filter(|it| !it.is_empty());
        let humped = |(place, word): (usize, &str)| {
            let (first, rest) = word.split_at(word.ceil_char_boundary(1));
            match place {
                0 if self == Self::LowerCamel && !rest.contains(char::is_lowercase) => {
                    word.to_lowercase()
                }
                0 if self == Self::LowerCamel => first.to_lowercase() + rest,
                _ => first.to_uppercase() + rest,
            }
        };
        let joined: String = match self {
            Self::AsTyped => return None,
            Self::UpperCamel | Self::LowerCamel => words.enumerate().map(humped).collect(),
            Self::Snake => Vec::from_iter(words).join("_").to_lowercase(),
            Self::Kebab => Vec::from_iter(words).join("-").to_lowercase(),
        };
        (!joined.is_empty()).then_some(joined)
    }

    /// The way in which nearly all of `names` are written, if there is one.
    pub(super) fn of(names: &[&str]) -> Self {
        let fitting = |case: &Self| {
            names
                .iter()
                .filter(|it| case.join(it).as_deref() == Some(it))
                .count()
        };
        // Single small words fit the last three alike, and the last of equals is taken.
        let best = [Self::UpperCamel, Self::Kebab, Self::Snake, Self::LowerCamel]
            .into_iter()
            .max_by_key(fitting);
        best.filter(|it| 10 * fitting(it) >= 9 * names.len())
            .unwrap_or_default()
    }
}

//! JSON, for JSON-LD, RDF/JSON and OBO Graphs. The reader is our own because messages need the
//! place of every key and value.

mod parse;
mod write;

pub(crate) use parse::{first_keys, parse};
pub(crate) use write::{Json, push_string};

use std::borrow::Cow;

use crate::text::Fault;

/// A value, and the offset at which it starts.
#[derive(Debug)]
pub(crate) struct Node<'a> {
    pub at: usize,
    pub value: Value<'a>,
}

#[derive(Debug)]
pub(crate) enum Value<'a> {
    Null,
    Boolean(bool),
    /// As written.
    Number(&'a str),
    Text(Cow<'a, str>),
    Array(Box<[Node<'a>]>),
    /// In the order of the text, and with any repeated keys.
    Object(Box<[Member<'a>]>),
}

#[derive(Debug)]
pub(crate) struct Member<'a> {
    pub key: Cow<'a, str>,
    /// Where the key starts.
    pub at: usize,
    pub node: Node<'a>,
}

impl<'a> Node<'a> {
    pub(crate) fn is_null(&self) -> bool {
        matches!(self.value, Value::Null)
    }

    pub(crate) fn as_text(&self) -> Option<&str> {
        match &self.value {
            Value::Text(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn as_object(&self) -> Option<&[Member<'a>]> {
        match &self.value {
            Value::Object(members) => Some(members),
            _ => None,
        }
    }

    pub(crate) fn text(&self) -> Result<&str, Fault> {
        self.as_text().ok_or_else(|| self.expected("a string"))
    }

    pub(crate) fn members(&self) -> Result<&[Member<'a>], Fault> {
        self.as_object().ok_or_else(|| self.expected("an object"))
    }

    /// The items of an array. Any other value stands for an array of itself, and `null` for none.
    pub(crate) fn items(&self) -> &[Node<'a>] {
        match &self.value {
            Value::Array(items) => items,
            Value::Null => &[],
            _ => std::slice::from_ref(self),
        }
    }

    /// The value of a key, if this is an object that has it.
    pub(crate) fn get(&self, key: &str) -> Option<&Node<'a>> {
        let member = self.as_object()?.iter().find(|it| it.key == key)?;
        Some(&member.node)
    }

    /// The value of a key that must be there.
    pub(crate) fn required(&self, key: &str) -> Result<&Node<'a>, Fault> {
        self.members()?;
        self.get(key)
            .ok_or_else(|| Fault::new(self.at, format!("this object lacks its `{key}`")))
    }

    #[cold]
    pub(crate) fn expected(&self, wanted: &str) -> Fault {
        let found = match self.value {
            Value::Null => "`null`",
            Value::Boolean(_) => "a truth value",
            Value::Number(_) => "a number",
            Value::Text(_) => "a string",
            Value::Array(_) => "an array",
            Value::Object(_) => "an object",
        };
        Fault::new(self.at, format!("expected {wanted}, found {found}"))
    }

    /// The value without white space and with its keys sorted, so that equal values give equal text.
    pub(crate) fn compact(&self) -> String {
        let mut text = String::new();
        self.push_compact(&mut text);
        text
    }

    fn push_compact(&self, text: &mut String) {
        match &self.value {
            Value::Null => text.push_str("null"),
            Value::Boolean(truth) => text.push_str(&truth.to_string()),
            Value::Number(number) => text.push_str(number),
            Value::Text(string) => push_string(text, string),
            Value::Array(items) => {
                text.push('[');
                for (index, item) in items.iter().enumerate() {
                    text.extend((index > 0).then_some(','));
                    item.push_compact(text);
                }
                text.push(']');
            }
            Value::Object(members) => {
                let mut sorted: Vec<_> = members.iter().collect();
                sorted.sort_by_key(|member| &member.key);
                text.push('{');
                for (index, member) in sorted.into_iter().enumerate() {
                    text.extend((index > 0).then_some(','));
                    push_string(text, &member.key);
                    text.push(':');
                    member.node.push_compact(text);
                }
                text.push('}');
            }
        }
    }
}

//! Places in a text, errors at those places, and changes to it. Nothing here knows about OWL.

pub(crate) mod splice;

/// A place in a file. Both numbers start at 1, and the column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

impl Position {
    /// The place of a byte offset in `text`.
    pub(crate) fn of(text: &str, offset: usize) -> Position {
        Locator::new(text).position(offset)
    }
}

/// Turns offsets into positions, in one pass over the text if they come in rising order.
pub(crate) struct Locator<'a> {
    bytes: &'a [u8],
    offset: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Locator {
            bytes: text.as_bytes(),
            offset: 0,
            position: Position { line: 1, column: 1 },
        }
    }

    pub(crate) fn position(&mut self, offset: usize) -> Position {
        let offset = offset.min(self.bytes.len());
        if offset < self.offset {
            (self.offset, self.position) = (0, Position { line: 1, column: 1 });
        }
        let mut line_start = self.offset;
        for found in memchr::memchr2_iter(b'\n', b'\r', &self.bytes[self.offset..offset]) {
            let at = self.offset + found;
            if !self.bytes[at..].starts_with(b"\r\n") {
                self.position = Position {
                    line: self.position.line + 1,
                    column: 1,
                };
                line_start = at + 1;
            }
        }
        let starts_character = |byte: &&u8| **byte & 0xC0 != 0x80;
        self.position.column += self.bytes[line_start..offset]
            .iter()
            .filter(starts_character)
            .count();
        self.offset = offset;
        self.position
    }
}

/// A reader's complaint, at a byte offset. Boxed, so that the readers' results stay small.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Fault(Box<(usize, String)>);

impl Fault {
    #[cold]
    pub(crate) fn new(offset: usize, cause: impl Into<String>) -> Fault {
        Fault(Box::new((offset, cause.into())))
    }

    /// Says that `wanted` was expected at `offset`, and quotes what stands there instead.
    #[cold]
    pub(crate) fn expected(text: &str, offset: usize, wanted: &str) -> Fault {
        let rest = text.get(offset..).unwrap_or_default().trim_start();
        let cause = match rest.split_whitespace().next() {
            Some(word)
                if word == rest && rest.len() < text.len() && !rest.ends_with([')', '>']) =>
            {
                format!(
                    "expected {wanted}, found `{}` and then the end of the file; it may be truncated",
                    excerpt(word)
                )
            }
            Some(word) => format!("expected {wanted}, found `{}`", excerpt(word)),
            None => format!("expected {wanted}, but the file ends here; it may be truncated"),
        };
        Fault::new(offset, cause)
    }

    /// Refuses a no-break space in a word at `offset`. It looks like a blank, but would become part
    /// of a name.
    pub(crate) fn check_word(word: &str, offset: usize) -> Result<(), Fault> {
        if !word.is_ascii()
            && let Some(at) = word.find('\u{A0}')
        {
            let cause = "this is a no-break space; write an ordinary one";
            return Err(Fault::new(offset + at, cause));
        }
        Ok(())
    }

    pub(crate) fn offset(&self) -> usize {
        self.0.0
    }

    pub(crate) fn cause(&self) -> &str {
        &self.0.1
    }
}

/// The start of a piece of a file, made safe to print in a one-line message.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 80;
    let printable = |character: char| {
        if character.is_control() {
            '\u{FFFD}'
        } else {
            character
        }
    };
    let mut shown: String = text.chars().take(LONGEST).map(printable).collect();
    if text.chars().nth(LONGEST).is_some() {
        shown.push('…');
    }
    shown
}

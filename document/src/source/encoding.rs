//! Bytes to text and back: gzip, byte-order marks and character sets.
//!
//! Invariant: encoding the decoded text with the same [`Encoding`] gives the unpacked bytes,
//! unless they had to be mended.

use std::io::{Read, Write};
use std::ops::Range;
use std::sync::Arc;

use encoding_rs::{EncoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::{Position, Warning};

/// The most text that one file may hold, after unpacking. It lets offsets fit in 32 bits.
pub(super) const MAX_BYTES: u64 = 2 << 30;

/// How far into a file its XML declaration is looked for.
const DECLARATION_BYTES: usize = 256;

/// How a file's text is stored as bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding {
    charset: &'static encoding_rs::Encoding,
    has_byte_order_mark: bool,
}

impl Default for Encoding {
    fn default() -> Self {
        Encoding {
            charset: UTF_8,
            has_byte_order_mark: false,
        }
    }
}

impl Encoding {
    /// The character set's standard name, such as `UTF-8` or `windows-1252`.
    pub fn name(&self) -> &'static str {
        self.charset.name()
    }

    /// The byte of a character, in a character set that has one byte for each.
    pub(super) fn single_byte(&self, character: char) -> Option<u8> {
        if !self.charset.is_single_byte() {
            return None;
        }
        match self.charset.encode(character.encode_utf8(&mut [0; 4])) {
            (bytes, _, false) => bytes.first().copied(),
            _ => None,
        }
    }

    /// The bytes of `text`, or `None` if the character set lacks one of its characters.
    /// In XML such a character becomes a character reference instead.
    pub(super) fn encode(&self, text: &str, is_xml: bool) -> Option<Vec<u8>> {
        let mark = if self.has_byte_order_mark {
            "\u{FEFF}"
        } else {
            ""
        };
        let units = mark.encode_utf16().chain(text.encode_utf16());
        if self.charset == UTF_8 {
            Some([mark, text].concat().into_bytes())
        } else if self.charset == UTF_16LE {
            Some(units.flat_map(u16::to_le_bytes).collect())
        } else if self.charset == UTF_16BE {
            Some(units.flat_map(u16::to_be_bytes).collect())
        } else if is_xml {
            Some(self.charset.encode(text).0.into_owned())
        } else {
            let mut encoder = self.charset.new_encoder();
            let mut bytes = Vec::with_capacity(
                encoder.max_buffer_length_from_utf8_without_replacement(text.len())?,
            );
            let (result, _) =
                encoder.encode_from_utf8_to_vec_without_replacement(text, &mut bytes, true);
            (result == EncoderResult::InputEmpty).then_some(bytes)
        }
    }
}

pub(super) struct Decoded {
    pub text: String,
    pub encoding: Encoding,
    pub warning: Option<Warning>,
    /// The bytes, if decoding mended them, so that encoding the text would give others.
    pub mended: Option<Arc<[u8]>>,
}

pub(super) fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1F, 0x8B])
}

pub(super) fn too_large() -> String {
    format!(
        "the file holds more than the limit of {} GB of text",
        MAX_BYTES >> 30
    )
}

pub(super) fn unpack(packed: &[u8]) -> Result<Vec<u8>, String> {
    // Ontologies pack about 20 to 1; a file that is far beyond that is refused early and quickly.
    const MAX_RATIO: u64 = 500;
    let limit = (packed.len() as u64 * MAX_RATIO).clamp(64 << 20, MAX_BYTES);
    let mut bytes = Vec::new();
    flate2::read::MultiGzDecoder::new(packed)
        .take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| format!("the gzip data is damaged or truncated: {error}"))?;
    if bytes.len() as u64 > limit {
        return Err(format!(
            "the file unpacks to more than {} MB, the limit for its size",
            limit >> 20
        ));
    }
    Ok(bytes)
}

pub(super) fn pack(bytes: &[u8]) -> std::io::Result<Vec<u8>> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}

pub(super) fn decode(mut bytes: Vec<u8>) -> Result<Decoded, String> {
    if matches!(bytes[..], [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..]) {
        return Err("the file is in UTF-32; save it as UTF-8".into());
    }
    let mark = encoding_rs::Encoding::for_bom(&bytes);
    let charset = match (mark, &bytes[..]) {
        (Some((charset, _)), _) => charset,
        (None, [1..=255, 0, 1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, 0, 1..=255, ..]) => UTF_16BE,
        (None, _) => declared_charset(&bytes).unwrap_or(UTF_8),
    };
    if let Some((_, length)) = mark {
        bytes.drain(..length);
    }
    let encoding = Encoding {
        charset,
        has_byte_order_mark: mark.is_some(),
    };
    if charset != UTF_8 {
        let text = charset
            .decode_without_bom_handling_and_without_replacement(&bytes)
            .ok_or_else(|| {
                format!(
                    "the file is marked as {} but is not valid in it, or is truncated",
                    charset.name()
                )
            })?;
        return Ok(Decoded {
            text: text.into_owned(),
            encoding,
            warning: None,
            mended: None,
        });
    }
    match String::from_utf8(bytes) {
        Ok(text) => Ok(Decoded {
            text,
            encoding,
            warning: None,
            mended: None,
        }),
        Err(error) => Ok(decode_legacy(
            error.utf8_error().valid_up_to(),
            error.into_bytes(),
            encoding,
        )),
    }
}

/// Decodes what should have been UTF-8, but is so only for its first `valid` bytes.
fn decode_legacy(valid: usize, bytes: Vec<u8>, utf_8: Encoding) -> Decoded {
    let position = Some(Position::of(
        &String::from_utf8_lossy(&bytes[..valid]),
        valid,
    ));
    let warning = |message: &str| {
        Some(Warning {
            position,
            message: message.into(),
        })
    };
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut right, mut wrong) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        right += chunk
            .valid()
            .chars()
            .filter(|character| !character.is_ascii())
            .count();
        wrong += chunk.invalid().len();
    }
    // Latin-1 is hardly ever valid UTF-8. So a file with more valid sequences than invalid ones is
    // UTF-8 with something pasted in, and any other is taken for Latin-1.
    if right < wrong && !utf_8.has_byte_order_mark {
        return Decoded {
            text: legacy(&bytes).into_owned(),
            encoding: Encoding {
                charset: WINDOWS_1252,
                ..utf_8
            },
            warning: warning(
                "the file is not valid UTF-8, so it was read as Windows-1252 (Latin-1)",
            ),
            mended: None,
        };
    }
    Decoded {
        text: bytes
            .utf8_chunks()
            .flat_map(|chunk| [chunk.valid().into(), legacy(chunk.invalid())])
            .collect(),
        encoding: utf_8,
        warning: warning(
            "the file is UTF-8 but for some bytes, which were read as Windows-1252 (Latin-1)",
        ),
        mended: Some(
            [
                if utf_8.has_byte_order_mark {
                    "\u{FEFF}".as_bytes()
                } else {
                    &[]
                },
                &bytes,
            ]
            .concat()
            .into(),
        ),
    }
}

/// Where the XML declaration that opens `text` names an encoding.
pub(super) fn declared_label(text: &str) -> Option<Range<usize>> {
    let head = &text[..text.floor_char_boundary(DECLARATION_BYTES)];
    let declaration = &head[..head.find("?>")?];
    declaration.trim_start().strip_prefix("<?xml")?;
    let keyword = declaration.find("encoding")?;
    let start = keyword + declaration[keyword..].find(['"', '\''])? + 1;
    Some(start..start + declaration[start..].find(['"', '\''])?)
}

/// The character set that an XML declaration names.
fn declared_charset(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let label = &head[declared_label(&head)?];
    // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
        .map(|charset| charset.output_encoding())
}

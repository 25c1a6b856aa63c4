//! Reading and writing. Text is expanded exactly, whatever the field, and rounded once.

mod doubts;
mod dressing;
mod expression;
mod header;
mod lexer;
pub(crate) mod list;
pub(crate) mod matrix;
pub(crate) mod number;
mod ratio;
mod rings;
#[cfg(feature = "serde")]
mod serialization;
pub(crate) mod system;
mod write;

use alloc::borrow::Cow;

/// The text in a file's bytes: UTF-8, or UTF-16 as Windows tools write it.
///
/// Invalid bytes become U+FFFD, which the readers refuse outside comments.
///
/// ```
/// assert_eq!(cdvr::decode_text(b"\xff\xfe4\x002\x00"), "\u{feff}42");
/// ```
pub fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    let unit = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => u16::from_be_bytes,
        _ => return alloc::string::String::from_utf8_lossy(bytes),
    };
    let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(char::REPLACEMENT_CHARACTER as u16, unit));
    char::decode_utf16(units).map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

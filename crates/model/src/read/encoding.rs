//! From bytes in whatever encoding to text.

use super::error::{ReadError, ReadErrorKind, Result, malformed};
use super::text::lines;

/// How the bytes of a file stand for characters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Encoding {
    /// UTF-8, with Windows-1252 (and so Latin-1) for the bytes that are not.
    Narrow,
    /// UTF-16 or UTF-32.
    Wide { width: usize, big_endian: bool },
}

impl Encoding {
    /// Tells by the byte order mark, or by where the zero bytes are. Refuses what is not text.
    pub fn detect(head: &[u8]) -> Result<Self> {
        let wide = |width, big_endian| Encoding::Wide { width, big_endian };
        let encoding = match head {
            [0xFF, 0xFE, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => wide(4, false),
            [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, 1..=255, ..] => wide(4, true),
            [0xFF, 0xFE, ..] | [1..=255, 0, ..] => wide(2, false),
            [0xFE, 0xFF, ..] | [0, 1..=255, ..] => wide(2, true),
            _ => Encoding::Narrow,
        };
        // Zeros may pad the end of a text, but do not stand near its start.
        if encoding.units(head).take(32).any(|unit| unit == 0) {
            return Err(ReadError::new(ReadErrorKind::NotAModel, "binary data, not text"));
        }
        Ok(encoding)
    }

    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let (width, big_endian) = match self {
            Encoding::Narrow => (1, true),
            Encoding::Wide { width, big_endian } => (width, big_endian),
        };
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        bytes.chunks_exact(width).map(move |unit| match big_endian {
            true => unit.iter().fold(0, append),
            false => unit.iter().rev().fold(0, append),
        })
    }

    /// The most bytes that [`Encoding::decode`] allocates.
    pub fn room_to_decode(self, bytes: &[u8]) -> u64 {
        match self {
            Encoding::Narrow if str::from_utf8(bytes).is_ok() => 0,
            _ => self.longest_text(bytes) as u64,
        }
    }

    /// In UTF-8, a unit that is not ASCII takes up to three bytes, or four of UTF-32.
    fn longest_text(self, bytes: &[u8]) -> usize {
        self.units(bytes).map(|unit| if unit < 0x80 { 1 } else { 4 }).sum()
    }

    pub fn decode(self, bytes: Vec<u8>) -> Result<String> {
        let blank = |bytes: &[u8]| String::with_capacity(self.longest_text(bytes));
        match self {
            Encoding::Narrow => Ok(String::from_utf8(bytes)
                .unwrap_or_else(|error| decode_mixed(blank(error.as_bytes()), error.as_bytes()))),
            Encoding::Wide { width: 2, .. } => {
                let units = self.units(&bytes).map(|unit| unit as u16);
                collect(blank(&bytes), char::decode_utf16(units).map(|character| character.ok()))
            }
            Encoding::Wide { .. } => collect(blank(&bytes), self.units(&bytes).map(char::from_u32)),
        }
    }
}

/// The text, with plain spaces and line ends in place of the unusual ones.
pub(super) fn with_plain_blanks(text: String) -> String {
    if text.is_ascii() {
        return text;
    }
    let mut plain_text = String::with_capacity(text.len());
    plain_text.extend(text.chars().filter_map(plain));
    plain_text
}

fn collect(mut text: String, characters: impl Iterator<Item = Option<char>>) -> Result<String> {
    for character in characters {
        let Some(character) = character else {
            // Binary data may start as wide text does.
            super::detect::format(text.trim_start_matches('\u{FEFF}'))?;
            text.push(' ');
            return Err(
                malformed("the text is not valid UTF-16 or UTF-32").at(lines(&text).count())
            );
        };
        text.push(character);
    }
    Ok(text)
}

fn decode_mixed(mut text: String, bytes: &[u8]) -> String {
    // Windows-1252 from 0x80 to 0x9F. The rest of it is the start of Unicode.
    const WINDOWS: [char; 32] = [
        '€', '\u{81}', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '\u{8D}', 'Ž',
        '\u{8F}', '\u{90}', '‘', '’', '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '\u{9D}',
        'ž', 'Ÿ',
    ];
    let windows = |&byte: &u8| match byte {
        0x80..=0x9F => WINDOWS[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().map(windows));
    }
    text
}

fn plain(character: char) -> Option<char> {
    match character {
        '\u{FEFF}' | '\u{200B}' => None,
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        _ if character.is_whitespace() && !character.is_ascii() => Some(' '),
        _ => Some(character),
    }
}

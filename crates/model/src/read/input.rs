//! From a stream, perhaps compressed, to text within the limits.

use std::io::Read;

use super::encoding::{Encoding, with_plain_blanks};
use super::error::{ReadError, ReadErrorKind, Result, unsupported};
use super::options::ReadOptions;
use super::room::Room;
use crate::tolerances::{KEPT_UNMEASURED, MOST_LAYERS, OPENING_BYTES};

const CHUNK: u64 = 1 << 16;

#[derive(Clone, Copy)]
enum Compression {
    Gzip,
    Bzip2,
}

impl Compression {
    fn detect(head: &[u8]) -> Result<Option<Self>> {
        let unread = |name| unsupported(format!("{name} is not read; unpack the file first"));
        match head {
            [0x1F, 0x8B, ..] => Ok(Some(Compression::Gzip)),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Ok(Some(Compression::Bzip2)),
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Err(unread("xz")),
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Err(unread("Zstandard")),
            [b'P', b'K', 3, 4, ..] => {
                Err(ReadError::new(ReadErrorKind::NotAModel, "a zip archive, which is not read"))
            }
            _ => Ok(None),
        }
    }

    fn unpack<'a>(self, packed: &'a [u8]) -> Box<dyn Read + 'a> {
        match self {
            Compression::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
            Compression::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(packed)),
        }
    }
}

/// The text, with plain blanks in place of the unusual ones, and the room that is left beside it.
/// `least_size` is what the input is known to hold, so that a vast file is refused at its start.
pub(super) fn read_text(
    input: &mut dyn Read,
    least_size: u64,
    options: &ReadOptions,
) -> Result<(String, Room)> {
    let (text, room) = read_verbatim(input, least_size, options)?;
    if !text.is_ascii() {
        room.beside(text.len() as u64)?;
    }
    Ok((with_plain_blanks(text), room))
}

/// As [`read_text`], with every character as it is.
pub(super) fn read_verbatim(
    input: &mut dyn Read,
    least_size: u64,
    options: &ReadOptions,
) -> Result<(String, Room)> {
    let room = Room::new(options.max_memory);
    let mut bytes = Vec::new();
    if least_size > options.max_size.min(room.left()) {
        read_within_limits(&mut input.take(CHUNK), options, room, &mut bytes, u64::MAX)?;
        room.beside(least_size.min(options.max_size))?;
        return Err(too_large(options));
    }
    bytes.reserve_exact((least_size + CHUNK) as usize);
    read_within_limits(input, options, room, &mut bytes, u64::MAX)?;
    for _ in 0..=MOST_LAYERS {
        bytes.shrink_to_fit();
        let beside_bytes = room.beside(bytes.len() as u64)?;
        let Some(compression) = Compression::detect(&bytes)? else {
            let encoding = Encoding::detect(&bytes)?;
            beside_bytes.beside(encoding.room_to_decode(&bytes))?;
            let text = encoding.decode(bytes)?;
            return room.beside(text.capacity() as u64).map(|room| (text, room));
        };
        bytes = unpack(compression, &bytes, options, beside_bytes)?;
    }
    Err(unsupported(format!("the file is compressed more than {MOST_LAYERS} times over")))
}

/// A large content is measured first, and kept only once it is known to fit.
fn unpack(
    compression: Compression,
    packed: &[u8],
    options: &ReadOptions,
    room: Room,
) -> Result<Vec<u8>> {
    let damaged = |error: ReadError| match error.kind {
        ReadErrorKind::Io => {
            let cause = format!("the compressed data is damaged or cut short: {}", error.cause);
            ReadError { cause, ..error }
        }
        _ => error,
    };
    let unpack = |bytes: &mut Vec<u8>, keep| {
        read_within_limits(&mut compression.unpack(packed), options, room, bytes, keep)
    };
    let (mut bytes, keep) = (Vec::new(), KEPT_UNMEASURED.min(room.left() / 4));
    let size = unpack(&mut bytes, keep).map_err(damaged)?;
    if size > keep {
        drop(bytes);
        bytes = Vec::with_capacity((size + CHUNK) as usize);
        unpack(&mut bytes, u64::MAX)?;
    }
    Ok(bytes)
}

/// The start of the text, however long the rest is.
pub(super) fn read_opening(input: &mut dyn Read) -> Result<String> {
    let opening = |input: &mut dyn Read| {
        let mut bytes = Vec::new();
        // An archive that is cut short here ends in an error, after the bytes that count.
        let _ = input.take(OPENING_BYTES).read_to_end(&mut bytes);
        bytes
    };
    let mut bytes = opening(input);
    for _ in 0..MOST_LAYERS {
        let Some(compression) = Compression::detect(&bytes)? else { break };
        let unpacked = opening(&mut compression.unpack(&bytes));
        bytes = unpacked;
    }
    Encoding::detect(&bytes)?.decode(bytes).map(with_plain_blanks)
}

/// Reads to the end and returns the size. `bytes` holds it all if that is at most `keep`.
fn read_within_limits(
    input: &mut dyn Read,
    options: &ReadOptions,
    room: Room,
    bytes: &mut Vec<u8>,
    keep: u64,
) -> Result<u64> {
    let mut size = 0;
    let mut lines = None;
    loop {
        if size > keep {
            bytes.clear();
        }
        let start = bytes.len();
        if ((bytes.capacity() - start) as u64) < CHUNK {
            // Doubling, as a vector does by itself, could pass the limit.
            let growth = (start as u64).min(room.beside(start as u64)?.left());
            bytes.reserve_exact(growth.max(CHUNK) as usize);
        }
        if input.take(CHUNK).read_to_end(bytes).map_err(|error| io(&error))? == 0 {
            return Ok(size);
        }
        let chunk = &bytes[start..];
        if size == 0 && Compression::detect(chunk)?.is_none() {
            Encoding::detect(chunk)?;
            lines = Some(LineGauge::default());
        }
        size += chunk.len() as u64;
        if let Some(lines) = &mut lines {
            lines.measure(chunk, options.max_line_length)?;
        }
        if size > options.max_size {
            return Err(too_large(options));
        }
        room.beside(size)?;
    }
}

fn too_large(options: &ReadOptions) -> ReadError {
    let cause = format!("the unpacked size passes the limit of {} bytes", options.max_size);
    ReadError::new(ReadErrorKind::TooLarge, cause)
}

pub(super) fn io(error: &std::io::Error) -> ReadError {
    ReadError::new(ReadErrorKind::Io, error.to_string())
}

/// Follows the length of the current line from chunk to chunk.
#[derive(Default)]
struct LineGauge {
    length: u64,
    feeds: usize,
    returns: usize,
}

impl LineGauge {
    fn measure(&mut self, chunk: &[u8], limit: u64) -> Result<()> {
        // Within a piece no longer than the limit, only the first line can pass it.
        for piece in chunk.chunks(limit.clamp(1, CHUNK) as usize) {
            self.length += memchr::memchr2(b'\n', b'\r', piece).unwrap_or(piece.len()) as u64;
            if self.length > limit {
                let cause = format!("the line's length passes the limit of {limit} bytes");
                let line = self.feeds.max(self.returns) + 1;
                return Err(ReadError::new(ReadErrorKind::TooLarge, cause).at(line));
            }
            if let Some(last) = memchr::memrchr2(b'\n', b'\r', piece) {
                self.length = (piece.len() - last - 1) as u64;
                self.feeds += memchr::memchr_iter(b'\n', piece).count();
                self.returns += memchr::memchr_iter(b'\r', piece).count();
            }
        }
        Ok(())
    }
}

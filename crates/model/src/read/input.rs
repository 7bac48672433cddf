//! From a stream, perhaps compressed, to text within the limits.

use std::io::Read;

use super::encoding::Encoding;
use super::error::{ReadError, ReadErrorKind, Result, unsupported};
use super::options::ReadOptions;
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

/// `least_size` is what the input is known to hold, so that a vast file is refused at its start.
pub(super) fn read_text(
    input: &mut dyn Read,
    least_size: u64,
    options: &ReadOptions,
) -> Result<String> {
    let damaged = |error: ReadError| match error.kind {
        ReadErrorKind::Io => {
            let cause = format!("the compressed data is damaged or cut short: {}", error.cause);
            ReadError { cause, ..error }
        }
        _ => error,
    };
    let mut bytes = Vec::new();
    if least_size > options.max_size {
        read_within_limits(&mut input.take(CHUNK), options, &mut bytes, u64::MAX)?;
        return Err(too_large(options));
    }
    read_within_limits(input, options, &mut bytes, u64::MAX)?;
    for _ in 0..=MOST_LAYERS {
        let Some(compression) = Compression::detect(&bytes)? else {
            return Encoding::detect(&bytes)?.decode(bytes);
        };
        let packed = std::mem::take(&mut bytes);
        let unpack = |bytes: &mut Vec<u8>, keep| {
            read_within_limits(&mut compression.unpack(&packed), options, bytes, keep)
        };
        if unpack(&mut bytes, KEPT_UNMEASURED).map_err(damaged)? > KEPT_UNMEASURED {
            bytes.clear();
            unpack(&mut bytes, u64::MAX)?;
        }
    }
    Err(unsupported(format!("the file is compressed more than {MOST_LAYERS} times over")))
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
    Encoding::detect(&bytes)?.decode(bytes)
}

/// Reads to the end and returns the size. `bytes` holds it all if that is at most `keep`.
fn read_within_limits(
    input: &mut dyn Read,
    options: &ReadOptions,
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

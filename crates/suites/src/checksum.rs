//! SHA-256 checksums, in hexadecimal.

use std::fs::File;
use std::io;
use std::path::Path;

use anyhow::Result;
use sha2::{Digest, Sha256};

pub fn of_file(path: &Path) -> Result<String> {
    let mut hasher = Sha256::new();
    io::copy(&mut File::open(path)?, &mut hasher)?;
    Ok(format!("{:x}", hasher.finalize()))
}

pub fn of_bytes(bytes: impl AsRef<[u8]>) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// The first `digits` of a checksum, as a name for the text.
pub fn short(text: &str, digits: usize) -> String {
    of_bytes(text)[..digits].to_owned()
}

//! The choices and limits of a reader.

/// How to read, and limits on what is read. Past them, reading stops with
/// [`TooLarge`](crate::ReadErrorKind::TooLarge) or [`OutOfMemory`](crate::ReadErrorKind::OutOfMemory).
///
/// ```
/// use lpbench_model::{ReadErrorKind, ReadOptions};
///
/// let text = "Maximize\n 3 x + y\nSubject To\n x + y <= 4\nEnd\n";
/// let mut options = ReadOptions::default();
/// assert_eq!(options.read(text.as_bytes(), "plan")?.column_names, ["x", "y"]);
///
/// options.max_size = 10;
/// assert_eq!(options.read(text.as_bytes(), "plan").unwrap_err().kind, ReadErrorKind::TooLarge);
/// # Ok::<(), lpbench_model::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The most bytes after unpacking: 2 GiB by default.
    pub max_size: u64,
    /// The most bytes in a line: 64 MiB by default.
    pub max_line_length: u64,
    /// The most bytes of memory that reading may take: any number by default. The count is an upper
    /// bound, of which a reading usually needs over half.
    pub max_memory: u64,
    /// Whether to keep the numbers as written too, for [`decimals`](crate::Model::decimals).
    /// Off by default.
    pub keep_decimals: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        ReadOptions {
            max_size: 2 << 30,
            max_line_length: 64 << 20,
            max_memory: u64::MAX,
            keep_decimals: false,
        }
    }
}

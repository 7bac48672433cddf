//! The lines of a text.

/// The lines, numbered from 1, without trailing blanks. LF, CRLF and CR all end a line.
pub(super) fn lines(text: &str) -> Lines<'_> {
    // DOS ends a file with Ctrl-Z, and tapes and archives pad it with zeros.
    Lines { rest: text.trim_end_matches(['\0', '\u{1A}']), number: 0 }
}

#[derive(Clone)]
pub(super) struct Lines<'a> {
    rest: &'a str,
    number: usize,
}

impl<'a> Iterator for Lines<'a> {
    type Item = (usize, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        if self.rest.is_empty() {
            return None;
        }
        let end = memchr::memchr2(b'\n', b'\r', self.rest.as_bytes()).unwrap_or(self.rest.len());
        let (line, ending) = self.rest.split_at(end);
        let length = match ending.as_bytes() {
            // What comes of converting CRLF to CRLF once more.
            [b'\r', b'\r', b'\n', ..] => 3,
            [b'\r', b'\n', ..] => 2,
            [] => 0,
            _ => 1,
        };
        self.rest = &ending[length..];
        self.number += 1;
        Some((self.number, line.trim_ascii_end()))
    }
}

//! Bytes as people save them, to a stream of UTF-8 text whose lines end in `\n`.

use std::io::{self, BufRead, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::limits::{Limit, MAX_TEXT_BYTES};

/// How many bytes are read at a time.
pub(super) const BLOCK: usize = 1 << 16;
/// How many bytes tell the encodings apart.
const MARK: usize = 4;

/// How many bytes tell text from binary data.
const SAMPLE: usize = 1 << 12;

pub(super) type Source = Box<dyn Read + Send>;

const FIXED_SPACES: [char; 2] = ['\u{a0}', '\u{202f}'];

enum Scheme {
    Unknown,
    /// UTF-8, in which any other byte is read as Windows-1252.
    Bytes,
    Utf16(encoding_rs::Decoder),
}

/// Decoded text that can be looked at before it is read.
pub(super) struct Text {
    source: Source,
    scheme: Scheme,
    /// Bytes that are not decoded yet.
    raw: Vec<u8>,
    text: String,
    consumed: usize,
    /// Whether the text so far ends in a carriage return, which has become `\n` already.
    after_return: bool,
    ended: bool,
    /// Whether the last read gave all that the source had.
    is_drained: bool,
}

impl Text {
    pub(super) fn new(source: Source) -> Self {
        let (raw, text) = (Vec::new(), String::new());
        Self {
            source,
            scheme: Scheme::Unknown,
            raw,
            text,
            consumed: 0,
            after_return: false,
            ended: false,
            is_drained: false,
        }
    }

    /// A text that is at hand.
    pub(super) fn of(text: &str) -> Self {
        Self { text: text.into(), ended: true, ..Self::new(Box::new(io::empty())) }
    }

    /// Whether all that has come is consumed, so that to look further may be to wait for a sender on a pipe.
    pub(super) fn is_idle(&self) -> bool {
        self.is_drained && !self.ended && self.consumed == self.text.len()
    }

    /// The bytes that are next, which stay unread: at least `count` of them, or else the rest of the line.
    pub(super) fn look(&mut self, count: usize) -> io::Result<&[u8]> {
        let is_short = |rest: &[u8]| rest.len() < count && !rest.contains(&b'\n');
        while !self.ended && is_short(&self.text.as_bytes()[self.consumed..]) {
            let used = (0..=self.consumed).rfind(|&end| self.text.is_char_boundary(end)).unwrap_or_default();
            self.text.drain(..used);
            self.consumed -= used;
            self.grow()?;
        }
        Ok(&self.text.as_bytes()[self.consumed..])
    }

    /// What has been decoded, before any of it is consumed.
    pub(super) fn head(&self) -> &str {
        &self.text
    }

    /// Whether the source is used up.
    pub(super) fn ended(&self) -> bool {
        self.ended
    }

    /// All the text [`with_plain_spaces`], before any of it is consumed.
    pub(super) fn into_string(mut self) -> io::Result<String> {
        while !self.ended {
            check_length(self.text.len())?;
            self.grow()?;
        }
        Ok(if self.text.contains(FIXED_SPACES) { with_plain_spaces(&self.text) } else { self.text })
    }

    /// Decodes one more read of the source, so a pipe is never waited for longer than it must be.
    pub(super) fn grow(&mut self) -> io::Result<()> {
        let kept = self.raw.len();
        self.raw.resize(kept + BLOCK, 0);
        let count = loop {
            match self.source.read(&mut self.raw[kept..]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        self.raw.truncate(kept + count);
        (self.ended, self.is_drained) = (count == 0, count < BLOCK);
        if matches!(self.scheme, Scheme::Unknown) && (self.ended || self.raw.len() >= MARK) {
            self.scheme = scheme(&self.raw)?;
        }
        let mut decoded = String::with_capacity(self.raw.len());
        let used = match &mut self.scheme {
            Scheme::Unknown => 0,
            Scheme::Bytes => decode_bytes(&self.raw, self.ended, &mut decoded),
            Scheme::Utf16(decoder) => {
                decoded.reserve(2 * self.raw.len() + 2 * MARK);
                decoder.decode_to_string(&self.raw, &mut decoded, self.ended).1
            }
        };
        self.raw.drain(..used);
        // Files that were joined have byte-order marks in the middle too.
        if !decoded.is_ascii() {
            decoded = decoded.replace('\u{feff}', "");
        }
        self.append(&decoded);
        Ok(())
    }

    fn append(&mut self, decoded: &str) {
        for (n, mut piece) in decoded.split('\r').enumerate() {
            if n > 0 && !std::mem::replace(&mut self.after_return, true) {
                self.text.push('\n');
            }
            if !piece.is_empty() && std::mem::take(&mut self.after_return) {
                piece = piece.strip_prefix('\n').unwrap_or(piece);
            }
            self.text.push_str(piece);
        }
    }

    /// The next line without its end.
    pub(super) fn next_line(&mut self) -> io::Result<Option<String>> {
        let mut line = String::new();
        if self.take(MAX_TEXT_BYTES as u64 + 1).read_line(&mut line)? == 0 {
            return Ok(None);
        }
        check_length(line.len())?;
        line.truncate(line.trim_end_matches('\n').len());
        Ok(Some(line))
    }

    /// The next byte, which stays unread.
    pub(super) fn peek(&mut self) -> io::Result<Option<u8>> {
        Ok(self.fill_buf()?.first().copied())
    }
}

/// Code that was copied from a web page has no-break spaces.
pub(super) fn with_plain_spaces(text: &str) -> String {
    text.replace(FIXED_SPACES, " ")
}

/// Fails if a record or a script of this length is too long to hold.
pub(super) fn check_length(length: usize) -> io::Result<()> {
    if length > MAX_TEXT_BYTES { Err(io::Error::other(Limit::TextSize)) } else { Ok(()) }
}

fn scheme(start: &[u8]) -> io::Result<Scheme> {
    let utf16 = |encoding: &'static Encoding| Ok(Scheme::Utf16(encoding.new_decoder_without_bom_handling()));
    let refuse = |reason| Err(io::Error::new(io::ErrorKind::InvalidData, reason));
    match start {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => refuse("it is in UTF-32; save it as UTF-8"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => refuse("it is an old or a protected workbook; save it as .xlsx, .ods or CSV"),
        [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
            refuse("it is compressed with bzip2; unpack it, or pipe it through bzcat")
        }
        [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => utf16(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => utf16(UTF_16BE),
        _ if is_binary(&start[..start.len().min(SAMPLE)]) => refuse(
            "it is a binary file; imult reads text, which may be compressed with gzip, xz or zstd, and .xlsx and .ods \
             workbooks",
        ),
        _ => Ok(Scheme::Bytes),
    }
}

/// Whether these bytes have more control characters than a terminal's log does, or a file that a crash has padded.
fn is_binary(start: &[u8]) -> bool {
    let is_control = |byte: &u8| matches!(byte, 0 | 3..=6 | 0x10..=0x19 | 0x1c..=0x1f);
    let runs = start.windows(2).filter(|two| is_control(&two[0]) && !is_control(&two[1])).count();
    let first_line = start.split(|&byte| byte == b'\n').next().unwrap_or_default();
    let has_gap = first_line.windows(2).any(|two| two[0] == 0 && two[1] != 0) && !start.contains(&b'{');
    has_gap
        || runs > 1 && 100 * runs > start.len()
        || start.starts_with(b"%PDF-")
        || start.first() == Some(&0) && runs == 0
}

/// Returns how many bytes were used: a character that may continue in the next read is left.
fn decode_bytes(raw: &[u8], last: bool, out: &mut String) -> usize {
    if let Ok(text) = std::str::from_utf8(raw) {
        out.push_str(text);
        return raw.len();
    }
    let mut used = 0;
    for chunk in raw.utf8_chunks() {
        out.push_str(chunk.valid());
        used += chunk.valid().len();
        if last || used + chunk.invalid().len() < raw.len() {
            out.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
            used += chunk.invalid().len();
        }
    }
    used
}

impl Read for Text {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.text.len() && !self.ended {
            self.text.clear();
            self.consumed = 0;
            self.grow()?;
        }
        Ok(&self.text.as_bytes()[self.consumed..])
    }

    fn consume(&mut self, count: usize) {
        self.consumed += count;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gives one byte a read, so that every character and line end is cut somewhere.
    struct Trickle(std::vec::IntoIter<u8>);

    impl Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            Ok(self.0.next().map(|byte| buffer[0] = byte).map_or(0, |()| 1))
        }
    }

    fn decoded(bytes: Vec<u8>) -> String {
        let whole = Text::new(Box::new(io::Cursor::new(bytes.clone()))).into_string().unwrap();
        assert_eq!(Text::new(Box::new(Trickle(bytes.into_iter()))).into_string().unwrap(), whole);
        whole
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let (saved, wanted) = ("x² − 𝑦\r\n\r\né\rz\r\r\n\n", "x² − 𝑦\n\né\nz\n\n");
        for text in [saved.to_owned(), format!("\u{feff}{saved}")] {
            assert_eq!(decoded(text.encode_utf16().flat_map(u16::to_le_bytes).collect()), wanted);
            assert_eq!(decoded(text.encode_utf16().flat_map(u16::to_be_bytes).collect()), wanted);
            assert_eq!(decoded(text.into_bytes()), wanted);
        }
    }

    #[test]
    fn stray_bytes_are_windows_1252() {
        assert_eq!(decoded(b"B\xe9zout x\xb2 \x96 y\xc2\xb3 \xe9".to_vec()), "Bézout x² – y³ é");
        assert_eq!(decoded(b"x".to_vec()), "x");
    }
}

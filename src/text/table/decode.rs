//! From the bytes of a file to text: byte-order marks, UTF-16, line ends and the size limit.
//!
//! A byte that is not UTF-8 is read as Windows-1252, in which Excel saves a CSV. Damaged UTF-16
//! becomes U+FFFD, which is harmless in a comment and is refused, with its place, anywhere else.

use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Result, ensure, error};
use crate::runtime::limits;

/// The longest text that is held at once: a whole file, or one line of a table.
const MAX_TEXT: usize = 1 << 30;
/// A line that grows is checked against the limits after every so many bytes.
const SIZE_STEP: usize = 16 << 20;
/// How many bytes decide the encoding.
const SIGNATURE: usize = 5;
const UTF_8_MARK: &[u8] = b"\xef\xbb\xbf";

pub(crate) fn check_size(length: usize) -> Result<()> {
    ensure!(length <= MAX_TEXT, Limit, "the text is over the limit of {} GB", MAX_TEXT >> 30);
    limits::check_memory(3.0 * length as f64, "reading this text")
}

fn unreadable(cause: io::Error) -> Error {
    error!(Invalid, "cannot read the input: {cause}")
}

fn encoding(start: &[u8]) -> Result<&'static Encoding> {
    let refuse = |what: &str, fix: &str| Err(error!(Invalid, "this is {what}, not text; {fix}"));
    match start {
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            refuse("a spreadsheet, a document or an archive", "save it as CSV or plain text")
        }
        [0x1f, 0x8b, ..] | [0xfd, b'7', b'z', b'X', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            refuse("a compressed file", "unpack it first")
        }
        [b'%', b'P', b'D', b'F', ..] | [b'{', b'\\', b'r', b't', b'f', ..] => {
            refuse("a PDF or RTF document", "save it as plain text")
        }
        [0, 0, ..] | [_, _, 0, 0, ..] => refuse("UTF-32 or binary data", "save it as UTF-8"),
        [0xff, 0xfe, ..] | [_, 0, ..] => Ok(UTF_16LE),
        [0xfe, 0xff, ..] | [0, _, ..] => Ok(UTF_16BE),
        _ => Ok(UTF_8),
    }
}

/// UTF-8, with Windows-1252 for the bytes that are not.
fn mended(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    text
}

/// The text of a file in UTF-8, UTF-16 or Windows-1252, without a byte-order mark, and with `\n`
/// for line ends.
///
/// # Errors
/// If the file is of another kind, such as a spreadsheet, or is longer than 1 GB.
///
/// ```
/// assert_eq!(orthopadic::text::input::decode(b"\xff\xfex\0\r\0\n\0")?, "x\n");
/// # Ok::<(), orthopadic::Error>(())
/// ```
pub fn decode(bytes: &[u8]) -> Result<String> {
    check_size(bytes.len())?;
    let text = match encoding(bytes)? {
        narrow if narrow == UTF_8 => mended(bytes.strip_prefix(UTF_8_MARK).unwrap_or(bytes)).into(),
        wide => wide.decode_with_bom_removal(bytes).0,
    };
    Ok(if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    })
}

/// Reads to the end, and decodes as [`decode`] does.
///
/// # Errors
/// As for [`decode`], and if reading fails.
pub fn read_all(mut reader: impl Read) -> Result<String> {
    let mut bytes = Vec::new();
    loop {
        let wanted = bytes.len().clamp(1 << 16, 32 << 20);
        bytes.reserve_exact(wanted);
        let count =
            (&mut reader).take(wanted as u64).read_to_end(&mut bytes).map_err(unreadable)?;
        encoding(&bytes)?;
        check_size(bytes.len())?;
        if count < wanted {
            break;
        }
    }
    if encoding(&bytes)? != UTF_8 || bytes.starts_with(UTF_8_MARK) {
        return decode(&bytes);
    }
    // The usual file needs no copy.
    match String::from_utf8(bytes) {
        Ok(text) if !text.contains('\r') => Ok(text),
        Ok(text) => decode(text.as_bytes()),
        Err(other) => decode(other.as_bytes()),
    }
}

/// The decoded lines of a stream. There are none after an error.
pub(crate) struct Lines<R> {
    reader: io::Chain<io::Cursor<Vec<u8>>, R>,
    /// `None` unless the stream is UTF-16.
    decoder: Option<Decoder>,
    is_open: bool,
    /// Whether some byte so far was read as Windows-1252.
    pub(crate) is_mended: bool,
    text: Vec<u8>,
    /// Where the next line starts in `text`, and how far past that there is no line end.
    start: usize,
    searched: usize,
    after_return: bool,
    /// How many lines have been given.
    number: usize,
}

impl<R: BufRead> Lines<R> {
    pub(crate) fn new(mut reader: R) -> Result<Self> {
        let mut start = Vec::new();
        (&mut reader).take(SIGNATURE as u64).read_to_end(&mut start).map_err(unreadable)?;
        let wide = Some(encoding(&start)?).filter(|&encoding| encoding != UTF_8);
        let decoder = wide.map(Encoding::new_decoder_with_bom_removal);
        if start.starts_with(UTF_8_MARK) {
            start.drain(..UTF_8_MARK.len());
        }
        let reader = io::Cursor::new(start).chain(reader);
        Ok(Self {
            reader,
            decoder,
            is_open: true,
            is_mended: false,
            text: Vec::new(),
            start: 0,
            searched: 0,
            after_return: false,
            number: 0,
        })
    }

    pub(crate) fn number(&self) -> usize {
        self.number
    }

    /// Decodes some more, and tells whether the stream was still open.
    fn fill(&mut self) -> Result<bool> {
        self.text.drain(..std::mem::take(&mut self.start));
        if !std::mem::take(&mut self.is_open) {
            return Ok(false);
        }
        let bytes = loop {
            match self.reader.fill_buf() {
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => {}
                other => break other.map_err(unreadable)?,
            }
        };
        let bytes = &bytes[..bytes.len().min(1 << 16)];
        let room = 3 * bytes.len() + 16;
        if (self.text.len() + room) / SIZE_STEP > self.text.len() / SIZE_STEP {
            check_size(self.text.len() + room)?;
        }
        let (count, last) = (bytes.len(), bytes.is_empty());
        match &mut self.decoder {
            None => self.text.extend_from_slice(bytes),
            Some(decoder) => {
                // The decoder goes over all the spare room of its output, so it gets a short one.
                // With that room it takes every byte.
                let mut piece = String::with_capacity(room);
                let _ = decoder.decode_to_string(bytes, &mut piece, last);
                self.text.extend_from_slice(piece.as_bytes());
            }
        }
        self.reader.consume(count);
        self.is_open = !last;
        Ok(true)
    }
}

impl<R: BufRead> Iterator for Lines<R> {
    type Item = Result<String>;

    fn next(&mut self) -> Option<Result<String>> {
        Some(self.line()?.map(|line| {
            self.number += 1;
            String::from_utf8(line).unwrap_or_else(|other| {
                self.is_mended = true;
                mended(other.as_bytes())
            })
        }))
    }
}

impl<R: BufRead> Lines<R> {
    fn line(&mut self) -> Option<Result<Vec<u8>>> {
        loop {
            let rest = &self.text[self.start..];
            if !rest.is_empty() && std::mem::take(&mut self.after_return) && rest[0] == b'\n' {
                self.start += 1;
                continue;
            }
            if let Some(end) = memchr::memchr2(b'\n', b'\r', &rest[self.searched..]) {
                let length = std::mem::take(&mut self.searched) + end;
                self.after_return = rest[length] == b'\r';
                let line = rest[..length].to_vec();
                self.start += length + 1;
                return Some(Ok(line));
            }
            self.searched = rest.len();
            let outcome = self.fill();
            if outcome != Ok(true) {
                // `fill` has dropped the earlier lines.
                let line = std::mem::take(&mut self.text);
                (self.start, self.searched) = (0, 0);
                return outcome.map(|_| (!line.is_empty()).then_some(line)).transpose();
            }
        }
    }
}

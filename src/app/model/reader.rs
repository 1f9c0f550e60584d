//! Streams a model file in chunks, and splits its text into lines and tokens.
//!
//! Streaming avoids keeping a large file in memory at the same time as its mesh.

use std::io::{Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result};
use glam::DVec3;

use super::{LoadContext, MAX_BYTES, Omissions, malformed};
use crate::platform::files::OpenFile;
use crate::text;

/// The number of bytes that are read between two progress reports.
const CHUNK_SIZE: usize = 256 * 1024;
/// The maximum number of bytes that [`quote`] decodes. This is more than [`text::excerpt`] keeps,
/// even if every character takes four bytes in UTF-8.
const MAX_QUOTED_BYTES: usize = 400;
const UTF8_BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
const READ_ERROR: &str = "cannot read the whole file; copy it again";

/// An open model file.
pub struct Reader<'a> {
    source: Box<dyn Read>,
    /// The bytes that have been read but not yet consumed.
    buffer: Vec<u8>,
    /// The offset of `buffer` in the file.
    offset: usize,
    /// The size of the file in bytes. `source` never delivers more than this.
    size: usize,
    context: &'a LoadContext,
}

impl<'a> Reader<'a> {
    /// Opens a file and reads its first chunk.
    pub fn open(path: &Path, context: &'a LoadContext) -> Result<Self> {
        // Only a regular file is opened here. A named pipe is left for `read` below, because
        // opening and closing it here would disconnect its writer.
        let opened = if context.files.is_file(path) { context.files.open(path).ok() } else { None };
        let (size, source): (usize, Box<dyn Read>) = match opened {
            Some(OpenFile { reader, size: Some(size) }) if size <= MAX_BYTES => {
                (size as usize, Box::new(reader.take(size)))
            }
            // A pipe is read completely, because its size is known only at its end. For a file that
            // is missing or too large, `read` returns the appropriate error.
            _ => {
                let bytes = context.files.read(path, "model", MAX_BYTES)?;
                (bytes.len(), Box::new(Cursor::new(bytes)))
            }
        };
        let mut reader = Self { source, buffer: Vec::new(), offset: 0, size, context };
        reader.fill_buffer().with_context(|| path.display().to_string())?;
        Ok(reader)
    }

    /// Returns the size of the file in bytes.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Returns the first chunk of the file.
    pub fn head(&self) -> &[u8] {
        &self.buffer
    }

    /// Reads the whole file into memory.
    pub async fn into_bytes(mut self) -> Result<Vec<u8>> {
        self.buffer.reserve_exact(self.unread_size());
        while self.read_up_to(CHUNK_SIZE)? > 0 {
            self.context.checkpoint("Reading the file", self.buffer.len(), self.size).await?;
        }
        Ok(self.buffer)
    }

    /// Calls `consume` with each chunk of the file, and with whether that chunk is the last.
    ///
    /// `consume` returns the number of bytes that it has used. The next chunk starts with the bytes
    /// that it did not use.
    pub async fn for_each_chunk(
        mut self,
        mut consume: impl FnMut(&[u8], bool) -> Result<usize>,
    ) -> Result<()> {
        loop {
            let is_last = self.fill_buffer()? == 0;
            let consumed = consume(&self.buffer, is_last)?;
            if is_last {
                return Ok(());
            }
            self.discard(consumed);
            self.context.checkpoint("Reading the triangles", self.offset, self.size).await?;
        }
    }

    /// Calls `visit` with each line and its number, counting from 1.
    ///
    /// Lines may end in LF, CR LF or CR. They are passed as bytes and not as `str`, because the
    /// names in them may be in an encoding other than UTF-8.
    pub async fn for_each_line(
        self,
        mut visit: impl FnMut(&[u8], usize) -> Result<()>,
    ) -> Result<()> {
        let mut line_number = 0;
        let split_lines = |chunk: &[u8], is_last: bool| {
            let mut start = 0;
            for end in memchr::memchr2_iter(b'\n', b'\r', chunk) {
                // In CR LF, the LF ends the line. That LF may be at the start of the next chunk.
                if chunk[end] == b'\r' && chunk.get(end + 1).is_none_or(|next| *next == b'\n') {
                    continue;
                }
                line_number += 1;
                visit(&chunk[start..end], line_number)?;
                start = end + 1;
            }
            if is_last {
                visit(&chunk[start..], line_number + 1)?;
            }
            Ok(start)
        };
        let reader = self.normalize_encoding().await?;
        reader.for_each_chunk(split_lines).await
    }

    /// Removes any byte-order mark, and converts UTF-16 to UTF-8.
    async fn normalize_encoding(mut self) -> Result<Self> {
        if text::is_utf16(self.head()) {
            let context = self.context;
            let utf16 = self.into_bytes().await?;
            let buffer = text::decode(&utf16).0.into_owned().into_bytes();
            let source = Box::new(std::io::empty());
            return Ok(Self { source, offset: 0, size: buffer.len(), buffer, context });
        }
        if self.buffer.starts_with(UTF8_BYTE_ORDER_MARK) {
            self.discard(UTF8_BYTE_ORDER_MARK.len());
        }
        Ok(self)
    }

    /// Appends a chunk to the buffer, and returns its size, which is 0 at the end of the file.
    fn fill_buffer(&mut self) -> Result<usize> {
        // An unfinished line stays in the buffer, and is scanned again after each read. Doubling
        // the buffer keeps the total scanning time proportional to the length of a very long line.
        let chunk_size = CHUNK_SIZE.max(self.buffer.len());
        // Reserving more than the file's size could exceed the 2 GiB limit of a 32-bit `Vec`.
        self.buffer.reserve(chunk_size.min(self.unread_size()));
        self.read_up_to(chunk_size)
    }

    /// Appends at most `limit` bytes to the buffer, and returns how many it has appended.
    fn read_up_to(&mut self, limit: usize) -> Result<usize> {
        let mut limited = self.source.by_ref().take(limit as u64);
        limited.read_to_end(&mut self.buffer).context(READ_ERROR)
    }

    /// Removes `count` bytes from the start of the buffer.
    fn discard(&mut self, count: usize) {
        self.buffer.drain(..count);
        self.offset += count;
    }

    fn unread_size(&self) -> usize {
        self.size - self.offset - self.buffer.len()
    }
}

/// Splits a line at white space.
///
/// Every byte up to 0x20 counts as white space. This includes NUL padding, and the Ctrl+Z that ends
/// a DOS text file.
pub fn tokens(line: &[u8]) -> Tokens<'_> {
    Tokens { rest: line }
}

/// An iterator over the tokens of a line. A token is never empty.
pub struct Tokens<'a> {
    /// The part of the line that has not been consumed.
    pub rest: &'a [u8],
}

impl Tokens<'_> {
    /// Parses the next three tokens as a vector. Returns `None` unless all three are numbers.
    #[inline]
    pub fn vector(&mut self) -> Option<DVec3> {
        let x = number(self.next()?)?;
        let y = number(self.next()?)?;
        let z = number(self.next()?)?;
        Some(DVec3::new(x, y, z))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let start = self.rest.iter().position(|byte| *byte > b' ')?;
        let trimmed = &self.rest[start..];
        let length = trimmed.iter().position(|byte| *byte <= b' ').unwrap_or(trimmed.len());
        let (token, rest) = trimmed.split_at(length);
        self.rest = rest;
        Some(token)
    }
}

/// Parses a floating-point number, which may be NaN or infinite.
#[inline]
pub fn number(token: &[u8]) -> Option<f64> {
    if let Ok(value) = fast_float2::parse(token) {
        return Some(value);
    }
    // Microsoft's C library prints NaN and infinity as `-nan(ind)`, `1.#QNAN` or `1.#INF`.
    let is_non_finite = token.windows(3).any(|part| matches!(part, b"1.#" | b"an(" | b"AN("));
    is_non_finite.then_some(f64::NAN)
}

/// Converts bytes from a file to a short excerpt for a message.
pub fn quote(bytes: &[u8]) -> String {
    let start = &bytes[..bytes.len().min(MAX_QUOTED_BYTES)];
    text::excerpt(String::from_utf8_lossy(start).trim())
}

/// Returns an error that quotes a line. `problem` completes a sentence whose subject is that line.
pub fn bad_line(line: &[u8], line_number: usize, problem: &str) -> anyhow::Error {
    malformed(format!("line {line_number}: `{}` {problem}", quote(line)))
}

/// Counts the lines that were skipped for the same reason, so that one notice can cover them all.
#[derive(Default)]
pub struct SkippedLines {
    count: usize,
    first_line: usize,
}

impl SkippedLines {
    pub fn add(&mut self, line_number: usize) {
        if self.count == 0 {
            self.first_line = line_number;
        }
        self.count += 1;
    }

    /// Adds a notice if any line was skipped. `item` describes one of them, as in "a face".
    pub fn report(&self, item: &str, omissions: &mut Omissions) {
        let more = match self.count {
            0 => return,
            1 => String::new(),
            count => format!(", and {} more", count - 1),
        };
        omissions.add_notice(format!("line {}: skipped {item}{more}", self.first_line));
    }
}

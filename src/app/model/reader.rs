//! A model's file, read a piece at a time, so that it is never in memory beside its mesh.

use std::io::{Cursor, Read};
use std::path::Path;

use anyhow::{Context, Result};
use glam::DVec3;

use super::{LoadContext, MAX_BYTES, Omissions, malformed};
use crate::platform::files::OpenFile;
use crate::text;

/// Bytes that are read at a time.
const PIECE: usize = 1 << 18;
const FAILED: &str = "it cannot be read to its end; copy it again";

pub struct Reader<'a> {
    source: Box<dyn Read>,
    /// Read, and not yet used.
    pending: Vec<u8>,
    /// Bytes of the file before `pending`.
    used: usize,
    size: usize,
    context: &'a LoadContext,
}

impl<'a> Reader<'a> {
    pub fn open(path: &Path, context: &'a LoadContext) -> Result<Self> {
        // A named pipe must be opened only once, because closing it would disconnect its writer.
        let opened = if context.files.is_file(path) { context.files.open(path).ok() } else { None };
        let (size, source): (usize, Box<dyn Read>) = match opened {
            Some(OpenFile { reader, size: Some(size) }) if size <= MAX_BYTES => {
                (size as usize, Box::new(reader.take(size)))
            }
            // A pipe has no size until it has been read. Anything else gets its error here.
            _ => {
                let bytes = context.files.read(path, "model", MAX_BYTES)?;
                (bytes.len(), Box::new(Cursor::new(bytes)))
            }
        };
        let mut reader = Self { source, pending: Vec::new(), used: 0, size, context };
        reader.read_more().with_context(|| path.display().to_string())?;
        Ok(reader)
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The file's first bytes.
    pub fn head(&self) -> &[u8] {
        &self.pending
    }

    pub async fn into_bytes(mut self) -> Result<Vec<u8>> {
        self.pending.reserve_exact(self.size - self.pending.len());
        while self
            .source
            .by_ref()
            .take(PIECE as u64)
            .read_to_end(&mut self.pending)
            .context(FAILED)?
            > 0
        {
            self.context.checkpoint("Reading the file", self.pending.len(), self.size).await?;
        }
        Ok(self.pending)
    }

    /// Passes on the file in pieces. `take` is told whether a piece is the last, and returns how
    /// much of it it has used; the rest comes again.
    pub async fn pieces(
        mut self,
        mut take: impl FnMut(&[u8], bool) -> Result<usize>,
    ) -> Result<()> {
        loop {
            let is_last = !self.read_more()?;
            let used = take(&self.pending, is_last)?;
            if is_last {
                return Ok(());
            }
            self.pending.drain(..used);
            self.used += used;
            self.context.checkpoint("Reading the triangles", self.used, self.size).await?;
        }
    }

    /// Passes on each line with its number. Lines are bytes, since names may be in any code page.
    pub async fn lines(self, mut take: impl FnMut(&[u8], usize) -> Result<()>) -> Result<()> {
        let mut number = 0;
        self.into_plain_text()
            .await?
            .pieces(|piece, is_last| {
                let mut start = 0;
                for end in memchr::memchr2_iter(b'\n', b'\r', piece) {
                    // A return may be the first half of a line's end.
                    if piece[end] == b'\r' && piece.get(end + 1).is_none_or(|next| *next == b'\n') {
                        continue;
                    }
                    number += 1;
                    take(&piece[start..end], number)?;
                    start = end + 1;
                }
                if is_last {
                    take(&piece[start..], number + 1)?;
                }
                Ok(start)
            })
            .await
    }

    /// Without a byte-order mark, and with UTF-16 turned into UTF-8.
    async fn into_plain_text(mut self) -> Result<Self> {
        if text::is_utf16(self.head()) {
            let (context, source) = (self.context, Box::new(std::io::empty()));
            let pending = text::decode(&self.into_bytes().await?).0.into_owned().into_bytes();
            return Ok(Self { source, used: 0, size: pending.len(), pending, context });
        }
        if self.pending.starts_with(b"\xef\xbb\xbf") {
            self.pending.drain(..3);
        }
        Ok(self)
    }

    /// Returns whether there was more. A line that outgrows its piece doubles it.
    fn read_more(&mut self) -> Result<bool> {
        let wanted = PIECE.max(self.pending.len());
        self.pending.reserve(wanted.min(self.size));
        let read = self.source.by_ref().take(wanted as u64).read_to_end(&mut self.pending);
        Ok(read.context(FAILED)? > 0)
    }
}

/// A line's words. Padding with NULs, and the mark that ends a DOS file, count as spaces.
pub fn tokens(line: &[u8]) -> Tokens<'_> {
    Tokens { rest: line }
}

pub struct Tokens<'a> {
    pub rest: &'a [u8],
}

impl Tokens<'_> {
    /// The next three words, if they are numbers.
    #[inline]
    pub fn vector(&mut self) -> Option<DVec3> {
        let mut next = || number(self.next()?);
        Some(DVec3::new(next()?, next()?, next()?))
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a [u8];

    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        let start = self.rest.iter().position(|byte| *byte > b' ')?;
        let rest = &self.rest[start..];
        let word;
        (word, self.rest) =
            rest.split_at(rest.iter().position(|byte| *byte <= b' ').unwrap_or(rest.len()));
        Some(word)
    }
}

#[inline]
pub fn number(word: &[u8]) -> Option<f64> {
    // Microsoft's C library prints NaN and infinity as `-nan(ind)`, `1.#QNAN` or `1.#INF`.
    let is_not_finite = || word.windows(3).any(|part| matches!(part, b"1.#" | b"an(" | b"AN("));
    fast_float2::parse(word).ok().or_else(|| is_not_finite().then_some(f64::NAN))
}

/// The start of some bytes of a file, for a message.
pub fn quote(bytes: &[u8]) -> String {
    text::excerpt(String::from_utf8_lossy(&bytes[..bytes.len().min(400)]).trim())
}

/// An error that quotes a line.
pub fn bad_line(line: &[u8], number: usize, cause: &str) -> anyhow::Error {
    malformed(format!("line {number}: `{}` {cause}", quote(line)))
}

/// Lines of one kind that were passed over.
#[derive(Default)]
pub struct Skipped {
    count: usize,
    first_line: usize,
}

impl Skipped {
    pub fn add(&mut self, line: usize) {
        if self.count == 0 {
            self.first_line = line;
        }
        self.count += 1;
    }

    pub fn report(&self, kind: &str, omissions: &mut Omissions) {
        let more = match self.count {
            0 => return,
            1 => String::new(),
            count => format!(", and {} more", count - 1),
        };
        omissions.notice(format!("line {}: skipped {kind}{more}", self.first_line));
    }
}

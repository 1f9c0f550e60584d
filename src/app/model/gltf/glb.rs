//! The GLB container, which stores glTF JSON and one binary buffer in a single file.

use anyhow::{Context, Result, ensure};

/// The file header holds the magic `glTF`, the version and the length of the file.
const FILE_HEADER_BYTES: usize = 12;
/// A chunk header holds the length and the type of the chunk.
const CHUNK_HEADER_BYTES: usize = 8;

const TRUNCATED: &str =
    "the file is truncated, or its header is wrong; export or download it again";

pub struct Chunks<'a> {
    pub json: &'a [u8],
    pub binary: Option<&'a [u8]>,
}

/// Splits a GLB file into its chunks. Any other file is taken to be JSON only.
pub fn split(file: &[u8]) -> Result<Chunks<'_>> {
    if !file.starts_with(b"glTF") {
        return Ok(Chunks { json: file, binary: None });
    }
    ensure!(read_u32(file, 4) != Some(1), "the file is glTF 1; export it as glTF 2.0");
    let file_length = read_u32(file, 8).context(TRUNCATED)?;
    let mut rest = file.get(FILE_HEADER_BYTES..file_length).context(TRUNCATED)?;
    let mut json = None;
    let mut binary = None;
    while rest.len() >= CHUNK_HEADER_BYTES && binary.is_none() {
        let (header, body) = rest.split_at(CHUNK_HEADER_BYTES);
        let length = read_u32(header, 0).context(TRUNCATED)?;
        let (chunk, after) = body.split_at_checked(length).context(TRUNCATED)?;
        match &header[4..] {
            b"JSON" if json.is_none() => json = Some(chunk),
            b"BIN\0" => binary = Some(chunk),
            _ => {}
        }
        rest = after;
    }
    Ok(Chunks { json: json.context(TRUNCATED)?, binary })
}

/// Reads a little-endian `u32`, or returns `None` if `bytes` is too short.
fn read_u32(bytes: &[u8], offset: usize) -> Option<usize> {
    let field = bytes.get(offset..)?.first_chunk()?;
    Some(u32::from_le_bytes(*field) as usize)
}

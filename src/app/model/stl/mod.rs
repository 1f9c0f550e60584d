//! Reads STL files, which are either ASCII or binary.

mod ascii;
mod binary;
mod welder;

use anyhow::{Result, bail};

use super::Model;
use super::reader::Reader;
use crate::text;
use binary::{HEADER_SIZE, RECORD_SIZE};

/// The number of bytes at the start of a file that are searched for the keywords of ASCII STL.
const SAMPLE_SIZE: usize = 1024;

/// Detects whether the file is ASCII or binary, and reads it.
pub async fn read(reader: Reader<'_>) -> Result<Model> {
    let head = reader.head();
    // The header's triangle count is compared with the number of records that fit in the file.
    // Comparing sizes in bytes would need `count * RECORD_SIZE`, which could overflow.
    let record_count = reader.size().saturating_sub(HEADER_SIZE) / RECORD_SIZE;
    let (sample, _) = text::decode(&head[..head.len().min(SAMPLE_SIZE)]);
    let sample = sample.trim_end_matches('\0').to_lowercase();
    let is_text = !sample.contains('\0') && (sample.contains("solid") || sample.contains("facet"));
    match binary::declared_triangle_count(head) {
        // A binary file may also start with "solid", so the file size decides. If four bytes of
        // text are read as a count, they give millions more triangles than the file can contain.
        Some(count) if count == record_count || (count < record_count && !is_text) => {
            binary::read(reader, count).await
        }
        // `is_text` is false for an ASCII file with NUL bytes in a name or after its end. The
        // keywords `outer loop` identify such a file.
        _ if is_text || sample.contains("outer loop") => ascii::read(reader).await,
        Some(count) => bail!(
            "the file is truncated or is not STL: its header declares {count} triangles, but its \
             size allows only {record_count}; export or download it again"
        ),
        None => bail!("the file is too short to be STL; export or download it again"),
    }
}

//! STL, which has a text form and a binary one.

mod ascii;
mod binary;
mod welder;

use anyhow::{Result, bail};

use super::Model;
use super::reader::Reader;
use crate::text;
use binary::{HEADER, RECORD};

pub async fn read(reader: Reader<'_>) -> Result<Model> {
    let head = reader.head();
    let room = reader.size().saturating_sub(HEADER) / RECORD;
    let (start, _) = text::decode(&head[..head.len().min(1024)]);
    let start = start.trim_end_matches('\0').to_lowercase();
    let is_text = !start.contains('\0') && (start.contains("solid") || start.contains("facet"));
    match binary::stated_count(head) {
        // Binary files may begin with "solid" too, so the size decides. Four bytes of text would
        // promise millions of triangles more than the file has room for.
        Some(count) if count == room || (count < room && !is_text) => {
            binary::read(reader, count).await
        }
        // Text may have NULs too, in a name or after its end.
        _ if is_text || start.contains("outer loop") => ascii::read(reader).await,
        Some(count) => bail!(
            "it is cut off, or not STL: its header promises {count} triangles and there is room \
             for {room}; export or download it again"
        ),
        None => bail!("it is too short to be an STL file; export or download it again"),
    }
}

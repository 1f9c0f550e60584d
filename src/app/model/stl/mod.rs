//! STL: which form a file has, and the binary one.

mod ascii;
mod welder;

use anyhow::{Result, bail};
use glam::Vec3;

use super::reader::Reader;
use super::{LARGEST, Model, Omissions, check_triangles};
use crate::text;
use welder::Welder;

const HEADER: usize = 84;
const RECORD: usize = 50;

pub fn read(reader: Reader<'_>) -> Result<Model> {
    let head = reader.head();
    let count = head
        .get(80..)
        .and_then(<[u8]>::first_chunk)
        .map(|count| u32::from_le_bytes(*count) as usize);
    let room = reader.size().saturating_sub(HEADER) / RECORD;
    let (start, _) = text::decode(&head[..head.len().min(1024)]);
    let start = start.trim_end_matches('\0').to_lowercase();
    let is_text = !start.contains('\0') && (start.contains("solid") || start.contains("facet"));
    match count {
        // Binary files may begin with "solid" too, so the size decides. Four bytes of text would
        // promise millions of triangles more than the file has room for.
        Some(count) if count == room || (count < room && !is_text) => read_binary(reader, count),
        _ if is_text => ascii::read(reader),
        Some(count) => bail!(
            "it is cut off, or not STL: its header promises {count} triangles and there is room \
             for {room}; export or download it again"
        ),
        None => bail!("it is too short to be an STL file; export or download it again"),
    }
}

/// Some exporters leave the count too low, or at 0. Others pad the file, or append a remark.
fn read_binary(reader: Reader<'_>, count: usize) -> Result<Model> {
    check_triangles(count)?;
    let ends_with_a_record = (reader.size() - HEADER).is_multiple_of(RECORD);
    let is_triangle = |[normal, a, b, c]: [Vec3; 4]| {
        let is_in_reach = |corner: &Vec3| corner.abs().cmple(Vec3::splat(LARGEST as f32)).all();
        let has_a_normal = normal.length() < 1.01;
        (has_a_normal || ends_with_a_record)
            && (a != b || b != c)
            && [a, b, c].iter().all(is_in_reach)
    };
    let (mut welder, mut header) = (Welder::<Vec3>::new(), HEADER);
    let mut omissions = Omissions::default();
    reader.pieces(|piece, _| {
        let (records, rest) = piece[std::mem::take(&mut header)..].as_chunks::<RECORD>();
        for record in records {
            // A normal comes first, and two spare bytes last.
            let words: [[u32; 3]; 4] = bytemuck::pod_read_unaligned(&record[..48]);
            let vectors @ [_, corners @ ..] =
                words.map(|vector| vector.map(|word| f32::from_bits(u32::from_le(word))).into());
            if welder.draft.triangle_count() < count || is_triangle(vectors) {
                welder.triangle(corners);
            } else if record.iter().any(|byte| *byte != record[0]) {
                omissions.notice("skipped bytes after its last triangle");
            }
        }
        check_triangles(welder.draft.triangle_count())?;
        Ok(piece.len() - rest.len())
    })?;
    let found = welder.draft.triangle_count();
    if found > count {
        omissions.notice(format!(
            "its count of triangles is {count}, but it holds {found}; all are shown"
        ));
    }
    Ok(Model { omissions, ..Model::of(welder.draft.finish()?) })
}

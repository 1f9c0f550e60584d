//! STL as a header, and then a record for each triangle.

use anyhow::Result;
use glam::Vec3;

use super::welder::Welder;
use crate::model::reader::Reader;
use crate::model::{LARGEST, Model, check_triangles};

/// Bytes: a title of 80, and the count of triangles.
pub const HEADER: usize = 84;
/// Bytes: a normal, three corners, and two to spare.
pub const RECORD: usize = 50;

pub fn stated_count(head: &[u8]) -> Option<usize> {
    let count = head.get(..HEADER)?.last_chunk()?;
    Some(u32::from_le_bytes(*count) as usize)
}

pub async fn read(reader: Reader<'_>, count: usize) -> Result<Model> {
    check_triangles(count)?;
    let ends_with_a_record = (reader.size() - HEADER).is_multiple_of(RECORD);
    let mut tail = Tail { ends_with_a_record, has_other_data: false };
    let (mut welder, mut header) = (Welder::<Vec3>::new(), HEADER);
    reader
        .pieces(|piece, is_last| {
            let (records, rest) = piece[std::mem::take(&mut header)..].as_chunks::<RECORD>();
            for record in records {
                let vectors @ [_, corners @ ..] = normal_and_corners(record);
                if welder.draft.triangle_count() < count || tail.accepts(record, vectors) {
                    welder.triangle(corners);
                }
            }
            tail.has_other_data |= is_last && !is_padding(rest);
            check_triangles(welder.draft.triangle_count())?;
            Ok(piece.len() - rest.len())
        })
        .await?;
    let mut model = Model::of(welder.draft.finish()?);
    let found = model.meshes[0].triangle_count();
    if found > count {
        model.omissions.notice(format!(
            "its count of triangles is {count}, but it holds {found}; all are shown"
        ));
    }
    if tail.has_other_data {
        // With a count that is wrong, nothing says where the file should end.
        let doubt = if found > count { ", so it may be cut off" } else { "" };
        model.omissions.notice(format!("skipped bytes after its last triangle{doubt}"));
    }
    Ok(model)
}

#[inline]
fn normal_and_corners(record: &[u8; RECORD]) -> [Vec3; 4] {
    let words: [[u32; 3]; 4] = bytemuck::pod_read_unaligned(&record[..48]);
    words.map(|vector| vector.map(|word| f32::from_bits(u32::from_le(word))).into())
}

/// What follows the counted triangles. Some exporters leave the count too low, or at 0. Others
/// pad the file, or append a remark or a picture.
struct Tail {
    ends_with_a_record: bool,
    /// From there on, a record that looks like a triangle does so by chance.
    has_other_data: bool,
}

impl Tail {
    /// Whether the next record is one more triangle.
    fn accepts(&mut self, record: &[u8], [normal, a, b, c]: [Vec3; 4]) -> bool {
        if self.has_other_data || is_padding(record) {
            return false;
        }
        // Read as floats, text in UTF-16 is far too small or far too large for corners.
        let size = a.abs().max(b.abs()).max(c.abs()).max_element();
        let is_text = record.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t'..=b'\r'))
            || (size > 0.0 && size < LARGEST.recip() as f32);
        let is_in_reach = |corner: &Vec3| corner.abs().cmple(Vec3::splat(LARGEST as f32)).all();
        // A triangle with no area often has NaN for its normal, and some exporters do not scale theirs to 1.
        let has_a_normal = normal.is_nan() || normal.length() < 1.01;
        let is_triangle = !is_text
            && (has_a_normal || self.ends_with_a_record)
            && [a, b, c].iter().all(is_in_reach);
        self.has_other_data = !is_triangle;
        is_triangle && (a != b || b != c)
    }
}

fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| *byte == bytes[0])
}

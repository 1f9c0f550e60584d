//! Reads binary STL, which has a header followed by one fixed-size record per triangle.

use anyhow::Result;
use glam::Vec3;

use super::welder::Welder;
use crate::model::reader::Reader;
use crate::model::{MAX_COORDINATE, Model, check_triangles};

/// The size of the header in bytes: an 80-byte title, and the triangle count as a `u32`.
pub const HEADER_SIZE: usize = 84;
/// The size of a record in bytes: a normal and three vertices as `f32`, and two attribute bytes.
pub const RECORD_SIZE: usize = 50;

/// Returns the triangle count from the header, or `None` if `head` is shorter than a header.
pub fn declared_triangle_count(head: &[u8]) -> Option<usize> {
    let count = head.get(..HEADER_SIZE)?.last_chunk()?;
    Some(u32::from_le_bytes(*count) as usize)
}

/// Reads a file that is long enough for its header and `declared_count` records.
pub async fn read(reader: Reader<'_>, declared_count: usize) -> Result<Model> {
    check_triangles(declared_count)?;
    let has_whole_records = (reader.size() - HEADER_SIZE).is_multiple_of(RECORD_SIZE);
    let mut trailer = Trailer { has_whole_records, has_other_data: false };
    let mut welder = Welder::<Vec3>::new();
    let mut bytes_to_skip = HEADER_SIZE;
    let read_records = |chunk: &[u8], is_last: bool| {
        let (records, remainder) = chunk[bytes_to_skip..].as_chunks::<RECORD_SIZE>();
        bytes_to_skip = 0;
        for record in records {
            let [normal, vertices @ ..] = parse_record(record);
            let is_declared = welder.mesh_builder.triangle_count() < declared_count;
            if is_declared || trailer.accept(record, normal, vertices) {
                welder.add_triangle(vertices);
            }
        }
        if is_last && !is_padding(remainder) {
            trailer.has_other_data = true;
        }
        check_triangles(welder.mesh_builder.triangle_count())?;
        Ok(chunk.len() - remainder.len())
    };
    reader.for_each_chunk(read_records).await?;
    let actual_count = welder.mesh_builder.triangle_count();
    let mut model = Model::from_mesh(welder.mesh_builder.build()?);
    if actual_count > declared_count {
        model.omissions.add_notice(format!(
            "the triangle count in the header is {declared_count}, but the file contains \
             {actual_count}; all of them are shown"
        ));
    }
    if trailer.has_other_data {
        // If the header's count is too low, the extra bytes may be part of an incomplete triangle,
        // so the notice also warns of truncation.
        let warning =
            if actual_count > declared_count { ", so the file may be truncated" } else { "" };
        model.omissions.add_notice(format!("skipped bytes after the last triangle{warning}"));
    }
    Ok(model)
}

/// Returns the four vectors of a record: the normal, followed by the three vertices.
#[inline]
fn parse_record(record: &[u8; RECORD_SIZE]) -> [Vec3; 4] {
    let vectors: [[u32; 3]; 4] = bytemuck::pod_read_unaligned(&record[..48]);
    vectors.map(|vector| vector.map(|bits| f32::from_bits(u32::from_le(bits))).into())
}

/// Classifies the bytes that follow the declared number of triangles.
///
/// They may be more triangles, because some exporters write a count that is too low or 0. Other
/// exporters append padding, a comment or a thumbnail image.
struct Trailer {
    /// Whether the file ends exactly at the end of a record.
    has_whole_records: bool,
    /// Whether data that is neither a triangle nor padding has been found. After such data, a
    /// record can look like a triangle only by chance.
    has_other_data: bool,
}

impl Trailer {
    /// Examines the next record, and returns whether it should be added as a triangle.
    fn accept(&mut self, record: &[u8], normal: Vec3, vertices: [Vec3; 3]) -> bool {
        if self.has_other_data || is_padding(record) {
            return false;
        }
        let [a, b, c] = vertices;
        let is_ascii_text = record.iter().all(|byte| matches!(byte, b' '..=b'~' | b'\t'..=b'\r'));
        // UTF-16 text that is read as floats gives coordinates that are far too small or too large.
        let max_coordinate = a.abs().max(b.abs()).max(c.abs()).max_element();
        let is_too_small = max_coordinate > 0.0 && max_coordinate < MAX_COORDINATE.recip() as f32;
        let is_in_range =
            |vertex: &Vec3| vertex.abs().cmple(Vec3::splat(MAX_COORDINATE as f32)).all();
        // A normal should have length 1. NaN and shorter normals are accepted too, because a
        // degenerate triangle often has a NaN normal, and some exporters do not normalise.
        let has_plausible_normal = normal.is_nan() || normal.length() < 1.01;
        let is_triangle = !is_ascii_text
            && !is_too_small
            && (has_plausible_normal || self.has_whole_records)
            && vertices.iter().all(is_in_range);
        self.has_other_data = !is_triangle;
        let is_single_point = a == b && b == c;
        is_triangle && !is_single_point
    }
}

/// Returns whether all the bytes have the same value.
fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| *byte == bytes[0])
}

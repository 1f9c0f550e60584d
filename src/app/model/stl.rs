//! STL, binary and text.

use anyhow::{Result, bail, ensure};
use glam::{DVec3, Vec3};

use super::mesh::Draft;
use super::reader::{Reader, number, tokens, wrong};
use super::{Mesh, Sides, check_triangles};
use crate::text;

const HEADER: usize = 84;
const RECORD: usize = 50;

/// STL gives each triangle its own corners. Neighbours lie close together in a file, so a small
/// table of recent ones finds nearly all that are shared, and stays in the processor's cache.
struct Welder<P> {
    draft: Draft<P>,
    recent: Vec<Option<(P, u32)>>,
}

impl<P: Copy + Default + PartialEq + Into<DVec3>> Welder<P> {
    const BITS: u32 = 15;

    fn new() -> Self {
        Self { draft: Draft::default(), recent: vec![None; 1 << Self::BITS] }
    }

    fn triangle(&mut self, corners: [P; 3]) {
        let corners = corners.map(|point| {
            let mix = |hash: u64, value: f64| {
                (hash.rotate_left(29) ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15)
            };
            let hash = mix(point.into().to_array().into_iter().fold(0, mix), 0.0);
            match &mut self.recent[(hash >> (64 - Self::BITS)) as usize] {
                Some((known, number)) if *known == point => *number,
                slot => slot.insert((point, self.draft.vertex(point, None))).1,
            }
        });
        self.draft.triangle(corners, Sides::Both);
    }
}

pub fn read(reader: Reader<'_>) -> Result<Mesh> {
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
        _ if is_text => read_text(reader),
        Some(count) => bail!(
            "it is cut off, or not STL: its header promises {count} triangles and there is room \
             for {room}; export or download it again"
        ),
        None => bail!("it is too short to be an STL file; export or download it again"),
    }
}

fn read_binary(reader: Reader<'_>, count: usize) -> Result<Mesh> {
    check_triangles(count)?;
    let (mut welder, mut header) = (Welder::<Vec3>::new(), HEADER);
    reader.pieces(|piece, _| {
        let (records, rest) = piece[std::mem::take(&mut header)..].as_chunks::<RECORD>();
        for record in records.iter().take(count - welder.draft.triangle_count()) {
            // A normal comes first, and two spare bytes last.
            let words: [[u32; 3]; 3] = bytemuck::pod_read_unaligned(&record[12..48]);
            welder.triangle(
                words.map(|corner| corner.map(|word| f32::from_bits(u32::from_le(word))).into()),
            );
        }
        Ok(piece.len() - rest.len())
    })?;
    welder.draft.finish()
}

fn read_text(reader: Reader<'_>) -> Result<Mesh> {
    let (mut welder, mut corners, mut in_facet) = (Welder::<DVec3>::new(), Vec::new(), false);
    reader.lines(|line, count| {
        // A solid's name may be any words, up to the line's end or its first facet.
        let (mut words, mut in_name) = (tokens(line), false);
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
            let is_normal = |next: &[u8]| next.eq_ignore_ascii_case(b"normal");
            if is("facet") && (!in_name || tokens(words.rest).next().is_some_and(is_normal)) {
                (in_facet, in_name) = (true, false);
            } else if in_name || is("solid") || is("endsolid") || is("end") || is("color") {
                in_name = true;
            } else if is("vertex") {
                let mut next = || number(words.next()?).filter(|value| value.is_finite());
                let point = (|| Some(DVec3::new(next()?, next()?, next()?)))();
                corners.push(point.filter(|_| corners.len() < 3).ok_or_else(|| wrong(line, count, "must be one of a facet's three vertices, with three finite numbers and no NaN"))?);
            } else if is("normal") {
                words.nth(2);
            } else if is("endfacet") {
                let three = <[DVec3; 3]>::try_from(&*corners);
                welder.triangle(three.map_err(|_| wrong(line, count, "ends a facet that does not have three vertices"))?);
                check_triangles(welder.draft.triangle_count())?;
                corners.clear();
                in_facet = false;
            } else if matches!(word[0], b'#' | b';') {
                break;
            } else if !(is("outer") || is("loop") || is("endloop")) {
                return Err(wrong(line, count, "is not STL, or the file is cut off there"));
            }
        }
        Ok(())
    })?;
    ensure!(
        !in_facet && corners.is_empty(),
        "it is cut off inside a facet; export or download it again"
    );
    welder.draft.finish()
}

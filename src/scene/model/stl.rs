//! STL, binary and text.

use std::io::Cursor;

use anyhow::{Result, anyhow, bail};
use glam::{DVec3, Vec3};

use super::check_triangles;
use crate::scene::{Mesh, Progress};
use crate::text::{self, excerpt};

const HEADER: usize = 84;
const RECORD: usize = 50;
const STAGE: &str = "Reading the triangles";

pub fn read(mut bytes: Vec<u8>, progress: &Progress) -> Result<Mesh> {
    let count = bytes
        .get(80..)
        .and_then(<[u8]>::first_chunk)
        .map(|count| u32::from_le_bytes(*count) as usize);
    let room = bytes.len().saturating_sub(HEADER) / RECORD;
    // Binary files may begin with "solid" too, so the size decides. Four bytes of text would
    // promise millions of triangles more than the file has room for.
    if let Some(count) = count.filter(|count| *count == room || (*count < room && !is_text(&bytes)))
    {
        check_triangles(count)?;
        // With the header blanked, stl_io cannot take it for text.
        bytes[..80].fill(0);
        let mut points: Vec<Vec3> = Vec::with_capacity(3 * count);
        for (index, triangle) in stl_io::create_stl_reader(&mut Cursor::new(bytes))?.enumerate() {
            progress.tick(STAGE, index, count);
            points.extend(triangle?.vertices.map(|vertex| Vec3::from(vertex.0)));
        }
        return Mesh::new(points.iter().map(|point| (point.as_dvec3(), None)));
    }
    match count {
        _ if is_text(&bytes) => read_text(&text::decode(&bytes).0, progress),
        Some(count) => bail!(
            "it is cut off, or not STL: its header promises {count} triangles and there is room \
             for {room}; export or download it again"
        ),
        None => bail!("it is too short to be an STL file; export or download it again"),
    }
}

fn is_text(bytes: &[u8]) -> bool {
    let (start, _) = text::decode(&bytes[..bytes.len().min(1024)]);
    !start.contains('\0') && start.to_lowercase().contains("solid")
}

/// stl_io's text reader stops after one solid, rounds to `f32` and names no lines, so this is ours.
fn read_text(text: &str, progress: &Progress) -> Result<Mesh> {
    let mut points = Vec::new();
    let (mut facet_start, mut open_solid, mut read) = (0, false, 0);
    for (line, number) in text.lines().zip(1..) {
        read += line.len() + 1;
        if number % 65_536 == 0 {
            progress.report(STAGE, read, text.len());
            check_triangles(points.len() / 3)?;
        }
        let wrong = |cause: &str| {
            anyhow!("line {number}: `{}` {cause}; export it again", excerpt(line.trim()))
        };
        let mut words = line.split_whitespace();
        while let Some(word) = words.next() {
            let is = |keyword: &str| word.eq_ignore_ascii_case(keyword);
            if is("vertex") {
                let mut next =
                    || words.next()?.parse().ok().filter(|value: &f64| value.is_finite());
                let point = (|| Some(DVec3::new(next()?, next()?, next()?)))();
                points.push(point.ok_or_else(|| wrong("needs three finite numbers, and no NaN"))?);
            } else if is("normal") {
                words.nth(2);
            } else if is("endfacet") {
                if points.len() != facet_start + 3 {
                    return Err(wrong("ends a facet that does not have three vertices"));
                }
                facet_start = points.len();
            } else if is("solid") || is("endsolid") || is("end") {
                open_solid = is("solid");
                break;
            } else if word.starts_with(['#', ';', '\u{1a}']) || is("color") {
                break;
            } else if !(is("facet") || is("outer") || is("loop") || is("endloop")) {
                return Err(wrong("is not STL, or the file is cut off there"));
            }
        }
    }
    if open_solid || points.len() != facet_start {
        bail!("it is cut off before `endsolid`; export or download it again");
    }
    check_triangles(points.len() / 3)?;
    Mesh::plain(&points)
}

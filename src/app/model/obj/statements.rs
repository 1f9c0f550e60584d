//! Parses the statements of an OBJ file.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;
use glam::{DVec3, Vec3};

use crate::model::color::ChannelRange;
use crate::model::reader::{Reader, SkippedLines, Tokens, bad_line, tokens};
use crate::model::{Omissions, UnsupportedFeature, check_triangles, malformed};

/// This bit is set in the last vertex index of each face, so that all faces fit in one flat list.
pub const END_OF_FACE: u32 = 1 << 31;
/// The maximum number of different `mtllib` statements that are used. Further statements are
/// ignored, because each may need a search of the folder.
const MAX_LIBRARIES: usize = 256;

/// The contents of an OBJ file. Every face refers only to vertices that exist and are finite.
#[derive(Default)]
pub struct Statements {
    pub positions: Vec<DVec3>,
    /// The vertex colours as written in the file, or NaN for a vertex without a colour. The list
    /// ends at the last vertex that has a colour.
    pub colors: Vec<Vec3>,
    pub color_range: ChannelRange,
    /// The text after each `mtllib` keyword.
    pub libraries: BTreeSet<Vec<u8>>,
    /// The vertex indices of all faces, counting from 0. See [`END_OF_FACE`].
    indices: Vec<u32>,
    material_changes: Vec<MaterialChange>,
    triangle_count: usize,
    /// The highest vertex number in any face, counting from 1 as the file does.
    max_vertex_number: u32,
    /// The line of the first face that uses `max_vertex_number`.
    max_vertex_line: usize,
    /// Maps the index of each NaN or infinite vertex to its line number.
    non_finite_vertices: BTreeMap<u32, usize>,
    /// The faces that have fewer than three vertices.
    incomplete_faces: SkippedLines,
    left_out: BTreeSet<UnsupportedFeature>,
}

/// A `usemtl` statement.
struct MaterialChange {
    /// The position in [`Statements::indices`] from which the material applies.
    start: usize,
    name: Vec<u8>,
}

impl Statements {
    /// Parses and validates a whole file.
    pub async fn read(reader: Reader<'_>) -> Result<Self> {
        let mut statements = Self::default();
        // The earlier lines of a statement that is continued with backslashes.
        let mut pending = Vec::new();
        let mut last_line_number = 0;
        let parse_line = |line: &[u8], line_number: usize| {
            last_line_number = line_number;
            if let Some(start) = strip_continuation(line, &pending) {
                pending.extend_from_slice(start);
                pending.push(b' ');
            } else if pending.is_empty() {
                statements.parse(line, line_number)?;
            } else {
                pending.extend_from_slice(line);
                statements.parse(&pending, line_number)?;
                pending.clear();
            }
            Ok(())
        };
        reader.for_each_line(parse_line).await?;
        // The last line of the file may end in a backslash.
        statements.parse(&pending, last_line_number)?;
        statements.check_vertices()?;
        Ok(statements)
    }

    /// Returns the features and the lines of the file that are not drawn.
    pub fn omissions(&self) -> Omissions {
        let mut omissions = Omissions { features: self.left_out.clone(), notices: Vec::new() };
        let mut unused_vertices = SkippedLines::default();
        for line_number in self.non_finite_vertices.values() {
            unused_vertices.add(*line_number);
        }
        unused_vertices.report("an unused vertex that is NaN or infinite", &mut omissions);
        self.incomplete_faces.report("a face with fewer than three vertices", &mut omissions);
        omissions
    }

    /// Returns the material name and the vertex indices of each run of faces with one material.
    ///
    /// The name is empty for the faces before the first `usemtl`.
    pub fn material_runs(&self) -> impl Iterator<Item = (&[u8], &[u32])> {
        let changes = &self.material_changes;
        let runs = (0..=changes.len()).map(|run| {
            let end = changes.get(run).map_or(self.indices.len(), |next| next.start);
            match changes[..run].last() {
                Some(change) => (change.name.as_slice(), &self.indices[change.start..end]),
                None => (b"".as_slice(), &self.indices[..end]),
            }
        });
        runs.filter(|(_, indices)| !indices.is_empty())
    }

    /// Parses one statement. Unknown statements are ignored.
    fn parse(&mut self, line: &[u8], line_number: usize) -> Result<()> {
        let mut arguments = tokens(line);
        let Some(keyword) = arguments.next() else { return Ok(()) };
        let is = |name: &str| keyword.eq_ignore_ascii_case(name.as_bytes());
        if is("v") {
            self.parse_vertex(arguments, line_number)
                .ok_or_else(|| bad_line(line, line_number, "needs three numbers"))?;
        } else if is("f") {
            self.parse_face(arguments, line_number)
                .ok_or_else(|| bad_line(line, line_number, "has an invalid vertex index"))?;
            check_triangles(self.triangle_count)?;
        } else if is("usemtl") {
            let start = self.indices.len();
            // The previous material is dropped if no face has used it.
            self.material_changes.pop_if(|previous| previous.start == start);
            self.material_changes.push(MaterialChange { start, name: arguments.rest.to_vec() });
        } else if is("mtllib") && self.libraries.len() < MAX_LIBRARIES {
            self.libraries.insert(arguments.rest.to_vec());
        } else if is("l") {
            self.left_out.insert(UnsupportedFeature::Lines);
        } else if is("p") {
            self.left_out.insert(UnsupportedFeature::Points);
        }
        Ok(())
    }

    /// Parses a position and an optional colour. Returns `None` if the position is malformed.
    #[inline]
    fn parse_vertex(&mut self, mut arguments: Tokens<'_>, line_number: usize) -> Option<()> {
        let position = arguments.vector()?;
        if !position.is_finite() {
            self.non_finite_vertices.insert(self.positions.len() as u32, line_number);
        }
        if let Some(color) = arguments.vector() {
            self.color_range.vote(color);
            self.colors.resize(self.positions.len(), Vec3::NAN);
            self.colors.push(color.as_vec3());
        }
        self.positions.push(position);
        Some(())
    }

    /// Parses the vertex indices of a face. Returns `None` if an index is malformed.
    #[inline]
    fn parse_face(&mut self, arguments: Tokens<'_>, line_number: usize) -> Option<()> {
        let start = self.indices.len();
        let mut max_vertex_number = 0;
        for token in arguments {
            if token[0] == b'#' {
                break;
            }
            let index = parse_vertex_index(token, self.positions.len())?;
            max_vertex_number = max_vertex_number.max(index + 1);
            self.indices.push(index);
        }
        let end = self.indices.len();
        let vertex_count = end - start;
        if vertex_count < 3 {
            self.indices.truncate(start);
            self.incomplete_faces.add(line_number);
            return Some(());
        }
        self.indices[end - 1] |= END_OF_FACE;
        self.triangle_count += vertex_count - 2;
        if max_vertex_number > self.max_vertex_number {
            self.max_vertex_number = max_vertex_number;
            self.max_vertex_line = line_number;
        }
        Some(())
    }

    /// Checks that every vertex that a face uses exists and is finite.
    fn check_vertices(&self) -> Result<()> {
        if self.max_vertex_number as usize > self.positions.len() {
            return Err(malformed(format!(
                "line {}: invalid vertex index {}, because the file has only {} vertices",
                self.max_vertex_line,
                self.max_vertex_number,
                self.positions.len()
            )));
        }
        if self.non_finite_vertices.is_empty() {
            return Ok(());
        }
        for index in &self.indices {
            if let Some(line_number) = self.non_finite_vertices.get(&(index & !END_OF_FACE)) {
                let problem = "this vertex is NaN or infinite, and a face uses it";
                return Err(malformed(format!("line {line_number}: {problem}")));
            }
        }
        Ok(())
    }
}

/// Returns the line without its final backslash, if that backslash continues the statement.
///
/// `pending` contains the earlier lines of the statement. Not every final backslash is a
/// continuation: a Windows folder name can end in one, and so can a Shift JIS or Big5 character.
fn strip_continuation<'a>(line: &'a [u8], pending: &[u8]) -> Option<&'a [u8]> {
    let start = line.trim_ascii_end().strip_suffix(b"\\")?;
    // A backslash in a comment has no effect.
    if start.contains(&b'#') {
        return None;
    }
    let keyword = tokens(pending).chain(tokens(start)).next()?.to_ascii_lowercase();
    let is_continued = match keyword.as_slice() {
        b"v" | b"f" => true,
        b"usemtl" | b"mtllib" => start.last().is_none_or(u8::is_ascii_whitespace),
        _ => false,
    };
    is_continued.then_some(start)
}

/// Parses the vertex number in a token such as `7/2/5`, and converts it to an index from 0.
///
/// A positive number counts from 1. A negative number counts back from the last of the
/// `vertex_count` vertices that have been read so far.
#[inline]
fn parse_vertex_index(token: &[u8], vertex_count: usize) -> Option<u32> {
    let (is_relative, digits) = match token {
        [b'-', digits @ ..] => (true, digits),
        [b'+', digits @ ..] => (false, digits),
        _ => (false, token),
    };
    let mut number: u32 = 0;
    for byte in digits {
        if *byte == b'/' {
            break;
        }
        let digit = char::from(*byte).to_digit(10)?;
        number = number.checked_mul(10)?.checked_add(digit)?;
    }
    if number == 0 {
        return None;
    }
    let index = if is_relative { (vertex_count as u32).checked_sub(number)? } else { number - 1 };
    (index < END_OF_FACE).then_some(index)
}

//! Wavefront OBJ. Its statements may come in any order, so the mesh is built after the last.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use anyhow::{Result, bail};
use glam::{DVec3, Vec3};

use super::color::{self, Color, FullScale};
use super::mesh::Draft;
use super::mtl::{Material, Materials};
use super::reader::{Reader, Skipped, Tokens, bad_line, tokens};
use super::{LeftOut, LoadContext, Model, Omissions, Sides, check_triangles, face, malformed};

/// Set on the last corner of each face.
const LAST: u32 = 1 << 31;
/// More `mtllib` lines than these are not followed, since each costs a search of the folder.
const MOST_LIBRARIES: usize = 256;

#[derive(Default)]
struct Statements {
    points: Vec<DVec3>,
    /// As written, as far as the last vertex that has one. The others' are NaN.
    colors: Vec<Vec3>,
    full_scale: FullScale,
    /// The vertices that are NaN or infinite, each with its line.
    not_finite: BTreeMap<u32, usize>,
    /// The vertex at each corner of each face.
    corners: Vec<u32>,
    triangles: usize,
    short_faces: Skipped,
    /// The highest vertex number that a face has, and its line.
    highest: u32,
    highest_line: usize,
    /// Each `usemtl`, with the first corner that it is for.
    uses: Vec<(usize, Vec<u8>)>,
    /// What follows each `mtllib`.
    libraries: BTreeSet<Vec<u8>>,
    left_out: BTreeSet<LeftOut>,
}

pub async fn read(reader: Reader<'_>, folder: &Path, context: &LoadContext) -> Result<Model> {
    let mut statements = Statements::default();
    // The lines so far of a statement that backslashes carry on.
    let (mut joined, mut last_number) = (Vec::new(), 0);
    reader
        .lines(|line, number| {
            last_number = number;
            match carried_on(line, &joined) {
                Some(start) => joined.extend([start, b" "].concat()),
                None if joined.is_empty() => statements.add(line, number)?,
                None => statements.add(&[&std::mem::take(&mut joined), line].concat(), number)?,
            }
            Ok(())
        })
        .await?;
    statements.add(&joined, last_number)?;
    statements.check_vertices()?;
    statements.build(folder, context).await
}

/// The line without its last backslash, if that carries the statement on to the next line. A name
/// may end in one too: a Windows folder's does, and so does many a character of Shift JIS or Big5.
fn carried_on<'a>(line: &'a [u8], so_far: &[u8]) -> Option<&'a [u8]> {
    let start = line.trim_ascii_end().strip_suffix(b"\\").filter(|start| !start.contains(&b'#'))?;
    let keyword = tokens(so_far).chain(tokens(start)).next()?.to_ascii_lowercase();
    let continues = match &keyword[..] {
        b"v" | b"f" => true,
        b"usemtl" | b"mtllib" => start.last().is_none_or(u8::is_ascii_whitespace),
        _ => false,
    };
    continues.then_some(start)
}

impl Statements {
    fn add(&mut self, line: &[u8], number: usize) -> Result<()> {
        let mut words = tokens(line);
        let Some(keyword) = words.next() else { return Ok(()) };
        let is = |name: &str| keyword.eq_ignore_ascii_case(name.as_bytes());
        if is("v") {
            self.add_vertex(words, number)
                .ok_or_else(|| bad_line(line, number, "needs three numbers"))?;
        } else if is("f") {
            self.add_face(words, number)
                .ok_or_else(|| bad_line(line, number, "has a bad vertex index"))?;
            check_triangles(self.triangles)?;
        } else if is("usemtl") {
            self.uses.pop_if(|(start, _)| *start == self.corners.len());
            self.uses.push((self.corners.len(), words.rest.to_vec()));
        } else if is("mtllib") && self.libraries.len() < MOST_LIBRARIES {
            self.libraries.insert(words.rest.to_vec());
        } else if is("l") || is("p") {
            self.left_out.insert(if is("l") { LeftOut::Lines } else { LeftOut::Points });
        }
        Ok(())
    }

    #[inline]
    fn add_vertex(&mut self, mut words: Tokens<'_>, line: usize) -> Option<()> {
        let point = words.vector()?;
        if !point.is_finite() {
            self.not_finite.insert(self.points.len() as u32, line);
        }
        if let Some(color) = words.vector() {
            self.full_scale.vote(color);
            self.colors.resize(self.points.len(), Vec3::NAN);
            self.colors.push(color.as_vec3());
        }
        self.points.push(point);
        Some(())
    }

    #[inline]
    fn add_face(&mut self, words: Tokens<'_>, line: usize) -> Option<()> {
        let (first, mut highest) = (self.corners.len(), 0);
        for word in words.take_while(|word| word[0] != b'#') {
            let vertex = vertex(word, self.points.len())?;
            highest = highest.max(vertex + 1);
            self.corners.push(vertex);
        }
        let [_, _, .., last] = &mut self.corners[first..] else {
            self.corners.truncate(first);
            self.short_faces.add(line);
            return Some(());
        };
        *last |= LAST;
        self.triangles += self.corners.len() - first - 2;
        if highest > self.highest {
            (self.highest, self.highest_line) = (highest, line);
        }
        Some(())
    }

    /// Every vertex that a face has must be there, and be finite.
    fn check_vertices(&self) -> Result<()> {
        let (highest, count) = (self.highest, self.points.len());
        if highest as usize > count {
            let cause =
                format!("it has a bad vertex index, {highest}, and there are {count} vertices");
            bail!(malformed(format!("line {}: {cause}", self.highest_line)));
        }
        if self.not_finite.is_empty() {
            return Ok(());
        }
        let line_of = |corner: &u32| self.not_finite.get(&(corner & !LAST));
        if let Some(line) = self.corners.iter().find_map(line_of) {
            let cause = "a face has this vertex, which is NaN or infinite";
            bail!(malformed(format!("line {line}: {cause}")));
        }
        Ok(())
    }

    fn take_omissions(&mut self) -> Omissions {
        let mut omissions =
            Omissions { kinds: std::mem::take(&mut self.left_out), notices: Vec::new() };
        let mut unused = Skipped::default();
        self.not_finite.values().for_each(|line| unused.add(*line));
        unused.report("an unused vertex that is NaN or infinite", &mut omissions);
        self.short_faces.report("a face with under three corners", &mut omissions);
        omissions
    }

    /// Each material's name, with the corners of the faces in a row that have it.
    fn runs(&self) -> impl Iterator<Item = (&[u8], &[u32])> {
        let named = self.uses.iter().map(|(start, name)| (*start, &name[..]));
        let starts = std::iter::once((0, &[][..])).chain(named);
        let ends = self.uses.iter().map(|(start, _)| *start).chain([self.corners.len()]);
        let runs = starts.zip(ends).map(|((start, name), end)| (name, &self.corners[start..end]));
        runs.filter(|(_, corners)| !corners.is_empty())
    }

    async fn build(mut self, folder: &Path, context: &LoadContext) -> Result<Model> {
        let mut omissions = self.take_omissions();
        let materials = Materials::load(&self.libraries, folder, context, &mut omissions).await;
        context.checkpoint("Building the mesh", 0, 1).await?;
        let mut builder = Builder::new(&self);
        let mut known: HashMap<&[u8], Material> = HashMap::new();
        for (name, corners) in self.runs() {
            let material =
                known.entry(name).or_insert_with(|| materials.find(name, &mut omissions));
            (builder.color, builder.sides) = (material.color(), material.sides());
            for face in corners.split_inclusive(|corner| corner & LAST != 0) {
                builder.face(face, &mut omissions);
            }
        }
        // Finishing copies the vertices, so all else is freed first.
        let draft = builder.into_draft();
        drop(self);
        Ok(Model { omissions, ..Model::of(draft.finish()?) })
    }
}

/// Adds faces in one material at a time. A vertex is stored again when its colour changes.
struct Builder<'a> {
    file: &'a Statements,
    /// Those of the vertices, as far as the last that has its own.
    own_colors: Vec<Option<Color>>,
    draft: Draft<DVec3>,
    /// Each vertex's latest number in the draft, from 1, and its colour there.
    placed: Vec<(u32, Option<Color>)>,
    color: Option<Color>,
    sides: Sides,
}

impl<'a> Builder<'a> {
    fn new(file: &'a Statements) -> Self {
        let drawn = |stated: &Vec3| file.full_scale.shares(stated.as_dvec3()).map(color::visible);
        let own_colors = file.colors.iter().map(drawn).collect();
        let placed = vec![(0, None); file.points.len()];
        Self { file, own_colors, draft: Draft::default(), placed, color: None, sides: Sides::Both }
    }

    fn face(&mut self, face: &[u32], omissions: &mut Omissions) {
        let vertex = |corner: usize| (face[corner] & !LAST) as usize;
        if face.len() == 3 {
            return self.triangle([0, 1, 2].map(vertex));
        }
        let outline =
            Vec::from_iter((0..face.len()).map(|corner| self.file.points[vertex(corner)]));
        let triangles = face::triangles(&outline).unwrap_or_else(|| {
            if face.len() > face::MOST_TO_CLIP {
                omissions.notice("a large face crosses itself, so it is drawn as a fan");
            }
            face::fan(&outline)
        });
        triangles.into_iter().for_each(|corners| self.triangle(corners.map(vertex)));
    }

    #[inline]
    fn triangle(&mut self, vertices: [usize; 3]) {
        let corners = vertices.map(|vertex| {
            let color = match self.own_colors.get(vertex) {
                Some(&Some(own)) => Some(own),
                _ => self.color,
            };
            let (number, known_color) = &mut self.placed[vertex];
            if *number == 0 || *known_color != color {
                *number = self.draft.vertex(self.file.points[vertex], color) + 1;
                *known_color = color;
            }
            *number - 1
        });
        self.draft.triangle(corners, self.sides);
    }

    fn into_draft(self) -> Draft<DVec3> {
        self.draft
    }
}

/// The number before any `/`, counted from 0. A negative one counts back from the latest.
#[inline]
fn vertex(word: &[u8], so_far: usize) -> Option<u32> {
    let (back, digits) = if let [sign @ (b'-' | b'+'), digits @ ..] = word {
        (*sign == b'-', digits)
    } else {
        (false, word)
    };
    let mut digits = digits.iter().take_while(|byte| **byte != b'/');
    let number = digits.try_fold(0_u32, |number, byte| {
        number.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)?)
    })?;
    let vertex = if back { (so_far as u32).checked_sub(number) } else { number.checked_sub(1) };
    vertex.filter(|vertex| number != 0 && *vertex < LAST)
}

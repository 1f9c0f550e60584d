//! Wavefront OBJ. Its statements may come in any order, so the mesh is built after the last.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use anyhow::{Result, ensure};
use glam::DVec3;

use super::mesh::Draft;
use super::mtl::{Materials, color};
use super::reader::{Reader, number, tokens, wrong};
use super::{Color, LeftOut, Model, check_triangles, face, malformed};

/// Set on the last corner of each face.
const LAST: u32 = 1 << 31;

#[derive(Default)]
struct Statements {
    points: Vec<DVec3>,
    /// As far as the last vertex that has one.
    colors: Vec<Option<Color>>,
    corners: Vec<u32>,
    triangles: usize,
    /// The highest vertex number that a face has, and its line.
    highest: u32,
    highest_line: usize,
    /// Each `usemtl`, with the first corner that it is for.
    uses: Vec<(usize, Vec<u8>)>,
    libraries: BTreeSet<Vec<u8>>,
    left_out: BTreeSet<LeftOut>,
}

pub fn read(reader: Reader<'_>, folder: &Path) -> Result<Model> {
    let (mut all, mut joined) = (Statements::default(), Vec::new());
    reader.lines(|line, number| {
        match line.trim_ascii_end().strip_suffix(b"\\").filter(|start| !start.contains(&b'#')) {
            Some(start) => joined.extend([start, b" "].concat()),
            None if joined.is_empty() => all.add(line, number)?,
            None => all.add(&[&std::mem::take(&mut joined), line].concat(), number)?,
        }
        Ok(())
    })?;
    all.build(folder)
}

impl Statements {
    fn add(&mut self, line: &[u8], count: usize) -> Result<()> {
        let mut words = tokens(line);
        let Some(keyword) = words.next() else { return Ok(()) };
        let is = |name: &str| keyword.eq_ignore_ascii_case(name.as_bytes());
        if is("v") {
            let mut three =
                || Some([number(words.next()?)?, number(words.next()?)?, number(words.next()?)?]);
            let point = three().map(DVec3::from).filter(|point| point.is_finite());
            let point = point
                .ok_or_else(|| wrong(line, count, "needs three finite numbers, and no NaN"))?;
            if let Some(own) = three().and_then(color) {
                self.colors.resize(self.points.len(), None);
                self.colors.push(Some(own));
            }
            self.points.push(point);
        } else if is("f") {
            let first = self.corners.len();
            for word in words.take_while(|word| word[0] != b'#') {
                let vertex = vertex(word, self.points.len());
                let vertex = vertex.ok_or_else(|| wrong(line, count, "has a bad vertex index"))?;
                if vertex >= self.highest {
                    (self.highest, self.highest_line) = (vertex + 1, count);
                }
                self.corners.push(vertex);
            }
            let [_, _, .., last] = &mut self.corners[first..] else {
                let cause = "has fewer than three corners, so the file may be cut off";
                return Err(wrong(line, count, cause));
            };
            *last |= LAST;
            self.triangles += self.corners.len() - first - 2;
            check_triangles(self.triangles)?;
        } else if is("usemtl") {
            self.uses.pop_if(|(start, _)| *start == self.corners.len());
            self.uses.push((self.corners.len(), words.rest.to_vec()));
        } else if is("mtllib") && self.libraries.len() < 256 {
            self.libraries.insert(words.rest.to_vec());
        } else if is("l") || is("p") {
            self.left_out.insert(if is("l") { LeftOut::Lines } else { LeftOut::Points });
        }
        Ok(())
    }

    fn build(mut self, folder: &Path) -> Result<Model> {
        let (highest, line, count) = (self.highest, self.highest_line, self.points.len());
        let cause = format!("it has a bad vertex index, {highest}, and there are {count} vertices");
        ensure!(highest as usize <= count, malformed(format!("line {line}: {cause}")));
        let mut materials = Materials::default();
        self.libraries.iter().for_each(|names| materials.load(names, folder));
        self.uses.insert(0, (0, Vec::new()));

        let (mut draft, mut known) = (Draft::<DVec3>::default(), HashMap::new());
        // Each vertex's latest number in the mesh, from 1, and its colour there.
        let mut placed: Vec<(u32, Option<Color>)> = vec![(0, None); count];
        let ends = self.uses.iter().skip(1).map(|(start, _)| *start).chain([self.corners.len()]);
        for ((start, name), end) in
            self.uses.iter().zip(ends).filter(|((start, _), end)| start < end)
        {
            let material = *known.entry(name).or_insert_with(|| materials.find(name));
            let (base, sides) = (material.color(), material.sides());
            material.note(&mut self.left_out);
            for face in self.corners[*start..end].split_inclusive(|corner| corner & LAST != 0) {
                let vertex = |corner: usize| (face[corner] & !LAST) as usize;
                let mut add = |corners: [usize; 3]| {
                    let corners = corners.map(vertex).map(|vertex| {
                        let color = self.colors.get(vertex).copied().flatten().or(base);
                        let (number, known_color) = &mut placed[vertex];
                        if *number == 0 || *known_color != color {
                            (*number, *known_color) =
                                (draft.vertex(self.points[vertex], color) + 1, color);
                        }
                        *number - 1
                    });
                    draft.triangle(corners, sides);
                };
                if face.len() == 3 {
                    add([0, 1, 2]);
                } else {
                    let outline = (0..face.len()).map(|corner| self.points[vertex(corner)]);
                    let outline: Vec<DVec3> = outline.collect();
                    let found = face::triangles(&outline).unwrap_or_else(|| face::fan(&outline));
                    found.into_iter().for_each(add);
                }
            }
        }
        drop((placed, self.points, self.corners));
        Ok(Model { left_out: self.left_out, ..Model::of(draft.finish()?) })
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

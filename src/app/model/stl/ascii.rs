//! STL as text.

use anyhow::{Result, ensure};
use glam::DVec3;

use super::welder::Welder;
use crate::model::reader::{Reader, Skipped, Tokens, bad_line, tokens};
use crate::model::{Model, check_triangles};

pub async fn read(reader: Reader<'_>) -> Result<Model> {
    let mut parser = Parser {
        welder: Welder::new(),
        place: Place::Solid,
        corners: Vec::new(),
        short_facets: Skipped::default(),
        trailer: Skipped::default(),
    };
    reader.lines(|line, number| parser.line(line, number)).await?;
    let is_whole = parser.place != Place::Facet && parser.corners.is_empty();
    ensure!(is_whole, "it is cut off inside a facet; export or download it again");
    let mut model = Model::of(parser.welder.draft.finish()?);
    if parser.place == Place::Solid {
        model.omissions.notice("it ends without `endsolid`, so it may be cut off");
    }
    parser.short_facets.report("a facet with under three corners", &mut model.omissions);
    parser.trailer.report("a line after `endsolid`", &mut model.omissions);
    Ok(model)
}

struct Parser {
    welder: Welder<DVec3>,
    place: Place,
    /// Of the facet that is being read.
    corners: Vec<DVec3>,
    short_facets: Skipped,
    /// Lines after a solid that begin no other.
    trailer: Skipped,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Solid,
    Facet,
    AfterSolid,
}

impl Parser {
    fn line(&mut self, line: &[u8], number: usize) -> Result<()> {
        let mut words = tokens(line);
        while let Some(keyword) = keyword(&mut words) {
            match (self.place, keyword) {
                (_, Keyword::Remark) => break,
                (Place::AfterSolid, Keyword::Facet) if is_prose(words.rest) => {
                    self.trailer.add(number);
                    break;
                }
                (_, Keyword::Facet) => self.place = Place::Facet,
                (Place::Solid | Place::AfterSolid, Keyword::Solid) => self.place = Place::Solid,
                (Place::Solid | Place::AfterSolid, Keyword::EndSolid) => {
                    self.place = Place::AfterSolid
                }
                (Place::AfterSolid, _) => {
                    self.trailer.add(number);
                    break;
                }
                (_, Keyword::Vertex) => {
                    let cause = "must be one of a facet's three vertices, with three finite numbers \
                                 and no NaN, or the file is cut off there";
                    let point =
                        words.vector().filter(|point| point.is_finite() && self.corners.len() < 3);
                    self.corners.push(point.ok_or_else(|| bad_line(line, number, cause))?);
                }
                (_, Keyword::EndFacet) => self.end_facet(number)?,
                (_, Keyword::Unused) => {}
                _ => {
                    return Err(bad_line(line, number, "is not STL, or the file is cut off there"));
                }
            }
        }
        Ok(())
    }

    fn end_facet(&mut self, line: usize) -> Result<()> {
        match <[DVec3; 3]>::try_from(&*self.corners) {
            Ok(corners) => self.welder.triangle(corners),
            Err(_) => self.short_facets.add(line),
        }
        self.corners.clear();
        self.place = Place::Solid;
        check_triangles(self.welder.draft.triangle_count())
    }
}

enum Keyword {
    Solid,
    EndSolid,
    Facet,
    EndFacet,
    Vertex,
    /// A loop's start or end, a normal or a colour.
    Unused,
    Remark,
    Unknown,
}

/// Takes the next keyword, and any words after it that are not needed.
fn keyword(words: &mut Tokens<'_>) -> Option<Keyword> {
    let word = words.next()?;
    let is = |keyword: &str| word.eq_ignore_ascii_case(keyword.as_bytes());
    // Some exporters write `end facet`.
    let next_is = |keyword: &str| starts_with(words.rest, &[keyword]);
    let (keyword, passed_over) = match () {
        () if is("vertex") => (Keyword::Vertex, 0),
        () if is("outer") || is("loop") || is("endloop") => (Keyword::Unused, 0),
        () if is("normal") => (Keyword::Unused, 3),
        () if is("facet") => (Keyword::Facet, 0),
        () if is("endfacet") => (Keyword::EndFacet, 0),
        () if is("end") && next_is("facet") => (Keyword::EndFacet, 1),
        () if is("end") && next_is("loop") => (Keyword::Unused, 1),
        () if is("end") || is("endsolid") => (Keyword::EndSolid, name_length(words.rest)),
        () if is("solid") => (Keyword::Solid, name_length(words.rest)),
        () if is("color") => (Keyword::Unused, name_length(words.rest)),
        () if matches!(word[0], b'#' | b';') => (Keyword::Remark, 0),
        () => (Keyword::Unknown, 0),
    };
    words.by_ref().take(passed_over).for_each(drop);
    Some(keyword)
}

/// Whether a line goes on in words that are not STL's.
fn is_prose(rest: &[u8]) -> bool {
    matches!(keyword(&mut tokens(rest)), Some(Keyword::Unknown))
}

/// A name may be any words, up to the line's end or its first facet.
fn name_length(rest: &[u8]) -> usize {
    let (mut words, mut length) = (tokens(rest), 0);
    while !starts_with(words.rest, &["facet", "normal"]) && words.next().is_some() {
        length += 1;
    }
    length
}

fn starts_with(rest: &[u8], keywords: &[&str]) -> bool {
    let mut words = tokens(rest);
    keywords.iter().all(|keyword| {
        words.next().is_some_and(|word| word.eq_ignore_ascii_case(keyword.as_bytes()))
    })
}

//! Reads ASCII STL.
//!
//! A file contains one or more solids like the one below. The parser reads keywords instead of
//! whole lines, because some exporters put everything on one line.
//!
//! ```text
//! solid name
//!   facet normal 0 0 1
//!     outer loop
//!       vertex 0 0 0
//!       vertex 1 0 0
//!       vertex 0 1 0
//!     endloop
//!   endfacet
//! endsolid name
//! ```

use anyhow::{Result, ensure};
use glam::DVec3;

use super::welder::Welder;
use crate::model::reader::{Reader, SkippedLines, Tokens, bad_line, tokens};
use crate::model::{Model, check_triangles};

const INVALID_VERTEX: &str = "is not a valid vertex (a facet has three vertices, each with three \
                              finite numbers and no NaN), or the file is truncated there";
const INVALID_KEYWORD: &str = "is not valid STL, or the file is truncated there";

pub async fn read(reader: Reader<'_>) -> Result<Model> {
    let mut parser = Parser {
        welder: Welder::new(),
        state: State::InSolid,
        facet_vertices: Vec::new(),
        incomplete_facets: SkippedLines::default(),
        trailing_lines: SkippedLines::default(),
    };
    reader.for_each_line(|line, line_number| parser.parse_line(line, line_number)).await?;
    ensure!(
        parser.state != State::InFacet && parser.facet_vertices.is_empty(),
        "the file is truncated inside a facet; export or download it again"
    );
    let mut model = Model::from_mesh(parser.welder.mesh_builder.build()?);
    let omissions = &mut model.omissions;
    if parser.state == State::InSolid {
        omissions.add_notice("the file ends without `endsolid`, so it may be truncated");
    }
    parser.incomplete_facets.report("a facet with fewer than three vertices", omissions);
    parser.trailing_lines.report("a line after `endsolid`", omissions);
    Ok(model)
}

struct Parser {
    welder: Welder<DVec3>,
    state: State,
    /// The vertices of the current facet that have been read so far.
    facet_vertices: Vec<DVec3>,
    /// The facets that have fewer than three vertices.
    incomplete_facets: SkippedLines,
    /// The lines after `endsolid` that do not start another solid.
    trailing_lines: SkippedLines,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    InSolid,
    InFacet,
    AfterSolid,
}

impl Parser {
    fn parse_line(&mut self, line: &[u8], line_number: usize) -> Result<()> {
        let mut tokens = tokens(line);
        while let Some(keyword) = next_keyword(&mut tokens) {
            match (self.state, keyword) {
                (_, Keyword::Comment) => break,
                // A line such as "Facet count: 12" does not start a facet.
                (State::AfterSolid, Keyword::Facet) if is_free_text(tokens.rest) => {
                    self.trailing_lines.add(line_number);
                    break;
                }
                (_, Keyword::Facet) => self.state = State::InFacet,
                (State::InSolid | State::AfterSolid, Keyword::Solid) => self.state = State::InSolid,
                (State::InSolid | State::AfterSolid, Keyword::EndSolid) => {
                    self.state = State::AfterSolid;
                }
                (State::AfterSolid, _) => {
                    self.trailing_lines.add(line_number);
                    break;
                }
                (_, Keyword::Vertex) => match tokens.vector() {
                    Some(position) if position.is_finite() && self.facet_vertices.len() < 3 => {
                        self.facet_vertices.push(position);
                    }
                    _ => return Err(bad_line(line, line_number, INVALID_VERTEX)),
                },
                (_, Keyword::EndFacet) => self.end_facet(line_number)?,
                (_, Keyword::Ignored) => {}
                _ => return Err(bad_line(line, line_number, INVALID_KEYWORD)),
            }
        }
        Ok(())
    }

    fn end_facet(&mut self, line_number: usize) -> Result<()> {
        match *self.facet_vertices.as_slice() {
            [a, b, c] => self.welder.add_triangle([a, b, c]),
            _ => self.incomplete_facets.add(line_number),
        }
        self.facet_vertices.clear();
        self.state = State::InSolid;
        check_triangles(self.welder.mesh_builder.triangle_count())
    }
}

enum Keyword {
    Solid,
    EndSolid,
    Facet,
    EndFacet,
    Vertex,
    /// A keyword that the parser skips, such as `outer`, `loop`, `endloop` or `normal`.
    Ignored,
    Comment,
    Unknown,
}

/// Consumes the next keyword, together with any of its arguments that the parser does not need.
fn next_keyword(tokens: &mut Tokens<'_>) -> Option<Keyword> {
    let token = tokens.next()?;
    let is = |keyword: &str| token.eq_ignore_ascii_case(keyword.as_bytes());
    let keyword = if is("vertex") {
        Keyword::Vertex
    } else if is("outer") || is("loop") || is("endloop") {
        Keyword::Ignored
    } else if is("normal") {
        // This skips the three components of the normal.
        tokens.nth(2);
        Keyword::Ignored
    } else if is("facet") {
        Keyword::Facet
    } else if is("endfacet") {
        Keyword::EndFacet
    } else if is("end") && starts_with(tokens.rest, &["facet"]) {
        // Some exporters write `end facet`, `end loop` and `end solid` as two words.
        tokens.next();
        Keyword::EndFacet
    } else if is("end") && starts_with(tokens.rest, &["loop"]) {
        tokens.next();
        Keyword::Ignored
    } else if is("end") || is("endsolid") {
        skip_free_text(tokens);
        Keyword::EndSolid
    } else if is("solid") {
        skip_free_text(tokens);
        Keyword::Solid
    } else if is("color") {
        skip_free_text(tokens);
        Keyword::Ignored
    } else if matches!(token[0], b'#' | b';') {
        Keyword::Comment
    } else {
        Keyword::Unknown
    };
    Some(keyword)
}

/// Returns whether the text starts with a word that is not an STL keyword.
fn is_free_text(text: &[u8]) -> bool {
    matches!(next_keyword(&mut tokens(text)), Some(Keyword::Unknown))
}

/// Skips text such as the name of a solid, up to the end of the line or the next `facet normal`.
fn skip_free_text(tokens: &mut Tokens<'_>) {
    while !starts_with(tokens.rest, &["facet", "normal"]) {
        if tokens.next().is_none() {
            break;
        }
    }
}

/// Returns whether the first tokens of the text are `keywords`, ignoring letter case.
fn starts_with(text: &[u8], keywords: &[&str]) -> bool {
    let mut tokens = tokens(text);
    keywords.iter().all(|keyword| {
        tokens.next().is_some_and(|token| token.eq_ignore_ascii_case(keyword.as_bytes()))
    })
}

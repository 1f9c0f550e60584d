//! Wavefront OBJ, with the diffuse colours of its MTL if that is there.

use std::fmt::Write;
use std::io::Cursor;
use std::path::Path;

use anyhow::{Result, anyhow};
use glam::DVec3;

use super::{beside, check_triangles};
use crate::files::{self, MIB};
use crate::scene::{Color, Mesh, Progress};
use crate::text::{self, excerpt};

const MAX_MTL_BYTES: u64 = 16 * MIB;

pub fn read(bytes: &[u8], folder: &Path, progress: &Progress) -> Result<Mesh> {
    let clean = tidy_obj(&text::decode(bytes).0, progress)?;
    progress.report("Building the faces", 0, 1);
    let options = tobj::LoadOptions::default();
    let (groups, materials) = tobj::load_obj_buf(&mut Cursor::new(clean), &options, |name| {
        tobj::load_mtl_buf(&mut Cursor::new(tidy_mtl(folder, name).unwrap_or_default()))
    })
    .map_err(|cause| anyhow!("it is not valid OBJ ({cause}); export it again"))?;
    let materials = materials.unwrap_or_default();

    let mut corners = Vec::new();
    for mesh in groups.iter().map(|group| &group.mesh) {
        let base = mesh.material_id.and_then(|id| materials.get(id)?.diffuse).and_then(color);
        let (points, colors) = (mesh.positions.as_chunks().0, mesh.vertex_color.as_chunks().0);
        // tobj leaves the list of sizes empty when every face is a triangle.
        let mut sizes = mesh.face_arities.iter().map(|size| *size as usize);
        let mut indices = mesh.indices.as_slice();
        while let Some((face, rest)) = indices.split_at_checked(sizes.next().unwrap_or(3)) {
            indices = rest;
            let outline: Vec<[f64; 3]> = face.iter().map(|index| points[*index as usize]).collect();
            corners.extend(triangulate(&outline).into_iter().map(|corner| {
                let own = colors.get(face[corner] as usize).copied().and_then(color);
                (DVec3::from(outline[corner]), own.or(base))
            }));
        }
    }
    Mesh::new(corners.iter().copied())
}

/// Ear clipping, which keeps a concave outline that a fan would fill in.
fn triangulate(outline: &[[f64; 3]]) -> Vec<usize> {
    if outline.len() == 3 {
        return vec![0, 1, 2];
    }
    // Scaled to unit size, since earcut takes a very small face for a degenerate one.
    let first = DVec3::from(outline[0]);
    let size = outline
        .iter()
        .map(|point| first.distance((*point).into()))
        .fold(f64::MIN_POSITIVE, f64::max);
    let unit: Vec<[f64; 3]> =
        outline.iter().map(|point| ((DVec3::from(*point) - first) / size).into()).collect();
    let (mut flat, mut triangles) = (Vec::new(), Vec::new());
    if earcut::utils3d::project3d_to_2d(&unit, unit.len(), &mut flat) {
        earcut::Earcut::new().earcut(flat, &[], &mut triangles);
    }
    triangles
}

/// Channels run to 1, or in some exporters to 255. Negative marks a vertex with no colour.
fn color(channels: [f64; 3]) -> Option<Color> {
    let full = if channels.iter().any(|channel| *channel > 2.0) { 1.0 } else { 255.0 };
    (channels[0] >= 0.0).then(|| channels.map(|channel| (channel * full).round() as u8))
}

/// A line's keyword in lower case, and the words after it, up to a comment.
fn words(line: &str) -> (String, Vec<&str>) {
    let mut words = line.split_whitespace().take_while(|word| !word.starts_with('#'));
    (words.next().unwrap_or_default().to_ascii_lowercase(), words.collect())
}

/// The statements that we use, checked line by line and spelled the one way that tobj reads.
fn tidy_obj(text: &str, progress: &Progress) -> Result<String> {
    let mut clean = String::new();
    let (mut vertices, mut triangles, mut joined) = (0_i64, 0, String::new());
    let line_count = text.lines().count();
    for (line, number) in text.lines().zip(1..) {
        progress.tick("Reading the lines", number, line_count);
        if let Some(start) = line.strip_suffix('\\').filter(|start| !start.contains('#')) {
            write!(joined, "{start} ")?;
            continue;
        }
        let line = std::mem::take(&mut joined) + line;
        let wrong = |cause: &str| {
            anyhow!("line {number}: `{}` {cause}; export it again", excerpt(line.trim()))
        };
        let (keyword, words) = words(&line);
        match keyword.as_str() {
            "v" => {
                let finite = |word: &&str| word.parse().is_ok_and(f64::is_finite);
                if words.len() < 3 || !words.iter().all(finite) {
                    return Err(wrong("needs three finite numbers, and no NaN"));
                }
                // tobj needs a colour on every vertex or on none.
                let color = words.get(3..6).unwrap_or(&["-1"; 3]);
                writeln!(clean, "v {} {}", words[..3].join(" "), color.join(" "))?;
                vertices += 1;
            }
            "f" if words.len() < 3 => {
                return Err(wrong("has fewer than three corners, so the file may be cut off"));
            }
            "f" => {
                triangles += words.len() - 2;
                check_triangles(triangles)?;
                clean.push('f');
                for word in words {
                    let index = word.split('/').next().and_then(|index| index.parse::<i64>().ok());
                    let index =
                        index.filter(|index| *index != 0 && (-vertices..=vertices).contains(index));
                    let bad = || {
                        wrong(&format!(
                            "has a bad vertex index: there are {vertices} vertices so far"
                        ))
                    };
                    write!(clean, " {}", index.ok_or_else(bad)?)?;
                }
                clean.push('\n');
            }
            "mtllib" => writeln!(clean, "mtllib {}", words.join(" "))?,
            "usemtl" => writeln!(clean, "usemtl _{}", words.join(" ").to_lowercase())?,
            _ => {}
        }
    }
    Ok(clean)
}

/// The names and diffuse colours of an MTL file. Without it the model is grey, which is no error.
fn tidy_mtl(folder: &Path, name: &Path) -> Option<String> {
    let path = beside(folder, name.to_str()?).ok()?;
    // It may have been written where letter case does not count.
    let same_name = |entry: &std::fs::DirEntry| {
        Some(entry.file_name())
            .zip(path.file_name())
            .is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
    };
    let by_name = || {
        files::folder_of(&path).read_dir().ok()?.flatten().find(same_name).map(|entry| entry.path())
    };
    let path = Some(path.clone())
        .filter(|path| path.exists())
        .or_else(by_name)
        .filter(|path| path.is_file())?;
    let bytes = files::read(&path, "material file", MAX_MTL_BYTES).ok()?;
    let mut clean = String::new();
    for (keyword, words) in text::decode(&bytes).0.lines().map(words) {
        match keyword.as_str() {
            "newmtl" => writeln!(clean, "newmtl _{}", words.join(" ").to_lowercase()).ok()?,
            "kd" if words.len() == 3 && words.iter().all(|word| word.parse::<f64>().is_ok()) => {
                writeln!(clean, "Kd {}", words.join(" ")).ok()?;
            }
            _ => {}
        }
    }
    Some(clean)
}

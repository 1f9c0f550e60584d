//! An OBJ's material files. Without them the model is grey, which is no error.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::reader::{Reader, number, tokens};
use super::{Color, LeftOut, Progress, Sides, beside, visible};
use crate::files;

#[derive(Clone, Copy, Default)]
pub struct Material {
    diffuse: Option<[f64; 3]>,
    emissive: [f64; 3],
    opacity: Option<f64>,
    /// What `Tr` says of it. Exporters disagree on which way that one runs.
    doubtful_opacity: Option<f64>,
    textured: bool,
    glow_is_textured: bool,
}

#[derive(Default)]
pub struct Materials {
    all: Vec<Material>,
    by_name: HashMap<Vec<u8>, usize>,
    by_lower_case: HashMap<Vec<u8>, usize>,
    files: HashSet<PathBuf>,
}

/// Channels run to 1, or in some exporters to 255.
pub fn color(channels: [f64; 3]) -> Option<Color> {
    let full = if channels.iter().any(|channel| *channel > 2.0) { 1.0 } else { 255.0 };
    let usable = channels.iter().all(|channel| channel.is_finite()) && channels[0] >= 0.0;
    usable.then(|| visible(channels.map(|channel| (channel * full).round() as u8)))
}

/// A name with single spaces, and then ever shorter, without each thing that may be a remark.
fn spellings(rest: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let words: Vec<&[u8]> = tokens(rest).take(64).collect();
    let ends = (0..=words.len()).rev();
    let ends = ends.filter(|end| words.get(*end).is_none_or(|next| next[0] == b'#'));
    Vec::from_iter(ends.map(|end| words[..end].join(&b' '))).into_iter()
}

impl Material {
    pub fn color(&self) -> Option<Color> {
        let glow = if self.glow_is_textured { [0.0; 3] } else { self.emissive };
        let diffuse = self.diffuse.or((glow != [0.0; 3]).then_some([0.0; 3]))?;
        let brightest = glow.into_iter().fold(1.0, f64::max);
        color([0, 1, 2].map(|channel| diffuse[channel] + glow[channel] / brightest))
    }

    pub fn sides(&self) -> Sides {
        if self.opacity == Some(0.0) { Sides::Neither } else { Sides::Both }
    }

    pub fn note(&self, left_out: &mut BTreeSet<LeftOut>) {
        let partial = self
            .opacity
            .or(self.doubtful_opacity)
            .is_some_and(|opacity| opacity > 0.0 && opacity < 1.0);
        left_out.extend(self.textured.then_some(LeftOut::Textures));
        left_out.extend(partial.then_some(LeftOut::Transparency));
    }
}

impl Materials {
    /// Takes what follows `mtllib`: one name, which may hold spaces, or several.
    pub fn load(&mut self, names: &[u8], folder: &Path) {
        let whole = spellings(names).find_map(|name| find_file(&name, folder));
        let several = || {
            tokens(names)
                .take(64)
                .take_while(|word| word[0] != b'#')
                .filter_map(|name| find_file(name, folder))
                .collect()
        };
        for path in whole.map_or_else(several, |path| vec![path]) {
            if self.files.insert(path.clone()) {
                let progress = Progress::default();
                let _ = Reader::open(&path, &progress).and_then(|reader| {
                    reader.lines(|line, _| {
                        self.line(line);
                        Ok(())
                    })
                });
            }
        }
    }

    /// A name in another letter case serves only when none matches exactly.
    pub fn find(&self, name: &[u8]) -> Material {
        let exact = spellings(name).find_map(|name| self.by_name.get(&name));
        let found = exact.or_else(|| {
            spellings(name).find_map(|name| self.by_lower_case.get(&lower_case(&name)))
        });
        found.map_or(Material::default(), |index| self.all[*index])
    }

    fn line(&mut self, line: &[u8]) {
        let mut words = tokens(line);
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        if keyword == b"newmtl" {
            for (shortened, name) in spellings(words.rest).enumerate() {
                self.by_lower_case.entry(lower_case(&name)).or_insert(self.all.len());
                if shortened == 0 {
                    self.by_name.insert(name, self.all.len());
                }
            }
            return self.all.push(Material::default());
        }
        let Some(material) = self.all.last_mut() else { return };
        let numbers: Vec<f64> = words.map_while(number).collect();
        // One number is a grey.
        let channels = numbers.first_chunk().copied().or(numbers.first().map(|grey| [*grey; 3]));
        match &keyword[..] {
            b"kd" => material.diffuse = channels,
            b"ke" => material.emissive = channels.unwrap_or_default(),
            b"d" => material.opacity = numbers.first().copied(),
            b"tr" => material.doubtful_opacity = numbers.first().map(|clearness| 1.0 - clearness),
            other => {
                material.textured |= other.starts_with(b"map_")
                    || [&b"bump"[..], b"disp", b"norm", b"decal"].contains(&other);
                material.glow_is_textured |= other == b"map_ke";
            }
        }
    }
}

fn lower_case(name: &[u8]) -> Vec<u8> {
    str::from_utf8(name).map_or(name.to_ascii_lowercase(), |name| name.to_lowercase().into_bytes())
}

/// It may have been written on another machine, and where letter case does not count.
fn find_file(name: &[u8], folder: &Path) -> Option<PathBuf> {
    let name = files::slashed(String::from_utf8_lossy(name).trim_matches('"'));
    let places =
        [&name, name.rsplit('/').next()?].into_iter().filter_map(|name| beside(folder, name).ok());
    let in_any_case = |path: PathBuf| {
        let wanted = path.file_name()?.to_string_lossy().to_lowercase();
        let mut entries = files::folder_of(&path).read_dir().ok()?.flatten();
        entries
            .find(|entry| entry.file_name().to_string_lossy().to_lowercase() == wanted)
            .map(|entry| entry.path())
    };
    places
        .filter_map(|path| if path.exists() { Some(path) } else { in_any_case(path) })
        .find(|path| path.is_file())
}

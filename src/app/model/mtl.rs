//! An OBJ's material files. Without them the model is grey, and a notice says why.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};

use anyhow::Result;
use glam::DVec3;

use super::color::{self, Color, FAINTEST, FullScale};
use super::reader::{Reader, Tokens, number, quote, tokens};
use super::{LeftOut, LoadContext, Omissions, Sides};
use crate::platform::files;

/// No name has more words, and no line more names.
const MOST_WORDS: usize = 64;

#[derive(Clone, Copy, Default)]
pub struct Material {
    diffuse: Option<DVec3>,
    emissive: DVec3,
    opacity: Option<f64>,
    /// What `Tr` says of it. Exporters disagree on which way that one runs.
    doubtful_opacity: Option<f64>,
    /// Its `Kd` is not numbers.
    is_unreadable: bool,
    textured: bool,
    glow_is_textured: bool,
    /// That of the file that it is in.
    full_scale: FullScale,
}

#[derive(Default)]
pub struct Materials {
    all: Vec<Material>,
    by_name: HashMap<Vec<u8>, usize>,
    by_lower_case: HashMap<Vec<u8>, usize>,
    /// Whether the OBJ names material files, and all were read.
    has_all_files: bool,
}

impl Material {
    pub fn color(&self) -> Option<Color> {
        let glows = self.emissive != DVec3::ZERO && !self.glow_is_textured;
        let glow = self.full_scale.shares(self.emissive).filter(|_| glows);
        let diffuse = self.diffuse.and_then(|diffuse| self.full_scale.shares(diffuse));
        diffuse.into_iter().chain(glow).reduce(|a, b| a + b).map(color::visible)
    }

    pub fn sides(&self) -> Sides {
        let is_clear = self.opacity.is_some_and(|opacity| (0.0..FAINTEST).contains(&opacity));
        if is_clear { Sides::Neither } else { Sides::Both }
    }

    /// Takes one of the material's lines, whose keyword is in lower case.
    fn set(&mut self, keyword: &[u8], words: Tokens<'_>) {
        let words = Vec::from_iter(words.take_while(|word| word[0] != b'#'));
        let numbers: Vec<f64> = words.iter().copied().map_while(number).collect();
        let grey = numbers.first().filter(|_| words.len() == 1).map(|grey| DVec3::splat(*grey));
        let channels = numbers.first_chunk().copied().map(DVec3::from).or(grey);
        match keyword {
            b"kd" => {
                (self.diffuse, self.is_unreadable) =
                    (channels, !channels.is_some_and(DVec3::is_finite))
            }
            b"ke" => self.emissive = channels.unwrap_or_default(),
            b"d" => self.opacity = numbers.first().copied(),
            b"tr" => self.doubtful_opacity = numbers.first().map(|clearness| 1.0 - clearness),
            other => {
                self.textured |= other.starts_with(b"map_")
                    || [&b"bump"[..], b"disp", b"norm", b"decal"].contains(&other);
                self.glow_is_textured |= other == b"map_ke";
            }
        }
    }
}

impl Materials {
    /// Takes what follows each `mtllib`.
    pub async fn load(
        lines: &BTreeSet<Vec<u8>>,
        folder: &Path,
        context: &LoadContext,
        omissions: &mut Omissions,
    ) -> Self {
        let mut materials = Self { has_all_files: !lines.is_empty(), ..Self::default() };
        let mut done = BTreeSet::new();
        for (name, path) in lines.iter().flat_map(|names| find_files(names, folder, context)) {
            let is_read = match &path {
                Some(path) if done.insert(path.clone()) => {
                    materials.read(path, context).await.is_ok()
                }
                Some(_) => true,
                None => false,
            };
            if !is_read {
                materials.has_all_files = false;
                let remedy = match str::from_utf8(&name) {
                    Ok(_) => "put that MTL file beside it",
                    Err(_) => {
                        "that name is in a legacy code page, so save the OBJ as UTF-8 beside that MTL file"
                    }
                };
                // Another machine's folders may be too long to quote.
                let name = files::slashed(&String::from_utf8_lossy(&name));
                omissions.notice(format!(
                    "its colours are in `{}`, which cannot be read; {remedy}",
                    quote(name.rsplit('/').next().unwrap_or_default().as_bytes())
                ));
            } else if let Some(guess) = path.as_deref().and_then(|path| guessed(&name, path)) {
                omissions.notice(format!(
                    "it names its MTL file in a legacy code page; `{guess}` was taken to be that file"
                ));
            }
        }
        materials
    }

    /// A name in another letter case serves only when none matches exactly.
    pub fn find(&self, name: &[u8], omissions: &mut Omissions) -> Material {
        let exact = spellings(name).find_map(|name| self.by_name.get(&name));
        let found = exact.or_else(|| {
            spellings(name).find_map(|name| self.by_lower_case.get(&lower_case(&name)))
        });
        if found.is_none() && self.has_all_files && tokens(name).next().is_some() {
            omissions.notice(format!("no MTL file has `{}`, so its faces are grey", quote(name)));
        }
        let material = found.map_or(Material::default(), |index| self.all[*index]);
        if material.is_unreadable {
            let name = quote(name);
            omissions
                .notice(format!("the `Kd` of `{name}` is not numbers like 1 0.5 0, so it is grey"));
        }
        let opacity = material.opacity.or(material.doubtful_opacity);
        // Some exporters write `d 0` for opaque, so what vanishes by it is worth a word.
        let is_partial = opacity.is_some_and(|opacity| opacity > 0.0 && opacity < 1.0)
            || material.opacity == Some(0.0);
        omissions.kinds.extend(material.textured.then_some(LeftOut::Textures));
        omissions.kinds.extend(is_partial.then_some(LeftOut::Transparency));
        material
    }

    async fn read(&mut self, path: &Path, context: &LoadContext) -> Result<()> {
        let first = self.all.len();
        Reader::open(path, context)?
            .lines(|line, _| {
                self.line(line);
                Ok(())
            })
            .await?;
        let (added, mut full_scale) = (&mut self.all[first..], FullScale::default());
        for diffuse in added.iter().filter_map(|material| material.diffuse) {
            full_scale.vote(diffuse);
        }
        added.iter_mut().for_each(|material| material.full_scale = full_scale);
        Ok(())
    }

    fn line(&mut self, line: &[u8]) {
        let mut words = tokens(line);
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        if keyword == b"newmtl" {
            self.begin_material(words.rest);
        } else if let Some(material) = self.all.last_mut() {
            material.set(&keyword, words);
        }
    }

    fn begin_material(&mut self, name: &[u8]) {
        let index = self.all.len();
        self.all.push(Material::default());
        self.by_name.extend(spellings(name).next().map(|in_full| (in_full, index)));
        for spelling in spellings(name) {
            self.by_lower_case.entry(lower_case(&spelling)).or_insert(index);
        }
    }
}

/// A name with single spaces, and then ever shorter, without each thing that may be a remark.
fn spellings(rest: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let words: Vec<&[u8]> = tokens(rest).take(MOST_WORDS).collect();
    let ends = (0..=words.len()).rev();
    let ends = ends.filter(|end| words.get(*end).is_none_or(|next| next[0] == b'#'));
    Vec::from_iter(ends.map(|end| words[..end].join(&b' '))).into_iter()
}

fn lower_case(name: &[u8]) -> Vec<u8> {
    str::from_utf8(name).map_or(name.to_ascii_lowercase(), |name| name.to_lowercase().into_bytes())
}

/// What follows `mtllib` is one name, which may hold spaces, or several. Each comes with its file.
fn find_files(
    names: &[u8],
    folder: &Path,
    context: &LoadContext,
) -> Vec<(Vec<u8>, Option<PathBuf>)> {
    let whole = spellings(names).find_map(|name| find_file(&name, folder, context));
    let words = tokens(names).take(MOST_WORDS).take_while(|word| word[0] != b'#');
    let several =
        Vec::from_iter(words.map(|name| (name.to_vec(), find_file(name, folder, context))));
    let are_several = several.is_empty() || several.iter().any(|(_, path)| path.is_some());
    if whole.is_none() && are_several { several } else { vec![(names.to_vec(), whole)] }
}

/// The name may come from another machine, with other folders, letter case or code page.
fn find_file(name: &[u8], folder: &Path, context: &LoadContext) -> Option<PathBuf> {
    // A backslash after a byte that is not UTF-8 is the second half of a character.
    let name = String::from_utf8_lossy(name).replace("\u{fffd}\\", "\u{fffd}");
    let is_legacy = name.contains('\u{fffd}');
    let name = files::slashed(name.trim_matches('"'));
    let places = [&name, name.rsplit('/').next()?]
        .into_iter()
        .filter_map(|name| context.resolve(folder, name).ok());
    let likeness: fn(&str) -> String = if is_legacy { ascii_ends } else { str::to_lowercase };
    let existing = |path: PathBuf| {
        if context.files.exists(&path) {
            Some(path)
        } else {
            only_one_like(&path, likeness, context)
        }
    };
    places.filter_map(existing).find(|path| context.files.is_file(path))
}

/// The file's name, if a name that is not UTF-8 could only be guessed to mean it.
fn guessed(name: &[u8], path: &Path) -> Option<String> {
    let found = path.file_name()?.as_encoded_bytes();
    let is_named = name.windows(found.len()).any(|part| part.eq_ignore_ascii_case(found));
    (str::from_utf8(name).is_err() && !is_named).then(|| quote(found))
}

/// The entry of the path's folder whose name has the same likeness, unless several have.
fn only_one_like(
    path: &Path,
    likeness: fn(&str) -> String,
    context: &LoadContext,
) -> Option<PathBuf> {
    let wanted = likeness(&path.file_name()?.to_string_lossy());
    let folder = files::folder_of(path);
    let entries = context.files.list_folder(folder).into_iter();
    let mut alike = entries.filter(|entry| likeness(&entry.to_string_lossy()) == wanted);
    let first = alike.next()?;
    alike.next().is_none().then(|| folder.join(first))
}

/// What every code page spells alike: a name's start in ASCII, and its extension.
fn ascii_ends(name: &str) -> String {
    let Some((start, rest)) = name.split_once(|character: char| !character.is_ascii()) else {
        return name.to_lowercase();
    };
    format!("{start}*.{}", rest.rsplit('.').next().unwrap_or_default()).to_lowercase()
}

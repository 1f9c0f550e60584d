//! Reads MTL files, which define the materials of an OBJ file.
//!
//! A missing or unreadable material is not an error. Its faces are grey, and a notice says why.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use anyhow::Result;
use glam::DVec3;

use super::{mtl_files, names};
use crate::model::color::{self, ChannelRange, Color, MIN_OPACITY};
use crate::model::reader::{Reader, Tokens, number, quote, tokens};
use crate::model::{LoadContext, Omissions, Sides, UnsupportedFeature};

#[derive(Clone, Copy, Default)]
pub struct Material {
    /// The `Kd` colour, as written in the file.
    diffuse: Option<DVec3>,
    /// The `Ke` colour, as written in the file.
    emissive: DVec3,
    /// The value of `d`, from 0 (transparent) to 1 (opaque).
    opacity: Option<f64>,
    /// The opacity according to the `Tr` (transparency) statement, which is 1 minus its value. This
    /// never hides a surface, because exporters disagree on whether `Tr 1` is transparent or
    /// opaque.
    opacity_from_tr: Option<f64>,
    has_invalid_diffuse: bool,
    has_texture: bool,
    has_emissive_texture: bool,
    /// Whether the colour channels range from 0 to 1 or from 0 to 255 in this material's file.
    color_range: ChannelRange,
}

impl Material {
    /// Returns the sum of the diffuse and emissive colours, or `None` if the material has neither.
    pub fn color(&self) -> Option<Color> {
        let mut sum = self.diffuse.and_then(|diffuse| self.color_range.normalize(diffuse));
        // With an emissive texture, `Ke` is only a factor for that texture. Textures are not drawn,
        // so `Ke` is then ignored.
        if self.emissive != DVec3::ZERO
            && !self.has_emissive_texture
            && let Some(emissive) = self.color_range.normalize(self.emissive)
        {
            sum = Some(sum.unwrap_or(DVec3::ZERO) + emissive);
        }
        sum.map(color::to_visible_srgb)
    }

    pub fn sides(&self) -> Sides {
        let is_transparent =
            self.opacity.is_some_and(|opacity| (0.0..MIN_OPACITY).contains(&opacity));
        if is_transparent { Sides::Invisible } else { Sides::Both }
    }

    /// Returns whether the user should be told that transparency is not shown.
    fn uses_transparency(&self) -> bool {
        let opacity = self.opacity.or(self.opacity_from_tr);
        let is_translucent = opacity.is_some_and(|opacity| opacity > 0.0 && opacity < 1.0);
        // `d 0` is reported too. Some exporters write it for an opaque surface, and the user needs
        // to know why that surface is not drawn.
        is_translucent || self.opacity == Some(0.0)
    }

    /// Applies one statement of the material's definition. `keyword` must be in lower case.
    fn apply_statement(&mut self, keyword: &[u8], arguments: Tokens<'_>) {
        let arguments: Vec<&[u8]> = arguments.take_while(|token| token[0] != b'#').collect();
        let first_number = arguments.first().and_then(|token| number(token));
        match keyword {
            b"kd" => {
                self.diffuse = parse_color(&arguments);
                self.has_invalid_diffuse = !self.diffuse.is_some_and(DVec3::is_finite);
            }
            b"ke" => self.emissive = parse_color(&arguments).unwrap_or_default(),
            b"d" => self.opacity = first_number,
            b"tr" => self.opacity_from_tr = first_number.map(|transparency| 1.0 - transparency),
            b"map_ke" => {
                self.has_texture = true;
                self.has_emissive_texture = true;
            }
            b"bump" | b"disp" | b"norm" | b"decal" => self.has_texture = true,
            _ if keyword.starts_with(b"map_") => self.has_texture = true,
            _ => {}
        }
    }
}

/// Parses a colour, which is either three channels or a single grey level.
fn parse_color(arguments: &[&[u8]]) -> Option<DVec3> {
    match arguments {
        [grey] => Some(DVec3::splat(number(grey)?)),
        [red, green, blue, ..] => Some(DVec3::new(number(red)?, number(green)?, number(blue)?)),
        _ => None,
    }
}

/// The materials from all the MTL files of one OBJ file.
#[derive(Default)]
pub struct Materials {
    materials: Vec<Material>,
    /// Maps a full name to the index of the last material with that name.
    by_name: HashMap<Vec<u8>, usize>,
    /// Maps each possible name of a material (see [`names::candidates`]), in lower case, to the
    /// index of the first material with that name.
    by_lowercase_name: HashMap<Vec<u8>, usize>,
    /// Whether the OBJ file refers to at least one MTL file, and all of them could be read.
    has_all_files: bool,
}

impl Materials {
    /// Reads the MTL files of an OBJ file. `libraries` has the text after each `mtllib` keyword.
    pub async fn load(
        libraries: &BTreeSet<Vec<u8>>,
        folder: &Path,
        context: &LoadContext,
        omissions: &mut Omissions,
    ) -> Self {
        let mut materials = Self { has_all_files: !libraries.is_empty(), ..Self::default() };
        let mut visited_paths = BTreeSet::new();
        for file in libraries.iter().flat_map(|text| mtl_files::find(text, folder, context)) {
            let mut is_readable = file.path.is_some();
            if let Some(path) = &file.path
                && visited_paths.insert(path.clone())
            {
                is_readable = materials.read_file(path, context).await.is_ok();
            }
            if !is_readable {
                materials.has_all_files = false;
                omissions.add_notice(file.unreadable_notice());
            } else if let Some(notice) = file.guess_notice() {
                omissions.add_notice(notice);
            }
        }
        materials
    }

    /// Returns the material for a `usemtl` statement, or a default material if there is none.
    ///
    /// Adds the material's problems and unsupported features to `omissions`.
    pub fn find(&self, name: &[u8], omissions: &mut Omissions) -> Material {
        let Some(index) = self.index_of(name) else {
            // If an MTL file is missing, its own notice already explains the grey faces.
            let has_name = tokens(name).next().is_some();
            if self.has_all_files && has_name {
                let name = quote(name);
                omissions
                    .add_notice(format!("no MTL file defines `{name}`, so its faces are grey"));
            }
            return Material::default();
        };
        let material = self.materials[index];
        if material.has_invalid_diffuse {
            omissions.add_notice(format!(
                "the `Kd` of `{}` is not a colour such as 1 0.5 0, so its faces are grey",
                quote(name)
            ));
        }
        if material.has_texture {
            omissions.features.insert(UnsupportedFeature::Textures);
        }
        if material.uses_transparency() {
            omissions.features.insert(UnsupportedFeature::Transparency);
        }
        material
    }

    /// Looks up a material by name. Letter case is ignored only if there is no exact match.
    fn index_of(&self, name: &[u8]) -> Option<usize> {
        let candidates = names::candidates(name);
        if let Some(index) = candidates.iter().find_map(|name| self.by_name.get(name)) {
            return Some(*index);
        }
        let find_lowercase =
            |name: &Vec<u8>| self.by_lowercase_name.get(&names::to_lowercase(name));
        candidates.iter().find_map(find_lowercase).copied()
    }

    async fn read_file(&mut self, path: &Path, context: &LoadContext) -> Result<()> {
        let first_new = self.materials.len();
        let parse_line = |line: &[u8], _line_number: usize| {
            self.parse_statement(line);
            Ok(())
        };
        Reader::open(path, context)?.for_each_line(parse_line).await?;
        // The range is detected per file, because the files may come from different exporters.
        let new_materials = &mut self.materials[first_new..];
        let mut color_range = ChannelRange::default();
        for diffuse in new_materials.iter().filter_map(|material| material.diffuse) {
            color_range.vote(diffuse);
        }
        for material in new_materials {
            material.color_range = color_range;
        }
        Ok(())
    }

    fn parse_statement(&mut self, line: &[u8]) {
        let mut arguments = tokens(line);
        let keyword = arguments.next().unwrap_or_default().to_ascii_lowercase();
        if keyword == b"newmtl" {
            self.begin_material(arguments.rest);
        } else if let Some(material) = self.materials.last_mut() {
            material.apply_statement(&keyword, arguments);
        }
    }

    fn begin_material(&mut self, name: &[u8]) {
        let index = self.materials.len();
        self.materials.push(Material::default());
        let candidates = names::candidates(name);
        if let Some(full_name) = candidates.first() {
            self.by_name.insert(full_name.clone(), index);
        }
        for candidate in &candidates {
            self.by_lowercase_name.entry(names::to_lowercase(candidate)).or_insert(index);
        }
    }
}

//! Decides what to load when the user drops or chooses one or more files.
//!
//! A scene can refer to models, and a model to buffers and materials. The user may provide these
//! files together or one at a time, in any order.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};

use super::loader::{LoadRequest, ViewAfterLoad};
use crate::document::Source;
use crate::model;
use crate::platform::files::FileSource;
use crate::platform::window;

/// The extensions of files that a model needs: glTF buffers and OBJ materials.
const MODEL_DATA: [&str; 2] = ["bin", "mtl"];
/// The extensions of textures. They often come with a model, but are never drawn.
const TEXTURES: [&str; 9] = ["bmp", "dds", "jpeg", "jpg", "ktx2", "png", "tga", "tiff", "webp"];

/// Returns what to load for the `dropped` files, which must not be empty.
///
/// `previous` is the source of the previous load, with the files that it did not find.
pub fn choose_load(
    dropped: &[PathBuf],
    previous: Option<(Source, Vec<PathBuf>)>,
    files: &dyn FileSource,
) -> Result<LoadRequest> {
    let request = |source, view| Ok(LoadRequest { source, view });
    let first_where = |test: fn(&Path) -> bool| dropped.iter().find(|path| test(path)).cloned();

    if let Some(scene) = first_where(|path| has_extension(path, &["toml"])) {
        return request(Source::File(scene), ViewAfterLoad::Unchanged);
    }
    let first_model = first_where(model::is_model);
    if let Some((source, missing)) = &previous {
        // If a model was dropped, the files that were dropped with it belong to that model. Only a
        // model can then count as a file that the previous load was missing.
        let is_relevant = |path: &Path| first_model.is_none() || model::is_model(path);
        let is_supplied = |path: &Path| files.is_file(path) && has_same_name(path, dropped);
        if missing.iter().any(|path| is_relevant(path) && is_supplied(path)) {
            return request(source.clone(), ViewAfterLoad::Unchanged);
        }
    }
    if let Some(model) = first_model {
        // The browser version always resets the view. It does not know a file's full path, so it
        // cannot tell a new copy of the open model from an unrelated model with the same name.
        let view =
            if window::IS_IN_PAGE { ViewAfterLoad::Initial } else { ViewAfterLoad::Unchanged };
        return request(Source::File(model), view);
    }
    if let Some((source @ Source::File(_), _)) = previous
        && first_where(|path| has_extension(path, &MODEL_DATA)).is_some()
    {
        return request(source, ViewAfterLoad::Unchanged);
    }
    // No dropped file is a `.toml` file or a model. The first file whose extension is in neither
    // `MODEL_DATA` nor `TEXTURES` is read as a scene file, because the command line also accepts a
    // scene file with an unknown extension.
    let is_unknown =
        |path: &Path| !has_extension(path, &MODEL_DATA) && !has_extension(path, &TEXTURES);
    if let Some(scene) = first_where(is_unknown) {
        return request(Source::File(scene), ViewAfterLoad::Unchanged);
    }
    bail!(
        "{} cannot be shown on its own; open a glTF, GLB, OBJ or STL model, or a scene or lesson file",
        Source::File(dropped[0].clone()).name()
    )
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    let actual = path.extension().unwrap_or_default();
    extensions.iter().any(|extension| actual.eq_ignore_ascii_case(extension))
}

fn has_same_name(path: &Path, others: &[PathBuf]) -> bool {
    others.iter().any(|other| other.file_name() == path.file_name())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::dropped_files::DroppedFiles;

    /// Returns the name of the file to load. `previous` is a file's name and its missing files.
    fn chosen(dropped: &[&str], previous: Option<(&str, &[&str])>) -> Result<String> {
        let paths = |names: &[&str]| names.iter().map(PathBuf::from).collect::<Vec<_>>();
        let contents: Vec<(&str, &[u8])> = dropped.iter().map(|name| (*name, &b""[..])).collect();
        let previous = previous.map(|(name, missing)| (Source::File(name.into()), paths(missing)));
        let request = choose_load(&paths(dropped), previous, &DroppedFiles::from_bytes(&contents))?;
        Ok(request.source.name())
    }

    #[test]
    fn a_scene_is_preferred_to_a_model_and_a_model_to_its_data() {
        assert_eq!(chosen(&["a.mtl", "a.obj", "s.TOML"], None).unwrap(), "s.TOML");
        assert_eq!(chosen(&["a.png", "README.txt", "a.bin", "a.gltf"], None).unwrap(), "a.gltf");
        assert_eq!(chosen(&["a.png", "lesson.txt"], None).unwrap(), "lesson.txt");
    }

    #[test]
    fn a_file_that_was_missing_completes_the_previous_load() {
        let scene = Some(("s.toml", &["parts/a.stl"][..]));
        assert_eq!(chosen(&["a.stl"], scene).unwrap(), "s.toml");
        assert_eq!(chosen(&["b.stl"], scene).unwrap(), "b.stl");
        let chair = Some(("chair.obj", &["material.mtl"][..]));
        assert_eq!(chosen(&["material.mtl", "table.obj"], chair).unwrap(), "table.obj");
        assert_eq!(chosen(&["A.MTL"], Some(("a.obj", &[]))).unwrap(), "a.obj");
    }

    #[test]
    fn a_file_that_cannot_be_shown_is_named_in_the_error() {
        for (name, previous) in [("a.bin", None), ("a.png", Some(("a.obj", &[][..])))] {
            let message = chosen(&[name], previous).unwrap_err().to_string();
            assert!(message.starts_with(&format!("{name} cannot be shown")), "{message}");
        }
    }
}

//! The shape that docs/architecture.md promises, read from the source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::ROOT;

/// Each source file's text, without the tests.
fn sources(place: &Path) -> Vec<(PathBuf, String)> {
    if place.is_dir() {
        return place.read_dir().unwrap().flat_map(|one| sources(&one.unwrap().path())).collect();
    }
    let text = fs::read_to_string(place).unwrap();
    let code = text.split("mod tests {").next().unwrap().to_owned();
    Vec::from_iter((!place.ends_with("tests.rs")).then(|| (place.to_owned(), code)))
}

/// The names that follow `start` in a path, or stand in braces there.
fn named_after<'a>(start: &str, code: &'a str) -> BTreeSet<&'a str> {
    let name = |text: &'a str| text.trim().split(|c: char| !c.is_alphanumeric() && c != '_').next();
    let names = |rest: &'a str| match rest.strip_prefix('{') {
        Some(list) => list.split('}').next().unwrap().split(',').filter_map(name).collect(),
        None => Vec::from_iter(name(rest)),
    };
    code.split(start).skip(1).flat_map(names).filter(|name| !name.is_empty()).collect()
}

#[test]
fn a_part_imports_only_from_those_below_it_in_the_manual() {
    let manual = include_str!("../../docs/architecture.md");
    let lines = manual.lines().skip_while(|line| !line.contains("main.rs")).skip(1);
    let lines = lines.take_while(|line| line.starts_with(' '));
    let parts: Vec<&str> = lines.map(|line| line.split_whitespace().next().unwrap()).collect();
    let app = Path::new(ROOT).join("src/app");
    assert_eq!(app.read_dir().unwrap().count(), parts.len() + 1, "the manual lacks a part");
    for (place, part) in parts.iter().enumerate() {
        let names = parts[place..].iter().map(|part| part.split(['/', '.']).next().unwrap());
        let allowed: BTreeSet<_> =
            names.filter(|name| (*part, *name) != ("lesson/", "inspector")).collect();
        for (path, code) in sources(&app.join(part)) {
            let above = &named_after("crate::", &code) - &allowed;
            assert!(above.is_empty(), "{} imports {above:?}", path.display());
        }
    }
}

#[test]
fn the_camera_knows_nothing_of_the_controls() {
    for (path, code) in sources(&Path::new(ROOT).join("src/camera")) {
        assert!(!code.contains("use crate::controls"), "{}", path.display());
    }
}

#[test]
fn sibling_files_import_each_other_in_no_circle() {
    let imports = |(path, code): (PathBuf, String)| {
        // A name that the folder's `mod.rs` hands on stands for the file that it is from.
        let index = fs::read_to_string(path.with_file_name("mod.rs")).unwrap_or_default();
        let file_of = |name: &str| {
            let hands_on = |line: &&str| named_after("::", line).contains(name);
            let line = index.lines().filter(|line| line.contains("use ")).find(hands_on);
            let file = line.and_then(|line| named_after("use ", line).pop_first());
            path.with_file_name(format!("{}.rs", file.unwrap_or(name)))
        };
        let files: Vec<_> = named_after("use super::", &code).into_iter().map(file_of).collect();
        (path, files)
    };
    let all = sources(&Path::new(ROOT).join("src"));
    let mut left: BTreeMap<_, _> = all.into_iter().map(imports).collect();
    assert!(left.values().flatten().filter(|file| left.contains_key(*file)).count() > 200);
    // A file that imports none of those left is in no circle.
    let is_free = |left: &BTreeMap<_, _>, files: &[PathBuf]| {
        !files.iter().any(|file| left.contains_key(file))
    };
    while let Some((path, _)) = left.iter().find(|(_, files)| is_free(&left, files)) {
        left.remove(&path.clone());
    }
    assert!(left.is_empty(), "there is a circle among {:#?}", left.keys());
}

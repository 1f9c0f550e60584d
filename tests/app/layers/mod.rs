//! Checks the rules about imports that docs/architecture.md states.

mod imports;

use std::collections::BTreeSet;
use std::path::Path;

use crate::support::ROOT;
use imports::{Crate, ItemPath};

fn application() -> Crate {
    Crate::read(&Path::new(ROOT).join("src/app/main.rs"))
}

fn library() -> Crate {
    Crate::read(&Path::new(ROOT).join("src/lib.rs"))
}

/// Returns the parts of the application in the order of the manual's code map, from top to bottom.
fn parts_in_the_manual() -> Vec<&'static str> {
    let manual = include_str!("../../../docs/architecture.md");
    let lines = manual.lines().skip_while(|line| !line.contains("main.rs")).skip(1);
    let entries = lines.take_while(|line| line.starts_with(' '));
    entries.map(|line| line.trim().split(['/', '.']).next().unwrap()).collect()
}

/// Returns the dependencies that lead from inside the module `from` to inside the module `to`.
fn dependencies_between(krate: &Crate, from: &str, to: &str) -> Vec<String> {
    let is_inside = |module: &ItemPath, name: &str| {
        format!("{}::", module.join("::")).starts_with(&format!("{name}::"))
    };
    let matching =
        krate.dependencies().into_iter().filter(|(a, b)| is_inside(a, from) && is_inside(b, to));
    matching.map(|(a, b)| format!("{} -> {}", a.join("::"), b.join("::"))).collect()
}

/// Returns the dependencies between files or folders of the same parent that are part of a cycle.
///
/// A folder counts as one unit. The parent's own `mod.rs` is not part of any cycle, because it
/// both declares its children and defines items for them.
fn sibling_cycles(krate: &Crate) -> Vec<String> {
    let mut edges = BTreeSet::new();
    for (from, to) in krate.dependencies() {
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        if shared < from.len() && shared < to.len() {
            edges.insert((from[..=shared].join("::"), to[..=shared].join("::")));
        }
    }
    // An edge can be in a cycle only if another edge leads to its start and another leaves its end.
    loop {
        let previous = edges.clone();
        edges.retain(|(from, to)| {
            previous.iter().any(|(_, end)| end == from)
                && previous.iter().any(|(start, _)| start == to)
        });
        if edges.len() == previous.len() {
            return edges.into_iter().map(|(from, to)| format!("{from} -> {to}")).collect();
        }
    }
}

#[test]
fn a_part_imports_only_from_the_parts_below_it_in_the_manual() {
    let parts = parts_in_the_manual();
    let entry_count = Path::new(ROOT).join("src/app").read_dir().unwrap().count();
    assert_eq!(entry_count, parts.len() + 1, "the manual must list every part, and main.rs");
    let dependencies = application().dependencies();
    assert!(dependencies.len() > 500, "only {} dependencies were found", dependencies.len());
    let position = |module: &ItemPath| {
        module.first().map(|name| parts.iter().position(|part| part == name).unwrap())
    };
    for (from, to) in dependencies {
        assert!(position(&from) <= position(&to), "{from:?} imports from {to:?}");
    }
}

#[test]
fn parts_that_the_manual_calls_independent_do_not_import_each_other() {
    let application = application();
    for (from, to) in [
        ("scene", "formula"),
        ("ui::lesson_page", "ui::inspector"),
        ("ui::inspector", "ui::lesson_page"),
    ] {
        assert_eq!(dependencies_between(&application, from, to), [""; 0]);
    }
    assert!(!dependencies_between(&application, "ui::inspector", "ui::outside").is_empty());
    assert_eq!(dependencies_between(&library(), "camera", "controls"), [""; 0]);
}

#[test]
fn the_files_of_a_folder_form_no_cycle_of_imports() {
    assert_eq!(sibling_cycles(&application()), [""; 0]);
    assert_eq!(sibling_cycles(&library()), [""; 0]);
}

/// Returns a crate in which `b::y` uses `a::x`, and the file `a/x.rs` has the given `code`.
fn example_with(code: &str) -> Crate {
    Crate::from_sources(|module| match module.join("::").as_str() {
        "" => "mod a; mod b;".into(),
        "a" => "pub mod x;".into(),
        "a::x" => code.into(),
        "b" => "pub mod y; pub mod z; pub use y::{Item as Renamed};".into(),
        "b::y" => "use crate::a::x::Other;".into(),
        _ => String::new(),
    })
}

#[test]
fn the_checks_find_every_way_of_writing_a_path() {
    for code in [
        "use crate::b::y::Item;",
        "use super::super::b::y::Item;",
        "use crate::{a::{x::{One, Two}}, b::{y::{self, Item}}};",
        "use {std::fs, crate::b::y::*};",
        "use crate::b::Renamed;",
        "fn f() { let _ = crate::b::y::make::<u8>(); }",
        "macro_rules! m { () => { $crate::b::y::Item } }",
        "mod inner { use super::super::super::b::y::Item; }",
        "#[cfg(test)] mod tests { } use crate::b::y::Item;",
    ] {
        let example = example_with(code);
        assert_eq!(dependencies_between(&example, "a", "b"), ["a::x -> b::y"], "{code}");
        assert_eq!(sibling_cycles(&example), ["a -> b", "b -> a"], "{code}");
    }
}

#[test]
fn the_checks_ignore_comments_strings_tests_visibility_and_other_crates() {
    for code in [
        "// use crate::b::y::Item;",
        "const TEXT: &str = \"crate::b::y\";",
        "#[cfg(test)] mod tests { use crate::b::y::Item; }",
        "pub(super) use other::b::y::Item;",
        "pub(in crate::a) fn f() {}",
    ] {
        assert_eq!(sibling_cycles(&example_with(code)), [""; 0], "{code}");
    }
}

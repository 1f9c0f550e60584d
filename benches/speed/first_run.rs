//! A newcomer's `cargo run`: the clean build, and how the program that it makes behaves.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::programs::{compare, measure};
use crate::{report, text};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const RELEASE: &str = env!("CARGO_BIN_EXE_orbitlens");

/// With default features, on Cargo's default profile.
const BARE: &str = r#"
    package = { name = "bare", edition = "2024" }
    dependencies = { wgpu = "30", winit = "0.30", pollster = "1" }
"#;

/// Processor seconds for a build into an empty `target` folder, without the downloads.
fn clean_build(project: &Path, target: &Path) -> Result<f64> {
    ensure!(Command::new("cargo").current_dir(project).args(["fetch", "-q"]).status()?.success());
    let mut time = Command::new("/usr/bin/time");
    time.current_dir(project).args(["-f", "%U %S", "cargo", "build", "-q", "--target-dir"]);
    let output = time.arg(target).output().context("no GNU time; run scripts/bench")?;
    let said = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{said}");
    said.split_whitespace().rev().take(2).map(|seconds| Ok(seconds.parse::<f64>()?)).sum()
}

pub fn build(folder: &Path) -> Result<()> {
    let (root, bare) = (Path::new(ROOT), folder.join("bare"));
    fs::create_dir_all(bare.join("src"))?;
    fs::write(bare.join("Cargo.toml"), BARE)?;
    fs::copy(root.join("Cargo.lock"), bare.join("Cargo.lock"))?;
    fs::copy(root.join("benches/bare_window.rs"), bare.join("src/main.rs"))?;
    let theirs = clean_build(&bare, &bare.join("target"))?;
    let ours = clean_build(root, &folder.join("target"))?;
    report("First `cargo run`: processor time", ours, ("bare wgpu + winit", theirs), "s", 1.5);

    let turning = |program| [program, "--frames", "100", "--replay", "turn.jsonl"];
    let debug = "target/debug/orbitlens";
    let [debug_frames, release] = compare(folder, 3, [&turning(debug), &turning(RELEASE)])?;
    report(
        "That build: a frame while turning",
        debug_frames[3],
        ("release", release[3]),
        "ms",
        1.5,
    );
    for (format, file) in [("STL", "large.stl"), ("GLB", "large.glb"), ("OBJ", "large.obj")] {
        let seconds =
            measure(folder, &[debug, "render", file, "-o", "ours.png", "--msaa", "1"])?[0];
        let verdict = if seconds < 5.0 { "" } else { ", missed" };
        println!(
            "| That build: 1 million triangles to a PNG, {format} | {} s | | | 5 s{verdict} |",
            text::number(seconds, 2)
        );
    }
    Ok(())
}

//! A newcomer's `cargo run`: the clean build, and how the program that it makes behaves.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::programs::{compare, measure};
use crate::{median, report, text};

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
    report("First `cargo run`: processor time", ours, ("bare wgpu + winit", theirs), "s", 1.8);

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
    report_step_entry(&folder.join(debug))
}

/// Prints the time that `program` takes to open the slowest of the built-in steps in a new window.
fn report_step_entry(program: &Path) -> Result<()> {
    let listing = Command::new(program).args(["lessons", "--json"]).output()?.stdout;
    let lessons: Vec<Value> = serde_json::from_slice(&listing)?;
    let mut slowest: f64 = 0.0;
    for lesson in lessons {
        let name = lesson["name"].as_str().context("a lesson has no name")?;
        let steps = lesson["steps"].as_array().context("a lesson has no steps")?;
        for number in 1..=steps.len() {
            let times = (0..3).map(|_| first_frame_work_ms(program, name, number));
            slowest = slowest.max(median(times.collect::<Result<_>>()?));
        }
    }
    let verdict = if slowest < 100.0 { "" } else { ", missed" };
    println!("| That build: opening the slowest step | {slowest:.0} ms | | | 100 ms{verdict} |");
    Ok(())
}

/// Opens a step in a new window, and returns the work of its first frame in milliseconds.
fn first_frame_work_ms(program: &Path, lesson: &str, step: usize) -> Result<f64> {
    let output = Command::new(program)
        .env("ORBITLENS_TRACE", "1")
        .args([lesson, "--step", &step.to_string(), "--frames", "1"])
        .output()?;
    let trace = String::from_utf8_lossy(&output.stderr);
    let mut frames = trace.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let first = frames.find(|frame| frame["step"] == step);
    first.and_then(|frame| frame["work_ms"].as_f64()).with_context(|| trace.to_string())
}

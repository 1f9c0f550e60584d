//! Whole programs, timed from outside. Ours and the peer take turns, so that both meet the same noise.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::{median, report, text};

const ORBITLENS: &str = env!("CARGO_BIN_EXE_orbitlens");

/// Seconds, peak megabytes, and the two figures of `--frames` where the program prints them.
pub fn measure(folder: &Path, command: &[&str]) -> Result<[f64; 4]> {
    let start = Instant::now();
    let mut time = Command::new("/usr/bin/time");
    time.current_dir(folder)
        .env("WGPU_BACKEND", "vulkan")
        .args(["-f", "%M", "-o", "peak"])
        .args(command);
    let output = time.output().context("no GNU time; run scripts/bench")?;
    let seconds = start.elapsed().as_secs_f64();
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    let kibibytes: f64 = std::fs::read_to_string(folder.join("peak"))?.trim().parse()?;
    let printed: Value = serde_json::from_slice(&output.stdout).unwrap_or_default();
    let [first, rest] =
        ["first_frame_ms", "frame_ms"].map(|key| printed[key].as_f64().unwrap_or(f64::NAN));
    Ok([seconds, kibibytes * 1024.0 / 1e6, first, rest])
}

/// The medians for two commands, after a run of each to warm the caches.
pub fn compare(folder: &Path, runs: usize, commands: [&[&str]; 2]) -> Result<[[f64; 4]; 2]> {
    let round = |_| Ok([measure(folder, commands[0])?, measure(folder, commands[1])?]);
    let rounds = (0..=runs).map(round).collect::<Result<Vec<_>>>()?;
    Ok([0, 1].map(|side| {
        [0, 1, 2, 3]
            .map(|figure| median(rounds[1..].iter().map(|round| round[side][figure]).collect()))
    }))
}

fn render(scene: &str) -> [&str; 7] {
    [ORBITLENS, "render", scene, "-o", "ours.png", "--msaa", "1"]
}

pub fn model(folder: &Path) -> Result<()> {
    for (what, file, target) in [
        ("1 million triangles to a PNG, STL", "large.stl", 0.7),
        ("2 million, STL", "huge.stl", 0.5),
        ("2 million, GLB", "huge.glb", 0.5),
        ("2 million, OBJ", "huge.obj", 0.5),
    ] {
        let f3d = ["f3d", file, "--dry-run", "--output=f3d.png", "--resolution=1280,720"];
        let [ours, theirs] = compare(folder, 5, [&render(file), &f3d])?;
        std::fs::remove_file(folder.join("f3d.png")).context("F3D drew nothing")?;
        report(&format!("{what}: time"), ours[0], ("F3D", theirs[0]), "s", target);
        report("The same: memory", ours[1], ("F3D", theirs[1]), "MB", target);
    }
    Ok(())
}

pub fn scaling(folder: &Path) -> Result<()> {
    for (what, scenes) in
        [("triangles", ["large.stl", "small.stl"]), ("cubes", ["large.toml", "small.toml"])]
    {
        let [large, small] = compare(folder, 7, [&render(scenes[0]), &render(scenes[1])])?;
        report(
            &format!("1 million {what} to a PNG: time"),
            large[0],
            ("100,000", small[0]),
            "s",
            12.0,
        );
        report("The same: memory", large[1], ("100,000", small[1]), "MB", 12.0);
    }
    Ok(())
}

pub fn window(folder: &Path) -> Result<()> {
    let bare = Path::new(ORBITLENS).with_file_name("examples/bare-window").display().to_string();
    let [ours, theirs] =
        compare(folder, 25, [&[ORBITLENS, "--frames", "150", "--msaa", "1"], &[&bare, "150"]])?;
    report("Window: first frame", ours[2], ("bare wgpu", theirs[2]), "ms", 1.5);
    report("Window: each frame", ours[3], ("bare wgpu", theirs[3]), "ms", 1.25);
    report("Window: memory", ours[1], ("bare wgpu", theirs[1]), "MB", 1.5);
    Ok(())
}

/// Whole frames, and the application's own work in one. While the camera turns, every number and
/// both views change.
pub fn inspector(folder: &Path) -> Result<()> {
    for (state, replay) in [("at rest", &[][..]), ("turning", &["--replay", "turn.jsonl"])] {
        let plain = [&[ORBITLENS, "orbit", "--frames", "60"], replay].concat();
        let [open, plain] = compare(folder, 5, [&[&plain[..], &["--inspector"]].concat(), &plain])?;
        report(
            &format!("A frame with the inspector, {state}"),
            open[3],
            ("without", plain[3]),
            "ms",
            2.5,
        );
    }
    let plain = [ORBITLENS, "orbit", "--frames", "60", "--replay", "turn.jsonl"];
    for (lesson, step) in [("orbit", "1"), ("perspective", "13"), ("controls", "8")] {
        let page = [&[ORBITLENS, lesson, "--step", step], &plain[2..]].concat();
        let [page, plain] = compare(folder, 5, [&page, &plain])?;
        let work = format!("A frame of `{lesson} --step {step}`, turning");
        report(&work, page[3], ("plain", plain[3]), "ms", 2.5);
    }
    for lesson in ["orbit", "culling"] {
        let arguments = [lesson, "--inspector", "--frames", "200", "--replay", "turn.jsonl"];
        let output = Command::new(ORBITLENS)
            .current_dir(folder)
            .env("ORBITLENS_TRACE", "1")
            .args(arguments)
            .output()?;
        let work = |line: &str| serde_json::from_str::<Value>(line).ok()?["work_ms"].as_f64();
        let times: Vec<f64> =
            String::from_utf8_lossy(&output.stderr).lines().filter_map(work).collect();
        ensure!(times.len() == 200, "{}", String::from_utf8_lossy(&output.stderr));
        let time = median(times);
        let verdict = if time < 2.0 { "" } else { ", missed" };
        println!(
            "| Inspector on `{lesson}`: CPU work in a frame | {} ms | | | 2 ms{verdict} |",
            text::number(time, 2)
        );
    }
    Ok(())
}

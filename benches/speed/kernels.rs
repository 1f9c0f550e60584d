//! Work inside the process, beside three.js. Each checks that both sides got the same answer.

use std::hint::black_box;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use glam::{DAffine3, DVec2, DVec3, Vec3};
use orbitlens::camera::{Aabb, Camera, Ray};
use orbitlens::controls::{Button, Controller, Input, Modifiers};

use crate::document::Source;
use crate::model::Mesh;
use crate::scene::{Part, Repeat, Scene};
use crate::{median, report};

fn timed(run: impl FnOnce()) -> f64 {
    let start = Instant::now();
    run();
    start.elapsed().as_secs_f64()
}

/// The median of some runs, after one to warm up.
fn seconds(runs: usize, mut run: impl FnMut()) -> f64 {
    run();
    median((0..runs).map(|_| timed(&mut run)).collect())
}

/// The medians of five rounds in which the sides take turns, so that both meet the same noise.
fn in_turns<const N: usize>(mut round: impl FnMut() -> Result<[f64; N]>) -> Result<[f64; N]> {
    let rounds = (0..5).map(|_| round()).collect::<Result<Vec<_>>>()?;
    Ok(std::array::from_fn(|figure| median(rounds.iter().map(|round| round[figure]).collect())))
}

fn three<const N: usize>(work: &str, folder: &Path, keys: [&str; N]) -> Result<[f64; N]> {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/peers/peers.js");
    let output = Command::new("node")
        .args([script, work])
        .arg(folder)
        .output()
        .context("no node; run scripts/bench")?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let answer: serde_json::Value = serde_json::from_slice(&output.stdout)?;
    Ok(keys.map(|key| answer[key].as_f64().unwrap_or(f64::NAN)))
}

fn floats<const N: usize>(path: &Path) -> Result<Vec<[f32; N]>> {
    let numbers: Vec<f32> =
        std::fs::read(path)?.as_chunks().0.iter().map(|bytes| f32::from_ne_bytes(*bytes)).collect();
    Ok(numbers.as_chunks().0.to_vec())
}

fn camera() -> Result<Camera> {
    Ok(Camera::look_at([0.0, 0.0, 100.0], [0.0; 3])?)
}

pub fn pointer(folder: &Path) -> Result<()> {
    const MOVES: u32 = 200_000;
    let mut controller = Controller::new(camera()?);
    let start = DVec2::new(600.0, 300.0);
    controller.handle(Input::Down {
        button: Button::Left,
        position: start,
        modifiers: Modifiers::NONE,
    });
    let [ours, theirs, azimuth] = in_turns(|| {
        let ours = seconds(7, || {
            for step in 0..MOVES {
                let offset = DVec2::new((step % 101).into(), (step % 37).into());
                controller.handle(black_box(Input::Move(start + offset)));
                black_box(controller.projection_view());
            }
        });
        let [theirs, azimuth] = three("pointer", folder, ["seconds", "azimuth"])?;
        Ok([ours, theirs, azimuth])
    })?;
    ensure!(
        (azimuth - controller.camera().pose().azimuth()).abs() < 1e-6,
        "the cameras ended apart"
    );
    report(
        "One pointer move to a PV matrix",
        ours / f64::from(MOVES) * 1e9,
        ("three.js OrbitControls", theirs * 1e9),
        "ns",
        0.2,
    );
    Ok(())
}

pub fn cull(folder: &Path) -> Result<()> {
    let part = |[x, y, z, radius]: [f32; 4]| {
        let (center, half) = (Vec3::new(x, y, z).as_dvec3(), DVec3::X * f64::from(radius));
        Part {
            name: Default::default(),
            mesh: 0,
            world_from_local: DAffine3::from_translation(center),
            bounds: Aabb::new(center - half, center + half),
            repeat: Repeat::ONCE,
            color: [0; 3],
            use_vertex_colors: false,
            lit: false,
        }
    };
    let scene = Scene::new(
        vec![Mesh::triangle()?],
        floats(&folder.join("spheres.bin"))?.into_iter().map(part).collect(),
        [0; 3],
    );
    let (camera, mut visible) = (camera()?, Vec::new());
    let [ours, theirs, count] = in_turns(|| {
        let ours = seconds(15, || scene.cull(black_box(&camera), &mut visible));
        let [theirs, count] = three("cull", folder, ["seconds", "visible"])?;
        Ok([ours, theirs, count])
    })?;
    ensure!(
        (0.0..20.0).contains(&(visible.len() as f64 - count)),
        "{} in view against {count}",
        visible.len()
    );
    report("Cull 1 million spheres", ours * 1e3, ("three.js Frustum", theirs * 1e3), "ms", 0.1);
    Ok(())
}

pub fn pick(folder: &Path) -> Result<()> {
    let load = || Source::File(folder.join("large.stl")).load().map(|document| document.scene);
    let scene = load()?;
    scene.prepare_picking();
    let ray = |six: [f32; 6]| Ray {
        origin: Vec3::from_slice(&six).into(),
        direction: Vec3::from_slice(&six[3..]).into(),
    };
    let rays: Vec<Ray> = floats(&folder.join("rays.bin"))?.into_iter().map(ray).collect();
    let [build, their_build, ours, theirs] = in_turns(|| {
        let builds = (0..5).map(|_| load().map(|scene| timed(|| scene.prepare_picking())));
        let build = median(builds.collect::<Result<_>>()?);
        let mut hits = 0;
        let ours = seconds(5, || hits = rays.iter().filter_map(|ray| scene.pick(*ray)).count());
        let [their_build, theirs, their_hits] =
            three("pick", folder, ["build", "seconds", "hits"])?;
        ensure!((hits as f64 - their_hits).abs() < 5.0, "{hits} hits against {their_hits}");
        Ok([build, their_build, ours / rays.len() as f64, theirs])
    })?;
    report(
        "Build a BVH of 1 million triangles",
        build * 1e3,
        ("three-mesh-bvh", their_build * 1e3),
        "ms",
        1.0,
    );
    report("Pick in it, one ray", ours * 1e6, ("three-mesh-bvh", theirs * 1e6), "µs", 1.0);
    Ok(())
}

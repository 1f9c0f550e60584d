//! Every speed figure, as a ratio to a peer in the same run. `scripts/bench` installs the peers
//! and runs this; `docs/speed.md` has the method.

// Culling and picking are private to the application. Their source is therefore compiled into this
// benchmark, together with the modules that load a scene.
#[allow(unused)]
#[path = "../../src/app/document/mod.rs"]
mod document;
#[allow(unused)]
#[path = "../../src/app/formula/mod.rs"]
mod formula;
#[allow(unused)]
#[path = "../../src/app/lesson/mod.rs"]
mod lesson;
#[allow(unused)]
#[path = "../../src/app/model/mod.rs"]
mod model;
#[allow(unused)]
#[path = "../../src/app/platform/mod.rs"]
mod platform;
#[allow(unused)]
#[path = "../../src/app/scene/mod.rs"]
mod scene;
#[allow(unused)]
#[path = "../../src/app/text/mod.rs"]
mod text;

mod first_run;
mod inputs;
mod kernels;
mod programs;

use std::path::Path;

use anyhow::Result;

type Benchmark = fn(&Path) -> Result<()>;

/// What a ratio of ours to the peer's must not pass.
type Target = f64;

fn main() -> Result<()> {
    let folder = tempfile::tempdir()?;
    inputs::write_all(folder.path())?;
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let all: [(&str, Benchmark); 8] = [
        ("pointer", kernels::pointer),
        ("cull", kernels::cull),
        ("pick", kernels::pick),
        ("model", programs::model),
        ("scaling", programs::scaling),
        ("window", programs::window),
        ("inspector", programs::inspector),
        ("build", first_run::build),
    ];
    println!("| Work | orbitlens | Peer | Ratio | At most |\n|---|---|---|---|---|");
    all.into_iter()
        .filter(|(name, _)| chosen.is_empty() || chosen.iter().any(|word| word == name))
        .try_for_each(|(_, run)| run(folder.path()))
}

fn report(work: &str, ours: f64, (peer, theirs): (&str, f64), unit: &str, target: Target) {
    let ratio = ours / theirs;
    let verdict = if ratio <= target { "" } else { ", missed" };
    let [ours, theirs, ratio] = [ours, theirs, ratio].map(|value| text::number(value, 3));
    println!("| {work} | {ours} {unit} | {peer}: {theirs} {unit} | {ratio} | {target}{verdict} |");
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

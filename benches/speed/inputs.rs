//! The seeded inputs that both sides read.

use std::f32::consts::{PI, TAU};
use std::fs;
use std::path::Path;

use anyhow::Result;
use glam::Vec3;

pub fn write_all(folder: &Path) -> Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut point = |reach: f32| Vec3::from([(); 3].map(|()| (2.0 * random.f32() - 1.0) * reach));
    let spheres: Vec<[f32; 4]> =
        (0..1_000_000).map(|_| point(200.0).extend(1.0).to_array()).collect();
    fs::write(folder.join("spheres.bin"), bytemuck::cast_slice(&spheres))?;
    let ray = |_| {
        let origin = point(1.0).normalize() * 3.0;
        [origin, (point(0.8) - origin).normalize()]
    };
    let rays: Vec<[Vec3; 2]> = (0..100_000).map(ray).collect();
    fs::write(folder.join("rays.bin"), bytemuck::cast_slice(&rays))?;
    fs::write(folder.join("large.stl"), bumpy_ball(1000, 500))?;
    fs::write(folder.join("small.stl"), bumpy_ball(250, 200))?;
    for (name, layers) in [("large.toml", 100), ("small.toml", 10)] {
        let repeat = format!("repeat = {{ count = [100, {layers}, 100], step = [2, 2, 2] }}");
        fs::write(folder.join(name), format!("[[object]]\nshape = 'cube'\nlit = true\n{repeat}"))?;
    }
    Ok(())
}

/// A binary STL with two triangles for each cell of the grid.
fn bumpy_ball(columns: u32, rows: u32) -> Vec<u8> {
    let at = |column: u32, row: u32| {
        let (around, down) = (TAU * column as f32 / columns as f32, PI * row as f32 / rows as f32);
        let radius = 1.0 + 0.05 * (12.0 * around).sin() * (9.0 * down).sin();
        Vec3::new(down.sin() * around.cos(), down.cos(), down.sin() * around.sin()) * radius
    };
    let mut bytes = vec![0; 80];
    bytes.extend((2 * columns * rows).to_le_bytes());
    for (x, y) in (0..rows).flat_map(|y| (0..columns).map(move |x| (x, y))) {
        let [a, b, c, d] = [at(x, y), at(x + 1, y), at(x + 1, y + 1), at(x, y + 1)];
        for [a, b, c] in [[a, b, c], [a, c, d]] {
            bytes.extend(bytemuck::bytes_of(&[(b - a).cross(c - a).normalize_or_zero(), a, b, c]));
            bytes.extend([0, 0]);
        }
    }
    bytes
}

//! Exported code, compiled and run: it must give our matrix.

use crate::support::*;

const CAMERAS: [&str; 10] = [
    "fov_y = 50",
    "fov_x = 70\nzoom = 2\nup = [0, 0, 1]",
    "reversed_z = true",
    "film_offset = 6",
    "film_offset = 6\nreversed_z = true",
    "bounds = { left = -1, right = 2, bottom = -1, top = 0.5 }\nnear = 1",
    "far = inf\nreversed_z = true",
    "projection = 'ortho'\nheight = 4\nnear = -2",
    "projection = 'ortho'\nreversed_z = true\ntile = { full_width = 3000, full_height = 1000, x = 900 }",
    // Straight down.
    "up = [1, 1, 5]\npole_azimuth = 30",
];

/// One block for each camera, each followed by `print`; and the rows that it should print.
fn blocks(folder: &Folder, language: &str, convention: &str, print: &str) -> (String, Value) {
    let (mut code, mut wanted) = (String::new(), Vec::new());
    for keys in CAMERAS {
        folder.write("s.toml", format!("[camera]\neye = [1, 1, 2]\ntarget = [0, 0, -3]\n{keys}"));
        let exported = succeeds(&mut folder.command(&format!("inspect s.toml --code {language}")));
        code += &format!("{{\n{exported}{print}\n}}\n");
        let rows =
            folder.inspect(&format!("s.toml --convention {convention}"))["projection_view"].take();
        wanted.extend((0..16).map(|cell| rows[cell % 4][cell / 4].clone()));
    }
    (code, wanted.into())
}

fn numbers(printed: &str) -> Value {
    printed.split_whitespace().map(|word| word.parse::<f64>().unwrap()).collect()
}

#[test]
#[ignore = "builds a crate"]
fn the_glam_form_gives_our_matrix() {
    let manifest = "[package]\nname = 'exported'\nedition = '2024'\n[dependencies]\nglam = '0.34'";
    let folder = Folder::with("Cargo.toml", manifest);
    folder.write("Cargo.lock", include_str!("../../Cargo.lock"));
    let print = r#"for cell in projection_view.to_cols_array() { println!("{cell}"); }"#;
    let (code, wanted) = blocks(&folder, "glam", "webgpu", print);
    folder.write("src/main.rs", format!("fn main() {{ {code} }}"));
    let mut cargo = folder.program(env!("CARGO"));
    cargo.args(["run", "--offline", "--target-dir", env!("CARGO_TARGET_TMPDIR")]);
    like(&numbers(&succeeds(&mut cargo)), &wanted);
}

#[test]
#[ignore = "needs node and three.js"]
fn the_three_form_gives_our_matrix() {
    let folder = Folder::new();
    let print = "console.log(...camera.projectionMatrix.clone().multiply(camera.matrixWorldInverse).elements);";
    let (code, wanted) = blocks(&folder, "three", "opengl", print);
    let mut node = folder.program("node");
    node.current_dir(format!("{ROOT}/benches/peers")).args(["--input-type=module", "-e"]);
    like(
        &numbers(&succeeds(node.arg(format!("import * as THREE from 'three';\n{code}")))),
        &wanted,
    );
}

#[test]
#[ignore = "needs g++ and GLM"]
fn the_glm_form_gives_our_matrix() {
    let folder = Folder::new();
    let print = r#"for (int i = 0; i < 16; i++) printf("%.9g ", projection_view[i / 4][i % 4]);"#;
    let (code, wanted) = blocks(&folder, "glm", "webgpu", print);
    let headers = "#include <cstdio>\n#include <glm/gtc/matrix_transform.hpp>";
    folder.write("main.cpp", format!("{headers}\nint main() {{ {code} }}"));
    succeeds(folder.program("g++").args(["main.cpp", "-o", "main"]));
    like(&numbers(&succeeds(&mut folder.program(folder.path("main")))), &wanted);
}

#[test]
fn the_wgsl_form_parses_and_holds_our_columns() {
    let folder = Folder::new();
    let code = succeeds(&mut folder.command("inspect look-at --code wgsl"));
    wgpu::naga::front::wgsl::parse_str(&code).unwrap();
    let cells = numbers(&code.split(['(', ')']).nth(1).unwrap().replace(',', " "));
    let rows = folder.inspect("look-at")["projection_view"].take();
    like(&cells, &(0..16).map(|cell| rows[cell % 4][cell / 4].clone()).collect());
}

//! The figures in `tests/data`, which three.js and the course's formulas gave.

use crate::support::*;

fn cases(text: &str) -> Vec<(Value, Folder, String)> {
    let case = |line| {
        let case = parse(line);
        let folder = Folder::with("scene.toml", case["scene"].as_str().unwrap());
        let arguments = format!("scene.toml --size {}x{}", case["size"][0], case["size"][1]);
        (case, folder, arguments)
    };
    text.lines().map(case).collect()
}

#[test]
fn the_matrices_match() {
    let cases = cases(include_str!("../data/matrices.jsonl"));
    assert_eq!(cases.len(), 11);
    for (case, folder, mut arguments) in cases {
        println!("{}", case["name"]);
        let wanted = &case["expect"];
        let mut points = wanted["points"].clone();
        for point in points.as_array_mut().unwrap() {
            arguments +=
                &format!(" --point {}", point["world"].to_string().trim_matches(['[', ']']));
            point["clip"] = point.as_object_mut().unwrap().remove("clip_gl").unwrap();
        }
        for ray in wanted["rays"].as_array().unwrap() {
            arguments += &format!(" --pixel {},{}", ray["pixel"][0], ray["pixel"][1]);
        }
        like(&folder.inspect(&arguments)["projection"], &wanted["projection_webgpu"]);
        like(
            &folder.inspect(&format!("{arguments} --convention opengl")),
            &json!({ "view": wanted["view"], "projection": wanted["projection_gl"], "points": points, "rays": wanted["rays"] }),
        );
    }
}

#[test]
fn the_controls_match() {
    let cases = cases(include_str!("../data/controls.jsonl"));
    assert_eq!(cases.len(), 36);
    for (case, folder, arguments) in cases {
        println!("{}", case["name"]);
        folder.write("input.jsonl", lines(&case["input"]));
        let wanted = &case["expect"];
        like(
            &folder.inspect(&format!("{arguments} --replay input.jsonl --convention opengl")),
            &json!({
                "camera": { "eye": wanted["eye"], "target": wanted["target"] },
                "view": wanted["view"],
                "projection": wanted["projection_gl"],
            }),
        );
    }
}

//! Models that break their format's rules, or stretch them. Each opens, and says what was skipped.

use std::fmt::Write;

use crate::model_cases::{cases, edited};
use crate::models::{binary_stl, capped, square};
use crate::support::*;

const CORNERS: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";
const FACET: &str =
    "facet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\nendloop\nendfacet\n";

/// It has these triangles in the box from the origin to `max`. An empty notice is none.
#[track_caller]
fn opens(folder: &Folder, name: &str, (triangles, max): (u32, [u32; 3]), notice: &str) {
    let output = capped(folder, &format!("inspect --json {name}")).output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success() && said.contains(notice), "{name}: {said}");
    assert_eq!(said.lines().count(), notice.len().min(1), "{name}: {said}");
    let wanted = json!({ "triangles": triangles, "bounds": { "min": [0, 0, 0], "max": max } });
    like(&parse(&String::from_utf8_lossy(&output.stdout))["scene"], &wanted);
}

const ONE: (u32, [u32; 3]) = (1, [1, 1, 0]);
const TWO: (u32, [u32; 3]) = (2, [1, 1, 0]);

#[test]
fn each_case_opens_with_its_notice() {
    let folder = cases();
    for (name, shape, notice) in [
        ("meshopt-quad.glb", TWO, ""),
        ("obj-sjis-group.obj", TWO, ""),
        ("obj-group-backslash.obj", ONE, ""),
        ("obj-two-corner.obj", ONE, "line 4: skipped a face with fewer than three vertices"),
        ("obj-unused-nan.obj", ONE, "line 4: skipped an unused vertex"),
        ("two-parents.gltf", (2, [3, 1, 0]), "node 2 has more than one parent"),
        ("material-extras-dblmax.gltf", ONE, ""),
        ("material-surrogate.gltf", ONE, ""),
        ("uri-base64-percent.gltf", ONE, ""),
        ("instances-custom-only.gltf", (3, [1, 1, 0]), ""),
        ("sparse-70002.gltf", ONE, ""),
        ("zero-scale-far.gltf", ONE, "scaled to 0"),
        ("stl-count0.stl", ONE, "in the header is 0"),
        ("stl-count-low.stl", (2, [1, 1, 4]), "is 1, but the file contains 2"),
        ("stl-trailer.stl", ONE, "line 10: skipped a line after `endsolid`"),
        ("stl-end-facet.stl", ONE, ""),
    ] {
        opens(&folder, name, shape, notice);
    }
}

#[test]
fn a_backslash_carries_on_numbers_but_may_end_a_name() {
    let folder = Folder::with("m.mtl", b"newmtl \x95\\\nKd 1 0 0");
    for text in [
        &b"v 0 0 0\nv 1 \\\n0 0\nv 0 1\\\n 0\nf 1\\\n2 \\\n3\\"[..],
        b"v 0 0 0\ng part2\\\nv 1 0 0\no a \\\nv 0 1 0\nvt 0 \\\n0\nf 1 2 3",
        b"mtllib \\\nm.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl \x95\\\nf 1 2 3",
    ] {
        folder.write("m.obj", text);
        opens(&folder, "m.obj", ONE, "");
    }
}

#[test]
fn a_lost_material_is_named() {
    let folder = Folder::with("模型.mtl", "newmtl red\nKd 1 0 0");
    for (head, notice) in [
        (&b"mtllib gone.mtl\nusemtl red"[..], "m.obj: cannot read the material file `gone.mtl`"),
        ("mtllib 模型.mtl gone.mtl\nusemtl red".as_bytes(), "`gone.mtl`"),
        ("mtllib 模型.mtl\nusemtl blue".as_bytes(), "no MTL file defines `blue`"),
        // The same name in GBK.
        (b"mtllib \xc4\xa3\xd0\xcd.mtl\nusemtl red", "assuming that it means `模型.mtl`"),
        (format!("mtllib C:\\{}gone.mtl", "folder\\".repeat(30)).as_bytes(), "file `gone.mtl`"),
    ] {
        folder.write("m.obj", [head, b"\n", CORNERS.as_bytes(), b"f 1 2 3"].concat());
        opens(&folder, "m.obj", ONE, notice);
    }
    folder.write("另一个.mtl", "newmtl red\nKd 0 1 0");
    folder.write("s.toml", "[[object]]\nmodel = 'm.obj'");
    opens(&folder, "s.toml", ONE, "cannot read the material file");
    folder.write(
        "m.obj",
        [b"mtllib \xc4\xa3\xd0\xcd.mtl\n", CORNERS.as_bytes(), b"f 1 2 3"].concat(),
    );
    opens(&folder, "m.obj", ONE, "save the OBJ as UTF-8");
}

#[test]
fn a_material_that_is_unreadable_or_vanishes_gets_a_notice() {
    let faces = "usemtl a\nf 1 2 3\nusemtl b\nf 1 2 3";
    let folder = Folder::with("m.obj", format!("mtllib m.mtl\n{CORNERS}{faces}"));
    for (line, notice) in [
        ("Kd 1,0 0,5 0,0", "`Kd` of `b`"),
        ("Kd nan 0 0", "`Kd` of `b`"),
        ("Kd 1 0,5 0", "`Kd` of `b`"),
        ("Kd 0.5 # grey", ""),
        ("d 0", "transparency"),
        ("Tr 1", ""),
    ] {
        folder.write("m.mtl", format!("newmtl a\nKd 1 0 0\nnewmtl b\n{line}"));
        opens(&folder, "m.obj", TWO, notice);
    }
}

#[test]
fn a_list_of_notices_says_when_it_is_cut_short() {
    let faces = String::from_iter((0..30).map(|name| format!("usemtl m{name}\nf 1 2 3\n")));
    let folder = Folder::with("m.obj", format!("mtllib m.mtl\n{CORNERS}{faces}"));
    folder.write("m.mtl", "");
    let said = String::from_utf8(folder.command("inspect m.obj").output().unwrap().stderr).unwrap();
    assert!(said.lines().count() == 9 && said.ends_with("problems are not listed\n"), "{said}");
}

#[test]
fn what_came_in_a_models_place_is_named() {
    let pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1\n";
    for name in ["m.stl", "m.obj", "m.glb"] {
        for (text, cause) in [(pointer, "git lfs pull"), ("\n<!DOCTYPE html>\n<html>", "web page")]
        {
            Folder::with(name, text).refuses(&format!("inspect {name}"), &[name, cause]);
        }
    }
}

#[test]
fn a_gltf_name_may_end_in_the_byte_of_a_backslash() {
    let folder = square(|gltf| gltf["nodes"][0]["name"] = json!("NAME"));
    let text = folder.read("m.gltf");
    let (before, after) = text.split_once("NAME").unwrap();
    for name in [&b"\x95\\"[..], b"\x95\\\\", b"12\xb0\\\" wide"] {
        folder.write("m.gltf", [before.as_bytes(), name, after.as_bytes()].concat());
        opens(&folder, "m.gltf", (2, [2, 1, 0]), "");
    }
}

#[test]
fn a_face_that_repeats_its_corners_gives_each_triangle_once() {
    let text = format!("{CORNERS}v 1 1 0\nv .6 .4 0\nf {}", "1 2 4 3 5 4 ".repeat(5000));
    opens(&Folder::with("m.obj", text), "m.obj", (6, [1, 1, 0]), "intersects itself");
}

#[test]
fn a_long_zigzag_keeps_its_outline() {
    let mut text = String::new();
    for (x, lift) in (0..=5000).map(|x| (x, 0)).chain((0..=5000).rev().map(|x| (x, 1))) {
        writeln!(text, "v {x} {} 0", x % 2 * 50 + lift).unwrap();
    }
    text.extend((0..=10_002).map(|at| if at == 0 { "f".into() } else { format!(" {at}") }));
    opens(&Folder::with("m.obj", text), "m.obj", (10_000, [5000, 51, 0]), "");
}

#[test]
fn what_follows_an_stls_triangles_is_not_taken_for_more() {
    let whole = binary_stl("", &[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
    let remark = b"Exported by some tool, which signs what it makes. ".repeat(2);
    let stamp = b"2024-01-01 12:00:00 UTC, 0001 FACETS, 0003 POINTS, BUILD 1.2.3".to_vec();
    let mut picture = vec![0; 400_000];
    fastrand::Rng::with_seed(1).fill(&mut picture);
    let padding = [vec![0; 100], vec![0x1a; 378]].map(|tail| (tail, ""));
    let wide = "© Экспортировано программой, which signs this too.".repeat(2);
    let wide = Vec::from_iter(wide.encode_utf16().flat_map(u16::to_le_bytes));
    let data =
        [remark, stamp, wide, picture, b"made by x".to_vec()].map(|tail| (tail, "skipped bytes"));
    for (tail, notice) in padding.into_iter().chain(data) {
        opens(&Folder::with("m.stl", [&whole[..], &tail].concat()), "m.stl", ONE, notice);
    }
}

#[test]
fn an_uncounted_triangle_may_have_a_short_normal() {
    let mut bytes = binary_stl("", &[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
    bytes[80] = 0;
    bytes[92..96].copy_from_slice(&0.25_f32.to_le_bytes());
    bytes.push(b'\n');
    opens(&Folder::with("m.stl", bytes), "m.stl", ONE, "in the header is 0");
}

#[test]
fn an_stl_that_ends_within_a_triangle_may_be_cut_off() {
    let mut bytes = binary_stl("", &[[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0]]);
    bytes[80] = 0;
    bytes.extend_from_within(84..120);
    let output = Folder::with("m.stl", bytes).command("inspect m.stl").output().unwrap();
    mentions(&String::from_utf8_lossy(&output.stderr), &["contains 1", "may be truncated"]);
    let text = format!("solid a\n{FACET}facet normal 0 0 1\nouter loop\nvertex 0 0");
    Folder::with("m.stl", text).refuses("inspect m.stl", &["line 11", "truncated"]);
}

#[test]
fn a_text_stl_says_what_it_lacks() {
    let short = FACET.replace("vertex 0 1 0\n", "");
    for (text, shape, notice) in [
        (format!("solid a\n{FACET}"), ONE, "may be truncated"),
        (format!("solid a\n{short}{FACET}endsolid"), ONE, "line 7: skipped a facet"),
        (format!("solid a\n{FACET}endsolid\nnext:\nsolid b\n{FACET}end b"), TWO, "line 10"),
        (format!("solid a\n{FACET}endsolid\nFacet count: 1"), ONE, "line 10"),
        (format!("solid a\n{FACET}endsolid\nPNG\0\0\0IHDR"), ONE, "line 10"),
        (format!("solid a\0\0\n{FACET}endsolid"), ONE, ""),
    ] {
        opens(&Folder::with("m.stl", text), "m.stl", shape, notice);
    }
}

#[test]
fn a_hidden_node_keeps_its_camera() {
    assert_eq!(cases().inspect("hidden-camera-own.gltf")["scene"]["cameras"], json!(["eye"]));
}

#[test]
fn a_skin_far_from_the_origin_keeps_its_digits() {
    let bounds = cases().inspect("skin-far.gltf")["scene"]["bounds"].take();
    let size = [0, 1].map(|axis| number(&bounds["max"][axis]) - number(&bounds["min"][axis]));
    like(&json!([bounds["min"], size]), &json!([[6_378_137, 4_000_000, 0], [0.01, 0.01]]));
}

#[test]
fn a_joint_scaled_to_nothing_hides_its_triangles() {
    let folder = cases();
    edited(&folder, "skin-far.gltf", |document| {
        document["nodes"][1]["scale"] = json!([0, 0, 0]);
        document["nodes"]
            .as_array_mut()
            .unwrap()
            .push(json!({ "mesh": 0, "scale": [100, 100, 0] }));
        document["scenes"][0]["nodes"] = json!([0, 1, 2]);
    });
    opens(&folder, "m.gltf", ONE, "scaled to 0");
}

#[test]
fn a_model_that_is_all_scaled_to_nothing_opens_with_a_notice() {
    let folder = cases();
    for (name, node) in [("skin-far.gltf", 1), ("zero-scale-far.gltf", 0)] {
        edited(&folder, name, |document| {
            document["nodes"][node] = json!({ "mesh": 0, "scale": [0, 0, 0] })
        });
        let output = folder.command("inspect m.gltf").output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.success() && said.contains("the whole model is scaled to 0"),
            "{said}"
        );
    }
}

#[test]
fn a_part_scaled_to_nothing_cannot_refuse_a_file() {
    let folder = cases();
    edited(&folder, "zero-scale-far.gltf", |document| document["nodes"][1]["mesh"] = json!(9));
    opens(&folder, "m.gltf", ONE, "scaled to 0");
}

#[test]
fn an_endless_scale_is_not_taken_for_nothing() {
    let folder = cases();
    let scale = json!([1e200, 1e200, 1e200]);
    edited(&folder, "zero-scale-far.gltf", |document| document["nodes"][1]["scale"] = scale);
    folder.refuses("inspect m.gltf", &["1e15"]);
}

#[test]
fn a_colour_without_alpha_is_opaque_where_its_accessor_has_no_data() {
    let folder = square(|document| {
        let black = json!({ "componentType": 5126, "count": 4, "type": "VEC3" });
        document["accessors"].as_array_mut().unwrap().push(black);
        document["materials"] = json!([{ "alphaMode": "BLEND" }]);
        let primitive = &mut document["meshes"][0]["primitives"][0];
        (primitive["material"], primitive["attributes"]["COLOR_0"]) = (json!(0), json!(2));
    });
    opens(&folder, "m.gltf", (2, [2, 1, 0]), "");
}

#[test]
fn an_accessor_past_the_limit_of_triangles_names_that_limit() {
    let huge = json!({ "componentType": 5125, "count": 63_000_000, "type": "SCALAR" });
    let folder = square(|document| document["accessors"][1] = huge);
    folder.refuses("inspect m.gltf", &["limit of 20000000 triangles", "simplify"]);
}

#[test]
fn a_gltfs_unused_nan_gets_a_notice() {
    let folder = cases();
    let points = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, f32::NAN, 0.0, 0.0];
    folder.write("m.bin", [points.map(f32::to_le_bytes).concat(), vec![0, 1, 2]].concat());
    edited(&folder, "two-parents.gltf", |document| {
        document["scenes"][0]["nodes"] = json!([0]);
        document["buffers"] = json!([{ "uri": "m.bin", "byteLength": 51 }]);
        document["bufferViews"][0]["byteLength"] = json!(51);
        document["accessors"] = json!([
        { "bufferView": 0, "count": 4, "componentType": 5126, "type": "VEC3" },
        { "bufferView": 0, "byteOffset": 48, "count": 3, "componentType": 5121, "type": "SCALAR" },
        ]);
        document["meshes"][0]["primitives"][0]["indices"] = json!(1);
    });
    opens(&folder, "m.gltf", ONE, "skipped an unused vertex");
}

#[test]
fn a_version_that_is_not_read_is_named() {
    for (asset, cause) in [
        (json!({ "version": 1 }), "the file is glTF 1;"),
        (json!({ "version": "2.1", "minVersion": "2.1" }), "glTF 2.1"),
    ] {
        square(|document| document["asset"] = asset).refuses("inspect m.gltf", &[cause]);
    }
    let later =
        square(|document| document["asset"] = json!({ "version": 2.1, "minVersion": "2.0" }));
    opens(&later, "m.gltf", (2, [2, 1, 0]), "");
}

#[test]
fn nodes_that_double_at_each_level_are_refused_under_a_memory_cap() {
    let folder = square(|document| {
        let levels = (1..60).map(|next| json!({ "children": [next, next] }));
        document["nodes"] = levels.chain([json!({ "mesh": 0 })]).collect();
    });
    refuses(&mut capped(&folder, "inspect m.gltf"), &["m.gltf", "other parents"]);
}

#[test]
fn the_copies_of_a_node_share_its_name_under_a_memory_cap() {
    let folder = square(|document| {
        let levels = (1..15).map(|next| json!({ "children": [next, next] }));
        let named = json!({ "mesh": 0, "name": "x".repeat(50_000) });
        document["nodes"] = levels.chain([named]).collect();
    });
    opens(&folder, "m.gltf", (2 << 14, [2, 1, 0]), "more than one parent");
}

#[test]
#[ignore = "needs a GPU"]
fn each_case_has_its_colour() {
    let folder = cases();
    folder.write("front.jsonl", r#"{"event":"key","key":"1"}"#);
    for (name, materials) in [
        ("bytes", "newmtl m\nKd 200 30 30\nnewmtl n\nKd 1 1 1"),
        ("dark", "newmtl m\nKd 1 1 1\nnewmtl n\nKd 200 30 30"),
        ("lamp", "newmtl m\nKd 0.2 0.4 1\nnewmtl n\nKd 5 5 5"),
        ("veil", "newmtl m\nKd 1 0 0\nnewmtl n\nKd 1 1 1\nd 0.1"),
    ] {
        let veil =
            if name == "veil" { "usemtl n\nv 0 0 .1\nv 2 0 .1\nv 0 2 .1\nf 4 5 6" } else { "" };
        folder.write(&format!("{name}.mtl"), materials);
        folder.write(
            &format!("{name}.obj"),
            format!("mtllib {name}.mtl\n{CORNERS}usemtl m\nf 1 2 3\n{veil}"),
        );
    }
    folder.write("two.obj", format!("mtllib lamp.mtl more.mtl\n{CORNERS}usemtl m\nf 1 2 3"));
    folder.write("more.mtl", "newmtl a\nKd 200 30 30\nnewmtl b\nKd 30 200 30");
    for (name, color) in [
        ("two.obj", [51, 102, 255]),
        ("obj-255-black.obj", [88, 88, 88]),
        ("mtl-bright.obj", [255, 255, 255]),
        ("bytes.obj", [200, 30, 30]),
        ("dark.obj", [88, 88, 88]),
        ("lamp.obj", [51, 102, 255]),
        ("veil.obj", [255, 0, 0]),
        ("unlit-emissive.gltf", [255, 0, 0]),
        ("faint-veil.gltf", [255, 0, 0]),
    ] {
        let picture =
            folder.render(&format!("{name} --size 100x100 --msaa 1 --replay front.jsonl"));
        let lit = Vec::from_iter(picture.pixels.iter().filter(|pixel| **pixel != [0; 3]));
        let is_it = |pixel: &&Color| (0..3).all(|at| pixel[at].abs_diff(color[at]) <= 1);
        assert!(lit.len() > 50 && lit.iter().all(is_it), "{name}: {:?}", lit.first());
    }
}

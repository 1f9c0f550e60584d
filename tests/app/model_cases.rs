//! One tiny file for each kind of fault met in public models. `tests/data/README.md` says where
//! the figures come from.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;

use crate::models::{capped, square};
use crate::support::*;

const CUBE: (u32, [f64; 3], [f64; 3]) = (12, [-0.5; 3], [0.5; 3]);
const PAIR: (u32, [f64; 3], [f64; 3]) = (2, [0.0; 3], [3.0, 1.0, 0.0]);
const PAINTED: [&str; 6] =
    ["names-hash", "names-case", "names-gbk", "mtllib-late", "mtllib-windows", "mtllib-several"];

pub fn cases() -> Folder {
    let folder = Folder::new();
    for entry in std::fs::read_dir(format!("{ROOT}/tests/data/models")).unwrap().flatten() {
        std::fs::copy(entry.path(), folder.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    folder
}

/// Rewrites a case as `m.gltf`.
pub fn edited(folder: &Folder, name: &str, edit: impl FnOnce(&mut Value)) {
    let mut document = parse(&folder.read(name));
    edit(&mut document);
    folder.write("m.gltf", document.to_string());
}

/// The x of each pixel in which this channel is by far the strongest.
fn mostly(picture: &Picture, channel: usize) -> Vec<usize> {
    let wins =
        |pixel: &Color| (0..3).all(|other| other == channel || pixel[other] < pixel[channel] / 2);
    (0..picture.pixels.len())
        .filter(|at| wins(&picture.pixels[*at]))
        .map(|at| at % picture.width)
        .collect()
}

#[test]
fn each_case_has_its_triangles_in_their_place() {
    let (folder, ring) = (cases(), (256, [-2.5, -2.5, -0.5], [2.5, 2.5, 0.5]));
    for (names, (triangles, min, max)) in [
        ("draco.gltf draco-sequential.gltf meshopt.gltf meshopt-khr.gltf", ring),
        ("skin.gltf", (20, [-0.25, 1.0, -0.25], [1.0, 2.25, 0.25])),
        ("morph.gltf", (24, [0.0; 3], [3.0, 3.0, 4.0])),
        ("meshopt-octahedral.gltf", (8, [-1.0; 3], [1.0; 3])),
        ("instancing.gltf meshopt-instancing.gltf", (36, [-0.5, 8.0, -1.0], [6.5, 12.0, 1.0])),
        ("scene-without-nodes.gltf animation-pointer.gltf left-out.gltf", CUBE),
        ("inverted-hull.gltf", (24, [-0.625; 3], [0.625; 3])),
        ("twisted-quad.obj", (2, [0.0; 3], [1.0, 2.0, 2.0])),
        ("bow-tie.obj", (2, [0.0; 3], [2.0, 1.0, 0.0])),
        (
            "faces-first.obj nan-colour.obj trailing-nul.obj trailing-nul.stl no-endsolid.stl one-line.stl",
            PAIR,
        ),
    ] {
        for name in names.split(' ') {
            let wanted = json!({ "triangles": triangles, "bounds": { "min": min, "max": max } });
            let found = folder.inspect(name)["scene"].take();
            assert!(is_like(&found, &wanted, 1e-3), "{name}: {found}");
        }
    }
}

#[test]
fn what_is_left_out_is_said_once() {
    let folder = cases();
    let all = ["textures", "transparency", "points", "lines", "animation"];
    assert_eq!(folder.inspect("left-out.gltf")["scene"]["left_out"], json!(all));
    let said = |name: &str| {
        String::from_utf8(folder.command(&format!("inspect {name}")).output().unwrap().stderr)
            .unwrap()
    };
    assert_eq!(said("left-out.gltf"), format!("orbitlens: not shown: {}\n", all.join(", ")));
    assert_eq!(
        (said("z-up.stl"), folder.inspect("z-up.stl")["scene"]["left_out"].take()),
        (String::new(), json!([]))
    );
    folder.write("m.obj", "mtllib m.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\nl 1 2\np 1");
    folder.write("m.mtl", "newmtl a\nd 0.5\nmap_Kd a.png");
    assert_eq!(folder.inspect("m.obj")["scene"]["left_out"], json!(all[..4]));
}

#[test]
fn up_is_the_scene_files_key() {
    let folder = cases();
    folder.write("s.toml", "camera.up = [0, 0, 1]\n[[object]]\nmodel = 'z-up.stl'");
    assert_eq!(folder.inspect("z-up.stl --up z"), folder.inspect("s.toml"));
    assert_eq!(folder.inspect("z-up.stl"), folder.inspect("s.toml --up y"));
}

#[test]
fn what_is_never_used_cannot_refuse_a_file() {
    let folder = square(|document| {
        for (list, junk) in [
            ("meshes", json!({ "primitives": 7 })),
            ("accessors", json!("?")),
            ("buffers", json!({ "uri": "gone.bin" })),
        ] {
            document[list].as_array_mut().unwrap().push(junk);
        }
        (document["images"], document["accessors"][0]["count"]) = (json!(3), json!(4.0));
    });
    assert_eq!(folder.inspect("m.gltf")["scene"]["triangles"], 2);
}

#[test]
fn a_ray_passes_through_backs_and_clear_surfaces() {
    let folder = cases();
    folder.write("front.jsonl", r#"{"event":"key","key":"1"}"#);
    for name in ["inverted-hull.gltf", "clear-case.gltf"] {
        let report = folder.inspect(&format!("{name} --replay front.jsonl --pixel 640,360"));
        like(&report["rays"][0]["hit"]["point"], &json!([0, 0, 0.5]));
    }
}

#[test]
fn bad_joints_counts_and_compressed_data_are_refused_under_a_memory_cap() {
    const VIEW: &str = "/bufferViews/0/extensions/EXT_meshopt_compression";
    let folder = cases();
    for (name, pointer, value, cause) in [
        ("skin.gltf", "/skins/0/joints/1", json!(99), "node 99"),
        ("skin.gltf", "/skins/0/joints", json!([1]), "refers to joint 1"),
        ("draco.gltf", "/bufferViews/0/byteLength", json!(200), "Draco data is truncated"),
        ("meshopt.gltf", &format!("{VIEW}/byteLength"), json!(200), "meshopt data is truncated"),
        ("meshopt.gltf", &format!("{VIEW}/count"), json!(8e7), "meshopt data is truncated"),
        ("meshopt.gltf", &format!("{VIEW}/count"), json!(4e9), "limit of 1024 MiB"),
        ("instancing.gltf", "/accessors/2/count", json!(4e9), "past the end"),
    ] {
        edited(&folder, name, |document| *document.pointer_mut(pointer).unwrap() = value);
        refuses(&mut capped(&folder, "inspect m.gltf"), &["m.gltf", cause]);
    }
    let mut random = fastrand::Rng::with_seed(3);
    let meshopt =
        ["meshopt.gltf", "meshopt-khr.gltf", "meshopt-instancing.gltf", "meshopt-octahedral.gltf"];
    for name in [["draco.gltf", "draco-sequential.gltf"].repeat(100), meshopt.repeat(50)].concat() {
        edited(&folder, name, |document| {
            let (start, data) =
                document["buffers"][0]["uri"].as_str().unwrap().split_once(',').unwrap();
            let mut bytes = BASE64_STANDARD.decode(data).unwrap();
            // The counts are near the start.
            let reach = random.choice([30, bytes.len()]).unwrap();
            (0..random.u8(1..4))
                .for_each(|_| bytes[random.usize(..reach)] = random.u8(..) | random.u8(..));
            document["buffers"][0]["uri"] =
                json!(format!("{start},{}", BASE64_STANDARD.encode(bytes)));
        });
        let output = capped(&folder, "inspect m.gltf").output().unwrap();
        assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
    }
}

#[test]
#[ignore = "needs a GPU"]
fn each_case_is_seen_in_its_colours() {
    let folder = cases();
    let render = |name: &str| folder.render(&format!("{name} --size 120x90"));
    for name in ["black.gltf", "black.obj"] {
        assert!(render(name).pixels.iter().filter(|pixel| pixel[0] > 40).count() > 400, "{name}");
    }
    for (name, wanted) in [
        ("emissive.gltf", [false, true, false]),
        ("specular-glossiness.gltf", [true, false, false]),
        ("animation-pointer.gltf", [true, false, false]),
        ("clear-case.gltf", [true, false, false]),
        ("inverted-hull.gltf", [true, false, true]),
        ("nan-colour.obj", [true, false, false]),
    ] {
        let picture = render(name);
        assert_eq!(
            [0, 1, 2].map(|channel| mostly(&picture, channel).len() > 100),
            wanted,
            "{name}"
        );
    }
    let compressed = ["draco.gltf", "meshopt.gltf", "meshopt-khr.gltf"].map(String::from);
    for name in PAINTED.map(|name| format!("{name}.obj")).into_iter().chain(compressed) {
        let picture = render(&name);
        let [red, blue] = [0, 2].map(|channel| mostly(&picture, channel));
        assert!(
            red.len().min(blue.len()) > 50
                && red.iter().sum::<usize>() / red.len() < blue.iter().sum::<usize>() / blue.len(),
            "{name}"
        );
    }
    // Alpha counts only where the mode says so, and a mirror leaves fronts in front.
    edited(&folder, "clear-case.gltf", |document| {
        document["materials"]
            .as_array_mut()
            .unwrap()
            .iter_mut()
            .for_each(|material| material["alphaMode"] = json!("OPAQUE"));
    });
    assert!(mostly(&render("m.gltf"), 0).is_empty());
    folder.write("s.toml", "[[object]]\nmodel = 'inverted-hull.gltf'\nscale = [-1, 1, 1]");
    assert!(render("s.toml").differences(&render("inverted-hull.gltf")) < 50);
}

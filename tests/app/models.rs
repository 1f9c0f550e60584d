//! Small model files of every kind that is read, whole and broken.

use base64::Engine;

use crate::support::*;

const SQUARE: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 1.0, 0.0], [2.0, 1.0, 0.0]];
const STL: &str = "solid one\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex 0 1 0\n\
    endloop\nendfacet\nendsolid one\n";
/// A U, open at the top.
const OBJ: &str = "# a part\nmtllib m.mtl\nusemtl Paint\nv 0 0 0\nv 3 0 0\nv 3 3 0\nv 2 3 0\nv 2 1 0\n\
    v 1 1 0\nv 1 3 0\nv 0 3 0\nvn 0 0 1\nf 1//1 2//1 3//1 4//1 5//1 6//1 7//1 -1//1\n";

/// The program, with half a gigabyte of memory where the system can say so.
pub fn capped(folder: &Folder, arguments: &str) -> std::process::Command {
    if !cfg!(target_os = "linux") {
        return folder.command(arguments);
    }
    let mut command = folder.program("sh");
    command.args(["-c", &format!("ulimit -v 500000; exec \"$0\" {arguments}"), PROGRAM]);
    command
}

pub fn binary_stl(header: &str, corners: &[[f32; 3]]) -> Vec<u8> {
    let mut bytes = format!("{header:80}").into_bytes();
    bytes.extend((corners.len() as u32 / 3).to_le_bytes());
    for triangle in corners.chunks(3) {
        bytes.extend([&[0; 12], bytemuck::cast_slice(triangle), &[0, 0][..]].concat());
    }
    bytes
}

/// The square's corners, then these indices of `width` bytes each.
fn gltf(mode: u32, indices: &[u32], width: usize) -> (Value, Vec<u8>) {
    let mut buffer = bytemuck::cast_slice(&SQUARE).to_vec();
    buffer.extend(indices.iter().flat_map(|index| index.to_le_bytes()[..width].to_vec()));
    let document = json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "name": "sheet", "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 }, "indices": 1, "mode": mode }] }],
        "accessors": [
            { "bufferView": 0, "componentType": 5126, "count": 4, "type": "VEC3" },
            { "bufferView": 0, "byteOffset": 48, "componentType": 5121 + width / 2 * 2, "count": indices.len(), "type": "SCALAR" },
        ],
        "bufferViews": [{ "buffer": 0, "byteLength": buffer.len() }],
        "buffers": [{ "byteLength": buffer.len(), "uri": "the%20data.bin" }],
    });
    (document, buffer)
}

/// A folder with the square in `m.gltf`, after an edit.
pub fn square(edit: impl FnOnce(&mut Value)) -> Folder {
    let (mut document, buffer) = gltf(4, &[0, 1, 2, 2, 1, 3], 2);
    edit(&mut document);
    let folder = Folder::with("m.gltf", document.to_string());
    folder.write("the data.bin", buffer);
    folder
}

fn glb() -> Vec<u8> {
    let (mut document, buffer) = gltf(4, &[0, 1, 2, 2, 1, 3], 2);
    document["buffers"][0].as_object_mut().unwrap().remove("uri");
    let text = format!("{:600}", document.to_string());
    let length = |bytes: usize| (bytes as u32).to_le_bytes();
    let body = [
        &length(text.len())[..],
        b"JSON",
        text.as_bytes(),
        &length(buffer.len()),
        b"BIN\0",
        &buffer,
    ]
    .concat();
    [&b"glTF"[..], &length(2), &length(12 + body.len()), &body].concat()
}

pub fn with_cameras(document: &mut Value) {
    document["scenes"][0]["nodes"] = json!([0, 1, 2, 3]);
    for (camera, name) in ["wide", "flat", "endless"].into_iter().enumerate() {
        let node = json!({ "name": name, "camera": camera, "translation": [0.5, 0.5, 3] });
        document["nodes"].as_array_mut().unwrap().push(node);
    }
    document["cameras"] = json!([
        { "type": "perspective", "perspective": { "yfov": 0.7, "aspectRatio": 2, "znear": 1, "zfar": 5 } },
        { "type": "orthographic", "orthographic": { "xmag": 2, "ymag": 4, "znear": 1, "zfar": 5 } },
        { "type": "perspective", "perspective": { "yfov": 0.7, "znear": 1 } },
    ]);
}

/// The object that is hit straight behind each of these points of the plane z = 0.
fn hits(folder: &Folder, model: &str, points: &[[f64; 2]]) -> Vec<Value> {
    let camera = "[camera]\neye = [0, 0, 9]\ntarget = [0, 0, 0]\nprojection = 'ortho'\nheight = 10";
    folder.write("s.toml", format!("{camera}\n[[object]]\nmodel = '{model}'"));
    let pixels: String =
        points.iter().map(|[x, y]| format!(" --pixel {},{}", 5.0 + x, 5.0 - y)).collect();
    let report = folder.inspect(&format!("s.toml --size 10x10 {pixels}"));
    report["rays"].as_array().unwrap().iter().map(|ray| ray["hit"]["object"].clone()).collect()
}

#[test]
fn gltf_lists_strips_and_fans_with_any_index_type_cover_the_square() {
    for (mode, indices) in [(4, &[0, 1, 2, 2, 1, 3][..]), (5, &[0, 1, 2, 3]), (6, &[0, 1, 3, 2])] {
        for width in [1, 2, 4] {
            let (mut document, buffer) = gltf(mode, indices, width);
            let data = base64::prelude::BASE64_STANDARD.encode(buffer);
            document["buffers"][0]["uri"] =
                json!(format!("data:application/octet-stream;base64,{data}"));
            let folder = Folder::with("m.gltf", document.to_string());
            assert_eq!(
                hits(&folder, "m.gltf", &[[0.1, 0.5], [1.9, 0.5], [1.0, 0.1], [1.0, 0.9]]),
                ["sheet"; 4]
            );
        }
    }
    assert_eq!(
        hits(&Folder::with("m.GLB", glb()), "m.GLB", &[[0.1, 0.5], [1.9, 0.5]]),
        ["sheet"; 2]
    );
}

#[test]
fn gltf_nodes_nest_and_may_mirror() {
    let folder = square(|document| {
        // A quarter turn about Z, not of unit length.
        let parent = json!({ "children": [1], "translation": [4, 0, 0], "rotation": [0, 0, 1, 1] });
        document["nodes"] = json!([parent, { "name": "sheet", "mesh": 0, "scale": [-1, 1, 1] }]);
    });
    like(
        &folder.inspect("m.gltf")["scene"]["bounds"],
        &json!({ "min": [3, -2, 0], "max": [4, 0, 0] }),
    );
    assert_eq!(hits(&folder, "m.gltf", &[[3.5, -0.5]]), ["sheet"]);
}

#[test]
fn gltf_cameras_give_the_specifications_matrices() {
    let (folder, y) = (square(with_cameras), 0.35_f64.tan().recip());
    for (camera, projection) in [
        ("wide", json!([[y / 2.0, 0, 0, 0], [0, y, 0, 0], [0, 0, -1.5, -2.5], [0, 0, -1, 0]])),
        ("1", json!([[0.5, 0, 0, 0], [0, 0.25, 0, 0], [0, 0, -0.5, -1.5], [0, 0, 0, 1]])),
        ("endless", json!([[y / 1.5, 0, 0, 0], [0, y, 0, 0], [0, 0, -1, -2], [0, 0, -1, 0]])),
    ] {
        let report =
            folder.inspect(&format!("m.gltf --camera {camera} --size 900x600 --convention opengl"));
        let view = json!([[1, 0, 0, -0.5], [0, 1, 0, -0.5], [0, 0, 1, -3], [0, 0, 0, 1]]);
        like(&report, &json!({ "projection": projection, "view": view }));
    }
    folder.refuses("inspect m.gltf --camera wyde", &["did you mean `wide`"]);
}

#[test]
fn a_key_counts_over_the_bars_beside_a_gltf_camera() {
    let folder = square(with_cameras);
    let events = json!([{ "event": "move", "x": 5, "y": 5 }, { "event": "key", "key": "7" }]);
    folder.write("top.jsonl", lines(&events));
    let report = folder.inspect("m.gltf --camera wide --size 900x600 --replay top.jsonl");
    like(&report, &json!({ "camera": { "polar": 0 } }));
}

#[test]
fn a_concave_face_keeps_its_outline() {
    let found = hits(
        &Folder::with("m.obj", OBJ),
        "m.obj",
        &[[0.5, 2.5], [1.5, 2.0], [2.5, 2.5], [1.5, 0.5]],
    );
    assert_eq!(found.iter().map(Value::is_string).collect::<Vec<_>>(), [true, false, true, true]);
}

#[test]
fn stl_may_hold_two_solids_and_a_binary_one_may_begin_with_solid() {
    assert_eq!(Folder::with("m.stl", STL.repeat(2)).inspect("m.stl")["scene"]["triangles"], 2);
    let binary = Folder::with("m.STL", binary_stl("solid one", &SQUARE[..3])).inspect("m.STL");
    assert_eq!(binary, Folder::with("m.stl", STL).inspect("m.stl"));
}

#[test]
fn text_models_load_as_people_save_them() {
    for (name, text, word) in [("m.obj", OBJ, "part"), ("m.stl", STL, "one")] {
        let wanted = Folder::with(name, text).inspect(name);
        let legacy =
            text.split(word).map(str::as_bytes).collect::<Vec<_>>().join(&b"pi\xe8ce \xb7\xbd"[..]);
        let respelt = [text.to_uppercase().into(), text.replace(' ', "\t").into(), legacy];
        for bytes in as_people_save(text).into_iter().chain(respelt) {
            assert_eq!(Folder::with(name, bytes).inspect(name), wanted);
        }
    }
}

#[test]
fn a_model_opens_fitted_whatever_its_size_or_place() {
    for (size, place) in [(1e-9, 0.0), (1.0, 5e7), (1e12, -3e12)] {
        let corners = [[0.0, 0.0, 0.0], [1.0, 0.0, 1.0], [0.0, 1.0, 1.0]]
            .map(|corner| corner.map(|n: f64| n * size + place));
        let text: String = corners.iter().map(|[x, y, z]| format!("v {x} {y} {z}\n")).collect();
        let points: String =
            corners.iter().map(|[x, y, z]| format!(" --point {x},{y},{z}")).collect();
        let report = Folder::with("m.obj", text + "f 1 2 3").inspect(&format!("m.obj {points}"));
        like(&report["camera"], &json!({ "polar": 65, "azimuth": 35, "reversed_z": true }));
        like(
            &report["points"],
            &json!([{ "visible": true }, { "visible": true }, { "visible": true }]),
        );
        assert!(number(&report["camera"]["height"]) < 2.5 * size);
    }
}

#[test]
fn a_broken_gltf_is_named_with_its_fault() {
    for (pointer, value, words) in [
        ("/accessors/0/count", json!(3), &["bad index"][..]),
        ("/accessors/0/count", json!(4_000_000_000_u64), &["past the end of its buffer"]),
        ("/nodes/0/mesh", json!(7), &["no mesh 7"]),
        ("/nodes/0", json!({ "children": [0] }), &["its own ancestor"]),
        ("/buffers/0/uri", json!("gone.bin"), &["buffer 0", "gone.bin"]),
        (
            "/buffers/0/uri",
            json!("https://models.invalid/a.bin"),
            &["never reads from the network"],
        ),
        ("/buffers/0/byteLength", json!(9999), &["truncated"]),
        ("/asset/version", json!("1.0"), &["export it as glTF 2.0"]),
    ] {
        let folder = square(|document| *document.pointer_mut(pointer).unwrap() = value);
        folder.refuses("inspect m.gltf", &[&["m.gltf"], words].concat());
    }
    let compressed =
        square(|document| document["extensionsRequired"] = json!(["WEB3D_quantized_attributes"]));
    compressed.refuses("inspect m.gltf", &["WEB3D_quantized_attributes", "export it without"]);
}

#[test]
fn other_broken_models_are_named_with_their_faults() {
    let mut boastful = binary_stl("", &SQUARE[..3]);
    boastful[80..84].fill(0xff);
    for (name, bytes, cause) in [
        ("m.stl", boastful, "declares 4294967295 triangles"),
        ("m.stl", binary_stl("", &[[f32::NAN; 3]; 3]), "NaN"),
        ("m.stl", STL[..60].into(), "line 5"),
        ("m.stl", STL.replace("endfacet\nendsolid one", "").into(), "truncated inside a facet"),
        ("m.stl", Vec::new(), "too short"),
        ("m.obj", OBJ.replace("7//1", "70").into(), "invalid vertex index"),
        ("m.obj", OBJ.replace("v 3 3 0", "v 3 nan 0").into(), "line 6"),
        ("m.obj", "v 0 0 0".into(), "no triangles"),
        ("m.glb", glb()[..200].into(), "truncated"),
        ("m.fbx", Vec::new(), "export it as glTF"),
    ] {
        Folder::with(name, bytes).refuses(&format!("inspect {name}"), &[name, cause]);
    }
}

#[test]
fn a_cut_or_corrupt_file_gives_an_error_or_a_scene_and_never_a_panic() {
    let folder = square(with_cameras);
    let case = |name: &str| std::fs::read(format!("{ROOT}/tests/data/models/{name}")).unwrap();
    let originals: [(&str, Vec<u8>); 14] = [
        ("m.gltf", case("meshopt-khr.gltf")),
        ("m.glb", case("meshopt-quad.glb")),
        ("m.gltf", case("draco.gltf")),
        ("m.gltf", case("draco-sequential.gltf")),
        ("m.gltf", case("skin.gltf")),
        ("m.gltf", case("morph.gltf")),
        ("m.gltf", case("instancing.gltf")),
        ("m.mtl", case("names-hash.mtl")),
        ("m.gltf", folder.read("m.gltf").into()),
        ("m.glb", glb()),
        ("m.obj", OBJ.into()),
        ("m.stl", STL.into()),
        ("m.stl", binary_stl("", &SQUARE[..3])),
        ("m.toml", include_bytes!("../fixtures/v1/scene.toml").into()),
    ];
    folder.write("part.stl", STL);
    folder.write("m.obj", OBJ);
    let mut random = fastrand::Rng::with_seed(1);
    for (name, original) in originals {
        for _ in 0..120 {
            let mut bytes = original.clone();
            let digits: Vec<usize> =
                (0..bytes.len()).filter(|i| bytes[*i].is_ascii_digit()).collect();
            let at = random.usize(..bytes.len());
            match (random.u8(..4), random.choice(digits)) {
                (0, _) => bytes.truncate(at),
                // Most damage stops at the parser. Another number gets past it.
                (1 | 2, Some(at)) => drop(bytes.splice(
                    at..=at,
                    random.choice(["0", "3", "-1", "4294967295", "1e38"]).unwrap().bytes(),
                )),
                _ => bytes[at] = random.u8(..),
            }
            folder.write(name, &bytes);
            let output =
                capped(&folder, &format!("inspect {} --pixel 640,360", name.replace("mtl", "obj")))
                    .output()
                    .unwrap();
            let outcome = (
                output.status.code(),
                output.stdout.is_empty() && output.stderr.starts_with(b"orbitlens: "),
            );
            assert!(
                matches!(outcome, (Some(0), false) | (Some(1), true)),
                "{output:?}\n{}",
                bytes.escape_ascii()
            );
        }
    }
}

#[test]
#[ignore = "needs a GPU"]
fn base_and_vertex_colours_show_under_a_light_at_the_camera() {
    let folder = square(|document| {
        document["meshes"][0]["primitives"][0]["material"] = json!(0);
        document["materials"] =
            json!([{ "pbrMetallicRoughness": { "baseColorFactor": [1, 0.2159, 0, 1] } }]);
        document["nodes"][0]["scale"] = json!([-1, 1, 1]);
    });
    folder.write("m.obj", OBJ);
    folder.write("m.mtl", "newmtl Paint\nKd 0 0 1");
    folder.write("v.obj", "v -1 0 0 0 1 0\nv 1 0 0 0 1 0\nv 0 1 0 0 1 0\nf 1 2 3");
    folder.write("front.jsonl", r#"{"event":"key","key":"1"}"#);
    for (model, color) in
        [("m.gltf", [255, 128, 0]), ("m.obj", [0, 0, 255]), ("v.obj", [0, 255, 0])]
    {
        let shows = |more: &str| {
            folder.render(&format!("{model} --size 100x100 {more}")).pixels.contains(&color)
        };
        assert!(
            shows("--replay front.jsonl") && !shows(""),
            "{model}: full only where it faces the camera"
        );
    }
}

//! Loads documents from bytes in memory, as a web page does.

use std::rc::Rc;
use std::sync::Arc;

use anyhow::Result;

use super::{Document, Source};
use crate::model::{LoadContext, LoadStatus};
use crate::platform::dropped_files::DroppedFiles;

const OBJ: &[u8] = b"mtllib Colours.MTL\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\n";
const MTL: &[u8] = b"newmtl a\nKd 1 0 0\n";
const STL: &[u8] = b"solid\nfacet\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 1 0\n\
    endloop\nendfacet\nendsolid\n";
const GLTF: &[u8] = br#"{"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
    "accessors": [{"bufferView": 0, "count": 3, "type": "VEC3", "componentType": 5121}],
    "bufferViews": [{"buffer": 0, "byteLength": 9}],
    "buffers": [{"uri": "data/my%20buffer.bin", "byteLength": 9}]}"#;
const BUFFER: &[u8] = &[0, 0, 0, 1, 0, 0, 0, 1, 0];
const SCENE: &[u8] =
    b"[[object]]\nmodel = 'parts/a.obj'\n[[object]]\nmodel = 'b.stl'\n[[object]]\nmodel = '../c.gltf'";
const FILES: [(&str, &[u8]); 6] = [
    ("scene.toml", SCENE),
    ("a.obj", OBJ),
    ("colours.mtl", MTL),
    ("b.stl", STL),
    ("c.gltf", GLTF),
    ("my buffer.bin", BUFFER),
];

fn load(name: &str, files: &[(&str, &[u8])], status: &Arc<LoadStatus>) -> Result<Document> {
    let files = Rc::new(DroppedFiles::from_bytes(files));
    let context = LoadContext { files, status: Some(status.clone()) };
    pollster::block_on(Source::File(name.into()).load_with(&context))
}

#[test]
fn every_format_loads_with_the_files_that_it_refers_to() {
    let document = load("scene.toml", &FILES, &Arc::default()).unwrap();
    assert_eq!(document.scene.triangle_count(), 3);
    assert_eq!(document.notices(), [""; 0]);
}

#[test]
fn a_missing_file_is_named_and_remembered() {
    let status = Arc::default();
    let error = load("scene.toml", &FILES[..5], &status).err().unwrap();
    assert!(format!("{error:#}").contains("my buffer.bin"), "{error:#}");
    assert!(status.missing_files().last().unwrap().ends_with("data/my buffer.bin"));
}

#[test]
fn a_cancelled_load_of_any_format_fails() {
    let status = Arc::new(LoadStatus::default());
    status.cancel();
    for name in ["scene.toml", "a.obj", "b.stl", "c.gltf"] {
        let error = load(name, &FILES, &status).err().unwrap();
        assert!(format!("{error:#}").contains("cancelled"), "{name}: {error:#}");
    }
}

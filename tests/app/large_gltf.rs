//! Small glTF files that describe a great deal of work, by sharing items or by compression.
//!
//! Each file must open or be refused under a memory cap. The sizes are chosen so that a reader that
//! repeats the work for each use of an item runs out of memory or takes minutes.

use crate::models::capped;
use crate::support::*;

const U8: u32 = 5121;
const U32: u32 = 5125;
const F32: u32 = 5126;

const TRIANGLE: [f32; 9] = [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0];
/// The accessor of the three positions in [`TRIANGLE`].
const POSITIONS: usize = 0;
/// The accessor of the indices 0, 1 and 2.
const INDICES: usize = 1;
/// The number of times that a test uses a shared item.
const USES: usize = 10_000;

/// A glTF file under construction. It starts as one node whose mesh is one triangle.
struct Gltf {
    json: Value,
    buffer: Vec<u8>,
}

impl Gltf {
    fn new() -> Self {
        let json = json!({
            "asset": { "version": "2.0" },
            "nodes": [{ "mesh": 0 }],
            "meshes": [{ "primitives": [triangle()] }],
            "accessors": [],
            "bufferViews": [],
        });
        let mut gltf = Self { json, buffer: Vec::new() };
        let view = gltf.add_view(bytemuck::cast_slice(&TRIANGLE));
        gltf.add_accessor(Some(view), "VEC3", F32, 3);
        let view = gltf.add_view(&[0, 1, 2, 0]);
        gltf.add_accessor(Some(view), "SCALAR", U8, 3);
        gltf
    }

    /// Appends an item to a top-level array, and returns its index.
    fn add(&mut self, array: &str, item: Value) -> usize {
        let items = self.json[array].as_array_mut().unwrap();
        items.push(item);
        items.len() - 1
    }

    fn add_view(&mut self, bytes: &[u8]) -> usize {
        let offset = self.buffer.len();
        self.buffer.extend_from_slice(bytes);
        let view = json!({ "buffer": 0, "byteOffset": offset, "byteLength": bytes.len() });
        self.add("bufferViews", view)
    }

    /// Adds a meshopt view that decodes to `size` zeros from about a thousandth of that size.
    fn add_compressed_zeros(&mut self, size: usize) -> usize {
        let count = size / 4;
        let view = self.add_view(&[vec![0xa1], vec![0xaa; count / 256], vec![0; 24]].concat());
        let mut extension = self.json["bufferViews"][view].clone();
        extension["byteStride"] = json!(4);
        extension["count"] = json!(count);
        extension["mode"] = json!("ATTRIBUTES");
        self.json["bufferViews"][view]["extensions"]["KHR_meshopt_compression"] = extension;
        view
    }

    /// Adds an accessor. Without a view, its elements are zero.
    fn add_accessor(
        &mut self,
        view: Option<usize>,
        element_type: &str,
        component_type: u32,
        count: usize,
    ) -> usize {
        let accessor = json!({
            "bufferView": view,
            "type": element_type,
            "componentType": component_type,
            "count": count,
        });
        self.add("accessors", accessor)
    }

    /// Adds an accessor of `count` positions that are all sparse, with unsorted indices.
    fn add_sparse_positions(&mut self, count: u32) -> usize {
        let indices: Vec<u32> = (0..count).map(|i| i * 7919 % count).collect();
        let indices = self.add_view(bytemuck::cast_slice(&indices));
        let values = self.add_view(&vec![0; 12 * count as usize]);
        let accessor = self.add_accessor(None, "VEC3", F32, count as usize);
        self.json["accessors"][accessor]["sparse"] = sparse(count as usize, indices, values);
        accessor
    }

    /// Returns a triangle whose vertices are bound to the first joint of a skin.
    fn skinned_triangle(&mut self) -> Value {
        let zeros = self.add_accessor(None, "VEC4", U8, 3);
        json!({ "attributes": { "POSITION": POSITIONS, "JOINTS_0": zeros, "WEIGHTS_0": zeros } })
    }

    fn set_primitives(&mut self, primitives: impl IntoIterator<Item = Value>) {
        self.json["meshes"][0]["primitives"] = primitives.into_iter().collect();
    }

    fn set_nodes(&mut self, nodes: impl IntoIterator<Item = Value>) {
        self.json["nodes"] = nodes.into_iter().collect();
    }

    /// Makes `node` the only leaf of a hierarchy in which it occurs 2¹⁴ times.
    fn set_repeated_node(&mut self, node: Value) {
        let parents = (1..=14).map(|next| json!({ "children": [next, next] }));
        self.set_nodes(parents.chain([node]));
    }

    fn save(&mut self) -> Folder {
        self.json["buffers"] = json!([{ "uri": "m.bin", "byteLength": self.buffer.len() }]);
        let folder = Folder::with("m.gltf", self.json.to_string());
        folder.write("m.bin", &self.buffer);
        folder
    }

    /// Checks that the file opens with this many triangles, and returns the report on its scene.
    #[track_caller]
    fn assert_opens(&mut self, triangles: usize) -> Value {
        let folder = self.save();
        let scene = parse(&succeeds(&mut capped(&folder, "inspect --json m.gltf")))["scene"].take();
        assert_eq!(scene["triangles"], triangles);
        scene
    }

    #[track_caller]
    fn assert_refused(&mut self, words: &[&str]) {
        let folder = self.save();
        refuses(&mut capped(&folder, "inspect m.gltf"), words);
    }
}

fn triangle() -> Value {
    triangle_in(POSITIONS)
}

/// Returns a primitive that uses the first three elements of an accessor.
fn triangle_in(positions: usize) -> Value {
    json!({ "attributes": { "POSITION": positions }, "indices": INDICES })
}

fn sparse(count: usize, indices: usize, values: usize) -> Value {
    json!({
        "count": count,
        "indices": { "bufferView": indices, "componentType": U32 },
        "values": { "bufferView": values },
    })
}

/// Returns JSON that is slow to parse, even for a parser that only skips it.
fn long_array() -> Value {
    json!(vec![0; 200_000])
}

/// Returns a Draco stream of one triangle in `vertex_count` vertices, which are all at the origin.
///
/// The stream is about 50 bytes long for any count, because a constant needs no bits to encode.
fn draco_stream(vertex_count: u32) -> Vec<u8> {
    assert!((1 << 21..1 << 28).contains(&vertex_count), "other counts have other encodings");
    // Version 2.2, a triangle mesh, sequential encoding, no flags, and one face.
    let mut stream = b"DRACO\x02\x02\x01\x00\x00\x00\x01".to_vec();
    // The number of vertices is a variable-length integer.
    stream.extend([0, 7, 14].map(|shift| (vertex_count >> shift) as u8 | 0x80));
    stream.push((vertex_count >> 21) as u8);
    // The indices are not compressed.
    stream.push(1);
    stream.extend([0, 1, 2].map(u32::to_le_bytes).concat());
    // One integer decoder for one attribute: a position of three `i32`, with ID 0.
    stream.extend([1, 1, 0, 5, 3, 0, 0, 1]);
    // No prediction, and entropy coding with an alphabet of one symbol.
    stream.extend([0xfe, 1, 1, 1, 1, 0x01, 0x40, 1, 0]);
    stream
}

/// Adds a view with a Draco stream, and returns a primitive that uses it.
fn draco_primitive(gltf: &mut Gltf, vertex_count: u32) -> Value {
    let view = gltf.add_view(&draco_stream(vertex_count));
    let positions = gltf.add_accessor(None, "VEC3", F32, vertex_count as usize / 2);
    let extension = json!({ "bufferView": view, "attributes": { "POSITION": 0 } });
    json!({
        "attributes": { "POSITION": positions },
        "extensions": { "KHR_draco_mesh_compression": extension },
    })
}

#[test]
fn a_sparse_count_is_checked_before_anything_is_allocated() {
    for (accessor_count, sparse_count, words) in [
        (3, 80_000_000, ["sparse count of 80000000", "export it again"]),
        (60_000_000, 60_000_000, ["limit of 150000000 element reads", "without sparse"]),
        (80_000_000, 80_000_000, ["limit of 20000000 triangles", "simplify"]),
    ] {
        let mut gltf = Gltf::new();
        let view = gltf.add_compressed_zeros(1000 << 20);
        let positions = gltf.add_accessor(None, "VEC3", F32, accessor_count);
        gltf.json["accessors"][positions]["sparse"] = sparse(sparse_count, view, view);
        gltf.set_primitives([triangle_in(positions)]);
        gltf.assert_refused(&words);
    }
}

#[test]
fn a_shared_sparse_accessor_is_sorted_once() {
    let mut gltf = Gltf::new();
    let positions = gltf.add_sparse_positions(50_000);
    gltf.set_primitives(vec![triangle_in(positions); USES]);
    gltf.assert_opens(USES);
}

#[test]
fn sparse_indices_that_many_accessors_share_are_sorted_once() {
    let mut gltf = Gltf::new();
    let first = gltf.add_sparse_positions(50_000);
    let accessor = gltf.json["accessors"][first].clone();
    let primitives: Vec<Value> =
        (0..USES).map(|_| triangle_in(gltf.add("accessors", accessor.clone()))).collect();
    gltf.set_primitives(primitives);
    gltf.assert_opens(USES);
}

#[test]
fn a_shared_accessor_view_or_material_is_parsed_once() {
    let mut gltf = Gltf::new();
    let accessor = gltf.json["accessors"][POSITIONS].clone();
    let mut primitives = Vec::new();
    for _ in 0..USES {
        let mut primitive = triangle_in(gltf.add("accessors", accessor.clone()));
        primitive["material"] = json!(0);
        primitives.push(primitive);
    }
    gltf.set_primitives(primitives);
    gltf.json["accessors"][INDICES]["max"] = long_array();
    gltf.json["bufferViews"][0]["extras"] = long_array();
    gltf.json["materials"] = json!([{ "extras": long_array() }]);
    gltf.assert_opens(USES);
}

#[test]
fn primitives_may_each_use_a_small_part_of_a_large_accessor() {
    let mut gltf = Gltf::new();
    let positions = gltf.add_accessor(None, "VEC3", F32, 7_000_000);
    gltf.set_primitives(vec![triangle_in(positions); 5 * USES]);
    gltf.assert_opens(5 * USES);
}

#[test]
fn a_mesh_with_many_poses_is_parsed_once() {
    let mut gltf = Gltf::new();
    gltf.json["meshes"][0]["extras"] = long_array();
    gltf.json["meshes"][0]["primitives"][0]["targets"] = json!([{ "POSITION": POSITIONS }]);
    gltf.set_nodes((0..USES).map(|weight| json!({ "mesh": 0, "weights": [weight] })));
    let scene = gltf.assert_opens(USES);
    like(&scene["bounds"]["max"], &json!([USES, USES, 0]));
}

#[test]
fn weights_without_morph_targets_do_not_make_a_new_pose() {
    let mut gltf = Gltf::new();
    let mut primitives = vec![json!({ "mode": 0 }); USES];
    primitives.push(triangle());
    gltf.set_primitives(primitives);
    gltf.set_nodes((0..USES).map(|weight| json!({ "mesh": 0, "weights": [weight] })));
    gltf.assert_opens(USES);
}

#[test]
fn the_primitives_of_all_poses_are_limited() {
    let mut gltf = Gltf::new();
    gltf.set_primitives(vec![json!({ "targets": [{}] }); USES]);
    gltf.set_nodes((0..USES).map(|weight| json!({ "mesh": 0, "weights": [weight] })));
    gltf.assert_refused(&["limit of 2000000 primitives", "merge the primitives"]);
}

#[test]
fn too_many_triangles_are_refused_before_they_are_all_built() {
    let mut gltf = Gltf::new();
    let positions = gltf.add_accessor(None, "VEC3", F32, 240_000);
    let primitive = json!({ "attributes": { "POSITION": positions }, "mode": 5, "targets": [{}] });
    gltf.json["meshes"] = json!(vec![json!({ "primitives": [primitive] }); 20]);
    // Neither the 20 meshes nor the 50 poses of one mesh exceed the limit on their own.
    gltf.set_nodes((0..1000).map(|node| json!({ "mesh": node % 20, "weights": [node] })));
    gltf.assert_refused(&["limit of 20000000 triangles", "simplify"]);
}

#[test]
fn vertices_times_morph_targets_are_limited() {
    let mut gltf = Gltf::new();
    let positions = gltf.add_accessor(None, "VEC3", F32, 240_000);
    let targets = vec![json!({ "POSITION": positions }); USES];
    gltf.set_primitives([json!({ "attributes": { "POSITION": positions }, "targets": targets })]);
    gltf.json["meshes"][0]["weights"] = json!(vec![1; USES]);
    gltf.assert_refused(&["morph targets", "limit of 150000000", "pose applied"]);
}

#[test]
fn a_skin_that_many_meshes_share_is_read_once() {
    let mut gltf = Gltf::new();
    let primitive = gltf.skinned_triangle();
    gltf.json["meshes"] = json!(vec![json!({ "primitives": [primitive] }); USES]);
    gltf.json["skins"] = json!([{ "joints": long_array() }]);
    gltf.set_nodes((0..USES).map(|mesh| json!({ "mesh": mesh, "skin": 0 })));
    gltf.assert_opens(USES);
}

#[test]
fn the_joints_of_all_skins_are_limited() {
    let mut gltf = Gltf::new();
    let primitive = gltf.skinned_triangle();
    gltf.set_primitives([primitive]);
    gltf.json["skins"] = json!([{ "joints": vec![0; 4_000_001] }]);
    gltf.json["nodes"][0]["skin"] = json!(0);
    gltf.assert_refused(&["limit of 4000000 joints", "pose applied"]);
}

#[test]
fn a_shared_camera_is_parsed_once_and_its_name_is_truncated() {
    let mut gltf = Gltf::new();
    gltf.json["cameras"] = json!([{
        "name": "€".repeat(100_000),
        "perspective": { "yfov": 1, "znear": 1 },
        "extras": long_array(),
    }]);
    gltf.set_repeated_node(json!({ "mesh": 0, "camera": 0 }));
    let scene = gltf.assert_opens(1 << 14);
    assert_eq!(scene["cameras"], json!(vec!["€".repeat(85); 1 << 14]));
}

#[test]
fn the_weights_and_instances_of_a_repeated_node_are_read_once() {
    let mut gltf = Gltf::new();
    gltf.json["meshes"][0]["primitives"][0]["targets"] = json!(vec![json!({}); 200_000]);
    let invalid = gltf.add("accessors", json!({ "extras": long_array(), "count": "three" }));
    let attributes: Value = (0..USES).map(|id| (format!("_{id}"), invalid)).collect();
    gltf.set_repeated_node(json!({
        "mesh": 0,
        "weights": long_array(),
        "extensions": { "EXT_mesh_gpu_instancing": { "attributes": attributes } },
    }));
    gltf.assert_opens(1 << 14);
}

#[test]
fn an_invalid_hidden_node_is_parsed_once() {
    let mut gltf = Gltf::new();
    let hidden = json!({ "KHR_node_visibility": { "visible": false } });
    gltf.add("nodes", json!({ "children": vec![2; USES], "extensions": hidden }));
    gltf.add("nodes", json!({ "extras": long_array(), "mesh": "none" }));
    gltf.assert_opens(1);

    gltf.add("nodes", json!({ "children": vec![1; USES] }));
    gltf.assert_refused(&["limit of 250000 times", "GPU instancing"]);
}

#[test]
fn shared_draco_streams_are_not_decoded_for_each_primitive() {
    let mut gltf = Gltf::new();
    let primitives = [draco_primitive(&mut gltf, 1 << 21), draco_primitive(&mut gltf, 1 << 21)];
    gltf.set_primitives(primitives.into_iter().cycle().take(USES));
    gltf.assert_opens(USES);
}

#[test]
fn the_size_of_decoded_draco_data_is_limited() {
    let mut gltf = Gltf::new();
    for vertex_count in [20_000_000, 80_000_000] {
        let primitive = draco_primitive(&mut gltf, vertex_count);
        gltf.set_primitives([primitive]);
        gltf.assert_refused(&["too large for its number of triangles", "without Draco"]);
    }

    let primitives: Vec<Value> = (0..1000).map(|_| draco_primitive(&mut gltf, 1 << 21)).collect();
    gltf.set_primitives(primitives);
    gltf.assert_refused(&["MiB for a file of this size", "without Draco"]);
}

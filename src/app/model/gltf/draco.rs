//! `KHR_draco_mesh_compression`, which compresses the triangles and attributes of a primitive.

use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use anyhow::{Error, Result, anyhow, bail, ensure};
use draco_core::metadata::METADATA_FLAG_MASK;
use draco_core::{DataType, DecodeLimits, DecoderBuffer, ErrorKind, GeometryMetadata, MeshDecoder};

use super::accessor::{Accessor, Accessors};
use super::document::{DracoExtension, Primitive, Unsigned};
use super::elements::{ComponentType, Elements, Format};
use crate::model::{MAX_BYTES, MAX_MODEL_TRIANGLES, check_triangles, malformed};
use crate::platform::files::MIB;

/// The size of the decoded attributes, in bytes, that is allowed however small the file is. It is
/// enough for the positions and normals of a connected mesh with the maximum number of triangles.
const BASE_DECODED_BYTES: u64 = 256 * MIB;
/// Each byte of the file's buffers allows this many more decoded bytes, up to [`MAX_BYTES`].
/// Without such a ratio, a few hundred bytes could decode to a gigabyte of constant values.
const DECODED_BYTES_PER_STORED_BYTE: u64 = 64;
/// The number of compressed bytes that may be read again because buffer views overlap.
const MAX_OVERLAPPING_BYTES: u64 = 32 * MIB;
/// The maximum average size of all decoded attributes of one vertex.
const MAX_BYTES_PER_VERTEX: u64 = 256;
/// The bytes of decoded attributes that one stream may have in addition to the most that its
/// triangles can use. See [`sequential_face_count`].
const MAX_UNUSED_VERTEX_BYTES: u64 = 32 * MIB;

/// Identifies compressed data by its address, so that equal buffer views share one decoded mesh.
type StreamKey = Range<*const u8>;

/// Decodes Draco streams, and keeps the ones that several primitives share.
///
/// A *stream* is the compressed data in one buffer view. Most streams are used once, and keeping
/// all of them would double the memory of a normal load. A decoded stream is therefore dropped when
/// the next stream is decoded. If it is needed again, it is decoded a second time and kept.
#[derive(Default)]
pub struct DracoDecoder {
    latest: Option<(StreamKey, Rc<DracoMesh>)>,
    shared: HashMap<StreamKey, Rc<DracoMesh>>,
    seen: HashSet<StreamKey>,
    /// The total size of the streams in `seen`.
    compressed_bytes: u64,
    /// The total size of the attributes of the streams in `seen`.
    decoded_bytes: u64,
}

impl DracoDecoder {
    /// Returns the decoded mesh of a primitive. The model already has `triangles_read` triangles.
    pub fn decode(
        &mut self,
        primitive: &Primitive,
        extension: &DracoExtension,
        accessors: &Accessors<'_>,
        triangles_read: usize,
    ) -> Result<Rc<DracoMesh>> {
        let counted_accessor = primitive.indices.or(primitive.attributes.get("POSITION").copied());
        let index_count = match counted_accessor {
            Some(index) => accessors.definition(index)?.count.0,
            None => 0,
        };
        check_triangles(triangles_read.saturating_add(index_count / 3))?;
        let view = extension.buffer_view.ok_or_else(|| malformed("the Draco data is missing"))?;
        let bytes: &[u8] = &accessors.buffers.view(view)?.bytes;
        let key = bytes.as_ptr_range();
        if let Some(mesh) = self.find(&key) {
            return Ok(mesh);
        }

        // Free the previous mesh before the next one is allocated.
        self.latest = None;
        let mesh;
        if self.seen.insert(key.clone()) {
            let stored_bytes = accessors.buffers.loaded_bytes() as u64;
            mesh = Rc::new(self.decode_new_stream(bytes, index_count, stored_bytes)?);
            self.latest = Some((key, mesh.clone()));
        } else {
            // This stream was counted against the limits when it was first decoded.
            mesh = Rc::new(DracoMesh::decode(bytes, index_count, MAX_BYTES, MAX_BYTES)?);
            self.shared.insert(key, mesh.clone());
        }
        Ok(mesh)
    }

    fn find(&self, key: &StreamKey) -> Option<Rc<DracoMesh>> {
        match &self.latest {
            Some((latest_key, mesh)) if latest_key == key => Some(mesh.clone()),
            _ => self.shared.get(key).cloned(),
        }
    }

    /// Decodes a stream for the first time, and counts it against the size limits. The limits grow
    /// with `stored_bytes`, which is the size of the buffers that have been loaded.
    fn decode_new_stream(
        &mut self,
        bytes: &[u8],
        index_count: usize,
        stored_bytes: u64,
    ) -> Result<DracoMesh> {
        self.compressed_bytes += bytes.len() as u64;
        ensure!(
            self.compressed_bytes <= stored_bytes + MAX_OVERLAPPING_BYTES,
            "the buffer views with Draco data overlap by more than the limit of {} MiB; \
             export the model without Draco compression",
            MAX_OVERLAPPING_BYTES / MIB
        );
        let limit = BASE_DECODED_BYTES + DECODED_BYTES_PER_STORED_BYTE * stored_bytes;
        let limit = limit.min(MAX_BYTES);
        let remaining = limit.saturating_sub(self.decoded_bytes);
        let mesh = DracoMesh::decode(bytes, index_count, remaining, limit)?;
        self.decoded_bytes += mesh.attribute_bytes;
        ensure!(self.decoded_bytes <= limit, too_much_data(limit));
        Ok(mesh)
    }
}

fn too_much_data(limit: u64) -> Error {
    anyhow!(
        "the Draco data is too large for its number of triangles, or exceeds the limit of {} MiB \
         for a file of this size; simplify the model or export it without Draco compression",
        limit / MIB
    )
}

/// Returns the number of triangles in a stream, if it uses the sequential encoding.
///
/// Such a stream states its number of vertices separately, so one triangle can have millions of
/// vertices. The other encoding, Edgebreaker, has only the vertices that its triangles use.
fn sequential_face_count(stream: &[u8]) -> Option<u64> {
    const EDGEBREAKER: u8 = 1;
    let (header, body) = stream.strip_prefix(b"DRACO")?.split_first_chunk()?;
    let [major, minor, _geometry_type, encoding, flags @ ..]: [u8; 6] = *header;
    if encoding == EDGEBREAKER {
        return None;
    }
    let mut input = DecoderBuffer::new(body);
    input.set_version(major, minor);
    if u16::from_le_bytes(flags) & METADATA_FLAG_MASK != 0 {
        GeometryMetadata::decode(&mut input).ok()?;
    }
    if (major, minor) < (2, 2) {
        input.decode_u32().ok().map(u64::from)
    } else {
        input.decode_varint().ok()
    }
}

/// A decoded Draco stream.
pub struct DracoMesh {
    mesh: draco_core::Mesh,
    /// The attributes by their unique IDs.
    attributes: HashMap<usize, DracoAttribute>,
    /// The size that all attributes have if each component is converted to `f32`.
    attribute_bytes: u64,
}

struct DracoAttribute {
    /// The position of the attribute in the decoded mesh.
    index: i32,
    /// The components, which are converted to `f32` on first use. Each `u32` holds the bits of one
    /// float, in little-endian order.
    floats: OnceCell<Vec<u32>>,
}

impl DracoMesh {
    /// Decodes a stream whose accessors declare `index_count` indices.
    ///
    /// The decoded attributes may take at most `max_bytes` bytes. `file_limit` is the limit for the
    /// whole file in bytes, and is used only in the error message.
    fn decode(bytes: &[u8], index_count: usize, max_bytes: u64, file_limit: u64) -> Result<Self> {
        // The counts in a damaged stream can be arbitrary, so the decoder is limited to a generous
        // multiple of the declared count.
        let max_count = 2 * index_count as u64 + 1024;
        let mut max_bytes = max_bytes.min(MAX_BYTES_PER_VERTEX * max_count);
        if let Some(face_count) = sequential_face_count(bytes) {
            let used_bytes = face_count.saturating_mul(3 * MAX_BYTES_PER_VERTEX);
            max_bytes = max_bytes.min(used_bytes.saturating_add(MAX_UNUSED_VERTEX_BYTES));
        }
        let limits = DecodeLimits::default()
            .with_max_faces(max_count.min(MAX_MODEL_TRIANGLES as u64))
            .with_max_points(max_count)
            .with_max_decoded_bytes(max_bytes);
        let mut mesh = draco_core::Mesh::new();
        let mut input = DecoderBuffer::new(bytes).with_limits(limits);
        if let Err(cause) = MeshDecoder::new().decode(&mut input, &mut mesh) {
            ensure!(cause.kind() != ErrorKind::LimitExceeded, too_much_data(file_limit));
            bail!(
                "the Draco data is truncated or malformed ({cause}); \
                 export or download the file again"
            );
        }
        let vertex_count = mesh.num_points() as u64;
        ensure!(
            vertex_count <= max_count,
            malformed("the Draco data has more vertices than its accessors declare")
        );

        let mut attributes = HashMap::new();
        let mut attribute_bytes = 0;
        for index in 0..mesh.num_attributes() {
            let attribute = mesh.attribute(index);
            attribute_bytes += 4 * u64::from(attribute.num_components()) * vertex_count;
            let id = attribute.unique_id() as usize;
            attributes.entry(id).or_insert(DracoAttribute { index, floats: OnceCell::new() });
        }
        Ok(Self { mesh, attributes, attribute_bytes })
    }

    pub fn triangle_count(&self) -> usize {
        self.mesh.num_faces()
    }

    /// Returns the vertex indices of a triangle.
    pub fn triangle(&self, index: usize) -> [usize; 3] {
        self.mesh.faces()[index].map(|point| point.0 as usize)
    }

    /// Returns the elements of the attribute with the unique ID `id`, which `accessor` describes.
    pub fn elements(
        &self,
        id: Unsigned,
        accessor: &Accessor,
        min_components: usize,
    ) -> Result<Elements<'_>> {
        let unsuitable = || malformed(format!("the Draco data has no suitable attribute {id}"));
        let entry = self.attributes.get(&id.0).ok_or_else(unsuitable)?;
        let attribute = self.mesh.attribute(entry.index);
        let components = usize::from(attribute.num_components());
        ensure!((min_components..=4).contains(&components), unsuitable());

        let stored_type = match attribute.data_type() {
            DataType::Int8 => ComponentType::I8,
            DataType::Uint8 => ComponentType::U8,
            DataType::Int16 => ComponentType::I16,
            DataType::Uint16 => ComponentType::U16,
            _ => ComponentType::F32,
        };
        let divisor = if accessor.normalized { stored_type.normalization_divisor() } else { 1.0 };
        let count = self.mesh.num_points();
        let floats = entry.floats.get_or_init(|| {
            let values = attribute.read_f32s(count, components);
            values.into_iter().map(|value| value.to_bits().to_le()).collect()
        });
        Ok(Elements {
            bytes: bytemuck::cast_slice(floats),
            stride: 4 * components,
            format: Format { component_type: ComponentType::F32, components, divisor },
            count,
            sparse: None,
        })
    }
}

//! `KHR_draco_mesh_compression`.

use anyhow::{Result, anyhow, ensure};
use draco_core::{DataType, DecodeLimits, DecoderBuffer, MeshDecoder};

use super::accessor::{Accessor, Elements};
use super::buffers::Buffers;
use super::document::{Extension, Primitive, Whole};
use crate::model::{MAX_BYTES, check_triangles, malformed};

pub struct Decoded(draco_core::Mesh);

impl Decoded {
    /// `before` is how many triangles the model has already.
    pub fn new(
        primitive: &Primitive,
        draco: &Extension,
        buffers: &Buffers<'_>,
        before: usize,
    ) -> Result<Self> {
        let promised = |index: Whole| {
            buffers.document.accessors.get(index, "accessor").map(|found: Accessor| found.count.0)
        };
        let corners = primitive.indices.or(primitive.attributes.get("POSITION").copied());
        let corners = corners.map(promised).transpose()?.unwrap_or(0);
        check_triangles(before.saturating_add(corners / 3))?;
        let view = draco.buffer_view.ok_or_else(|| malformed("its Draco data is missing"))?;
        let (bytes, _) = buffers.view(view)?;
        // The stream's own counts may be noise, so it gets room in proportion to the accessors'.
        let most = 2 * corners as u64 + 1024;
        let limits = DecodeLimits::default()
            .with_max_faces(most)
            .with_max_points(most)
            .with_max_decoded_bytes(MAX_BYTES.min(256 * most));
        let mut mesh = draco_core::Mesh::new();
        MeshDecoder::new()
            .decode(&mut DecoderBuffer::new(bytes).with_limits(limits), &mut mesh)
            .map_err(|cause| {
                anyhow!(
                    "its Draco data is cut off or malformed ({cause}); export or download it again"
                )
            })?;
        let is_as_promised = mesh.num_points() as u64 <= most;
        ensure!(is_as_promised, malformed("its Draco data holds more than its accessors say"));
        Ok(Self(mesh))
    }

    pub fn triangle_count(&self) -> usize {
        self.0.num_faces()
    }

    pub fn triangle(&self, index: usize) -> [usize; 3] {
        self.0.faces()[index].map(|point| point.0 as usize)
    }

    /// The attribute with this id, where `accessor` describes it.
    pub fn elements(
        &self,
        id: Whole,
        accessor: &Accessor,
        min_components: usize,
    ) -> Result<Elements<'static>> {
        let found = u32::try_from(id.0).ok().and_then(|id| self.0.attribute_by_unique_id(id));
        let found =
            found.filter(|found| (min_components..=4).contains(&found.num_components().into()));
        let unfit = || malformed(format!("its Draco data has no fitting attribute {}", id.0));
        let found = found.ok_or_else(unfit)?;
        let full = match found.data_type() {
            _ if !accessor.normalized => 1.0,
            DataType::Int8 => 127.0,
            DataType::Uint8 => 255.0,
            DataType::Int16 => 32_767.0,
            DataType::Uint16 => 65_535.0,
            _ => 1.0,
        };
        let components = found.num_components().into();
        Ok(Elements::of_floats(found.read_f32s(self.0.num_points(), components), components, full))
    }
}

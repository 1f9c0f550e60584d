//! Assembles the vertices of a primitive into triangles.

use anyhow::Result;

use super::accessor::Accessors;
use super::document::Primitive;
use super::draco::DracoMesh;
use super::elements::Elements;
use crate::model::UnsupportedFeature;

/// The kind of geometry in a primitive.
pub enum Mode {
    Triangles(Topology),
    /// Points and lines are not drawn.
    Unsupported(UnsupportedFeature),
    Unknown,
}

impl Mode {
    /// Converts the `mode` of a primitive, which is an OpenGL constant.
    pub fn of(primitive: &Primitive) -> Self {
        match primitive.mode.map(|mode| mode.0) {
            Some(0) => Self::Unsupported(UnsupportedFeature::Points),
            Some(1..=3) => Self::Unsupported(UnsupportedFeature::Lines),
            Some(4) | None => Self::Triangles(Topology::List),
            Some(5) => Self::Triangles(Topology::Strip),
            Some(6) => Self::Triangles(Topology::Fan),
            Some(_) => Self::Unknown,
        }
    }
}

/// The way in which a sequence of indices forms triangles.
#[derive(Clone, Copy)]
pub enum Topology {
    List,
    Strip,
    Fan,
}

impl Topology {
    pub fn triangle_count(self, index_count: usize) -> usize {
        match self {
            Self::List => index_count / 3,
            Self::Strip | Self::Fan => index_count.saturating_sub(2),
        }
    }

    /// Returns the three offsets in the primitive's index list at which the vertex indices of a
    /// triangle are stored.
    #[inline]
    fn positions_of(self, triangle: usize) -> [usize; 3] {
        match self {
            Self::List => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2],
            // Every second triangle is reversed, so that all have the same winding order.
            Self::Strip => [triangle, triangle + 1 + triangle % 2, triangle + 2 - triangle % 2],
            Self::Fan => [0, triangle + 1, triangle + 2],
        }
    }
}

/// The triangles of a primitive.
pub struct Triangles<'a> {
    source: Source<'a>,
    pub count: usize,
    /// Whether one or two indices are left over, which are too few for a triangle.
    pub has_incomplete_triangle: bool,
}

enum Source<'a> {
    Draco(&'a DracoMesh),
    Indexed(Topology, Elements<'a>),
    /// The vertices are used in the order in which they are stored.
    NonIndexed(Topology),
}

impl<'a> Triangles<'a> {
    pub fn from_draco(mesh: &'a DracoMesh) -> Self {
        let count = mesh.triangle_count();
        Self { source: Source::Draco(mesh), count, has_incomplete_triangle: false }
    }

    /// Returns the triangles of a primitive that does not use Draco.
    pub fn read<'file: 'a>(
        primitive: &Primitive,
        topology: Topology,
        vertex_count: usize,
        accessors: &Accessors<'file>,
    ) -> Result<Self> {
        let indices = primitive.indices.map(|index| accessors.elements(index, 1)).transpose()?;
        let index_count = indices.as_ref().map_or(vertex_count, |indices| indices.count);
        accessors.buffers.check_count(index_count)?;
        let count = topology.triangle_count(index_count);
        let has_incomplete_triangle = match topology {
            Topology::List => !index_count.is_multiple_of(3),
            Topology::Strip | Topology::Fan => matches!(index_count, 1 | 2),
        };
        let source = match indices {
            Some(indices) => Source::Indexed(topology, indices),
            None => Source::NonIndexed(topology),
        };
        Ok(Self { source, count, has_incomplete_triangle })
    }

    /// Returns the vertex indices of a triangle. They have not been checked to be in range.
    #[inline]
    pub fn get(&self, triangle: usize) -> [usize; 3] {
        match &self.source {
            Source::Draco(mesh) => mesh.triangle(triangle),
            Source::Indexed(topology, indices) => {
                topology.positions_of(triangle).map(|i| indices.get::<1>(i)[0] as usize)
            }
            Source::NonIndexed(topology) => topology.positions_of(triangle),
        }
    }

    /// Returns the extra cost of [`Self::get`] if the indices are sparse, in element reads.
    pub fn search_cost(&self) -> u64 {
        match &self.source {
            Source::Indexed(_, indices) => 3 * indices.search_cost(),
            Source::Draco(_) | Source::NonIndexed(_) => 0,
        }
    }
}

//! `EXT_mesh_gpu_instancing`, which draws the mesh of one node many times.

use anyhow::Result;
use glam::DAffine3;

use super::accessor::Accessors;
use super::document::{Attributes, InstancingExtension};
use super::elements::Elements;
use super::nodes::compose;

/// The instances of a node.
#[derive(Clone)]
pub struct Instances<'a> {
    translations: Option<Elements<'a>>,
    rotations: Option<Elements<'a>>,
    scales: Option<Elements<'a>>,
    pub count: usize,
}

impl<'a> Instances<'a> {
    /// The single instance of a node that does not use the extension.
    pub const SINGLE: Self = Self { translations: None, rotations: None, scales: None, count: 1 };

    pub fn read(extension: &InstancingExtension, accessors: &Accessors<'a>) -> Result<Self> {
        let attribute = |name: &str, min_components: usize| {
            let index = extension.attributes.get(name);
            index.map(|index| accessors.elements(*index, min_components)).transpose()
        };
        let translations = attribute("TRANSLATION", 3)?;
        let rotations = attribute("ROTATION", 4)?;
        let scales = attribute("SCALE", 3)?;
        let present = [&translations, &rotations, &scales].into_iter().flatten();
        let count = match present.map(|elements| elements.count).min() {
            Some(count) => count,
            None => custom_attribute_count(&extension.attributes, accessors).unwrap_or(1),
        };
        accessors.buffers.check_count(count)?;
        Ok(Self { translations, rotations, scales, count })
    }

    /// Returns the transform of an instance relative to its node.
    pub fn node_from_instance(&self, instance: usize) -> DAffine3 {
        compose(
            element_or(&self.translations, instance, [0.0; 3]),
            element_or(&self.rotations, instance, [0.0, 0.0, 0.0, 1.0]),
            element_or(&self.scales, instance, [1.0; 3]),
        )
    }
}

fn element_or<const N: usize>(
    attribute: &Option<Elements<'_>>,
    index: usize,
    default: [f64; N],
) -> [f64; N] {
    attribute.as_ref().map_or(default, |elements| elements.get(index))
}

/// Returns the number of instances of a node that has only application-specific attributes, such
/// as `_ID`. Like the standard attributes, these have one element for each instance.
fn custom_attribute_count(attributes: &Attributes, accessors: &Accessors<'_>) -> Option<usize> {
    let definitions = attributes.values().filter_map(|index| accessors.definition(*index).ok());
    definitions.map(|accessor| accessor.count.0).min()
}

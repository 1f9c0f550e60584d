//! All that a picture without textures can take from a glTF material.

use std::collections::BTreeSet;

use glam::{DVec3, DVec4, Vec4Swizzles};
use serde_json::Value;

use crate::model::color::{self, Color, FAINTEST};
use crate::model::{LeftOut, Sides};

pub struct Material {
    /// Linear, with alpha.
    base: DVec4,
    glow: DVec3,
    /// A surface whose alpha is below this is not there.
    cutoff: f64,
    blends: bool,
    sides: Sides,
    /// Without a material or a tint, a surface takes the object's colour.
    is_default: bool,
}

impl Material {
    /// `Null` is the specification's default material.
    pub fn new(material: &Value, left_out: &mut BTreeSet<LeftOut>) -> Self {
        let (metallic, extensions) = (&material["pbrMetallicRoughness"], &material["extensions"]);
        let (factor, texture) = match &extensions["KHR_materials_pbrSpecularGlossiness"] {
            Value::Null => (&metallic["baseColorFactor"], &metallic["baseColorTexture"]),
            glossy => (&glossy["diffuseFactor"], &glossy["diffuseTexture"]),
        };
        let vector = |list: &Value, default: f64| {
            DVec4::from([0, 1, 2, 3].map(|at| list[at].as_f64().unwrap_or(default)))
        };
        let strength = extensions["KHR_materials_emissive_strength"]["emissiveStrength"]
            .as_f64()
            .unwrap_or(1.0);
        // With a texture the factor is usually white, and says nothing of where it glows.
        let glows =
            material["emissiveTexture"].is_null() && extensions["KHR_materials_unlit"].is_null();
        let glow = vector(&material["emissiveFactor"], 0.0).xyz() * strength * f64::from(glows);
        let (base, mode) = (vector(factor, 1.0), material["alphaMode"].as_str());
        let cutoff = match mode {
            Some("MASK") => material["alphaCutoff"].as_f64().unwrap_or(0.5),
            Some("BLEND") => FAINTEST,
            _ => f64::NEG_INFINITY,
        };
        let transmits =
            extensions["KHR_materials_transmission"]["transmissionFactor"].as_f64() > Some(0.0);
        let textured_alpha = cutoff.is_finite() && base.w >= cutoff && !texture.is_null();
        left_out.extend((transmits || textured_alpha).then_some(LeftOut::Transparency));
        left_out.extend(has_texture(material).then_some(LeftOut::Textures));
        Self {
            base,
            glow: color::dimmed(glow),
            cutoff,
            blends: mode == Some("BLEND"),
            sides: if material["doubleSided"] == true { Sides::Both } else { Sides::Front },
            is_default: material.is_null(),
        }
    }

    pub fn color(&self, tint: Option<DVec3>) -> Option<Color> {
        let encode = |value: f64| {
            if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
        };
        let linear = self.base.xyz() * tint.unwrap_or(DVec3::ONE) + self.glow;
        (tint.is_some() || !self.is_default).then(|| color::visible(linear.map(encode)))
    }

    /// For a triangle with these alphas at its corners: its sides, and whether it is partly clear.
    #[inline]
    pub fn sides(&self, alphas: DVec3) -> (Sides, bool) {
        let alphas = alphas * self.base.w;
        if alphas.max_element() < self.cutoff {
            return (Sides::Neither, self.blends && alphas.max_element() >= 1.0 / 255.0);
        }
        (self.sides, alphas.min_element() < if self.blends { 1.0 } else { self.cutoff })
    }

    pub fn heeds_alpha(&self) -> bool {
        self.cutoff.is_finite()
    }
}

fn has_texture(value: &Value) -> bool {
    let mut entries = value.as_object().into_iter().flatten().filter(|(key, _)| *key != "extras");
    entries
        .any(|(key, inner)| (key.ends_with("Texture") && inner.is_object()) || has_texture(inner))
}

//! The properties of a glTF material that can be shown without textures or blending.

use std::collections::BTreeSet;

use glam::{DVec3, DVec4, Vec4Swizzles};
use serde_json::Value;

use crate::model::color::{self, Color, MIN_OPACITY};
use crate::model::{Sides, UnsupportedFeature};

pub struct Material {
    /// The base colour factor in linear RGB, with alpha.
    base_color: DVec4,
    /// The emitted colour in linear RGB.
    emissive: DVec3,
    /// A surface whose alpha is less than this is not drawn.
    alpha_cutoff: f64,
    /// Whether the alpha mode is `BLEND`.
    is_blended: bool,
    sides: Sides,
    /// Whether this is the default material, which is used for a primitive without a material.
    is_default: bool,
    has_textures: bool,
    /// Whether transmission or the alpha of a texture makes the material transparent.
    has_unsupported_transparency: bool,
}

impl Material {
    /// Reads a material. `Value::Null` gives the default material of the specification.
    pub fn new(json: &Value) -> Self {
        let metallic = &json["pbrMetallicRoughness"];
        let extensions = &json["extensions"];
        let (factor, texture) = match &extensions["KHR_materials_pbrSpecularGlossiness"] {
            Value::Null => (&metallic["baseColorFactor"], &metallic["baseColorTexture"]),
            specular => (&specular["diffuseFactor"], &specular["diffuseTexture"]),
        };
        let base_color = read_vector(factor, 1.0);
        let alpha_mode = json["alphaMode"].as_str();
        let alpha_cutoff = match alpha_mode {
            Some("MASK") => json["alphaCutoff"].as_f64().unwrap_or(0.5),
            Some("BLEND") => MIN_OPACITY,
            _ => f64::NEG_INFINITY,
        };
        let transmission = &extensions["KHR_materials_transmission"]["transmissionFactor"];
        let has_transmission = transmission.as_f64().is_some_and(|factor| factor > 0.0);
        let uses_texture_alpha =
            alpha_cutoff.is_finite() && base_color.w >= alpha_cutoff && !texture.is_null();
        Self {
            base_color,
            emissive: read_emissive(json),
            alpha_cutoff,
            is_blended: alpha_mode == Some("BLEND"),
            sides: if json["doubleSided"] == true { Sides::Both } else { Sides::Front },
            is_default: json.is_null(),
            has_textures: has_texture(json),
            has_unsupported_transparency: has_transmission || uses_texture_alpha,
        }
    }

    /// Adds the features of this material that are not drawn to `left_out`.
    pub fn report_unsupported(&self, left_out: &mut BTreeSet<UnsupportedFeature>) {
        if self.has_unsupported_transparency {
            left_out.insert(UnsupportedFeature::Transparency);
        }
        if self.has_textures {
            left_out.insert(UnsupportedFeature::Textures);
        }
    }

    /// Returns the sRGB colour of a vertex. `vertex_color` is its `COLOR_0` in linear RGB.
    ///
    /// Returns `None` if there is neither a material nor a vertex colour. The vertex then takes the
    /// colour of its object.
    pub fn color(&self, vertex_color: Option<DVec3>) -> Option<Color> {
        if vertex_color.is_none() && self.is_default {
            return None;
        }
        let linear = self.base_color.xyz() * vertex_color.unwrap_or(DVec3::ONE) + self.emissive;
        Some(color::to_visible_srgb(linear.map(srgb_from_linear)))
    }

    /// Returns the visible sides of a triangle, and whether the file makes it partly transparent.
    ///
    /// `vertex_alphas` holds the alpha of the colour of each of its three vertices.
    #[inline]
    pub fn sides(&self, vertex_alphas: DVec3) -> (Sides, bool) {
        let alphas = vertex_alphas * self.base_color.w;
        if alphas.max_element() < self.alpha_cutoff {
            let is_faintly_visible = self.is_blended && alphas.max_element() >= 1.0 / 255.0;
            return (Sides::Invisible, is_faintly_visible);
        }
        let min_opaque_alpha = if self.is_blended { 1.0 } else { self.alpha_cutoff };
        (self.sides, alphas.min_element() < min_opaque_alpha)
    }

    /// Returns whether the alpha mode is `MASK` or `BLEND`.
    pub fn uses_alpha(&self) -> bool {
        self.alpha_cutoff.is_finite()
    }
}

/// Returns the emitted colour of a material in linear RGB, with no channel above 1.
fn read_emissive(json: &Value) -> DVec3 {
    let extensions = &json["extensions"];
    // An emissive texture selects the parts that emit light, and its factor is usually white.
    // Using the factor without the texture would make the whole surface white.
    if !json["emissiveTexture"].is_null() || !extensions["KHR_materials_unlit"].is_null() {
        return DVec3::ZERO;
    }
    let strength = &extensions["KHR_materials_emissive_strength"]["emissiveStrength"];
    let factor = read_vector(&json["emissiveFactor"], 0.0).xyz();
    color::limit_brightness(factor * strength.as_f64().unwrap_or(1.0))
}

/// Reads an array of up to four numbers. Missing components are set to `default`.
fn read_vector(array: &Value, default: f64) -> DVec4 {
    DVec4::from([0, 1, 2, 3].map(|i| array[i].as_f64().unwrap_or(default)))
}

/// Applies the sRGB transfer function to one channel.
fn srgb_from_linear(value: f64) -> f64 {
    if value <= 0.003_130_8 { 12.92 * value } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}

/// Returns whether an object refers to a texture at any depth, ignoring its `extras`.
fn has_texture(json: &Value) -> bool {
    let Some(object) = json.as_object() else { return false };
    object.iter().any(|(key, value)| {
        let is_texture = key.ends_with("Texture") && value.is_object();
        key != "extras" && (is_texture || has_texture(value))
    })
}

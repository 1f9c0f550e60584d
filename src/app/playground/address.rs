//! Reads the options in the address of the page, such as `playground.html?lesson=cube&step=2`.
//!
//! `docs/browser.md` lists them.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail};
use orbitlens::camera::Projection;
use percent_encoding::percent_decode_str;

use crate::lesson::course::LESSONS;
use crate::text::{NamedEnum, excerpt, find_by_name, nearest, suggestion};
use crate::window::Options;

const KEYS: [&str; 8] =
    ["lesson", "scene", "step", "inspector", "projection", "msaa", "backend", "trace"];
/// Pairs of a value of the URL's `backend` option and the equivalent value of `WGPU_BACKEND`.
const BACKENDS: [(&str, &str); 2] = [("webgpu", "webgpu"), ("webgl2", "gl")];

#[derive(Default)]
pub struct Address {
    pub options: Options,
    pub backend: Option<&'static str>,
    pub is_tracing: bool,
}

impl Address {
    /// Parses the part of an address from the `?` onwards.
    ///
    /// An invalid option is ignored, and is described in [`Options::initial_error`].
    pub fn parse(query: &str) -> Self {
        let mut address = Self::default();
        let mut first_error = None;
        for pair in query.trim_start_matches('?').split('&') {
            let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
            if let Err(error) = address.set(&decode(key).to_lowercase(), &decode(value)) {
                first_error.get_or_insert(error);
            }
        }
        if let Some(error) = first_error {
            address.options.initial_error = Some(format!("in the page's address, {error:#}"));
            // The step may belong to a lesson whose name was not understood.
            if address.options.startup.scene.is_none() {
                address.options.startup.step = None;
            }
        }
        address
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let startup = &mut self.options.startup;
        match key {
            "lesson" | "scene" => startup.scene = Some(find_lesson(value)?),
            "step" => startup.step = Some(parse_count(key, value)?),
            "projection" => startup.projection = Some(choose(key, value, &Projection::variants())?),
            "inspector" => self.options.inspector = parse_flag(key, value)?,
            "msaa" => self.options.gpu.msaa = parse_count(key, value)?,
            "backend" => self.backend = Some(choose(key, value, &BACKENDS)?),
            "trace" => self.is_tracing = parse_flag(key, value)?,
            // Other sites add their own keys, such as `utm_source`, to links. An unknown key is
            // therefore an error only if it looks like a misspelling of one of `KEYS`.
            _ => {
                if let Some(known) = nearest(key, &KEYS) {
                    bail!("there is no option `{}`; did you mean `{known}`?", excerpt(key));
                }
            }
        }
        Ok(())
    }
}

fn decode(text: &str) -> String {
    percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().trim().to_owned()
}

fn find_lesson(name: &str) -> Result<PathBuf> {
    let names = LESSONS.map(|lesson| lesson.name);
    if names.iter().any(|lesson| lesson.eq_ignore_ascii_case(name)) {
        return Ok(name.into());
    }
    if name.contains(['.', '/']) {
        bail!("`{}` is not a built-in lesson; to open a file, drop it on the page", excerpt(name));
    }
    bail!("there is no lesson named `{}`; {}", excerpt(name), suggestion(name, &names))
}

fn parse_count(key: &str, value: &str) -> Result<u32> {
    let count = value.parse().ok().filter(|count| *count >= 1);
    count.with_context(|| {
        format!("`{key}` must be a whole number from 1 up, not `{}`", excerpt(value))
    })
}

/// Parses an option that is on if it has no value, as in `?inspector`.
fn parse_flag(key: &str, value: &str) -> Result<bool> {
    if value.is_empty() {
        return Ok(true);
    }
    choose(key, value, &[("true", true), ("false", false), ("1", true), ("0", false)])
}

fn choose<T: Copy>(key: &str, value: &str, choices: &[(&'static str, T)]) -> Result<T> {
    find_by_name(choices, value)
        .map_err(|cause| anyhow!("`{key}` cannot be `{}`; {cause}", excerpt(value)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_is_read() {
        let query = "?Lesson=look%2Dat&step=3&inspector&projection=perspective&msaa=1&backend=WebGL2&trace=1";
        let Address { options, backend, is_tracing } = Address::parse(query);
        assert_eq!(options.initial_error, None);
        assert_eq!(options.startup.scene, Some("look-at".into()));
        assert_eq!(options.startup.step, Some(3));
        assert_eq!(options.startup.projection, Some(Projection::Perspective));
        assert_eq!(options.gpu.msaa, 1);
        assert_eq!(backend, Some("gl"));
        assert!(options.inspector && is_tracing);
    }

    #[test]
    fn keys_that_other_sites_add_are_ignored() {
        for query in ["", "?", "?utm_source=mail&utm_campaign=x&fbclid=a%20b&gclid=1&ref=x&v=2&&"] {
            assert_eq!(Address::parse(query).options.initial_error, None, "{query}");
        }
    }

    #[test]
    fn a_mistake_is_explained_and_the_other_options_still_apply() {
        for (query, expected) in [
            ("lesson=perspectve&step=9", "did you mean `perspective`?"),
            ("scene=https://example.org/a.glb", "drop it on the page"),
            ("leson=cube&step=2", "did you mean `lesson`?"),
            ("step=0", "whole number from 1 up"),
            ("step=99999999999999999999", "whole number from 1 up"),
            ("step=%ff%", "whole number from 1 up"),
            ("backend=metal", "webgl2"),
        ] {
            let options = Address::parse(&format!("?{query}&inspector")).options;
            let error = options.initial_error.unwrap();
            assert!(error.contains(expected), "{query}: {error}");
            assert!(options.inspector && options.startup.step.is_none(), "{query}");
        }
    }
}

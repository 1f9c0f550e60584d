//! Every shader, translated as wgpu translates it for Direct3D 12 and Metal. Microsoft's and Apple's
//! own compilers, which take the result, are not run.

#![cfg(test)]

use naga::back::{PipelineConstants, hlsl, msl, pipeline_constants::process_overrides};
use naga::valid::{Capabilities, ModuleInfo, ValidationFlags, Validator};
use naga::{Module, front::wgsl};

const SCENE: &str = include_str!("../../shaders/scene.wgsl");
const OBSERVER: &str = include_str!("../../shaders/observer.wgsl");
const INTERFACE: &str = include_str!("../../shaders/interface.wgsl");
const EXAMPLES: &str = include_str!("../../examples/support/triangles.wgsl");

/// Checks that what `translate` makes of each entry point, for either kind of target, defines it.
fn each_entry_point(translate: impl Fn(&Module, &ModuleInfo) -> String) {
    for source in [&[SCENE, OBSERVER].concat(), INTERFACE, EXAMPLES] {
        let module = wgsl::parse_str(source).unwrap();
        // No optional capability, since the oldest GPUs have none.
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
        let info = validator.validate(&module).unwrap();
        assert!(module.entry_points.len() >= 2);
        for entry in &module.entry_points {
            for value in [0.0, 1.0] {
                let names = module.overrides.iter().filter_map(|(_, known)| known.name.clone());
                let constants: PipelineConstants = names.map(|name| (name, value)).collect();
                let only = Some((entry.stage, &*entry.name));
                let (module, info) = process_overrides(&module, &info, only, &constants).unwrap();
                let text = translate(&module, &info);
                // naga adds `_` to a name that the language keeps for itself.
                let defines = |end| text.contains(&format!(" {}{end}(", entry.name));
                assert!(defines("") || defines("_"), "{}:\n{text}", entry.name);
            }
        }
    }
}

#[test]
fn every_shader_translates_to_hlsl() {
    // What FXC takes, which is the compiler that every Windows has.
    let options = hlsl::Options { shader_model: hlsl::ShaderModel::V5_1, ..Default::default() };
    each_entry_point(|module, info| {
        let (mut text, pipeline) = (String::new(), hlsl::PipelineOptions::default());
        let written = hlsl::Writer::new(&mut text, &options, &pipeline).write(module, info, None);
        assert!(written.unwrap().entry_point_names.iter().all(Result::is_ok));
        text
    });
}

#[test]
fn every_shader_translates_to_msl() {
    // That of macOS 10.13.
    let options = msl::Options { lang_version: (2, 0), ..Default::default() };
    each_entry_point(|module, info| {
        let (text, written) =
            msl::write_string(module, info, &options, &Default::default()).unwrap();
        assert!(written.entry_point_names.iter().all(Result::is_ok));
        text
    });
}

//! The remedies in error messages. They differ between operating systems.

use std::env::consts::OS;

pub const NO_ADAPTER_CAUSE: &str = "found no graphics adapter";
pub const MISSING_MATERIAL_FILE: &str = "put it beside the OBJ file";
pub const OUT_OF_MEMORY: &str =
    "close other programs, or try --msaa 1, a smaller size or a smaller scene";

/// Returns the remedy for a machine on which no graphics adapter was found.
pub fn no_adapter() -> String {
    format!("{}, or run `orbitlens inspect`, which needs none", no_adapter_on(OS))
}

/// Returns the remedy for an adapter that exists but does not work.
pub fn faulty_driver() -> &'static str {
    faulty_driver_on(OS)
}

/// Returns the advice to stop restricting the backends to `names`.
pub fn unset_backend(names: &str) -> String {
    format!("WGPU_BACKEND is `{names}`, so unset it")
}

fn no_adapter_on(system: &str) -> &'static str {
    match system {
        "macos" => {
            "use a Mac that has Metal, or turn on graphics acceleration in the virtual machine"
        }
        "windows" => "install the driver from the graphics card's maker, or through Windows Update",
        _ => {
            "install a graphics driver (on Debian or Ubuntu, `apt install mesa-vulkan-drivers` \
             works even without a GPU)"
        }
    }
}

fn faulty_driver_on(system: &str) -> &'static str {
    match system {
        // The Metal driver is part of macOS, and cannot be updated separately.
        "macos" => "restart the Mac, or update macOS",
        "windows" => "update the graphics driver, from the card's maker or through Windows Update",
        _ => "update the graphics driver",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_system_gets_only_advice_that_applies_to_it() {
        let advice = |system| [no_adapter_on(system), faulty_driver_on(system)];
        let mentions = |system, word| advice(system).concat().contains(word);
        let systems = ["linux", "windows", "macos"];
        assert_eq!(systems.map(|system| mentions(system, "apt ")), [true, false, false]);
        assert_eq!(systems.map(|system| mentions(system, "driver")), [true, true, false]);
    }
}

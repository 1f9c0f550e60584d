//! What helps when the graphics fail, which differs from system to system.

use std::env::consts::OS;

/// For a machine on which no graphics adapter was found.
pub fn no_adapter() -> &'static str {
    on(OS)[0]
}

/// For an adapter that is there and does not work.
pub fn bad_driver() -> &'static str {
    on(OS)[1]
}

fn on(system: &str) -> [&'static str; 2] {
    match system {
        // Metal's driver is part of the system.
        "macos" => [
            "use a Mac that has Metal, or turn on graphics acceleration in the virtual machine",
            "restart the Mac, or update macOS",
        ],
        "windows" => [
            "install the driver from the graphics card's maker, or through Windows Update",
            "update the graphics driver, from the card's maker or through Windows Update",
        ],
        _ => [
            "install a graphics driver (on Debian or Ubuntu, `apt install mesa-vulkan-drivers` \
             works even without a GPU)",
            "update the graphics driver",
        ],
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_system_is_told_only_what_can_help_there() {
        let mentions = |system, word| super::on(system).concat().contains(word);
        let systems = ["linux", "windows", "macos"];
        assert_eq!(systems.map(|system| mentions(system, "apt ")), [true, false, false]);
        assert_eq!(systems.map(|system| mentions(system, "driver")), [true, true, false]);
    }
}

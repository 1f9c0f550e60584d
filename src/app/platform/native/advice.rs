//! What helps when the graphics fail, which differs from system to system.

/// For a machine on which no graphics adapter was found.
pub fn no_adapter(system: &str) -> &'static str {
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

/// For an adapter that is there and does not work.
pub fn bad_driver(system: &str) -> &'static str {
    match system {
        // Metal's driver is part of the system.
        "macos" => "restart the Mac, or update macOS",
        "windows" => "update the graphics driver, from the card's maker or through Windows Update",
        _ => "update the graphics driver",
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_system_is_told_only_what_can_help_there() {
        let advice = |system| [super::no_adapter(system), super::bad_driver(system)];
        let mentions = |system, word| advice(system).concat().contains(word);
        let systems = ["linux", "windows", "macos"];
        assert_eq!(systems.map(|system| mentions(system, "apt ")), [true, false, false]);
        assert_eq!(systems.map(|system| mentions(system, "driver")), [true, true, false]);
    }
}

//! Catches the panics with which wgpu reports some errors of the driver.
//!
//! wgpu unwraps a few out-of-memory errors. On a lost device most of its functions do nothing, but
//! `Device::poll` and `create_buffer_init` panic. Checking the device first is not enough, because
//! the panicking call may be the one that discovers the loss.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

#[derive(Clone, Copy, PartialEq)]
enum CatchState {
    /// The thread is not inside [`catch_wgpu_panic`].
    Outside,
    Inside,
    /// The thread is inside [`catch_wgpu_panic`], and wgpu has panicked.
    WgpuPanicked,
}

thread_local! {
    static STATE: Cell<CatchState> = const { Cell::new(CatchState::Outside) };
}

/// Runs `work`. If wgpu panics in it, returns the panic's message without printing it.
///
/// A panic in any other code is a bug. It is printed and propagated as usual.
pub fn catch_wgpu_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static INSTALL_HOOK: Once = Once::new();
    INSTALL_HOOK.call_once(install_hook);

    let outer_state = STATE.replace(CatchState::Inside);
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    let is_from_wgpu = STATE.replace(outer_state) == CatchState::WgpuPanicked;
    result.map_err(|payload| {
        if !is_from_wgpu {
            panic::resume_unwind(payload);
        }
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let literal = payload.downcast_ref::<&str>().copied();
        formatted.or(literal).unwrap_or_default().to_owned()
    })
}

/// Does the same as [`catch_wgpu_panic`] for a future. Blocking on the future is acceptable,
/// because wgpu's futures are ready immediately in the desktop version.
pub async fn catch_wgpu_panic_async<T>(work: impl Future<Output = T>) -> Result<T, String> {
    catch_wgpu_panic(|| pollster::block_on(work))
}

/// Installs a panic hook that recognises wgpu's panics. Only a hook can see a panic's location.
fn install_hook() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        let is_from_wgpu = info.location().is_some_and(|location| is_wgpu_source(location.file()));
        if is_from_wgpu && STATE.get() != CatchState::Outside {
            STATE.set(CatchState::WgpuPanicked);
        } else {
            print(info);
        }
    }));
}

/// Returns whether a source file belongs to `wgpu` or one of its parts, such as `wgpu-core`.
fn is_wgpu_source(file: &str) -> bool {
    let components: Vec<&str> = file.split(['/', '\\']).collect();
    // The folder of a crate is the one that contains its `src` folder.
    let crate_folder = components.windows(2).rfind(|pair| pair[1] == "src").map(|pair| pair[0]);
    crate_folder.is_some_and(|name| name.starts_with("wgpu"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_wgpu_becomes_an_error() {
        // This function asserts that the length is a multiple of 4.
        let message = catch_wgpu_panic(|| wgpu::util::make_spirv_raw(&[0; 5]).len()).unwrap_err();
        assert!(!message.is_empty());
    }

    #[test]
    fn a_panic_in_our_own_code_is_not_caught() {
        assert!(panic::catch_unwind(|| catch_wgpu_panic(|| panic!("a bug"))).is_err());
    }

    #[test]
    fn only_the_crates_of_wgpu_count() {
        assert!(is_wgpu_source("/registry/src/index/wgpu-core-30.0.2/src/device/queue.rs"));
        assert!(is_wgpu_source(r"C:\registry\src\index\wgpu-30.0.2\src\lib.rs"));
        assert!(!is_wgpu_source("/home/wgpu-course/registry/src/index/egui-0.38.0/src/ui.rs"));
        assert!(!is_wgpu_source("src/app/render/mod.rs"));
    }
}

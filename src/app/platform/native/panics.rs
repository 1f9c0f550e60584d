//! Catching the panics with which wgpu answers some of a driver's errors.
//!
//! It unwraps a few that mean "out of memory". On a lost device most of its calls do nothing, but
//! `Device::poll`, `create_buffer_init` and egui's uploads panic. No check beforehand can help,
//! since that very call may be the one that finds the loss.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

/// Which panics on this thread are the GPU's doing. Any other is a bug, and is printed as usual.
#[derive(Clone, Copy, PartialEq)]
enum Excused {
    None,
    InWgpu,
    All,
}

thread_local! {
    static EXCUSED: Cell<Excused> = const { Cell::new(Excused::None) };
}

/// Runs `work`, and returns the message of a panic that the GPU caused.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static HOOK: Once = Once::new();
    HOOK.call_once(silence_the_excused);
    let outer = EXCUSED.replace(Excused::InWgpu);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    let is_excused = EXCUSED.replace(outer) == Excused::All;
    outcome.map_err(|panic| {
        if !is_excused {
            panic::resume_unwind(panic);
        }
        let text = panic.downcast_ref::<String>().map(String::as_str);
        text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default().to_owned()
    })
}

/// The GPU has failed, so no panic in the rest of this [`catch`] is news.
pub fn excuse_all() {
    if EXCUSED.get() != Excused::None {
        EXCUSED.set(Excused::All);
    }
}

/// Holds one of the things that wgpu may panic to drop: a queue, which waits for the GPU first, or a
/// surface.
pub struct Guarded<T>(Option<T>);

impl<T> Guarded<T> {
    pub fn new(value: T) -> Self {
        Self(Some(value))
    }
}

impl<T> std::ops::Deref for Guarded<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("only `drop` takes the value")
    }
}

impl<T> Drop for Guarded<T> {
    fn drop(&mut self) {
        let _ = catch(|| self.0 = None);
    }
}

fn silence_the_excused() {
    let print = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if panic.location().is_some_and(|place| place.file().contains("wgpu")) {
            excuse_all();
        }
        if EXCUSED.get() != Excused::All {
            print(panic);
        }
    }));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_own_panic_goes_on_unless_the_gpu_has_failed() {
        assert!(panic::catch_unwind(|| catch(|| panic!("a bug"))).is_err());
        let after_a_failure = catch(|| {
            excuse_all();
            panic!("no buffer")
        });
        assert_eq!(after_a_failure, Err::<(), _>("no buffer".to_owned()));
    }
}

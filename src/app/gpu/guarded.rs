//! A wrapper for wgpu objects whose destructor can panic.

use std::ops::Deref;

use crate::platform::graphics;

/// Holds a queue or a surface, and catches a panic of wgpu when it is dropped.
///
/// Dropping either of them waits for the GPU, and wgpu panics if the driver reports an error then.
pub struct Guarded<T>(Option<T>);

impl<T> Guarded<T> {
    pub fn new(value: T) -> Self {
        Self(Some(value))
    }
}

impl<T> Deref for Guarded<T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.0.as_ref().expect("only `drop` takes the value")
    }
}

impl<T> Drop for Guarded<T> {
    fn drop(&mut self) {
        // The object is no longer needed, so the error does not matter.
        let _ = graphics::catch_wgpu_panic(|| self.0 = None);
    }
}

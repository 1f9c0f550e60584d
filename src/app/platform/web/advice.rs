//! The remedies in error messages.

pub const NO_ADAPTER_CAUSE: &str = "this browser provides neither WebGPU nor WebGL2";
pub const MISSING_MATERIAL_FILE: &str = "drop it on the page, or choose it with Open";
pub const OUT_OF_MEMORY: &str = "close other tabs, or try a smaller window or a smaller scene";

/// Returns the remedy for a browser that provides no graphics adapter.
pub fn no_adapter() -> String {
    "turn on hardware acceleration in the browser's settings and restart it, or try a current \
     version of Chrome, Edge, Firefox or Safari"
        .to_owned()
}

/// Returns the remedy for an adapter that exists but does not work.
pub fn faulty_driver() -> &'static str {
    "restart the browser, or update it and the graphics driver"
}

/// Returns the advice to stop restricting the backend.
pub fn unset_backend(_name: &str) -> String {
    "the address allows only one backend, so remove `backend` from it".to_owned()
}

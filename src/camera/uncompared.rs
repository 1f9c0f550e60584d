//! What a camera remembers for later moves.

/// A field that `==` passes over. A camera that was stored without it thus equals one that is made
/// in the same way today.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Uncompared<T>(pub T);

impl<T> PartialEq for Uncompared<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

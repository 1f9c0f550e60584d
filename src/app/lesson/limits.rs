//! Limits on the computation that a lesson file can cause. `docs/lesson-file.md` lists them.
//!
//! Operations are counted instead of time, so a file behaves in the same way on every machine. An
//! *operation* is the evaluation of one number, name, operator or function in a formula. Each limit
//! is many times larger than what any built-in lesson needs.

/// The maximum number of operations for checking all formulas of a file. A file that needs more is
/// rejected.
pub const MAX_FILE_OPERATIONS: usize = 20_000_000;

/// The maximum number of operations for drawing a step's figure once. Marks (elements of the
/// figure) that would exceed this limit are not drawn.
pub const MAX_FRAME_OPERATIONS: usize = 2_000_000;

/// The maximum number of operations for one search through the positions of the sliders. One kind
/// of search finds the region that a figure must show. Another kind finds the slider values for one
/// pointer movement while a mark is dragged.
///
/// The same limit applies to checking all `follow` rules while a file is loaded. A `follow` rule,
/// such as `far = "near + 1"`, keeps a setting equal to a formula.
pub const MAX_SEARCH_OPERATIONS: usize = 4_000_000;

/// The maximum number of operations for repeating `follow` rules that have cyclic dependencies. The
/// limit is low because the rules are applied after every input event.
pub const MAX_REPEATED_FOLLOW_OPERATIONS: usize = 200_000;

/// The maximum amount of text on the page of a step. The labels in its figure have a separate limit
/// of the same size. One unit is one number, name or operator in a formula, or four bytes of other
/// text.
pub const MAX_TEXT_SIZE: usize = 30_000;

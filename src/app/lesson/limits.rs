//! The budgets that bound the work that a lesson file can cause. `docs/lesson-file.md` states them.
//!
//! Work is counted instead of timed, so a file behaves in the same way on every machine. An
//! *operation* is the evaluation of one number, name, operator or function in a formula. Each budget
//! is many times larger than what any built-in lesson needs.

/// The operations for checking all formulas of a file. A file that needs more is rejected.
pub const MAX_FILE_OPERATIONS: usize = 20_000_000;

/// The operations for drawing the marks of a step once. Marks beyond this are left out.
pub const MAX_FRAME_OPERATIONS: usize = 2_000_000;

/// The operations for fitting a figure into its view, or for handling one movement of a dragged
/// mark. If these are not enough, fewer positions of the sliders are tried. The same budget applies
/// to trying all `follow` rules while a file is loaded.
pub const MAX_SEARCH_OPERATIONS: usize = 4_000_000;

/// The operations for repeating `follow` rules that depend on each other in a circle. This is small
/// because the rules are applied after every input event.
pub const MAX_REPEATED_FOLLOW_OPERATIONS: usize = 200_000;

/// The amount of text on the page of a step, and separately in the labels of its marks. One unit is
/// one number, name or operator in a formula, or four bytes of other text. Text beyond this is left
/// out.
pub const MAX_TEXT_SIZE: usize = 30_000;

//! Interprets the names of materials and files in OBJ and MTL statements.
//!
//! Names are bytes in an unknown encoding. They are not quoted, although they may contain spaces
//! and the `#` that otherwise starts a comment.

use crate::model::reader::tokens;

/// The maximum number of words in a name, and of file names in an `mtllib` statement.
pub const MAX_WORDS: usize = 64;

/// Returns the names that the text after a keyword could mean, longest first.
///
/// A word that starts with `#` may be part of the name, or may start a comment. The first candidate
/// is therefore the whole text, and each later candidate ends before such a word. In every
/// candidate, the words are separated by single spaces.
pub fn candidates(text: &[u8]) -> Vec<Vec<u8>> {
    let words: Vec<&[u8]> = tokens(text).take(MAX_WORDS).collect();
    let mut names = vec![words.join(&b' ')];
    for (index, word) in words.iter().enumerate().rev() {
        if word.starts_with(b"#") {
            names.push(words[..index].join(&b' '));
        }
    }
    names
}

/// Converts a name to lower case. If the name is not UTF-8, only its ASCII letters change.
pub fn to_lowercase(name: &[u8]) -> Vec<u8> {
    match str::from_utf8(name) {
        Ok(name) => name.to_lowercase().into_bytes(),
        Err(_) => name.to_ascii_lowercase(),
    }
}

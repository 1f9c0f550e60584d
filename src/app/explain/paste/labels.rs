//! The names that people give to a camera's parts. JSON, YAML, XML, code and plain text all put a
//! name before its numbers, so none of them needs a parser: only the words are looked at.

use std::collections::HashMap;

use Label::*;

use super::scan::{Run, between_closing_tags, is_name, runs};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Label {
    K,
    Projection,
    Product,
    /// Of a lens or a product.
    Inverse,
    View,
    /// A view in OpenCV's axes.
    Extrinsics,
    Pose,
    /// A pose in OpenGL's axes, as NeRF's files have it.
    NerfPose,
    /// A 3×3 or a quaternion.
    Rotation,
    /// An axis times an angle.
    Rodrigues,
    Translation,
    Position,
    Width,
    Height,
    Fx,
    Fy,
    Cx,
    Cy,
    /// cx and cy together.
    Center,
    Skew,
    AngleX,
    Distortion,
    /// Known, and no part of a camera.
    Other,
}

/// Names that must be the whole label, but for a first word such as `camera`.
const WHOLE_NAMES: [(Label, &[&str]); 9] = [
    (Width, &["width", "w"]),
    (Height, &["height", "h"]),
    (Fx, &["fx", "fl x", "focal x"]),
    (Fy, &["fy", "fl y", "focal y"]),
    (Cx, &["cx", "ppx", "u0", "principal point x"]),
    (Cy, &["cy", "ppy", "v0", "principal point y"]),
    (Center, &["principal point"]),
    (Skew, &["skew"]),
    (AngleX, &["angle x"]),
];

/// Words that may be anywhere in a label. The first that is found decides.
const NAMES: [(Label, &[&str]); 11] = [
    (Other, &["of view", "rectification", "view port", "viewport"]),
    (Inverse, &["from clip", "clip to"]),
    (Product, &["view proj", "view projection", "proj view", "projection view", "viewproj"]),
    (Product, &["clip from world", "world to clip", "full proj", "mvp", "pv", "vp"]),
    (Product, &["ndc from world", "world to ndc", "screen from world", "world to screen"]),
    (Projection, &["projection", "proj", "perspective", "clip from", "to clip"]),
    (Projection, &["ndc from", "to ndc", "screen from", "to screen"]),
    (Rodrigues, &["rvec", "rvecs", "rotation vector"]),
    (Rotation, &["rotation", "orientation", "quaternion", "quat", "qvec", "qw", "qx", "qy", "qz"]),
    (Translation, &["translation", "tvec", "tvecs", "tx", "ty", "tz"]),
    (Position, &["position"]),
];

/// Words that say which way a matrix goes, or a rotation and a translation under them.
const DIRECTIONS: [(Label, &[&str]); 5] = [
    (NerfPose, &["transform matrix"]),
    (Pose, &["pose", "c2w", "cam2world", "to world", "world from", "matrix world"]),
    (Extrinsics, &["extrinsic", "extrinsics", "rt", "rvec", "rvecs", "qvec", "tvec", "tvecs"]),
    (View, &["view", "modelview", "look at"]),
    (View, FROM_WORLD),
];

const FROM_WORLD: &[&str] = &["w2c", "world2cam", "world to", "from world"];

/// These give way to a direction, as in `world_to_camera_matrix` and `model_view`.
const WEAK_NAMES: [(Label, &[&str]); 3] = [
    (K, &["intrinsic", "intrinsics", "camera matrix", "mtx"]),
    (Distortion, &["distortion", "dist", "k1"]),
    (Other, &["model"]),
];

/// A letter is a label when it is a word of its own. A capital may have a digit after it, as `P2` has.
const LETTERS: [(char, Label); 5] =
    [('k', K), ('p', Projection), ('v', View), ('r', Rotation), ('t', Translation)];

const INVERSE: [&str; 3] = [" inv ", " inverse ", " inverted "];

/// More words than this in a row are a sentence.
const LONGEST_LABEL: usize = 6;

/// What the words before some numbers say of them.
#[derive(Clone, Copy, Default)]
pub struct Heading {
    pub label: Option<Label>,
    /// One of the `DIRECTIONS`, which may also stand above a rotation or a translation.
    pub direction: Option<Label>,
    /// Whether it says so outright. A `view_rotation` may go either way.
    pub is_from_world: bool,
}

/// A heading, and the text from it to the next that has a label. Only the first may have none.
pub struct Section<'a> {
    pub heading: Heading,
    pub text: &'a str,
}

pub fn sections(text: &str) -> Vec<Section<'_>> {
    let runs = runs(text);
    // A long file has the same few headings again and again.
    let mut known = HashMap::new();
    let mut starts: Vec<(Heading, &Run<'_>)> = Vec::new();
    for (index, run) in runs.iter().enumerate() {
        let heading = *known.entry(run.heading).or_insert_with(|| Heading::of(run.heading));
        let letter_at = |index: Option<usize>| runs.get(index?)?.letter();
        // The `w` of a vector is no width.
        let is_in_vector = run.letter() == Some('w')
            && (letter_at(index.checked_sub(1)) == Some('z')
                || letter_at(Some(index + 1)) == Some('x'));
        let label = heading.label.filter(|label| *label != Width || !is_in_vector);
        // A label may stand before each row, or each cell.
        let goes_on = starts.last().is_some_and(|(open, first)| {
            label.is_none() || (label == open.label && first.numbers.len() <= 4)
        });
        if !goes_on {
            starts.push((Heading { label, ..heading }, run));
        }
    }
    let ends = starts.iter().skip(1).map(|(_, run)| run.start).chain([text.len()]);
    let sections = starts.iter().zip(ends);
    sections
        .map(|((heading, run), end)| Section { heading: *heading, text: &text[run.start..end] })
        .collect()
}

impl Heading {
    /// Of its phrases, the last that is known counts.
    fn of(text: &str) -> Self {
        // `inv(view)` and `proj * view` are each one phrase.
        let phrases = between_closing_tags(text)
            .flat_map(|piece| piece.split(". "))
            .flat_map(|piece| piece.split(|c: char| !is_name(c) && !" .-()*@".contains(c)));
        phrases.filter_map(Self::of_phrase).fold(Self::default(), |earlier, later| Self {
            label: later.label.or(earlier.label),
            direction: later.direction.or(earlier.direction),
            is_from_world: later.is_from_world || earlier.is_from_world,
        })
    }

    fn of_phrase(phrase: &str) -> Option<Self> {
        let words =
            Some(words_of(phrase)).filter(|words| (1..=LONGEST_LABEL).contains(&words.len()))?;
        let all = format!(" {} ", words.join(" ").to_lowercase());
        // It may stand in the midst of a name, as in `transform.inverse.matrix`.
        let spaced = INVERSE.iter().fold(all.clone(), |rest, word| rest.replace(word, " "));
        let has = |name: &&str| spaced.contains(name) && spaced.contains(&format!(" {name} "));
        let find = |table: &[(Label, &[&str])]| {
            table.iter().find(|(_, names)| names.iter().any(has)).map(|(label, _)| *label)
        };
        let firsts = ["camera ", "image ", "img "].iter();
        let bare =
            firsts.fold(spaced.trim(), |rest, first| rest.strip_prefix(first).unwrap_or(rest));
        let whole =
            WHOLE_NAMES.iter().find(|(_, names)| names.contains(&bare)).map(|(label, _)| *label);
        let letter = words.iter().rev().find_map(|word| label_of_letter(word));

        let direction = find(&DIRECTIONS);
        // `R_c2w` is a part of a pose, and not the pose.
        let part =
            letter.filter(|letter| direction.is_some() && matches!(letter, Rotation | Translation));
        let label = whole.or(find(&NAMES)).or(part).or(direction).or(find(&WEAK_NAMES)).or(letter);
        // An engine's `Transform` places an object in the world.
        let direction = direction.or(has(&"transform").then_some(Pose));
        let is_inverse = spaced != all || ["i v", "i p", "i vp"].iter().any(has);
        let turned = |label: Label| if is_inverse { label.inverted() } else { label };
        let is_from_world = !is_inverse && FROM_WORLD.iter().chain(&["rvec", "qvec"]).any(has);
        Some(Self { label: label.map(turned), direction: direction.map(turned), is_from_world })
    }
}

impl Label {
    fn inverted(self) -> Self {
        match self {
            K | Projection | Product => Inverse,
            View | Extrinsics => Pose,
            Pose | NerfPose => View,
            other => other,
        }
    }
}

fn label_of_letter(word: &str) -> Option<Label> {
    let (&first, rest) = word.as_bytes().split_first()?;
    let is_letter = match rest {
        [] => true,
        [digit] => digit.is_ascii_digit() && first.is_ascii_uppercase(),
        _ => false,
    };
    let letter = char::from(first.to_ascii_lowercase());
    LETTERS.iter().find(|(known, _)| is_letter && *known == letter).map(|(_, label)| *label)
}

/// Splits `camera.projectionMatrix` and `view_from_world` alike.
fn words_of(phrase: &str) -> Vec<String> {
    let mut spaced = String::new();
    for c in phrase.chars() {
        if c.is_uppercase() && spaced.ends_with(char::is_lowercase) {
            spaced.push(' ');
        }
        spaced.push(if c.is_alphanumeric() { c } else { ' ' });
    }
    spaced.split_whitespace().map(str::to_owned).collect()
}

//! The line that names the columns of a table of poses, such as `time tx ty tz qx qy qz qw`.

/// More names than this are a sentence, or a table of something else.
const MOST_COLUMNS: usize = 64;

/// Where each number stands in a row.
pub struct Head {
    columns: usize,
    /// The quaternion's w, x, y and z, and then the x, y and z of the translation.
    places: Vec<usize>,
    /// Whether those three are the camera's place. They are if named so, as `x` and `pos_x` are and
    /// `tx` is not, and in any trajectory, which has a column for the time.
    pub has_position: bool,
}

impl Head {
    /// A name is a stem and a letter. The quaternion's stem is the one that has a w.
    pub fn of(line: &str) -> Option<Self> {
        if line.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let line = line.to_lowercase();
        let names = Vec::from_iter(
            line.split(|c: char| !c.is_alphabetic() && c != '_').filter(|name| !name.is_empty()),
        );
        if names.len() > MOST_COLUMNS {
            return None;
        }
        let places = |stem: &str, letters: &str| -> Option<Vec<usize>> {
            let place =
                |letter| names.iter().position(|name| name.strip_suffix(letter) == Some(stem));
            letters.chars().map(place).collect()
        };
        let stems = || names.iter().filter_map(|name| name.strip_suffix('x'));
        let (of_rotation, rotation) =
            stems().find_map(|stem| Some((stem, places(stem, "wxyz")?)))?;
        let mut others = stems().filter(|stem| *stem != of_rotation);
        let (of_translation, column) =
            others.find_map(|stem| Some((stem, places(stem, "xyz")?)))?;
        let has_position =
            !of_translation.starts_with('t') || names.iter().any(|name| name.starts_with("time"));
        Some(Self { columns: names.len(), places: [rotation, column].concat(), has_position })
    }

    /// The quaternion, w first, and the translation. A row has a number for every name, or only
    /// those seven.
    pub fn pick<T: Copy>(&self, row: &[T]) -> Option<Vec<T>> {
        let rank = |place: &usize| self.places.iter().filter(|other| *other < place).count();
        match row.len() {
            count if count == self.columns => {
                Some(self.places.iter().map(|place| row[*place]).collect())
            }
            7 => Some(self.places.iter().map(|place| row[rank(place)]).collect()),
            _ => None,
        }
    }
}

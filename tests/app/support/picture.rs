//! Pixels, from a PNG or from the screen.

use std::path::Path;

pub type Color = [u8; 3];

pub const BLACK: Color = [0, 0, 0];
pub const RED: Color = [255, 0, 0];
pub const YELLOW: Color = [255, 255, 0];

#[derive(PartialEq)]
pub struct Picture {
    pub width: usize,
    pub pixels: Vec<Color>,
}

impl Picture {
    pub fn open(path: &Path) -> Self {
        let file = std::io::Cursor::new(std::fs::read(path).unwrap());
        let mut reader = png::Decoder::new(file).read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let width = reader.next_frame(&mut bytes).unwrap().width as usize;
        Self {
            width,
            pixels: bytes.as_chunks().0.iter().map(|[r, g, b, _]| [*r, *g, *b]).collect(),
        }
    }

    pub fn size(&self) -> [usize; 2] {
        [self.width, self.pixels.len() / self.width]
    }

    pub fn at(&self, x: usize, y: usize) -> Color {
        self.pixels[y * self.width + x]
    }

    /// The centres of the pixels that this colour covers at least half of, over black.
    pub fn places(&self, color: Color) -> Vec<[f64; 2]> {
        let is_it = |pixel: &Color| {
            (0..3).all(|i| {
                if color[i] == 0 {
                    pixel[i] < 20
                } else {
                    pixel[i].abs_diff(color[i]) <= color[i] / 2
                }
            })
        };
        let found = self.pixels.iter().enumerate().filter(|(_, pixel)| is_it(pixel));
        found.map(|(i, _)| [i % self.width, i / self.width].map(|n| n as f64 + 0.5)).collect()
    }

    pub fn count(&self, color: Color) -> usize {
        self.places(color).len()
    }

    pub fn middle_of(&self, color: Color) -> [f64; 2] {
        let places = self.places(color);
        [0, 1].map(|axis| places.iter().map(|place| place[axis]).sum::<f64>() / places.len() as f64)
    }

    pub fn has_at(&self, color: Color, [x, y]: [f64; 2]) -> bool {
        let middle = self.middle_of(color);
        (middle[0] - x).hypot(middle[1] - y) < 0.6
    }

    /// The figures of the `orbit` lesson at 800×600.
    pub fn is_the_courses(&self) -> bool {
        [(RED, [429.3, 286.4]), (YELLOW, [348.6, 342.2])].into_iter().all(|(color, middle)| {
            self.count(color).abs_diff(7800) < 200 && self.has_at(color, middle)
        })
    }

    pub fn differences(&self, other: &Self) -> usize {
        assert_eq!(self.size(), other.size());
        self.pixels.iter().zip(&other.pixels).filter(|(a, b)| a != b).count()
    }
}

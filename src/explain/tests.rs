use fastrand::Rng;
use glam::dvec2;
use orbitlens::camera::{Bounds, ViewVolume};

use super::*;

fn random_volume(random: &mut Rng) -> ViewVolume {
    let projection = random.choice([Projection::Orthographic, Projection::Perspective]).unwrap();
    let near = 10_f64.powf(random.f64() * 3.0 - 2.0);
    let far = near * 10_f64.powf(0.5 + random.f64() * 3.0);
    let size = (dvec2(random.f64(), random.f64()) * 3.0 + 0.2) * near;
    let center = (dvec2(random.f64(), random.f64()) - 0.5) * size * f64::from(random.u8(..2));
    let is_frustum = projection == Projection::Perspective;
    let far = if is_frustum && random.u8(..4) == 0 { f64::INFINITY } else { far };
    let volume = ViewVolume::new(projection, Bounds::from_center_size(center, size), near, far);
    // A reversed box cannot be told from one of the other hand.
    volume.unwrap().with_reversed_z(is_frustum && random.bool())
}

#[test]
fn a_printed_projection_is_read_back() {
    let mut random = Rng::with_seed(1);
    for _ in 0..3000 {
        let volume = random_volume(&mut random);
        let convention =
            random.choice([Convention::WebGpu, Convention::OpenGl, Convention::Direct3d]).unwrap();
        let matrix = volume.clip_from_view(convention);
        let (text, layout) = match random.u8(..4) {
            0 => (format!("{matrix:?}"), Layout::Columns),
            1 => (format!("new Float32Array({:?})", matrix.to_cols_array()), Layout::Columns),
            2 => (format!("np.array({:?})", rows(matrix)), Layout::Rows),
            _ => (format!("{:?}", rows(matrix)).replace('-', "\u{2212}"), Layout::Rows),
        };

        let found = explain(&text).unwrap();
        let hand = if convention == Convention::Direct3d { "left" } else { "right" };
        let kind = projection_name(volume.projection());
        assert_eq!(
            (found.layout, found.kind, found.handedness),
            (layout, kind, Some(hand)),
            "{text}"
        );
        let Readings { opengl, webgpu } = found.readings;
        let reading = if convention == Convention::OpenGl { opengl } else { webgpu };
        assert_eq!((reading.valid, reading.reversed_z), (true, volume.reversed_z()), "{text}");
        let (edges, bounds) = (reading.bounds.unwrap(), volume.bounds());
        let pairs = [
            (reading.near, volume.near()),
            (reading.far.recip(), volume.far().recip()),
            (edges.left, bounds.left),
            (edges.right, bounds.right),
            (edges.bottom, bounds.bottom),
            (edges.top, bounds.top),
            (found.aspect.unwrap(), bounds.size().x / bounds.size().y),
        ];
        assert!(pairs.iter().all(|(a, b)| (a - b).abs() < 1e-8), "{pairs:?} from {text}");
    }
}

#[test]
fn any_text_gets_an_answer_or_a_clear_error() {
    let numbers = "0 0 0 0 0 0 0 0 1 -1 2.5f 1e308 -1e-320 NaN -inf .5 7. −3";
    let noise =
        "e - + . , ; [ ] ( ) < > /* */ // # mat4 4x4 (16) : 矩阵 \u{0} \u{1b} \n _ shape ² 1e";
    let (numbers, noise): (Vec<_>, Vec<_>) =
        (numbers.split(' ').collect(), noise.split(' ').collect());
    let mut random = Rng::with_seed(2);
    let (mut answers, mut errors) = (0, 0);
    for _ in 0..20_000 {
        let mut words = random_volume(&mut random)
            .clip_from_view(Convention::OpenGl)
            .to_cols_array()
            .map(|cell| format!("{cell} "));
        for _ in 0..random.u8(..12) {
            let word = &mut words[random.usize(..16)];
            match random.u8(..4) {
                0 => word.insert_str(0, random.choice(&noise).unwrap()),
                _ => *word = format!("{} ", random.choice(&numbers).unwrap()),
            }
        }
        match explain(&words.concat()) {
            Ok(found) => {
                assert!(found.facts().len() >= 2 && serde_json::to_string(&found).is_ok());
                answers += 1;
            }
            Err(error) => {
                assert!(error.to_string().contains("a 4×4 matrix has 16"), "{error}");
                errors += 1;
            }
        }
    }
    assert!(answers > 2000 && errors > 2000, "{answers} answers and {errors} errors");
}

//! How often `explain` is right, on seeded cameras that are built from glam's formulas, which are
//! GLM's and DirectXMath's, and printed as people print them. `--nocapture` shows the figures.

use fastrand::Rng;
use glam::dcamera::{lh, rh};
use glam::{DMat3, DVec4, Vec4Swizzles, dvec2, dvec3};

use super::rig::flip;
use super::*;

#[derive(Clone, Copy)]
struct Made {
    api: Api,
    left_handed: bool,
    size: DVec2,
    /// In degrees.
    fov: f64,
    near: f64,
    far: f64,
    eye: DVec3,
    target: DVec3,
    up: DVec3,
}

impl Made {
    /// With the round numbers that people type.
    fn new(random: &mut Rng) -> Self {
        let api = random.choice([Api::Webgpu, Api::Opengl, Api::Vulkan, Api::Direct3d]).unwrap();
        let sizes = [
            [800.0, 600.0],
            [1280.0, 720.0],
            [1440.0, 900.0],
            [1024.0, 768.0],
            [1366.0, 768.0],
            [1170.0, 2532.0],
        ];
        let up = random.choice([DVec3::Y, DVec3::Y, DVec3::Z]).unwrap();
        let mut point = |reach: f64| {
            ((dvec3(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0) * reach * 10.0).round()
                / 10.0
        };
        let (target, way) =
            (point(1.0), point(1.0).reject_from(up).normalize_or(DVec3::X) + up * point(0.7).x);
        Self {
            api,
            left_handed: api == Api::Direct3d,
            size: random.choice(sizes).unwrap().into(),
            fov: random.choice([30.0, 40.0, 45.0, 50.0, 60.0, 70.0, 75.0, 90.0]).unwrap(),
            near: random.choice([0.01, 0.05, 0.1, 0.3, 0.5, 1.0]).unwrap(),
            far: random.choice([50.0, 100.0, 500.0, 1000.0]).unwrap(),
            eye: ((target + way * (4.0 + 8.0 * random.f64())) * 10.0).round() / 10.0,
            target,
            up,
        }
    }

    fn aspect(&self) -> f64 {
        self.size.x / self.size.y
    }

    /// Its angle is in radians.
    fn perspective(&self, fov: f64, aspect: f64) -> DMat4 {
        let (h, n, f) = ((fov / 2.0).tan().recip(), self.near, self.far);
        let (a, b) = if self.api == Api::Opengl {
            ((f + n) / (f - n), -2.0 * f * n / (f - n))
        } else {
            (f / (f - n), -f * n / (f - n))
        };
        let (ahead, top) = (
            if self.left_handed { 1.0 } else { -1.0 },
            if self.api == Api::Vulkan { -1.0 } else { 1.0 },
        );
        DMat4::from_cols(
            DVec4::X * h / aspect,
            DVec4::Y * h * top,
            DVec4::new(0.0, 0.0, a, 1.0) * ahead,
            DVec4::Z * b,
        )
    }

    fn p(&self) -> DMat4 {
        self.perspective(self.fov.to_radians(), self.aspect())
    }

    fn v(&self) -> DMat4 {
        let look_at =
            if self.left_handed { lh::view::look_at_mat4 } else { rh::view::look_at_mat4 };
        look_at(self.eye, self.target, self.up)
    }

    /// Asks about the two matrices, apart or as a product, with this many of size, point and eye.
    fn ask(
        &self,
        random: &mut Rng,
        [p, v]: [DMat4; 2],
        product: bool,
        options: usize,
    ) -> Explanation {
        let (style, digits) = (random.u8(..7), random.usize(4..=9));
        let print = |matrix: DMat4| print(matrix, style, digits);
        let question = Question {
            matrix: Some(print(if product { p * v } else { p })),
            view: (!product).then(|| print(v)),
            api: self.api,
            size: (options > 0).then_some(self.size),
            points: Vec::from_iter((options > 1).then_some(self.target)),
            eye: (options > 2).then_some(self.eye),
            is_pose: false,
        };
        explain(&question).unwrap_or_else(|error| panic!("{error}: {question:?}"))
    }
}

/// With 4 to 6 decimals, or above that with all the digits of an `f32`.
fn print(matrix: DMat4, style: u8, decimals: usize) -> String {
    let cell = |value: f64| {
        if decimals > 6 { format!("{:?}", value as f32) } else { format!("{value:.decimals$}") }
    };
    let [rows, columns] = [matrix.transpose(), matrix]
        .map(|matrix| matrix.to_cols_array_2d().map(|line| line.map(cell)));
    let lines =
        |cells: &[[String; 4]; 4], between: &str| cells.each_ref().map(|line| line.join(between));
    match style {
        0 => lines(&rows, "\t").join("\n"),
        1 => format!(
            "tensor([[{}]], device='cuda:0', dtype=torch.float64)",
            lines(&rows, ", ").join("],\n [")
        ),
        2 => format!("mat4x4(({}))", lines(&columns, ", ").join("), (")),
        3 => format!(r#"{{"frame": 12, "elements": [{}]}}"#, lines(&columns, ",").join(",")),
        4 => (0..16).map(|at| format!("[{at}]\t{}f\tfloat\n", columns[at / 4][at % 4])).collect(),
        5 => format!("┌ ┐\n│ {} │\n└ ┘", lines(&rows, " ").join(" │\n│ ")),
        _ => (0..16)
            .map(|at| format!("M{}{}:{} ", at / 4 + 1, at % 4 + 1, columns[at / 4][at % 4]))
            .collect(),
    }
}

/// A correct lens of any kind, with numbers that need not be round.
fn any_lens(made: &mut Made, random: &mut Rng) -> DMat4 {
    if random.bool() {
        made.fov = 25.0 + 75.0 * random.f64();
    }
    if random.u8(..4) == 0 {
        made.near = 0.02 + random.f64();
    }
    let Made { near, far, api, .. } = *made;
    let mut p = made.p();
    let ahead = p.z_axis.w;
    match random.u8(..8) {
        0 => p = Made { near: far, far: near, ..*made }.p(),
        1 if api != Api::Opengl => (p.z_axis.z, p.w_axis.z) = (0.0, near),
        2 => {
            (p.z_axis.z, p.w_axis.z) =
                (ahead * (1.0 - 2.4e-7), -near * if api == Api::Opengl { 2.0 } else { 1.0 })
        }
        3 => (p.z_axis.x, p.z_axis.y) = (random.f64() * 0.6 - 0.3, random.f64() * 0.4 - 0.2),
        4 => {
            let half = dvec2(made.aspect(), 1.0) * f64::from(random.u8(1..20));
            let make = match api {
                Api::Opengl => rh::proj::opengl::orthographic,
                Api::Vulkan => rh::proj::vulkan::orthographic,
                Api::Direct3d => lh::proj::directx::orthographic,
                _ => rh::proj::directx::orthographic,
            };
            p = make(-half.x, half.x, -half.y, half.y, near, far);
        }
        _ => {}
    }
    p
}

#[test]
fn at_most_one_correct_camera_in_a_hundred_gets_a_finding() {
    const COUNT: usize = 4000;
    let (mut random, mut alarms) = (Rng::with_seed(1), Vec::new());
    for _ in 0..COUNT {
        let mut made = Made::new(&mut random);
        let p = any_lens(&mut made, &mut random);
        // Unity's view mirrors its left-handed world.
        let unity = made.api == Api::Opengl && random.u8(..4) == 0;
        let v = if unity {
            flip(1.0, 1.0, -1.0) * Made { left_handed: true, ..made }.v()
        } else {
            made.v()
        };
        let (product, options) = (random.bool(), random.usize(..4));
        let answer = made.ask(&mut random, [p, v], product, options);
        // With reversed Z and no far plane, a tall lens is the transposed inverse of a wide one.
        if answer.role == Role::InverseProjection && p.z_axis.z == 0.0 {
            alarms.push((None, answer.summary));
            continue;
        }
        assert_eq!(
            answer.role,
            if product { Role::ProjectionView } else { Role::Projection },
            "{:?}",
            answer.matrix
        );
        if p.w_axis.w == 0.0 {
            let pose = answer.pose.as_ref().unwrap();
            assert!(made.eye.abs_diff_eq(pose.eye.into(), 0.02), "{:?}", answer.summary);
            assert!(
                (made.target - made.eye).normalize().abs_diff_eq(pose.forward.into(), 1e-3),
                "{:?} {:?}",
                answer.summary,
                answer.matrix
            );
            assert!(made.up.dot(pose.up.into()) > 0.5);
        }
        alarms.extend(
            (!answer.is_clean)
                .then(|| (answer.findings.first().map(|finding| finding.code), answer.summary)),
        );
    }
    println!("{} of {COUNT} correct cameras were doubted: {:?}", alarms.len(), alarms.first());
    assert!(alarms.len() * 100 <= COUNT);
}

/// The matrices with this mistake, and how many options it takes to show it. `None` where the
/// numbers are also those of a correct camera, so that nothing could tell.
fn with_mistake(
    code: Code,
    made: &mut Made,
    random: &mut Rng,
    product: bool,
) -> Option<([DMat4; 2], usize)> {
    let (p, v, fov, aspect) = (made.p(), made.v(), made.fov.to_radians(), made.aspect());
    let zero_to_one = made.api != Api::Opengl;
    let opengl = Made { api: Api::Opengl, ..*made }.p();
    let opengl = if made.api == Api::Vulkan { flip(1.0, -1.0, 1.0) * opengl } else { opengl };
    let correction = DMat4::from_translation(DVec3::Z / 2.0) * flip(1.0, 1.0, 0.5);
    let turn = DMat3::from_mat4(v);
    let view = |wrong: DMat4| {
        Some(([p, wrong], 3)).filter(|_| wrong.inverse().w_axis.xyz().distance(made.eye) > 0.2)
    };
    let (lens, options) = match code {
        Code::OpenglDepth if zero_to_one => {
            made.target = made.eye + (made.target - made.eye).normalize() * made.near * 1.4;
            (opengl, if product || made.near < 0.3 { 2 } else { 0 })
        }
        Code::TransposedCorrection if zero_to_one => (correction.transpose() * opengl, 0),
        Code::DegreesAsRadians => (made.perspective(made.fov, aspect), 0),
        Code::FovScaledByAspect => {
            let across = random.choice([70.0_f64, 90.0, 95.0, 100.0, 110.0]).unwrap();
            let divided = Some(across / aspect)
                .filter(|fov| aspect > 1.0 && (fov - fov.round()).abs() > 0.02)?;
            (made.perspective(divided.to_radians(), aspect), 0)
        }
        Code::ZeroNear => (Made { near: 0.0, ..*made }.p(), 0),
        Code::BadPlanes => (
            Made {
                near: -made.near.max(0.1),
                far: made.far.min(100.0) * random.choice([1.0, -1.0]).unwrap(),
                ..*made
            }
            .p(),
            0,
        ),
        Code::TinyNear => (Made { near: 1e-4, far: 1000.0, ..*made }.p(), 0),
        Code::Mirrored if !product => (flip(-1.0, 1.0, 1.0) * p, 0),
        Code::NotFinite => (made.perspective(fov, 0.0), 0),
        Code::UpsideDown => (flip(1.0, -1.0, 1.0) * p, 0),
        Code::LastCell => (p + DMat4::from_diagonal(DVec4::W), if product { 3 } else { 0 }),
        Code::FovAspectSwapped => (made.perspective(aspect, fov), 0),
        Code::AspectMismatch => {
            (made.perspective(fov, random.choice([1.0, 1.0 / aspect, 2.1]).unwrap()), 1)
        }
        Code::WrongOrder if product => return Some(([v, p], 0)),
        Code::MixedHands => {
            return Some(([p, Made { left_handed: !made.left_handed, ..*made }.v()], 2));
        }
        Code::OpencvAxes => return Some(([p, flip(1.0, -1.0, -1.0) * v], 2)),
        Code::NotInverted => return view(v.inverse()),
        Code::TranslationNotRotated => return view(DMat4::from_mat3_translation(turn, -made.eye)),
        _ => return None,
    };
    Some(([lens, v], options))
}

#[test]
fn nearly_every_mistake_is_named_among_at_most_three_findings() {
    use Code::*;
    let (mut random, mut worst) = (Rng::with_seed(2), 1.0_f64);
    for code in [
        OpenglDepth,
        TransposedCorrection,
        DegreesAsRadians,
        FovScaledByAspect,
        ZeroNear,
        BadPlanes,
        TinyNear,
        Mirrored,
        NotFinite,
        UpsideDown,
        LastCell,
        FovAspectSwapped,
        AspectMismatch,
        WrongOrder,
        MixedHands,
        OpencvAxes,
        NotInverted,
        TranslationNotRotated,
    ] {
        let (mut tried, mut named, mut miss) = (0, 0, None);
        while tried < 300 {
            let (mut made, product) = (Made::new(&mut random), random.bool());
            let Some((matrices, least)) = with_mistake(code, &mut made, &mut random, product)
            else {
                continue;
            };
            let options = random.usize(least..=if code == OpenglDepth { 2 } else { 3 });
            let answer = made.ask(&mut random, matrices, product, options);
            let hit = answer.findings.len() <= 3
                && answer.findings.iter().any(|finding| finding.code == code);
            (tried, named) = (tried + 1, named + u32::from(hit));
            miss = miss.or((!hit).then_some((answer.summary, answer.warnings)));
        }
        println!(
            "{code:?}: {named} of {tried}{}",
            miss.map_or(String::new(), |miss| format!("; one miss: {miss:?}"))
        );
        worst = worst.min(f64::from(named) / f64::from(tried));
    }
    assert!(worst >= 0.95);
}

#[test]
fn any_text_gets_an_answer_or_a_clear_error() {
    let numbers = "0 0 0 0 0 0 0 0 1 -1 2.5f 1e308 -1e-320 1e99999999999 NaN -inf .5 7. −3";
    let noise = "e - + . , ; [ ] ( ) < > /* */ // # mat4 4x4 (16) : 矩阵 \u{0} \u{1b} \n _ shape ² 1e x= r= $";
    let (numbers, noise): (Vec<_>, Vec<_>) =
        (numbers.split(' ').collect(), noise.split(' ').collect());
    let mut random = Rng::with_seed(2);
    let (mut answers, mut errors) = (0, 0);
    for _ in 0..6000 {
        let made = Made::new(&mut random);
        let mut spoil = |matrix: DMat4| {
            let mut words = matrix.to_cols_array().map(|cell| format!("{cell} "));
            for _ in 0..random.u8(..8) {
                let word = &mut words[random.usize(..16)];
                match random.u8(..4) {
                    0 => word.insert_str(0, random.choice(&noise).unwrap()),
                    _ => *word = format!("{} ", random.choice(&numbers).unwrap()),
                }
            }
            words[..random.choice([9, 12, 16, 16, 16]).unwrap()].concat()
        };
        let (matrix, view) =
            (Some(spoil(made.p())), Some(spoil(made.v())).filter(|_| made.fov < 45.0));
        let (size, eye, points) = (Some(made.size), Some(made.eye), vec![made.target]);
        match explain(&Question {
            matrix,
            view,
            is_pose: made.near < 0.1,
            api: made.api,
            size,
            eye,
            points,
        }) {
            Ok(found) => {
                let fallback = orbitlens::camera::Camera::look_at(DVec3::Z, DVec3::ZERO).unwrap();
                let _ = (found.given.matrix(&fallback), found.mended.camera(&fallback));
                assert!(found.summary.len() >= 2 && serde_json::to_string(&found).is_ok());
                answers += 1;
            }
            Err(error) => {
                let said = format!("{error:#}");
                assert!(said.contains("; ") || said.contains(" must "), "no remedy: {said}");
                errors += 1;
            }
        }
    }
    assert!(answers > 1000 && errors > 1000, "{answers} answers and {errors} errors");
}

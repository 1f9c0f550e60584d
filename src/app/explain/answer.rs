//! What `explain` says. The JSON's field names are a contract; what does not apply, or is infinite,
//! is null.

use glam::{DMat4, DVec2};
use orbitlens::camera::{Bounds, Camera, Convention, Terms};
use serde::{Serialize, Serializer};

use super::case::{Case, Finding};
use super::recognise::{Form, Recognised};
use super::rig::{Rig, aspect, flip, fov_y, is_frustum, is_valid};
use super::{Layout, Role};
use crate::report::{PointReport, Rows, rows};
use crate::scene::named_edges;
use crate::text::Words;

#[derive(Serialize)]
pub struct Explanation {
    pub role: Role,
    pub layout: Layout,
    pub kind: &'static str,
    pub handedness: Option<&'static str>,
    pub fov_y: Option<f64>,
    pub aspect: Option<f64>,
    pub readings: Readings,
    pub pose: Option<PoseReport>,
    pub intrinsics: Option<Intrinsics>,
    pub points: Vec<PointReport>,
    pub findings: Vec<Finding>,
    /// The findings' messages.
    pub warnings: Vec<String>,
    /// What is worth knowing, and no mistake.
    pub notes: Vec<String>,
    pub matrix: Rows,
    /// The matrix with every finding mended, if that changes it.
    pub corrected: Option<Rows>,
    /// The same for `--view` or `--pose`, from the world to the camera.
    pub corrected_view: Option<Rows>,
    /// The answer in plain lines, of which the last says whether anything is wrong.
    #[serde(skip)]
    pub summary: Vec<String>,
    /// Whether nothing was found, and all is as it was meant.
    #[serde(skip)]
    pub is_clean: bool,
    #[serde(skip)]
    pub given: PastedCamera,
    #[serde(skip)]
    pub mended: PastedCamera,
}

#[derive(Serialize)]
pub struct Readings {
    pub opengl: Reading,
    pub webgpu: Reading,
}

/// What the lens means if it was made for one convention.
#[derive(Clone, Copy, Serialize)]
pub struct Reading {
    pub near: f64,
    pub far: f64,
    pub reversed_z: bool,
    /// Whether a camera can have these planes.
    pub valid: bool,
    /// On the near plane.
    #[serde(serialize_with = "by_edges")]
    pub bounds: Option<Bounds>,
}

fn by_edges<S: Serializer>(bounds: &Option<Bounds>, out: S) -> Result<S::Ok, S::Error> {
    match *bounds {
        Some(bounds) => out.collect_map(named_edges(bounds)),
        None => out.serialize_none(),
    }
}

#[derive(Serialize)]
pub struct PoseReport {
    pub eye: [f64; 3],
    pub forward: [f64; 3],
    pub up: [f64; 3],
}

#[derive(Serialize)]
pub struct Intrinsics {
    pub fx: f64,
    pub fy: f64,
    pub cx: f64,
    pub cy: f64,
}

impl Reading {
    pub fn of(lens: Option<Terms>, convention: Convention) -> Self {
        let (near, far) = lens.map_or((f64::NAN, f64::NAN), |lens| lens.planes(convention));
        Self {
            near,
            far,
            reversed_z: lens.is_some_and(|lens| lens.reversed_z()),
            valid: lens.is_some_and(|lens| is_valid(&lens, convention)),
            bounds: lens.map(|lens| lens.bounds_at(near)),
        }
    }
}

impl PoseReport {
    pub fn of(rig: &Rig) -> Option<Self> {
        let [eye, forward, up] =
            [rig.eye(), rig.forward(), rig.up()].map(|vector| (vector + 0.0).to_array());
        rig.view.map(|_| Self { eye, forward, up })
    }
}

impl Intrinsics {
    pub fn of(rig: &Rig, size: Option<DVec2>) -> Option<Self> {
        let (lens, half) = (rig.lens.filter(is_frustum)?, size? / 2.0);
        let (focal, center) =
            (lens.scale.abs() * half, (lens.shift * DVec2::new(-1.0, rig.top()) + 1.0) * half);
        Some(Self { fx: focal.x, fy: focal.y, cx: center.x, cy: center.y })
    }
}

/// A way to look through what was pasted. What it lacks is taken from a `fallback` camera.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PastedCamera {
    pub(super) rig: Rig,
    /// The product as it was given, where a mistake has made it something other than the rig's.
    pub(super) raw: Option<DMat4>,
}

impl PastedCamera {
    /// The view matrix, in this camera's own axes.
    fn view(&self, fallback: &Camera) -> DMat4 {
        let up = if self.rig.api == super::Api::Opencv { -1.0 } else { 1.0 };
        self.rig.view.unwrap_or(
            flip(1.0, up, -self.rig.signs().1) * fallback.view_from_world(Convention::WebGpu),
        )
    }

    /// PV for WebGPU, and whether its Z is reversed.
    pub fn matrix(&self, fallback: &Camera) -> (DMat4, bool) {
        let Some(lens) = self.rig.lens else {
            let (up, ahead) = self.rig.signs();
            let matrix = fallback.clip_from_view(Convention::WebGpu)
                * flip(1.0, up, -ahead)
                * self.view(fallback);
            return (matrix, fallback.lens().reversed_z());
        };
        let missing_view =
            if self.rig.view.is_none() { self.view(fallback) } else { DMat4::IDENTITY };
        let product =
            self.raw.map_or(lens.matrix() * self.view(fallback), |raw| raw * missing_view);
        (self.rig.webgpu_from_clip() * product, lens.reversed_z())
    }

    /// A real camera that is as near to it as one can be.
    pub fn camera(&self, fallback: &Camera) -> Option<Camera> {
        let (matrix, _) = Self { raw: None, ..*self }.matrix(fallback);
        let (distance, up) = (fallback.pose().distance(), fallback.pose().up());
        let build = |matrix: DMat4| {
            Camera::from_projection_view(matrix, Convention::WebGpu, distance, up).ok()
        };
        Some(
            build(matrix)
                .or(build(flip(-1.0, 1.0, 1.0) * matrix))?
                .with_viewport(fallback.viewport()),
        )
    }
}

/// `view` is the one that was given beside `main`.
pub(super) fn conclude(
    given: &Case<'_>,
    case: Case<'_>,
    main: &Recognised,
    view: Option<&Recognised>,
) -> Explanation {
    let (question, rig, mended) = (case.question, given.rig, case.rig);
    let points: Vec<_> =
        question.points.iter().map(|point| rig.trace(*point, question.size)).collect();
    let as_meant =
        points.iter().all(|point| point.visible) && (rig.view.is_none() || given.is_at_eye(&rig));
    let is_clean = case.findings.is_empty() && as_meant && main.role != Role::Unknown;
    let mut summary = given.summary(main.layout);
    summary.push(match case.findings.len() {
        0 if is_clean => format!("Result: nothing wrong found. {}", given.unchecked().unwrap_or_default()).trim_end().to_owned(),
        0 if main.role == Role::Unknown => "Result: nothing could be checked. Paste a projection, a view or their product.".to_owned(),
        0 => "Result: it is not as meant, and no classic mistake explains that. Check the numbers that it was made from.".to_owned(),
        _ if case.findings.iter().any(|finding| finding.certain) => "Result: something is wrong.".to_owned(),
        _ => "Result: something is probably wrong.".to_owned(),
    });

    let whole = |rig: &Rig| {
        let own_view =
            if view.is_some() && !given.in_product { DMat4::IDENTITY } else { rig.view() };
        let product = rig.lens.map_or(rig.view(), |lens| lens.matrix() * own_view);
        let inverted =
            main.role == Role::InverseProjection || (question.is_pose && question.matrix.is_none());
        if inverted { product.try_inverse().unwrap_or(DMat4::NAN) } else { product }
    };
    let misplaced =
        |found: &Recognised| found.asked.is_some() || matches!(found.form, Form::Broken(_));
    let changed = main.form != Form::Nothing && (misplaced(main) || whole(&mended) != whole(&rig));
    let view_changed = view.is_some_and(|view| misplaced(view) || mended.view != rig.view);
    let raw = matches!(main.form, Form::Broken(_))
        .then(|| main.matrix.best * view.map_or(DMat4::IDENTITY, |_| rig.view()));
    Explanation {
        role: main.role,
        layout: main.layout,
        kind: rig.lens.map_or("neither", |lens| lens.projection.word()),
        handedness: rig.lens.map(|lens| if lens.ahead < 0.0 { "right" } else { "left" }),
        fov_y: rig.lens.filter(is_frustum).as_ref().map(fov_y),
        aspect: rig.lens.as_ref().map(aspect),
        readings: Readings {
            opengl: Reading::of(rig.lens, Convention::OpenGl),
            webgpu: Reading::of(rig.lens, Convention::WebGpu),
        },
        pose: PoseReport::of(&rig),
        intrinsics: Intrinsics::of(&rig, question.size),
        points,
        warnings: case.findings.iter().map(|finding| finding.message.clone()).collect(),
        findings: case.findings,
        notes: case.notes,
        matrix: rows(main.matrix.best),
        corrected: changed.then(|| rows(whole(&mended))),
        corrected_view: view_changed.then(|| rows(mended.view())),
        summary,
        is_clean,
        given: PastedCamera { rig, raw },
        mended: PastedCamera { rig: mended, raw: None },
    }
}

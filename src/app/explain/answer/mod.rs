//! What `explain` says, in words and as JSON.

mod convert;
mod description;
mod fates;
mod json;
mod look;

use glam::DMat4;
use serde::Serialize;

use super::check::Case;
use super::doubt::Spread;
use super::finding::Finding;
use super::paste::Layout;
use super::points::{is_visible, trace, untraced};
use super::read::{Input, Role};
use super::setup::{Setup, inverse};
use super::words::{listed, number};
use super::{Api, Told};
use crate::report::{PointReport, Rows, rows};
use crate::text::NamedEnum;
use convert::{Converted, Titled, titled, view_in, view_title};
use json::{DepthRanges, Intrinsics, PoseReport};
pub use look::PastedCamera;

/// The JSON's field names are a contract; what does not apply, or is infinite, is null.
#[derive(Serialize)]
pub struct Explanation {
    pub verdict: Verdict,
    pub role: Role,
    pub layout: Layout,
    pub kind: &'static str,
    pub handedness: Option<&'static str>,
    pub fov_y: Option<f64>,
    pub fov_x: Option<f64>,
    pub aspect: Option<f64>,
    pub readings: DepthRanges,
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
    /// The same for the view or pose beside it, from the world to the camera.
    pub corrected_view: Option<Rows>,
    pub converted: Option<Converted>,
    /// What it is, where it stands and what becomes of the points, in plain lines.
    #[serde(skip)]
    pub description: Vec<String>,
    /// The verdict in words.
    #[serde(skip)]
    pub result: String,
    /// The view, where it was worked out and not pasted.
    #[serde(skip)]
    view: Option<Titled>,
    #[serde(skip)]
    pub given: Option<PastedCamera>,
    #[serde(skip)]
    pub mended: Option<PastedCamera>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    /// It was read, and passed every check.
    Sound,
    /// It was read, but the numbers could well be wrong and look the same.
    Unconfirmed,
    /// The eye or a point is not as meant, and no classic mistake explains it.
    NotAsMeant,
    ProbablyWrong,
    Wrong,
    /// No reading fits.
    Declined,
}

impl Verdict {
    fn in_words(self) -> &'static str {
        match self {
            Self::Sound => "Result: nothing wrong found.",
            Self::Unconfirmed => "Result: it was read, but cannot be vouched for. See the notes.",
            Self::NotAsMeant => "Result: it is not as meant, and no classic mistake explains that.",
            Self::ProbablyWrong => "Result: something is probably wrong.",
            Self::Wrong => "Result: something is wrong.",
            Self::Declined => {
                "Result: it could not be read, so nothing was checked. Paste a projection, a view, their \
                 product or K, with all its digits."
            }
        }
    }
}

impl Explanation {
    /// With all that the camera itself says, and no findings or words yet.
    fn of(setup: &Setup, asked: &Input<'_>, verdict: Verdict) -> Self {
        let kind = setup.terms().map_or("perspective", |terms| terms.projection.name());
        Self {
            verdict,
            role: asked.role(),
            layout: asked.layout,
            kind: setup.lens.map_or("neither", |_| kind),
            handedness: setup.lens.map(|_| if setup.ahead() < 0.0 { "right" } else { "left" }),
            fov_y: setup.fov().map(|fov| fov.y),
            fov_x: setup.fov().map(|fov| fov.x),
            aspect: setup.aspect(),
            readings: DepthRanges::of(setup),
            pose: PoseReport::of(setup),
            intrinsics: Intrinsics::of(setup),
            points: Vec::new(),
            findings: Vec::new(),
            warnings: Vec::new(),
            notes: Vec::new(),
            matrix: rows(asked.matrix()),
            corrected: None,
            corrected_view: None,
            converted: None,
            description: Vec::new(),
            result: verdict.in_words().to_owned(),
            view: None,
            given: None,
            mended: None,
        }
    }

    /// Every matrix that it has worked out, with its title.
    pub fn matrices(&self) -> Vec<Titled> {
        let corrected = [("corrected", self.corrected), ("corrected view", self.corrected_view)];
        let corrected =
            corrected.into_iter().filter_map(|(title, rows)| Some(titled(title, rows?)));
        let others =
            self.converted.as_ref().map_or(Vec::from_iter(self.view.clone()), Converted::matrices);
        corrected.chain(others).collect()
    }
}

pub(super) fn declined(unread: &Input<'_>, why: &str, told: &Told<'_>) -> Explanation {
    Explanation {
        description: vec![
            "This is no camera's matrix that orbitlens knows, by rows or by columns.".to_owned(),
        ],
        notes: unread.block.notes.iter().cloned().chain([why.to_owned()]).collect(),
        points: told.points.iter().copied().map(untraced).collect(),
        ..Explanation::of(&told.blank(), unread, Verdict::Declined)
    }
}

/// `given` is the camera before the case's mends.
pub(super) fn conclude(
    given: &Spread<Setup>,
    mut case: Case<'_>,
    asked: &Input<'_>,
    to: Option<Api>,
) -> Explanation {
    let (told, setup, mended) = (case.told, given.best, case.setup());
    let (is_whole, points) = (case.is_whole(), case.points());
    let mut description = description::describe(&case, given);
    description.extend(points.iter().map(|point| fates::fate(&setup, *point)));
    // A guess may be wrong, and then the remedy still stands.
    let is_cause_known = case.findings.iter().any(|finding| finding.certain);
    let remedies = points.iter().filter(|point| !(is_cause_known && is_visible(&mended, **point)));
    case.notes.splice(0..0, remedies.flat_map(|point| fates::remedies(&setup, *point)));
    let converted = to.filter(|_| is_whole).map(|to| convert(&mut case, &setup, to));

    let verdict = verdict(&case, given);
    let result = match verdict {
        Verdict::Sound => format!("{} {}", verdict.in_words(), what_was_checked(&case)),
        _ => verdict.in_words().to_owned(),
    };
    let beside = case.view.filter(|view| !std::ptr::eq(*view, asked));
    let view_changed = beside.is_some_and(|view| is_misplaced(view) || mended.view != setup.view);
    let [as_given, as_mended] =
        [setup, mended].map(|setup| as_pasted(&setup, asked, beside.is_some()));
    let report = |point| if is_whole { trace(&setup, point) } else { untraced(point) };
    let look = |setup: Setup, raw| (!setup.is_blank()).then_some(PastedCamera { setup, raw });
    Explanation {
        result,
        description,
        warnings: case.findings.iter().map(|finding| finding.message.clone()).collect(),
        corrected: as_mended.filter(|_| is_misplaced(asked) || as_mended != as_given).map(rows),
        corrected_view: mended.view.filter(|_| view_changed).map(rows),
        converted,
        view: worked_out_view(&case),
        given: look(setup, raw_product(&case, &setup)),
        mended: look(mended, None),
        findings: case.findings,
        notes: case.notes,
        points: told.points.iter().copied().map(report).collect(),
        ..Explanation::of(&setup, asked, verdict)
    }
}

/// The view, where it was not pasted as one. That of a 3×4 is in OpenCV's axes, as its K is.
fn worked_out_view(case: &Case<'_>) -> Option<Titled> {
    let setup = case.setup();
    let is_stated_otherwise =
        |view: &Input<'_>| view.is_inverse() || view.block.made_from.is_some();
    if !case.findings.is_empty()
        || !(case.in_product() || case.view.is_some_and(is_stated_otherwise))
    {
        return None;
    }
    Some(match setup.k().filter(|_| case.in_product()) {
        Some(_) => titled(view_title(Api::Opencv), rows(view_in(&setup, Api::Opencv)?)),
        None => titled(view_title(setup.api), rows(setup.view?)),
    })
}

fn convert(case: &mut Case<'_>, setup: &Setup, to: Api) -> Converted {
    let near = convert::near_for_k(setup, case.told.points);
    let converted = Converted::of(setup, to, near);
    let lacks_lens =
        converted.projection.is_none() && (converted.intrinsics.is_none() || to.has_clip_space());
    let notes = [
        (setup.k().is_some() && converted.projection.is_some()).then(|| {
            format!(
                "K holds no planes, so the projection was given a near plane at {} and no far plane. Only its third \
                 row depends on them.",
                number(near)
            )
        }),
        (lacks_lens && setup.is_box()).then(|| "A box has no K.".to_owned()),
        (lacks_lens && setup.lens.is_some() && !setup.is_box()).then(|| "To convert the lens too, add --size.".to_owned()),
        (!case.findings.is_empty()).then(|| "It is the camera described above that was converted, and not the corrected one.".to_owned()),
    ];
    case.notes.extend(notes.into_iter().flatten());
    converted
}

fn verdict(case: &Case<'_>, given: &Spread<Setup>) -> Verdict {
    let (told, setup) = (case.told, &given.best);
    let is_at_eye = told.missed_eye(given).is_none();
    if case.findings.iter().any(|finding| finding.certain) {
        Verdict::Wrong
    } else if !case.findings.is_empty() {
        Verdict::ProbablyWrong
    } else if !is_at_eye || !case.points().iter().all(|point| is_visible(setup, *point)) {
        Verdict::NotAsMeant
    } else if case.is_unconfirmed {
        Verdict::Unconfirmed
    } else {
        Verdict::Sound
    }
}

/// It also names the options that would allow more checks.
fn what_was_checked(case: &Case<'_>) -> String {
    let (told, setup) = (case.told, case.setup());
    let checked =
        listed(&[&["that the numbers rebuild to their digits"], &case.checked[..]].concat());
    let wanted = [
        (setup.lens.is_some() && told.size.is_none(), "--size"),
        (setup.view.is_none(), "--view"),
        (setup.view.is_some() && told.eye.is_none(), "--eye"),
        (told.points.is_empty(), "--point"),
    ];
    let wanted: Vec<&str> =
        wanted.into_iter().filter_map(|(lacks, option)| lacks.then_some(option)).collect();
    match wanted[..] {
        [] => format!("Checked: {checked}."),
        _ => format!("Checked: {checked}. To check more, add {}.", listed(&wanted)),
    }
}

/// Whether its numbers stand elsewhere than they should.
fn is_misplaced(input: &Input<'_>) -> bool {
    let is_transposed = input.block.layout.is_some_and(|asked| asked != input.layout);
    input.fit().is_some_and(|fit| is_transposed || fit.reading.mistake.is_some())
}

/// This camera's matrix, of the kind that was pasted.
fn as_pasted(setup: &Setup, input: &Input<'_>, has_view_beside: bool) -> Option<DMat4> {
    let pasted = input.fit()?.camera.best;
    let projection = pasted.lens.and(setup.lens).map_or(DMat4::IDENTITY, |lens| lens.matrix());
    let axes =
        if pasted.k().and(pasted.view).is_some() { setup.opencv_axes() } else { DMat4::IDENTITY };
    // A lens that was pasted alone takes a mend of its hand into itself.
    let has_view = pasted.view.is_some() || !has_view_beside;
    let product = projection * axes * if has_view { setup.view() } else { DMat4::IDENTITY };
    Some(if input.is_inverse() { inverse(product) } else { product })
}

/// The product as a GPU would get it, where the reading has undone a mistake in it.
fn raw_product(case: &Case<'_>, setup: &Setup) -> Option<DMat4> {
    let input = case.matrix?;
    let own = input.fit().filter(|fit| fit.reading.mistake.is_some())?.camera.best;
    own.lens.map(|_| input.matrix() * inverse(own.view()) * setup.view())
}

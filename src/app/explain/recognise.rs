//! What the numbers are: a view, a projection, its inverse, a product or intrinsics, by rows or by
//! columns. Each reading that fits gets a score, and the best one wins.

use anyhow::{Context, Result, ensure};
use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};
use orbitlens::camera::{Camera, Convention, Lens, Terms};

use super::doubt::Spread;
use super::rig::{Rig, aspect, flip, fov_y, is_frustum, is_valid, skew};
use super::{Api, Code, Layout, Question, Role, numbers};

pub struct Recognised {
    pub role: Role,
    pub layout: Layout,
    /// The order that the code round the numbers takes, if that is the other one.
    pub asked: Option<Layout>,
    /// As on paper, mistakes and all.
    pub matrix: Spread,
    pub form: Form,
    /// Whether all sixteen numbers were given.
    is_square: bool,
    pub note: Option<&'static str>,
}

/// How the matrix becomes a camera.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Nothing,
    View,
    Projection,
    Product,
    Inverse,
    /// A mistake has moved its cells, and must be undone first.
    Broken(Code),
}

/// `beside` is the view that came with it. One program prints both the same way.
pub fn recognise(
    text: &str,
    question: &Question,
    as_view: bool,
    beside: Option<&Recognised>,
) -> Result<Recognised> {
    let (values, doubts) = numbers::read(text)?;
    let hint = numbers::layout_hint(text);
    let view_layout = beside
        .filter(|view| view.is_square && view.matrix.best.w_axis != DVec4::W)
        .map(|view| view.layout);
    let reading = |layout: Layout| -> Result<(f64, Recognised)> {
        let mut matrix = Spread::new(square(&values, layout, 1.0), square(&doubts, layout, 0.0));
        let (mut role, mut note) = (None, None);
        if !as_view && in_pixels(matrix.best, values.len()) {
            let size = question.size.context(
                "intrinsics count in pixels; add the picture's size, such as --size 1280x720",
            )?;
            (matrix, role, note) = from_pixels(&matrix, size, question.api)?;
        }
        let (score, form) =
            if as_view { view_score(&matrix) } else { best_form(&matrix, question) };
        let role = role.unwrap_or(match (form, take_apart(matrix.best, form, question)) {
            _ if as_view => Role::View,
            (Form::Inverse, _) => Role::InverseProjection,
            (_, Rig { lens: Some(_), view: Some(_), .. }) => Role::ProjectionView,
            (_, Rig { lens: Some(_), .. }) => Role::Projection,
            (_, Rig { view: Some(_), .. }) => Role::View,
            _ => Role::Unknown,
        });
        // Where the numbers cannot decide, the code round them does, or the view. Then rows win.
        let favour = if hint.or(view_layout) == Some(layout) {
            0.45
        } else {
            0.01 * f64::from(layout == Layout::Rows)
        };
        let asked = hint.filter(|asked| *asked != layout);
        Ok((
            score + favour,
            Recognised { role, layout, asked, matrix, form, is_square: values.len() == 16, note },
        ))
    };
    let (rows, columns) = (reading(Layout::Rows)?, reading(Layout::Columns)?);
    let found = if columns.0 > rows.0 { columns.1 } else { rows.1 };
    let affine =
        found.matrix.best.row(3).abs_diff_eq(DVec4::W, 1e-3) || !found.matrix.best.is_finite();
    ensure!(
        affine || !as_view || found.matrix.best == DMat4::ZERO,
        "a view or a pose has 0 0 0 1 as its last row; give a projection or a product as MATRIX"
    );
    Ok(found)
}

/// Sixteen values by rows. What a smaller matrix lacks is the identity's, whose 1 is `one`.
fn square(values: &[f64], layout: Layout, one: f64) -> [f64; 16] {
    let (rows, columns) =
        (if values.len() == 16 { 4 } else { 3 }, if values.len() == 9 { 3 } else { 4 });
    std::array::from_fn(|cell| match (cell / 4, cell % 4) {
        (row, column) if row >= rows || column >= columns => one * f64::from(cell == 15),
        (row, column) if layout == Layout::Rows => values[row * columns + column],
        (row, column) => values[column * rows + row],
    })
}

/// Whether it is K, or K times a view: its third row is the distance, and the others give pixels.
fn in_pixels(matrix: DMat4, count: usize) -> bool {
    let [x, y, z] = [0, 1, 2].map(|row| matrix.row(row).xyz());
    let is_k = count == 9
        && [y.x, z.x, z.y] == [0.0; 3]
        && x.x * y.y * z.z != 0.0
        && (x.z, y.z) != (0.0, 0.0)
        && skew(DMat3::from_mat4(matrix)) > 0.02;
    let large =
        |row: DVec3| row.length() > 30.0 * z.length() && row.normalize().dot(z.normalize()) > 0.02;
    matrix.row(3) == DVec4::W && matrix.is_finite() && (is_k || (large(x) && large(y)))
}

/// The projection or the product that shows what a matrix in pixels does.
fn from_pixels(
    matrix: &Spread,
    size: DVec2,
    api: Api,
) -> Result<(Spread, Option<Role>, Option<&'static str>)> {
    let convention = api.convention();
    let lens_of = |k: DMat3| -> Result<DMat4> {
        let lens = Lens::from_intrinsics(k, size, 0.1, 1000.0)?;
        Ok(Camera::look_at(DVec3::Z, DVec3::ZERO)?.with_lens(lens).clip_from_view(convention))
    };
    let best = matrix.best;
    if [best.x_axis.y, best.x_axis.z, best.y_axis.z] != [0.0; 3] || best.w_axis != DVec4::W {
        // The unit K takes what is in pixels already to clip space.
        let clip_from_pixels = lens_of(DMat3::IDENTITY)?
            * flip(1.0, -1.0, if api == Api::Direct3d { 1.0 } else { -1.0 });
        let product = |k: DMat4| {
            clip_from_pixels * DMat4::from_scale(DVec3::splat(k.row(2).xyz().length().recip())) * k
        };
        return Ok((matrix.map(product), Some(Role::ProjectionView), None));
    }
    // Some data sets give shares of the picture, and signs for their own axes.
    let in_shares =
        (best.z_axis.xy() / best.z_axis.z).abs().max_element() <= 1.0 && size.min_element() > 4.0;
    let unit = if in_shares { size } else { DVec2::ONE };
    let projection = |k: DMat4| {
        let focal = (DVec2::new(k.x_axis.x, k.y_axis.y) / k.z_axis.z).abs() * unit;
        let center = (k.z_axis.xy() / k.z_axis.z * unit).extend(1.0);
        let matrix = lens_of(DMat3::from_cols(DVec3::X * focal.x, DVec3::Y * focal.y, center))?;
        anyhow::Ok(if api == Api::Opencv { matrix * flip(1.0, -1.0, -1.0) } else { matrix })
    };
    projection(best)?;
    let note =
        in_shares.then_some("K is in shares of the picture, so it was multiplied by the size.");
    Ok((matrix.map(|k| projection(k).unwrap_or(k)), Some(Role::Intrinsics), note))
}

fn is_affine(matrix: &Spread) -> bool {
    let last = matrix.best.row(3);
    last.abs_diff_eq(DVec4::W, matrix.grain.min(1e-6))
}

fn view_score(matrix: &Spread) -> (f64, Form) {
    let turn = DMat3::from_mat4(matrix.best);
    let usable = is_affine(matrix)
        && matrix.best.is_finite()
        && matrix.best.inverse().is_finite()
        && skew(turn.transpose()) < 0.999;
    if usable {
        (2.0 - skew(turn), Form::View)
    } else {
        (f64::from(is_affine(matrix)), Form::Nothing)
    }
}

fn best_form(matrix: &Spread, question: &Question) -> (f64, Form) {
    let (m, grain) = (matrix.best, matrix.grain);
    if !m.is_finite() {
        return (f64::from(is_affine(matrix)), Form::Nothing);
    }
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| m.row(row));
    let is_one = |length: f64| (length - 1.0).abs() < 4.0 * grain;
    let lengths = DVec3::from([x, y, z].map(|row| row.xyz().length()));
    // How far from square two axes of this length may seem, through rounding alone.
    let slack = |length: f64| (6.0 * grain / length).clamp(1e-4, 0.05);
    let (turn, affine) = (DMat3::from_mat4(m), is_affine(matrix));
    let lone = Terms::of(m, Convention::WebGpu).filter(|lens| is_frustum(lens) || lens.a != 0.0);
    let rig = |form: Form| take_apart(m, form, question);
    // Between a reversed infinite projection and its inverse, only habits can decide.
    let usual = |form: Form| {
        rig(form).lens.map_or(0.0, |lens| {
            let wide = question.size.map_or(aspect(&lens) >= 1.0, |size| {
                (aspect(&lens) * size.y / size.x - 1.0).abs() < 0.02
            });
            let (near, far) = lens.planes(Convention::WebGpu);
            0.2 * f64::from(wide)
                + 0.1 * f64::from(far.abs() > 10.0 * near)
                + 0.1 * f64::from(lens.b.abs() <= 1.0)
                + 0.1 * f64::from(fov_y(&lens) < 90.0)
        })
    };
    let is_product = |m: DMat4, loose: f64| {
        let (lens, view) = Terms::split(m, Convention::WebGpu);
        let depth = m.row(2).xyz();
        let slant = depth.reject_from(view.row(2).xyz()).length();
        let square =
            skew(DMat3::from_mat4(view).transpose()) < loose * slack(lens.scale.min_element());
        view.is_finite()
            && square
            && slant < loose * (6.0 * grain + 1e-5 * depth.length())
            && (is_frustum(&lens) || depth != DVec3::ZERO)
    };
    let square_rows = affine && skew(turn.transpose()) < slack(lengths.min_element()).max(2e-3);
    let unit_box = lone.is_some()
        && m.x_axis.x == 1.0
        && m.y_axis.y == 1.0
        && m.z_axis.z < 0.0
        && m.w_axis == DVec4::W;
    let even = lengths.max_element() / lengths.min_element() < 1.01 + 4.0 * grain;
    let turns = square_rows
        && even
        && !unit_box
        && ((lengths.x - 1.0).abs() < 0.01 + grain || (lengths.x > 1.0 && lone.is_none()));

    let bare_w = w.xy().abs().max_element() < grain && is_one(w.z.abs());
    let lens_in = |code: Code| Terms::of(undo(m, code), Convention::WebGpu);
    let eye_is_meant = question.eye.is_some_and(|eye| eye.distance(rig(Form::Product).eye()) < 0.1);
    let last_cell = bare_w
        && w.w == 1.0
        && !eye_is_meant
        && lens_in(Code::LastCell).is_some_and(|lens| {
            is_valid(&lens, Convention::WebGpu) || is_valid(&lens, Convention::OpenGl)
        });
    let without_z = w - z;
    let corrected = !is_one(w.xyz().length())
        && !affine
        && z.xyz().length() > 2.0 * grain
        && (is_one(without_z.xyz().length()) || without_z.abs_diff_eq(DVec4::W, 4.0 * grain))
        && is_product(undo(m, Code::TransposedCorrection), 2.0);
    // V · P keeps P's last row, and has V's axes in its columns.
    let axes = DMat3::from_cols(
        m.x_axis.xyz(),
        m.y_axis.xyz(),
        if affine { m.z_axis.xyz() } else { m.w_axis.xyz() },
    );
    let sizes = DVec3::new(axes.x_axis.length(), axes.y_axis.length(), axes.z_axis.length());
    let box_sized = affine && sizes.max_element() < 2.0 && sizes.z < sizes.x.min(sizes.y) / 2.0;
    let backwards =
        (bare_w && w.w.abs() < grain || box_sized) && skew(axes) < slack(sizes.min_element());
    // Behind a view that only moves, the view's distance lands in the depth cell.
    let moved_back = lone.is_some_and(|lens| is_frustum(&lens) && lens.a <= 1e-2 && lens.b < 0.0);

    let inverse = m.try_inverse().unwrap_or(DMat4::NAN);
    let inverse_lens = Terms::of(inverse, Convention::WebGpu);
    let inverse_frustum = inverse_lens.is_some_and(|lens| is_frustum(&lens)) && is_one(z.w.abs());
    let inverse_box = affine && lone.is_some() && lengths.z > 2.5 && lengths.min_element() >= 1.0;
    let unit_w = affine || is_one(w.xyz().length());
    let forms = [
        (turns, 9.0, Form::View),
        (inverse_box, 8.5, Form::Inverse),
        (moved_back && unit_w, 7.5, Form::Broken(Code::WrongOrder)),
        (lone.is_some() && unit_w && !moved_back, 8.01 + usual(Form::Projection), Form::Projection),
        (last_cell, 8.0 + usual(Form::Broken(Code::LastCell)), Form::Broken(Code::LastCell)),
        (inverse_frustum, 7.95 + usual(Form::Inverse), Form::Inverse),
        (corrected, 7.0, Form::Broken(Code::TransposedCorrection)),
        (unit_w && is_product(m, 1.0), 6.0, Form::Product),
        (backwards, 5.0, Form::Broken(Code::WrongOrder)),
        (lone.is_some(), 4.0, Form::Projection),
        (is_product(m, 1.0), 3.0, Form::Product),
        // A model matrix or a slanted near plane has bent it.
        (!affine && unit_w && rig(Form::Product).view().is_finite(), 2.0, Form::Product),
        (is_product(inverse, 100.0) && (!affine || sizes.z > 2.5), 1.0, Form::Inverse),
        (affine, 0.5, Form::Nothing),
    ];
    let fitting = forms.into_iter().filter(|form| form.0).map(|(_, score, form)| (score, form));
    fitting.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, Form::Nothing))
}

/// The matrix that was meant.
fn undo(matrix: DMat4, mistake: Code) -> DMat4 {
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| matrix.row(row));
    match mistake {
        Code::LastCell => DMat4::from_cols(x, y, z, w - DVec4::W).transpose(),
        // It gave z' = z / 2 and w' = z / 2 + w.
        Code::TransposedCorrection => {
            let w = w - z;
            let w = if w.abs_diff_eq(w.round(), 2e-3) && w.round().length() == 1.0 {
                w.round()
            } else {
                w
            };
            DMat4::from_cols(x, y, z + w / 2.0, w).transpose()
        }
        _ => {
            let scale = DVec2::new(matrix.x_axis.xyz().length(), matrix.y_axis.xyz().length());
            let (right, up) = (matrix.x_axis.xyz() / scale.x, matrix.y_axis.xyz() / scale.y);
            let (back, is_box) = (right.cross(up), w.w > 0.5);
            // The far plane is mixed up with the view's distance, so it is taken as out of sight.
            let [z_axis, w_axis] = match is_box {
                true => [DVec4::Z * matrix.z_axis.xyz().dot(back), DVec4::W],
                false => [DVec4::new(0.0, 0.0, w.z, w.z), DVec4::Z * -matrix.w_axis.xyz().length()],
            };
            let moved = if is_box { matrix.w_axis.xyz() } else { matrix.z_axis.xyz() / w.z - back };
            let view = DMat4::from_mat3_translation(DMat3::from_cols(right, up, back), moved);
            DMat4::from_cols(DVec4::X * scale.x, DVec4::Y * scale.y, z_axis, w_axis) * view
        }
    }
}

/// The camera in a matrix of this form.
pub fn take_apart(matrix: DMat4, form: Form, question: &Question) -> Rig {
    let nothing = Rig { lens: None, view: None, api: question.api };
    let matrix = match form {
        Form::Nothing => return nothing,
        Form::View => return Rig { view: Some(matrix), ..nothing },
        Form::Inverse => matrix.try_inverse().unwrap_or(DMat4::NAN),
        Form::Broken(mistake) => undo(matrix, mistake),
        Form::Projection | Form::Product => matrix,
    };
    if let Some(mut lens) = Terms::of(matrix, Convention::WebGpu) {
        // A box that would lie wholly behind the eye faces the other way, with reversed Z.
        if !is_frustum(&lens) && (lens.a < 0.0) != (lens.b > 1.0 - 1e-6) {
            (lens.a, lens.ahead) = (-lens.a, 1.0);
        }
        return Rig { lens: Some(lens), ..nothing };
    }
    let (lens, view) = Terms::split(matrix, question.api.convention());
    let rig = Rig { lens: Some(lens), view: Some(view), ..nothing };
    if !is_frustum(&lens) {
        return face_box(rig, question);
    }
    // The product does not show the view's axes. Take those in which the view is no mirror.
    let turn_over = |rig: Rig| {
        rig.with_view(|view| flip(1.0, -1.0, 1.0) * view).with_lens(|lens| lens.scale.y *= -1.0)
    };
    match (question.api, rig.mirrors()) {
        (Api::Opencv, true) => rig.in_other_hand(),
        (Api::Opencv, false) => turn_over(rig).in_other_hand(),
        (_, true) => rig.in_other_hand(),
        (_, false) => rig,
    }
}

/// A box with reversed Z has the product of one that faces the other way in a left-handed world.
fn face_box(rig: Rig, question: &Question) -> Rig {
    let Some(lens) = rig.lens else { return rig };
    let (_, length) = lens.planes(rig.convention());
    let middle = rig.eye() + rig.forward() * length / 2.0;
    let usually_plain =
        matches!(question.api, Api::Opengl | Api::Direct3d) || rig.uprightness() < 0.0;
    let turned = question.eye.map_or(usually_plain, |eye| (middle - eye).dot(rig.forward()) < 0.0);
    if lens.reversed_z() && turned {
        let other = rig.with_lens(|lens| (lens.a, lens.ahead) = (-lens.a, 1.0));
        return other.box_from(question.eye.unwrap_or(rig.eye() + rig.forward() * length));
    }
    question.eye.map_or(rig, |eye| rig.box_from(eye))
}

impl Recognised {
    /// A view that only turns reads either way, so it is listed as its projection is.
    pub fn follow(&mut self, layout: Layout) {
        if self.layout != layout
            && self.asked.is_none()
            && self.is_square
            && self.matrix.best.w_axis == glam::DVec4::W
        {
            (self.matrix, self.layout) = (self.matrix.map(|matrix| matrix.transpose()), layout);
        }
    }

    pub fn is_bent(&self, rig: &Rig) -> bool {
        let slant = self.matrix.best.row(2).xyz().normalize_or_zero().cross(rig.forward()).length();
        let slants = self.form == Form::Product
            && slant * self.matrix.best.row(2).xyz().length() > 1e-3 + 10.0 * self.matrix.grain;
        slants || skew(DMat3::from_mat4(rig.view()).transpose()) > 0.02
    }
}

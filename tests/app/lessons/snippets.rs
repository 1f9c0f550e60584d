// The `code` of every step, word for word, so that the compiler sees it. `code.rs` checks both that
// it is the lessons' and that it is right.

struct Orbit { target: Vec3, distance: f32, azimuth: f32, polar: f32 }

fn turn(orbit: &mut Orbit, azimuth_by: f32, polar_by: f32) {
    orbit.azimuth += azimuth_by;
    // Just short of the top and the bottom, where "round" has no meaning.
    orbit.polar = (orbit.polar + polar_by).clamp(0.001, PI - 0.001);
}

fn tumble(turn: Quat, right: f32, down: f32) -> Quat { // a drag, as angles
    // An axis that is square to the drag, and as long as its angle.
    turn * Quat::from_scaled_axis(vec3(-down, -right, 0.0))
}

fn model(position: Vec3, angle: f32, scale: f32) -> Mat4 {
    Mat4::from_translation(position)
        * Mat4::from_rotation_z(angle)
        * Mat4::from_scale(Vec3::splat(scale))
}

fn view(eye: Vec3, target: Vec3, up: Vec3) -> Mat4 {
    let back = (eye - target).normalize();
    let u = up.cross(back).normalize();
    let v = back.cross(u);
    let row = |axis: Vec3| axis.extend(-axis.dot(eye));
    // glam takes columns, so give it the rows, and transpose.
    Mat4::from_cols(row(u), row(v), row(back), Vec4::W).transpose()
}

fn orthographic(l: f32, r: f32, b: f32, t: f32, n: f32, f: f32) -> Mat4 {
    Mat4::from_cols_array_2d(&[
        [2.0 / (r - l), 0.0, 0.0, -(r + l) / (r - l)],
        [0.0, 2.0 / (t - b), 0.0, -(t + b) / (t - b)],
        [0.0, 0.0, -1.0 / (f - n), -n / (f - n)],
        [0.0, 0.0, 0.0, 1.0],
    ]).transpose() // glam took those rows for columns
}

fn point(place: Vec3) -> Vec4 { place.extend(1.0) }
fn direction(along: Vec3) -> Vec4 { along.extend(0.0) }

fn place(numbers: Vec4) -> Option<Vec3> {
    (numbers.w != 0.0).then(|| numbers.truncate() / numbers.w)
}

fn perspective(fov: f32, aspect: f32, n: f32, f: f32) -> Mat4 {
    let g = 1.0 / (fov / 2.0).tan(); // fov is in radians
    let depth = vec4(0.0, 0.0, -f / (f - n), -f * n / (f - n));
    Mat4::from_cols(g / aspect * Vec4::X, g * Vec4::Y, depth, -Vec4::Z)
        .transpose() // those were the rows
}

fn height_seen(fov: f32, distance: f32) -> f32 {
    2.0 * distance * (fov / 2.0).tan() // in radians
}

// The lens that sees this height at this distance, in radians.
fn fov_for(height: f32, distance: f32) -> f32 {
    2.0 * (height / 2.0 / distance).atan()
}

fn orbit_from(eye: Vec3, target: Vec3) -> Orbit {
    let to = eye - target;
    let (azimuth, polar) = (to.x.atan2(to.z), to.x.hypot(to.z).atan2(to.y));
    Orbit { target, distance: to.length(), azimuth, polar }
}

fn upload(queue: &wgpu::Queue, buffer: &wgpu::Buffer, p: Mat4, v: Mat4) {
    queue.write_buffer(buffer, 0, bytemuck::bytes_of(&(p * v).to_cols_array()));
}

const SHADER: &str = "
// WGSL, for each corner:
@group(0) @binding(0) var<uniform> pv: mat4x4f;
@vertex fn vertex(@location(0) world: vec3f) -> @builtin(position) vec4f {
    return pv * vec4f(world, 1.0);
}
";

fn eye(o: &Orbit) -> Vec3 {
    let (y, rho) = (o.distance * o.polar.cos(), o.distance * o.polar.sin());
    o.target + vec3(rho * o.azimuth.sin(), y, rho * o.azimuth.cos())
}
fn drag(o: &mut Orbit, by: Vec2, height: f32) {
    turn(o, -TAU * by.x / height, -TAU * by.y / height);
}
fn pan(o: &mut Orbit, by: Vec2, height: f32, fov: f32) {
    let u = vec3(o.azimuth.cos(), 0.0, -o.azimuth.sin()); // up × back, 1 long
    let v = (eye(o) - o.target).normalize().cross(u);
    o.target += (v * by.y - u * by.x) * height_seen(fov, o.distance) / height;
}
fn zoom(o: &mut Orbit, notches: f32) { o.distance *= 0.95_f32.powf(notches) }

fn frustum(l: f32, r: f32, b: f32, t: f32, n: f32, f: f32) -> Mat4 {
    Mat4::from_cols_array_2d(&[
        [2.0 * n / (r - l), 0.0, (r + l) / (r - l), 0.0],
        [0.0, 2.0 * n / (t - b), (t + b) / (t - b), 0.0],
        [0.0, 0.0, -f / (f - n), -f * n / (f - n)],
        [0.0, 0.0, -1.0, 0.0],
    ]).transpose()
}

fn reversed(fov: f32, aspect: f32, n: f32, f: f32) -> Mat4 {
    perspective(fov, aspect, f, n)
}
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;
const CLEAR_TO: f32 = 0.0;
const KEEP: wgpu::CompareFunction = wgpu::CompareFunction::Greater;

fn is_culled(pv: Mat4, centre: Vec3, radius: f32) -> bool {
    let [x, y, z, w] = [0, 1, 2, 3].map(|row| pv.row(row));
    [w + x, w - x, w + y, w - y, z, w - z].iter().any(|plane| {
        plane.dot(centre.extend(1.0)) / plane.truncate().length() < -radius
    })
}

fn is_drawn(pv: Mat4, point: Vec3) -> bool {
    let clip = pv * point.extend(1.0);
    let is_in_depth = (0.0..=clip.w).contains(&clip.z);
    clip.x.abs() <= clip.w && clip.y.abs() <= clip.w && is_in_depth
}

// Draws the scene: clip position = PV · model · position.
//
// "Scene space" is the world moved so that the scene's centre is the origin. It keeps the numbers
// small enough for f32, wherever the scene lies.

struct Camera {
    // PV: the projection matrix times the view matrix.
    clip_from_scene: mat4x4f,
    // The direction towards the eye, which is also the direction of the light, and the point that
    // the camera looks at. Only lit objects use these two.
    toward_eye: vec3f,
    camera_target: vec3f,
    // Only observer.wgsl uses these two.
    subject_from_scene: mat4x4f,
    clip_plane: vec4f,
}

@group(0) @binding(0) var<uniform> camera: Camera;

// Colours are sRGB throughout. A target that encodes sRGB itself must be given linear colours.
override target_is_srgb: bool = false;

struct Vertex {
    @location(0) position: vec3f,
    // Alpha is 1 where the vertex has a colour of its own.
    @location(1) color: vec4f,
}

struct Instance {
    // The columns of the model matrix, whose last row is always (0, 0, 0, 1).
    @location(2) x_axis: vec3f,
    @location(3) y_axis: vec3f,
    @location(4) z_axis: vec3f,
    @location(5) origin: vec3f,
    @location(6) color: vec4f,
    // Two flags, each 0 or 1: x says whether the object is lit, and y whether it uses vertex colours.
    @location(7) flags: vec4f,
}

struct Fragment {
    @builtin(position) clip: vec4f,
    // Alpha is 1 for a lit object.
    @location(0) color: vec4f,
    // The position relative to the camera's target. These numbers are small, so `shade` can subtract
    // them without losing precision.
    @location(1) from_target: vec3f,
}

@vertex
fn vertex_main(vertex: Vertex, instance: Instance) -> Fragment {
    let position = scene_position(vertex, instance);
    let clip = camera.clip_from_scene * position;
    return Fragment(clip, base_color(vertex, instance), position.xyz - camera.camera_target);
}

@fragment
fn flat_main(fragment: Fragment) -> @location(0) vec4f {
    return output(fragment.color.rgb);
}

@fragment
fn lit_main(fragment: Fragment) -> @location(0) vec4f {
    return output(shade(fragment.color, fragment.from_target));
}

fn scene_position(vertex: Vertex, instance: Instance) -> vec4f {
    let model = mat4x3f(instance.x_axis, instance.y_axis, instance.z_axis, instance.origin);
    return vec4f(model * vec4f(vertex.position, 1.0), 1.0);
}

fn base_color(vertex: Vertex, instance: Instance) -> vec4f {
    let is_lit = instance.flags.x;
    let has_own_color = instance.flags.y * vertex.color.a;
    return vec4f(mix(instance.color.rgb, vertex.color.rgb, has_own_color), is_lit);
}

// The screen-space derivatives of the position both lie in the triangle, so their cross product is
// its normal. This needs no stored normals, and also works for mirrored and two-sided triangles.
fn shade(color: vec4f, position: vec3f) -> vec3f {
    let normal = cross(normalize(dpdx(position)), normalize(dpdy(position)));
    let facing = abs(dot(normal, camera.toward_eye)) / length(normal);
    // A very thin triangle gives NaN. The comparison is then false, and 0.5 is used instead.
    let light = 0.3 + 0.7 * select(0.5, facing, facing <= 1.001);
    return color.rgb * select(1.0, light, color.a > 0.5);
}

fn output(color: vec3f) -> vec4f {
    if !target_is_srgb {
        return vec4f(color, 1.0);
    }
    let linear = select(pow((color + 0.055) / 1.055, vec3f(2.4)), color / 12.92, color <= vec3f(0.04045));
    return vec4f(linear, 1.0);
}

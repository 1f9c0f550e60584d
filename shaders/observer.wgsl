// Draws the scene for the inspector's observer. It is compiled after scene.wgsl, whose `camera` is
// now the observer. `subject_from_scene` is the PV of the camera that is being looked at.

// The opacity of everything outside the view volume of the observed camera.
const DIMMED: f32 = 0.25;

struct Observed {
    @builtin(position) clip: vec4f,
    @location(0) color: vec4f,
    @location(1) position: vec3f,
}

@vertex
fn observer_vertex(vertex: Vertex, instance: Instance) -> Observed {
    let position = scene_position(vertex, instance);
    return Observed(camera.clip_from_scene * position, base_color(vertex, instance), position.xyz);
}

@fragment
fn observer_fragment(fragment: Observed) -> @location(0) vec4f {
    let color = shade(fragment.color, fragment.position);
    let position = vec4f(fragment.position, 1.0);
    // While the frustum is being deformed into a box, points behind this plane have a negative w, and
    // would appear on the wrong side.
    if dot(camera.clip_plane, position) < 0.0 {
        discard;
    }
    // The clip test itself: -w <= x <= w, -w <= y <= w and 0 <= z <= w.
    let clip = camera.subject_from_scene * position;
    let seen = all(abs(clip.xy) <= clip.ww) && clip.z >= 0.0 && clip.z <= clip.w;
    // Premultiplied alpha, so that the grid shows through.
    return vec4f(color, 1.0) * select(DIMMED, 1.0, seen);
}

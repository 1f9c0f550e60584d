// Draws the user interface: textured 2D triangles from egui.
//
// All colours are sRGB with premultiplied alpha.

// The width and height of the target, in egui's points. WebGL2 needs the padding to 16 bytes.
@group(0) @binding(0) var<uniform> size_and_padding: vec4f;
@group(0) @binding(1) var image: texture_2d<f32>;
@group(0) @binding(2) var image_sampler: sampler;

// A target that encodes sRGB itself must be given linear colours.
override target_is_srgb: bool = false;

struct Vertex {
    // In points, from the top left corner.
    @location(0) position: vec2f,
    @location(1) uv: vec2f,
    @location(2) color: vec4f,
}

struct Fragment {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) color: vec4f,
}

@vertex
fn vertex_main(vertex: Vertex) -> Fragment {
    // Map the window to the range -1 to 1, and flip y, which points up in clip space.
    let position = 2.0 * vertex.position / size_and_padding.xy - 1.0;
    return Fragment(vec4f(position.x, -position.y, 0.0, 1.0), vertex.uv, vertex.color);
}

@fragment
fn fragment_main(fragment: Fragment) -> @location(0) vec4f {
    let color = fragment.color * textureSample(image, image_sampler, fragment.uv);
    if !target_is_srgb {
        return color;
    }
    let rgb = color.rgb;
    let linear = select(pow((rgb + 0.055) / 1.055, vec3f(2.4)), rgb / 12.92, rgb <= vec3f(0.04045));
    return vec4f(linear, color.a);
}

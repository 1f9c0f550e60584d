// Draws four triangles. Two are red, and two are yellow.

// PV: the projection matrix times the view matrix.
@group(0) @binding(0) var<uniform> projection_view: mat4x4f;
// The model matrix of each triangle.
@group(0) @binding(1) var<uniform> models: array<mat4x4f, 4>;

struct VertexOutput {
    @builtin(position) clip: vec4f,
    @location(0) color: vec4f,
}

// Runs once for each vertex of each triangle.
@vertex
fn vertex_main(
    @builtin(vertex_index) vertex: u32,
    @builtin(instance_index) triangle: u32,
) -> VertexOutput {
    let positions = array(vec3f(0, 0.3, 0), vec3f(-0.3, -0.3, 0), vec3f(0.3, -0.3, 0));
    let color = select(vec4f(1, 0, 0, 1), vec4f(1, 1, 0, 1), triangle >= 2);

    // The GPU clips this position, divides it by w, and fills the triangle.
    let local = vec4f(positions[vertex], 1);
    let clip = projection_view * models[triangle] * local;
    return VertexOutput(clip, color);
}

// Runs once for each pixel that a triangle covers.
@fragment
fn fragment_main(input: VertexOutput) -> @location(0) vec4f {
    return input.color;
}

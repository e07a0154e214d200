// From model space to the target. Between the two, a position is (x·w, y·w, z, w), with x and y
// in Direct3D's pixels, whose centres lie on integers.

// A vertex in camera space.
struct Camera {
    position: vec4f,
    normal: vec3f,
}

fn normalize_or_zero(v: vec3f) -> vec3f {
    let squared = dot(v, v);
    return select(vec3f(0.0), v * inverseSqrt(squared), squared > 0.0);
}

// The direction in which the eye sees a vertex.
fn eye_direction(position: vec3f, local_viewer: bool) -> vec3f {
    return select(vec3f(0.0, 0.0, 1.0), normalize_or_zero(position), local_viewer);
}

// Mixes `count + 1` matrices; the last takes the weight that the others leave.
// `available` is the place of the draw's first matrix and the highest index that has its own.
fn blend_vertex(position: vec4f, normal: vec3f, weights: vec3f, indices: vec4f, count: u32, available: vec2u) -> Camera {
    var camera = Camera(vec4f(0.0), vec3f(0.0));
    var remaining = 1.0;
    for (var i = 0u; i <= count; i++) {
        let weight = select(weights[min(i, 2u)], remaining, i == count);
        let index = min(u32(clamp(indices[i], 0.0, 255.0) + 0.5), available.y);
        let matrix = blend_matrices[available.x + index];
        camera.position += weight * (matrix * position);
        camera.normal += weight * (matrix * vec4f(normal, 0.0)).xyz;
        remaining -= weight;
    }
    return camera;
}

fn to_pixels(clip: vec4f, viewport: vec4f) -> vec4f {
    return vec4f(clip.xy * viewport.xy + clip.w * viewport.zw, clip.zw);
}

// An XYZRHW position. A reciprocal of 0 counts as 1.
fn from_pretransformed(position: vec4f) -> vec4f {
    let w = select(1.0 / abs(position.w), 1.0, position.w == 0.0);
    return vec4f(position.xyz * w, w);
}

// Moves a position to where neither the near nor the far plane cuts it.
fn skip_depth_clip(position: vec4f) -> vec4f {
    return vec4f(position.xy, 0.5 * position.w, position.w);
}

// What fog and depth bias need: the fog factor, the final depth times w, w, and no slope yet.
fn depth_varying(fog: f32, position: vec4f, depth_range: vec2f) -> vec4f {
    let depth = position.z * (depth_range.y - depth_range.x) + position.w * depth_range.x;
    return vec4f(fog, depth, position.w, -1.0);
}

// To WebGPU's clip space, whose pixel centres lie half a pixel further right and down.
// `mapping` scales x and y, and scales and offsets z, which reverses it if the host does.
fn to_target(position: vec4f, mapping: vec4f) -> vec4f {
    let xy = position.xy * mapping.xy + position.w * (0.5 * mapping.xy + vec2f(-1.0, 1.0));
    return vec4f(xy, position.z * mapping.z + position.w * mapping.w, position.w);
}

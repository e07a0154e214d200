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
fn eye_direction(position: vec4f, local_viewer: bool) -> vec3f {
    return select(vec3f(0.0, 0.0, 1.0), normalize_or_zero(position.xyz), local_viewer);
}

fn tween(first: vec3f, second: vec3f, factor: f32) -> vec3f {
    return mix(first, second, factor);
}

fn rigid_position(position: vec3f, world_view: mat4x4f) -> vec4f {
    return world_view * vec4f(position, 1.0);
}

fn rigid_normal(normal: vec3f, normal_matrix: mat3x3f) -> vec3f {
    return normal_matrix * normal;
}

// Those that the vertex names, scaled back to whole numbers, or else the first four.
fn matrix_indices(stored: vec4f, scale: f32, is_indexed: bool) -> vec4f {
    return select(vec4f(0.0, 1.0, 2.0, 3.0), stored * scale, is_indexed);
}

// Mixes `count + 1` matrices; the last takes the weight that the others leave.
// `available` is the place of the draw's first matrix and the highest index that has its own.
fn blend_vertex(position: vec3f, normal: vec3f, weights: vec3f, indices: vec4f, count: u32, available: vec2u) -> Camera {
    var camera = Camera(vec4f(0.0), vec3f(0.0));
    var remaining = 1.0;
    for (var i = 0u; i <= count; i++) {
        let weight = select(weights[min(i, 2u)], remaining, i == count);
        let index = min(u32(clamp(indices[i], 0.0, 255.0) + 0.5), available.y);
        let matrix = blend_matrices[available.x + index];
        camera.position += weight * (matrix * vec4f(position, 1.0));
        camera.normal += weight * (matrix * vec4f(normal, 0.0)).xyz;
        remaining -= weight;
    }
    return camera;
}

fn to_pixels(position: vec4f, projection: mat4x4f, viewport: vec4f) -> vec4f {
    let clip = projection * position;
    return vec4f(clip.xy * viewport.xy + clip.w * viewport.zw, clip.zw);
}

// How far inside each of four planes, the rows of `planes`, a camera-space position lies.
fn clip_distances(position: vec4f, planes: mat4x4f) -> vec4f {
    return planes * position;
}

// An XYZRHW position. Its w is 1, so that neither coverage nor depth can depend on rhw; the
// varyings get their perspective from `weighted`.
fn from_pretransformed(position: vec4f) -> vec4f {
    return vec4f(position.xyz, 1.0);
}

// Games leave junk in rhw. 0 and NaN count as 1, and any other size is held within 2^-31 to 2^31.
// This goes by the bits, because a shader may assume that no float is NaN or infinite.
fn usable_rhw(position: vec4f) -> f32 {
    let size = bitcast<u32>(position.w) & 0x7fffffffu;
    return select(bitcast<f32>(clamp(size, 96u << 23u, 158u << 23u)), 1.0, size == 0u || size > 0x7f800000u);
}

fn clamp_depth(position: vec4f) -> vec4f {
    return vec4f(position.xy, saturate(position.z), position.w);
}

// Moves a position to where neither the near nor the far plane cuts it.
fn skip_depth_clip(position: vec4f) -> vec4f {
    return vec4f(position.xy, 0.5 * position.w, position.w);
}

// What fog and depth bias need: the fog factor, the final depth times w, w, and no slope yet.
// `rhw` is 1 unless the vertex is pre-transformed.
fn depth_varying(fog: f32, position: vec4f, rhw: f32, depth_range: vec2f) -> vec4f {
    let depth = position.z * (depth_range.y - depth_range.x) + position.w * depth_range.x;
    return vec4f(fog, depth / rhw, position.w / rhw, 0.0);
}

// A varying of a pre-transformed vertex, ready to be interpolated on the screen.
fn weighted(varying_value: vec4f, rhw: f32) -> vec4f {
    return varying_value * rhw;
}

// The same at a pixel, where `rhw` has been interpolated too.
fn unweighted(varying_value: vec4f, rhw: f32) -> vec4f {
    return varying_value * (1.0 / rhw);
}

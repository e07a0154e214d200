// From a stage's source coordinates to where it samples.

// The first `count` components, then zeros.
fn keep(coordinates: vec4f, count: u32) -> vec4f {
    return select(vec4f(0.0), coordinates, vec4u(0u, 1u, 2u, 3u) < vec4u(count));
}

// The first `size` components, a single 1, then zeros: so row `size + 1` of the matrix translates.
fn pad(source: vec4f, size: u32) -> vec4f {
    return select(keep(source, size), vec4f(1.0), vec4u(0u, 1u, 2u, 3u) == vec4u(size));
}

fn transform_coordinates(source: vec4f, size: u32, matrix: mat4x4f, count: u32) -> vec4f {
    return keep(matrix * pad(source, size), count);
}

// Copies the divisor to w. It also stays where it is, and divides itself.
fn with_divisor(coordinates: vec4f, divisor: u32) -> vec4f {
    return vec4f(coordinates.xyz, coordinates[divisor]);
}

// Moves each component in `mask` by one unit, if that brings it nearer to the first vertex's.
fn wrap_cylindrically(coordinates: vec4f, first: vec4f, mask: u32) -> vec4f {
    let difference = coordinates - first;
    let shift = vec4f(difference <= vec4f(-0.5)) - vec4f(difference >= vec4f(0.5));
    return coordinates + select(vec4f(0.0), shift, (vec4u(mask) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u));
}

// `from_affine` divides by w again, which leaves coordinates linear on screen.
fn to_affine(coordinates: vec4f, depth: vec4f) -> vec4f {
    return coordinates * depth.z;
}

fn from_affine(coordinates: vec4f, depth: vec4f) -> vec3f {
    return coordinates.xyz / depth.z;
}

// The divide at each pixel. A divisor of 0 gives 0.
fn project(coordinates: vec4f) -> vec3f {
    return select(coordinates.xyz / coordinates.w, vec3f(0.0), coordinates.w == 0.0);
}

// `matrix` is BUMPENVMAT00, 01, 10 and 11.
fn bump_offset(coordinates: vec3f, bump: vec4f, matrix: vec4f) -> vec3f {
    return vec3f(coordinates.xy + bump.r * matrix.xy + bump.g * matrix.zw, coordinates.z);
}

fn bump_luminance(texel: vec4f, bump: vec4f, scale_and_offset: vec2f) -> vec4f {
    return texel * saturate(bump.b * scale_and_offset.x + scale_and_offset.y);
}

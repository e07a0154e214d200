// Lines and points as quads, so that they follow Direct3D's rules on every device.
// Positions are (x·w, y·w, z, w), with x and y in pixels.

// How far from the origin, in pixels, a line is followed.
const GUARD_BAND = 16384.0;

// Where vertex `corner` of a quad's two triangles lies, from (0, 0) to (1, 1).
fn quad_corner(corner: u32, clockwise: bool) -> vec2f {
    let place = vec2f((vec2u(0x16u, 0x34u) >> vec2u(corner)) & vec2u(1u));
    return select(place.yx, place, clockwise);
}

// Also right when a vertex is behind the eye.
fn is_clockwise(a: vec4f, b: vec4f, c: vec4f) -> bool {
    return dot(cross(a.xyw, b.xyw), c.xyw) > 0.0;
}

// A position with the final depth, from its varying, in place of z.
fn with_depth(position: vec4f, depth: vec4f) -> vec4f {
    return vec4f(position.xy, depth.yz);
}

// The larger change of z / w over one pixel, along x or y.
fn triangle_slope(a: vec4f, b: vec4f, c: vec4f) -> f32 {
    let across = cross(a.xyw, b.xyw);
    let plane = a.z * cross(b.xyw, c.xyw) + b.z * cross(c.xyw, a.xyw) + c.z * across;
    let volume = abs(dot(across, c.xyw));
    return select(max(abs(plane.x), abs(plane.y)) / volume, 0.0, volume == 0.0);
}

// `scale` is the three terms, and the viewport's height.
fn scale_point(size: f32, position: vec3f, scale: vec4f) -> f32 {
    let distance = length(position);
    let divisor = dot(scale.xyz, vec3f(1.0, distance, distance * distance));
    return scale.w * size * inverseSqrt(max(divisor, 1e-30));
}

// `bounds` is the smallest size and the largest.
fn point_corner(centre: vec4f, size: f32, bounds: vec2f, corner: vec2f) -> vec4f {
    let side = min(max(size, bounds.x), bounds.y);
    return vec4f(centre.xy + (corner - 0.5) * side * centre.w, centre.zw);
}

struct LineCorner {
    position: vec4f,
    // The share of the line's second vertex in this corner's varyings.
    share: f32,
}

// The part of a line, from 0 to 1, on the inner side of planes with these distances at its ends.
fn clip_line(part: vec2f, at_start: vec3f, at_end: vec3f) -> vec2f {
    let crossing = at_start / (at_start - at_end);
    let starts_outside = at_start < vec3f(0.0);
    let ends_outside = at_end < vec3f(0.0);
    if any(starts_outside & ends_outside) {
        return vec2f(1.0, 0.0);
    }
    let enters = select(vec3f(part.x), crossing, starts_outside);
    let leaves = select(vec3f(part.y), crossing, ends_outside);
    return vec2f(max(part.x, max(enters.x, max(enters.y, enters.z))), min(part.y, min(leaves.x, min(leaves.y, leaves.z))));
}

fn snap(pixels: vec2f) -> vec2f {
    return floor(pixels * 256.0 + 0.5) / 256.0;
}

fn is_in_diamond(point: vec2f) -> bool {
    let offset = abs(point - floor(point + 0.5));
    return offset.x + offset.y < 0.5;
}

// A corner of the parallelogram, one pixel across, that covers the pixels whose diamonds the line
// leaves. A line with no pixels gives the same point for every corner.
fn line_corner(a: vec4f, b: vec4f, corner: vec2f, last_pixel: bool) -> LineCorner {
    let reach = vec3f(GUARD_BAND, GUARD_BAND, 0.0);
    var part = clip_line(vec2f(0.0, 1.0), a.w * reach + a.xyz, b.w * reach + b.xyz);
    part = clip_line(part, a.w * vec3f(reach.xy, 1.0) - a.xyz, b.w * vec3f(reach.xy, 1.0) - b.xyz);
    let near = a + (b - a) * part.x;
    let far = a + (b - a) * part.y;
    let start = snap(near.xy / near.w);
    let end = snap(far.xy / far.w);

    let delta = end - start;
    let forward = select(vec2f(0.0, sign(delta.y)), vec2f(sign(delta.x), 0.0), abs(delta.x) >= abs(delta.y));
    let along = vec2f(dot(start, forward), dot(end, forward));
    let nearest = floor(along + 0.5);
    let first = select(ceil(along.x), nearest.x, is_in_diamond(start));
    let last = select(select(floor(along.y), nearest.y - 1.0, is_in_diamond(end)), nearest.y, last_pixel);
    if !(part.x < part.y && near.w > 0.0 && far.w > 0.0 && along.x < along.y && first <= last) {
        return LineCorner(vec4f(0.0, 0.0, 0.0, 1.0), 0.0);
    }

    let on_screen = (mix(first - 0.5, last + 0.5, corner.x) - along.x) / (along.y - along.x);
    let pixel = start + delta * on_screen + vec2f(-forward.y, forward.x) * (corner.y - 0.5);

    // Varyings run on past the ends, but not so far that w would blow up.
    let overshoot = 0.5 * min(near.w, far.w) / max(near.w, far.w);
    let held = clamp(on_screen, -overshoot, 1.0 + overshoot);
    let share = mix(part.x, part.y, held * near.w / mix(far.w, near.w, held));
    let position = a + (b - a) * share;
    return LineCorner(vec4f(pixel * position.w, clamp(position.z, 0.0, position.w), position.w), share);
}

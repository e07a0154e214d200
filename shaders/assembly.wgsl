// Whole primitives: flat shading, and lines and points as quads,
// so that they follow Direct3D's rules on every device.
// Positions are (x·w, y·w, z, w), with x and y in pixels.

// How far from the origin, in pixels, a line is followed.
const GUARD_BAND = 16384.0;

// `first` is the colour of the provoking vertex.
fn flat_diffuse(first: vec4f) -> vec4f {
    return first;
}

// Specular alpha is interpolated all the same.
fn flat_specular(first: vec4f, own_alpha: f32) -> vec4f {
    return vec4f(first.rgb, own_alpha);
}

// What is equal at both ends stays exactly so.
fn towards(start: vec4f, end: vec4f, share: f32) -> vec4f {
    return start + (end - start) * share;
}

// The point or edge of its primitive that one of an assembled draw's vertices belongs to.
fn quad_number(corner: u32) -> u32 {
    return corner / 6u;
}

fn edge_end(edge: u32) -> u32 {
    return (edge + 1u) % 3u;
}

// A line repeats its last vertex, unless a strip goes on from there: only the end takes LASTPIXEL.
fn ends_strip(vertices: array<u32, 3>) -> bool {
    return vertices[1] == vertices[2];
}

// Where a vertex of a quad's two triangles lies, from (0, 0) to (1, 1).
fn quad_corner(corner: u32, clockwise: bool) -> vec2f {
    let place = vec2f((vec2u(0x16u, 0x34u) >> vec2u(corner % 6u)) & vec2u(1u));
    return select(place.yx, place, clockwise);
}

// Also right when a vertex is behind the eye.
fn is_clockwise(a: vec4f, b: vec4f, c: vec4f) -> bool {
    return dot(cross(a.xyw, b.xyw), c.xyw) > 0.0;
}


// The larger change of the final depth over one pixel, along x or y.
fn triangle_slope(a: vec4f, b: vec4f, c: vec4f, depth_range: vec2f) -> f32 {
    let across = cross(a.xyw, b.xyw);
    let plane = a.z * cross(b.xyw, c.xyw) + b.z * cross(c.xyw, a.xyw) + c.z * across;
    let volume = abs(dot(across, c.xyw));
    let slope = max(abs(plane.x), abs(plane.y)) / volume;
    return select(slope * (depth_range.y - depth_range.x), 0.0, volume == 0.0);
}

// `scale` is the three terms, and the viewport's height.
fn scale_point(size: f32, camera: Camera, scale: vec4f) -> f32 {
    let distance = length(camera.position.xyz);
    let divisor = dot(scale.xyz, vec3f(1.0, distance, distance * distance));
    return scale.w * size * inverseSqrt(max(divisor, 1e-30));
}

// `sizes` is that of the state, the smallest and the largest.
fn point_side(size: f32, sizes: vec3f) -> f32 {
    return min(max(size, sizes.y), sizes.z);
}

fn sprite_coordinates(corner: vec2f) -> vec4f {
    return vec4f(corner, 0.0, 0.0);
}

fn point_corner(centre: vec4f, side: f32, corner: vec2f) -> vec4f {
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

// A share of a line's length on the screen as a share of its varyings, and the 1/w there, given
// that at its ends. Varyings run on past the ends, but not so far that w would blow up.
fn perspective_share(on_screen: f32, start: f32, end: f32) -> vec2f {
    let overshoot = 0.5 * min(start, end) / max(start, end);
    let held = clamp(on_screen, -overshoot, 1.0 + overshoot);
    let rhw = (1.0 - held) * start + held * end;
    return vec2f(held * end / rhw, rhw);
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

    let share = mix(part.x, part.y, perspective_share(on_screen, far.w, near.w).x);
    let position = towards(a, b, share);
    return LineCorner(vec4f(pixel * position.w, clamp(position.z, 0.0, position.w), position.w), share);
}

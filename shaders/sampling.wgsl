// Sampling that a WebGPU sampler cannot do: borders, mirroring once, cube faces that do not blend
// into each other, and anisotropy with a point filter.
// The sampler that goes with these repeats, and picks the nearest level.

struct Sampling {
    border: vec4f,
    size: vec3f,
    bias: f32,
    address: vec3u,
    anisotropy: f32,
    // The first and the last level that may be read.
    levels: vec2f,
    // 1 where the filter is linear: for magnification, minification, and between levels.
    mag_is_linear: u32,
    min_is_linear: u32,
    mip_is_linear: u32,
}

// The taps of one sample.
struct Footprint {
    level: f32,
    // The share of the next smaller level.
    blend: f32,
    is_linear: bool,
    // The taps in each level, and the distance between them.
    taps: u32,
    step: vec3f,
}

// The changes of the coordinates along the top row and the left column of a pixel's quad, as a
// hardware sampler takes them. Some devices give each row its own even when asked to be coarse.
fn quad_changes(coordinates: vec3f, pixel: vec2f) -> mat2x3f {
    let dx = dpdx(coordinates);
    let twist = dpdy(dx);
    let is_second = (vec2u(pixel) & vec2u(1u)) != vec2u(0u);
    return mat2x3f(select(dx, dx - twist, is_second.y), dpdy(coordinates) - select(vec3f(0.0), twist, is_second.x));
}

// `dx` and `dy` are the changes of the coordinates over one pixel.
fn footprint(sampling: Sampling, dx: vec3f, dy: vec3f) -> Footprint {
    let lengths = vec2f(length(dx * sampling.size), length(dy * sampling.size));
    let longer = max(max(lengths.x, lengths.y), 1e-20);
    let taps = clamp(ceil(longer / max(min(lengths.x, lengths.y), 1.0) - 0.125), 1.0, sampling.anisotropy);
    let lod = log2(longer / taps) + sampling.bias;
    let held = clamp(lod, sampling.levels.x, sampling.levels.y);
    let level = select(ceil(held - 0.5), floor(held), sampling.mip_is_linear != 0u);
    return Footprint(
        level,
        select(0.0, held - level, sampling.mip_is_linear != 0u),
        select(sampling.mag_is_linear, sampling.min_is_linear, lod > 0.0 || taps > 1.0) != 0u,
        clamp(u32(taps), 1u, 16u),
        select(dy, dx, lengths.x >= lengths.y) / taps,
    );
}

fn tap_count(area: Footprint) -> u32 {
    return area.taps * select(1u, 2u, area.blend > 0.0);
}

struct Tap {
    coordinates: vec3f,
    level: f32,
    weight: f32,
}

fn nth_tap(area: Footprint, coordinates: vec3f, n: u32) -> Tap {
    let is_smaller_level = n >= area.taps;
    let place = f32(select(n, n - area.taps, is_smaller_level)) - 0.5 * f32(area.taps - 1u);
    return Tap(
        coordinates + select(area.step * place, vec3f(0.0), area.taps == 1u),
        area.level + f32(is_smaller_level),
        select(1.0 - area.blend, area.blend, is_smaller_level) / f32(area.taps),
    );
}

fn level_size(size: vec3f, level: f32) -> vec3f {
    return vec3f(max(vec3u(size) >> vec3u(u32(level)), vec3u(1u)));
}

// Coordinates that a repeating sampler may read, and in w the share that is not border.
fn address(sampling: Sampling, coordinates: vec3f, level: f32, is_linear: bool) -> vec4f {
    let size = level_size(sampling.size, level);
    let texels = select(floor(coordinates * size) + 0.5, coordinates * size, is_linear);
    let mirrored = size - abs(texels - 2.0 * size * floor(texels / (2.0 * size)) - size);
    var folded = select(texels, mirrored, sampling.address == vec3u(D3DTADDRESS_MIRROR));
    folded = select(folded, abs(texels), sampling.address == vec3u(D3DTADDRESS_MIRRORONCE));
    folded = select(clamp(folded, vec3f(0.5), size - 0.5), texels, sampling.address == vec3u(D3DTADDRESS_WRAP));
    let inside = saturate(min(texels, size - texels) + 0.5);
    let share = select(vec3f(1.0), inside, sampling.address == vec3u(D3DTADDRESS_BORDER));
    return vec4f(folded / size, share.x * share.y * share.z);
}

fn tap_2d(texture: texture_2d<f32>, with_sampler: sampler, sampling: Sampling, coordinates: vec3f, level: f32, is_linear: bool) -> vec4f {
    let place = address(sampling, coordinates, level, is_linear);
    return mix(sampling.border, textureSampleLevel(texture, with_sampler, place.xy, level), place.w);
}

fn tap_volume(texture: texture_3d<f32>, with_sampler: sampler, sampling: Sampling, coordinates: vec3f, level: f32, is_linear: bool) -> vec4f {
    let place = address(sampling, coordinates, level, is_linear);
    return mix(sampling.border, textureSampleLevel(texture, with_sampler, place.xyz, level), place.w);
}

// No direction at all counts as +X.
fn cube_direction(direction: vec3f) -> vec3f {
    return select(direction, vec3f(1.0, 0.0, 0.0), all(direction == vec3f(0.0)));
}

// The axis of the face that a direction meets; z wins a tie, then y.
fn cube_axis(direction: vec3f) -> vec3f {
    let size = abs(direction);
    let not_z = select(vec3f(1.0, 0.0, 0.0), vec3f(0.0, 1.0, 0.0), size.y >= size.x);
    return select(not_z, vec3f(0.0, 0.0, 1.0), size.z >= max(size.x, size.y)) * sign(direction);
}

// How far a change of direction moves across the face, whose side counts as 1.
fn cube_change(direction: vec3f, change: vec3f) -> vec3f {
    let axis = cube_axis(direction);
    let major = dot(direction, axis);
    return (change - direction * dot(change, axis) / major) * 0.5 / major;
}

// The way in which a face's u and v run, which decides a point on the edge of a texel.
fn cube_sense(axis: vec3f) -> vec3f {
    return select(vec3f(1.0), vec3f(-1.0), vec3f(axis.z, -1.0, axis.y - axis.x) < vec3f(0.0));
}

// Where a direction meets its face, from 0 to 1 along the two other axes.
fn cube_place(direction: vec3f, axis: vec3f) -> vec3f {
    return 0.5 * cube_sense(axis) * direction / dot(direction, axis) + 0.5;
}

// Keeps every tap on one face.
fn tap_face(texture: texture_cube<f32>, with_sampler: sampler, sampling: Sampling, axis: vec3f, place: vec3f, level: f32, is_linear: bool) -> vec4f {
    let on_face = address(sampling, place, level, is_linear).xyz;
    return textureSampleLevel(texture, with_sampler, select(axis, cube_sense(axis) * (2.0 * on_face - 1.0), axis == vec3f(0.0)), level);
}

fn tap_cube(texture: texture_cube<f32>, with_sampler: sampler, sampling: Sampling, direction: vec3f, level: f32, is_linear: bool) -> vec4f {
    let axis = cube_axis(direction);
    return tap_face(texture, with_sampler, sampling, axis, cube_place(direction, axis), level, is_linear);
}

fn sample_2d(texture: texture_2d<f32>, with_sampler: sampler, sampling: Sampling, coordinates: vec3f, pixel: vec2f) -> vec4f {
    let flat = vec3f(coordinates.xy, 0.0);
    let changes = quad_changes(flat, pixel);
    let area = footprint(sampling, changes[0], changes[1]);
    var sum = vec4f(0.0);
    for (var n = 0u; n < tap_count(area); n++) {
        let tap = nth_tap(area, flat, n);
        sum += tap.weight * tap_2d(texture, with_sampler, sampling, tap.coordinates, tap.level, area.is_linear);
    }
    return sum;
}

fn sample_volume(texture: texture_3d<f32>, with_sampler: sampler, sampling: Sampling, coordinates: vec3f, pixel: vec2f) -> vec4f {
    let changes = quad_changes(coordinates, pixel);
    let area = footprint(sampling, changes[0], changes[1]);
    var sum = vec4f(0.0);
    for (var n = 0u; n < tap_count(area); n++) {
        let tap = nth_tap(area, coordinates, n);
        sum += tap.weight * tap_volume(texture, with_sampler, sampling, tap.coordinates, tap.level, area.is_linear);
    }
    return sum;
}

fn sample_cube(texture: texture_cube<f32>, with_sampler: sampler, sampling: Sampling, direction: vec3f, pixel: vec2f) -> vec4f {
    let changes = quad_changes(direction, pixel);
    let area = footprint(sampling, cube_change(direction, changes[0]), cube_change(direction, changes[1]));
    var sum = vec4f(0.0);
    for (var n = 0u; n < tap_count(area); n++) {
        let tap = nth_tap(area, direction, n);
        sum += tap.weight * tap_cube(texture, with_sampler, sampling, tap.coordinates, tap.level, area.is_linear);
    }
    return sum;
}


// Colour keys. They are matched on texels, so a keyed stage fetches each texel and filters by itself.
// Its sampler takes the nearest texel.

struct ColorKey {
    low: vec4f,
    high: vec4f,
    // 1 if a keyed texel becomes 0 and is filtered, and 0 if it is left out.
    zeroes: f32,
}

struct KeyedTexel {
    texel: vec4f,
    is_discarded: bool,
}

// The texels of one sample so far, and their share of it.
struct KeyedSum {
    color: vec4f,
    weight: f32,
}

fn matches_key(texel: vec4f, key: ColorKey) -> bool {
    return all(texel >= key.low) && all(texel <= key.high);
}

// The centre of one of the texels that a tap reads, and its weight. Bits 0, 1 and 2 of `corner` take
// the farther one in x, y and z; of two axes, z is neither.
fn tap_corner(coordinates: vec3f, size: vec3f, is_linear: bool, axes: u32, corner: u32) -> vec4f {
    let position = coordinates * size - 0.5;
    let first = floor(position);
    let is_farther = (vec3u(corner) & vec3u(1u, 2u, 4u)) != vec3u(0u);
    let shares = select(1.0 - (position - first), position - first, is_farther);
    let weight = shares.x * shares.y * select(1.0, shares.z, axes == 3u);
    return select(vec4f(coordinates, 1.0), vec4f((first + vec3f(is_farther) + 0.5) / size, weight), is_linear);
}

fn add_unkeyed(sum: KeyedSum, texel: vec4f, weight: f32, key: ColorKey) -> KeyedSum {
    let share = select(weight, 0.0, matches_key(texel, key));
    return KeyedSum(sum.color + share * texel, sum.weight + share);
}

// A pixel whose nearest texel is keyed is dropped. In the others the remaining texels make up for
// the keyed ones, so that no rim shows.
fn keyed_texel(sum: KeyedSum, nearest: vec4f, key: ColorKey) -> KeyedTexel {
    let filled = select(nearest, sum.color / sum.weight, sum.weight > 0.0);
    return KeyedTexel(select(filled, sum.color, key.zeroes != 0.0), key.zeroes == 0.0 && matches_key(nearest, key));
}

fn nearest_level(area: Footprint) -> f32 {
    return area.level + f32(area.blend > 0.5);
}

fn texel_count(area: Footprint, axes: u32) -> u32 {
    return tap_count(area) << select(0u, axes, area.is_linear);
}

fn nth_texel(sampling: Sampling, area: Footprint, coordinates: vec3f, axes: u32, n: u32) -> Tap {
    let tap = nth_tap(area, coordinates, n >> select(0u, axes, area.is_linear));
    let corner = tap_corner(tap.coordinates, level_size(sampling.size, tap.level), area.is_linear, axes, n);
    return Tap(corner.xyz, tap.level, tap.weight * corner.w);
}

fn sample_keyed_2d(texture: texture_2d<f32>, with_sampler: sampler, sampling: Sampling, key: ColorKey, coordinates: vec3f, pixel: vec2f) -> KeyedTexel {
    let flat = vec3f(coordinates.xy, 0.0);
    let changes = quad_changes(flat, pixel);
    let area = footprint(sampling, changes[0], changes[1]);
    var sum = KeyedSum();
    for (var n = 0u; n < texel_count(area, 2u); n++) {
        let tap = nth_texel(sampling, area, flat, 2u, n);
        sum = add_unkeyed(sum, tap_2d(texture, with_sampler, sampling, tap.coordinates, tap.level, false), tap.weight, key);
    }
    return keyed_texel(sum, tap_2d(texture, with_sampler, sampling, flat, nearest_level(area), false), key);
}

fn sample_keyed_volume(texture: texture_3d<f32>, with_sampler: sampler, sampling: Sampling, key: ColorKey, coordinates: vec3f, pixel: vec2f) -> KeyedTexel {
    let changes = quad_changes(coordinates, pixel);
    let area = footprint(sampling, changes[0], changes[1]);
    var sum = KeyedSum();
    for (var n = 0u; n < texel_count(area, 3u); n++) {
        let tap = nth_texel(sampling, area, coordinates, 3u, n);
        sum = add_unkeyed(sum, tap_volume(texture, with_sampler, sampling, tap.coordinates, tap.level, false), tap.weight, key);
    }
    return keyed_texel(sum, tap_volume(texture, with_sampler, sampling, coordinates, nearest_level(area), false), key);
}

// It filters along all three axes. Along the face's own, both texels are the same.
fn sample_keyed_cube(texture: texture_cube<f32>, with_sampler: sampler, sampling: Sampling, key: ColorKey, direction: vec3f, pixel: vec2f) -> KeyedTexel {
    let changes = quad_changes(direction, pixel);
    let area = footprint(sampling, cube_change(direction, changes[0]), cube_change(direction, changes[1]));
    let axis = cube_axis(direction);
    let place = cube_place(direction, axis);
    var sum = KeyedSum();
    for (var n = 0u; n < texel_count(area, 3u); n++) {
        let tap = nth_texel(sampling, area, place, 3u, n);
        sum = add_unkeyed(sum, tap_face(texture, with_sampler, sampling, axis, tap.coordinates, tap.level, false), tap.weight, key);
    }
    return keyed_texel(sum, tap_face(texture, with_sampler, sampling, axis, place, nearest_level(area), false), key);
}

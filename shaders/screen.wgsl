// Whole-target passes: clears that a load operation cannot do, mip levels, and copies.

struct Screen {
    @builtin(position) position: vec4f,
    @location(0) coordinates: vec2f,
    // A cube's face, which is drawn as that instance.
    @location(1) @interpolate(flat, either) face: u32,
}

@vertex
fn cover_screen(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Screen {
    let coordinates = vec2f(vec2u(index & 1u, index >> 1u)) * 2.0;
    return Screen(vec4f(coordinates * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0), coordinates, instance);
}

// The colour comes from the blend constant, and the depth from the viewport.
@fragment
fn clear() -> @location(0) vec4f {
    return vec4f(1.0);
}

@group(0) @binding(1) var source_sampler: sampler;

@group(0) @binding(0) var source_2d: texture_2d<f32>;

@group(0) @binding(0) var source_cube: texture_cube<f32>;

@fragment
fn copy(in: Screen) -> @location(0) vec4f {
    return textureSampleLevel(source_2d, source_sampler, in.coordinates, 0.0);
}

@fragment
fn copy_to_linear(in: Screen) -> @location(0) vec4f {
    return srgb_decode(textureSampleLevel(source_2d, source_sampler, in.coordinates, 0.0));
}

@fragment
fn copy_cube_face(in: Screen) -> @location(0) vec4f {
    let p = 2.0 * in.coordinates - 1.0;
    var directions = array(
        vec3f(1.0, -p.y, -p.x), vec3f(-1.0, -p.y, p.x),
        vec3f(p.x, 1.0, p.y), vec3f(p.x, -1.0, -p.y),
        vec3f(p.x, -p.y, 1.0), vec3f(-p.x, -p.y, -1.0),
    );
    return textureSampleLevel(source_cube, source_sampler, directions[in.face], 0.0);
}

struct VertexUniforms {
    projection: mat4x4f,
    viewport: vec4f,
    target_mapping: vec4f,
    point_sizes: vec3f,
    point_scale: vec4f,
    depth_range: vec2f,
}

@group(0) @binding(0) var<uniform> vertex_uniforms: VertexUniforms;

struct Vertex {
    position: vec3f,
    diffuse: u32,
}

@group(0) @binding(4) var<storage> words: array<u32>;
@group(0) @binding(5) var<storage> primitives: array<array<u32, 3>>;

fn fetch_vertex(at: u32) -> Vertex {
    var fetched: Vertex;
    fetched.position = bitcast<vec3f>(vec3u(words[at + 0u], words[at + 1u], words[at + 2u]));
    fetched.diffuse = words[at + 3u];
    return fetched;
}

struct Varyings {
    @invariant @builtin(position) position: vec4f,
    @location(0) diffuse: vec4f,
    @location(1) depth: vec4f,
    @location(2) coordinates0: vec4f,
}

fn to_camera(in: Vertex) -> Camera {
    var camera = Camera(vec4f(in.position, 1.0), vec3f(0.0));
    camera.position = object.world_view * camera.position;
    return camera;
}

fn process_vertex(in: Vertex) -> Varyings {
    var out: Varyings;
    let camera = to_camera(in);
    out.position = to_pixels(vertex_uniforms.projection * camera.position, vertex_uniforms.viewport);
    out.depth = depth_varying(1.0, out.position, vertex_uniforms.depth_range);

    out.diffuse = decode_color(in.diffuse);

    return out;
}

fn assemble_vertex(at: u32, first: Varyings) -> Varyings {
    var out = process_vertex(fetch_vertex(at));
    return out;
}

struct Object {
    world_view: mat4x4f,
}

var<private> object: Object;

struct Instance {
    @location(0) world_view_0: vec4f,
    @location(1) world_view_1: vec4f,
    @location(2) world_view_2: vec4f,
    @location(3) world_view_3: vec4f,
}

fn load_object(in: Instance) {
    object.world_view = mat4x4f(in.world_view_0, in.world_view_1, in.world_view_2, in.world_view_3);
}

@vertex
fn vertex_main(@builtin(vertex_index) index: u32, instance: Instance) -> Varyings {
    load_object(instance);
    let primitive = index / 6u;
    let corner = index % 6u;
    let first = process_vertex(fetch_vertex(primitives[primitive][0]));
    let place = quad_corner(corner, true);
    var out = assemble_vertex(primitives[primitive][corner / 6u], first);
    let in = fetch_vertex(primitives[primitive][corner / 6u]);
    var size = vertex_uniforms.point_sizes.x;
    size = scale_point(size, to_camera(in).position.xyz, vertex_uniforms.point_scale);
    out.position = point_corner(out.position, size, vertex_uniforms.point_sizes.yz, place);
    out.coordinates0 = vec4f(place, 0.0, 0.0);
    out.position = to_target(out.position, vertex_uniforms.target_mapping);
    return out;
}

struct FragmentUniforms {
    key_low0: vec4f,
    key_high0: vec4f,
    fog_color: vec4f,
    table_fog: vec3f,
    depth_bias: vec2f,
    alpha_reference: f32,
}

@group(0) @binding(1) var<uniform> fragment_uniforms: FragmentUniforms;

@group(1) @binding(0) var texture0: texture_2d<f32>;
@group(1) @binding(1) var sampler0: sampler;

struct Pixel {
    @builtin(position) position: vec4f,
    @location(0) diffuse: vec4f,
    @location(1) depth: vec4f,
    @location(2) coordinates0: vec4f,
}

@fragment
fn fragment_main(in: Pixel) -> @location(0) vec4f {
    let diffuse = saturate(in.diffuse);
    var current = diffuse;
    var is_discarded = false;

    // Stage 0
    var place0 = in.coordinates0.xyz;
    var texel0 = textureSample(texture0, sampler0, place0.xy);
    is_discarded |= matches_key(texel0, fragment_uniforms.key_low0, fragment_uniforms.key_high0);
    current = saturate(vec4f(op_modulate(texel0, diffuse).rgb, texel0.a));

    let bias = depth_offset(in.depth, fragment_uniforms.depth_bias);
    current = apply_fog(current, fragment_uniforms.fog_color, fog_exp(pixel_depth(in.depth) + bias, fragment_uniforms.table_fog));
    is_discarded |= alpha_byte(current) <= fragment_uniforms.alpha_reference;
    if is_discarded {
        discard;
    }
    return current;
}

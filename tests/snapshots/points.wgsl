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
    position: vec4f,
    diffuse: vec4f,
    depth: vec4f,
    coordinates0: vec4f,
}

struct VertexOutput {
    @invariant @builtin(position) position: vec4f,
    @location(0) diffuse: vec4f,
    @location(1) depth_and_coordinates0: vec4f,
}

fn to_camera(in: Vertex) -> Camera {
    var position = in.position;
    var normal = vec3f(0.0);
    var camera: Camera;
    camera.position = rigid_position(position, object.world_view);
    return camera;
}

fn process_vertex(in: Vertex) -> Varyings {
    var out: Varyings;
    let camera = to_camera(in);
    out.position = to_pixels(camera.position, vertex_uniforms.projection, vertex_uniforms.viewport);
    out.depth = depth_varying(1.0, out.position, 1.0, vertex_uniforms.depth_range);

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
fn vertex_main(@builtin(vertex_index) index: u32, instance: Instance) -> VertexOutput {
    load_object(instance);
    let primitive = index / 6u;
    let corner = index % 6u;
    let first = process_vertex(fetch_vertex(primitives[primitive][0]));
    let place = quad_corner(corner, true);
    var out = assemble_vertex(primitives[primitive][quad_number(corner)], first);
    let in = fetch_vertex(primitives[primitive][quad_number(corner)]);
    var size = vertex_uniforms.point_sizes.x;
    size = scale_point(size, to_camera(in), vertex_uniforms.point_scale);
    out.position = point_corner(out.position, point_side(size, vertex_uniforms.point_sizes), place);
    out.coordinates0 = sprite_coordinates(place);

    var sent: VertexOutput;
    sent.position = to_target(out.position, vertex_uniforms.target_mapping);
    sent.diffuse = out.diffuse;
    sent.depth_and_coordinates0 = vec4f(out.depth.yz, out.coordinates0.xy);
    return sent;
}

struct FragmentUniforms {
    sampling0: Sampling,
    color_key0: ColorKey,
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
    @location(1) depth_and_coordinates0: vec4f,
}

@fragment
fn fragment_main(in: Pixel) -> @location(0) vec4f {
    let diffuse = saturate(in.diffuse);
    let depth = vec4f(0.0, in.depth_and_coordinates0.x, in.depth_and_coordinates0.y, 0.0);
    let coordinates0 = vec4f(in.depth_and_coordinates0.z, in.depth_and_coordinates0.w, 0.0, 0.0);
    var current = diffuse;
    var is_discarded = false;

    // Stage 0
    var texel0: vec4f;
    var place0 = coordinates0.xyz;
    let keyed0 = sample_keyed_2d(texture0, sampler0, fragment_uniforms.sampling0, fragment_uniforms.color_key0, place0, in.position.xy);
    is_discarded |= keyed0.is_discarded;
    texel0 = keyed0.texel;
    current = stage_result(op_modulate(texel0, diffuse), texel0);

    let bias = depth_offset(pixel_slope(pixel_depth(depth)), fragment_uniforms.depth_bias);
    current = apply_fog(current, fragment_uniforms.fog_color, fog_exp(table_depth(depth, bias), fragment_uniforms.table_fog));
    is_discarded |= !passes_alpha_test(D3DCMP_GREATER, current, fragment_uniforms.alpha_reference);
    if is_discarded {
        discard;
    }
    return current;
}

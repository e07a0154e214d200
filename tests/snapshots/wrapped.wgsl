struct VertexUniforms {
    projection: mat4x4f,
    viewport: vec4f,
    target_mapping: vec4f,
}

@group(0) @binding(0) var<uniform> vertex_uniforms: VertexUniforms;

struct Vertex {
    position: vec3f,
    set0: vec2f,
}

@group(0) @binding(4) var<storage> words: array<u32>;
@group(0) @binding(5) var<storage> primitives: array<array<u32, 3>>;

fn fetch_vertex(at: u32) -> Vertex {
    var fetched: Vertex;
    fetched.position = bitcast<vec3f>(vec3u(words[at + 0u], words[at + 1u], words[at + 2u]));
    fetched.set0 = bitcast<vec2f>(vec2u(words[at + 3u], words[at + 4u]));
    return fetched;
}

struct Varyings {
    position: vec4f,
    coordinates0: vec4f,
}

struct VertexOutput {
    @invariant @builtin(position) position: vec4f,
    @location(0) coordinates0: vec2f,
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

    out.coordinates0 = keep(vec4f(in.set0, 0.0, 1.0), 2u);
    return out;
}

fn assemble_vertex(at: u32, first: Varyings) -> Varyings {
    var out = process_vertex(fetch_vertex(at));
    out.coordinates0 = wrap_cylindrically(out.coordinates0, first.coordinates0, 3u);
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
    let primitive = index / 3u;
    let corner = index % 3u;
    let first = process_vertex(fetch_vertex(primitives[primitive][0]));
    var out = assemble_vertex(primitives[primitive][corner], first);

    var sent: VertexOutput;
    sent.position = to_target(out.position, vertex_uniforms.target_mapping);
    sent.coordinates0 = out.coordinates0.xy;
    return sent;
}

@group(1) @binding(0) var texture0: texture_2d<f32>;
@group(1) @binding(1) var sampler0: sampler;

struct Pixel {
    @builtin(position) position: vec4f,
    @location(0) coordinates0: vec2f,
}

@fragment
fn fragment_main(in: Pixel) -> @location(0) vec4f {
    let coordinates0 = vec4f(in.coordinates0.x, in.coordinates0.y, 0.0, 0.0);
    var current: vec4f;

    // Stage 0
    var texel0: vec4f;
    var place0 = coordinates0.xyz;
    texel0 = textureSample(texture0, sampler0, place0.xy);
    current = stage_result(texel0, texel0);

    return current;
}

struct VertexUniforms {
    projection: mat4x4f,
    viewport: vec4f,
    target_mapping: vec4f,
    ambient: vec4f,
    light0: Light,
    vertex_fog: vec3f,
    depth_range: vec2f,
}

@group(0) @binding(0) var<uniform> vertex_uniforms: VertexUniforms;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) set0: vec2f,
}

struct Varyings {
    position: vec4f,
    diffuse: vec4f,
    depth: vec4f,
    coordinates0: vec4f,
    coordinates1: vec4f,
}

struct VertexOutput {
    @invariant @builtin(position) position: vec4f,
    @location(0) diffuse: vec4f,
    @location(1) depth_and_coordinates0: vec3f,
    @location(2) coordinates1: vec3f,
}

fn to_camera(in: Vertex) -> Camera {
    var position = in.position;
    var normal = in.normal;
    var camera: Camera;
    camera.position = rigid_position(position, object.world_view);
    camera.normal = rigid_normal(normal, object.normal_matrix);
    return camera;
}

fn process_vertex(in: Vertex) -> Varyings {
    var out: Varyings;
    let camera = to_camera(in);
    out.position = to_pixels(camera.position, vertex_uniforms.projection, vertex_uniforms.viewport);
    out.depth = depth_varying(fog_linear(fog_depth(camera), vertex_uniforms.vertex_fog), out.position, 1.0, vertex_uniforms.depth_range);

    var sum = LightSum(vertex_uniforms.ambient, vec4f(0.0), vec4f(0.0));
    let incidence0 = point_light(vertex_uniforms.light0, camera.position.xyz);
    sum = add_light(sum, vertex_uniforms.light0, incidence0, camera.normal);
    out.diffuse = lit_diffuse(sum, object.material_diffuse, object.material_ambient, object.material_emissive);

    out.coordinates0 = keep(vec4f(in.set0, 0.0, 1.0), 2u);
    out.coordinates1 = transform_coordinates(texgen_position(camera), 3u, object.texture_matrix1, 3u);
    out.coordinates1 = with_divisor(out.coordinates1, 2u);
    return out;
}

struct Object {
    world_view: mat4x4f,
    normal_matrix: mat3x3f,
    texture_matrix1: mat4x4f,
    material_diffuse: vec4f,
    material_ambient: vec4f,
    material_emissive: vec4f,
}

var<private> object: Object;

struct Instance {
    @location(3) world_view_0: vec4f,
    @location(4) world_view_1: vec4f,
    @location(5) world_view_2: vec4f,
    @location(6) world_view_3: vec4f,
    @location(7) normal_matrix_0: vec3f,
    @location(8) normal_matrix_1: vec3f,
    @location(9) normal_matrix_2: vec3f,
    @location(10) texture_matrix1_0: vec4f,
    @location(11) texture_matrix1_1: vec4f,
    @location(12) texture_matrix1_2: vec4f,
    @location(13) texture_matrix1_3: vec4f,
    @location(14) material_diffuse: vec4f,
    @location(15) material_ambient: vec4f,
    @builtin(instance_index) index: u32,
}

@group(0) @binding(2) var<storage> objects: array<Object>;

fn load_object(in: Instance) {
    object.world_view = mat4x4f(in.world_view_0, in.world_view_1, in.world_view_2, in.world_view_3);
    object.normal_matrix = mat3x3f(in.normal_matrix_0, in.normal_matrix_1, in.normal_matrix_2);
    object.texture_matrix1 = mat4x4f(in.texture_matrix1_0, in.texture_matrix1_1, in.texture_matrix1_2, in.texture_matrix1_3);
    object.material_diffuse = in.material_diffuse;
    object.material_ambient = in.material_ambient;
    object.material_emissive = objects[in.index].material_emissive;
}

@vertex
fn vertex_main(in: Vertex, instance: Instance) -> VertexOutput {
    load_object(instance);
    var out = process_vertex(in);

    var sent: VertexOutput;
    sent.position = to_target(out.position, vertex_uniforms.target_mapping);
    sent.diffuse = out.diffuse;
    sent.depth_and_coordinates0 = vec3f(out.depth.x, out.coordinates0.xy);
    sent.coordinates1 = out.coordinates1.xyw;
    return sent;
}

struct FragmentUniforms {
    fog_color: vec4f,
}

@group(0) @binding(1) var<uniform> fragment_uniforms: FragmentUniforms;

@group(1) @binding(0) var texture0: texture_2d<f32>;
@group(1) @binding(1) var sampler0: sampler;

@group(1) @binding(2) var texture1: texture_2d<f32>;
@group(1) @binding(3) var sampler1: sampler;

struct Pixel {
    @builtin(position) position: vec4f,
    @location(0) diffuse: vec4f,
    @location(1) depth_and_coordinates0: vec3f,
    @location(2) coordinates1: vec3f,
}

@fragment
fn fragment_main(in: Pixel) -> @location(0) vec4f {
    let diffuse = saturate(in.diffuse);
    let depth = vec4f(in.depth_and_coordinates0.x, 0.0, 0.0, 0.0);
    let coordinates0 = vec4f(in.depth_and_coordinates0.y, in.depth_and_coordinates0.z, 0.0, 0.0);
    let coordinates1 = vec4f(in.coordinates1.x, in.coordinates1.y, 0.0, in.coordinates1.z);
    var current = diffuse;

    // Stage 0
    var texel0: vec4f;
    var place0 = coordinates0.xyz;
    texel0 = textureSample(texture0, sampler0, place0.xy);
    current = stage_result(op_modulate(texel0, diffuse), texel0);

    // Stage 1
    var texel1: vec4f;
    var place1 = project(coordinates1);
    texel1 = textureSample(texture1, sampler1, place1.xy);
    current = stage_result(op_add(texel1, current), current);

    current = apply_fog(current, fragment_uniforms.fog_color, depth.x);
    return current;
}

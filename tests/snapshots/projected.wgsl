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

struct Object {
    world_view: mat4x4f,
    normal_matrix: mat3x3f,
    texture_matrix1: mat4x4f,
    material_diffuse: vec4f,
    material_ambient: vec4f,
    material_emissive: vec4f,
}

@group(0) @binding(2) var<storage> objects: array<Object>;

struct Vertex {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) set0: vec2f,
}

struct Varyings {
    @invariant @builtin(position) position: vec4f,
    @location(0) diffuse: vec4f,
    @location(1) depth: vec4f,
    @location(2) coordinates0: vec4f,
    @location(3) coordinates1: vec4f,
}

fn to_camera(in: Vertex, instance: u32) -> Camera {
    var camera = Camera(vec4f(in.position, 1.0), in.normal);
    camera.position = objects[instance].world_view * camera.position;
    camera.normal = objects[instance].normal_matrix * camera.normal;
    return camera;
}

fn process_vertex(in: Vertex, instance: u32) -> Varyings {
    var out: Varyings;
    let camera = to_camera(in, instance);
    out.position = to_pixels(vertex_uniforms.projection * camera.position, vertex_uniforms.viewport);
    out.depth = depth_varying(fog_linear(abs(camera.position.z), vertex_uniforms.vertex_fog), out.position, vertex_uniforms.depth_range);

    var sum = LightSum(vertex_uniforms.ambient, vec4f(0.0), vec4f(0.0));
    let incidence0 = point_light(vertex_uniforms.light0, camera.position.xyz);
    sum = add_light(sum, vertex_uniforms.light0, incidence0, camera.normal);
    out.diffuse = lit_diffuse(sum, objects[instance].material_diffuse, objects[instance].material_ambient, objects[instance].material_emissive);

    out.coordinates0 = keep(vec4f(in.set0, 0.0, 1.0), 2u);
    let source1 = camera.position;
    out.coordinates1 = transform_coordinates(source1, 3u, objects[instance].texture_matrix1, 3u);
    out.coordinates1 = with_divisor(out.coordinates1, 2u);
    return out;
}

@vertex
fn vertex_main(in: Vertex, @builtin(instance_index) instance: u32) -> Varyings {
    var out = process_vertex(in, instance);
    out.position = to_target(out.position, vertex_uniforms.target_mapping);
    return out;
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
    @location(1) depth: vec4f,
    @location(2) coordinates0: vec4f,
    @location(3) coordinates1: vec4f,
}

@fragment
fn fragment_main(in: Pixel) -> @location(0) vec4f {
    let diffuse = saturate(in.diffuse);
    var current = diffuse;

    // Stage 0
    var place0 = in.coordinates0.xyz;
    var texel0 = textureSample(texture0, sampler0, place0.xy);
    current = saturate(vec4f(op_modulate(texel0, diffuse).rgb, texel0.a));

    // Stage 1
    var place1 = project(in.coordinates1);
    var texel1 = textureSample(texture1, sampler1, place1.xy);
    current = saturate(vec4f(op_add(texel1, current).rgb, current.a));

    current = apply_fog(current, fragment_uniforms.fog_color, in.depth.x);
    return current;
}

struct Object {
    world_view: mat4x4f,
    normal_matrix: mat4x4f,
    color: vec4f,
}

@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var linear: sampler;
@group(1) @binding(0) var<uniform> projection: mat4x4f;
@group(1) @binding(1) var<storage> objects: array<Object>;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) color_and_fog: vec4f,
    @location(1) uv: vec2f,
}

@vertex
fn vertex(
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
    @builtin(instance_index) instance: u32,
) -> Varyings {
    let seen = objects[instance].world_view * vec4f(position, 1.0);
    let facing = normalize((objects[instance].normal_matrix * vec4f(normal, 0.0)).xyz);
    let distance = length(seen.xyz);
    let lamp = saturate(-dot(facing, seen.xyz) / distance) / (0.6 + 0.1 * distance + 0.04 * distance * distance);
    let color = saturate(objects[instance].color.rgb * (0.2 + 0.5 * saturate(-facing.z) + 0.6 * lamp));
    let clip = projection * seen;
    let half_pixel = vec4f(1.0, -1.0, 0.0, 0.0) * clip.w / 512.0;
    return Varyings(clip + half_pixel, vec4f(color, saturate((9.0 - seen.z) / 6.0)), uv);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    return textureSample(picture, linear, in.uv) * vec4f(in.color_and_fog.rgb * in.color_and_fog.a, 1.0);
}

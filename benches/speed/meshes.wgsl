struct Object {
    @location(3) x: vec4f,
    @location(4) y: vec4f,
    @location(5) z: vec4f,
    @location(6) w: vec4f,
    @location(7) normal_x: vec3f,
    @location(8) normal_y: vec3f,
    @location(9) normal_z: vec3f,
    @location(10) color: vec3f,
}

@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var linear: sampler;
@group(1) @binding(0) var<uniform> projection: mat4x4f;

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
    object: Object,
) -> Varyings {
    let seen = mat4x4f(object.x, object.y, object.z, object.w) * vec4f(position, 1.0);
    let facing = normalize(mat3x3f(object.normal_x, object.normal_y, object.normal_z) * normal);
    let distance = length(seen.xyz);
    let lamp = saturate(-dot(facing, seen.xyz) / distance) / (0.6 + 0.1 * distance + 0.04 * distance * distance);
    let color = saturate(object.color * (0.2 + 0.5 * saturate(-facing.z) + 0.6 * lamp));
    let clip = projection * seen;
    let half_pixel = vec4f(1.0, -1.0, 0.0, 0.0) * clip.w / 512.0;
    return Varyings(clip + half_pixel, vec4f(color, saturate((9.0 - seen.z) / 6.0)), uv);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    return textureSample(picture, linear, in.uv) * vec4f(in.color_and_fog.rgb * in.color_and_fog.a, 1.0);
}

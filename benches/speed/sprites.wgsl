@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var linear: sampler;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) color: vec4f,
    @location(1) uv: vec2f,
}

@vertex
fn vertex(@location(0) position: vec4f, @location(1) color: vec4f, @location(2) uv: vec2f) -> Varyings {
    let xy = (position.xy + 0.5) / vec2f(256.0, -256.0) + vec2f(-1.0, 1.0);
    return Varyings(vec4f(xy, 0.0, 1.0), color.bgra, uv);
}

@fragment
fn fragment(in: Varyings) -> @location(0) vec4f {
    return textureSample(picture, linear, in.uv) * vec4f(in.color.rgb, 1.0);
}

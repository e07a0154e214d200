// Draws that cover the viewport: clears that a load operation cannot do, copies, mip levels, and
// presenting.

struct Screen {
    @builtin(position) position: vec4f,
    @location(0) coordinates: vec2f,
}

// `rect` is the left, top, right and bottom of what the viewport shows of the source.
fn screen_corner(index: u32, rect: vec4f) -> Screen {
    let place = vec2f(vec2u(index & 1u, index >> 1u)) * 2.0;
    return Screen(vec4f(place * vec2f(2.0, -2.0) + vec2f(-1.0, 1.0), 0.0, 1.0), mix(rect.xy, rect.zw, place));
}

@vertex
fn cover_screen(@builtin(vertex_index) index: u32) -> Screen {
    return screen_corner(index, vec4f(0.0, 0.0, 1.0, 1.0));
}

@vertex
fn cover_with_rect(@builtin(vertex_index) index: u32, @location(0) rect: vec4f) -> Screen {
    return screen_corner(index, rect);
}

// The colour comes from the blend constant, and the depth from the viewport.
@fragment
fn clear() -> @location(0) vec4f {
    return vec4f(1.0);
}

@group(0) @binding(0) var source_2d: texture_2d<f32>;

@group(0) @binding(1) var source_sampler: sampler;

// 256 by 1.
@group(0) @binding(2) var gamma_ramp: texture_2d<f32>;

fn source_color(in: Screen) -> vec4f {
    return textureSampleLevel(source_2d, source_sampler, in.coordinates, 0.0);
}

fn through_ramp(color: vec4f) -> vec4f {
    let at = vec3u(color.rgb * 255.0 + 0.5);
    let red = textureLoad(gamma_ramp, vec2u(at.r, 0u), 0).r;
    let green = textureLoad(gamma_ramp, vec2u(at.g, 0u), 0).g;
    return vec4f(red, green, textureLoad(gamma_ramp, vec2u(at.b, 0u), 0).b, color.a);
}

@fragment
fn copy(in: Screen) -> @location(0) vec4f {
    return source_color(in);
}

@fragment
fn copy_to_linear(in: Screen) -> @location(0) vec4f {
    return srgb_decode(source_color(in));
}

@fragment
fn copy_from_linear(in: Screen) -> @location(0) vec4f {
    return srgb_encode(saturate(source_color(in)));
}

@fragment
fn ramp(in: Screen) -> @location(0) vec4f {
    return through_ramp(source_color(in));
}

@fragment
fn ramp_to_linear(in: Screen) -> @location(0) vec4f {
    return srgb_decode(through_ramp(source_color(in)));
}

@group(0) @binding(0) var source_depth: texture_depth_multisampled_2d;

// The first sample stands for the pixel, because an average of depths lies on no surface.
@fragment
fn resolve_depth(in: Screen) -> @builtin(frag_depth) f32 {
    return textureLoad(source_depth, vec2u(in.position.xy), 0);
}

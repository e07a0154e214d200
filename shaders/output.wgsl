// The last steps of a pixel. `depth` is the varying that `depth_varying` makes.

fn pixel_depth(depth: vec4f) -> f32 {
    return depth.y / depth.z;
}

// The larger change of depth over one pixel, along x or y.
fn pixel_slope(z: f32) -> f32 {
    return max(abs(dpdx(z)), abs(dpdy(z)));
}

// `bias` is the constant and the slope's scale.
fn depth_offset(slope: f32, bias: vec2f) -> f32 {
    return bias.x + bias.y * slope;
}

// `written` is the range of depths in the target, and the sign of "farther" there.
fn biased_depth(z: f32, offset: f32, written: vec3f) -> f32 {
    return clamp(z + written.z * offset, written.x, written.y);
}

fn is_clipped(distances: vec4f) -> bool {
    return any(distances < vec4f(0.0));
}

// It compares whole numbers. Bits 0, 1 and 2 of `mode - 1` accept less, equal and greater.
fn passes_alpha_test(mode: u32, color: vec4f, reference: f32) -> bool {
    let alpha = floor(color.a * 255.0 + 0.5);
    let accepts = (vec3u(mode - D3DCMP_NEVER) & vec3u(1u, 2u, 4u)) != vec3u(0u);
    return any(accepts & vec3((alpha < reference), (alpha == reference), (alpha > reference)));
}

fn srgb_decode(color: vec4f) -> vec4f {
    let curve = pow((color.rgb + 0.055) / 1.055, vec3f(2.4));
    return vec4f(select(curve, color.rgb / 12.92, color.rgb <= vec3f(0.04045)), color.a);
}

fn srgb_encode(color: vec4f) -> vec4f {
    let curve = 1.055 * pow(color.rgb, vec3f(1.0 / 2.4)) - 0.055;
    return vec4f(select(curve, color.rgb * 12.92, color.rgb <= vec3f(0.0031308)), color.a);
}

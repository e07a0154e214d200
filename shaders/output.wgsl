// The last steps of a pixel. `depth` is the varying that `depth_varying` makes.

fn pixel_depth(depth: vec4f) -> f32 {
    return depth.y / depth.z;
}

// `bias` is the constant and the slope's scale. An edge brings the slope of its triangle along.
fn depth_offset(depth: vec4f, bias: vec2f) -> f32 {
    let z = pixel_depth(depth);
    let slope = select(max(abs(dpdx(z)), abs(dpdy(z))), depth.w, depth.w >= 0.0);
    return bias.x + bias.y * slope;
}

// `written` is the range of depths in the target, and the sign of "farther" there.
fn biased_depth(z: f32, offset: f32, written: vec3f) -> f32 {
    return clamp(z + written.z * offset, written.x, written.y);
}

// The alpha test compares whole numbers.
fn alpha_byte(color: vec4f) -> f32 {
    return floor(color.a * 255.0 + 0.5);
}

fn srgb_decode(color: vec4f) -> vec4f {
    let curve = pow((color.rgb + 0.055) / 1.055, vec3f(2.4));
    return vec4f(select(curve, color.rgb / 12.92, color.rgb <= vec3f(0.04045)), color.a);
}

fn srgb_encode(color: vec4f) -> vec4f {
    let curve = 1.055 * pow(color.rgb, vec3f(1.0 / 2.4)) - 0.055;
    return vec4f(select(curve, color.rgb * 12.92, color.rgb <= vec3f(0.0031308)), color.a);
}

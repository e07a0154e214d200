// Fog. A factor of 1 is clear. `parameters` is the end, one over the length, and the density.

fn fog_depth(camera: Camera) -> f32 {
    return abs(camera.position.z);
}

fn fog_range(camera: Camera) -> f32 {
    return length(camera.position.xyz);
}

// The distances of table fog. `depth` is the varying that `depth_varying` makes.
fn table_depth(depth: vec4f, bias: f32) -> f32 {
    return pixel_depth(depth) + bias;
}

fn table_w(depth: vec4f) -> f32 {
    return depth.z;
}

fn fog_from_specular(specular: vec4f) -> f32 {
    return saturate(specular.a);
}

fn fog_linear(distance: f32, parameters: vec3f) -> f32 {
    return saturate((parameters.x - distance) * parameters.y);
}

fn fog_exp(distance: f32, parameters: vec3f) -> f32 {
    return saturate(exp(-parameters.z * distance));
}

fn fog_exp2(distance: f32, parameters: vec3f) -> f32 {
    let thickness = parameters.z * distance;
    return saturate(exp(-thickness * thickness));
}

fn apply_fog(color: vec4f, fog_color: vec4f, factor: f32) -> vec4f {
    return vec4f(mix(fog_color.rgb, color.rgb, saturate(factor)), color.a);
}

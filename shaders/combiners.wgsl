// The texture operations, before the clamp. a0, a1 and a2 are ARG0, ARG1 and ARG2, save that a
// blend by an implied alpha finds that alpha in a0.

fn complement(arg: vec4f) -> vec4f {
    return 1.0 - arg;
}

fn alpha_replicate(arg: vec4f) -> vec4f {
    return arg.aaaa;
}

fn premodulated(current: vec4f, texel: vec4f) -> vec4f {
    return current * texel;
}

fn stage_result(color: vec4f, alpha: vec4f) -> vec4f {
    return saturate(vec4f(color.rgb, alpha.a));
}

fn op_select_arg1(a1: vec4f) -> vec4f {
    return a1;
}

fn op_modulate(a1: vec4f, a2: vec4f) -> vec4f {
    return a1 * a2;
}

fn op_modulate2x(a1: vec4f, a2: vec4f) -> vec4f {
    return 2.0 * a1 * a2;
}

fn op_modulate4x(a1: vec4f, a2: vec4f) -> vec4f {
    return 4.0 * a1 * a2;
}

fn op_add(a1: vec4f, a2: vec4f) -> vec4f {
    return a1 + a2;
}

fn op_add_signed(a1: vec4f, a2: vec4f) -> vec4f {
    return a1 + a2 - 0.5;
}

fn op_add_signed2x(a1: vec4f, a2: vec4f) -> vec4f {
    return 2.0 * (a1 + a2 - 0.5);
}

fn op_subtract(a1: vec4f, a2: vec4f) -> vec4f {
    return a1 - a2;
}

fn op_add_smooth(a1: vec4f, a2: vec4f) -> vec4f {
    return a1 + a2 - a1 * a2;
}

fn op_blend_by_alpha(a0: vec4f, a1: vec4f, a2: vec4f) -> vec4f {
    return mix(a2, a1, a0.a);
}

fn op_blend_texture_alpha_pm(a0: vec4f, a1: vec4f, a2: vec4f) -> vec4f {
    return a1 + a2 * (1.0 - a0.a);
}

fn op_modulate_alpha_add_color(a1: vec4f, a2: vec4f) -> vec4f {
    return a1 + a1.a * a2;
}

fn op_modulate_color_add_alpha(a1: vec4f, a2: vec4f) -> vec4f {
    return a1 * a2 + a1.a;
}

fn op_modulate_inv_alpha_add_color(a1: vec4f, a2: vec4f) -> vec4f {
    return a1 + (1.0 - a1.a) * a2;
}

fn op_modulate_inv_color_add_alpha(a1: vec4f, a2: vec4f) -> vec4f {
    return (1.0 - a1) * a2 + a1.a;
}

fn op_dot_product3(a1: vec4f, a2: vec4f) -> vec4f {
    return vec4f(4.0 * dot(a1.rgb - 0.5, a2.rgb - 0.5));
}

fn op_multiply_add(a0: vec4f, a1: vec4f, a2: vec4f) -> vec4f {
    return a0 + a1 * a2;
}

fn op_lerp(a0: vec4f, a1: vec4f, a2: vec4f) -> vec4f {
    return mix(a2, a1, a0);
}

fn add_specular(color: vec4f, specular: vec4f) -> vec4f {
    return vec4f(saturate(color.rgb + specular.rgb), color.a);
}

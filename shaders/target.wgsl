// What only a GPU needs: WebGPU's clip space, and depth bias by its means.

// To WebGPU's clip space, whose pixel centres lie half a pixel further right and down.
// `mapping` scales x and y, and scales and offsets z, which reverses it if the host does.
fn to_target(position: vec4f, mapping: vec4f) -> vec4f {
    let xy = position.xy * mapping.xy + position.w * (0.5 * mapping.xy + vec2f(-1.0, 1.0));
    return vec4f(xy, position.z * mapping.z + position.w * mapping.w, position.w);
}

// A small constant bias, as a share of the viewport's range, that leaves early depth tests on.
// It moves no vertex across the near or the far plane.
fn biased_position(position: vec4f, bias: f32) -> vec4f {
    let moved = position.z + bias * position.w;
    let held = min(max(moved, 0.0), position.w);
    let was_inside = position.z >= 0.0 && position.z <= position.w;
    let outside = select(moved, position.z, held == moved);
    return vec4f(position.xy, select(outside, held, was_inside), position.w);
}

// A depth as the target stores it. `written` is as in `biased_depth`.
fn stored_depth(depth: f32, written: vec3f) -> f32 {
    return select(depth, 1.0 - depth, written.z < 0.0);
}

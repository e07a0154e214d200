// The choices that the general pipeline makes from constants, where a generated one has code.

// For one stage: where its coordinates come from, and what is done to them.
struct CoordinateModes {
    // A set's number or a D3DTSS_TCI mode; anything else gives 0.
    source: u32,
    size: u32,
    // 0 for no matrix.
    count: u32,
    // The component that ends up in w.
    divisor: u32,
}

fn unpack_modes(modes: vec4u) -> CoordinateModes {
    return CoordinateModes(modes.x, modes.y, modes.z, modes.w);
}

fn general_coordinates(modes: CoordinateModes, vertex_set: vec4f, camera: Camera, eye: vec3f, matrix: mat4x4f) -> vec4f {
    var source = select(vertex_set, texgen_normal(camera), modes.source == D3DTSS_TCI_CAMERASPACENORMAL);
    source = select(source, texgen_position(camera), modes.source == D3DTSS_TCI_CAMERASPACEPOSITION);
    source = select(source, texgen_reflection(camera, eye), modes.source == D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR);
    source = select(source, texgen_sphere_map(camera, eye), modes.source == D3DTSS_TCI_SPHEREMAP);
    let transformed = transform_coordinates(source, modes.size, matrix, modes.count);
    return with_divisor(select(transformed, keep(source, modes.size), modes.count == 0u), modes.divisor);
}

fn general_incidence(light: Light, position: vec3f) -> Incidence {
    switch light.kind {
        case D3DLIGHT_DIRECTIONAL: { return directional_light(light); }
        case D3DLIGHT_SPOT: { return spot_light(light, position); }
        default: { return point_light(light, position); }
    }
}

fn general_material(source: u32, material: vec4f, diffuse: vec4f, specular: vec4f) -> vec4f {
    return select(select(material, specular, source == D3DMCS_COLOR2), diffuse, source == D3DMCS_COLOR1);
}

fn general_fog(mode: u32, distance: f32, parameters: vec3f) -> f32 {
    let curve = select(fog_exp2(distance, parameters), fog_exp(distance, parameters), mode == D3DFOG_EXP);
    return select(curve, fog_linear(distance, parameters), mode == D3DFOG_LINEAR);
}


// Everything that an argument can read.
struct Registers {
    diffuse: vec4f,
    specular: vec4f,
    factor: vec4f,
    current: vec4f,
    temp: vec4f,
    constant: vec4f,
    texel: vec4f,
}

// `modes` is the operation, and arguments 0, 1 and 2.
fn general_combiner(modes: vec4u, registers: Registers) -> vec4f {
    return general_op(modes.x, general_arg(modes.y, registers), general_arg(modes.z, registers), general_arg(modes.w, registers));
}

fn general_arg(arg: u32, registers: Registers) -> vec4f {
    let source = general_arg_source(arg & D3DTA_SELECTMASK, registers);
    let value = select(source, alpha_replicate(source), (arg & D3DTA_ALPHAREPLICATE) != 0u);
    return select(value, complement(value), (arg & D3DTA_COMPLEMENT) != 0u);
}

fn general_stage(color: vec4u, alpha: vec4u, writes_temp: bool, registers: Registers) -> Registers {
    let result = stage_result(general_combiner(color, registers), general_combiner(alpha, registers));
    var after = registers;
    after.temp = select(registers.temp, result, writes_temp);
    after.current = select(result, registers.current, writes_temp);
    return after;
}

// Lighting, in camera space.

struct Light {
    diffuse: vec4f,
    specular: vec4f,
    ambient: vec4f,
    position: vec3f,
    range: f32,
    direction: vec3f,
    falloff: f32,
    attenuation: vec3f,
    kind: u32,
    cos_theta: f32,
    cos_phi: f32,
}

// The direction towards a light, and how much of it arrives.
struct Incidence {
    direction: vec3f,
    strength: f32,
}

// The light that reaches a vertex, before the material.
struct LightSum {
    ambient: vec4f,
    diffuse: vec4f,
    specular: vec4f,
}

fn directional_light(light: Light) -> Incidence {
    return Incidence(-light.direction, 1.0);
}

fn point_light(light: Light, position: vec3f) -> Incidence {
    let offset = light.position - position;
    let distance = length(offset);
    let divisor = dot(light.attenuation, vec3f(1.0, distance, distance * distance));
    let strength = select(1.0 / divisor, 1e30, divisor == 0.0);
    return Incidence(normalize_or_zero(offset), select(strength, 0.0, distance > light.range));
}

fn spot_light(light: Light, position: vec3f) -> Incidence {
    var incidence = point_light(light, position);
    let cosine = -dot(incidence.direction, light.direction);
    if cosine <= light.cos_theta {
        let fade = pow((cosine - light.cos_phi) / (light.cos_theta - light.cos_phi), light.falloff);
        incidence.strength *= select(fade, 0.0, cosine <= light.cos_phi);
    }
    return incidence;
}

fn add_light(sum: LightSum, light: Light, incidence: Incidence, normal: vec3f) -> LightSum {
    let facing = saturate(dot(normal, incidence.direction));
    return LightSum(
        sum.ambient + incidence.strength * light.ambient,
        sum.diffuse + incidence.strength * facing * light.diffuse,
        sum.specular,
    );
}

fn add_highlight(sum: LightSum, light: Light, incidence: Incidence, normal: vec3f, eye: vec3f, power: f32) -> LightSum {
    let alignment = dot(normal, normalize_or_zero(incidence.direction - eye));
    let is_seen = dot(normal, incidence.direction) > 0.0 && alignment > 0.0;
    let highlight = select(0.0, pow(alignment, power), is_seen);
    return LightSum(sum.ambient, sum.diffuse, sum.specular + incidence.strength * highlight * light.specular);
}

fn lit_diffuse(sum: LightSum, diffuse: vec4f, ambient: vec4f, emissive: vec4f) -> vec4f {
    return saturate(vec4f((emissive + ambient * sum.ambient + diffuse * sum.diffuse).rgb, diffuse.a));
}

fn lit_specular(sum: LightSum, specular: vec4f) -> vec4f {
    return saturate(specular * sum.specular);
}

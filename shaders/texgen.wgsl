// Generated coordinates. Positions and normals are in camera space.

// A normal of any length enters as it is.
fn reflection_vector(eye: vec3f, normal: vec3f) -> vec3f {
    return eye - 2.0 * dot(eye, normal) * normal;
}

// Direct3D subtracts 1 from z where OpenGL adds it, and does not flip v.
fn sphere_map(reflection: vec3f) -> vec3f {
    let m = 2.0 * length(reflection - vec3f(0.0, 0.0, 1.0));
    return vec3f(select(reflection.xy / m, vec2f(0.0), m == 0.0) + 0.5, 0.0);
}

fn texgen_normal(camera: Camera) -> vec4f {
    return vec4f(camera.normal, 0.0);
}

fn texgen_position(camera: Camera) -> vec4f {
    return camera.position;
}

fn texgen_reflection(camera: Camera, eye: vec3f) -> vec4f {
    return vec4f(reflection_vector(eye, camera.normal), 0.0);
}

fn texgen_sphere_map(camera: Camera, eye: vec3f) -> vec4f {
    return vec4f(sphere_map(reflection_vector(eye, camera.normal)), 0.0);
}

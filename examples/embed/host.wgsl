// The host's own shader: boxes made from their indices alone, and lit at each pixel.

struct Uniforms {
    view_projection: mat4x4f,
    eye: vec3f,
    time: f32,
}

@group(0) @binding(0) var<uniform> uniforms: Uniforms;

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
}

const SKY = vec3f(0.05, 0.07, 0.13);

// Instance 0 is the floor and 1 the middle pillar. The others stand around it.
@vertex
fn vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Surface {
    var corners = array(vec2f(-1, -1), vec2f(1, -1), vec2f(-1, 1), vec2f(1, -1), vec2f(1, 1), vec2f(-1, 1));
    let face = index / 6;
    let axis = vec3f(vec3(face % 3) == vec3u(0, 1, 2));
    let normal = select(axis, -axis, face >= 3);
    let corner = normal + axis.yzx * corners[index % 6].x + axis.zxy * corners[index % 6].y;

    var foot = vec3f(0);
    var half_size = vec3f(0.45, 1.6, 0.45);
    if instance == 0 {
        foot.y = -0.2;
        half_size = vec3f(30, 0.1, 30);
    } else if instance > 1 {
        let angle = (f32(instance) + 0.5) * radians(30.0);
        foot = 3.1 * vec3f(sin(angle), 0, cos(angle));
        half_size = vec3f(0.25, 0.45 + 0.25 * sin(2 * angle + uniforms.time), 0.25);
    }
    let position = foot + (corner + vec3f(0, 1, 0)) * half_size;
    return Surface(uniforms.view_projection * vec4f(position, 1), position, normal);
}

@fragment
fn fragment(surface: Surface) -> @location(0) vec4f {
    let to_sun = normalize(vec3f(-0.5, 0.8, -0.4));
    let to_eye = normalize(uniforms.eye - surface.position);
    let light = 0.35 + 0.65 * max(dot(surface.normal, to_sun), 0);
    let sheen = pow(1 - saturate(dot(surface.normal, to_eye)), 4);
    let paint = mix(vec3f(0.1, 0.2, 0.42), vec3f(0.3, 0.85, 1), saturate(surface.position.y / 2));

    let radius = length(surface.position.xz);
    let ripple = abs(fract(radius - 0.3 * uniforms.time) - 0.5) / max(fwidth(radius), 1e-4);
    let glow = saturate(1.5 - ripple) * f32(surface.position.y < 0.001);
    let color = paint * light + vec3f(0.1, 0.3, 0.4) * (glow + sheen);
    return vec4f(mix(SKY, color, exp(-0.02 * radius * radius)), 1);
}

//! Lighting, in camera space.

use glam::{Vec3, Vec4};

use super::combiners::{saturate, saturate1};
use crate::normalize::CameraLight;

/// The direction towards a light, and how much of it arrives.
#[derive(Clone, Copy)]
pub(super) struct Incidence {
    direction: Vec3,
    strength: f32,
}

/// The light that reaches a vertex, before the material.
#[derive(Default)]
pub(super) struct LightSum {
    pub ambient: Vec4,
    pub diffuse: Vec4,
    pub specular: Vec4,
}

pub(super) fn directional_light(light: &CameraLight) -> Incidence {
    Incidence { direction: -light.direction, strength: 1.0 }
}

pub(super) fn point_light(light: &CameraLight, position: Vec3) -> Incidence {
    let offset = light.position - position;
    let distance = offset.length();
    let divisor = light.attenuation.dot(Vec3::new(1.0, distance, distance * distance));
    let strength = if divisor == 0.0 { 1e30 } else { 1.0 / divisor };
    Incidence {
        direction: offset.normalize_or_zero(),
        strength: if distance > light.range { 0.0 } else { strength },
    }
}

pub(super) fn spot_light(light: &CameraLight, position: Vec3) -> Incidence {
    let mut incidence = point_light(light, position);
    let cosine = -incidence.direction.dot(light.direction);
    if cosine <= light.cos_theta {
        let fade =
            ((cosine - light.cos_phi) / (light.cos_theta - light.cos_phi)).powf(light.falloff);
        incidence.strength *= if cosine <= light.cos_phi { 0.0 } else { fade };
    }
    incidence
}

impl LightSum {
    pub fn add_light(&mut self, light: &CameraLight, incidence: Incidence, normal: Vec3) {
        self.ambient += incidence.strength * light.ambient;
        self.diffuse +=
            incidence.strength * saturate1(normal.dot(incidence.direction)) * light.diffuse;
    }

    pub fn add_highlight(
        &mut self,
        light: &CameraLight,
        incidence: Incidence,
        normal: Vec3,
        eye: Vec3,
        power: f32,
    ) {
        let alignment = normal.dot((incidence.direction - eye).normalize_or_zero());
        if normal.dot(incidence.direction) > 0.0 && alignment > 0.0 {
            self.specular += incidence.strength * alignment.powf(power) * light.specular;
        }
    }

    pub fn lit_diffuse(&self, diffuse: Vec4, ambient: Vec4, emissive: Vec4) -> Vec4 {
        saturate((emissive + ambient * self.ambient + diffuse * self.diffuse).with_w(diffuse.w))
    }

    pub fn lit_specular(&self, specular: Vec4) -> Vec4 {
        saturate(specular * self.specular)
    }
}

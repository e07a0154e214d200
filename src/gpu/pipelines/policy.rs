//! What is known of a device's driver: what it can do for a shader, and what compiling costs it.

use wgpu::Backend;

use crate::gpu::wgsl::Driver;

#[derive(Clone, Copy, Debug)]
pub(super) struct Policy {
    pub driver: Driver,
    /// From this many new states in a frame on, one general pipeline for them is ready sooner.
    pub states_worth_a_general: usize,
    /// The states that are promoted at a time, at most once a frame.
    pub batch: usize,
}

impl Policy {
    pub fn new(backend: Backend, device_type: wgpu::DeviceType) -> Self {
        let is_software = device_type == wgpu::DeviceType::Cpu;
        Self {
            driver: Driver {
                biases_slopes: true,
                provokes_first: backend != Backend::Gl,
                interpolates_linearly: matches!(
                    backend,
                    Backend::Vulkan | Backend::Metal | Backend::Dx12
                ),
                inlines_uniforms: is_software,
            },
            // wgpu does not say whether it compiles with FXC, which takes seconds over a general shader.
            states_worth_a_general: if backend == Backend::Dx12 { 256 } else { 6 },
            // A software driver makes machine code at a pipeline's first draw, on the queue's
            // thread, where no thread of ours can hide it.
            batch: if is_software { 1 } else { 4 },
        }
    }
}

#[cfg(test)]
mod tests {
    use wgpu::DeviceType::{Cpu, DiscreteGpu};

    use super::*;

    #[test]
    fn hardware_is_spared_what_only_software_drivers_need() {
        let [hardware, software] =
            [DiscreteGpu, Cpu].map(|kind| Policy::new(Backend::Vulkan, kind).driver);
        assert!(!hardware.inlines_uniforms);
        assert!(software.inlines_uniforms);
    }

    #[test]
    fn direct3d_12_draws_a_level_of_new_states_without_a_general_shader() {
        assert!(Policy::new(Backend::Dx12, DiscreteGpu).states_worth_a_general > 64);
    }
}

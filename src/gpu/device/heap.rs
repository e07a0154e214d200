//! Sparing a software driver its page faults.

/// Mesa's software drivers allocate and free tens of megabytes in each frame. glibc hands that
/// memory back to the kernel every time, until it has seen one large block freed; from then on it
/// keeps up to twice that block's size. The block is never touched, so it takes no memory.
pub(crate) fn keep_freed_memory(device: &wgpu::Device) {
    const BLOCK: usize = 24 << 20;
    if cfg!(all(target_os = "linux", target_env = "gnu"))
        && device.adapter_info().device_type == wgpu::DeviceType::Cpu
    {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(BLOCK)));
    }
}

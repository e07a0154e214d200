//! The device's buffers: copies of the context's, and those that hold one frame's bytes.

use std::sync::{Arc, Weak};

use foldhash::HashMap;
use wgpu::BufferUsages as Usages;
use wgpu::util::DeviceExt;

use super::users::{UseToken, Users};
use crate::base::error::{Checked, check_limit};
use crate::gpu::device::{Gpu, RendererStats};
use crate::gpu::wgsl::binding::{self, UNIFORM_WINDOW};
use crate::resource::{BufferSnapshot, Id};

const SMALLEST_BUFFER: u64 = 4096;
/// The frames for which an idle set of frame buffers is kept.
const SPARE_FRAMES: u64 = 64;

/// What each of a frame's buffers holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Part {
    Vertices,
    Indices,
    Uniforms,
    Objects,
    BlendMatrices,
    VertexWords,
    Primitives,
}

impl Part {
    pub const COUNT: usize = 7;
    const DESCRIPTIONS: [(&str, Usages); Self::COUNT] = [
        ("fixfn frame vertices", Usages::VERTEX),
        ("fixfn frame indices", Usages::INDEX),
        ("fixfn frame uniforms", Usages::UNIFORM),
        ("fixfn frame objects", Usages::STORAGE.union(Usages::VERTEX)),
        ("fixfn frame blend matrices", Usages::STORAGE),
        ("fixfn frame assembled vertices", Usages::STORAGE),
        ("fixfn frame primitives", Usages::STORAGE),
    ];
}

/// The most bytes in a frame buffer of any use on this device.
pub(crate) fn largest_part(limits: &wgpu::Limits) -> u64 {
    limits.max_buffer_size.min(limits.max_storage_buffer_binding_size).min(1 << 30) - UNIFORM_WINDOW
}

#[derive(Clone)]
pub(crate) struct FrameBuffers {
    parts: [wgpu::Buffer; Part::COUNT],
    pub group: wgpu::BindGroup,
}

impl FrameBuffers {
    pub fn part(&self, part: Part) -> &wgpu::Buffer {
        &self.parts[part as usize]
    }
}

struct Pooled {
    buffers: FrameBuffers,
    users: Users,
    last_frame: u64,
}

#[derive(Default)]
pub(crate) struct BufferCache {
    copies: HashMap<Id, (Weak<BufferSnapshot>, wgpu::Buffer)>,
    pool: Vec<Pooled>,
    frame: u64,
}

impl BufferCache {
    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.copies.retain(|_, (snapshot, _)| snapshot.strong_count() > 0);
        self.pool.retain(|pooled| pooled.last_frame + SPARE_FRAMES > self.frame);
    }

    pub fn len(&self) -> usize {
        self.copies.len()
    }

    /// A snapshot never changes, so it is sent once.
    pub fn copy(
        &mut self,
        gpu: &Gpu,
        snapshot: &Arc<BufferSnapshot>,
        usage: Usages,
        stats: &mut RendererStats,
    ) -> Checked<wgpu::Buffer> {
        if let Some((_, buffer)) = self.copies.get(&snapshot.version) {
            return Ok(buffer.clone());
        }
        let size = snapshot.bytes.len() as u64;
        check_limit(
            "the size of a buffer on this device",
            size.next_multiple_of(4),
            gpu.device.limits().max_buffer_size,
        )?;
        let descriptor = wgpu::util::BufferInitDescriptor {
            label: Some("fixfn buffer"),
            contents: &snapshot.bytes,
            usage,
        };
        let buffer = gpu.device.create_buffer_init(&descriptor);
        stats.objects_created += 1;
        stats.uploaded_bytes += size;
        self.copies.insert(snapshot.version, (Arc::downgrade(snapshot), buffer.clone()));
        Ok(buffer)
    }

    /// Sends a frame's bytes to buffers that nothing else is using.
    pub fn upload(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        contents: [&[u8]; Part::COUNT],
        token: &UseToken,
        stats: &mut RendererStats,
    ) -> Checked<FrameBuffers> {
        let largest = gpu.device.limits().max_buffer_size;
        check_limit(
            "the frame's vertices on this device",
            contents[Part::Vertices as usize].len() as u64,
            largest,
        )?;
        let needed = |part: usize| {
            contents[part].len() as u64
                + if part == Part::Uniforms as usize { UNIFORM_WINDOW } else { 0 }
        };
        let idle = self
            .pool
            .iter()
            .rposition(|pooled| pooled.users.are_gone())
            .map(|index| self.pool.remove(index).buffers);
        let buffers = match idle {
            Some(idle) if (0..Part::COUNT).all(|part| idle.parts[part].size() >= needed(part)) => {
                idle
            }
            _ => {
                let roomy = largest_part(&gpu.device.limits());
                let parts = std::array::from_fn(|part| match &idle {
                    Some(idle) if idle.parts[part].size() >= needed(part) => {
                        idle.parts[part].clone()
                    }
                    _ => {
                        let (label, usage) = Part::DESCRIPTIONS[part];
                        let size = (needed(part) * 3 / 2)
                            .clamp(SMALLEST_BUFFER, roomy)
                            .max(needed(part))
                            .next_multiple_of(16);
                        stats.objects_created += 1;
                        let usage = usage | Usages::COPY_DST;
                        gpu.device.create_buffer(&wgpu::BufferDescriptor {
                            label: Some(label),
                            size,
                            usage,
                            mapped_at_creation: false,
                        })
                    }
                });
                stats.objects_created += 1;
                FrameBuffers { group: bind(gpu, layout, &parts), parts }
            }
        };
        for (buffer, bytes) in
            buffers.parts.iter().zip(contents).filter(|(_, bytes)| !bytes.is_empty())
        {
            gpu.queue.write_buffer(buffer, 0, bytes);
            stats.uploaded_bytes += bytes.len() as u64;
        }
        let pooled = self.pool.push_mut(Pooled {
            buffers: buffers.clone(),
            users: Users::default(),
            last_frame: self.frame,
        });
        pooled.users.add(token);
        Ok(buffers)
    }
}

fn bind(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    parts: &[wgpu::Buffer; Part::COUNT],
) -> wgpu::BindGroup {
    let entries = [
        (binding::VERTEX_UNIFORMS, Part::Uniforms),
        (binding::FRAGMENT_UNIFORMS, Part::Uniforms),
        (binding::OBJECTS, Part::Objects),
        (binding::BLEND_MATRICES, Part::BlendMatrices),
        (binding::VERTEX_WORDS, Part::VertexWords),
        (binding::PRIMITIVES, Part::Primitives),
    ];
    let entries = entries.map(|(binding, part)| {
        let size = wgpu::BufferSize::new(UNIFORM_WINDOW).filter(|_| part == Part::Uniforms);
        let resource = wgpu::BindingResource::Buffer(wgpu::BufferBinding {
            buffer: &parts[part as usize],
            offset: 0,
            size,
        });
        wgpu::BindGroupEntry { binding, resource }
    });
    gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: Some("fixfn frame"),
        layout,
        entries: &entries,
    })
}

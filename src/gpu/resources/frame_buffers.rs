//! The buffers that hold one frame's bytes.

use bytemuck::NoUninit;
use wgpu::BufferUsages as Usages;

use super::users::{UseToken, Users};
use crate::base::error::{Checked, check_limit};
use crate::base::limits::MAX_VERTEX_SIZE;
use crate::gpu::device::{Gpu, RendererStats};
use crate::gpu::wgsl::binding::{self, UNIFORM_WINDOW};
use crate::resource::Id;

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
    /// What is written to textures between passes.
    Texels,
}

impl Part {
    pub const COUNT: usize = 8;
    /// The label, the usage, and the bytes that may be read past the contents. On Metal, wgpu reads
    /// zeros for a last vertex whose buffer ends before a whole stride.
    const DESCRIPTIONS: [(&str, Usages, u64); Self::COUNT] = [
        ("fixfn frame vertices", Usages::VERTEX, MAX_VERTEX_SIZE as u64),
        ("fixfn frame indices", Usages::INDEX, 0),
        ("fixfn frame uniforms", Usages::UNIFORM, UNIFORM_WINDOW),
        ("fixfn frame objects", Usages::STORAGE.union(Usages::VERTEX), 0),
        ("fixfn frame blend matrices", Usages::STORAGE, 0),
        ("fixfn frame assembled vertices", Usages::STORAGE, 0),
        ("fixfn frame primitives", Usages::STORAGE, 0),
        ("fixfn frame texels", Usages::COPY_SRC, 0),
    ];
}

/// The bytes of one part.
#[derive(Clone, Copy)]
pub(crate) struct Contents<'a> {
    pub bytes: &'a [u8],
    /// For bytes that only grow from frame to frame. What was sent under this name is not sent again.
    pub name: Option<Id>,
}

impl<'a> Contents<'a> {
    pub fn new<T: NoUninit>(items: &'a [T], name: Option<Id>) -> Self {
        Self { bytes: bytemuck::cast_slice(items), name }
    }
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
    /// The name and the length of what each part holds.
    held: [(Option<Id>, usize); Part::COUNT],
    users: Users,
    last_frame: u64,
}

#[derive(Default)]
pub(crate) struct FramePool {
    pool: Vec<Pooled>,
    frame: u64,
}

impl FramePool {
    pub fn begin_frame(&mut self) {
        self.frame += 1;
        self.pool.retain(|pooled| pooled.last_frame + SPARE_FRAMES > self.frame);
    }

    /// Sends a frame's bytes to buffers that nothing else is using.
    pub fn upload(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        contents: [Contents; Part::COUNT],
        token: &UseToken,
        stats: &mut RendererStats,
    ) -> Checked<FrameBuffers> {
        let largest = gpu.limits.max_buffer_size;
        check_limit(
            "the frame's vertices on this device",
            contents[Part::Vertices as usize].bytes.len() as u64,
            largest,
        )?;
        let idle = self
            .pool
            .iter()
            .rposition(|pooled| pooled.users.are_gone())
            .map(|index| self.pool.remove(index));
        let mut held = idle.as_ref().map(|idle| idle.held).unwrap_or_default();
        let parts: [_; Part::COUNT] = std::array::from_fn(|part| {
            let (label, usage, padding) = Part::DESCRIPTIONS[part];
            let needed = largest.min(contents[part].bytes.len() as u64 + padding);
            let old = idle
                .as_ref()
                .map(|idle| &idle.buffers.parts[part])
                .filter(|old| old.size() >= needed);
            old.cloned().unwrap_or_else(|| {
                let size = (needed * 3 / 2)
                    .clamp(SMALLEST_BUFFER, largest_part(&gpu.limits))
                    .next_multiple_of(16)
                    .max(needed);
                (held[part], stats.objects_created) = ((None, 0), stats.objects_created + 1);
                let (label, usage) = (Some(label), usage | Usages::COPY_DST);
                gpu.device.create_buffer(&wgpu::BufferDescriptor {
                    label,
                    size,
                    usage,
                    mapped_at_creation: false,
                })
            })
        });
        let buffers =
            idle.map(|idle| idle.buffers).filter(|idle| idle.parts == parts).unwrap_or_else(|| {
                stats.objects_created += 1;
                FrameBuffers { group: bind(gpu, layout, &parts), parts }
            });

        for ((buffer, Contents { bytes, name }), held) in
            buffers.parts.iter().zip(contents).zip(&mut held)
        {
            let start = if name.is_some() && name == held.0 { held.1 } else { 0 };
            if start < bytes.len() {
                gpu.queue.write_buffer(buffer, start as u64, &bytes[start..]);
                stats.uploaded_bytes += (bytes.len() - start) as u64;
            }
            *held = (name, bytes.len());
        }
        let pooled = Pooled {
            buffers: buffers.clone(),
            held,
            users: Users::default(),
            last_frame: self.frame,
        };
        self.pool.push_mut(pooled).users.add(token);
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

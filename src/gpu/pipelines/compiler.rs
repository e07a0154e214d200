//! From a pipeline key to a wgpu pipeline. Any thread can use it.

use std::hash::Hash;
use std::sync::{Arc, Mutex};

use super::key::{PipelineKey, VertexLayouts};
use super::layouts::{TextureKinds, buffer_entry, texture_entries};
use crate::gpu::device::{Lru, convert};
use crate::gpu::wgsl::{
    self, Block, Code, FRAGMENT_ENTRY, FragmentShader, Shaders, VERTEX_ENTRY, VertexShader, binding,
};
use crate::resource::lock;

const MOST_MODULES: usize = 1024;
const MOST_LAYOUTS: usize = 256;

/// A pipeline, and what a draw must give it.
pub(crate) struct Pipeline {
    pub handle: wgpu::RenderPipeline,
    pub shaders: Shaders,
    pub texture_layout: wgpu::BindGroupLayout,
    /// For the vertex and the fragment shader.
    pub uniforms: [Block; 2],
    pub object: Block,
}

struct Module {
    handle: wgpu::ShaderModule,
    code: Code,
}

pub(crate) struct Compiler {
    device: wgpu::Device,
    /// Group 0, which every pipeline shares.
    pub frame_layout: wgpu::BindGroupLayout,
    vertex_modules: Mutex<Lru<VertexShader, Arc<Module>>>,
    fragment_modules: Mutex<Lru<FragmentShader, Arc<Module>>>,
    layouts: Mutex<Lru<TextureKinds, (wgpu::BindGroupLayout, wgpu::PipelineLayout)>>,
}

impl Compiler {
    pub fn new(device: &wgpu::Device) -> Self {
        let entries: Vec<_> =
            (0..=binding::PRIMITIVES).map(|binding| buffer_entry(binding, true)).collect();
        let descriptor = wgpu::BindGroupLayoutDescriptor {
            label: Some("fixfn frame layout"),
            entries: &entries,
        };
        Self {
            device: device.clone(),
            frame_layout: device.create_bind_group_layout(&descriptor),
            vertex_modules: Mutex::new(Lru::new(MOST_MODULES)),
            fragment_modules: Mutex::new(Lru::new(MOST_MODULES)),
            layouts: Mutex::new(Lru::new(MOST_LAYOUTS)),
        }
    }

    pub fn compile(&self, key: &PipelineKey) -> Arc<Pipeline> {
        let Shaders { vertex, fragment } = key.shaders;
        let vertex_module =
            self.module(&self.vertex_modules, vertex, "fixfn vertex shader", VertexShader::write);
        let fragment_module = self.module(
            &self.fragment_modules,
            fragment,
            "fixfn fragment shader",
            FragmentShader::write,
        );
        let (texture_layout, layout) = self.layouts(fragment.interface.textures);
        let handle = self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(if fragment.key.is_some() {
                "fixfn generated pipeline"
            } else {
                "fixfn general pipeline"
            }),
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module: &vertex_module.handle,
                entry_point: Some(VERTEX_ENTRY),
                compilation_options: Default::default(),
                buffers: &VertexLayouts::new(key, &vertex_module.code).borrow(),
            },
            primitive: convert::primitive(&key.output),
            depth_stencil: key.depth_stencil(),
            multisample: wgpu::MultisampleState {
                count: key.format.sample_count,
                mask: !u64::from(key.output.masked_samples),
                ..Default::default()
            },
            fragment: Some(wgpu::FragmentState {
                module: &fragment_module.handle,
                entry_point: Some(FRAGMENT_ENTRY),
                compilation_options: Default::default(),
                targets: &[Some(convert::color_target(&key.output, &key.format))],
            }),
            multiview_mask: None,
            cache: None,
        });
        Arc::new(Pipeline {
            handle,
            shaders: key.shaders,
            texture_layout,
            uniforms: [&vertex_module, &fragment_module].map(|module| module.code.uniforms.clone()),
            object: vertex_module.code.object.clone(),
        })
    }

    /// The lock is not held while compiling, so that no thread waits for another.
    fn module<S: Hash + Eq>(
        &self,
        cache: &Mutex<Lru<S, Arc<Module>>>,
        shader: S,
        label: &str,
        write: fn(&S) -> Code,
    ) -> Arc<Module> {
        if let Some(module) = lock(cache).get(&shader) {
            return module.clone();
        }
        let code = write(&shader);
        let source = wgpu::ShaderSource::Wgsl(wgsl::module(&[&code]).into());
        let handle = self
            .device
            .create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source });
        lock(cache).insert(shader, Arc::new(Module { handle, code })).clone()
    }

    fn layouts(&self, kinds: TextureKinds) -> (wgpu::BindGroupLayout, wgpu::PipelineLayout) {
        lock(&self.layouts).get_or_insert_with(kinds, || {
            let entries = texture_entries(&kinds);
            let descriptor = wgpu::BindGroupLayoutDescriptor {
                label: Some("fixfn texture layout"),
                entries: &entries,
            };
            let textures = self.device.create_bind_group_layout(&descriptor);
            let layout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some("fixfn pipeline layout"),
                bind_group_layouts: &[Some(&self.frame_layout), Some(&textures)],
                immediate_size: 0,
            });
            (textures, layout)
        })
    }
}

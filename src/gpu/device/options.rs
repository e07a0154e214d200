//! What a renderer is told, and what it reports.

/// Which kind of pipeline draws a state. All three give the same picture, to within rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PipelineMode {
    /// Each state gets its own shaders, compiled when it is first drawn. The fastest once warm,
    /// but every new state stalls.
    Generated,
    /// A few shaders read the state from constants. Slower at each pixel, but a new state draws at
    /// once.
    General,
    /// A new state draws with whichever is ready sooner: its own pipeline, or a general one that is
    /// already there or serves many of the frame's new states. If it stays in use, its generated
    /// one is compiled on another thread and takes over.
    #[default]
    Adaptive,
}

/// How a [`Renderer`](crate::Renderer) works.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RendererOptions {
    pub(crate) pipelines: PipelineMode,
    pub(crate) max_pipelines: usize,
    pub(crate) max_bind_groups: Option<usize>,
    pub(crate) max_samplers: usize,
}

impl Default for RendererOptions {
    fn default() -> Self {
        Self {
            pipelines: PipelineMode::default(),
            max_pipelines: 4096,
            max_bind_groups: None,
            max_samplers: 256,
        }
    }
}

impl RendererOptions {
    /// Chooses the kind of pipeline; by default, adaptive.
    #[must_use]
    pub const fn pipelines(self, pipelines: PipelineMode) -> Self {
        Self { pipelines, ..self }
    }

    /// Bounds the states that are remembered with their pipelines; by default, 4,096.
    /// Past any of these bounds, the least recently used quarter is dropped.
    #[must_use]
    pub const fn max_pipelines(self, max_pipelines: usize) -> Self {
        Self { max_pipelines, ..self }
    }

    /// Bounds the cached bind groups, one for each combination of textures; by default, 8,192, or
    /// all that the last frame used if those are more.
    #[must_use]
    pub const fn max_bind_groups(self, max_bind_groups: usize) -> Self {
        Self { max_bind_groups: Some(max_bind_groups), ..self }
    }

    /// Bounds the cached samplers; by default, 256.
    #[must_use]
    pub const fn max_samplers(self, max_samplers: usize) -> Self {
        Self { max_samplers, ..self }
    }
}

/// What a [`Renderer`](crate::Renderer) holds, and what it has done since it was made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RendererStats {
    /// Look-ups of a state that the cache knew. A draw whose state is unchanged looks nothing up.
    pub hits: u64,
    /// Look-ups of a state that the cache did not know.
    pub misses: u64,
    /// Generated pipelines in the cache.
    pub generated_pipelines: usize,
    /// General pipelines in the cache.
    pub general_pipelines: usize,
    /// States of the last frame that were drawn by a general pipeline.
    pub general_states: usize,
    /// Bind groups in the cache.
    pub bind_groups: usize,
    /// Samplers in the cache.
    pub samplers: usize,
    /// Textures on the device, each version counted.
    pub textures: usize,
    /// Vertex and index buffers on the device, each version counted.
    pub buffers: usize,
    /// wgpu draw calls in the last frame, after merging.
    pub draw_calls: usize,
    /// Bytes that the last frame sent to the device.
    pub uploaded_bytes: u64,
    /// Pipelines, bind groups, samplers, textures and buffers that were ever created.
    pub objects_created: u64,
}

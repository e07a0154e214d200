//! fixfn

#[macro_use]
mod sdk;
#[macro_use]
mod types;

mod compare;
mod context;
mod cpu;
mod diagnose;
mod dialect;
mod error;
mod files;
mod frame;
mod gpu;
mod headless;
mod inspect;
pub mod limits;
mod normalize;
#[cfg(feature = "png")]
mod png_file;
mod resource;
mod scene;
mod shader;
mod state;

pub use compare::Comparison;
pub use context::{Context, ContextOptions, StateBlock, StateBlockType};
pub use cpu::{CpuRenderer, StageCoordinates};
pub use diagnose::{DrawExplanation, Warning, WarningKind};
pub use dialect::{Dialect, RawDevice, Strided, StridedVertices};
pub use error::{Error, ErrorKind, Result};
pub use frame::Frame;
pub use gpu::{
    Canvas, ColorSpace, ConstantBuffer, KeyList, Pipelines, PreparedFrame, Renderer,
    RendererOptions, RendererStats, ShaderKey, ShaderSet, StageBinding, Target, TargetFormat,
};
pub use headless::{Headless, HeadlessOptions};
pub use resource::{
    ColorKey, CubeFace, IndexBuffer, Palette, Texture, TextureDescriptor, TextureKind,
    TextureRegion, VertexBuffer,
};
pub use scene::{Outcome, Recorder, Scene, SceneError, ScenePlayer, SceneReport};
pub use sdk::{d3d7, d3d8, d3d9, mobile};
pub use state::{RenderState, SamplerState, StageState, StreamSource};
pub use types::{
    Address, Blend, BlendOp, ClearFlags, Color, ColorWrite, Compare, Cull, DeclType, DeclUsage,
    FillMode, Filter, FogMode, Format, Fvf, Image, IndexFormat, Indices, Light, LightType,
    Material, MaterialSource, Matrix, PrimitiveType, Quirks, Rect, ShadeMode, StateValue,
    StencilOp, TexCoordIndex, TexGen, TextureArg, TextureOp, TextureTransform, Transform,
    VertexBlend, VertexDeclaration, VertexElement, Viewport, Wrap,
};
pub use {bytemuck, glam, wgpu};

#[cfg(test)]
extern crate self as fixfn;
#[cfg(test)]
#[path = "../tests/support/random_draws.rs"]
mod random_draws;

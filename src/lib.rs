//! The fixed-function pipeline of Direct3D 7, 8, 9 and Mobile on [`wgpu`], with a CPU reference.
//!
//! Calls go to a [`Context`], which checks them and collects them into a [`Frame`]. A renderer then
//! draws the frame.
//!
//! ```
//! use fixfn::{ClearFlags, Color, Context, Fvf, Headless, PrimitiveType, RenderState};
//!
//! let mut context = Context::new(64, 64)?;
//! context.clear(ClearFlags::all(), Color::BLACK, 1.0, 0)?;
//! context.set_render_state(RenderState::LIGHTING, false);
//! context.set_fvf(Fvf::XYZ)?;
//! let triangle = [[-1.0f32, -1.0, 0.5], [0.0, 1.0, 0.5], [1.0, -1.0, 0.5]];
//! context.draw_vertices(PrimitiveType::TriangleList, &triangle)?;
//!
//! let picture = Headless::new()?.render(&context.finish_frame())?;
//! assert_eq!(picture.pixel(32, 32), Some(Color::WHITE));
//! # Ok::<(), fixfn::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Make typed Direct3D 9 calls | [`Context`], with [`RenderState`], [`StageState`], [`SamplerState`] and [`Fvf`] |
//! | Pass an SDK's own numbers | [`RawDevice`], with [`d3d9`], [`d3d8`], [`d3d7`] or [`mobile`] |
//! | Draw with the host's device | [`Renderer::draw`] for whole frames, [`Renderer::prepare`] inside the host's pass |
//! | Get the original picture on any surface | [`Canvas`] |
//! | Draw off screen, copy, fill, read back, count samples | [`Surface`], [`DepthSurface`], [`Query`] |
//! | Take only the shaders | [`ShaderKey`] and [`ShaderSet`] |
//! | Draw without a window, or without a GPU | [`Headless`], [`CpuRenderer`] |
//! | Find out why a picture is wrong | [`Frame::warnings`], [`Frame::explain_pixel`], [`Context::stage_coordinates`] |
//! | Save and replay a frame | [`Recorder`], [`Scene`] |
//!
//! A refused call returns an [`Error`] and changes nothing. The [`limits`] say what is too large.
//!
//! # Features
//!
//! - `png`: reading and writing an [`Image`] as PNG, which a scene's `ExpectImage` needs.
//! - `cli`, on by default: the `fixfn` command, and `png`. A library turns it off with
//!   `default-features = false`.
//!
//! [`wgpu`] and [`glam`] show in the API, so use the re-exports or the same major versions. Deriving
//! `Pod` for a vertex needs `bytemuck` among your own dependencies.
//!
//! The manual is the folder `docs`, beside the README.

#[macro_use]
mod sdk;
#[macro_use]
mod types;

mod base;
mod context;
mod cpu;
mod diagnose;
mod dialect;
mod frame;
mod gpu;
mod normalize;
mod picture;
mod resource;
mod scene;
mod state;

pub use base::error::{Error, ErrorKind, Result};
pub use base::limits;
pub use context::{Context, ContextOptions, StateBlock, StateBlockType};
pub use cpu::{CpuRenderer, StageCoordinates};
pub use diagnose::{DrawExplanation, Warning, WarningKind};
pub use dialect::{Dialect, RawDevice, Strided, StridedVertices};
pub use frame::Frame;
pub use gpu::{
    Canvas, ColorSpace, ConstantBuffer, Headless, HeadlessOptions, KeyList, PipelineMode,
    PreparedFrame, Renderer, RendererOptions, RendererStats, ShaderKey, ShaderSet, StageBinding,
    Target, TargetFormat,
};
pub use picture::{Comparison, Image};
pub use resource::{
    ColorKey, CubeFace, DepthSurface, IndexBuffer, Palette, Query, Surface, Texture,
    TextureDescriptor, TextureKind, TextureRegion, VertexBuffer,
};
pub use scene::{ExpectationOutcome, Recorder, Scene, SceneError, ScenePlayer, SceneReport};
pub use sdk::{d3d7, d3d8, d3d9, mobile};
pub use state::{RenderState, SamplerState, StageState, StreamSource};
pub use types::{
    AddressMode, Blend, BlendOp, ClearFlags, Color, ColorWrite, Compare, Cull, DeclType, DeclUsage,
    FillMode, Filter, FogMode, Format, Fvf, IndexFormat, Indices, Light, LightType, Material,
    MaterialSource, Matrix, PrimitiveType, Quirks, Rect, ShadeMode, StateValue, StencilOp,
    TexCoordIndex, TexGen, TextureArg, TextureOp, TextureTransformFlags, Transform, VertexBlend,
    VertexDeclaration, VertexElement, Viewport, WrapFlags,
};
pub use {bitflags, bytemuck, glam, wgpu};

#[cfg(test)]
extern crate self as fixfn;
#[cfg(test)]
#[path = "../tests/support/random_draws.rs"]
mod random_draws;

/// The Rust in the README and the manual runs as tests.
#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/dialects.md")]
#[doc = include_str!("../docs/embedding.md")]
#[doc = include_str!("../docs/surfaces.md")]
#[doc = include_str!("../docs/texture-coordinates.md")]
struct Manual;

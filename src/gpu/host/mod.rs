//! The calls that a host makes. `Renderer` owns the other parts of the back end, and lends each what
//! it needs.
//!
//! May import `gpu/plan`, and `context` for the calls that read one or compare with the reference.

mod canvas;
mod headless;
mod reading;
mod renderer;
mod shader_set;

pub use canvas::Canvas;
pub use headless::{Headless, HeadlessOptions};
pub use renderer::Renderer;
pub use shader_set::{ConstantBuffer, ShaderKey, ShaderSet, StageBinding};

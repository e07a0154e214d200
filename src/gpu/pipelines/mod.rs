//! Pipelines: their keys, compiling and caching them, promotion from general to generated ones, and
//! key lists.
//!
//! May import `gpu/device` and `frame`.

mod cache;
mod compiler;
mod key;
mod key_list;
mod layouts;
mod policy;
mod promotion;
mod saved_key;
mod screen;
mod survey;

pub(crate) use cache::PipelineCache;
pub(crate) use compiler::Pipeline;
pub(crate) use key::{OBJECT_SLOT, PipelineKey, Request, VertexLayouts};
pub use key_list::KeyList;
pub(crate) use layouts::{buffer_entry, texture_bindings, texture_entries};
pub(crate) use saved_key::SavedKey;
pub(crate) use screen::{Job, ScreenPipelines, depth_source_group, source_group};

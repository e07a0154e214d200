//! The tests that go through the public API. They are one program, so that it is linked once.

#[path = "../support/random_draws.rs"]
mod random_draws;
#[path = "../released/surfaces.rs"]
mod released_surfaces;
mod support;

mod arbitrary_calls;
mod bad_input;
mod caches;
mod cascade;
#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "png")]
mod conformance;
mod coordinates;
mod diagnosis;
mod dialects;
mod differential;
mod embedding;
mod float_target;
mod host_surfaces;
mod layout;
mod let_pass;
#[cfg(feature = "cli")]
mod manual;
mod merging;
mod mutations;
mod primitives;
mod random_surfaces;
mod recording;
mod rules;
mod scene_files;
mod shaders;
mod state;
mod surfaces;
mod textures;
mod writes;

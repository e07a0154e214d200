//! The demos, and what they have in common.

mod chrome;
mod corridor;
mod glow;
mod marble;
mod projector;
mod sphere_map;
mod toon;
mod water;
mod wrap;

use fixfn::{Context, Result};

use crate::camera::Camera;
use crate::stage_text::StageText;

pub const DEMOS: [Entry; 9] = [
    projector::ENTRY,
    chrome::ENTRY,
    sphere_map::ENTRY,
    wrap::ENTRY,
    water::ENTRY,
    marble::ENTRY,
    toon::ENTRY,
    corridor::ENTRY,
    glow::ENTRY,
];

pub struct Entry {
    pub name: &'static str,
    pub title: &'static str,
    /// The state that the demo is about, and what the key changes it to.
    pub toggle: [&'static str; 2],
    pub camera: Camera,
    pub create: fn(&mut Context) -> Result<Box<dyn Demo>>,
}

#[derive(Clone, Copy)]
pub struct Shot {
    pub time: f32,
    /// Whether the state that the demo is about is in force.
    pub is_on: bool,
}

pub trait Demo {
    /// Draws a frame, and returns the stages as they were for its subject.
    fn draw(&self, context: &mut Context, shot: Shot) -> Result<StageText>;
}

//! The desktop's gallery.

use fixfn::CpuRenderer;
use fixfn::glam::Vec2;
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use crate::Note;
use crate::demos::DEMOS;
use crate::gallery::Gallery;
use crate::painter::{Painter, opaque};

#[wasm_bindgen]
pub struct Show {
    gallery: Gallery,
    cpu: CpuRenderer,
    stages: Vec<String>,
}

#[wasm_bindgen]
impl Show {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Result<Self, Note> {
        Ok(Self { gallery: Gallery::new()?, cpu: CpuRenderer::new(), stages: Vec::new() })
    }

    pub fn names() -> Vec<String> {
        DEMOS.iter().map(|demo| demo.name.into()).collect()
    }

    /// `right` and `down` are how far the pointer has been dragged since the last call.
    pub fn pose(&mut self, demo: usize, time: f32, is_on: bool, right: f32, down: f32) {
        if demo != self.gallery.selected() {
            self.gallery.select(demo);
        }
        (self.gallery.time, self.gallery.is_on) = (time, is_on);
        self.gallery.camera.orbit(Vec2::new(right, down));
    }

    pub async fn draw(
        &mut self,
        painter: &mut Painter,
        width: u32,
        height: u32,
    ) -> Result<ImageData, Note> {
        let (frame, stages) = self.gallery.demo_frame([width, height])?;
        self.stages = stages.lines().map(String::from).collect();
        Ok(opaque(&painter.draw(&frame, &mut self.cpu).await?))
    }

    /// The title, the state that the demo is about, and the stages of the last picture.
    pub fn caption(&self) -> Vec<String> {
        let demo = &DEMOS[self.gallery.selected()];
        let heading = [demo.title, demo.toggle[usize::from(!self.gallery.is_on)]];
        heading.into_iter().map(String::from).chain(self.stages.iter().cloned()).collect()
    }
}

//! Frames in, pictures out: by WebGPU, or by the CPU reference.

use fixfn::{CpuRenderer, Frame, Headless, HeadlessOptions, Image};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use crate::Note;

#[wasm_bindgen]
pub struct Painter(Option<Headless>);

#[wasm_bindgen]
impl Painter {
    pub async fn open() -> Self {
        Self(Headless::with_options_async(HeadlessOptions::default()).await.ok())
    }

    #[wasm_bindgen(getter, js_name = hasGpu)]
    pub fn has_gpu(&self) -> bool {
        self.0.is_some()
    }
}

impl Painter {
    pub fn gpu(&mut self) -> Result<&mut Headless, Note> {
        self.0.as_mut().ok_or_else(|| Note::new("this browser has no WebGPU", None))
    }

    /// Draws on the GPU if there is one.
    pub async fn draw(&mut self, frame: &Frame, cpu: &mut CpuRenderer) -> fixfn::Result<Image> {
        match &mut self.0 {
            Some(gpu) => gpu.render_async(frame).await,
            None => cpu.render(frame),
        }
    }
}

/// A monitor shows no alpha.
pub fn opaque(picture: &Image) -> ImageData {
    let mut bytes = picture.rgba().to_vec();
    bytes.iter_mut().skip(3).step_by(4).for_each(|alpha| *alpha = 255);
    // An `ImageData` keeps the array that it is given, so that must not be a view of our memory.
    let copy = js_sys::Uint8ClampedArray::from(&bytes[..]);
    ImageData::new_with_js_u8_clamped_array(&copy, picture.width()).unwrap_throw()
}

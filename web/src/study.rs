//! A scene, and all that the playground and `web/check` ask about it.

use std::io;
use std::path::Path;

use fixfn::{Comparison, CpuRenderer, Frame, Scene, wgpu};
use js_sys::{Map, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::ImageData;

use crate::Note;
use crate::painter::{Painter, opaque};

/// Differences up to this are rounding, and show as blue.
const TOLERANCE: u8 = 4;
const MOST_PIXELS: u32 = 2048 * 2048;

#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum View {
    Gpu = "gpu",
    Cpu = "cpu",
    Difference = "difference",
}

#[wasm_bindgen(getter_with_clone, inspectable)]
pub struct Drawing {
    pub picture: ImageData,
    pub caption: String,
}

#[wasm_bindgen]
pub struct Study {
    scene: Scene,
    frame: Frame,
    /// The line of each draw.
    lines: Vec<usize>,
}

#[wasm_bindgen]
impl Study {
    #[wasm_bindgen(constructor)]
    pub fn new(contents: &[u8]) -> Result<Self, Note> {
        let scene = Scene::parse(contents)?;
        Ok(Self { frame: scene.frame()?, lines: scene.draw_lines()?, scene })
    }

    pub async fn draw(&self, painter: &mut Painter, view: View) -> Result<Drawing, Note> {
        let (frame, width, height) = (&self.frame, self.scene.width(), self.scene.height());
        if width * height > MOST_PIXELS {
            let text = format!(
                "a target of {width} by {height} is too large for this page; the fixfn command draws it"
            );
            return Err(Note::new(text, None));
        }
        let mut caption = format!("{width} × {height}");
        let picture = match view {
            View::Gpu => painter.gpu()?.render_async(frame).await?,
            View::Difference => {
                let actual = painter.gpu()?.render_async(frame).await?;
                let comparison = Comparison::new(CpuRenderer::new().render(frame)?, actual)?;
                caption = format!(
                    "{} pixels differ by more than {TOLERANCE}; the most is {}",
                    comparison.pixels_over(TOLERANCE),
                    comparison.max_difference()
                );
                comparison.difference_image(TOLERANCE)
            }
            _ => CpuRenderer::new().render(frame)?,
        };
        Ok(Drawing { picture: opaque(&picture), caption })
    }

    pub fn warnings(&self) -> Vec<Note> {
        let warnings = self.frame.warnings();
        warnings.iter().map(|warning| self.note(warning, warning.first_draw)).collect()
    }

    pub fn wgsl(&self) -> Vec<String> {
        self.frame.wgsl()
    }

    pub fn explain(&self, x: u32, y: u32) -> Result<Vec<Note>, Note> {
        let notes = self.frame.explain_pixel(x, y)?.into_iter().map(|step| {
            self.note(format_args!("{}\n{}", step.summary, step.lines.join("\n")), step.draw)
        });
        Ok(notes.collect())
    }

    #[wasm_bindgen(js_name = expectedImages)]
    pub fn expected_images(&self) -> Vec<String> {
        self.scene.expected_images().map(|path| path.display().to_string()).collect()
    }

    /// How the GPU fails the scene's expectations. `files` holds the bytes of each expected image.
    pub async fn check(&self, painter: &mut Painter, files: Map) -> Result<Vec<String>, Note> {
        let read = |path: &Path| {
            let bytes = files.get(&path.display().to_string().into()).dyn_into::<Uint8Array>();
            let missing = |_| io::Error::other(format!("{} cannot be read", path.display()));
            bytes.map(|bytes| bytes.to_vec()).map_err(missing)
        };
        let gpu = painter.gpu()?;
        let scope = gpu.device().push_error_scope(wgpu::ErrorFilter::Validation);
        let report =
            self.scene.check_async(async |frame| gpu.render_async(frame).await, read).await;
        let refusal = scope.pop().await.map(|error| error.to_string());
        let misses = report?.outcomes.into_iter().filter(|outcome| !outcome.passed());
        Ok(refusal.into_iter().chain(misses.map(|outcome| outcome.to_string())).collect())
    }

    fn note(&self, text: impl ToString, draw: usize) -> Note {
        Note::new(text, self.lines.get(draw).copied())
    }
}

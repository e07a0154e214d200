//! What the page's worker calls. Built for any other target than WebAssembly, it is empty.
#![cfg(target_family = "wasm")]

mod painter;
mod show;
mod study;

#[path = "../../examples/gallery"]
#[expect(dead_code, reason = "the page sets its own text, and compares in the playground")]
mod desktop {
    pub mod camera;
    pub mod demos;
    pub mod gallery;
    pub mod mesh;
    pub mod noise;
    pub mod overlay;
    pub mod paint;
    pub mod sky;
    pub mod stage_text;
    pub mod states;
    pub mod studio;
}

use desktop::*;
use wasm_bindgen::prelude::*;

/// Text about a scene, or about one of its lines. It is what every call throws.
#[wasm_bindgen(getter_with_clone, inspectable)]
pub struct Note {
    pub text: String,
    pub line: Option<usize>,
    pub column: Option<usize>,
}

impl Note {
    fn new(text: impl ToString, line: Option<usize>) -> Self {
        Self { text: text.to_string(), line, column: None }
    }
}

impl From<fixfn::SceneError> for Note {
    fn from(error: fixfn::SceneError) -> Self {
        Self { text: error.message().into(), line: error.line(), column: error.column() }
    }
}

impl From<fixfn::Error> for Note {
    fn from(error: fixfn::Error) -> Self {
        Self::new(error, None)
    }
}

#[wasm_bindgen(start)]
fn report_panics() {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
}

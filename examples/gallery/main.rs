//! Nine animated demos of the fixed-function pipeline. Each file in `demos/` shows one idea.

mod camera;
mod controls;
mod demos;
mod gallery;
mod mesh;
mod noise;
mod overlay;
mod paint;
#[path = "../../src/bin/fixfn/view/screen.rs"]
mod screen;
mod sky;
mod stage_text;
mod states;
mod studio;
#[cfg(test)]
mod tests;
#[path = "../../src/bin/fixfn/view/window.rs"]
mod window;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use fixfn::Headless;
use winit::dpi::LogicalSize;
use winit::window::Window;

use controls::Controls;
use demos::DEMOS;
use gallery::Gallery;

const SIZE: [u32; 2] = [960, 600];

/// Shows demos of the fixed-function pipeline in a window.
#[derive(Parser)]
struct Arguments {
    /// Writes a picture of every demo to this folder, without a window.
    #[arg(long, value_name = "DIR")]
    screenshot: Option<PathBuf>,
}

fn save_screenshots(folder: &Path) -> Result<(), Box<dyn Error>> {
    std::fs::create_dir_all(folder)
        .map_err(|error| format!("cannot create the folder {}: {error}", folder.display()))?;
    let (mut gallery, mut gpu) = (Gallery::new()?, Headless::new()?);
    for (index, demo) in DEMOS.iter().enumerate() {
        gallery.select(index);
        let path = folder.join(format!("{}-{}.png", index + 1, demo.name));
        gpu.render(&gallery.demo_frame(SIZE)?.0)?.save_png(&path)?;
        println!("{}", path.display());
    }
    Ok(())
}

fn run(arguments: Arguments) -> Result<(), Box<dyn Error>> {
    if let Some(folder) = arguments.screenshot {
        return save_screenshots(&folder);
    }
    let attributes = Window::default_attributes().with_inner_size(LogicalSize::<u32>::from(SIZE));
    window::show(attributes, Controls::new(Gallery::new()?))
}

fn main() -> ExitCode {
    let Err(error) = run(Arguments::parse()) else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

//! A modern renderer with fixfn as a guest in its render pass.
//!
//! The host draws blue pillars and a floor with its own shader, and fixfn draws a gold ring. They
//! share one 4x multisampled pass and one reversed-Z depth buffer. `host.rs` has that pass.

mod camera;
mod guest;
mod host;
mod offscreen;
mod window;

use std::error::Error;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Draws a modern shader and the fixed-function pipeline in one pass.
#[derive(Parser)]
struct Arguments {
    /// Writes one picture to this PNG file, without a window.
    #[arg(long, value_name = "FILE")]
    screenshot: Option<PathBuf>,
}

fn run(arguments: Arguments) -> Result<(), Box<dyn Error>> {
    match arguments.screenshot {
        Some(path) => Ok(offscreen::render([960, 600], 1.0)?.save_png(path)?),
        None => window::run(),
    }
}

fn main() -> ExitCode {
    let Err(error) = run(Arguments::parse()) else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}

#[test]
fn host_and_guest_hide_each_other() -> Result<(), Box<dyn Error>> {
    use fixfn::glam::{Vec2, Vec3};

    let size = [200, 125];
    let picture = offscreen::render(size, 0.0)?;
    let camera = camera::Camera::new(size, 0.0);
    let shows_ring = |direction: Vec3| {
        let on_ring = guest::placement(0.0).transform_point3(direction * guest::RADIUS);
        let clip = (camera.projection() * camera.view()).project_point3(on_ring);
        let pixel = (Vec2::new(clip.x, -clip.y) + 1.0) / 2.0 * Vec2::from(size.map(|s| s as f32));
        let [red, _, blue, _] = picture.pixel(pixel.x as u32, pixel.y as u32).unwrap().to_rgba();
        red > blue
    };
    assert!(shows_ring(Vec3::NEG_Z), "the ring hides the pillar that was drawn before it");
    assert!(!shows_ring(Vec3::Z), "that pillar hides the far side of the ring");
    assert!(shows_ring(Vec3::X), "the ring hides the floor that was drawn after it");
    Ok(())
}

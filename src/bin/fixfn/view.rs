//! `fixfn view`.

mod screen;
mod watch;
mod window;

use std::error::Error;
use std::path::PathBuf;
use std::time::Duration;

use fixfn::{Scene, SceneError};
use winit::dpi::LogicalSize;
use winit::window::Window;

use crate::names::{scene_name, shown};
use crate::{Outcome, tell};
use screen::Screen;
use watch::Watch;

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene file.
    scene: PathBuf,
}

pub fn run(Arguments { scene: path }: Arguments) -> Outcome {
    let watch = Watch::new(&path);
    let scene = match Scene::load(&path) {
        // A mistake in the file can be put right while the window is open; a wrong path cannot.
        Err(error) if !path.is_file() => return Err(error.into()),
        scene => scene,
    };
    let size = scene.as_ref().map_or([640, 480], |scene| [scene.width(), scene.height()]);
    let attributes = Window::default_attributes().with_inner_size(window_size(size));
    window::show(attributes, Viewer { path, watch, first: Some(scene) })?;
    Ok(true)
}

/// Magnifies a small scene by a whole factor, and shrinks a large one.
fn window_size([width, height]: [u32; 2]) -> LogicalSize<f64> {
    let [width, height] = [width, height].map(f64::from);
    let magnified = (768.0 / width.max(height)).floor().max(1.0);
    let scale = magnified.min(1600.0 / width).min(900.0 / height);
    LogicalSize::new((width * scale).max(128.0), (height * scale).max(128.0))
}

struct Viewer {
    path: PathBuf,
    watch: Watch,
    /// What was read before the window opened.
    first: Option<Result<Scene, SceneError>>,
}

impl Viewer {
    fn draw(
        &self,
        scene: Result<Scene, SceneError>,
        screen: &mut Screen,
    ) -> Result<(), Box<dyn Error>> {
        let frame = scene?.frame()?;
        screen.draw(&frame).map_err(|error| format!("{}: {error}", shown(&self.path)))?;
        tell(format_args!("showing {}, {}x{}", shown(&self.path), frame.width(), frame.height()));
        Ok(())
    }
}

impl window::Content for Viewer {
    const INTERVAL: Duration = Duration::from_millis(100);

    fn update(&mut self, screen: &mut Screen) -> Result<bool, Box<dyn Error>> {
        let saved = || self.watch.poll().then(|| Scene::load(&self.path));
        let Some(scene) = self.first.take().or_else(saved) else { return Ok(false) };
        let outcome = self.draw(scene, screen);
        let mut title = format!("fixfn: {}", scene_name(&self.path));
        if let Err(error) = &outcome {
            tell(format_args!("error: {error}"));
            title += &format!(" (error: {})", error.to_string().lines().next().unwrap_or_default());
        }
        screen.window.set_title(&title);
        Ok(outcome.is_ok())
    }
}

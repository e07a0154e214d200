//! From a frame to the text of a scene.

mod earlier;
mod geometry;
mod script;
mod steps;
mod surfaces;
mod textures;

use std::path::Path;

use foldhash::HashMap;

use crate::base::error::{Result, call, check_limit, ensure};
use crate::base::limits::MAX_SCENE_BYTES;
use crate::frame::Frame;
use crate::picture::Image;
use crate::resource::{CubeFace, Surface, Texture, TextureSurface};
use script::Script;

/// Saves any frame as a scene file that replays to the same pixels: a bug report, or a test.
///
/// The scene holds the state and the resources that the frame began with. Only what *earlier*
/// frames drew is not in the frame, but in their renderer; hand that over before this frame is
/// drawn. Depth and stencil from earlier frames cannot be carried over.
///
/// ```
/// use fixfn::{ClearFlags, Color, Context, CpuRenderer, Recorder, Scene};
///
/// let mut context = Context::new(8, 8)?;
/// context.clear(ClearFlags::all(), Color::rgb(9, 9, 99), 1.0, 0)?;
/// let frame = context.finish_frame();
///
/// let replayed = Scene::parse(Recorder::new(&frame).to_text()?)?.frame()?;
/// assert_eq!(CpuRenderer::new().render(&replayed)?, CpuRenderer::new().render(&frame)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Recorder<'a> {
    frame: &'a Frame,
    /// What earlier frames drew.
    pictures: HashMap<Surface, Image>,
}

impl<'a> Recorder<'a> {
    /// A recorder for a frame.
    pub fn new(frame: &'a Frame) -> Self {
        Self { frame, pictures: HashMap::default() }
    }

    /// Gives the main target as it was before the frame, for a frame that does not clear it.
    #[must_use]
    pub fn main_target(mut self, picture: Image) -> Self {
        self.pictures.insert(Surface::MAIN, picture);
        self
    }

    /// Gets the surfaces whose earlier pictures the frame uses, if there are any. `read` is
    /// [`Renderer::read_surface`](crate::Renderer::read_surface) or
    /// [`CpuRenderer::read_surface`](crate::CpuRenderer::read_surface).
    ///
    /// # Errors
    /// If `read` fails.
    pub fn surfaces(self, mut read: impl FnMut(&Surface) -> Result<Image>) -> Result<Self> {
        self.read_earlier(|surface| Some(read(&surface.handle())))
    }

    /// As [`Recorder::surfaces`], for level 0 of render targets alone.
    ///
    /// # Errors
    /// If `read` fails.
    pub fn render_targets(
        self,
        mut read: impl FnMut(&Texture, CubeFace) -> Result<Image>,
    ) -> Result<Self> {
        self.read_earlier(|TextureSurface { snapshot, face, level }| {
            (*level == 0 && snapshot.descriptor().render_target)
                .then(|| read(&snapshot.texture, *face))
        })
    }

    fn read_earlier(
        mut self,
        mut read: impl FnMut(&TextureSurface) -> Option<Result<Image>>,
    ) -> Result<Self> {
        for surface in earlier::inherited(self.frame) {
            self.pictures
                .extend(read(&surface).transpose()?.map(|picture| (surface.handle(), picture)));
        }
        Ok(self)
    }

    /// The text of the scene.
    ///
    /// # Errors
    /// If the frame uses a picture that an earlier frame drew to a texture, and
    /// [`Recorder::surfaces`] was not called; if it samples an external texture that was
    /// never written; or if the text would pass [`MAX_SCENE_BYTES`].
    pub fn to_text(&self) -> Result<String> {
        call("Recorder::to_text", || {
            crate::cpu::check_texels(self.frame)?;
            let size_of =
                |surface: &Surface| self.pictures.get(surface).map(|it| [it.width, it.height, 1]);
            ensure(
                earlier::inherited(self.frame)
                    .iter()
                    .all(|it| size_of(&it.handle()) == Some(it.area().size)),
                "the frame uses what an earlier frame drew to a texture; call Recorder::render_targets first, or for other surfaces Recorder::surfaces",
            )?;
            ensure(
                size_of(&Surface::MAIN)
                    .is_none_or(|size| size == [self.frame.width(), self.frame.height(), 1]),
                "the main target's picture has another size than the frame",
            )?;
            let text = Script::write(self.frame, &self.pictures)?;
            check_limit("the size of the scene", text.len() as u64, MAX_SCENE_BYTES)?;
            Ok(text)
        })
    }

    /// Writes the scene to a file. If that fails, a file of the same name stays as it was.
    ///
    /// # Errors
    /// As [`Recorder::to_text`], or if the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> std::io::Result<()> {
        crate::base::files::write(
            path.as_ref(),
            self.to_text().map_err(std::io::Error::other)?.as_bytes(),
        )
    }
}

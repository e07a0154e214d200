//! From a frame to the text of a scene.

mod earlier;
mod geometry;
mod script;
mod steps;
mod textures;

use std::path::Path;

use foldhash::HashMap;

use crate::base::error::{Result, call, check_limit, ensure};
use crate::base::limits::MAX_SCENE_BYTES;
use crate::frame::Frame;
use crate::picture::Image;
use crate::resource::{CubeFace, Id, Texture};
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
    main_target: Option<Image>,
    /// The faces of render targets, by the version of the contents that they were drawn over.
    targets: HashMap<Id, Vec<Image>>,
}

impl<'a> Recorder<'a> {
    /// A recorder for a frame.
    pub fn new(frame: &'a Frame) -> Self {
        Self { frame, main_target: None, targets: HashMap::default() }
    }

    /// Gives the main target as it was before the frame, for a frame that does not clear it.
    #[must_use]
    pub fn main_target(self, picture: Image) -> Self {
        Self { main_target: Some(picture), ..self }
    }

    /// Gets the render targets whose earlier pictures the frame uses, if there are any. `read` is
    /// [`Renderer::read_target`](crate::Renderer::read_target) or
    /// [`CpuRenderer::read_target`](crate::CpuRenderer::read_target).
    ///
    /// # Errors
    /// If `read` fails.
    pub fn render_targets(
        mut self,
        mut read: impl FnMut(&Texture, CubeFace) -> Result<Image>,
    ) -> Result<Self> {
        for snapshot in earlier::inherited_targets(self.frame) {
            let faces =
                snapshot.descriptor().faces().iter().map(|&face| read(&snapshot.texture, face));
            self.targets.insert(snapshot.contents.version, faces.collect::<Result<_>>()?);
        }
        Ok(self)
    }

    /// The text of the scene.
    ///
    /// # Errors
    /// If the frame uses a picture that an earlier frame drew to a texture, and
    /// [`Recorder::render_targets`] was not called; if it samples an external texture that was
    /// never written; or if the text would pass [`MAX_SCENE_BYTES`].
    pub fn to_text(&self) -> Result<String> {
        call("Recorder::to_text", || {
            crate::cpu::check_texels(self.frame)?;
            for snapshot in earlier::inherited_targets(self.frame) {
                let size = (snapshot.descriptor().width, snapshot.descriptor().height);
                let faces = self.targets.get(&snapshot.contents.version);
                ensure(
                    faces.is_some_and(|faces| {
                        faces.iter().all(|face| (face.width, face.height) == size)
                    }),
                    "the frame uses what an earlier frame drew to a texture; call Recorder::render_targets first",
                )?;
            }
            let size = (self.frame.width(), self.frame.height());
            ensure(
                self.main_target.iter().all(|picture| (picture.width, picture.height) == size),
                "the main target's picture has another size than the frame",
            )?;
            let text = Script::write(self.frame, self.main_target.as_ref(), &self.targets)?;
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

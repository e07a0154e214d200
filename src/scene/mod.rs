//! Scene files: Direct3D calls as text.
//!
//! `decode` makes text of bytes, `cursor` reads words and numbers from it, `parse` makes calls of
//! those, and `player` makes the calls. `record` goes the other way, from a frame to text.
//!
//! May import `dialect` and `diagnose`.

mod call;
mod check;
mod cursor;
mod decode;
mod error;
mod parse;
mod player;
mod record;
mod surfaces;
mod values;

use std::path::{Path, PathBuf};

pub use check::{ExpectationOutcome, SceneReport};
pub use error::SceneError;
pub use player::ScenePlayer;
pub use record::Recorder;

use crate::base::limits::MAX_SCENE_BYTES;
use crate::context::ContextOptions;
use crate::diagnose::Warning;
use crate::dialect::Dialect;
use crate::frame::Frame;
use call::Placed;

/// A scene file that has been read: a list of Direct3D calls, with the SDK's own names.
///
/// ```
/// use fixfn::{Color, CpuRenderer, Scene};
///
/// let scene = Scene::parse("Scene 1\nTarget 4 4\nClear D3DCLEAR_TARGET 0xff336699 1 0")?;
/// let picture = CpuRenderer::new().render(&scene.frame()?)?;
/// assert_eq!(picture.pixel(0, 0), Some(Color(0xff336699)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Scene {
    path: Option<PathBuf>,
    /// Kept so that errors can show their line.
    text: String,
    header: Header,
    calls: Vec<Placed>,
}

#[derive(Clone, Copy, Default)]
struct Header {
    dialect: Dialect,
    width: u32,
    height: u32,
    options: ContextOptions,
    /// The first call after `Frame`.
    frame_start: usize,
}

impl Scene {
    /// Reads a file.
    ///
    /// # Errors
    /// If it cannot be read, or as [`Scene::parse`].
    pub fn load(path: impl AsRef<Path>) -> Result<Self, SceneError> {
        let path = path.as_ref();
        let bytes =
            crate::base::files::read(path, MAX_SCENE_BYTES).map_err(SceneError::unplaced)?;
        Self::from_bytes(&bytes, Some(path))
    }

    /// Reads the contents of a file, in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    /// At the first mistake. Calls that Direct3D would refuse are found when the scene is played.
    pub fn parse(contents: impl AsRef<[u8]>) -> Result<Self, SceneError> {
        Self::from_bytes(contents.as_ref(), None)
    }

    fn from_bytes(bytes: &[u8], path: Option<&Path>) -> Result<Self, SceneError> {
        if bytes.len() as u64 > MAX_SCENE_BYTES {
            return Err(SceneError::unplaced(format_args!(
                "the scene is over the limit of {MAX_SCENE_BYTES} bytes"
            )));
        }
        let text = decode::decode(bytes);
        match parse::parse(&text) {
            Ok((header, calls)) => Ok(Self { path: path.map(Path::to_owned), text, header, calls }),
            Err(fault) => {
                Err(SceneError::placed(path, &text, fault.at, fault.message).caused_by(fault.cause))
            }
        }
    }

    /// The dialect of its names and numbers.
    pub fn dialect(&self) -> Dialect {
        self.header.dialect
    }

    /// The width of its target.
    pub fn width(&self) -> u32 {
        self.header.width
    }

    /// The height of its target.
    pub fn height(&self) -> u32 {
        self.header.height
    }

    /// Makes every call once, on a new device.
    ///
    /// # Errors
    /// At the first call that is refused.
    pub fn frame(&self) -> Result<Frame, SceneError> {
        self.player()?.play(0..self.calls.len())
    }

    /// The line of each of the draws in [`Scene::frame`], counted from 1.
    pub fn draw_lines(&self) -> Result<Vec<usize>, SceneError> {
        let mut player = self.player()?;
        let mut lines = Vec::new();
        for (index, line) in self.lines().enumerate() {
            player.step(index)?;
            if self.calls[index].1.is_draw() && player.play(0..0)?.draw_count() > 0 {
                lines.push(line);
            }
        }
        Ok(lines)
    }

    /// The [warnings](Frame::warnings) of [`Scene::frame`], each after the line that first earns it.
    pub fn warnings(&self) -> Result<Vec<(usize, Warning)>, SceneError> {
        let (mut player, mut call_lines) = (self.player()?, Vec::new());
        for (index, line) in self.lines().enumerate() {
            player.step(index)?;
            call_lines.resize(player.oddity_count(), line);
        }
        let draw_lines = self.draw_lines()?;
        let placed = |(index, warning): (usize, Warning)| {
            (*call_lines.get(index).unwrap_or_else(|| &draw_lines[warning.first_draw]), warning)
        };
        Ok(player.play(0..0)?.warnings().into_iter().enumerate().map(placed).collect())
    }

    /// The line of each call.
    fn lines(&self) -> impl Iterator<Item = usize> {
        let (mut line, mut counted_to) = (1, 0);
        self.calls.iter().map(move |&(at, _)| {
            line += self.text[std::mem::replace(&mut counted_to, at)..at].matches('\n').count();
            line
        })
    }

    fn error_at(&self, call: usize, message: impl ToString) -> SceneError {
        SceneError::placed(
            self.path.as_deref(),
            &self.text,
            self.calls[call].0,
            message.to_string(),
        )
    }
}

impl std::fmt::Debug for Scene {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scene")
            .field("path", &self.path)
            .field("calls", &self.calls.len())
            .finish_non_exhaustive()
    }
}

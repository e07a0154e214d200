//! Holding a renderer to a scene's expectations.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use super::call::Call;
use super::error::printable;
use super::{Scene, SceneError};
use crate::base::error::{Error, Result};
use crate::base::files;
use crate::frame::Frame;
#[cfg(feature = "png")]
use crate::picture::decode_png as decode;
use crate::picture::{Comparison, Image, MAX_PNG_BYTES};

/// How one `ExpectImage` or `ExpectPixel` came out. It prints its figures.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ExpectationOutcome {
    /// The line of the expectation.
    pub line: usize,
    /// The two pictures; for `ExpectPixel`, of that one pixel.
    pub comparison: Comparison,
    /// The difference that a pixel may have.
    pub tolerance: u8,
    /// The pixels that may have more.
    pub allowed: usize,
    /// For `ExpectPixel`, where it is.
    pub pixel: Option<(u32, u32)>,
}

impl ExpectationOutcome {
    /// Whether the picture was as expected.
    pub fn passed(&self) -> bool {
        self.comparison.pixels_over(self.tolerance) <= self.allowed
    }
}

impl fmt::Display for ExpectationOutcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { line, comparison, tolerance, allowed, .. } = self;
        if let Some((x, y)) = self.pixel {
            let [actual, expected] = [comparison.actual(), comparison.expected()]
                .map(|image| image.pixel(0, 0).unwrap_or_default().0);
            return write!(
                f,
                "line {line}: pixel {x},{y} is {actual:#010x}, and {expected:#010x} within {tolerance} is expected"
            );
        }
        let (over, most, (x, y)) = (
            comparison.pixels_over(*tolerance),
            comparison.max_difference(),
            comparison.worst_pixel(),
        );
        write!(
            f,
            "line {line}: {over} pixels differ by more than {tolerance}, and {allowed} may; the most is {most}, at {x},{y}"
        )
    }
}

/// What [`Scene::check`] found.
#[derive(Clone, Debug)]
#[must_use = "a report checks nothing until `passed` is asserted on"]
#[non_exhaustive]
pub struct SceneReport {
    /// One for each expectation, in order.
    pub outcomes: Vec<ExpectationOutcome>,
    /// The target after the last call.
    pub picture: Image,
}

impl SceneReport {
    /// Whether every expectation was met.
    pub fn passed(&self) -> bool {
        self.outcomes.iter().all(ExpectationOutcome::passed)
    }
}

impl Scene {
    /// Plays the scene, and checks each expectation against the target as it is at that point.
    ///
    /// `render` draws a frame over the one before and reads the target, as
    /// [`CpuRenderer::render`](crate::CpuRenderer::render) and
    /// [`Headless::render`](crate::Headless::render) do.
    ///
    /// # Errors
    /// If a call is refused, `render` fails, or an expected picture is missing or has another size.
    /// Reading one needs the feature `png`.
    pub fn check(
        &self,
        mut render: impl FnMut(&Frame) -> Result<Image>,
    ) -> Result<SceneReport, SceneError> {
        let read = |path: &Path| files::read(path, MAX_PNG_BYTES);
        pollster::block_on(self.check_async(async |frame| render(frame), read))
    }

    /// As [`Scene::check`], but it neither blocks nor opens a file, and so suits a browser.
    ///
    /// `read` gives the bytes of each of the [`Scene::expected_images`].
    pub async fn check_async(
        &self,
        mut render: impl AsyncFnMut(&Frame) -> Result<Image>,
        mut read: impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<SceneReport, SceneError> {
        let mut player = self.player()?;
        let mut picture: Option<Image> = None;
        let mut draw_pending = async |frame: Frame, picture: Option<Image>| match picture {
            Some(picture) if frame.log.steps.is_empty() => Ok(picture),
            _ => render(&frame)
                .await
                .map_err(|error| self.error_in_file(&error).caused_by(error.kind().clone())),
        };
        let mut outcomes = Vec::new();
        for (index, line) in self.lines().enumerate() {
            player.step(index)?;
            let call = &self.calls[index].1;
            if !matches!(call, Call::ExpectImage { .. } | Call::ExpectPixel { .. }) {
                continue;
            }
            let drawn = draw_pending(player.play(0..0)?, picture.take()).await?;
            outcomes.extend(self.outcome(call, line, picture.insert(drawn), &mut read).map_err(
                |cause| {
                    let kind = cause.downcast_ref().map(Error::kind).cloned();
                    self.error_at(index, cause).caused_by(kind)
                },
            )?);
        }
        Ok(SceneReport { outcomes, picture: draw_pending(player.play(0..0)?, picture).await? })
    }

    /// The files that its `ExpectImage` lines name.
    pub fn expected_images(&self) -> impl Iterator<Item = PathBuf> {
        self.calls.iter().filter_map(|(_, call)| {
            if let Call::ExpectImage { file, .. } = call { Some(self.beside(file)) } else { None }
        })
    }

    fn beside(&self, file: &str) -> PathBuf {
        self.path.as_deref().map_or(file.into(), |path| path.with_file_name(file))
    }

    fn outcome(
        &self,
        call: &Call,
        line: usize,
        picture: &Image,
        read: &mut impl FnMut(&Path) -> io::Result<Vec<u8>>,
    ) -> Result<Option<ExpectationOutcome>, Box<dyn std::error::Error>> {
        let one_pixel = |color: crate::types::Color| Image::from_rgba(1, 1, &color.to_rgba());
        let (comparison, tolerance, allowed, pixel) = match *call {
            Call::ExpectImage { ref file, tolerance, allowed } => {
                let path = self.beside(file);
                let expected = decode(&path, &read(&path)?)?;
                (Comparison::new(expected, picture.clone())?, tolerance, allowed as usize, None)
            }
            Call::ExpectPixel { x, y, color, tolerance } => {
                let actual =
                    picture.pixel(x, y).ok_or("the renderer gave a picture of another size")?;
                (
                    Comparison::new(one_pixel(color)?, one_pixel(actual)?)?,
                    tolerance,
                    0,
                    Some((x, y)),
                )
            }
            _ => return Ok(None),
        };
        Ok(Some(ExpectationOutcome { line, comparison, tolerance, allowed, pixel }))
    }

    fn error_in_file(&self, message: impl fmt::Display) -> SceneError {
        let path =
            self.path.as_ref().map_or("scene".into(), |path| printable(&path.to_string_lossy()));
        SceneError::unplaced(format_args!("{path}: {message}"))
    }
}

#[cfg(not(feature = "png"))]
fn decode(path: &Path, _: &[u8]) -> Result<Image, String> {
    Err(format!("reading {} needs fixfn's feature `png`", path.display()))
}

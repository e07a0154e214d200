//! `FIXFN_RECORD`: one of the program's frames as a scene file.

use fixfn::{Frame, Recorder};

use super::Backend;
use crate::tools;

impl Backend {
    /// A read in mid-frame parts the frame. The part that presents gets the name that was asked
    /// for, and those before it are numbered. Call it before the part is drawn.
    pub(super) fn record(&mut self, frame: &Frame, is_last: bool) {
        let Some((mut path, number)) = self.settings.recording.clone() else { return };
        if !is_last {
            path.set_extension(format!("{}.scene", self.parts));
        }
        let recorder = Recorder::new(frame)
            .render_targets(|texture, face| self.read(&texture.surface(face, 0)));
        let saved = recorder.map_err(std::io::Error::other).and_then(|scene| scene.save(&path));
        tools::report(match saved {
            Ok(()) => format!("recorded frame {number} in {path:?}"),
            Err(error) => format!("FIXFN_RECORD {path:?}: {error}"),
        });
    }
}

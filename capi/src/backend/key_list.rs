//! `FIXFN_KEYS`: the states that a program draws, kept between its runs.

use std::error::Error;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use fixfn::limits::MAX_KEY_LIST_BYTES;
use fixfn::{Canvas, KeyList, Renderer};

use crate::tools;

/// Many programs exit without releasing their device, so the list is also saved as they run.
const SAVING_PERIOD: Duration = Duration::from_secs(5);

pub struct KeyFile {
    path: PathBuf,
    saved: KeyList,
    looked_at: Instant,
}

impl KeyFile {
    /// Compiles the file's pipelines. A file that cannot be read is reported, and left alone.
    pub fn open(path: &Path, renderer: &mut Renderer) -> Option<Self> {
        let saved = load(path, renderer).map_err(|error| complain(path, &error)).ok()?;
        Some(Self { path: path.into(), saved, looked_at: Instant::now() })
    }

    pub fn is_due(&self) -> bool {
        self.looked_at.elapsed() >= SAVING_PERIOD
    }

    pub fn save(&mut self, renderer: &Renderer) {
        self.looked_at = Instant::now();
        let before = self.saved.len();
        self.saved.merge(&renderer.key_list());
        if self.saved.len() == before {
            return;
        }
        let partial = self.path.with_added_extension(format!("{}.part", std::process::id()));
        let written = std::fs::write(&partial, self.saved.to_bytes());
        if let Err(error) = written.and_then(|()| std::fs::rename(&partial, &self.path)) {
            complain(&self.path, &error);
            let _ = std::fs::remove_file(partial);
        }
    }
}

fn load(path: &Path, renderer: &mut Renderer) -> Result<KeyList, Box<dyn Error>> {
    let mut bytes = Vec::new();
    match std::fs::File::open(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(KeyList::default()),
        file => file?.take(MAX_KEY_LIST_BYTES + 1).read_to_end(&mut bytes)?,
    };
    let keys = KeyList::from_bytes(&bytes)?;
    renderer.precompile(&keys, Canvas::FORMAT, |_, _| {})?;
    Ok(keys)
}

fn complain(path: &Path, error: &dyn std::fmt::Display) {
    tools::report(format!("FIXFN_KEYS {path:?}: {error}"));
}

//! Noticing that a file was saved.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// The polls for which a file may be missing unreported, as it is while some editors save.
const MISSING_POLLS: u32 = 10;

/// Polls a path, not an open file, so it follows a save by rename.
pub struct Watch {
    path: PathBuf,
    reported: Option<Stamp>,
    latest: Option<Stamp>,
    steady_polls: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Stamp {
    length: u64,
    modified: Option<SystemTime>,
    created: Option<SystemTime>,
}

fn stamp(path: &Path) -> Option<Stamp> {
    let file = std::fs::metadata(path).ok()?;
    Some(Stamp { length: file.len(), modified: file.modified().ok(), created: file.created().ok() })
}

impl Watch {
    pub fn new(path: &Path) -> Self {
        let stamp = stamp(path);
        Self { path: path.to_owned(), reported: stamp, latest: stamp, steady_polls: 0 }
    }

    /// Whether the file has changed and then held still, so that it is not read half written.
    pub fn poll(&mut self) -> bool {
        let now = stamp(&self.path);
        self.steady_polls =
            if now == self.latest { self.steady_polls.saturating_add(1) } else { 0 };
        self.latest = now;
        let has_settled = self.steady_polls >= if now.is_some() { 1 } else { MISSING_POLLS };
        has_settled && std::mem::replace(&mut self.reported, now) != now
    }
}

#[test]
fn each_save_is_reported_once_and_a_brief_absence_never() -> std::io::Result<()> {
    let folder = tempfile::tempdir()?;
    let [path, draft] = ["a.scene", "draft"].map(|name| folder.path().join(name));
    std::fs::write(&path, "1")?;
    let mut watch = Watch::new(&path);
    let mut reports = |polls| (0..polls).filter(|_| watch.poll()).count();
    assert_eq!(reports(3), 0);

    std::fs::write(&path, "22")?;
    assert_eq!([reports(1), reports(3)], [0, 1]);

    std::fs::write(&draft, "333")?;
    std::fs::remove_file(&path)?;
    assert_eq!(reports(3), 0);
    std::fs::rename(&draft, &path)?;
    assert_eq!(reports(3), 1);

    std::fs::remove_file(&path)?;
    assert_eq!(reports(3 * MISSING_POLLS), 1);
    Ok(())
}

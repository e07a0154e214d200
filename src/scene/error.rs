//! Mistakes in scene files.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::base::error::ErrorKind;

/// The characters of a long line that are shown on each side of a mistake.
const CONTEXT: usize = 60;

/// A scene that cannot be read or played. It prints the file, line and column, and shows the line.
#[derive(Clone, PartialEq, Eq)]
pub struct SceneError(Box<Details>);

#[derive(Clone, Default, PartialEq, Eq)]
struct Details {
    cause: Option<ErrorKind>,
    message: String,
    path: Option<PathBuf>,
    /// The line and the column.
    place: Option<(usize, usize)>,
    /// The line before the mistake, and from it on.
    shown: [String; 2],
}

/// A file's characters must not steer the terminal that shows them.
pub(super) fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' => ' ',
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ if c.is_control() => '\u{fffd}',
        _ => c,
    };
    text.chars().map(shown).collect()
}

impl SceneError {
    pub(super) fn unplaced(message: impl ToString) -> Self {
        Self(Box::new(Details { message: printable(&message.to_string()), ..Details::default() }))
    }

    /// `at` is a byte of `text`.
    pub(super) fn placed(path: Option<&Path>, text: &str, at: usize, message: String) -> Self {
        let before = text[..at].rsplit('\n').next().unwrap_or_default();
        let after = text[at..].split('\n').next().unwrap_or_default();
        let column = before.chars().count();
        let mut shown: [String; 2] = [
            before.chars().skip(column.saturating_sub(CONTEXT)).collect(),
            after.chars().take(CONTEXT).collect(),
        ];
        if shown[0].len() < before.len() {
            shown[0].insert_str(0, "...");
        }
        if shown[1].len() < after.len() {
            shown[1] += "...";
        }
        Self(Box::new(Details {
            cause: None,
            message: printable(&message),
            path: path.map(Path::to_owned),
            place: Some((text[..at].matches('\n').count() + 1, column + 1)),
            shown: shown.map(|part| printable(&part)),
        }))
    }

    pub(super) fn caused_by(mut self, cause: impl Into<Option<ErrorKind>>) -> Self {
        self.0.cause = cause.into();
        self
    }

    /// Why a call or a renderer refused, if that is what went wrong, and not the text or a file.
    pub fn kind(&self) -> Option<&ErrorKind> {
        self.0.cause.as_ref()
    }

    /// What is wrong, without where.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The line of the mistake, counted from 1, if it has one.
    pub fn line(&self) -> Option<usize> {
        self.0.place.map(|place| place.0)
    }

    /// The column of the mistake, in characters from 1, if it has one.
    pub fn column(&self) -> Option<usize> {
        self.0.place.map(|place| place.1)
    }
}

impl fmt::Display for SceneError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, path, place, shown: [before, after], .. } = &*self.0;
        let Some((line, column)) = place else { return f.write_str(message) };
        let path = path.as_ref().map_or("scene".into(), |path| printable(&path.to_string_lossy()));
        let indent = " ".repeat(before.chars().count());
        write!(f, "{path}:{line}:{column}: {message}\n    {before}{after}\n    {indent}^")
    }
}

/// Prints the message, because `unwrap` and `main` show errors this way.
impl fmt::Debug for SceneError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for SceneError {}

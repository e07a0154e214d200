//! What the environment asks for, and the log.

use std::ffi::OsString;
use std::fmt::Display;
use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::LazyLock;

use fixfn::Quirks;
use foldhash::HashSet;
use parking_lot::Mutex;

/// The variables, as they were when the program made its Direct3D object.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub quirks: Quirks,
    pub draws_with_cpu: bool,
    pub key_list: Option<PathBuf>,
    /// The scene file, and the frame to put in it, counted from 1.
    pub recording: Option<(PathBuf, u64)>,
    pub desktop: Option<[u32; 2]>,
}

impl Settings {
    pub fn from_environment() -> Self {
        Self::read(|name| std::env::var_os(name), report)
    }

    /// A variable with a bad value is complained of, and counts as unset.
    fn read(lookup: impl Fn(&str) -> Option<OsString>, complain: impl Fn(String)) -> Self {
        let variable = |name: &str| lookup(name).filter(|value| !value.is_empty());
        macro_rules! parsed {
            ($name:literal, $expected:expr, $parse:expr) => {
                variable($name).and_then(|value| {
                    value.to_str().and_then($parse).or_else(|| {
                        complain(format!("{} is {value:?}, but must be {}", $name, $expected));
                        None
                    })
                })
            };
        }
        let names: Vec<_> = Quirks::all().iter_names().map(|(name, _)| name).collect();
        let quirks = parsed!("FIXFN_QUIRKS", format!("some of {}", names.join(",")), |text| {
            text.split([',', '|']).map(|name| Quirks::from_name(name.trim())).collect()
        });
        let draws_with_cpu = parsed!("FIXFN_RENDERER", "gpu or cpu", |text| {
            ["gpu", "cpu"].contains(&text).then_some(text == "cpu")
        });
        let frame = parsed!("FIXFN_RECORD_FRAME", "a number from 1", |text| {
            text.parse().ok().filter(|&frame| frame > 0)
        });
        let desktop = parsed!("FIXFN_DESKTOP", "a size such as 1920x1080", |text| {
            let sides = 1..=fixfn::limits::MAX_TEXTURE_SIZE;
            let side = |text: &str| text.parse().ok().filter(|side| sides.contains(side));
            let (width, height) = text.split_once('x')?;
            Some([side(width)?, side(height)?])
        });
        Self {
            quirks: quirks.unwrap_or_default(),
            draws_with_cpu: draws_with_cpu.unwrap_or_default(),
            key_list: variable("FIXFN_KEYS").map(PathBuf::from),
            recording: variable("FIXFN_RECORD").map(|path| (path.into(), frame.unwrap_or(1))),
            desktop,
        }
    }
}

/// A program repeats its mistakes in every frame, so each line is written once.
struct Log {
    is_verbose: bool,
    file: Option<File>,
    written: Mutex<HashSet<String>>,
}

static LOG: LazyLock<Log> = LazyLock::new(|| {
    let setting = std::env::var_os("FIXFN_LOG").filter(|value| !value.is_empty() && value != "0");
    let file = setting.as_ref().filter(|value| *value != "1").and_then(|path| {
        let opened = File::options().create(true).append(true).open(path);
        opened.map_err(|error| write_line(None, format_args!("FIXFN_LOG {path:?}: {error}"))).ok()
    });
    Log { is_verbose: setting.is_some(), file, written: Mutex::default() }
});

fn write_line(file: Option<&File>, text: impl Display) {
    let line = format!("fixfn: {text}\n");
    // There is nowhere to say that the log cannot be written.
    let _ = match file {
        Some(mut file) => file.write_all(line.as_bytes()),
        None => std::io::stderr().write_all(line.as_bytes()),
    };
}

/// Whether warnings and refused calls are wanted.
pub fn is_verbose() -> bool {
    LOG.is_verbose
}

/// Says what the user must hear, whether or not the log is on.
pub fn report(text: String) {
    report_as(text.clone(), text);
}

/// As [`report`], unless a line with the same subject was written.
pub fn report_as(subject: String, text: impl Display) {
    const MOST_LINES: usize = 4096;
    let mut written = LOG.written.lock();
    if written.len() < MOST_LINES && written.insert(subject) {
        write_line(LOG.file.as_ref(), text);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(variables: &[(&str, &str)]) -> (Settings, Vec<String>) {
        let complaints = Mutex::new(Vec::new());
        let lookup = |name: &str| Some(variables.iter().find(|pair| pair.0 == name)?.1.into());
        (Settings::read(lookup, |text| complaints.lock().push(text)), complaints.into_inner())
    }

    #[test]
    fn each_variable_is_read() {
        let (settings, complaints) = read(&[
            ("FIXFN_QUIRKS", "COUNT1_IS_DISABLE, WRAP_FORCES_REPEAT"),
            ("FIXFN_RENDERER", "cpu"),
            ("FIXFN_KEYS", "game.keys"),
            ("FIXFN_RECORD", "bug.scene"),
            ("FIXFN_RECORD_FRAME", "90"),
            ("FIXFN_DESKTOP", "1280x800"),
        ]);
        let expected = Settings {
            quirks: Quirks::COUNT1_IS_DISABLE | Quirks::WRAP_FORCES_REPEAT,
            draws_with_cpu: true,
            key_list: Some("game.keys".into()),
            recording: Some(("bug.scene".into(), 90)),
            desktop: Some([1280, 800]),
        };
        assert_eq!((settings, complaints), (expected, vec![]));
    }

    #[test]
    fn a_bad_value_is_named_and_counts_as_unset() {
        for variable @ (name, value) in [
            ("FIXFN_QUIRKS", "COUNT1_IS_DISABLE,FAST"),
            ("FIXFN_RENDERER", "metal"),
            ("FIXFN_RECORD_FRAME", "0"),
            ("FIXFN_DESKTOP", "0x600"),
        ] {
            let (settings, complaints) = read(&[variable]);
            assert_eq!(settings, Settings::default());
            assert!(complaints[0].starts_with(&format!("{name} is {value:?}, but must be")));
        }
    }
}

//! Saving the pipeline keys in use, to compile them at the next start.

use std::sync::Arc;

use super::saved_key::{SavedKey, Tag};
use crate::base::error::{Checked, ErrorKind, Result, call, check_limit, ensure};
use crate::base::limits::MAX_KEY_LIST_BYTES;

const MAGIC: &str = "fixfn-keys";
const VERSION: u32 = 1;

/// The states that a renderer has drawn: see [`Renderer::key_list`](crate::Renderer::key_list) and
/// [`Renderer::precompile`](crate::Renderer::precompile).
///
/// Its file is versioned text that holds Direct3D state, so it suits every device and every later
/// release, and can ship with a game.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct KeyList {
    pub(crate) keys: Vec<Arc<SavedKey>>,
}

/// FNV-1a over the numbers, so that line endings do not matter.
fn checksum(keys: &[Arc<SavedKey>]) -> u32 {
    let words = keys
        .iter()
        .flat_map(|saved| &saved.0)
        .flat_map(|(tag, numbers)| [*tag as u32].into_iter().chain(*numbers));
    words
        .flat_map(u32::to_le_bytes)
        .fold(0x811c_9dc5, |sum, byte| (sum ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

impl KeyList {
    pub(crate) fn from_keys(mut keys: Vec<Arc<SavedKey>>) -> Self {
        keys.sort();
        keys.dedup();
        Self { keys }
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    /// Adds the keys of another list, such as one from another level of a game.
    pub fn merge(&mut self, other: &Self) {
        *self = Self::from_keys([&self.keys[..], &other.keys].concat());
    }

    /// The contents of a file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut text = format!("{MAGIC} {VERSION}\n");
        for (tag, numbers) in self.keys.iter().flat_map(|saved| &saved.0) {
            let (_, word, count) = Tag::SYNTAX[*tag as usize];
            text += word;
            text.extend(numbers[..count].iter().map(|number| format!(" {number}")));
            text += "\n";
        }
        (text + &format!("end {} {}\n", self.len(), checksum(&self.keys))).into_bytes()
    }

    /// Reads the contents of a file.
    ///
    /// # Errors
    /// If it is no key list, is from a later release, or is cut short or otherwise damaged.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        call("KeyList::from_bytes", || {
            check_limit("the size of the key list", bytes.len() as u64, MAX_KEY_LIST_BYTES)?;
            let text = String::from_utf8_lossy(bytes);
            let (header, body) =
                text.trim_start_matches('\u{feff}').split_once('\n').unwrap_or((&text, ""));
            let version =
                header.strip_prefix(MAGIC).and_then(|version| version.trim().parse::<u32>().ok());
            let version = version.ok_or_else(|| {
                ErrorKind::invalid(format!(
                    "this is not a key list: it does not start with `{MAGIC}`"
                ))
            })?;
            ensure(
                version == VERSION,
                format_args!(
                    "the key list has version {version}, but this release reads version {VERSION}"
                ),
            )?;
            read_keys(body)
                .map_err(|cause| ErrorKind::invalid(format!("the key list is damaged: {cause}")))
        })
    }
}

fn read_keys(body: &str) -> Checked<KeyList> {
    let mut keys: Vec<SavedKey> = Vec::new();
    let mut lines = (2..).zip(body.lines()).filter(|(_, line)| !line.trim().is_empty());
    while let Some((number, line)) = lines.next() {
        let unreadable = || ErrorKind::invalid(format!("line {number} cannot be read"));
        let mut words = line.split_whitespace();
        let word = words.next().unwrap_or_default();
        let numbers: Vec<u32> =
            words.take(7).map(str::parse).collect::<Result<_, _>>().map_err(|_| unreadable())?;
        if word == "end" {
            let keys: Vec<_> = keys.into_iter().map(Arc::new).collect();
            ensure(numbers == [keys.len() as u32, checksum(&keys)], "its checksum is wrong")?;
            ensure(lines.next().is_none(), "text follows its end")?;
            keys.iter().try_for_each(|saved| saved.restore().map(drop))?;
            return Ok(KeyList::from_keys(keys));
        }
        let (tag, ..) = Tag::SYNTAX
            .into_iter()
            .find(|syntax| (syntax.1, syntax.2) == (word, numbers.len()))
            .ok_or_else(unreadable)?;
        if tag == Tag::Draw {
            keys.push(SavedKey::default());
        }
        keys.last_mut().ok_or_else(unreadable)?.push(tag, &numbers);
    }
    Err(ErrorKind::invalid("it is cut short"))
}

//! The text of a recording, and what it has said so far.

use foldhash::{HashMap, HashSet};

use crate::picture::Image;
use crate::resource::{Id, Surface, TextureSnapshot};
use crate::state::{Spelling, State};
use crate::types::Rect;

/// Appends one line, formatted as by `format!`.
macro_rules! say {
    ($script:expr, $($arguments:tt)*) => {{
        let line = format!($($arguments)*);
        $script.text.extend([&*line, "\n"]);
    }};
}
pub(super) use say;

pub(super) struct Script<'a> {
    pub text: String,
    /// The state that the text so far leads to.
    pub state: State,
    /// The text uses something that Direct3D 9 lacks.
    pub is_extended: bool,
    pub textures: HashMap<Id, Written>,
    pub depths: HashMap<(Id, u32), String>,
    pub earlier_pictures: &'a HashMap<Surface, Image>,
    /// The frame's buffer snapshots that the text has made.
    pub buffers: HashSet<u32>,
    /// How many resources were named by counting.
    pub names: usize,
}

/// A float that reads back with the same bits.
pub(super) fn float(number: f32) -> String {
    let text = Spelling::Float.spell(number.to_bits());
    text.strip_suffix(".0").map_or(text.clone(), str::to_owned)
}

pub(super) fn floats(numbers: impl IntoIterator<Item = f32>) -> String {
    numbers.into_iter().map(float).collect::<Vec<_>>().join(" ")
}

/// A texture that the text has made, and the contents that it has given it.
pub(super) struct Written {
    pub name: String,
    pub snapshot: Option<TextureSnapshot>,
}

/// Bytes as hexadecimal words of `width` bytes, and a shorter one for any that are left.
pub(super) fn hex_words(bytes: &[u8], width: usize) -> impl Iterator<Item = String> {
    bytes
        .chunks(width)
        .map(|word| word.iter().rev().fold("0x".into(), |text, byte| format!("{text}{byte:02x}")))
}

impl Script<'_> {
    pub fn fresh_name(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    /// A call that ends in a block, with so many words to a line.
    pub fn block(&mut self, call: String, words: impl Iterator<Item = String>, per_line: usize) {
        self.text += &call;
        self.text += " {";
        for (index, word) in words.enumerate() {
            self.text += if index % per_line == 0 { "\n  " } else { " " };
            self.text += &word;
        }
        self.text += "\n}\n";
    }
}

pub(super) fn edges(Rect { left, top, right, bottom }: Rect) -> String {
    format!("{left} {top} {right} {bottom}")
}

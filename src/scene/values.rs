//! Integers, floats and blocks.

use foldhash::HashMap;

use super::cursor::{Cursor, Parsed, fault, quoted, suggestion};
use crate::dialect::Dialect;
use crate::sdk::{d3d8, d3d9, mobile};
use crate::types::{Color, IndexFormat};

/// An SDK macro that takes one index, and the highest that it may be.
type IndexMacro = (&'static str, fn(u32) -> u32, u32);

const DESKTOP_MACROS: [IndexMacro; 5] = [
    ("D3DFVF_TEXCOORDSIZE1", d3d9::D3DFVF_TEXCOORDSIZE1, 7),
    ("D3DFVF_TEXCOORDSIZE2", d3d9::D3DFVF_TEXCOORDSIZE2, 7),
    ("D3DFVF_TEXCOORDSIZE3", d3d9::D3DFVF_TEXCOORDSIZE3, 7),
    ("D3DFVF_TEXCOORDSIZE4", d3d9::D3DFVF_TEXCOORDSIZE4, 7),
    ("D3DTS_WORLDMATRIX", d3d9::D3DTS_WORLDMATRIX, 255),
];

const MOBILE_MACROS: [IndexMacro; 5] = [
    ("D3DMFVF_TEXCOORDSIZE1", mobile::D3DMFVF_TEXCOORDSIZE1, 3),
    ("D3DMFVF_TEXCOORDSIZE2", mobile::D3DMFVF_TEXCOORDSIZE2, 3),
    ("D3DMFVF_TEXCOORDSIZE3", mobile::D3DMFVF_TEXCOORDSIZE3, 3),
    ("D3DMFVF_TEXCOORDFIXED", mobile::D3DMFVF_TEXCOORDFIXED, 3),
    ("D3DMFVF_TEXCOORDFLOAT", mobile::D3DMFVF_TEXCOORDFLOAT, 3),
];

/// A word of a data block.
#[derive(Clone, Copy)]
pub(super) enum Datum {
    Float(f32),
    /// The bits, and how many bytes they take.
    Bits(u64, usize),
}

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    pub dialect: Dialect,
    names: HashMap<&'static str, u32>,
}

fn hex_digits(word: &str) -> Option<&str> {
    word.strip_prefix("0x").or(word.strip_prefix("0X"))
}

/// Word processors turn a hyphen into a minus sign.
fn with_ascii_minus(word: &str) -> std::borrow::Cow<'_, str> {
    word.strip_prefix('−').map_or(word.into(), |rest| format!("-{rest}").into())
}

fn parse_integer(word: &str) -> Option<i128> {
    let word = with_ascii_minus(word.trim_end_matches(['u', 'U', 'l', 'L']));
    match hex_digits(&word) {
        Some(digits) if digits.bytes().all(|byte| byte.is_ascii_hexdigit()) => {
            i128::from_str_radix(digits, 16).ok()
        }
        _ => word.parse().ok(),
    }
}

fn parse_float(word: &str) -> Option<f32> {
    let word = with_ascii_minus(word);
    word.parse().ok().or_else(|| word.strip_suffix(['f', 'F'])?.parse().ok())
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut reader = Self {
            cursor: Cursor::new(text),
            dialect: Dialect::default(),
            names: HashMap::default(),
        };
        reader.set_dialect(Dialect::default());
        reader
    }

    pub fn set_dialect(&mut self, dialect: Dialect) {
        self.dialect = dialect;
        self.names = dialect
            .names()
            .iter()
            .flat_map(|names| names.iter().copied())
            .chain([("TRUE", 1), ("FALSE", 0)])
            .collect();
    }

    fn macros(&self) -> &'static [IndexMacro] {
        match self.dialect {
            Dialect::Mobile => &MOBILE_MACROS,
            Dialect::D3d7 => &DESKTOP_MACROS[..4],
            _ => &DESKTOP_MACROS,
        }
    }

    /// The next word and where it starts. It must not be empty.
    pub fn word(&mut self, what: &str) -> Parsed<(usize, &'a str)> {
        match self.cursor.word() {
            "" => self.cursor.expected(what),
            word => Ok((self.cursor.at - word.len(), word)),
        }
    }

    /// Numbers and names joined by `|`, perhaps in parentheses.
    pub fn integer(&mut self, what: &str) -> Parsed<u32> {
        let (mut value, mut open) = (0, 0);
        loop {
            while self.cursor.open('(') {
                open += 1;
            }
            let (at, word) = self.word(what)?;
            value |= self.term(at, word, what)?;
            let word_end = self.cursor.at;
            while open > 0 && self.cursor.close(')') {
                open -= 1;
            }
            if self.cursor.take('|') {
                continue;
            }
            if open > 0 {
                return self.cursor.expected("`)`");
            }
            self.cursor.separator(
                if self.cursor.at == word_end && word_end == at + word.len() { word } else { "" },
            )?;
            return Ok(value);
        }
    }

    fn term(&mut self, at: usize, word: &str, what: &str) -> Parsed<u32> {
        if let Some(&value) = self.names.get(word) {
            return Ok(value);
        }
        match parse_integer(word) {
            Some(number) if (i128::from(i32::MIN)..=u32::MAX.into()).contains(&number) => {
                return Ok(number as u32);
            }
            Some(_) => return fault(at, format!("{} does not fit in 32 bits", quoted(word))),
            None if parse_float(word).is_some() => {
                return fault(at, format!("{what} must be an integer, but is {}", quoted(word)));
            }
            None => {}
        }
        let name = word.to_ascii_uppercase();
        if let Some(&(_, expand, highest)) = self.macros().iter().find(|entry| entry.0 == name) {
            return Ok(expand(self.macro_arguments::<1>(highest)?[0]));
        }
        match name.strip_prefix("D3DVSD_").filter(|_| self.dialect == Dialect::D3d8) {
            Some("STREAM") => {
                return self.macro_arguments(15).map(|[stream]| d3d8::D3DVSD_STREAM(stream));
            }
            Some("REG") => {
                return self
                    .macro_arguments(31)
                    .map(|[register, kind]| d3d8::D3DVSD_REG(register, kind));
            }
            Some("SKIP") => {
                return self.macro_arguments(15).map(|[words]| d3d8::D3DVSD_SKIP(words));
            }
            Some("NOP") => return self.macro_arguments(0).map(|[]| d3d8::D3DVSD_NOP()),
            Some("END") => return self.macro_arguments(0).map(|[]| d3d8::D3DVSD_END()),
            _ => {}
        }
        match name.strip_prefix("D3DCOLOR_").or(name.strip_prefix("D3DMCOLOR_")) {
            Some("XRGB") => {
                self.macro_arguments(255).map(|[r, g, b]| Color::rgb(r as u8, g as u8, b as u8).0)
            }
            Some("RGBA") => self
                .macro_arguments(255)
                .map(|[r, g, b, a]| Color::rgba(r as u8, g as u8, b as u8, a as u8).0),
            Some("ARGB") => self
                .macro_arguments(255)
                .map(|[a, r, g, b]| Color::rgba(r as u8, g as u8, b as u8, a as u8).0),
            _ => self
                .names
                .get(&*name)
                .copied()
                .map_or_else(|| self.unknown_name(at, word, what), Ok),
        }
    }

    fn unknown_name<T>(&self, at: usize, word: &str, what: &str) -> Parsed<T> {
        let hint = suggestion(
            word,
            self.names.keys().copied().chain(self.macros().iter().map(|entry| entry.0)),
        );
        fault(
            at,
            format!("expected {what}, but {} has no name {}{hint}", self.dialect, quoted(word)),
        )
    }

    fn macro_arguments<const N: usize>(&mut self, highest: u32) -> Parsed<[u32; N]> {
        if !self.cursor.open('(') {
            return self.cursor.expected("`(`");
        }
        let (mut arguments, what) = ([0; N], format!("a number from 0 to {highest}"));
        for argument in &mut arguments {
            let (at, word) = self.word(&what)?;
            let named = self.names.get(word).map(|&value| value.into());
            match named
                .or_else(|| parse_integer(word))
                .filter(|number| (0..=highest.into()).contains(number))
            {
                Some(number) => *argument = number as u32,
                None => return fault(at, format!("expected {what}, but found {}", quoted(word))),
            }
            self.cursor.take(',');
        }
        if self.cursor.close(')') { Ok(arguments) } else { self.cursor.expected("`)`") }
    }

    pub fn integers<const N: usize>(&mut self, names: [&str; N]) -> Parsed<[u32; N]> {
        let mut values = [0; N];
        for (value, what) in values.iter_mut().zip(names) {
            *value = self.integer(what)?;
        }
        Ok(values)
    }

    /// An integer that may be left out at the end of a call.
    pub fn optional_integer(&mut self, what: &str) -> Parsed<Option<u32>> {
        if self.cursor.is_at_end_of_call() { Ok(None) } else { self.integer(what).map(Some) }
    }

    /// A decimal number, a float's bits in hexadecimal, or a name such as `FALSE` for bits.
    pub fn float(&mut self, what: &str) -> Parsed<f32> {
        let (at, word) = self.word(what)?;
        let Some(number) = parse_float(word) else {
            self.cursor.at = at;
            return self.integer(what).map(f32::from_bits);
        };
        self.cursor.separator(word)?;
        Ok(number)
    }

    /// Reads the items between braces.
    pub fn block(
        &mut self,
        what: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<usize> {
        if !self.cursor.reaches('{') {
            return self.cursor.expected(&format!("{what} in `{{ }}`"));
        }
        let start = self.cursor.at;
        self.cursor.open('{');
        while !self.cursor.close('}') {
            if self.cursor.peek().is_none() {
                return fault(start, "this `{` is never closed");
            }
            item(self)?;
        }
        self.cursor.take(',');
        Ok(start)
    }

    fn datum(&mut self) -> Parsed<Datum> {
        let (at, word) = self.word("a number or `}`")?;
        let datum = match hex_digits(word) {
            Some(digits) => match u64::from_str_radix(digits, 16) {
                Ok(bits)
                    if digits.len().is_multiple_of(2)
                        && digits.len() <= 16
                        && !digits.starts_with('+') =>
                {
                    Datum::Bits(bits, digits.len() / 2)
                }
                _ => {
                    return fault(
                        at,
                        format!(
                            "{} must have two hexadecimal digits for each of its 1 to 8 bytes",
                            quoted(word)
                        ),
                    );
                }
            },
            None => match parse_float(word) {
                Some(number) => Datum::Float(number),
                None => {
                    return fault(
                        at,
                        format!("expected a number or `}}`, but found {}", quoted(word)),
                    );
                }
            },
        };
        self.cursor.separator(word)?;
        Ok(datum)
    }

    pub fn data(&mut self, what: &str) -> Parsed<Vec<u8>> {
        let mut bytes = Vec::new();
        self.block(what, |reader| {
            match reader.datum()? {
                Datum::Float(number) => bytes.extend(number.to_le_bytes()),
                Datum::Bits(bits, width) => bytes.extend(&bits.to_le_bytes()[..width]),
            }
            Ok(())
        })?;
        Ok(bytes)
    }

    /// A block of `length` four-byte values.
    pub fn structure(&mut self, what: &str, length: usize) -> Parsed<Vec<Datum>> {
        let mut values = Vec::new();
        let at = self.block(what, |reader| {
            let at = reader.cursor.at;
            match reader.datum()? {
                Datum::Bits(_, width) if width != 4 => {
                    fault(at, "a hexadecimal value here must have 8 digits")
                }
                datum => {
                    values.push(datum);
                    Ok(())
                }
            }
        })?;
        if values.len() == length {
            Ok(values)
        } else {
            fault(at, format!("{what} has {} numbers, but must have {length}", values.len()))
        }
    }

    /// A block of integers, in groups of `N`.
    pub fn integer_groups<const N: usize>(&mut self, what: &str) -> Parsed<Vec<[u32; N]>> {
        let mut values = Vec::new();
        let at = self.block(what, |reader| {
            reader.integer("an integer or `}`").map(|value| values.push(value))
        })?;
        match values.as_chunks() {
            (groups, []) => Ok(groups.to_vec()),
            _ => fault(
                at,
                format!("{what} has {} numbers, which is not a multiple of {N}", values.len()),
            ),
        }
    }

    /// One of the dialect's two index formats: its number and its meaning.
    pub fn index_format(&mut self) -> Parsed<(u32, IndexFormat)> {
        self.cursor.peek();
        let (at, number) = (self.cursor.at, self.integer("an index format")?);
        self.dialect.index_format(number).map_or_else(
            || fault(at, "the index format must be INDEX16 or INDEX32"),
            |format| Ok((number, format)),
        )
    }

    pub fn indices(&mut self, format: IndexFormat) -> Parsed<Vec<u8>> {
        let mut bytes = Vec::new();
        self.block("the indices", |reader| {
            let (at, index) = (reader.cursor.at, reader.integer("an index or `}`")?);
            if format == IndexFormat::U16 && index > u16::MAX.into() {
                return fault(at, format!("the index {index} does not fit in 16 bits"));
            }
            bytes.extend(&index.to_le_bytes()[..format.size() as usize]);
            Ok(())
        })?;
        Ok(bytes)
    }
}

impl Datum {
    pub fn to_float(self) -> f32 {
        match self {
            Self::Float(number) => number,
            Self::Bits(bits, _) => f32::from_bits(bits as u32),
        }
    }

    /// As a 16.16 number: its bits if it was hexadecimal, and else the nearest one.
    pub fn to_fixed(self) -> i32 {
        match self {
            Self::Float(number) => mobile::to_fixed(number),
            Self::Bits(bits, _) => bits as i32,
        }
    }
}

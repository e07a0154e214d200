//! From text to calls: the order of a file, its header, and the names of its resources.

mod calls;
mod structures;
mod surfaces;

use foldhash::HashMap;

use super::Header;
use super::call::{Call, Placed, ResourceKind, Slot};
use super::cursor::{Fault, Parsed, fault, quoted, suggestion};
use super::values::Reader;
use crate::dialect::Dialect;
use crate::picture::check_size;
use crate::types::Quirks;

/// The version that this release writes. It reads this and every earlier one.
pub(super) const VERSION: u32 = 1;

/// How a `Dialect` line spells each. Recordings use the first spelling.
pub(super) const DIALECTS: [(Dialect, &[&str]); 5] = [
    (Dialect::D3d9, &["D3D9", "Direct3D9", "9"]),
    (Dialect::D3d8, &["D3D8", "Direct3D8", "8"]),
    (Dialect::D3d7, &["D3D7", "Direct3D7", "7"]),
    (Dialect::Mobile, &["Mobile", "Direct3DMobile", "D3DM", "D3DMobile"]),
    (Dialect::Extended, &["Extended"]),
];

/// Lines that are about the file, and make no call.
const HEADINGS: [&str; 7] =
    ["Scene", "Dialect", "Quirks", "Target", "Frame", "BeginScene", "EndScene"];

/// A call's name, and what reads its arguments.
type Syntax = (&'static str, fn(&mut Parser) -> Parsed<Call>);

struct Parser<'a> {
    reader: Reader<'a>,
    header: Header,
    has_version: bool,
    has_target: bool,
    calls: Vec<Placed>,
    frame_start: Option<usize>,
    resources: HashMap<&'a str, (Slot, ResourceKind)>,
    slots: usize,
}

/// The header and the calls.
pub(super) fn parse(text: &str) -> Parsed<(Header, Vec<Placed>)> {
    let mut parser = Parser {
        reader: Reader::new(text),
        header: Header::default(),
        has_version: false,
        has_target: false,
        calls: Vec::new(),
        frame_start: None,
        resources: HashMap::default(),
        slots: 0,
    };
    while parser.reader.cursor.peek().is_some() {
        if !parser.reader.cursor.take('\n') && !parser.reader.cursor.take(';') {
            parser.statement()?;
        }
    }
    match (parser.has_version, parser.has_target) {
        (false, _) => fault(0, "the file is empty; a scene starts with `Scene 1`"),
        (_, false) => fault(text.trim_end().len(), "the scene has no `Target width height`"),
        _ => Ok((
            Header { frame_start: parser.frame_start.unwrap_or(0), ..parser.header },
            parser.calls,
        )),
    }
}

impl<'a> Parser<'a> {
    fn statement(&mut self) -> Parsed<()> {
        let (at, word) = self.reader.word("a call")?;
        // A pasted call may come with its device.
        let spelled = word.rsplit(['>', '.']).next().unwrap_or(word);
        let calls = || calls::CALLS.iter().chain(surfaces::CALLS);
        let names = || HEADINGS.into_iter().chain(calls().map(|call| call.0));
        let name = names().find(|name| name.eq_ignore_ascii_case(spelled));
        if !self.has_version && name != Some("Scene") {
            return fault(
                at,
                format!("a scene starts with `Scene 1`, but this starts with {}", quoted(word)),
            );
        }
        let Some(name) = name else {
            return fault(
                at,
                format!("unknown call {}{}", quoted(spelled), suggestion(spelled, names())),
            );
        };

        let is_pasted = self.reader.cursor.open('(');
        match calls().find(|call| call.0 == name) {
            Some(_) if !self.has_target => {
                return fault(at, format!("`Target` must come before `{name}`"));
            }
            Some((_, read)) => {
                let call = read(self)?;
                self.calls.push((at, call));
            }
            None => self.heading(at, name)?,
        }
        let cursor = &mut self.reader.cursor;
        if is_pasted && !cursor.close(')') {
            return cursor.expected(&format!(
                "`)` after the last argument of `{name}` (a decimal comma counts as two)"
            ));
        }
        match cursor.peek() {
            None | Some('\n' | ';') => Ok(()),
            _ => {
                cursor.expected(&format!("the end of the line after the last argument of `{name}`"))
            }
        }
    }

    fn heading(&mut self, at: usize, name: &str) -> Parsed<()> {
        match name {
            "Scene" if self.has_version => return fault(at, "a file holds one scene"),
            "Dialect" | "Target" if self.has_target => {
                return fault(at, format!("`{name}` cannot come after `Target`"));
            }
            "Scene" => match self.reader.integer("the version")? {
                VERSION => self.has_version = true,
                other => {
                    return fault(
                        at,
                        format!(
                            "the scene has version {other}, but this release reads version {VERSION}"
                        ),
                    );
                }
            },
            "Dialect" => self.dialect()?,
            "Quirks" => {
                let quirks = self.quirks()?;
                self.calls.push((at, Call::Quirks(quirks)));
            }
            "Target" => self.target(at)?,
            "Frame" => _ = self.frame_start.get_or_insert(self.calls.len()),
            _ => {}
        }
        Ok(())
    }

    fn dialect(&mut self) -> Parsed<()> {
        let (at, first) = self.reader.word("a dialect")?;
        let spelled = format!("{first}{}", self.reader.cursor.word());
        let Some(&(dialect, _)) = DIALECTS
            .iter()
            .find(|(_, names)| names.iter().any(|name| name.eq_ignore_ascii_case(&spelled)))
        else {
            let names = DIALECTS.map(|(_, names)| names[0]).join(", ");
            return fault(
                at,
                format!("unknown dialect {}; the dialects are {names}", quoted(&spelled)),
            );
        };
        self.header.dialect = dialect;
        self.reader.set_dialect(dialect);
        Ok(())
    }

    fn quirks(&mut self) -> Parsed<Quirks> {
        let mut quirks = Quirks::empty();
        loop {
            let (at, word) = self.reader.word("the name of a quirk, or 0")?;
            let names = || Quirks::all().iter_names().map(|(name, _)| name);
            match Quirks::from_name(&word.to_ascii_uppercase()) {
                Some(quirk) => quirks |= quirk,
                None if word == "0" => {}
                None => {
                    return fault(
                        at,
                        format!("unknown quirk {}{}", quoted(word), suggestion(word, names())),
                    );
                }
            }
            if !self.reader.cursor.take('|') {
                return Ok(quirks);
            }
        }
    }

    fn target(&mut self, at: usize) -> Parsed<()> {
        let [width, height] = self.reader.integers(["the width", "the height"])?;
        check_size(width, height).map_err(|cause| Fault {
            at,
            message: format!("Target: {cause}"),
            cause: Some(cause),
        })?;
        let mut options = self.header.options;
        while !self.reader.cursor.is_at_end_of_call() {
            options = match self.reader.word("NO_ALPHA, NO_DEPTH or MULTISAMPLED")? {
                (_, word) if word.eq_ignore_ascii_case("MULTISAMPLED") => options.samples(4),
                (_, word) if word.eq_ignore_ascii_case("NO_ALPHA") => options.target_alpha(false),
                (_, word) if word.eq_ignore_ascii_case("NO_DEPTH") => options.depth_stencil(false),
                (at, word) => {
                    return fault(
                        at,
                        format!(
                            "expected NO_ALPHA, NO_DEPTH, MULTISAMPLED or the end of the line, but found {}",
                            quoted(word)
                        ),
                    );
                }
            };
            self.reader.cursor.take(',');
        }
        self.header = Header { width, height, options, ..self.header };
        self.has_target = true;
        Ok(())
    }

    fn name(&mut self, what: &str) -> Parsed<(usize, &'a str)> {
        self.reader.cursor.peek();
        let (at, name) = (self.reader.cursor.at, self.reader.cursor.name());
        if name.is_empty() {
            return self.reader.cursor.expected(what);
        }
        self.reader.cursor.take(',');
        Ok((at, name))
    }

    /// Takes one of these words, if it is next and names no resource.
    fn take_word(&mut self, words: &[&str]) -> bool {
        let start = self.reader.cursor.at;
        let name = self.reader.cursor.name();
        let is_next = words.iter().any(|word| word.eq_ignore_ascii_case(name))
            && !self.resources.contains_key(name);
        if is_next {
            self.reader.cursor.take(',');
        } else {
            self.reader.cursor.at = start;
        }
        is_next
    }

    fn new_name(&mut self) -> Parsed<&'a str> {
        match self.name("a name")? {
            (at, "NULL") => fault(at, "`NULL` cannot name a resource"),
            (_, name) => Ok(name),
        }
    }

    /// Gives a name to a new resource. A name that is given again means the new one from then on.
    fn define(&mut self, name: &'a str, kind: ResourceKind) -> Slot {
        self.resources.insert(name, (self.slots, kind));
        self.slots += 1;
        self.slots - 1
    }

    fn resource(&mut self, wanted: ResourceKind) -> Parsed<(Slot, ResourceKind)> {
        let noun = |kind| match kind {
            ResourceKind::Texture => "a texture",
            ResourceKind::VertexBuffer => "a vertex buffer",
            ResourceKind::IndexBuffer(_) => "an index buffer",
            ResourceKind::DepthSurface => "a depth surface",
            ResourceKind::Query => "a query",
            ResourceKind::StateBlock => "a state block",
            ResourceKind::VertexShader => "a declaration",
        };
        let (at, name) = self.name(&format!("the name of {}", noun(wanted)))?;
        match self.resources.get(name) {
            Some(&(slot, kind)) if noun(kind) == noun(wanted) => Ok((slot, kind)),
            Some(&(_, kind)) => {
                fault(at, format!("{} is {}, not {}", quoted(name), noun(kind), noun(wanted)))
            }
            None => fault(
                at,
                format!(
                    "nothing is named {} yet{}",
                    quoted(name),
                    suggestion(name, self.resources.keys().copied())
                ),
            ),
        }
    }

    fn slot(&mut self, wanted: ResourceKind) -> Parsed<Slot> {
        Ok(self.resource(wanted)?.0)
    }

    /// What `read` reads, unless `NULL` stands there.
    fn or_null<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        if self.take_word(&["NULL", "nullptr"]) { Ok(None) } else { read(self).map(Some) }
    }
}

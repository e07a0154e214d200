//! Writing indented WGSL.

/// Appends one line, formatted as by `format!`.
macro_rules! emit {
    ($text:expr, $($arguments:tt)*) => {{
        let line = format!($($arguments)*);
        $text.line(&line)
    }};
}
pub(super) use emit;

/// Text that indents itself by its braces.
#[derive(Default)]
pub(super) struct Text {
    pub code: String,
    depth: usize,
}

impl Text {
    pub fn line(&mut self, line: &str) {
        self.depth -= usize::from(line.starts_with('}'));
        self.code.extend(std::iter::repeat_n("    ", self.depth).chain([line, "\n"]));
        self.depth += usize::from(line.ends_with('{'));
    }

    /// Ends a paragraph, unless one has just ended or a block has just begun.
    pub fn gap(&mut self) {
        if !self.code.ends_with("\n\n") && !self.code.ends_with("{\n") {
            self.code.push('\n');
        }
    }

    /// Ends a function or a structure.
    pub fn close(&mut self) {
        if self.code.ends_with("\n\n") {
            self.code.pop();
        }
        emit!(self, "}}");
        self.gap();
    }
}

/// `UByte4N` becomes `ubyte4_n`: a variant's name as the handwritten functions spell it.
pub(super) fn snake_case(variant: impl std::fmt::Debug) -> String {
    let mut name = String::new();
    for (position, letter) in format!("{variant:?}").char_indices() {
        if letter.is_ascii_uppercase() && position > 1 {
            name.push('_');
        }
        name.push(letter.to_ascii_lowercase());
    }
    name
}

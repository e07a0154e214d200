//! Moving through a scene's text: spaces, comments, punctuation and words.

/// A mistake, at a byte of the text.
pub(super) struct Fault {
    pub at: usize,
    pub message: String,
    pub cause: Option<crate::base::error::ErrorKind>,
}

pub(super) type Parsed<T> = Result<T, Fault>;

pub(super) fn fault<T>(at: usize, message: impl Into<String>) -> Parsed<T> {
    Err(Fault { at, message: message.into(), cause: None })
}

/// A word for a message, cut short if it is long.
pub(super) fn quoted(word: &str) -> String {
    let start: String = word.chars().take(60).collect();
    format!("`{start}{}`", if start.len() < word.len() { "..." } else { "" })
}

/// "; did you mean ...?", if one of the names is near enough to a word.
pub(super) fn suggestion<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> String {
    let word: String = word.chars().take(60).flat_map(char::to_uppercase).collect();
    let tail = |name: &str| name.split_once('_').map_or(name, |(_, tail)| tail).to_owned();
    let distance = |name: &str| {
        let name: String = name.chars().take(60).flat_map(char::to_uppercase).collect();
        // A name of another dialect, or one without its prefix, differs only at the front.
        let whole = strsim::damerau_levenshtein(&word, &name);
        (if tail(&word) == tail(&name) { whole.min(2) } else { whole }, whole)
    };
    let nearest = names
        .map(|name| (distance(name), name))
        .min()
        .filter(|((distance, _), _)| *distance <= 2.max(word.len() / 3));
    nearest.map_or(String::new(), |(_, name)| format!("; did you mean {}?", quoted(name)))
}

pub(super) struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
    /// The open braces and parentheses, inside which a line break is only a space.
    depth: usize,
    /// Commas separate, whatever stands beside them.
    in_parentheses: usize,
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, depth: 0, in_parentheses: 0 }
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Skips spaces and comments, and gives the next character.
    pub fn peek(&mut self) -> Option<char> {
        loop {
            let rest = self.rest();
            let next = rest.chars().next()?;
            self.at += match next {
                '\n' if self.depth == 0 => return Some(next),
                '#' => rest.find('\n').unwrap_or(rest.len()),
                '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
                // An unclosed one is left for the caller to complain of.
                '/' if rest.starts_with("/*") => match rest[2..].find("*/") {
                    Some(end) => end + 4,
                    None => return Some(next),
                },
                _ if is_space(next) => next.len_utf8(),
                _ => return Some(next),
            };
        }
    }

    /// Takes a punctuation mark, if it is next.
    pub fn take(&mut self, mark: char) -> bool {
        let is_next = self.peek() == Some(mark);
        if is_next {
            self.at += mark.len_utf8();
        }
        is_next
    }

    /// Takes `{` or `(`, if it is next.
    pub fn open(&mut self, mark: char) -> bool {
        let is_next = self.take(mark);
        self.depth += usize::from(is_next);
        self.in_parentheses += usize::from(is_next && mark == '(');
        is_next
    }

    /// Takes the `}` or `)` that closes the last one opened, if it is next.
    pub fn close(&mut self, mark: char) -> bool {
        let is_next = self.take(mark);
        self.depth -= usize::from(is_next);
        self.in_parentheses -= usize::from(is_next && mark == ')');
        is_next
    }

    /// Whether a mark is the next thing, even on a later line. If so, it moves up to it.
    pub fn reaches(&mut self, mark: char) -> bool {
        let start = self.at;
        self.depth += 1;
        let is_next = self.peek() == Some(mark);
        self.depth -= 1;
        if !is_next {
            self.at = start;
        }
        is_next
    }

    /// Whether the call has no more arguments.
    pub fn is_at_end_of_call(&mut self) -> bool {
        matches!(self.peek(), None | Some('\n' | ';' | ')'))
    }

    fn take_until(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        self.peek();
        let rest = self.rest();
        let end = rest
            .char_indices()
            .find(|&(at, c)| is_space(c) || c == '#' || ends(c) || rest[at..].starts_with("//"));
        let word = &rest[..end.map_or(rest.len(), |end| end.0)];
        self.at += word.len();
        word
    }

    /// A number or an SDK name; empty if punctuation is next.
    pub fn word(&mut self) -> &'a str {
        let word = self.take_until(|c| matches!(c, '{' | '}' | '(' | ')' | '|' | ',' | ';'));
        let before_comment = word.find("/*").filter(|&at| at > 0).map_or(word, |at| &word[..at]);
        self.at -= word.len() - before_comment.len();
        before_comment
    }

    /// The name of a resource or a file: anything up to a space, or anything in double quotes.
    pub fn name(&mut self) -> &'a str {
        if self.peek() == Some('"')
            && let Some(end) = self.rest()[1..]
                .find(['"', '\n'])
                .filter(|&end| self.rest()[1 + end..].starts_with('"'))
        {
            let name = &self.rest()[1..1 + end];
            self.at += end + 2;
            return name;
        }
        let is_pasted = self.in_parentheses > 0;
        let name = self.take_until(|c| c == '{' || is_pasted && matches!(c, ',' | ')'));
        let bare = name.strip_suffix(';').filter(|bare| !bare.is_empty()).unwrap_or(name);
        self.at -= name.len() - bare.len();
        bare
    }

    /// Takes the comma after a value, if there is one. `last` is the word that the value ended with.
    pub fn separator(&mut self, last: &str) -> Parsed<()> {
        let is_whole =
            |word: &str| !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit());
        let (start, after) = (self.at, self.rest().strip_prefix(',').unwrap_or_default());
        let fraction = after
            .split(|c: char| !c.is_ascii_alphanumeric() && c != '.')
            .next()
            .unwrap_or_default();
        let digits = fraction.split(['e', 'E', 'f', 'F']).next().unwrap_or_default();
        if is_whole(last.trim_start_matches(['-', '+', '−']))
            && is_whole(digits)
            && self.in_parentheses == 0
        {
            return fault(
                start - last.len(),
                format!(
                    "{} is ambiguous: for a decimal comma write {}, and between two numbers put a space",
                    quoted(&format!("{last},{fraction}")),
                    quoted(&format!("{last}.{fraction}")),
                ),
            );
        }
        self.take(',');
        Ok(())
    }

    /// Complains that something else stands where `wanted` should.
    pub fn expected<T>(&mut self, wanted: &str) -> Parsed<T> {
        let found = match self.peek() {
            None => "the end of the file".into(),
            Some('\n') => "the end of the line".into(),
            Some(next) => {
                let start = self.at;
                let word = self.word();
                self.at = start;
                quoted(&if word.is_empty() { next.to_string() } else { word.to_owned() })
            }
        };
        fault(self.at, format!("expected {wanted}, but found {found}"))
    }
}

//! Code to logical lines, which run on while a bracket or a string is open.

/// Python refuses brackets that are nested deeper.
pub(crate) const MAX_BRACKETS: usize = 200;

/// Code, and where each of its lines stands in the file.
#[derive(Debug, Default)]
pub(crate) struct Code {
    pub(crate) text: String,
    /// The offset at which each line starts, and its number in the file.
    starts: Vec<(usize, usize)>,
}

impl Code {
    pub(crate) fn whole(text: &str) -> Self {
        let mut code = Self::default();
        text.lines().zip(1..).for_each(|(line, number)| code.push(line, number));
        code
    }

    pub(crate) fn push(&mut self, line: &str, number: usize) {
        self.starts.push((self.text.len(), number));
        self.text.push_str(line);
        self.text.push('\n');
    }

    /// The number in the file of each line.
    pub(crate) fn lines(&self) -> Vec<usize> {
        self.starts.iter().map(|start| start.1).collect()
    }

    pub(crate) fn line_at(&self, offset: usize) -> usize {
        let after = self.starts.partition_point(|&(start, _)| start <= offset);
        after.checked_sub(1).map_or(1, |n| self.starts[n].1)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    pub(crate) indent: usize,
    pub(crate) offset: usize,
    pub(crate) text: &'a str,
    /// The deepest nesting of brackets in it.
    pub(crate) nesting: usize,
}

/// The logical lines of `text`, without the blank ones and the comments.
pub(crate) fn logical_lines(text: &str) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let rest = text[start..].trim_start_matches([' ', '\t', '\u{A0}']);
        let offset = text.len() - rest.len();
        let indent = text[start..offset].chars().fold(0, |at, c| if c == '\t' { at / 8 * 8 + 8 } else { at + 1 });
        let (length, nesting) = measure(rest);
        let line = rest[..length].trim_end();
        if !line.is_empty() && !line.starts_with('#') {
            lines.push(Line { indent, offset, text: line, nesting });
        }
        start = offset + length + 1;
    }
    lines
}

/// The length of the first logical line, and how deeply it nests.
fn measure(text: &str) -> (usize, usize) {
    let (mut open, mut deepest) = (0_usize, 0);
    for (at, token) in Tokens::new(text) {
        match token {
            "(" | "[" | "{" => open += 1,
            ")" | "]" | "}" => open = open.saturating_sub(1),
            "\n" if open == 0 => return (at, deepest),
            _ => {}
        }
        deepest = deepest.max(open);
    }
    (text.len(), deepest)
}

/// How deeply the brackets of `text` nest, within strings too.
pub(crate) fn nesting(text: &str) -> usize {
    let depths = text.bytes().scan(0_usize, |open, byte| {
        *open = if b"([{".contains(&byte) { *open + 1 } else { open.saturating_sub(b")]}".contains(&byte).into()) };
        Some(*open)
    });
    depths.max().unwrap_or(0)
}

pub(crate) fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether `text` has the generator syntax `R.<x>` outside its strings and comments.
pub(crate) fn has_generator_syntax(text: &str) -> bool {
    text.contains(".<") && Tokens::new(text).any(|(at, token)| token == "." && text[at..].starts_with(".<"))
}

/// Words, whole strings and single characters with their offsets. Spaces, comments and continuations are left out.
#[derive(Clone)]
pub(crate) struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Tokens<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, at: 0 }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = (usize, &'a str);

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (start, rest) = (self.at, &self.text[self.at..]);
            let (length, kept) = match rest.chars().next()? {
                ' ' | '\t' | '\r' => (1, false),
                '#' => (rest.find('\n').unwrap_or(rest.len()), false),
                '\\' if rest.starts_with("\\\n") => (2, false),
                '"' | '\'' => (string_length(rest.as_bytes()), true),
                c if is_letter(c) => (rest.find(|c| !is_letter(c)).unwrap_or(rest.len()), true),
                c => (c.len_utf8(), true),
            };
            self.at += length;
            if kept {
                return Some((start, &rest[..length]));
            }
        }
    }
}

/// The length of the string literal that starts `text`. One that is not closed ends with its line.
fn string_length(text: &[u8]) -> usize {
    let long = text.starts_with(&[text[0]; 3]);
    let quote = &text[..if long { 3 } else { 1 }];
    let mut at = quote.len();
    while at < text.len() {
        match text[at] {
            b'\\' => at += 2,
            b'\n' if !long => return at,
            _ if text[at..].starts_with(quote) => return at + quote.len(),
            _ => at += 1,
        }
    }
    text.len()
}

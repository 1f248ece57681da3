//! Cuts text into statements as it arrives, line by line, and drops the comments.

/// The text of one statement, up to its semicolon or the brace that closes its block.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Source {
    /// The line of the first character. Each newline in `text` stands for one in the file.
    pub(crate) line: usize,
    pub(crate) text: String,
    /// The deepest nesting of round and square brackets.
    pub(crate) nesting: usize,
}

impl Source {
    pub(crate) fn last_line(&self) -> usize {
        self.line + self.text.matches('\n').count()
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Inside {
    #[default]
    Code,
    String,
    Comment,
}

#[derive(Default)]
pub(crate) struct Splitter {
    pending: Source,
    /// The line that the end of the pending text is on.
    line: usize,
    inside: Inside,
    braces: usize,
    brackets: usize,
    semicolons: usize,
    /// Whether the last line ended in a backslash, which joins it to the next.
    joined: bool,
}

impl Splitter {
    /// All the statements of `text`, which starts on `line`, and an unfinished one at the end.
    pub(crate) fn split(text: &str, line: usize) -> Vec<Source> {
        let mut splitter = Self::default();
        let mut sources: Vec<_> = text.lines().zip(line..).flat_map(|(text, line)| splitter.push(text, line)).collect();
        sources.extend(splitter.finish());
        sources
    }

    /// Whether the next line starts outside any statement or comment.
    pub(crate) fn is_idle(&self) -> bool {
        self.pending.text.is_empty() && self.inside == Inside::Code
    }

    /// Whether the next line starts outside any string, comment or block.
    pub(crate) fn is_outside(&self) -> bool {
        self.inside == Inside::Code && self.braces == 0
    }

    /// Takes one line, and returns the statements that it completes.
    pub(crate) fn push(&mut self, text: &str, line: usize) -> Vec<Source> {
        if !self.pending.text.is_empty() && !self.joined {
            self.pending.text.extend(std::iter::repeat_n('\n', line.saturating_sub(self.line).max(1)));
        }
        (self.line, self.joined) = (line, false);
        let mut complete = Vec::new();
        let mut characters = text.chars().peekable();
        while let Some(c) = characters.next() {
            match (self.inside, c, characters.peek()) {
                (Inside::Comment, '*', Some('/')) => {
                    characters.next();
                    self.inside = Inside::Code;
                    self.code(' ');
                }
                (Inside::Comment, ..) => {}
                (Inside::String, ..) => {
                    self.pending.text.push(c);
                    match c {
                        '\\' => self.pending.text.extend(characters.next()),
                        '"' => self.inside = Inside::Code,
                        _ => {}
                    }
                }
                (Inside::Code, '/', Some('/')) => break,
                (Inside::Code, '/', Some('*')) => {
                    characters.next();
                    self.inside = Inside::Comment;
                }
                (Inside::Code, '\\', None) => self.joined = true,
                (Inside::Code, ..) => complete.extend(self.code(c)),
            }
        }
        complete
    }

    /// The statement that was left unfinished, if any.
    pub(crate) fn finish(&mut self) -> Option<Source> {
        Some(std::mem::take(self).pending).filter(|source| !source.text.is_empty())
    }

    fn code(&mut self, c: char) -> Option<Source> {
        if self.pending.text.is_empty() {
            if c.is_ascii_whitespace() {
                return None;
            }
            self.pending.line = self.line;
        }
        self.pending.text.push(c);
        let mut ends = false;
        match c {
            '"' => self.inside = Inside::String,
            '(' | '[' => {
                self.brackets += 1;
                self.pending.nesting = self.pending.nesting.max(self.brackets);
            }
            ')' | ']' => self.brackets = self.brackets.saturating_sub(1),
            '{' => self.braces += 1,
            '}' => {
                self.braces = self.braces.saturating_sub(1);
                ends = self.braces == 0;
            }
            ';' if self.braces == 0 => {
                self.semicolons += 1;
                ends = self.semicolons > 2 || self.brackets == 0 || first_word(&self.pending.text) != "for";
            }
            _ => {}
        }
        ends.then(|| {
            (self.brackets, self.semicolons) = (0, 0);
            std::mem::take(&mut self.pending)
        })
    }
}

pub(crate) fn is_name_part(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '@' | '\'')
}

/// The name or number with which `text` starts; it may be empty.
pub(crate) fn first_word(text: &str) -> &str {
    &text[..text.find(|c| !is_name_part(c)).unwrap_or(text.len())]
}

/// The words, strings and other single characters of `text`, each with the number of newlines before it.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let (mut rest, mut newlines) = (text, 0);
    std::iter::from_fn(move || {
        let start = rest.trim_start();
        newlines += rest[..rest.len() - start.len()].matches('\n').count();
        let length = match start.chars().next()? {
            '"' => string_length(start),
            c if is_name_part(c) => first_word(start).len(),
            c => c.len_utf8(),
        };
        let (token, before) = (&start[..length], newlines);
        newlines += token.matches('\n').count();
        rest = &start[length..];
        Some((token, before))
    })
}

/// The length of the string with which `text` starts, quotes included.
pub(crate) fn string_length(text: &str) -> usize {
    let mut escaped = true;
    let closes = |c| {
        let closes = c == b'"' && !escaped;
        escaped = c == b'\\' && !escaped;
        closes
    };
    text.bytes().position(closes).map_or(text.len(), |end| end + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> Vec<(usize, String)> {
        Splitter::split(text, 1).into_iter().map(|source| (source.line, source.text)).collect()
    }

    #[test]
    fn comments_and_strings_hide_semicolons() {
        let expected = [(2, "a \n;"), (3, r#""\";//";"#), (4, "1234;"), (5, "b")];
        let text = "/* ;\n*/a // ;\n;\"\\\";//\";\n12\\\n34; b";
        assert_eq!(split(text), expected.map(|(line, text)| (line, text.to_owned())));
    }

    #[test]
    fn only_a_for_loop_holds_semicolons_in_brackets() {
        let expected = ["for(a;b;c){d;{e;}}", "f(g;", "h;"];
        assert_eq!(split("for(a;b;c){d;{e;}} f(g; h;"), expected.map(|text| (1, text.to_owned())));
    }
}

//! The statements of Magma, Macaulay2, Mathematica, Maple, PARI, OSCAR and Sage, as far as they share a shape.
//!
//! A statement is a value, perhaps assigned to a target. Comments are dropped, and line ends are kept so that the
//! items of a list know their lines. A long list comes in parts, each closed as a list, so that memory stays flat.

use std::io::{self, BufRead};

use super::shapes::{Nesting, items};
use super::wrapping::{DOUBTFUL, dangles, goes_on, has_spaced_sign};
use crate::files::decode::{Text, check_length};

/// A list is cut at the first comma after so many bytes.
const PART_BYTES: usize = 1 << 16;
/// How far ahead a mark or the target of an assignment is looked for.
const SIGHT: usize = 128;

const UNENDED: &str = "the last statement has no end, so the file may have been cut short";
const DRAWN: &str = "the value is drawn over several lines; save it with toString or lprint, to a file";

#[derive(Clone, Default)]
pub(super) struct Statement {
    /// The line on which the value starts.
    pub(super) line: usize,
    pub(super) indent: usize,
    /// Empty if nothing is assigned.
    pub(super) target: String,
    /// Whether it assigns with `:=`.
    pub(super) defines: bool,
    pub(super) value: String,
    /// Whether an earlier part of its list has come, and whether a later one is to come.
    pub(super) is_rest: bool,
    pub(super) has_rest: bool,
    /// Why the value may be a fragment.
    pub(super) doubt: Option<&'static str>,
}

pub(super) struct Statements {
    pub(super) text: Text,
    line: usize,
    /// How many blanks began this line, and whether it has had nothing else.
    indent: usize,
    is_line_start: bool,
    /// Whether the file has assigned with `:=`, as Magma and Maple do.
    pub(super) defines: bool,
    /// Whether the last statement ended with a mark, and whether it held only digits, as a line of exponents does.
    was_terminated: bool,
    was_digits: bool,
    rest: Option<Statement>,
    /// The line of a bracket that the file does not close.
    unclosed: Option<usize>,
}

/// A statement that is being read.
#[derive(Default)]
struct Draft {
    statement: Statement,
    bytes: Vec<u8>,
    nesting: Nesting,
    /// Whether a line has ended outside all brackets, and nothing has come since.
    may_end: bool,
    /// Line ends that a backslash took out of a polynomial.
    owed_lines: usize,
    /// Where the last item of the outermost list starts.
    last_item: usize,
}

impl Draft {
    fn text(&self) -> &str {
        // Only a part of a character can be missing, and only at the end.
        self.bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid()).trim_end()
    }

    fn last(&self) -> Option<u8> {
        self.bytes.trim_ascii_end().last().copied()
    }

    fn is_list(&self) -> bool {
        matches!(self.bytes.first(), Some(b'[' | b'{'))
    }

    fn is_new(&self) -> bool {
        self.bytes.is_empty() && self.statement.target.is_empty()
    }

    fn finish(self) -> Statement {
        Statement { value: self.text().into(), ..self.statement }
    }
}

/// Whether something can be assigned to this text: `f`, `P<x,y>`, `R, (x, y)`, `C[1]`, `f(x,y)` or PARI's `%3`.
fn is_target(text: &str) -> bool {
    let is_part = |c: char| c.is_alphanumeric() || c == '_';
    let parts = || text.split_whitespace();
    text.starts_with(|c: char| c.is_alphabetic() || "_%(".contains(c))
        && text.chars().all(|c| is_part(c) || "%.,<>()[]`\"' ".contains(c))
        && !parts().zip(parts().skip(1)).any(|(left, right)| left.ends_with(is_part) && right.starts_with(is_part))
}

fn starts_assignment(line: &str) -> bool {
    let assigns =
        |(target, value): (&str, &str)| is_target(target.trim_end_matches(':').trim()) && !value.starts_with('=');
    line.split_once('=').is_some_and(assigns)
}

/// The length of a prompt such as `> `, `gp > `, `julia> `, `i3 : ` or `In[3]:= `.
fn prompt(line: &str) -> Option<usize> {
    let numbered = |start: &str, end: &str| {
        let digits = line.strip_prefix(start)?;
        let rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        (rest.len() < digits.len() && rest.starts_with(end)).then_some(line.len() - rest.len() + end.len())
    };
    let plain = ["> ", "? ", "gp > ", "julia> "].into_iter().find(|prompt| line.starts_with(prompt));
    plain.map(str::len).or_else(|| numbered("i", " : ")).or_else(|| numbered("In[", "]:="))
}

impl Statements {
    pub(super) fn new(text: Text) -> Self {
        Self {
            text,
            line: 1,
            indent: 0,
            is_line_start: true,
            defines: false,
            was_terminated: false,
            was_digits: false,
            rest: None,
            unclosed: None,
        }
    }

    pub(super) fn next(&mut self) -> io::Result<Option<Statement>> {
        if let Some(line) = self.unclosed.take() {
            let reason =
                format!("the list or bracket of line {line} is not closed, so the file may have been cut short");
            return Err(io::Error::other(reason));
        }
        let mut draft = Draft::default();
        if let Some(rest) = self.rest.take() {
            draft.statement = Statement { line: self.line, ..rest };
            self.push(&mut draft, b'[');
        }
        let mut after_blank = false;
        while let Some(&byte) = self.text.look(SIGHT)?.first() {
            check_length(draft.bytes.len())?;
            if byte.is_ascii_whitespace() {
                self.blank(&mut draft, byte);
                // A sender on a pipe may wait for the answers to a printed list.
                if draft.may_end && draft.is_list() && self.text.is_idle() {
                    break;
                }
                after_blank = true;
            } else if self.skip_comment(&mut draft, std::mem::take(&mut after_blank))? {
                after_blank = true;
            } else if std::mem::take(&mut draft.may_end) && !self.continues(&mut draft)? {
                self.was_terminated = false;
                return Ok(Some(self.finish(draft)));
            } else if self.take(&mut draft, byte)? {
                return Ok(Some(self.finish(draft)));
            }
        }
        if draft.nesting.depth > 0 {
            self.unclosed = Some(draft.statement.line);
            if !draft.is_list() {
                return self.next();
            }
            let is_whole = items(&String::from_utf8_lossy(&draft.bytes[draft.last_item..])).is_some();
            draft.bytes.truncate(if is_whole { usize::MAX } else { draft.last_item.max(1) });
            draft.bytes.push(b']');
            draft.statement.has_rest = true;
        } else if draft.statement.defines && self.was_terminated && !draft.may_end && !draft.is_list() {
            draft.statement.doubt = Some(UNENDED);
        }
        Ok((!draft.is_new()).then(|| self.finish(draft)))
    }

    fn finish(&mut self, draft: Draft) -> Statement {
        let mut statement = draft.finish();
        let is_digits = statement.value.bytes().all(|byte| byte.is_ascii_digit() || byte == b' ');
        let is_digits = is_digits && statement.target.is_empty() && statement.indent > 0;
        if std::mem::replace(&mut self.was_digits, is_digits) && !statement.value.contains('^') {
            statement.doubt = Some(DRAWN);
        }
        statement
    }

    /// What is left of this line, as far as it is in sight.
    fn sight(&mut self) -> io::Result<String> {
        let ahead = self.text.look(SIGHT)?;
        let line = ahead[..ahead.len().min(SIGHT)].split(|&byte| byte == b'\n').next().unwrap_or_default();
        Ok(String::from_utf8_lossy(line).into_owned())
    }

    fn blank(&mut self, draft: &mut Draft, byte: u8) {
        self.text.consume(1);
        if byte == b'\n' {
            (self.line, self.indent, self.is_line_start) = (self.line + 1, 0, true);
        } else if self.is_line_start {
            self.indent += 1;
        }
        if !draft.bytes.is_empty() {
            draft.nesting.pass(byte);
            draft.bytes.push(byte);
            draft.may_end |= byte == b'\n' && draft.nesting.is_outside();
        }
    }

    /// Whether the line that starts here belongs to the statement before it.
    fn continues(&mut self, draft: &mut Draft) -> io::Result<bool> {
        let next = self.sight()?;
        let end = String::from_utf8_lossy(draft.last().as_slice()).into_owned();
        let statement = &mut draft.statement;
        if dangles(&end) || next.starts_with(';') || statement.doubt == Some(DRAWN) && self.indent > 0 {
            return Ok(true);
        }
        if statement.defines || end == "," && !statement.target.is_empty() {
            return Ok(!starts_assignment(&next) && prompt(&next).is_none());
        }
        if !goes_on(&end, &next) {
            return Ok(false);
        }
        if self.indent <= statement.indent && next.starts_with(['+', '-']) {
            if statement.target.is_empty() && next.starts_with('-') && !has_spaced_sign(&next) {
                return Ok(false);
            }
            statement.doubt = Some(DOUBTFUL);
        }
        Ok(true)
    }

    /// Skips a comment, a prompt, or a backslash with the line end after it. Marks that are operators in another
    /// language, as are Magma's `#` and Julia's `//`, start a comment only where no operator would stand.
    fn skip_comment(&mut self, draft: &mut Draft, after_blank: bool) -> io::Result<bool> {
        let is_free = |draft: &Draft| draft.last().is_none_or(|last| b",[{".contains(&last));
        let (starts_line, defines) = (self.is_line_start, self.defines);
        let end: &[u8] = match self.text.look(SIGHT)? {
            _ if draft.nesting.is_quoted() => return Ok(false),
            [b'/', b'*', ..] => b"*/",
            [b'(', b'*', ..] if !draft.bytes.last().is_some_and(u8::is_ascii_alphanumeric) => b"*)",
            [b'\\', b'\\', ..] => b"\n",
            [b'/', b'/', ..] if defines || starts_line || is_free(draft) => b"\n",
            [b'#', rest @ ..] if starts_line || draft.is_new() || after_blank && rest.starts_with(b" ") => b"\n",
            [b'#', ..]
                if after_blank && draft.last().is_some_and(|last| last.is_ascii_alphanumeric() || last == b',') =>
            {
                b"\n"
            }
            [b'-', b'-', rest @ ..]
                if !defines && (starts_line || is_free(draft) || after_blank && rest.starts_with(b" ")) =>
            {
                // Macaulay2 rules off the parts of a value that it wraps.
                if starts_line && self.indent > 0 && rest.starts_with(&[b'-'; 20]) && !draft.is_new() {
                    draft.statement.doubt = Some(DRAWN);
                }
                b"\n"
            }
            [b'\\', ..] => return self.skip_backslash(draft),
            _ if starts_line && draft.is_new() => {
                return Ok(prompt(&self.sight()?).inspect(|&length| self.text.consume(length)).is_some());
            }
            _ => return Ok(false),
        };
        let line = self.line;
        loop {
            let ahead = self.text.look(SIGHT)?;
            if ahead.is_empty() && end != b"\n" {
                return Err(io::Error::other(format!("the comment of line {line} is not closed")));
            }
            if ahead.is_empty() || ahead.starts_with(end) {
                let length = if end == b"\n" { 0 } else { end.len() };
                self.text.consume(length);
                return Ok(true);
            }
            if ahead[0] == b'\n' { self.blank(draft, b'\n') } else { self.text.consume(1) }
        }
    }

    fn skip_backslash(&mut self, draft: &mut Draft) -> io::Result<bool> {
        let line = self.sight()?;
        if line.trim_end() != "\\" {
            return Ok(false);
        }
        self.text.consume(line.len());
        // Between items the line end is a blank like any other.
        if draft.last().is_some_and(|last| !b",[{".contains(&last)) && self.text.peek()? == Some(b'\n') {
            self.text.consume(1);
            (self.line, draft.owed_lines) = (self.line + 1, draft.owed_lines + 1);
            while matches!(self.text.peek()?, Some(b' ' | b'\t')) {
                self.text.consume(1);
            }
        }
        Ok(true)
    }

    fn push(&mut self, draft: &mut Draft, byte: u8) {
        if draft.is_new() {
            draft.statement.indent = self.indent;
        }
        if draft.bytes.is_empty() {
            draft.statement.line = self.line;
        }
        draft.nesting.pass(byte);
        draft.bytes.push(byte);
    }

    /// Takes the byte that is next, and returns whether it ends the statement or a part of its list.
    fn take(&mut self, draft: &mut Draft, byte: u8) -> io::Result<bool> {
        self.text.consume(1);
        self.is_line_start = false;
        let (is_outside, has_target) = (draft.nesting.is_outside(), !draft.statement.target.is_empty());
        let next = if b":=".contains(&byte) { self.text.peek()?.unwrap_or(b'\n') } else { 0 };
        match byte {
            b';' | b'}' if is_outside => {
                self.was_terminated = true;
                return Ok(!draft.is_new());
            }
            b':' if is_outside && draft.statement.defines && next.is_ascii_whitespace() => {
                self.was_terminated = true;
                return Ok(true);
            }
            b'=' if is_outside && !has_target && draft.bytes.len() < SIGHT && !b"=>".contains(&next) => {
                let target = draft.text().trim_end_matches(':').trim_end();
                if is_target(target) {
                    let (target, defines) = (target.to_owned(), draft.bytes.ends_with(b":"));
                    (draft.statement.target, draft.statement.defines) = (target, defines);
                    (draft.bytes, draft.nesting) = Default::default();
                    self.defines |= defines;
                    return Ok(false);
                }
            }
            // PARI's braces only keep lines together.
            b'{' if draft.bytes.is_empty() => {
                let ahead = self.text.look(SIGHT)?;
                let ahead = String::from_utf8_lossy(&ahead[..ahead.len().min(SIGHT)]);
                // Mathematica and Magma list equations so.
                let assigns = starts_assignment(&ahead) && !ahead.trim_start().starts_with(['x', 'y']);
                if ahead.starts_with("[\n") || ahead.starts_with("[\\") || !has_target && assigns {
                    return Ok(false);
                }
            }
            // OSCAR prints a list with the type of its items.
            b'[' if draft.bytes == b"QQMPolyRingElem" || draft.bytes == b"ZZMPolyRingElem" => draft.bytes.clear(),
            b',' if draft.nesting.depth == 1 && !draft.nesting.is_quoted() && draft.is_list() => {
                if draft.bytes.len() > PART_BYTES {
                    draft.bytes.push(b']');
                    self.rest = Some(Statement { is_rest: true, ..draft.statement.clone() });
                    draft.statement.has_rest = true;
                    return Ok(true);
                }
                self.push(draft, byte);
                draft.bytes.extend(std::iter::repeat_n(b'\n', std::mem::take(&mut draft.owed_lines)));
                draft.last_item = draft.bytes.len();
                return Ok(false);
            }
            _ => {}
        }
        self.push(draft, byte);
        // Most of a polynomial means nothing here.
        let ahead = self.text.look(0)?;
        let plain = ahead.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"^*+".contains(byte)).count();
        draft.bytes.extend_from_slice(&ahead[..plain]);
        ahead[..plain].last().inspect(|&&last| draft.nesting.pass(last));
        self.text.consume(plain);
        Ok(false)
    }
}

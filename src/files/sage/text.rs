//! What the code prints, as far as it is known: strings, formats and the text of values.

use super::ast::Fragment;
use super::interpreter::Interpreter;
use super::memory::Shape;
use super::output::Piece;
use super::value::{Arguments, Outcome, Unknown, Value};

/// A part of a template in braces.
pub(super) enum Part<'a> {
    Literal(&'a str),
    /// What stands before the `!` or `:`, and what follows.
    Field(&'a str, &'a str),
}

/// Splits the text of an f-string, or a template for `format`.
pub(super) fn template(mut text: &str) -> Option<Vec<Part<'_>>> {
    let mut parts = Vec::new();
    while let Some(at) = text.find(['{', '}']) {
        let (literal, rest) = text.split_at(at);
        parts.push(Part::Literal(literal));
        if rest.starts_with("{{") || rest.starts_with("}}") {
            parts.push(Part::Literal(&rest[..1]));
            text = &rest[2..];
            continue;
        }
        let inside = rest.strip_prefix('{')?;
        let (mut open, mut quote, mut split) = (0_usize, None, None);
        let (end, _) = inside.char_indices().find(|&(at, c)| {
            match c {
                _ if quote.is_some() => quote = quote.filter(|&quote| quote != c),
                '}' if open == 0 => return true,
                '\'' | '"' if split.is_none() => quote = Some(c),
                '(' | '[' | '{' => open += 1,
                ')' | ']' | '}' => open = open.saturating_sub(1),
                ':' | '!' if open == 0 && !inside[at..].starts_with("!=") => split = split.or(Some(at)),
                _ => {}
            }
            false
        })?;
        let (source, format) = inside[..end].split_at(split.unwrap_or(end));
        parts.push(Part::Field(source, format));
        text = &inside[end + 1..];
    }
    parts.push(Part::Literal(text));
    Some(parts)
}

fn literal(text: &str) -> Piece {
    Piece::Text(text.into())
}

/// Whether a number or polynomial is too long to be worth comparing.
fn is_long(value: &Value) -> bool {
    matches!(value, Value::Element(element) if element.poly.terms().len() > 1) || value.weight() > 4
}

impl Interpreter {
    /// Appends what `str` gives for `value`, or `repr` if `quoted`.
    fn write(&mut self, value: &Value, quoted: bool, out: &mut Vec<Piece>) -> Outcome<()> {
        self.spend(4 + if let Value::Text(_) | Value::Test(_) = value { value.weight() } else { 0 })?;
        match value {
            Value::None => out.push(literal("None")),
            Value::Bool(holds) => out.push(literal(if *holds { "True" } else { "False" })),
            Value::Int { .. } | Value::Element(_) if is_long(value) => out.push(Piece::Inline),
            Value::Int { value, .. } => out.push(literal(&value.to_string())),
            Value::Infinity => out.push(literal("+Infinity")),
            Value::Answer(entry) => out.push(Piece::Answer(*entry)),
            Value::Test(equalities) => out.push(Piece::Truth(equalities.clone())),
            Value::Text(pieces) if !quoted => out.extend_from_slice(pieces),
            Value::Text(pieces) if pieces.iter().all(Piece::needs_no_escape) => {
                out.extend([&[literal("'")], &pieces[..], &[literal("'")]].concat());
            }
            Value::Element(element) if element.ring.field().height() == 0 && element.poly.width() == 0 => {
                // A constant polynomial modulo p may print with a sign.
                let plain = element.ring.names.is_empty() || element.ring.field().characteristic() == 0;
                let text = crate::syntax::elem_text(&element.as_constant()?, element.ring.field());
                out.push(if plain { literal(&text) } else { Piece::Inline });
            }
            Value::Point(point) => {
                let coordinates = self.sequence(value)?;
                self.write_all(&coordinates, ["(", if point.space.projective { " : " } else { ", " }, ")"], out)?;
            }
            Value::Container(id) => self.write_container(*id, out)?,
            Value::Element(_) | Value::Ring(_) | Value::Ideal(_) | Value::Space(_) => out.push(Piece::Inline),
            Value::Scheme(scheme) if scheme.is_curve => out.push(Piece::Inline),
            _ => out.push(Piece::Gap),
        }
        Ok(())
    }

    fn write_container(&mut self, id: usize, out: &mut Vec<Piece>) -> Outcome<()> {
        let items = self.memory.items(id).map(<[Value]>::to_vec);
        match (self.memory.shape(id), items) {
            (Shape::List, Ok(items)) => self.write_all(&items, ["[", ", ", "]"], out)?,
            (Shape::Tuple, Ok(items)) => {
                self.write_all(&items, ["(", ", ", if items.len() == 1 { ",)" } else { ")" }], out)?
            }
            // Sage may sort a dictionary, which only keys of known text would reveal.
            (Shape::Dictionary, Ok(items))
                if items.iter().step_by(2).all(|key| key.as_int().is_ok() || key.as_string().is_ok()) =>
            {
                out.push(literal("{"));
                for (n, pair) in items.chunks(2).enumerate() {
                    self.write_all(pair, [if n == 0 { "" } else { ", " }, ": ", ""], out)?;
                }
                out.push(literal("}"));
            }
            _ => out.push(Piece::Gap),
        }
        Ok(())
    }

    fn write_all(&mut self, items: &[Value], [open, between, close]: [&str; 3], out: &mut Vec<Piece>) -> Outcome<()> {
        out.push(literal(open));
        for (n, item) in items.iter().enumerate() {
            out.extend((n > 0).then(|| literal(between)));
            self.nested(|this| this.write(item, true, out))??;
        }
        out.push(literal(close));
        Ok(())
    }

    pub(super) fn pieces(&mut self, value: &Value, quoted: bool) -> Vec<Piece> {
        let mut out = Vec::new();
        self.write(value, quoted, &mut out).map_or(vec![Piece::Gap], |()| out)
    }

    /// `value` under a format such as `!r` or `:>4d`. Of a width, only the fact that it may add spaces matters.
    fn field(&mut self, value: &Value, format: &str) -> Vec<Piece> {
        let (conversion, format) = format.split_once(':').unwrap_or((format, ""));
        let width = format.trim_start_matches(['<', '>', '^']).trim_end_matches(['d', 's']);
        if width.starts_with('0') || !width.bytes().all(|digit| digit.is_ascii_digit()) {
            return vec![Piece::Gap];
        }
        let space = [literal(if width.is_empty() { "" } else { " " })];
        [&space[..], &self.pieces(value, conversion == "!r"), &space].concat()
    }

    #[inline(never)]
    pub(super) fn formatted(&mut self, fragments: &[Fragment]) -> Outcome {
        let mut out = Vec::new();
        for fragment in fragments {
            match fragment {
                Fragment::Literal(text) => out.push(literal(text)),
                Fragment::Field(value, format) => {
                    let value = self.evaluate(value);
                    out.extend(self.field(&value, format));
                }
            }
        }
        self.string(out)
    }

    fn string(&mut self, pieces: Vec<Piece>) -> Outcome {
        let text = Value::Text(pieces.into());
        self.spend(text.weight()).map(|()| text)
    }

    pub(super) fn concatenate(&mut self, left: &Value, right: &Value) -> Outcome {
        let pieces = [self.pieces(left, false), self.pieces(right, false)].concat();
        self.string(pieces)
    }

    pub(super) fn percent_format(&mut self, mut format: &str, values: &Value) -> Outcome {
        let values = match values.known() {
            Ok(Value::Container(id)) if self.memory.shape(*id) == Shape::Tuple => self.sequence(values)?,
            _ => vec![values.clone()],
        };
        let (mut out, mut values) = (Vec::new(), values.iter());
        while let Some((before, rest)) = format.split_once('%') {
            let mut after = rest.trim_start_matches(|c: char| c.is_ascii_digit() || "-.".contains(c)).chars();
            let width = rest[..rest.len() - after.as_str().len()].trim_start_matches('-');
            out.push(literal(before));
            match (after.next(), &mut || values.next().ok_or_else(|| Unknown::unread("this format"))) {
                (Some('%'), _) => out.push(literal("%")),
                (Some('s' | 'd' | 'i'), next) => out.extend(self.field(next()?, &format!(":{width}"))),
                (Some('r'), next) => out.extend(self.field(next()?, &format!("!r:{width}"))),
                (Some('f' | 'g' | 'e'), next) => out.push(next().map(|_| Piece::Gap)?),
                _ => return Err(Unknown::unread("this format")),
            }
            format = after.as_str();
        }
        out.push(literal(format));
        self.string(out)
    }

    pub(super) fn string_method(&mut self, text: &Value, name: &str, arguments: &Arguments) -> Outcome {
        let unread = || Unknown::unread(format_args!("this use of `{name}`"));
        let mut out = Vec::new();
        self.spend(text.weight())?;
        match (name, &arguments.positional[..]) {
            ("format", positional) => {
                let mut in_turn = positional.iter();
                for part in template(&text.as_string()?).ok_or_else(unread)? {
                    let (key, format) = match part {
                        Part::Literal(text) => {
                            out.push(literal(text));
                            continue;
                        }
                        Part::Field(key, format) => (key, format),
                    };
                    self.spend(arguments.keywords.len() as u64)?;
                    let named =
                        || arguments.keywords.iter().find(|keyword| &*keyword.0 == key).map(|keyword| &keyword.1);
                    let value = if key.is_empty() {
                        in_turn.next()
                    } else {
                        key.parse().map_or_else(|_| named(), |n: usize| positional.get(n))
                    };
                    out.extend(self.field(value.ok_or_else(unread)?, format));
                }
            }
            ("join", [items]) => {
                for (n, item) in self.sequence(items)?.iter().enumerate() {
                    out.extend(if n > 0 { self.pieces(text, false) } else { Vec::new() });
                    out.extend(self.pieces(item, false));
                }
            }
            ("ljust" | "rjust" | "center", [_]) => out = self.field(text, ":1"),
            _ => return Err(unread()),
        }
        self.string(out)
    }

    pub(super) fn print(&mut self, arguments: &Arguments) -> Outcome {
        let keywords = Arguments { positional: Vec::new(), keywords: arguments.keywords.clone() };
        let [between, end, _] = keywords.bind(["sep", "end", "flush"])?;
        let (space, newline) = (Value::text(" "), Value::text("\n"));
        for (n, value) in arguments.positional.iter().enumerate() {
            let before = if n > 0 { self.pieces(between.unwrap_or(&space), false) } else { Vec::new() };
            let own = self.pieces(value, false);
            self.output.extend(before.into_iter().chain(own));
        }
        let end = self.pieces(end.unwrap_or(&newline), false);
        self.output.extend(end);
        Ok(Value::None)
    }

    /// Shows the value of an expression statement, as a prompt does.
    pub(super) fn display(&mut self, value: Value) {
        match value {
            Value::None => return,
            // It may be `None`, which shows nothing.
            Value::Unknown(_) | Value::Builtin(_) | Value::Imported(_) => self.output.push(Piece::Lines),
            _ => {
                let pieces = self.pieces(&value, true);
                self.output.extend(pieces.into_iter().chain([literal("\n")]));
            }
        }
        self.memory.set(self.scope, &"_".into(), value);
    }
}

//! What the code prints, as far as it is known: strings, formats and the text of values.

use super::interpreter::Interpreter;
use super::memory::Shape;
use super::trace::{Piece, Showing, Shown};
use super::value::{Arguments, Outcome, Unknown, Value};
use crate::files::sage::text::ast::Fragment;
use crate::files::sage::text::strings::{Part, percent_template, template};

fn literal(text: &str) -> Piece {
    Piece::Text(text.into())
}

fn needs_no_escape(piece: &Piece) -> bool {
    !matches!(piece, Piece::Text(text) if text.contains(['\'', '\\', '\n', '\t']))
}

/// Whether a number or polynomial is too long to be worth comparing.
fn is_long(value: &Value) -> bool {
    matches!(value, Value::Element(element) if element.poly.terms().len() > 1) || value.weight() > 4
}

impl Interpreter {
    fn slot(&self, what: Showing) -> Piece {
        Piece::Slot(Shown { line: self.call_line.unwrap_or(self.line), what })
    }

    /// Stands for the text of `value`, which is not known.
    fn gap(&mut self, value: &Value) -> Piece {
        self.memory.expose_data(value);
        Piece::Gap
    }

    /// What has been printed from piece `start` on may not have been, or not all of it.
    pub(super) fn doubt_output(&mut self, start: usize) {
        if start < self.trace.output.len() {
            let doubted = self.trace.output.split_off(start);
            self.memory.expose_text(&doubted);
            self.trace.unseen.replace(start, &doubted);
            self.trace.output.push(Piece::Lines);
        }
    }

    /// The text of a value that is simple enough to name a pass of a loop.
    pub(super) fn label(&self, value: &Value) -> Option<String> {
        match value {
            _ if value.weight() > 8 => None,
            Value::Int { value, .. } => Some(value.to_string()),
            Value::Text(_) => value.as_string().ok().filter(|text| !text.contains(char::is_control)),
            Value::Element(number) => Some(crate::syntax::elem_text(&number.as_constant().ok()?, number.ring.field())),
            Value::Point(point) => {
                let coordinates = point.coordinates.iter().cloned().map(|c| self.label(&Value::Element(c)));
                let between = if point.space.projective { " : " } else { ", " };
                Some(format!("({})", coordinates.collect::<Option<Vec<_>>>()?.join(between)))
            }
            _ => None,
        }
    }

    /// Appends what `str` gives for `value`, or `repr` if `quoted`.
    fn write(&mut self, value: &Value, quoted: bool, out: &mut Vec<Piece>) -> Outcome<()> {
        self.spend(4 + if let Value::Text(_) | Value::Test(_) = value { value.weight() } else { 0 })?;
        match value {
            Value::None => out.push(literal("None")),
            Value::Bool(holds) => out.push(literal(if *holds { "True" } else { "False" })),
            Value::Int { .. } | Value::Element(_) if is_long(value) => out.push(Piece::Inline),
            Value::Int { value, .. } => out.push(literal(&value.to_string())),
            Value::Infinity => out.push(literal("+Infinity")),
            Value::Answer(formula) => out.push(self.slot(Showing::Number(formula.clone()))),
            Value::LPolynomial { query, .. } => out.push(self.slot(Showing::Polynomial(*query))),
            Value::Parametrization(query) => out.push(self.slot(Showing::Morphism(*query))),
            Value::Test(tests) => out.push(self.slot(Showing::Truth(tests.clone()))),
            Value::Text(pieces) if !quoted => out.extend_from_slice(pieces),
            Value::Text(pieces) if pieces.iter().all(needs_no_escape) => {
                out.extend([&[literal("'")], &pieces[..], &[literal("'")]].concat());
            }
            Value::Element(element) if element.ring.base.prints_codes => out.push(Piece::Inline),
            Value::Element(element) if element.as_constant().is_ok_and(|c| c.level() == 0) => {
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
            Value::Element(_) | Value::Ring(_) | Value::Ideal(_) | Value::Space(_) | Value::FunctionField(_) => {
                out.push(Piece::Inline)
            }
            Value::Scheme(scheme) if scheme.is_curve => out.push(Piece::Inline),
            _ => out.push(self.gap(value)),
        }
        Ok(())
    }

    fn write_container(&mut self, id: usize, out: &mut Vec<Piece>) -> Outcome<()> {
        if let Some(query) = self.memory.query_of(id) {
            out.push(self.slot(Showing::List(query)));
            return Ok(());
        }
        let items = self.memory.items(id).map(<[Value]>::to_vec);
        match (self.memory.shape(id), items) {
            (Shape::List, Ok(items)) => self.write_all(&items, ["[", ", ", "]"], out)?,
            (Shape::Tuple, Ok(items)) => {
                self.write_all(&items, ["(", ", ", if items.len() == 1 { ",)" } else { ")" }], out)?
            }
            // Sage may sort a dictionary, which only keys of known text would reveal.
            (Shape::Dictionary, Ok(items)) if items.iter().step_by(2).all(|key| self.has_known_text(key)) => {
                out.push(literal("{"));
                for (n, pair) in items.chunks(2).enumerate() {
                    self.write_all(pair, [if n == 0 { "" } else { ", " }, ": ", ""], out)?;
                }
                out.push(literal("}"));
            }
            _ => out.push(self.gap(&Value::Container(id))),
        }
        Ok(())
    }

    fn has_known_text(&self, key: &Value) -> bool {
        let is_plain = |value: &Value| !is_long(value) && (value.as_int().is_ok() || value.as_string().is_ok());
        match key {
            Value::Container(id) => {
                self.memory.items(*id).is_ok_and(|items| items.len() <= 8 && items.iter().all(is_plain))
            }
            Value::Point(point) => {
                !point.space.ring.base.prints_codes
                    && point
                        .coordinates
                        .iter()
                        .all(|c| c.weight() <= 4 && c.as_constant().is_ok_and(|c| c.level() == 0))
            }
            _ => key.as_string().is_ok() || is_plain(key),
        }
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
        self.write(value, quoted, &mut out).map_or_else(|_| vec![self.gap(value)], |()| out)
    }

    /// `value` under a format such as `!r` or `:>4d`. Of a width, only the fact that it may add spaces matters.
    fn field(&mut self, value: &Value, format: &str) -> Vec<Piece> {
        let (conversion, format) = format.split_once(':').unwrap_or((format, ""));
        let width = format.trim_start_matches(['<', '>', '^']).trim_end_matches(['d', 's']);
        if width.starts_with('0') || !width.bytes().all(|digit| digit.is_ascii_digit()) {
            return vec![self.gap(value)];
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

    pub(super) fn percent_format(&mut self, format: &str, values: &Value) -> Outcome {
        let values = match values.known() {
            Ok(Value::Container(id)) if self.memory.shape(*id) == Shape::Tuple => self.sequence(values)?,
            _ => vec![values.clone()],
        };
        let (mut out, mut values) = (Vec::new(), values.iter());
        let unread = || Unknown::unread("this format");
        for part in percent_template(format).ok_or_else(unread)? {
            match part {
                Part::Literal(text) => out.push(literal(text)),
                Part::Field(conversion, width) => {
                    let (value, width) = (values.next().ok_or_else(unread)?, width.trim_start_matches('-'));
                    match conversion {
                        "s" | "d" | "i" | "r" => out.extend(self.field(value, &format!("!{conversion}:{width}"))),
                        _ => out.push(self.gap(value)),
                    }
                }
            }
        }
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
            self.trace.output.extend(before.into_iter().chain(own));
        }
        let end = self.pieces(end.unwrap_or(&newline), false);
        self.trace.output.extend(end);
        Ok(Value::None)
    }

    /// Shows the value of an expression statement, as a prompt does.
    pub(super) fn display(&mut self, value: Value) {
        match value {
            Value::None => return,
            // It may be `None`, which shows nothing.
            Value::Unknown(_) | Value::Builtin(_) | Value::Imported(_) => self.trace.output.push(Piece::Lines),
            _ => {
                let pieces = self.pieces(&value, true);
                self.trace.output.extend(pieces.into_iter().chain([literal("\n")]));
            }
        }
        self.memory.set(self.scope, &"_".into(), value);
    }
}

//! What Singular prints for a value, and what `string` makes of it.

use super::session::Session;
use super::value::{Data, Fault, Outcome, Value, check_length};
use crate::files::singular::claims::{Form, Piece, Shown};

fn text(text: &str) -> Piece {
    Piece::Text(text.into())
}

impl Session {
    /// Predicts the line that Singular prints for these values, or with `by_print` what the function `print` shows.
    pub(super) fn print(&mut self, values: &[Value], by_print: bool) {
        let mut pieces = Vec::new();
        let shown = values.iter().enumerate().try_for_each(|(n, value)| {
            pieces.extend((n > 0).then(|| text(" ")));
            self.show(value, 0, by_print, &mut pieces)
        });
        match self.certain().and(shown).and_then(|()| Data::text(pieces)) {
            Ok(Data::Text(pieces)) => {
                self.charge(|| Data::Text(pieces.clone()).weight());
                self.output.print(&pieces);
            }
            _ => {
                values.iter().for_each(|value| self.output.hide(&value.answers()));
                let is_prose = |value: &Value| value.data.as_str().is_some_and(|text| !text.contains(char::is_numeric));
                if !values.iter().all(is_prose) {
                    self.output.hide(&self.steering_answers());
                }
                self.output.gap();
            }
        }
    }

    /// Adds the pieces of a value that stands within `depth` lists.
    fn show(&mut self, value: &Value, depth: usize, by_print: bool, pieces: &mut Vec<Piece>) -> Outcome<()> {
        check_length(pieces.len())?;
        if !value.notes.answers.is_empty() || matches!(value.data, Data::Scalar(_)) {
            self.output.hide(&value.notes.answers);
        }
        match (&value.data, value.data.to_words()) {
            (Data::Answer(answer), _) => {
                pieces.push(Piece::Slot(Shown { answer: answer.clone(), line: self.printing_line(), depth, by_print }));
                pieces.extend(answer.form.is_list().then(|| text("\n")));
            }
            (Data::List(list), _) => {
                pieces.extend(list.entries.is_empty().then(|| text("empty list\n")));
                for (n, entry) in (1..).zip(&list.entries) {
                    pieces.push(text(&format!("[{n}]:\n")));
                    self.show(entry, depth + 1, false, pieces)?;
                    pieces.push(text("\n"));
                }
            }
            (Data::Intvec(_) | Data::Table(_), Ok(words)) => {
                let columns = if let Data::Table(table) = &value.data { table.columns } else { None };
                let (between, end) = if by_print && columns.is_some() { (" ", "\n") } else { (",", ",\n") };
                let columns = columns.unwrap_or(if by_print { 1 } else { usize::MAX });
                for (n, word) in words.iter().enumerate() {
                    pieces.extend((n > 0).then(|| text(if n % columns == 0 { end } else { between })));
                    self.show(word, depth, false, pieces)?;
                }
            }
            (Data::Ideal(_) | Data::Ring(_) | Data::Expansion(_), _) if depth > 0 => pieces.push(Piece::Lines),
            (data, _) => pieces.extend(self.string(data)?),
        }
        Ok(())
    }

    fn printing_line(&self) -> usize {
        self.call_line.unwrap_or(self.line)
    }

    /// What `string` makes of the value.
    pub(super) fn string(&self, data: &Data) -> Outcome<Vec<Piece>> {
        let joined = |parts: &[Value]| {
            let parts = parts.iter().map(|part| self.string(&part.data)).collect::<Outcome<Vec<_>>>()?;
            check_length(parts.iter().map(Vec::len).sum()).map(|()| parts.join(&text(",")))
        };
        Ok(match data {
            Data::Text(pieces) => pieces.to_vec(),
            Data::Answer(answer) if matches!(answer.form, Form::Int | Form::Intvec) => {
                let shown = Shown { answer: answer.clone(), line: self.printing_line(), depth: 0, by_print: false };
                vec![Piece::Slot(shown)]
            }
            Data::Int(n) if n.bits() < 32 => vec![text(&n.to_string())],
            Data::Intvec(_) | Data::Table(_) => joined(&data.to_words()?)?,
            Data::List(list) if list.entries.iter().all(|entry| entry.data.is_one_word()) => joined(&list.entries)?,
            _ if data.is_one_word() => vec![Piece::Word],
            _ => return Err(data.is_not("a string, a number or a polynomial")),
        })
    }

    /// Fills in each `%s`.
    pub(super) fn sprintf(&self, format: &[Piece], values: &[&Data]) -> Outcome {
        let unread = || Fault::Beyond("only `%s` is read in a format".into());
        let [Piece::Text(format)] = format else { return Err(unread()) };
        if format.matches('%').count() != values.len() || format.matches("%s").count() != values.len() {
            return Err(unread());
        }
        let mut pieces = Vec::new();
        for (n, part) in format.split("%s").enumerate() {
            pieces.push(text(part));
            pieces.extend(values.get(n).map_or(Ok(Vec::new()), |value| self.string(value))?);
        }
        Data::text(pieces)
    }
}

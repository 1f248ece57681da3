//! The entries of lists, ideals, intvecs and intmats.

use std::rc::Rc;

use super::session::Session;
use super::value::{Data, Fault, Likeness, Outcome, Table, Value, check_length};
use crate::arithmetic::poly::MultiPoly;
use crate::files::singular::claims::{Answer, Form};

impl Data {
    /// An intvec or an intmat.
    pub(super) fn table(entries: Vec<Value>, columns: Option<usize>) -> Outcome {
        check_length(entries.len())?;
        let ints = entries.iter().map(|entry| entry.data.to_small().ok().filter(|_| columns.is_none()));
        Ok(ints.collect::<Option<_>>().map_or_else(|| Self::Table(Rc::new(Table { entries, columns })), Self::Intvec))
    }

    /// The ints that the value gives to an intvec or an intmat, known or not.
    pub(super) fn to_words(&self) -> Outcome<Vec<Value>> {
        Ok(match self {
            Self::Intvec(ints) => ints.iter().map(|&n| Self::Int(n.into()).into()).collect(),
            Self::Table(table) => table.entries.clone(),
            Self::Answer(Answer { form: Form::Int, .. }) | Self::Scalar(_) => vec![self.clone().into()],
            _ => vec![Self::Int(self.to_small()?.into()).into()],
        })
    }

    /// The value as an operand beside an answer.
    pub(super) fn to_answer(&self) -> Outcome<Answer> {
        match self {
            Self::Answer(answer) => Ok(answer.clone()),
            Self::Int(_) => self.to_small().map(Answer::constant),
            _ => self.known().and(Err(Fault::Beyond("an answer is followed only in computations with ints".into()))),
        }
    }

    pub(super) fn answer(answer: Option<Answer>) -> Outcome {
        answer.map(Self::Answer).ok_or_else(|| Fault::Beyond("this computation with an answer is not followed".into()))
    }
}

/// The ints that `values` give, one after another.
pub(super) fn words(values: &[Value]) -> Outcome<Vec<Value>> {
    let mut words = Vec::new();
    for value in values {
        words.extend(value.data.to_words()?);
        check_length(words.len())?;
    }
    Ok(words)
}

pub(super) fn one_or_row(values: Vec<Value>) -> Value {
    <[Value; 1]>::try_from(values).map_or_else(|values| Data::Row(values).into(), |[value]| value)
}

/// The position, counted from 0, that an index of `whole` names.
fn position(whole: &Data, index: &[Value]) -> Outcome<usize> {
    let from_zero = |n: &Value| {
        usize::try_from(n.data.to_small()? - 1).map_err(|_| Fault::Fails("an index is not positive".into()))
    };
    match (if let Data::Table(table) = whole { table.columns.map(|n| (n, table.entries.len())) } else { None }, index) {
        (None, [n]) => from_zero(n),
        (Some((columns, length)), [row, column]) => {
            let (row, column) = (from_zero(row)?, from_zero(column)?);
            let position = Some(row * columns + column).filter(|&position| column < columns && position < length);
            position.ok_or_else(|| Fault::Fails("an index is outside the matrix".into()))
        }
        _ => Err(Fault::Beyond("this number of indices is not read here".into())),
    }
}

fn replaced<T: Clone>(entries: &[T], position: usize, entry: T, filler: T) -> Vec<T> {
    let mut entries = entries.to_vec();
    entries.resize(entries.len().max(position + 1), filler);
    entries[position] = entry;
    entries
}

impl Session {
    /// `whole[index]`, where the index may be a range.
    pub(super) fn entry(&self, whole: &Data, index: &[Value]) -> Outcome<Value> {
        if let Data::Answer(answer) = whole {
            let deeper = |answer: Option<Answer>, n: &Value| {
                let index = n.data.to_answer()?;
                Ok::<_, Fault>(answer.and_then(|answer| answer.entry(&index, n.data.to_small().ok())))
            };
            return Ok(Data::answer(index.iter().try_fold(Some(answer.clone()), deeper)?)?.into());
        }
        whole.known()?;
        if let [Value { data: range @ Data::Intvec(_), .. }] = index {
            let each = range.to_words()?.into_iter().map(|n| self.entry(whole, &[n]));
            return each.collect::<Outcome<_>>().map(one_or_row);
        }
        let position = position(whole, index)?;
        let found = match whole {
            Data::List(list) => list.entries.get(position).cloned(),
            Data::Table(table) => table.entries.get(position).cloned(),
            Data::Intvec(ints) => ints.get(position).map(|&n| Data::Int(n.into()).into()),
            Data::Ideal(ideal) => {
                ideal.generators(Likeness::Listed)?.get(position).map(|f| Data::Poly(f.clone()).into())
            }
            Data::Expansion(expansion) => Some(self.at_home(expansion).and(expansion.entry(position))?.into()),
            _ => {
                return Err(Fault::Beyond(
                    "only the entries of a list, an ideal, an intvec or an intmat are read".into(),
                ));
            }
        };
        found.ok_or_else(|| Fault::Fails(format!("there is no entry {}", position + 1)))
    }

    /// `whole` after an assignment to the entry that `indices` lead to.
    pub(super) fn with_entry(&mut self, whole: &Value, indices: &[Vec<Value>], values: &[Value]) -> Value {
        let is_list = matches!(whole.data, Data::List(_)) && values.len() == 1;
        // A list keeps the warnings of its entries apart.
        let sources = [std::slice::from_ref(whole), &indices[0], if is_list { &[] } else { values }].concat();
        let result = self.apply(&sources, |session, _| {
            let ([index, deeper @ ..], [value]) = (indices, values) else {
                return Err(Fault::Beyond("this assignment to several entries is not read".into()));
            };
            whole.data.known()?;
            let position = position(&whole.data, index)?;
            check_length(position + 1)?;
            match &whole.data {
                Data::List(list) => {
                    let gap = Data::Unknown(session.because("the list has a gap")).into();
                    let old = list.entries.get(position).unwrap_or(&gap);
                    let entry = if deeper.is_empty() { value.clone() } else { session.with_entry(old, deeper, values) };
                    Data::list(replaced(&list.entries, position, entry, gap))
                }
                Data::Ideal(ideal) if deeper.is_empty() => {
                    let entry = value.data.to_poly(&session.ring()?.field)?;
                    let generators =
                        replaced(ideal.generators(Likeness::Listed)?, position, entry, Rc::new(MultiPoly::ZERO));
                    Data::ideal(generators, Likeness::Listed)
                }
                Data::Intvec(ints) if deeper.is_empty() && matches!(value.data, Data::Int(_)) => {
                    Ok(Data::Intvec(replaced(ints, position, value.data.to_small()?, 0).into()))
                }
                Data::Intvec(_) | Data::Table(_) if deeper.is_empty() && value.data.is_one_word() => {
                    let columns = if let Data::Table(table) = &whole.data { table.columns } else { None };
                    let entry = value.data.to_words()?.remove(0);
                    Data::table(replaced(&whole.data.to_words()?, position, entry, Data::count(0).into()), columns)
                }
                _ => Err(Fault::Beyond("this assignment to an entry is not read".into())),
            }
        });
        self.lose_answers(result, values)
    }

    /// The intmat `old` after `values` are assigned to it, row by row.
    pub(super) fn filled(&mut self, old: &Value, values: &[Value]) -> Value {
        self.apply(values, |_, values| match (&old.data, values) {
            (_, [Value { data: Data::Table(table), .. }]) if table.columns.is_some() => Ok(Data::Table(table.clone())),
            (Data::Table(table), _) if values.len() > 1 || values.iter().all(|value| value.data.is_one_word()) => {
                let mut entries = words(values)?;
                entries.resize(table.entries.len(), Data::count(0).into());
                Data::table(entries, table.columns)
            }
            (_, [Value { data: matrix @ Data::Answer(Answer { form: Form::Any { .. }, .. }), .. }]) => {
                Ok(matrix.clone())
            }
            _ => old.data.known().and(Err(Fault::Beyond("this assignment to an intmat is not read".into()))),
        })
    }
}

/// An intmat of zeros, whose size is given as in `intmat M[2][3]`.
pub(super) fn zeros(size: &[Value]) -> Outcome {
    let length = |n: usize| {
        size.get(n).map_or(Ok(1), |value| position(&Data::NOTHING, std::slice::from_ref(value)).map(|n| n + 1))
    };
    let (rows, columns) = (length(0)?, length(1)?);
    check_length(rows * columns)?;
    Data::table(vec![Data::count(0).into(); rows * columns], Some(columns))
}

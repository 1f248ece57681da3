//! Calls that ask for an invariant: from their arguments to an entry in the ledger.

use std::rc::Rc;

use super::library;
use super::session::Session;
use super::value::{Data, Fault, Ideal, Likeness, Note, Outcome, Reason, Value};
use crate::arithmetic::poly::MultiPoly;
use crate::error::Error;
use crate::files::Entry;
use crate::files::singular::claims::{Answer, Asking, Form, Piece};
use crate::quantities::{INTERSECTION_MULTIPLICITY, Question};

const NO_STD: &str = "without `std` looks only at leading terms; the value given is the multiplicity at the origin";
const NO_LIST: &str = "\
    `iMult` takes one list, as in iMult(list(I,J)), and gives 0 otherwise; the value given is the multiplicity at the \
    origin";

/// The one generator of an ideal, up to a constant factor.
pub(super) fn principal(ideal: &Ideal) -> Outcome<Rc<MultiPoly>> {
    match ideal.generators(Likeness::SameIdeal)? {
        [f] => Ok(f.clone()),
        _ => Err(Fault::Beyond("this is read for one polynomial, not for several".into())),
    }
}

impl Session {
    /// Reports a query that cannot be read, or code that may hold one.
    pub(super) fn refuse(&mut self, line: usize, name: &str, reason: &Reason) {
        let call = Some(name).filter(|name| library::is_query(name));
        self.record(self.call_line.unwrap_or(line), call, &[], |_| Err(Fault::Unknown(reason.clone())));
    }

    /// Adds the entry for a question about `operands`, and returns its number.
    pub(super) fn record(
        &mut self,
        line: usize,
        call: Option<&str>,
        operands: &[Value],
        ask: impl FnOnce(&mut Self) -> Outcome<Question>,
    ) -> usize {
        let outer = std::mem::take(&mut self.notes);
        operands.iter().for_each(|operand| self.notes.merge(&operand.notes));
        let question = ask(self).map_err(|fault| Error::clone(&self.reason(fault)));
        let notes = std::mem::replace(&mut self.notes, outer);
        self.charge(|| 100 + operands.iter().map(|operand| operand.data.weight()).sum::<u64>());
        self.output.ledger.ask(Entry {
            call: call.map(String::from),
            iteration: (!self.rounds.is_empty()).then(|| self.rounds.join(", ")),
            comparable: notes.comparable(),
            warnings: notes.remarks.iter().map(|note| note.text.to_string()).collect(),
            ..Entry::new(line, question)
        })
    }

    /// Makes a question or a curve in the ring in use, and keeps the remarks about it as warnings.
    pub(super) fn asking<T>(&mut self, ask: impl FnOnce(&mut Asking<'_>) -> Outcome<T>) -> Outcome<T> {
        let ring = self.ring()?;
        self.notes.merge(&ring.notes);
        let mut asking = Asking {
            field: &ring.field,
            variables: &ring.variables,
            parameters: ring.parameters.iter().filter(|free| free.1.is_err()).map(|free| free.0.clone()).collect(),
            denominators: Vec::new(),
            ordering: ring.ordering,
            is_comparable: self.notes.comparable(),
            remarks: Vec::new(),
            may_balk: false,
        };
        let result = ask(&mut asking);
        let note = |text: String| Note { text: text.into(), comparable: asking.is_comparable };
        self.notes.remarks.extend(asking.remarks.into_iter().map(note));
        if asking.may_balk {
            self.guess();
        }
        result
    }

    /// A call of the function or procedure `name`, which gives or prints an invariant.
    pub(super) fn query(&mut self, name: &str, arguments: &[Value]) -> Value {
        let is_procedure = self.libraries.is_standard(name);
        let mut form = Self::form(name, arguments);
        let entry = self.record(self.call_line.unwrap_or(self.line), Some(name), arguments, |session| {
            if is_procedure {
                session.call_library(name)?;
            }
            if !library::is_computed(name) {
                return Err(Fault::Beyond(format!("`{name}` gives an invariant that imult does not compute")));
            }
            arguments.iter().try_for_each(|argument| argument.data.known())?;
            session.certain()?;
            session.question(name, arguments)
        });
        let is_known = self.output.ledger.entries[entry].question.is_ok();
        if is_procedure && (self.talkative || !is_known) || form.is_none() {
            self.guess();
        }
        form = form.filter(|&form| is_known || form == Form::Int);
        let answer = Data::Answer(Answer::new(entry, form.unwrap_or(Form::Int)));
        match (name, form) {
            ("displayInvariants" | "displayMultsequence", _) => {
                form.inspect(|_| self.print(&[answer.into()], false));
                Data::NOTHING.into()
            }
            ("Adj_div", _) => self.adjunction(entry, answer, arguments),
            ("Tjurina", _) => self.tjurina_ideal(entry, answer, arguments),
            (_, Some(_)) => answer.into(),
            (_, None) => Data::Unknown(self.because(format!("the value of `{name}` is not known"))).into(),
        }
    }

    /// The type of the answer, if it is known.
    fn form(name: &str, arguments: &[Value]) -> Option<Form> {
        match name {
            "deltaLoc" | "semigroup" => Some(Form::List { square: true }),
            "displayInvariants" => Some(Form::InvariantsDisplay),
            "displayMultsequence" => Some(Form::SequenceDisplay),
            "invariants" | "multsequence" => arguments.first().map(|argument| argument.data.branch_form(name)),
            _ => library::is_computed(name).then_some(Form::Int),
        }
    }

    fn question(&mut self, name: &str, arguments: &[Value]) -> Outcome<Question> {
        let data: Vec<_> = arguments.iter().map(|argument| &argument.data).collect();
        if let Some(question) = self.about_branches(name, &data) {
            return question;
        }
        if let ("Adj_div", [f, ..]) = (name, &data[..]) {
            return self.about_adjunction(f);
        }
        let ring = self.ring()?;
        let k = &ring.field;
        if let ("iMult", [Data::List(list)]) = (name, &data[..]) {
            list.entries.iter().for_each(|curve| self.notes.merge(&curve.notes));
        }
        if let Some(question) = self.about_unexpanded(name, &data) {
            return question;
        }
        self.asking(|asking| {
            asking.denominators = data.iter().flat_map(|argument| argument.denominators()).collect();
            Ok(match (name, &data[..]) {
                ("vdim" | "mult" | "dim" | "kbase", [ideal]) => {
                    let Ideal { generators, standard, .. } = &*ideal.to_ideal(k)?;
                    if !standard {
                        asking.differ(&format!("`{name}` {NO_STD}"));
                    }
                    match name {
                        "vdim" => asking.colength(generators)?,
                        "mult" => asking.mult(generators, ring.leads_by_order)?,
                        "dim" => asking.dimension(generators)?,
                        _ => asking.basis_size(generators)?,
                    }
                }
                ("milnor", [f]) => asking.milnor(&*principal(&*f.to_ideal(k)?)?)?,
                ("tjurina" | "Tjurina", [f]) => asking.tjurina(&*principal(&*f.to_ideal(k)?)?)?,
                ("tau_es", [f]) => asking.tau_es(&*f.to_poly(k)?)?,
                ("genus", _) if ring.parameters.iter().any(|parameter| parameter.1.is_ok()) => {
                    return Err(Fault::Fails("`genus` takes no extension field".into()));
                }
                ("genus", [ideal] | [ideal, Data::Text(_)]) => {
                    asking.genus(ideal.to_ideal(k)?.generators(Likeness::SameIdeal)?)?
                }
                ("deltaLoc", [f, ideal]) => {
                    asking.delta_loc(&*f.to_poly(k)?, ideal.to_ideal(k)?.generators(Likeness::SameIdeal)?)?
                }
                ("iMult", [Data::List(list)]) => match &list.entries[..] {
                    pair @ [_, _] => asking.colength(&Data::joined(pair, k)?.to_ideal(k)?.generators)?,
                    [] | [_] => return Err(Fault::Beyond("`iMult` gives 0 for fewer than two curves".into())),
                    curves => {
                        let curves = curves.iter().map(|curve| principal(&*curve.data.to_ideal(k)?));
                        asking.pairwise(&curves.collect::<Outcome<Vec<_>>>()?)?
                    }
                },
                ("iMult", _) => {
                    asking.differ(NO_LIST);
                    asking.colength(&Data::joined(arguments, k)?.to_ideal(k)?.generators)?
                }
                _ => return Err(Fault::Beyond(format!("`{name}` is not read with these arguments"))),
            })
        })
    }

    /// The standard basis that `Tjurina` returns. Called from the top level, it prints the Tjurina number.
    fn tjurina_ideal(&mut self, entry: usize, number: Data, arguments: &[Value]) -> Value {
        if self.talkative || self.output.ledger.entries[entry].question.is_err() {
            self.output.escape([entry]);
        } else if self.names.level() == 0 {
            let label = Data::text([Piece::Text("// Tjurina number =".into())]).unwrap_or(Data::NOTHING);
            self.print(&[label.into(), number.into()], false);
        }
        self.apply(arguments, |session, arguments| {
            let [f] = arguments else { return Err(Fault::Beyond("`Tjurina` is read with one argument".into())) };
            let ring = session.ring()?;
            let (f, denominators) = (principal(&*f.data.to_ideal(&ring.field)?)?, f.data.denominators());
            let generators = ring.partials(&f).chain([f.clone()]).collect();
            session.standard_basis("std", &[Data::cleared_ideal(generators, denominators, Likeness::SameIdeal)?.into()])
        })
    }

    /// Adds the entry for an exported ideal. No question was asked, so the ordering plays no part.
    pub(super) fn export(&mut self, line: usize, id: Option<&str>, values: &[Value]) {
        self.line = line;
        let entry = self.record(line, None, values, |session| {
            values.iter().try_for_each(|value| value.data.known())?;
            session.asking(|asking| {
                let ideal = Data::joined(values, asking.field)?;
                if let Data::Unexpanded(pair) = &ideal
                    && pair.generators.len() == 2
                {
                    return Ok(Question::at_origin(&INTERSECTION_MULTIPLICITY, asking.curves(&pair.generators)?));
                }
                let ideal = ideal.to_ideal(asking.field)?;
                let [f, g] = &ideal.generators[..] else {
                    return Err(Fault::Beyond(format!("two curves are expected, not {}", ideal.generators.len())));
                };
                let plane = asking.plane(&[f, g])?;
                let curves = [asking.curve(f, plane)?, asking.curve(g, plane)?];
                if asking.variables.len() > 2 {
                    let names = curves[0].variables.join(", ");
                    asking.remarks.push(format!("the ring has more variables; the curves are taken in {names}"));
                }
                Ok(Question::at_origin(&INTERSECTION_MULTIPLICITY, curves))
            })
        });
        self.output.ledger.entries[entry].id = id.map(String::from);
    }
}

//! `vdim`, `milnor`, `iMult` and `delta`, and what Singular's number means in each case.

use std::rc::Rc;

use super::ordering::Ordering;
use super::output::Printed;
use super::ring::Ring;
use super::session::Session;
use super::value::{Data, Fault, Likeness, Note, Notes, Outcome, Reason, Value, weight};
use crate::arithmetic::poly::{MultiPoly, Poly2, Term};
use crate::curve::{Curve, Point};
use crate::error::Error;
use crate::files::Entry;
use crate::quantities::{COLENGTH, DELTA, INTERSECTION_MULTIPLICITY, Place, Question};

const NO_STD: &str = "\
    `vdim` without `std` looks only at leading terms; the value given is the multiplicity at the origin";
const RADICAL: &str = "\
    the curve has a repeated component through the origin, and Singular's `delta` drops the repetition";
const GLOBAL: &str = "\
    the ordering is global, so Singular's number is the total over the affine plane, not the multiplicity at the \
    origin";
const MIXED: &str = "\
    the ordering is mixed, so Singular counts wherever the local variables vanish; the value given is the \
    multiplicity at the origin";
const UNUSUAL: &str = "\
    it is not known where this ordering makes Singular count; the value given is the multiplicity at the origin";

impl Session {
    /// Reports a query that cannot be read.
    pub(super) fn refuse(&mut self, line: usize, reason: &Reason) {
        self.record(self.call_line.unwrap_or(line), &[], |_| Err(Fault::Unknown(reason.clone())));
    }

    /// Adds the entry for a question about `operands`.
    pub(super) fn record(&mut self, line: usize, operands: &[Value], ask: impl FnOnce(&mut Self) -> Outcome<Question>) {
        let outer = std::mem::take(&mut self.notes);
        operands.iter().for_each(|operand| self.notes.merge(&operand.notes));
        let question = ask(self).map_err(|fault| Error::clone(&self.reason(fault)));
        let Notes(notes) = std::mem::replace(&mut self.notes, outer);
        let comparable = notes.iter().all(|note| note.comparable);
        let warnings = notes.iter().map(|note| note.text.to_string()).collect();
        self.charge(|| 100);
        self.entries.push(Entry { comparable, warnings, ..Entry::new(line, question) });
    }

    pub(super) fn query(&mut self, name: &str, arguments: &[Value]) -> Value {
        self.record(self.call_line.unwrap_or(self.line), arguments, |session| {
            arguments.iter().try_for_each(|argument| argument.data.known())?;
            session.certain()?;
            let ring = session.ring()?;
            session.notes.merge(&ring.notes);
            if name != "vdim" {
                session.unbounded()?;
            }
            match (name, arguments) {
                ("iMult", _) => session.imult(arguments, &ring),
                ("vdim", [ideal]) => session.vdim(&ideal.data, &ring),
                ("milnor", [curve]) => session.milnor(&curve.data, &ring),
                ("delta", [curve]) => session.delta(&curve.data, &ring),
                _ => Err(Fault::Beyond(format!("`{name}` is read with one argument"))),
            }
        });
        let answered = self.entries.last().is_some_and(|entry| entry.question.is_ok());
        if name == "delta" || name != "vdim" && (self.talkative || !answered) {
            self.printed.push(Printed::Anything);
        }
        Data::Answer(self.entries.len() - 1).into()
    }

    /// A warning about the query itself, which needs no line.
    fn remark(&mut self, comparable: bool, text: &str) {
        self.notes.0.push(Note { text: text.into(), comparable });
    }

    fn vdim(&mut self, ideal: &Data, ring: &Ring) -> Outcome<Question> {
        let ideal = ideal.to_ideal(&ring.field)?;
        if !ideal.standard {
            self.remark(false, NO_STD);
        }
        self.colength(&ideal.generators, ring)
    }

    fn milnor(&mut self, curve: &Data, ring: &Ring) -> Outcome<Question> {
        let ideal = curve.to_ideal(&ring.field)?;
        let [f] = ideal.generators(Likeness::Listed)? else {
            return Err(Fault::Beyond("`milnor` is read for one polynomial".into()));
        };
        let plane = plane(&[f], ring)?;
        let partials = plane.map(|n| f.derivative(n, &ring.field));
        Ok(self.pair(partials.each_ref(), plane, ring))
    }

    fn imult(&mut self, arguments: &[Value], ring: &Ring) -> Outcome<Question> {
        let curves = match arguments {
            [Value { data: Data::List(list), .. }] if list.entries.len() == 2 => &list.entries,
            [Value { data: Data::List(_), .. }] => {
                return Err(Fault::Beyond(
                    "`iMult` is read for a list of two curves; with more it adds up all pairs".into(),
                ));
            }
            _ => {
                let text = "`iMult` takes one list, as in iMult(list(I,J)), and gives 0 otherwise; the value given \
                            is the multiplicity at the origin";
                self.remark(false, text);
                arguments
            }
        };
        curves.iter().for_each(|curve| self.notes.merge(&curve.notes));
        self.colength(&Data::joined(curves, &ring.field)?.to_ideal(&ring.field)?.generators, ring)
    }

    fn delta(&mut self, curve: &Data, ring: &Ring) -> Outcome<Question> {
        let (k, Data::Poly(f)) = (&ring.field, curve) else {
            return Err(Fault::Beyond("`delta` is read for a polynomial".into()));
        };
        let f = self.curve(f, plane(&[f], ring)?, ring);
        self.warn_of_space(ring);
        let repeated = f.affine.gcd(&f.affine.derivative_x(k), k)?.gcd(&f.affine.derivative_y(k), k)?;
        self.charge(|| (f.affine.terms().len() as u64).pow(2));
        if repeated.order() != Some(0) {
            self.remark(false, RADICAL);
        }
        Ok(Question::at_origin(&DELTA, [f]))
    }

    /// The question behind the colength of an ideal.
    fn colength(&mut self, generators: &[Rc<MultiPoly>], ring: &Ring) -> Outcome<Question> {
        let mut distinct: Vec<&MultiPoly> = Vec::new();
        for f in generators.iter().filter(|f| !f.is_zero()) {
            if !distinct.contains(&&**f) {
                distinct.push(f);
            }
            if distinct.len() > 2 {
                return Err(Fault::Beyond(
                    "the ideal has more than two generators, so it is not a pair of curves".into(),
                ));
            }
        }
        let zero = MultiPoly::ZERO;
        let pair = [0, 1].map(|n| distinct.get(n).copied().unwrap_or(&zero));
        Ok(self.pair(pair, plane(&pair, ring)?, ring))
    }

    fn warn_of_space(&mut self, ring: &Ring) {
        if ring.variables.len() > 2 {
            let text = format!(
                "the ring has {} variables, so Singular's number is not about plane curves; the value given is the \
                 one at the origin of the plane",
                ring.variables.len()
            );
            self.remark(false, &text);
        }
    }

    fn pair(&mut self, pair: [&MultiPoly; 2], plane: [usize; 2], ring: &Ring) -> Question {
        let [f, g] = pair.map(|f| self.curve(f, plane, ring));
        self.warn_of_space(ring);
        match ring.ordering {
            Ordering::Local => {}
            Ordering::Global if self.notes.comparable() => {
                self.remark(true, GLOBAL);
                return Question::new(&COLENGTH, [f, g], Place::AffinePlane);
            }
            Ordering::Global => {
                self.remark(false, "the ordering is global, so Singular counts in the whole affine space")
            }
            Ordering::Mixed => self.remark(false, MIXED),
            Ordering::Unusual => self.remark(false, UNUSUAL),
        }
        Question::new(&INTERSECTION_MULTIPLICITY, [f, g], Place::Point(Point::origin(&ring.field)))
    }

    fn curve(&mut self, f: &MultiPoly, [x, y]: [usize; 2], ring: &Ring) -> Curve {
        self.charge(|| weight(f));
        let terms = f.terms().iter().map(|(monomial, c)| Term {
            i: monomial.exponent(x),
            j: monomial.exponent(y),
            c: c.clone(),
        });
        Curve::affine(ring.field.clone(), [x, y].map(|n| ring.variables[n].clone()), Poly2::from_distinct(terms))
    }

    /// Adds the entry for an exported ideal. No question was asked, so the ordering plays no part.
    pub(super) fn export(&mut self, line: usize, id: Option<&str>, values: &[Value]) {
        self.line = line;
        self.record(line, values, |session| {
            values.iter().try_for_each(|value| value.data.known())?;
            let ring = session.ring()?;
            session.notes.merge(&ring.notes);
            let ideal = Data::joined(values, &ring.field)?.to_ideal(&ring.field)?;
            let [f, g] = &ideal.generators[..] else {
                return Err(Fault::Beyond(format!("two curves are expected, not {}", ideal.generators.len())));
            };
            let plane = plane(&[f, g], &ring)?;
            let [f, g] = [f, g].map(|f| session.curve(f, plane, &ring));
            if ring.variables.len() > 2 {
                session.remark(
                    true,
                    &format!("the ring has more variables; the curves are taken in {}", f.variables.join(", ")),
                );
            }
            Ok(Question::new(&INTERSECTION_MULTIPLICITY, [f, g], Place::Point(Point::origin(&ring.field))))
        });
        if let Some(entry) = self.entries.last_mut() {
            entry.id = id.map(String::from);
        }
    }
}

/// Two variables of the ring, among which are all that occur.
fn plane(polynomials: &[&MultiPoly], ring: &Ring) -> Outcome<[usize; 2]> {
    let occurs = |&n: &usize| polynomials.iter().any(|f| f.degree_in(n) > 0);
    let (used, unused): (Vec<_>, Vec<_>) = (0..ring.variables.len()).partition(occurs);
    match [&used[..], &unused].concat()[..] {
        [x, y, ..] if used.len() <= 2 => Ok([x.min(y), x.max(y)]),
        [_, _, ..] => {
            Err(Fault::Beyond(format!("{} variables occur, so these are not curves in the affine plane", used.len())))
        }
        _ => Err(Fault::Beyond("the ring has one variable, so it is not a plane".into())),
    }
}

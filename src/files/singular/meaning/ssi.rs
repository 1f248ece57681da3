//! Singular's ssi links, versions 13 and 15: tagged objects as numbers between spaces.

use std::collections::HashMap;

use std::rc::Rc;

use num_bigint::BigInt;

use super::ring::{Ring, plain_ring};
use super::session::Session;
use super::value::{Data, Fault, Likeness, Outcome, Value};
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::{Monomial, MultiPoly};
use crate::files::singular::text::printout::MAX_VARIABLES;
use crate::limits::{Limit, MAX_CONSTANT_BITS};
use crate::syntax::{extension, prime_field};

const VERSIONS: [i64; 2] = [13, 15];
/// The deepest nesting of lists and commands.
const MAX_DEPTH: usize = 50;

pub(crate) fn recognise(text: &str) -> bool {
    let words: Vec<_> = text.lines().next().unwrap_or_default().split_ascii_whitespace().take(6).collect();
    words.len() == 5 && words[0] == "98" && words.iter().all(|word| word.parse::<u64>().is_ok())
}

/// A ring, with what it takes to read its coefficients.
struct Layout {
    ring: Ring,
    /// The ring of the parameters, if there are any, and whether they are algebraic.
    parameters: Option<(Rc<Layout>, bool)>,
    /// The generators of the ideal that the ring is a quotient by.
    quotient: Vec<MultiPoly>,
}

struct Reader<'a, 's> {
    rest: &'a str,
    line: usize,
    version: i64,
    session: &'s mut Session,
    current: Option<Rc<Layout>>,
    numbered: HashMap<i64, Rc<Layout>>,
    /// The polynomials that stand alone in the present ring, with their lines.
    loose: Vec<(usize, Value)>,
}

/// Adds an entry for each ideal, for each list of two polynomials, and for two polynomials that stand alone.
pub(crate) fn read(text: &str, session: &mut Session) {
    let mut reader =
        Reader { rest: text, line: 1, version: 0, session, current: None, numbered: HashMap::new(), loose: Vec::new() };
    let outcome = reader.objects();
    reader.session.line = reader.line;
    match outcome {
        Ok(()) => reader.pair_loose(),
        Err(fault) => _ = reader.session.record(reader.line, None, &[], |_| Err(fault)),
    }
    if let Some(last) = session.output.ledger.entries.last_mut().filter(|_| !text.ends_with(char::is_whitespace)) {
        last.warnings.push("Singular ends an ssi file with a space, so this one may have been cut short".into());
    }
}

fn damaged(what: &str) -> Fault {
    Fault::Beyond(format!("the ssi file is damaged or cut short: {what} is expected"))
}

impl<'a> Reader<'a, '_> {
    fn advance(&mut self, length: usize) -> Option<&'a str> {
        let taken;
        (taken, self.rest) = self.rest.split_at_checked(length)?;
        self.line += taken.matches('\n').count();
        Some(taken)
    }

    fn skip_spaces(&mut self) {
        self.advance(self.rest.len() - self.rest.trim_start().len());
    }

    fn word(&mut self) -> &'a str {
        self.skip_spaces();
        self.advance(self.rest.find(char::is_whitespace).unwrap_or(self.rest.len())).unwrap_or_default()
    }

    fn small(&mut self) -> Outcome<i64> {
        self.word().parse().map_err(|_| damaged("an integer"))
    }

    fn count(&mut self) -> Outcome<usize> {
        self.word().parse().map_err(|_| damaged("a count"))
    }

    fn string(&mut self) -> Outcome<&'a str> {
        let length = self.count()?;
        self.advance(1).and_then(|_| self.advance(length)).ok_or_else(|| damaged("a string"))
    }

    fn skip(&mut self, count: usize) -> Outcome<()> {
        (0..count).try_for_each(|_| self.small().map(drop))
    }

    fn objects(&mut self) -> Outcome<()> {
        while !self.rest.trim_start().is_empty() {
            self.session.context.check()?;
            let (line, data) = self.object(0)?;
            self.take(line, data);
        }
        Ok(())
    }

    fn take(&mut self, line: usize, data: Data) {
        match &data {
            Data::Poly(_) | Data::Scalar(_) => self.loose.push((line, data.into())),
            Data::Ideal(ideal) if ideal.generators.len() == 1 => self.loose.push((line, data.into())),
            Data::Ideal(_) | Data::Unknown(_) => {
                self.loose.clear();
                self.session.export(line, None, &[data.into()]);
            }
            _ => {}
        }
    }

    /// Polynomials that stand together are a pair, unless an ideal follows them as in a dump.
    fn pair_loose(&mut self) {
        let (lines, values): (Vec<_>, Vec<_>) = std::mem::take(&mut self.loose).into_iter().unzip();
        if let Some(&line) = lines.first() {
            self.session.export(line, None, &values);
        }
    }

    fn layout(&self) -> Outcome<Rc<Layout>> {
        self.current.clone().ok_or_else(|| damaged("a ring before its polynomials"))
    }

    /// The next object, and the line on which it starts.
    fn object(&mut self, depth: usize) -> Outcome<(usize, Data)> {
        if depth > MAX_DEPTH {
            return Err(Fault::Beyond(format!("objects are nested more than {MAX_DEPTH} deep")));
        }
        let (tag, line) = (self.small()?, self.line);
        self.session.line = line;
        let data = match tag {
            1 => self.skip(1).map(|()| Data::NOTHING)?,
            2 | 12 | 13 => self.string().map(|_| Data::NOTHING)?,
            3 => self.coefficient(&*self.layout()?).map(|_| Data::NOTHING)?,
            4 => self.rational().map(|_| Data::NOTHING)?,
            5 | 15 => {
                self.set_ring()?;
                if tag == 15 && !self.rest.trim_start().is_empty() {
                    return self.object(depth + 1);
                }
                Data::NOTHING
            }
            6 => self.poly(&*self.layout()?)?.map_or_else(|fault| Data::Scalar(self.session.reason(fault)), Data::from),
            7 => {
                let generators = self.ideal(&*self.layout()?)?;
                let ideal =
                    generators.and_then(|list| Data::ideal(list.into_iter().map(Rc::new).collect(), Likeness::Listed));
                ideal.unwrap_or_else(|fault| Data::Unknown(self.session.reason(fault)))
            }
            8 => {
                self.count()?
                    .checked_mul(self.count()?)
                    .ok_or_else(|| damaged("a size"))
                    .and_then(|count| (0..count).try_for_each(|_| self.poly(&*self.layout()?).map(drop)))?;
                Data::NOTHING
            }
            // A dump assigns each object with a command of two operands.
            11 => {
                let count = self.count()?;
                self.skip(1)?;
                (0..count).try_fold(Data::NOTHING, |_, _| self.object(depth + 1).map(|object| object.1))?
            }
            14 => {
                self.pair_loose();
                for _ in 0..self.count()? {
                    let (line, data) = self.object(depth + 1)?;
                    self.take(line, data);
                }
                self.pair_loose();
                Data::NOTHING
            }
            16 | 99 => Data::NOTHING,
            17 => self.count().and_then(|count| self.skip(count)).map(|()| Data::NOTHING)?,
            // Attributes, such as that of being a standard basis.
            21 => return self.skip(2).and_then(|()| self.object(depth + 1)),
            98 => {
                self.version = self.small()?;
                if !VERSIONS.contains(&self.version) {
                    return Err(Fault::Beyond(format!(
                        "ssi version {} is not read; versions 13 and 15 are",
                        self.version
                    )));
                }
                self.skip(3).map(|()| Data::NOTHING)?
            }
            _ => {
                return Err(Fault::Beyond(format!(
                    "ssi objects with the tag {tag} are not read, nor what follows them"
                )));
            }
        };
        Ok((line, data))
    }

    fn set_ring(&mut self) -> Outcome<()> {
        self.pair_loose();
        let layout = self.ring(false)?;
        let quotient = Fault::Beyond("a quotient ring is not a plane".into());
        self.session.enter_ring(if layout.quotient.is_empty() { Ok(layout.ring.clone()) } else { Err(quotient) });
        self.current = Some(layout);
        Ok(())
    }

    fn ring(&mut self, of_parameters: bool) -> Outcome<Rc<Layout>> {
        let (number, characteristic) = match self.small()? {
            -5 => {
                return self
                    .small()
                    .and_then(|n| self.numbered.get(&n).cloned().ok_or_else(|| damaged("a known ring")));
            }
            -6 => (Some(self.small()?), self.small()?),
            characteristic => (None, characteristic),
        };
        if characteristic < -2 || characteristic < 0 && of_parameters {
            let cause = "ssi does not keep the coefficients of a Galois field such as (9,a), and other coefficient \
                         rings are not read";
            return Err(Fault::Beyond(cause.into()));
        }
        let count = Some(self.count()?)
            .filter(|&count| count <= MAX_VARIABLES)
            .ok_or_else(|| damaged("a number of variables"))?;
        let variables = (0..count).map(|_| self.string().map(String::from)).collect::<Outcome<Vec<_>>>()?;
        (0..self.count()?).try_for_each(|_| self.ordering_block())?;
        let mut layout =
            Layout { ring: plain_ring(Field::rationals(), variables), parameters: None, quotient: Vec::new() };
        if characteristic < 0 {
            let inner = self.ring(true)?;
            layout.ring.field = inner.ring.field.clone();
            layout.ring.parameters =
                inner.ring.variables.iter().map(|name| self.session.transcendental(name.clone())).collect();
            match (characteristic, &inner.quotient[..], &mut layout.ring.parameters[..]) {
                (-1, [], _) => {}
                (-2, [modulus], [(name, value)]) => {
                    let modulus = modulus.to_univariate(0)?.ok_or_else(|| damaged("a minimal polynomial"))?;
                    let (field, root) = extension(&inner.ring.field, name, &modulus)?;
                    (layout.ring.field, *value) = (field, Ok(root));
                }
                _ => return Err(damaged("one minimal polynomial")),
            }
            layout.parameters = Some((inner, characteristic == -2));
        } else {
            let field = if characteristic == 0 { Field::rationals() } else { prime_field(&characteristic.into())? };
            layout.ring.field = field.with_context(self.session.context.clone());
        }
        layout.quotient = self.ideal(&layout)??.into_iter().filter(|f| !f.is_zero()).collect();
        let layout = Rc::new(layout);
        self.numbered.extend(number.map(|number| (number, layout.clone())));
        Ok(layout)
    }

    /// Skips a block of the ordering: its code, its variables, and the weights that some codes have.
    fn ordering_block(&mut self) -> Outcome<()> {
        let (code, first, last) = (self.small()?, self.count()?, self.count()?);
        let size = last.saturating_add(1).saturating_sub(first);
        let local_weights = if self.version < 15 { 17..=18 } else { 18..=19 };
        match code {
            1 | 12 | 13 => self.skip(size),
            5 if self.version >= 15 => self.skip(size.saturating_mul(size)),
            _ if local_weights.contains(&code) => self.skip(size),
            3..=5 | 8..=19 => Ok(()),
            _ => Err(Fault::Beyond(format!("the ordering with the ssi code {code} is not read"))),
        }
    }

    /// The outer fault stops the reading; the inner one costs only this ideal.
    fn ideal(&mut self, layout: &Layout) -> Outcome<Outcome<Vec<MultiPoly>>> {
        let generators = (0..self.count()?).map(|_| self.poly(layout)).collect::<Outcome<Vec<_>>>()?;
        Ok(generators.into_iter().collect())
    }

    fn poly(&mut self, layout: &Layout) -> Outcome<Outcome<MultiPoly>> {
        let mut terms = Vec::new();
        for _ in 0..self.count()? {
            let c = self.coefficient(layout)?;
            if self.small()? != 0 {
                return Err(damaged("a polynomial, not a vector,"));
            }
            let exponents =
                layout.ring.variables.iter().map(|_| self.count().map(|n| n as u64)).collect::<Outcome<Vec<_>>>()?;
            terms.push(c.and_then(|c| Ok((Monomial::new(exponents)?, c))));
        }
        Ok(terms.into_iter().collect::<Outcome<_>>().map(|terms| MultiPoly::new(terms, &layout.ring.field)))
    }

    fn coefficient(&mut self, layout: &Layout) -> Outcome<Outcome<Elem>> {
        let (ring, k) = (&layout.ring, &layout.ring.field);
        let Some((inner, is_algebraic)) = &layout.parameters else {
            return Ok(Ok(if k.characteristic() == 0 { self.rational()? } else { k.integer(self.small()?) }));
        };
        let value = |f: MultiPoly| {
            let needed = ring.parameters.iter().enumerate().map(|(n, (_, value))| match value {
                Err(reason) if f.degree_in(n) > 0 => Err(Fault::Unknown(reason.clone())),
                value => Ok(MultiPoly::constant(value.clone().unwrap_or_default())),
            });
            Ok(f.substitute(&needed.collect::<Outcome<Vec<_>>>()?, k)?.as_constant().unwrap_or_default())
        };
        let numerator = self.poly(inner)?.and_then(value);
        if *is_algebraic {
            return Ok(numerator);
        }
        // The denominator 1 is written as 0.
        let denominator = self.poly(inner)?.and_then(value);
        Ok(numerator.and_then(|n| denominator.map(|d| if d.is_zero() { n } else { k.div(&n, &d) })))
    }

    fn rational(&mut self) -> Outcome<Elem> {
        let (numerator, denominator) = match self.small()? {
            4 => (self.small()?.into(), Int::ONE),
            8 => (self.hexadecimal()?, Int::ONE),
            5 | 6 => (self.hexadecimal()?, self.hexadecimal()?),
            _ => return Err(damaged("a rational number")),
        };
        if denominator.is_zero() { Err(damaged("a denominator")) } else { Ok(Elem::ratio(&numerator, &denominator)) }
    }

    fn hexadecimal(&mut self) -> Outcome<Int> {
        let word = self.word();
        if word.len() as u64 > MAX_CONSTANT_BITS / 4 {
            return Err(Limit::Constant.into());
        }
        BigInt::parse_bytes(word.as_bytes(), 16).map(Int::from).ok_or_else(|| damaged("a hexadecimal integer"))
    }
}

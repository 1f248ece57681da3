//! What Singular's number means for each call on polynomials, in each kind of ring.

use std::rc::Rc;

use crate::arithmetic::circuit::Circuit;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{MultiPoly, Poly2, Term};
use crate::curve::{Curve, Expanded, Point};
use crate::error::Result;
use crate::families::{Family, Fraction};
use crate::files::{imperfect_field, invalid};
use crate::limits::Limit;
use crate::quantities::{self as table, Place, Quantity, Question, Value};
use crate::quantities::{Fact, Formula, Operation, Unary};

/// The most generators of an ideal that is asked about. They are compared in pairs.
const MAX_GENERATORS: usize = 2000;
/// In a smaller positive characteristic, `deltaLoc` counts points in place of branches.
const DELTA_LOC_CHARACTERISTIC: u64 = 181;

const RADICAL: &str = "the curve has a repeated component, and Singular drops the repetition or gives up";
const GLOBAL: &str = "\
    the ordering is global, so Singular's number is the total over the affine plane, not the multiplicity at the \
    origin";
const MIXED: &str = "\
    the ordering is mixed, so Singular counts wherever the local variables vanish; the value given is the \
    multiplicity at the origin";
const UNUSUAL: &str = "\
    it is not known where this ordering makes Singular count; the value given is the multiplicity at the origin";

/// The variables of the rings that Singular's `genus` makes for itself.
const NAMES_IN_GENUS: [&str; 4] = ["a", "t", "x", "y"];
const NAME_CLASH: &str = "\
    Singular's `genus` confuses a parameter named a, t, x or y with a variable of its own, and may then print a \
    wrong number; another name avoids that";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ordering {
    /// Every variable is below 1, and `vdim` counts at the origin.
    Local,
    /// Every variable is above 1, and `vdim` counts in the whole affine space.
    Global,
    /// `vdim` counts where the local variables vanish.
    Mixed,
    /// Zero weights and the like, whose effect is not modelled.
    Unusual,
}

/// One call in a ring, and what is learnt about it while its question is made.
pub(crate) struct Asking<'a> {
    pub(crate) field: &'a Field,
    pub(crate) variables: &'a [String],
    /// The parameters without a value. In a polynomial they follow the variables.
    pub(crate) parameters: Vec<String>,
    /// Those that were cleared from the arguments.
    pub(crate) denominators: Vec<Rc<MultiPoly>>,
    pub(crate) ordering: Ordering,
    /// False once Singular is known to answer another question.
    pub(crate) is_comparable: bool,
    pub(crate) remarks: Vec<String>,
    /// Whether Singular may print more than the answer, or stop with an error.
    pub(crate) may_balk: bool,
}

/// The question with the label of `question`, whose answer `make` gives from that of `question`.
fn through(question: Question, make: impl FnOnce(Formula) -> Option<Formula>) -> Result<Question> {
    let formula = make(Formula::asked(question.clone())).ok_or(Limit::SingularLength)?;
    Ok(Question { facts: vec![Fact::new(formula)], ..question })
}

fn finite(question: Question) -> Result<Question> {
    through(question, |answer| Formula::unary(Unary::Finite, answer))
}

impl Asking<'_> {
    /// Notes that Singular answers another question.
    pub(crate) fn differ(&mut self, remark: &str) {
        self.is_comparable = false;
        self.remarks.push(remark.into());
    }

    /// Two variables of the ring, among which are all that occur.
    pub(crate) fn plane(&self, polynomials: &[&MultiPoly]) -> Result<[usize; 2]> {
        let occurs = |&n: &usize| polynomials.iter().any(|f| f.degree_in(n) > 0);
        let (used, unused): (Vec<_>, Vec<_>) = (0..self.variables.len()).partition(occurs);
        match [&used[..], &unused].concat()[..] {
            [x, y, ..] if used.len() <= 2 => Ok([x.min(y), x.max(y)]),
            [_, _, ..] => {
                Err(invalid(format!("{} variables occur, so these are not curves in the affine plane", used.len())))
            }
            _ => Err(invalid("the ring has one variable, so it is not a plane")),
        }
    }

    /// The polynomial, with all variables but two set to 1.
    pub(crate) fn curve(&self, f: &MultiPoly, [x, y]: [usize; 2]) -> Result<Curve> {
        if let Some(name) = f.width().checked_sub(self.variables.len() + 1).map(|n| &self.parameters[n]) {
            return Err(invalid(format!(
                "the parameter `{name}` has no minimal polynomial, and this is not computed over a function field"
            )));
        }
        let terms =
            f.terms().iter().map(|(powers, c)| Term { i: powers.exponent(x), j: powers.exponent(y), c: c.clone() });
        Ok(Curve::affine(self.field.clone(), [x, y].map(|n| self.variables[n].clone()), Poly2::from_distinct(terms)))
    }

    /// The plane of a query. In a larger ring, Singular's number is about more than that.
    fn asked_plane(&mut self, polynomials: &[&MultiPoly]) -> Result<[usize; 2]> {
        let (plane, count) = (self.plane(polynomials)?, self.variables.len());
        if count > 2 {
            self.differ(&format!(
                "the ring has {count} variables, so Singular's number is not about plane curves; the value given is \
                 the one at the origin of the plane"
            ));
        }
        Ok(plane)
    }

    /// A quantity that Singular gets from a standard basis, so that the ordering decides where it counts.
    fn counted(&mut self, quantity: &'static Quantity, polynomials: &[&MultiPoly]) -> Result<Question> {
        let plane = self.asked_plane(polynomials)?;
        let (quantity, place) = self.placed(quantity, polynomials.len());
        if polynomials.iter().any(|f| f.width() > self.variables.len()) {
            return Ok(Question::of_family(quantity, self.family(polynomials, plane)?, place));
        }
        let curves = polynomials.iter().map(|f| self.curve(f, plane)).collect::<Result<Vec<_>>>()?;
        Ok(Question::new(quantity, curves, place))
    }

    /// The same for polynomials that are too large to expand.
    pub(crate) fn of_circuits(&mut self, quantity: &'static Quantity, circuits: &[Circuit]) -> Result<Question> {
        let curves = self.curves(circuits)?;
        let (quantity, place) = self.placed(quantity, curves.len());
        Ok(Question::new(quantity, curves, place))
    }

    pub(crate) fn curves(&self, circuits: &[Circuit]) -> Result<Vec<Curve>> {
        if self.variables.len() != 2 {
            return Err(Limit::Expansion.into());
        }
        circuits.iter().map(|f| Curve::from_circuit(f.clone(), self.variables, None, self.field)).collect()
    }

    /// Where the ordering makes Singular count, and what the quantity is called there for so many polynomials.
    fn placed(&mut self, quantity: &'static Quantity, count: usize) -> (&'static Quantity, Place) {
        let mut place = Place::Point(Point::origin(self.field));
        match self.ordering {
            Ordering::Local => {}
            Ordering::Global if self.is_comparable => {
                self.remarks.push(GLOBAL.into());
                place = Place::AffinePlane;
            }
            Ordering::Global => self.differ("the ordering is global, so Singular counts in the whole affine space"),
            Ordering::Mixed => self.differ(MIXED),
            Ordering::Unusual => self.differ(UNUSUAL),
        }
        let is_pair = *quantity == table::COLENGTH && count == 2 && matches!(place, Place::Point(_));
        (if is_pair { &table::INTERSECTION_MULTIPLICITY } else { quantity }, place)
    }

    /// The curves at the origin, where no variables occur but those of the plane.
    fn family(&self, polynomials: &[&MultiPoly], plane: [usize; 2]) -> Result<Family> {
        let indices = (0..self.variables.len()).map(|n| usize::from(n == plane[1])).chain(2..2 + self.parameters.len());
        let images: Vec<_> = indices.map(MultiPoly::variable).collect();
        let curves = self.fractions(polynomials)?.into_iter().map(|f| f.renumbered(&images, self.field));
        let variables = plane.map(|n| self.variables[n].clone());
        Family::new(self.field, &variables, &self.parameters, curves.collect::<Result<_>>()?, Some(Vec::new()))
    }

    /// The polynomials, of which one is divided by the denominators, so that their family has no member where one of those
    /// vanishes. The other members keep their curves.
    fn fractions(&self, polynomials: &[&MultiPoly]) -> Result<Vec<Fraction>> {
        let mut all: Vec<_> = polynomials.iter().map(|&f| Fraction::from(f.clone())).collect();
        let Some(f) = all.iter_mut().find(|f| !f.numerator().is_zero()) else { return Ok(all) };
        for denominator in distinct(&self.denominators)? {
            // A factor that cancels would be lost, so the division is repeated until none does.
            let mut degree = None;
            while degree.replace(f.numerator().degree()) != Some(f.numerator().degree()) {
                *f = f.div(&denominator.clone().into(), self.field)?;
            }
        }
        Ok(all)
    }

    /// `vdim`.
    pub(crate) fn colength(&mut self, generators: &[Rc<MultiPoly>]) -> Result<Question> {
        let (mut distinct, zero) = (distinct(generators)?, MultiPoly::ZERO);
        distinct.resize(distinct.len().max(2), &zero);
        self.counted(&table::COLENGTH, &distinct)
    }

    /// `mult`, which is the colength only if that is finite. Of one polynomial it is the degree of the leading term.
    pub(crate) fn mult(&mut self, generators: &[Rc<MultiPoly>], leads_by_order: bool) -> Result<Question> {
        match distinct(generators)?[..] {
            [f] if leads_by_order && (0..self.variables.len()).any(|n| f.degree_in(n) > 0) => {
                self.counted(&table::MULTIPLICITY, &[f])
            }
            _ => finite(self.colength(generators)?),
        }
    }

    /// The `size` of `kbase`, which is empty if the colength is infinite.
    pub(crate) fn basis_size(&mut self, generators: &[Rc<MultiPoly>]) -> Result<Question> {
        through(self.colength(generators)?, |length| {
            Formula::binary(Operation::Max, Formula::unary(Unary::AsInt, length)?, Formula::constant(0_u64.into()))
        })
    }

    /// `dim`, which in a plane is −1, 0 or 1 as the colength is 0, finite or infinite.
    pub(crate) fn dimension(&mut self, generators: &[Rc<MultiPoly>]) -> Result<Question> {
        if self.variables.len() != 2 || distinct(generators)?.is_empty() {
            return Err(invalid("`dim` is computed for an ideal other than 0 in two variables"));
        }
        let question = through(self.colength(generators)?, |length| {
            let is = |value| Formula::binary(Operation::Equal, length.clone(), Formula::constant(value));
            Formula::binary(Operation::Subtract, is(Value::Infinity)?, is(0_u64.into())?)
        });
        self.remarks.retain(|remark| remark != GLOBAL);
        Ok(Question { quantity: &table::EXPRESSION, ..question? })
    }

    /// `iMult` of more than two curves. After a pair that shares a component, Singular stops adding.
    pub(crate) fn pairwise(&mut self, curves: &[Rc<MultiPoly>]) -> Result<Question> {
        finite(self.counted(&table::PAIRWISE_INTERSECTIONS, &curves.iter().map(|f| &**f).collect::<Vec<_>>())?)
    }

    /// `milnor`, which looks only at the derivatives.
    pub(crate) fn milnor(&mut self, f: &MultiPoly) -> Result<Question> {
        let is_variable = |term: &&(crate::arithmetic::poly::Monomial, _)| {
            term.0.exponents().take(self.variables.len()).any(|exponent| exponent > 0)
        };
        let through_origin = MultiPoly::new(f.terms().iter().filter(is_variable).cloned().collect(), self.field);
        self.counted(&table::MILNOR, &[&through_origin])
    }

    pub(crate) fn tjurina(&mut self, f: &MultiPoly) -> Result<Question> {
        self.counted(&table::TJURINA, &[f])
    }

    /// The curve for a procedure that develops its branches at the origin, whatever the ordering.
    pub(crate) fn germ(&mut self, f: &MultiPoly) -> Result<Curve> {
        let plane = self.asked_plane(&[f])?;
        let (curve, k) = (self.curve(f, plane)?, self.field);
        let f = &curve.expanded(k)?.affine;
        let repeated = f.gcd(&f.derivative_x(k), k)?.gcd(&f.derivative_y(k), k)?;
        // In positive characteristic Singular loses the factors that are p-th powers, wherever they lie.
        if repeated.order() != Some(0) || k.characteristic() > 0 && repeated.degree() > 0 {
            self.differ(RADICAL);
        }
        self.may_balk |= repeated.degree() > 0
            || f.order().is_none_or(|order| order == 0)
            || !self.parameters.is_empty()
            || !self.is_comparable;
        Ok(curve)
    }

    pub(crate) fn tau_es(&mut self, f: &MultiPoly) -> Result<Question> {
        if self.ordering != Ordering::Local || self.variables.len() != 2 {
            return Err(invalid("`tau_es` needs two variables and a local ordering, and gives 0 otherwise"));
        }
        let curve = self.germ(f)?;
        if self.may_balk && self.is_comparable {
            self.differ("`tau_es` gives 0 for a polynomial with a repeated factor");
        }
        through(Question::at_origin(&table::EQUISINGULAR_TJURINA, [curve]), Some)
    }

    /// `genus`, of an affine curve or of a projective one.
    pub(crate) fn genus(&mut self, generators: &[Rc<MultiPoly>]) -> Result<Question> {
        let &[f] = &distinct(generators)?[..] else {
            return Err(invalid("`genus` is computed for a plane curve that one polynomial defines"));
        };
        let count = self.variables.len();
        let question = if f.width() > count {
            let degree = f.terms().iter().map(|term| term.0.exponents().take(count).sum()).max().unwrap_or(0_u64);
            if let Some(caveat) = imperfect_field(self.field.characteristic(), degree) {
                self.differ(caveat);
            }
            let family = Family::new(self.field, self.variables, &self.parameters, self.fractions(&[f])?, None)?;
            Question::of_family(&table::GENUS, family, Place::ProjectivePlane)
        } else {
            Question::new(&table::GENUS, [self.projective_curve("genus", f)?], Place::ProjectivePlane)
        };
        if self.parameters.iter().any(|name| NAMES_IN_GENUS.contains(&name.as_str())) {
            self.remarks.push(NAME_CLASH.into());
        }
        if self.ordering != Ordering::Global {
            self.differ("the ordering is not global, so Singular may lose components of the curve");
        }
        Ok(question)
    }

    /// The genus from `Adj_div`, which works in rings of its own.
    pub(crate) fn smooth_genus(&mut self, f: &MultiPoly) -> Result<Question> {
        Ok(Question::new(&table::SMOOTH_GENUS, [self.projective_curve("Adj_div", f)?], Place::ProjectivePlane))
    }

    fn projective_curve(&self, call: &str, f: &MultiPoly) -> Result<Curve> {
        if self.variables.len() != 2 && (self.variables.len() != 3 || !f.is_homogeneous()) {
            return Err(invalid(format!(
                "`{call}` is computed in two variables, or for a homogeneous polynomial in three"
            )));
        }
        let affine = self.curve(f, [0, 1])?.expanded(self.field)?;
        Ok(Expanded { variables: self.variables.into(), degree: f.degree(), ..affine }.into())
    }

    /// `deltaLoc`, at the points where `generators` vanish.
    pub(crate) fn delta_loc(&mut self, f: &MultiPoly, generators: &[Rc<MultiPoly>]) -> Result<Question> {
        let polynomials = [vec![f], distinct(generators)?].concat();
        let plane = self.asked_plane(&polynomials)?;
        if (1..DELTA_LOC_CHARACTERISTIC).contains(&self.field.characteristic()) {
            self.differ("in so small a characteristic, the third number of `deltaLoc` counts points, not branches");
        }
        let curves = polynomials.iter().map(|f| self.curve(f, plane)).collect::<Result<Vec<_>>>()?;
        Ok(Question::new(&table::ORBIT_INVARIANTS, curves, Place::AffinePlane))
    }
}

/// The generators other than 0, each once.
fn distinct(generators: &[Rc<MultiPoly>]) -> Result<Vec<&MultiPoly>> {
    let mut distinct: Vec<&MultiPoly> = Vec::new();
    for f in generators.iter().filter(|f| !f.is_zero()) {
        if !distinct.contains(&&**f) {
            distinct.push(f);
        }
        if distinct.len() > MAX_GENERATORS {
            return Err(Limit::SingularLength.into());
        }
    }
    Ok(distinct)
}

//! The routes to an intersection multiplicity, and what share of the work each gets.
//!
//! The walk through the tree answers nearly every query alone. Where it is slow, the gcd may find a shared component, a
//! gap or a division may find an easier pair, in characteristic 0 many primes avoid the growth of the coefficients, and
//! Fulton's algorithm cancels what the curves have in common. `docs/mathematics.md` says where each wins.

use std::borrow::Cow;
use std::rc::Rc;

use super::division::{Division, Outcome};
use super::lacunary::{self, Rewriting};
use super::origin::{moved, work_to_move};
use super::reductions::Reductions;
use super::small;
use super::walk::{Walk, finite};
use crate::arithmetic::context::within_limits;
use crate::arithmetic::field::{Elem, Field, Integral};
use crate::arithmetic::poly::Poly2;
use crate::error::{Error, Result};
use crate::germs::methods;
use crate::germs::schedule::{self, Schedule, Step};
use crate::limits::Limit;
use crate::multiplicity::Multiplicity;

// The benchmark for all shares and amounts of work here is the search for cliffs.

/// The budget of the first round, and what each coordinate of a term adds to it.
const FIRST_BUDGET: u64 = 24_000;
const FIRST_BUDGET_PER_TERM: u64 = 50;
/// Once the gcd has had a turn, the walk goes on alone for so much work for each coordinate of a term: a deep tree
/// translates each many times (benchmark: the dynatomic curves).
const WALK_CREDIT_PER_TERM: u64 = 4_000;
/// The proof by primes first measures every term, so it waits until it may spend so much on each.
const MEASURING_PER_TERM: u64 = 1_000;
/// A gcd that takes long is not 1, and so is likely to give the answer or a far easier pair.
const GCD_SHARE: f64 = 16.0;
/// The pairs that a rewriting leads to are mostly far easier, and across a gap they get the share of a gcd once. But a
/// chain of rewritings may lead nowhere, so a lasting share must be small.
const REWRITING_SHARE: f64 = 1.0;
/// The primes say beforehand what their proof takes, and a walk that is slow at all tends to be very slow.
const PRIMES_SHARE: f64 = 8.0;
/// The search for a gap takes a gcd at each degree, and so may be slow and still find nothing.
const GAP_SHARE: f64 = 4.0;
/// A division that goes on is raising the order, and so is likely to end well.
const DIVISION_SHARE: f64 = 2.0;
/// Fulton's algorithm seldom wins, and then by far.
const FULTON_SHARE: f64 = 1.0 / 16.0;
/// Above this degree of a number field, integral generators lengthen the coordinates by more than they save.
const MAX_REWRITTEN_DEGREE: usize = 16;
/// How often one query may be rewritten. This bounds the call stack too.
const MAX_DEPTH: u32 = 8;

static ORIGIN: [Elem; 2] = [Elem::ZERO; 2];

type Route<'a> = schedule::Route<'a, Multiplicity>;

/// The intersection multiplicity of `f` and `g` at `point`, with every shortcut.
pub(crate) fn multiplicity(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    by_routes([f, g], point, true, k)
}

/// The same with no help from Fulton's algorithm, so that each can check the other.
pub(crate) fn without_fulton(f: &Poly2, g: &Poly2, point: &[Elem; 2], k: &Field) -> Result<Multiplicity> {
    by_routes([f, g], point, false, k)
}

fn by_routes(curves: [&Poly2; 2], point: &[Elem; 2], with_fulton: bool, k: &Field) -> Result<Multiplicity> {
    let answer = |curves: [&Poly2; 2], point: &[Elem; 2], k: &Field| {
        Pair { with_fulton, ..Pair::new(curves, point, &k.metered()) }.schedule().answer()
    };
    let rest = lacunary::beyond_the_other(curves);
    let [f, g] = rest.as_ref().map_or(curves, |(kept, rest)| [kept, rest]);
    if k.characteristic() > 0 {
        return answer([f, g], point, k);
    }
    let at_origin = point.iter().all(Elem::is_zero);
    if at_origin && let Some(answer) = small::multiplicity([f, g]) {
        return Ok(Multiplicity::Finite(answer));
    }
    // With fractions, each sum and product takes a gcd. At the origin the walk clears those of the terms that it reads.
    let [f, g] = [f, g].map(|f| if at_origin { Cow::Borrowed(f) } else { f.with_fewer_fractions(k) });
    if let Some(integral) = (k.degree() <= MAX_REWRITTEN_DEGREE).then(|| Integral::of(k)).flatten() {
        let [f, g] = [&f, &g].map(|f| f.map_coefficients(|c| integral.scaled_image(c)));
        let point = point.each_ref().map(|c| integral.image(c));
        // The point may have gained a denominator, and a huge power of that is past the limits.
        match answer([&f, &g], &point, &integral.k) {
            Err(Error::Limit(Limit::Constant | Limit::WorkingSize)) if !at_origin => {}
            answer => return answer,
        }
    }
    answer([&f, &g], point, k)
}

#[derive(Clone)]
enum Curves<'a> {
    Given([&'a Poly2; 2]),
    Found(Rc<[Poly2; 2]>),
}

/// Two curves whose multiplicity at a point is the answer.
#[derive(Clone)]
pub(super) struct Pair<'a> {
    curves: Curves<'a>,
    point: &'a [Elem; 2],
    /// A [metered](Field::metered) field.
    k: &'a Field,
    /// How often the pair may still be rewritten.
    depth: u32,
    is_coprime: bool,
    with_fulton: bool,
}

impl<'a> Pair<'a> {
    pub(super) fn new(curves: [&'a Poly2; 2], point: &'a [Elem; 2], k: &'a Field) -> Self {
        let (curves, depth) = (Curves::Given(curves), MAX_DEPTH);
        Self { curves, point, k, depth, is_coprime: false, with_fulton: false }
    }

    fn curves(&self) -> [&Poly2; 2] {
        match &self.curves {
            Curves::Given(curves) => *curves,
            Curves::Found(curves) => curves.each_ref(),
        }
    }

    /// So much work for each coordinate of each term.
    fn per_term(&self, work: u64) -> u64 {
        work * (self.curves().iter().map(|f| f.terms().len()).sum::<usize>() * self.k.degree()) as u64
    }

    fn first_budget(&self) -> u64 {
        FIRST_BUDGET + self.per_term(FIRST_BUDGET_PER_TERM)
    }

    fn schedule(self) -> Schedule<'a, Multiplicity> {
        let (budget, k) = (self.first_budget(), self.k);
        Schedule::new(self.first_routes(), budget, k)
    }

    pub(super) fn first_routes(self) -> Vec<Route<'a>> {
        vec![self.clone().walk(), self.wide_gaps()]
    }

    fn walk(self) -> Route<'a> {
        let (mut walk, credit) = (Walk::new(self.curves(), self.point, self.k), self.per_term(WALK_CREDIT_PER_TERM));
        let mut sure_until = Some(self.k.context().spent() + credit / 8);
        let step = move |budget: u64| {
            // A walk that has had to go back will do so again, so it keeps only the first part of its credit.
            if walk.has_gone_back() && sure_until.take_if(|until| self.k.context().spent() > *until).is_some() {
                return Ok(Step::Needs(budget.saturating_add(1)));
            }
            walk.step(self.curves(), budget)
        };
        Route::new("walk", 1.0, step).essential().with_later_credit(credit)
    }

    fn wide_gaps(self) -> Route<'a> {
        let step = move |budget| {
            let may_rewrite = self.depth > 0 && self.point == &ORIGIN;
            let rewriting = if may_rewrite { lacunary::rewriting(self.curves(), self.k)? } else { None };
            let across = |rewriting| self.clone().sum("across a wide gap", rewriting).with_credit(budget).essential();
            Ok(Step::LeadsTo(rewriting.map(across).into_iter().chain([self.clone().gcd()]).collect()))
        };
        Route::new("wide gaps", GCD_SHARE, step).essential()
    }

    /// The route through the pairs of a `rewriting`, each with a schedule of its own.
    fn sum(self, name: &'static str, rewriting: Rewriting) -> Route<'a> {
        let summand = |(weight, curves)| {
            let (curves, depth) = (Curves::Found(Rc::new(curves)), self.depth - 1);
            (weight, Self { curves, depth, is_coprime: false, with_fulton: false, ..self }.schedule())
        };
        let (mut left, mut sum): (Vec<(i128, _)>, _) = (rewriting.into_iter().rev().map(summand).collect(), 0_i128);
        Route::new(name, REWRITING_SHARE, move |_| {
            while let Some((weight, schedule)) = left.last_mut() {
                match schedule.round()? {
                    None => return Ok(Step::Needs(0)),
                    Some(Multiplicity::Finite(n)) => sum = sum.saturating_add(weight.saturating_mul(n.into())),
                    Some(Multiplicity::Infinite) if *weight < 0 => return Ok(Step::LeadsTo(Vec::new())),
                    Some(infinite) => return Ok(Step::Answer(infinite)),
                }
                left.pop();
            }
            finite(sum).map(Step::Answer)
        })
    }

    /// A finite answer never relies on the gcd: the recursion ends only where no component is shared.
    fn gcd(self) -> Route<'a> {
        let step = move |_| {
            let ([f, g], k) = (self.curves(), self.k);
            let gcd =
                if self.is_coprime { Some(Poly2::monomial(Elem::ONE, 0, 0)) } else { within_limits(f.gcd(g, k))? };
            Ok(match gcd {
                Some(gcd) if gcd.evaluate(self.point, k)?.is_zero() => Step::Answer(Multiplicity::Infinite),
                gcd => Step::LeadsTo(vec![self.clone().move_to_the_origin(gcd)]),
            })
        };
        Route::new("gcd", GCD_SHARE, step).essential()
    }

    /// The other routes need curves at the origin with integer coordinates, and without their `gcd`, which is a unit.
    fn move_to_the_origin(self, gcd: Option<Poly2>) -> Route<'a> {
        // It waits for the second round, and until the walk has spent twice what a translation takes.
        let work = work_to_move(self.curves(), self.point, self.k).max(self.first_budget());
        let step = move |_| {
            let (k, divisor) = (self.k, gcd.as_ref().filter(|gcd| gcd.degree() > 0));
            let [f, g] = self.curves().map(|f| match divisor {
                Some(divisor) => f.exact_quotient(divisor, k).map(|f| Cow::Owned(f.primitive(k))),
                None => Ok(Cow::Borrowed(f)),
            });
            let curves = Curves::Found(Rc::new(moved([&*f?, &*g?], self.point, k)?));
            let pair = Self { curves, point: &ORIGIN, is_coprime: gcd.is_some(), ..self };
            // The walk itself is better off with new curves, and need not translate them again and again.
            let is_new = divisor.is_some() || self.point != &ORIGIN;
            Ok(if is_new { Step::Instead(pair.first_routes()) } else { Step::LeadsTo(pair.later_routes()) })
        };
        Route::new("move", GCD_SHARE, step).needing(work.saturating_mul(2 * GCD_SHARE as u64))
    }

    /// For a pair that has been [`moved`].
    pub(super) fn later_routes(self) -> Vec<Route<'a>> {
        let mut routes = Vec::new();
        if self.depth > 0 {
            routes.extend([self.clone().division(), self.clone().gaps()]);
        }
        if self.k.characteristic() == 0 {
            routes.push(self.clone().primes());
        }
        routes.extend(self.with_fulton.then(|| self.fulton()));
        routes
    }

    fn division(self) -> Route<'a> {
        let mut begun: Option<Division> = None;
        Route::new("division", DIVISION_SHARE, move |_| {
            let division = match &mut begun {
                Some(division) => division,
                None => begun.insert(Division::new(self.curves(), self.k)?),
            };
            Ok(match division.step(self.k)? {
                None => Step::Needs(0),
                Some(Outcome::Settled(answer)) => Step::Answer(Multiplicity::Finite(answer)),
                Some(Outcome::Remainder(curves)) => {
                    Step::LeadsTo(vec![self.clone().sum("remainder", vec![(1, curves)])])
                }
                Some(Outcome::Fruitless) => Step::LeadsTo(Vec::new()),
            })
        })
    }

    fn gaps(self) -> Route<'a> {
        let step = move |budget| {
            let rewriting = lacunary::across_any_gap(self.curves(), self.k)?;
            let across = |rewriting| self.clone().sum("across a gap", rewriting).with_credit(budget);
            Ok(Step::LeadsTo(Vec::from_iter(rewriting.map(across))))
        };
        Route::new("gaps", GAP_SHARE, step)
    }

    fn primes(self) -> Route<'a> {
        let (work, mut begun) = (self.per_term(MEASURING_PER_TERM), None::<Reductions>);
        let step = move |_| {
            Ok(match &mut begun {
                Some(reductions) if reductions.is_ready() => {
                    Step::Answer(Multiplicity::Finite(reductions.prove(self.k)?))
                }
                Some(reductions) => Step::Needs(reductions.trial(self.k)?),
                None => match Reductions::choose(self.curves(), self.is_coprime, self.k)? {
                    Some(reductions) => Step::Needs(begun.insert(reductions).least_work()),
                    None => Step::LeadsTo(Vec::new()),
                },
            })
        };
        Route::new("primes", PRIMES_SHARE, step).needing(work)
    }

    fn fulton(self) -> Route<'a> {
        let step = move |_| {
            let [f, g] = self.curves();
            methods::fulton(f, g, self.point, self.k).map(Step::Answer)
        };
        Route::new("fulton", FULTON_SHARE, step).needing(2 * FIRST_BUDGET)
    }
}

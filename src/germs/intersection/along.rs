//! The multiplicity as the sum of the orders of a large curve along the branches of another.

use crate::arithmetic::circuit::{Along, EXACT, Image, Interpretation, Jet, Jets, Order, Program};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::{Error, Result};
use crate::germs::branches::parametrisations;
use crate::germs::formula::{Numbers, Trial, deepening};
use crate::germs::schedule::Route;
use crate::limits::Limit;

/// The terms of the first trial.
const FIRST_TERMS: u64 = 2;
/// Each trial that fails for its short numbers is made again with numbers this many times as long.
const LONGER: [u64; 5] = [1, 16, 256, 2048, 16384];

/// A multiplicity. `None` stands for infinity, and a number past 64 bits for any that is no smaller.
type Count = Option<u128>;

/// The route along the branches of `small`, which is not zero.
pub(super) fn branch_route<'a>(
    small: &'a Poly2,
    large: &'a Program,
    at: &'a [Elem; 2],
    k: &'a Field,
) -> Route<'a, Count> {
    deepening("branches", 1.0, [FIRST_TERMS, large.len() as u64], k, move |n, numbers| {
        let (mut total, mut least) = (0_u128, 1);
        for (count, field, coordinates) in parametrisations(small, at, n, k)? {
            let image = image(&field, numbers)?;
            let reduced = |jet: &Jet| Ok::<_, Error>(Jet { terms: image.polynomial(jet.terms.clone())?, ..*jet });
            let coordinates = [reduced(&coordinates[0])?, reduced(&coordinates[1])?];
            match order_along(&*image.program(large)?, &coordinates, n, numbers, &image.k)? {
                Trial::Decided { answer: Some(order), least: own } => {
                    (total, least) = (total.saturating_add(order.saturating_mul(count.into())), least.max(own));
                }
                other => return Ok(other),
            }
        }
        Ok(Trial::Decided { answer: Some(total), least })
    })
}

/// The route along `f`, if that is smooth at the point.
pub(super) fn smooth_route<'a>(f: &'a Program, g: &'a Program, at: &'a [Elem; 2], k: &'a Field) -> Route<'a, Count> {
    deepening("smooth branch", 0.25, [2 * FIRST_TERMS, (f.len() + g.len()) as u64], k, move |n, numbers| {
        let image = image(k, numbers)?;
        let coordinates = smooth_branch(&*image.program(f)?, &image.point(at)?, n, &image.k)?;
        Ok(match order_along(&*image.program(g)?, &coordinates, n, numbers, &image.k)? {
            Trial::Undecided { next, goal, bits } => {
                Trial::Undecided { next, goal, bits: coordinates.iter().map(Jet::bits).fold(bits, u64::max) }
            }
            decided => decided,
        })
    })
}

fn image(k: &Field, numbers: Numbers) -> Result<Image> {
    if let Numbers::Modulo(count) = numbers { Image::modular(k, count) } else { Ok(Image::identity(k)) }
}

/// The order of a program along a branch, from series with n terms.
fn order_along(f: &Program, coordinates: &[Jet; 2], n: u64, numbers: Numbers, k: &Field) -> Result<Trial<Count>> {
    for times in LONGER {
        let along = Along::branch(coordinates, n, k)?.with_longer_numbers(times);
        let value = f.value(&along)?;
        let least = n.saturating_sub(value.as_ref().map_or(0, |series| series.spare_terms()));
        return Ok(match Order::of(&value) {
            Order::Is(order) => Trial::Decided { answer: Some(order), least },
            Order::AtLeast(order) if order > u64::MAX.into() => Trial::Decided { answer: Some(order), least },
            Order::Infinite => Trial::Decided { answer: None, least },
            Order::AtLeast(_) if along.has_lost_terms() && numbers == Numbers::Long => continue,
            Order::AtLeast(_) if along.has_lost_terms() => Trial::Undecided { next: 2 * n, goal: None, bits: u64::MAX },
            Order::AtLeast(_) => Trial::Undecided { next: 2 * n, goal: None, bits: along.longest() },
        });
    }
    Err(Limit::Constant.into())
}

/// The coordinates along `f` modulo tⁿ, by Newton's iteration. One of them moves by t, and the other may turn out exact.
fn smooth_branch(f: &Program, at: &[Elem; 2], n: u64, k: &Field) -> Result<[Jet; 2]> {
    let (linear, not_smooth) = (f.value(&Jets::at(at, 2, k))?, || Error::Unsupported("the curve is not smooth".into()));
    let slope = linear.terms.lowest_form().last().filter(|term| term.degree() == 1).ok_or_else(not_smooth)?;
    let (t, is_graph) = (Poly2::monomial(Elem::ONE, 1, 0), slope.j == 1);
    let jets = |y: &Poly2, n| Jets::new(at, if is_graph { [&t, y] } else { [y, &t] }, n, k);
    let mut root = Jet::new(Poly2::ZERO, 1);
    loop {
        let (known, y) = (root.precision, &root.terms);
        let ring = jets(y, if known < n { n.min(2 * known) } else { 2 * n });
        let value = f.value(&ring)?;
        if value.is_exact() && value.terms.is_zero() || known >= n {
            let precision = if value.is_exact() && value.terms.is_zero() { EXACT } else { known };
            let [x, y] = [ring.variable(0)?, ring.variable(1)?];
            let cut = |jet: Jet| Jet::new(jet.terms, precision);
            return Ok(if is_graph { [x, cut(y)] } else { [cut(x), y] });
        }
        // Modulo the square of the step, the difference quotient is the derivative.
        let (step, minus) = (Poly2::monomial(Elem::ONE, known, 0), k.neg(&Elem::ONE));
        let moved = f.value(&jets(&y.add(&step, k), n.min(2 * known)))?;
        let derivative = ring.sum(&[(&Elem::ONE, &moved), (&minus, &value)])?.lowered(known)?;
        let correction = ring.quotient(&value.lowered(known)?, &derivative)?;
        let precision = correction.precision.saturating_add(known).min(2 * known).min(n);
        if precision <= known {
            return Err(not_smooth());
        }
        root = Jet::new(y.sub(&correction.terms.map_exponents(|i, j| (i + known, j)), k), precision);
    }
}

//! How often a tangent meets a curve at a general point, and the curve that cuts out the points where it does so more often.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::power::try_power;
use crate::curve::{Curve, Expanded};
use crate::error::{Error, Result};
use crate::plane::locus::repeated_component;
use crate::plane::points::check_degree;

/// A reduced curve, with its components sorted by their generic contact.
pub(super) struct Contacts {
    pub(super) parts: Vec<Part>,
    /// The union of the components that are lines, if there are any.
    pub(super) lines: Option<Expanded>,
}

/// The components that have one generic contact. None is a line.
pub(super) struct Part {
    pub(super) curve: Expanded,
    pub(super) contact: u64,
    /// It passes through a smooth affine point of the curve just when the contact there is higher, and shares no component.
    pub(super) hessian: Poly2,
}

impl Contacts {
    pub(super) fn new(f: &Curve, k: &Field) -> Result<Self> {
        check_degree(f.degree(k)?)?;
        let f = reduced(f.expanded(k)?, k)?;
        let (mut rest, mut parts, p) = (f.affine.clone(), Vec::new(), k.characteristic());
        // A generic contact is 2 or a power of the characteristic, and only for a line is it above the degree.
        let powers = std::iter::successors(Some(p), |q| q.checked_mul(p)).take_while(|&q| q > 0);
        for contact in [2].into_iter().chain(powers.filter(|&q| q > 2)) {
            if contact > rest.degree() {
                break;
            }
            let whole = along_tangent(&rest, contact, k)?;
            let higher = rest.gcd(&whole, k)?;
            let own = rest.exact_quotient(&higher, k)?.unit_normal(k);
            if own.degree() > 0 {
                let hessian = if higher.degree() == 0 { whole } else { along_tangent(&own, contact, k)? };
                parts.push(Part { curve: f.with_equation(own, 0), contact, hessian });
            }
            rest = higher;
        }
        let lines = f.with_equation(rest.unit_normal(k), f.lines_at_infinity());
        Ok(Self { parts, lines: (lines.degree > 0).then_some(lines) })
    }
}

/// Refuses a constant, and a polynomial with a repeated factor.
fn reduced(f: Expanded, k: &Field) -> Result<Expanded> {
    f.check_is_not_constant()?;
    match repeated_component(&f, f.affine.repeated_part(k)?, k)? {
        None => Ok(f),
        Some(repeated) => Err(Error::Invalid(format!(
            "the curve has the repeated component {repeated}, along which it has no tangents: give each factor once"
        ))),
    }
}

/// The coefficient of sⁿ in f(x + s·∂f/∂y, y − s·∂f/∂x), which is f along the tangent at (x, y).
///
/// For n = 2, the Hessian is −2(d − 1)² times this on the curve. So this still serves where that factor is zero.
fn along_tangent(f: &Poly2, n: u64, k: &Field) -> Result<Poly2> {
    let (u, v) = (f.derivative_y(k), Poly2::ZERO.sub(&f.derivative_x(k), k));
    let power = |base: &Poly2, e: u64| try_power(base, e, Poly2::monomial(Elem::ONE, 0, 0), |a, b| a.mul(b, k));
    let mut sum = Poly2::ZERO;
    for i in 0..=n {
        k.check()?;
        let derivative = f.hasse_derivative([i, n - i], k);
        if !derivative.is_zero() {
            check_degree(derivative.degree() + i * u.degree() + (n - i) * v.degree())?;
            sum = sum.add(&power(&u, i)?.mul(&power(&v, n - i)?, k)?.mul(&derivative, k)?, k);
        }
    }
    Ok(sum)
}

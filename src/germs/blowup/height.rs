//! How many primes prove a multiplicity in characteristic 0 (`docs/mathematics.md`, "Proof by primes").
//!
//! Let f(0, y) = c·yᵃ + ⋯. The multiplicity is the order of N(x) = ∏ g(x, yᵢ(x)), over the a roots of f that vanish
//! at x = 0. A prime that spares c and gives a higher multiplicity divides the first coefficient of N, so the
//! product of all such primes is at most the height of that coefficient. All sizes here are base-2 logarithms,
//! rounded to the safe side by far more than floating point can err.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::arithmetic::work;
use crate::error::Result;

const MARGIN: f64 = 0.02;
/// A summand this far below the largest is counted as if it were only so far, which spares computing it.
const NEGLIGIBLE: f64 = -40.0;
/// A bound below this takes so few primes that improving it would cost more than it saves (benchmark: `contact` in
/// the search for cliffs).
const FEW_BITS: f64 = 200.0;

/// A term's size and its exponents of x and y.
type Size = [f64; 3];

/// The sizes of the coefficients of two curves that have integer coordinates.
pub(super) struct Heights {
    /// The coefficient c: a prime counts only if it spares this.
    pub(super) pivot: Elem,
    /// The terms of f other than c·yᵃ, divided by it.
    others: Vec<Size>,
    g: Vec<Size>,
    /// The exponent a.
    pub(super) roots: f64,
    /// The size of c.
    pivot_size: f64,
    /// By how much the denominators of N grow with each power of x.
    denominators: f64,
    field: Scale,
}

impl Heights {
    /// For curves through the origin, with the first normalised by [`with_rational_pivot`].
    pub(super) fn new(f: &Poly2, g: &Poly2, k: &Field) -> Self {
        let field = Scale::of(k);
        let sizes =
            |f: &Poly2| -> Vec<Size> { f.terms().iter().map(|t| [field.size(&t.c), t.i as f64, t.j as f64]).collect() };
        let mut others = sizes(f);
        let position = f.terms().iter().position(|term| term.i == 0).unwrap_or(0);
        let [c, _, roots] = others.remove(position);
        others.iter_mut().for_each(|[size, _, j]| (*size, *j) = (*size - c, *j - roots));
        // With C = c times the field's denominator, f(Cᵅx, Cᵝy)/(C·Cᵃᵝ) is integral, and monic in yᵃ.
        let beta = others.iter().filter(|t| t[1] == 0.0).map(|t| 1.0 / t[2]).fold(0.0, f64::max);
        let alpha = others.iter().filter(|t| t[1] > 0.0).map(|t| (1.0 - beta * t[2]) / t[1]).fold(0.0, f64::max);
        Self {
            pivot: f.terms()[position].c.clone(),
            others,
            g: sizes(g),
            roots,
            pivot_size: c,
            denominators: alpha * (c + field.denominator),
            field,
        }
    }

    /// The bits of primes which prove that the multiplicity is at least `order`, by Cauchy's estimate near the origin.
    pub(super) fn local(&self, order: u64) -> f64 {
        let bits = |rho: f64| {
            let r = self.radius(rho)?.min(self.denominators);
            let value = total(&self.g, r, rho).0 + self.field.denominator + MARGIN;
            Some((self.roots * value + order as f64 * (self.denominators - r + 1e-6)).max(0.0))
        };
        // Here the terms on the y-axis sum to at most Σ 2^(−1.5n) < 0.6 of the pivot.
        let rho = self.others.iter().filter(|t| t[1] == 0.0).map(|t| -t[0] / t[2] - 1.5).fold(0.0, f64::min);
        self.field.degree * least_of(bits, rho, 1.0 - rho / 4.0) + 1.0
    }

    /// The bits of primes that prove any multiplicity of curves without a common factor. N divides their resultant,
    /// which on the unit circle is at most the product of the sums along the rows of Sylvester's matrix. Replacing y by
    /// ρy multiplies the resultant by a known power of ρ, and may make those sums far smaller (benchmark: `multiple` in
    /// the search for cliffs).
    pub(super) fn global(&self) -> f64 {
        let f = self.others.iter().chain([&[0.0; 3]]).map(|[size, i, j]| [size + self.pivot_size, *i, j + self.roots]);
        let [f, g] = [f.collect(), self.g.clone()].map(|mut terms: Vec<Size>| {
            terms.sort_by(|a, b| a[2].total_cmp(&b[2]));
            terms.chunk_by(|a, b| a[2] == b[2]).map(|row| [total(row, 0.0, 0.0).0, 0.0, row[0][2]]).collect::<Vec<_>>()
        });
        let [d, e] = [&f, &g].map(|rows| rows.last().map_or(0.0, |row| row[2]));
        let bits = |rho: f64| {
            let [ours, theirs] = [&f, &g].map(|rows| total(rows, 0.0, rho).0 + self.field.denominator + MARGIN);
            e * ours + d * theirs - d * e * (rho - 1e-14 * rho.abs())
        };
        let step = 1.0 + bits(0.0).max(0.0) / (4.0 * d * e + 1.0);
        self.field.degree * least_of(|rho| Some(bits(rho)), 0.0, step).max(0.0) + 1.0
    }

    /// Nearly the largest r for which the pivot outweighs all other terms at |x| = r and |y| = ρ. By Rouché's theorem
    /// the a roots then stay below ρ.
    fn radius(&self, rho: f64) -> Option<f64> {
        let alone = self.others.iter().filter(|t| t[1] > 0.0).map(|t| -(t[0] + t[2] * rho) / t[1]);
        let mut r = alone.fold(self.denominators, f64::min);
        // The sum is convex in r, so Newton's method approaches it from above, and aims a little past the goal.
        for _ in 0..16 {
            let (sum, slope) = total(&self.others, r, rho);
            if sum < -MARGIN {
                return Some(r);
            }
            if slope < 0.01 {
                break;
            }
            r -= (sum + 5.0 * MARGIN) / slope;
        }
        None
    }
}

/// Nearly the least value of a bound that is convex in ρ, by a search that widens on success and narrows on failure.
fn least_of(bits: impl Fn(f64) -> Option<f64>, mut rho: f64, mut step: f64) -> f64 {
    let mut least = bits(rho).unwrap_or(f64::INFINITY);
    for _ in 0..24 {
        if least < FEW_BITS || step < 0.2 {
            break;
        }
        let better = |rho: f64| bits(rho).filter(|&bits| bits < 0.99 * least).map(|bits| (rho, bits));
        match better(rho - step).or_else(|| better(rho + step)) {
            Some(found) => ((rho, least), step) = (found, 1.5 * step),
            None => step /= 3.0,
        }
    }
    least
}

/// The size of the sum of the terms' absolute values at |x| = r and |y| = ρ, and its derivative in r.
fn total(terms: &[Size], r: f64, rho: f64) -> (f64, f64) {
    work::count(5 * terms.len());
    let value = |[size, i, j]: &Size| size + i * r + j * rho;
    let largest = terms.iter().map(value).fold(f64::NEG_INFINITY, f64::max);
    let (mut sum, mut moment, mut rounding) = (terms.len() as f64 * NEGLIGIBLE.exp2(), 0.0, 0.0_f64);
    for term in terms {
        // The parts of a value may be far larger than the value.
        let error = 1e-15 * (term[0].abs() + (term[1] * r).abs() + (term[2] * rho).abs());
        if value(term) + error - largest > NEGLIGIBLE {
            let share = (value(term) - largest).exp2();
            (sum, moment, rounding) = (sum + share, moment + term[1] * share, rounding.max(error));
        }
    }
    (largest + sum.log2() + rounding, moment / sum)
}

/// The multiple of `f` with coprime integer coordinates whose lowest term on the y-axis is rational; `None` if
/// x divides `f`.
pub(super) fn with_rational_pivot(f: &Poly2, k: &Field) -> Result<Option<Poly2>> {
    f.terms().iter().find(|term| term.i == 0).map(|pivot| with_rational(f, &pivot.c, k)).transpose()
}

/// The multiple of `f` with coprime integer coordinates in which its coefficient `c` is rational.
pub(super) fn with_rational(f: &Poly2, c: &Elem, k: &Field) -> Result<Poly2> {
    if c.level() == 0 {
        return Ok(f.primitive(k));
    }
    let inverse = k.try_inv(c)?;
    Ok(f.scale(&k.mul(&inverse, &k.primitive_scale([&inverse])), k).primitive(k))
}

/// The sizes that a number field brings in.
struct Scale {
    degree: f64,
    /// A bound on all conjugates of each generator.
    generators: Vec<f64>,
    /// The size of an integer that turns every element with integer coordinates into an algebraic integer.
    denominator: f64,
}

impl Scale {
    fn of(k: &Field) -> Self {
        let mut scale = Self { degree: k.degree() as f64, generators: Vec::new(), denominator: 0.0 };
        for level in k.levels() {
            let n = level.degree();
            // Cauchy's bound: a root is at most the largest (t·|cᵢ|)^(1/(n − i)), among the t lower terms.
            let lower = || level.modulus[..n].iter().enumerate().filter(|(_, c)| !c.is_zero());
            let terms = (lower().count() as f64).log2();
            let root = lower().map(|(i, c)| (terms + scale.size(c)) / (n - i) as f64).fold(f64::NEG_INFINITY, f64::max);
            scale.generators.push(root + 1e-6);
            // The generator times what makes its modulus integral is an algebraic integer.
            scale.denominator += (n - 1) as f64 * (k.common_denominator(&level.modulus).log2() + scale.denominator);
        }
        scale
    }

    /// A bound on all conjugates of an element, which is exact for a rational number.
    fn size(&self, c: &Elem) -> f64 {
        if let Some((numerator, denominator)) = c.as_ratio() {
            return numerator.log2() - if denominator.is_one() { 0.0 } else { denominator.log2() };
        }
        let terms = (0..).zip(c.coefficients(c.level())).filter(|(_, c)| !c.is_zero());
        let terms: Vec<Size> = terms.map(|(n, c)| [self.size(c), f64::from(n), 0.0]).collect();
        total(&terms, self.generators[c.level() as usize - 1], 0.0).0
    }
}

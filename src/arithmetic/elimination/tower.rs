//! The zeros of m(x) and g(x, y) over Q, orbit by orbit, each with one generator. No number field is computed in.

use std::sync::Arc;

use super::lanes::traces::Points;
use super::lanes::{Mask, Quotient, Ring, Table};
use super::lift::{Images, Memo, fractions, height_at_root, ratios, size};
use crate::arithmetic::factor::factor;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2};
use crate::error::Result;

/// The zeros of an irreducible m(x) and of a g(x, y) that is squarefree above its roots. All coefficients are integers.
pub(crate) struct Tower {
    m: Poly,
    /// The coefficients of 1, y, y², … in g. The last does not vanish at the roots of m.
    g: Vec<Poly>,
    /// m, and then those.
    table: Table,
    /// x + slope·y takes distinct values at the zeros. It is 0 if g is linear.
    slope: i32,
    /// At least the sum of the heights of the roots of g above one root of m.
    height: u64,
    /// Those of 1 and x, and those of the functions that [`ratios`](Self::ratios) is asked for.
    images: [Memo; 2],
}

/// One orbit of zeros: the point (X : Y : Z), in polynomials of a root of an irreducible one.
pub(crate) struct Representation {
    pub(crate) modulus: Poly,
    pub(crate) coordinates: [Poly; 3],
}

/// Polynomials in x and y, to be evaluated on the orbits of one tower.
pub(crate) struct Functions {
    table: Table,
    /// How many rows of the table each one has.
    lengths: Vec<usize>,
    size: u64,
    degrees: [u64; 2],
}

impl Functions {
    /// The coefficients are integers.
    pub(crate) fn new(polynomials: &[Poly2]) -> Result<Self> {
        let rows = polynomials.iter().map(Poly2::rows).collect::<Result<Vec<_>>>()?;
        let highest = |degree: fn(&Poly2) -> u64| polynomials.iter().map(degree).max().unwrap_or(0);
        Ok(Self {
            table: Table::new(rows.iter().flatten()),
            lengths: rows.iter().map(Vec::len).collect(),
            size: size(rows.iter().flatten()),
            degrees: [highest(Poly2::degree_x), highest(Poly2::degree_y)],
        })
    }
}

/// 1, −1, 2, −2, ….
pub(super) fn slopes() -> impl Iterator<Item = i32> {
    (1..).flat_map(|n| [n, -n])
}

/// The lanes in which x + slope·y is proved to take distinct values, as many as the algebra's dimension.
pub(super) fn separated(points: &Points<'_>, slope: i32, ring: &Ring) -> Result<Mask> {
    let (characteristic, _) = points.represent(slope, &[])?;
    Ok(points.sound & Quotient::new(&characteristic, ring).inverse(&ring.derivative(&characteristic))?.1)
}

impl Tower {
    /// The zeros of `m` and of `g`, a squarefree polynomial of positive degree over the field of a root of `m`.
    pub(crate) fn new(m: &Poly, g: &Poly, k: &Field) -> Result<Self> {
        let scale = k.primitive_scale(g.coefficients());
        let g = g.coefficients().iter().map(|c| Poly::new(c.coefficients(1).to_vec()).scale(&scale, k)).collect();
        let mut tower = Self::with_slope(m, g, 0, u64::MAX);
        // Each slope gets primes of its own, as all but finitely many of either will do.
        for (batch, slope) in slopes().enumerate().take_while(|_| tower.g.len() > 2) {
            let ring = &Ring::batch(batch, k.context())?;
            let mut images = tower.table.image(ring);
            let base = Quotient::new(&images.remove(0), ring);
            if separated(&Points::new(&base, images)?, slope, ring)? != 0 {
                tower.slope = slope;
                break;
            }
        }
        Ok(tower)
    }

    /// `height` is another bound for the field of that name.
    pub(super) fn with_slope(m: &Poly, g: Vec<Poly>, slope: i32, height: u64) -> Self {
        let (table, height) = (Table::new([m].into_iter().chain(&g)), height.min(height_at_root(&g, m)));
        Self { m: m.clone(), g, table, slope, height, images: Default::default() }
    }

    /// The number of zeros above each root of m.
    pub(crate) fn degree(&self) -> usize {
        self.g.len() - 1
    }

    /// The orbits. The caller may know that g is irreducible over the field of a root of m.
    pub(crate) fn orbits(&self, is_irreducible: bool, k: &Field) -> Result<Vec<Representation>> {
        if let [constant, z] = &self.g[..] {
            // A rational y needs no denominator.
            let ratio = k.div(constant.leading(), z.leading());
            let is_rational = constant.is_zero()
                || k.mul(z.coefficient(0), &ratio) == *constant.coefficient(0) && z.scale(&ratio, k) == *constant;
            let (constant, z) = if is_rational { (&Poly::constant(ratio), &Poly::one()) } else { (constant, z) };
            let (x, scale) = times_root(z, &self.m, k);
            let coordinates = [x, constant.scale(&k.neg(&scale), k), z.scale(&scale, k)];
            return Ok(vec![Representation { modulus: self.m.clone(), coordinates }]);
        }
        let functions = Functions::new(&[0, 1].map(|i| Poly2::monomial(Elem::ONE, i, 0)))?;
        let whole = self.characteristic(&functions, k)?;
        let moduli = if is_irreducible { vec![(whole, 1)] } else { factor(&whole, k)? };
        let orbit = |(modulus, _): (Poly, usize)| {
            let found = self.ratios_by(&modulus, (&functions, &self.images[0]), k)?;
            let (z, x, slope) = (&found[0], &found[1], k.integer(i64::from(self.slope)));
            let (generator, scale) = times_root(z, &modulus, k);
            let (x, z) = (x.scale(&scale, k), z.scale(&scale, k));
            Ok(Representation { modulus, coordinates: [x.scale(&slope, k), generator.sub(&x, k), z.scale(&slope, k)] })
        };
        moduli.into_iter().map(orbit).collect()
    }

    /// Polynomials in a root of `modulus`, that of an orbit, which are proportional to the values of `functions` there.
    /// Those are not all zero, and are the same in every call.
    pub(crate) fn ratios(&self, modulus: &Poly, functions: &Functions, k: &Field) -> Result<Vec<Poly>> {
        self.ratios_by(modulus, (functions, &self.images[1]), k)
    }

    fn ratios_by(&self, modulus: &Poly, (functions, memo): (&Functions, &Memo), k: &Field) -> Result<Vec<Poly>> {
        let of_root = |f: &Poly| size([f]).div_ceil(f.degree() as u64);
        let (x, mut y) = (of_root(&self.m), self.height);
        if self.slope != 0 {
            y = y.min(of_root(modulus) + x + self.slope_bits());
        }
        let height = functions.size + functions.degrees[0] * x + functions.degrees[1] * y;
        let images = |batch: usize, ring: &Ring| {
            let images = self.images(functions, memo, batch, ring)?;
            Ok(Arc::new((images.0[1..].to_vec(), images.1)))
        };
        ratios(modulus, height, images, self.work(functions), k)
    }

    /// The product of t − (x + slope·y) over all zeros, as a primitive polynomial.
    fn characteristic(&self, functions: &Functions, k: &Field) -> Result<Poly> {
        let (roots, above) = (self.m.degree() as u64, self.degree() as u64);
        let expected = above * size([&self.m]);
        // Its Mahler measure is the sum of the heights of its roots, and no coefficient exceeds that by the degree.
        let bound = expected + roots * self.height + roots * above * (self.slope_bits() + 1);
        let images = |batch: usize, ring: &Ring| {
            self.images(functions, &self.images[0], batch, ring).map(|images| (images.0[0].clone(), images.1))
        };
        // Two fractions that agree modulo more than twice their cross products are equal.
        let needed = |numerator: u64, denominator: u64| numerator.max(denominator) + bound + 2;
        let (coefficients, _) = fractions(images, needed, (expected, self.work(functions)), k)?;
        Ok(coefficients.into_iter().map(Elem::Int).collect::<Poly>().normalised(k))
    }

    /// At least log₂(1 + |slope|), by which the height of x + slope·y may exceed those of x and y together.
    fn slope_bits(&self) -> u64 {
        (u32::BITS - self.slope.unsigned_abs().leading_zeros()).into()
    }

    fn work(&self, functions: &Functions) -> usize {
        (self.m.degree() * self.degree()).pow(2) * (10 + 2 * functions.degrees[1] as usize / self.degree())
    }

    /// The characteristic polynomial, and then polynomials in the generator that are proportional to `functions`.
    fn images(&self, functions: &Functions, memo: &Memo, batch: usize, ring: &Ring) -> Result<Arc<Images>> {
        memo.get((batch, 0), || {
            let (mut own, rows) = (self.table.image(ring), functions.table.image(ring));
            let modulus = own.remove(0);
            let base = Quotient::new(&modulus, ring);
            let (points, mut rest) = (Points::new(&base, own)?, &rows[..]);
            let polynomials: Vec<_> = functions.lengths.iter().filter_map(|&n| rest.split_off(..n)).collect();
            let values = points.values(&polynomials)?;
            let (first, mut others) = match self.degree() {
                1 => (modulus, values.into_iter().flatten().collect()),
                _ => points.represent(self.slope, &values)?,
            };
            others.insert(0, first);
            Ok((others, points.sound))
        })
    }
}

/// The remainder of s·t·z(t) by `modulus`, and the least s > 0 that makes it integral. `z` is a remainder.
fn times_root(z: &Poly, modulus: &Poly, k: &Field) -> (Poly, Elem) {
    let quotient = k.div(z.coefficient(modulus.degree() - 1), modulus.leading());
    let scale = Elem::Int(quotient.denominator());
    (z.raised(1).scale(&scale, k).sub(&modulus.scale(&k.mul(&quotient, &scale), k), k), scale)
}

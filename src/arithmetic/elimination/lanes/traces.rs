//! The points m(x) = g(x, y) = 0 in terms of one generator θ = x + cy, by traces (Rouillier's representation).
//!
//! The characteristic polynomial μ of θ has the power sums Tr θᵏ. For any function β,
//! Σ β(P)·μ(t)/(t − θ(P)) is the polynomial part of μ(t)·Σ Tr(βθᵏ)/tᵏ⁺¹, and its value at θ is β·μ′(θ).

use super::vector::kernel;
use super::{Lanes, Mask, Quotient, Ring};
use crate::error::Result;

/// A function on the points: its coefficients of 1, y, …, which are remainders modulo m.
type Element = Vec<Vec<Lanes>>;

/// The algebra of functions on the points, in lanes.
pub(crate) struct Points<'a> {
    base: &'a Quotient<'a>,
    /// The first power of y that needs reducing, in terms of the lower ones.
    overflow: Element,
    pub(crate) sound: Mask,
}

impl<'a> Points<'a> {
    /// `g` has the coefficients of 1, y, y², …, at least two.
    pub(crate) fn new(base: &'a Quotient<'a>, mut g: Vec<Vec<Lanes>>) -> Result<Self> {
        let (inverse, sound) = base.inverse(&base.reduce(g.pop().unwrap_or_default())?)?;
        let factor = base.ring.scaled(&inverse, base.ring.integer(-1));
        let overflow = g.into_iter().map(|c| base.mul(&base.reduce(c)?, &factor)).collect::<Result<_>>()?;
        Ok(Self { base, overflow, sound })
    }

    /// The values of polynomials that are given by their coefficients of 1, y, y², ….
    pub(crate) fn values(&self, polynomials: &[&[Vec<Lanes>]]) -> Result<Vec<Element>> {
        let (base, ring, height) = (self.base, self.base.ring, self.overflow.len());
        let (mut sums, mut power) = (vec![vec![Vec::new(); height]; polynomials.len()], vec![Vec::new(); height]);
        power[0].push(ring.one);
        for j in 0..polynomials.iter().map(|rows| rows.len()).max().unwrap_or(0) {
            if j > 0 {
                power.rotate_right(1);
                let top = std::mem::take(&mut power[0]);
                for (c, d) in power.iter_mut().zip(&self.overflow) {
                    ring.add_scaled(c, ring.one, &base.mul(&top, d)?);
                }
            }
            for (sum, row) in sums.iter_mut().zip(polynomials).filter_map(|(sum, rows)| Some((sum, rows.get(j)?))) {
                let row = base.reduce(row.clone())?;
                for (c, d) in sum.iter_mut().zip(&power) {
                    ring.add_scaled(c, ring.one, &ring.product(&row, d)?);
                }
            }
        }
        sums.into_iter().map(|sum| sum.into_iter().map(|c| base.reduce(c)).collect()).collect()
    }

    /// μ, and for each of the `functions` β the polynomial whose value is β·μ′(θ).
    pub(crate) fn represent(&self, c: i32, functions: &[Element]) -> Result<(Vec<Lanes>, Vec<Vec<Lanes>>)> {
        let (ring, height) = (self.base.ring, self.overflow.len());
        let count = self.base.degree() * height;
        let (functions, overflow): (Vec<_>, _) = (functions.iter().map(flattened).collect(), flattened(&self.overflow));
        let recurrence = ring.scaled(&self.base.monic[..self.base.degree()], ring.integer(-1));
        // The linear form β ↦ Tr(βθᵏ), by its values on the xⁱyʲ.
        let (mut form, slope) = (self.trace()?, ring.integer(c));
        let (mut power_sums, mut sequences) = (Vec::new(), vec![Vec::new(); functions.len()]);
        for _ in 0..count {
            ring.context.check()?;
            sequences.iter_mut().zip(&functions).for_each(|(sequence, f)| sequence.push(dot(ring, f, &form)));
            times_generator(ring, &mut form, height, &recurrence, &overflow, &slope);
            power_sums.push(form[0]);
        }
        // Newton's identities give μ from the top down.
        let mut inverses: Vec<_> = (1..=count).map(|n| ring.integer(-(n as i32))).collect();
        ring.invert_all(&mut inverses);
        let mut characteristic = vec![ring.one; count + 1];
        for (n, inverse) in (0..count).rev().zip(inverses) {
            characteristic[n] = ring.mul(dot(ring, &characteristic[n + 1..], &power_sums), inverse);
        }
        let numerator = |sequence: &Vec<_>| (1..=count).map(|n| dot(ring, &characteristic[n..], sequence)).collect();
        let numerators = sequences.iter().map(numerator).collect();
        Ok((characteristic, numerators))
    }

    /// The traces of the xⁱyʲ, with j changing fastest.
    fn trace(&self) -> Result<Vec<Lanes>> {
        let (base, ring, degree, height) = (self.base, self.base.ring, self.base.degree(), self.overflow.len());
        // The power sums of the roots of m are the coefficients of m′/m.
        let mut raised = vec![Lanes::ZERO; 2 * degree];
        raised.extend(ring.derivative(&base.monic));
        let sums: Vec<_> = base.divided(raised)?.into_iter().rev().take(2 * degree).collect();
        let mut relative = vec![vec![ring.integer(height as i32)]];
        for j in 1..height {
            let mut sum = ring.scaled(&self.overflow[height - j], ring.integer(j as i32));
            for i in 1..j {
                ring.add_scaled(&mut sum, ring.one, &ring.product(&self.overflow[height - i], &relative[j - i])?);
            }
            relative.push(base.reduce(sum)?);
        }
        Ok((0..degree * height).map(|n| dot(ring, &relative[n % height], &sums[n / height..])).collect())
    }
}

/// The coefficients of the xⁱyʲ, with j changing fastest, up to the highest power of x that occurs.
fn flattened(element: &Element) -> Vec<Lanes> {
    let length = element.iter().map(Vec::len).max().unwrap_or(0);
    (0..length).flat_map(|i| element.iter().map(move |c| c.get(i).copied().unwrap_or_default())).collect()
}

kernel! {
    fn dot(ops, a: &[Lanes], b: &[Lanes]) -> Lanes {
        ops.dot(a, b)
    }
}

kernel! {
    /// Replaces a linear form ℓ by β ↦ ℓ(βθ).
    fn times_generator(
        ops,
        form: &mut Vec<Lanes>,
        height: usize,
        recurrence: &[Lanes],
        overflow: &[Lanes],
        slope: &Lanes,
    ) {
        let (count, slope) = (form.len(), *slope);
        for start in 0..overflow.len().saturating_sub(height).max(height) {
            let known = &form[start..];
            let next = ops.sum(recurrence.len(), |n| recurrence[n], |n| known[n * height]);
            form.push(next);
        }
        for start in (0..count).step_by(height) {
            let top = ops.dot(overflow, &form[start..]);
            for n in start..start + height {
                let times_y = if n + 1 < start + height { form[n + 1] } else { top };
                form[n] = ops.add(form[n + height], ops.mul(slope, times_y));
            }
        }
        form.truncate(count);
    }
}

//! The open set of parameter values on which a computation for the generic member is valid.

use super::gcd::{gcd, gcd_of_all, leading, quotient};
use super::resultant::{eliminant, resultant};
use super::values::Values;
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::MultiPoly;
use crate::error::Result;

/// What was assumed of the parameters. The polynomials are in those, and in a variable x that follows them.
///
/// Whether some values lie in the set is far quicker to tell than the equations of its complement are to find.
#[derive(Clone, Debug)]
pub(super) struct OpenSet {
    /// The number of parameters, and so that of x.
    pub(super) x: usize,
    /// Polynomials without x, which do not vanish.
    nonzero: Vec<MultiPoly>,
    /// Lists of pairs. In each list, the resultant in x of some pair does not vanish.
    coprime: Vec<Vec<[MultiPoly; 2]>>,
    /// Polynomials whose discriminant in x does not vanish. Their derivative has the degree that one expects.
    separable: Vec<MultiPoly>,
}

impl OpenSet {
    pub(super) fn new(parameters: usize) -> Self {
        Self { x: parameters, nonzero: Vec::new(), coprime: Vec::new(), separable: Vec::new() }
    }

    /// Assumes that a polynomial in the parameters, which is not zero, does not vanish.
    pub(super) fn avoid(&mut self, c: MultiPoly) {
        if c.width() > 0 && !self.nonzero.contains(&c) {
            self.nonzero.push(c);
        }
    }

    /// Assumes that two polynomials without a common factor get no common root.
    pub(super) fn keep_coprime(&mut self, pair: [MultiPoly; 2]) {
        match pair.iter().filter(|f| !f.is_zero() && f.degree_in(self.x) == 0).min_by_key(|f| f.degree()) {
            Some(c) => self.avoid(c.clone()),
            None if self.coprime.iter().any(|known| matches!(&known[..], [only] if *only == pair)) => {}
            None => self.coprime.push(vec![pair]),
        }
    }

    /// Returns the gcd of polynomials that are not all zero, and assumes that they get no common root but its roots.
    pub(super) fn common_factor(&mut self, list: &[MultiPoly], k: &Field) -> Result<MultiPoly> {
        let mut list: Vec<_> = list.iter().filter(|f| !f.is_zero()).collect();
        list.sort_by_key(|f| (f.degree_in(self.x), f.terms().len()));
        let mut common = list.first().map_or(MultiPoly::ZERO, |&f| f.clone());
        for f in list.into_iter().skip(1) {
            let smaller = gcd(&common, f, k)?;
            self.keep_coprime([quotient(&common, &smaller, k)?, quotient(f, &smaller, k)?]);
            common = smaller;
        }
        Ok(common)
    }

    /// As [`common_factor`](Self::common_factor), for a short list. Any pair with the gcd of all proves the claim, so with one
    /// parameter only those values are lost at which every such pair fails.
    pub(super) fn common_factor_of_few(&mut self, list: &[MultiPoly], k: &Field) -> Result<MultiPoly> {
        if self.x > 1 {
            return self.common_factor(list, k);
        }
        let (common, mut pairs) = (gcd_of_all(list, k)?, Vec::new());
        let rests = list.iter().map(|f| quotient(f, &common, k)).collect::<Result<Vec<_>>>()?;
        for (f, g) in rests.iter().enumerate().flat_map(|(n, f)| rests[..n].iter().map(move |g| (f, g))) {
            if f.degree_in(self.x).min(g.degree_in(self.x)) > 0 && gcd(f, g, k)?.degree_in(self.x) == 0 {
                pairs.push([f.clone(), g.clone()]);
            }
        }
        if pairs.len() < 2 {
            return self.common_factor(list, k);
        }
        self.coprime.push(pairs);
        Ok(common)
    }

    /// Assumes that the distinct roots of `f` stay distinct. One of them may go to infinity.
    pub(super) fn keep_separable(&mut self, f: MultiPoly, k: &Field) -> Result<()> {
        let derivative = f.derivative(self.x, k);
        if derivative.degree_in(self.x) + 1 < f.degree_in(self.x) {
            self.avoid(leading(&f, self.x, k)?);
            self.keep_coprime([f, derivative]);
        } else if f.degree_in(self.x) > 1 {
            self.separable.push(f);
        }
        Ok(())
    }

    pub(super) fn contains(&self, values: &Values) -> Result<bool> {
        let k = &values.field;
        if !values.avoid(&self.nonzero)? {
            return Ok(false);
        }
        // The first pair of each list suffices to find a member.
        for [f, g] in self.coprime.iter().map(|pairs| &pairs[0]) {
            let (a, b) = (values.polynomial(f)?, values.polynomial(g)?);
            let keeps_a_degree = a.degree() as u64 == f.degree_in(self.x) || b.degree() as u64 == g.degree_in(self.x);
            if !keeps_a_degree || a.is_zero() || b.is_zero() || !a.is_coprime(&b, k)? {
                return Ok(false);
            }
        }
        for f in &self.separable {
            let a = values.polynomial(f)?;
            if a.degree() as u64 != f.degree_in(self.x) || !a.is_coprime(&a.derivative(k), k)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Polynomials in the parameters, off whose zeros all the assumptions hold.
    pub(super) fn complement(&self, k: &Field) -> Result<Vec<MultiPoly>> {
        let mut list = self.nonzero.clone();
        for pairs in &self.coprime {
            let all = pairs.iter().map(|[f, g]| eliminant(f, g, self.x, k)).collect::<Result<Vec<_>>>()?;
            list.push(gcd_of_all(&all, k)?);
        }
        for f in &self.separable {
            list.push(quotient(&resultant(f, &f.derivative(self.x, k), self.x, k)?, &leading(f, self.x, k)?, k)?);
        }
        Ok(list)
    }
}

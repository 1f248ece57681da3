//! A branch as a place: a map from the charts of its resolution, along which functions are expanded to any precision.
//!
//! Where the branch leaves the resolution it is a graph Y(t). The curve's equation, pulled back through the charts, is a
//! power of t times a series h(t, Y) with a simple root there, so Newton's iteration finds Y in every characteristic. No
//! strict transform is needed, which for a thousand terms would have half a million.

use std::collections::BTreeMap;

use super::invariants::BranchInvariants;
use super::parametrise::{Substitution, orders, substitutions, through_charts};
use crate::arithmetic::circuit::EXACT;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::series::inverse;
use crate::arithmetic::poly::{Poly, Poly2};
use crate::curve::{Expanded, Point, exponents_in_chart};
use crate::error::{Error, Result};
use crate::germs::resolution::embedded::Embedded;
use crate::limits::dense_length;

/// An orbit of conjugate branches of a projective curve.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    /// The field of the branch's coefficients, which is its residue field if the point generates its own.
    pub(crate) field: Field,
    /// The number of conjugates over the field of the point.
    pub(crate) conjugates: u64,
    /// The order of the conductor along the branch: what an adjoint curve must reach.
    pub(crate) conductor: u64,
    /// That of the branch: the order along it of a general line through the point.
    pub(crate) multiplicity: u64,
    /// That of the whole curve at the point.
    curve_multiplicity: u64,
    chart: usize,
    at: [Elem; 2],
    /// The curve in that chart.
    equation: Poly2,
    substitutions: Vec<Substitution>,
    /// The power of t that divides the equation, once it is pulled back.
    order: u64,
}

impl Place {
    /// The places of the reduced curve `f` at `point`, in the order of [`branches`](super::branches). Only the context
    /// is taken from `k`.
    pub(crate) fn all_at(f: &Expanded, point: &Point, k: &Field) -> Result<Vec<Self>> {
        let ((chart, at), k) = (point.in_chart()?, &point.field.with_context(k.context().clone()));
        let equation = f.in_chart(chart);
        let mut resolution = Embedded::new(&equation, EXACT, &at, &f.variables, k)?;
        let cluster = resolution.cluster().ok_or_else(|| Error::Internal("a place on a repeated component".into()))?;
        let (mut found, lines) = (Vec::new(), cluster.orders());
        for (centre, exit) in std::mem::take(&mut resolution.exits) {
            // An adjoint has the multiplicity m − 1 wherever the curve has m, and Noether's formula adds these up.
            let meets = |(index, m): (usize, u64)| {
                m * (cluster.centres[index].multiplicity - 1) * cluster.centres[index].position.points
            };
            let path = cluster.multiplicities_towards(centre);
            let conductor = path.iter().copied().map(meets).sum();
            let order = lines[centre][1].total.try_into().unwrap_or(u64::MAX);
            for near in exit.points(resolution.tree.nodes[centre].field())? {
                let leaf = resolution.follow(centre, near)?;
                let node = &resolution.tree.nodes[leaf];
                let place = Self {
                    field: node.field().clone(),
                    conjugates: node.position.conjugates,
                    conductor,
                    multiplicity: path[0].1,
                    curve_multiplicity: cluster.multiplicity(),
                    chart,
                    at: at.clone(),
                    equation: equation.clone().into_owned(),
                    substitutions: substitutions(&resolution.tree, leaf),
                    order,
                };
                found.push((BranchInvariants::leaving(&cluster, centre), place));
            }
        }
        found.sort_by(|a, b| b.0.cmp(&a.0));
        Ok(found.into_iter().map(|(_, place)| place).collect())
    }

    pub(crate) fn is_at_infinity(&self) -> bool {
        self.chart < 2
    }

    /// The order of the form of this degree that is `f` where z = 1. The curve does not divide it.
    pub(crate) fn order_of(&self, f: &Poly2, degree: u64) -> Result<u64> {
        let mut precision = 1;
        loop {
            let order = match f.terms() {
                [term] => Some(self.monomial_orders(degree, precision)?([term.i, term.j])).filter(|&n| n < precision),
                _ => self.expansion(precision)?.form(f, degree)?.order().map(|n| n as u64),
            };
            match order {
                Some(order) => return Ok(order),
                None => precision *= 2,
            }
        }
    }

    /// The order of each monomial xⁱ·yʲ·z^(`degree` − i − j), as far as it is below `end`. It takes no long series.
    pub(crate) fn monomial_orders(&self, degree: u64, end: u64) -> Result<impl Fn([u64; 2]) -> u64 + use<>> {
        let of_graph = || -> Result<u64> {
            let mut terms = 2;
            loop {
                match self.graph(dense_length(terms)?)?.order() {
                    Some(order) => return Ok(order as u64),
                    None if terms >= end => return Ok(end),
                    None => terms *= 2,
                }
            }
        };
        let (chart, centred) = (self.chart, orders(&self.substitutions, of_graph)?);
        let [u, v] = [0, 1].map(|n| if self.at[n].is_zero() { centred[n] } else { 0 });
        Ok(move |[i, j]: [u64; 2]| {
            let (a, b) = exponents_in_chart(chart, i, j, degree);
            a.saturating_mul(u).saturating_add(b.saturating_mul(v))
        })
    }

    /// The coordinates along the branch modulo t^`precision`, where t is a uniformiser.
    pub(crate) fn expansion(&self, precision: u64) -> Result<Expansion> {
        self.expansion_for(precision, 1)
    }

    /// The same for polynomials with at least this `multiplicity` at the point, which need fewer terms of the coordinates.
    pub(crate) fn expansion_for(&self, precision: u64, multiplicity: u64) -> Result<Expansion> {
        let y = self.graph(dense_length(precision.saturating_sub(multiplicity * self.multiplicity))?)?;
        self.along(&y, precision, multiplicity)
    }

    /// The root Y modulo tⁿ. A difference quotient stands in for the derivative.
    fn graph(&self, n: usize) -> Result<Poly> {
        if n <= 1 {
            return Ok(Poly::ZERO);
        }
        let (known, k) = (n.div_ceil(2), &self.field);
        let (y, zeros) = (self.graph(known)?, dense_length(self.order)? + known);
        let pulled_back =
            |y: &Poly| self.along(y, self.order + n as u64, self.curve_multiplicity)?.local(&self.equation);
        let value = pulled_back(&y)?;
        if value.is_zero() {
            return Ok(y);
        }
        let slope = pulled_back(&y.clone().add_raised(&Poly::one(), known, k))?.sub(&value, k);
        if value.order() < Some(zeros) || slope.order() != Some(zeros) {
            return Err(Error::Internal("a branch is no simple root where it leaves the resolution".into()));
        }
        let (slope, gain) = (slope.lowered(zeros), n - known);
        let inverse = inverse(&slope, &k.try_inv(slope.coefficient(0))?, gain, &|a, b, n| a.mul_low(b, n, k), k);
        Ok(y.sub(&value.lowered(zeros).mul_low(&inverse, gain, k).raised(known), k))
    }

    /// The coordinates along the graph of the polynomial `y`, for polynomials with at least this `multiplicity`.
    fn along(&self, y: &Poly, precision: u64, multiplicity: u64) -> Result<Expansion> {
        let (n, k) = (dense_length(precision)?, &self.field);
        let known = precision.saturating_sub(multiplicity * self.multiplicity).max(1);
        let centred = through_charts(&self.substitutions, Poly2::from_rows([y.clone()]), known, k)?.series;
        let coordinate = |index: usize| -> Result<Poly> {
            let series = centred[index].clone().truncated(precision).rows()?.pop().unwrap_or_default();
            Ok(series.add(&Poly::constant(self.at[index].clone()), k))
        };
        let along = Expansion::new(self.chart, [coordinate(0)?, coordinate(1)?], n, k);
        // At the origin of the chart, each term of such a polynomial has that multiplicity by itself.
        Ok(if self.at.iter().all(Elem::is_zero) { Expansion { significant: known as usize, ..along } } else { along })
    }
}

/// The two coordinates of a chart as series, with those of their powers that have been asked for.
pub(crate) struct Expansion {
    pub(crate) field: Field,
    pub(crate) precision: usize,
    /// A product keeps at most so many terms from its first on.
    significant: usize,
    chart: usize,
    powers: [BTreeMap<u64, Poly>; 2],
}

impl Expansion {
    fn new(chart: usize, coordinates: [Poly; 2], precision: usize, k: &Field) -> Self {
        let powers = coordinates.map(|c| [Poly::one(), c].map(|power| power.truncated(precision)));
        let powers = powers.map(|powers| (0..).zip(powers).collect());
        Self { field: k.clone(), precision, significant: precision, chart, powers }
    }

    /// The constant terms alone, for which no branch has to be found.
    pub(crate) fn at(point: &Point, k: &Field) -> Result<Self> {
        let (chart, at) = point.in_chart()?;
        Ok(Self::new(chart, at.map(Poly::constant), 1, &point.field.with_context(k.context().clone())))
    }

    /// The series of the monomial xⁱ·yʲ·z^(`degree` − i − j).
    pub(crate) fn monomial(&mut self, [i, j]: [u64; 2], degree: u64) -> Result<Poly> {
        let [a, b] = exponents_in_chart(self.chart, i, j, degree).into();
        self.raise(0, a)?;
        self.raise(1, b)?;
        self.product(&self.powers[0][&a], &self.powers[1][&b])
    }

    /// The series of the form of this degree that is `f` where z = 1.
    pub(crate) fn form(&mut self, f: &Poly2, degree: u64) -> Result<Poly> {
        self.local(&f.map_exponents(|i, j| exponents_in_chart(self.chart, i, j, degree)))
    }

    /// So many terms of the quotient of two series, which has no pole. The precision exceeds them by the divisor's order.
    pub(crate) fn quotient(&self, dividend: &Poly, divisor: &Poly, terms: usize) -> Result<Poly> {
        let (k, loss) = (&self.field, divisor.order().filter(|order| order + terms <= self.precision));
        let loss = loss.filter(|&loss| dividend.order().is_none_or(|order| order >= loss));
        let loss = loss.ok_or_else(|| Error::Internal("a quotient of series has a pole, or too few terms".into()))?;
        let Some(order) = dividend.order().map(|order| order - loss).filter(|&order| order < terms) else {
            return Ok(Poly::ZERO);
        };
        let (unit, n) = (divisor.lowered(loss), terms - order);
        let inverse = inverse(&unit, &k.try_inv(unit.coefficient(0))?, n, &|a, b, n| a.mul_low(b, n, k), k);
        Ok(dividend.lowered(order + loss).mul_low(&inverse, n, k).raised(order))
    }

    /// The series of a polynomial in the coordinates of the chart.
    fn local(&mut self, f: &Poly2) -> Result<Poly> {
        let mut rows: BTreeMap<u64, Vec<Elem>> = BTreeMap::new();
        for term in f.terms() {
            self.raise(0, term.i)?;
            let (row, power) = (rows.entry(term.j).or_default(), self.powers[0][&term.i].coefficients());
            row.resize(row.len().max(power.len()), Elem::ZERO);
            let pairs = row.iter_mut().zip(power).filter(|(_, c)| !c.is_zero());
            pairs.for_each(|(sum, c)| self.field.add_mul(sum, c, &term.c));
        }
        rows.into_iter().try_fold(Poly::ZERO, |sum, (j, row)| {
            self.raise(1, j)?;
            Ok(sum.add(&self.product(&Poly::new(row), &self.powers[1][&j])?, &self.field))
        })
    }

    /// Computes a power of a coordinate, from the power before it if that is known and otherwise from two halves.
    fn raise(&mut self, index: usize, exponent: u64) -> Result<()> {
        if !self.powers[index].contains_key(&exponent) {
            let part = if self.powers[index].contains_key(&(exponent - 1)) { 1 } else { exponent / 2 };
            self.raise(index, part)?;
            self.raise(index, exponent - part)?;
            let power = self.product(&self.powers[index][&part], &self.powers[index][&(exponent - part)])?;
            self.powers[index].insert(exponent, power);
        }
        Ok(())
    }

    /// The product, with no work on the zeros that the factors start with.
    fn product(&self, a: &Poly, b: &Poly) -> Result<Poly> {
        self.field.check()?;
        Ok(match a.order().zip(b.order()).filter(|(m, n)| m + n < self.precision) {
            Some((m, n)) => {
                let terms = self.significant.min(self.precision - m - n);
                a.lowered(m).mul_low(&b.lowered(n), terms, &self.field).raised(m + n)
            }
            None => Poly::ZERO,
        })
    }
}

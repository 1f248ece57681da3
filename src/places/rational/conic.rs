//! A smooth conic in characteristic 0: a point on it, over a quadratic extension if need be, and the lines through that.

use super::integers::{exact_root, trial_division};
use super::lattice::{MAX_FIELD_DEGREE, Rows, identity, isolate, short_multiple, vectors};
use super::legendre::{Obstruction, Ternary, product};
use super::map::unproved;
use super::matrix::{Matrix, independent, inverse, multiplied, times, transposed};
use super::minimise::Lattice;
use super::reason::Reason;
use crate::arithmetic::factor::roots;
use crate::arithmetic::field::{Elem, Field, Int};
use crate::arithmetic::poly::Poly;
use crate::arithmetic::random::Random;
use crate::curve::fresh_name;
use crate::error::{Error, Result};

/// Over a number field, a point is sought on so many lines, divided by the square of the field's degree.
const LINES: usize = 4_000;

/// A conic in a basis that is improved as the search for a point goes on.
pub(super) struct Conic {
    /// The basis, in the given coordinates.
    pub(super) basis: Matrix,
    matrix: Matrix,
    /// The same form, if it is over Q.
    ternary: Option<Ternary>,
}

fn elements(rows: &Rows) -> Matrix {
    vectors(rows, &Field::rationals())
}

impl Conic {
    /// The conic of a regular symmetric matrix.
    pub(super) fn new(matrix: Matrix, k: &Field) -> Result<Self> {
        let mut this = Self { basis: elements(&identity(3)), matrix, ternary: None };
        if this.matrix.iter().flatten().all(|c| c.level() == 0) {
            let scale = k.primitive_scale(this.matrix.iter().flatten());
            let row = |row: &Vec<Elem>| row.iter().map(|c| k.mul(c, &scale).integer().clone()).collect();
            this.ternary = Some(Ternary::new(this.matrix.iter().map(row).collect(), k)?);
            this.reduce(k)?;
        }
        Ok(this)
    }

    fn reduce(&mut self, k: &Field) -> Result<()> {
        if let Some(ternary) = &mut self.ternary {
            ternary.reduce(k)?;
            (self.basis, self.matrix) = (elements(&ternary.basis), elements(&ternary.matrix));
        }
        Ok(())
    }

    fn product(&self, a: &[Elem], b: &[Elem], k: &Field) -> Elem {
        let terms = times(a, &self.matrix, k).into_iter().zip(b);
        terms.fold(Elem::ZERO, |sum, (a, b)| k.add(&sum, &k.mul(&a, b)))
    }

    pub(super) fn contains(&self, point: &[Elem], k: &Field) -> bool {
        point.iter().any(|c| !c.is_zero()) && self.product(point, point, k).is_zero()
    }

    /// The discriminant of the two points on the line through a and b.
    fn discriminant(&self, [a, b]: &Line, k: &Field) -> Elem {
        let mixed = self.product(a, b, k);
        k.sub(&k.mul(&mixed, &mixed), &k.mul(&self.product(a, a, k), &self.product(b, b, k)))
    }

    /// One of those points, given a root of the discriminant.
    fn point_on(&self, [a, b]: Line, root: &Elem, k: &Field) -> Vec<Elem> {
        let (first, mixed) = (self.product(&a, &a, k), self.product(&a, &b, k));
        if first.is_zero() { a } else { times(&[k.sub(root, &mixed), first], &[a, b], k) }
    }

    /// A point over `k` on one of these lines.
    fn search(&self, lines: impl Iterator<Item = Line>, k: &Field) -> Result<Option<Vec<Elem>>> {
        for line in lines {
            k.check()?;
            let square = Poly::new(vec![k.neg(&self.discriminant(&line, k)), Elem::ZERO, Elem::ONE]);
            if let Some(root) = roots(&square, k)?.pop() {
                return Ok(Some(self.point_on(line, &root, k)));
            }
        }
        Ok(None)
    }

    /// A point that takes no effort to find, over the field `k` of the coefficients.
    pub(super) fn evident_point(&self, k: &Field) -> Result<Option<Vec<Elem>>> {
        self.search(small_lines(1), k)
    }

    /// A point over `k`, or else over a quadratic extension, with that field and the reason for it. The generator avoids
    /// the names of the `variables`.
    pub(super) fn point(&mut self, variables: &[String], k: &Field) -> Result<(Vec<Elem>, Field, Option<Reason>)> {
        let mut reason = Reason::Undecided;
        if let Some(ternary) = &mut self.ternary {
            let obstruction = ternary.decide(k)?;
            self.reduce(k)?;
            let Some(obstruction) = obstruction else {
                let point = self.evident_point(&k.subfield(0))?;
                let point = point.ok_or_else(|| Error::Internal("a unimodular conic shows no point".into()))?;
                return Ok((point, k.clone(), None));
            };
            reason = Reason::over(k, obstruction)?;
        }
        if reason == Reason::Undecided {
            match self.over_number_field(k)? {
                Ok(point) => return Ok((point, k.clone(), None)),
                Err(found) => reason = found,
            }
        }
        let candidates = small_lines(2).map(|line| (squarefree_part(&self.discriminant(&line, k), k), line));
        let least = candidates.min_by_key(|((rest, _), _)| (rest.level(), rest.bits(), rest.as_int().map(Int::abs)));
        let ((rest, root), line) = least.ok_or_else(|| Error::Internal("there are no lines".into()))?;
        let modulus = Poly::new(vec![k.neg(&rest), Elem::ZERO, Elem::ONE]);
        if let Some(point) = self.search([line.clone()].into_iter(), k)? {
            return Ok((point, k.clone(), None));
        }
        let field = k.adjoin(&fresh_name('a', variables, k), modulus.coefficients());
        Ok((self.point_on(line, &field.mul(&root, &field.generator()), &field), field, Some(reason)))
    }

    /// A point over the number field `k`, or why none is found.
    fn over_number_field(&mut self, k: &Field) -> Result<Result<Vec<Elem>, Reason>> {
        if let Some(point) = self.search(small_lines(3).take((LINES / k.degree().pow(2)).max(13)), k)? {
            return Ok(Ok(point));
        }
        if k.degree() > MAX_FIELD_DEGREE {
            return Ok(Err(Reason::Undecided));
        }
        let matrix = short_multiple(&self.matrix, k)?;
        let mut lattice = Lattice::new(&matrix, k)?;
        let prime = lattice.minimise()?.map(|p| Obstruction::Divisor(p.into()));
        let obstruction = if lattice.is_definite()? { Some(Obstruction::Real) } else { prime };
        let short = lattice.vectors();
        let point = if obstruction.is_none() { self.search(short_lines(&short, k).take(LINES), k)? } else { None };
        let basis = independent(&short, k)?;
        let back = inverse(&basis, k)?.ok_or_else(unproved)?;
        let reduced = short_multiple(&multiplied(&multiplied(&basis, &matrix, k), &transposed(&basis), k), k)?;
        // A conic that is over Q, or is short already, gets the plainest extension as it is.
        let bits = |matrix: &Matrix| matrix.iter().flatten().map(Elem::bits).sum::<u64>();
        if point.is_some() || self.ternary.is_none() && 2 * bits(&reduced) < bits(&matrix) {
            (self.matrix, self.basis, self.ternary) = (reduced, multiplied(&basis, &self.basis, k), None);
        }
        Ok(point.map(|point| times(&point, &back, k)).ok_or(obstruction.map_or(Reason::Undecided, Reason::Local)))
    }

    /// The coefficients of 1, t and t² in a parametrisation, in the given coordinates. The point of t is the second one on
    /// the line from `point` to u + t·v.
    pub(super) fn parametrisation(&self, point: &[Elem], k: &Field) -> Result<Matrix> {
        let scale = k.primitive_scale(point);
        let point: Vec<_> = point.iter().map(|c| k.mul(c, &scale)).collect();
        let [u, v] = self.complement(&point, k)?;
        let products = |a: &[Elem]| k.mul(&self.product(&point, a, k), &k.integer(-2_i64));
        let (mixed, [of_u, of_v]) = (self.product(&u, &v, k), [products(&u), products(&v)]);
        let coefficients = vec![
            vec![self.product(&u, &u, k), of_u.clone(), Elem::ZERO],
            vec![k.add(&mixed, &mixed), of_v.clone(), of_u],
            vec![self.product(&v, &v, k), Elem::ZERO, of_v],
        ];
        Ok(multiplied(&multiplied(&coefficients, &vec![point, u, v], k), &self.basis, k))
    }

    /// Two vectors that make a basis with the point. Over Q it is a basis of the lattice, or the parameter would bring new
    /// primes into the coefficients.
    fn complement(&self, point: &[Elem], k: &Field) -> Result<Line> {
        let (mut rows, integers) = (identity(3), point.iter().map(|c| c.as_int().cloned()).collect::<Option<Vec<_>>>());
        if let (Some(ternary), Some(point)) = (&self.ternary, integers) {
            let values = rows.iter().map(|row| product(&ternary.matrix, row, &point)).collect();
            isolate(&mut rows, values, k)?;
            // The first two rows span the tangent, and on it these functions vanish just at the point.
            for (i, j) in [(0, 1), (0, 2), (1, 2)] {
                let values = rows[..2].iter().map(|row| &(&row[i] * &point[j]) - &(&row[j] * &point[i])).collect();
                isolate(&mut rows[..2], values, k)?;
            }
            rows.swap(0, 2);
        } else {
            let simplest = (0..3).filter(|&i| !point[i].is_zero()).min_by_key(|&i| (point[i].level(), point[i].bits()));
            rows.remove(simplest.unwrap_or(0));
        }
        let rows = elements(&rows);
        Ok([rows[0].clone(), rows[1].clone()])
    }
}

/// Two points that span a line.
type Line = [Vec<Elem>; 2];

/// The line with this equation, which is not zero.
fn line(equation: [Elem; 3], k: &Field) -> Line {
    let i = equation.iter().position(|c| !c.is_zero()).unwrap_or(0);
    [(i + 1) % 3, (i + 2) % 3].map(|j| {
        let mut point = vec![Elem::ZERO; 3];
        (point[i], point[j]) = (k.neg(&equation[j]), equation[i].clone());
        point
    })
}

/// The lines whose equations have integer coefficients up to this size, the simplest first.
fn small_lines(size: i64) -> impl Iterator<Item = Line> {
    let all = (0..=size).flat_map(|a| (-size..=size).flat_map(move |b| (-size..=size).map(move |c| [a, b, c])));
    let mut equations: Vec<_> = all.filter(|&equation| equation > [0; 3]).collect();
    equations.sort_by_key(|equation| equation.iter().map(|c| c * c).sum::<i64>());
    equations.into_iter().map(|equation| line(equation.map(|c| Elem::Int(c.into())), &Field::rationals()))
}

/// Lines through two sums of ever more of these vectors.
fn short_lines<'a>(vectors: &'a Matrix, k: &'a Field) -> impl Iterator<Item = Line> + 'a {
    let mut random = Random::new(1);
    let lines = (0_u64..).map(move |n| {
        [(); 2].map(|()| {
            let mut signs = vec![Elem::ZERO; vectors.len()];
            for _ in 0..=random.below(1 + (1 + n / 64).ilog2() as u64) {
                let sign = k.integer(2 * random.below(2) as i64 - 1);
                k.add_assign(&mut signs[random.below(vectors.len() as u64) as usize], &sign);
            }
            times(&signs, vectors, k)
        })
    });
    lines.filter(|[a, b]| (0..3).any(|i| k.mul(&a[i], &b[(i + 1) % 3]) != k.mul(&a[(i + 1) % 3], &b[i])))
}

/// Writes c as r·s², where r has integer coordinates and no square factor that is easy to see. Returns r and s.
fn squarefree_part(c: &Elem, k: &Field) -> (Elem, Elem) {
    let denominator = c.denominator();
    let (cleared, mut root) = (c.cleared(&denominator.pow(2)), Int::ONE);
    let mut content = k.inv(&k.primitive_scale([&cleared])).integer().clone();
    for part in trial_division(&content) {
        let part = exact_root(&part).unwrap_or(part);
        while let (quotient, rest) = content.div_rem(&part.pow(2))
            && rest.is_zero()
        {
            (content, root) = (quotient, &root * &part);
        }
    }
    (k.div(&cleared, &Elem::Int(root.pow(2))), Elem::ratio(&root, &denominator))
}

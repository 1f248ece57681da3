//! Factors in two variables, from those on one transversal line.
//!
//! The factors on the line lift to series fᵢ in x. A product g of some of them divides f just when
//! f·(∂g/∂y)/g = Σ f·(∂fᵢ/∂y)/fᵢ is a polynomial of no higher degree in x than f, and that is a linear condition
//! (Belabas, van Hoeij, Klüners and Steel).

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::linear::null_space;
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::error::Result;
use crate::limits::dense_length;
use crate::plane::locus::split_content;
use crate::plane::points::Root;

/// The irreducible factors of `f`, which has no vertical line. It meets x = a transversally, in the roots of the
/// monic irreducible polynomials `local`.
pub(super) fn factors(f: &Poly2, a: &Elem, local: &[Poly], k: &Field) -> Result<Vec<Poly2>> {
    let moved = f.translated(&[a.clone(), Elem::ZERO], k)?;
    let mut lifting = Lifting::new(&moved, local, k)?;
    // The conditions single out the factors once the precision passes twice the product of the two degrees.
    let mut precision = lifting.target.len() + 2;
    loop {
        lifting.lift(precision)?;
        if let Some(found) = lifting.products(&lifting.classes()?, &moved)? {
            return found.iter().map(|g| g.translated(&[k.neg(a), Elem::ZERO], k)).collect();
        }
        precision += precision / 2;
    }
}

/// A series in x, by its coefficients, which are polynomials in y.
type Series = Vec<Poly>;

struct Lifting<'a> {
    target: Series,
    /// The leading coefficient in y, and then the monic factors.
    factors: Vec<Series>,
    /// The products of the first one, two, … of them.
    prefixes: Vec<Series>,
    /// For each monic factor on the line: a root, and the inverse there of the product of the others.
    roots: Vec<(Root<'a>, Elem)>,
    /// One more than the degree in y.
    stride: usize,
    k: &'a Field,
}

impl<'a> Lifting<'a> {
    fn new(f: &Poly2, local: &'a [Poly], k: &'a Field) -> Result<Self> {
        let target = f.transposed().rows()?;
        let first: Vec<_> = [Poly::constant(target[0].leading().clone())].into_iter().chain(local.to_vec()).collect();
        let prefixes = first.iter().scan(Poly::one(), |product, p| {
            *product = product.mul(p, k);
            Some(vec![product.clone()])
        });
        let roots = local.iter().map(|p| {
            let root = Root::new(p, k);
            let inverse = root.field.inv(&root.value(&target[0].div_exact(p, k)));
            (root, inverse)
        });
        let (prefixes, roots, stride) = (prefixes.collect(), roots.collect(), target[0].len());
        Ok(Self { factors: first.into_iter().map(|p| vec![p]).collect(), prefixes, roots, stride, target, k })
    }

    fn precision(&self) -> usize {
        self.factors[0].len()
    }

    fn lift(&mut self, precision: usize) -> Result<()> {
        dense_length((precision * self.stride) as u64 * self.factors.len() as u64)?;
        let (k, last) = (self.k, self.factors.len() - 1);
        for n in self.precision()..precision {
            let wanted = self.target.get(n).cloned().unwrap_or_default();
            let leading = Poly::constant(wanted.coefficient(self.stride - 1).clone());
            self.factors[0].push(leading.clone());
            self.prefixes[0].push(leading);
            // The coefficient of xⁿ in each product, while that of each monic factor is taken as zero.
            for i in 1..=last {
                k.check()?;
                let pairs = self.prefixes[i - 1][1..].iter().rev().zip(&self.factors[i]);
                let sum = pairs.fold(Poly::ZERO, |sum, (a, b)| sum.add(&a.mul(b, k), k));
                self.prefixes[i].push(sum);
            }
            let (error, mut change) = (wanted.sub(&self.prefixes[last][n], k), Poly::ZERO);
            for (i, (root, inverse)) in (1..).zip(&self.roots) {
                let step = root.polynomial_for(&root.field.mul(&root.value(&error), inverse));
                change = change.mul(&self.factors[i][0], k).add(&self.prefixes[i - 1][0].mul(&step, k), k);
                self.prefixes[i][n] = self.prefixes[i][n].add(&change, k);
                self.factors[i].push(step);
            }
        }
        Ok(())
    }

    /// A series as one polynomial, with y = t and x = t^stride. No product of factors carries over.
    fn packed(&self, series: impl IntoIterator<Item = Poly>) -> Poly {
        let padded = |c: Poly| c.into_coefficients().into_iter().chain(std::iter::repeat(Elem::ZERO)).take(self.stride);
        series.into_iter().flat_map(padded).collect()
    }

    /// Sets of monic factors that no true factor cuts.
    fn classes(&self) -> Result<Vec<Vec<usize>>> {
        let (k, length, count) = (self.k, self.precision() * self.stride, self.roots.len());
        let (mut suffix, mut columns) = (Poly::one(), vec![Poly::ZERO; count]);
        for i in (1..=count).rev() {
            k.check()?;
            let derivative = self.packed(self.factors[i].iter().map(|c| c.derivative(k)));
            let others = self.packed(self.prefixes[i - 1].clone()).mul_low(&suffix, length, k);
            columns[i - 1] = others.mul_low(&derivative, length, k);
            suffix = suffix.mul_low(&self.packed(self.factors[i].clone()), length, k);
        }
        let row = |n: usize| columns.iter().map(|column| column.coefficient(n).clone()).collect();
        let kernel = null_space((self.target.len() * self.stride..length).map(row).collect(), count, k, k.context())?;
        let mut classes: Vec<Vec<usize>> = Vec::new();
        for i in 0..count {
            match classes.iter_mut().find(|class| kernel.iter().all(|vector| vector[class[0]] == vector[i])) {
                Some(class) => class.push(i),
                None => classes.push(vec![i]),
            }
        }
        Ok(classes)
    }

    /// The factors of `f`, if each class gives one.
    fn products(&self, classes: &[Vec<usize>], f: &Poly2) -> Result<Option<Vec<Poly2>>> {
        let (k, stride) = (self.k, self.stride as u64);
        let (mut rest, mut found) = (f.clone(), Vec::new());
        for class in &classes[1..] {
            k.check()?;
            let product = class.iter().fold(self.packed(self.factors[0].clone()), |product, &i| {
                product.mul_low(&self.packed(self.factors[i + 1].clone()), self.target.len() * self.stride, k)
            });
            let terms = (0..).zip(product.into_coefficients()).map(|(n, c)| Term { i: n / stride, j: n % stride, c });
            let (_, candidate) = split_content(&Poly2::from_distinct(terms), k)?;
            let Some(quotient) = rest.checked_div(&candidate, k)? else { return Ok(None) };
            rest = quotient;
            found.push(candidate);
        }
        found.push(rest);
        Ok(Some(found))
    }
}

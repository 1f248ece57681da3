//! Seeded fields and polynomials for the unit tests.

use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term};
use crate::arithmetic::random::Random;
use crate::curve::{Curve, Expanded};

/// The polynomial with these integer coefficients, lowest first.
pub(crate) fn poly(k: &Field, coefficients: &[i64]) -> Poly {
    coefficients.iter().map(|&c| k.integer(c)).collect()
}

/// The sum of the terms c·xⁱ·yʲ, given as `(c, i, j)`.
pub(crate) fn poly2(k: &Field, terms: &[(i64, u64, u64)]) -> Poly2 {
    Poly2::new(terms.iter().map(|&(c, i, j)| Term { i, j, c: k.integer(c) }).collect(), k)
}

/// One field of each kind: Q, number fields, prime fields small and large, and Galois fields.
pub(crate) fn fields() -> Vec<Field> {
    let extend = |k: Field, modulus: &[i64]| k.adjoin("a", poly(&k, modulus).coefficients());
    vec![
        Field::rationals(),
        extend(Field::rationals(), &[1, 0, 1]),
        extend(Field::rationals(), &[-3, 0, 0, 2]),
        Field::prime(2),
        Field::prime(3),
        Field::prime(32003),
        Field::prime((1 << 63) - 25),
        extend(Field::prime(2), &[1, 1, 1]),
        extend(Field::prime(7), &[1, 0, 1]),
    ]
}

/// A small element that is not zero.
pub(crate) fn random_unit(k: &Field, random: &mut Random) -> Elem {
    std::iter::repeat_with(|| k.random(random, 3)).find(|c| !c.is_zero()).unwrap()
}

/// A polynomial of exactly this degree.
pub(crate) fn random_poly(k: &Field, random: &mut Random, degree: usize) -> Poly {
    (0..=degree).map(|n| if n == degree { random_unit(k, random) } else { k.random(random, 9) }).collect()
}

/// A sum of at most `count` terms with total degrees in `low..=high`.
pub(crate) fn random_poly2(k: &Field, random: &mut Random, count: usize, low: u64, high: u64) -> Poly2 {
    let term = |_| {
        let degree = low + random.below(high - low + 1);
        let j = random.below(degree + 1);
        Term { i: degree - j, j, c: random_unit(k, random) }
    };
    Poly2::new((0..count).map(term).collect(), k)
}

/// Towers of several levels, the smallest first. Their moduli are dense, and some have denominators.
pub(crate) fn towers() -> Vec<Field> {
    // Each level adjoins an n-th root of the last one over an odd number: Eisenstein's criterion applies at 2.
    let radicals = |levels: &[(usize, i64)]| {
        let (mut k, mut root) = (Field::rationals(), Elem::Int(2_i64.into()));
        for &(n, odd) in levels {
            let modulus = poly(&k, &[odd]).raised(n).sub(&Poly::constant(root.clone()), &k);
            k = k.adjoin(&format!("a{}", k.height()), modulus.shifted(&root, &k).coefficients());
            root = k.add(&k.generator(), &root);
        }
        k
    };
    let [four, forty_nine] = [(2, [1, 1, 1]), (7, [1, 0, 1])].map(|(p, modulus)| {
        let k = Field::prime(p);
        k.adjoin("a", poly(&k, &modulus).coefficients())
    });
    let cubic = poly(&forty_nine, &[-2, 0, 0, 1]).shifted(&forty_nine.generator(), &forty_nine);
    vec![
        four.adjoin("b", &[four.generator(), Elem::ONE, Elem::ONE]),
        radicals(&[(2, 1), (2, 3)]),
        forty_nine.adjoin("b", cubic.coefficients()),
        radicals(&[(3, 5), (2, 1), (3, 1)]),
        radicals(&[(2, 1); 5]),
        radicals(&[(35, 1)]),
    ]
}

/// The same field, with all arithmetic kept in Rust.
pub(crate) fn builtin(k: &Field) -> Field {
    k.with_context(crate::Context { backend: Some(std::sync::Arc::new(crate::Builtin)), ..Default::default() })
}

/// Two curves that tend to share tangents, conjugate ones included, and now and then a component; and the point
/// where they meet.
pub(crate) fn tangent_pair(k: &Field, random: &mut Random) -> (Poly2, Poly2, [Elem; 2]) {
    let degree = 1 + random.below(3);
    let base = random_poly2(k, random, 3, degree, degree).add(&random_poly2(k, random, 1, degree, degree + 2), k);
    let mut curve = || {
        let power = 1 + random.below(if degree < 3 { 2 } else { 1 });
        let start = if power == 2 { base.mul(&base, k).unwrap() } else { base.clone() };
        match random.below(5) {
            0 => start.mul(&random_poly2(k, random, 2, 0, 2), k).unwrap(),
            _ => start.add(&random_poly2(k, random, 2, power * degree + 1, power * degree + 3), k),
        }
    };
    let (f, g) = (curve(), curve());
    let point = if random.below(4) == 0 { [k.random(random, 1), k.random(random, 1)] } else { [Elem::ZERO; 2] };
    let back = point.each_ref().map(|c| k.neg(c));
    (f.translated(&back, k).unwrap(), g.translated(&back, k).unwrap(), point)
}

/// Curves with a long chain of like points along a smooth curve that is no polynomial graph.
pub(crate) fn long_chains(k: &Field, random: &mut Random) -> Vec<Poly2> {
    let shapes: [&[[u64; 2]]; 5] = [&[[2, 17]], &[[2, 30]], &[[3, 22], [1, 9]], &[[2, 15], [1, 6]], &[[3, 21]]];
    let curve = |shape: &[[u64; 2]]| {
        let linear = Poly2::monomial(random_unit(k, random), 0, 1).add(&poly2(k, &[(1, 1, 0), (1, 0, 2)]), k);
        let smooth = linear.add(&random_poly2(k, random, 2, 2, 3), k);
        let product = |f: Poly2, g: &Poly2| f.mul(g, k).unwrap();
        let factor = |&[m, n]: &[u64; 2]| {
            (1..m).fold(smooth.clone(), |f, _| product(f, &smooth)).sub(&poly2(k, &[(1, n, 0)]), k)
        };
        shape.iter().map(factor).reduce(|f, g| product(f, &g)).unwrap()
    };
    shapes.into_iter().map(curve).collect()
}

impl Curve {
    pub(crate) fn terms(&self) -> Expanded {
        self.expanded(&self.field).unwrap()
    }
}

impl Expanded {
    pub(crate) fn curve(&self) -> Curve {
        self.clone().into()
    }
}

/// How many cases a test draws for each field; `IMULT_TEST_SCALE` multiplies it.
pub(crate) fn cases(base: u64) -> u64 {
    base * std::env::var("IMULT_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

//! Seeded families of curves, each of which stresses one thing.

use crate::polynomial::{Polynomial, sum};

pub struct Case {
    pub f: String,
    pub g: String,
    pub field: String,
    pub point: [&'static str; 2],
    /// The multiplicity, where the construction proves it; `u64::MAX` stands for infinity.
    pub expected: Option<u64>,
}

/// A family, its usual sizes, and a size with about ten times the terms of the last of those.
pub struct Family {
    pub name: &'static str,
    pub sizes: &'static [u64],
    pub tenfold: u64,
    build: fn(&mut Seed, u64) -> Case,
}

impl Family {
    pub fn case(&self, size: u64, seed: u64) -> Case {
        (self.build)(&mut Seed(seed << 32 ^ size), size)
    }
}

pub const FAMILIES: &[Family] = &[
    Family { name: "small", sizes: &[5, 8, 15], tenfold: 48, build: |seed, d| case(seed.sharing(3, 2, 2, d), None) },
    Family { name: "dense", sizes: &[20, 40, 80, 160], tenfold: 506, build: |seed, d| case(seed.dense_pair(d), None) },
    Family { name: "puiseux", sizes: &[4, 8, 16, 24], tenfold: 72, build: Seed::puiseux },
    Family { name: "milnor", sizes: &[4, 8, 12, 16], tenfold: 48, build: Seed::milnor },
    Family { name: "tower", sizes: &[2, 3, 4, 5], tenfold: 6, build: Seed::tower },
    Family { name: "cone", sizes: &[4, 5, 6], tenfold: 9, build: Seed::cone },
    Family { name: "contact", sizes: &[5, 10, 20, 30], tenfold: 95, build: |seed, m| seed.contact(m, 0, 1) },
    Family { name: "contact-bent", sizes: &[5, 10, 15], tenfold: 45, build: |seed, m| seed.contact(m, 1, 1) },
    Family { name: "contact-dense", sizes: &[5, 10, 15], tenfold: 45, build: |seed, m| seed.contact(m, 1, m) },
    Family { name: "multiple", sizes: &[8, 12, 20], tenfold: 63, build: Seed::multiple },
    Family { name: "shifted", sizes: &[15, 30, 60], tenfold: 190, build: Seed::shifted },
    Family { name: "shifted-algebraic", sizes: &[8, 14, 20], tenfold: 63, build: Seed::shifted_algebraic },
    Family { name: "shared", sizes: &[12, 30, 80], tenfold: 253, build: |seed, d| seed.shared(d, 2) },
    Family { name: "shared-away", sizes: &[16, 34, 84], tenfold: 265, build: |seed, d| seed.shared(d, 0) },
    Family {
        name: "finite-2",
        sizes: &[40, 80],
        tenfold: 253,
        build: |seed, d| over(2, case(seed.dense_pair(d), None)),
    },
    Family {
        name: "finite-dense",
        sizes: &[80, 160],
        tenfold: 506,
        build: |seed, d| over(32003, case(seed.dense_pair(d), None)),
    },
    Family { name: "finite-puiseux", sizes: &[8, 16], tenfold: 48, build: |seed, n| over(32003, seed.puiseux(n)) },
    Family {
        name: "finite-contact",
        sizes: &[10, 30],
        tenfold: 95,
        build: |seed, m| over(32003, seed.contact(m, 1, 1)),
    },
    Family { name: "sparse", sizes: &[1_000, 1_000_000, 100_000_000], tenfold: 1_000_000_000, build: Seed::sparse },
];

fn case([f, g]: [Polynomial; 2], expected: Option<u64>) -> Case {
    Case { f: f.to_string(), g: g.to_string(), field: "QQ".into(), point: ["0", "0"], expected }
}

fn over(p: u64, case: Case) -> Case {
    Case { field: format!("GF({p})"), ..case }
}

/// The product of f(x, y ± √`radicand`·x^`power`).
fn norm(f: &Polynomial, radicand: i64, power: u64) -> Polynomial {
    // Horner's rule on even + odd·√radicand.
    let (y, step) = (sum([(1, 0, 1)]), sum([(1, power, 0)]));
    let radicand = sum([(radicand, 0, 0)]);
    let (mut even, mut odd) = (Polynomial::default(), Polynomial::default());
    for j in (0..=f.terms().map(|term| term.2).max().unwrap_or(0)).rev() {
        let row = sum(f.terms().filter(|term| term.2 == j).map(|(c, i, _)| (c.clone(), i, 0)));
        (even, odd) = (&(&(&even * &y) + &(&(&odd * &step) * &radicand)) + &row, &(&odd * &y) + &(&even * &step));
    }
    &(&even * &even) - &(&(&odd * &odd) * &radicand)
}

const PRIMES: [i64; 9] = [2, 3, 5, 7, 11, 13, 17, 19, 23];

struct Seed(u64);

impl Seed {
    /// A number in `-size..=size` other than 0, from a linear congruential generator.
    fn number(&mut self, size: u64) -> i64 {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        let mixed = (self.0 ^ self.0 >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32;
        (1 + (mixed >> 1) % size) as i64 * if mixed & 1 == 0 { 1 } else { -1 }
    }

    /// Every term with total degree in `low..=high`.
    fn dense(&mut self, low: u64, high: u64) -> Polynomial {
        sum((low..=high).flat_map(|d| (0..=d).map(move |j| (d - j, j))).map(|(i, j)| (self.number(10), i, j)))
    }

    fn unit(&mut self) -> Polynomial {
        &sum([(1, 0, 0)]) + &self.dense(1, 1)
    }

    /// Curves of this order and degree with `shared` branches that agree to `contact` terms.
    fn sharing(&mut self, order: u64, shared: u64, contact: u64, degree: u64) -> [Polynomial; 2] {
        let common = self.dense(shared, shared + contact);
        [(); 2].map(|()| {
            let product = &common * &self.dense(order - shared, order - shared + contact);
            let low = product.terms().filter(|term| term.1 + term.2 < order + contact);
            &sum(low.map(|(c, i, j)| (c.clone(), i, j))) + &self.dense(order + contact, degree)
        })
    }

    fn dense_pair(&mut self, degree: u64) -> [Polynomial; 2] {
        let order = degree / 4;
        self.sharing(order, order / 2, (order / 4).clamp(4, 10), degree)
    }

    /// A branch of multiplicity n with one characteristic exponent for each prime factor of n, as
    /// head − tail, in skew coordinates. Also the order of the tail along it, and its Milnor number.
    fn branch(&mut self, n: u64) -> (Polynomial, Polynomial, u64, u64) {
        // The approximate roots, with their orders along the branch and the index of each order.
        let mut roots = vec![(sum([(1, 1, 0)]), n, 1)];
        let (mut next, mut below, mut rest, mut conductor) = (sum([(1, 0, 1)]), n, n, 0);
        loop {
            let index = (2..=rest).find(|d| rest.is_multiple_of(*d)).unwrap_or(1);
            rest /= index;
            let order = below + rest;
            below = index * order;
            conductor += (index - 1) * order;
            // Each number of the semigroup is one product of the roots, with exponents below the indices.
            let (mut tail, mut remaining, mut unit) = (sum([(self.number(2), 0, 0)]), below, rest * index);
            for (root, order, index) in roots[1..].iter().rev() {
                unit *= index;
                let power = (0..*index).find(|power| (remaining - power * order).is_multiple_of(unit)).unwrap_or(0);
                (tail, remaining) = (&tail * &root.pow(power), remaining - power * order);
            }
            let (head, tail) = (next.pow(index), &tail * &sum([(1, remaining / n, 0)]));
            if rest == 1 {
                let (a, b) = (sum([(1, 0, 1), (self.number(1), 1, 0)]), sum([(1, 1, 0), (self.number(2), 0, 1)]));
                let skew = |f: &Polynomial| f.with_y(&a).with_x(&b);
                return (skew(&head), skew(&tail), below, conductor + 1 - n);
            }
            roots.push((std::mem::replace(&mut next, &head - &tail), order, index));
        }
    }

    fn puiseux(&mut self, n: u64) -> Case {
        let (head, tail, order, _) = self.branch(n);
        case([&head - &tail, &(&head * &self.unit()) - &(&tail * &sum([(4, 0, 0)]))], Some(order))
    }

    fn milnor(&mut self, n: u64) -> Case {
        let (head, tail, _, milnor) = self.branch(n);
        let f = &head - &tail;
        case([f.transposed().derivative_y().transposed(), f.derivative_y()], Some(milnor))
    }

    /// All conjugates of y = Σ √pₖ·xᵏ + c·xⁿ, for two values of c.
    fn tower(&mut self, height: u64) -> Case {
        let (degree, last, first) = (1 << height, height + 2, self.number(3).unsigned_abs() as usize);
        let curves = [1, -1].map(|c| {
            let start = sum([(1, 0, 1), (c, last, 0)]);
            &(1..=height).rev().fold(start, |f, k| norm(&f, PRIMES[(first + k as usize) % 9], k)) * &self.unit()
        });
        case(curves, Some(degree * (last + (1..=height).map(|k| k * (degree >> k)).sum::<u64>())))
    }

    /// A Swinnerton-Dyer polynomial as the shared part of the tangent cone.
    fn cone(&mut self, height: u64) -> Case {
        let cone = PRIMES[..height as usize].iter().fold(sum([(1, 0, 1)]), |f, &p| norm(&f, p, 1));
        let order = (1 << height) + 1;
        let curve = |slope| {
            &(&cone * &(&sum([(1, 0, 1), (slope, 1, 0)]) + &self.dense(2, 2))) + &self.dense(order + 2, order + 2)
        };
        case([-20, 30].map(curve), None)
    }

    /// Y − Xᵐ and Y − Xᵐ + Yᵐ, up to units of this `degree`. Unless it is `bent`, Y = 0 is the graph of a polynomial.
    /// Units of degree m leave no gap before the terms of Xᵐ.
    fn contact(&mut self, m: u64, bent: i64, degree: u64) -> Case {
        let x = sum([(1, 1, 0), (self.number(1), 0, 1), (self.number(2), 0, 2)]);
        let y = sum([(3, 1, 0), (1, 0, 1), (self.number(2), 2, 0), (bent, 0, 2)]);
        let core = &y - &x.pow(m);
        let [f, g] = [(); 2].map(|()| &core * &(&sum([(1, 0, 0)]) + &self.dense(1, degree)));
        case([f, &g + &y.pow(m)], Some(m * m))
    }

    fn multiple(&mut self, degree: u64) -> Case {
        let (order, n) = (2 * degree / 5, 5 * degree * degree / 2);
        let f = self.dense(order, degree);
        let g = &(&f * &self.dense(1, 3)) + &sum([(1, n, 0)]);
        case([f, g], Some(n * order))
    }

    fn shifted(&mut self, degree: u64) -> Case {
        let (x, y) = (sum([(7, 1, 0), (-3, 0, 0)]), sum([(2, 0, 1), (5, 0, 0)]));
        let order = (degree / 5).clamp(4, 24);
        let curves = self.sharing(order, order / 2, 4, degree).map(|f| f.with_x(&x).with_y(&y));
        Case { point: ["3/7", "-5/2"], ..case(curves, None) }
    }

    fn shifted_algebraic(&mut self, degree: u64) -> Case {
        let (x, y) = (sum([(1, 3, 0), (-2, 0, 0)]), sum([(1, 0, 1), (-1, 2, 0), (-1, 0, 0)]));
        let order = (2 * degree / 5).min(16);
        let curves = self.sharing(order, order / 2, 4, degree).map(|f| f.with_x(&x).with_y(&y));
        Case { field: "QQ[a]/(a^3-2)".into(), point: ["a", "a^2+1"], ..case(curves, None) }
    }

    /// A shared component with this order at the origin.
    fn shared(&mut self, degree: u64, order: u64) -> Case {
        let component = self.dense(order, (degree / 2).min(40));
        let curves = self.sharing(5, 3, 4, (degree - (degree / 2).min(40)).max(9)).map(|f| &f * &component);
        case(curves, (order > 0).then_some(u64::MAX))
    }

    fn sparse(&mut self, size: u64) -> Case {
        let n = (size + self.number(50).unsigned_abs()) | 1;
        let (parabola, tail) = (sum([(1, 0, 1), (self.number(3), 1, 0), (self.number(3), 2, 0)]), sum([(1, n, 0)]));
        case([2, 3].map(|power| &parabola.pow(power) - &tail), Some(2 * n))
    }
}

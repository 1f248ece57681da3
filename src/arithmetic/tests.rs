//! Each vector kernel, at every width that this processor has, against its portable form.

use std::collections::BTreeSet;

use super::elimination::{LocalResultant, Subresultants, lane_primes};
use super::factor::{Embedding, factor};
use super::field::{Elem, Field, Modular};
use super::poly::{Poly, Poly2};
use super::random::Random;
use super::words::vector::testing::{KERNELS, on_every_path};
use super::words::{self, transform_primes};
use crate::testing::{builtin, poly, poly2, random_poly, random_poly2};

/// The file and the name of each kernel in the source.
fn kernels() -> BTreeSet<[String; 2]> {
    let (root, mut all) = (env!("CARGO_MANIFEST_DIR"), BTreeSet::new());
    for file in
        walkdir::WalkDir::new(format!("{root}/src/arithmetic")).into_iter().map(|entry| entry.unwrap().into_path())
    {
        let text = std::fs::read_to_string(&file).unwrap_or_default();
        for definition in ["\nkernel! {", "\nvectorised! {"].iter().flat_map(|start| text.split(start).skip(1)) {
            let name = definition.split_once("fn ").unwrap().1.split_once('(').unwrap().0;
            all.insert([file.strip_prefix(root).unwrap().to_string_lossy().into(), name.into()]);
        }
    }
    all
}

fn over_words(random: &mut Random) {
    for ring in [Modular::new(32003), transform_primes().next().unwrap()] {
        let [a, b] = [3000, 1700].map(|length| (0..length).map(|_| 1 + random.below(ring.p() - 1)).collect::<Vec<_>>());
        on_every_path(|| (words::mul(&a, &b, ring), words::div_rem(&a, &b[..90], ring), words::dot(&a, &b, ring)));
        on_every_path(|| words::gcd(&a[..200], &b[..190], ring));
    }
    let k = &builtin(&Field::prime(103));
    let k = &k.adjoin("a", poly(k, &[-2, 0, 0, 1]).coefficients());
    let f = random_poly(k, random, 12);
    on_every_path(|| factor(&f, k).unwrap());
}

fn over_integers(random: &mut Random, k: &Field) {
    let long = k.pow(&k.integer(3_u64), 150).unwrap();
    let [a, b] = [30, 24].map(|degree| random_poly(k, random, degree).scale(&long, k));
    on_every_path(|| a.mul(&b, k));
    let f = random_poly(k, random, 150);
    on_every_path(|| factor(&f, k).unwrap());
}

/// Even powers of y put two points on each line, so that a tower of both degrees is lifted.
fn in_lanes(random: &mut Random, k: &Field) {
    let [f, g] = [4, 3].map(|n| {
        let f = random_poly2(k, random, 30, 0, n - 1).add(&poly2(k, &[(1, 0, n), (n as i64, n, 0)]), k);
        f.map_exponents(|i, j| (i, 2 * j))
    });
    on_every_path(|| {
        let resultant = f.resultant(&g, k).unwrap();
        let (m, exponent) = factor(&resultant, k).unwrap().into_iter().max_by_key(|(m, _)| m.degree()).unwrap();
        let fibre = Subresultants::new(&f, &g, &resultant, k).unwrap().fibre(&m, exponent).unwrap().unwrap();
        let orbits = fibre.tower.orbits(false, k).unwrap().into_iter();
        orbits.map(|orbit| (orbit.modulus, orbit.coordinates)).collect::<Vec<(Poly, _)>>()
    });
    // The second field has too few points, so its extension gives them.
    for k in &[32003, 31].map(|p| builtin(&Field::prime(p))) {
        let [f, g] = [12, 11].map(|n| random_poly2(k, random, 90, 0, n - 1).add(&poly2(k, &[(1, 0, n), (2, n, 0)]), k));
        on_every_path(|| f.resultant(&g, k).unwrap());
    }
    let mut primes = lane_primes().map(Embedding::of_prime_field);
    let embeddings = std::array::from_fn(|_| primes.next().unwrap());
    for roots in [1, 3] {
        let f = random_poly2(k, random, 30, 4, 9).add(&poly2(k, &[(1, 0, roots), (2, 3, 0)]), k);
        let g = f.add(&Poly2::monomial(Elem::ONE, 150, 0), k);
        let order =
            on_every_path(|| LocalResultant::new(&f, &g, 200, k).unwrap().order(&embeddings, k).unwrap().at_least);
        assert_eq!(order, 150 * roots);
    }
}

#[test]
fn every_kernel_gives_the_same_at_every_width() {
    let (random, k) = (&mut Random::new(1), &builtin(&Field::rationals()));
    over_words(random);
    over_integers(random, k);
    in_lanes(random, k);
    let run: BTreeSet<_> = KERNELS.take().into_iter().map(|kernel| kernel.map(String::from)).collect();
    assert_eq!(run, kernels(), "a kernel that no work here reaches is not tested");
}

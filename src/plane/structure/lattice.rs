//! Exponents as vectors: the lattice that they span, and their convex hull.

use std::convert::Infallible;

use num_integer::Integer;

use crate::arithmetic::hull::half_hull;
use crate::arithmetic::poly::Poly2;

/// No entry of an exponent is much above 2³², so a product of three fits.
pub(crate) type Vector = [i128; 2];

pub(crate) fn difference(a: Vector, b: Vector) -> Vector {
    [a[0] - b[0], a[1] - b[1]]
}

pub(crate) fn cross(a: Vector, b: Vector) -> i128 {
    a[0] * b[1] - a[1] * b[0]
}

/// Into how many equal steps the lattice points divide a vector.
pub(crate) fn lattice_length(a: Vector) -> i128 {
    a[0].gcd(&a[1])
}

/// The exponents of the terms, less those of the first.
pub(crate) fn positions(f: &Poly2) -> Vec<Vector> {
    let all = f.terms().iter().map(|term| [term.i, term.j].map(i128::from));
    let first = all.clone().next().unwrap_or_default();
    all.map(|exponents| difference(exponents, first)).collect()
}

/// Takes one more `row` into a `basis` in Hermite's form, (a, b) and (0, d), by Euclid's algorithm. Each vector carries a
/// value, and `subtract(u, v, q)` gives that of a vector less q times another. Returns the value that the zero vector gets.
pub(super) fn insert<T, E>(
    basis: &mut [(Vector, T); 2],
    mut row: (Vector, T),
    subtract: impl Fn(&T, &T, i128) -> Result<T, E>,
) -> Result<T, E> {
    let reduce = |a: &(Vector, T), b: &(Vector, T), axis: usize| {
        let q = a.0[axis] / b.0[axis];
        Ok((difference(a.0, b.0.map(|entry| q * entry)), subtract(&a.1, &b.1, q)?))
    };
    for (axis, pivot) in basis.iter_mut().enumerate() {
        while row.0[axis] != 0 {
            let rest = reduce(pivot, &row, axis)?;
            *pivot = std::mem::replace(&mut row, rest);
        }
    }
    if basis[1].0[1] != 0 {
        basis[0] = reduce(&basis[0], &basis[1], 1)?;
    }
    Ok(row.1)
}

/// A subgroup of Z², by its basis in Hermite's form.
pub(crate) struct Lattice([(Vector, ()); 2]);

impl Lattice {
    pub(crate) fn spanned_by(vectors: impl IntoIterator<Item = Vector>) -> Self {
        let mut lattice = Self(Default::default());
        for vector in vectors {
            let Ok(()) = insert(&mut lattice.0, (vector, ()), |(), (), _| Ok::<_, Infallible>(()));
            if lattice.index() == 1 {
                break;
            }
        }
        lattice
    }

    /// The index in Z², or 0 if that is infinite.
    pub(crate) fn index(&self) -> i128 {
        cross(self.0[0].0, self.0[1].0).abs()
    }

    /// The coordinates of one of its vectors. The index is finite.
    pub(crate) fn coordinates(&self, vector: Vector) -> Vector {
        let [[a, b], [_, d]] = self.0.map(|row| row.0);
        [vector[0] / a, (vector[1] - vector[0] / a * b) / d]
    }
}

/// The points in another basis of Z², and moved, so that their coordinates are small and not negative.
pub(crate) fn reduced(mut points: Vec<Vector>) -> Vec<Vector> {
    // This is Gauss's reduction for the variance of the points. Any shear is valid, so rounding does no harm.
    let spread = |points: &[Vector], axis: usize| {
        let mean = points.iter().map(|point| point[axis] as f64).sum::<f64>() / points.len() as f64;
        points.iter().map(|point| point[axis] as f64 - mean).collect::<Vec<_>>()
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    loop {
        let both = [0, 1].map(|axis| spread(&points, axis));
        let wide = usize::from(dot(&both[0], &both[0]) < dot(&both[1], &both[1]));
        let slope = dot(&both[0], &both[1]) / dot(&both[1 - wide], &both[1 - wide]);
        // The margin makes each shear a gain, so the loop ends.
        if !slope.is_finite() || slope.abs() < 0.6 {
            break;
        }
        points.iter_mut().for_each(|point| point[wide] -= slope.round() as i128 * point[1 - wide]);
    }
    let reflected = |signs: Vector| {
        let least = [0, 1].map(|axis| points.iter().map(|point| signs[axis] * point[axis]).min().unwrap_or(0));
        points.iter().map(move |point| difference([0, 1].map(|axis| signs[axis] * point[axis]), least))
    };
    let degree = |signs: &Vector| reflected(*signs).map(|[i, j]| i + j).max();
    reflected([[1, 1], [1, -1], [-1, 1], [-1, -1]].into_iter().min_by_key(degree).unwrap_or([1, 1])).collect()
}

/// The edges of the convex hull, anticlockwise, each by the indices of its ends. No coordinate is negative.
pub(crate) fn convex_hull(points: &[Vector]) -> Vec<[usize; 2]> {
    let (mut order, mut edges) = ((0..points.len()).collect::<Vec<_>>(), Vec::new());
    order.sort_unstable_by_key(|&n| points[n]);
    for _ in ["lower", "upper"] {
        let vertices = half_hull(order.iter().copied(), |n| points[n].map(|entry| entry as u64).into());
        edges.extend(vertices.windows(2).map(|ends| [ends[0], ends[1]]));
        order.reverse();
    }
    edges
}

//! The genus from the Newton polygon: its interior lattice points, less the deltas in the toric surface (Baker).
//!
//! The exponents of f span a lattice, and in a basis of that f is a curve g of lower degree. f is the preimage of g under a
//! map of the torus. The inseparable part of that map changes no genus. The rest has a degree N, and is unramified
//! in the torus, so there f has N copies of each singular point of g.

use num_integer::Integer;

use super::component::Component;
use super::polygon;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, Poly2, Term, adjoin_root};
use crate::error::{Error, Result};
use crate::germs::resolution::embedded::Embedded;
use crate::limits::Limit;
use crate::plane::structure::{
    BLOWUP_WORK, InTorus, Lattice, Vector, convex_hull, cross, difference, lattice_length, multiple_roots, positions,
    reduced,
};

/// The exponents that blowups can take.
const HIGHEST_EXPONENT: i128 = 1 << 61;

/// A sum of deltas, and a bound on the part of it from points with several branches.
#[derive(Clone, Copy, Default)]
struct Deltas {
    all: i128,
    crossing: i128,
}

impl Deltas {
    fn plus(self, count: i128, other: Self) -> Self {
        Self { all: self.all + count * other.all, crossing: self.crossing + count * other.crossing }
    }
}

/// The curve, if it is proved absolutely irreducible. No monomial divides `f`.
/// Where few terms do not decide, a much smaller g goes to `of_smaller`.
pub(super) fn components(
    f: &Poly2,
    of_smaller: impl Fn(&Poly2) -> Result<Option<Vec<Component>>>,
    k: &Field,
) -> Result<Option<Vec<Component>>> {
    let (points, p) = (positions(f), i128::from(k.characteristic()));
    if p > 0 && points.iter().all(|&point| lattice_length(point) % p == 0) {
        return Ok(None);
    }
    let lattice = Lattice::spanned_by(points.iter().copied());
    if lattice.index() == 0 {
        return Ok(None);
    }
    let short = reduced(points.iter().map(|&point| lattice.coordinates(point)).collect());
    let g = with_exponents(f, &short)?;
    // The preimage of a singular point is singular.
    let known = InTorus::of(&g, k)?.or_else(|| InTorus::by_division(f, k));
    if known.is_none() && 3 * g.degree() > 2 * f.degree() {
        return Ok(None);
    }
    let sheets = prime_to(p, lattice.index());
    let edge = |[from, to]: [usize; 2]| {
        let [above, below] = [&points, &short].map(|all| lattice_length(difference(all[to], all[from])));
        Edge::new(f, &short, [from, to], prime_to(p, above / below), k)
    };
    let edges = convex_hull(&short).into_iter().map(edge).collect::<Result<Vec<_>>>()?;
    let polygon = Polygon { width: width(&short, &edges), edges };
    let Some(above) = polygon.on_the_boundary(sheets, true, k)? else { return Ok(None) };
    let below = || polygon.on_the_boundary(1, false, k);
    let (in_torus, is_irreducible) = match known {
        Some(InTorus::Smooth) => (0, false),
        Some(InTorus::Singular { are_nodes, .. }) if are_nodes => (1, false),
        Some(InTorus::Singular { .. }) => return Ok(None),
        None => match (of_smaller(&g)?.as_deref(), below()?) {
            (Some([Component { count: 1, genus, .. }]), Some(below)) => {
                (polygon.interior(1, false) - below.all - i128::from(*genus), true)
            }
            _ => return Ok(None),
        },
    };
    let in_torus = Deltas { all: in_torus, crossing: in_torus };
    let total = above.plus(sheets, in_torus);
    let is_proved = polygon.is_connected(total)
        || polygon.is_totally_ramified(sheets)
            && (is_irreducible
                || polygon::proves_irreducible(&g)
                || below()?.is_some_and(|below| polygon.is_connected(below.plus(1, in_torus))));
    if !is_proved {
        return Ok(None);
    }
    let genus = u64::try_from(polygon.interior(sheets, true) - total.all);
    let genus = genus.map_err(|_| Error::Internal("an irreducible curve has a negative genus".into()))?;
    Ok(Some(vec![Component { count: 1, degree: f.degree(), genus }]))
}

/// The greatest divisor of `n` that the characteristic does not divide.
fn prime_to(p: i128, n: i128) -> i128 {
    if p > 0 && n % p == 0 { prime_to(p, n / p) } else { n }
}

/// The coefficients of `f`, each at the exponents with its index. None of those is negative.
fn with_exponents(f: &Poly2, exponents: &[Vector]) -> Result<Poly2> {
    if exponents.iter().flatten().any(|&exponent| exponent > HIGHEST_EXPONENT) {
        return Err(Limit::Exponent.into());
    }
    let term = |(term, &[i, j]): (&Term, &Vector)| Term { i: i as u64, j: j as u64, c: term.c.clone() };
    Ok(Poly2::from_distinct(f.terms().iter().zip(exponents).map(term)))
}

/// The Newton polygon of g.
struct Polygon<'a> {
    edges: Vec<Edge<'a>>,
    /// At most the lattice width, and at least 1.
    width: i128,
}

/// The area is at most the width times the longest chord.
fn width(points: &[Vector], edges: &[Edge<'_>]) -> i128 {
    let longest = points.iter().flatten().copied().max().unwrap_or(1);
    (edges.iter().map(Edge::twice_the_area).sum::<i128>() / (2 * longest)).max(1)
}

impl Polygon<'_> {
    /// By Pick's theorem, for the polygon of f if `is_above`, and otherwise for that of g.
    fn interior(&self, sheets: i128, is_above: bool) -> i128 {
        let each = |edge: &Edge<'_>| sheets * edge.twice_the_area() - edge.length * edge.copies(is_above);
        self.edges.iter().map(each).sum::<i128>() / 2 + 1
    }

    /// `None` if a repeated component shows.
    fn on_the_boundary(&self, sheets: i128, is_above: bool, k: &Field) -> Result<Option<Deltas>> {
        let mut sum = Deltas::default();
        for edge in self.edges.iter().filter(|edge| !edge.multiple.is_empty()) {
            let (copies, chart) = (edge.copies(is_above), edge.chart(sheets / edge.copies(is_above))?);
            for p in &edge.multiple {
                let resolve = |k: &Field| {
                    let (field, root) = adjoin_root(p, k);
                    Ok(Embedded::shape(&chart, &[Elem::ZERO, root], &field)?.0)
                };
                let Some(cluster) = k.within_work(BLOWUP_WORK, resolve)?.flatten() else { return Ok(None) };
                let all = i128::from(cluster.delta());
                let each = Deltas { all, crossing: if cluster.branches() > 1 { all } else { 0 } };
                sum = sum.plus(copies * p.degree() as i128, each);
            }
        }
        Ok(Some(sum))
    }

    /// Two parts of a curve would meet at least half as often as its polygon is wide, in points with several branches.
    fn is_connected(&self, deltas: Deltas) -> bool {
        2 * deltas.crossing < self.width
    }

    /// Whether the ramification at the simple roots of the edges generates the group of the cover. Then f has one
    /// component above each of g.
    fn is_totally_ramified(&self, sheets: i128) -> bool {
        let simple = self.edges.iter().filter(|edge| edge.multiple.is_empty()).map(|edge| edge.step);
        Lattice::spanned_by(simple).index().gcd(&sheets) == 1
    }
}

struct Edge<'a> {
    f: &'a Poly2,
    /// The exponents in g of the terms of f.
    points: &'a [Vector],
    start: Vector,
    /// The edge is `length` times this primitive vector.
    step: Vector,
    length: i128,
    /// How many points on the boundary of the cover lie above each one of this edge.
    preimages: i128,
    /// The repeated factors of the polynomial that the terms on the edge make.
    multiple: Vec<Poly>,
}

impl<'a> Edge<'a> {
    fn new(f: &'a Poly2, points: &'a [Vector], [from, to]: [usize; 2], preimages: i128, k: &Field) -> Result<Self> {
        let (start, whole) = (points[from], difference(points[to], points[from]));
        let offsets = points.iter().map(|&point| difference(point, start)).zip(f.terms());
        let on_edge = offsets.filter(|(offset, _)| cross(whole, *offset) == 0);
        let terms = on_edge.map(|(offset, term)| Term { i: lattice_length(offset) as u64, j: 0, c: term.c.clone() });
        let (multiple, length) = (multiple_roots(&Poly2::from_distinct(terms), k)?, lattice_length(whole));
        Ok(Self { f, points, start, step: whole.map(|entry| entry / length), length, preimages, multiple })
    }

    /// Its summand in the shoelace formula.
    fn twice_the_area(&self) -> i128 {
        cross(self.start, self.step) * self.length
    }

    fn copies(&self, is_above: bool) -> i128 {
        if is_above { self.preimages } else { 1 }
    }

    /// g in the monomial chart where the edge's divisor is x = 0, with a power of x in the place of x.
    fn chart(&self, ramification: i128) -> Result<Poly2> {
        let bezout = self.step[0].extended_gcd(&self.step[1]);
        let coordinates = |&point: &Vector| {
            let offset = difference(point, self.start);
            [cross(self.step, offset), bezout.x * offset[0] + bezout.y * offset[1]]
        };
        let all: Vec<_> = self.points.iter().map(coordinates).collect();
        let shear =
            all.iter().filter(|[height, _]| *height > 0).map(|[height, along]| -along.div_euclid(*height)).max();
        let moved = |[height, along]: Vector| [height * ramification, along + shear.unwrap_or(0) * height];
        with_exponents(self.f, &all.into_iter().map(moved).collect::<Vec<_>>())
    }
}

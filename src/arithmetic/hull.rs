//! Convex hulls of exponents, by Andrew's monotone chain.

use smallvec::SmallVec;

/// The exponents of x and y. Both are below 2⁶³.
type Position = (u64, u64);

/// Most Newton polygons have no more vertices than this holds in place.
pub(crate) type Vertices<T> = SmallVec<[T; 6]>;

#[inline]
pub(crate) fn turns_left(a: Position, b: Position, c: Position) -> bool {
    let difference = |u: u64, v: u64| i128::from(u as i64 - v as i64);
    difference(b.0, a.0) * difference(c.1, a.1) > difference(b.1, a.1) * difference(c.0, a.0)
}

/// The vertices of the lower hull of `points` whose positions rise, or of the upper hull if they fall.
#[inline]
pub(crate) fn half_hull<T: Copy>(points: impl IntoIterator<Item = T>, position: impl Fn(T) -> Position) -> Vertices<T> {
    let mut hull = Vertices::new();
    for point in points {
        while matches!(hull[..], [.., a, b] if !turns_left(position(a), position(b), position(point))) {
            hull.pop();
        }
        hull.push(point);
    }
    hull
}

/// The vertices of the Newton polygon at the origin, from the y-axis down to the x-axis, of `points` whose positions rise.
#[inline]
pub(crate) fn newton_vertices<T: Copy>(
    points: impl IntoIterator<Item = T>,
    position: impl Fn(T) -> Position,
) -> Vertices<T> {
    let mut least = u64::MAX;
    let is_lower = |&point: &T| {
        let before = least;
        least = least.min(position(point).1);
        least < before
    };
    half_hull(points.into_iter().filter(is_lower), &position)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::random::Random;

    #[test]
    fn a_vertex_is_the_one_lightest_point_for_some_weights() {
        let random = &mut Random::new(1);
        for count in (1..12).cycle().take(200) {
            let mut points: Vec<_> = (0..count).map(|_| (random.below(8), random.below(8))).collect();
            points.sort_unstable();
            points.dedup();
            let is_vertex = |&(i, j): &Position| {
                let wins = |a, b| points.iter().filter(|other| a * other.0 + b * other.1 <= a * i + b * j).count() == 1;
                (1..16).any(|a| (1..16).any(|b| wins(a, b)))
            };
            let expected: Vec<_> = points.iter().copied().filter(is_vertex).collect();
            assert_eq!(newton_vertices(points.iter().copied(), |point| point)[..], expected, "{points:?}");
        }
    }
}

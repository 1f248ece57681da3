//! Tracing the real points of a curve.
//!
//! A vertical line sweeps the window, and all the roots on it are found, however close. Neighbouring lines are joined by
//! the shortest strokes that fit, and the strip between them is halved until those are short. Unlike a grid of signs,
//! this loses nothing at cusps, tacnodes and nodes.

use std::collections::HashMap;

use super::real::{Embedding, RealPoly};
use crate::arithmetic::field::Field;
use crate::arithmetic::poly::{Poly, Poly2};

/// Curves of higher degree are not drawn: rounding would show.
pub(super) const MAX_DEGREE: u64 = 1000;
/// Nor are those whose degree in both variables is above this.
pub(super) const MAX_SWEPT_DEGREE: u64 = 40;
/// The number of strips at first. The longest stroke is as long as two of them are wide.
const STRIPS: u32 = 240;
/// How often a strip may be halved.
const MAX_HALVINGS: u32 = 36;
/// The most lines in one sweep, should rounding make the roots erratic.
const MAX_LINES: u32 = 20_000;
/// How far a simplified path may stray, as a fraction of the window.
const TOLERANCE: f64 = 3e-4;
/// How far to either side of a known point the sweep puts a line, as a fraction of the window.
const BESIDE: f64 = 1e-5;

/// A rectangle of the plane: the ranges of x and y.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window(pub(crate) [[f64; 2]; 2]);

impl Window {
    pub(crate) fn around(centre: [f64; 2], radii: [f64; 2]) -> Self {
        Self([0, 1].map(|n| [centre[n] - radii[n], centre[n] + radii[n]]))
    }

    /// The least window that holds the points, if there are any.
    pub(crate) fn bounding(points: impl IntoIterator<Item = [f64; 2]>) -> Option<Self> {
        let windows = points.into_iter().map(|point| Self::around(point, [0.0; 2]));
        windows.reduce(|a, b| Self([0, 1].map(|n| [a.0[n][0].min(b.0[n][0]), a.0[n][1].max(b.0[n][1])])))
    }

    pub(crate) fn centre(self) -> [f64; 2] {
        self.0.map(|[low, high]| low.midpoint(high))
    }

    pub(crate) fn radii(self) -> [f64; 2] {
        self.0.map(|[low, high]| (high - low) / 2.0)
    }

    pub(crate) fn holds(self, point: [f64; 2]) -> bool {
        self.nearest(point) == point
    }

    /// The point of the window that is nearest to `point`.
    pub(crate) fn nearest(self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|n| point[n].max(self.0[n][0]).min(self.0[n][1]))
    }

    /// The position of a point, with the window as the unit square.
    pub(crate) fn locate(self, point: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|n| (point[n] - self.0[n][0]) / (self.0[n][1] - self.0[n][0]))
    }

    /// The point at a position in the unit square.
    pub(crate) fn point(self, position: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|n| self.0[n][0] + position[n] * (self.0[n][1] - self.0[n][0]))
    }

    pub(crate) fn transposed(self) -> Self {
        Self([self.0[1], self.0[0]])
    }
}

/// A curve with real coefficients and no repeated factor, ready to be drawn.
#[derive(Clone, Debug)]
pub(crate) struct Locus {
    /// The terms c·xⁱ·yʲ as `(c, i, j)`.
    pub(crate) terms: Vec<(f64, i32, i32)>,
    /// Whether the sweep exchanges x and y, to get the lower degree along its lines.
    transposed: bool,
    /// Where a line of the sweep is itself a component.
    lines: Vec<f64>,
}

/// A stroke, or a longer path, in the unit square.
pub(super) type Path = Vec<[f64; 2]>;

impl Locus {
    /// `None` if the curve is zero, too large to draw, or has a coefficient that is not real.
    pub(crate) fn new(f: &Poly2, k: &Field, embedding: &Embedding) -> Option<Self> {
        if f.is_zero() || f.degree() > MAX_DEGREE || f.degree_x().min(f.degree_y()) > MAX_SWEPT_DEGREE {
            return None;
        }
        let repeated = f.gcd(&f.derivative_y(k), k).ok()?.gcd(&f.derivative_x(k), k).ok()?;
        let f = f.checked_div(&repeated, k).ok()??;
        Self::of_reduced(&f.scale(&k.inv(&f.terms()[0].c), k), k, embedding)
    }

    /// The locus of a polynomial without repeated factors; `None` if a coefficient has no value.
    pub(super) fn of_reduced(f: &Poly2, k: &Field, embedding: &Embedding) -> Option<Self> {
        let terms = f.terms().iter().map(|term| Some((embedding.value(&term.c)?, term.i as i32, term.j as i32)));
        let transposed = f.degree_x() < f.degree_y();
        let rows = if transposed { f.transposed().rows() } else { f.rows() }.ok()?;
        let content = rows.iter().try_fold(Poly::ZERO, |content, row| content.gcd(row, k)).ok()?;
        Some(Self { terms: terms.collect::<Option<_>>()?, transposed, lines: embedding.roots(content.coefficients()) })
    }

    /// The paths of the curve within `window`, as positions in the unit square. Isolated points are left out.
    pub(crate) fn trace(&self, window: Window) -> Vec<Path> {
        self.trace_through(window, &[])
    }

    /// As [`trace`](Self::trace), with lines close beside the given positions. If those are where the curve is
    /// singular or turns back, no oval is too thin to be found and no crossing is left open.
    pub(super) fn trace_through(&self, window: Window, positions: &[[f64; 2]]) -> Vec<Path> {
        let window = if self.transposed { window.transposed() } else { window };
        let mut sweep = Sweep { locus: self, window, strokes: Vec::new(), lines: 0 };
        // The inner lines keep off the round numbers, where singular points tend to lie.
        let inner = (0..STRIPS).map(|n| (f64::from(n) + std::f64::consts::FRAC_1_PI) / f64::from(STRIPS));
        let beside =
            positions.iter().flat_map(|at| [-BESIDE, BESIDE].map(|gap| at[usize::from(self.transposed)] + gap));
        let mut places: Vec<_> =
            inner.chain([1e-9, 1.0 - 1e-9]).chain(beside.filter(|x| (0.0..1.0).contains(x))).collect();
        places.sort_by(f64::total_cmp);
        places.dedup();
        let columns: Vec<_> = places.into_iter().map(|x| sweep.column(x)).collect();
        for pair in columns.windows(2) {
            sweep.join(&pair[0], &pair[1], 0);
        }
        // Branches that are too close to tell apart are drawn once.
        sweep.strokes.dedup();
        let mut paths: Vec<_> = chained(&sweep.strokes).iter().map(|path| simplified(path)).collect();
        let lines = self.lines.iter().map(|&x| window.locate([x, 0.0])[0]).filter(|x| (0.0..=1.0).contains(x));
        paths.extend(lines.map(|x| vec![[x, 0.0], [x, 1.0]]));
        if self.transposed {
            paths.iter_mut().flatten().for_each(|point| point.reverse());
        }
        paths
    }
}

/// A line of the sweep, and the heights at which the curve meets it.
struct Column {
    x: f64,
    roots: Vec<f64>,
}

struct Sweep<'a> {
    locus: &'a Locus,
    window: Window,
    strokes: Vec<[[f64; 2]; 2]>,
    lines: u32,
}

impl Sweep<'_> {
    fn column(&mut self, position: f64) -> Column {
        self.lines += 1;
        let x = self.window.point([position, 0.0])[0];
        let mut p = RealPoly::default();
        for &(c, i, j) in &self.locus.terms {
            let (i, j) = if self.locus.transposed { (j, i as usize) } else { (i, j as usize) };
            p.0.resize(p.0.len().max(j + 1), (0.0, 0.0));
            let term = c * x.powi(i);
            // A high power keeps its sign when it is too small for a float.
            let term = if term == 0.0 && c != 0.0 && x != 0.0 { f64::MIN_POSITIVE.copysign(term) } else { term };
            p.0[j] = (p.0[j].0 + term, p.0[j].1 + term.abs());
        }
        let [low, high] = self.window.0[1];
        Column { x: position, roots: p.roots(low, high).into_iter().map(|y| self.window.locate([x, y])[1]).collect() }
    }

    fn join(&mut self, left: &Column, right: &Column, halvings: u32) {
        let strokes = shortest_strokes(left, right);
        let is_fine = strokes.iter().all(|&stroke| length(stroke) <= 2.0 / f64::from(STRIPS))
            // Where branches begin or end, the tip of a cusp may lie anywhere in the strip.
            && (left.roots.len() == right.roots.len() || halvings >= 8);
        if halvings == MAX_HALVINGS || self.lines >= MAX_LINES {
            self.strokes.extend(strokes.into_iter().filter(|_| is_fine || halvings == MAX_HALVINGS));
            return;
        }
        // At a vertical tacnode, branches dive and return within one strip, which its sides do not show.
        let middle = self.column(left.x.midpoint(right.x));
        let is_drawn = |&y: &f64| strokes.iter().any(|&stroke| distance([middle.x, y], stroke) <= 3.0 * TOLERANCE);
        if is_fine && middle.roots.iter().all(is_drawn) {
            self.strokes.extend(strokes);
        } else {
            self.join(left, &middle, halvings + 1);
            self.join(&middle, right, halvings + 1);
        }
    }
}

pub(super) fn length([a, b]: [[f64; 2]; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The distance from a point to a stroke.
pub(super) fn distance(point: [f64; 2], stroke: [[f64; 2]; 2]) -> f64 {
    length([point, foot(point, stroke)])
}

/// The point of a stroke that is nearest to `point`.
pub(super) fn foot(point: [f64; 2], [a, b]: [[f64; 2]; 2]) -> [f64; 2] {
    let along = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
    let t = (along / length([a, b]).powi(2).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    [0, 1].map(|n| a[n] + t * (b[n] - a[n]))
}

/// The strokes of least total length that do not cross and end once at each root. A branch either spans the strip,
/// turns back to the root above it, or leaves the window.
fn shortest_strokes(left: &Column, right: &Column) -> Vec<[[f64; 2]; 2]> {
    let root = |column: &Column, n: usize| column.roots.get(n).map(|&y| [column.x, y]);
    let (m, n) = (left.roots.len(), right.roots.len());
    // For the roots from i and from j up: the least length, the first stroke, and the state that it leads to.
    let mut best = vec![vec![(0.0, None); n + 1]; m + 1];
    for (i, j) in (0..=m).rev().flat_map(|i| (0..=n).rev().map(move |j| (i, j))).skip(1) {
        let (a, b) = (root(left, i), root(right, j));
        let exit = |point: Option<[f64; 2]>| point.map(|[x, y]| [x, y.round()]);
        let moves = [
            (a, b, (i + 1, j + 1)),
            (a, root(left, i + 1), (i + 2, j)),
            (b, root(right, j + 1), (i, j + 2)),
            (a, exit(a), (i + 1, j)),
            (b, exit(b), (i, j + 1)),
        ];
        let options = moves.into_iter().filter_map(|(from, to, next)| {
            let stroke = [from?, to?];
            // A turn is charged the width of the strip too, or two touching branches would be cut apart for nothing.
            let turn = if stroke[0][0] == stroke[1][0] { right.x - left.x } else { 0.0 };
            Some((length(stroke) + 1.5 * turn + best[next.0][next.1].0, Some((stroke, next))))
        });
        best[i][j] = options.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, None));
    }
    std::iter::successors(best[0][0].1, |&(_, (i, j))| best[i][j].1).map(|(stroke, _)| stroke).collect()
}

/// Joins strokes that share an end into paths.
fn chained(strokes: &[[[f64; 2]; 2]]) -> Vec<Path> {
    let key = |point: [f64; 2]| point.map(f64::to_bits);
    let mut at: HashMap<_, Vec<usize>> = HashMap::new();
    for (index, stroke) in strokes.iter().enumerate() {
        stroke.iter().for_each(|&end| at.entry(key(end)).or_default().push(index));
    }
    let (mut used, mut paths) = (vec![false; strokes.len()], Vec::new());
    for first in 0..strokes.len() {
        if std::mem::replace(&mut used[first], true) {
            continue;
        }
        let mut path = strokes[first].to_vec();
        for _ in 0..2 {
            let mut end = path[path.len() - 1];
            while let Some(&next) = at[&key(end)].iter().find(|&&index| !used[index]) {
                used[next] = true;
                end = strokes[next][usize::from(key(strokes[next][0]) == key(end))];
                path.push(end);
            }
            path.reverse();
        }
        paths.push(path);
    }
    paths
}

/// Drops the points that a straight stroke would pass close to, as Douglas and Peucker do.
fn simplified(path: &[[f64; 2]]) -> Path {
    let (mut kept, mut stack) = (vec![path[0]], vec![(0, path.len() - 1)]);
    while let Some((start, end)) = stack.pop() {
        let (a, b) = (path[start], path[end]);
        let distance = |n: usize| distance(path[n], [a, b]);
        match (start + 1..end).max_by(|&m, &n| distance(m).total_cmp(&distance(n))) {
            Some(farthest) if distance(farthest) > TOLERANCE => stack.extend([(farthest, end), (start, farthest)]),
            _ => kept.push(b),
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::poly2;

    /// The length of the curve in the square from −2 to 2.
    fn traced_length(f: &Poly2) -> f64 {
        let locus = Locus::new(f, &Field::rationals(), &Embedding::default()).unwrap();
        let paths = locus.trace(Window::around([0.0; 2], [2.0; 2]));
        4.0 * paths.iter().flat_map(|path| path.windows(2)).map(|ends| length([ends[0], ends[1]])).sum::<f64>()
    }

    #[test]
    fn a_vertical_tacnode_is_reached_wherever_it_lies_in_a_strip() {
        let rose = poly2(&Field::rationals(), &[(1, 6, 0), (3, 4, 2), (3, 2, 4), (1, 0, 6), (-4, 2, 2)]);
        let locus = Locus::new(&rose, &Field::rationals(), &Embedding::default()).unwrap();
        for offset in 0..20 {
            let window = Window::around([f64::from(offset) * 4.0 / f64::from(20 * STRIPS), 0.0], [2.0; 2]);
            let (paths, on_the_tangent) = (locus.trace(window), window.locate([0.0, 0.05]));
            let strokes = paths.iter().flat_map(|path| path.windows(2));
            let nearest = strokes.map(|ends| distance(on_the_tangent, [ends[0], ends[1]])).fold(1.0, f64::min);
            assert!(nearest < 0.002, "offset {offset}: {nearest}");
        }
    }

    #[test]
    fn lengths_are_those_of_the_curves() {
        let k = Field::rationals();
        let circle = poly2(&k, &[(1, 2, 0), (1, 0, 2), (-1, 0, 0)]);
        let axes = poly2(&k, &[(1, 1, 1)]);
        let tangent_circles = poly2(&k, &[(1, 4, 0), (2, 2, 2), (1, 0, 4), (-1, 0, 2)]);
        // The cusp y² = x³ leaves the square at x = ∛4, and its arc length has a closed form.
        let cusp_length = 2.0 * ((4.0 + 9.0 * 4.0_f64.cbrt()).powf(1.5) - 8.0) / 27.0;
        let cases = [
            (circle.mul(&circle, &k).unwrap(), std::f64::consts::TAU),
            (circle.mul(&axes, &k).unwrap(), std::f64::consts::TAU + 8.0),
            (tangent_circles, std::f64::consts::TAU),
            (poly2(&k, &[(1, 0, 2), (-1, 3, 0)]), cusp_length),
            (poly2(&k, &[(1, 2, 0), (-1, 0, 3)]), cusp_length),
            (poly2(&k, &[(1, 2, 0), (1, 0, 2)]), 0.0),
        ];
        for (f, expected) in cases {
            assert!((traced_length(&f) - expected).abs() < 0.02, "{f:?}: {} for {expected}", traced_length(&f));
        }
    }
}

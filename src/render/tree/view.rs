//! Choosing the part of the plane that a panel shows.

use crate::germs::blowup::chart::Chart;
use crate::render::locus::{Locus, Window};
use crate::render::real::RealPoly;

/// A square that holds the origin, and each loop of the curves that is not far larger than their other features.
pub(super) fn of_plane(loci: &[Locus]) -> Window {
    let scale = loci.iter().filter_map(scale).reduce(f64::min).unwrap_or(1.0);
    let far = Window::around([0.0; 2], [8.0 * scale; 2]);
    let mut extent = [[-0.3 * scale, 0.3 * scale]; 2];
    for path in loci.iter().flat_map(|locus| locus.trace(far)) {
        let points = match path.iter().flatten().all(|position| (0.01..0.99).contains(position)) {
            true => path.into_iter().map(|position| far.point(position)).collect(),
            false => vec![[-1.2 * scale; 2], [1.2 * scale; 2]],
        };
        for point in points {
            extent = [0, 1].map(|n| [extent[n][0].min(point[n]), extent[n][1].max(point[n])]);
        }
    }
    let side = extent.iter().map(|[low, high]| high - low).fold(0.0, f64::max);
    Window::around(extent.map(|[low, high]| low.midpoint(high)), [0.57 * side; 2])
}

/// The distance from the origin at which the highest terms weigh as much as the lowest; `None` for a cone of lines.
fn scale(locus: &Locus) -> Option<f64> {
    let degrees = || locus.terms.iter().map(|(_, i, j)| i + j);
    let (low, high) = (degrees().min()?, degrees().max()?);
    let size = |degree| locus.terms.iter().filter(|(_, i, j)| i + j == degree).fold(0.0, |most, t| t.0.abs().max(most));
    (low < high).then(|| (size(low) / size(high)).powf(1.0 / f64::from(high - low)))
}

/// A window on the exceptional line that holds the real points where the curves meet it. Across the line it reaches
/// far enough for the curves to bend.
pub(super) fn of_blowup(loci: &[Locus], chart: Chart) -> Window {
    // The coefficient of the power n of the exceptional line, as a polynomial along it.
    let layer = |locus: &Locus, n: i32| {
        let mut coefficients = Vec::new();
        for &(c, i, j) in &locus.terms {
            let (across, along) = if chart == Chart::X { (i, j as usize) } else { (j, i as usize) };
            if across == n {
                coefficients.resize(coefficients.len().max(along + 1), 0.0);
                coefficients[along] = c;
            }
        }
        coefficients.into_iter().collect::<RealPoly>()
    };
    let roots: Vec<_> = loci.iter().flat_map(|locus| layer(locus, 0).all_roots()).collect();
    let extreme = |pick: fn(f64, f64) -> f64| roots.iter().copied().reduce(pick).unwrap_or(0.0);
    let (low, high) = (extreme(f64::min), extreme(f64::max));
    let centre = low.midpoint(high);
    let radius =
        if high - low > 1e-3 * centre.abs().max(1e-6) { 1.1 * (high - low) } else { 1.2 * centre.abs().max(1.0) };

    let size = |p: RealPoly| (-4..=4).map(|n| p.value(centre + radius * f64::from(n) / 4.0).abs()).fold(0.0, f64::max);
    let scale = |locus: &Locus| {
        let top = locus.terms.iter().map(|&(_, i, j)| if chart == Chart::X { i } else { j }).max().unwrap_or(0);
        let on_line = size(layer(locus, 0));
        (1..=top).map(|n| (on_line / size(layer(locus, n))).powf(1.0 / f64::from(n))).fold(f64::INFINITY, f64::min)
    };
    let width = loci.iter().map(scale).fold(f64::INFINITY, f64::min);
    let window = Window::around([0.0, centre], [if width.is_normal() { 1.5 * width } else { radius }, radius]);
    if chart == Chart::X { window } else { window.transposed() }
}

//! Two real curves, with their real intersections labelled by multiplicity.

use super::formula::{Line, formula, shortened, words};
use super::locus::{Locus, Window};
use super::real::Embedding;
use super::svg::{CURVE_COLOURS, FAINT, Font, Frame, GREY, INK, Svg};
use crate::error::{Error, Result};
use crate::options::Options;
use crate::plane::points::Intersections;

const SIDE: f64 = 520.0;
const MARGIN: f64 = 60.0;
const LINE_HEIGHT: f64 = 22.0;
/// About the most characters of an equation in the legend.
const WIDTH: usize = 64;
/// Points whose spread in x and y differs by more than this factor get axes of different scales.
const MOST_STRETCH: f64 = 12.0;

impl Intersections {
    /// Returns an SVG picture of both real curves, with their real intersections labelled by multiplicity.
    ///
    /// # Errors
    /// The field must be Q or a number field with a real embedding, and the curves small enough to trace.
    pub fn to_svg(&self, options: &Options) -> Result<String> {
        let unsupported = |why: &str| Error::Unsupported(format!("there is no plot: {why}"));
        let k = self.curves[0].field.with_context(options.start());
        let embedding = Embedding::of(&k).ok_or_else(|| unsupported("a finite field has no real points"))?;
        if (1..=k.height()).any(|height| embedding.value(&k.subfield(height).generator()).is_none()) {
            return Err(unsupported("the field is not real"));
        }
        let mut loci = Vec::new();
        for (which, curve) in self.curves.iter().enumerate().filter(|(_, curve)| curve.affine.degree() > 0) {
            let locus = Locus::new(&curve.affine, &k, &embedding);
            k.check()?;
            loci.push((which, locus.ok_or_else(|| unsupported("a degree or a coefficient is too large to draw"))?));
        }

        // The intersections that are not drawn: at infinity, not real, and out of the range of floats.
        let (mut marks, mut hidden) = (Vec::new(), [0; 3]);
        for (orbit, multiplicity) in self.orbits() {
            if orbit.is_at_infinity() {
                hidden[0] += multiplicity * orbit.degree() as u64;
                continue;
            }
            for point in orbit.approximations(options)? {
                let place = [0, 1].map(|n| point.coordinates()[n].0);
                match point.is_real() {
                    true if place.iter().all(|c| c.abs() < 1e100) => marks.push((place, *multiplicity)),
                    is_real => hidden[1 + usize::from(is_real)] += multiplicity,
                }
            }
        }

        let places: Vec<_> = marks.iter().map(|mark| mark.0).collect();
        let frame = Frame { corner: [MARGIN, MARGIN / 2.0], side: SIDE, window: view(&places, &loci) };
        let mut svg = Svg::default();
        let mut ink = axes(&mut svg, &frame, self.curves[0].variables());
        for (which, locus) in &loci {
            ink.extend(svg.curve(&frame, locus, *which));
        }
        ink.extend(places.iter().map(|&place| vec![frame.pixel(place); 2]));
        places.iter().for_each(|&place| svg.dot(frame.pixel(place), true));
        for (place, multiplicity) in marks {
            k.check()?;
            svg.label(&frame, &[frame.pixel(place)], &words(multiplicity.to_string()), INK, &mut ink);
        }

        let mut baseline = frame.corner[1] + SIDE + LINE_HEIGHT;
        for (line, colour) in self.legend(hidden) {
            baseline += LINE_HEIGHT;
            svg.text([MARGIN, baseline], &line, Font { size: 15.0, colour, centred: false });
        }
        Ok(svg.finish([SIDE + 1.5 * MARGIN, baseline + LINE_HEIGHT], "Two curves and their real intersections"))
    }

    fn legend(&self, hidden: [u64; 3]) -> Vec<(Line, &'static str)> {
        let equation = |curve: &crate::Curve| format!("{} = 0", shortened(&curve.to_string(), WIDTH));
        let mut lines: Vec<_> = self.curves.iter().map(|curve| formula(equation(curve))).zip(CURVE_COLOURS).collect();
        lines
            .extend(self.common_component().map(|common| (words("common component: ").formula(equation(common)), INK)));
        let drawn = self.total() - hidden.iter().sum::<u64>();
        let kinds = ["drawn", "at infinity", "not real", "too far away"];
        let counts = [drawn].into_iter().chain(hidden).zip(kinds).filter(|&(count, _)| count > 0);
        let counts: Vec<_> = counts.map(|(count, kind)| format!(", {count} {kind}")).collect();
        lines.push((words(format!("Multiplicities: {} in all{}", self.total(), counts.concat())), INK));
        lines
    }
}

/// A window that holds all the points, widened if that brings a curve into sight or shows one whole.
fn view(places: &[[f64; 2]], loci: &[(usize, Locus)]) -> Window {
    let ends = [0, 1].map(|n| [f64::min, f64::max].map(|pick| places.iter().map(|p| p[n]).reduce(pick).unwrap_or(0.0)));
    let (centre, spread) = (ends.map(|[low, high]| low.midpoint(high)), ends.map(|[low, high]| (high - low) / 2.0));
    let (least, most) = (spread[0].min(spread[1]), spread[0].max(spread[1]));
    let distance = centre[0].hypot(centre[1]);
    let radii = if most <= distance * 1e-6 {
        [1_f64.max(distance * 1e-6); 2]
    } else if least * MOST_STRETCH < most && least > distance * 1e-6 {
        spread
    } else {
        [most; 2]
    };
    let merit = |window: Window| -> usize {
        let is_inside = |position: &[f64; 2]| position.iter().all(|c| (0.02..0.98).contains(c));
        let traces = loci.iter().map(|(_, locus)| locus.trace(window)).filter(|paths| !paths.is_empty());
        traces.map(|paths| 2 + usize::from(paths.iter().flatten().all(is_inside))).sum()
    };
    let scales = if places.len() > 1 { &[1.4, 2.0, 3.0][..] } else { &[2.0, 3.0, 5.0, 8.0, 15.0, 30.0, 100.0] };
    let windows = scales.iter().map(|scale| Window::around(centre, radii.map(|radius| radius * scale)));
    // Of equal merits the last is taken, so the narrowest comes last.
    windows.rev().max_by_key(|&window| merit(window)).unwrap_or(Window::around(centre, radii))
}

/// Draws the frame with its scales, and the axes that cross it. Returns the axes in pixels.
fn axes(svg: &mut Svg, frame: &Frame, names: &[String]) -> Vec<Vec<[f64; 2]>> {
    svg.rectangle(frame.corner, [SIDE; 2], "white");
    let mut lines = Vec::new();
    for (n, [low, high]) in frame.window.0.into_iter().enumerate() {
        let power = ((high - low) / 6.0).log10().floor();
        let units = [5.0, 2.0, 1.0].map(|unit| unit * 10_f64.powf(power));
        let step = units.into_iter().find(|unit| unit * 4.0 <= high - low).unwrap_or(units[2]);
        for tick in (low / step).ceil() as i64..=(high / step).floor() as i64 {
            let value = tick as f64 * step;
            let [start, end] =
                frame.window.0[1 - n].map(|other| frame.pixel(if n == 0 { [value, other] } else { [other, value] }));
            let outward = |x: f64, y: f64| if n == 0 { [start[0], start[1] + x] } else { [start[0] - x, start[1] + y] };
            svg.path(&[start, outward(4.0, 0.0)], GREY, 1.0);
            let text = match power.abs() < 5.0 || tick == 0 {
                true => format!("{value:.*}", if tick == 0 { 0 } else { -power as usize }),
                false => format!("{}e{power}", (value / 10_f64.powf(power)).round()),
            };
            let place = outward(if n == 0 { 18.0 } else { 8.0 + 3.0 * text.len() as f64 }, 4.0);
            svg.text(place, &words(text.replace('-', "−")), Font { size: 12.0, colour: GREY, centred: true });
            if tick == 0 {
                svg.path(&[start, end], FAINT, 1.0);
                lines.push(vec![start, end]);
            }
        }
        let [x, y] = frame.corner;
        let place = if n == 0 { [x + SIDE + 14.0, y + SIDE + 4.0] } else { [x, y - 10.0] };
        svg.text(place, &formula(shortened(&names[n], 6)), Font { size: 15.0, colour: GREY, centred: true });
    }
    lines
}

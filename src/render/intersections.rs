//! Two real curves, with their real intersections labelled by multiplicity.

use super::formula::words;
use super::plot::{Caption, Figure, Mark, RealCurve, real_places, tally};
use crate::error::Result;
use crate::options::Options;
use crate::plane::points::Intersections;

impl Intersections {
    /// Returns an SVG picture of both real curves, with their real intersections labelled by multiplicity.
    ///
    /// The window holds every real intersection and every loop, and what is too small to see in it is enlarged below.
    ///
    /// # Errors
    /// The field must be Q or a number field with a real embedding, and the curves small enough to trace.
    pub fn to_svg(&self, options: &Options) -> Result<String> {
        self.draw(None, options)
    }

    /// Returns the picture of [`to_svg`](Self::to_svg) in a `window`: the least and greatest x, and then y.
    ///
    /// ```
    /// use imult::{Field, Options, Parser, intersections};
    ///
    /// let [f, g] = Parser::new(&Field::rationals()).curves(["y = x^2", "y = x"])?.curves;
    /// let found = intersections(&f, &g, &Options::default())?;
    /// let svg = found.to_svg_in([[0.5, 2.0], [0.0, 2.0]], &Options::default())?;
    /// assert!(svg.contains("1 drawn, 1 out of view"));
    /// # Ok::<(), imult::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`to_svg`](Self::to_svg). Each range must rise.
    pub fn to_svg_in(&self, window: [[f64; 2]; 2], options: &Options) -> Result<String> {
        self.draw(Some(window), options)
    }

    pub(super) fn draw(&self, window: Option<[[f64; 2]; 2]>, options: &Options) -> Result<String> {
        let deadline = options.start().deadline;
        let options = || options.until(deadline);
        let common = self.common_component().map(|common| common.expanded(&common.field)).transpose()?;
        let common = common.as_ref().map(|common| ("common: ", common));
        let named: Vec<_> = self.curves.iter().map(|curve| ("", curve)).chain(common).collect();
        let curves = named.iter().map(|(_, curve)| RealCurve::new(curve, &options())).collect::<Result<_>>()?;
        let (mut marks, [mut drawn, mut outside, mut at_infinity, mut not_real]) = (Vec::new(), [0; 4]);
        for &(ref orbit, multiplicity) in self.orbits() {
            let places = real_places(orbit, &options())?;
            let unseen = if orbit.is_at_infinity() { &mut at_infinity } else { &mut not_real };
            *unseen += multiplicity * (orbit.degree() - places.len()) as u64;
            marks.extend(places.into_iter().map(|place| (place, multiplicity)));
        }
        let mark = |&(place, contact): &(_, u64)| Mark { place, label: words(contact.to_string()), contact };
        let figure = Figure::new(curves, marks.iter().map(mark).collect(), &self.curves[0].variables, window)?;
        for (place, multiplicity) in marks {
            *(if figure.shows(place) { &mut drawn } else { &mut outside }) += multiplicity;
        }

        let (counts, comma) =
            (tally([drawn, outside, at_infinity, not_real]), if self.total() > 0 { ", " } else { "" });
        let notes = vec![words(format!("Multiplicities: {} in all{comma}{counts}.", self.total()))];
        let caption = Caption {
            title: "Two curves and their real intersections",
            curves: named,
            notes,
            unlabelled: "Points without a label have multiplicity ",
        };
        figure.to_svg(caption, common.is_some())
    }
}

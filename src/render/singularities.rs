//! One real curve, with its singular points named.

use super::formula::{Line, formula, shortened, words};
use super::locus::length;
use super::plot::{Caption, Figure, Mark, RealCurve, is_surveyable, real_places, tally};
use super::real::Embedding;
use crate::curve::{Curve, Expanded, Point, fresh_name};
use crate::error::Result;
use crate::germs::singularity::{Singularity, singularity};
use crate::options::Options;
use crate::plane::singular_points::singular_points;

/// About the most characters of a point in the caption.
const WIDTH: usize = 40;

impl Curve {
    /// Returns an SVG picture of the real curve, with each real singular point named by its type.
    ///
    /// A `point` of the curve is marked as P; if it lies at infinity, the picture shows a chart that holds it. The
    /// `window` is the least and greatest x, and then y. Without one, the picture holds every singular point and every
    /// loop, and what is too small to see in it is enlarged below.
    ///
    /// ```
    /// use imult::{Field, Options, Parser};
    ///
    /// let cubic = Parser::new(&Field::rationals()).curve("y^2 = x^3 - x^2")?;
    /// assert!(cubic.to_svg(None, None, &Options::default())?.contains("isolated"));
    /// # Ok::<(), imult::Error>(())
    /// ```
    ///
    /// # Errors
    /// The field must be Q or a number field with a real embedding, and the curve small enough to trace. Each range
    /// of the window must rise.
    pub fn to_svg(&self, point: Option<&Point>, window: Option<[[f64; 2]; 2]>, options: &Options) -> Result<String> {
        let deadline = options.start().deadline;
        let options = || options.until(deadline);
        let chosen = point.map(|point| Chosen::new(self, point, &options())).transpose()?;
        let chart = chosen.as_ref().map_or(2, |chosen| chosen.chart);
        let whole = self.with_low_powers(&self.field.with_context(options().start()))?;
        let (curve, mut notes) = if chart == 2 { (whole, Vec::new()) } else { whole.seen_in(chart) };
        let mut real = RealCurve::new(&curve, &options())?;

        // One point of a large curve is quickly done, and its picture must not wait for all the others.
        let found = (chosen.is_none() || is_surveyable(&curve))
            .then(|| singular_points(&curve.clone().into(), &options()))
            .transpose()?;
        let (mut marks, mut kinds) = (Vec::new(), Vec::<Kind>::new());
        for (orbit, singularity) in found.iter().flat_map(|found| found.orbits()) {
            let (name, places) = (name(singularity), real_places(orbit, &options())?);
            let index = kinds.iter().position(|kind| kind.name == name).unwrap_or_else(|| {
                kinds.push(Kind { name: name.clone(), ..Kind::default() });
                kinds.len() - 1
            });
            let kind = &mut kinds[index];
            let unseen = if orbit.is_at_infinity() { &mut kind.at_infinity } else { &mut kind.not_real };
            *unseen += (orbit.degree() - places.len()) as u64;
            for place in places {
                marks.push(singular_mark(&mut real, place, singularity)?);
                kind.places.push(place);
            }
        }
        notes.extend(chosen.map(|chosen| chosen.mark(&mut real, &mut marks)).transpose()?);

        let repeated = found.as_ref().and_then(|found| found.repeated_component());
        let repeated = repeated.map(|repeated| repeated.expanded(&self.field)).transpose()?;
        let repeated = repeated.as_ref();
        let mut curves = vec![real];
        curves.extend(repeated.map(|repeated| RealCurve::new(repeated, &options())).transpose()?);
        let figure = Figure::new(curves, marks, &curve.variables, window)?;
        notes.extend(kinds.iter().map(|kind| kind.note(&figure)));
        match &found {
            None => notes.push(words("Other singular points were not looked for.")),
            Some(_) if kinds.is_empty() && repeated.is_none() => notes.push(words("The projective curve is smooth.")),
            Some(_) => {}
        }
        let caption = Caption {
            title: "A curve and its real singular points",
            curves: [("", &curve)].into_iter().chain(repeated.map(|repeated| ("repeated: ", repeated))).collect(),
            notes,
            unlabelled: "Points without a label: ",
        };
        figure.to_svg(caption, repeated.is_some())
    }
}

impl Expanded {
    /// The curve where its first or second coordinate is 1, and a note that says so.
    fn seen_in(&self, chart: usize) -> (Self, Vec<Line>) {
        let mut names = self.variables.clone();
        if names.len() == 2 {
            names.push(fresh_name('z', &names, &self.field));
        }
        let all = names.join(" : ");
        let note = words("In the chart ").formula(format!("{} = 1", names.remove(chart))).words(" of ");
        let (field, affine) = (self.field.clone(), self.in_chart(chart).into_owned());
        (
            Self { field, variables: names, affine, degree: self.degree },
            vec![note.formula(format!("({all})")).words(".")],
        )
    }
}

/// The point that the picture was asked for.
struct Chosen<'a> {
    point: &'a Point,
    singularity: Singularity,
    /// The chart to draw, and the place of the point in it if it is a real point of the curve.
    chart: usize,
    place: Option<[f64; 2]>,
}

impl<'a> Chosen<'a> {
    fn new(curve: &Curve, point: &'a Point, options: &Options) -> Result<Self> {
        let singularity = singularity(curve, point, options)?;
        let (chart, [x, y]) = point.in_chart()?;
        let place = Embedding::of(&point.field).and_then(|real| Some([real.value(&x)?, real.value(&y)?]));
        let place = place.filter(|_| singularity.multiplicity() > 0);
        Ok(Self { point, singularity, chart: if place.is_some() { chart } else { 2 }, place })
    }

    /// Adds the point to the marks, or renames the one that it is, and returns its line of the caption.
    fn mark(&self, real: &mut RealCurve, marks: &mut Vec<Mark>) -> Result<Line> {
        let point = shortened(&self.point.to_string(), WIDTH);
        let Some(place) = self.place else {
            let fault = if self.singularity.multiplicity() == 0 { "not on the curve" } else { "too far away to draw" };
            return Ok(formula(point).words(format!(" is {fault}.")));
        };
        let mut mark = Mark { place, label: formula("P"), contact: 0 };
        if self.singularity.multiplicity() > 1 && self.singularity.milnor().finite().is_some() {
            let distance = |n: &usize| length([marks[*n].place, place]);
            let named = match (0..marks.len()).min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(same) => marks.remove(same),
                None => singular_mark(real, place, &self.singularity)?,
            };
            mark = Mark { label: mark.label.words(": ").then(named.label), ..named };
        }
        marks.insert(0, mark);
        Ok(formula(format!("P = {point}")).words("."))
    }
}

/// The singular points of one name.
#[derive(Default)]
struct Kind {
    name: String,
    places: Vec<[f64; 2]>,
    at_infinity: u64,
    not_real: u64,
}

impl Kind {
    fn note(&self, figure: &Figure) -> Line {
        let drawn = self.places.iter().filter(|&&place| figure.shows(place)).count() as u64;
        let counts = tally([drawn, self.places.len() as u64 - drawn, self.at_infinity, self.not_real]);
        let common_name = match self.name.as_str() {
            "A1" => " (node)",
            "A2" => " (cusp)",
            "A3" => " (tacnode)",
            "D4" => " (ordinary triple point)",
            _ => "",
        };
        formula(&self.name).words(format!("{common_name}: {counts}."))
    }
}

/// The type of a singular point, or failing that its Milnor number.
fn name(singularity: &Singularity) -> String {
    singularity.name().unwrap_or_else(|| format!("μ = {}", singularity.milnor()))
}

fn singular_mark(real: &mut RealCurve, place: [f64; 2], singularity: &Singularity) -> Result<Mark> {
    real.add_singular_point(place)?;
    let label = formula(name(singularity)).words(if real.is_isolated(place) { ", isolated" } else { "" });
    Ok(Mark { place, label, contact: singularity.milnor().finite().unwrap_or(0) })
}

//! The special members of a family, side by side.

use super::formula::{Line, shortened, words};
use super::real::Embedding;
use super::svg::{Font, INK, Svg};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::curve::fresh_name;
use crate::error::{Error, Result};
use crate::families::{Condition, Family, Member};
use crate::limits::Limit;
use crate::options::Options;
use crate::plane::intersections;
use crate::syntax::elem_text;

type Window = Option<[[f64; 2]; 2]>;

const COLUMNS: usize = 3;
/// More would not be taken in at a glance.
const MOST_PANELS: usize = 12;
/// A member is drawn from its exact singular points, which take long over a field of higher degree.
const MOST_DEGREE: u64 = 12;
const MARGIN: f64 = 12.0;
const LINE_HEIGHT: f64 = 24.0;
const HEADING: Font = Font { size: 17.0, colour: INK, centred: false };
const NOTE: Font = Font { size: 14.0, ..HEADING };

impl Family {
    /// Returns an SVG picture of a general member of the family, beside the members at the real roots of the
    /// `special` conditions. A family without a point also shows its member at infinity.
    ///
    /// One curve is drawn as [`Curve::to_svg`](crate::Curve::to_svg) draws it, and two with their intersections. The
    /// `window` holds for all members. Those that cannot be drawn are named below.
    ///
    /// # Errors
    /// There must be one parameter, and one or two curves over a field with a real embedding.
    pub fn to_svg(&self, special: &[Condition], window: Window, options: &Options) -> Result<String> {
        let ([t], 1..=2) = (self.parameters(), self.curve_count()) else {
            return Err(Error::Unsupported("a picture needs one or two curves with exactly one parameter".into()));
        };
        if special.iter().any(|condition| condition.parameters != self.parameters() || condition.field != *self.field())
        {
            return Err(Error::Invalid("a condition belongs to another family".into()));
        }
        let (deadline, k) = (options.start().deadline, &self.field().with_context(options.start()));
        let draw = |member: &Member| self.draw(member, window, &options.until(deadline));
        let polynomials = special.iter().map(Condition::univariate).collect::<Result<Vec<_>>>()?;
        let (value, general) = self.general_member(&polynomials, k)?;
        let mut panels = vec![(words("A general member: ").formula(format!("{t} = {value}")), draw(&general)?)];

        let (mut members, mut notes) = (Vec::new(), Vec::new());
        for (condition, p) in special.iter().zip(&polynomials) {
            let roots = Embedding::of(k).unwrap_or_default().roots(p.coefficients());
            let name = || words("").formula(shortened(&condition.to_string(), 60));
            if condition.degree() > MOST_DEGREE {
                notes.push(words("The roots of ").then(name()).words(" are not drawn: its degree is too high."));
            } else if roots.is_empty() {
                notes.push(name().words(" has no real root."));
            } else {
                for n in 0..roots.len() {
                    let (heading, field, root) = real_root(p, &roots[..=n], n + 1 == roots.len(), self, k)?;
                    members.extend(self.member_at(root, &field)?.map(|member| (roots[n], heading, member)));
                }
            }
        }
        members.sort_by(|a, b| a.0.total_cmp(&b.0));
        if !self.has_point() {
            members.push((f64::INFINITY, words("").formula(format!("{t} = ∞")), self.member_at_infinity()?));
        }
        for (_, heading, member) in members {
            let why = match (panels.len() < MOST_PANELS).then(|| draw(&member)) {
                Some(Ok(picture)) => {
                    panels.push((heading, picture));
                    continue;
                }
                Some(Err(Error::Invalid(why) | Error::Unsupported(why))) => why,
                Some(Err(error)) => return Err(error),
                None => "there is no room".into(),
            };
            notes.push(words("Not drawn: ").then(heading).words(format!(": {why}.")));
        }
        Ok(side_by_side(&panels, &notes))
    }

    fn draw(&self, member: &Member, window: Window, options: &Options) -> Result<String> {
        if !self.has_point() && member.curves.iter().any(|f| f.terms_in(2).is_some_and(|f| f.degree() == 0)) {
            return Err(Error::Unsupported("it is no curve in the affine plane".into()));
        }
        match &member.curves[..] {
            [f, g] => intersections(f, g, options)?.draw(window, options),
            curves => curves[0].to_svg(self.has_point().then_some(&member.point), window, options),
        }
    }

    /// The member at the first of 1, −1, 2, −2, … that exists and is no root of these polynomials.
    fn general_member(&self, special: &[Poly], k: &Field) -> Result<(i64, Member)> {
        if k.characteristic() > 0 {
            return Err(Error::Unsupported("a curve over a finite field has no real picture".into()));
        }
        for n in (1_i64..).flat_map(|n| [n, -n]) {
            let value = k.integer(n);
            if special.iter().all(|p| !p.evaluate(&value, k).is_zero())
                && let Some(member) = self.member_at(value, k)?
            {
                return Ok((n, member));
            }
        }
        Err(Limit::Answer.into())
    }
}

/// The last of these real `roots` of `p` as an element of a field, with a heading that names it.
///
/// A picture gives a generator its largest real value. So a lower root t is written as c + 1/a, with c just below it.
fn real_root(p: &Poly, roots: &[f64], is_largest: bool, family: &Family, k: &Field) -> Result<(Line, Field, Elem)> {
    let (t, root) = (&family.parameters()[0], roots[roots.len() - 1]);
    if p.degree() == 1 {
        let (field, value) = adjoin_root(p, k);
        return Ok((words("").formula(format!("{t} = {}", elem_text(&value, k))), field, value));
    }
    let heading = words("").formula(format!("{t} ≈ {root:.5}"));
    if is_largest {
        let field = k.adjoin(t, p.coefficients());
        return Ok((heading, field.clone(), field.generator()));
    }
    let below = roots.len().checked_sub(2).map_or(f64::NEG_INFINITY, |n| roots[n]);
    let between = (0..48).map(|bits| 1_i64 << bits).find_map(|scale| {
        let numerator = (root * scale as f64).ceil() - 1.0;
        (numerator / scale as f64 > below && numerator.abs() < 1e18).then_some((numerator as i64, scale))
    });
    let (numerator, denominator) = between.ok_or(Limit::Approximation)?;
    let c = k.div(&k.integer(numerator), &k.integer(denominator));
    let reversed: Vec<_> = p.try_shifted(&c, k)?.coefficients().iter().rev().cloned().collect();
    let a = fresh_name('a', &[family.variables(), family.parameters()].concat(), k);
    let field = k.adjoin(&a, &reversed);
    let heading = heading.words(", that is ").formula(format!("{} + 1/{a}", elem_text(&c, k)));
    Ok((heading, field.clone(), field.add(&c, &field.inv(&field.generator()))))
}

fn side_by_side(panels: &[(Line, String)], notes: &[Line]) -> String {
    let (mut svg, mut right, mut bottom) = (Svg::default(), 0_f64, 0.0);
    for row in panels.chunks(COLUMNS) {
        let (mut left, top) = (0.0, bottom + LINE_HEIGHT + MARGIN);
        for (heading, picture) in row {
            svg.text([left + 2.0 * MARGIN, top - 6.0], heading, HEADING);
            let [width, height] = svg.inset([left, top], picture);
            (left, bottom) = (left + width.max(heading.width(HEADING.size) + 2.0 * MARGIN), bottom.max(top + height));
        }
        right = right.max(left);
    }
    for note in notes {
        bottom += LINE_HEIGHT;
        svg.text([2.0 * MARGIN, bottom - 6.0], note, NOTE);
        right = right.max(2.0 * MARGIN + note.width(NOTE.size));
    }
    svg.finish([right + MARGIN, bottom + MARGIN], "The special members of a family")
}

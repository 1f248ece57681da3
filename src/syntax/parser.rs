//! The public way from text to curves, points and families.

use std::borrow::Cow;

use super::Dialect;
use super::ground::Ground;
use super::pasted::named_field;
use super::point::{Coordinates, checked, coordinate};
use super::reading::{Misreading, Reading, Rules, plain_point};
use super::roots::Roots;
use super::tokens::Source;
use crate::arithmetic::context::Context;
use crate::arithmetic::field::Field;
use crate::curve::{Curve, Point};
use crate::error::{Error, Result};
use crate::families::{Family, Fraction};
use crate::options::Options;

/// Curves that were read together.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed<const N: usize> {
    /// The curves, all in the same variables.
    pub curves: [Curve; N],
    /// Where the text means something else than a reader might assume.
    pub warnings: Vec<String>,
}

/// Reads curves and points over one field. `docs/syntax.md` describes the text.
///
/// ```
/// use imult::{Field, Parser};
///
/// let field: Field = "QQ[i]/(i^2+1)".parse()?;
/// let parser = Parser::new(&field);
/// let [f, g] = parser.curves(["v^2 = u^3", "(v - i)(v + i)"])?.curves;
/// assert_eq!(f.variables(), ["u", "v"]);
/// assert_eq!(g.to_string(), "v^2 + 1");
/// assert_eq!(parser.point("i^2, 1/i")?.to_string(), "(-1, -i)");
/// # Ok::<(), imult::Error>(())
/// ```
///
/// Roots such as `sqrt(2)` and `I` extend the field of what one call returns. Where they may occur, read the
/// curves and the point together, with [`read_at`](Self::read_at).
///
/// # Errors
/// Every method that reads fails with [`Error::Syntax`] on a mistake or on two natural readings, and with
/// [`Error::Limit`] on a number or a formula past the limits. All but [`family`](Self::family) fail with
/// [`Error::Unsupported`] where a parameter occurs.
#[derive(Clone, Debug)]
pub struct Parser {
    pub(super) rules: Rules,
    options: Option<Options>,
}

/// A parser for which no field is chosen. It reads over the field that the text of a curve names, and else over Q.
///
/// ```
/// let curve = imult::Parser::default().curve("Mod(1, 7)*y^2 - x^3")?;
/// assert_eq!(curve.field().characteristic(), 7);
/// # Ok::<(), imult::Error>(())
/// ```
impl Default for Parser {
    fn default() -> Self {
        let mut parser = Self::new(&Field::rationals());
        parser.rules.ground.is_chosen = false;
        parser
    }
}

impl Parser {
    /// A parser in the dialect [`Auto`](Dialect::Auto) that takes the variables from the curves.
    pub fn new(field: &Field) -> Self {
        Self { rules: Rules::new(Ground::new(field.clone())), options: None }
    }

    /// A parser over the field that the text names, which may have parameters. Both the field and all else are
    /// read with the backend, the timeout and the cancel flag of `options`.
    ///
    /// ```
    /// let parser = imult::Parser::over("Frac(GF(7)['t'])", &imult::Options::default())?;
    /// assert_eq!(parser.parameter_names(), ["t"]);
    /// # Ok::<(), imult::Error>(())
    /// ```
    pub fn over(field: &str, options: &Options) -> Result<Self> {
        let rules = Rules::new(Ground::read(field, &options.start())?);
        Ok(Self { rules, options: Some(options.clone()) })
    }

    /// Reads by the rules of `dialect`.
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.rules.dialect = dialect;
        self
    }

    /// Expands with the backend, the timeout and the cancel flag of `options`.
    #[must_use]
    pub fn options(self, options: &Options) -> Self {
        Self { options: Some(options.clone()), ..self }
    }

    /// Fixes the variables and their order: two, or three for homogeneous curves.
    ///
    /// # Errors
    /// They must be names that differ from each other, from the field's generators and from the parameters.
    pub fn variables(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        self.rules.variables = Some(self.rules.checked_variables(names)?);
        Ok(self)
    }

    /// Declares parameters, beside those that the field has.
    ///
    /// # Errors
    /// They must be names that differ from the variables and from the field's generators.
    pub fn parameters(mut self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        for name in names {
            self.rules.ground.add_parameter(name.as_ref().trim()).map_err(Error::Invalid)?;
        }
        match self.rules.variables.take() {
            Some(variables) => self.variables(variables),
            None => Ok(self),
        }
    }

    /// Adds definitions that the curves may use: names, functions and sequences, with `;` or line ends between them.
    /// A mistake in them is reported when a curve is read.
    ///
    /// ```
    /// use imult::{Field, Multiplicity, Options, Parser, intersection_multiplicity};
    ///
    /// let parser = Parser::new(&Field::rationals()).definitions("z[0] = x; z[n+1] = z[n]^2 + y");
    /// let read = parser.read_at(&["z[1000] - x", "4*y - 1"], Some("1/2, 1/4"))?;
    /// let answer = intersection_multiplicity(&read.curves[0], &read.curves[1], &read.point, &Options::default())?;
    /// assert_eq!(answer, Multiplicity::Finite(2));
    /// # Ok::<(), imult::Error>(())
    /// ```
    #[must_use]
    pub fn definitions(mut self, text: &str) -> Self {
        let all = self.rules.definitions.map_or_else(|| text.to_owned(), |earlier| format!("{earlier}\n;{text}"));
        self.rules.definitions = (!all.trim().is_empty()).then(|| all.into());
        self
    }

    pub(crate) fn definitions_text(&self) -> Option<&str> {
        self.rules.definitions.as_deref()
    }

    /// The declared parameters. If there are any, [`family`](Self::family) is the way to read.
    pub fn parameter_names(&self) -> &[String] {
        &self.rules.ground.parameters
    }

    /// Whether the field was named as `CC`, `QQbar` or the like. A curve is then read over the field of its coefficients, so
    /// [`is_absolutely_irreducible`](crate::is_absolutely_irreducible) is the one that answers for the field that was named.
    pub fn is_algebraically_closed(&self) -> bool {
        self.rules.ground.is_closed
    }

    /// Takes the field to stand for its algebraic closure, as `CC` does, or not.
    #[must_use]
    pub fn algebraically_closed(mut self, is_closed: bool) -> Self {
        self.rules.ground.is_closed = is_closed;
        self
    }

    /// Reads one polynomial or equation, and drops any warnings.
    pub fn curve(&self, text: &str) -> Result<Curve> {
        self.curves([text]).map(|Parsed { curves: [curve], .. }| curve)
    }

    /// Reads polynomials or equations in one plane. Unless the [`variables`](Self::variables) are fixed,
    /// they are x, y (and z) where the names in all the texts fit those, or else those names in natural order.
    pub fn curves<const N: usize>(&self, texts: [&str; N]) -> Result<Parsed<N>> {
        self.read_for(&texts, None)?.into_parsed()
    }

    /// As [`curves`](Self::curves), for use at `point`: if that is affine, `y - z` is a curve in y and z.
    pub fn curves_at<const N: usize>(&self, texts: [&str; N], point: &Point) -> Result<Parsed<N>> {
        let parser = self.over_named_field(&texts, None)?;
        let (k, theirs) = (parser.field(), &point.field);
        let start = if theirs.height() > k.height() && theirs.subfield(k.height()) == *k { theirs } else { k };
        let like_it = Coordinates::Elsewhere { is_affine: point.coordinates.len() == 2 };
        parser.rules.read(&texts, Some(like_it), start, || self.context()).map_err(|fault| fault.error)?.into_parsed()
    }

    /// As [`curves`](Self::curves), for any number of them, and for questions about the whole plane. A single curve
    /// may have denominators, which are cleared, or be a hyperelliptic model in a weighted plane; a warning says so.
    pub fn read(&self, texts: &[&str]) -> Result<Reading> {
        self.read_for(texts, whole_curve(texts))
    }

    /// Reads curves together with a point, which is the origin by default, over the field that all their roots
    /// generate.
    ///
    /// ```
    /// use imult::{Field, Multiplicity, Options, Parser, intersection_multiplicity};
    ///
    /// let texts = ["x^2 + y^2 = 5", "sqrt(2)*x + sqrt(3)*y = 5"];
    /// let read = Parser::new(&Field::rationals()).read_at(&texts, Some("sqrt(8)/2, sqrt(6)/sqrt(2)"))?;
    /// let answer = intersection_multiplicity(&read.curves[0], &read.curves[1], &read.point, &Options::default())?;
    /// assert_eq!((answer, read.curves[0].field().degree()), (Multiplicity::Finite(2), 4));
    /// # Ok::<(), imult::Error>(())
    /// ```
    pub fn read_at(&self, texts: &[&str], point: Option<&str>) -> Result<Reading> {
        self.locate_reading(texts, point).map_err(|fault| fault.error)
    }

    /// As [`read_at`](Self::read_at), where the curves and the point may depend on the parameters. The warnings
    /// come with the family, and [`Family`] has an example.
    pub fn family(&self, texts: &[&str], point: Option<&str>) -> Result<(Family, Vec<String>)> {
        self.locate_family(texts, point).map_err(|fault| fault.error)
    }

    /// As [`read`](Self::read), where the curves may depend on the parameters. The family is for questions about the
    /// whole plane, and has no point. [`Family::quantity`] has an example.
    pub fn whole_family(&self, texts: &[&str]) -> Result<(Family, Vec<String>)> {
        let parser = self.over_named_field(texts, None)?;
        let (start, place) = (parser.field().with_context(self.context()), whole_curve(texts));
        let values = parser.rules.values(texts, vec![None; texts.len()], place, start).map_err(|fault| fault.error)?;
        values.into_family(self.parameter_names(), false)
    }

    /// Reads a point: `1/2,3` or `(a, a^2+1)`, or projective `0:1:0`.
    pub fn point(&self, text: &str) -> Result<Point> {
        let coordinates = Coordinates::new(text, self.field(), self.rules.dialect)?;
        self.assemble(|roots| coordinates.values(&self.rules.scope(0), roots))
    }

    /// Reads a point from its coordinates: two, or three if it is projective.
    pub fn coordinates(&self, coordinates: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Point> {
        self.assemble(|roots| {
            checked(coordinates.into_iter().map(|text| {
                let mut source = Source::new(text.as_ref(), self.rules.dialect)?;
                source.join_numbers(&self.rules.scope(0));
                coordinate(&source, &source.tokens, &self.rules.scope(0), roots)
            }))
        })
    }

    /// As [`read_at`](Self::read_at), and says where an error is.
    pub(crate) fn locate_reading(&self, texts: &[&str], point: Option<&str>) -> Result<Reading, Misreading> {
        let parser = self.over_named_field(texts, point)?;
        parser.rules.read(texts, Some(parser.place(point)?), parser.field(), || self.context())
    }

    /// As [`family`](Self::family), and says where an error is.
    pub(crate) fn locate_family(
        &self,
        texts: &[&str],
        point: Option<&str>,
    ) -> Result<(Family, Vec<String>), Misreading> {
        let parser = self.over_named_field(texts, point)?;
        let start = parser.field().with_context(self.context());
        let values = parser.rules.values(texts, vec![None; texts.len()], Some(parser.place(point)?), start)?;
        Ok(values.into_family(self.parameter_names(), true)?)
    }

    fn read_for(&self, texts: &[&str], place: Option<Coordinates<'_>>) -> Result<Reading> {
        let parser = self.over_named_field(texts, None)?;
        parser.rules.read(texts, place, parser.field(), || self.context()).map_err(|fault| fault.error)
    }

    /// This parser, over the field that the texts name if they name one.
    fn over_named_field(&self, texts: &[&str], point: Option<&str>) -> Result<Cow<'_, Self>> {
        let Some(ground) = named_field(texts, point, &self.rules.ground, || self.context())? else {
            return Ok(Cow::Borrowed(self));
        };
        let parser = Self { rules: Rules { ground, ..self.rules.clone() }, options: self.options.clone() };
        parser.parameters(self.parameter_names()).map(Cow::Owned)
    }

    fn place<'a>(&self, point: Option<&'a str>) -> Result<Coordinates<'a>, Misreading> {
        let Some(text) = point else { return Ok(Coordinates::origin()) };
        Coordinates::new(text, self.field(), self.rules.dialect).map_err(Misreading::in_point)
    }

    fn assemble(&self, values: impl FnOnce(&mut Roots) -> Result<Vec<Fraction>>) -> Result<Point> {
        let mut roots = Roots::new(self.field().with_context(self.context()));
        roots.taken = self.rules.variables.iter().flatten().chain(self.parameter_names()).cloned().collect();
        let coordinates = values(&mut roots)?;
        plain_point(coordinates, 0, self.parameter_names(), &roots.field.with_context(Context::default()))
    }

    pub(super) fn field(&self) -> &Field {
        &self.rules.ground.field
    }

    pub(super) fn context(&self) -> Context {
        self.options.as_ref().map_or_else(|| self.field().context().clone(), Options::start)
    }
}

impl Reading {
    fn into_parsed<const N: usize>(self) -> Result<Parsed<N>> {
        let curves = self.curves.try_into().map_err(|_| Error::Internal("a curve was lost".into()))?;
        Ok(Parsed { curves, warnings: self.warnings })
    }
}

/// A curve that is read alone, and for no point, may be a model that is no polynomial in the plane.
fn whole_curve(texts: &[&str]) -> Option<Coordinates<'static>> {
    (texts.len() == 1).then_some(Coordinates::WholeCurve)
}

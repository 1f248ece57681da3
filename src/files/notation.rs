//! The texts of a query, from a record or from the command line, to curves and a point.

use std::fmt;

use crate::error::Error;
use crate::families::Family;
use crate::options::Options;
use crate::quantities::Quantity;
use crate::syntax::{Dialect, Misreading, Parser, Reading};

/// An error, with the part of the query that it is in.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) error: Error,
    pub(crate) part: Option<String>,
}

impl Fault {
    /// The fault as it is reported where `--parameters` would be refused: the clause that suggests them gives other advice.
    pub(crate) fn without_parameters(self) -> Self {
        const INSTEAD: &str = "use a number instead, since this question takes no parameters";
        let reworded = |text: &str| {
            let Some(at) = text.find("--parameters") else { return text.to_owned() };
            let starts = ["; ", ": ", ", or ", ", and ", "parameter, ", "parameters, "];
            let start = starts.iter().filter_map(|mark| Some(text[..at].rfind(mark)? + mark.len())).max().unwrap_or(0);
            let end =
                ["; ", ", or "].iter().filter_map(|mark| text[at..].find(mark)).min().map_or(text.len(), |n| at + n);
            format!("{}{INSTEAD}{}", &text[..start], &text[end..])
        };
        let error = match self.error {
            Error::Syntax(error) => match error.hint().map(reworded) {
                Some(hint) => (*error).with_hint(hint).into(),
                None => Error::Syntax(error),
            },
            Error::Invalid(message) => Error::Invalid(reworded(&message)),
            error => error,
        };
        Self { error, ..self }
    }

    fn within(part: &str) -> impl Fn(Error) -> Self {
        move |error| Self { part: (!matches!(error, Error::Limit(_))).then(|| part.to_owned()), error }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, part: None }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(part) = &self.part {
            write!(out, "in {part}: ")?;
        }
        self.error.fmt(out)
    }
}

/// What the command line says about reading a query.
#[derive(Clone, Default)]
pub(crate) struct Notation {
    pub(crate) field: Option<String>,
    pub(crate) vars: Option<String>,
    pub(crate) parameters: Option<String>,
    pub(crate) point: Option<String>,
    /// They hold for every record, beside its own.
    pub(crate) definitions: Option<String>,
    pub(crate) dialect: Dialect,
    /// What a record asks for if it does not say.
    pub(crate) quantities: Vec<&'static Quantity>,
    /// Whether each claim of a record asks a question too.
    pub(crate) checks_claims: bool,
}

impl Notation {
    /// Whether a field, variables, parameters or a point are named.
    pub(crate) fn is_set(&self) -> bool {
        self.field.is_some() || self.vars.is_some() || self.parameters.is_some() || self.point.is_some()
    }

    /// The plane of a query. What it does not name itself is taken from the command line.
    pub(crate) fn plane(
        &self,
        field: Option<&str>,
        vars: Option<&str>,
        fields: &mut Fields,
        options: &Options,
    ) -> Result<Plane, Fault> {
        let parser = fields.parser(field.or(self.field.as_deref()), options).map_err(Fault::within("the field"))?;
        let mut parser = parser.dialect(self.dialect).options(options);
        if let Some(list) = vars.or(self.vars.as_deref()) {
            parser = parser.variables(names(list))?;
        }
        Plane(parser).with_definitions(self.definitions.as_deref()).with_parameters(self.parameters.as_deref())
    }
}

/// The names in `x,y`, `(x, y)` or `['x', 'y']`.
fn names(list: &str) -> impl Iterator<Item = &str> {
    let inside = |open, close| list.trim().strip_prefix(open)?.strip_suffix(close);
    let list = inside('(', ')').or(inside('[', ']')).unwrap_or(list.trim());
    list.split([',', ';', ' ']).map(|name| name.trim_matches(['\'', '"'])).filter(|name| !name.is_empty())
}

/// A field, with the rules for reading curves and points over it. A mistake in a curve is reported under the name
/// that its place gives it.
pub(crate) struct Plane(Parser);

impl Plane {
    pub(crate) fn with_parameters(self, list: Option<&str>) -> Result<Self, Fault> {
        Ok(match list {
            Some(list) => Self(self.0.parameters(names(list))?),
            None => self,
        })
    }

    pub(crate) fn with_definitions(self, text: Option<&str>) -> Self {
        match text {
            Some(text) => Self(self.0.definitions(text)),
            None => self,
        }
    }

    pub(crate) fn parameters(&self) -> &[String] {
        self.0.parameter_names()
    }

    pub(crate) fn is_closed(&self) -> bool {
        self.0.is_algebraically_closed()
    }

    /// Curves for use in the whole plane.
    pub(crate) fn curves(&self, name: impl Fn(usize) -> String, texts: &[&str]) -> Result<Reading, Fault> {
        self.0.read(texts).map_err(|error| self.located(error.into(), name, texts))
    }

    /// Curves with a point, or else the origin.
    pub(crate) fn curves_at(
        &self,
        name: impl Fn(usize) -> String,
        texts: &[&str],
        point: Option<&str>,
    ) -> Result<Reading, Fault> {
        self.0.locate_reading(texts, point).map_err(|fault| self.located(fault, name, texts))
    }

    /// The family of the curves at a point, or else the origin, and its warnings.
    pub(crate) fn family(
        &self,
        name: impl Fn(usize) -> String,
        texts: &[&str],
        point: Option<&str>,
    ) -> Result<(Family, Vec<String>), Fault> {
        self.0.locate_family(texts, point).map_err(|fault| self.located(fault, name, texts))
    }

    /// The family of the curves in the whole plane, and its warnings.
    pub(crate) fn whole_family(
        &self,
        name: impl Fn(usize) -> String,
        texts: &[&str],
    ) -> Result<(Family, Vec<String>), Fault> {
        self.0.whole_family(texts).map_err(|error| self.located(error.into(), name, texts))
    }

    fn located(
        &self,
        Misreading { error, in_point }: Misreading,
        name: impl Fn(usize) -> String,
        texts: &[&str],
    ) -> Fault {
        if in_point {
            return Fault::within("the point")(error);
        }
        let holds = |text: &&str| matches!(&error, Error::Syntax(mistake) if mistake.text() == *text);
        let in_definitions = || self.0.definitions_text().filter(holds).map(|_| "the definitions".into());
        Fault { part: texts.iter().position(holds).map(name).or_else(in_definitions), error }
    }
}

/// The field of the last record, whose modulus need not be proved irreducible again for the next.
#[derive(Default)]
pub(crate) struct Fields(Option<(String, Parser)>);

impl Fields {
    fn parser(&mut self, text: Option<&str>, options: &Options) -> Result<Parser, Error> {
        let Some(text) = text else { return Ok(Parser::default()) };
        let (_, parser) = match &mut self.0 {
            Some(last) if last.0 == text => last,
            last => last.insert((text.to_owned(), Parser::over(text, options)?)),
        };
        Ok(parser.clone())
    }
}

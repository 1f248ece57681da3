//! The texts of a query, from a record or from the command line, to curves and a point.

use std::fmt;

use crate::arithmetic::field::Field;
use crate::curve::Point;
use crate::error::Error;
use crate::options::Options;
use crate::syntax::{Dialect, Parsed, Parser};

/// An error, with the part of the query that it is in.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub(crate) error: Error,
    pub(crate) part: Option<String>,
}

impl Fault {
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
    pub(crate) point: Option<String>,
    pub(crate) dialect: Dialect,
    /// What a record asks for if it does not say; else the intersection multiplicity.
    #[allow(dead_code)]
    pub(crate) quantity: Option<&'static crate::quantities::Quantity>,
}

impl Notation {
    /// Whether a field, variables or a point are named.
    pub(crate) fn is_set(&self) -> bool {
        self.field.is_some() || self.vars.is_some() || self.point.is_some()
    }

    /// The plane of a query. What it does not name itself is taken from the command line.
    pub(crate) fn plane(
        &self,
        field: Option<&str>,
        vars: Option<&str>,
        fields: &mut Fields,
        options: &Options,
    ) -> Result<Plane, Fault> {
        let field = fields.get(field.or(self.field.as_deref())).map_err(Fault::within("the field"))?;
        let mut parser = Parser::new(&field).dialect(self.dialect).options(options);
        if let Some(list) = vars.or(self.vars.as_deref()).map(str::trim) {
            let inside = |open, close| list.strip_prefix(open)?.strip_suffix(close);
            let list = inside('(', ')').or(inside('[', ']')).unwrap_or(list);
            let names = list.split([',', ';', ' ']).map(|name| name.trim_matches(['\'', '"']));
            parser = parser.variables(names.filter(|name| !name.is_empty()))?;
        }
        Ok(Plane { field, parser })
    }
}

/// A field, with the rules for reading curves and points over it.
pub(crate) struct Plane {
    field: Field,
    parser: Parser,
}

impl Plane {
    /// The point in `text`, or else the origin.
    pub(crate) fn point(&self, text: Option<&str>) -> Result<Point, Fault> {
        match text {
            // Many files spell out the origin in every record, which is not worth the grammar's time.
            None | Some("0,0" | "(0, 0)") => Ok(Point::origin(&self.field)),
            Some(text) => self.parser.point(text).map_err(Fault::within("the point")),
        }
    }

    /// The curves in `texts`, for use at `point` if there is one. A mistake is reported under its text's name.
    pub(crate) fn curves<const N: usize>(
        &self,
        names: [&str; N],
        texts: [&str; N],
        point: Option<&Point>,
    ) -> Result<Parsed<N>, Fault> {
        let parsed = point.map_or_else(|| self.parser.curves(texts), |point| self.parser.curves_at(texts, point));
        parsed.map_err(|error| {
            let holds = |text: &&str| matches!(&error, Error::Syntax(mistake) if mistake.text() == *text);
            Fault { part: texts.iter().position(holds).map(|n| names[n].to_owned()), error }
        })
    }
}

/// The field of the last record, whose modulus need not be proved irreducible again for the next.
#[derive(Default)]
pub(crate) struct Fields(Option<(String, Field)>);

impl Fields {
    fn get(&mut self, text: Option<&str>) -> Result<Field, Error> {
        let Some(text) = text else { return Ok(Field::rationals()) };
        let (_, field) = match &mut self.0 {
            Some(last) if last.0 == text => last,
            last => last.insert((text.to_owned(), text.parse()?)),
        };
        Ok(field.clone())
    }
}

//! A query as the Python package hands it over.

use imult::{Builtin, Curve, Error, Family, Options, Parser, Point, Result};
use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;

use crate::worker;

/// The attributes of `imult._request.Request`.
#[derive(FromPyObject)]
pub(crate) struct Request {
    curves: Vec<String>,
    point: Option<PointText>,
    /// Without one it is Q, unless a curve's text names its field.
    field: Option<String>,
    variables: Option<Vec<String>>,
    parameters: Vec<String>,
    definitions: String,
    dialect: String,
    method: String,
    backend: String,
    timeout: Option<f64>,
}

#[derive(FromPyObject)]
enum PointText {
    Whole(String),
    Coordinates(Vec<String>),
}

/// The texts of a request, and the parser for them.
pub(crate) struct Input {
    parser: Parser,
    curves: Vec<String>,
    point: Option<String>,
    pub(crate) warnings: Vec<String>,
}

impl Request {
    /// Applies `question` to the input, and passes on the warnings that it leaves there.
    pub(crate) fn answer<T: Send + 'static>(
        self,
        py: Python<'_>,
        question: impl FnOnce(&mut Input, &Options) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (answer, warnings) = worker::run(py, self.timeout, move |options| {
            let options = with_backend(options, &self.backend)?.method(self.method.parse()?);
            let named = self.field.map(|field| Parser::over(&field, &options)).transpose()?;
            let mut parser = named.unwrap_or_default().options(&options).parameters(&self.parameters)?;
            let point = self.point.map(|point| point.spelled(&parser)).transpose()?;
            parser = parser.dialect(self.dialect.parse()?).definitions(&self.definitions);
            if let Some(names) = &self.variables {
                parser = parser.variables(names)?;
            }
            let mut input = Input { parser, curves: self.curves, point, warnings: Vec::new() };
            Ok((question(&mut input, &options)?, input.warnings))
        })?;
        for warning in warnings {
            // Level 2 is the caller of the package's function.
            py.import("warnings")?.call_method1("warn", (warning, py.get_type::<PyUserWarning>(), 2))?;
        }
        Ok(answer)
    }
}

impl PointText {
    /// The point as one text. The dialect is that of the curves alone, so a point of the field is read by `parser`,
    /// which has none, and written as all dialects read it.
    fn spelled(self, parser: &Parser) -> Result<String> {
        let (read, text) = match self {
            Self::Whole(text) => (parser.point(&text), text),
            Self::Coordinates(texts) => {
                let between = if texts.len() == 3 { "):(" } else { "),(" };
                (parser.coordinates(&texts), format!("({})", texts.join(between)))
            }
        };
        match read {
            Ok(point) if parser.point(&point.to_string()).is_ok_and(|again| again == point) => Ok(point.to_string()),
            Err(error) if parser.parameter_names().is_empty() => Err(error),
            _ => Ok(text),
        }
    }
}

impl Input {
    pub(crate) fn has_parameters(&self) -> bool {
        !self.parser.parameter_names().is_empty()
    }

    pub(crate) fn is_algebraically_closed(&self) -> bool {
        self.parser.is_algebraically_closed()
    }

    pub(crate) fn curves(&mut self) -> Result<Vec<Curve>> {
        let reading = self.parser.read(&self.texts())?;
        self.warnings.extend(reading.warnings);
        Ok(reading.curves)
    }

    pub(crate) fn curves_at(&mut self) -> Result<(Vec<Curve>, Point)> {
        let reading = self.parser.read_at(&self.texts(), self.point.as_deref())?;
        self.warnings.extend(reading.warnings);
        Ok((reading.curves, reading.point))
    }

    /// The family in the whole plane, or else at the point.
    pub(crate) fn family(&mut self, is_whole: bool) -> Result<Family> {
        let (family, warnings) = match is_whole {
            true => self.parser.whole_family(&self.texts()),
            false => self.parser.family(&self.texts(), self.point.as_deref()),
        }?;
        self.warnings.extend(warnings);
        Ok(family)
    }

    fn texts(&self) -> Vec<&str> {
        self.curves.iter().map(String::as_str).collect()
    }
}

pub(crate) fn with_backend(options: Options, name: &str) -> Result<Options> {
    match name {
        "auto" => Ok(options),
        "builtin" => Ok(options.backend(Builtin)),
        "flint" if cfg!(feature = "flint") => Ok(options),
        "flint" => Err(Error::Unsupported("this build has no FLINT: docs/python.md says how to add it".into())),
        _ => Err(Error::Invalid("the backends are auto, flint and builtin".into())),
    }
}

//! A query as the Python package hands it over.

use imult::{Builtin, Curve, Error, Field, Options, Parser, Point, Result};
use pyo3::exceptions::PyUserWarning;
use pyo3::prelude::*;

use crate::worker;

/// The attributes of `imult._request.Request`.
#[derive(FromPyObject)]
pub(crate) struct Request {
    curves: Vec<String>,
    point: Option<PointText>,
    field: String,
    variables: Option<Vec<String>>,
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

impl Request {
    /// Reads the curves and the point, and applies `question`. It is `local` if it uses the point.
    pub(crate) fn answer<const N: usize, T: Send + 'static>(
        self,
        py: Python<'_>,
        local: bool,
        question: impl FnOnce(&[Curve; N], &Point, &Options) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (answer, warnings) = worker::run(py, self.timeout, move |options| {
            let options = self.with_backend(options)?.method(self.method.parse()?);
            let field: Field = self.field.parse()?;
            let mut parser = Parser::new(&field).options(&options);
            let point = match &self.point {
                None => Point::origin(&field),
                Some(PointText::Whole(text)) => parser.point(text)?,
                Some(PointText::Coordinates(texts)) => parser.coordinates(texts)?,
            };
            parser = parser.dialect(self.dialect.parse()?);
            if let Some(names) = &self.variables {
                parser = parser.variables(names)?;
            }
            let texts = std::array::from_fn(|n| self.curves[n].as_str());
            let parsed = if local { parser.curves_at(texts, &point) } else { parser.curves(texts) }?;
            Ok((question(&parsed.curves, &point, &options)?, parsed.warnings))
        })?;
        for warning in warnings {
            // Level 2 is the caller of the package's function.
            py.import("warnings")?.call_method1("warn", (warning, py.get_type::<PyUserWarning>(), 2))?;
        }
        Ok(answer)
    }

    fn with_backend(&self, options: Options) -> Result<Options> {
        match self.backend.as_str() {
            "auto" => Ok(options),
            "builtin" => Ok(options.backend(Builtin)),
            "flint" if cfg!(feature = "flint") => Ok(options),
            "flint" => Err(Error::Unsupported("this build has no FLINT: docs/python.md says how to add it".into())),
            _ => Err(Error::Invalid("the backends are auto, flint and builtin".into())),
        }
    }
}

//! Results that are written out only when they are asked for, and plots.

use std::sync::Arc;

use imult::{Error, TreeFormat};
use pyo3::prelude::*;

use crate::request::Request;
use crate::worker;

/// A tree of blowups or some branches. Calling it with the name of a format gives the text.
#[pyclass(frozen)]
pub(crate) struct Renderer(Arc<dyn Fn(TreeFormat) -> String + Send + Sync>);

impl Renderer {
    pub(crate) fn new(render: impl Fn(TreeFormat) -> String + Send + Sync + 'static) -> Self {
        Self(Arc::new(render))
    }
}

#[pymethods]
impl Renderer {
    fn __call__(&self, py: Python<'_>, format: String) -> PyResult<String> {
        let render = self.0.clone();
        worker::run(py, None, move |_| {
            Ok(render(match format.as_str() {
                "text" => TreeFormat::Text,
                "json" => TreeFormat::Json,
                "dot" => TreeFormat::Dot,
                "latex" => TreeFormat::Latex,
                "svg" => TreeFormat::Svg,
                _ => return Err(Error::Internal(format!("there is no format `{format}`"))),
            }))
        })
    }
}

/// The picture of one curve with its singular points, or of two with their intersections.
#[pyfunction]
pub(crate) fn plot(
    py: Python<'_>,
    request: Request,
    is_at_point: bool,
    window: Option<[[f64; 2]; 2]>,
) -> PyResult<String> {
    request.answer(py, move |input, options| {
        if is_at_point {
            let (curves, point) = input.curves_at()?;
            return curves[0].to_svg(Some(&point), window, options);
        }
        match (&input.curves()?[..], window) {
            ([f, g], Some(window)) => imult::intersections(f, g, options)?.to_svg_in(window, options),
            ([f, g], None) => imult::intersections(f, g, options)?.to_svg(options),
            (curves, _) => curves[0].to_svg(None, window, options),
        }
    })
}

/// The picture of the members of a family at which a quantity jumps.
#[pyfunction]
pub(crate) fn plot_family(
    py: Python<'_>,
    request: Request,
    quantity: String,
    is_whole: bool,
    window: Option<[[f64; 2]; 2]>,
) -> PyResult<String> {
    request.answer(py, move |input, options| {
        let family = input.family(is_whole)?;
        let exceptions = family.quantity(&quantity, options)?.exceptions(options)?;
        family.to_svg(exceptions.conditions(), window, options)
    })
}

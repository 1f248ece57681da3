//! `--plot` and `--window`, for the subcommands that draw real curves.

use std::path::{Path, PathBuf};

use clap::Args;

use super::failure::{self, Status};
use super::session::family::{Ask, Findings};
use super::session::{Report, Session};
use crate::files::describe;
use crate::{Curve, Error, Family, Intersections, Options, Point, Result};

/// The least and greatest x, and then y.
type Window = [[f64; 2]; 2];

#[derive(Args)]
pub(super) struct Plot {
    /// Draw the real picture, with the points labelled
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// The ranges to draw, such as -2:2,0:1, or -2:2 for both [default: all points and loops]
    #[arg(long, value_name = "X0:X1,Y0:Y1", requires = "plot", allow_hyphen_values = true, value_parser = window)]
    window: Option<Window>,
}

impl Plot {
    /// The report on a family. If a plot is asked for, it draws the special members.
    pub(super) fn family(&self, family: &Family, asks: &[Ask], session: &mut Session) -> Result<Report> {
        let (findings, report) = Findings::new(family, asks, session)?;
        let is_known = report.status == Status::Success;
        let draw = || family.to_svg(&findings.conditions(), self.window, &session.options());
        Ok(if is_known { self.add_to(report, draw) } else { report })
    }

    /// Draws two curves and their intersections, if a plot is asked for.
    pub(super) fn intersections(&self, found: &Intersections, options: &Options, report: Report) -> Report {
        self.add_to(report, || {
            self.window.map_or_else(|| found.to_svg(options), |window| found.to_svg_in(window, options))
        })
    }

    /// Draws a curve and its singular points, if a plot is asked for.
    pub(super) fn curve(&self, curve: &Curve, point: Option<&Point>, options: &Options, report: Report) -> Report {
        self.add_to(report, || curve.to_svg(point, self.window, options))
    }

    /// The results are worth printing even if the picture fails.
    fn add_to(&self, mut report: Report, draw: impl FnOnce() -> Result<String>) -> Report {
        if let Some(Err(error)) = self.plot.as_deref().map(|path| write(path, draw)) {
            report.status = report.status.max(Status::of(&error));
            report.stderr += &failure::report(&error.into(), None);
        }
        report
    }
}

fn write(path: &Path, draw: impl FnOnce() -> Result<String>) -> Result<()> {
    let refusal = |why: &str| Error::Invalid(format!("cannot write {}: {why}", path.display()));
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        return Err(refusal("the plot is in SVG, so its name should end in .svg"));
    }
    std::fs::write(path, draw()?).map_err(|error| refusal(&describe(&error)))
}

fn window(text: &str) -> Result<Window, String> {
    const FORM: &str = "expected the ranges of x and y, such as -2:2,0:1, or one range for both";
    let number = |text: &str| {
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        let [a, b] = [numerator, denominator].map(|part| part.trim().parse::<f64>().ok());
        let value = a.zip(b).map(|(a, b)| a / b).filter(|value| value.is_finite());
        value.ok_or_else(|| format!("`{}` is not a number such as -2, 0.5, 1/3 or 1e6", text.trim()))
    };
    let range = |text: &str| {
        let (low, high) = text.split_once(':').ok_or(FORM)?;
        let range = [number(low)?, number(high)?];
        if range[0] < range[1] {
            Ok(range)
        } else {
            Err(format!("in {}, the lower number must come first", text.trim()))
        }
    };
    match text.split(',').collect::<Vec<_>>()[..] {
        [both] => Ok([range(both)?; 2]),
        [x, y] => Ok([range(x)?, range(y)?]),
        _ => Err(FORM.into()),
    }
}

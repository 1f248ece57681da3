//! `imult milnor F`: each entry of the table of quantities is a command, which answers one record as `batch` does.

use std::cell::RefCell;
use std::io::Cursor;

use clap::Args;
use serde_json::json;

use super::answer::Object;
use super::failure::{self, Status};
use super::options::{At, Common, Methods};
use super::session::{Report, curve_text};
use crate::checking::{Job, Mode, Row};
use crate::error::Error;
use crate::files::{self, Fault, Format, Item, Opened, Settings};
use crate::quantities::{BRANCH_INVARIANTS, EXPRESSION, QUANTITIES, Quantity};

/// What stands for any of the names in the help.
pub(super) const PLACEHOLDER: &str = "QUANTITY";

pub(super) const EXAMPLES: &str = "\
Examples:
  imult milnor 'y^2 - x^5'                       4, at the origin
  imult type 'y^2 = (x - 1)^3' --at 1,0          A2
  imult tjurina 'y^2 - x^3' --field 'GF(3)'      3
  imult is_smooth 'x^3 + y^3 = 1'                true, for the projective curve
  imult milnor 'y^2 - x^3 + x^2' --at affine     2, summed over the affine plane

A curve that is only such a word goes in brackets: imult '(delta)' 'epsilon'.";

#[derive(Args)]
pub(super) struct Value {
    /// As many polynomials or equations as the quantity takes, such as 'y^2 = x^3', or @FILE to read one
    #[arg(required = true, value_name = "F")]
    curves: Vec<String>,
    #[command(flatten)]
    at: At,
    #[command(flatten)]
    common: Common,
    #[command(flatten)]
    methods: Methods,
}

/// The quantities that can be asked for without a script.
pub(super) fn all() -> impl Iterator<Item = &'static Quantity> {
    QUANTITIES.iter().copied().filter(|quantity| ![&EXPRESSION, &BRANCH_INVARIANTS].contains(quantity))
}

/// The quantity with this name, in any letter case and with `-` for `_`.
pub(super) fn spelled(word: &str) -> Option<&'static Quantity> {
    let name = word.replace('-', "_");
    all().find(|quantity| quantity.name.eq_ignore_ascii_case(&name))
}

/// The runs of letters in an argument.
pub(super) fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphabetic()).filter(|name| !name.is_empty())
}

impl Value {
    pub(super) fn run(&self, quantity: &'static Quantity) -> Status {
        let mut texts = self.curves.iter().cloned().chain(self.common.notation(None).vars);
        if texts.any(|text| !text.starts_with('@') && names(&text).any(|name| name == quantity.name)) {
            let name = quantity.name;
            failure::tell(&failure::warning(&format!(
                "`{name}` is taken as the command; for a curve, write '({name})'"
            )));
        }
        self.common.run(|session| {
            let options = session.options().method(self.methods.method);
            let job = Job::new(Mode::Answer, self.common.notation(None), options, self.methods.verify)?;
            session.takes_parameters = quantity.takes_parameters();
            let (item, session) = (self.record(quantity)?, RefCell::new(session));
            let row = job.answer_alone(item, |time, row| session.borrow_mut().allow(time, self.report(row)));
            if let Err(fault) = row.result { Err(fault) } else { Ok(self.report(&row)) }
        })
    }

    fn record(&self, quantity: &Quantity) -> Result<Item, Fault> {
        let curves = self.curves.iter().map(|text| curve_text(text.trim_start())).collect::<Result<Vec<_>, _>>()?;
        let mut record = json!({ "quantity": quantity.name, "curves": curves });
        if let Some(point) = &self.at.at {
            record["point"] = point.trim_start().into();
        }
        let settings = Settings { format: Some(Format::Json), is_argument: true, ..Settings::default() };
        let item = match files::open(Box::new(Cursor::new(record.to_string())), "", &settings) {
            Ok(Opened::Records(mut reader)) => reader.next(),
            other => other.map(|_| None),
        };
        let item = item.map_err(|error| files::unreadable("the curves", error))?;
        Ok(item.ok_or_else(|| Error::Internal("the curves were lost".into()))?)
    }

    fn report(&self, row: &Row) -> Report {
        let answer = match &row.result {
            Ok(answer) => answer,
            Err(fault) => return Report::failed(fault, self.common.json),
        };
        let warnings = row.warnings();
        let stdout = if self.common.json {
            let mut object = Object::new();
            answer.add_to(&mut object);
            object.text("quantity", row.quantity().unwrap_or_default());
            object.add("value", answer.value.json());
            object.warnings(&warnings);
            object.finish()
        } else {
            format!("{}\n", answer.value)
        };
        let mut stderr: String = warnings.iter().map(|warning| failure::warning(warning)).collect();
        stderr.extend(row.verification().filter(|_| answer.doubt().is_none()).map(|said| format!("{said}\n")));
        Report { stdout, stderr, status: answer.status() }
    }
}

//! Other readings of a record, under which a claim that seems wrong would be right.

use super::asks::Ask;
use super::cells::Cell;
use super::names::Name;
use super::request::{Request, Texts};
use super::roles::joined_point;
use super::shapes::only_letter;
use crate::error::{Result, excerpt};
use crate::files::notation::{Fault, Fields, Notation};
use crate::options::Options;
use crate::quantities::{Arity, IS_SINGULAR, Quantity, Scope, Value};

/// The most unused cells that are tried as the point and as the field.
const MOST_TRIED: usize = 12;

/// A text that may have been meant in some role, with the names of its cells.
type Candidate = (String, String);

impl Request {
    /// Why the claim of question `n`, which is not its value, may still be what the record's author found.
    ///
    /// # Errors
    /// The time ran out, or the work was cancelled.
    pub(crate) fn doubt(
        &self,
        n: usize,
        claim: &Value,
        notation: &Notation,
        options: &Options,
    ) -> Result<Option<String>> {
        let (ask, deadline) = (&self.asks[n], options.start().deadline);
        let quantity = ask.quantity.clone()?;
        let (own, mut fields) = (self.texts(quantity, notation)?, Fields::default());
        let mut gives = |quantity: &'static Quantity, texts: Texts<'_>, wanted: &Value| {
            let read = self.read(quantity, texts, notation, (&mut fields, None), &options.until(deadline));
            let value = read.and_then(|(question, _)| question.answer(&options.until(deadline)).map_err(Fault::from));
            let is_right = value.is_ok_and(|value| value == *wanted);
            options.until(deadline).start().check().map(|()| is_right)
        };
        let points = if quantity.scope == Scope::Global { Vec::new() } else { self.spare_points(claim) };
        let spare_fields = self.spare_fields(notation, options);
        for field in std::iter::once(None).chain(spare_fields.iter().map(Some)) {
            for point in std::iter::once(None).chain(points.iter().map(Some)).skip(usize::from(field.is_none())) {
                let (point_text, field_text) = (point.map(|point| &*point.1), field.map(|field| &*field.1));
                if gives(
                    quantity,
                    Texts { point: point_text.or(own.point), field: field_text.or(own.field), ..own },
                    claim,
                )? {
                    let roles = [point.zip(Some("point")), field.zip(Some("field"))].into_iter().flatten();
                    let roles: Vec<_> = roles.map(|((names, _), role)| format!("{names} as the {role}")).collect();
                    return Ok(Some(format!(
                        "the claim would be right with {}; if that is meant, rename the column or use --columns",
                        roles.join(" and ")
                    )));
                }
            }
        }
        if let [(name, f)] = own.curves
            && only_letter(f).is_some_and(|letter| letter != "y")
            && gives(quantity, Texts { curves: &[(name.clone(), format!("y^2-({f})"))], ..own }, claim)?
        {
            return Ok(Some("the claim would be right for y^2 = f; if that is meant, write [f, 0]".into()));
        }
        if !ask.is_implied || quantity.arity != Arity::One {
            return Ok(None);
        }
        if let [_, second, ..] = &self.curves.texts[..]
            && gives(quantity, Texts { curves: std::slice::from_ref(second), ..own }, claim)?
        {
            return Ok(Some("the claim would be right for the second curve".into()));
        }
        if own.point.is_some() || !matches!(quantity.scope, Scope::Local | Scope::Additive) {
            return Ok(None);
        }
        // Names such as `delta` and `conductor` have other meanings too.
        if gives(&IS_SINGULAR, Texts { point: Some("0,0"), ..own }, &false.into())? {
            return Ok(Some(format!(
                "the record gives no point, and the curve is not singular at the origin, so `{}` may be about \
                 something else",
                quantity.name
            )));
        }
        // The total may take far longer than the value at a point, so it is tried only beside other such work.
        if self.asks.iter().filter_map(Ask::known).any(|other| other.scope == Scope::Global)
            && let Ok(total) = Quantity::named(&format!("total_{}", quantity.name))
            && gives(total, own, claim)?
        {
            return Ok(Some(format!("the claim would be right as `{}`; if that is meant, call it so", total.name)));
        }
        Ok(None)
    }

    fn spare(&self) -> &[(Name, Cell)] {
        &self.unused[..self.unused.len().min(MOST_TRIED)]
    }

    fn spare_fields(&self, notation: &Notation, options: &Options) -> Vec<Candidate> {
        let is_field = |text: &String| notation.plane(Some(text), None, &mut Fields::default(), options).is_ok();
        let field = |(name, cell): &(Name, Cell)| {
            // A finite field is listed by its order, which need not be a prime.
            let text = cell.as_text().map(|text| if name.text == "q" { format!("GF({text})") } else { text.into() });
            Some((format!("`{}`", excerpt(&name.text)), text.filter(is_field)?))
        };
        self.spare().iter().filter_map(field).collect()
    }

    /// Each unused cell, and each two or three neighbours as coordinates.
    fn spare_points(&self, claim: &Value) -> Vec<Candidate> {
        // Almost any two numbers are a point off the curves, where a claim of 0 is right.
        let widths = if claim.as_number() == Some(0) { 1..=1 } else { 1..=3 };
        let point = |cells: &[(Name, Cell)]| {
            let text = match cells {
                [(_, Cell::List(coordinates))] => joined_point(coordinates.iter()),
                [(_, cell)] => cell.as_text().map(str::to_owned),
                _ => joined_point(cells.iter().map(|cell| &cell.1)),
            };
            let names: Vec<_> = cells.iter().map(|cell| format!("`{}`", excerpt(&cell.0.text))).collect();
            Some((names.join(", "), text?))
        };
        widths.flat_map(|width| self.spare().windows(width)).filter_map(point).collect()
    }
}

//! A quantity, and a question that asks for it.

mod formula;
mod view;

use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

pub(super) use formula::Node;
pub(crate) use formula::{Fact, Formula, Operation, Unary};
pub(crate) use view::{Part, Subject, View};

use super::value::Value;
use crate::curve::{Curve, Point};
use crate::error::{Error, Result};
use crate::families::{Boundary, Family, Generic, Stratum, Structure};
use crate::germs::Singularity;
use crate::options::Options;
use crate::plane::{Genus, SingularPoints};

/// One entry of the table.
pub(crate) struct Quantity {
    /// The name in records, in results and after `--quantity`.
    pub(crate) name: &'static str,
    pub(crate) arity: Arity,
    pub(crate) scope: Scope,
    pub(crate) kind: Kind,
    /// The procedures of Singular that give it.
    pub(crate) singular: &'static [&'static str],
    /// The methods of Sage that give it.
    pub(crate) sage: &'static [&'static str],
    /// The words of the `imult` command that shows where the value comes from.
    pub(crate) command: &'static str,
    pub(super) compute: fn(&Question, &Options) -> Result<Solution>,
}

pub(crate) struct Solution {
    pub(crate) value: Value,
    /// What the value alone would hide.
    pub(crate) note: Option<String>,
    /// For a family, the value with what it takes to find where it fails.
    pub(crate) generic: Option<Box<GenericValue>>,
}

/// The value that a quantity of a [`Family`] has for almost all values of the parameters. It is proved.
/// [`Family::quantity`] has an example.
#[derive(Clone, Debug)]
pub struct GenericValue {
    pub(super) value: Value,
    pub(super) note: Option<String>,
    /// It has a family and findings.
    pub(super) question: Question,
    pub(super) source: Source,
}

#[derive(Clone, Debug)]
pub(super) enum Source {
    /// An intersection that was counted over the field of fractions.
    Count(Box<Generic>),
    Members(Arc<Study>),
}

/// The members of a family that the engine is asked about, with the findings on each.
#[derive(Debug)]
pub(super) struct Study {
    pub(super) stratum: Stratum,
    pub(super) general: Arc<Findings>,
    /// The findings are on each special member, and on its reduction.
    pub(super) boundary: OnceLock<(Boundary, Vec<[Arc<Findings>; 2]>)>,
}

impl From<Value> for Solution {
    fn from(value: Value) -> Self {
        Self { value, note: None, generic: None }
    }
}

impl Quantity {
    /// A quantity of one whole curve that is not in the table, and so has no spelling in other systems.
    pub(super) const fn of_one_curve(
        name: &'static str,
        kind: Kind,
        compute: fn(&Question, &Options) -> Result<Solution>,
    ) -> Self {
        Self { name, arity: Arity::One, scope: Scope::Global, kind, singular: &[], sage: &[], command: "", compute }
    }
}

impl PartialEq for Quantity {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl fmt::Debug for Quantity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name)
    }
}

/// How many curves a quantity is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arity {
    One,
    Two,
    /// One or more.
    Any,
}

impl Arity {
    pub(crate) fn count(self) -> Option<usize> {
        match self {
            Self::One => Some(1),
            Self::Two => Some(2),
            Self::Any => None,
        }
    }
}

/// Where a quantity can be asked for, and so what a record without a point means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    /// At a point, the origin by default.
    Local,
    /// At a point, the origin by default, or summed over the affine plane.
    Additive,
    /// At a point, or by default in the whole plane.
    Either,
    /// In the whole plane, the projective one by default.
    Global,
}

/// The type of a quantity's values, by which claims are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// A natural number or infinity, which Singular prints as −1.
    Count,
    /// An integer of either sign.
    Integer,
    /// Singular prints it as 1 or 0.
    Truth,
    /// [`Value::Text`] such as `5/6` or `1`, in lowest terms.
    Fraction,
    /// [`Value::Text`] such as `E8`.
    Name,
    /// [`Value::Text`] such as `A1+2A2`.
    Types,
    /// Nested lists of integers.
    Lists,
    /// [`Value::unordered`] of `Value::from(&Point)`.
    Points,
    /// [`Value::unordered`] of `Value::from(&Expanded)`.
    Curves,
}

#[derive(Clone, Debug)]
pub(crate) enum Place {
    Point(Point),
    AffinePlane,
    ProjectivePlane,
}

/// The work on one curve that serves several quantities. A failure is not kept, so it costs only its own question.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub(super) germ: OnceLock<Singularity>,
    pub(super) points: OnceLock<SingularPoints>,
    pub(super) genus: OnceLock<Genus>,
    pub(super) studies: Mutex<Vec<(Structure, Arc<Study>)>>,
    /// Whether the curves stand for others in characteristic 0, whose names their singularities take.
    pub(super) is_reduction: bool,
}

/// A value that a file asks for.
#[derive(Clone, Debug)]
pub(crate) struct Question {
    pub(crate) quantity: &'static Quantity,
    pub(crate) curves: Vec<Curve>,
    pub(crate) place: Place,
    /// Curves and a point with parameters, which then stand in place of `curves` and of the point.
    pub(crate) family: Option<Arc<Family>>,
    /// What is asked about the branches, for the one quantity that takes facts.
    pub(crate) facts: Vec<Fact>,
    /// The file's answer. It chooses among values that are all right, such as two numberings of the branches.
    pub(crate) claim: Option<Value>,
    /// Shared with other questions about the same curves and place.
    pub(crate) findings: Option<Arc<Findings>>,
}

impl Question {
    pub(crate) fn new(quantity: &'static Quantity, curves: impl Into<Vec<Curve>>, place: Place) -> Self {
        Self { quantity, curves: curves.into(), place, family: None, facts: Vec::new(), claim: None, findings: None }
    }

    /// Its answer is the generic value. Any point as the `place` stands for that of the family.
    pub(crate) fn of_family(quantity: &'static Quantity, family: Family, place: Place) -> Self {
        Self { family: Some(Arc::new(family)), ..Self::new(quantity, [], place) }
    }

    /// There is at least one curve.
    pub(crate) fn at_origin(quantity: &'static Quantity, curves: impl Into<Vec<Curve>>) -> Self {
        let curves = curves.into();
        let origin = Point::origin(&curves[0].field);
        Self::new(quantity, curves, Place::Point(origin))
    }

    /// What `find` gives, unless an earlier question has left it in this `part` of the findings.
    pub(super) fn found<T: Clone>(
        &self,
        part: fn(&Findings) -> &OnceLock<T>,
        find: impl FnOnce() -> Result<T>,
    ) -> Result<Cow<'_, T>> {
        let Some(kept) = self.findings.as_deref().map(part) else { return find().map(Cow::Owned) };
        if let Some(known) = kept.get() {
            return Ok(Cow::Borrowed(known));
        }
        find().map(|found| Cow::Borrowed(kept.get_or_init(|| found)))
    }

    pub(crate) fn point(&self) -> Result<&Point> {
        match &self.place {
            Place::Point(point) => Ok(point),
            _ => Err(Error::Invalid(format!("`{}` needs a point", self.quantity.name))),
        }
    }
}

//! What following the code leaves behind: its queries, and what it prints and asserts of their answers.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::algebra::Ring;
use super::geometry::{Ideal, PlanePoint, Scheme};
use super::unknown::Outcome;
use super::unseen::Unseen;
use crate::arithmetic::circuit::Circuit;
use crate::files::sage::text::ast::Name;
use crate::files::sage::text::lines::is_letter;
use crate::quantities::Formula;
use crate::quantities::Quantity;

/// Methods that give an invariant which imult does not compute, or not from this spelling. The last few are
/// Singular's, which Sage's interface offers as methods.
const UNCOMPUTED: &str = "braid_monodromy fundamental_group hilbert_numerator \
    hilbert_polynomial hilbert_series irreducible_components is_complete_intersection j_invariant milnor_number \
    normal_basis rational_parameterization rational_points resolution_of_singularities tjurina_number variety \
    zeta_function deltaLoc iMult milnor tau_es tjurina vdim";

/// Whether a call of this method gets a row, whatever it is called on.
pub(super) fn is_query(method: &str) -> bool {
    Quantity::in_sage(method).is_some() || UNCOMPUTED.split(' ').any(|name| name == method)
}

/// Methods of ideals and subschemes that give an invariant, but whose names are too common to count on other objects.
pub(super) const INVARIANTS: [&str; 5] = ["dimension", "codimension", "degree", "is_prime", "is_reduced"];

/// The place of the argument by which this function or method takes the name of a method to call.
pub(super) fn place_of_name(function: &str) -> Option<usize> {
    match function {
        "getattr" | "call_method" => Some(1),
        "attrcall" | "methodcaller" | "attrgetter" | "__getattribute__" | "__getattr__" => Some(0),
        _ => None,
    }
}

/// Whether a call by this name, if it is known, may be a query.
pub(super) fn may_name_query(name: Option<&str>) -> bool {
    name.is_none_or(|name| is_query(name) || INVARIANTS.contains(&name))
}

/// The queries that text which is not parsed seems to call.
pub(crate) fn queries_in(text: &str) -> impl Iterator<Item = &str> {
    let called = text.split('.').skip(1).filter_map(|rest| rest.split_once('(')).map(|call| call.0);
    called.filter(|name| name.chars().all(is_letter) && is_query(name))
}

#[derive(Default)]
pub(crate) struct Trace {
    /// The queries that have not been collected yet.
    pub(crate) queries: Vec<Query>,
    /// How many queries there have been. An answer is known by the number of its query.
    pub(super) count: usize,
    /// What has been printed since the output was last compared with the file.
    pub(crate) output: Vec<Piece>,
    /// What is known of the parts of that output which code prints that is not followed.
    pub(crate) unseen: Unseen,
    /// What the code insists is true or false, with its line.
    pub(crate) asserted: Vec<(usize, Formula, bool)>,
    /// Whether the file shows an exception for the code in hand, so that a `raise` in it may be meant.
    pub(crate) shows_exception: bool,
    /// The first line on which an exception is foreseen that nothing catches.
    pub(crate) exception: Option<usize>,
    /// The queries that list all points of a curve. Scripts count those, so their number stays an answer.
    pub(super) counted: BTreeSet<usize>,
    /// The answers on which an assertion that cannot be read may rest.
    pub(crate) tested: BTreeSet<usize>,
}

pub(crate) struct Query {
    pub(crate) line: usize,
    pub(crate) call: Option<Name>,
    /// The passes of the loops around it.
    pub(crate) iteration: Option<String>,
    pub(crate) subject: Outcome<Subject>,
    pub(crate) warning: Option<&'static str>,
}

/// What a query is about.
pub(crate) enum Subject {
    Ideal(Rc<Ideal>),
    Curves {
        quantity: &'static Quantity,
        curves: Vec<Rc<Scheme>>,
        point: Option<Rc<PlanePoint>>,
    },
    /// The subject with stand-ins, and the polynomials that they stand for, with their ring.
    Unexpanded(Box<Subject>, Vec<Circuit>, Rc<Ring>),
    /// The subject over the extension of its finite field that has this degree.
    Extended(Box<Subject>, u64),
}

pub(crate) type Piece = crate::files::script::Piece<Shown>;

/// Something made from answers, as the code on `line` writes it.
#[derive(Clone, Debug)]
pub(crate) struct Shown {
    pub(crate) line: usize,
    pub(crate) what: Showing,
}

#[derive(Clone, Debug)]
pub(crate) enum Showing {
    Number(Formula),
    /// Whether all of them hold.
    Truth(Rc<[Formula]>),
    /// The points or curves that answer one query.
    List(usize),
    /// The L-polynomial that answers one query.
    Polynomial(usize),
    /// The parametrisation that answers one query.
    Morphism(usize),
}

impl Shown {
    pub(crate) fn answers(&self) -> Vec<usize> {
        match &self.what {
            Showing::Number(formula) => formula.answers(),
            Showing::Truth(tests) => tests.iter().flat_map(Formula::answers).collect(),
            Showing::List(query) | Showing::Polynomial(query) | Showing::Morphism(query) => vec![*query],
        }
    }
}

//! The table of quantities. A new one is an entry here, and its mathematics.

use super::question::{Arity, Kind, Quantity, Question, Scope};
use super::value::Value;
use super::{counts, global, invariants, local, whole};
use crate::error::{Error, Result};
use crate::options::Options;

/// Declares each entry under its own name, and [`QUANTITIES`] as the list of all.
macro_rules! table {
    ($($(#[$doc:meta])* $entry:ident = $name:literal, $arity:ident, $scope:ident, $kind:ident, $compute:expr,
        command $command:literal, singular $singular:expr, sage $sage:expr;)*) => {
        $($(#[$doc])* pub(crate) static $entry: Quantity = Quantity {
            name: $name,
            arity: Arity::$arity,
            scope: Scope::$scope,
            kind: Kind::$kind,
            singular: &$singular,
            sage: &$sage,
            command: $command,
            compute: |question, options| $compute(question, options).map(Into::into),
        };)*
        pub(crate) static QUANTITIES: &[&Quantity] = &[$(&$entry),*];
    };
}

table! {
    INTERSECTION_MULTIPLICITY = "intersection_multiplicity", Two, Local, Count, local::intersection_multiplicity,
        command "explain", singular ["iMult"], sage ["intersection_multiplicity"];
    /// The intersection multiplicities of all pairs of the curves, added up.
    PAIRWISE_INTERSECTIONS = "pairwise_intersections", Any, Additive, Count, local::pairwise_intersections,
        command "", singular [], sage [];
    COLENGTH = "colength", Any, Additive, Count, local::colength,
        command "colength", singular ["vdim", "mult", "kbase"], sage ["vector_space_dimension"];
    /// At a point off the curve it is 0. Singular's `milnor` is that of the level curve through the point.
    MILNOR = "milnor", One, Additive, Count, local::milnor,
        command "singularity", singular ["milnor"], sage [];
    TJURINA = "tjurina", One, Additive, Count, local::tjurina,
        command "singularity --tjurina", singular ["tjurina"], sage [];
    EQUISINGULAR_TJURINA = "equisingular_tjurina", One, Local, Count, invariants::equisingular_tjurina,
        command "singularity", singular ["tau_es"], sage [];
    DELTA = "delta", One, Local, Count, invariants::delta,
        command "singularity", singular ["delta"], sage [];
    MULTIPLICITY = "multiplicity", One, Local, Count, local::multiplicity,
        command "singularity", singular [], sage ["multiplicity"];
    LOG_CANONICAL_THRESHOLD = "log_canonical_threshold", One, Local, Fraction, invariants::log_canonical_threshold,
        command "singularity", singular [], sage [];
    TYPE = "type", One, Local, Name, invariants::name,
        command "singularity", singular [], sage [];
    /// How many branches there are, over the algebraic closure.
    BRANCHES = "branches", One, Local, Count, invariants::branch_count,
        command "branches", singular [], sage [];
    /// Whether there is one branch, over the algebraic closure, and no repeated component.
    IS_UNIBRANCH = "is_unibranch", One, Local, Truth, invariants::is_unibranch,
        command "branches", singular ["is_irred"], sage [];
    /// This and the next four are for a curve with one branch at the point.
    SEMIGROUP = "semigroup", One, Local, Lists, invariants::semigroup,
        command "branches", singular [], sage [];
    CONDUCTOR = "conductor", One, Local, Count, invariants::conductor,
        command "branches", singular [], sage [];
    CHARACTERISTIC_EXPONENTS = "characteristic_exponents", One, Local, Lists, invariants::characteristic_exponents,
        command "branches", singular [], sage [];
    PUISEUX_PAIRS = "puiseux_pairs", One, Local, Lists, invariants::puiseux_pairs,
        command "branches", singular [], sage [];
    /// Down to the first 1, each multiplicity with the number of times in a row that it occurs.
    MULTIPLICITY_SEQUENCE = "multiplicity_sequence", One, Local, Lists, invariants::multiplicity_sequence,
        command "branches", singular [], sage [];
    /// At a point with one branch. Unlike the local semigroup, it depends on the whole curve.
    WEIERSTRASS_SEMIGROUP = "weierstrass_semigroup", One, Local, Lists, invariants::weierstrass_semigroup,
        command "", singular [], sage [];
    /// For any number of branches: how many there are with each semigroup, and its generators.
    SEMIGROUPS = "semigroups", One, Local, Lists, invariants::semigroups,
        command "branches", singular [], sage [];
    /// The intersection multiplicity of two curves, each of which must have one branch.
    BRANCH_INTERSECTION = "branch_intersection", Two, Local, Count, invariants::branch_intersection,
        command "explain", singular ["intersection"], sage [];
    /// The values of the question's facts.
    BRANCH_INVARIANTS = "branch_invariants", One, Local, Lists, from_facts,
        command "branches",
        singular ["invariants", "displayInvariants", "multsequence", "displayMultsequence", "semigroup", "separateHNE"],
        sage [];
    /// What a script makes from answers, such as a sum or a comparison.
    EXPRESSION = "expression", Any, Either, Integer, from_facts,
        command "", singular [], sage [];
    /// The delta invariants, Tjurina numbers and branches of the first curve, each added up over the one orbit of
    /// singular points whose ideal the other curves generate.
    ORBIT_INVARIANTS = "orbit_invariants", Any, Global, Lists, global::orbit_invariants,
        command "singularity --all --tjurina", singular ["deltaLoc"], sage [];
    /// The irreducible factors of the tangent cone over the field, each once, as curves through the point.
    TANGENTS = "tangents", One, Local, Curves, local::tangents,
        command "singularity", singular [], sage ["tangents"];
    /// The tangent cone as a curve through the point, alone in a list.
    TANGENT_CONE = "tangent_cone", One, Local, Curves, local::tangent_cone,
        command "singularity", singular [], sage [];
    /// Whether the tangents are distinct, as they are at a smooth point.
    ORDINARY = "ordinary", One, Local, Truth, local::is_ordinary,
        command "singularity", singular [], sage [];
    /// Whether the point is singular, with distinct tangents.
    IS_ORDINARY_SINGULARITY = "is_ordinary_singularity", One, Local, Truth, local::is_ordinary_singularity,
        command "singularity", singular [], sage ["is_ordinary_singularity"];
    /// Whether the curves meet exactly once at the point.
    IS_TRANSVERSE = "is_transverse", Two, Local, Truth, local::is_transverse,
        command "explain", singular [], sage ["is_transverse"];
    INTERSECTS_AT = "intersects_at", Two, Local, Truth, local::intersects_at,
        command "explain", singular [], sage ["intersects_at"];
    /// Over the algebraic closure. A repeated component is singular, and a point off the curve is not.
    IS_SINGULAR = "is_singular", One, Either, Truth, global::is_singular,
        command "singularity", singular [], sage ["is_singular"];
    IS_SMOOTH = "is_smooth", One, Either, Truth, global::is_smooth,
        command "singularity", singular [], sage ["is_smooth"];
    /// Those with coordinates in the field. There must be finitely many over its closure.
    SINGULAR_POINTS = "singular_points", One, Global, Points, global::singular_points,
        command "singularity --all", singular [], sage ["singular_points"];
    /// Those with coordinates in the field. There must be finitely many over its closure.
    INTERSECTION_POINTS = "intersection_points", Two, Global, Points, global::intersection_points,
        command "points", singular [], sage ["intersection_points"];
    /// Each multiplicity with the number of points that have it, over the algebraic closure. It is infinite if the
    /// curves share a component.
    INTERSECTION_PATTERN = "intersection_pattern", Two, Global, Lists, global::intersection_pattern,
        command "points", singular [], sage [];
    /// The arithmetic genus less the total delta, as in Singular: negative for some reducible curves.
    GENUS = "genus", One, Global, Integer, whole::genus,
        command "genus", singular ["genus", "Adj_div"], sage ["genus", "geometric_genus"];
    ARITHMETIC_GENUS = "arithmetic_genus", One, Global, Integer, global::arithmetic_genus,
        command "genus --json", singular [], sage ["arithmetic_genus"];
    /// The types of all singular points over the algebraic closure, as [`Types`](super::Types) writes them.
    SINGULARITIES = "singularities", One, Global, Types, whole::singularities,
        command "singularity --all", singular [], sage [];
    /// This and the next two are sums over those points, and infinite on a repeated component.
    TOTAL_DELTA = "total_delta", One, Global, Count, whole::total_delta,
        command "singularity --all", singular [], sage [];
    TOTAL_MILNOR = "total_milnor", One, Global, Count, whole::total_milnor,
        command "singularity --all", singular [], sage [];
    TOTAL_TJURINA = "total_tjurina", One, Global, Count, whole::total_tjurina,
        command "singularity --all --tjurina", singular [], sage [];
    /// Whether the polynomial is irreducible over the field, which a power is not. Over CC or QQbar, whose elements are
    /// read in a smaller field, a reader must ask for the next quantity instead.
    IS_IRREDUCIBLE = "is_irreducible", One, Global, Truth, whole::is_irreducible,
        command "genus --json", singular [], sage ["is_irreducible"];
    IS_ABSOLUTELY_IRREDUCIBLE = "is_absolutely_irreducible", One, Global, Truth, whole::is_absolutely_irreducible,
        command "genus --json", singular [], sage [];
    /// How many distinct components there are over the algebraic closure.
    COMPONENTS = "components", One, Global, Count, whole::components,
        command "genus --json", singular [], sage [];
    /// The points of the plane curve over its finite field.
    NUMBER_OF_POINTS = "number_of_points", One, Global, Count, counts::number_of_points,
        command "", singular [], sage ["count_points", "number_of_rational_points"];
    /// The points of its smooth model.
    RATIONAL_PLACES = "rational_places", One, Global, Count, counts::rational_places,
        command "", singular [], sage ["number_of_rational_places"];
    /// The numerator of the zeta function of the smooth model, from degree 0 up.
    L_POLYNOMIAL = "l_polynomial", One, Global, Lists, counts::l_polynomial,
        command "", singular [], sage ["L_polynomial"];
}

/// The degree of a member of a family. It is not in the table, where every column `degree` would become a claim.
pub(super) static DEGREE: Quantity = Quantity::of_one_curve("degree", Kind::Count, |question, options| {
    global::degree(question, options).map(Into::into)
});

/// A question for such a quantity holds facts, and is answered from those.
fn from_facts(question: &Question, _: &Options) -> Result<Value> {
    Err(Error::Unsupported(format!("only a script can ask for `{}`", question.quantity.name)))
}

impl Quantity {
    pub(crate) fn named(name: &str) -> Result<&'static Self> {
        let wanted = name.trim().replace(['-', ' '], "_");
        QUANTITIES.iter().copied().find(|quantity| quantity.name.eq_ignore_ascii_case(&wanted)).ok_or_else(|| {
            let names: Vec<_> = QUANTITIES.iter().map(|quantity| quantity.name).collect();
            Error::Invalid(format!(
                "there is no quantity `{}`: choose from {}",
                crate::error::excerpt(name),
                names.join(", ")
            ))
        })
    }

    /// The quantities that `names` has between commas, each once.
    pub(crate) fn list(names: &str) -> Result<Vec<&'static Self>> {
        let mut list = Vec::new();
        for name in names.split(',') {
            let quantity = Self::named(name)?;
            list.extend((!list.contains(&quantity)).then_some(quantity));
        }
        Ok(list)
    }

    /// The quantity that a procedure of Singular gives.
    pub(crate) fn in_singular(procedure: &str) -> Option<&'static Self> {
        QUANTITIES.iter().copied().find(|quantity| quantity.singular.contains(&procedure))
    }

    /// The quantity that a method of Sage gives.
    pub(crate) fn in_sage(method: &str) -> Option<&'static Self> {
        QUANTITIES.iter().copied().find(|quantity| quantity.sage.contains(&method))
    }
}

//! The documented limits (`docs/limits.md`). Work past one is refused before it starts.

/// The largest exponent of a variable in a curve.
pub(crate) const MAX_EXPONENT: u64 = (1 << 31) - 1;
/// The deepest nesting of brackets in an expression.
pub(crate) const MAX_NESTING: usize = 1_000;
/// The most terms that one expansion may produce.
pub(crate) const MAX_TERMS: usize = 1 << 22;
/// The most bits in all the coefficients of one expansion.
pub(crate) const MAX_EXPANSION_BITS: u64 = 1 << 30;
/// The most products of terms in one sparse product of polynomials.
pub(crate) const MAX_EXPANSION_STEPS: u64 = 1 << 27;
/// The largest degree over Q or GF(p) of a field that the input names.
pub(crate) const MAX_FIELD_DEGREE: usize = 1_024;
/// The most steps, each about one operation on a term, that one statement of Sage code may take.
pub(crate) const MAX_SAGE_STEPS: u64 = 1 << 23;
/// The most bits in one constant.
pub(crate) const MAX_CONSTANT_BITS: u64 = 1 << 24;
/// The most coefficients in one dense polynomial or series that a computation builds.
pub(crate) const MAX_DENSE_LENGTH: u64 = 1 << 24;
/// The most bits in all of those coefficients.
const MAX_DENSE_BITS: u64 = 1 << 33;
/// The most bytes in one record, script or curve that is read from a file.
pub(crate) const MAX_TEXT_BYTES: usize = 1 << 28;
/// Beyond [`MAX_TEXT_BYTES`], the most bytes that a compressed file may give for each of its own. gzip reaches 1,032.
pub(crate) const MAX_INFLATION: u64 = 500;
/// The most bytes in a workbook, once its parts are unpacked and its repeated cells are written out.
pub(crate) const MAX_WORKBOOK_BYTES: u64 = 1 << 29;
/// The highest degree of a curve, and of a resultant, in a search for all intersections or singular points.
pub(crate) const MAX_ELIMINATION_DEGREE: u64 = 50_000;
/// The highest degree of a discriminant over a prime field, and of a polynomial that is tested for multiple roots.
pub(crate) const MAX_DISCRIMINANT_DEGREE: u64 = 1 << 21;
/// The most points in an orbit that is given in decimals.
pub(crate) const MAX_APPROXIMATED_DEGREE: usize = 2_000;
/// The most operations on terms in a standard basis that spreads over too many monomials for a dense method.
pub(crate) const MAX_SPARSE_STEPS: u64 = 1 << 24;
/// The most monomials in a basis that is listed.
pub(crate) const MAX_BASIS_MONOMIALS: u64 = 1 << 20;
/// The most branches at one point that are listed, with their square matrices.
pub(crate) const MAX_BRANCHES: u64 = 2_000;
/// The most further terms that may be asked of a parametrisation.
pub(crate) const MAX_SERIES_TERMS: u64 = 10_000;
/// The most elements of a field over which points are counted.
pub(crate) const MAX_COUNTED_FIELD: u64 = 1 << 31;
/// The most products, roughly, that one count of points may take.
pub(crate) const MAX_COUNTING_WORK: u64 = 1 << 42;
/// The most points in a list of all those over a finite field, and the most elements of that field.
pub(crate) const MAX_LISTED_POINTS: u64 = 1 << 20;
/// The most steps in one run of Pollard's rho method. They find most factors of up to 12 digits.
pub(crate) const MAX_RHO_STEPS: u64 = 1 << 21;
/// A number of n times so many bits gets fewer steps by the factor n².
pub(crate) const MAX_RHO_BITS: u64 = 256;

/// The most terms of sequences and calls of functions that one query's definitions may take.
pub(crate) const MAX_FORMULA_CALLS: usize = 1 << 19;
/// The most operations in a formula, once its definitions and substitutions are carried out.
pub(crate) const MAX_FORMULA_STEPS: usize = 1 << 22;

/// A limit that was reached. Its message starts with the limit's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// The time allowed for one query ran out.
    #[error("time limit: no answer within the timeout")]
    Time,
    /// An exponent is above 2³¹ − 1.
    #[error("exponent limit: an exponent is above {MAX_EXPONENT}")]
    Exponent,
    /// Brackets are nested too deeply.
    #[error("nesting limit: brackets are nested more than {MAX_NESTING} deep")]
    Nesting,
    /// A product or power expands to too large a polynomial.
    #[error("expansion limit: the expanded polynomial would be too large")]
    Expansion,
    /// One record, script or curve in a file is too long.
    #[error("text size limit: a record or script is longer than {MAX_TEXT_BYTES} bytes")]
    TextSize,
    /// Following the loops and calls of Sage code takes too long.
    #[error("step limit: following the Sage code takes too many steps")]
    SageSteps,
    /// A constant has too many digits.
    #[error("constant limit: a number would have more than {MAX_CONSTANT_BITS} bits")]
    Constant,
    /// The input names a field of too large a degree.
    #[error("field degree limit: the field has a degree above {MAX_FIELD_DEGREE}")]
    FieldDegree,
    /// The computation needs a dense polynomial or series that is too long.
    #[error("working size limit: the computation needs more than {MAX_DENSE_LENGTH} coefficients at once")]
    WorkingSize,
    /// Finding every point needs a polynomial of too high a degree.
    #[error(
        "elimination limit: this needs a resultant of too high a degree; a question about equations at one point has no \
         such limit, and `genus` reaches furthest over a prime field, or from a formula that shows factors and \
         substitutions"
    )]
    Elimination,
    /// An orbit has too many points to be given in decimals.
    #[error("approximation limit: an orbit has more than {MAX_APPROXIMATED_DEGREE} points")]
    Approximation,
    /// Following the loops and procedures of a Singular script takes too long.
    #[error("step limit: following the loops and procedures of the Singular script takes too many steps")]
    SingularSteps,
    /// Blocks, calls or lists of a Singular script are nested too deeply.
    #[error("depth limit: blocks, calls or lists of the Singular script are nested too deeply")]
    SingularDepth,
    /// A list, an ideal, a string or a ring of a Singular script has too many entries.
    #[error("length limit: a list, ideal, string or ring of the Singular script has too many entries")]
    SingularLength,
    /// A standard basis of very high degree does not stay sparse.
    #[error(
        "standard basis limit: the degrees are very high, and the computation needs more than {MAX_SPARSE_STEPS} operations on terms"
    )]
    StandardBasis,
    /// A monomial basis is too long to list.
    #[error("basis limit: the basis has more than {MAX_BASIS_MONOMIALS} monomials")]
    Basis,
    /// A curve has too many branches at one point to list them.
    #[error("branch limit: the curve has more than {MAX_BRANCHES} branches at the point")]
    Branches,
    /// Too many terms of a parametrisation are asked for.
    #[error("series limit: more than {MAX_SERIES_TERMS} terms are asked for")]
    SeriesTerms,
    /// A compressed file gives far more text than its size explains.
    #[error(
        "inflation limit: the compressed file unpacks to more than {MAX_TEXT_BYTES} bytes and {MAX_INFLATION} times its size; if it is sound, unpack it into a pipe"
    )]
    Inflation,
    /// A workbook is too large to hold.
    #[error("workbook limit: the workbook unpacks to more than {MAX_WORKBOOK_BYTES} bytes; save a sheet as CSV")]
    Workbook,
    /// The definitions of a formula take too many steps, as a recurrence does that never ends.
    #[error(
        "formula limit: the formula needs more than {MAX_FORMULA_CALLS} terms of sequences and calls of functions, or more than {MAX_FORMULA_STEPS} operations; a recurrence that never ends does so too"
    )]
    FormulaSize,
    /// An exponent or an index in a formula, or its degree at a point at infinity, does not fit in 64 bits.
    #[error("index limit: an exponent or an index in the formula, or its degree where that matters, is past 64 bits")]
    Index,
    /// No precision that can be reached decides the answer for a formula, and nothing proves it infinite.
    #[error(
        "precision limit: the formula is too large to expand, and the terms that can be computed do not decide the answer; it may be infinite"
    )]
    Precision,
    /// The special members of a family are the roots of a polynomial that is too large to compute.
    #[error("discriminant limit: the special members of this family need a resultant of too high a degree")]
    Discriminant,
    /// The answer is at least 2⁶⁴.
    #[error("answer limit: the answer is at least 2^64")]
    Answer,
    /// The field is too large to count points over it.
    #[error("counting limit: points are counted over fields of at most 2^31 elements")]
    Counting,
    /// The degree of the curve is too high to count its points over so large a field.
    #[error("counting limit: at this degree and size of the field, the count would take over 2^42 products")]
    CountingWork,
    /// An L-polynomial needs the points over too large a field.
    #[error("zeta limit: for genus g over GF(q) the points over GF(q^g) are counted, and q^g is above 2^31")]
    Zeta,
    /// A script asks for too long a list of points.
    #[error("listing limit: the field or the list of its points has more than {MAX_LISTED_POINTS} elements")]
    Listing,
    /// To decide whether a conic has a rational point, an integer must be factored that has no small factor.
    #[error(
        "factoring limit: whether the curve has a rational place depends on the prime factors of a long integer, and none was found"
    )]
    Factoring,
}

/// Returns `length` as an index, if a dense vector may be that long.
pub(crate) fn dense_length(length: u64) -> Result<usize, Limit> {
    if length <= MAX_DENSE_LENGTH { Ok(length as usize) } else { Err(Limit::WorkingSize) }
}

/// Fails unless the coefficients of one polynomial may take so many bits.
pub(crate) fn dense_bits(bits: u64) -> Result<(), Limit> {
    if bits <= MAX_DENSE_BITS { Ok(()) } else { Err(Limit::WorkingSize) }
}

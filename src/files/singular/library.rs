//! What is known of the functions of Singular's kernel and libraries.

/// What a call may do besides giving a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    /// Nothing, and the value is a number or a polynomial.
    Scalar,
    /// Nothing.
    Value,
    /// It may print, and the value is a number.
    LibraryScalar,
    /// It may print.
    Prints,
    /// It may change any variable, and the ring in use.
    Any,
}

const SCALAR: &str = "\
    bigint char cleardenom defined deg denominator det dim gcd highcorner int leadcoef leadmonom mult multiplicity \
    ncols npars nrows number numerator nvars ord par pardeg poly prime rank regularity resultant rvar size trace \
    univariate var";

/// `lift` and its like assign only to matrices and modules, whose values are never known.
const VALUE: &str = "\
    ASSUME ERROR NF attrib bareiss betti bigintmat char_series charstr chinrem coef coeffs contract delete diff \
    division eliminate extgcd facstd factorize farey fglm find finduni freemodule gen groebner homog ideal indepSet \
    insert interred intersect intmat intvec jacob jet kbase killattrib koszul lead leadexp lift liftstd list load \
    matrix maxideal minbase minor module modulo monitor monomial mres mstd nameof names nres ordstr parstr \
    primefactors prune qhweight quotient random reduce res ringlist sba simplify slimgb sortvec sprintf sqrfree sres \
    std stdfglm stdhilb string subst syz transpose type typeof variables varstr vector wedge weight";

/// The library procedures here and below leave the caller's variables and ring as they are.
const LIBRARY_SCALAR: &str = "\
    absValue binomial codim corank curveConductorMult curveDeltaInv factorial fibonacci genus intersection is_NND \
    is_ci is_irred is_reg max maxdeg1 min mindeg1 tau_es tau_es2 tjurina";

const PRINTS: &str = "\
    T_1 T_12 T_2 Tjurina absFactorize absPrimdecGTZ bernstein charexp2conductor charexp2generators charexp2inter \
    charexp2multseq charexp2poly classify close compress concat content cyclic datetime dbprint deform degree \
    deltaLoc develop diag dim_slocus displayHNE displayInvariants displayMultsequence dump elim elim1 equiRadical \
    equidim equidimMax esIdeal extdevelop flatten fprintf hilb hilbPoly hnexpansion invariants inverse isEquising \
    isNormal is_is is_zero laguerre_solve lcm listvar locAtZero locstd lprint maxcoef maxdeg memory milnorcode \
    minAssChar minAssGTZ mindeg modStd monodromy multseq2charexp multsequence newtonpoly nf_icis normal normalC \
    normalConductor normalP normalize nselect number_pi open param pause plot pmat primdecGTZ primdecSY primes print \
    printf product proximitymatrix puiseux2generators qhspectrum quickclass radical randomid randommat \
    resolutiongraph sat select semigroup separateHNE show slocus solve sort sparseid sparsepoly spectrum spectrumnd \
    spgeomgenus spmilnor sppairs sppprint squarefree status stripHNE submat substitute sum surfer system tab \
    tangentcone totalmultiplicities triangL triangM triangMH unitmat write zerodec";

/// The words of the kernel that change more than the names which they assign.
const SWEEPING: &str = "\
    alias apply branchTo eval execute export exportto getdump importfrom keepring kill minpoly newstruct parameter \
    proc qring read restart ring setring";

fn listed(list: &str, name: &str) -> bool {
    list.split(' ').any(|word| word == name)
}

pub(super) fn is_query(name: &str) -> bool {
    matches!(name, "vdim" | "milnor" | "iMult" | "delta")
}

pub(super) fn is_sweeping(name: &str) -> bool {
    listed(SWEEPING, name)
}

pub(super) fn effect(name: &str) -> Effect {
    let lists = [
        (VALUE, Effect::Value),
        (SCALAR, Effect::Scalar),
        (LIBRARY_SCALAR, Effect::LibraryScalar),
        (PRINTS, Effect::Prints),
    ];
    lists.into_iter().find(|(list, _)| listed(list, name)).map_or(Effect::Any, |(_, effect)| effect)
}

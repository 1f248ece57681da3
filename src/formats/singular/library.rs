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

const SCALAR: &str = "bigint char cleardenom defined deg denominator det dim gcd highcorner int leadcoef leadmonom mult \
    multiplicity ncols npars nrows number numerator nvars ord par pardeg poly prime rank regularity resultant rvar size \
    trace univariate var";

const VALUE: &str = "ASSUME ERROR NF attrib bareiss betti bigintmat char_series charstr chinrem coef contract delete diff \
    division eliminate extgcd facstd factorize farey fglm find finduni freemodule gen groebner homog ideal indepSet insert \
    interred intersect intmat intvec jacob jet kbase koszul lead leadexp list load matrix maxideal minbase minor module \
    modulo monitor monomial mres mstd nameof names nres ordstr parstr primefactors prune qhweight quotient random reduce \
    res ringlist sba simplify slimgb sortvec sprintf sqrfree sres std stdfglm stdhilb string subst syz transpose type typeof \
    variables varstr vector wedge weight";

/// Library procedures that export nothing to the caller's ring, as all those below.
const LIBRARY_SCALAR: &str = "absValue binomial codim corank factorial fibonacci genus intersection is_NND is_ci is_irred \
    is_reg max maxdeg1 min mindeg1 tjurina";

const PRINTS: &str = "T_1 T_12 T_2 Tjurina absFactorize close concat content cyclic datetime dbprint degree deltaLoc develop \
    displayHNE displayInvariants displayMultsequence dump elim elim1 equidim extdevelop fprintf hessian hilb hnexpansion \
    invariants inverse is_is laguerre_solve lcm listvar maxdeg memory milnorcode minAssChar minAssGTZ mindeg modStd \
    multsequence newtonpoly normal normalC normalP normalize nselect open param pause pmat primdecGTZ primdecSY primes print \
    printf product qhspectrum radical randomid randommat sat select semigroup show slocus solve sort sparseid sparsepoly \
    spectrum squarefree status substitute sum system tangentcone triangL triangM triangMH unitmat write";

/// The words of the kernel that change more than the names which they assign.
const SWEEPING: &str = "alias apply branchTo coeffs eval execute export exportto getdump importfrom keepring kill lift \
    liftstd minpoly newstruct parameter proc qring read restart ring setring";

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

//! What is known of the functions of Singular's kernel and libraries.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use crate::quantities::Quantity;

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
    bigint char cleardenom defined deg denominator det gcd highcorner int leadcoef leadmonom \
    ncols npars nrows number numerator nvars ord par pardeg poly prime rank regularity resultant rvar size trace \
    univariate var";

/// `lift` and its like assign only to matrices and modules, whose values are never known.
const VALUE: &str = "\
    ASSUME ERROR NF attrib bareiss betti bigintmat char_series charstr chinrem coef coeffs contract delete diff \
    division eliminate extgcd facstd factorize farey fglm find finduni freemodule gen groebner homog ideal indepSet \
    insert interred intersect intmat intvec jacob jet kbase killattrib koszul lead leadexp lift liftstd list load \
    matrix maxideal minbase minor module modulo monitor monomial mres mstd nameof names nres ordstr parstr \
    primefactors prune qhweight quotient random reduce res ringlist sba simplify slimgb sortvec sprintf sqrfree sres \
    std stdfglm stdhilb string subst substitute syz transpose type typeof variables varstr vector wedge weight";

/// Library procedures that give a number. Here and below, whatever they export goes into rings of their own.
const LIBRARY_SCALAR: &str = "absValue binomial factorial fibonacci is_NND is_ci is_reg max maxdeg1 min mindeg1";

const PRINTS: &str = "\
    absFactorize absPrimdecGTZ charexp2poly close dbprint displayHNE dump elim equiRadical equidim equidimMax \
    isEquising isNormal is_is laguerre_solve listvar memory minAssGTZ modStd nf_icis normal normalC normalConductor \
    normalP open primdecGTZ primdecSY print radical slocus solve status surfer system triangL triangM triangMH write \
    zerodec";

/// The functions and procedures that give invariants of curves which are not computed here.
const INVARIANTS: &str = "\
    BrillNoether T_1 T_12 T_2 Weierstrass \
    alexanderpolynomial bernstein charexp2conductor charexp2generators charexp2inter charexp2multseq \
    classify codim corank curveConductorMult curveDeligneNumber curveDeltaInv degree dim_slocus esIdeal hilb hilbPoly \
    milnorcode modality monodromy monodromyB multiplicities multiplicity multseq2charexp newtonpoly proximitymatrix \
    puiseux2generators qhspectrum quickclass resolutiongraph spectrum spectrumnd spgeomgenus spmilnor sppairs \
    tangentcone tau_es2 totalmultiplicities";

/// The calls whose results describe a curve or its quotient ring, and are not compared where they are printed.
const UNCOMPARED: &str = "NSplaces develop displayHNE extdevelop hnexpansion kbase param";

/// The words of the kernel that change more than the names which they assign.
const CHANGING_ANYTHING: &str = "\
    alias apply branchTo eval execute export exportto getdump importfrom keepring kill minpoly newstruct parameter \
    proc qring read restart ring setring";

fn listed(list: &str, name: &str) -> bool {
    // Every call of a script comes here. Most names are no part of the list at all, which one quick search shows.
    list.contains(name) && list.split(' ').any(|word| word == name)
}

/// Whether a call of `name` asks something that is computed here.
pub(super) fn is_computed(name: &str) -> bool {
    Quantity::in_singular(name).is_some() || matches!(name, "dim" | "Tjurina" | "size")
}

/// Whether every call of `name` gives an invariant.
pub(crate) fn is_query(name: &str) -> bool {
    is_computed(name) && !matches!(name, "size" | "kbase") || is_other_invariant(name)
}

/// Whether `name` gives an invariant that is not computed here.
pub(crate) fn is_other_invariant(name: &str) -> bool {
    listed(INVARIANTS, name)
}

pub(super) fn is_uncompared(name: &str) -> bool {
    listed(UNCOMPARED, name)
}

/// Whether the procedure is one that is known by name to print and do no more.
pub(super) fn is_listed(name: &str) -> bool {
    listed(PRINTS, name)
}

pub(super) fn changes_anything(name: &str) -> bool {
    listed(CHANGING_ANYTHING, name)
}

/// The words on the line of each standard library, in the table that `scripts/hunt/singular_libraries.py` makes from
/// the sources: the libraries that it loads, and its procedures, with a `!` after those that may leave a trace.
pub(super) static STANDARD: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
    include_str!("libraries.txt").lines().map(|line| line.split_once(' ').unwrap_or((line, ""))).collect()
});

/// The functions of the kernel among the queries. Any other query is a procedure, which a library can replace.
const KERNEL_QUERIES: &str = "degree dim hilb kbase mult multiplicity size vdim";

/// What the libraries that were loaded have defined.
pub(super) struct Libraries {
    /// Whether each procedure of a standard library leaves the caller's variables and ring alone.
    procedures: HashMap<&'static str, bool>,
    /// Whether procedures may exist that neither the file nor these libraries define.
    pub(super) may_define: bool,
    /// The last code that may have replaced standard procedures, and those that were loaded again since.
    foreign: Option<(String, HashSet<&'static str>)>,
}

impl Default for Libraries {
    fn default() -> Self {
        let mut libraries = Self { procedures: HashMap::new(), may_define: false, foreign: None };
        libraries.load("standard.lib");
        libraries
    }
}

impl Libraries {
    /// Notes the procedures of a standard library and of those that it loads. Returns each, and whether it is its own.
    pub(super) fn load(&mut self, library: &'static str) -> Vec<(&'static str, bool)> {
        let (mut libraries, mut defined, mut next) = (vec![library], Vec::new(), 0);
        while let Some(words) = libraries.get(next).map(|name| STANDARD.get(name).copied().unwrap_or_default()) {
            for word in words.split_ascii_whitespace() {
                if !word.ends_with(".lib") {
                    let name = word.trim_end_matches('!');
                    *self.procedures.entry(name).or_insert(true) &= name == word;
                    defined.push((name, next == 0));
                } else if !libraries.contains(&word) {
                    libraries.push(word);
                }
            }
            next += 1;
        }
        if let Some((_, restored)) = &mut self.foreign {
            restored.extend(defined.iter().filter(|found| found.1).map(|found| found.0));
        }
        defined
    }

    /// Code runs that is not read and may define any procedure; `what` names it.
    pub(super) fn load_foreign(&mut self, what: String) {
        (self.may_define, self.foreign) = (true, Some((what, HashSet::new())));
    }

    /// The code that may have replaced the standard procedure `name`.
    pub(super) fn replacer(&self, name: &str) -> Option<&str> {
        self.foreign.as_ref().filter(|(_, restored)| !restored.contains(name)).map(|(what, _)| what.as_str())
    }

    /// Whether the query `name` is a procedure of a library.
    pub(super) fn is_standard(&self, name: &str) -> bool {
        !listed(KERNEL_QUERIES, name)
    }

    pub(super) fn effect(&self, name: &str) -> Effect {
        let lists = [
            (VALUE, Effect::Value),
            (SCALAR, Effect::Scalar),
            (LIBRARY_SCALAR, Effect::LibraryScalar),
            (PRINTS, Effect::Prints),
        ];
        let leaves_no_trace = self.procedures.get(name) == Some(&true) && self.replacer(name).is_none();
        let otherwise = if leaves_no_trace { Effect::Prints } else { Effect::Any };
        lists.into_iter().find(|(list, _)| listed(list, name)).map_or(otherwise, |(_, effect)| effect)
    }
}

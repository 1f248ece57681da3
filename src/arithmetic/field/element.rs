//! One representation for the elements of every field.

use super::{Int, Modular};

/// An element of a [`Field`](super::Field), as plain data: the field does the arithmetic.
///
/// The form is canonical, so equality is structural, and an element of a field is the same value in
/// every extension of it. Adjoining a root therefore converts nothing.
#[derive(Debug, PartialEq, Eq, Hash)]
pub(crate) enum Elem {
    /// An integer; in characteristic p, a residue in `0..p`.
    Int(Int),
    /// A numerator and a denominator above 1, in lowest terms.
    Ratio(Box<(Int, Int)>),
    /// A reduced polynomial of degree at least 1 in the generator of `level` (counted from 1),
    /// lowest coefficient first. The coefficients belong to lower levels, and the last is not zero.
    Algebraic { level: u32, coefficients: Box<[Elem]> },
}

impl Clone for Elem {
    /// The derived function is recursive, and so is never inlined, though most elements are two words.
    #[inline(always)]
    fn clone(&self) -> Self {
        match self.as_int().and_then(Int::to_i128) {
            Some(small) => Self::Int(Int::new(small)),
            None => self.clone_from_heap(),
        }
    }

    /// Quicker than assigning a clone, which the processor has to read back from the stack in other pieces.
    #[inline(always)]
    fn clone_from(&mut self, source: &Self) {
        match source.as_int().and_then(Int::to_i128) {
            Some(small) => *self = Self::Int(Int::new(small)),
            None => *self = source.clone_from_heap(),
        }
    }
}

impl Elem {
    pub(crate) const ZERO: Self = Self::Int(Int::ZERO);
    pub(crate) const ONE: Self = Self::Int(Int::ONE);

    #[inline(never)]
    fn clone_from_heap(&self) -> Self {
        match self {
            Self::Int(n) => Self::Int(n.clone()),
            Self::Ratio(parts) => Self::Ratio(parts.clone()),
            Self::Algebraic { level, coefficients } => {
                Self::Algebraic { level: *level, coefficients: coefficients.clone() }
            }
        }
    }

    /// The rational number `numerator/denominator`. The denominator is not zero.
    pub(crate) fn ratio(numerator: &Int, denominator: &Int) -> Self {
        let gcd = numerator.gcd(denominator);
        let divisor = if denominator.is_negative() { -&gcd } else { gcd };
        Self::reduced(numerator.div_exact(&divisor), denominator.div_exact(&divisor))
    }

    /// A fraction already in lowest terms, with a positive denominator.
    pub(super) fn reduced(numerator: Int, denominator: Int) -> Self {
        if denominator.is_one() { Self::Int(numerator) } else { Self::Ratio(Box::new((numerator, denominator))) }
    }

    /// The polynomial in the generator of `level` with these coefficients, fewer than its degree.
    pub(crate) fn from_coefficients(level: u32, mut coefficients: Vec<Self>) -> Self {
        while coefficients.last().is_some_and(Self::is_zero) {
            coefficients.pop();
        }
        match coefficients.len() {
            0 | 1 => coefficients.pop().unwrap_or(Self::ZERO),
            _ => Self::Algebraic { level, coefficients: coefficients.into() },
        }
    }

    /// The element as a polynomial in the generator of `level`, which is at least its own level.
    pub(crate) fn coefficients(&self, level: u32) -> &[Self] {
        match self {
            Self::Algebraic { level: own, coefficients } if *own == level => coefficients,
            _ => std::slice::from_ref(self),
        }
    }

    /// The lowest level of the tower that holds the element; 0 is the prime field.
    #[inline]
    pub(crate) fn level(&self) -> u32 {
        match self {
            Self::Algebraic { level, .. } => *level,
            _ => 0,
        }
    }

    #[inline]
    pub(crate) fn is_zero(&self) -> bool {
        matches!(self, Self::Int(n) if n.is_zero())
    }

    #[inline]
    pub(crate) fn is_one(&self) -> bool {
        matches!(self, Self::Int(n) if n.is_one())
    }

    #[inline]
    pub(crate) fn as_int(&self) -> Option<&Int> {
        match self {
            Self::Int(n) => Some(n),
            _ => None,
        }
    }

    /// The value of an element that is known to be an integer.
    #[inline]
    pub(crate) fn integer(&self) -> &Int {
        self.as_int().unwrap_or_else(|| wrong_kind())
    }

    /// The word that stands for an element of GF(p).
    #[inline]
    pub(crate) fn residue(&self) -> u64 {
        self.as_int().and_then(Int::to_u64).unwrap_or_else(|| wrong_kind())
    }

    /// The element of GF(p) for a word in `0..p`.
    #[inline]
    pub(crate) fn from_residue(residue: u64) -> Self {
        Self::Int(residue.into())
    }

    /// The numerator and denominator of an element of the prime field.
    pub(crate) fn as_ratio(&self) -> Option<(&Int, &Int)> {
        static ONE: Int = Int::ONE;
        match self {
            Self::Int(n) => Some((n, &ONE)),
            Self::Ratio(parts) => Some((&parts.0, &parts.1)),
            Self::Algebraic { .. } => None,
        }
    }

    /// Visits the numerator and denominator of each coordinate over the prime field.
    pub(crate) fn for_each_ratio(&self, visit: &mut impl FnMut(&Int, &Int)) {
        match self {
            Self::Int(n) => visit(n, &Int::ONE),
            Self::Ratio(parts) => visit(&parts.0, &parts.1),
            Self::Algebraic { coefficients, .. } => coefficients.iter().for_each(|c| c.for_each_ratio(visit)),
        }
    }

    /// The number of coordinates that are not zero.
    pub(super) fn terms(&self) -> usize {
        let mut count = 0;
        self.for_each_ratio(&mut |numerator, _| count += usize::from(!numerator.is_zero()));
        count
    }

    /// The product with a multiple of the [`denominator`](Self::denominator).
    pub(crate) fn cleared(&self, common: &Int) -> Self {
        match self {
            Self::Int(n) => Self::Int(n * common),
            Self::Ratio(parts) if parts.1 == *common => Self::Int(parts.0.clone()),
            Self::Ratio(parts) => Self::Int(&parts.0 * &common.div_exact(&parts.1)),
            Self::Algebraic { level, coefficients } => Self::Algebraic {
                level: *level,
                coefficients: coefficients.iter().map(|c| c.cleared(common)).collect(),
            },
        }
    }

    /// The least positive integer whose multiple of this element has integer coordinates.
    pub(crate) fn denominator(&self) -> Int {
        let mut common = Int::ONE;
        self.for_each_ratio(&mut |_, denominator| {
            if !denominator.is_one() {
                common = common.lcm(denominator);
            }
        });
        common
    }

    /// The size of the largest coordinate in bits, numerator and denominator together.
    pub(crate) fn bits(&self) -> u64 {
        let mut most = 0;
        self.for_each_ratio(&mut |numerator, denominator| most = most.max(numerator.bits() + denominator.bits() - 1));
        most
    }
}

impl Modular {
    /// The image of a rational number, unless p divides its denominator.
    #[inline]
    pub(crate) fn image(self, c: &Elem) -> Option<u64> {
        if let Elem::Int(n) = c {
            return Some(n.residue(self));
        }
        let (numerator, denominator) = c.as_ratio()?;
        let denominator = denominator.residue(self);
        (denominator != 0).then(|| self.mul(numerator.residue(self), self.inv(denominator)))
    }
}

impl Default for Elem {
    fn default() -> Self {
        Self::ZERO
    }
}

/// Any value that stood in for the element would end in a wrong number. The command and batches report a panic as an
/// internal error of its one query.
#[cold]
fn wrong_kind() -> ! {
    unreachable!("an element is not of the kind that its field has")
}

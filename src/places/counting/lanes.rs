//! Arithmetic on many elements of a field at once. Each has a lane, and all lanes take the same steps.
//!
//! Everything is inlined into the caller, which is compiled for each set of vector instructions.

use super::extension::Extension;
use super::words::{Residues, Word};

pub(super) const LANES: usize = 16;

/// `L` elements of `N` words each. Like words of all lanes lie side by side.
pub(super) type Lanes<const N: usize, const L: usize = LANES> = [[u32; L]; N];
pub(super) type Element<const N: usize> = Lanes<N, 1>;

#[inline(always)]
pub(super) fn in_all_lanes<const N: usize>(a: &Element<N>) -> Lanes<N> {
    let mut lanes = [[0; LANES]; N];
    for n in 0..N {
        lanes[n] = [a[n][0]; LANES];
    }
    lanes
}

#[inline(always)]
pub(super) fn set_lane<const N: usize>(lanes: &mut Lanes<N>, lane: usize, a: &Element<N>) {
    for n in 0..N {
        lanes[n][lane] = a[n][0];
    }
}

/// Takes `other` in the lanes that are `chosen`.
#[inline(always)]
pub(super) fn replace<const N: usize>(lanes: &mut Lanes<N>, chosen: &[bool; LANES], other: &Lanes<N>) {
    for n in 0..N {
        for lane in 0..LANES {
            lanes[n][lane] = std::hint::select_unpredictable(chosen[lane], other[n][lane], lanes[n][lane]);
        }
    }
}

/// What [`Word`] offers, in any number of lanes, for elements of `N` words.
pub(super) trait Arithmetic<const N: usize>: Sync {
    type Sums<const L: usize>;

    fn element(&self, coordinates: &[u64]) -> Element<N>;

    fn empty<const L: usize>() -> Self::Sums<L>;

    fn add_product<const L: usize>(&self, sums: &mut Self::Sums<L>, a: &Lanes<N, L>, b: &Lanes<N, L>);

    /// Leaves `sums` of no further use.
    fn value<const L: usize>(&self, sums: &mut Self::Sums<L>) -> Lanes<N, L>;

    #[inline(always)]
    fn mul<const L: usize>(&self, a: &Lanes<N, L>, b: &Lanes<N, L>) -> Lanes<N, L> {
        let mut sums = Self::empty();
        self.add_product(&mut sums, a, b);
        self.value(&mut sums)
    }

    /// a·b + c·d.
    #[inline(always)]
    fn dot(&self, [a, b]: [&Lanes<N>; 2], [c, d]: [&Lanes<N>; 2]) -> Lanes<N> {
        let mut sums = Self::empty();
        self.add_product(&mut sums, a, b);
        self.add_product(&mut sums, c, d);
        self.value(&mut sums)
    }

    /// The exponent is positive. [`power`](crate::arithmetic::power::power) takes a closure, which may not be inlined.
    #[inline(always)]
    fn pow(&self, base: &Lanes<N>, exponent: u64) -> Lanes<N> {
        let mut power = *base;
        for bit in (0..exponent.ilog2()).rev() {
            power = self.mul(&power, &power);
            if exponent >> bit & 1 == 1 {
                power = self.mul(&power, base);
            }
        }
        power
    }

    #[inline(always)]
    fn are_units(lanes: &Lanes<N>) -> [bool; LANES] {
        let mut are_units = [false; LANES];
        for words in lanes {
            for lane in 0..LANES {
                are_units[lane] |= words[lane] != 0;
            }
        }
        are_units
    }
}

impl<W: Word> Arithmetic<1> for W {
    type Sums<const L: usize> = [W::Sum; L];

    fn element(&self, coordinates: &[u64]) -> Element<1> {
        [[Word::element(self, coordinates)]]
    }

    #[inline(always)]
    fn empty<const L: usize>() -> Self::Sums<L> {
        [W::EMPTY; L]
    }

    #[inline(always)]
    fn add_product<const L: usize>(&self, sums: &mut Self::Sums<L>, [a]: &Lanes<1, L>, [b]: &Lanes<1, L>) {
        for lane in 0..L {
            Word::add_product(self, &mut sums[lane], a[lane], b[lane]);
        }
    }

    #[inline(always)]
    fn value<const L: usize>(&self, sums: &mut Self::Sums<L>) -> Lanes<1, L> {
        let mut values = [0; L];
        for lane in 0..L {
            values[lane] = Word::value(self, sums[lane]);
        }
        [values]
    }
}

/// A field of odd characteristic, by its coordinates. It serves for any `N` from its degree on.
pub(super) struct Coordinates {
    residues: Residues,
    degree: usize,
    /// The coordinates of t to the degree, up to the last that is not 0.
    overflow: Vec<u32>,
}

impl Coordinates {
    pub(super) fn new(field: &Extension) -> Self {
        let (residues, degree) = (Residues::new(field), field.degree());
        let overflow = field.power_of_t(degree as u64).into_iter().map(|c| Word::element(&residues, &[c])).collect();
        Self { residues, degree, overflow }
    }

    #[inline(always)]
    fn add_row<const L: usize>(&self, sums: &mut [u64; L], a: [u32; L], b: [u32; L]) {
        let mut total = *sums;
        Arithmetic::add_product(&self.residues, &mut total, &[a], &[b]);
        *sums = total;
    }
}

impl<const N: usize> Arithmetic<N> for Coordinates {
    type Sums<const L: usize> = [[[u64; L]; N]; 2];

    fn element(&self, coordinates: &[u64]) -> Element<N> {
        std::array::from_fn(|n| [Word::element(&self.residues, coordinates.get(n..).unwrap_or_default())])
    }

    #[inline(always)]
    fn empty<const L: usize>() -> Self::Sums<L> {
        [[[0; L]; N]; 2]
    }

    #[inline(always)]
    fn add_product<const L: usize>(&self, sums: &mut Self::Sums<L>, a: &Lanes<N, L>, b: &Lanes<N, L>) {
        for (i, a) in a[..self.degree].iter().enumerate() {
            for (sums, b) in sums.as_flattened_mut()[i..].iter_mut().zip(&b[..self.degree]) {
                self.add_row(sums, *a, *b);
            }
        }
    }

    #[inline(always)]
    fn value<const L: usize>(&self, sums: &mut Self::Sums<L>) -> Lanes<N, L> {
        let (sums, mut value) = (sums.as_flattened_mut(), [[0; L]; N]);
        for i in (0..2 * self.degree - 1).rev() {
            let [top] = Arithmetic::value(&self.residues, &mut sums[i]);
            let Some(lower) = i.checked_sub(self.degree) else {
                value[i] = top;
                continue;
            };
            for (sums, &c) in sums[lower..].iter_mut().zip(&self.overflow) {
                self.add_row(sums, top, [c; L]);
            }
        }
        value
    }
}

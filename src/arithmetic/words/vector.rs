//! The choice of vector instructions at run time.
//!
//! Only this module can make an [`Avx2`] or an [`Avx512`], and it does so only once it has asked the processor. So code
//! that holds one may use those instructions.

/// Proof that the processor has AVX2.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

/// Proof that the processor has AVX2, and AVX-512 with its parts F, VL, DQ and BW.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx512(());

/// The instruction sets that kernels are compiled for.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(Avx512),
}

impl Instructions {
    /// The widest that this processor has.
    #[inline]
    pub(crate) fn chosen() -> Self {
        #[cfg(test)]
        let most = testing::MOST_BITS.get();
        #[cfg(not(test))]
        let most = 512;
        Self::within(most)
    }

    #[inline]
    #[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
    fn within(bits: u32) -> Self {
        #[cfg(target_arch = "x86_64")]
        if bits >= 256 && is_x86_feature_detected!("avx2") {
            let is_wide = bits >= 512
                && is_x86_feature_detected!("avx512bw")
                && is_x86_feature_detected!("avx512dq")
                && is_x86_feature_detected!("avx512vl")
                && is_x86_feature_detected!("avx512f");
            return if is_wide { Self::Avx512(Avx512(())) } else { Self::Avx2(Avx2(())) };
        }
        Self::Portable
    }

    /// The width of a register.
    #[inline]
    pub(crate) fn bits(self) -> u32 {
        match self {
            Self::Portable => 64,
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => 256,
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => 512,
        }
    }
}

/// Compiles a function for each instruction set, and chooses at run time. All share one body, and the
/// module of the same name holds its portable form.
macro_rules! vectorised {
    ($(#[$doc:meta])* fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)? $body:block) => {
        mod $name {
            use super::*;

            #[inline(always)]
            pub(super) fn portable($($argument: $type),*) $(-> $result)? $body

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx2")]
            pub(super) fn avx2($($argument: $type),*) $(-> $result)? {
                portable($($argument),*)
            }

            #[cfg(target_arch = "x86_64")]
            #[target_feature(enable = "avx512f,avx512vl,avx512dq,avx512bw")]
            pub(super) fn avx512($($argument: $type),*) $(-> $result)? {
                portable($($argument),*)
            }
        }

        $(#[$doc])*
        #[allow(unsafe_code)]
        #[inline]
        fn $name($($argument: $type),*) $(-> $result)? {
            use $crate::arithmetic::words::vector::Instructions;
            #[cfg(test)]
            $crate::arithmetic::words::vector::testing::KERNELS.with_borrow_mut(|run| run.insert([file!(), stringify!($name)]));
            match Instructions::chosen() {
                // SAFETY: the token proves that the processor has the instructions, which is all that the call requires.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512(_) => unsafe { $name::avx512($($argument),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2(_) => unsafe { $name::avx2($($argument),*) },
                Instructions::Portable => $name::portable($($argument),*),
            }
        }
    };
}

pub(crate) use vectorised;

#[cfg(test)]
pub(crate) mod testing {
    use std::cell::{Cell, RefCell};
    use std::collections::BTreeSet;

    use super::Instructions;

    thread_local! {
        pub(super) static MOST_BITS: Cell<u32> = const { Cell::new(512) };
        /// The file and the name of each kernel that has run on this thread.
        pub(crate) static KERNELS: RefCell<BTreeSet<[&'static str; 2]>> = const { RefCell::new(BTreeSet::new()) };
    }

    /// Runs `work` on each instruction set that the processor has, and returns the result that they all must give.
    pub(crate) fn on_every_path<T: PartialEq + std::fmt::Debug>(work: impl Fn() -> T) -> T {
        MOST_BITS.set(64);
        let portable = work();
        for bits in [256, 512] {
            MOST_BITS.set(bits);
            if Instructions::chosen().bits() == bits {
                assert_eq!(work(), portable, "with {bits} bits");
            }
        }
        portable
    }
}

//! The choice of vector instructions at run time.

/// The instruction sets that kernels are compiled for, the weakest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(not(target_arch = "x86_64"), allow(dead_code))]
pub(crate) enum Instructions {
    Portable,
    Avx2,
    Avx512,
}

impl Instructions {
    /// The best that this processor has.
    #[inline]
    fn detected() -> Self {
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx512dq")
            && is_x86_feature_detected!("avx512vl")
            && is_x86_feature_detected!("avx512f")
        {
            return Self::Avx512;
        } else if is_x86_feature_detected!("avx2") {
            return Self::Avx2;
        }
        Self::Portable
    }

    /// Those that kernels use. They are never better than the processor's.
    #[inline]
    pub(crate) fn chosen() -> Self {
        #[cfg(test)]
        return Self::detected().min(CAP.get());
        #[cfg(not(test))]
        Self::detected()
    }
}

#[cfg(test)]
thread_local!(static CAP: std::cell::Cell<Instructions> = const { std::cell::Cell::new(Instructions::Avx512) });

/// Runs `work` on each instruction set that the processor has, and returns the result that they all must give.
#[cfg(test)]
pub(crate) fn on_every_path<T: PartialEq + std::fmt::Debug>(work: impl Fn() -> T) -> T {
    CAP.set(Instructions::Portable);
    let portable = work();
    for instructions in [Instructions::Avx2, Instructions::Avx512] {
        CAP.set(instructions);
        if Instructions::chosen() == instructions {
            assert_eq!(work(), portable, "{instructions:?}");
        }
    }
    portable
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
            #[target_feature(enable = "avx512f,avx512vl,avx512dq")]
            pub(super) fn avx512($($argument: $type),*) $(-> $result)? {
                portable($($argument),*)
            }
        }

        $(#[$doc])*
        #[allow(unsafe_code)]
        #[inline]
        fn $name($($argument: $type),*) $(-> $result)? {
            use $crate::arithmetic::words::vector::Instructions;
            match Instructions::chosen() {
                // SAFETY: the processor has the instructions, which is all that the call requires.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx512 => unsafe { $name::avx512($($argument),*) },
                // SAFETY: as above.
                #[cfg(target_arch = "x86_64")]
                Instructions::Avx2 => unsafe { $name::avx2($($argument),*) },
                _ => $name::portable($($argument),*),
            }
        }
    };
}

pub(crate) use vectorised;

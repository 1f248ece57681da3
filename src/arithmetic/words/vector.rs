//! The choice of vector instructions at run time.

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
            #[target_feature(enable = "avx512f,avx512vl")]
            pub(super) fn avx512($($argument: $type),*) $(-> $result)? {
                portable($($argument),*)
            }
        }

        $(#[$doc])*
        #[allow(unsafe_code)]
        #[inline]
        fn $name($($argument: $type),*) $(-> $result)? {
            #[cfg(target_arch = "x86_64")]
            if is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512vl") {
                // SAFETY: the processor has the instructions, which is all that the call requires.
                return unsafe { $name::avx512($($argument),*) };
            } else if is_x86_feature_detected!("avx2") {
                // SAFETY: as above.
                return unsafe { $name::avx2($($argument),*) };
            }
            $name::portable($($argument),*)
        }
    };
}

pub(crate) use vectorised;

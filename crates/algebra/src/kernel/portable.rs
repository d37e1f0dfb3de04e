//! The backend for every processor, and the scalar twin of the others.
//!
//! Its two long operations stay out of line, or the kernels take minutes to compile.

use super::{LANES, Lanes, Simd, WideLanes};
use std::array::from_fn;

#[derive(Clone, Copy)]
pub(crate) struct Portable;

impl Simd for Portable {
    type Narrow = Lanes;
    type Wide = WideLanes;

    #[inline(always)]
    fn load(self, lanes: &Lanes) -> Lanes {
        *lanes
    }

    #[inline(always)]
    fn store(self, a: Lanes) -> Lanes {
        a
    }

    #[inline(always)]
    fn splat(self, value: u32) -> Lanes {
        [value; LANES]
    }

    #[inline(always)]
    fn add(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn sub(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(always)]
    fn min(self, a: Lanes, b: Lanes) -> Lanes {
        from_fn(|i| a[i].min(b[i]))
    }

    #[inline(always)]
    fn load_wide(self, lanes: &WideLanes) -> WideLanes {
        *lanes
    }

    #[inline(always)]
    fn store_wide(self, a: WideLanes) -> WideLanes {
        a
    }

    #[inline(always)]
    fn widen(self, a: Lanes) -> WideLanes {
        a.map(u64::from)
    }

    #[inline(always)]
    fn mul(self, a: Lanes, b: Lanes) -> WideLanes {
        from_fn(|i| u64::from(a[i]) * u64::from(b[i]))
    }

    #[inline(always)]
    fn add_wide(self, a: WideLanes, b: WideLanes) -> WideLanes {
        from_fn(|i| a[i].wrapping_add(b[i]))
    }

    #[inline(always)]
    fn sub_wide(self, a: WideLanes, b: WideLanes) -> WideLanes {
        from_fn(|i| a[i].wrapping_sub(b[i]))
    }

    #[inline(never)]
    fn scale_wide(self, a: WideLanes, factor: u64) -> WideLanes {
        a.map(|value| value.wrapping_mul(factor))
    }

    #[inline(never)]
    fn redc(self, a: WideLanes, p: Lanes, negated_inverse: Lanes) -> Lanes {
        from_fn(|i| {
            let m = (a[i] as u32).wrapping_mul(negated_inverse[i]);
            (a[i].wrapping_add(u64::from(m) * u64::from(p[i])) >> 32) as u32
        })
    }
}

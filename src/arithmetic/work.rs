//! Counted work, by which routes take turns.
//!
//! The arithmetic counts what it does, in *units* of roughly a nanosecond. A count depends on the operands and the
//! backend alone: never on the clock, on the processor's vector instructions, or on what earlier calls have left in a
//! table. A count that is off by some factor costs time, and changes no answer.

use std::cell::Cell;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// A thread hands its count to the meter in portions of at least this size, since threads contend for the meter.
const PORTION: u64 = 1 << 12;

thread_local! {
    /// The units that this thread has counted, and has not yet handed to a meter.
    static COUNTED: Cell<u64> = const { Cell::new(0) };
}

#[inline]
pub(crate) fn count(units: usize) {
    COUNTED.set(COUNTED.get().wrapping_add(units as u64));
}

/// Runs `work`, which checks no limit, and counts it as so many units whichever way it goes about its job.
#[inline]
pub(crate) fn priced<T>(units: usize, work: impl FnOnce() -> T) -> T {
    let before = COUNTED.get();
    let result = work();
    COUNTED.set(before.wrapping_add(units as u64));
    result
}

/// The work of one computation on all its threads, and the total at which it is to stop.
#[derive(Debug)]
pub(crate) struct Meter {
    spent: AtomicU64,
    limit: AtomicU64,
}

impl Meter {
    /// A meter that starts now, with no limit.
    pub(crate) fn new() -> Self {
        COUNTED.set(0);
        Self { spent: AtomicU64::new(0), limit: AtomicU64::new(u64::MAX) }
    }

    pub(crate) fn spent(&self) -> u64 {
        let units = COUNTED.take();
        self.spent.fetch_add(units, Relaxed).wrapping_add(units)
    }

    pub(crate) fn limit(&self) -> u64 {
        self.limit.load(Relaxed)
    }

    pub(crate) fn set_limit(&self, limit: u64) {
        self.limit.store(limit, Relaxed);
    }

    #[inline]
    pub(crate) fn is_past_its_limit(&self) -> bool {
        let spent = if COUNTED.get() < PORTION { self.spent.load(Relaxed) } else { self.spent() };
        spent > self.limit()
    }
}

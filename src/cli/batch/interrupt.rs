//! Ctrl-C, for a job that has a checkpoint to save or another program to end.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

#[cfg(unix)]
const SIGNALS: [i32; 3] = [SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
#[cfg(not(unix))]
const SIGNALS: [i32; 2] = [SIGINT, SIGTERM];

#[derive(Default)]
pub(super) struct Interrupt {
    pub(super) flag: Arc<AtomicBool>,
    signal: Arc<AtomicUsize>,
}

impl Interrupt {
    /// From now on a first signal only sets the flag, and a second one ends the process.
    pub(super) fn catch(&self) {
        for signal in SIGNALS.into_iter().filter(|&signal| !is_ignored(signal)) {
            // A signal that cannot be caught keeps its usual effect.
            let _ = flag::register_conditional_default(signal, self.flag.clone());
            let _ = flag::register_usize(signal, self.signal.clone(), signal as usize);
            let _ = flag::register(signal, self.flag.clone());
        }
    }

    /// Ends the process by the signal that was caught, if any, so that a shell's loop around it stops too.
    pub(super) fn pass_on(&self) {
        if self.flag.load(Ordering::SeqCst) {
            let _ = signal_hook::low_level::emulate_default_handler(self.signal.load(Ordering::SeqCst) as i32);
        }
    }
}

/// Whether the process was started to outlive this signal, as by `nohup`. Where the system does not tell, a hangup
/// is left alone.
fn is_ignored(signal: i32) -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.map_or(![SIGINT, SIGTERM].contains(&signal), |mask| mask >> (signal - 1) & 1 == 1)
}

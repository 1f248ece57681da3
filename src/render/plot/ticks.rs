//! The numbers along an axis.

use super::labels::width;
use crate::render::formula::{Line, formula};

pub(super) const FONT_SIZE: f64 = 12.0;
/// The least distance between ticks, in pixels.
const SPACING: f64 = 44.0;
/// Ticks that would need more digits than this are counted from an offset.
const MOST_DIGITS: u32 = 7;

pub(super) struct Ticks {
    /// Each value, and how it is written.
    pub(super) values: Vec<(f64, Line)>,
    /// The name of the variable, less the offset if there is one.
    pub(super) title: Line,
}

impl Ticks {
    /// Multiples of 1, 2 or 5 times a power of ten, as many as fit in so many pixels. Along a `level` axis the numbers
    /// stand side by side.
    pub(super) fn new(name: &str, range @ [low, high]: [f64; 2], pixels: f64, level: bool) -> Self {
        let mut exponent = ((high - low) * SPACING / pixels).log10().floor() as i32;
        let mut finer = None;
        loop {
            for unit in [1, 2, 5] {
                let ticks = Self::every(unit, exponent, name, range);
                let widest = ticks.values.iter().map(|(_, text)| width(text, FONT_SIZE)).fold(0.0, f64::max);
                let spacing = unit as f64 * 10_f64.powi(exponent) / (high - low) * pixels;
                // One number alone gives no scale, so two may stand closer than they like.
                match finer {
                    Some(finer) if ticks.values.len() < 2 => return finer,
                    _ if spacing >= SPACING.max(if level { widest + 12.0 } else { 0.0 }) => return ticks,
                    _ => finer = Some(ticks),
                }
            }
            exponent += 1;
        }
    }

    /// The multiples of unit·10^exponent.
    fn every(unit: i64, exponent: i32, name: &str, range: [f64; 2]) -> Self {
        let power = 10_f64.powi(exponent);
        // An end of the range that is a round number gets its tick, however it was rounded.
        let [low, high] = range.map(|end| end / power / unit as f64);
        let [first, last] = [(low - 1e-9).ceil(), (high + 1e-9).floor()].map(|n| n as i64 * unit);
        let is_long = first.abs().max(last.abs()) >= 10_i64.pow(MOST_DIGITS);
        let roundest = |power: i64| ((first + last) / 2 + first.signum() * power / 2) / power * power;
        let offset = if is_long { roundest(100) } else { 0 };
        let largest = (first - offset).abs().max((last - offset).abs());
        let style = |largest: i64| if is_plain(largest, exponent) { plain } else { scientific };
        let text = |n: i64| formula(if n == 0 { "0".into() } else { style(largest)(n, exponent) });
        let values = (first..=last).step_by(unit as usize).map(|n| (n as f64 * power, text(n - offset))).collect();
        let title = match offset {
            0 => name.into(),
            _ => {
                let zeros = (0..).take_while(|&n| offset % 10_i64.pow(n + 1) == 0).count() as u32;
                let (digits, exponent) = (offset.abs() / 10_i64.pow(zeros), exponent + zeros as i32);
                let number = if is_plain(digits, exponent) { plain } else { scientific }(digits, exponent);
                format!("{name} {} {number}", if offset > 0 { '-' } else { '+' })
            }
        };
        Self { values, title: formula(title) }
    }
}

/// Whether digits·10^exponent can be written out without a row of zeros to count.
fn is_plain(digits: i64, exponent: i32) -> bool {
    let length = digits.max(1).ilog10() as i32 + 1;
    (exponent < 4 || length + exponent <= 5) && length + exponent > -3
}

/// digits·10^exponent, written out.
fn plain(digits: i64, exponent: i32) -> String {
    let places = exponent.unsigned_abs() as usize;
    if exponent >= 0 {
        return format!("{digits}{}", "0".repeat(places));
    }
    let text = format!("{:01$}", digits.abs(), places + 1);
    let (whole, fraction) = text.split_at(text.len() - places);
    format!("{}{whole}.{fraction}", if digits < 0 { "-" } else { "" })
}

/// digits·10^exponent, which is not zero, with one digit before the point.
fn scientific(digits: i64, exponent: i32) -> String {
    let places = digits.abs().ilog10() as i32;
    let factor = plain(digits, -places);
    let factor = if places > 0 { factor.trim_end_matches('0').trim_end_matches('.') } else { &factor };
    match factor {
        "1" | "-1" => format!("{factor}0^{}", exponent + places),
        _ => format!("{factor}×10^{}", exponent + places),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(range: [f64; 2]) -> String {
        let ticks = Ticks::new("x", range, 260.0, false);
        let values: Vec<_> = ticks.values.iter().map(|(_, text)| text.plain()).collect();
        format!("{}: {}", ticks.title.plain(), values.join(" "))
    }

    #[test]
    fn numbers_read_well_at_every_scale() {
        assert_eq!(written([-1.0, 1.0]), "x: -1.0 -0.5 0 0.5 1.0");
        assert_eq!(written([0.1, 0.3]), "x: 0.10 0.15 0.20 0.25 0.30");
        assert_eq!(written([-100.0, 2100.0]), "x: 0 500 1000 1500 2000");
        assert_eq!(written([-1.1e6, 1.6e6]), "x: -10^6 -5×10^5 0 5×10^5 10^6 1.5×10^6");
        assert_eq!(written([-2.5e-9, 2.5e-9]), "x: -2×10^-9 -10^-9 0 10^-9 2×10^-9");
        assert_eq!(written([999_998.0, 1_000_003.0]), "x: 999998 999999 1000000 1000001 1000002 1000003");
        assert_eq!(written([1e9 - 1.2, 1e9 + 1.2]), "x - 10^9: -1.0 -0.5 0 0.5 1.0");
        assert_eq!(written([-3.0 - 2.2e-8, -3.0 + 2.2e-8]), "x + 3: -2×10^-8 -10^-8 0 10^-8 2×10^-8");
    }
}

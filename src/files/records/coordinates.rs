//! Coordinates that a spreadsheet has changed.

use crate::error::excerpt;

/// A decimal with this many significant places has most likely been rounded.
const ROUNDED_PLACES: usize = 4;

/// A warning if a spreadsheet seems to have changed a coordinate of `point`, and whether it made a date of it.
pub(super) fn coordinate_warning(point: &str) -> Option<(String, bool)> {
    let coordinates = point.split([',', ':', ';']).map(|part| part.trim_matches([' ', '(', ')', '[', ']']));
    coordinates.filter(|text| text.len() > ROUNDED_PLACES).find_map(|text| {
        let shown = || excerpt(text);
        if is_date(text) {
            return Some((
                format!("the coordinate {} looks like a date, which a spreadsheet makes of 1/2", shown()),
                true,
            ));
        }
        let advice = "so the point may be off the curves; write it exactly, as 1/3 or sqrt(2)";
        is_rounded(text).then(|| (format!("the coordinate {} looks rounded, {advice}", shown()), false))
    })
}

/// Whether the text is three numbers with one kind of mark between them, of which the first or the last is a year.
fn is_date(text: &str) -> bool {
    let text = text.split([' ', 'T']).next().unwrap_or_default();
    ['-', '/', '.'].into_iter().any(|mark| {
        let mut lengths =
            text.split(mark).map(|part| if part.bytes().all(|c| c.is_ascii_digit()) { part.len() } else { 0 });
        let lengths = [(); 4].map(|()| lengths.next());
        matches!(lengths, [Some(4), Some(1 | 2), Some(1 | 2), None] | [Some(1 | 2), Some(1 | 2), Some(2 | 4), None])
    })
}

/// Whether the text has a long decimal, other than that of a fraction such as 1/16.
fn is_rounded(text: &str) -> bool {
    text.split('.').skip(1).any(|rest| {
        let places = rest[..rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len())].trim_end_matches('0');
        let power = u32::try_from(places.len()).ok().and_then(|length| 5_u128.checked_pow(length));
        let is_dyadic = places.parse::<u128>().ok().zip(power).is_some_and(|(digits, power)| digits % power == 0);
        places.trim_start_matches('0').len() >= ROUNDED_PLACES && !is_dyadic
    })
}

//! A polynomial in one variable over the integers, as Sage prints an L-polynomial.

/// An exponent and its coefficient.
type Term = (usize, i128);

/// The terms before the constant, from the highest down, and where the digits of the constant start, with its sign.
/// `None` unless `text` starts with such a polynomial.
pub(crate) fn leading_terms(text: &str) -> Option<(Vec<Term>, usize, i128)> {
    fn split(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
        text.split_at(text.len() - text.trim_start_matches(belongs).len())
    }
    let (mut rest, mut sign) = text.strip_prefix('-').map_or((text, 1), |rest| (rest, -1));
    let (mut terms, mut variable) = (Vec::<Term>::new(), None);
    loop {
        let (coefficient, power) = match split(rest, |c| c.is_ascii_digit()) {
            ("", power) => (1, power),
            (digits, after) if after.starts_with('*') => (digits.parse().ok()?, &after[1..]),
            _ => return Some((terms, text.len() - rest.len(), sign)),
        };
        let (name, after) = split(power, |c| c.is_alphanumeric() || c == '_');
        let (exponent, after) =
            after.strip_prefix('^').map_or(("1", after), |after| split(after, |c| c.is_ascii_digit()));
        let exponent = exponent.parse().ok().filter(|&n| n > 0 && terms.last().is_none_or(|last| n < last.0))?;
        if !name.starts_with(char::is_alphabetic) || *variable.get_or_insert(name) != name {
            return None;
        }
        terms.push((exponent, sign * coefficient));
        (rest, sign) =
            after.strip_prefix(" + ").map(|rest| (rest, 1)).or(after.strip_prefix(" - ").map(|rest| (rest, -1)))?;
    }
}

/// The coefficients from degree 0 up, if all of `text` is such a polynomial of at most this degree.
pub(crate) fn coefficients(text: &str, most: usize) -> Option<Vec<i128>> {
    let (terms, start, sign) = leading_terms(text)?;
    let degree = Some(terms.first().map_or(0, |term| term.0)).filter(|&degree| degree <= most)?;
    let mut coefficients = vec![0; degree + 1];
    coefficients[0] = sign * text[start..].parse::<i128>().ok()?;
    terms.into_iter().for_each(|(exponent, c)| coefficients[exponent] = c);
    Some(coefficients)
}

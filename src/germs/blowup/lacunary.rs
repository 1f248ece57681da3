//! Curves whose exponents are far apart: Fulton's axioms cross the gaps that blowups would walk.

use crate::arithmetic::context::within_limits;
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::error::Result;

/// The multiplicity at the origin as Σ weight·I(pair). It holds if the pairs of negative weight, which come first,
/// meet finitely often.
pub(super) type Rewriting = Vec<(i128, [Poly2; 2])>;

/// A rewriting that is sure to pay (benchmark: `sparse`).
pub(super) fn rewriting(curves: [&Poly2; 2], k: &Field) -> Result<Option<Rewriting>> {
    if curves.iter().any(|f| f.is_zero()) {
        return Ok(None);
    }
    match without_monomials(curves).or_else(|| deflated(curves)) {
        None => Ok(within_limits(across_a_wide_gap(curves, k))?.flatten()),
        found => Ok(found),
    }
}

/// If one curve is the other plus higher terms: that other, and those terms, which meet it alike
/// (benchmark: `sparse`).
pub(super) fn beyond_the_other([f, g]: [&Poly2; 2]) -> Option<(&Poly2, Poly2)> {
    let (short, long) = if f.terms().len() <= g.terms().len() { (f, g) } else { (g, f) };
    let rest = long.terms().strip_prefix(short.terms())?;
    Some((short, Poly2::from_distinct(rest.iter().cloned())))
}

/// I(f, xᵃyᵇ·g) = I(f, xᵃyᵇ) + I(f, g), where that monomial is most of the degree.
fn without_monomials([f, g]: [&Poly2; 2]) -> Option<Rewriting> {
    [(f, g), (g, f)].into_iter().find_map(|(f, g)| {
        let [a, b] = g.least_exponents();
        (g.terms().len() > 1 && is_gap(g.degree() - a - b, g.degree())).then(|| {
            let factors = [Poly2::monomial(Elem::ONE, a, b), g.map_exponents(|i, j| (i - a, j - b))];
            factors.map(|factor| (1, [f.clone(), factor])).into()
        })
    })
}

/// Substituting xᵃ and yᵇ for x and y multiplies the multiplicity by ab.
fn deflated(curves: [&Poly2; 2]) -> Option<Rewriting> {
    let [a, b] = curves[0].common_steps([0, 0], curves[1].common_steps([0, 0], [0, 0])).map(|step| step.max(1));
    let pair = || curves.map(|f| f.map_exponents(|i, j| (i / a, j / b)));
    is_gap(1, a.max(b)).then(|| vec![(i128::from(a) * i128::from(b), pair())])
}

fn is_gap(low: u64, high: u64) -> bool {
    high / 4 > low + 4
}

/// A gap that both curves have.
fn across_a_wide_gap([f, g]: [&Poly2; 2], k: &Field) -> Result<Option<Rewriting>> {
    let forms = [f, g].into_iter().flat_map(|f| f.terms().chunk_by(|a, b| a.degree() == b.degree()));
    let mut degrees: Vec<_> = forms.map(|form| form[0].degree()).collect();
    degrees.sort_unstable();
    let both_begun = f.order().max(g.order()).unwrap_or(0);
    let Some(gap) = degrees.windows(2).find(|pair| pair[0] >= both_begun && is_gap(pair[0], pair[1])) else {
        return Ok(None);
    };
    across_gaps([f, g], [gap[1]; 2], |shared| shared.order() > Some(0), k)
}

/// For a pair that has turned out to be slow, a few more gcds are worth a try: at the widest gap of either curve, or of
/// both (benchmark: `powers` in the search for cliffs).
pub(super) fn across_any_gap(curves: [&Poly2; 2], k: &Field) -> Result<Option<Rewriting>> {
    let [f, g] = curves.map(|f| {
        let gaps = f.terms().windows(2).map(|pair| [pair[0].degree(), pair[1].degree()]).filter(|[a, b]| a + 1 < *b);
        let width = |[low, high]: [u64; 2]| (high - low) as f64 / (low + 8) as f64;
        gaps.max_by(|&a, &b| width(a).total_cmp(&width(b))).map(|[_, high]| high)
    });
    // Low parts often share an axis by chance, and that says nothing of the contact.
    let is_telling = |shared: &Poly2| shared.order() > Some(shared.least_exponents().iter().sum());
    let cuts = [g.map(|g| [u64::MAX, g]), f.map(|f| [f, u64::MAX]), f.zip(g).map(Into::into)];
    cuts.into_iter().flatten().find_map(|cuts| across_gaps(curves, cuts, is_telling, k).transpose()).transpose()
}

/// Let f = A·p + f₁ and g = A·q + g₁, where f₁ and g₁ begin at the degrees `cuts`. Then p·g − q·f = p·g₁ − q·f₁ lies
/// wholly beyond them, and meets f as p and g do together. It is used if A `pays`.
fn across_gaps(
    [f, g]: [&Poly2; 2],
    cuts: [u64; 2],
    pays: impl Fn(&Poly2) -> bool,
    k: &Field,
) -> Result<Option<Rewriting>> {
    let [(f_low, f_high), (g_low, g_high)] = [(f, cuts[0]), (g, cuts[1])].map(|(f, cut)| {
        let (low, high) = f.terms().split_at(f.jet(cut).len());
        (Poly2::from_distinct(low.to_vec()), Poly2::from_distinct(high.to_vec()))
    });
    let shared = f_low.gcd(&g_low, k)?;
    if !pays(&shared) {
        return Ok(None);
    }
    let (p, q) = (f_low.exact_quotient(&shared, k)?, g_low.exact_quotient(&shared, k)?);
    for (high, cofactor, other, other_high) in [(&f_high, &p, g, &g_high), (&g_high, &q, f, &f_high)] {
        if high.is_zero() {
            let (more, rest) =
                within_limits(split_power(cofactor.clone(), &shared, k))?.unwrap_or_else(|| (0, cofactor.clone()));
            return Ok(Some(vec![(i128::from(1 + more), [shared, other_high.clone()]), (1, [rest, other.clone()])]));
        }
    }
    // The same holds with f and g exchanged, and the curve with fewer branches is the easier to follow.
    let (kept, cofactor) = if p.order() <= q.order() { (f, &p) } else { (g, &q) };
    let beyond = p.mul(&g_high, k)?.sub(&q.mul(&f_high, k)?, k);
    Ok(Some(vec![(-1, [kept.clone(), cofactor.clone()]), (1, [kept.clone(), beyond])]))
}

/// The highest power of `factor` that divides `f`, as its exponent and the quotient. `factor` is not constant.
fn split_power(f: Poly2, factor: &Poly2, k: &Field) -> Result<(u64, Poly2)> {
    let divided = |f: &Poly2| if f.order() < factor.order() { Ok(None) } else { f.checked_div(factor, k) };
    let Some(once) = divided(&f)? else { return Ok((0, f)) };
    let fits = once.degree() >= 2 * factor.degree();
    let (pairs, rest) = if fits { split_power(once, &factor.mul(factor, k)?, k)? } else { (0, once) };
    Ok(divided(&rest)?.map_or((1 + 2 * pairs, rest), |rest| (2 + 2 * pairs, rest)))
}

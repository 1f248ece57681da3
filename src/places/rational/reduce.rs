//! Changes of the parameter that shorten the coefficients. They are a descent, which need not end at the very least.

use super::binary::padded;
use super::lattice::{identity, isolate, shortened};
use super::map::Map;
use crate::arithmetic::factor::squarefree;
use crate::arithmetic::field::{Elem, Field, Int, Modular, is_prime};
use crate::arithmetic::poly::{Poly, adjoin_root};
use crate::error::Result;

/// The parameter is rescaled by the primes below this plus d², which the covariants may bring in. The conic has seen to
/// the larger ones.
const SMALL_PRIMES: u64 = 50;

/// The map in a better parameter. It is by polynomials if the curve has only one branch at infinity.
pub(super) fn reduced(map: Map, k: &Field) -> Result<Map> {
    let map = as_polynomials(&map, k)?.unwrap_or(map);
    let (n, forms) = (map.degree(), shortened(map.forms, k)?);
    if k.characteristic() > 0 {
        return Ok(Map { forms });
    }
    let coordinates = |form: &Poly| padded(form, n).map(|c| k.coordinates(&c)).collect::<Vec<_>>();
    let scale = k.primitive_scale(forms.iter().flat_map(Poly::coefficients));
    let columns = forms.each_ref().map(|form| coordinates(&form.scale(&scale, k)));
    let row = |n: usize| columns[n / k.degree()].iter().map(|c| c[n % k.degree()].integer().clone()).collect();
    let mut best = Forms((0..3 * k.degree()).map(row).collect());
    let may_invert = !forms[2].is_constant();
    best = best.descended(may_invert, k)?;
    for p in (2..SMALL_PRIMES + (n * n) as u64).filter(|&p| is_prime(p)) {
        while let Some(better) = best.rescaled(p, may_invert, k)? {
            best = better;
        }
    }
    let best = best.plainest(may_invert);
    let form = |rows: &[Vec<Int>]| -> Poly {
        (0..=n).map(|i| k.element(&rows.iter().map(|row| Elem::Int(row[i].clone())).collect::<Vec<_>>())).collect()
    };
    Ok(Map { forms: shortened([0, 1, 2].map(|n| form(&best.0[n * k.degree()..][..k.degree()])), k)? })
}

/// The map with its pole moved to t = ∞, if it has just one and that is elsewhere.
pub(super) fn as_polynomials(map: &Map, k: &Field) -> Result<Option<Map>> {
    let z = &map.forms[2];
    let parts = if z.degree() == map.degree() { squarefree(z, k)? } else { Vec::new() };
    let [(pole, _)] = &parts[..] else { return Ok(None) };
    if pole.degree() > 1 {
        return Ok(None);
    }
    let root = adjoin_root(pole, k).1;
    let Some((a, b)) = root.as_ratio().filter(|_| k.characteristic() == 0) else {
        return map.at(&[Poly::new(vec![Elem::ONE, root]), Poly::one().raised(1)], k).map(Some);
    };
    // A change of determinant ±1 brings in no prime.
    let mut rows = identity(2);
    isolate(&mut rows, vec![b.clone(), -a], k)?;
    map.at(&[0, 1].map(|n| Poly::new(vec![Elem::Int(rows[1][n].clone()), Elem::Int(rows[0][n].clone())])), k).map(Some)
}

/// The coordinates over Q of the three forms, as forms with integer coefficients and no common factor.
#[derive(Clone)]
struct Forms(Vec<Vec<Int>>);

impl Forms {
    fn size(&self) -> Int {
        let mut sum = Int::ZERO;
        self.0.iter().flatten().for_each(|c| sum.add_mul(c, c));
        sum
    }

    /// At t + c.
    fn shifted(&self, c: &Int) -> Self {
        let mut rows = self.0.clone();
        for row in &mut rows {
            for i in (1..row.len()).flat_map(|end| (end..row.len()).rev()).collect::<Vec<_>>() {
                let (low, high) = row.split_at_mut(i);
                low[i - 1].add_mul(c, &high[0]);
            }
        }
        Self(rows)
    }

    /// At 1/t.
    fn inverted(mut self) -> Self {
        self.0.iter_mut().for_each(|row| row.reverse());
        self
    }

    /// At c·t.
    fn stretched(mut self, c: &Int) -> Self {
        self.0.iter_mut().for_each(|row| (0..).zip(row).for_each(|(n, e)| *e = &*e * &c.pow(n)));
        let content = self.0.iter().flatten().fold(Int::ZERO, |gcd, e| gcd.gcd(e));
        self.0.iter_mut().flatten().for_each(|e| *e = e.div_exact(&content));
        self
    }

    /// Shifts t and 1/t in turn for as long as that helps, as in Gauss's reduction of a quadratic form.
    fn descended(mut self, may_invert: bool, k: &Field) -> Result<Self> {
        let (mut size, mut idle) = (self.size(), 0);
        while idle < 2 {
            idle += 1;
            for mut step in [Int::ONE, Int::new(-1)] {
                while let (next, ()) = (self.shifted(&step), k.check()?)
                    && next.size() < size
                {
                    (size, self, step, idle) = (next.size(), next, &step + &step, 0);
                }
            }
            if may_invert {
                self = self.inverted();
            }
        }
        Ok(self)
    }

    /// Something smaller, by putting p·t + c for t or for 1/t. That can help only if all forms vanish at c modulo p.
    fn rescaled(&self, p: u64, may_invert: bool, k: &Field) -> Result<Option<Self>> {
        k.check()?;
        let ring = Modular::new(p);
        let residues: Vec<Vec<_>> = self.0.iter().map(|row| row.iter().map(|c| c.residue(ring)).collect()).collect();
        let value = |row: &[u64], c: u64| row.iter().rev().fold(0, |sum, &e| ring.add(ring.mul(sum, c), e));
        let roots = (0..p).filter(|&c| residues.iter().all(|row| value(row, c) == 0));
        let at_infinity = residues.iter().all(|row| row.last() == Some(&0));
        let candidates = roots.map(|c| self.shifted(&c.into()).stretched(&p.into()));
        for candidate in candidates.chain(at_infinity.then(|| self.clone().inverted().stretched(&p.into()).inverted()))
        {
            let candidate = candidate.descended(may_invert, k)?;
            if candidate.size() < self.size() {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }

    /// Of ±t and ±1/t, the one that gives the lowest denominator, and then positive leading coefficients.
    fn plainest(self, may_invert: bool) -> Self {
        let both = [Some(self.clone()), may_invert.then(|| self.clone().inverted())].into_iter().flatten();
        let key = |forms: &Self| {
            let rows = forms.0.iter().rev().filter_map(|row| Some((row.iter().rposition(|c| !c.is_zero())?, row)));
            let leading: Vec<_> = rows.map(|(degree, row)| (degree, row[degree].is_negative())).collect();
            (leading[0].0, leading.iter().filter(|term| term.1 != leading[0].1).count())
        };
        both.flat_map(|forms| [forms.clone(), forms.stretched(&Int::new(-1))]).min_by_key(key).unwrap_or(self)
    }
}

//! The solutions of linear conditions over any field. In characteristic 0 they are found modulo primes, and then proved.

use super::long_orbit::LongOrbit;
use super::small_field::SmallField;
use super::vectors::{Vector, check_size, coordinates, integral};
use crate::arithmetic::context::Context;
use crate::arithmetic::field::{Elem, Field, Lift, Modular};
use crate::arithmetic::linear::{Scalars, row_reduce};
use crate::arithmetic::words::primes;
use crate::error::{Error, Result};

/// The reduced echelon basis of the vectors that all `rows` annihilate. Each ends in a 1, where the others are zero.
pub(super) fn kernel(mut rows: Vec<Vec<Elem>>, columns: usize, k: &Field) -> Result<Vec<Vector>> {
    rows.retain(|row| row.iter().any(|c| !c.is_zero()));
    let k = &k.subfield(rows.iter().flatten().map(Elem::level).max().unwrap_or(0));
    let work = (rows.len() * columns).saturating_mul(rows.len().min(columns));
    match k.modular() {
        None if k.height() == 0 => over_rationals(rows, &[], columns, k),
        None => over_number_field(&rows, columns, k),
        Some(ring) if k.height() == 0 => {
            let words = rows.into_iter().map(|row| row.iter().map(Elem::residue).collect()).collect();
            Ok(Echelon::new(words, columns, &ring, k.context())?.basis(|&c| Elem::from_residue(c)))
        }
        Some(_) => match SmallField::if_worth(work, k)? {
            Some(table) => {
                let logs = rows.into_iter().map(|row| row.iter().map(|c| table.log(c)).collect()).collect();
                Ok(Echelon::new(logs, columns, &table.logarithms, k.context())?.basis(|&c| table.exp(c)))
            }
            None => plain(rows, columns, k),
        },
    }
}

/// The linear relation over `k` that ends soonest, among elements of `field` that are more than its degree.
pub(super) fn first_relation(elements: impl Iterator<Item = Elem>, field: &Field, k: &Field) -> Result<Vector> {
    let mut rows = vec![Vec::new(); field.degree() / k.degree()];
    let columns = rows.len() + 1;
    for c in elements.take(columns) {
        k.check()?;
        rows.iter_mut().zip(coordinates(&c, field, k)).for_each(|(row, c)| row.push(c));
    }
    Ok(if let [row] = &mut rows[..] { plain(vec![std::mem::take(row)], 2, k) } else { kernel(rows, columns, k) }?
        .swap_remove(0))
}

/// Elimination in the field itself.
pub(super) fn plain(rows: Vec<Vec<Elem>>, columns: usize, k: &Field) -> Result<Vec<Vector>> {
    Ok(Echelon::new(rows, columns, k, k.context())?.basis(Elem::clone))
}

/// A kernel, as elimination leaves it.
struct Echelon<E> {
    columns: usize,
    pivots: Vec<usize>,
    /// For each column without a pivot, the entries of its solution at the pivots before it.
    entries: Vec<E>,
}

impl<E: Clone + Default + PartialEq> Echelon<E> {
    fn new(mut rows: Vec<Vec<E>>, columns: usize, scalars: &impl Scalars<Entry = E>, at: &Context) -> Result<Self> {
        let pivots = row_reduce(&mut rows, columns, scalars, at)?;
        let mut this = Self { columns, pivots, entries: Vec::new() };
        let entries = this.free().flat_map(|(free, before)| rows[..before].iter().map(move |row| &row[free]));
        this.entries = entries.map(|c| scalars.negated(c)).collect();
        Ok(this)
    }

    /// The columns without a pivot, each with the number of pivots before it.
    fn free(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.columns).filter_map(|column| Some((column, self.pivots.binary_search(&column).err()?)))
    }

    fn basis(&self, element: impl Fn(&E) -> Elem) -> Vec<Vector> {
        let mut entries = self.entries.iter().map(element);
        let vector = |(free, before): (usize, usize)| {
            let earlier = self.pivots[..before].iter().copied().zip(entries.by_ref());
            earlier.filter(|(_, c)| !c.is_zero()).chain([(free, Elem::ONE)]).collect()
        };
        self.free().map(vector).collect()
    }
}

/// The [`kernel`] over Q, of the `rows` together with the conditions to pass through some long orbits.
///
/// A kernel is no smaller modulo a prime. So if the lifts of a basis there are solutions, they are all.
pub(super) fn over_rationals(
    mut rows: Vec<Vec<Elem>>,
    orbits: &[LongOrbit<'_>],
    columns: usize,
    k: &Field,
) -> Result<Vec<Vector>> {
    for row in &mut rows {
        k.check()?;
        let common = k.common_denominator(row.iter());
        row.iter_mut().for_each(|c| *c = c.cleared(&common));
    }
    let (mut best, mut lift) = (Vec::new(), Lift::new());
    for ring in primes() {
        k.check()?;
        let Some(images) = images(&rows, orbits, ring) else { continue };
        let Echelon { pivots, entries, .. } = Echelon::new(images, columns, &ring, k.context())?;
        // At an unlucky prime there are fewer pivots, or later ones.
        match pivots.len().cmp(&best.len()).then_with(|| best.cmp(&pivots)) {
            std::cmp::Ordering::Less => continue,
            std::cmp::Ordering::Equal => {}
            std::cmp::Ordering::Greater => (best, lift) = (pivots.clone(), Lift::new()),
        }
        let Some(entries) = lift.push(&entries, ring, k) else { continue };
        let guess = Echelon { columns, pivots, entries }.basis(Elem::clone);
        if are_solutions(&guess, &rows, orbits, k)? {
            return Ok(guess);
        }
    }
    Err(Error::Internal("the primes ended before a kernel was found".into()))
}

fn images(rows: &[Vec<Elem>], orbits: &[LongOrbit<'_>], ring: Modular) -> Option<Vec<Vec<u64>>> {
    let mut images: Vec<Vec<_>> =
        rows.iter().map(|row| row.iter().map(|c| c.integer().residue(ring)).collect()).collect();
    for orbit in orbits {
        images.extend(orbit.conditions(ring)?);
    }
    Some(images)
}

fn are_solutions(vectors: &[Vector], rows: &[Vec<Elem>], orbits: &[LongOrbit<'_>], k: &Field) -> Result<bool> {
    let vectors = integral(vectors.to_vec(), k);
    for vector in &vectors {
        for row in rows {
            k.check()?;
            let mut sum = Elem::ZERO;
            vector.iter().for_each(|(index, c)| k.add_mul(&mut sum, c, &row[*index]));
            if !sum.is_zero() {
                return Ok(false);
            }
        }
    }
    orbits.iter().try_fold(true, |so_far, orbit| Ok(so_far && orbit.lies_on(&vectors, k)?))
}

/// Each unknown is replaced by its coordinates over Q. Those of one unknown all have a pivot, or none has, and the
/// solution for the first of them is the one for the unknown.
fn over_number_field(rows: &[Vec<Elem>], columns: usize, k: &Field) -> Result<Vec<Vector>> {
    let n = k.degree();
    check_size(rows.len() * n, columns * n)?;
    let units = k.basis();
    let mut rational = Vec::new();
    for row in rows {
        k.check()?;
        let products: Vec<_> =
            row.iter().flat_map(|c| units.iter().map(move |u| k.coordinates(&k.mul(c, u)))).collect();
        rational.extend((0..n).map(|i| products.iter().map(|product| product[i].clone()).collect()));
    }
    let gathered = |vector: &Vector| {
        let unknown = |coordinates: &[(usize, Elem)]| {
            let mut sum = Elem::ZERO;
            coordinates.iter().for_each(|(index, c)| k.add_mul(&mut sum, c, &units[index % n]));
            (coordinates[0].0 / n, sum)
        };
        vector.chunk_by(|a, b| a.0 / n == b.0 / n).map(unknown).collect()
    };
    Ok(over_rationals(rational, &[], columns * n, &k.subfield(0))?.iter().step_by(n).map(gathered).collect())
}

//! The blowups that take one reduced curve apart into smooth branches.
//!
//! They run on a jet: a curve of multiplicity m that is known below degree n has strict transforms that
//! are known below degree n − m. When a tangent cone is out of sight, the work restarts on a longer jet.

use super::Branch;
use crate::arithmetic::factor::{factor, squarefree};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::{Poly2, Term, adjoin_root};
use crate::error::Result;
use crate::germs::blowup::chart::{Chart, slopes};

/// What the infinitely near points of a singularity show.
pub(super) struct Resolution {
    /// The sum of m(m − 1)/2 over those points.
    pub(super) delta: u64,
    /// The number of distinct tangents at the point itself.
    pub(super) tangents: u64,
    pub(super) branches: Vec<Branch>,
}

/// Resolves the curve `f` at a `point` where it has this multiplicity, above 0, and no repeated component.
pub(super) fn resolve(f: &Poly2, point: &[Elem; 2], multiplicity: u64, k: &Field) -> Result<Resolution> {
    let mut precision = multiplicity + 1;
    loop {
        let jet = f.translated_jet(point, precision, k)?.primitive(k);
        let root = Germ { jet, precision, field: k.clone(), conjugates: 1, exceptional: [false; 2], path: None };
        if let Some(resolution) = Walk::default().run(root)? {
            return Ok(resolution);
        }
        precision = precision.saturating_add(precision / 2 + 4);
    }
}

/// A strict transform at the origin of its chart, for a whole orbit of infinitely near points.
struct Germ {
    jet: Poly2,
    /// The terms of lower total degree than this are known, and are those of `jet`.
    precision: u64,
    field: Field,
    conjugates: u64,
    /// Whether x = 0 and y = 0 are exceptional lines.
    exceptional: [bool; 2],
    /// The last step on the way here.
    path: Option<usize>,
}

/// A change of coordinates between one germ and the next.
#[derive(Clone, Copy)]
enum Step {
    /// Exchanges x and y.
    Swap,
    /// So many blowups, each followed to the origin of [`Chart::X`].
    AlongAxis(u64),
    /// One blowup, followed to any other point of [`Chart::X`].
    OffAxis,
}

#[derive(Default)]
struct Walk {
    /// Each step, and the one before it.
    steps: Vec<(Step, Option<usize>)>,
    pending: Vec<Germ>,
    branches: Vec<Branch>,
    delta: u64,
}

impl Walk {
    /// `None` if the precision does not suffice.
    fn run(mut self, root: Germ) -> Result<Option<Resolution>> {
        let mut tangents = None;
        self.pending.push(root);
        while let Some(germ) = self.pending.pop() {
            germ.field.check()?;
            let Some(count) = self.blow_up(germ)? else { return Ok(None) };
            tangents.get_or_insert(count);
        }
        Ok(Some(Resolution {
            delta: self.delta,
            tangents: tangents.unwrap_or(0),
            branches: Branch::merged(self.branches),
        }))
    }

    /// Passes from a germ to those above it. Returns its number of tangents, unless they are out of sight.
    fn blow_up(&mut self, germ: Germ) -> Result<Option<u64>> {
        let Some(m) = germ.jet.order() else { return Ok(None) };
        let (cone, k) = (germ.jet.lowest_form(), &germ.field);
        // How often x = 0 and y = 0 are tangent.
        let axes = [cone[cone.len() - 1].i, cone[0].j];
        if m == 1 && (0..2).all(|n| axes[n] == 0 || !germ.exceptional[n]) {
            self.finish_branch(germ.path, germ.conjugates);
            return Ok(Some(1));
        }
        let (mut tangents, mut blowups) = (0, 1);
        for n in (0..2).filter(|&n| axes[n] > 0) {
            let (jet, path) = match n {
                0 => (&germ.jet.transposed(), self.record(Step::Swap, germ.path)),
                _ => (&germ.jet, germ.path),
            };
            if axes[n] == m {
                // The cone stays yᵐ until some term with a lower power of y has come down to degree m.
                let runs = jet.terms().iter().filter(|term| term.j < m).map(|term| (term.i - 1) / (m - term.j));
                match runs.min() {
                    Some(run) if run.saturating_mul(m) < germ.precision => blowups = run,
                    _ => return Ok(None),
                }
            }
            let precision = germ.precision - blowups * m;
            let jet = Poly2::from_distinct(jet.terms().iter().filter_map(|term| {
                let i = u128::from(term.i) + u128::from(blowups) * u128::from(term.j) - u128::from(blowups * m);
                (i + u128::from(term.j) < u128::from(precision)).then(|| Term { i: i as u64, ..term.clone() })
            }));
            let (path, exceptional) = (self.record(Step::AlongAxis(blowups), path), [true, germ.exceptional[n]]);
            self.pending.push(Germ { jet, precision, field: k.clone(), exceptional, path, ..germ });
            tangents += 1;
        }
        self.delta += m * (m - 1) / 2 * blowups * germ.conjugates;
        if cone.len() == 1 {
            return Ok(Some(tangents));
        }
        let path = self.record(Step::OffAxis, germ.path);
        for (part, power) in squarefree(&slopes(cone)?, k)? {
            tangents += part.degree() as u64;
            // A simple tangent has one smooth branch, so its slope need not be found.
            if power == 1 {
                self.finish_branch(path, germ.conjugates * part.degree() as u64);
                continue;
            }
            let (strict, precision) = (Chart::X.strict_transform(&germ.jet), germ.precision - m);
            for (p, _) in factor(&part, k)? {
                let (field, slope) = adjoin_root(&p, k);
                let jet = strict.translated_jet(&[Elem::ZERO, slope], precision, &field)?.primitive(&field);
                let conjugates = germ.conjugates * p.degree() as u64;
                self.pending.push(Germ { jet, precision, field, conjugates, exceptional: [true, false], path });
            }
        }
        Ok(Some(tangents))
    }

    fn record(&mut self, step: Step, before: Option<usize>) -> Option<usize> {
        self.steps.push((step, before));
        Some(self.steps.len() - 1)
    }

    /// Adds `count` branches that end smooth and transversal to the exceptional lines after `path`.
    fn finish_branch(&mut self, mut path: Option<usize>, count: u64) {
        // The orders of x and y on the branch, right wherever that axis is exceptional. Just after a blowup
        // the order of x is the multiplicity that the branch had before it.
        let (mut x, mut y) = (1_u64, 1_u64);
        let mut runs: Vec<(u64, u64)> = Vec::new();
        while let Some(index) = path {
            let (step, before) = self.steps[index];
            path = before;
            let length = match step {
                Step::Swap => {
                    (x, y) = (y, x);
                    continue;
                }
                Step::AlongAxis(blowups) => {
                    y = y.saturating_add(x.saturating_mul(blowups));
                    blowups
                }
                Step::OffAxis => {
                    y = x;
                    1
                }
            };
            match runs.last_mut() {
                Some(run) if run.0 == x => run.1 += length,
                _ if x > 1 => runs.push((x, length)),
                _ => {}
            }
        }
        runs.reverse();
        self.branches.push(Branch::new(runs, count));
    }
}

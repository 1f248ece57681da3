//! What a monomial ordering makes `vdim` count.

use super::session::Session;
use super::value::{Fault, Outcome};
use crate::files::singular::claims::Ordering;
use crate::files::singular::text::ast::Target;

impl Session {
    /// The kind of the ordering with these blocks; with none, that of `QQ[x,y]`.
    pub(super) fn ordering(&mut self, blocks: &[Target], variables: usize) -> Outcome<Ordering> {
        let mut weighted = Vec::new();
        for block in
            blocks.iter().map(|block| &block.reference).filter(|block| !matches!(&*block.name, "c" | "C" | "L"))
        {
            let mut weights = Vec::new();
            for value in block.arguments.iter().flat_map(|list| self.values(list)).collect::<Vec<_>>() {
                weights.extend_from_slice(&value.data.to_ints()?);
                if weights.len() > variables * variables {
                    return Err(Fault::Fails("the ordering has too many weights".into()));
                }
            }
            weighted.push((&*block.name, weights));
        }
        Ok(if blocks.is_empty() {
            Ordering::Global
        } else {
            classify(&weighted, variables).unwrap_or(Ordering::Unusual)
        })
    }
}

/// A variable is compared with 1 by the first weight that it gets which is not zero.
fn classify(blocks: &[(&str, Vec<i64>)], variables: usize) -> Option<Ordering> {
    let (mut signs, mut start) = (vec![0; variables], 0);
    for (n, (name, weights)) in blocks.iter().enumerate() {
        let rest = signs.get_mut(start..)?;
        let mut weigh = |row: &[i64], sign: i64| {
            let open = rest.get_mut(..row.len())?.iter_mut().zip(row).filter(|(decided, _)| **decided == 0);
            open.for_each(|(decided, weight)| *decided = sign * weight.signum());
            Some(row.len())
        };
        let length = match weights[..] {
            _ if n + 1 == blocks.len() => Some(variables - start),
            [] => Some(1),
            [length] => usize::try_from(length).ok().filter(|&length| length <= variables),
            _ => None,
        };
        start += match *name {
            "lp" | "dp" | "Dp" | "rp" | "ip" => weigh(&vec![1; length?], 1)?,
            "ls" | "ds" | "Ds" | "rs" | "is" => weigh(&vec![1; length?], -1)?,
            "wp" | "Wp" if !weights.contains(&0) => weigh(weights, 1)?,
            "ws" | "Ws" if !weights.contains(&0) => weigh(weights, -1)?,
            "a" => weigh(weights, 1).map(|_| 0)?,
            "M" if weights.len().isqrt().pow(2) == weights.len().max(1) => {
                weights.chunks(weights.len().isqrt()).try_fold(0, |_, row| weigh(row, 1))?
            }
            _ => return None,
        };
    }
    match (signs.contains(&-1), signs.contains(&1)) {
        _ if start != variables || signs.contains(&0) => None,
        (true, false) => Some(Ordering::Local),
        (false, true) => Some(Ordering::Global),
        _ => Some(Ordering::Mixed),
    }
}

//! Folding long chains of like points.

use super::{BlowupNode, children};
use crate::germs::resolution::shared::LONGEST_SHOWN;

/// How many points stay in sight at the start of a folded chain.
const SHOWN_BEFORE_FOLD: usize = 3;

/// Merges the points of each long chain into one node, but for the first few, and for the last if something follows it.
pub(super) fn fold(nodes: Vec<BlowupNode>) -> Vec<BlowupNode> {
    let children = children(&nodes);
    let is_like_next = |&index: &usize, &next: &usize| {
        let (node, child) = (&nodes[index], &nodes[next]);
        children[index] == [next]
            && !node.cut
            && (node.multiplicities, node.conjugates) == (child.multiplicities, child.conjugates)
    };
    let indices: Vec<_> = (0..nodes.len()).collect();
    let mut merged = vec![false; nodes.len()];
    for chain in indices.chunk_by(is_like_next) {
        if chain.iter().map(|&index| nodes[index].points).sum::<u64>() > LONGEST_SHOWN {
            let last = chain[chain.len() - 1];
            let end = if children[last].is_empty() && nodes[last].exits == 0 { last + 1 } else { last };
            (chain[0] + SHOWN_BEFORE_FOLD + 1..end).for_each(|index| merged[index] = true);
        }
    }

    let (mut folded, mut new_index) = (Vec::<BlowupNode>::new(), Vec::new());
    for (node, merged) in nodes.into_iter().zip(merged) {
        match folded.last_mut() {
            Some(chain) if merged => {
                (chain.points, chain.cut) = (chain.points + node.points, node.cut);
                chain.is_straightened |= node.is_straightened;
            }
            _ => folded.push(BlowupNode { parent: node.parent.map(|parent| new_index[parent]), ..node }),
        }
        new_index.push(folded.len() - 1);
    }
    folded
}

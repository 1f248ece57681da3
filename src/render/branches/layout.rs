//! Arranging the dual graph as the textbooks do: it grows to the right towards the branches, and dead ends hang down.

use super::listing::names;
use crate::germs::branches::Branches;
use crate::germs::branches::graph::{Vertex, dual_graph};
use crate::render::formula::{Line, formula, words};

/// The size of the names and notes.
pub(super) const FONT_SIZE: f64 = 14.0;
const ROW_HEIGHT: f64 = 64.0;
/// Half the height of a vertex.
const RADIUS: f64 = 16.0;
/// The least length of a level edge.
const GAP: f64 = 46.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Curve,
    /// A folded chain of curves.
    Chain,
    /// An orbit of branches, at the tip of an arrow.
    Branch,
}

/// A vertex or the tip of an arrow. Lengths are in pixels, and y grows downwards.
pub(super) struct Item {
    pub(super) shape: Shape,
    /// A short name that no other item has.
    pub(super) key: String,
    pub(super) name: Line,
    /// What is written above the item, and to its right.
    pub(super) note: Line,
    pub(super) parent: Option<usize>,
    pub(super) centre: [f64; 2],
    /// Half the width and half the height.
    pub(super) radii: [f64; 2],
}

impl Item {
    fn new(shape: Shape, key: String, name: Line, note: Line, parent: Option<usize>) -> Self {
        let radii = [RADIUS.max(name.width(FONT_SIZE) / 2.0 + 5.0), RADIUS];
        Self { shape, key, name, note, parent, centre: [0.0; 2], radii }
    }

    fn of_vertex(vertex: &Vertex) -> Self {
        let (shape, name, note) = match vertex.curves {
            1 => {
                let numbers = format!("-{} ({})", vertex.weight, vertex.total);
                (Shape::Curve, formula(format!("E{}", vertex.number)), formula(numbers))
            }
            count => (Shape::Chain, words(format!("{count} curves")), formula("-2").words(" each")),
        };
        let note = if vertex.conjugates > 1 { note.formula(format!(" ×{}", vertex.conjugates)) } else { note };
        Self::new(shape, format!("e{}", vertex.number), name, note, vertex.parent)
    }

    /// Where the note's baseline starts.
    pub(super) fn note_position(&self) -> [f64; 2] {
        [self.centre[0] + 6.0, self.centre[1] - RADIUS - 5.0]
    }

    /// Where an edge ends: in the middle of a vertex, which hides the end, or before the name of a branch.
    pub(super) fn anchor(&self) -> [f64; 2] {
        if self.shape == Shape::Branch { [self.centre[0] - self.radii[0], self.centre[1]] } else { self.centre }
    }

    /// How far the item and its note reach to the right of its centre.
    fn reach(&self) -> f64 {
        self.radii[0].max(6.0 + self.note.width(FONT_SIZE))
    }
}

/// The vertices and then the arrows, not yet placed. There are none unless the point is singular.
pub(super) fn items(found: &Branches) -> Vec<Item> {
    let (vertices, names) = (dual_graph(&found.cluster, &found.equisingularity.groups), names(found));
    let mut items: Vec<_> = vertices.iter().map(Item::of_vertex).collect();
    for (index, vertex) in vertices.iter().enumerate() {
        let arrow = |&group: &usize| {
            Item::new(Shape::Branch, format!("b{}", group + 1), words(&names[group]), Line::default(), Some(index))
        };
        items.extend(vertex.groups.iter().map(arrow));
    }
    items
}

/// Places the items to the right of and below `corner`, and returns the opposite corner.
pub(super) fn arrange(items: &mut [Item], corner: [f64; 2]) -> [f64; 2] {
    let cells = grid(items);
    let columns = cells.iter().map(|cell| cell[1] + 1).max().unwrap_or(0);
    // How far each column reaches to the left and to the right of its middle. The names of branches start flush.
    let mut reaches = vec![[RADIUS; 2]; columns];
    for (item, &[_, column]) in items.iter().zip(&cells) {
        let [left, right] = match item.shape {
            Shape::Branch => [RADIUS, 2.0 * item.radii[0] - RADIUS],
            _ => [item.radii[0], item.reach()],
        };
        reaches[column] = [reaches[column][0].max(left), reaches[column][1].max(right)];
    }
    let (mut middles, mut right) = (Vec::new(), corner[0]);
    for (column, [before, after]) in reaches.into_iter().enumerate() {
        let least = middles.last().map_or(0.0, |last| last + GAP + 2.0 * RADIUS);
        middles.push((right + before + if column > 0 { GAP / 3.0 } else { 0.0 }).max(least));
        right = middles[column] + after;
    }
    let mut bottom = corner[1];
    for (item, [row, column]) in items.iter_mut().zip(cells) {
        let shift = if item.shape == Shape::Branch { item.radii[0] - RADIUS } else { 0.0 };
        item.centre = [middles[column] + shift, corner[1] + RADIUS + 20.0 + ROW_HEIGHT * row as f64];
        bottom = bottom.max(item.centre[1] + RADIUS);
    }
    [right, bottom]
}

/// The row and column of each item. The largest subtree goes straight on, and the others start new rows.
fn grid(items: &[Item]) -> Vec<[usize; 2]> {
    let mut children = vec![Vec::new(); items.len()];
    let mut order: Vec<_> = (0..items.len()).filter(|&index| items[index].parent.is_none()).collect();
    let mut pending: Vec<_> = order.iter().map(|&root| (root, None, 0)).collect();
    items.iter().enumerate().for_each(|(index, item)| item.parent.into_iter().for_each(|p| children[p].push(index)));
    for n in 0..items.len() {
        order.extend(&children[order[n]]);
    }
    // The number of items in each subtree, and whether it holds an arrow.
    let mut subtrees: Vec<_> = items.iter().map(|item| (1_usize, item.shape == Shape::Branch)).collect();
    for (index, parent) in order.iter().rev().filter_map(|&index| Some((index, items[index].parent?))) {
        subtrees[parent] = (subtrees[parent].0 + subtrees[index].0, subtrees[parent].1 || subtrees[index].1);
    }
    let (mut cells, mut free_row) = (vec![[0; 2]; items.len()], 0);
    while let Some((index, row, column)) = pending.pop() {
        let row = row.unwrap_or(free_row);
        let (mut live, dead): (Vec<_>, Vec<_>) = children[index].iter().partition(|&&child| subtrees[child].1);
        // A curve has at most one dead end beyond it, and that is a chain.
        let hanging = std::iter::successors(dead.first().copied(), |&link: &usize| children[link].first().copied());
        for (row, link) in (row..).zip(std::iter::once(index).chain(hanging)) {
            (cells[link], free_row) = ([row, column], free_row.max(row + 1));
        }
        live.sort_by_key(|&child| std::cmp::Reverse(subtrees[child].0));
        pending
            .extend(live.into_iter().enumerate().rev().map(|(n, child)| (child, (n == 0).then_some(row), column + 1)));
    }
    cells
}

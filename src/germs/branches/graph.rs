//! The dual graph of the resolution: a vertex for each exceptional curve, and an edge where two of them meet.

use super::invariants::Group;
use crate::germs::resolution::Position;
use crate::germs::resolution::cluster::Cluster;

/// A longer chain of like curves is folded.
const LONGEST_SHOWN: u64 = 6;

/// An exceptional curve, standing for its conjugates; or a chain of them, each of self-intersection −2.
#[derive(Clone, Debug)]
pub(crate) struct Vertex {
    /// The curves are numbered from 1 as they are made, conjugates counting once. This is the number of the first.
    pub(crate) number: u64,
    /// 1, or the length of a folded chain.
    pub(crate) curves: u64,
    pub(crate) conjugates: u64,
    /// Minus the self-intersection.
    pub(crate) weight: u64,
    /// The multiplicity in the total transform of the curve.
    pub(crate) total: u128,
    /// The neighbour on the way to the first curve. The graph is a tree.
    pub(crate) parent: Option<usize>,
    /// The groups of branches that cross the curve.
    pub(crate) groups: Vec<usize>,
}

/// The vertices, in the order of their blowups. A smooth curve needs none.
pub(crate) fn dual_graph(cluster: &Cluster, groups: &[Group]) -> Vec<Vertex> {
    if cluster.multiplicity() < 2 {
        return Vec::new();
    }
    let (mut vertices, mut last_of) = (Vec::<Vertex>::new(), Vec::new());
    for (centre, [first, last]) in cluster.centres.iter().zip(cluster.orders()) {
        let Position { parent, satellite_of, points, along, conjugates } = centre.position;
        let step = (last.total - first.total) / u128::from(points - 1).max(1);
        let mut done = 0;
        while done < points {
            // The inside of a long run is blown up all at once.
            let curves = if done == 1 && points > LONGEST_SHOWN + 2 { points - 2 } else { 1 };
            let lines = match done {
                0 => [parent, satellite_of].map(|line| line.map(|n| last_of[n])),
                _ => [Some(vertices.len() - 1), along.map(|n| last_of[n])],
            };
            let number = vertices.last().map_or(1, |vertex| vertex.number + vertex.curves);
            let total = first.total + step * u128::from(done);
            let vertex = Vertex { number, curves, conjugates, weight: 1, total, parent: lines[0], groups: Vec::new() };
            blow_up(&mut vertices, vertex, lines);
            done += curves;
        }
        last_of.push(vertices.len() - 1);
    }
    for (index, group) in groups.iter().enumerate() {
        vertices[last_of[group.centre]].groups.push(index);
    }
    folded(vertices)
}

/// Adds the curve of a point on these lines. Each loses 1 of its self-intersection, and two of them are parted.
fn blow_up(vertices: &mut Vec<Vertex>, mut vertex: Vertex, lines: [Option<usize>; 2]) {
    for (line, points) in lines.into_iter().zip([1, vertex.curves]) {
        if let Some(line) = line {
            vertices[line].weight += points * (vertex.conjugates / vertices[line].conjugates);
        }
    }
    if let [Some(a), Some(b)] = lines {
        let (near, far) = if vertices[a].parent == Some(b) { (b, a) } else { (a, b) };
        (vertex.parent, vertices[far].parent) = (Some(near), Some(vertices.len()));
    }
    vertices.push(vertex);
}

/// Merges the inside of each long chain of curves that follow one another, meet nothing else and have weight 2.
fn folded(vertices: Vec<Vertex>) -> Vec<Vertex> {
    let mut children = vec![0; vertices.len()];
    vertices.iter().filter_map(|vertex| vertex.parent).for_each(|parent| children[parent] += 1);
    let is_plain = |n: usize| vertices[n].weight == 2 && children[n] <= 1 && vertices[n].groups.is_empty();
    let is_like_next = |&a: &usize, &b: &usize| {
        let meet = vertices[b].parent == Some(a) || vertices[a].parent == Some(b);
        meet && is_plain(a) && is_plain(b) && vertices[a].conjugates == vertices[b].conjugates
    };
    let (indices, mut kept_as) = ((0..vertices.len()).collect::<Vec<_>>(), Vec::new());
    let mut parts: Vec<&[usize]> = Vec::new();
    for chain in indices.chunk_by(is_like_next) {
        match chain.len() > 2 && chain.iter().map(|&n| vertices[n].curves).sum::<u64>() > LONGEST_SHOWN {
            true => parts.extend([&chain[..1], &chain[1..chain.len() - 1], &chain[chain.len() - 1..]]),
            false => parts.extend(chain.chunks(1)),
        }
    }
    parts.iter().enumerate().for_each(|(index, part)| kept_as.extend(part.iter().map(|_| index)));
    let merged = |(index, part): (usize, &&[usize])| Vertex {
        curves: part.iter().map(|&n| vertices[n].curves).sum(),
        parent: part.iter().filter_map(|&n| vertices[n].parent).map(|n| kept_as[n]).find(|&parent| parent != index),
        ..vertices[part[0]].clone()
    };
    parts.iter().enumerate().map(merged).collect()
}

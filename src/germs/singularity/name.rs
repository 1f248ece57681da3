//! Arnold's names for the simple and the unimodal singularities. The resolution alone tells them apart.

use crate::germs::resolution::cluster::Cluster;

/// The name of a simple singularity.
pub(super) fn simple(cluster: &Cluster) -> Option<String> {
    let milnor = cluster.tame_milnor();
    let letter = match cluster.multiplicity() {
        2 => 'A',
        3 if cluster.tangents(0) > 1 => 'D',
        3 if milnor <= 8 => 'E',
        _ => return None,
    };
    Some(format!("{letter}{milnor}"))
}

/// The name of a singularity that is not simple, if it has one modulus. T(2,q,r) is x^q + x²y² + y^r.
pub(super) fn unimodal(cluster: &Cluster) -> Option<String> {
    let milnor = cluster.tame_milnor();
    let hyperbolic = |q: u64| Some(format!("T(2,{q},{})", milnor - 1 - q));
    let exceptional = |letter: char, last: u64| (milnor <= last).then(|| format!("{letter}{milnor}"));
    match cluster.multiplicity() {
        // A triple tangent, and then a second triple point.
        3 => match if cluster.centres[0].position.points > 1 { 1 } else { cluster.tangents(1) } {
            3 => Some("J10".into()),
            2 => hyperbolic(3),
            _ => exceptional('E', 14),
        },
        4 => match (cluster.tangents(0), cluster.centres[0].exits) {
            (4, _) => Some("X9".into()),
            (3, _) => hyperbolic(4),
            // Two double tangents. Above that of x^q + x²y² lies a point of type A(q − 5).
            (2, 0) => hyperbolic(5 + cluster.children(0).map(|child| cluster.milnor_above(child)).min()?),
            (2, _) => exceptional('Z', 13),
            _ => exceptional('W', 13),
        },
        _ => None,
    }
}

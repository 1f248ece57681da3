//! What each panel of the picture shows: the plane, one chart of a blowup, or a folded chain.

use super::{describe, view};
use crate::arithmetic::field::{Elem, Field};
use crate::arithmetic::poly::Poly2;
use crate::germs::blowup::chart::Chart;
use crate::germs::tree::{BlowupNode, BlowupTree};
use crate::render::formula::{Line, formula, shortened, words};
use crate::render::locus::{Locus, MAX_SWEPT_DEGREE, Window};
use crate::render::real::Embedding;
use crate::syntax::poly_text;

/// About the most characters of a formula in a caption.
const WIDTH: usize = 22;

pub(super) struct Panel {
    /// The panel that shows the point whose blowup this is.
    pub(super) parent: Option<usize>,
    pub(super) title: Line,
    /// The curves, or why they are not drawn. The reason is empty where the panel is only a note.
    pub(super) plot: Result<Plot, &'static str>,
    pub(super) caption: Vec<Line>,
}

pub(super) struct Plot {
    pub(super) loci: Vec<Locus>,
    pub(super) window: Window,
    /// The chart, which fixes the exceptional line; `None` for the plane.
    pub(super) chart: Option<Chart>,
    /// The shared points with their names. The real conjugates of a named point have none.
    pub(super) marks: Vec<([f64; 2], Option<String>)>,
}

/// The panels, each followed by its descendants.
pub(super) fn panels(tree: &BlowupTree) -> Vec<Panel> {
    let scene = Scene { tree, children: tree.children(), embeddings: embeddings(tree) };
    let mut panels = Vec::new();
    // A panel, and the nodes that it shows.
    let mut stack = vec![(scene.plane(), (0..tree.nodes().len().min(1)).collect::<Vec<_>>())];
    while let Some((panel, shown)) = stack.pop() {
        let next = shown.into_iter().flat_map(|index| scene.blowups(index)).rev();
        stack.extend(next.map(|(next, shown)| (Panel { parent: Some(panels.len()), ..next }, shown)));
        panels.push(panel);
    }
    panels
}

/// Real values for the generators at each node, or why it is not a real point.
fn embeddings(tree: &BlowupTree) -> Vec<Result<Embedding, &'static str>> {
    let mut embeddings: Vec<Result<Embedding, _>> = Vec::new();
    for node in tree.nodes() {
        embeddings.push(match node.parent() {
            None => base_embedding(tree),
            Some(parent) => embeddings[parent].clone().and_then(|below| {
                let slope = *real_slopes(node, &below).last().ok_or("no plot: its centre is not real")?;
                Ok(if node.near.conjugates > 1 { below.extended(Some(slope)) } else { below })
            }),
        });
    }
    embeddings
}

fn base_embedding(tree: &BlowupTree) -> Result<Embedding, &'static str> {
    let embedding = Embedding::of(&tree.point.field).ok_or("no plot over a finite field")?;
    let is_real = tree.point.coordinates.iter().all(|c| embedding.value(c).is_some());
    if is_real { Ok(embedding) } else { Err("no plot: the point is not real") }
}

/// The real members of a point's orbit, over the real field of its parent. The picture follows the last.
fn real_slopes(node: &BlowupNode, below: &Embedding) -> Vec<f64> {
    match node.field().levels().last().filter(|_| node.near.conjugates > 1) {
        Some(level) => below.roots(&level.modulus),
        None => below.value(&node.near.slope).into_iter().collect(),
    }
}

/// The curves at a node, each if it is known in full. The resolution of one curve shows the exceptional lines too.
fn drawn(node: &BlowupNode) -> Vec<Option<Poly2>> {
    let lines = (node.germs.len() == 1 && node.parent().is_some()).then(|| Some(exceptional_lines(node)));
    node.germs.iter().map(|germ| germ.whole().cloned()).chain(lines).collect()
}

fn exceptional_lines(node: &BlowupNode) -> Poly2 {
    let [i, j] = node.near.chart.order([node.parent().is_some(), node.is_satellite].map(u64::from));
    Poly2::monomial(Elem::ONE, i, j)
}

fn loci(curves: Vec<Option<Poly2>>, k: &Field, embedding: &Embedding) -> Result<Vec<Locus>, &'static str> {
    let locus = |curve: Option<Poly2>| {
        let curve = curve.ok_or("too large to plot")?;
        match curve.terms().iter().any(|term| term.c.level() > 0 && embedding.value(&term.c).is_none()) {
            true => Err("no plot: the curves are not real"),
            false if curve.is_zero() => Err("no plot of the whole plane"),
            false => Locus::new(&curve, k, embedding).ok_or("too large to plot"),
        }
    };
    curves.into_iter().map(locus).collect()
}

struct Scene<'a> {
    tree: &'a BlowupTree,
    children: Vec<Vec<usize>>,
    embeddings: Vec<Result<Embedding, &'static str>>,
}

impl Scene<'_> {
    fn plane(&self) -> Panel {
        let tree = self.tree;
        let plot = base_embedding(tree).and_then(|embedding| {
            let loci = loci(tree.centred.clone(), &tree.point.field, &embedding)?;
            Ok(Plot { window: view::of_plane(&loci), loci, chart: None, marks: vec![([0.0; 2], Some("P0".into()))] })
        });
        let caption = match tree.nodes() {
            [] => vec![formula(format!("P0 = {}", shortened(&tree.point.to_string(), WIDTH)))],
            _ => self.caption(0),
        };
        Panel { parent: None, title: words("the plane"), plot, caption }
    }

    /// The panels that follow a node, and the nodes that each shows.
    fn blowups(&self, index: usize) -> Vec<(Panel, Vec<usize>)> {
        let (nodes, children) = (self.tree.nodes(), &self.children[index]);
        let note =
            |caption, shown| vec![(Panel { parent: None, title: Line::default(), plot: Err(""), caption }, shown)];
        let mut panels = match children[..] {
            [child] if nodes[child].points() > 1 => note(describe::folded(&nodes[child]), vec![child]),
            [child] if nodes[index].points() > 1 => vec![(self.after_fold(child), vec![child])],
            [] if nodes[index].points() > 1 || nodes[index].cut => Vec::new(),
            [] if self.tree.curves.len() == 1 && self.tree.blowups() == 0 => Vec::new(),
            [] => vec![(self.parting(index), Vec::new())],
            _ => (children.chunk_by(|&a, &b| nodes[a].near.chart == nodes[b].near.chart))
                .map(|shown| (self.blowup(index, nodes[shown[0]].near.chart, shown), shown.to_vec()))
                .collect(),
        };
        if nodes[index].cut {
            panels.extend(note(vec![words("more points, not listed")], Vec::new()));
        }
        panels
    }

    /// One chart of the blowup of a node, with the `shown` points.
    fn blowup(&self, index: usize, chart: Chart, shown: &[usize]) -> Panel {
        let node = &self.tree.nodes()[index];
        let plot = self.embeddings[index].clone().and_then(|embedding| {
            let curves = drawn(node).into_iter().map(|f| f.map(|f| chart.strict_transform(&f))).collect();
            let loci = loci(curves, node.field(), &embedding)?;
            let mut marks = Vec::new();
            for &child in shown {
                let slopes = real_slopes(&self.tree.nodes()[child], &embedding);
                let name = |n: usize| (n + 1 == slopes.len()).then(|| describe::name(self.tree, child));
                marks.extend(slopes.iter().enumerate().map(|(n, &slope)| ([0.0, slope], name(n))));
            }
            Ok(Plot { window: view::of_blowup(&loci, chart), loci, chart: Some(chart), marks })
        });
        let caption = shown.iter().flat_map(|&child| self.caption(child)).collect();
        Panel { parent: None, title: self.title(index, describe::chart(chart, &self.tree.variables)), plot, caption }
    }

    /// The blowup after which the curves have parted, in a chart that shows all their points on the exceptional line.
    fn parting(&self, index: usize) -> Panel {
        let (node, [x, y]) = (&self.tree.nodes()[index], &self.tree.variables);
        let (k, c) = (node.field(), free_direction(node));
        let plot = self.embeddings[index].clone().and_then(|embedding| {
            let curves = drawn(node).into_iter().map(|f| {
                let f = f.filter(|f| c == 0 || f.degree_x() <= MAX_SWEPT_DEGREE)?;
                Some(Chart::X.strict_transform(&f.sheared(&k.integer(c), k).ok()?))
            });
            let loci = loci(curves.collect(), k, &embedding)?;
            Ok(Plot { window: view::of_blowup(&loci, Chart::X), loci, chart: Some(Chart::X), marks: Vec::new() })
        });
        let factor = if c.abs() > 1 { format!("{}*", c.abs()) } else { String::new() };
        let chart = match c {
            0 => describe::chart(Chart::X, &self.tree.variables),
            _ => format!("({x} {} {factor}{x}*{y}, {x}*{y})", if c > 0 { '+' } else { '-' }),
        };
        let caption = if node.germs.len() == 1 { "normal crossings" } else { "no shared point" };
        Panel { parent: None, title: self.title(index, chart), plot, caption: vec![words(caption)] }
    }

    /// The blowup of the last point of a folded chain, drawn around the one point that it shows.
    fn after_fold(&self, index: usize) -> Panel {
        let node = &self.tree.nodes()[index];
        let chart = node.near.chart;
        let plot = self.embeddings[index].clone().and_then(|embedding| {
            let mut curves: Vec<_> = node.germs.iter().map(|germ| germ.whole().cloned()).collect();
            let [i, j] = chart.order([0, 1]);
            curves.extend((curves.len() == 1 && node.is_satellite).then(|| Some(Poly2::monomial(Elem::ONE, i, j))));
            let loci = loci(curves, node.field(), &embedding)?;
            let marks = vec![([0.0; 2], Some(describe::name(self.tree, index)))];
            Ok(Plot { window: view::of_blowup(&loci, chart), loci, chart: Some(chart), marks })
        });
        let title = self.title(index - 1, describe::chart(chart, &self.tree.variables));
        Panel { parent: None, title, plot, caption: self.caption(index) }
    }

    /// Names the last point that a node stands for.
    fn title(&self, index: usize, chart: String) -> Line {
        let last = describe::number(self.tree, index) + self.tree.nodes()[index].points() - 1;
        words("blowup of ").formula(format!("P{last}")).words(", chart ").formula(chart)
    }

    fn caption(&self, index: usize) -> Vec<Line> {
        let node = &self.tree.nodes()[index];
        let place = describe::place(self.tree, index, WIDTH);
        let mut lines = vec![match node.germs.len() {
            1 => place.words(format!(", multiplicity {}", node.multiplicities()[0])),
            _ => place.words(" adds ").then(describe::contribution(node)),
        }];
        if let Some(level) = node.field().levels().last().filter(|_| node.near.conjugates > 1) {
            let modulus = poly_text(&level.modulus.iter().cloned().collect(), &level.name, node.field());
            let mut line = words("where ").formula(format!("{} = 0", shortened(&modulus, WIDTH)));
            match self.embeddings[index].as_ref().map(|embedding| embedding.value(&node.near.slope)) {
                Ok(Some(value)) => line = line.words(", ").formula(format!("{} ≈ {value:.3}", level.name)),
                _ if node.parent().is_some_and(|parent| self.embeddings[parent].is_ok()) => {
                    line = line.words(", not real")
                }
                _ => {}
            }
            lines.push(line);
        }
        lines
    }
}

/// The least c in 0, 1, −1, 2, … for which no curve that is drawn is tangent to x = cy.
fn free_direction(node: &BlowupNode) -> i64 {
    let k = node.field();
    let cones = node.germs.iter().map(|germ| Poly2::from_distinct(germ.polynomial.lowest_form().to_vec()));
    let cones: Vec<_> = cones.chain((node.germs.len() == 1).then(|| exceptional_lines(node))).collect();
    let is_tangent =
        |c: i64| cones.iter().any(|f| f.evaluate(&[k.integer(c), Elem::ONE], k).is_ok_and(|v| v.is_zero()));
    (0..=4).flat_map(|c| [c, -c]).find(|&c| !is_tangent(c)).unwrap_or(0)
}

//! The tree of blowups in each format.

mod describe;
mod layout;
mod listing;
mod panel;
mod view;

use std::fmt;
use std::str::FromStr;

use serde_json::{Value, json};

use crate::error::{Error, Result};
use crate::germs::blowup::chart::Chart;
use crate::germs::tree::{BlowupNode, BlowupTree, ResolutionTree};
use crate::multiplicity::Multiplicity;
use crate::render::formula::ELLIPSIS;
use crate::syntax::{elem_text, poly2_text};

/// About the most characters of a strict transform in the library's and the JSON output.
const TRANSFORM_WIDTH: usize = 2000;

/// A way to write a [`BlowupTree`], a [`ResolutionTree`] or [`Branches`](crate::Branches). It prints as, and parses from,
/// its name in lower case.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TreeFormat {
    /// A listing for a terminal.
    #[default]
    Text,
    /// One JSON object on one line.
    Json,
    /// A graph for Graphviz.
    Dot,
    /// A whole LaTeX document.
    Latex,
    /// A picture: of the real curves in each blowup, or of the dual graph of the branches' resolution.
    Svg,
}

impl fmt::Display for TreeFormat {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Text => "text",
            Self::Json => "json",
            Self::Dot => "dot",
            Self::Latex => "latex",
            Self::Svg => "svg",
        })
    }
}

impl FromStr for TreeFormat {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let all = [Self::Text, Self::Json, Self::Dot, Self::Latex, Self::Svg];
        all.into_iter()
            .find(|format| format.to_string() == name)
            .ok_or_else(|| Error::Invalid(format!("unknown format `{name}`: choose text, json, dot, latex or svg")))
    }
}

impl BlowupTree {
    /// The tree in `format`, ending in a newline.
    pub fn render(&self, format: TreeFormat) -> String {
        match format {
            TreeFormat::Text => listing::text(self),
            TreeFormat::Json => format!("{}\n", self.json()),
            TreeFormat::Dot => listing::dot(self),
            TreeFormat::Latex => listing::latex(self),
            TreeFormat::Svg => layout::svg(self),
        }
    }

    /// For an infinite multiplicity, the greatest common factor of the curves in the affine chart that holds the point.
    /// It is `None` otherwise, and where the degrees are too high to compute it.
    pub fn common_component(&self) -> Option<String> {
        let [x, y] = &self.variables;
        self.common_factor.as_ref().map(|common| poly2_text(common, [x, y], &self.point.field))
    }

    /// The keys that a node has for any number of curves.
    fn node_json(&self, node: &BlowupNode) -> Value {
        let coordinates = match node.parent() {
            None => self.point.coordinates.iter().map(|c| elem_text(c, node.field())).collect(),
            Some(_) => vec!["0".to_owned(), elem_text(&node.near.slope, node.field())],
        };
        let curves: Vec<_> = (0..node.germs.len()).map(|n| describe::transform(node, n, TRANSFORM_WIDTH)).collect();
        let mut object = json!({
            "parent": node.parent(),
            "chart": node.chart(),
            "point": coordinates,
            "field": node.field().to_string(),
            "conjugates": node.conjugates(),
            "points": node.points(),
            "contribution": node.contribution(),
            "shortened": curves.iter().any(|f| f.contains(ELLIPSIS)),
        });
        ["f", "g"].into_iter().zip(curves).for_each(|(key, f)| object[key] = f.into());
        object
    }

    fn json(&self) -> Value {
        let node = |node: &BlowupNode| {
            let mut object = self.node_json(node);
            object["multiplicities"] = json!(node.multiplicities());
            object
        };
        json!({
            "multiplicity": match self.multiplicity() {
                Multiplicity::Finite(n) => json!(n),
                Multiplicity::Infinite => json!("infinity"),
            },
            "variables": self.variables,
            "nodes": self.nodes().iter().map(node).collect::<Value>(),
            "unlisted": self.unlisted(),
            "common_component": self.common_component(),
        })
    }
}

impl fmt::Display for BlowupTree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(listing::text(self).trim_end())
    }
}

impl ResolutionTree {
    /// The tree in `format`, ending in a newline.
    pub fn render(&self, format: TreeFormat) -> String {
        if format == TreeFormat::Json { format!("{}\n", self.json()) } else { self.0.render(format) }
    }

    fn json(&self) -> Value {
        let node = |node: &BlowupNode| {
            let mut object = self.0.node_json(node);
            object["multiplicity"] = node.multiplicities()[0].into();
            object["satellite"] = node.is_satellite.into();
            object["branches"] = node.exits.into();
            object["straightened"] = node.is_straightened.into();
            object["shift"] = describe::shift(node, TRANSFORM_WIDTH).into();
            object
        };
        json!({
            "variables": self.0.variables,
            "nodes": self.0.nodes().iter().map(node).collect::<Value>(),
            "delta": self.delta(),
            "branches": self.branches(),
            "blowups": self.blowups(),
        })
    }
}

impl fmt::Display for ResolutionTree {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

impl BlowupNode {
    /// What the blowup substitutes for the variables in the chart that holds the point: `(x, x*y)` or `(x*y, y)`.
    /// `None` for the root.
    pub fn chart(&self) -> Option<String> {
        self.parent().map(|_| describe::chart(self.near.chart, &self.variables))
    }

    /// The slope t for which the point is (0, t) in the chart `(x, x*y)`. It is `None` for the root, and for a point
    /// in the other chart, which is that chart's origin.
    pub fn slope(&self) -> Option<String> {
        self.parent().filter(|_| self.near.chart == Chart::X).map(|_| elem_text(&self.near.slope, self.field()))
    }

    /// The strict transforms, up to constant factors, with the point moved to the origin and the lowest terms first.
    /// In a long one, `...` stands for what is left out.
    pub fn strict_transforms(&self) -> [String; 2] {
        [0, 1].map(|curve| describe::transform(self, curve, TRANSFORM_WIDTH))
    }
}

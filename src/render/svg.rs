//! The parts of an SVG picture. Lengths are in pixels, and y grows downwards.

use super::formula::{Line, Span, Token, tokens};
use super::locus::{Locus, Window, distance};

/// The colours of the first and second curve. Readers who confuse red and green can tell them apart.
pub(crate) const CURVE_COLOURS: [&str; 2] = ["#2b83c6", "#e0590b"];
/// The colour of text and points.
pub(crate) const INK: &str = "#1a1a1a";
/// The colour of what matters less.
pub(crate) const GREY: &str = "#707070";
/// The colour of frames and axes.
pub(crate) const FAINT: &str = "#cccccc";

/// How a line of text is set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Font {
    pub(crate) size: f64,
    pub(crate) colour: &'static str,
    /// Whether the text is centred on its position, or starts there.
    pub(crate) centred: bool,
}

/// A square of the picture that shows a window of the plane.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    /// The top left corner.
    pub(crate) corner: [f64; 2],
    pub(crate) side: f64,
    pub(crate) window: Window,
}

impl Frame {
    /// Where a point of the plane is drawn.
    pub(crate) fn pixel(&self, point: [f64; 2]) -> [f64; 2] {
        self.scaled(self.window.locate(point))
    }

    fn scaled(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        [self.corner[0] + x * self.side, self.corner[1] + (1.0 - y) * self.side]
    }
}

/// A picture that is being drawn.
#[derive(Debug, Default)]
pub(crate) struct Svg(String);

impl Svg {
    /// The whole document, on a white ground. Screen readers say the `title`.
    pub(crate) fn finish(self, [width, height]: [f64; 2], title: &str) -> String {
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" font-family=\"'STIX Two Text', 'Times New Roman', 'Liberation Serif', serif\" \
             stroke-linecap=\"round\" stroke-linejoin=\"round\" xml:space=\"preserve\">\n<title>{}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
            escaped(title),
            self.0
        )
    }

    /// Puts a [finished](Self::finish) picture with its top left corner here, and returns its size.
    pub(crate) fn inset(&mut self, [x, y]: [f64; 2], picture: &str) -> [f64; 2] {
        self.0 += &format!("<g transform=\"translate({x:.0} {y:.0})\">\n{picture}</g>\n");
        let number = |name| picture.split_once(name)?.1.split_once('"')?.0.parse().ok();
        ["width=\"", "height=\""].map(|name| number(name).unwrap_or(0.0))
    }

    pub(crate) fn rectangle(&mut self, [x, y]: [f64; 2], [width, height]: [f64; 2], fill: &str) {
        self.0 += &format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" fill=\"{fill}\" stroke=\"{FAINT}\"/>\n"
        );
    }

    /// A white box with round ends, given by half its width and height.
    pub(crate) fn capsule(&mut self, [x, y]: [f64; 2], [across, up]: [f64; 2], is_dashed: bool) {
        let (left, top, width, height) = (x - across, y - up, 2.0 * across, 2.0 * up);
        let dashes = if is_dashed { " stroke-dasharray=\"4 4\"" } else { "" };
        self.0 += &format!(
            "<rect x=\"{left:.1}\" y=\"{top:.1}\" width=\"{width:.1}\" height=\"{height:.1}\" rx=\"{up:.1}\" \
             fill=\"white\" stroke=\"{INK}\" stroke-width=\"1.3\"{dashes}/>\n"
        );
    }

    /// Straight strokes through the points.
    pub(crate) fn path(&mut self, points: &[[f64; 2]], colour: &str, width: f64) {
        let points: Vec<_> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
        self.0 += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n",
            points.join(" ")
        );
    }

    /// A point, as a disc or as a ring.
    pub(crate) fn dot(&mut self, [x, y]: [f64; 2], filled: bool) {
        let (fill, stroke) = if filled { (INK, "white") } else { ("white", INK) };
        self.0 += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.6\" fill=\"{fill}\" stroke=\"{stroke}\"/>\n");
    }

    /// A point of a curve, in its colour.
    pub(crate) fn speck(&mut self, [x, y]: [f64; 2], radius: f64, colour: &str) {
        self.0 += &format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"/>\n");
    }

    /// Gathers what `draw` adds in a group of this class, which an editor can select as one.
    pub(crate) fn group<T>(&mut self, class: &'static str, draw: impl FnOnce(&mut Self) -> T) -> T {
        self.0 += &format!("<g class=\"{class}\">\n");
        let result = draw(self);
        self.0 += "</g>\n";
        result
    }

    /// Draws the real points of the first or second curve, and returns the paths in pixels.
    /// The first is the wider, so that both show where they run together.
    pub(crate) fn curve(&mut self, frame: &Frame, locus: &Locus, which: usize) -> Vec<Vec<[f64; 2]>> {
        let mut paths = locus.trace(frame.window);
        for path in &mut paths {
            path.iter_mut().for_each(|point| *point = frame.scaled(*point));
            self.path(path, CURVE_COLOURS[which], [3.0, 1.6][which]);
        }
        paths
    }

    /// Writes a short label beside one of the `anchors`, inside the frame and as far as it can from the paths in `ink`,
    /// which it then joins.
    pub(crate) fn label(
        &mut self,
        frame: &Frame,
        anchors: &[[f64; 2]],
        line: &Line,
        colour: &'static str,
        ink: &mut Vec<Vec<[f64; 2]>>,
    ) {
        let font = Font { size: 14.0, colour, centred: true };
        let half = (text_width(line, font.size) / 2.0 - 5.0).max(0.0);
        // The label is taken as a level stroke of this half-length, thickened.
        let outline = |[x, y]: [f64; 2]| [[x - half, y], [x, y], [x + half, y]];
        let clearance = |centre: [f64; 2]| {
            let from_all = |point: [f64; 2]| {
                let walls = [0, 1].map(|n| (point[n] - frame.corner[n]).min(frame.corner[n] + frame.side - point[n]));
                let strokes = ink.iter().flat_map(|path| path.windows(2));
                strokes.map(|ends| distance(point, [ends[0], ends[1]])).chain(walls).fold(11.0, f64::min)
            };
            outline(centre).map(from_all).into_iter().fold(f64::INFINITY, f64::min)
        };
        let mut best = (f64::NEG_INFINITY, anchors[0]);
        for (radius, step) in [15.0, 21.0, 27.0].into_iter().flat_map(|radius| (0..16).map(move |step| (radius, step)))
        {
            let (sine, cosine) = (f64::from(step + 2) * std::f64::consts::FRAC_PI_8).sin_cos();
            for anchor in anchors {
                let centre = [anchor[0] + (radius + half) * cosine, anchor[1] - radius * sine];
                let merit = clearance(centre) - 0.3 * radius;
                if merit > best.0 + 0.01 {
                    best = (merit, centre);
                }
            }
        }
        self.text([best.1[0], best.1[1] + 4.0], line, font);
        ink.push(outline(best.1).into());
    }

    /// A line of text on the baseline through the position.
    pub(crate) fn text(&mut self, position: [f64; 2], line: &Line, font: Font) {
        self.anchored_text(position, line, font, if font.centred { " text-anchor=\"middle\"" } else { "" });
    }

    /// A line of text that ends at the position.
    pub(crate) fn text_before(&mut self, position: [f64; 2], line: &Line, font: Font) {
        self.anchored_text(position, line, font, " text-anchor=\"end\"");
    }

    fn anchored_text(&mut self, [x, y]: [f64; 2], line: &Line, font: Font, anchor: &str) {
        self.0 +=
            &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{}\" fill=\"{}\"{anchor}>", font.size, font.colour);
        // Browsers differ on `baseline-shift`, but all know `dy`, which lasts until it is undone.
        let mut height = 0.0;
        for (text, style) in runs(line) {
            let rise = match style {
                Style::Raised => 0.38,
                Style::Lowered => -0.2,
                Style::Upright | Style::Italic => 0.0,
            };
            let mut attributes = match style {
                Style::Upright => String::new(),
                Style::Italic => " font-style=\"italic\"".into(),
                Style::Raised | Style::Lowered => format!(" font-size=\"{:.1}\"", SCRIPT * font.size),
            };
            if rise != height {
                attributes += &format!(" dy=\"{:.1}\"", (height - rise) * font.size);
                height = rise;
            }
            let text = escaped(&text);
            self.0 += &if attributes.is_empty() { text } else { format!("<tspan{attributes}>{text}</tspan>") };
        }
        self.0 += "</text>\n";
    }
}

/// The size of an index or exponent, as a fraction of the font's.
const SCRIPT: f64 = 0.7;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Upright,
    Italic,
    Raised,
    Lowered,
}

/// The text in runs of one style.
fn runs(line: &Line) -> Vec<(String, Style)> {
    let mut runs: Vec<(String, Style)> = Vec::new();
    let mut push = |text: &str, style| match runs.last_mut() {
        Some(last) if last.1 == style => last.0 += text,
        _ => runs.push((text.into(), style)),
    };
    for span in &line.0 {
        let formula = match span {
            Span::Words(words) => {
                push(words, Style::Upright);
                continue;
            }
            Span::Formula(formula) => formula,
        };
        // A negative exponent comes as an empty one, and then a sign and digits.
        let mut in_exponent = false;
        for token in tokens(formula) {
            in_exponent =
                token == Token::Superscript("") || in_exponent && matches!(token, Token::Symbol('-' | '0'..='9'));
            let style = if in_exponent { Style::Raised } else { Style::Upright };
            match token {
                Token::Name(name) => push(name, Style::Italic),
                Token::Subscript(digits) => push(digits, Style::Lowered),
                Token::Superscript(digits) => push(digits, Style::Raised),
                Token::Rationals => push("ℚ", Style::Upright),
                Token::Galois => push("GF", Style::Upright),
                Token::Gap => push("\u{2009}", Style::Upright),
                Token::Ellipsis => push("…", Style::Upright),
                Token::Symbol('-') => push("−", style),
                Token::Symbol(c) => push(c.encode_utf8(&mut [0; 4]), style),
            }
        }
    }
    runs
}

/// A generous estimate of the width of a line, as the viewer's font is unknown.
pub(crate) fn text_width(line: &Line, size: f64) -> f64 {
    let advance = |c: char| match c {
        ' ' | ',' | ':' | '.' | '(' | ')' | '·' | '/' | 'i' | 'l' | 't' | 'f' | 'r' => 0.33,
        '…' => 1.0,
        _ => 0.56,
    };
    let run = |(text, style): &(String, Style)| {
        text.chars().map(advance).sum::<f64>()
            * if matches!(style, Style::Raised | Style::Lowered) { SCRIPT } else { 1.0 }
    };
    size * runs(line).iter().map(run).sum::<f64>()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace(char::is_control, " ")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::formula::words;

    #[test]
    fn markup_in_a_label_stays_text() {
        let (mut svg, font) = (Svg::default(), Font { size: 10.0, colour: INK, centred: false });
        svg.text_before([0.0; 2], &words("</text>&\u{1}").formula("a<b"), font);
        let svg = svg.finish([1.0; 2], "<g>");
        assert!(svg.contains(">&lt;/text&gt;&amp; <tspan font-style=\"italic\">a</tspan>&lt;<tspan"), "{svg}");
        assert!(svg.contains("<title>&lt;g&gt;</title>"));
    }
}

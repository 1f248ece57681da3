//! Reads a picture as a person would: the scales come from the numbers written along the axes.

pub type Place = [f64; 2];

/// A piece of text: its anchor, its characters with `^` before an exponent, and its font size.
pub struct Text {
    pub at: Place,
    pub content: String,
    pub size: f64,
    /// The fraction of its width that lies left of the anchor.
    before: f64,
}

impl Text {
    fn new(line: &str) -> Self {
        let (mut content, mut rest) = (String::new(), line);
        while let Some((tag, after)) = rest.split_once('>') {
            let end = after.find('<').unwrap_or(after.len());
            content += if tag.contains("font-size") && tag.contains("dy=\"-") { "^" } else { "" };
            content += &after[..end];
            rest = &after[end..];
        }
        let before = [("\"middle\"", 0.5), ("\"end\"", 1.0)].iter().find(|(anchor, _)| line.contains(anchor));
        let at = [number(line, "x"), number(line, "y")];
        Self { at, content, size: number(line, "font-size"), before: before.map_or(0.0, |before| before.1) }
    }

    /// The ranges of x and y that it covers, with half an em for each character, and less for the narrow ones.
    pub fn outline(&self) -> [[f64; 2]; 2] {
        let ems = self.content.chars().filter(|&c| c != '^').map(|c| if " ,.:()il".contains(c) { 0.25 } else { 0.45 });
        let width = self.size * ems.sum::<f64>();
        let left = self.at[0] - self.before * width;
        [[left, left + width], [self.at[1] - 0.7 * self.size, self.at[1]]]
    }

    fn value(&self) -> Option<f64> {
        let text = self.content.replace('−', "-").replace("×10^", "e").replace("10^", "1e");
        text.parse().ok()
    }
}

#[derive(Default)]
pub struct Panel {
    /// The ranges of pixels that the frame covers.
    pub frame: [[f64; 2]; 2],
    /// For each axis, the pixel and the number of each tick.
    pub ticks: [Vec<(f64, f64)>; 2],
    /// The names of the axes, and the letter of an enlargement.
    pub names: Vec<String>,
    /// The paths of each curve, in pixels.
    pub curves: Vec<Vec<Vec<Place>>>,
    /// The lone points of the curves, and the marks.
    pub specks: Vec<Place>,
    pub dots: Vec<Place>,
    pub labels: Vec<Text>,
}

impl Panel {
    /// The pixels in a unit of each axis; that of y is negative.
    pub fn scales(&self) -> Place {
        self.ticks.each_ref().map(|ticks| {
            let (first, last) = (ticks[0], ticks[ticks.len() - 1]);
            (last.0 - first.0) / (last.1 - first.1)
        })
    }

    pub fn pixel(&self, place: Place) -> Place {
        [0, 1].map(|n| self.ticks[n][0].0 + (place[n] - self.ticks[n][0].1) * self.scales()[n])
    }

    pub fn holds(&self, pixel: Place, margin: f64) -> bool {
        (0..2).all(|n| (self.frame[n][0] + margin..=self.frame[n][1] - margin).contains(&pixel[n]))
    }

    /// The label nearest to the dot at a place; `None` if there is no dot.
    pub fn label_at(&self, place: Place) -> Option<&str> {
        let dot = self.dots.iter().find(|&&dot| apart(dot, self.pixel(place)) < 0.5)?;
        let gap = |text: &Text| apart(*dot, [0, 1].map(|n| dot[n].clamp(text.outline()[n][0], text.outline()[n][1])));
        Some(&self.labels.iter().min_by(|a, b| gap(a).total_cmp(&gap(b)))?.content)
    }
}

#[derive(Default)]
pub struct Picture {
    pub size: Place,
    pub panels: Vec<Panel>,
    pub caption: String,
    pub texts: Vec<Text>,
}

impl Picture {
    pub fn read(svg: &str) -> Self {
        assert!(!svg.contains("NaN") && !svg.contains("\"inf"), "{svg}");
        let mut picture = Self { size: [number(svg, "width"), number(svg, "height")], ..Self::default() };
        let (mut group, mut last_path) = ("", Vec::new());
        for line in svg.lines() {
            let tag = line.split([' ', '>']).next().unwrap();
            match tag {
                "<g" => group = attribute(line, "class"),
                "</g" => group = "",
                "<text" => picture.texts.push(Text::new(line)),
                "<polyline" => {
                    let point = |text: &str| [0, 1].map(|n| text.split(',').nth(n).unwrap().parse().unwrap());
                    last_path = attribute(line, "points").split(' ').map(point).collect();
                }
                _ => {}
            }
            if (group, tag) == ("panel", "<g") {
                picture.panels.push(Panel::default());
            }
            let Some(panel) = picture.panels.last_mut() else { continue };
            match (group, tag) {
                ("axes", "<polyline") if last_path.len() == 5 => {
                    panel.frame = [0, 1].map(|n| [last_path[0][n], last_path[2][n]]);
                }
                ("axes", "<text") => match Text::new(line).value() {
                    Some(value) => {
                        let n = usize::from(last_path[0][1] == last_path[1][1]);
                        panel.ticks[n].push((last_path[0][n], value));
                    }
                    None => panel.names.push(Text::new(line).content),
                },
                ("curve", "<g") => panel.curves.push(Vec::new()),
                ("curve", "<polyline") => panel.curves.last_mut().unwrap().push(last_path.clone()),
                ("curve", "<circle") => panel.specks.push([number(line, "cx"), number(line, "cy")]),
                ("marks", "<circle") => panel.dots.push([number(line, "cx"), number(line, "cy")]),
                ("marks", "<text") => panel.labels.push(Text::new(line)),
                ("caption", "<text") => picture.caption += &(Text::new(line).content + "\n"),
                _ => {}
            }
        }
        picture
    }
}

fn attribute<'a>(line: &'a str, name: &str) -> &'a str {
    line.split_once(&format!(" {name}=\"")).expect(name).1.split('"').next().unwrap()
}

fn number(line: &str, name: &str) -> f64 {
    attribute(line, name).parse().unwrap()
}

pub fn apart(a: Place, b: Place) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The distance from a point to the nearest of the paths.
pub fn distance(p: Place, paths: &[Vec<Place>]) -> f64 {
    let to_stroke = |ends: &[Place]| {
        let (a, b) = (ends[0], ends[1]);
        let t = ((p[0] - a[0]) * (b[0] - a[0]) + (p[1] - a[1]) * (b[1] - a[1])) / apart(a, b).powi(2).max(1e-12);
        apart(p, [0, 1].map(|n| a[n] + t.clamp(0.0, 1.0) * (b[n] - a[n])))
    };
    paths.iter().flat_map(|path| path.windows(2)).map(to_stroke).fold(f64::INFINITY, f64::min)
}

//! What the pictures show is true. Curves are compared with their classical parametrisations, which the code under
//! test never sees.

#[cfg(feature = "cli")]
mod command;
mod reading;

use std::f64::consts::{PI, TAU};

use imult::{Field, Options, Parser, intersections};
use reading::{Panel, Picture, Place, apart, distance};

/// How far ink may lie from the curve, in pixels. A stroke is 1.8 wide.
const TOLERANCE: f64 = 0.7;

fn pair_in(f: &str, g: &str, window: Option<[[f64; 2]; 2]>) -> Picture {
    let ([f, g], options) = (Parser::new(&Field::rationals()).curves([f, g]).unwrap().curves, Options::default());
    let found = intersections(&f, &g, &options).unwrap();
    checked(&window.map_or_else(|| found.to_svg(&options), |window| found.to_svg_in(window, &options)).unwrap())
}

fn pair(f: &str, g: &str) -> Picture {
    pair_in(f, g, None)
}

fn single_at(f: &str, point: Option<&str>) -> Picture {
    let parser = Parser::new(&Field::rationals());
    let point = point.map(|point| parser.point(point).unwrap());
    checked(&parser.curve(f).unwrap().to_svg(point.as_ref(), None, &Options::default()).unwrap())
}

fn single(f: &str) -> Picture {
    single_at(f, None)
}

/// Reads a picture, and checks what holds for every one.
fn checked(svg: &str) -> Picture {
    let picture = Picture::read(svg);
    for (n, text) in picture.texts.iter().enumerate() {
        let a = text.outline();
        assert!((0..2).all(|n| a[n][0] >= 0.0 && a[n][1] <= picture.size[n]), "{} is clipped", text.content);
        for other in &picture.texts[..n] {
            let b = other.outline();
            let are_apart = (0..2).any(|n| a[n][1] <= b[n][0] || b[n][1] <= a[n][0]);
            assert!(are_apart, "{} lies on {}\n{svg}", text.content, other.content);
        }
    }
    let mut is_stretched = false;
    for panel in &picture.panels {
        for (ticks, scale) in panel.ticks.iter().zip(panel.scales()) {
            assert!(ticks.len() >= 2, "{svg}");
            assert!(ticks.iter().all(|(at, value)| (at - ticks[0].0 - (value - ticks[0].1) * scale).abs() < 0.2));
        }
        is_stretched |= (panel.scales()[0] / panel.scales()[1] + 1.0).abs() > 0.01;
        assert!(panel.curves.iter().flatten().flatten().all(|&pixel| panel.holds(pixel, -0.11)), "{svg}");
        for label in &panel.labels {
            let [x, y] = label.outline();
            assert!(panel.holds([x[0], y[0]], 0.0) && panel.holds([x[1], y[1]], 0.0), "{}", label.content);
        }
    }
    assert_eq!(is_stretched, picture.caption.contains("different scales"), "{}", picture.caption);
    picture
}

/// Checks that curve `which` of a panel is the path that `at` runs along from 0 to 2π: no gap, and no spur.
/// Returns whether all of that path is well inside the frame.
fn assert_drawn(panel: &Panel, which: usize, at: impl Fn(f64) -> Place) -> bool {
    let truth = [(0..=1500).map(|n| panel.pixel(at(TAU * f64::from(n) / 1500.0))).collect::<Vec<_>>()];
    let paths = &panel.curves[which];
    for &pixel in truth[0].iter().filter(|&&pixel| panel.holds(pixel, 0.0)) {
        assert!(distance(pixel, paths) < TOLERANCE, "a gap at {pixel:?}");
    }
    assert!(!paths.is_empty());
    for ends in paths.iter().flat_map(|path| path.windows(2)) {
        for pixel in [ends[0], ends[1], [0, 1].map(|n| ends[0][n].midpoint(ends[1][n]))] {
            assert!(distance(pixel, &truth) < TOLERANCE, "a spur at {pixel:?}");
        }
    }
    truth[0].iter().all(|&pixel| panel.holds(pixel, 8.0))
}

/// Checks also that the whole loop is in view, and fills a good part of it.
fn assert_whole(panel: &Panel, which: usize, at: impl Fn(f64) -> Place) {
    assert!(assert_drawn(panel, which, &at), "the loop is cropped");
    let across = (0..60).map(|n| apart(panel.pixel(at(0.0)), panel.pixel(at(f64::from(n) / 9.0)))).fold(0.0, f64::max);
    assert!(across > 100.0, "the loop is {across} pixels across");
}

fn polar(radius: f64, t: f64) -> Place {
    [radius * t.cos(), radius * t.sin()]
}

fn circle([x, y]: Place, radius: f64) -> impl Fn(f64) -> Place {
    move |t| [x + radius * t.cos(), y + radius * t.sin()]
}

fn lemniscate(t: f64) -> Place {
    [t.cos(), t.cos() * t.sin()].map(|c| c / (1.0 + t.sin().powi(2)))
}

type Parametrisation = fn(f64) -> Place;

const LOOPS: [(&str, Parametrisation); 7] = [
    ("(x^2 + y^2)^2 = x^2 - y^2", lemniscate),
    ("(x^2 + y^2 - x)^2 = x^2 + y^2", |t| polar(1.0 + t.cos(), t)),
    ("(x^2 + y^2 - 2*x)^2 = x^2 + y^2", |t| polar(1.0 + 2.0 * t.cos(), t)),
    ("(x^2 + y^2 - 1)^3 + 27*x^2*y^2", |t| [t.cos().powi(3), t.sin().powi(3)]),
    ("(x^2 + y^2)^2 = x^3 - 3*x*y^2", |t| polar((3.0 * t).cos(), t)),
    ("(x^2 + y^2)^3 = 4*x^2*y^2", |t| polar((2.0 * t).sin(), t)),
    ("y^2 = x^3 - x^4", |t| [(1.0 + t.sin()) / 2.0, t.cos() * (1.0 + t.sin()) / 4.0]),
];

#[test]
fn classical_loops_are_whole_and_true() {
    for (f, at) in LOOPS {
        assert_whole(&single(f).panels[0], 0, at);
        // Here no dot hides a singular point.
        assert_whole(&pair(f, "x^2 + y^2 + 1").panels[0], 0, at);
    }
}

#[test]
fn loops_are_true_after_any_similarity() {
    let mut state = 17_u64;
    let mut random = |below: u64| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        ((state >> 33) % below) as i32
    };
    for (f, at) in LOOPS {
        // The curve in u = (a(x − p) + b(y − q))/s and v = (a(y − q) − b(x − p))/s.
        let ([a, b], exponent) = ([1 + random(5), random(5)], 3 * (random(7) - 3));
        let [p, q] = [random(200) - 100, random(200) - 100];
        let unit = if exponent < 0 { format!("*10^{}", -exponent) } else { format!("/10^{exponent}") };
        let [x, y] = [("X", p), ("Y", q)].map(|(name, shift)| format!("({name}{unit} - ({shift}))"));
        let moved = f.replace('x', &format!("({a}*{x} + {b}*{y})")).replace('y', &format!("({a}*{y} - {b}*{x})"));
        let [a, b, p, q] = [a, b, p, q].map(f64::from);
        assert_whole(&single(&moved.to_lowercase()).panels[0], 0, |t| {
            let ([u, v], norm) = (at(t), a * a + b * b);
            [p + (a * u - b * v) / norm, q + (b * u + a * v) / norm].map(|c| c * 10_f64.powi(exponent))
        });
    }
}

#[test]
fn a_line_through_the_node_does_not_crop_the_lemniscate() {
    let picture = pair("(x^2 + y^2)^2 = 10000*(x^2 - y^2)", "y = x");
    assert_whole(&picture.panels[0], 0, |t| lemniscate(t).map(|c| 100.0 * c));
    assert_eq!(picture.panels[0].label_at([0.0; 2]), Some("4"));
}

#[test]
fn far_circles_are_enlarged_and_stay_round() {
    for far in [40, 1000, 100_000] {
        let picture = pair("x^2 + y^2 = 1", &format!("(x - {far})^2 + y^2 = 1"));
        let ([whole, first, second], far) = (&picture.panels[..], f64::from(far)) else { panic!("{far}") };
        assert!([0.0, far].iter().all(|&x| whole.holds(whole.pixel([x, 0.0]), 8.0)));
        assert_whole(first, 0, circle([0.0; 2], 1.0));
        assert_whole(second, 1, circle([far, 0.0], 1.0));
        assert!(!picture.caption.contains("different scales"));
    }
}

#[test]
fn a_curve_far_from_the_origin_is_counted_from_an_offset() {
    let picture = single("((x - 10^9)^2 + y^2)^2 = (x - 10^9)^2 - y^2");
    assert_eq!(picture.panels[0].names, ["x − 10^9", "y"]);
    assert_whole(&picture.panels[0], 0, lemniscate);
}

#[test]
fn close_intersections_are_told_apart() {
    let picture = pair("y = x^3 - x/10^6", "y*(x^2 + y^2 - 1)");
    for x in [-1e-3, 0.0, 1e-3] {
        assert_eq!(picture.panels[1].label_at([x, 0.0]), Some("1"));
    }
}

#[test]
fn a_small_loop_at_a_node_is_enlarged_and_a_small_triangle_is_not() {
    let picture = pair("y^2 = x^3 + x^2", "x^2 + y^2 = 10^4");
    assert_drawn(&picture.panels[1], 0, |t| [(t - PI).powi(2) - 1.0, (t - PI).powi(3) - (t - PI)]);
    assert!(picture.panels[1].holds(picture.panels[1].pixel([-1.0, 0.0]), 8.0));
    assert_eq!(single("x*y*(x + y - 1)*(x - 8)*(y - 8)").panels.len(), 1);
}

#[test]
fn branches_that_never_turn_are_in_view() {
    let panel = &pair("x*y = 100", "x^2 + y^2 = 9").panels[0];
    for place in [[10.0, 10.0], [-10.0, -10.0]] {
        assert!(distance(panel.pixel(place), &panel.curves[0]) < TOLERANCE);
    }
    let panel = &single("(x - 1000)*(y - 1000) = 1").panels[0];
    assert!(distance(panel.pixel([999.0; 2]), &panel.curves[0]) < TOLERANCE && panel.scales()[0] > 50.0);
}

#[test]
fn flat_cusps_reach_their_tips_and_go_no_further() {
    for n in [3, 21, 101, 999] {
        let picture = single_at(&format!("y^2 = x^{n}"), Some("0, 0"));
        // The parameter runs along y where the curve is steep, and along x where it is flat.
        let at = |t: f64| {
            let s = 2.0 * (t / PI - 1.0);
            let x = if s.abs() < 1.0 {
                1.0 - (1.0 - s.abs()).powi(3)
            } else {
                (2.0 * s.abs() - 1.0).powf(2.0 / f64::from(n))
            };
            [x, x.powf(f64::from(n) / 2.0).copysign(s)]
        };
        assert_drawn(&picture.panels[0], 0, at);
        assert_eq!(picture.panels[0].label_at([0.0; 2]), Some(&*format!("P: A{}", n - 1)));
    }
}

#[test]
fn a_curve_too_large_to_survey_is_still_whole() {
    let picture = pair("x^14 + y^14 = 1", "y = 0");
    assert_whole(&picture.panels[0], 0, |t| polar((t.cos().powi(14) + t.sin().powi(14)).powf(-1.0 / 14.0), t));
}

#[test]
fn singular_points_are_named_and_isolated_ones_told() {
    let cases = [
        ("y^2 = x^3 + x^2", [0.0, 0.0], "A1"),
        ("y^2 = x^3 - x^2", [0.0, 0.0], "A1, isolated"),
        ("y^2 = (x^2 - 2)^2*(x - 1)", [-(2_f64.sqrt()), 0.0], "A1, isolated"),
        ("y^2 = (x^2 - 2)^2*(x - 1)", [2_f64.sqrt(), 0.0], "A1"),
        ("(3*y - 1)^2 + (3*x - 1)^10", [1.0 / 3.0; 2], "A9, isolated"),
        ("(3*y - x - 2/3)^2 - (3*x - 1)^10", [1.0 / 3.0; 2], "A9"),
        ("(7*y - 2*x)^2 = x^5", [0.0, 0.0], "A4"),
        ("y*(x^2 + y^2) = x^4", [0.0, 0.0], "D4"),
        ("x^2 + y^2 = x^20 + y^20", [0.0, 0.0], "A1, isolated"),
    ];
    for (f, place, name) in cases {
        let point = (f.contains("^20")).then_some("0, 0");
        let label = format!("{}{name}", if point.is_some() { "P: " } else { "" });
        assert_eq!(single_at(f, point).panels[0].label_at(place), Some(&*label), "{f}");
    }
    let astroid = single(LOOPS[3].0);
    assert!(astroid.caption.contains("A2 (cusp): 4 drawn, 2 at infinity.\nA1 (node): 4 not real."));
}

#[test]
fn a_chosen_point_is_marked_among_the_others() {
    let picture = single_at("2*x^4 - 3*x^2*y + y^2 - 2*y^3 + y^4", Some("0, 1"));
    assert_eq!([[0.0, 1.0], [0.0; 2]].map(|place| picture.panels[0].label_at(place)), [Some("P: A1"), Some("A3")]);
    let picture = single_at("y = x^3", Some("0:1:0"));
    assert_eq!(picture.panels[0].names, ["x", "z"]);
    assert_drawn(&picture.panels[0], 0, |t| [(t - PI).powi(2), (t - PI).powi(3)]);
    let picture = single_at("(x - 1000)^2 + y^2 = 1", Some("0, 0"));
    assert!(picture.panels[0].dots.is_empty() && picture.caption.contains("(0, 0) is not on the curve"));
}

#[test]
fn an_isolated_point_of_either_curve_is_drawn() {
    let panel = &pair("x^2 + y^2 = 1", "y^2 = (x - 2)^2*(x - 3)").panels[0];
    assert!(matches!(panel.specks[..], [speck] if apart(speck, panel.pixel([2.0, 0.0])) < 0.5));
}

#[test]
fn crowded_points_of_one_kind_are_named_once() {
    let picture = single("32*x^6 - 48*x^4 + 18*x^2 - 1 = 64*y^7 - 112*y^5 + 56*y^3 - 7*y");
    assert_eq!((picture.panels[0].dots.len(), picture.panels[0].labels.len()), (15, 0));
    assert!(picture.caption.contains("Points without a label: A1."));
}

#[test]
fn a_given_window_is_kept() {
    for window @ [[x0, x1], [y0, y1]] in [[[0.5, 3.0], [0.0, 2.0]], [[0.5, 100.0], [0.0, 2.0]]] {
        let picture = pair_in("y = x^2", "y*(y - 1)", Some(window));
        let [panel] = &picture.panels[..] else { panic!() };
        let [[left, right], [top, bottom]] = panel.frame;
        assert!(apart(panel.pixel([x0, y0]), [left, bottom]) < 0.3 && apart(panel.pixel([x1, y1]), [right, top]) < 0.3);
        assert!(distance(panel.pixel([2.0, 0.0]), &panel.curves[1]) < TOLERANCE, "the line along the edge");
        assert!(picture.caption.contains("4 in all, 1 drawn, 3 out of view."), "{}", picture.caption);
    }
}

#[test]
fn steep_curves_get_two_scales_and_say_so() {
    let picture = pair("y = x^2", "y = 1000*x");
    assert!(picture.caption.contains("The axes have different scales."));
    assert_eq!(picture.panels[0].label_at([1e3, 1e6]), Some("1"));
    assert_drawn(&picture.panels[0], 0, |t| [1e3 * (t - PI), 1e6 * (t - PI).powi(2)]);
}

#[test]
fn common_and_repeated_components_are_drawn_apart() {
    assert_whole(&pair("(x^2 + y^2 - 1)*x", "(x^2 + y^2 - 1)*y").panels[0], 2, circle([0.0; 2], 1.0));
    assert_whole(&single("(x^2 + y^2 - 1)^2*(y^2 - x^3)").panels[0], 1, circle([0.0; 2], 1.0));
}

#[test]
fn odd_curves_give_sound_pictures() {
    assert!(pair("x^2 + y^2 + 1", "3").caption.contains("no real point in view"));
    assert!(pair("0", "x").caption.contains("the whole plane"));
    assert!(pair("x^2 + y^2 = 10^400", "y = x").caption.contains("2 out of view"));
    let long = "v".repeat(200);
    assert!(pair(&format!("{long}^2 + β^2 = 1"), "β").caption.contains(&long));
    for (f, g) in [("x", "y"), ("x - 3", "x - 5"), ("(x - 10^30)^2 + y^2 - 1", "y"), ("x^2 + y^2 - 1/10^500", "y")] {
        assert!(!pair(f, g).panels[0].curves[1].is_empty(), "{f}");
    }
}

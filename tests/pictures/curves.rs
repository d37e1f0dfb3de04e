//! Curves that are awkward to find, to frame or to trace.

use crate::common::{example, run};
use crate::reading::{Png, Point, Svg, distance, distance_to_lines, nearest};

fn silhouette(curve: &str, flags: &[&str]) -> Svg {
    Svg::drawn("silhouette", curve, flags)
}

fn is_closed(line: &[Point]) -> bool {
    distance(line[0], line[line.len() - 1]) < 1e-3 * distance(line[0], line[line.len() / 2])
}

#[test]
fn a_curve_without_real_points_says_so_and_an_empty_window_says_only_that() {
    assert!(silhouette("x^6 + y^6 + z^6", &[]).0.contains("The curve has no real points."));
    assert!(
        silhouette("x^6 + y^6 + z^6", &["--window", "0,1,0,1"]).0.contains("has no real points")
    );
    assert!(silhouette("x^2 + y^2 - z^2", &["--window", "5,6,5,6"]).0.contains("in this window"));
    let isolated = silhouette("(x - 3*z)^2 + y^2", &[]);
    assert!(isolated.0.contains("isolated"));
    assert!(nearest([3.0, 0.0], isolated.marks("proper_nodes")) < 1e-3);
}

#[test]
fn a_tiny_thin_or_distant_oval_fills_the_picture() {
    for oval in [
        "10^20*(x^2 + y^2) - z^2",
        "(x - 10^40*z)^2 + (y + 7*10^39*z)^2 - z^2",
        "10^12*(x - 3*y)^2 + y^2 - z^2",
        "((x - 1000*z)^2 + y^2 - z^2)*(x^4 + y^4 + z^4)",
        "x*y - z^2",
    ] {
        let svg = silhouette(oval, &["--no-annotations"]);
        let lines = svg.lines("proper");
        assert!(lines.len() == 1 && is_closed(&lines[0]), "{oval}");
        let window: Vec<f64> =
            svg.attribute("data-window").split(',').map(|t| t.parse().unwrap()).collect();
        for k in 0..2 {
            let values = lines[0]
                .iter()
                .map(|point| (point[k] - window[2 * k]) / (window[2 * k + 1] - window[2 * k]));
            let (low, high) = (values.clone().fold(1.0, f64::min), values.fold(0.0, f64::max));
            assert!(low > 0.0 && high < 1.0 && high - low > 0.4, "{oval}: {low} to {high}");
        }
    }
}

#[test]
fn close_branches_stay_apart_and_an_oval_below_a_pixel_is_kept() {
    let curve = "(x^2 + y^2 - 1)*(x^2 + y^2 - 1.001)*(10^12*((x - 1/3)^2 + y^2) - 1)";
    let lines = silhouette(curve, &["--window", "-2,2,-2,2"]).lines("proper");
    assert_eq!(lines.len(), 3);
    assert_eq!(lines.iter().filter(|line| line.len() > 50 && is_closed(line)).count(), 2);
    assert!(distance_to_lines([1.0 / 3.0, 0.0], &lines) < 1e-3);
}

#[test]
fn special_points_far_closer_than_a_pixel_are_all_counted() {
    // The double line passes a cusp at 10^-12, and crosses both of its branches.
    let svg =
        silhouette("(y^2*z - x^3)*(10^12*x + y - z)^2*(x + y + 9*z)", &["--window", "-1,1,-1,1"]);
    assert_eq!(
        ["proper_cusps", "transversal", "unlisted"].map(|kind| svg.marks(kind).len()),
        [1, 2, 0]
    );
}

#[test]
fn a_double_component_with_a_rounded_coefficient_is_drawn_without_invented_points() {
    let svg = silhouette(
        "(x^2 + y^2 - 1)^2*(x^2 + 3*y^2 - 9) + 1e-15*(x + 2)",
        &["--window", "-4,4,-4,4"],
    );
    let lines = svg.lines("proper");
    assert!(
        (0..60)
            .map(f64::from)
            .all(|angle| distance_to_lines([angle.cos(), angle.sin()], &lines) < 0.002)
    );
    assert!(!svg.0.contains("scale("), "the curve is smooth at its real points");
}

#[test]
fn lines_of_symmetry_and_components_of_any_multiplicity_are_drawn() {
    let svg = silhouette("x^3*y^2*(x - y)", &["--window", "-1,1,-1,1"]);
    assert_eq!((svg.lines("singular").len(), svg.lines("proper").len()), (2, 1));
    for t in [-1.0, -0.5, 0.0, 0.25, 1.0] {
        assert!(distance_to_lines([t, t], &svg.lines("proper")) < 1e-3);
        assert!(
            [[t, 0.0], [0.0, t]]
                .iter()
                .all(|&at| distance_to_lines(at, &svg.lines("singular")) < 1e-3)
        );
    }
    assert!(nearest([0.0, 0.0], svg.marks("unlisted")) < 1e-3);
}

#[test]
fn the_chart_that_a_picture_names_draws_it_again() {
    let curve = example("smooth-quartic");
    let first = silhouette(&curve, &[]);
    let flags =
        ["--chart", first.attribute("data-chart"), "--window", first.attribute("data-window")];
    assert_eq!(silhouette(&curve, &flags).0, first.0);
}

#[test]
fn a_sphere_is_a_shaded_disc_with_a_smooth_orange_rim() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sphere.png");
    let arguments = [
        "picture",
        "view",
        "-",
        "--window",
        "-2,2,-2,2",
        "--size",
        "400",
        "-o",
        path.to_str().unwrap(),
    ];
    assert_eq!(run(&arguments, "z^2 - x^2 - y^2").code, 0);
    let png = Png::decode(&std::fs::read(path).unwrap());
    assert_eq!(png.pixels.len(), 400 * 400);
    assert!((png.coverage() - std::f64::consts::PI / 16.0).abs() < 0.007, "{}", png.coverage());
    let [red, _, blue] = png.at(300, 200);
    assert!(red > 200 && red - blue > 100, "{red} {blue}");
    assert!(png.at(160, 160)[1] > png.at(260, 260)[1] + 60, "the light comes from the upper left");
    let mut rim: Vec<u8> = (200..240).map(|y| png.at(299, y)[2]).collect();
    rim.dedup();
    assert!(rim.len() > 6, "{rim:?}");
}

#[test]
fn the_double_lines_of_the_roman_surface_are_isolated_beyond_their_pinch_points() {
    let svg = Svg::drawn("contour", &example("roman"), &[]);
    let (pinch_points, isolated) = (svg.marks("pinch_points"), svg.lines("singular isolated"));
    assert_eq!((pinch_points.len(), isolated.len()), (6, 6));
    assert_eq!(svg.dashes("singular isolated"), Some("0.01 7"));
    let ends: Vec<Point> =
        isolated.iter().flat_map(|line| [line[0], line[line.len() - 1]]).collect();
    assert!(pinch_points.iter().all(|&point| nearest(point, ends.clone()) < 0.004));
}

#[test]
fn bad_requests_for_a_picture_name_their_cause() {
    for (flags, cause) in [
        (["--window", "1,0,0,1"], "left < right"),
        (["--window", "0,inf,0,1"], "left < right"),
        (["--chart", "1,0,0,2,0,0,0,0,1"], "independent"),
        (["--size", "99999"], "size must be"),
        (["--surface", "1"], "no surface 1"),
        (["--embedding", "1"], "no real embedding 1"),
    ] {
        let ended = run(&[&["picture", "contour", "-"], &flags[..]].concat(), "z^2 - x^2 - y^2");
        assert!(ended.code == 2 && ended.stderr.contains(cause), "{ended:?}");
    }
}

#[test]
fn the_torus_from_above_is_two_circles_and_the_heart_shows_its_waist() {
    let torus = run(&["discriminant", crate::round_trip::TORUS, "--center", "0:0:1:0"], "").stdout;
    let lines = silhouette(&torus, &[]).lines("proper");
    assert!(lines.len() == 2 && lines.iter().all(|line| is_closed(line)));
    assert!(lines.concat().iter().all(|[x, y]| ((x.hypot(*y) - 5.0).abs() - 2.0).abs() < 0.01));

    // The heart's equation vanishes to order 3 on an ellipse, whose near half can be seen.
    let heart = "(x^2 + 9/4*y^2 + z^2 - 1)^3 = x^2*z^3 + 9/80*y^2*z^3";
    let svg = Svg::drawn("contour", heart, &[]);
    let height = |class| {
        let points = svg.lines(class).concat();
        points.iter().map(|point| point[1]).sum::<f64>() / points.len() as f64
    };
    assert!(height("singular visible") < height("singular hidden"));
}

#[test]
fn a_curve_that_is_followed_on_its_surface_is_the_one_that_its_discriminant_gives() {
    let septic =
        "x^7 - 2*y^7 + 3*z^7 + 5*x^3*y*z^2 - 4*x*y^4*z + 3*x^2*y^2 - 2*y*z^3 + x*z - y + 2*x^5 - 1";
    let curve = run(&["discriminant", septic, "--center", "2,-1,1"], "").stdout;
    let server = crate::common::Server::start(&[]);
    // A job that fails has no surface to follow.
    let [followed, traced] = [600.0, 1e-9].map(|seconds| {
        let job =
            server.solve(&serde_json::json!({"discriminant": curve, "timeout_seconds": seconds}));
        assert_eq!(job["result"].is_object(), seconds > 1.0, "{job}");
        let path =
            format!("/v1/jobs/{}/silhouette.svg?window=0,3,-2,1", job["id"].as_str().unwrap());
        Svg(server.get(&path).expect(200).text())
    });
    for (first, second) in [(&followed, &traced), (&traced, &followed)] {
        let (lines, within) =
            (second.lines("proper"), |[x, y]: &&Point| (x - 1.5).abs().max((y + 0.5).abs()) < 1.5);
        assert!(
            first
                .lines("proper")
                .concat()
                .iter()
                .filter(within)
                .all(|at| distance_to_lines(*at, &lines) < 0.002)
        );
        for kind in ["proper_nodes", "proper_cusps"] {
            assert!(!first.marks(kind).is_empty());
            assert!(
                first.marks(kind).iter().all(|at| nearest(*at, second.marks(kind)) < 0.001),
                "{kind}"
            );
        }
    }
}

#[test]
fn each_surface_marks_the_nodes_that_it_glues_and_an_unbounded_one_is_no_wall() {
    let svg = silhouette(&example("cayley"), &["--surface", "0"]);
    assert_eq!((svg.marks("proper_nodes").len(), svg.marks("glued").len()), (4, 4));
    let glued = |surface| silhouette(&example("ding-dong"), &["--surface", surface]).marks("glued");
    assert_ne!(glued("0"), glued("1"));

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cayley.png");
    for kind in ["view", "model"] {
        let arguments = ["picture", kind, "-", "--size", "100", "-o", path.to_str().unwrap()];
        assert_eq!(run(&arguments, &example("cayley")).code, 0);
        let png = Png::decode(&std::fs::read(&path).unwrap());
        let is_blue = |[red, _, blue]: &[u8; 3]| blue > red;
        assert!((0.1..0.9).contains(&png.coverage()) && png.pixels.iter().any(is_blue), "{kind}");
    }
}

//! A torus with radii 10 and 5, seen from the direction of slope 3/4 above its plane.

use crate::common::run;
use crate::reading::{Point, Svg, distance_to_lines, nearest};
use std::f64::consts::TAU;

/// The discriminant of the torus, whose point `(X, Y, Z)` is `(right, up, ahead)/below` from the camera.
/// The camera is `distance` away from the centre.
fn discriminant(ahead: &str, distance: u32, below: &str) -> String {
    let along = format!("({ahead} - {distance}*{below})");
    let height = format!("(4*y - 3*{along})/5");
    let squared = format!("(x^2 + y^2 + {along}^2)");
    let torus = format!("({squared} + 75*{below}^2)^2 - 400*{below}^2*({squared} - ({height})^2)");
    let ended =
        run(&["discriminant", "-", "--center", "0:0:0:1", "--variables", "x,y,z,w"], &torus);
    assert_eq!(ended.code, 0, "{}", ended.stderr);
    ended.stdout
}

/// Seen from infinity, the silhouette runs at distance 5 from the ellipse with half axes 10 and 6.
fn parallel(angle: f64, offset: f64) -> Point {
    let normal = [6.0 * angle.cos(), 10.0 * angle.sin()];
    let step = offset / normal[0].hypot(normal[1]);
    [10.0 * angle.cos() + step * normal[0], 6.0 * angle.sin() + step * normal[1]]
}

#[test]
fn the_silhouette_is_the_parallel_curve_of_an_ellipse_with_four_sharp_cusps_and_two_nodes() {
    let svg = Svg::drawn("silhouette", &discriminant("w", 0, "z"), &[]);
    assert_eq!(svg.attribute("data-chart"), "1,0,0,0,1,0,0,0,1");
    let drawn = svg.lines("proper");
    assert_eq!(drawn.len(), 2);
    let curve =
        |offset| (0..=2000).map(|k| parallel(TAU * f64::from(k) / 2000.0, offset)).collect();
    let known: [Vec<Point>; 2] = [curve(5.0), curve(-5.0)];
    // A pixel is about 0.04 wide.
    assert!(known.iter().flatten().all(|&point| distance_to_lines(point, &drawn) < 0.01));
    assert!(drawn.iter().flatten().all(|&point| distance_to_lines(point, &known) < 0.01));

    // The inner curve has a cusp where the ellipse's radius of curvature is 5.
    let angle = ((300f64.powf(2.0 / 3.0) - 36.0) / 64.0).sqrt().asin();
    let cusps = svg.marks("proper_cusps");
    assert_eq!(cusps.len(), 4);
    for cusp in
        [angle, -angle, TAU / 2.0 + angle, TAU / 2.0 - angle].map(|angle| parallel(angle, -5.0))
    {
        assert!(nearest(cusp, cusps.clone()) < 0.001);
        assert!(nearest(cusp, drawn.concat()) < 0.01);
    }
    let node = (64.0 * 11.0 / 36f64).sqrt();
    assert!([-node, node].iter().all(|&x| nearest([x, 0.0], svg.marks("proper_nodes")) < 0.001));
}

/// Whether a ray from a camera 40 away first touches the solid torus, rather than entering it.
fn grazes([x, y]: Point) -> bool {
    let gap = |ahead: f64| {
        let [right, up, along] = [x * ahead, y * ahead, ahead - 40.0];
        let height = 0.8 * up - 0.6 * along;
        (right.hypot(0.6 * up + 0.8 * along) - 10.0).hypot(height) - 5.0
    };
    let gaps = (2000..6000).map(|k| gap(f64::from(k) / 100.0));
    gaps.skip_while(|gap| *gap > 0.002).take_while(|gap| *gap <= 0.002).all(|gap| gap > -0.002)
}

#[test]
fn the_hidden_arcs_are_those_that_a_ray_cannot_reach() {
    let discriminant = discriminant("z", 40, "w");
    let result = run(&["reconstruct", "-", "--json", "--field", "rational"], &discriminant).json();
    let agrees = |surface: usize, side: &str| {
        let flags = ["--surface", &surface.to_string(), "--side", side, "--chart", "z"];
        let svg = Svg::drawn("contour", &discriminant, &flags);
        let [visible, hidden] = ["proper visible", "proper hidden"].map(|class| svg.lines(class));
        assert_eq!(
            (svg.dashes("proper visible"), svg.dashes("proper hidden")),
            (None, Some("6 6"))
        );
        // Where the state changes, the ray's verdict rests on its tolerance.
        let ends: Vec<Point> =
            hidden.iter().flat_map(|line| [line[0], line[line.len() - 1]]).collect();
        let clear = |lines: &[Vec<Point>]| {
            lines
                .concat()
                .into_iter()
                .filter(|&point| nearest(point, ends.clone()) > 0.01)
                .collect::<Vec<_>>()
        };
        assert!(clear(&hidden).len() > 4 && clear(&visible).len() > 100);
        clear(&visible).into_iter().all(grazes) && !clear(&hidden).into_iter().any(grazes)
    };
    // The silhouette does not tell which side the camera was on.
    let surfaces = 0..result["surfaces"].as_array().unwrap().len();
    assert!(
        surfaces.into_iter().any(|surface| agrees(surface, "front") != agrees(surface, "back"))
    );
}

//! Special points: the exact and the numerical method against each other, and against known ones.

use crate::common::{example, run};
use crate::reading::number;
use serde_json::{Value, json};

fn points(curve: &str, flags: &[&str]) -> Value {
    let ended = run(&[&["points", "-", "--json"], flags].concat(), curve);
    assert_eq!(ended.code, 0, "{}", ended.stderr);
    ended.json()
}

fn real(set: &Value) -> Vec<Vec<f64>> {
    let point = |point: &Value| {
        point.as_array().unwrap().iter().map(|t| number(t.as_str().unwrap())).collect()
    };
    set["real"].as_array().unwrap().iter().map(point).collect()
}

#[test]
fn one_del_pezzo_surface_has_four_real_pinch_points_and_the_other_the_remaining_two() {
    let found = points(&example("del-pezzo"), &[]);
    let crossings = &found["points"]["transversal"];
    assert_eq!((&crossings["count"], &crossings["real_count"]), (&json!(8), &json!(6)));
    let (mut real, mut places) = (Vec::new(), Vec::new());
    for surface in found["surfaces"].as_array().unwrap() {
        assert_eq!(surface["pinch_points"], 4);
        assert!(surface["polynomial"].as_str().unwrap().contains("t^4"));
        real.push(surface["real_pinch_points"].as_u64().unwrap());
        places
            .extend(surface["real_crossings"].as_array().unwrap().iter().filter_map(Value::as_u64));
    }
    real.sort_unstable();
    places.sort_unstable();
    assert_eq!((real, places), (vec![2, 4], vec![0, 1, 2, 3, 4, 5]));
}

#[test]
fn subdivision_finds_the_points_that_the_exact_description_has() {
    for name in ["roman", "del-pezzo", "kummer", "torus", "smooth-cubic", "smooth-quartic"] {
        let [exact, numerical] =
            [&[][..], &["--no-exact"]].map(|flags| points(&example(name), flags));
        for (kind, set) in exact["points"].as_object().unwrap() {
            let (expected, found) = (real(set).concat(), real(&numerical["points"][kind]).concat());
            assert_eq!(found.len(), expected.len(), "{name}: {kind}");
            assert!(
                found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-13 * b.abs()),
                "{name}: {kind}"
            );
            assert!(kind == "unlisted" || set["exact"].is_object(), "{name}: {kind}");
        }
        let crossings = |found: &Value| {
            found["surfaces"]
                .as_array()
                .unwrap()
                .iter()
                .map(|s| s["real_crossings"].clone())
                .collect::<Vec<_>>()
        };
        assert_eq!(crossings(&exact), crossings(&numerical), "{name}");
    }
}

/// The value of a sum of terms `c*t^k`.
fn evaluate(polynomial: &Value, t: f64) -> f64 {
    let text = polynomial.as_str().unwrap().replace(' ', "").replace('-', "+-1*");
    let factor = |factor: &str| match factor.strip_prefix('t') {
        Some(power) => t.powi(power.trim_start_matches('^').parse().unwrap_or(1)),
        None => number(factor),
    };
    text.split('+')
        .filter(|term| !term.is_empty())
        .map(|term| term.split('*').map(factor).product::<f64>())
        .sum()
}

#[test]
fn the_cusps_of_a_cubics_silhouette_are_where_its_conic_meets_its_cubic() {
    // The conic xy meets the cubic at (0 : ±√2 : 1), (0 : 1 : 0), (1 : 0 : 1) and two complex points.
    let found = points("4*(x*y)^3 + 27*(2*x^3 + y^2*z - 2*z^3)^2", &[]);
    let cusps = &found["points"]["proper_cusps"];
    let root = "1.4142135623731";
    let expected =
        json!([["0", format!("-{root}"), "1"], ["0", "1", "0"], ["0", root, "1"], ["1", "0", "1"]]);
    assert_eq!((&cusps["count"], &cusps["real"]), (&json!(6), &expected));

    // The real roots of the description, by sign changes, give the same points.
    let value = |t: f64| evaluate(&cusps["exact"]["polynomial"], t);
    let grid: Vec<f64> =
        (-20_000..20_000).map(|k| (1.568 * (f64::from(k) + 0.3) / 20_000.0).tan()).collect();
    let brackets: Vec<_> =
        grid.windows(2).filter(|pair| value(pair[0]) * value(pair[1]) < 0.0).collect();
    assert_eq!(brackets.len(), 4);
    for pair in brackets {
        let halve = |[a, b]: [f64; 2], _| {
            if value(a) * value(0.5 * (a + b)) <= 0.0 {
                [a, 0.5 * (a + b)]
            } else {
                [0.5 * (a + b), b]
            }
        };
        let t = (0..60).fold([pair[0], pair[1]], halve)[0];
        let point = [0, 1, 2].map(|k| evaluate(&cusps["exact"]["coordinates"][k], t));
        let [x, y, z] = point.map(|c| c / point.iter().map(|c| c.abs()).sum::<f64>());
        assert!(
            (x * y).abs() < 1e-7 && (2.0 * x.powi(3) + y * y * z - 2.0 * z.powi(3)).abs() < 1e-7,
            "{point:?}"
        );
    }
}

#[test]
fn a_curve_that_is_no_silhouette_still_has_its_points_told_apart() {
    // A cusp at the origin, a tacnode at (0 : 1 : 0), and complex nodes where the factors cross.
    let curve = "(x^2 + y^2 - 4*z^2)*(y^2*z^2 - x^3*z + x^4)";
    let found = points(curve, &[]);
    assert_eq!(found["points"]["proper_cusps"]["real"], json!([["0", "0", "1"]]));
    assert_eq!(found["points"]["unlisted"]["real"], json!([["0", "1", "0"]]));
    assert_eq!(found["surfaces"], json!([]));
    assert!(
        run(&["points", "-"], curve)
            .stdout
            .contains("cusps: 1, of which 1 real\n    0  (0 : 0 : 1)")
    );
}

#[test]
fn a_description_past_the_size_limit_leaves_the_decimals() {
    let found = points("(y^2*z - x^3)*((1 + 1/10^8000)*x^3 + y^3 - 5*z^3)", &[]);
    let cusps = &found["points"]["proper_cusps"];
    assert_eq!((&cusps["exact"], &cusps["real_count"]), (&Value::Null, &json!(1)));
    assert!(found["notes"][0].as_str().unwrap().contains("limit"));
}

/// The real points of one kind, in the chart `z = 1`, for a surface that is seen from a centre.
fn seen(surface: &str, center: &str, kind: &str) -> Vec<Vec<f64>> {
    let found = points(&run(&["discriminant", surface, "--center", center], "").stdout, &[]);
    let sets = found["points"].as_object().unwrap();
    assert!(sets.values().all(|set| set["exact"].is_object()), "{}", found["notes"]);
    real(&sets[kind])
}

#[test]
fn components_of_any_multiplicity_and_points_of_any_kind_are_described_exactly() {
    // From (a, b, c), the point (x, y, z) is seen at (x - a : y - b : z - c).
    assert_eq!(
        seen("x^2 + z^2 = y^3*(1 - y)^3", "3,-2,1", "proper_cusps"),
        [[3.0, -3.0, 1.0], [3.0, -2.0, 1.0]]
    );
    let swallowtail = "16*x^4*z - 4*x^3*y^2 - 128*x^2*z^2 + 144*x*y^2*z - 27*y^4 + 256*z^3";
    assert!(seen(swallowtail, "-7,3,2", "unlisted").contains(&vec![-3.5, 1.5, 1.0]));
    let torus = "(x^2 + y^2 + z^2 + 21)^2 = 100*(x^2 + y^2)";
    assert_eq!(seen(torus, "0:0:1:0", "singular_nodes"), [[0.0, 0.0, 1.0]]);
}

//! The routes of pictures, points and the page.

use crate::common::{Server, example};
use crate::reading::{Png, Svg};
use serde_json::{Value, json};

fn solved(server: &Server, discriminant: &str) -> (String, Value) {
    let job = server.solve(&json!({ "discriminant": discriminant }));
    (format!("/v1/jobs/{}", job["id"].as_str().unwrap()), job)
}

#[test]
fn every_real_roman_surface_is_drawn_with_its_own_pinch_points() {
    let server = Server::start(&[]);
    let (path, job) = solved(&server, &example("roman"));
    let mut choices = Vec::new();
    for (k, surface) in job["result"]["surfaces"].as_array().unwrap().iter().enumerate() {
        let real = if surface["field"].is_null() {
            1
        } else {
            surface["real_embeddings"].as_array().unwrap().len()
        };
        for embedding in 0..real {
            let svg = Svg(server
                .get(&format!("{path}/silhouette.svg?surface={k}&embedding={embedding}"))
                .expect(200)
                .text());
            assert_eq!((svg.marks("pinch_points").len(), svg.marks("transversal").len()), (6, 6));
            assert!(!choices.contains(&svg.marks("pinch_points")));
            choices.push(svg.marks("pinch_points"));
            let view = |side| {
                server.get(&format!(
                    "{path}/surfaces/{k}/view.png?embedding={embedding}&size=96&side={side}"
                ))
            };
            let [front, back] =
                ["front", "back"].map(|side| Png::decode(&view(side).expect(200).body));
            assert!(front.coverage() > 0.2 && (front.coverage() - back.coverage()).abs() < 0.03);
            assert_ne!(front.pixels, back.pixels);
        }
        server
            .get(&format!("{path}/surfaces/{k}/contour.svg?embedding={real}"))
            .problem(404, "not_found");
    }
    assert_eq!(choices.len(), 12);
    let points = server.get(&format!("{path}/points")).expect(200).json();
    assert_eq!(points["surfaces"][0]["real_pinch_points"], 6);
    let script =
        server.get(&format!("{path}/surfaces/1/script?format=singular")).expect(200).text();
    let holds =
        |k: usize| script.contains(job["result"]["surfaces"][k]["equation"].as_str().unwrap());
    assert!(holds(1) && !holds(0), "{script}");
}

#[test]
fn a_failed_job_has_its_curve_and_points_but_no_surface() {
    let server = Server::start(&[]);
    let (path, job) = solved(&server, "x^6 + y^6 - z^6");
    assert_eq!(job["status"], "failed");
    assert_eq!(
        Svg(server.get(&format!("{path}/silhouette.svg")).expect(200).text()).lines("proper").len(),
        1
    );
    assert_eq!(
        server.get(&format!("{path}/points")).expect(200).json()["points"]["proper_cusps"]["count"],
        0
    );
    server.get(&format!("{path}/surfaces/0/view.png")).problem(409, "no_result");
    server.send("DELETE", &path, b"").expect(204);
    server.get(&format!("{path}/silhouette.svg")).problem(404, "not_found");
}

#[test]
fn the_model_of_a_sphere_is_round() {
    let server = Server::start(&[]);
    let (path, _) = solved(&server, "z^2 - x^2 - y^2");
    let model =
        server.get(&format!("{path}/surfaces/0/model.json?window=-2,2,-2,2")).expect(200).json();
    let coefficient = |exponents: [u64; 3]| {
        let mut terms = model["terms"].as_array().unwrap().iter();
        terms.find(|term| (0..3).all(|k| term[k] == exponents[k])).unwrap()[3].as_f64().unwrap()
    };
    assert_eq!(coefficient([0, 0, 0]) / coefficient([2, 0, 0]), -0.25);
    let depth = model["scale"][2].as_f64().unwrap() / coefficient([2, 0, 0]).sqrt();
    assert!((0.7..1.4).contains(&depth), "{depth}");
}

#[test]
fn parameters_are_checked_and_the_time_limit_stops_a_picture() {
    let server = Server::start(&[]);
    let (path, _) = solved(&server, "z^2 - x^2 - y^2");
    for (request, status, code) in [
        ("silhouette.svg?colour=red", 400, "bad_request"),
        ("silhouette.svg?side=back", 400, "bad_request"),
        ("silhouette.svg?window=0,0,0,1", 422, "invalid_argument"),
        ("silhouette.svg?window=NaN,1,0,1", 422, "invalid_argument"),
        ("silhouette.svg?chart=w", 422, "invalid_argument"),
        ("surfaces/0/view.png?size=100000", 400, "bad_request"),
        ("surfaces/0/view.png?side=left", 400, "bad_request"),
        ("surfaces/1/view.png", 404, "not_found"),
        ("surfaces/first/contour.svg", 404, "not_found"),
        ("surfaces/1/script?format=sage", 404, "not_found"),
        ("surfaces/0/view.png?size=3000&timeout_seconds=0.001", 422, "timeout"),
    ] {
        server.get(&format!("{path}/{request}")).problem(status, code);
    }
    for window in
        ["-1e99,1e99,-1e99,1e99", "0,1e-99,-1e99,1e99", "0.99999999999,1.00000000001,-1e-5,1e-5"]
    {
        server.get(&format!("{path}/surfaces/0/view.png?size=64&window={window}")).expect(200);
    }
}

#[test]
fn the_page_is_public_under_a_strict_policy_and_pictures_are_not() {
    let server = Server::start(&["--token", "open-sesame-open-sesame"]);
    for page in ["/", "/docs"] {
        let reply = server.get(page).expect(200);
        let policy = reply.header("content-security-policy");
        assert!(policy.starts_with("default-src 'none'") && !policy.contains("unsafe"), "{policy}");
        assert!(!reply.text().contains("://"));
    }
    assert_eq!(server.get("/assets/torus.txt").expect(200).text(), example("torus"));
    assert_eq!(server.get("/assets/openapi.json").expect(200).json(), *crate::common::DESCRIPTION);
    server.get("/assets/Cargo.toml").problem(404, "not_found");
    server
        .get("/v1/jobs/6f1c2a9e-8b0d-4c57-9a3e-2d41f7b5c803/silhouette.svg")
        .problem(401, "unauthorized");
}

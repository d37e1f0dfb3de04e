//! Discriminants and equivalences.

use crate::cases::Case;
use crate::common::Server;
use serde_json::json;

#[test]
fn a_surface_comes_back_from_its_discriminant() {
    let server = Server::start(&[]);
    let view =
        server.post_text("/v1/discriminants", "x^3 + 2*y^3 + z^3 + x*y - 1").expect(200).json();
    assert_eq!(view["good"], true);
    let job = server.solve(&json!({"discriminant": view["discriminant"]}));
    let pair =
        json!({"first": view["surface"], "second": job["result"]["surfaces"][0]["equation"]});
    let answer = server.post("/v1/equivalences", &pair).expect(200).json();
    assert!(answer["equivalent"] == true && answer["map"].is_string(), "{answer}");

    let pair = json!({"first": Case::cubic(0).surface, "second": Case::cubic(1).surface});
    assert_eq!(server.post("/v1/equivalences", &pair).expect(200).json()["equivalent"], false);
}

#[test]
fn a_centre_can_be_written_in_several_ways() {
    let (server, sphere) = (Server::start(&[]), "x^2 + y^2 + z^2 - 1");
    let view = server.post_text("/v1/discriminants?center=0:1:-4:2", sphere).expect(200).json();
    for center in [json!("0, 1/2, -2"), json!([0, 1, -4, 2]), json!([0, "0.5", "-2"])] {
        let reply = server.post("/v1/discriminants", &json!({"surface": sphere, "center": center}));
        assert_eq!(reply.expect(200).json(), view);
    }
    let ask =
        |center| server.post("/v1/discriminants", &json!({"surface": sphere, "center": center}));
    ask(json!("1:0:0:1")).problem(422, "invalid_argument");
    ask(json!([0, 0.1, 2])).problem(400, "bad_request");
    assert!(ask(json!("1:2")).expect(422).text().contains("center"));
}

#[test]
fn a_discriminant_has_a_time_limit() {
    let request =
        json!({"surface": "(x + 2*y - z + 3)^12 + x^12 + y^11 + z^12", "timeout_seconds": 1e-6});
    Server::start(&[]).post("/v1/discriminants", &request).problem(422, "timeout");
}

//! Number fields and prime fields, through the service and the commands.

use crate::common::{Server, run};
use serde_json::json;

const CUBIC: &str = "4*(x^2 - c*y*z)^3 + 27*(x*y*z + y^3 - 2*z^3)^2";

#[test]
fn a_job_keeps_its_field_and_is_drawn_only_if_that_is_real() {
    let server = Server::start(&[]);
    let cases = [
        (json!({"discriminant": CUBIC.replace('c', "sqrt(5)")}), "Q(sqrt(5))", 200),
        (json!({"discriminant": CUBIC, "number_field": "c^2 + 1"}), "Q(c) with c^2 + 1 = 0", 422),
        (
            json!({"discriminant": CUBIC.replace('c', "3"), "characteristic": "32003"}),
            "the integers modulo 32003",
            422,
        ),
    ];
    for (request, field, status) in cases {
        let job = server.solve(&request);
        assert_eq!(job["result"]["base_field"]["name"], field, "{job}");
        assert!(job["result"]["surfaces"][0]["field"].is_null());
        let path = format!("/v1/jobs/{}", job["id"].as_str().unwrap());
        let again = server.solve(&server.get(&format!("{path}/input")).expect(200).json());
        assert_eq!(again["result"]["surfaces"], job["result"]["surfaces"]);
        server.get(&format!("{path}/silhouette.svg?size=100")).expect(status);
    }
    let composite = json!({"surface": "x^2 + y*z - 1", "characteristic": 91});
    assert_eq!(
        server.post("/v1/discriminants", &composite).expect(422).json()["code"],
        "characteristic"
    );
}

#[test]
fn a_pipe_keeps_the_field() {
    let cases = [
        (&[][..], "w^3 + (x*y - sqrt(2)*z^2)*w + x^3 + y^3 + z^3", "Q(sqrt(2))"),
        (
            &["--number-field=a^2 - 2"],
            "w^3 + (x*y - z^2)*w + x^3 + y^3 + 2*z^3",
            "Q(a) with a^2 - 2 = 0",
        ),
        (
            &["--characteristic=32003"],
            "w^3 + (x*y - z^2)*w + x^3 + y^3 + 2*z^3",
            "the integers modulo 32003",
        ),
    ];
    for (flags, surface, field) in cases {
        let curve = run(&[&["discriminant", "-"], flags].concat(), surface);
        let answer = run(&["reconstruct", "-", "--json"], &curve.stdout);
        assert_eq!(answer.json()["base_field"]["name"], field, "{answer:?}");
    }
}

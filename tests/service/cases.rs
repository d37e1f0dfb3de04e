//! Requests whose answers are known, and some that take long.

use crate::common::{Client, eventually, example};
use chisini::{Control, Options, Surface, discriminant, equivalence, reconstruct};
use serde_json::{Value, json};
use std::sync::LazyLock;
use std::time::Duration;

/// Lets an exhaustive search be as long as it likes.
pub const NO_CHOICE_LIMIT: &str = "--max-choices=1000000000000";

pub struct Case {
    pub discriminant: String,
    pub surface: String,
}

impl Case {
    /// No two values of `k` give equivalent cubics.
    pub fn cubic(k: usize) -> Self {
        let (a, b) = ("x^2 + y^2 - z^2", format!("x^3 + 2*y^3 + {}*z^3 + x*y*z", k + 3));
        let discriminant = format!("4*({a})^3 + 27*({b})^2");
        Self { discriminant, surface: format!("w^3 + ({a})*w + {b}") }
    }

    pub fn smooth(degree: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(degree as u64);
        let mut terms = Vec::new();
        for (i, j) in (0..=degree).flat_map(|i| (0..=degree - i).map(move |j| (i, j))) {
            for k in 0..=degree - i - j {
                let (coefficient, l) = (random.u8(1..100), degree - i - j - k);
                terms.push(format!("{coefficient}*x^{i}*y^{j}*z^{k}*w^{l}"));
            }
        }
        let center = Surface::read_point("0:0:0:1", &Default::default()).unwrap();
        let surface = terms.join(" + ").parse().unwrap();
        let view = discriminant(&surface, Some(&center), &Control::new()).unwrap();
        Self { discriminant: view.discriminant, surface: view.surface }
    }

    /// One that takes long enough on this machine to be caught while it runs.
    pub fn slow() -> &'static Self {
        static SLOW: LazyLock<Case> = LazyLock::new(|| {
            let is_slow = |case: &Case| {
                let control = Control::new().with_timeout(Duration::from_millis(300));
                reconstruct(&case.discriminant.parse().unwrap(), &Options::default(), &control)
                    .is_err()
            };
            (8..12).map(Case::smooth).find(is_slow).unwrap_or_else(|| Case::smooth(12))
        });
        &SLOW
    }

    pub fn request(&self) -> Value {
        json!({"discriminant": self.discriminant})
    }

    #[track_caller]
    pub fn check_result(&self, result: &Value) {
        let found = result["surfaces"][0]["equation"].as_str().unwrap().parse().unwrap();
        let answer = equivalence(&self.surface.parse().unwrap(), &found, &Control::new()).unwrap();
        assert!(answer.equivalent, "{}", answer.reason);
    }

    /// The job at `path` ends with the right surface, and with the choices of one run.
    #[track_caller]
    pub fn check(&self, client: &Client, path: &str) -> Value {
        let job = client.ended(path);
        assert_eq!(job["status"], "succeeded", "{job}");
        self.check_result(&job["result"]);
        let choices = client.job(&format!("{path}/choices"))["choices"].as_array().unwrap().len();
        assert_eq!(job["progress"]["choices_finished"], choices);
        job
    }
}

/// Under [`NO_CHOICE_LIMIT`] it outlasts any test.
pub fn endless() -> Value {
    json!({"discriminant": example("kummer"), "search": "exhaustive", "scope": "nodal"})
}

/// Returns when the job at `path` has stored some progress.
pub fn wait_for_progress(client: &Client, path: &str) {
    eventually("the job computes", || {
        let job = client.job(path);
        assert!(job["finished_at"].is_null(), "it ended: {job}");
        job["progress"]["stage"].is_string().then_some(())
    });
}

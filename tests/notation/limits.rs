//! Each limit admits what is just below it, refuses what is past it, and can be moved.

use super::{refusal, silhouette};
use chisini::{Limits, Silhouette, Surface};

fn code(text: &str, change: impl Fn(&mut Limits)) -> Option<&'static str> {
    let mut limits = Limits::default();
    change(&mut limits);
    Silhouette::read(text.as_bytes(), None, &limits).err().map(|error| error.code)
}

const EXCEEDED: Option<&str> = Some("limit_exceeded");

#[test]
fn text_size() {
    assert_eq!(code("x^2 + y*z", |limits| limits.max_text_bytes = 9), None);
    assert_eq!(code("x^2 + y*z", |limits| limits.max_text_bytes = 8), EXCEEDED);
}

#[test]
fn degree() {
    assert_eq!(silhouette("x^240 + y^240 + z^240").surface_degree(), 16);
    assert_eq!(code("x^272 + y^272 + z^272", |_| ()), EXCEEDED);
    assert_eq!(code("x272+y272+z272", |_| ()), EXCEEDED);
    assert_eq!(code("x^272 + y^272 + z^272", |limits| limits.max_degree = 17), None);
    assert!("x^16 + y*z + 1".parse::<Surface>().is_ok());
    assert_eq!("x^17 + y*z + 1".parse::<Surface>().unwrap_err().code, "limit_exceeded");
}

#[test]
fn nesting_never_uses_the_stack() {
    let nested = |depth| format!("{}x^2 + y*z{}", "1*(".repeat(depth), ")".repeat(depth));
    let checks = move || {
        assert_eq!(code(&nested(1000), |_| ()), None);
        assert_eq!(code(&nested(1001), |_| ()), EXCEEDED);
        assert_eq!(code(&nested(50_000), |limits| limits.max_nesting = usize::MAX), None);
        assert_eq!(code(&format!("y*z{}x^2", "-".repeat(100_000)), |_| ()), None);
        assert_eq!(code(&"\\frac{".repeat(100_000), |_| ()), EXCEEDED);
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(checks).unwrap().join().unwrap();
}

#[test]
fn expansion() {
    assert_eq!(silhouette("(x + 2*y + 3*z)^132").polynomial().terms().count(), 133 * 134 / 2);
    assert_eq!(code("(x + y + z)^30", |limits| limits.max_expansion_bytes = 10_000), EXCEEDED);
    let bombs = [
        "(x + y + z)^1000000",
        "x^99999999999999999999",
        "9^(9^(9^9))*x^2",
        "((9^999)^999)^999*x^2",
        "1e999999999*x^2",
        "1e-99999999999999999999*x^2",
        "(9^99999*x + 7^99999*y + z)^132",
        "(3^999999*x^2 + y*z)/(7^599999 + 1)",
    ];
    for bomb in bombs {
        assert_eq!(refusal(bomb).code, "limit_exceeded", "{bomb}");
    }
}

#[test]
fn many_small_steps_add_up() {
    let text = format!("{}x^2", "99999999999999999999*".repeat(5000));
    assert_eq!(code(&text, |_| ()), None);
    assert_eq!(code(&text, |limits| limits.max_expansion_bytes = 1 << 20), EXCEEDED);
}

#[test]
fn a_factored_discriminant_gets_more_work_than_a_sum_of_products() {
    let (u, v) = ("(x + 2*y + 3*z)^10", "(5*x - y + z)^22");
    let mut limits = Limits::default();
    limits.max_expansion_bytes = 600_000;
    let read = |text: String| Silhouette::read(text.as_bytes(), None, &limits);
    let factored = read(format!("({u})^2*{v}")).unwrap();
    let curves = Silhouette::read_curves(v.as_bytes(), u.as_bytes(), None, &limits).unwrap();
    assert_eq!(factored.polynomial(), curves.polynomial());
    assert_eq!(read(format!("({u})^2*{v} + x^42")).unwrap_err().code, "limit_exceeded");
}

#[test]
fn the_widest_limits_overflow_nothing() {
    let widen = |limits: &mut Limits| {
        (limits.max_degree, limits.max_expansion_bytes) = (usize::MAX, usize::MAX);
    };
    assert_eq!(code("x^2 + y*z", widen), None);
    assert_eq!(code("(x^2000000000)^2000000000", widen), EXCEEDED);
}

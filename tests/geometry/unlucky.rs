//! Inputs that are built to be unlucky for the first prime of the seed.

use chisini::*;
use chisini_algebra::PrimeField;
use fastrand::Rng;

const CUBIC: &str = "w^3 + w*(x^2 - y*z) + x*y*z + y^3 - 2*z^3";

fn first_prime() -> u32 {
    PrimeField::draw(&mut Rng::with_seed(Options::default().seed)).characteristic()
}

fn silhouette_of(surface: &str) -> String {
    let center = Surface::read_point("0:0:0:1", &Limits::default()).unwrap();
    discriminant(&surface.parse().unwrap(), Some(&center), &Control::new()).unwrap().discriminant
}

fn solve(silhouette: &str) -> Result<Reconstruction, Error> {
    reconstruct(&silhouette.parse().unwrap(), &Options::default(), &Control::new())
}

fn assert_comes_back_smooth(surface: &str) {
    let answer = solve(&silhouette_of(surface)).unwrap();
    assert_eq!(
        (answer.scope, answer.solution_count, answer.silhouette.proper_nodes),
        (Scope::Ordinary, 1, 0)
    );
    let found = answer.surfaces[0].equation.parse().unwrap();
    assert!(equivalence(&found, &surface.parse().unwrap(), &Control::new()).unwrap().equivalent);
}

#[test]
fn a_prime_that_puts_the_centre_on_the_surface_is_redrawn() {
    assert_comes_back_smooth(&format!("{CUBIC} + (x + 2*y + 5*z)*w^2 + {}*w^3", first_prime() - 1));
}

#[test]
fn a_prime_that_gives_the_silhouette_a_repeated_component_is_redrawn() {
    let p = first_prime();
    assert_comes_back_smooth(&format!("w^3 + {p}*w*(x^2 - y*z) + x*y*z + y^3 - 2*z^3 + x^3"));
    assert_comes_back_smooth(&format!("w^3 + w*(x^2 - y*z) + {p}*(x*y*z + y^3 - 2*z^3)"));
}

#[test]
fn a_prime_that_gives_the_surface_a_node_is_redrawn() {
    assert_comes_back_smooth(&format!(
        "w^3 + x^3 + 2*y^3 + z*(w^2 + x*y + 3*x*w - y^2) + {}*z^3",
        first_prime()
    ));
}

#[test]
fn a_prime_that_gives_the_surface_a_double_line_is_redrawn() {
    let ruled = "(x + w)^2*(z - w) + (y + 3*w)^2*(x + 2*y + 5*z + 7*w)";
    assert_comes_back_smooth(&format!("{ruled} + {}*({CUBIC})", first_prime()));
}

#[test]
fn a_prime_that_hides_a_coefficient_does_no_harm() {
    assert_comes_back_smooth(&format!("{CUBIC} + {}*w*z^2", first_prime()));
}

#[test]
fn a_curve_that_is_a_silhouette_only_modulo_the_prime_is_refused() {
    let curve = format!("{} + {}*(x^6 + y^5*z + z^6)", silhouette_of(CUBIC), first_prime());
    assert!(matches!(solve(&curve), Err(Error::NotASilhouette(_))));
}

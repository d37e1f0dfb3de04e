//! The library as a program meets it, with no other crate at hand.

use chisini::{BigInt, BigRational, Control, Error, FieldOfDefinition, Options, Polynomial, Pool};
use chisini::{Scope, Search, Silhouette, Surface, reconstruct};

fn count(text: &str, options: &Options) -> Result<usize, Error> {
    Ok(reconstruct(&text.parse()?, options, &Control::new())?.solution_count)
}

#[test]
fn one_error_type_serves_reading_and_computing() {
    let error = count("x^2 + * y", &Options::default()).unwrap_err();
    assert_eq!(error.code(), "syntax");
    assert_eq!(error.to_string(), "x^2 + * y".parse::<Silhouette>().unwrap_err().to_string());
    assert!(matches!(error, Error::Input(input) if input.position.as_ref().unwrap().column == 7));
}

#[test]
fn options_are_set_in_one_expression() {
    let options = Options::default().with_scope(Scope::Ordinary).with_seed(3);
    let roman = include_str!("../../examples/roman.txt");
    assert_eq!(count(roman, &options), Ok(12));
    assert!(count(roman, &options.clone().with_field(FieldOfDefinition::Rational)).unwrap() < 12);
    let limited = options.with_search(Search::Exhaustive).with_max_choices(1);
    assert_eq!(count(roman, &limited).unwrap_err().code(), "too_many_choices");
}

#[test]
fn a_polynomial_prints_as_it_is_read() {
    for text in ["-x^3 + 2/3*x*y*z - 5*y^2*w + w^3", "x*y - z*w"] {
        assert_eq!(text.parse::<Surface>().unwrap().polynomial().to_string(), text);
    }
    let ratio = |above: i32| BigRational::from(BigInt::from(above));
    let terms = [([0, 0, 0, 0, 2], ratio(1)), ([0; 5], ratio(-1))];
    assert_eq!(Polynomial::from_terms(terms).to_string(), "a^2 - 1");
    assert_eq!(Polynomial::from_terms([]).to_string(), "0");
}

#[test]
fn a_control_shows_its_state() {
    let control = Control::new().with_pool(Pool::new(3)).with_observer(drop);
    control.cancel();
    let shown = format!("{control:?}");
    assert!(shown.contains("cancelled: true") && shown.contains("threads: 3"), "{shown}");
}

//! Number fields and prime fields: how they are read, kept and written.

use super::{check_all, silhouette, surface};
use chisini::{Control, InputError, Limits, Options, Silhouette, Stated, Surface};

fn stated(
    text: &str,
    number_field: Option<&str>,
    characteristic: Option<u64>,
) -> Result<Silhouette, InputError> {
    let mut stated = Stated::default();
    (stated.number_field, stated.characteristic) = (number_field.map(String::from), characteristic);
    Silhouette::read_with(text.as_bytes(), &stated, &Limits::default())
}

/// `¶` stands for a line break.
fn all_are(field: &str, form: &str, texts: &[&str]) {
    check_all(texts, |text| match text.replace('¶', "\n").parse::<Silhouette>() {
        Ok(read) => {
            let found = (
                read.base_field().map_or("Q".into(), |field| field.name),
                &read.reading().polynomial,
            );
            (found.0 != field || found.1 != form).then(|| format!("{text:?} gives {found:?}"))
        }
        Err(error) => Some(format!("{text:?} is refused: {error}")),
    });
}

#[test]
fn radicals_imply_their_field() {
    let texts = [
        "sqrt(5)*x^2 + y*z",
        "5^(1/2)*x^2 + y*z",
        "\\sqrt{5}x^2 + yz",
        "√5x² + yz",
        "5*x**2/sp.sqrt(5) + y*z",
        "t = (1 + sqrt(5))/2¶(t + 1/t)*x^2 + y*z",
    ];
    all_are("Q(sqrt(5))", "sqrt(5)*x^2 + y*z", &texts);
    all_are("Q(sqrt(20))", "1/2*sqrt(20)*x^2 + y*z", &["Sqrt[20]/2 x^2 + y z - 0 Sqrt[3] x^2"]);
    all_are(
        "Q(I)",
        "x^2 + (2*I + 1)*y*z",
        &["x^2 + (1 + 2*I)*y*z", "x^2 + (1 + 2im)*y*z", "x^2 + (1+2*%i)*y*z"],
    );
    all_are(
        "Q(2^(1/3))",
        "x^2 - (2^(1/3))^2*y*z",
        &["x^2 - 2^(2/3)*y*z", "x^2 - \\sqrt[3]{-2}^2 yz"],
    );
    all_are("Q(sqrt(2))", "x^2 + (sqrt(2) - 1)*y*z", &["x^2 + sqrt(3 - 2*sqrt(2))*y*z"]);
    all_are(
        "Q(sqrt(2), sqrt(3))",
        "sqrt(2)*x^2 + sqrt(3)*y^2 + sqrt(2)*sqrt(3)*z^2",
        &["√2x² + √3y² + √6z²"],
    );
    all_are(
        "Q",
        "x^2 + 2*y^2",
        &["(x + sqrt(-2)*y)*(x - sqrt(-2)*y)", "(x + I*y)*(x - I*y) + sqrt(9)/3*y^2"],
    );
}

#[test]
fn a_declared_generator_is_kept() {
    all_are(
        "Q(a) with a^2 - 5 = 0",
        "a*x^2 + 5*y*z",
        &[
            "ring r = (0,a),(x,y,z),dp; minpoly = a2-5; poly D = ax2+(a2)*yz;",
            "K = toField(QQ[a]/(a^2-5))¶R = K[x,y,z]¶a*x^2 + 5*y*z",
            "K<a> := NumberField(t^2 - 5); P<x,y,z> := PolynomialRing(K, 3); a*x^2 + a^2*y*z;",
            "K.<a> = QuadraticField(5)¶R.<x,y,z> = K[]¶5/a*x^2 + 5*y*z",
            "Mod(a, a^2 - 5)*x^2 + Mod(5, a^2 - 5)*y*z",
            "RootOf(_Z^2-5)*x^2 + RootOf(_Z^2-5)^2*y*z",
            "-Root[-5 + #1^2 &, 1]^2 (-y z) + Root[-5 + #1^2 &, 1] x^2",
            "minpoly = a^2 - 5;¶a*x^2 + 5*y*z",
        ],
    );
    let read = stated("a*a1^2 + a2*a3", Some("a^2 + 1"), None).unwrap();
    assert_eq!(read.reading().polynomial, "a*a1^2 + a2*a3");
    let read = stated("r^3*x^2 + y*z", Some("2*r^2 - 3"), None).unwrap();
    assert_eq!(read.reading().polynomial, "3/2*r*x^2 + y*z");
}

#[test]
fn a_ring_gives_the_characteristic() {
    all_are(
        "the integers modulo 7",
        "4*x^2 + 6*y*z",
        &[
            "ring r = 7,(x,y,z),dp; poly D = 1/2*x2-yz+7z5;",
            "kk = ZZ/7; R = kk[x,y,z]; -3*x^2 - y*z",
            "R = (ZZ/7)[x,y,z]¶-3*x^2 - y*z",
            "p := 2^3 - 1; P<x,y,z> := PolynomialRing(GF(p), 3); 4*x^2 - y*z;",
            "R.<x,y,z> = GF(7)[]¶4*x^2 - y*z",
            "Mod(4, 7)*x^2 + Mod(6, 7)*y*z",
            "4x^2 - yz \\equiv 0 \\pmod{7}",
            "In[1]:= Discriminant[F, w, Modulus -> 7]¶Out[1]= 4 x^2 + 6 y z",
            "Poly(-3*x**2 - y*z, x, y, z, modulus=7)",
            "x,y,z¶7¶4*x^2-y*z",
            "characteristic = 7;¶4*x^2 + 6*y*z",
        ],
    );
    let largest = (1 << 63) - 25;
    assert_eq!(
        stated("x^2 - y*z", None, Some(largest)).unwrap().reading().polynomial,
        format!("x^2 + {}*y*z", largest - 1)
    );
}

#[test]
fn what_is_no_usable_field_is_refused() {
    let cases = [
        ("a*x^2 + y*z", Some("a^4 + 4"), None, "number_field", "reducible"),
        ("a*x^2 + y*z", Some("(a^2 - 2)^2"), None, "number_field", "reducible"),
        ("a*x^2 + y*z", Some("a^17 - 2"), None, "limit_exceeded", "at most 16"),
        ("x^2 + y*z", Some("x^2 - 5"), None, "number_field", "another name"),
        ("sqrt(3)*x^2 + y*z", Some("a^2 - 5"), None, "number_field", "not in the given field"),
        ("RootOf(_Z^2-2)*x^2 + sqrt(2)*y*z", None, None, "ambiguous", "several roots"),
        ("(-8)^(1/3)*x^2 + y*z", None, None, "ambiguous", "principal"),
        ("x^2 + y*z", None, Some(3_215_031_751), "characteristic", "not a prime"),
        ("x^2 + y*z", None, Some((1 << 63) + 29), "characteristic", "below 2^63"),
        ("x^6 + y*z^5", None, Some(5), "characteristic", "above the silhouette's degree"),
        ("x^2/7 + y*z", None, Some(7), "characteristic", "divides by"),
        ("x^2 + y*z mod 7", None, Some(11), "characteristic", "both"),
        ("sqrt(2)*x^2 + y*z", None, Some(7), "characteristic", "residues"),
        ("R.<x,y,z> = GF(7^2)[]\nx^2 + y*z", None, None, "characteristic", "not a prime"),
    ];
    check_all(cases, |(text, number_field, characteristic, code, words)| {
        match stated(text, number_field, characteristic) {
            Err(error) if error.code == code && error.detail.contains(words) => None,
            other => Some(format!("{text:?} gives {other:?}")),
        }
    });
}

#[test]
fn the_text_implies_a_real_embedding() {
    let embedding = |text| silhouette(text).base_field().unwrap().real_embedding;
    assert_eq!(embedding("sqrt(5)*x^2 + y*z"), Some(1));
    assert_eq!(embedding("sqrt(5 - sqrt(5))*x^2 + y*z"), Some(2));
    assert_eq!(embedding("CRootOf(t**2 - 5, 0)*x^2 + y*z"), Some(0));
    assert_eq!(embedding("sqrt(-5)*x^2 + y*z"), None);
}

#[test]
fn a_surface_comes_back_in_the_users_terms() {
    let control = Control::new();
    for (field, c, field_degree) in [
        ("", "sqrt(2)*x + sqrt(3)*y", Some(4)),
        ("minpoly = b^3 - 2;", "b*x + b^2*y", Some(3)),
        ("characteristic = 101;", "x/2", None),
    ] {
        let source = format!("{field} w^3 + (x*y - z^2)*w + ({c})*x^2 + y^3 + 2*z^3");
        let center = Surface::read_point("0:0:0:1", &Limits::default()).unwrap();
        let view = chisini::discriminant(&surface(&source), Some(&center), &control).unwrap();
        let curve = silhouette(&format!("{field} {}", view.discriminant));
        let answer = chisini::reconstruct(&curve, &Options::default(), &control).unwrap();
        assert_eq!((&answer.base_field, answer.solution_count), (&view.base_field, 1));
        let degree =
            answer.minimal_polynomial(0).map(|minimal| minimal.terms().next().unwrap().0[4]);
        assert_eq!(degree, field_degree);
        let found = format!("{field} {}", answer.surfaces[0].equation);
        assert_eq!(answer.equation(0).as_ref(), Some(surface(&found).polynomial()), "{found}");
        let (first, second) =
            Surface::read_pair(found.as_bytes(), source.as_bytes(), None, &Limits::default())
                .unwrap();
        assert!(chisini::equivalence(&first, &second, &control).unwrap().equivalent, "{found}");
    }
}

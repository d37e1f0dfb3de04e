//! Two curves, pinch points, surfaces and centres.

use super::{names, polynomial, silhouette, surface};
use chisini::{InputError, Limits, Silhouette, Surface};

fn curves(proper: &str, singular: &str) -> Result<Silhouette, InputError> {
    Silhouette::read_curves(proper.as_bytes(), singular.as_bytes(), None, &Limits::default())
}

#[test]
fn two_curves_share_their_variables() {
    let cases = [
        ("x^4 + y*z^3/2", "y - z/3", "(x^4 + y*z^3/2)*(y - z/3)^2"),
        ("V = x^4 + y/2", "U = y - 1/3", "(x^4 + y*z^3/2)*(y - z/3)^2"),
        ("x^4 + y", "z", "(x^4 + y*z^3)*z^2"),
        ("x4+yz3", "y-z", "(x^4 + y*z^3)*(y - z)^2"),
        ("b^4 + c^4", "a", "(b^4 + c^4)*a^2"),
        ("x^2 + y*z", "U = 1", "x^2 + y*z"),
    ];
    for (proper, singular, product) in cases {
        let (read, expected) = (curves(proper, singular).unwrap(), silhouette(product));
        assert_eq!(read.polynomial(), expected.polynomial(), "{product}");
        assert_eq!(read.variables(), expected.variables());
    }
}

#[test]
fn a_refusal_names_its_curve() {
    let error = curves("x^4 + y*z^3", "y + * z").unwrap_err();
    assert!(error.detail.starts_with("In the singular image, line 1, column 5"), "{error}");
    assert_eq!(curves("x^4 + y*z^3", "y^2").unwrap_err().code, "wrong_degree");
    assert_eq!(curves("x^2 + y*z", "0").unwrap_err().code, "zero");
    assert_eq!(curves("x^200", "y^36").unwrap_err().code, "limit_exceeded");
}

#[test]
fn pinch_points_are_read_in_the_variables_of_the_silhouette() {
    let read = silhouette("QQ[c,b,a]; a^2 + b*c");
    let curve = |text: &str| read.read_curve(text.as_bytes(), &Limits::default());
    assert_eq!(curve("a").unwrap(), polynomial(&[("1", [0, 0, 1])]));
    assert_eq!(curve("b = 2").unwrap(), polynomial(&[("1", [0, 1, 0]), ("-2", [0, 0, 1])]));
    assert_eq!(curve("c2b").unwrap(), polynomial(&[("1", [2, 1, 0])]));
    assert_eq!(curve("a - 1").unwrap_err().code, "not_homogeneous");
    assert_eq!(curve("x").unwrap_err().code, "variables");
}

#[test]
fn surfaces_are_homogeneous_or_affine() {
    let paraboloid = polynomial(&[("1", [0, 0, 1, 1]), ("-1", [2, 0, 0, 0]), ("-1", [0, 2, 0, 0])]);
    let cases = [
        ("w*z - x^2 - y^2", "x y z w"),
        ("t*z - x^2 - y^2", "x y z t"),
        ("z = x^2 + y^2", "x y z w"),
        ("F = Z - X^2 - Y^2", "X Y Z W"),
        ("x3 = x1^2 + x2^2", "x1 x2 x3 x4"),
        ("zw-x2-y2", "x y z w"),
        ("var('w x y z')\nz - x^2 - y^2", "x y z w"),
    ];
    for (text, variables) in cases {
        assert_eq!(*surface(text).polynomial(), paraboloid, "{text}");
        assert_eq!(surface(text).variables()[..], names(variables), "{text}");
    }
    assert_eq!(surface("w^2 - x*y").variables()[..], names("x y z w"));
    assert_eq!(surface("x^2 + y^2 = 1").variables()[..], names("x y z w"));
    for (text, code) in
        [("x*y + z + w", "not_homogeneous"), ("x + y", "wrong_degree"), ("0", "zero")]
    {
        assert_eq!(text.parse::<Surface>().unwrap_err().code, code);
    }
}

#[test]
fn two_surfaces_share_their_variables() {
    let (first, second) =
        Surface::read_pair(b"d^2 + a*b", b"d^2 + b*c", None, &Limits::default()).unwrap();
    assert_eq!(first.variables()[..], names("a b c d"));
    assert_eq!(*first.polynomial(), polynomial(&[("1", [0, 0, 0, 2]), ("1", [1, 1, 0, 0])]));
    assert_eq!(*second.polynomial(), polynomial(&[("1", [0, 0, 0, 2]), ("1", [0, 1, 1, 0])]));
}

#[test]
fn centres() {
    let point = |text| Surface::read_point(text, &Limits::default());
    for text in ["0:-3/2:10:1", "(0 : −1.5 : 1e1 : 1)", "0, -3/2, 10", "[0,-6/4,2*5,1]"] {
        assert_eq!(point(text).unwrap().map(|c| c.to_string()), ["0", "-3/2", "10", "1"], "{text}");
    }
    for text in
        ["", "1:2:3", "1,2", "1:2:3:4:5", "0:0:0:0", "1:2:x:4", "1:2::4", "1/0,2,3", "1,5:2:3:4"]
    {
        assert!(point(text).is_err(), "{text}");
    }
}

#[test]
fn built_polynomials_are_checked_too() {
    let code = |form| Silhouette::from_polynomial(form).err().map(|error| error.code);
    assert_eq!(code(polynomial(&[("1", [1, 0, 1])])), None);
    assert_eq!(code(polynomial(&[("0", [2])])), Some("zero"));
    assert_eq!(code(polynomial(&[("1", [3])])), Some("wrong_degree"));
    assert_eq!(code(polynomial(&[("1", [2]), ("1", [1])])), Some("not_homogeneous"));
    assert_eq!(code(polynomial(&[("1", [1, 0, 0, 1])])), Some("variables"));
}

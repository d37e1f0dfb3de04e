//! Whether two surfaces differ only by a map that fixes every line through the centre.

use super::{CoefficientField, NumberField, Surface};
use chisini_algebra::{BaseField, Polynomial};
use chisini_geometry::forward::equivalence::{Verdict, decide};
use chisini_geometry::{Control, Error};
use chisini_notation::{Reading, generator_name, print_plain};
use serde::{Deserialize, Serialize};

/// The answer to [`equivalence`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Equivalence {
    /// Whether `first(x, y, z, λw + ℓ) = c·second` for some complex `λ`, `c` and linear form `ℓ`.
    pub equivalent: bool,
    /// The four variables; the last is the direction of projection.
    pub variables: Vec<String>,
    /// The field of the input's coefficients, unless it is Q.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub base_field: Option<CoefficientField>,
    /// `λw + ℓ`, if they are equivalent. Over a field other than Q, it is given only if `λ` lies in that field.
    pub map: Option<String>,
    /// The constant `c`, if they are equivalent.
    pub constant: Option<String>,
    /// The field of `λ`, if no rational one will do.
    pub field: Option<NumberField>,
    /// The answer in words.
    pub reason: String,
    /// How the first text was read. If the two were read together, its notes cover both.
    #[serde(default)]
    pub reading: Reading,
}

/// Decides whether two surfaces are equivalent as seen from `(0:0:0:1)`, and gives the map.
pub fn equivalence(
    first: &Surface,
    second: &Surface,
    control: &Control,
) -> Result<Equivalence, Error> {
    let ground = match (&first.ground().base, &second.ground().base) {
        (BaseField::Rational, BaseField::Number(_)) => second.ground(),
        (BaseField::Number(_), BaseField::Rational) => first.ground(),
        _ if first.ground() == second.ground() => first.ground(),
        _ => {
            let detail = "The surfaces are over different fields. Read them together, as a pair.";
            return Err(Error::InvalidArgument(detail.into()));
        }
    };
    let base_field = CoefficientField::of(ground);
    let variables = first.variables().to_vec();
    let generator = generator_name(first.variables());
    let names = [&variables[..], std::slice::from_ref(&generator)].concat();
    let print = |polynomial: &Polynomial| match ground.base {
        BaseField::Rational => print_plain(polynomial, &names),
        _ => ground.print(polynomial, first.variables()),
    };
    let reading = first.reading().clone();
    Ok(match decide(first.polynomial(), second.polynomial(), &ground.base, control)? {
        Verdict::Equivalent(map) => Equivalence {
            equivalent: true,
            reason: format!(
                "Substituting the map for {} in the first gives the constant times the second.",
                variables[3]
            ),
            variables,
            reading,
            base_field,
            map: Some(print(&map.substitution)),
            constant: Some(print(&map.constant)),
            field: map
                .minimal_polynomial
                .map(|minimal| NumberField { generator, minimal_polynomial: print(&minimal) }),
        },
        Verdict::EquivalentByRoot { order, value } => Equivalence {
            equivalent: true,
            reason: format!(
                "The scale of {} is a root of order {order} of {}, which is not in the given field.",
                variables[3],
                print(&value)
            ),
            variables,
            reading,
            base_field,
            map: None,
            constant: None,
            field: None,
        },
        Verdict::Different(reason) => Equivalence {
            equivalent: false,
            variables,
            map: None,
            constant: None,
            field: None,
            reason,
            reading,
            base_field,
        },
    })
}

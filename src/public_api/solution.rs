//! Writing proved surfaces down.

use super::{NumberField, RealEmbedding, Solution};
use chisini_algebra::integer::{self, RealRoot};
use chisini_algebra::{Arrange, Polynomial, monomials};
use chisini_geometry::exact::certificate::Proved;
use chisini_geometry::{Control, Error};
use chisini_notation::{Ground, print_plain};
use dashu_int::ops::UnsignedAbs;
use dashu_int::{IBig, Sign, UBig};

/// Significant digits of a decimal: enough to determine a double.
const DIGITS: usize = 17;

/// The bits to which values are computed before they are rounded.
const PRECISION: usize = 80;

/// The surfaces by degree of their field, then the shortest first: an order that no seed changes.
/// `names` are the four variables and the generator.
pub(super) fn write_all(
    surfaces: &[Proved],
    names: &[String],
    ground: &Ground,
    control: &Control,
) -> Result<Vec<Solution>, Error> {
    let bits = |surface: &Proved| {
        surface.equation().coefficients().flatten().map(integer::bits).sum::<usize>()
    };
    let control = control.for_work(40 * surfaces.iter().map(bits).sum::<usize>());
    let mut solutions = control.map(surfaces.len(), |index| {
        Ok::<_, Error>((
            surfaces[index].field_degree(),
            write(&surfaces[index], names, ground, &control)?,
        ))
    })?;
    solutions.arrange_by(|(a, first), (b, second)| {
        (a, first.equation.len(), &first.equation).cmp(&(
            b,
            second.equation.len(),
            &second.equation,
        ))
    });
    Ok(solutions.into_iter().map(|(_, solution)| solution).collect())
}

fn write(
    surface: &Proved,
    names: &[String],
    ground: &Ground,
    control: &Control,
) -> Result<Solution, Error> {
    let print = |polynomial: &Polynomial| match ground.base {
        chisini_algebra::BaseField::Rational => print_plain(polynomial, names),
        _ => ground.print(polynomial, &names[..4]),
    };
    let number = |coefficients: &[IBig], denominator: UBig| {
        let terms = coefficients
            .iter()
            .enumerate()
            .map(|(power, c)| ([0, 0, 0, 0, power as u32], c.clone()));
        Polynomial::new(terms.collect(), denominator)
    };
    let in_generator = |coefficients: &[IBig]| print(&number(coefficients, UBig::ONE));
    let equation = surface.equation().to_polynomial();
    let factor = ground.tidying_factor(&equation);
    let constant = match surface.constant() {
        // One denominator for all terms halves a long constant.
        (above @ [_, _, ..], below) if !below.is_one() && ground.radicals.is_empty() => {
            let mut all = [above, &[below.clone().into()]].concat();
            integer::remove_content(&mut all);
            let below = all.pop().unwrap_or_default();
            let above = in_generator(&all);
            if below.is_one() { above } else { format!("({above})/{below}") }
        }
        // The discriminant has the degree 2d - 2 in the coefficients.
        (above, below) => {
            print(&number(above, below.clone()).scaled(&factor, 2 * equation.degree() - 2))
        }
    };
    let minimal = surface.minimal_polynomial();
    let embed = |mut root: RealRoot| {
        control.check().map(|()| embedding(surface, minimal.unwrap_or_default(), &mut root, names))
    };
    Ok(Solution {
        equation: print(&equation.scaled(&factor, 1)),
        field: minimal.map(|minimal| NumberField {
            generator: names[4].clone(),
            minimal_polynomial: in_generator(minimal),
        }),
        constant,
        world_equation: None,
        pinch_points: surface.glued().transversal,
        glued: surface.glued(),
        over_parts: chisini_geometry::pipeline::over_parts(surface),
        real_embeddings: integer::real_roots(minimal.unwrap_or_default(), || control.check())?
            .into_iter()
            .map(embed)
            .collect::<Result<_, _>>()?,
    })
}

fn embedding(
    surface: &Proved,
    minimal: &[IBig],
    root: &mut RealRoot,
    names: &[String],
) -> RealEmbedding {
    let degree = surface.equation().degree();
    let ratio = root.values(
        minimal,
        &[vec![IBig::ZERO, IBig::ONE], vec![IBig::ONE, IBig::ZERO]],
        PRECISION,
    );
    let generator = format!(
        "{}{}",
        if ratio[0].sign() == Sign::Negative { "-" } else { "" },
        decimal(&ratio[0], &ratio[1])
    );

    let values = root.values(
        minimal,
        &surface.equation().coefficients().cloned().collect::<Vec<_>>(),
        PRECISION,
    );
    let exponents = (0..=degree)
        .flat_map(|weight| monomials(weight).map(move |[x, y, z]| [x, y, z, degree - weight]));
    let equation = in_decimals(&exponents.zip(&values).collect::<Vec<_>>(), names);
    RealEmbedding { generator, equation, world_equation: None }
}

/// A sum of terms, divided by its largest coefficient and rounded. The first term is positive.
pub(super) fn in_decimals(terms: &[([usize; 4], &IBig)], names: &[String]) -> String {
    let values = || terms.iter().map(|(_, value)| *value).filter(|value| !value.is_zero());
    let largest = values().max_by_key(|value| value.unsigned_abs()).cloned().unwrap_or(IBig::ONE);
    let (sign, mut equation) = (values().next().map(IBig::sign), String::new());
    for &(exponents, value) in terms.iter().filter(|(_, value)| !value.is_zero()) {
        if !equation.is_empty() {
            equation += if Some(value.sign()) == sign { " + " } else { " - " };
        }
        equation += &decimal(value, &largest);
        for (name, exponent) in names.iter().zip(exponents).filter(|(_, exponent)| *exponent > 0) {
            equation +=
                &if exponent == 1 { format!("*{name}") } else { format!("*{name}^{exponent}") };
        }
    }
    equation
}

/// The magnitude of a non-zero quotient, written out: systems disagree on how to spell an exponent.
fn decimal(above: &IBig, below: &IBig) -> String {
    let text = integer::Decimal::new(above, below, DIGITS).positional();
    if text.contains('.') { text } else { text + ".0" }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_have_seventeen_digits_and_no_exponent() {
        let written = |above: i64, below: i64| decimal(&above.into(), &below.into());
        assert_eq!(written(2, 3), "0.66666666666666667");
        assert_eq!(written(-200, 3), "66.666666666666667");
        assert_eq!(written(1, 3_000_000), "0.00000033333333333333333");
        assert_eq!(written(7, 7), "1.0");
    }
}

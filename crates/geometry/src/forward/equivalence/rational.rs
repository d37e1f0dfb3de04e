//! Equivalence over Q, where an irrational `λ` comes with its minimal polynomial.

use super::verdict::{Map, NO_SINGLE_SCALE, not_proportional, through_centre};
use crate::types::surface_form::SurfaceForm;
use crate::types::{Control, Error};
use chisini_algebra::{Polynomial, from_public, to_public};
use dashu_int::IBig;
use num_bigint::BigInt;
use num_rational::BigRational;

fn fraction(above: &IBig, below: &IBig) -> BigRational {
    BigRational::new(to_public(above), to_public(below))
}

/// A surface as `leading·T(w + offset)`, for a monic `T` with no `w^(d-1)` term.
struct Depressed {
    leading: BigRational,
    offset: [BigRational; 3],
    /// `Aₖ` times `scaleᵏ` and a common factor.
    integral: SurfaceForm<IBig>,
    scale: IBig,
}

impl Depressed {
    fn new(polynomial: &Polynomial, name: &str, control: &Control) -> Result<Self, Error> {
        let mut integral = SurfaceForm::from_polynomial(polynomial);
        let (d, leading) = (integral.degree(), integral.leading().clone());
        if leading.is_zero() {
            return Err(through_centre(name, d));
        }
        let scale = &leading * d;
        let linear =
            [[1, 0, 0], [0, 1, 0], [0, 0, 1]].map(|exponents| integral.forms[1][exponents].clone());
        for (weight, form) in integral.forms.iter_mut().enumerate() {
            let factor = scale.pow(weight);
            form.coefficients_mut().iter_mut().for_each(|c| *c *= &factor);
        }
        for (variable, c) in linear.iter().enumerate() {
            control.check()?;
            integral.shift_by(variable, &-c);
        }
        let leading = fraction(&leading, polynomial.denominator().as_ibig());
        Ok(Self { leading, offset: linear.map(|c| fraction(&c, &scale)), integral, scale })
    }
}

/// The map, or why there is none.
pub(super) fn decide(
    first: &Polynomial,
    second: &Polynomial,
    control: &Control,
) -> Result<Result<Map, String>, Error> {
    let d = first.degree();
    let (first, second) =
        (Depressed::new(first, "first", control)?, Depressed::new(second, "second", control)?);
    Ok(scale_equation(&first, &second)
        .map(|(order, value)| map(&first, &second, d, &irreducible_factor(order, value))))
}

/// The `g` and `μ` for which exactly the `λ` with `λ^g = μ` will do.
fn scale_equation(first: &Depressed, second: &Depressed) -> Result<(usize, BigRational), String> {
    let one = BigRational::from_integer(1.into());
    let mut known = (0, one.clone());
    let forms = first.integral.forms.iter().zip(&second.integral.forms);
    for (weight, (a, b)) in
        forms.enumerate().skip(2).filter(|(_, (a, b))| !a.is_zero() || !b.is_zero())
    {
        let pairs = || a.coefficients().iter().zip(b.coefficients());
        let pivot = pairs().find(|(a, b)| !a.is_zero() && !b.is_zero());
        let Some((p, q)) = pivot.filter(|(p, q)| pairs().all(|(a, b)| a * *q == b * *p)) else {
            return Err(not_proportional(weight));
        };
        let above = p * second.integral.leading() * second.scale.pow(weight);
        let mut next =
            (weight, fraction(&above, &(q * first.integral.leading() * first.scale.pow(weight))));
        while next.0 > 0 {
            let quotient = known.0 / next.0;
            let rest = (known.0 % next.0, known.1 / next.1.pow(quotient as i32));
            known = std::mem::replace(&mut next, rest);
        }
        if next.1 != one {
            return Err(NO_SINGLE_SCALE.into());
        }
    }
    Ok((known.0.max(1), known.1))
}

fn exact_root(value: &BigRational, order: usize) -> Option<BigRational> {
    let root = |part: &BigInt| to_public(&from_public(part).nth_root(order));
    let exists = order % 2 == 1 || value.numer().sign() != num_bigint::Sign::Minus;
    exists
        .then(|| BigRational::new(root(value.numer()), root(value.denom())))
        .filter(|root| root.pow(order as i32) == *value)
}

/// A monic irreducible factor of `λ^order - value`, by Capelli's theorem.
fn irreducible_factor(order: usize, value: BigRational) -> Vec<BigRational> {
    let number = |n: i32| BigRational::from_integer(n.into());
    let mut divisors = (1..=order).rev().filter(|divisor| order.is_multiple_of(*divisor));
    let (order, value) = divisors
        .find_map(|divisor| Some((order / divisor, exact_root(&value, divisor)?)))
        .unwrap_or((order, value));
    let terms = match exact_root(&(&value / number(-4)), 4).filter(|_| order.is_multiple_of(4)) {
        Some(b) => {
            vec![(0, &b * &b * number(2)), (order / 4, b * number(2)), (order / 2, number(1))]
        }
        None => vec![(0, -value), (order, number(1))],
    };
    let mut factor = vec![number(0); terms[terms.len() - 1].0 + 1];
    terms.into_iter().for_each(|(power, c)| factor[power] = c);
    factor
}

fn map(first: &Depressed, second: &Depressed, d: usize, minimal: &[BigRational]) -> Map {
    let times_lambda = |mut element: Vec<BigRational>| {
        element.insert(0, BigRational::default());
        let overflow = element.pop().unwrap_or_default();
        element.iter().zip(minimal).map(|(c, m)| c - m * &overflow).collect::<Vec<_>>()
    };
    let constant = |value: BigRational| {
        [vec![value], vec![BigRational::default(); minimal.len() - 2]].concat()
    };
    let terms = |variable: Option<usize>, element: Vec<BigRational>| {
        let exponents = move |power: usize| {
            std::array::from_fn(|slot| {
                if slot == 4 { power as u32 } else { u32::from(Some(slot) == variable) }
            })
        };
        element.into_iter().enumerate().map(move |(power, c)| (exponents(power), c))
    };
    // ℓ = λ·(second offset) - (first offset), and c = λ^d·(first leading)/(second leading).
    let scaled =
        second.offset.iter().cloned().chain([BigRational::from_integer(1.into())]).enumerate();
    let scaled = scaled.flat_map(|(variable, c)| terms(Some(variable), times_lambda(constant(c))));
    let subtracted =
        first.offset.iter().enumerate().flat_map(|(variable, c)| terms(Some(variable), vec![-c]));
    let ratio =
        (0..d).fold(constant(&first.leading / &second.leading), |element, _| times_lambda(element));
    let minimal_polynomial = (minimal.len() > 2).then(|| {
        Polynomial::from_integers(
            Polynomial::from_terms(terms(None, minimal.to_vec())).numerators().to_vec(),
        )
    });
    Map {
        substitution: Polynomial::from_terms(scaled.chain(subtracted)),
        constant: Polynomial::from_terms(terms(None, ratio)),
        minimal_polynomial,
    }
}

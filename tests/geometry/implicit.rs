//! The equation of a parametrised surface, by linear algebra on some of its points.

use dashu_int::IBig;

pub fn monomials(variables: usize, degree: usize) -> Vec<Vec<usize>> {
    if variables == 1 {
        return vec![vec![degree]];
    }
    let with = |first| {
        monomials(variables - 1, degree - first)
            .into_iter()
            .map(move |rest| [vec![first], rest].concat())
    };
    (0..=degree).flat_map(with).collect()
}

pub fn term(
    coefficient: impl std::fmt::Display,
    variables: &[impl AsRef<str>],
    exponents: &[usize],
) -> String {
    let powers = variables
        .iter()
        .zip(exponents)
        .map(|(name, exponent)| format!("*({})^{exponent}", name.as_ref()));
    format!("({coefficient}){}", powers.collect::<String>())
}

/// The one form of this degree that vanishes at the points.
pub fn equation(degree: usize, points: impl Iterator<Item = [i64; 4]>) -> String {
    let monomials = monomials(4, degree);
    let value = |point: [i64; 4], exponents: &Vec<usize>| {
        (0..4).map(|k| IBig::from(point[k]).pow(exponents[k])).product()
    };
    let mut rows: Vec<Vec<IBig>> = points
        .take(monomials.len() + 20)
        .map(|point| monomials.iter().map(|m| value(point, m)).collect())
        .collect();

    // Bareiss's elimination. The last column is the free one, as the surface has an x^d term.
    let (last, mut previous) = (monomials.len() - 1, IBig::ONE);
    for column in 0..last {
        let index = (column..rows.len()).find(|row| !rows[*row][column].is_zero()).unwrap();
        rows.swap(column, index);
        let (done, rest) = rows.split_at_mut(column + 1);
        let pivot = &done[column];
        for row in rest {
            for k in column + 1..=last {
                row[k] = (&row[k] * &pivot[column] - &row[column] * &pivot[k]) / &previous;
            }
        }
        previous = pivot[column].clone();
    }
    let mut solution = vec![previous; last + 1];
    for column in (0..last).rev() {
        let sum: IBig = (column + 1..=last).map(|k| &rows[column][k] * &solution[k]).sum();
        solution[column] = -sum / &rows[column][column];
    }
    solution
        .iter()
        .zip(&monomials)
        .map(|(c, m)| term(c, &["x", "y", "z", "w"], m))
        .collect::<Vec<_>>()
        .join(" + ")
}

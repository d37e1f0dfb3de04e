//! The lattice reduction of Lenstra, Lenstra and Lovász, in de Weger's exact form.

use super::rounded_quotient;
use dashu_int::IBig;

/// Makes independent vectors short. It stops as soon as `check` fails.
pub fn reduce_lattice<E>(
    basis: &mut [Vec<IBig>],
    check: impl Fn() -> Result<(), E>,
) -> Result<(), E> {
    // The Gram determinants of the first vectors, and the Gram–Schmidt coefficients times those.
    let (mut volumes, mut lambda) = (vec![IBig::ONE], Vec::<Vec<IBig>>::new());
    let mut k = 0;
    while k < basis.len() {
        check()?;
        if k == lambda.len() {
            let mut row: Vec<IBig> = Vec::new();
            for j in 0..=k {
                let dot: IBig = basis[k].iter().zip(&basis[j]).map(|(a, b)| a * b).sum();
                let other = lambda.get(j).unwrap_or(&row);
                let entry = (0..j)
                    .fold(dot, |u, i| (u * &volumes[i + 1] - &row[i] * &other[i]) / &volumes[i]);
                row.push(entry);
            }
            volumes.extend(row.pop());
            lambda.push(row);
        }
        let mut shorten = |j: usize, lambda: &mut [Vec<IBig>]| {
            let multiple = rounded_quotient(&lambda[k][j], &volumes[j + 1]);
            if !multiple.is_zero() {
                subtract(basis, k, j, &multiple);
                subtract(lambda, k, j, &multiple);
                lambda[k][j] -= multiple * &volumes[j + 1];
            }
        };
        if k > 0 {
            shorten(k - 1, &mut lambda);
            let shared = lambda[k][k - 1].clone();
            let swapped = (&volumes[k + 1] * &volumes[k - 1] + shared.sqr()) / &volumes[k];
            if &swapped * 10 < &volumes[k] * 9 {
                basis.swap(k - 1, k);
                lambda.swap(k - 1, k);
                lambda[k - 1].pop();
                lambda[k].push(shared.clone());
                for row in &mut lambda[k + 1..] {
                    let next = (&volumes[k + 1] * &row[k - 1] - &shared * &row[k]) / &volumes[k];
                    row[k - 1] = (&swapped * &row[k] + &shared * &next) / &volumes[k + 1];
                    row[k] = next;
                }
                volumes[k] = swapped;
                k -= 1;
                continue;
            }
            (0..k - 1).rev().for_each(|j| shorten(j, &mut lambda));
        }
        k += 1;
    }
    Ok(())
}

fn subtract(rows: &mut [Vec<IBig>], from: usize, row: usize, multiple: &IBig) {
    let (earlier, later) = rows.split_at_mut(from);
    later[0].iter_mut().zip(&earlier[row]).for_each(|(slot, c)| *slot -= c * multiple);
}

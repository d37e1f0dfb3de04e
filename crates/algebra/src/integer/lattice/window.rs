//! As many steps of the reduction as the leading bits decide, in the manner of Lehmer's gcd.

/// Lovász's constant.
const ORDER: f64 = 0.9;

/// The least height that is told from zero. It bounds the factors of the steps.
const FLOOR: f64 = 1.0 / (1u64 << 38) as f64;

/// Whole numbers up to here are exact in a float.
const EXACT: f64 = (1u64 << 52) as f64;

/// The unimodular matrix that reduces a lower triangular one, in which only the last row is out of order.
pub(super) fn reduce(mut rows: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let size = rows.len();
    rows.iter_mut().for_each(|row| row.resize(size, 0.0));
    rows[size - 1][size - 1] = rows[size - 1][size - 1].max(FLOOR);
    let unit = |index: usize| (0..size).map(|k| f64::from(u8::from(k == index))).collect();
    let (mut steps, mut k): (Vec<Vec<f64>>, _) = ((0..size).map(unit).collect(), size - 1);
    while k < size && shorten(&mut rows, &mut steps, k, k - 1) {
        let (along, own) = (rows[k][k - 1], rows[k][k]);
        let square = along * along + own * own;
        if square < ORDER * rows[k - 1][k - 1].powi(2) {
            rows.swap(k - 1, k);
            steps.swap(k - 1, k);
            // Givens's rotation makes the matrix triangular again.
            let (cosine, sine) = (along / square.sqrt(), own / square.sqrt());
            for row in &mut rows[k - 1..] {
                let (a, b) = (row[k - 1], row[k]);
                (row[k - 1], row[k]) = (cosine * a + sine * b, cosine * b - sine * a);
            }
            k = (k - 1).max(1);
        } else if (0..k - 1).rev().all(|j| shorten(&mut rows, &mut steps, k, j)) {
            k += 1;
        } else {
            break;
        }
    }
    steps
}

/// Subtracts the best multiple of row `j` from row `k`, unless the steps would become inexact.
fn shorten(rows: &mut [Vec<f64>], steps: &mut [Vec<f64>], k: usize, j: usize) -> bool {
    if rows[k][j].abs() <= 0.51 * rows[j][j].abs() {
        return true;
    }
    let ratio = rows[k][j] / rows[j][j];
    let factor = (ratio + 0.5f64.copysign(ratio)) as i64 as f64;
    let is_exact =
        steps[k].iter().zip(&steps[j]).all(|(a, b)| a.abs() + (factor * b).abs() < EXACT);
    if is_exact {
        for (matrix, length) in [(rows, j + 1), (steps, usize::MAX)] {
            let (earlier, later) = matrix.split_at_mut(k);
            later[0].iter_mut().zip(&earlier[j]).take(length).for_each(|(a, b)| *a -= factor * b);
        }
    }
    is_exact
}

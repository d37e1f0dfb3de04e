//! Primes of the size that the kernels take.

use super::{Field, PrimeField};
use std::sync::{Mutex, PoisonError};

/// Decides primality of an odd number below 2²⁸. Miller's test is exact there with these bases.
pub fn is_prime(odd: u32) -> bool {
    for small in [3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61] {
        if odd.is_multiple_of(small) {
            return odd == small;
        }
    }
    let ring = PrimeField::new(odd);
    let (one, twos) = (ring.one(), (odd - 1).trailing_zeros());
    [2, 7, 61].into_iter().all(|base| {
        let start = ring.pow(ring.integer(base), ((odd - 1) >> twos).into());
        let squares = std::iter::successors(Some(start), |a| Some(ring.mul(*a, *a)));
        start == one || squares.take(twos as usize).any(|a| a == ring.neg(one))
    })
}

/// The primes above 2²⁷, from the largest down. They are found once for the whole process.
pub fn descending() -> impl Iterator<Item = PrimeField> {
    static FOUND: Mutex<Vec<PrimeField>> = Mutex::new(Vec::new());
    (0..).map_while(|index| {
        let mut found = FOUND.lock().unwrap_or_else(PoisonError::into_inner);
        if index == found.len() {
            let above = found.last().map_or(1 << PrimeField::BITS, PrimeField::characteristic);
            let mut odd = (1 << (PrimeField::BITS - 1)..above).rev().filter(|n| n % 2 == 1);
            found.push(PrimeField::new(odd.find(|n| is_prime(*n))?));
        }
        Some(found[index])
    })
}

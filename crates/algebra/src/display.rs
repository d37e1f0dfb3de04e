//! A polynomial as text, for one who holds no names for its variables.

use crate::Polynomial;
use std::fmt::{Display, Formatter, Result};

/// Calls the variables `x`, `y`, `z` and `w`, and a number field's generator `a`.
impl Display for Polynomial {
    fn fmt(&self, formatter: &mut Formatter) -> Result {
        let mut text = String::new();
        for (exponents, coefficient) in self.terms() {
            let number = coefficient.to_string();
            let magnitude = number.trim_start_matches('-');
            text += match (text.is_empty(), magnitude == number) {
                (true, true) => "",
                (true, false) => "-",
                (false, true) => " + ",
                (false, false) => " - ",
            };
            let powers = "xyzwa".chars().zip(exponents).filter_map(|(name, power)| match power {
                0 => None,
                1 => Some(name.to_string()),
                _ => Some(format!("{name}^{power}")),
            });
            let number = (magnitude != "1" || exponents == [0; 5]).then(|| magnitude.to_owned());
            text += &number.into_iter().chain(powers).collect::<Vec<_>>().join("*");
        }
        formatter.write_str(if text.is_empty() { "0" } else { &text })
    }
}

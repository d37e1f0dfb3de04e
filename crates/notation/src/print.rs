//! Polynomial to text.

use chisini_algebra::{Exponents, Polynomial};
use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_int::{IBig, Sign, UBig};
use std::fmt::Write;

/// The slot of a number field's generator in [`Exponents`].
const GENERATOR: usize = 4;

/// How a notation spells a term. Each pair goes before and after what it marks.
#[derive(Clone, Copy)]
pub struct Style {
    pub times: &'static str,
    pub power: [&'static str; 2],
    /// Before, between and after a numerator and its denominator.
    pub fraction: [&'static str; 3],
}

impl Style {
    pub const PLAIN: Self = Self { times: "*", power: ["^", ""], fraction: ["", "/", ""] };
    /// Python's `/` would round, and its `^` is not a power.
    pub const PYTHON: Self =
        Self { power: ["**", ""], fraction: ["Rational(", ", ", ")"], ..Self::PLAIN };
    pub const LATEX: Self =
        Self { times: " ", power: ["^{", "}"], fraction: ["\\frac{", "}{", "}"] };
}

/// Writes a polynomial with `+ - * / ^` and parentheses. `names` cover the variables that occur.
pub fn print_plain(polynomial: &Polynomial, names: &[String]) -> String {
    print(polynomial, names, Style::PLAIN)
}

/// Writes a polynomial, with each coefficient in a number field gathered in parentheses.
pub fn print(polynomial: &Polynomial, names: &[String], style: Style) -> String {
    print_spelled(polynomial, names, &[], style)
}

/// Writes the `k`-th power of the generator as `words[k]`, if there is such a word.
pub(super) fn print_spelled(
    polynomial: &Polynomial,
    names: &[String],
    words: &[String],
    style: Style,
) -> String {
    let mut printer = Printer { text: String::new(), names, words, style };
    let denominator = polynomial.denominator();
    let same_monomial = |a: &Term, b: &Term| a.0[..GENERATOR] == b.0[..GENERATOR];
    for (index, group) in polynomial.numerators().chunk_by(same_monomial).enumerate() {
        let mut monomial = group[0].0;
        monomial[GENERATOR] = 0;
        if group.len() == 1 || monomial == [0; 5] {
            printer.sum(group, denominator, index == 0, |exponents| *exponents);
        } else {
            printer.sign(Sign::Positive, index == 0);
            printer.text.push('(');
            printer.sum(group, denominator, true, |exponents| [0, 0, 0, 0, exponents[GENERATOR]]);
            printer.text.push(')');
            printer.monomial(&monomial, true);
        }
    }
    if printer.text.is_empty() { "0".into() } else { printer.text }
}

type Term = (Exponents, IBig);

struct Printer<'a> {
    text: String,
    names: &'a [String],
    words: &'a [String],
    style: Style,
}

impl Printer<'_> {
    fn sum(
        &mut self,
        terms: &[Term],
        denominator: &UBig,
        leading: bool,
        shown: impl Fn(&Exponents) -> Exponents,
    ) {
        for (index, (exponents, numerator)) in terms.iter().enumerate() {
            let exponents = shown(exponents);
            self.sign(numerator.sign(), leading && index == 0);
            let magnitude = numerator.unsigned_abs();
            let has_coefficient = magnitude != *denominator || exponents == [0; 5];
            if has_coefficient {
                self.coefficient(&magnitude, denominator);
            }
            self.monomial(&exponents, has_coefficient);
        }
    }

    fn sign(&mut self, sign: Sign, leading: bool) {
        self.text += match (sign, leading) {
            (Sign::Positive, true) => "",
            (Sign::Negative, true) => "-",
            (Sign::Positive, false) => " + ",
            (Sign::Negative, false) => " - ",
        };
    }

    fn coefficient(&mut self, numerator: &UBig, denominator: &UBig) {
        let common = if denominator.is_one() { UBig::ONE } else { numerator.gcd(denominator) };
        let (above, below) = (numerator / &common, denominator / &common);
        let [before, between, after] = self.style.fraction;
        // Writing to a `String` cannot fail.
        let _ = if below.is_one() {
            write!(self.text, "{above}")
        } else {
            write!(self.text, "{before}{above}{between}{below}{after}")
        };
    }

    fn monomial(&mut self, exponents: &Exponents, mut follows_factor: bool) {
        for slot in [GENERATOR, 0, 1, 2, 3] {
            let word = self.words.get(exponents[slot] as usize).filter(|_| slot == GENERATOR);
            let (exponent @ 1.., Some(name)) = (exponents[slot], word.or(self.names.get(slot)))
            else {
                continue;
            };
            if follows_factor {
                self.text += self.style.times;
            }
            follows_factor = true;
            self.text += name;
            if exponent > 1 && word.is_none() {
                let [before, after] = self.style.power;
                let _ = write!(self.text, "{before}{exponent}{after}");
            }
        }
    }
}

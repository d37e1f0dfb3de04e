//! Turns words into variables. A word such as `x2y` has several meanings, so each is a mode.

use super::clean::GREEK_LETTERS;
use super::fault::{Fault, Outcome, quote};
use super::lexer::{LONGEST_NAME, canonical};
use super::scan::{split_digits, split_while, starts_with_digit};
use chisini_algebra::Exponents;

/// The code of a fault that rules a mode out, and is no fault of the text.
pub(super) const IMPLAUSIBLE: &str = "implausible";
/// The code of a fault in the number or the choice of the variables.
pub(super) const VARIABLES: &str = "variables";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mode<'a> {
    /// Each word is one name.
    Whole,
    /// Singular's short form: `x2y3` is `x^2*y^3`.
    Short,
    /// Each letter starts a name: `xy` is `x*y`, and `x1x2` is `x1*x2`.
    Touching,
    /// Each word is made of these names. If they are single letters, digits are exponents.
    Known(&'a [String]),
}

/// A word's monomial, split where a following `^` would bind.
#[derive(Default)]
pub(super) struct Monomial {
    pub front: Option<Exponents>,
    pub last: Exponents,
    /// Whether the last factor has an exponent in short form.
    pub is_raised: bool,
}

/// The variables met so far. Each has a slot in [`Exponents`].
pub(super) struct Names<'a> {
    pub mode: Mode<'a>,
    pub found: Vec<String>,
    /// Where each was first met.
    pub offsets: Vec<usize>,
    /// The first word that another mode would read otherwise.
    pub doubtful_word: Option<(String, usize)>,
    pub saw_short_form: bool,
    /// Whether a word had several letters that may be, or were, several names.
    pub saw_touching: bool,
    /// Where a number was first read as `2e3` is.
    pub first_scientific: Option<usize>,
}

/// Whether the letters are among `x`, `y`, `z`, `w`, `t`, all in one case.
pub(super) fn are_coordinates(letters: &str) -> bool {
    ["xyzwt", "XYZWT"].iter().any(|all| letters.chars().all(|letter| all.contains(letter)))
}

fn implausible() -> Box<Fault> {
    Fault::new(IMPLAUSIBLE, "")
}

/// The part of a word before its subscript or index.
fn head(word: &str) -> &str {
    split_while(word, |byte| !b"_([.".contains(&byte)).0
}

fn is_indivisible(word: &str) -> bool {
    let stem = head(word).trim_end_matches(|c: char| c.is_ascii_digit());
    stem == "Subscript" || GREEK_LETTERS.iter().any(|greek| greek.eq_ignore_ascii_case(stem))
}

fn repeats_a_letter(word: &str) -> bool {
    let letters = word.char_indices().filter(|(_, c)| c.is_alphabetic());
    letters.into_iter().any(|(index, letter)| word[..index].contains(letter))
}

impl<'a> Names<'a> {
    pub fn new(mode: Mode<'a>) -> Self {
        let (found, offsets) = Default::default();
        Self {
            mode,
            found,
            offsets,
            doubtful_word: None,
            saw_short_form: false,
            saw_touching: false,
            first_scientific: None,
        }
    }

    pub fn resolve(&mut self, word: &str, offset: usize) -> Outcome<Monomial> {
        let mut monomial = Monomial::default();
        if let Some(slot) = self.slot_of(word) {
            monomial.last[slot] = 1;
            return Ok(monomial);
        }
        if word.len() > LONGEST_NAME {
            let message = format!("A name may have at most {LONGEST_NAME} bytes. Shorten it.");
            return Err(Fault::syntax(message));
        }
        let respelled = word.ends_with([']', ')']).then(|| canonical(word));
        let word = respelled.as_deref().unwrap_or(word);
        let mut rest = word;
        while !rest.is_empty() {
            let (name, digits) = self.first_factor(word, rest, offset)?;
            rest = &rest[name.len() + digits.len()..];
            if monomial.last != [0; 5] {
                let front = monomial.front.unwrap_or_default();
                monomial.front =
                    Some(std::array::from_fn(|slot| front[slot] + monomial.last[slot]));
                self.saw_touching = true;
            }
            monomial.is_raised = !digits.is_empty();
            self.saw_short_form |= monomial.is_raised;
            monomial.last = [0; 5];
            monomial.last[self.slot(name, offset)?] = digits.parse().unwrap_or(1);
        }
        Ok(monomial)
    }

    /// The name that starts `rest`, which ends `word`, and its exponent in short form.
    fn first_factor<'w>(
        &mut self,
        word: &str,
        rest: &'w str,
        offset: usize,
    ) -> Outcome<(&'w str, &'w str)> {
        let (letter, after) = rest.split_at(rest.ceil_char_boundary(1));
        let is_first = rest.len() == word.len();
        match self.mode {
            Mode::Whole => self.check_whole(word, offset).map(|()| (rest, "")),
            Mode::Short => {
                let is_plausible = !is_first || head(word) == word && !repeats_a_letter(word);
                let digits = short_exponent(after).filter(|_| is_plausible);
                Ok((letter, digits.ok_or_else(implausible)?))
            }
            Mode::Touching if is_first && is_indivisible(word) => Ok((rest, "")),
            Mode::Touching => {
                let (digits, after) = split_digits(after);
                if digits.is_empty() && head(after).contains(letter) {
                    return Err(implausible());
                }
                let is_last = head(after).is_empty();
                Ok((if is_last { rest } else { &rest[..rest.len() - after.len()] }, ""))
            }
            Mode::Known(names) => {
                let are_letters = names.iter().all(|name| name.chars().count() == 1);
                let fits = |name: &&String| {
                    let after = rest.strip_prefix(name.as_str());
                    after.is_some_and(|after| are_letters || !starts_with_digit(after))
                };
                let name = names.iter().filter(fits).max_by_key(|name| name.len());
                let split = name.map(|name| rest.split_at(name.len()));
                let factor = split.and_then(|(name, after)| Some((name, short_exponent(after)?)));
                factor.ok_or_else(|| unknown_name(word, names))
            }
        }
    }

    fn check_whole(&mut self, word: &str, offset: usize) -> Outcome<()> {
        let head = head(word);
        let letters: String = head.chars().filter(|c| c.is_alphabetic()).collect();
        if is_indivisible(word) || head == letters && letters.chars().count() < 2 {
            return Ok(());
        }
        self.doubtful_word.get_or_insert_with(|| (word.into(), offset));
        self.saw_touching |= letters.chars().count() > 1;
        // Nobody names a variable `xy`, `uv` or `a2b3` without saying so.
        let pieces = head.split(|c: char| c.is_ascii_digit()).filter(|piece| !piece.is_empty());
        let span =
            letters.bytes().max().zip(letters.bytes().min()).map(|(last, first)| last - first);
        let are_related = are_coordinates(&letters) || span <= Some(3);
        let is_product = letters.len() > 1 && are_related && !repeats_a_letter(head);
        if is_product || pieces.count() > 1 { Err(implausible()) } else { Ok(()) }
    }

    fn slot_of(&self, name: &str) -> Option<usize> {
        // Names are a few bytes long, where a call to `memcmp` costs more than the comparison.
        self.found
            .iter()
            .position(|found| found.len() == name.len() && found.bytes().eq(name.bytes()))
    }

    fn slot(&mut self, name: &str, offset: usize) -> Outcome<usize> {
        if let Some(slot) = self.slot_of(name) {
            return Ok(slot);
        }
        self.found.push(name.into());
        self.offsets.push(offset);
        if self.is_full() {
            return Err(Fault::new(VARIABLES, "There are too many variables."));
        }
        Ok(self.found.len() - 1)
    }

    /// Whether the variables have outgrown the slots.
    pub fn is_full(&self) -> bool {
        self.found.len() > Exponents::default().len()
    }

    /// Whether a bracket after the word more likely holds its arguments than a factor.
    pub fn is_function(&self, word: &str) -> bool {
        self.mode == Mode::Whole
            && word.chars().nth(1).is_some()
            && word.chars().all(char::is_alphabetic)
            && !is_indivisible(word)
    }

    /// The refusal of `x2^3`, where digits cannot be an exponent.
    pub fn raised_twice(&self, word: &str) -> Box<Fault> {
        match self.mode {
            Mode::Known(names) => unknown_name(word, names),
            _ => implausible(),
        }
    }
}

/// The leading digits, unless Singular would never print them as an exponent.
fn short_exponent(text: &str) -> Option<&str> {
    let digits = split_digits(text).0;
    (digits != "1" && !digits.starts_with('0') && digits.len() <= 6).then_some(digits)
}

fn unknown_name(word: &str, names: &[String]) -> Box<Fault> {
    let message = format!(
        "{} is not among the variables {}. Correct it, or give it a rational value.",
        quote(word),
        names.join(", ")
    );
    Fault::new(VARIABLES, message)
}

//! What a declaration or a command says about the field, in any system's words.

use crate::fault::{Fault, Outcome};
use crate::scan::{
    lists, split_digits, split_group, split_identifier, split_list, starts_with_digit, words,
};

const FINITE_FIELDS: &str =
    "GF FF FiniteField GaloisField finite_field Zmod IntegerModRing Integers residue_ring";

/// A piece of the cleaned text that determines the field. It is evaluated later, as it may use
/// definitions.
#[derive(Clone, Debug)]
pub(crate) enum Claim<'a> {
    /// A prime, or the minimal polynomial of a generator that has the name of its variable.
    Modulus(&'a str),
    /// The prime of Singular's bare `ring r;`.
    Prime(u64),
    /// A number that the field holds, as in `QQ[sqrt(5)]`.
    Number(&'a str),
    Generator(Generator<'a>),
}

/// A named generator of a number field.
#[derive(Clone, Debug)]
pub(crate) struct Generator<'a> {
    pub name: Option<String>,
    /// `NumberField`, `QuadraticField` or `CyclotomicField`, by its first letter in lower case.
    pub kind: u8,
    pub argument: &'a str,
    /// Sage's `embedding=`.
    pub near: Option<f64>,
}

/// The claims in a statement.
pub(crate) fn claims_in(statement: &str) -> Outcome<Vec<Claim<'_>>> {
    let mut claims = Vec::new();
    for (word, after) in words(statement) {
        let after = after.trim_start();
        let arguments =
            split_group(after).map(|(inside, _)| split_list(inside, b",")).unwrap_or_default();
        match word {
            "ZZ" if after.starts_with('/') => claims.push(Claim::Modulus(operand(&after[1..]))),
            "modulus" | "Modulus" | "characteristic" | "Characteristic" | "mod" | "modulo"
            | "size" => {
                let value = after.trim_start_matches(['-', '=', '>', ':', ' ']);
                let is_size = word == "size" && !statement.contains("inite");
                if !is_size
                    && (value.len() < after.len() || starts_with_digit(value) || word == "mod")
                {
                    claims.push(Claim::Modulus(operand(value)));
                }
            }
            "GF" if starts_with_digit(after) => claims.push(Claim::Modulus(operand(after))),
            _ if lists(FINITE_FIELDS, word) => {
                let mut sizes = arguments
                    .iter()
                    .filter(|part| **part != "ZZ" && !part.contains(['=', '"', '\'']));
                claims.extend(sizes.next().map(|size| Claim::Modulus(size)));
                if sizes.any(|power| *power != "1") {
                    let message = "The coefficients may be residues modulo a prime, but may not lie \
                                   in a larger finite field.";
                    return Err(Fault::new("characteristic", message));
                }
            }
            "NumberField" | "number_field" | "QuadraticField" | "quadratic_field"
            | "CyclotomicField" | "cyclotomic_field" | "extension"
                if !arguments.is_empty() =>
            {
                let kind = if word == "extension" {
                    b'n'
                } else {
                    word.as_bytes()[0].to_ascii_lowercase()
                };
                let embedding = arguments.iter().find_map(|part| part.strip_prefix("embedding"));
                let near =
                    embedding.and_then(|value| value.trim_start_matches([' ', '=']).parse().ok());
                let name = generator_name(statement, word, &arguments);
                claims.push(Claim::Generator(Generator {
                    name,
                    kind,
                    argument: arguments[0],
                    near,
                }));
            }
            // Magma's `ext<Q | t^2 - 5>`.
            "ext" if after.starts_with('<') => {
                let inside = after.split_once('|').and_then(|(_, rest)| rest.split_once('>'));
                let name = generator_name(statement, word, &[]);
                let generator =
                    |(argument, _)| Generator { name, kind: b'n', argument, near: None };
                claims.extend(inside.map(generator).map(Claim::Generator));
            }
            "polynomial" if statement.contains("defining polynomial") => {
                let named = statement
                    .split_once("Field in ")
                    .map(|(_, rest)| split_identifier(rest).0.into());
                let ends =
                    [" with ", " over ", " defined"].iter().filter_map(|end| after.find(end));
                let argument = &after[..ends.min().unwrap_or(after.len())];
                claims.push(Claim::Generator(Generator {
                    name: named,
                    kind: b'n',
                    argument,
                    near: None,
                }));
            }
            // LaTeX's `\mathbb{F}_7`.
            _ if word
                .strip_prefix("F_")
                .is_some_and(|size| split_digits(size).1.is_empty() && !size.is_empty())
                && (statement.contains("domain") || statement.contains("over ")) =>
            {
                claims.push(Claim::Modulus(&word[2..]));
            }
            _ => {}
        }
        // Sage's `QQ[sqrt(5)]`.
        let is_number = |part: &&str| part.contains("sqrt(") || part.contains("^(") || *part == "I";
        if word == "QQ" && after.starts_with('[') && arguments.iter().all(is_number) {
            claims.extend(arguments.iter().map(|number| Claim::Number(number)));
        }
        // Macaulay2's `QQ[a]/(a^2 - 5)`.
        if word == "QQ"
            && let Some((_, rest)) = split_group(after).filter(|_| after.starts_with('['))
            && let Some(ideal) = rest.trim_start().strip_prefix('/').map(str::trim_start)
        {
            claims.push(Claim::Modulus(operand(ideal.strip_prefix("ideal").unwrap_or(ideal))));
        }
    }
    Ok(claims)
}

/// The number, name or group that starts the text, with its exponent.
fn operand(text: &str) -> &str {
    let text = text.trim_start();
    if let Some((_, rest)) = split_group(text) {
        return &text[..text.len() - rest.len()];
    }
    let end = text.find(|c: char| !c.is_alphanumeric() && !"_^*+-".contains(c));
    &text[..end.unwrap_or(text.len())]
}

/// The name in `K<a> := F(…)`, `K, a = F(…)` or `F(…, "a")`.
fn generator_name(statement: &str, function: &str, arguments: &[&str]) -> Option<String> {
    let (left, right) = statement.split_once('=').unwrap_or_default();
    let is_direct = words(right)
        .take(2)
        .position(|(word, _)| word == function)
        .is_some_and(|place| place == 0 || function == "extension");
    let on_the_left =
        words(left).nth(1).map(|(name, _)| name).filter(|_| is_direct && words(left).count() == 2);
    let quoted = || {
        let string = arguments
            .iter()
            .skip(1)
            .find(|part| part.contains(['"', '\'']) || part.starts_with(':'))?;
        Some(split_identifier(&string[string.find(['"', '\'', ':'])? + 1..]).0)
    };
    on_the_left.or_else(quoted).filter(|name| !name.is_empty()).map(String::from)
}

/// The minimal polynomial of a primitive `n`-th root of unity, with its constant term first.
pub(crate) fn cyclotomic(n: usize) -> Vec<i64> {
    let mut rest = vec![0; n + 1];
    (rest[0], rest[n]) = (-1, 1);
    for divisor in (1..n).filter(|divisor| n.is_multiple_of(*divisor)).map(cyclotomic) {
        let degree = divisor.len() - 1;
        for top in (degree..rest.len()).rev() {
            let digit = rest[top];
            rest[top - degree..top]
                .iter_mut()
                .zip(&divisor)
                .for_each(|(slot, c)| *slot -= digit * c);
        }
        rest.drain(..degree);
    }
    rest
}

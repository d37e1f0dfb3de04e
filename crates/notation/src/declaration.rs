//! Statements that stand around the polynomial: rings, symbols and imports.

use super::fault::{Fault, Outcome};
use super::lexer::canonical_name;
use super::scan::{find_outside_brackets, is_number, split_digits, split_group, split_identifier};
use super::scan::{lists, starts_with_digit, starts_with_letter};

/// A longer list of names is ignored.
const MOST_NAMES: usize = 64;

const HOUSEKEEPING: &str = "from import using with restart unassign interface LIB option setring short \
    use needsPackage loadPackage Clear ClearAll default SetColumns init_printing sys quit exit";
const RING_BUILDERS: &str = "PolynomialRing polynomial_ring graded_polynomial_ring ring \
    ProjectiveSpace projective_space AffineSpace";
const SYMBOL_BUILDERS: &str = "symbols Symbol var";
const SYMBOL_MACROS: &str = "@polyvar @var @variables @syms syms";
const CHARACTERISTIC_ZERO: &str = "QQ ZZ RR CC QQbar Rationals RationalField Integers IntegerRing";
const FINITE_FIELDS: &str =
    "GF FF FiniteField GaloisField finite_field Zmod IntegerModRing residue_ring modulus Modulus";
const NUMBER_FIELDS: &str = "minpoly NumberField number_field QuadraticField quadratic_field \
    CyclotomicField cyclotomic_field toField";

/// What a text says of its own variables.
#[derive(Clone, Debug, Default)]
pub(super) struct Declared {
    /// In their order. Empty if the text names none.
    pub names: Vec<String>,
    /// Whether they are a ring's, so that any other name is a mistake.
    pub is_ring: bool,
    /// Whether the text is Singular's, where `2x^2` means `(2x)^2`.
    pub is_singular: bool,
}

impl Declared {
    /// Takes note of the statement, if it is a declaration.
    pub fn absorb(&mut self, statement: &str) -> Outcome<bool> {
        let first = statement.split_whitespace().next().unwrap_or_default();
        let (keyword, after) = split_identifier(statement);
        if keyword == "ring" && after.starts_with(' ') && starts_with_letter(after.trim_start()) {
            return self.singular_ring(after);
        }
        if lists(SYMBOL_MACROS, first) {
            self.add_symbols(name_list(&statement[first.len()..]));
            return Ok(true);
        }
        if lists(HOUSEKEEPING, keyword) && !statement.contains(['+', '-', '^']) {
            return Ok(true);
        }
        let (left, right) = match find_outside_brackets(statement, |byte| byte == b'=') {
            Some(index) => (&statement[..index], statement[index + 1..].trim()),
            None => ("", statement),
        };
        // PARI/GP frees a name with `x = 'x`.
        if right.strip_prefix('\'') == Some(left.trim()) {
            self.add_symbols(name_list(left));
            return Ok(true);
        }
        if right.starts_with("(ZZ") {
            refuse_modular(right)?;
        }
        let (head, arguments) = called_function(right);
        if keyword == "minpoly" || lists(NUMBER_FIELDS, head) {
            return Err(Fault::irrational("The declared field"));
        }
        let is_symbols = lists(SYMBOL_BUILDERS, head) && arguments.starts_with('(');
        if is_symbols {
            // After `x = symbols('x0:3')` the text may say `x[0]`.
            self.add_symbols(quoted_names(arguments));
        } else if is_ring(head, arguments) {
            refuse_modular(right)?;
            self.set_ring(ring_names(left, arguments));
        } else {
            return Ok(lists("gens inject_variables", head) && arguments.starts_with('('));
        }
        Ok(true)
    }

    /// Takes note of msolve's first two lines, and returns the text after them.
    pub fn absorb_msolve<'a>(&mut self, text: &'a str) -> Outcome<Option<&'a str>> {
        let Some((first, rest)) = text.split_once('\n') else { return Ok(None) };
        let Some((second, rest)) = rest.trim_start().split_once('\n') else { return Ok(None) };
        let (first, characteristic) = (first.trim().trim_end_matches(','), second.trim());
        if !is_number(characteristic) || !first.contains(',') {
            return Ok(None);
        }
        let names = name_list(first);
        if names.is_empty() {
            return Ok(None);
        }
        if characteristic != "0" {
            return Err(Fault::modular());
        }
        self.set_ring(names);
        Ok(Some(rest))
    }

    /// `r = 0,(x,y,z),dp` or `r = QQ[x,y,z]`.
    fn singular_ring(&mut self, text: &str) -> Outcome<bool> {
        self.is_singular = true;
        // A bare `ring r;` has characteristic 32003.
        let definition = text.split_once('=').ok_or_else(Fault::modular)?.1.trim();
        refuse_modular(definition)?;
        let parts = split_list(definition, b",");
        let field = parts.first().copied().unwrap_or_default().trim_start_matches(['(', ' ']);
        let characteristic = split_digits(field).0;
        let is_quotient = field.starts_with("integer") && field.contains(',');
        if is_quotient || !matches!(characteristic, "" | "0") {
            return Err(Fault::modular());
        }
        self.set_ring(match parts.get(1) {
            Some(names) => name_list(split_group(names).map_or(names, |(inside, _)| inside)),
            None => ring_names("", split_identifier(definition).1),
        });
        Ok(true)
    }

    fn set_ring(&mut self, names: Vec<String>) {
        if !names.is_empty() {
            (self.names, self.is_ring) = (names, true);
        }
    }

    /// Adds names that the polynomial may or may not keep to.
    pub fn add_symbols(&mut self, names: Vec<String>) {
        for name in names {
            if !self.names.contains(&name) && self.names.len() < MOST_NAMES {
                self.names.push(name);
            }
        }
    }
}

/// Splits `sympy.symbols(…)` into `symbols` and `(…)`.
fn called_function(text: &str) -> (&str, &str) {
    let (mut head, mut rest) = split_identifier(text);
    while let Some(member) = rest.strip_prefix('.').filter(|member| starts_with_letter(member)) {
        (head, rest) = split_identifier(member);
    }
    (head, rest.trim_start())
}

/// Whether `head` and what follows it make a ring or a field, rather than a number or a product.
fn is_ring(head: &str, arguments: &str) -> bool {
    if lists(RING_BUILDERS, head) || lists(FINITE_FIELDS, head) {
        return arguments.starts_with('(') || head == "GF" && starts_with_digit(arguments);
    }
    let group = split_group(arguments);
    if lists(CHARACTERISTIC_ZERO, head) {
        let is_quotient = head == "ZZ" && arguments.starts_with('/');
        return is_quotient
            || head == "Integers"
            || arguments.is_empty()
            || arguments.starts_with("()")
            || arguments.starts_with('[') && group.is_some_and(|(_, rest)| rest.is_empty());
    }
    // A field under a short name of its own, as in `kk[x,y,z]`.
    matches!(head.len(), 1 | 2)
        && arguments.starts_with('[')
        && group.is_some_and(|(inside, rest)| rest.is_empty() && name_list(inside).len() > 1)
}

pub(super) fn refuse_modular(text: &str) -> Outcome<()> {
    let tight: String = text.split_whitespace().collect();
    let is_quotient = tight.contains("ZZ/")
        || tight.split("Integers(").skip(1).any(|argument| !argument.starts_with(')'));
    let mut words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    if is_quotient || tight.contains("domain=F_") || words.any(|word| lists(FINITE_FIELDS, word)) {
        return Err(Fault::modular());
    }
    Ok(())
}

/// The names in `R<x,y,z> := …`, `QQ[x,y,z]` or `ring("x,y,z", QQ)`.
fn ring_names(left: &str, arguments: &str) -> Vec<String> {
    let angled = left.split_once('<').and_then(|(_, rest)| rest.split_once('>'));
    let names = match (angled, split_group(arguments)) {
        (Some((names, _)), _) => name_list(names),
        (_, Some(_)) if arguments.contains(['"', '\'']) => quoted_names(arguments),
        (_, Some((inside, _))) if arguments.starts_with('[') => name_list(inside),
        (_, Some((inside, _))) => {
            let list = split_list(inside, b",").into_iter().find(|part| part.starts_with('['));
            list.and_then(split_group).map(|(names, _)| name_list(names)).unwrap_or_default()
        }
        _ => Vec::new(),
    };
    // A single name is the stem of a family, as in `PolynomialRing(QQ, 'x', 3)`.
    if names.len() > 1 && !arguments.contains("=> 1:") { names } else { Vec::new() }
}

/// The names in the strings of a call, but for those of options such as `order='lex'`.
fn quoted_names(arguments: &str) -> Vec<String> {
    let pieces: Vec<&str> = arguments.split(['"', '\'']).collect();
    let is_option = |before: &str| {
        before.trim_end().strip_suffix('=').is_some_and(|key| !key.trim_end().ends_with("names"))
    };
    let strings = pieces.chunks_exact(2).filter(|pair| !is_option(pair[0])).map(|pair| pair[1]);
    name_list(&strings.collect::<Vec<_>>().join(","))
}

fn split_list<'a>(mut text: &'a str, separators: &[u8]) -> Vec<&'a str> {
    let mut parts = Vec::new();
    while let Some(index) = find_outside_brackets(text, |byte| separators.contains(&byte)) {
        parts.push(text[..index].trim());
        text = &text[index + 1..];
    }
    parts.push(text.trim());
    parts.retain(|part| !part.is_empty());
    parts
}

/// The names of a list, with ranges written out. Empty unless the whole list is understood.
pub(super) fn name_list(text: &str) -> Vec<String> {
    let mut names = Vec::new();
    let items = split_list(text, b",").into_iter().filter(|item| !item.contains('='));
    for item in items.take(MOST_NAMES) {
        let item = item.replace(" ..", "..").replace(".. ", "..");
        for part in split_list(&item, b" \n") {
            // Julia's symbol `:x`, and Mathematica's pattern `x_`.
            let part = part.trim_start_matches(':').trim_end_matches('_');
            match canonical_name(part).map(|name| vec![name]).or_else(|| range(part)) {
                Some(more) if names.len() + more.len() <= MOST_NAMES => names.extend(more),
                _ => return Vec::new(),
            }
        }
    }
    let repeats = (0..names.len()).any(|index| names[..index].contains(&names[index]));
    if repeats { Vec::new() } else { names }
}

/// `a..c`, `x_0..x_2`, `x(0..2)`, `x[1:3]`, and SymPy's `x0:3`, which stops before 3.
fn range(text: &str) -> Option<Vec<String>> {
    let (from, to) = text.split_once("..").or_else(|| text.split_once(':'))?;
    if let (&[first], &[last]) = (from.as_bytes(), to.as_bytes())
        && last.is_ascii_alphabetic()
    {
        return (first..=last)
            .map(|letter| canonical_name(&char::from(letter).to_string()))
            .collect();
    }
    let stem = from.trim_end_matches(|c: char| c.is_ascii_digit());
    let first: u32 = if stem == from { 0 } else { from[stem.len()..].parse().ok()? };
    let (last, close) = split_digits(to.strip_prefix(stem).unwrap_or(to));
    let is_inclusive = text.contains("..") || !close.is_empty();
    let end = last.parse::<u32>().ok()?.checked_add(is_inclusive.into())?;
    let indices = (first..end).take(MOST_NAMES + 1);
    indices.map(|index| canonical_name(&format!("{stem}{index}{close}"))).collect()
}

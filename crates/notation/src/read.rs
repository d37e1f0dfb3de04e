//! Reads texts under each meaning that their words can have, and keeps the one that makes sense.

use super::budget::Budget;
use super::declaration::Declared;
use super::fault::{Fault, Outcome, quote};
use super::forms::{Ambient, Expanded, coordinates, too_many_variables};
use super::names::{IMPLAUSIBLE, Mode, Names, VARIABLES};
use super::source::{Source, Text};
use super::statement::Statement;
use super::variables::{refuse_impostors, stated};
use super::{InputError, Limits, Reading};
use chisini_algebra::Polynomial;

/// Texts that share their variables, and what they must be.
pub struct Request<'a> {
    pub texts: &'a [Text<'a>],
    pub ambient: Ambient,
    /// The caller's list, which overrides the texts' own declarations.
    pub variables: Option<&'a [String]>,
    pub max_degree: usize,
    pub limits: &'a Limits,
}

/// One form for each text. A form may be zero or constant.
pub struct Forms {
    pub forms: Vec<Form>,
    /// The ambient space's coordinates.
    pub variables: Vec<String>,
    /// A declared variable that is no coordinate.
    pub spare: Option<String>,
    pub reading: Reading,
}

pub struct Form {
    pub polynomial: Polynomial,
    /// Whether the last variable was added to it.
    pub is_affine: bool,
}

pub fn read_forms(request: &Request) -> Result<Forms, InputError> {
    let count = request.ambient.coordinates();
    let given = request.variables.map(|names| stated(names, count - 1..=4)).transpose();
    let given = given.map_err(|fault| fault.located("", None))?;
    let sources = request.texts.iter().map(|&text| Source::new(text, request.limits));
    let sources = sources.collect::<Result<Vec<_>, _>>()?;
    let statements = sources.iter().map(Source::statement).collect::<Result<Vec<_>, _>>()?;
    let mut declared = Declared::default();
    for Statement { declared: own, .. } in &statements {
        declared.add_symbols(own.names.clone());
        declared.is_ring |= own.is_ring;
        declared.is_singular |= own.is_singular;
    }
    if let Some(names) = given {
        (declared.names, declared.is_ring) = (names, true);
    }
    let bytes = request.texts.iter().map(|text| text.bytes.len()).sum();
    let budget = Budget::new(request.limits, bytes, request.max_degree);
    let mut reader = Reader { request, sources: &sources, statements, declared: &declared, budget };
    reader.choose().map_err(|(index, fault)| sources[index].error(*fault))
}

/// A fault, and the index of its text.
type Refusal = (usize, Box<Fault>);

/// How far a meaning got, from worst to best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Merit {
    Implausible,
    TooManyVariables,
    /// Of degree 1, as `x2 + y2` is when each word is a name.
    Linear,
    Faulty,
    Coherent,
    /// Nothing is known of this meaning, so no other may be taken in its place.
    OverLimit,
}

struct Attempt<'n> {
    merit: Merit,
    outcome: Result<Forms, Refusal>,
    names: Names<'n>,
}

struct Reader<'a> {
    request: &'a Request<'a>,
    sources: &'a [Source<'a>],
    statements: Vec<Statement<'a>>,
    declared: &'a Declared,
    budget: Budget,
}

impl<'a> Reader<'a> {
    fn choose(&mut self) -> Result<Forms, Refusal> {
        let mut attempts = Vec::new();
        if !self.declared.names.is_empty() {
            self.attempt(Mode::Known(&self.declared.names), &mut attempts);
            // Symbols that were declared need not be all there are.
            let misses_a_name = |attempt: &Attempt| {
                attempt.outcome.as_ref().is_err_and(|(_, fault)| fault.code == VARIABLES)
            };
            if !self.declared.is_ring && attempts.iter().all(misses_a_name) {
                attempts.clear();
            }
        }
        if attempts.is_empty() {
            self.attempt_undeclared(&mut attempts);
        }
        let best = attempts.iter().map(|attempt| attempt.merit).max();
        let doubt = attempts[0].names.doubtful_word.clone();
        let mut finalists = attempts.into_iter().filter(|attempt| Some(attempt.merit) == best);
        match (finalists.next(), finalists.next()) {
            (Some(first), Some(second)) if first.merit == Merit::Coherent => {
                Err(ambiguity(&first.names, &second.names))
            }
            (Some(first), _) if first.merit > Merit::Implausible => first.outcome,
            _ => {
                let (word, offset) = doubt.unwrap_or_default();
                let message = format!(
                    "{} may be a name, a product or Singular's short form, and none of these fits \
                     the whole text. State the variables, or write `*` and `^`.",
                    quote(&word)
                );
                Err((0, Fault::ambiguous(message).at(offset)))
            }
        }
    }

    fn attempt_undeclared(&mut self, attempts: &mut Vec<Attempt<'a>>) {
        self.attempt(Mode::Whole, attempts);
        if attempts.iter().all(|attempt| attempt.names.doubtful_word.is_none()) {
            return;
        }
        let has_pair = |test: fn(&u8) -> bool| {
            let is_letter = |byte: u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
            self.sources.iter().zip(&self.statements).any(|(source, statement)| {
                let start =
                    statement.doubtful_label.as_ref().map_or(&statement.body, |l| &l.1).start;
                let body = &source.cleaned.text.as_bytes()[start..statement.body.end];
                body.windows(2).any(|pair| is_letter(pair[0]) && test(&pair[1]))
            })
        };
        if has_pair(u8::is_ascii_digit) {
            self.attempt(Mode::Short, attempts);
            if attempts.last().is_some_and(|short| short.merit > Merit::Implausible) {
                return;
            }
        }
        // With one letter to each word, `Touching` would only repeat `Whole`.
        if attempts.iter().any(|attempt| attempt.names.saw_touching) {
            self.attempt(Mode::Touching, attempts);
        }
    }

    /// Tries a mode, and tries it twice if `2e3` may hold the variable `e`.
    fn attempt(&mut self, mode: Mode<'a>, attempts: &mut Vec<Attempt<'a>>) {
        let starts_with_e =
            |names: &[String]| names.iter().any(|name| name.starts_with(['e', 'E']));
        let is_e_declared = matches!(mode, Mode::Known(names) if starts_with_e(names));
        let is_singular = mode == Mode::Short || self.declared.is_singular && is_e_declared;
        let first = self.attempt_once(mode, !is_singular);
        let is_doubtful = first.names.first_scientific.is_some()
            && (is_e_declared || starts_with_e(&first.names.found));
        attempts.push(first);
        if is_doubtful {
            attempts.push(self.attempt_once(mode, false));
        }
    }

    fn attempt_once(&mut self, mode: Mode<'a>, scientific: bool) -> Attempt<'a> {
        let mut names = Names::new(mode);
        let outcome = self.read(&mut names, scientific);
        let is_short = mode == Mode::Short;
        let merit = match &outcome {
            Err((_, fault)) if fault.code == IMPLAUSIBLE => Merit::Implausible,
            _ if is_short && !names.saw_short_form => Merit::Implausible,
            // `x2*x3 + x4` is no polynomial in `x` alone.
            Ok(_) if is_short && names.found.len() < 2 => Merit::Implausible,
            Err(_) if is_short && names.found.len() < 2 => Merit::Faulty,
            _ if names.found.len() > self.request.ambient.coordinates() => Merit::TooManyVariables,
            Err((_, fault)) if fault.code == "limit_exceeded" => Merit::OverLimit,
            Err(_) => Merit::Faulty,
            Ok(read) if read.forms.iter().all(|form| form.polynomial.degree() < 2) => Merit::Linear,
            Ok(_) => Merit::Coherent,
        };
        Attempt { merit, outcome, names }
    }

    fn read(&mut self, names: &mut Names, scientific: bool) -> Result<Forms, Refusal> {
        let mut reading = Reading::default();
        let mut expansions = Vec::new();
        // For each variable, the text in which it was first met.
        let mut homes = Vec::new();
        for index in 0..self.sources.len() {
            let expansion = self.expand(index, names, scientific, &mut reading);
            homes.resize(names.found.len(), index);
            match expansion {
                Ok(expansion) => expansions.push(expansion),
                Err(_) if names.is_full() => break,
                Err(fault) => return Err((index, fault)),
            }
        }
        let ambient = self.request.ambient;
        let is_declared = matches!(names.mode, Mode::Known(_));
        if !is_declared && !names.is_full() {
            let is_linear = |slot| expansions.iter().all(|text| text.degree_in(slot) < 2);
            refuse_impostors(names, is_linear).map_err(|(slot, fault)| (homes[slot], fault))?;
        }
        if names.found.len() > ambient.coordinates() {
            let (slot, fault) = too_many_variables(names, ambient);
            return Err((homes[slot], fault));
        }
        let declared = if is_declared { &self.declared.names[..] } else { &[] };
        let are_forms = expansions.iter().all(Expanded::is_homogeneous);
        let keeps_order = are_forms || self.request.variables.is_some();
        let variables = coordinates(&names.found, declared, ambient.coordinates(), keeps_order);
        let spare = declared.iter().find(|name| !variables.contains(name)).cloned();
        let is_new = |name: &String| !names.found.contains(name) && !declared.contains(name);
        let mut forms = Vec::new();
        for (index, expansion) in expansions.into_iter().enumerate() {
            let is_affine = !expansion.is_homogeneous() || variables.last().is_some_and(is_new);
            let polynomial = expansion.into_form(&names.found, &variables, &mut self.budget);
            forms.push(Form { polynomial: polynomial.map_err(|fault| (index, fault))?, is_affine });
        }
        reading.describe_variables(names, &variables, self.request.variables.is_some(), are_forms);
        Ok(Forms { forms, variables, spare, reading })
    }

    fn expand(
        &mut self,
        index: usize,
        names: &mut Names,
        scientific: bool,
        reading: &mut Reading,
    ) -> Outcome<Expanded> {
        let (source, statement) = (&self.sources[index], &self.statements[index]);
        let count = self.request.ambient.coordinates();
        let evaluated = source.polynomial(statement, count, names, scientific, &mut self.budget)?;
        if let Some(offset) = evaluated.findings.touching_power
            && (statement.declared.is_singular || names.saw_short_form)
        {
            let message = "Singular raises all of `2x`, `xy` or `3/2` to a power that follows it, \
                           and other systems raise only the last factor. Write `*`, or add brackets.";
            return Err(Fault::ambiguous(message).at(offset));
        }
        reading.describe_text(&source.cleaned, &evaluated);
        let term_offsets = evaluated.findings.term_offsets;
        Ok(Expanded { term_offsets, ..Expanded::new(evaluated.value, &mut self.budget)? })
    }
}

/// The refusal of a text that makes sense in two ways.
fn ambiguity(first: &Names, second: &Names) -> Refusal {
    let (message, offset) = if first.mode == second.mode {
        let message = "This may be a number in exponent notation, or a product with a variable. \
                       Write `*` before the variable, or a point in the number.";
        (message.into(), first.first_scientific)
    } else {
        let (word, offset) = first.doubtful_word.clone().unwrap_or_default();
        let message = format!(
            "{} may be a name or a monomial: the variables may be {}, or {}. State the \
             variables, or write `*` and `^`.",
            quote(&word),
            first.found.join(", "),
            second.found.join(", ")
        );
        (message, Some(offset))
    };
    (0, Box::new(Fault { code: "ambiguous", message, offset }))
}

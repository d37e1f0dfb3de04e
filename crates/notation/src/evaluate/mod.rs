//! The third stage: expands an expression or equation in one pass.
//!
//! Open brackets are kept on a stack of their own, so that no nesting overflows the thread's.

mod context;
mod refusals;
mod words;

pub(super) use context::Context;

use super::budget::Budget;
use super::expansion::{Sum, Value};
use super::fault::{Fault, Outcome};
use super::lexer::{Group, Lexer, Token};
use super::scan::closing_bracket;
use super::skipped::Spans;
use rustc_hash::FxHashMap;
use std::mem::{replace, take};

/// What the evaluator met on its way.
#[derive(Default)]
pub(super) struct Findings {
    pub is_equation: bool,
    pub has_decimals: bool,
    pub has_rounded_decimals: bool,
    /// The first power of something like `2x` or `xy`, which Singular raises as a whole.
    pub touching_power: Option<usize>,
    /// Where the first outermost term of each degree starts.
    pub term_offsets: FxHashMap<u64, usize>,
    /// The name that was taken for the imaginary unit.
    pub unit: Option<String>,
    pub has_residue: bool,
    pub spans: Spans,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Outermost,
    Bracket(u8, Group),
    /// LaTeX's `\frac`, which ends after its second argument.
    Fraction,
}

/// The state of one level of brackets.
struct Frame {
    kind: Kind,
    start: usize,
    sum: Sum,
    term: Value,
    term_start: usize,
    /// Whether the next factor is a divisor.
    divides: bool,
    /// A base that waits for its exponent, and whether a minus sign came before that.
    base: Option<(Value, bool)>,
    /// What stood before `=` or `,`.
    left: Option<Value>,
    /// The budget's `held` outside this level.
    held_outside: usize,
}

impl Frame {
    fn new(kind: Kind, start: usize, held_outside: usize) -> Self {
        let (sum, term) = (Sum::default(), Value::ONE);
        let (base, left) = (None, None);
        Self { kind, start, sum, term, term_start: start, divides: false, base, left, held_outside }
    }

    fn bytes(&self) -> usize {
        let waiting = self.base.iter().map(|(base, _)| base).chain(&self.left);
        self.sum.bytes() + self.term.bytes() + waiting.map(Value::bytes).sum::<usize>()
    }
}

/// A number, a name or a group, before it joins its term.
struct Factor {
    value: Value,
    start: usize,
    is_numeral: bool,
}

struct Evaluator<'c, 'a, 'n> {
    lexer: Lexer<'a>,
    context: &'c mut Context<'a, 'n>,
    /// How far a line must be indented for a product to continue on it, outside brackets.
    continuation_indent: usize,
    token: Token<'a>,
    frame: Frame,
    outer: Vec<Frame>,
    /// Whether Singular would take the coming factor and what precedes it as one monomial.
    touches: bool,
}

impl<'c, 'a, 'n> Evaluator<'c, 'a, 'n> {
    fn new(lexer: Lexer<'a>, context: &'c mut Context<'a, 'n>, continuation_indent: usize) -> Self {
        let frame = Frame::new(Kind::Outermost, lexer.start, context.budget.held);
        Self {
            frame,
            lexer,
            context,
            continuation_indent,
            token: Token::End,
            outer: Vec::new(),
            touches: false,
        }
    }

    /// The expression's value, or an equation's left side minus its right.
    fn evaluate(mut self) -> Outcome<Value> {
        let value = self.run().map_err(|fault| fault.at(self.lexer.start));
        let first_scientific = &mut self.context.names.first_scientific;
        *first_scientific = first_scientific.or(self.lexer.first_scientific);
        value
    }

    /// Whether this is the outermost level of the polynomial itself, and not of a definition.
    fn is_outermost(&self) -> bool {
        self.outer.is_empty() && self.context.memory.depth == 0
    }

    fn run(&mut self) -> Outcome<Value> {
        self.advance()?;
        loop {
            let mut factor = self.operand()?;
            while let Some(group) = self.absorb(factor)? {
                if self.outer.is_empty() {
                    return Ok(group);
                }
                factor = self.leave(group);
            }
        }
    }

    fn advance(&mut self) -> Outcome<()> {
        self.token = self.lexer.next()?;
        Ok(())
    }

    /// Reads signs and opening brackets up to a number or a word.
    fn operand(&mut self) -> Outcome<Factor> {
        loop {
            let start = self.lexer.start;
            if self.frame.kind == Kind::Fraction && !is_latex_argument(self.token) {
                return Err(Fault::syntax("`\\frac` needs two arguments, each in braces."));
            }
            match self.token {
                Token::Number(number) => {
                    if number.is_decimal() {
                        self.context.findings.has_decimals = true;
                        self.context.findings.has_rounded_decimals |= number.looks_rounded();
                    }
                    let value = number.value(self.context.budget)?;
                    self.advance()?;
                    return Ok(Factor { value, start, is_numeral: true });
                }
                Token::Word(word) => {
                    let value = self.word(word).map_err(|fault| fault.at(start))?;
                    return Ok(Factor { value, start, is_numeral: false });
                }
                Token::RootOf(call) => {
                    let value = self.context.root_of(call)?;
                    self.advance()?;
                    return Ok(Factor { value, start, is_numeral: false });
                }
                Token::Plus => {}
                Token::Minus => {
                    match &mut self.frame.base {
                        Some((_, is_negative)) => *is_negative ^= true,
                        None => self.frame.term.negate(),
                    }
                    self.advance()?;
                    self.refuse_repeated_minus()?;
                    continue;
                }
                Token::Open(_, Group::Equation) if !self.outer.is_empty() => {
                    return Err(self.missing_operand());
                }
                Token::Open(open, group) => self.enter(Kind::Bracket(open, group))?,
                Token::Fraction => self.enter(Kind::Fraction)?,
                _ => return Err(self.missing_operand()),
            }
            self.advance()?;
        }
    }

    fn enter(&mut self, kind: Kind) -> Outcome<()> {
        if self.outer.len() >= self.context.max_nesting {
            return Err(Fault::limit(format!(
                "Brackets are nested more than {} deep. Expand the polynomial in your own \
                 system, or raise the limit.",
                self.context.max_nesting
            )));
        }
        let inner = Frame::new(kind, self.lexer.start, self.context.budget.held);
        self.context.budget.suspend(self.frame.bytes())?;
        self.outer.push(replace(&mut self.frame, inner));
        self.touches = false;
        Ok(())
    }

    fn leave(&mut self, value: Value) -> Factor {
        let start = self.frame.start;
        self.context.budget.held = self.frame.held_outside;
        if let Some(outer) = self.outer.pop() {
            self.frame = outer;
        }
        Factor { value, start, is_numeral: false }
    }

    /// Takes in a factor and the operator after it. Returns the level's value if that ends it.
    fn absorb(&mut self, factor: Factor) -> Outcome<Option<Value>> {
        let Factor { mut value, start, mut is_numeral } = factor;
        let place = |fault: Box<Fault>| fault.at(start);
        let touches = take(&mut self.touches);
        if let Some((base, is_negative)) = self.frame.base.take() {
            if self.token == Token::Power {
                return Err(Fault::ambiguous(
                    "Systems disagree on whether `a^b^c` is `(a^b)^c` or `a^(b^c)`. Add brackets.",
                ));
            }
            if is_negative {
                value.negate();
            }
            value = self.context.tower.power(base, value, self.context.budget).map_err(place)?;
            is_numeral = false;
        } else if self.token == Token::Power && self.frame.kind != Kind::Fraction {
            if touches {
                self.context.findings.touching_power.get_or_insert(start);
            }
            self.frame.base = Some((value, false));
            return self.advance().map(|()| None);
        }
        let divided = take(&mut self.frame.divides);
        let value = if divided {
            self.context.tower.inverse(value, self.context.budget).map_err(place)?
        } else {
            value
        };
        let is_last = matches!(self.token, Token::End | Token::Equals) && self.is_outermost();
        let is_alone = is_last && self.context.findings.term_offsets.is_empty();
        let multiply =
            |budget: &mut Budget| self.context.tower.multiply(&mut self.frame.term, value, budget);
        if is_alone {
            self.context.budget.last_step(multiply)
        } else {
            multiply(self.context.budget)
        }
        .map_err(place)?;
        if self.frame.kind == Kind::Fraction {
            self.frame.divides = !divided;
            return Ok(divided.then(|| replace(&mut self.frame.term, Value::ONE)));
        }
        self.operator(is_numeral, divided)
    }

    fn operator(&mut self, after_numeral: bool, after_divisor: bool) -> Outcome<Option<Value>> {
        match (self.token, self.frame.kind) {
            (Token::Times, _) => {}
            (Token::Divide, _) => {
                self.frame.divides = true;
                self.touches = after_numeral;
            }
            (Token::Plus | Token::Minus, _) => return self.end_term().map(|()| None),
            (
                Token::Number(_)
                | Token::Word(_)
                | Token::Open(..)
                | Token::RootOf(_)
                | Token::Fraction,
                _,
            ) => {
                self.check_implicit_product(after_numeral, after_divisor)?;
                self.touches = after_numeral && self.lexer.gap.is_empty();
                return Ok(None);
            }
            (Token::Equals, Kind::Outermost) | (Token::Comma, Kind::Bracket(..))
                if self.frame.left.is_none()
                    && !matches!(self.frame.kind, Kind::Bracket(_, group) if !group.takes_two()) =>
            {
                let left = self.end_sum()?;
                self.context.budget.suspend(left.bytes())?;
                self.frame.left = Some(left);
            }
            (Token::End, Kind::Outermost) => return self.end_level().map(Some),
            (Token::Close(close), Kind::Bracket(open, _))
                if closing_bracket(open) == Some(close) =>
            {
                let value = self.end_level()?;
                return self.advance().map(|()| Some(value));
            }
            _ => return Err(self.misplaced()),
        }
        self.advance().map(|()| None)
    }

    fn end_term(&mut self) -> Outcome<()> {
        let term = replace(&mut self.frame.term, Value::ONE);
        let start = replace(&mut self.frame.term_start, self.lexer.start);
        if self.is_outermost() {
            self.context.findings.term_offsets.entry(term.degree()).or_insert(start);
        }
        self.frame.sum.add(term, self.context.budget).map_err(|fault| fault.at(start))
    }

    fn end_sum(&mut self) -> Outcome<Value> {
        self.end_term()?;
        take(&mut self.frame.sum).finish(self.context.budget)
    }

    fn end_level(&mut self) -> Outcome<Value> {
        let mut right = self.end_sum()?;
        let Some(left) = self.frame.left.take() else {
            return match self.frame.kind {
                Kind::Bracket(_, Group::Root(index)) => self
                    .context
                    .tower
                    .surd(right, index, self.context.budget)
                    .map_err(|fault| fault.at(self.frame.start)),
                Kind::Bracket(_, Group::Power | Group::Surd | Group::Residue) => {
                    Err(Fault::syntax("This function takes two arguments.").at(self.frame.start))
                }
                _ => Ok(right),
            };
        };
        match self.frame.kind {
            Kind::Bracket(_, group) if group != Group::Equation => {
                return self.call(group, left, right);
            }
            _ if self.context.memory.depth > 0 => {
                return Err(Fault::ambiguous(
                    "This definition is an equation, and is used as a value. Define the difference \
                     of its sides.",
                ));
            }
            _ => self.context.findings.is_equation = true,
        }
        self.context.budget.held = self.frame.held_outside;
        right.negate();
        Sum::of(left, right, self.context.budget)
    }

    /// The value of a function of two arguments.
    fn call(&mut self, group: Group, mut left: Value, mut right: Value) -> Outcome<Value> {
        let Context { tower, budget, findings, .. } = self.context;
        let value = match group {
            Group::Power => tower.power(left, right, budget),
            Group::Surd => match right.into_exponent(budget)? {
                (index @ 2.., 1) => tower.surd(left, index as usize, budget),
                _ => Err(Fault::syntax("The index of a root must be a whole number above 1.")),
            },
            Group::Complex => {
                let unit = tower.imaginary_unit(budget)?;
                tower.multiply(&mut right, unit, budget)?;
                Sum::of(left, right, budget)
            }
            Group::Residue => {
                findings.has_residue = true;
                if tower.has_modulus(right, budget)? { Ok(left) } else { Err(Fault::modular()) }
            }
            _ => {
                let inverse = tower.inverse(right, budget)?;
                tower.multiply(&mut left, inverse, budget).map(|()| left)
            }
        };
        value.map_err(|fault| fault.at(self.frame.start))
    }
}

/// A group in braces, or the single character that LaTeX takes in its place.
fn is_latex_argument(token: Token) -> bool {
    match token {
        Token::Open(open, _) => open == b'{',
        Token::Number(number) => number.whole.len() == 1 && !number.is_decimal(),
        Token::Word(word) => word.len() == 1,
        _ => false,
    }
}

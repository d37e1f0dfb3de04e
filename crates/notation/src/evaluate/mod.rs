//! The third stage: expands an expression or equation in one pass.
//!
//! Open brackets are kept on a stack of their own, so that no nesting overflows the thread's.

mod refusals;

use super::budget::Budget;
use super::expansion::{Sum, Value};
use super::fault::{Fault, Outcome, quote};
use super::lexer::{Group, Lexer, Token};
use super::names::Names;
use super::scan::closing_bracket;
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

pub(super) struct Evaluator<'a, 'n> {
    pub lexer: Lexer<'a>,
    pub findings: Findings,
    /// How far a line must be indented for a product to continue on it, outside brackets.
    pub continuation_indent: usize,
    names: &'a mut Names<'n>,
    budget: &'a mut Budget,
    max_nesting: usize,
    token: Token<'a>,
    frame: Frame,
    outer: Vec<Frame>,
    /// Whether Singular would take the coming factor and what precedes it as one monomial.
    touches: bool,
}

impl<'a, 'n> Evaluator<'a, 'n> {
    pub fn new(
        lexer: Lexer<'a>,
        names: &'a mut Names<'n>,
        budget: &'a mut Budget,
        max_nesting: usize,
    ) -> Self {
        Self {
            frame: Frame::new(Kind::Outermost, lexer.start, budget.held),
            lexer,
            findings: Findings::default(),
            continuation_indent: 0,
            names,
            budget,
            max_nesting,
            token: Token::End,
            outer: Vec::new(),
            touches: false,
        }
    }

    /// The expression's value, or an equation's left side minus its right.
    pub fn evaluate(&mut self) -> Outcome<Value> {
        self.run().map_err(|fault| fault.at(self.lexer.start))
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
                        self.findings.has_decimals = true;
                        self.findings.has_rounded_decimals |= number.looks_rounded();
                    }
                    let value = number.value(self.budget)?;
                    self.advance()?;
                    return Ok(Factor { value, start, is_numeral: true });
                }
                Token::Word(word) => {
                    let value = self.word(word).map_err(|fault| fault.at(start))?;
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

    /// Multiplies the term by all but the word's last variable, which it returns.
    fn word(&mut self, word: &str) -> Outcome<Value> {
        let monomial = self.names.resolve(word, self.lexer.start)?;
        if self.lexer.rest().starts_with(['(', '[']) && self.names.is_function(word) {
            return Err(Fault::syntax(format!(
                "{} is used as a function, which is not evaluated. Send its result, or write `*` \
                 if it is a variable.",
                quote(word)
            )));
        }
        self.advance()?;
        if monomial.is_raised && self.token == Token::Power {
            return Err(self.names.raised_twice(word));
        }
        if let Some(front) = monomial.front {
            self.frame.term.multiply(Value::monomial(front), self.budget)?;
            self.touches = true;
        }
        Ok(Value::monomial(monomial.last))
    }

    fn enter(&mut self, kind: Kind) -> Outcome<()> {
        if self.outer.len() >= self.max_nesting {
            return Err(Fault::limit(format!(
                "Brackets are nested more than {} deep. Expand the polynomial in your own \
                 system, or raise the limit.",
                self.max_nesting
            )));
        }
        let inner = Frame::new(kind, self.lexer.start, self.budget.held);
        self.budget.suspend(self.frame.bytes())?;
        self.outer.push(replace(&mut self.frame, inner));
        self.touches = false;
        Ok(())
    }

    fn leave(&mut self, value: Value) -> Factor {
        let start = self.frame.start;
        self.budget.held = self.frame.held_outside;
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
            value = base.power(&value, self.budget).map_err(place)?;
            is_numeral = false;
        } else if self.token == Token::Power && self.frame.kind != Kind::Fraction {
            if touches {
                self.findings.touching_power.get_or_insert(start);
            }
            self.frame.base = Some((value, false));
            return self.advance().map(|()| None);
        }
        let divided = take(&mut self.frame.divides);
        let value = if divided { value.inverse().map_err(place)? } else { value };
        let multiply = |budget: &mut Budget| self.frame.term.multiply(value, budget);
        let is_last = matches!(self.token, Token::End | Token::Equals) && self.outer.is_empty();
        let is_alone = is_last && self.findings.term_offsets.is_empty();
        if is_alone { self.budget.last_step(multiply) } else { multiply(self.budget) }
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
            (Token::Number(_) | Token::Word(_) | Token::Open(..) | Token::Fraction, _) => {
                self.check_implicit_product(after_numeral, after_divisor)?;
                self.touches = after_numeral && self.lexer.gap.is_empty();
                return Ok(None);
            }
            (Token::Equals, Kind::Outermost)
            | (Token::Comma, Kind::Bracket(_, Group::Quotient | Group::Equation))
                if self.frame.left.is_none() =>
            {
                let left = self.end_sum()?;
                self.budget.suspend(left.bytes())?;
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
        if self.outer.is_empty() {
            self.findings.term_offsets.entry(term.degree()).or_insert(start);
        }
        self.frame.sum.add(term, self.budget).map_err(|fault| fault.at(start))
    }

    fn end_sum(&mut self) -> Outcome<Value> {
        self.end_term()?;
        take(&mut self.frame.sum).finish(self.budget)
    }

    fn end_level(&mut self) -> Outcome<Value> {
        let mut right = self.end_sum()?;
        let Some(mut left) = self.frame.left.take() else { return Ok(right) };
        if matches!(self.frame.kind, Kind::Bracket(_, Group::Quotient)) {
            left.multiply(right.inverse()?, self.budget)?;
            return Ok(left);
        }
        self.findings.is_equation = true;
        self.budget.held = self.frame.held_outside;
        right.negate();
        let mut difference = Sum::default();
        difference.add(left, self.budget)?;
        difference.add(right, self.budget)?;
        difference.finish(self.budget)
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

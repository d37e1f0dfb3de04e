//! The second stage: finds the one polynomial among a text's statements, and unwraps it.

use super::declaration::{Declared, name_list, refuse_modular};
use super::fault::{Fault, Outcome};
use super::scan::{find_outside_brackets, is_number, offset_in, split_digits, split_group};
use super::scan::{lists, split_identifier, starts_with_letter, window};
use std::ops::Range;

/// A longer statement is no declaration, label or list of options.
const LONGEST_DECLARATION: usize = 2000;
/// More statements than this are a program, which is not read.
const MOST_STATEMENTS: usize = 200;
/// Wrappers are taken off this many times. Further brackets are read as brackets.
const MOST_WRAPPERS: usize = 4;

/// The polynomial of a text.
pub(super) struct Statement<'a> {
    /// Where the expression or equation stands.
    pub body: Range<usize>,
    /// The name before a bare `=`. Only the variables tell an assignment from `z = x^2 + y^2`.
    /// The range is that of the whole equation.
    pub doubtful_label: Option<(&'a str, Range<usize>)>,
    pub declared: Declared,
}

pub(super) fn find_polynomial(text: &str) -> Outcome<Statement<'_>> {
    let mut declared = Declared::default();
    let mut rest = text.trim_ascii_start();
    let second_line = offset_in(text, rest) + rest.find('\n').map_or(0, |end| end + 1);
    rest = declared.absorb_msolve(rest).map_err(|fault| fault.at(second_line))?.unwrap_or(rest);
    rest = skip_declarations(text, rest, &mut declared, None)?;
    if rest.is_empty() {
        return Err(Fault::new("empty", "The text holds no polynomial."));
    }
    let label = Label::split(rest, &mut declared);
    let (body, after) = split_statement(label.value, label.name);
    let extra = skip_declarations(text, after, &mut declared.clone(), Some(label.name))?;
    if !extra.is_empty() {
        let message = "A second statement follows the polynomial. Send one polynomial, written \
                       out in its variables, and nothing else.";
        return Err(Fault::ambiguous(message).at(offset_in(text, extra)));
    }
    let bare = trim_punctuation(body);
    let body = unwrap(text, bare, &mut declared)?;
    let start = offset_in(text, body);
    // `D = … = 0` cannot be a single equation.
    let is_doubtful = label.is_doubtful && !bare.contains('=');
    let equation = offset_in(text, rest)..offset_in(text, bare) + bare.len();
    let doubtful_label = is_doubtful.then_some((label.name, equation));
    Ok(Statement { body: start..start + body.len(), doubtful_label, declared })
}

/// Skips prompts and declarations. Before the polynomial, whose `label` is then unknown, it also
/// skips the command that printed it; after it, statements that only display it.
fn skip_declarations<'a>(
    text: &str,
    mut rest: &'a str,
    declared: &mut Declared,
    label: Option<&str>,
) -> Outcome<&'a str> {
    let mut is_prompted = false;
    for _ in 0..MOST_STATEMENTS {
        rest = rest.trim_start_matches(|c: char| c.is_ascii_whitespace() || c == ';');
        if let Some(after) = strip_prompt(rest) {
            (rest, is_prompted) = (after, !is_output(rest));
            continue;
        }
        let near = window(rest, LONGEST_DECLARATION);
        // Singular's ring may span lines, and always has its semicolon.
        let ends = if near.starts_with("ring ") { &b";"[..] } else { b";\n" };
        let end = find_outside_brackets(near, |byte| ends.contains(&byte));
        let Some(end) = end.or((near.len() == rest.len()).then_some(rest.len())) else { break };
        let statement = rest[..end].trim().trim_end_matches(':');
        let place = |fault: Box<Fault>| fault.at(offset_in(text, rest));
        let mut is_skipped = is_type_line(statement)
            || is_echo(statement, label.unwrap_or_default())
            || declared.absorb(statement).map_err(place)?;
        let was_prompted = std::mem::take(&mut is_prompted);
        if !is_skipped && label.is_none() && is_command(statement, &rest[end..], was_prompted) {
            refuse_modular(statement).map_err(place)?;
            is_skipped = true;
        }
        if rest.is_empty() || !is_skipped {
            break;
        }
        rest = &rest[end..];
        // Macaulay2 echoes a ring's name.
        let (echo, after) = rest.trim_ascii_start().split_once('\n').unwrap_or_default();
        if let Some((output, name)) = echo.split_once(" = ")
            && is_numbered(output, 'o')
            && statement.starts_with(&format!("{} ", name.trim()))
        {
            rest = after;
        }
    }
    Ok(rest)
}

/// Whether the text starts with `Out[3]=`, `%3 =` or `o3 =`.
fn is_output(text: &str) -> bool {
    let (word, rest) = split_identifier(text);
    (word == "Out" || text.starts_with('%')) && strip_prompt(text).is_some()
        || is_numbered(word, 'o') && rest.starts_with(" = ")
}

/// Whether the statement is what a user typed to get the output that follows it.
fn is_command(statement: &str, after: &str, is_prompted: bool) -> bool {
    let output = after.strip_prefix(';').unwrap_or(after).trim_ascii_start();
    let is_name = !statement.is_empty() && split_identifier(statement).1.is_empty();
    is_prompted && is_output(output)
        || is_name && (is_prompted || after.starts_with(';')) && !output.is_empty()
}

/// Whether the word is Macaulay2's `i3` or `o3`.
fn is_numbered(word: &str, letter: char) -> bool {
    word.strip_prefix(letter).is_some_and(is_number)
}

/// Macaulay2's `o3 : R`.
fn is_type_line(line: &str) -> bool {
    line.split_once(" : ").is_some_and(|(output, _)| is_numbered(output, 'o'))
}

fn is_echo(statement: &str, label: &str) -> bool {
    let (command, argument) = split_identifier(statement);
    !label.is_empty()
        && (statement == label
            || lists("print lprint println Print toString", command)
                && argument.trim_matches([' ', '(', ')', '[', ']']) == label)
}

fn strip_prompt(text: &str) -> Option<&str> {
    let fixed =
        ["sage:", "julia>", "gp >", "?"].iter().find_map(|prompt| text.strip_prefix(prompt));
    fixed.or_else(|| {
        let (word, rest) = split_identifier(text);
        if is_numbered(word, 'i') {
            return rest.strip_prefix(" :").filter(|rest| !rest.starts_with('='));
        }
        let (number, rest) = if let Some(history) = text.strip_prefix('%') {
            split_digits(history)
        } else if lists("In Out", word) {
            split_group(rest.trim_start())?
        } else {
            return None;
        };
        let rest = rest.trim_start();
        let rest = rest.strip_prefix("//InputForm").unwrap_or(rest);
        [":=", ":", "="]
            .iter()
            .find_map(|mark| rest.strip_prefix(mark))
            .filter(|_| is_number(number))
    })
}

/// What stands before the value in an assignment.
struct Label<'a> {
    name: &'a str,
    value: &'a str,
    is_doubtful: bool,
}

impl<'a> Label<'a> {
    fn split(statement: &'a str, declared: &mut Declared) -> Self {
        let none = Self { name: "", value: statement, is_doubtful: false };
        let Some(equals) = window(statement, LONGEST_DECLARATION).find('=') else { return none };
        let (left, value) = (statement[..equals].trim_end(), &statement[equals + 1..]);
        let (left, has_colon) = left.strip_suffix(':').map_or((left, false), |left| (left, true));
        let (keyword, after) = split_identifier(left);
        let has_type = lists("poly ideal def const local my", keyword)
            && after.starts_with(' ')
            && starts_with_letter(after.trim_start());
        let name = if has_type { after } else { left }.trim();
        // Singular prints an ideal's first generator as `_[1]=`.
        let (stem, suffix) = name.strip_prefix('_').map_or(split_identifier(name), |r| ("_", r));
        let group = split_group(suffix.trim_start()).filter(|(_, rest)| rest.is_empty());
        let index = group.map(|(inside, _)| inside);
        let parameters = index.filter(|list| list.contains(',')).map(name_list).unwrap_or_default();
        let is_name = suffix.is_empty() || index.is_some_and(is_number) || !parameters.is_empty();
        if stem.is_empty() || !is_name || value.starts_with('=') {
            return none;
        }
        declared.is_singular |= has_type && keyword == "poly";
        let is_doubtful = !has_colon && !has_type && parameters.is_empty() && stem != "_";
        declared.add_symbols(parameters);
        Self { name, value, is_doubtful }
    }
}

/// Splits at the first terminator, or before a line that starts with a prompt.
fn split_statement<'a>(text: &'a str, label: &str) -> (&'a str, &'a str) {
    let mut end = text.find(';').unwrap_or(text.len());
    if let Some(colon) = text[..end].find(':') {
        let line = text[..colon].rfind('\n').map_or(0, |newline| newline + 1);
        let last = text[line..].trim_start();
        let is_prompt = is_type_line(window(last, 20)) || strip_prompt(last).is_some();
        if line > 0 && is_prompt {
            end = line;
        } else if text[colon + 1..].starts_with(|c: char| c.is_ascii_whitespace())
            || colon + 1 == text.len()
        {
            return (&text[..colon], &text[colon + 1..]);
        }
    }
    let (body, after) = text.split_at(end);
    // A last line may display the polynomial, or be a prompt that waits.
    let is_idle = |line: &str| strip_prompt(line) == Some("") || is_echo(line, label);
    match body.trim_end().rsplit_once('\n') {
        Some((before, last)) if is_idle(last.trim()) => (before, after),
        _ => (body, after),
    }
}

/// Drops the comma or full stop of the sentence that a formula stood in.
fn trim_punctuation(text: &str) -> &str {
    let text = text.trim_ascii();
    let shorter = text.strip_suffix([',', '.']).filter(|rest| !rest.ends_with('.'));
    shorter.map_or(text, str::trim_ascii)
}

/// Takes off quotes, a list of one, `ideal(…)` and SymPy's `Poly(…, x, y, z, domain='QQ')`.
fn unwrap<'a>(text: &str, mut body: &'a str, declared: &mut Declared) -> Outcome<&'a str> {
    for _ in 0..MOST_WRAPPERS {
        let quoted = ['"', '\'', '`'].iter().find_map(|&mark| {
            body.strip_prefix(mark)?.strip_suffix(mark).filter(|inside| !inside.contains(mark))
        });
        if let Some(inside) = quoted {
            body = inside.trim_ascii();
            continue;
        }
        let unqualified = ["sympy.", "sp."].iter().find_map(|module| body.strip_prefix(module));
        let (function, call) = split_identifier(unqualified.unwrap_or(body));
        let is_poly = lists("Poly PurePoly poly", function);
        if !(is_poly || function.is_empty() || lists("ideal Ideal", function)) {
            break;
        }
        let Some((mut inside, "")) = split_group(call.trim_ascii_start()) else { break };
        // SymPy's LaTeX has braces around the parentheses.
        if is_poly && let Some((inner, "")) = split_group(inside.trim_ascii()) {
            inside = inner;
        }
        if is_poly && let Some(comma) = find_outside_brackets(inside, |byte| byte == b',') {
            let options = &inside[comma + 1..];
            let place = offset_in(text, options);
            if options.len() > LONGEST_DECLARATION || options.contains(['+', '^']) {
                return Err(Fault::syntax("Only variables and options may follow here.").at(place));
            }
            refuse_modular(options).map_err(|fault| fault.at(place))?;
            if !declared.is_ring {
                declared.names.clear();
                declared.add_symbols(name_list(options));
            }
            inside = &inside[..comma];
        }
        body = inside.trim_ascii();
    }
    Ok(body)
}

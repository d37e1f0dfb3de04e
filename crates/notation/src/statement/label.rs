//! What stands before a value: a name with its parameters, or the head of a function.

use crate::declaration::name_list;
use crate::lexer::canonical;
use crate::scan::{
    is_number, lists, split_digits, split_group, split_identifier, starts_with_letter, window,
};

/// Words that may stand before the name in a definition.
const KEYWORDS: &str = "poly ideal number int bigint def const local my let Let where with and \
    double float real auto static var";
/// No name with its parameters is longer.
const LONGEST_LABEL: usize = 200;

#[derive(Clone, Default)]
pub(crate) struct Label {
    /// Empty for a function that has no name.
    pub name: String,
    pub parameters: Vec<String>,
    /// Whether a bare `=` follows the name, so that it may as well be the left side of an equation.
    pub is_doubtful: bool,
    /// Whether it is one entry of a list, as Singular's `_[1]` is.
    pub is_indexed: bool,
    pub is_singular: bool,
}

impl Label {
    /// Splits `name = value` in any system's spelling.
    pub fn split(statement: &str) -> Option<(Self, &str)> {
        let (mut rest, mut label, mut has_keyword) = (statement, Self::default(), false);
        for _ in 0..3 {
            let (keyword, after) = split_identifier(window(rest, 12));
            if lists(KEYWORDS, keyword)
                && after.starts_with(' ')
                && starts_with_letter(after.trim_start())
            {
                (rest, has_keyword) = (rest[keyword.len()..].trim_start(), true);
                label.is_singular |= keyword == "poly";
            }
        }
        let near = window(rest, LONGEST_LABEL);
        let (stem, suffix) = match near.as_bytes() {
            [b'%', b'0'..=b'9', ..] => near.split_at(near.len() - split_digits(&near[1..]).1.len()),
            [b'_', ..] => near.split_at(1),
            _ => split_identifier(near),
        };
        let (inside, after) = match split_group(suffix.trim_start_matches(' ')) {
            Some((inside, after)) => (Some(inside), after),
            None => (None, suffix),
        };
        let sign = after.trim_ascii_start();
        let (length, is_bare) = match sign.as_bytes() {
            [b':', b'=', ..] => (2, false),
            [b'=', b'=' | b'>', ..] => return None,
            [b'=', ..] => (1, true),
            [b':', ..] if inside.is_none() && !sign[1..].trim_ascii().is_empty() => (1, false),
            _ => return None,
        };
        let value = &rest[near.len() - sign.len() + length..];
        label.is_indexed = inside.is_some_and(is_number);
        label.name =
            canonical(if label.is_indexed { &near[..near.len() - after.len()] } else { stem });
        if let Some(list) = inside.filter(|_| !label.is_indexed) {
            label.parameters = name_list(list);
            // `x(y) = 1` is a product.
            let is_product = !list.contains(',') && is_bare && lists("x y z w", stem);
            if label.parameters.is_empty()
                || is_product
                || list.contains(' ') && !list.contains(',')
            {
                return None;
            }
        }
        let is_word = starts_with_letter(stem);
        label.is_doubtful = is_bare && !has_keyword && label.parameters.is_empty() && is_word;
        (!stem.is_empty()).then_some((label, value))
    }
}

/// Splits `(x, y) -> value`, `@(x, y) value` and `lambda x, y: value`, into names and value.
pub(super) fn split_function(text: &str) -> Option<(Vec<String>, &str)> {
    let text = text.trim_ascii_start();
    let near = window(text, LONGEST_LABEL);
    let (list, after) = if let Some(handle) = near.strip_prefix('@') {
        split_group(handle.trim_start())?
    } else if let Some(lambda) = near.strip_prefix("lambda ") {
        lambda.split_once(':').filter(|(_, value)| !value.starts_with('='))?
    } else {
        let (list, after) = split_group(near).unwrap_or_else(|| split_identifier(near));
        let arrow = after.trim_ascii_start();
        (list, arrow.strip_prefix("->").or_else(|| arrow.strip_prefix("=>"))?)
    };
    let names = name_list(list);
    (!names.is_empty()).then(|| (names, &text[near.len() - after.len()..]))
}

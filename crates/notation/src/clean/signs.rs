//! What a text shows of the system that wrote it.

/// What the text after a mark is. In the cleaned text, the value stands in the mark's place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mark {
    /// A command that ends with its line, and whose output has no label.
    Prompt = 2,
    /// A command whose output has a label.
    NumberedPrompt = 3,
    /// A command that ends with `;` or `:`.
    Chevron = 4,
    Output = 5,
}

impl Mark {
    pub fn of(byte: u8) -> Option<Self> {
        [Self::Prompt, Self::NumberedPrompt, Self::Chevron, Self::Output]
            .into_iter()
            .find(|mark| *mark as u8 == byte)
    }
}

/// What the lines so far have shown of a dialogue.
#[derive(Default)]
pub(super) struct Dialogue {
    /// Whether every line starts with `>`, as in a quoted mail, so that none is an output.
    pub is_quoted: bool,
    /// The mark of the last line that was not blank.
    pub last_mark: Option<Mark>,
    pub has_python_prompt: bool,
    pub has_mathematica_output: bool,
    pub has_macaulay2_output: bool,
}

/// The signs that a text is Fortran.
#[derive(Clone, Copy, Default)]
pub(super) struct Fortran {
    /// It has no `^`.
    pub is_possible: bool,
    /// It has `**`, and so writes out every `*`.
    pub has_power: bool,
    /// Its first line starts in column 7 or later, or it is called `FortranForm`.
    pub has_layout: bool,
}

impl Fortran {
    pub fn detect(source: &str) -> Self {
        if !source.contains("     ") || source.contains('^') {
            return Self::default();
        }
        let first = source.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
        let has_layout = first.starts_with("      ") || source.contains("FortranForm");
        Self { is_possible: true, has_power: source.contains("**"), has_layout }
    }
}

//! The notations in which a result can be written.

use chisini_notation::InputError;
use serde::{Deserialize, Serialize};

/// An algebra system, or LaTeX.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "&'static str", try_from = "String")]
#[non_exhaustive]
pub enum Format {
    /// Singular.
    Singular,
    /// Macaulay2.
    Macaulay2,
    /// Maple.
    Maple,
    /// Mathematica.
    Mathematica,
    /// Magma.
    Magma,
    /// SageMath.
    Sage,
    /// PARI/GP.
    Pari,
    /// Python with SymPy.
    Sympy,
    /// A LaTeX document.
    Latex,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Singular,
        Self::Macaulay2,
        Self::Maple,
        Self::Mathematica,
        Self::Magma,
        Self::Sage,
        Self::Pari,
        Self::Sympy,
        Self::Latex,
    ];

    /// The name that `?format=` and `--format` take.
    pub fn name(self) -> &'static str {
        self.name_and_extension().0
    }

    /// The usual extension of its files, without the dot.
    pub fn extension(self) -> &'static str {
        self.name_and_extension().1
    }

    /// The media type to serve it with. It is plain text, so that a browser shows it.
    pub fn media_type(self) -> &'static str {
        "text/plain; charset=utf-8"
    }

    fn name_and_extension(self) -> (&'static str, &'static str) {
        match self {
            Self::Singular => ("singular", "sing"),
            Self::Macaulay2 => ("macaulay2", "m2"),
            Self::Maple => ("maple", "mpl"),
            Self::Mathematica => ("mathematica", "wl"),
            Self::Magma => ("magma", "m"),
            Self::Sage => ("sage", "sage"),
            Self::Pari => ("pari", "gp"),
            Self::Sympy => ("sympy", "py"),
            Self::Latex => ("latex", "tex"),
        }
    }
}

impl std::fmt::Display for Format {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.pad(self.name())
    }
}

impl std::str::FromStr for Format {
    type Err = InputError;

    /// Takes a [name](Self::name) in any case, or a common alias such as `gp` or `m2`.
    fn from_str(text: &str) -> Result<Self, InputError> {
        let lower = text.trim().to_ascii_lowercase();
        let name = match lower.as_str() {
            "m2" => "macaulay2",
            "wolfram" => "mathematica",
            "sagemath" => "sage",
            "gp" | "pari/gp" | "pari-gp" | "parigp" => "pari",
            "tex" => "latex",
            name => name,
        };
        Self::ALL.iter().copied().find(|format| format.name() == name).ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|format| format.name()).collect();
            let detail = format!("There is no such format. Choose one of {}.", names.join(", "));
            InputError::new("unknown_format", detail)
        })
    }
}

impl From<Format> for &'static str {
    fn from(format: Format) -> Self {
        format.name()
    }
}

impl TryFrom<String> for Format {
    type Error = InputError;

    fn try_from(text: String) -> Result<Self, InputError> {
        text.parse()
    }
}

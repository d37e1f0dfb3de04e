//! The text of each script. The scripts' own names are words, so no variable can clash with one.
//!
//! `@x@`, `@y@`, `@z@`, `@w@` and `@a@` are the variables and the generator, `@k@` counts the
//! surfaces from 1, and `@sign@` is the sign between a resultant and a discriminant.

use super::Format;

pub(super) const TITLE: &str = "Surfaces with a given silhouette, found by Chisini.";

pub(super) struct Template {
    /// Before and after a comment.
    comment: [&'static str; 2],
    /// Declares the ring and defines the silhouette.
    pub start: &'static str,
    /// Declares the number field of one surface.
    pub field: &'static str,
    /// Defines one surface and its constant.
    pub surface: &'static str,
    /// Checks a surface over Q.
    pub check: &'static str,
    /// Checks a surface over a number field.
    pub field_check: &'static str,
    pub end: &'static str,
}

impl Template {
    pub fn comment(&self, text: &str) -> String {
        format!("{}{text}{}\n", self.comment[0], self.comment[1])
    }
}

pub(super) fn of(format: Format) -> &'static Template {
    match format {
        Format::Singular => &SINGULAR,
        Format::Macaulay2 => &MACAULAY2,
        Format::Maple => &MAPLE,
        Format::Mathematica => &MATHEMATICA,
        Format::Magma => &MAGMA,
        Format::Sage => &SAGE,
        Format::Pari => &PARI,
        Format::Sympy => &SYMPY,
        Format::Latex => &LATEX,
    }
}

const SINGULAR: Template = Template {
    comment: ["// ", ""],
    start: r#"ring space = 0, (@variables@), dp;
poly silhouette = @silhouette@;

proc verify(int index, poly surface, poly expected)
{
  poly leading = subst(surface, @x@, 0, @y@, 0, @z@, 0, @w@, 1);
  if (@sign@resultant(surface, diff(surface, @w@), @w@) != leading * expected)
  {
    ERROR("surface " + string(index) + " has another discriminant");
  }
  print("surface " + string(index) + " has this silhouette");
}
"#,
    field: "ring space@k@ = (0, @a@), (@variables@), dp;
minpoly = @minimal@;
poly silhouette = imap(space, silhouette);
",
    surface: "poly surface@k@ = @surface@;\nnumber constant@k@ = @constant@;\n",
    check: "verify(@k@, surface@k@, constant@k@ * silhouette);\n",
    field_check: "verify(@k@, surface@k@, constant@k@ * silhouette);\n",
    end: "",
};

const MACAULAY2: Template = Template {
    comment: ["-- ", ""],
    start: r#"space = QQ[@variables@];
silhouette = @silhouette@;

verify = (label, surface, multiple) -> (
    direction := (ring surface)_3;
    leading := contract(direction^@degree@, surface);
    expected := leading * multiple * sub(silhouette, vars ring surface);
    if @sign@resultant(surface, diff(direction, surface), direction) != expected
    then error("surface " | toString label | " has another discriminant");
    print("surface " | toString label | " has this silhouette"));
"#,
    field: "field@k@ = toField(QQ[@a@] / (@minimal@));\nspace@k@ = field@k@[@variables@];\n",
    surface: "surface@k@ = @surface@;\nconstant@k@ = @constant@;\n",
    check: "verify(@k@, surface@k@, constant@k@);\n",
    field_check: "verify(@k@, surface@k@, constant@k@);\n",
    end: "",
};

const MAPLE: Template = Template {
    comment: ["# ", ""],
    start: r#"restart:
silhouette := @silhouette@:

verified := proc(label, difference)
  if expand(difference) <> 0 then error "surface %1 has another discriminant", label end if;
  printf("surface %d has this silhouette\n", label)
end proc:
"#,
    field: "minimal@k@ := @minimal@:\nfield@k@ := RootOf(minimal@k@, @a@):\n",
    surface: "surface@k@ := @surface@:\nconstant@k@ := @constant@:\n",
    check: "verified(@k@, discrim(surface@k@, @w@) - constant@k@ * silhouette):\n",
    field_check: "verified(@k@, rem(expand(discrim(surface@k@, @w@) - constant@k@ * silhouette), \
                  minimal@k@, @a@)):\n",
    end: "",
};

const MATHEMATICA: Template = Template {
    comment: ["(* ", " *)"],
    start: r#"Clear[@stems@];
silhouette = @silhouette@;

verify[label_, difference_] := If[Expand[difference] === 0,
  Print["surface ", label, " has this silhouette"],
  Print["surface ", label, " has another discriminant"]; Abort[]];
"#,
    field: "minimal@k@ = @minimal@;\nroots@k@ = Solve[minimal@k@ == 0, @a@];\n",
    surface: "surface@k@ = @surface@;\nconstant@k@ = @constant@;\n",
    check: "verify[@k@, Discriminant[surface@k@, @w@] - constant@k@ * silhouette];\n",
    field_check: "verify[@k@, PolynomialRemainder[Discriminant[surface@k@, @w@] - constant@k@ * \
                  silhouette, minimal@k@, @a@]];\n",
    end: "",
};

const MAGMA: Template = Template {
    comment: ["// ", ""],
    start: r#"space<@variables@> := PolynomialRing(Rationals(), 4);
silhouette := @silhouette@;

procedure verify(label, surface, multiple)
  expected := multiple * Evaluate(silhouette, [Parent(surface).index : index in [1..4]]);
  error if Discriminant(surface, 4) ne expected, "surface", label, "has another discriminant";
  print "surface", label, "has this silhouette";
end procedure;
"#,
    field: "line<@a@> := PolynomialRing(Rationals());
field@k@<@a@> := NumberField(@minimal@);
space@k@<@variables@> := PolynomialRing(field@k@, 4);
",
    surface: "surface@k@ := @surface@;\nconstant@k@ := @constant@;\n",
    check: "verify(@k@, surface@k@, constant@k@);\n",
    field_check: "verify(@k@, surface@k@, constant@k@);\n",
    end: "",
};

const SAGE: Template = Template {
    comment: ["# ", ""],
    start: r#"space.<@variables@> = QQ[]
silhouette = @silhouette@

def verify(label, surface, multiple):
    ring = surface.parent()
    if surface.discriminant(ring.gen(3)) != multiple * ring(silhouette):
        raise ValueError("surface %s has another discriminant" % label)
    print("surface %s has this silhouette" % label)
"#,
    field: "line.<@a@> = QQ[]
field@k@.<@a@> = NumberField(@minimal@)
space@k@.<@variables@> = field@k@[]
",
    surface: "surface@k@ = @surface@\nconstant@k@ = @constant@\n",
    check: "verify(@k@, surface@k@, constant@k@)\n",
    field_check: "verify(@k@, surface@k@, constant@k@)\n",
    end: "",
};

const PARI: Template = Template {
    comment: ["\\\\ ", ""],
    start: r#"default(parisizemax, "2G");
@x@ = '@x@; @y@ = '@y@; @z@ = '@z@; @w@ = '@w@;
silhouette = @silhouette@;

verify(label, surface, multiple) =
{
  if(poldisc(surface, @w@) != multiple * silhouette,
    error("surface ", label, " has another discriminant"));
  print("surface ", label, " has this silhouette");
}
"#,
    field: "@a@ = varlower(\"@a@\");\n@a@ = Mod(@a@, @minimal@);\n",
    surface: "surface@k@ = @surface@;\nconstant@k@ = @constant@;\n",
    check: "verify(@k@, surface@k@, constant@k@);\n",
    field_check: "verify(@k@, surface@k@, constant@k@);\n",
    end: "",
};

const SYMPY: Template = Template {
    comment: ["# ", ""],
    start: r#"import sys
from sympy import QQ, Poly, Rational, symbols

sys.set_int_max_str_digits(0)
@variables@, @a@ = symbols("@variables@, @a@")
silhouette = @silhouette@


def verify(label, surface, multiple, minimal=@a@):
    """Compares the forms on a triangular grid, which determines a form of their degree."""
    size = @degree@ * (@degree@ - 1) + 1
    form = Poly(surface, @z@, @x@, @y@, @w@, @a@, domain=QQ)
    curve = Poly(silhouette, @z@, @x@, @y@, domain=QQ).eval(1)
    multiple, minimal = (Poly(value, @a@, domain=QQ) for value in (multiple, minimal))
    agrees = all(sum(exponents[:4]) == @degree@ for exponents in form.monoms())
    for column in range(size):
        fibres, values = form.eval(1).eval(column), curve.eval(column)
        for row in range(size - column):
            found = Poly(fibres.eval(row).discriminant(), @a@, domain=QQ)
            agrees = agrees and (found - multiple * values.eval(row)).rem(minimal).is_zero
    if not agrees:
        raise ValueError(f"surface {label} has another discriminant")
    print(f"surface {label} has this silhouette")

"#,
    field: "minimal@k@ = @minimal@\n",
    surface: "surface@k@ = @surface@\nconstant@k@ = @constant@\n",
    check: "verify(@k@, surface@k@, constant@k@)\n",
    field_check: "verify(@k@, surface@k@, constant@k@, minimal@k@)\n",
    end: "",
};

const LATEX: Template = Template {
    comment: ["% ", ""],
    start: r"\documentclass{article}
\usepackage{amsmath}
\allowdisplaybreaks
\begin{document}
The silhouette is the plane curve $D(@variables@) = 0$, where
\begin{align*}
D &= @silhouette@.
\end{align*}
",
    field: r"Let $@a@$ be any root of
\begin{align*}
m_{@k@} &= @minimal@.
\end{align*}
",
    surface: r"The surface $F_{@k@}(@variables@) = 0$ has
$\operatorname{disc}_{@w@} F_{@k@} = c_{@k@} D$, where
\begin{align*}
F_{@k@} &= @surface@, \\
c_{@k@} &= @constant@.
\end{align*}
",
    check: "",
    field_check: "",
    end: "\\end{document}\n",
};

//! A result as a script for an algebra system.

mod format;
mod layout;
mod names;
mod templates;

pub use format::Format;

use super::{Reconstruction, Silhouette};
use chisini_algebra::Polynomial;
use chisini_notation::{InputError, parse_plain};

/// Writes a script that declares the ring and any number field, defines the silhouette and the
/// surfaces, and checks `disc F = c·D` for each.
///
/// Every polynomial is read and printed anew, and a name is kept only if it is a letter with an
/// optional index, so nothing of the user's text becomes code.
///
/// Fails if `reconstruction` holds a text that is no polynomial in its variables.
pub fn script(
    silhouette: &Silhouette,
    reconstruction: &Reconstruction,
    format: Format,
) -> Result<String, InputError> {
    let template = templates::of(format);
    let mut originals = silhouette.variables().to_vec();
    originals.push(silhouette.generator_name());
    let names = names::safe_names(&originals, format);
    let show = |polynomial: &Polynomial| layout::lay_out(polynomial, &names, format);

    let mut text = template.comment(templates::TITLE);
    for (name, original) in names.iter().zip(&originals[..4]) {
        if name != original && format != Format::Latex {
            text += &template.comment(&format!("{name} stands for {original}"));
        }
    }
    let degree = silhouette.surface_degree();
    let sign = if (degree * (degree - 1) / 2).is_multiple_of(2) { "" } else { "-" };
    let mut values: Vec<_> = ["x", "y", "z", "w", "a"].into_iter().zip(names.clone()).collect();
    values.extend([
        ("variables", names[..4].join(", ")),
        ("stems", names::stems(&names)),
        ("degree", degree.to_string()),
        ("sign", sign.into()),
    ]);
    fill(&mut text, template.start, &values, &[("silhouette", show(silhouette.polynomial()))]);

    // Once a script has declared a field, its variables belong to that field's ring.
    let mut surfaces: Vec<_> = reconstruction.surfaces.iter().zip(1_usize..).collect();
    surfaces.sort_by_key(|(solution, _)| solution.field.is_some());
    for (solution, number) in surfaces {
        let mut spelled = reconstruction.variables.clone();
        spelled.extend(solution.field.as_ref().map(|field| field.generator.clone()));
        let respell = |text: &str| parse_plain(text, &spelled).map(|polynomial| show(&polynomial));
        let mut own = vec![
            ("k", number.to_string()),
            ("surface", respell(&solution.equation)?),
            ("constant", respell(&solution.constant)?),
        ];
        text.push('\n');
        if let Some(field) = &solution.field {
            own.push(("minimal", respell(&field.minimal_polynomial)?));
            fill(&mut text, template.field, &values, &own);
        }
        fill(&mut text, template.surface, &values, &own);
        let check = if solution.field.is_some() { template.field_check } else { template.check };
        fill(&mut text, check, &values, &own);
    }
    Ok(text + template.end)
}

/// Appends the template, with each `@key@` replaced by its value.
fn fill(text: &mut String, template: &str, common: &[(&str, String)], own: &[(&str, String)]) {
    for (index, piece) in template.split('@').enumerate() {
        let value = common.iter().chain(own).find(|(key, _)| index % 2 == 1 && *key == piece);
        *text += value.map_or(piece, |(_, value)| value);
    }
}

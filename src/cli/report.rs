//! Results in words, for a person to read.

use crate::public_api::{Reconstruction, Solution};
use chisini_geometry::{Choice, GluedPoints, SilhouetteCounts};
use chisini_notation::Reading;
use serde_json::json;
use std::time::Duration;

pub(super) fn reconstruction(
    result: &Reconstruction,
    reading: &Reading,
    seed: u64,
    time: Duration,
) -> String {
    let mut lines: Vec<String> =
        reading.notes.iter().map(|note| format!("Input: {note}")).collect();
    lines.extend(silhouette(&result.silhouette));
    let direction = result.variables.last().map_or("w", String::as_str);
    lines.push(format!(
        "\nFound {} of degree {}, up to scaling and {direction} → λ{direction} + ℓ({}).",
        counted(result.solution_count, "surface", "surfaces"),
        result.degree,
        result.variables[..3].join(", "),
    ));
    lines.push(format!(
        "The list is {} in the scope {}. Choices run: {} of {}.",
        if result.complete { "complete" } else { "not known to be complete" },
        json!(result.scope).as_str().unwrap_or_default(),
        result.choices.run,
        result.choices.possible,
    ));
    lines.extend(result.notes.iter().map(|note| format!("Note: {note}")));
    for (index, solution) in result.surfaces.iter().enumerate() {
        lines.extend(surface(index, solution));
    }
    lines.push(format!(
        "\nEach surface is proved to satisfy disc_{direction} F = c·D exactly ({time:.1?}, seed {seed})."
    ));
    lines.join("\n")
}

pub(super) fn silhouette(counts: &SilhouetteCounts) -> Vec<String> {
    let curve = |name, degree, points: &[(usize, &str, &str)]| {
        format!("{name}: degree {degree}, with {}", listed(points, "no node or cusp"))
    };
    let proper = [(counts.proper_nodes, "node", "nodes"), (counts.proper_cusps, "cusp", "cusps")];
    let mut lines = vec![curve("Proper silhouette", counts.proper_degree, &proper)];
    if counts.singular_degree > 0 {
        let singular = [
            (counts.singular_nodes, "node", "nodes"),
            (counts.singular_triple_points, "triple point", "triple points"),
        ];
        let meetings = [
            (counts.tangential, "tangency", "tangencies"),
            (counts.transversal, "crossing", "crossings"),
        ];
        lines.push(curve("Singular image", counts.singular_degree, &singular));
        lines.push(format!("They meet in {}", listed(&meetings, "no tangency or crossing")));
    }
    if counts.unlisted > 0 {
        lines.push(format!("Singular points of other kinds: {}", counts.unlisted));
    }
    lines
}

fn surface(index: usize, solution: &Solution) -> Vec<String> {
    let field = solution.field.as_ref();
    let over =
        field.map_or("Q".into(), |field| format!("Q({}), with its conjugates", field.generator));
    let mut lines = vec![format!("\nSurface {index}, over {over}{}", glued(&solution.glued))];
    lines.extend(field.map(|field| format!("  0 = {}", field.minimal_polynomial)));
    lines.push(format!("  F = {}", solution.equation));
    lines.push(format!("  c = {}", solution.constant));
    for real in &solution.real_embeddings {
        let generator = field.map_or("", |field| &field.generator);
        lines.push(format!("  At {generator} ≈ {}: {}", real.generator, real.equation));
    }
    lines
}

fn glued(points: &GluedPoints) -> String {
    if *points == GluedPoints::default() {
        return String::new();
    }
    let kinds = [
        (points.transversal, "crossing (a pinch point)", "crossings (its pinch points)"),
        (points.proper_nodes, "node", "nodes"),
        (points.proper_cusps, "cusp", "cusps"),
        (points.singular_nodes, "node of the singular image", "nodes of the singular image"),
        (points.singular_triple_points, "triple point", "triple points"),
        (points.tangential, "tangency", "tangencies"),
        (points.unlisted, "other point", "other points"),
    ];
    format!("; it glues {}", listed(&kinds, ""))
}

pub(super) fn choice(choice: &Choice) -> String {
    let Choice { index, description, reason, ms, .. } = choice;
    let outcome = if choice.succeeded { "succeeded" } else { "failed" };
    format!("choice {index} {outcome} in {ms:.2} ms ({description}): {reason}")
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{count} {}", if count == 1 { one } else { many })
}

fn listed(kinds: &[(usize, &str, &str)], nothing: &str) -> String {
    let present = kinds.iter().filter(|(count, ..)| *count > 0);
    let words: Vec<_> = present.map(|&(count, one, many)| counted(count, one, many)).collect();
    if words.is_empty() { nothing.into() } else { words.join(" and ") }
}

//! The choices of pinch points, and the user's control over them.

use crate::families::Families;
use crate::*;
use std::sync::{Arc, Mutex};

fn with_choices(
    silhouette: &str,
    options: &Options,
) -> (Result<Reconstruction, Error>, Vec<Choice>) {
    let choices = Arc::new(Mutex::new(Vec::new()));
    let seen = choices.clone();
    let control = Control::new().with_pool(Pool::new(2)).with_observer(move |event| {
        if let Event::ChoiceFinished(choice) = event {
            seen.lock().unwrap().push(choice);
        }
    });
    let answer = reconstruct(&silhouette.parse().unwrap(), options, &control);
    let choices = choices.lock().unwrap().clone();
    assert!(choices.iter().map(|choice| choice.index).eq(0..choices.len()));
    (answer, choices)
}

fn successes(choices: &[Choice]) -> usize {
    choices.iter().filter(|choice| choice.succeeded).count()
}

fn stating(silhouette: &str, forms: &[&str]) -> Options {
    let silhouette: Silhouette = silhouette.parse().unwrap();
    let forms = forms
        .iter()
        .map(|form| silhouette.read_curve(form.as_bytes(), &Limits::default()).unwrap());
    options(|options| options.pinch_points = Some(forms.collect()))
}

#[test]
fn an_exhaustive_search_finds_what_the_pruned_one_does() {
    let one_node = project(&Families::new(0).one_node(5), None).unwrap().discriminant;
    for (silhouette, possible, solutions) in
        [(example("roman"), 924, 12), (example("del-pezzo"), 70, 2), (one_node, 61, 1)]
    {
        let (pruned, few) = with_choices(&silhouette, &Options::default());
        let (exhaustive, all) =
            with_choices(&silhouette, &options(|options| options.search = Search::Exhaustive));
        let (pruned, exhaustive) = (pruned.unwrap(), exhaustive.unwrap());
        assert_eq!(pruned.surfaces, exhaustive.surfaces);
        assert_eq!(
            (few.len(), successes(&few), all.len(), successes(&all)),
            (solutions, solutions, possible, solutions)
        );
        assert_eq!(
            (pruned.choices.possible, pruned.choices.run, exhaustive.choices.run),
            (possible.to_string(), solutions, possible)
        );
    }
}

#[test]
fn an_exhaustive_search_above_the_limit_is_refused_with_its_count() {
    let error = solve(&example("kummer"), &options(|options| options.search = Search::Exhaustive))
        .unwrap_err();
    assert!(
        matches!(&error, Error::TooManyChoices(detail) if detail.contains("30421755") && detail.contains("10000")),
        "{error}"
    );
}

/// `q² = z²·r` is pinched where the plane `z = 0` meets `q` and `r`. Here `r` has no `w`.
fn del_pezzo() -> (&'static str, String) {
    let surface = "(x^2 + 2*y^2 - 3*w^2 + x*z + 5*y*w)^2 - (z + w)^2*(x^2 - 7*y^2 + 2*z^2 + x*y + (z + w)*(x + 3*w))";
    (surface, silhouette_of(surface))
}

#[test]
fn stated_pinch_points_run_one_choice() {
    let (surface, silhouette) = del_pezzo();
    let (answer, choices) =
        with_choices(&silhouette, &stating(&silhouette, &["x^2 - 7*y^2 + 2*z^2 + x*y"]));
    let answer = answer.unwrap();
    assert_eq!((answer.solution_count, choices.len(), answer.complete), (1, 1, false));
    assert_eq!(equivalent_of(&answer, surface).pinch_points, 4);
}

#[test]
fn wrong_pinch_points_fail_their_choice_and_not_the_silhouette() {
    let (_, silhouette) = del_pezzo();
    let (answer, choices) = with_choices(&silhouette, &stating(&silhouette, &["x + y + z"]));
    assert!(
        matches!(answer, Err(Error::NoSurfaceInScope(detail)) if detail.contains("0 crossings") && detail.contains("2 surfaces"))
    );
    assert_eq!((choices.len(), successes(&choices)), (1, 0));
}

#[test]
fn a_wider_scope_adds_cayleys_cubic_and_a_plane_to_the_ruled_quartic() {
    let silhouette = project(&Families::new(0).ruled(4), None).unwrap().discriminant;
    let answer =
        solve(&silhouette, &options(|options| options.scope = Scope::DoublePoints)).unwrap();
    let mut glued: Vec<_> = answer
        .surfaces
        .iter()
        .map(|surface| (surface.glued.proper_nodes, surface.pinch_points))
        .collect();
    glued.sort();
    assert_eq!((glued[0], glued[glued.len() - 1].0), ((0, 4), 4));
}

//! The whole reconstruction.

use super::certificate::{self, Proved};
use super::discriminant::Discriminant;
use super::lift::Lifts;
use super::reduction::{Analysis, Reduction};
use super::search::{Searched, Searcher};
use super::setback::Setback::{self, Failed, Unlucky};
use super::setback::{MAX_DRAWS, always_unlucky};
use super::surface_form::SurfaceForm;
use super::{
    Choice, Control, Error, Event, FieldOfDefinition, GluedPoints, Scope, Search, SilhouetteCounts,
    choices, refusal,
};
use crate::algebra::{Form, Polynomial};
use dashu_int::{IBig, UBig};
use fastrand::Rng;

/// To rule out surfaces that only seem rational, this many rounds each draw as many primes, and
/// then lift further.
const DOUBT_ROUNDS: usize = 4;

pub(crate) struct Request<'a> {
    pub discriminant: &'a Polynomial,
    pub field: FieldOfDefinition,
    pub scope: Scope,
    pub search: Search,
    pub pinch_points: Option<&'a [Polynomial]>,
    pub seed: u64,
    pub max_choices: usize,
}

pub(crate) struct Answer {
    pub counts: SilhouetteCounts,
    pub scope: Scope,
    pub surfaces: Vec<Proved>,
    pub possible_choices: UBig,
    pub choices_run: usize,
    /// Why the list may lack surfaces. Empty if it is complete.
    pub gaps: Vec<String>,
}

/// Finds and proves the surfaces. An unlucky prime is redrawn, and a refusal needs two that agree.
pub(crate) fn reconstruct(request: &Request, control: &Control) -> Result<Answer, Error> {
    let discriminant = &Discriminant::new(request.discriminant);
    let pinch_points: Option<Vec<_>> =
        request.pinch_points.map(|forms| forms.iter().map(Form::from_polynomial).collect());
    let searcher = Searcher {
        discriminant,
        pinch_points: pinch_points.as_deref(),
        rng: Rng::with_seed(request.seed),
        control,
    };
    let mut pipeline = Pipeline { request, searcher, recorded: 0, refusal: None };
    for _ in 0..MAX_DRAWS {
        match pipeline.attempt() {
            Ok(answer) => return Ok(answer),
            Err(Unlucky) => {}
            Err(Failed(error @ (Error::Timeout | Error::Cancelled | Error::Internal(_)))) => {
                return Err(error);
            }
            Err(Failed(error)) if pipeline.refusal.as_ref() == Some(&error) => return Err(error),
            Err(Failed(error)) => pipeline.refusal = Some(error),
        }
    }
    Err(always_unlucky())
}

struct Pipeline<'a> {
    request: &'a Request<'a>,
    searcher: Searcher<'a>,
    /// The number of choices that were reported.
    recorded: usize,
    /// The refusal that this attempt is to confirm, whose failed choices are not reported again.
    refusal: Option<Error>,
}

impl Pipeline<'_> {
    fn attempt(&mut self) -> Result<Answer, Setback> {
        let analysis = self.searcher.analyse()?;
        let counts = analysis.counts;
        self.searcher.control.report(Event::Analysed(counts));
        if self.searcher.discriminant.surface_degree == 2 {
            return self.quadric(&analysis);
        }
        let mut reduction = self.searcher.reduce(analysis)?;
        for scope in self.scopes(&counts) {
            let searched = self.search(&mut reduction, scope)?;
            let possible_choices = searched.possible.clone();
            let (surfaces, is_complete) = self.lift(&mut reduction, scope, searched)?;
            if !surfaces.is_empty() {
                let gaps = self.gaps(&reduction.analysis, is_complete);
                return Ok(Answer {
                    counts,
                    scope,
                    surfaces,
                    possible_choices,
                    choices_run: self.recorded,
                    gaps,
                });
            }
        }
        Err(self.diagnose(&mut reduction)?.into())
    }

    fn scopes(&self, counts: &SilhouetteCounts) -> Vec<Scope> {
        let is_asked = |scope: &Scope| [Scope::Auto, *scope].contains(&self.request.scope);
        Scope::narrowest_first(counts).into_iter().filter(is_asked).collect()
    }

    /// Searches one scope, and reports its choices.
    fn search(&mut self, reduction: &mut Reduction, scope: Scope) -> Result<Searched, Setback> {
        let is_exhaustive = self.request.search == Search::Exhaustive;
        if is_exhaustive {
            self.check_choice_count(reduction, scope)?;
        }
        let mut searched = match self.request.field {
            FieldOfDefinition::Rational => self.searcher.over_sparse_prime_field(reduction, scope),
            FieldOfDefinition::Algebraic => self.searcher.over_closure(reduction, scope),
        }?;
        if !searched.found.surfaces.is_empty() {
            self.searcher.confirm(reduction.analysis.counts, scope)?;
        }
        if self.refusal.is_none() || !searched.found.surfaces.is_empty() {
            if is_exhaustive {
                self.run_every_choice(reduction, scope)?;
            } else {
                self.record(std::mem::take(&mut searched.found.choices));
            }
        }
        Ok(searched)
    }

    fn check_choice_count(&mut self, reduction: &Reduction, scope: Scope) -> Result<(), Error> {
        let (possible, limit) =
            (self.searcher.plan(reduction, scope, true).possible, self.request.max_choices);
        if possible <= limit.into() {
            return Ok(());
        }
        Err(Error::TooManyChoices(format!(
            "An exhaustive search of the scope {} would run {possible} choices, and the limit is {limit}. The pruned search \
finds the same surfaces.",
            refusal::scope_name(scope)
        )))
    }

    fn run_every_choice(&mut self, like: &Reduction, scope: Scope) -> Result<(), Setback> {
        let (mut reduction, control) = (self.searcher.redraw(like)?, self.searcher.control);
        let plan = self.searcher.plan_with_small_field(
            &mut reduction,
            scope,
            false,
            choices::Plan::exhaustive_degree,
        )?;
        let Some(degree) = plan.exhaustive_degree() else {
            let detail = "The points to choose from need too large a field to be listed one by one. The pruned search does without.";
            return Err(Error::TooManyChoices(detail.into()).into());
        };
        control
            .report(Event::ChoicesPlanned(usize::try_from(&plan.possible).unwrap_or(usize::MAX)));
        let mut record = |choices| report(control, &mut self.recorded, choices);
        control.stage("choices", || {
            plan.run_all(&reduction, degree, &mut self.searcher.rng, control, &mut record)
        })
    }

    fn record(&mut self, choices: Vec<Choice>) {
        self.searcher.control.report(Event::ChoicesPlanned(choices.len()));
        report(self.searcher.control, &mut self.recorded, choices);
    }

    /// The proved surfaces of a search, and whether they are all that was asked for.
    fn lift(
        &mut self,
        reduction: &mut Reduction,
        scope: Scope,
        searched: Searched,
    ) -> Result<(Vec<Proved>, bool), Setback> {
        let rational_only = self.request.field == FieldOfDefinition::Rational;
        let Searcher { discriminant, control, .. } = self.searcher;
        let is_complete =
            if rational_only { searched.found.is_complete } else { searched.has_all_conjugates };
        if searched.found.surfaces.is_empty() {
            return Ok((Vec::new(), is_complete));
        }
        let mut lifts = Lifts::new(
            discriminant,
            &reduction.analysis.field,
            &searched.found.surfaces,
            &mut self.searcher.rng,
            control,
        )?;
        if searched.has_all_conjugates && !rational_only {
            lifts.finish(false)?;
        }
        if lifts.is_finished()
            || self.rules_out_the_rest(reduction, scope, &searched, &mut lifts)?
        {
            return Ok((lifts.proved, is_complete));
        }
        // Some Galois groups leave a false rational surface at every prime. Their fields tell.
        if rational_only {
            let all = self.searcher.over_closure(reduction, scope)?;
            if all.has_all_conjugates {
                lifts = Lifts::new(
                    discriminant,
                    &reduction.analysis.field,
                    &all.found.surfaces,
                    &mut self.searcher.rng,
                    control,
                )?;
                lifts.finish(true)?;
                return Ok((lifts.proved, true));
            }
        }
        Ok((lifts.proved, false))
    }

    /// A rational surface shows modulo every prime, so a prime with no others settles the matter.
    fn rules_out_the_rest(
        &mut self,
        reduction: &Reduction,
        scope: Scope,
        searched: &Searched,
        lifts: &mut Lifts,
    ) -> Result<bool, Setback> {
        if searched.has_all_conjugates && searched.found.surfaces.len() == lifts.proved.len() + 1 {
            // A lone remaining surface is its own only conjugate.
            lifts.finish(true)?;
            return Ok(true);
        }
        for _ in 0..DOUBT_ROUNDS {
            for _ in 0..DOUBT_ROUNDS {
                let other = self.searcher.redraw(reduction)?;
                let found = self.searcher.over_prime_field(&other, scope)?.found;
                if found.is_complete && found.surfaces.len() == lifts.proved.len() {
                    return Ok(true);
                }
            }
            lifts.look_further()?;
            if lifts.is_finished() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn gaps(&self, analysis: &Analysis, is_complete: bool) -> Vec<String> {
        let unlisted = || {
            format!(
                "The silhouette has {}. Each was taken for the image of a double point, so other surfaces may exist.",
                refusal::unlisted(analysis)
            )
        };
        let cut_short = || {
            "There were too many ways to glue points to search them all, so other surfaces may exist.".into()
        };
        let stated =
            || "Only the stated pinch points were tried, so other surfaces may exist.".into();
        let gaps = [
            (analysis.counts.unlisted > 0).then(unlisted),
            (!is_complete).then(cut_short),
            self.request.pinch_points.map(|_| stated()),
        ];
        gaps.into_iter().flatten().collect()
    }

    /// Nothing was found as asked. Searches without the user's restrictions, to say why.
    fn diagnose(&mut self, reduction: &mut Reduction) -> Result<Error, Setback> {
        let stated = self.searcher.pinch_points;
        let mut stated_choice = None;
        if stated.is_some() {
            let choice = self
                .searcher
                .plan(reduction, Scope::Ordinary, true)
                .run_forced(reduction, self.searcher.control)?;
            stated_choice = Some(format!(
                "The stated polynomials vanish at {}: {}.",
                refusal::counted(choice.glued.transversal, "crossing"),
                choice.reason
            ));
            if self.recorded == 0 {
                self.record(vec![choice]);
            }
        }
        self.searcher.pinch_points = None;
        let error = self.search_freely(reduction, stated_choice);
        self.searcher.pinch_points = stated;
        error
    }

    fn search_freely(
        &mut self,
        reduction: &mut Reduction,
        stated_choice: Option<String>,
    ) -> Result<Error, Setback> {
        let counts = reduction.analysis.counts;
        let mut is_complete = true;
        for scope in Scope::narrowest_first(&counts) {
            let searched = self.searcher.over_closure(reduction, scope)?;
            is_complete = searched.has_all_conjugates;
            if searched.found.surfaces.is_empty() || !is_complete {
                continue;
            }
            let count = searched.found.surfaces.iter().map(|surface| surface.field_degree).sum();
            let name = refusal::scope_name(scope);
            let hindrance = match stated_choice {
                _ if self.request.scope != Scope::Auto && self.request.scope < scope => format!(
                    "No surface of the scope {} has this silhouette.",
                    refusal::scope_name(self.request.scope)
                ),
                Some(reason) => reason,
                None if self.request.field == FieldOfDefinition::Rational => {
                    "No surface over Q has this silhouette.".into()
                }
                None => return Err(Unlucky),
            };
            let others = format!(
                "The scope {name} has {} over the algebraic numbers.",
                refusal::counted(count, "surface")
            );
            return Ok(Error::NoSurfaceInScope(format!(
                "{hindrance} {others} {}",
                refusal::inventory(&counts)
            )));
        }
        match is_complete || counts.unlisted > 0 {
            true => {
                refusal::no_surface(self.searcher.discriminant, reduction, self.searcher.control)
            }
            false => Ok(refusal::search_too_large(&reduction.analysis)),
        }
    }

    /// Every conic is the silhouette of `w² = D`, and of nothing else.
    fn quadric(&mut self, analysis: &Analysis) -> Result<Answer, Setback> {
        let counts = analysis.counts;
        let Searcher { discriminant, control, .. } = self.searcher;
        let least = if counts.proper_nodes > 0 { Scope::Nodal } else { Scope::Ordinary };
        let Some(scope) = self.scopes(&counts).into_iter().find(|scope| *scope >= least) else {
            return Err(Error::NoSurfaceInScope(
                "A pair of lines is the silhouette of a cone, which needs the scope nodal.".into(),
            )
            .into());
        };
        self.searcher.confirm(counts, least)?;
        let mut surface = SurfaceForm::from_coefficients(1, [IBig::ONE]);
        surface.forms.push(discriminant.form.map(|c| -c));
        let glued = GluedPoints { proper_nodes: counts.proper_nodes, ..GluedPoints::default() };
        let proved = certificate::prove(discriminant, surface.over_field(), None, glued, control)?
            .ok_or(Unlucky)?;
        let (description, reason) =
            ("a quadric has one choice".into(), "its surface has the given discriminant".into());
        self.record(vec![Choice {
            index: 0,
            glued,
            description,
            succeeded: true,
            reason,
            ms: 0.0,
        }]);
        Ok(Answer {
            counts,
            scope,
            surfaces: vec![proved],
            possible_choices: UBig::ONE,
            choices_run: self.recorded,
            gaps: Vec::new(),
        })
    }
}

fn report(control: &Control, recorded: &mut usize, choices: Vec<Choice>) {
    for choice in choices {
        control.report(Event::ChoiceFinished(Choice { index: *recorded, ..choice }));
        *recorded += 1;
    }
}

#[cfg(test)]
mod tests;

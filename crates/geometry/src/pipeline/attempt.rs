//! The whole reconstruction.

use crate::choices;
use crate::choices::search::{Searched, Searcher};
use crate::exact::certificate::{self, Proved};
use crate::pipeline::refusal;
use crate::silhouette::analysis::Analysis;
use crate::surface::reduction::Reduction;
use crate::types::discriminant::Discriminant;
use crate::types::setback::Setback::{self, Failed, Unlucky};
use crate::types::setback::{MAX_DRAWS, always_unlucky};
use crate::types::surface_form::SurfaceForm;
use crate::types::{
    Choice, Control, Error, Event, FieldOfDefinition, GluedPoints, Scope, Search, SilhouetteCounts,
};
use chisini_algebra::{Form, Polynomial};
use dashu_int::{IBig, UBig};
use fastrand::Rng;

pub struct Request<'a> {
    pub discriminant: &'a Polynomial,
    pub field: FieldOfDefinition,
    pub scope: Scope,
    pub search: Search,
    pub pinch_points: Option<&'a [Polynomial]>,
    pub seed: u64,
    pub max_choices: usize,
}

pub struct Answer {
    pub counts: SilhouetteCounts,
    pub scope: Scope,
    pub surfaces: Vec<Proved>,
    pub possible_choices: UBig,
    pub choices_run: usize,
    /// Why the list may lack surfaces. Empty if it is complete.
    pub gaps: Vec<String>,
}

/// Finds and proves the surfaces. An unlucky prime is redrawn, and a refusal needs two that agree.
pub fn reconstruct(request: &Request, control: &Control) -> Result<Answer, Error> {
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
        let attempt = pipeline.attempt().map_err(|setback| match setback {
            Setback::HighMultiplicity(degrees) => refusal::multiple_components(&degrees).into(),
            other => other,
        });
        match attempt {
            Ok(answer) => return Ok(answer),
            Err(Unlucky | Setback::HighMultiplicity(_)) => {}
            Err(Failed(error @ (Error::Timeout | Error::Cancelled | Error::Internal(_)))) => {
                return Err(error);
            }
            Err(Failed(error)) if pipeline.refusal.as_ref() == Some(&error) => return Err(error),
            Err(Failed(error)) => pipeline.refusal = Some(error),
        }
    }
    Err(always_unlucky())
}

pub(super) struct Pipeline<'a> {
    pub request: &'a Request<'a>,
    pub searcher: Searcher<'a>,
    /// The number of choices that were reported.
    pub recorded: usize,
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

    pub fn record(&mut self, choices: Vec<Choice>) {
        self.searcher.control.report(Event::ChoicesPlanned(choices.len()));
        report(self.searcher.control, &mut self.recorded, choices);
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

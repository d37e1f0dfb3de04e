//! Looking at a surface from a centre, and judging whether it can be recovered from there.

use super::refusal;
use crate::choices::search::Searcher;
use crate::forward::camera::{camera_order, in_camera};
use crate::forward::discriminant as forward;
use crate::silhouette::analysis::Analysis;
use crate::types::discriminant::Discriminant;
use crate::types::setback::Setback::{self, Unlucky};
use crate::types::setback::until_lucky;
use crate::types::surface_form::SurfaceForm;
use crate::types::{Control, Error, Scope, SilhouetteCounts};
use chisini_algebra::{Form, Polynomial, PrimeField, integer, poly};
use dashu_int::IBig;
use fastrand::Rng;

/// Small centres to try. Their coordinates grow as they are used up.
const MAX_CENTERS: usize = 200;

/// The size of the coordinates of a centre that stands for a general one.
const GENERAL_BOUND: i64 = 1 << 24;

/// A surface from one centre.
pub struct View {
    /// Coprime, and the last non-zero one is positive.
    pub center: [IBig; 4],
    /// Primitive, in coordinates that put the centre at `(0:0:0:1)`.
    pub surface: SurfaceForm<IBig>,
    pub discriminant: Form<IBig>,
    pub counts: Option<SilhouetteCounts>,
    pub is_good: bool,
    pub reason: String,
}

/// The view from a given centre.
pub fn from_center(
    surface: &Polynomial,
    center: [IBig; 4],
    control: &Control,
) -> Result<View, Error> {
    if center.iter().all(IBig::is_zero) {
        return Err(Error::InvalidArgument("The centre (0:0:0:0) is no point.".into()));
    }
    let on_surface = || {
        Error::InvalidArgument(
            "The centre lies on the surface. Choose a point off it, or give no centre.".into(),
        )
    };
    let mut viewer = Viewer { surface, control, general: None };
    let view = viewer.look(center)?.ok_or_else(on_surface)?;
    viewer.compare(view)
}

/// The view from a small centre that is good, or as good as any. `(0:0:0:1)` comes first if `may_stay`.
pub fn choose(surface: &Polynomial, may_stay: bool, control: &Control) -> Result<View, Error> {
    let mut rng = Rng::with_seed(0);
    let small = (0..MAX_CENTERS).map(|tried| draw_center(&mut rng, 3 + tried as i64 / 4));
    let mut viewer = Viewer { surface, control, general: None };
    for center in may_stay.then(|| [0, 0, 0, 1].map(IBig::from)).into_iter().chain(small) {
        if let Some(view) = viewer.look(center)? {
            let view = viewer.compare(view)?;
            if view.is_good || view.reason == viewer.general()?.reason {
                return Ok(view);
            }
        }
    }
    viewer.general()?;
    viewer.general.ok_or_else(crate::types::setback::always_unlucky)
}

fn draw_center(rng: &mut Rng, bound: i64) -> [IBig; 4] {
    [
        rng.i64(-bound..=bound),
        rng.i64(-bound..=bound),
        rng.i64(-bound..=bound),
        rng.i64(1..=bound / 2),
    ]
    .map(IBig::from)
}

struct Viewer<'a> {
    surface: &'a Polynomial,
    control: &'a Control,
    general: Option<View>,
}

impl Viewer<'_> {
    /// The view, unless the centre is on the surface. It counts as good if the surface can be recovered.
    fn look(&self, mut center: [IBig; 4]) -> Result<Option<View>, Error> {
        integer::remove_content(&mut center);
        let sign = center[camera_order(&center)[3]].sign();
        let center = center.map(|c| c * sign);
        let surface = in_camera(self.surface, &center);
        if surface.leading().is_zero() {
            return Ok(None);
        }
        let discriminant =
            self.control.stage("discriminant", || forward::discriminant(&surface, self.control))?;
        if discriminant.is_zero() {
            return Err(Error::InvalidArgument(
                "The equation has a repeated factor, so its discriminant is zero.".into(),
            ));
        }
        let given = &Discriminant::new(&discriminant.to_polynomial());
        let mut searcher = Searcher {
            discriminant: given,
            pinch_points: None,
            rng: Rng::with_seed(0),
            control: self.control,
        };
        let (counts, is_good, reason) = until_lucky(|| match searcher.analyse() {
            Err(Setback::HighMultiplicity(degrees)) => {
                Ok((None, false, refusal::multiple_components(&degrees).to_string()))
            }
            analysis => judge(&mut searcher, analysis?, &surface),
        })?;
        Ok(Some(View { center, surface, discriminant, counts, is_good, reason }))
    }

    fn general(&mut self) -> Result<&View, Error> {
        let mut rng = Rng::with_seed(1);
        let general = match self.general.take() {
            Some(general) => general,
            None => {
                until_lucky(|| self.look(draw_center(&mut rng, GENERAL_BOUND))?.ok_or(Unlucky))?
            }
        };
        Ok(self.general.insert(general))
    }

    /// Unlisted points spoil a view, unless the surface shows them from everywhere.
    fn compare(&mut self, mut view: View) -> Result<View, Error> {
        if view.is_good
            && view.counts.is_some_and(|counts| counts.unlisted > 0)
            && view.counts != self.general()?.counts
        {
            view.is_good = false;
            view.reason += " But the viewpoint is special: a general one shows other points.";
        }
        Ok(view)
    }
}

fn judge(
    searcher: &mut Searcher,
    analysis: Analysis,
    surface: &SurfaceForm<IBig>,
) -> Result<(Option<SilhouetteCounts>, bool, String), Setback> {
    let (counts, field) = (analysis.counts, &analysis.field.clone());
    let mut reason = refusal::inventory(&counts);
    if counts.unlisted > 0 {
        reason += &format!(" There are also {}.", refusal::unlisted(&analysis));
    }
    let mut recovered = Some(if counts.proper_nodes > 0 { Scope::Nodal } else { Scope::Ordinary });
    if surface.degree() > 2 {
        let mut wanted = surface.map(|c| field.residue(c));
        wanted.depress(field).ok_or(Unlucky)?;
        let reduction = searcher.reduce(analysis)?;
        recovered = None;
        for scope in Scope::narrowest_first(&counts) {
            let found = searcher.over_prime_field(&reduction, scope)?.found.surfaces;
            if found.iter().any(|other| is_alike(field, &wanted, &other.equation.map(|c| c[0]))) {
                recovered = Some(scope);
                break;
            }
        }
    }
    reason += &match recovered {
        Some(scope) => format!(" The scope {} recovers the surface.", refusal::scope_name(scope)),
        None => " The surface cannot be recovered from this silhouette.".into(),
    };
    Ok((Some(counts), recovered.is_some(), reason))
}

/// Two surfaces with one discriminant and no `w^(d-1)` term agree if their forms do, up to factors.
fn is_alike(field: &PrimeField, first: &SurfaceForm<u32>, second: &SurfaceForm<u32>) -> bool {
    let normalised =
        |form: &Form<u32>| poly::monic(field, &poly::trimmed(form.coefficients().to_vec()));
    first.forms.iter().map(normalised).eq(second.forms.iter().map(normalised))
}

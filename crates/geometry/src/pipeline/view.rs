//! Looking at a surface from a centre, and judging whether it can be recovered from there.

use super::attempt::reconstruct;
use super::description::{inventory, parts_of, scope_name};
use super::finite::residue;
use super::refusal::check_characteristic;
use super::state::Request;
use crate::forward::camera::{camera_order, in_camera};
use crate::forward::discriminant::discriminant;
use crate::silhouette::analysis::Analysis;
use crate::types::discriminant::Discriminant;
use crate::types::setback::{always_unlucky, until_lucky};
use crate::types::surface_form::SurfaceForm;
use crate::types::{Control, Error, FieldOfDefinition, Part, Scope, Search, SilhouetteCounts};
use chisini_algebra::{BaseField, Form, Polynomial, WordField, integer};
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
    /// With whole coefficients, in coordinates that put the centre at `(0:0:0:1)`.
    pub surface: Polynomial,
    pub discriminant: Polynomial,
    pub counts: SilhouetteCounts,
    pub parts: Vec<Part>,
    /// The narrowest scope that recovers the surface, if one does.
    pub scope: Option<Scope>,
    pub reason: String,
}

/// The view from a given centre.
pub fn from_center(
    surface: &Polynomial,
    base: &BaseField,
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
    let viewer = Viewer { surface, base, control };
    viewer.judge(viewer.look(center)?.ok_or_else(on_surface)?)
}

/// The view from a small centre that is as good as a general one. `(0:0:0:1)` comes first if `may_stay`.
pub fn choose(
    surface: &Polynomial,
    base: &BaseField,
    may_stay: bool,
    control: &Control,
) -> Result<View, Error> {
    let mut rng = Rng::with_seed(0);
    let small = (0..MAX_CENTERS).map(|tried| draw_center(&mut rng, 3 + tried as i64 / 4));
    let (viewer, mut general) = (Viewer { surface, base, control }, None);
    for center in may_stay.then(|| [0, 0, 0, 1].map(IBig::from)).into_iter().chain(small) {
        let Some(mut view) = viewer.look(center)? else { continue };
        let is_plain =
            view.counts.unlisted == 0 && view.parts.iter().all(|part| part.multiplicity <= 2);
        if is_plain {
            view = viewer.judge(view)?;
            if view
                .scope
                .is_some_and(|scope| scope < Scope::Any || matches!(base, BaseField::Prime(_)))
            {
                return Ok(view);
            }
        }
        let usual: &View = match &general {
            Some(usual) => usual,
            None => general.insert(viewer.general()?),
        };
        if (view.counts, &view.parts) == (usual.counts, &usual.parts) {
            return if is_plain { Ok(view) } else { viewer.judge(view) };
        }
    }
    viewer.judge(general.map_or_else(|| viewer.general(), Ok)?)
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
    base: &'a BaseField,
    control: &'a Control,
}

impl Viewer<'_> {
    /// The view, not judged yet, unless the centre is on the surface.
    fn look(&self, mut center: [IBig; 4]) -> Result<Option<View>, Error> {
        let Self { base, control, .. } = *self;
        let d = self.surface.degree();
        integer::remove_content(&mut center);
        check_characteristic(base, d * (d - 1))?;
        if let BaseField::Prime(p) = base {
            center.iter_mut().for_each(|c| *c %= IBig::from(*p));
        }
        let sign = center[camera_order(&center)[3]].sign();
        let center = center.map(|c| c * sign);
        let surface = in_camera(self.surface, &center, base);
        if surface.numerators().iter().all(|(exponents, _)| exponents[3] as usize != d) {
            return Ok(None);
        }
        let discriminant =
            control.stage("discriminant", || discriminant(&surface, base, control))?;
        if discriminant.is_zero() {
            return Err(Error::InvalidArgument(
                "The equation has a repeated factor, so its discriminant is zero.".into(),
            ));
        }
        let rng = &mut Rng::with_seed(0);
        let (counts, parts) = until_lucky(|| match base {
            BaseField::Prime(p) => {
                let field = WordField::new(*p, 1 << 34);
                let form = Form::from_polynomial(&discriminant).map(|c| residue(&field, c));
                Analysis::new(field, || form, rng, control)
                    .map(|analysis| (analysis.counts, analysis.parts()))
            }
            _ => Analysis::draw(&Discriminant::new(&discriminant, base), true, rng, control)
                .map(|analysis| (analysis.counts, analysis.parts())),
        })?;
        Ok(Some(View {
            center,
            surface,
            discriminant,
            counts,
            parts,
            scope: None,
            reason: String::new(),
        }))
    }

    fn general(&self) -> Result<View, Error> {
        let rng = &mut Rng::with_seed(1);
        let mut views = (0..MAX_CENTERS).map(|_| self.look(draw_center(rng, GENERAL_BOUND)));
        views.find_map(Result::transpose).unwrap_or_else(|| Err(always_unlucky()))
    }

    /// A view is good if the surface comes back from its silhouette.
    fn judge(&self, mut view: View) -> Result<View, Error> {
        let is_plain = view.parts.iter().all(|part| part.multiplicity <= 2);
        view.reason = if is_plain { inventory(&view.counts) } else { parts_of(&view.parts) };
        let (mut searched, mut cause) = (Scope::Auto, None);
        for scope in [Scope::Auto, Scope::Nodal, Scope::DoublePoints, Scope::Any] {
            if scope > Scope::Auto && scope < Scope::Any && scope <= searched {
                continue;
            }
            let request = Request {
                discriminant: &view.discriminant,
                base: self.base,
                field: FieldOfDefinition::Rational,
                scope,
                search: Search::Pruned,
                pinch_points: None,
                seed: 0,
                max_choices: 0,
            };
            match reconstruct(&request, self.control) {
                Ok(answer)
                    if answer
                        .surfaces
                        .iter()
                        .any(|found| self.is_alike(&view, found.equation())) =>
                {
                    view.reason +=
                        &format!(" The scope {} recovers the surface.", scope_name(answer.scope));
                    view.scope = Some(answer.scope);
                    return Ok(view);
                }
                Ok(answer) => searched = answer.scope,
                Err(error @ (Error::Timeout | Error::Cancelled)) => return Err(error),
                Err(error) => {
                    cause = Some(error);
                    break;
                }
            }
        }
        view.reason = format!(
            "The surface cannot be recovered from this silhouette. {}",
            cause.map_or(view.reason, |error| error.to_string())
        );
        Ok(view)
    }

    /// Whether a surface is equivalent to that of the view, in its own field or modulo a random prime.
    fn is_alike(&self, view: &View, found: &SurfaceForm<Vec<IBig>>) -> bool {
        let pair = [found, &SurfaceForm::from_polynomial_over(&view.surface, self.base.degree())];
        if let BaseField::Prime(p) = self.base {
            let field = &WordField::new(*p, 0);
            let [first, second] = pair
                .map(|surface| surface.image(field, 0, |c| residue(field, c)).normalised(field));
            return first == second;
        }
        let discriminant = Discriminant::new(&view.discriminant, self.base);
        let field = &discriminant.draw_prime(&mut Rng::with_seed(2));
        let generator = discriminant.generator(field).unwrap_or(0);
        let [first, second] = pair
            .map(|surface| surface.image(field, generator, |c| field.residue(c)).normalised(field));
        first == second
    }
}

//! Pictures of a job's silhouette, and of its real surfaces over that.

use super::sitting::Sitting;
use super::solution::Index;
use super::state::stored_result;
use super::{App, Id, Problem, Query, Service};
use crate::store::JobId;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use chisini_geometry::Control;
use chisini_picture::{Framing, Layout, Scene, Side, Subject};
use serde::Deserialize;
use std::str::FromStr;

const SVG: &str = "image/svg+xml";

/// The parameters of all pictures and models. Each route refuses those that mean nothing to it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Parameters {
    surface: Option<usize>,
    embedding: Option<usize>,
    side: Option<Side>,
    chart: Option<String>,
    window: Option<String>,
    size: Option<usize>,
    pub annotations: Option<bool>,
    pub azimuth: Option<f64>,
    pub elevation: Option<f64>,
    pub zoom: Option<f64>,
    pub radius: Option<f64>,
    pub resolution: Option<usize>,
    pub timeout_seconds: Option<f64>,
}

impl Parameters {
    /// Refuses any parameter but the time limit and these, which are separated by spaces.
    pub(super) fn allow(&self, names: &str) -> Result<(), Problem> {
        let given = [
            ("surface", self.surface.is_some()),
            ("embedding", self.embedding.is_some()),
            ("side", self.side.is_some()),
            ("chart", self.chart.is_some()),
            ("window", self.window.is_some()),
            ("size", self.size.is_some()),
            ("annotations", self.annotations.is_some()),
            ("azimuth", self.azimuth.is_some()),
            ("elevation", self.elevation.is_some()),
            ("zoom", self.zoom.is_some()),
            ("radius", self.radius.is_some()),
            ("resolution", self.resolution.is_some()),
        ];
        match given
            .iter()
            .find(|(name, is_given)| *is_given && !names.split(' ').any(|n| n == *name))
        {
            Some((name, _)) => Err(Problem::bad_request(format!("this request takes no {name}"))),
            None => Ok(()),
        }
    }

    pub(super) fn framing(&self) -> Result<Framing, Problem> {
        fn parsed<T: FromStr<Err = String>>(text: Option<&str>) -> Result<Option<T>, Problem> {
            text.map(str::parse).transpose().map_err(Problem::invalid)
        }
        Ok(Framing {
            chart: parsed(self.chart.as_deref())?,
            window: parsed(self.window.as_deref())?,
        })
    }

    pub(super) fn layout(&self) -> Result<Layout, Problem> {
        Layout::new(self.size, self.annotations.unwrap_or(true)).map_err(Problem::bad_request)
    }

    /// Starts work on a job that has succeeded, with the real surface that is asked for.
    pub(super) async fn subject<'a>(
        &self,
        app: &'a Service,
        id: &JobId,
        index: usize,
    ) -> Result<(Sitting<'a>, Subject), Problem> {
        app.policy.timeout(self.timeout_seconds)?;
        let (job, embedding) = (app.job(id).await?, self.embedding.unwrap_or(0));
        stored_result(&job)?;
        let sitting = Sitting::new(app, job, self.timeout_seconds).await?;
        let find = sitting.compute(move |depiction, control| {
            let chosen = depiction.choose(index, embedding).map_err(Problem::not_found)?;
            Ok(depiction.subject(chosen, control)?)
        });
        let subject = find.await?;
        Ok((sitting, subject))
    }

    /// Runs `draw` on a real surface of the job, in the frame that is asked for.
    async fn draw<T: Send + 'static>(
        &self,
        app: &Service,
        id: &JobId,
        index: usize,
        draw: impl FnOnce(&Scene, &Subject, &Control) -> Result<T, crate::Error> + Send + 'static,
    ) -> Result<T, Problem> {
        let framing = self.framing()?;
        let (sitting, subject) = self.subject(app, id, index).await?;
        let scene = sitting.scene(framing).await?;
        sitting.compute(move |_, control| Ok(draw(&scene, &subject, control)?)).await
    }
}

pub(super) async fn silhouette(
    State(app): App,
    Id(id): Id,
    Query(parameters): Query<Parameters>,
) -> Result<impl IntoResponse, Problem> {
    let layout = parameters.layout()?;
    let svg = if let Some(index) = parameters.surface {
        parameters.allow("surface embedding chart window size annotations")?;
        let draw = move |scene: &Scene, subject: &_, control: &_| {
            scene.silhouette(Some(subject), layout, control)
        };
        parameters.draw(&app, &id, index, draw).await?
    } else {
        parameters.allow("chart window size annotations")?;
        let sitting = Sitting::new(&app, app.job(&id).await?, parameters.timeout_seconds).await?;
        let scene = sitting.scene(parameters.framing()?).await?;
        sitting.compute(move |_, control| Ok(scene.silhouette(None, layout, control)?)).await?
    };
    Ok(([(CONTENT_TYPE, SVG)], svg))
}

pub(super) async fn contour(
    State(app): App,
    Id(id): Id,
    Index(index): Index,
    Query(parameters): Query<Parameters>,
) -> Result<impl IntoResponse, Problem> {
    parameters.allow("embedding side chart window size annotations")?;
    let (side, layout) = (parameters.side.unwrap_or_default(), parameters.layout()?);
    let draw = move |scene: &Scene, subject: &_, control: &_| {
        scene.contour(subject, side, layout, control)
    };
    Ok(([(CONTENT_TYPE, SVG)], parameters.draw(&app, &id, index, draw).await?))
}

pub(super) async fn view(
    State(app): App,
    Id(id): Id,
    Index(index): Index,
    Query(parameters): Query<Parameters>,
) -> Result<impl IntoResponse, Problem> {
    parameters.allow("embedding side chart window size")?;
    let (side, layout) = (parameters.side.unwrap_or_default(), parameters.layout()?);
    let draw =
        move |scene: &Scene, subject: &_, control: &_| scene.view(subject, side, layout, control);
    Ok(([(CONTENT_TYPE, "image/png")], parameters.draw(&app, &id, index, draw).await?))
}

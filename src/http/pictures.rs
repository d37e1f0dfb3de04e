//! Pictures of a job's silhouette and of its real surfaces.

use super::solution::Index;
use super::state::{reconstruction, stored_result};
use super::{App, Id, Problem, Query, Service};
use crate::depiction::{marked_scene, real_surface};
use crate::store::JobId;
use axum::Json;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use chisini_geometry::Control;
use chisini_picture::{Framing, Layout, Model, RealSurface, Scene, Side};
use serde::Deserialize;
use std::str::FromStr;
use std::sync::Arc;
use std::time::{Duration, Instant};

const SVG: &str = "image/svg+xml";
/// The parameters of all pictures. Each route refuses those that mean nothing to it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Parameters {
    surface: Option<usize>,
    embedding: Option<usize>,
    side: Option<Side>,
    chart: Option<String>,
    window: Option<String>,
    size: Option<usize>,
    annotations: Option<bool>,
    timeout_seconds: Option<f64>,
}

impl Parameters {
    fn refuse(&self, names: &[&str]) -> Result<(), Problem> {
        let given = [
            ("surface", self.surface.is_some()),
            ("embedding", self.embedding.is_some()),
            ("side", self.side.is_some()),
            ("size", self.size.is_some()),
            ("annotations", self.annotations.is_some()),
        ];
        match given.iter().find(|(name, is_given)| *is_given && names.contains(name)) {
            Some((name, _)) => Err(Problem::bad_request(format!("this request takes no {name}"))),
            None => Ok(()),
        }
    }

    fn framing(&self) -> Result<Framing, Problem> {
        fn parsed<T: FromStr<Err = String>>(text: Option<&str>) -> Result<Option<T>, Problem> {
            text.map(str::parse).transpose().map_err(Problem::invalid)
        }
        Ok(Framing {
            chart: parsed(self.chart.as_deref())?,
            window: parsed(self.window.as_deref())?,
        })
    }

    fn layout(&self) -> Result<Layout, Problem> {
        Layout::new(self.size, self.annotations.unwrap_or(true)).map_err(Problem::bad_request)
    }
}

pub(super) async fn silhouette(
    State(app): App,
    Id(id): Id,
    Query(parameters): Query<Parameters>,
) -> Result<impl IntoResponse, Problem> {
    parameters.refuse(if parameters.surface.is_some() {
        &["side"]
    } else {
        &["side", "embedding"]
    })?;
    let layout = parameters.layout()?;
    let svg = if let Some(index) = parameters.surface {
        let draw = move |scene: &Scene, surface: &_, control: &_| {
            scene.silhouette(Some(surface), layout, control)
        };
        with_surface(&app, &id, index, &parameters, draw).await?
    } else {
        let limit = app.policy.timeout(parameters.timeout_seconds)?;
        let scene = scene(&app, &app.job(&id).await?.id, parameters.framing()?, limit).await?;
        app.compute(limit, move |control| Ok(scene.silhouette(None, layout, control)?)).await?
    };
    Ok(([(CONTENT_TYPE, SVG)], svg))
}

pub(super) async fn contour(
    State(app): App,
    Id(id): Id,
    Index(index): Index,
    Query(parameters): Query<Parameters>,
) -> Result<impl IntoResponse, Problem> {
    parameters.refuse(&["surface"])?;
    let (side, layout) = (parameters.side.unwrap_or_default(), parameters.layout()?);
    let draw = move |scene: &Scene, surface: &_, control: &_| {
        scene.contour(surface, side, layout, control)
    };
    Ok(([(CONTENT_TYPE, SVG)], with_surface(&app, &id, index, &parameters, draw).await?))
}

pub(super) async fn view(
    State(app): App,
    Id(id): Id,
    Index(index): Index,
    Query(parameters): Query<Parameters>,
) -> Result<impl IntoResponse, Problem> {
    parameters.refuse(&["surface", "annotations"])?;
    let (side, layout) = (parameters.side.unwrap_or_default(), parameters.layout()?);
    let draw =
        move |scene: &Scene, surface: &_, control: &_| scene.view(surface, side, layout, control);
    Ok(([(CONTENT_TYPE, "image/png")], with_surface(&app, &id, index, &parameters, draw).await?))
}

pub(super) async fn model(
    State(app): App,
    Id(id): Id,
    Index(index): Index,
    Query(parameters): Query<Parameters>,
) -> Result<Json<Model>, Problem> {
    parameters.refuse(&["surface", "side", "size", "annotations"])?;
    Ok(Json(with_surface(&app, &id, index, &parameters, Scene::model).await?))
}

/// Runs `draw` on a real surface of the job, in the frame that the parameters ask for.
async fn with_surface<T: Send + 'static>(
    app: &Service,
    id: &JobId,
    index: usize,
    parameters: &Parameters,
    draw: impl FnOnce(&Scene, &RealSurface, &Control) -> Result<T, crate::Error> + Send + 'static,
) -> Result<T, Problem> {
    let (limit, framing) = (app.policy.timeout(parameters.timeout_seconds)?, parameters.framing()?);
    let (job, embedding) = (app.job(id).await?, parameters.embedding.unwrap_or(0));
    stored_result(&job)?;
    let find = move |_: &Control| {
        real_surface(&reconstruction(&job)?, index, embedding).map_err(Problem::not_found)
    };
    let start = Instant::now();
    let surface = app.compute(limit, find).await?;
    let scene = scene(app, id, framing, limit).await?;
    let left = limit.saturating_sub(start.elapsed());
    app.compute(left, move |control| Ok(draw(&scene, &surface, control)?)).await
}

/// Requests for a scene that is being traced wait for it, and hold no thread meanwhile.
async fn scene(
    app: &Service,
    id: &JobId,
    framing: Framing,
    limit: Duration,
) -> Result<Arc<Scene>, Problem> {
    let slot = app.scenes.slot(id, &framing);
    let trace = async || {
        let input = app.input(id).await?;
        let work = move |control: &Control| {
            Ok(Arc::new(marked_scene(&input.silhouette()?, &framing, control)?))
        };
        app.compute(limit, work).await
    };
    let traced = tokio::time::timeout(limit, slot.get_or_try_init(trace)).await;
    traced.map_err(|_| crate::Error::Timeout)?.cloned()
}

//! The special points of a job's silhouette, computed on demand.

use super::sitting::Sitting;
use super::{App, Id, Problem, Query};
use axum::Json;
use axum::extract::State;
use chisini_picture::point_list::Points;
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Parameters {
    exact: Option<bool>,
    timeout_seconds: Option<f64>,
}

pub(super) async fn points(
    State(app): App,
    Id(id): Id,
    Query(parameters): Query<Parameters>,
) -> Result<Json<Points>, Problem> {
    let sitting = Sitting::new(&app, app.job(&id).await?, parameters.timeout_seconds).await?;
    let exact = parameters.exact.unwrap_or(true);
    sitting.compute(move |depiction, control| Ok(Json(depiction.points(exact, control)?))).await
}

//! The special points of a job's silhouette, computed on demand.

use super::state::reconstruction;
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
    let limit = app.policy.timeout(parameters.timeout_seconds)?;
    let (job, input) = (app.job(&id).await?, app.input(&id).await?);
    let find = app.compute(limit, move |control| {
        let result = job.result.is_some().then(|| reconstruction(&job)).transpose()?;
        let exact = parameters.exact.unwrap_or(true);
        Ok(crate::depiction::points(&input.silhouette()?, result.as_ref(), exact, control)?)
    });
    Ok(Json(find.await?))
}

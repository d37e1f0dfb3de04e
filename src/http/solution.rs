//! One surface of a job's result.

use super::state::{reconstruction, stored_result};
use super::{App, Id, Problem, Query};
use crate::public_api::Format;
use axum::extract::{FromRequestParts, RawPathParams, State};
use axum::http::header::CONTENT_TYPE;
use axum::http::request::Parts;
use axum::response::IntoResponse;
use serde::Deserialize;

/// The `{k}` of a path.
pub(super) struct Index(pub usize);

impl<S: Send + Sync> FromRequestParts<S> for Index {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Problem> {
        let parameters = RawPathParams::from_request_parts(parts, state).await.ok();
        let index = parameters
            .iter()
            .flatten()
            .find_map(|(name, k)| k.parse().ok().filter(|_| name == "k"));
        index.map(Self).ok_or_else(|| Problem::not_found("surfaces are numbered from 0"))
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct System {
    format: Format,
}

/// The script of a result that holds this surface alone.
pub(super) async fn script(
    State(app): App,
    Id(id): Id,
    Index(index): Index,
    Query(System { format }): Query<System>,
) -> Result<impl IntoResponse, Problem> {
    let job = app.job(&id).await?;
    stored_result(&job)?;
    let input = app.input(&id).await?;
    let write = app.compute(app.policy.default_timeout, move |control| {
        let mut result = reconstruction(&job)?;
        let missing = || Problem::not_found(format!("there is no surface {index}"));
        result.surfaces = vec![result.surfaces.get(index).ok_or_else(missing)?.clone()];
        Ok(crate::script(&*input.given()?.silhouette(control)?, &result, format)?)
    });
    Ok(([(CONTENT_TYPE, format.media_type())], write.await?))
}

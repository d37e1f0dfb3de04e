//! The choices of glued points that a job has run.

use super::extract::{page_size, page_start};
use super::{App, Id, Problem, Query};
use axum::Json;
use axum::extract::State;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Filter {
    succeeded: Option<bool>,
    cursor: Option<String>,
    limit: Option<u32>,
}

#[derive(Serialize)]
pub(super) struct Page {
    choices: Vec<Box<RawValue>>,
    next_cursor: Option<String>,
}

pub(super) async fn list(
    State(app): App,
    Id(id): Id,
    Query(filter): Query<Filter>,
) -> Result<Json<Page>, Problem> {
    let size = page_size(filter.limit, 100)?;
    let from = page_start(filter.cursor.as_deref())?.unwrap_or(0);
    let job = app.store.summary(&id).await?.ok_or_else(Problem::no_such_job)?;
    let mut rows = app.store.choices(&job, filter.succeeded, from, size + 1).await?.into_iter();
    let choices = rows.by_ref().take(size as usize).map(|(_, choice)| choice).collect();
    Ok(Json(Page { choices, next_cursor: rows.next().map(|(number, _)| number.to_string()) }))
}

//! Awaiting, listing, cancelling and deleting jobs.

use super::extract::{page_size, page_start};
use super::{App, Id, Problem, Query, Service};
use crate::store::{Job, Status, Watch};
use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use std::time::Duration;

/// The job once it has ended, or as it is after `wait`. `watch` must be older than `job`.
pub(super) async fn wait_for_end(
    app: &Service,
    mut job: Job,
    mut watch: Watch,
    wait: Duration,
) -> Result<Job, Problem> {
    let deadline = tokio::time::Instant::now() + wait;
    let mut over = wait.is_zero();
    while !job.status.has_ended() && !over {
        over = tokio::select! {
            () = watch.ended() => false,
            () = tokio::time::sleep_until(deadline) => true,
            () = app.stop.cancelled() => true,
        };
        // The job is stored, so a fault of the database must not look like a refusal.
        if let Ok(latest) = app.store.job(&job.id).await {
            job = latest.ok_or_else(|| Problem::not_found("the job was deleted meanwhile"))?;
        }
    }
    Ok(job)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Filter {
    status: Option<Status>,
    cursor: Option<String>,
    limit: Option<u32>,
}

#[derive(Serialize)]
pub(super) struct Page {
    jobs: Vec<Job>,
    next_cursor: Option<String>,
}

pub(super) async fn list(
    State(app): App,
    Query(filter): Query<Filter>,
) -> Result<Json<Page>, Problem> {
    let size = page_size(filter.limit, 50)?;
    let before = page_start(filter.cursor.as_deref())?.unwrap_or(i64::MAX);
    let mut jobs = app.store.list(filter.status, before, size + 1).await?;
    let beyond = jobs.split_off(jobs.len().min(size as usize));
    let next_cursor = beyond.first().map(|next| (next.seq + 1).to_string());
    Ok(Json(Page { jobs, next_cursor }))
}

pub(super) async fn cancel(State(app): App, Id(id): Id) -> Result<Json<Job>, Problem> {
    if app.store.cancel(&id).await? {
        app.metrics.ended("cancelled");
        tracing::info!(%id, "cancelled");
    }
    let job = app.job(&id).await?;
    if job.status != Status::Cancelled {
        let detail = format!("the job has already {}", job.status.name());
        return Err(Problem::new(StatusCode::CONFLICT, "already_ended", detail));
    }
    Ok(Json(job))
}

pub(super) async fn delete(State(app): App, Id(id): Id) -> Result<StatusCode, Problem> {
    if !app.store.delete(&id).await? {
        return Err(Problem::no_such_job());
    }
    tracing::info!(%id, "deleted");
    Ok(StatusCode::NO_CONTENT)
}

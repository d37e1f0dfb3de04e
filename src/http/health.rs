//! Liveness, readiness and metrics.

use super::{App, Problem};
use crate::store::Status;
use axum::Json;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use serde_json::{Value, json};
use std::time::Duration;

/// Probes and scrapers give up after a few seconds, so they get an answer before that.
const PATIENCE: Duration = Duration::from_secs(2);

/// The process answers. Restarting it would not mend a database, so that is not looked at.
pub(super) async fn live() -> Json<Value> {
    Json(json!({"status": "ok", "version": env!("CARGO_PKG_VERSION")}))
}

pub(super) async fn ready(State(app): App) -> Result<Json<Value>, Problem> {
    let probe = tokio::time::timeout(PATIENCE, app.store.count(Status::Running)).await;
    probe.map_err(|_| Problem::unavailable("the database does not answer"))??;
    if app.stop.is_cancelled() { Err(Problem::stopping()) } else { Ok(live().await) }
}

/// While the database is away, the depths keep their last values.
pub(super) async fn metrics(State(app): App) -> impl IntoResponse {
    let count = |status| app.store.count(status);
    let depths = async { tokio::try_join!(count(Status::Queued), count(Status::Running)) };
    if let Ok(Ok((queued, running))) = tokio::time::timeout(PATIENCE, depths).await {
        app.metrics.set_depths(queued, running);
    }
    let kind = "application/openmetrics-text; version=1.0.0; charset=utf-8";
    ([(CONTENT_TYPE, kind)], app.metrics.render())
}

//! A real surface cut to a ball: as a picture, as a mesh, and as numbers for a 3D viewer.

use super::pictures::Parameters;
use super::sitting::Sitting;
use super::solution::Index;
use super::{App, Id, Problem, Query, Service};
use crate::store::JobId;
use axum::Json;
use axum::extract::State;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use axum::routing::{MethodRouter, get};
use chisini_geometry::{Control, Error};
use chisini_picture::{Cut, Description, Mesh, MeshFormat, Model, Pose};
use std::sync::Arc;

/// Runs `work` on the model of a surface of the result, or else of the one that was projected.
async fn with_model<T: Send + 'static>(
    app: &Service,
    id: &JobId,
    index: Option<usize>,
    (parameters, marked): (&Parameters, bool),
    work: impl FnOnce(Model, &Control) -> Result<T, Error> + Send + 'static,
) -> Result<T, Problem> {
    let Some(index) = index else {
        let sitting = Sitting::new(app, app.job(id).await?, parameters.timeout_seconds).await?;
        let missing = || Problem::not_found("this job was given a silhouette, and no surface");
        let work = move |depiction: &crate::depiction::Depiction, control: &Control| {
            Ok(work(depiction.source_model().ok_or_else(missing)?, control)?)
        };
        return sitting.compute(work).await;
    };
    let framing = parameters.framing()?;
    let (sitting, subject) = parameters.subject(app, id, index).await?;
    if let Some(model) = subject.finished_model(marked).cloned() {
        return sitting.compute(move |_, control| Ok(work(model, control)?)).await;
    }
    let scene = sitting.scene(framing).await?;
    sitting
        .compute(move |_, control| Ok(work(scene.model(&subject, marked, control)?, control)?))
        .await
}

async fn png(
    app: &Service,
    id: &JobId,
    index: Option<usize>,
    parameters: &Parameters,
) -> Result<impl IntoResponse + use<>, Problem> {
    let Parameters { azimuth, elevation, zoom, radius, .. } = *parameters;
    let pose = Pose::new(azimuth, elevation, zoom).map_err(Problem::bad_request)?;
    let (cut, layout) = (Cut::new(radius).map_err(Problem::bad_request)?, parameters.layout()?);
    let draw = move |model: Model, control: &_| model.cut(cut).picture(pose, layout, control);
    let file = with_model(app, id, index, (parameters, layout.annotated), draw).await?;
    Ok(([(CONTENT_TYPE, "image/png")], file))
}

pub(super) async fn picture(
    State(app): App,
    Id(id): Id,
    Index(index): Index,
    Query(parameters): Query<Parameters>,
) -> Result<impl IntoResponse, Problem> {
    parameters.allow("embedding chart window size annotations azimuth elevation zoom radius")?;
    png(&app, &id, Some(index), &parameters).await
}

pub(super) async fn source_picture(
    State(app): App,
    Id(id): Id,
    Query(parameters): Query<Parameters>,
) -> Result<impl IntoResponse, Problem> {
    parameters.allow("size azimuth elevation zoom radius")?;
    png(&app, &id, None, &parameters).await
}

pub(super) async fn description(
    State(app): App,
    Id(id): Id,
    Index(index): Index,
    Query(parameters): Query<Parameters>,
) -> Result<Json<Description>, Problem> {
    parameters.allow("embedding chart window annotations")?;
    let (framing, marked) = (parameters.framing()?, parameters.annotations.unwrap_or(true));
    let (sitting, subject) = parameters.subject(&app, &id, index).await?;
    if let Some(model) = subject.finished_model(marked).cloned() {
        return sitting.compute(move |_, _| Ok(Json(model.description()))).await;
    }
    let scene = sitting.scene(framing).await?;
    sitting.compute(move |_, control| Ok(Json(scene.description(&subject, marked, control)?))).await
}

pub(super) async fn source_description(
    State(app): App,
    Id(id): Id,
    Query(parameters): Query<Parameters>,
) -> Result<Json<Description>, Problem> {
    parameters.allow("")?;
    let describe = |model: Model, _: &_| Ok(Json(model.description()));
    with_model(&app, &id, None, (&parameters, false), describe).await
}

/// The route of one kind of mesh file.
pub(super) fn mesh(format: MeshFormat) -> MethodRouter<Arc<Service>> {
    get(
        async move |State(app): App,
                    Id(id): Id,
                    Index(index): Index,
                    Query(parameters): Query<Parameters>| {
            parameters.allow("embedding chart window radius resolution")?;
            let cut = Cut::new(parameters.radius).map_err(Problem::bad_request)?;
            let resolution =
                Mesh::resolution(parameters.resolution).map_err(Problem::bad_request)?;
            let write = move |model: Model, control: &_| {
                Mesh::new(&model.cut(cut), resolution, control)?.file(format)
            };
            let file = with_model(&app, &id, Some(index), (&parameters, false), write).await?;
            Ok::<_, Problem>(([(CONTENT_TYPE, format.media_type())], file))
        },
    )
}

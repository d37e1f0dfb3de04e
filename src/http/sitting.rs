//! One request's work on the pictures of a job, all under one time limit.

use super::scenes::Stage;
use super::state::reconstruction;
use super::{Problem, Service};
use crate::depiction::Depiction;
use crate::store::Job;
use chisini_geometry::Control;
use chisini_picture::{Framing, Scene};
use std::sync::Arc;
use std::time::{Duration, Instant};

pub(super) struct Sitting<'a> {
    app: &'a Service,
    stage: Stage,
    depiction: Arc<Depiction>,
    start: Instant,
    limit: Duration,
}

impl<'a> Sitting<'a> {
    pub(super) async fn new(
        app: &'a Service,
        job: Job,
        seconds: Option<f64>,
    ) -> Result<Self, Problem> {
        let (start, limit) = (Instant::now(), app.policy.timeout(seconds)?);
        let stage = (job.id, job.result.is_some());
        let read = async move {
            let input = app.input(&job.id).await?;
            let work = move |_: &Control| {
                let result = job.result.is_some().then(|| reconstruction(&job)).transpose()?;
                Ok(Depiction { given: input.given()?, result })
            };
            app.compute(limit, work).await
        };
        let depiction = app.scenes.jobs.get(stage, limit, read).await?;
        Ok(Self { app, stage, depiction, start, limit })
    }

    fn left(&self) -> Duration {
        self.limit.saturating_sub(self.start.elapsed())
    }

    pub(super) async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Depiction, &Control) -> Result<T, Problem> + Send + 'static,
    ) -> Result<T, Problem> {
        let depiction = self.depiction.clone();
        self.app.compute(self.left(), move |control| work(&depiction, control)).await
    }

    pub(super) async fn scene(&self, framing: Framing) -> Result<Arc<Scene>, Problem> {
        let key = (self.stage, framing.clone());
        let trace = self.compute(move |depiction, control| Ok(depiction.scene(&framing, control)?));
        self.app.scenes.scenes.get(key, self.left(), trace).await
    }
}

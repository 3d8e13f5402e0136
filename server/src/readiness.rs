//! `GET /readyz`: whether an answer sent now would be graded and stored.

use crate::{
    App, Db,
    api::{DatabaseState, QueueState, Readiness},
    db,
};
use axum::{
    Json,
    extract::State,
    http::{StatusCode, header::CACHE_CONTROL},
    response::IntoResponse,
};
use std::time::{Duration, Instant};
use tokio::sync::Mutex;
use txlab_grader::exercise::MAX_ANSWER_BYTES;

/// Anyone may ask, and each probe is a write to the disk, so its result is reused for this long.
const PROBE_EVERY: Duration = Duration::from_secs(2);

const PROBE_TIMEOUT: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct WriteProbe(Mutex<Option<(Instant, DatabaseState)>>);

pub async fn show(State(app): State<App>) -> impl IntoResponse {
    let grading = if app.engine.is_stuck() { QueueState::Stuck } else { QueueState::Ok };
    // A task of its own, or a caller who hangs up could start one write after another.
    let probe = tokio::spawn(async move { app.write_probe.state(&app.db).await });
    let database = probe.await.unwrap_or(DatabaseState::Unwritable);
    let ready = database == DatabaseState::Ok && grading == QueueState::Ok;
    let status = if ready { StatusCode::OK } else { StatusCode::SERVICE_UNAVAILABLE };
    (status, [(CACHE_CONTROL, "no-store")], Json(Readiness { ready, database, grading }))
}

impl WriteProbe {
    async fn state(&self, db: &Db) -> DatabaseState {
        if db.is_damaged() {
            return DatabaseState::Damaged;
        }
        if !db.is_in_place() {
            return DatabaseState::Unwritable;
        }
        let mut last = self.0.lock().await;
        if let Some((_, state)) = last.filter(|(at, _)| at.elapsed() < PROBE_EVERY) {
            return state;
        }
        let state = match tokio::time::timeout(PROBE_TIMEOUT, write(db)).await {
            Ok(Ok(())) => DatabaseState::Ok,
            Ok(Err(error)) => {
                tracing::warn!(%error, "cannot write to the database");
                if db::is_damage(&error) { DatabaseState::Damaged } else { DatabaseState::Unwritable }
            }
            Err(_) => {
                tracing::warn!("a write to the database hangs; another program may hold its lock");
                DatabaseState::Unwritable
            }
        };
        *last = Some((Instant::now(), state));
        state
    }
}

/// As large as the largest answer: on a full disk a small write may still fit.
async fn write(db: &Db) -> sqlx::Result<()> {
    let mut tx = db.begin().await?;
    sqlx::query("REPLACE INTO settings (name, value) VALUES ('probe', hex(zeroblob(? / 2)))")
        .bind(MAX_ANSWER_BYTES as i64)
        .execute(&mut *tx)
        .await?;
    sqlx::query("DELETE FROM settings WHERE name = 'probe'").execute(&mut *tx).await?;
    tx.commit().await
}

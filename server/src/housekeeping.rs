//! Deletes what has expired.

use crate::{
    App, Result,
    accounts::sessions,
    clock::{self, DAY},
};
use std::time::Duration;

const EVERY: Duration = Duration::from_secs(10 * 60);

pub async fn keep(app: App) {
    let mut ticks = tokio::time::interval(EVERY);
    loop {
        ticks.tick().await;
        app.limits.forget_idle();
        if let Err(error) = sweep(&app).await {
            tracing::warn!(%error, "cannot delete what has expired");
        }
    }
}

pub async fn sweep(app: &App) -> Result<()> {
    let now = clock::now();
    // In batches, so that students' writes get their turn in between.
    let guests = "DELETE FROM people WHERE id IN (SELECT id FROM people WHERE role = 'guest' AND seen_at < ? LIMIT 100)";
    let idle_since = now - i64::from(app.config.guest_days) * DAY;
    while let count @ 1.. = sqlx::query(guests).bind(idle_since).execute(&app.db.write).await?.rows_affected()
    {
        tracing::info!(count, "deleted idle guests");
    }
    sqlx::query("DELETE FROM sessions WHERE used_at < ? AND (SELECT role FROM people WHERE id = person_id) != 'guest'")
        .bind(now - sessions::IDLE_LIFE)
        .execute(&app.db.write)
        .await?;
    sqlx::query("DELETE FROM links WHERE expires_at < ?").bind(now).execute(&app.db.write).await?;
    Ok(())
}

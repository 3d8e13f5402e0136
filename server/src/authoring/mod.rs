//! The web editor of lessons.

use crate::{App, Db, Result};
use axum::Router;
use txlab_course::Files;

pub fn routes() -> Router<App> {
    Router::new()
}

/// Lays the published lessons over the course's files.
pub async fn lay_published(_db: &Db, _files: &mut Files) -> Result<()> {
    Ok(())
}

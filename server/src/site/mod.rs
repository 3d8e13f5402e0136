//! The pages that a student reads.

pub mod markdown;

use crate::App;
use axum::Router;

/// What the pages have made of one course.
#[derive(Default)]
pub struct Rendered {}

pub fn routes() -> Router<App> {
    Router::new()
}

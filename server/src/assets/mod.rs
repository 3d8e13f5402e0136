//! The scripts, styles and WASM that the build embeds.

use axum::Router;

pub fn routes<S: Clone + Send + Sync + 'static>() -> Router<S> {
    Router::new()
}

pub fn missing_engine_notice() -> Option<&'static str> {
    None
}

pub fn head(_: txlab_catalogue::Lang) -> &'static str {
    ""
}

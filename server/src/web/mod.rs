//! The router, and the layers that every request passes.

pub mod cookies;
pub mod encoding;
mod frame;
mod headers;
mod language;
pub mod methods;
mod session;
mod visitor;

pub use visitor::Visitor;

use crate::{
    App, Error, Result, accounts, admin, assets, authoring, connections, progress, readiness, site, teams,
};
use askama::Template;
use axum::{
    Router,
    body::Body,
    extract::DefaultBodyLimit,
    http::{
        Extensions, HeaderMap, StatusCode, Version,
        header::{CONTENT_DISPOSITION, CONTENT_TYPE},
    },
    middleware::{from_fn, from_fn_with_state},
    response::{Html, IntoResponse, Redirect, Response},
    routing::get,
};
use tower_http::{
    CompressionLevel, catch_panic::CatchPanicLayer, compression::CompressionLayer, csrf::CsrfLayer,
};
use txlab_syntax::Message;

/// Room for the largest answer with every byte escaped. A route that takes files sets its own.
const MAX_BODY_BYTES: usize = 512 * 1024;

pub fn router(app: &App) -> anyhow::Result<Router> {
    let csrf = match &app.config.public_url {
        Some(origin) => CsrfLayer::new().add_trusted_origin(origin)?,
        None => CsrfLayer::new(),
    };
    // A request meets the layers from the last to the first.
    let pages = Router::new()
        .merge(site::routes())
        .merge(authoring::routes())
        .merge(progress::routes())
        .merge(accounts::routes())
        .merge(teams::routes())
        .merge(admin::routes())
        .fallback(async || Error::not_found())
        .layer(DefaultBodyLimit::max(MAX_BODY_BYTES))
        .layer(CatchPanicLayer::new())
        .layer(csrf)
        .layer(from_fn_with_state(app.clone(), session::attend))
        .layer(from_fn(connections::count_reply))
        .layer(CompressionLayer::new().quality(CompressionLevel::Fastest).compress_when(is_page));
    Ok(pages
        .merge(assets::routes())
        .route("/healthz", get(async || "ok"))
        .route("/readyz", get(readiness::show))
        .layer(from_fn(headers::secure_and_log))
        .with_state(app.clone()))
}

/// A lesson and an asset come compressed already, and the layer leaves those alone.
fn is_page(_: StatusCode, _: Version, headers: &HeaderMap, _: &Extensions) -> bool {
    headers.get(CONTENT_TYPE).is_some_and(|kind| kind.as_bytes().starts_with(b"text/html"))
}

pub fn page(template: &impl Template) -> Result<Html<String>> {
    Ok(Html(template.render()?))
}

/// A form's page. With an error, it is the form offered again.
pub fn form_page(template: &impl Template, error: &Option<Message>) -> Result<Response> {
    let status = if error.is_some() { StatusCode::UNPROCESSABLE_ENTITY } else { StatusCode::OK };
    Ok((status, page(template)?).into_response())
}

/// Leads back to a page of settings, which then says that they were saved.
pub fn saved(path: &str) -> Response {
    Redirect::to(&format!("{path}?saved")).into_response()
}

/// A file to save. Its name is never a user's text.
pub fn download(name: &str, media_type: &str, body: impl Into<Body>) -> Response {
    let disposition = format!("attachment; filename=\"{name}\"");
    ([(CONTENT_TYPE, media_type), (CONTENT_DISPOSITION, &disposition)], body.into()).into_response()
}

/// Where to go after a form: `next` if it is a path on this site, and otherwise the home page.
pub fn local_path(next: &str) -> &str {
    let plain = next.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    if plain && next.starts_with('/') && !next.starts_with("//") { next } else { "/" }
}

/// Text as the value of a query parameter.
pub fn escape_query(text: &str) -> String {
    url::form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

/// The query of a page that leads back to where the reader was.
#[derive(serde::Deserialize)]
pub struct Next {
    #[serde(default)]
    pub next: String,
}

#[cfg(test)]
mod tests {
    use super::local_path;

    #[test]
    fn next_never_leaves_the_site() {
        assert_eq!(local_path("/lessons/a?b=1#c"), "/lessons/a?b=1#c");
        for next in ["", "https://example.com", "//example.com", "/\\example.com", "/\t/example.com", "a"] {
            assert_eq!(local_path(next), "/", "{next:?}");
        }
    }
}

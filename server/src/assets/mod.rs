//! The scripts, styles and WASM that the build embeds. Their names hold their content's hash, so a
//! browser keeps them for good.

mod files;

use crate::web::encoding;
use axum::{
    Router,
    extract::Path,
    http::{HeaderMap, HeaderValue, StatusCode, header},
    response::{IntoResponse, Response},
    routing::get,
};
use files::FILES;
use std::sync::LazyLock;
use txlab_catalogue::Lang;

pub fn routes<S: Clone + Send + Sync + 'static>() -> Router<S> {
    Router::new().route("/assets/{name}", get(serve))
}

/// The address of a file by its name without the hash, such as `icon.svg`. Empty if there is none.
pub fn url(name: &str) -> &'static str {
    FILES.url(name).unwrap_or_default()
}

/// Whether the browser can grade. Without the engine, pages have no script and post their forms.
pub fn engine_available() -> bool {
    FILES.url("app.js").is_some()
}

/// Why the engine is missing, and how to mend it.
pub fn missing_engine_notice() -> Option<&'static str> {
    option_env!("TXLAB_MISSING_ENGINE").filter(|_| !engine_available())
}

/// The tags that every page's `<head>` needs.
pub fn head(lang: Lang) -> &'static str {
    static HEADS: LazyLock<[String; 2]> = LazyLock::new(|| Lang::ALL.map(tags));
    &HEADS[lang as usize]
}

fn tags(lang: Lang) -> String {
    let mut tags = format!(
        r#"<link rel="stylesheet" href="{}"><link rel="icon" type="image/svg+xml" href="{}">"#,
        url("app.css"),
        url("icon.svg")
    );
    if engine_available() {
        let (script, messages) = (url("app.js"), url(&format!("messages-{lang}.ftl")));
        tags += &format!(r#"<script type="module" src="{script}" data-messages="{messages}"></script>"#);
    }
    tags
}

async fn serve(Path(name): Path<String>, request: HeaderMap) -> Response {
    let Some((media_type, plain)) = media_type(&name).zip(FILES.content(&name)) else {
        return StatusCode::NOT_FOUND.into_response();
    };
    let compressed = encoding::acceptable(&request)
        .find_map(|encoding| Some((encoding.name, FILES.content(&format!("{name}.{}", encoding.suffix))?)));
    let headers = [
        (header::CONTENT_TYPE, media_type),
        (header::CACHE_CONTROL, "public, max-age=31536000, immutable"),
        (header::VARY, "Accept-Encoding"),
    ];
    let mut response = (headers, compressed.map_or(plain, |(_, content)| content)).into_response();
    if let Some((encoding, _)) = compressed {
        response.headers_mut().insert(header::CONTENT_ENCODING, HeaderValue::from_static(encoding));
    }
    response
}

fn media_type(name: &str) -> Option<&'static str> {
    Some(match name.rsplit_once('.')?.1 {
        "css" => "text/css; charset=utf-8",
        "js" => "text/javascript; charset=utf-8",
        "wasm" => "application/wasm",
        "ftl" | "txt" => "text/plain; charset=utf-8",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    async fn fetch(url: &str, accepted: &'static str) -> Response {
        let headers = HeaderMap::from_iter([(header::ACCEPT_ENCODING, HeaderValue::from_static(accepted))]);
        serve(Path(url.trim_start_matches("/assets/").to_owned()), headers).await
    }

    #[tokio::test]
    async fn a_hashed_name_is_cached_for_good_and_a_bare_one_is_not_served() {
        let response = fetch(url("app.css"), "identity").await;
        assert_eq!(response.status(), StatusCode::OK);
        assert!(response.headers()[header::CACHE_CONTROL].to_str().unwrap().contains("immutable"));
        assert_eq!(response.headers().get(header::CONTENT_ENCODING), None);
        assert_eq!(fetch("/assets/app.css", "br").await.status(), StatusCode::NOT_FOUND);
    }

    #[test]
    fn the_script_is_linked_exactly_when_the_engine_is_there() {
        assert_eq!(head(Lang::En).contains("messages-en."), engine_available());
        assert_eq!(missing_engine_notice().is_none(), engine_available());
    }
}

//! The layer that finds out who is asking, keeps a closed site closed, and words errors.

use super::{
    cookies, language, local_path,
    visitor::{Visit, Visitor},
};
use crate::{
    App, Error,
    accounts::sessions,
    api::{ErrorBody, ErrorReply},
    workers::Party,
};
use askama::Template;
use axum::{
    Json,
    extract::{ConnectInfo, Request, State},
    http::{HeaderValue, StatusCode, Uri, header},
    middleware::Next,
    response::{Html, IntoResponse, Redirect, Response},
};
use std::{
    net::{IpAddr, Ipv4Addr, SocketAddr},
    sync::{Arc, PoisonError},
};

/// What a site that is by invitation still shows to anyone. A record's address is a secret that its holder shares.
const PUBLIC: &[&str] = &[
    "/sign-in",
    "/sign-out",
    "/register",
    "/setup/",
    "/join/",
    "/reset/",
    "/oidc/",
    "/preferences",
    "/records/",
];

/// Pages whose address is a secret, and which name a person or a group to whoever has it.
const SECRET: &[&str] = &["/setup/", "/join/", "/reset/", "/oidc/", "/records/"];

pub async fn attend(State(app): State<App>, mut request: Request, next: Next) -> Response {
    let token = cookies::get(request.headers(), cookies::SESSION).map(str::to_owned);
    let found = match &token {
        Some(token) => sessions::find(&app.db, token).await,
        None => Ok(None),
    };
    let (session, failure) = match found {
        Ok(session) => (session, None),
        Err(error) => (None, Some(error)),
    };
    let renewed = session.as_ref().is_some_and(|session| session.renewed);
    let visitor = visitor(&app, &request, session);
    if let Some(token) = token.filter(|_| renewed) {
        visitor.set_cookie(cookies::SESSION, &token, sessions::COOKIE_LIFE);
    }

    let path = request.uri().path();
    let wants_json = path.starts_with("/api/");
    // Back shows a stored page without asking, also after a sign-out, so only `no-store` keeps it private.
    let is_private = visitor.person.is_some()
        || !request.method().is_safe()
        || SECRET.iter().any(|start| path.starts_with(start));
    let admitted = app.access.is_open()
        || visitor.account().is_some()
        || PUBLIC.iter().any(|start| path.starts_with(start));
    let response = match failure {
        Some(error) => error.into_response(),
        None if !admitted => Error::sign_in_first().into_response(),
        None => {
            request.extensions_mut().insert(visitor.clone());
            Party::of(&visitor).sends(next.run(request)).await
        }
    };

    let mut response = word_error(response, &visitor, wants_json);
    let headers = response.headers_mut();
    let caching = if is_private { "private, no-store" } else { "private, no-cache" };
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static(caching));
    headers.append(header::VARY, HeaderValue::from_static("Accept-Language, Cookie"));
    for line in visitor.new_cookies.lock().unwrap_or_else(PoisonError::into_inner).drain(..) {
        if let Ok(line) = line.try_into() {
            headers.append(header::SET_COOKIE, line);
        }
    }
    response
}

fn visitor(app: &App, request: &Request, session: Option<sessions::Session>) -> Visitor {
    let text = |name: &str| request.headers().get(name).and_then(|value| value.to_str().ok());
    let peer = request.extensions().get::<ConnectInfo<SocketAddr>>().map(|peer| peer.ip().to_canonical());
    let forwarded = request.headers().get_all("x-forwarded-for").iter().next_back();
    let client = forwarded
        .filter(|_| app.config.behind_proxy)
        .and_then(|list| list.to_str().ok()?.rsplit(',').next()?.trim().parse::<IpAddr>().ok());
    let is_served_directly =
        forwarded.is_none() && !app.config.behind_proxy && app.config.public_url.is_none();
    let origin = app.config.public_url.clone().unwrap_or_else(|| {
        let scheme = if text("x-forwarded-proto") == Some("https") { "https" } else { "http" };
        format!("{scheme}://{}", text("host").unwrap_or(&app.config.listen))
    });
    let page = match request.method().is_safe() {
        true => Some(request.uri().clone()),
        false => text("referer").and_then(|referer| referer.parse::<Uri>().ok()),
    };
    let path = page.as_ref().and_then(Uri::path_and_query).map_or("/", |path| local_path(path.as_str()));
    let theme = cookies::get(request.headers(), cookies::THEME);
    let has_new_comments = session.as_ref().is_some_and(|session| session.has_new_comments);
    let (session, person) = session.map(|session| (session.token_hash, session.person)).unzip();
    Visitor(Arc::new(Visit {
        lang: language::of(request.headers()),
        theme: ["light", "dark"].into_iter().find(|each| Some(*each) == theme),
        path: path.to_owned(),
        address: client.or(peer).unwrap_or(Ipv4Addr::UNSPECIFIED.into()),
        is_at_the_server: is_served_directly && peer.is_some_and(|peer| peer.is_loopback()),
        app: app.clone(),
        new_guest: Default::default(),
        new_cookies: Default::default(),
        person,
        has_new_comments,
        session,
        origin,
    }))
}

#[derive(Template)]
#[template(path = "error.html")]
struct ErrorPage<'a> {
    v: &'a Visitor,
    status: StatusCode,
    message: &'a str,
}

impl ErrorPage<'_> {
    fn headline(&self) -> String {
        self.v.t(match self.status {
            StatusCode::NOT_FOUND => "server-headline-not-found",
            StatusCode::GONE => "server-headline-gone",
            StatusCode::FORBIDDEN => "server-headline-forbidden",
            StatusCode::TOO_MANY_REQUESTS | StatusCode::SERVICE_UNAVAILABLE => "server-headline-wait",
            status if status.is_client_error() => "server-headline-refused",
            _ => "server-headline-fault",
        })
    }
}

/// Gives a body to an [`Error`], and replaces the English text of axum's own refusals.
fn word_error(mut response: Response, v: &Visitor, wants_json: bool) -> Response {
    let status = response.status();
    let kind = response.headers().get(header::CONTENT_TYPE);
    let is_bare = kind.is_none_or(|kind| kind.as_bytes().starts_with(b"text/plain"));
    let error = match response.extensions_mut().remove::<Error>() {
        Some(error) => error,
        None if status.as_u16() >= 400 && is_bare => Error::of_status(status),
        None => return response,
    };
    let message = v.say(&error.message);
    let mut worded = if wants_json {
        let error = ErrorBody { code: error.message.key.to_string(), message };
        (status, Json(ErrorReply { error })).into_response()
    } else if status == StatusCode::UNAUTHORIZED {
        Redirect::to(&v.sign_in_url()).into_response()
    } else {
        match (ErrorPage { v, status, message: &message }).render() {
            Ok(page) => (status, Html(page)).into_response(),
            Err(_) => (status, message).into_response(),
        }
    };
    for name in [header::RETRY_AFTER, header::ALLOW] {
        if let Some(value) = response.headers_mut().remove(&name) {
            worded.headers_mut().insert(name, value);
        }
    }
    worded
}

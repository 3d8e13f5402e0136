//! Sign-in by OpenID Connect.

mod id_token;
mod identity;
mod matching;
mod provider;
mod signature;

pub use provider::Provider;

use super::{join, links, sign_in};
use crate::{
    App, Error, Result, Role, Visitor,
    clock::MINUTE,
    web::{cookies, escape_query, local_path},
};
use axum::{
    extract::{Query, State},
    http::{HeaderMap, StatusCode},
    response::Redirect,
};
use provider::Secrets;
use serde::{Deserialize, Serialize};
use txlab_syntax::Message;
use url::form_urlencoded;

const TIME_TO_SIGN_IN: i64 = 30 * MINUTE;

/// Keeps the cookie under the 4 KB that browsers store.
const MAX_NEXT_BYTES: usize = 1000;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Purpose {
    next: String,
    /// The token of an invitation or a reset link that brought the person here.
    link: Option<String>,
    /// Add the identity to the account that is signed in.
    connect: bool,
}

/// Kept in a cookie while the person is at the provider.
#[derive(Serialize, Deserialize)]
struct Pending {
    secrets: Secrets,
    purpose: Purpose,
}

#[derive(Deserialize)]
pub struct Reply {
    state: Option<String>,
    code: Option<String>,
    error: Option<String>,
}

fn provider_failed(cause: anyhow::Error) -> Error {
    Error::new(StatusCode::BAD_GATEWAY, Message::new("accounts-sso-failed")).because(cause)
}

/// Browsers send `Sec-Fetch-Site` only over HTTPS and to their own machine.
fn comes_from_this_site(headers: &HeaderMap, origin: &str) -> bool {
    let text = |name: &str| headers.get(name).and_then(|value| value.to_str().ok());
    match text("sec-fetch-site") {
        Some(site) => site == "same-origin",
        None => text("referer")
            .and_then(|page| page.strip_prefix(origin))
            .is_some_and(|path| path.starts_with('/')),
    }
}

pub async fn start(
    State(app): State<App>,
    v: Visitor,
    headers: HeaderMap,
    Query(mut purpose): Query<Purpose>,
) -> Result<Redirect> {
    let provider = app.oidc.as_ref().ok_or_else(Error::not_found)?;
    app.limits.single_sign_on.check(&v.address.into())?;
    if let Some(token) = &purpose.link {
        let link = links::find(&app.db.read, token).await?;
        // The provider may ask nothing, so the link's own page is the only place to agree to it.
        if !comes_from_this_site(&headers, &v.origin) {
            return Ok(Redirect::to(&link.path(token)));
        }
    }
    if purpose.next.len() > MAX_NEXT_BYTES {
        purpose.next.clear();
    }
    let (url, secrets) = provider.begin(&v.origin).await.map_err(provider_failed)?;
    let pending = serde_json::to_string(&Pending { secrets, purpose })?;
    v.set_cookie(cookies::OIDC, &escape_query(&pending), TIME_TO_SIGN_IN);
    Ok(Redirect::to(&url))
}

pub async fn callback(
    State(app): State<App>,
    v: Visitor,
    headers: HeaderMap,
    Query(reply): Query<Reply>,
) -> Result<Redirect> {
    let provider = app.oidc.as_ref().ok_or_else(Error::not_found)?;
    app.limits.single_sign_on.check(&v.address.into())?;
    let Pending { secrets, purpose } = cookies::get(&headers, cookies::OIDC)
        .and_then(|cookie| form_urlencoded::parse(cookie.as_bytes()).next())
        .and_then(|(json, _)| serde_json::from_str::<Pending>(&json).ok())
        .filter(|pending| reply.state.as_ref() == Some(&pending.secrets.state))
        .ok_or_else(|| Error::new(StatusCode::BAD_REQUEST, Message::new("accounts-sso-stale")))?;
    v.set_cookie(cookies::OIDC, "", 0);
    let Some(code) = reply.code else {
        let message = Message::new("accounts-sso-refused").with("error", reply.error.unwrap_or_default());
        return Err(Error::new(StatusCode::FORBIDDEN, message));
    };
    let identity = provider.finish(&v.origin, code, secrets).await.map_err(provider_failed)?;

    let mut tx = app.db.begin().await?;
    let link = match &purpose.link {
        Some(token) => Some(links::find(&mut *tx, token).await?),
        None => None,
    };
    let owner = match &link {
        Some(link) if link.kind == links::LinkKind::Reset => link.person_id,
        _ if purpose.connect => Some(v.require(Role::Student)?.id),
        _ => None,
    };
    let may_create = link.is_some() || app.access.is_open();
    let person =
        matching::person_of(&mut tx, &identity, owner, may_create).await?.ok_or_else(join::closed)?;
    if let Some(link) = &link {
        link.spend(&mut tx, &person).await?;
    }
    sign_in::enter(tx, &v, person.id).await?;
    Ok(Redirect::to(link.map_or(local_path(&purpose.next), |link| join::home_of(link.role.max(person.role)))))
}

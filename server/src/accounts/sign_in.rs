//! Signing in with a password, and signing out.

use super::{names, passwords, people, sessions};
use crate::{
    App, Error, PersonId, Result, Role, Visitor, progress,
    web::{Next, cookies, escape_query, form_page, local_path},
};
use askama::Template;
use axum::{
    Form,
    extract::{Query, State},
    response::{IntoResponse, Redirect, Response},
};
use serde::Deserialize;
use sqlx::{Sqlite, Transaction};
use txlab_syntax::Message;

#[derive(Template)]
#[template(path = "accounts/sign_in.html")]
struct SignInPage<'a> {
    v: &'a Visitor,
    /// Ready for a query string.
    next: String,
    login: &'a str,
    error: Option<Message>,
}

#[derive(Deserialize)]
pub struct Credentials {
    login: String,
    password: String,
}

fn show(v: &Visitor, next: &str, login: &str, error: Option<Message>) -> Result<Response> {
    let page = SignInPage { v, next: escape_query(local_path(next)), login, error };
    form_page(&page, &page.error)
}

pub async fn form(v: Visitor, Query(Next { next }): Query<Next>) -> Result<Response> {
    show(&v, &next, "", None)
}

pub async fn sign_in(
    State(app): State<App>,
    v: Visitor,
    Query(Next { next }): Query<Next>,
    Form(form): Form<Credentials>,
) -> Result<Response> {
    match check_and_enter(&app, &v, &form).await {
        Ok(()) => Ok(Redirect::to(local_path(&next)).into_response()),
        Err(error) => show(&v, &next, &form.login, Some(error.for_form()?)),
    }
}

async fn check_and_enter(app: &App, v: &Visitor, form: &Credentials) -> Result<()> {
    let wrong = || Error::invalid(Message::new("accounts-wrong-password"));
    let login = names::login(&form.login).map_err(|_| wrong())?;
    app.limits.sign_in(v.address, &names::key(&login))?;
    let account = people::by_login(&app.db.read, &login).await?;
    let hash = account.as_ref().and_then(|account| account.password_hash.as_deref());
    let is_right = passwords::verify(app, &form.password, hash).await?;
    let Some(account) = account.filter(|_| is_right) else {
        tracing::info!(address = %v.address, "a sign-in was refused");
        return Err(wrong());
    };
    let mut tx = app.db.begin().await?;
    // The password may have been changed while the old one was being checked.
    if people::by_id(&mut *tx, account.person.id).await?.password_hash != account.password_hash {
        return Err(wrong());
    }
    enter(tx, v, account.person.id).await
}

/// Commits the transaction with this browser signed in as the person, who gets its guest's work.
pub async fn enter(mut tx: Transaction<'_, Sqlite>, v: &Visitor, person: PersonId) -> Result<()> {
    if people::by_id(&mut *tx, person).await?.disabled {
        return Err(Error::invalid(Message::new("accounts-disabled")));
    }
    if let Some(guest) = v.person.as_ref().filter(|visitor| visitor.role == Role::Guest) {
        progress::merge_guest(&mut tx, guest.id, person).await?;
    }
    if let Some(session) = &v.session {
        sessions::end(&mut tx, session).await?;
    }
    let token = sessions::start(&mut tx, person).await?;
    tx.commit().await?;
    v.set_cookie(cookies::SESSION, &token, sessions::COOKIE_LIFE);
    tracing::info!(person, address = %v.address, "signed in");
    Ok(())
}

pub async fn sign_out(State(app): State<App>, v: Visitor) -> Result<Redirect> {
    // A guest's cookie is the only key to their work, so it stays.
    if let Some(session) = v.account().and(v.session.as_ref()) {
        v.set_cookie(cookies::SESSION, "", 0);
        sessions::end(&mut *app.db.write.acquire().await?, session).await?;
    }
    Ok(Redirect::to("/"))
}

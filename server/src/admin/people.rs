//! Finding an account, and changing, disabling or deleting it.

use super::{Admin, role_of_account};
use crate::{
    App, PersonId, Result, Role, Visitor,
    accounts::{
        links, names,
        people::{self, Account},
    },
    page,
    teams::groups::{self, Group},
    web::{escape_query, form_page, saved},
};
use askama::Template;
use axum::{
    Form,
    extract::{Path, Query, State},
    response::{Html, IntoResponse, Redirect, Response},
};
use serde::Deserialize;
use txlab_syntax::Message;

const PAGE_SIZE: u32 = 50;

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Search {
    q: String,
    skip: u32,
}

#[derive(Template)]
#[template(path = "admin/people.html")]
struct PeoplePage<'a> {
    v: &'a Visitor,
    search: &'a str,
    accounts: Vec<Account>,
    counts: Vec<(Role, u32)>,
    previous: Option<String>,
    next: Option<String>,
    error: Option<Message>,
}

fn plural(role: &Role) -> Message {
    match role {
        Role::Guest => Message::new("admin-guests"),
        Role::Student => Message::new("admin-students"),
        Role::Instructor => Message::new("teams-instructors"),
        Role::Admin => Message::new("admin-administrators"),
    }
}

pub async fn list(
    State(app): State<App>,
    v: Visitor,
    _: Admin,
    Query(search): Query<Search>,
) -> Result<Html<String>> {
    let mut accounts: Vec<Account> = sqlx::query_as(
        "SELECT * FROM people WHERE role != 'guest' AND (instr(name_key, ?1) OR instr(login_key, ?1))
         ORDER BY role, name_key, id LIMIT ?2 OFFSET ?3",
    )
    .bind(names::key(&search.q))
    .bind(PAGE_SIZE + 1)
    .bind(search.skip)
    .fetch_all(&app.db.read)
    .await?;
    let mut counts: Vec<(Role, u32)> =
        sqlx::query_as("SELECT role, count(*) FROM people GROUP BY role").fetch_all(&app.db.read).await?;
    counts.sort_by(|one, other| other.cmp(one));
    let url = |skip| format!("/admin?q={}&skip={skip}", escape_query(&search.q));
    let previous = (search.skip > 0).then(|| url(search.skip.saturating_sub(PAGE_SIZE)));
    let next = (accounts.len() > PAGE_SIZE as usize).then(|| url(search.skip + PAGE_SIZE));
    accounts.truncate(PAGE_SIZE as usize);
    page(&PeoplePage { v: &v, search: &search.q, accounts, counts, previous, next, error: None })
}

#[derive(Template)]
#[template(path = "admin/person.html")]
struct PersonPage<'a> {
    v: &'a Visitor,
    account: Account,
    groups: Vec<Group>,
    new_link: Option<(Message, String)>,
    error: Option<Message>,
}

async fn render(
    app: &App,
    v: &Visitor,
    id: PersonId,
    new_link: Option<(Message, String)>,
    error: Option<Message>,
) -> Result<Response> {
    let (account, groups) = (people::by_id(&app.db.read, id).await?, groups::joined_by(&app.db, id).await?);
    let page = PersonPage { v, account, groups, new_link, error };
    form_page(&page, &page.error)
}

pub async fn show(
    State(app): State<App>,
    v: Visitor,
    _: Admin,
    Path(id): Path<PersonId>,
) -> Result<Response> {
    render(&app, &v, id, None, None).await
}

#[derive(Deserialize)]
pub struct Change {
    name: String,
    role: Role,
    #[serde(default)]
    disabled: bool,
}

pub async fn change(
    State(app): State<App>,
    v: Visitor,
    Admin(by): Admin,
    Path(id): Path<PersonId>,
    Form(form): Form<Change>,
) -> Result<Response> {
    let change = async {
        let mut tx = app.db.begin().await?;
        people::set_role(&mut tx, id, role_of_account(form.role)?).await?;
        people::set_disabled(&mut tx, id, form.disabled).await?;
        people::rename(&mut *tx, id, &form.name).await?;
        Result::<()>::Ok(tx.commit().await?)
    };
    if let Err(error) = change.await {
        return render(&app, &v, id, None, Some(error.for_form()?)).await;
    }
    tracing::info!(by, person = id, role = form.role.code(), disabled = form.disabled, "changed an account");
    let has_stepped_down = id == by && (form.disabled || form.role != Role::Admin);
    Ok(if has_stepped_down {
        Redirect::to("/").into_response()
    } else {
        saved(&format!("/admin/people/{id}"))
    })
}

pub async fn password_link(
    State(app): State<App>,
    v: Visitor,
    Admin(by): Admin,
    Path(id): Path<PersonId>,
) -> Result<Response> {
    let mut tx = app.db.begin().await?;
    let account = people::by_id(&mut *tx, id).await?;
    let path = links::for_password(&mut tx, &account, Some(by)).await?;
    tx.commit().await?;
    tracing::info!(by, person = id, "made a password link");
    let purpose = Message::new("teams-personal-link").with("name", account.person.name);
    render(&app, &v, id, Some((purpose, path)), None).await
}

#[derive(Deserialize)]
pub struct Confirmation {
    login: String,
}

pub async fn delete(
    State(app): State<App>,
    v: Visitor,
    Admin(by): Admin,
    Path(id): Path<PersonId>,
    Form(form): Form<Confirmation>,
) -> Result<Response> {
    if names::key(&people::by_id(&app.db.read, id).await?.person.login) != names::key(&form.login) {
        return render(&app, &v, id, None, Some(Message::new("admin-delete-mismatch"))).await;
    }
    let delete = async {
        let mut tx = app.db.begin().await?;
        people::delete(&mut tx, id).await?;
        Result::<()>::Ok(tx.commit().await?)
    };
    if let Err(error) = delete.await {
        return render(&app, &v, id, None, Some(error.for_form()?)).await;
    }
    tracing::info!(by, person = id, "deleted an account");
    Ok(if id == by { Redirect::to("/").into_response() } else { saved("/admin") })
}

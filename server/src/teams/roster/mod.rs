//! Importing a group's roster: a preview that changes nothing, and then the import itself.

mod encoding;
mod parse;

use super::{
    groups::{self, Group},
    members,
    report::sheet::{Cell, Sheet},
};
use crate::{
    App, Error, Person, PersonId, Result, Role, Visitor,
    accounts::{
        links::{self, Link},
        names, people,
    },
    page,
    web::escape_query,
};
use askama::Template;
use axum::{
    Form,
    extract::{Multipart, State},
    http::StatusCode,
    response::{IntoResponse, Response},
};
use parse::Entry;
use serde::Deserialize;
use sqlx::SqliteConnection;
use std::collections::HashMap;
use txlab_syntax::Message;

/// The preview sends the file's people back as escaped JSON, several times the file's size.
pub const MAX_REQUEST_BYTES: usize = 8 * parse::MAX_FILE_BYTES;

enum Step {
    Create,
    Add(PersonId),
    /// An instructor cannot open a stranger's work by listing them: the person must agree.
    Invite(PersonId),
    AlreadyIn,
    Skip(Message),
}

struct Planned {
    entry: Entry,
    step: Step,
    /// The address to give to this person, once imported.
    link: Option<String>,
}

impl Planned {
    fn words(&self) -> Message {
        match &self.step {
            Step::Create => Message::new("teams-roster-create"),
            Step::Add(_) => Message::new("teams-roster-add"),
            Step::Invite(_) => Message::new("teams-roster-invite"),
            Step::AlreadyIn => Message::new("teams-roster-already"),
            Step::Skip(_) => Message::new("teams-roster-skip"),
        }
    }

    fn changes(&self) -> bool {
        !matches!(self.step, Step::AlreadyIn | Step::Skip(_))
    }
}

#[derive(Template)]
#[template(path = "teams/roster.html")]
struct RosterPage<'a> {
    v: &'a Visitor,
    group: &'a Group,
    plan: &'a [Planned],
    /// In the preview: the entries, for the form that confirms it.
    entries: Option<String>,
    /// After the import: the links as a file, inside the page because the server does not keep them.
    links_file: Option<String>,
}

impl RosterPage<'_> {
    fn changes(&self) -> usize {
        self.plan.iter().filter(|planned| planned.changes()).count()
    }

    fn skipped(&self) -> usize {
        self.plan.iter().filter(|planned| matches!(planned.step, Step::Skip(_))).count()
    }
}

async fn plan(
    db: &mut SqliteConnection,
    leader: &Person,
    group: &Group,
    entries: Vec<Entry>,
) -> Result<Vec<Planned>> {
    let (mut plan, mut first_rows) = (Vec::new(), HashMap::<String, usize>::new());
    for entry in entries {
        let name = if entry.name.is_empty() { &entry.login } else { &entry.name };
        let step = match names::login(&entry.login).and(names::name(name)) {
            Err(_) if entry.login.is_empty() => Step::Skip(Message::new("teams-roster-no-login")),
            Err(error) => Step::Skip(error.message),
            Ok(_) => match first_rows.get(&names::key(&entry.login)) {
                Some(&row) => Step::Skip(Message::new("teams-roster-repeat").with("row", row)),
                None => step_for(db, leader, group, &entry.login).await?,
            },
        };
        if !matches!(step, Step::Skip(_)) {
            first_rows.insert(names::key(&entry.login), entry.row);
        }
        plan.push(Planned { entry, step, link: None });
    }
    Ok(plan)
}

async fn step_for(db: &mut SqliteConnection, leader: &Person, group: &Group, login: &str) -> Result<Step> {
    let Some(account) = people::by_login(&mut *db, login).await? else { return Ok(Step::Create) };
    let id = account.person.id;
    Ok(if groups::is_member(&mut *db, group.id, id).await? {
        Step::AlreadyIn
    } else if groups::may_see(&mut *db, leader, id).await? || is_abandoned(db, id).await? {
        Step::Add(id)
    } else {
        Step::Invite(id)
    })
}

/// A roster made it, nobody ever signed in, and it has since left its groups. It holds no work to protect.
async fn is_abandoned(db: &mut SqliteConnection, person: PersonId) -> Result<bool> {
    let abandoned = sqlx::query_scalar(
        "SELECT role = 'student' AND seen_at IS NULL AND NOT EXISTS (SELECT 1 FROM members WHERE person_id = ?1)
         FROM people WHERE id = ?1",
    );
    Ok(abandoned.bind(person).fetch_one(db).await?)
}

/// The file, or else the text that was pasted.
async fn content(mut form: Multipart) -> Result<Vec<u8>> {
    let unreadable = |error: axum::extract::multipart::MultipartError| match error.status() {
        StatusCode::PAYLOAD_TOO_LARGE => {
            Error::invalid(Message::new("teams-roster-too-large").with("limit", parse::MAX_FILE_BYTES / 1024))
        }
        status => Error::of_status(status),
    };
    while let Some(field) = form.next_field().await.map_err(unreadable)? {
        let bytes = field.bytes().await.map_err(unreadable)?;
        if !bytes.is_empty() {
            return Ok(bytes.into());
        }
    }
    Ok(Vec::new())
}

pub async fn preview(State(app): State<App>, v: Visitor, group: Group, form: Multipart) -> Result<Response> {
    let read = async {
        let file = content(form).await?;
        app.engine.run(move || parse::parse(&file)).await?.map_err(Error::invalid)
    };
    let entries = match read.await {
        Ok(entries) => entries,
        Err(error) => return members::render(&app, &v, &group, None, Some(error.for_form()?)).await,
    };
    let json = serde_json::to_string(&entries)?;
    let plan =
        plan(&mut *app.db.read.acquire().await?, v.require(Role::Instructor)?, &group, entries).await?;
    Ok(page(&RosterPage { v: &v, group: &group, plan: &plan, entries: Some(json), links_file: None })?
        .into_response())
}

#[derive(Deserialize)]
pub struct Confirmed {
    entries: String,
}

/// All or nothing. The plan is made afresh, so nothing that the browser sends back is trusted.
pub async fn import(
    State(app): State<App>,
    v: Visitor,
    group: Group,
    Form(form): Form<Confirmed>,
) -> Result<Response> {
    let leader = v.require(Role::Instructor)?;
    let entries = serde_json::from_str::<Vec<Entry>>(&form.entries).ok();
    let entries = entries.filter(|entries| entries.len() <= parse::MAX_PEOPLE);
    let entries = entries.ok_or_else(|| Error::of_status(StatusCode::BAD_REQUEST))?;

    let mut tx = app.db.begin().await?;
    let mut plan = plan(&mut tx, leader, &group, entries).await?;
    for planned in &mut plan {
        let path = carry_out(&mut tx, leader, &group, planned).await?;
        planned.link = path.map(|path| format!("{}{path}", v.origin));
    }
    tx.commit().await?;
    tracing::info!(by = leader.id, group = group.id, rows = plan.len(), "imported a roster");

    let links_file = links_file(&v, &plan)?;
    Ok(page(&RosterPage { v: &v, group: &group, plan: &plan, entries: None, links_file })?.into_response())
}

async fn carry_out(
    tx: &mut SqliteConnection,
    leader: &Person,
    group: &Group,
    planned: &Planned,
) -> Result<Option<String>> {
    let person = match planned.step {
        Step::Create => {
            people::create(tx, Role::Student, &planned.entry.login, &planned.entry.name).await?.id
        }
        Step::Add(person) => person,
        Step::Invite(person) => {
            return Link::invitation(leader.id, Role::Student, Some(group.id))
                .only_for(person)
                .store(tx)
                .await
                .map(Some);
        }
        Step::AlreadyIn | Step::Skip(_) => return Ok(None),
    };
    let needs_link = is_abandoned(tx, person).await?;
    groups::add_member(tx, group.id, person).await?;
    if !needs_link {
        return Ok(None);
    }
    let account = people::by_id(&mut *tx, person).await?;
    links::for_password(tx, &account, Some(leader.id)).await.map(Some)
}

fn links_file(v: &Visitor, plan: &[Planned]) -> Result<Option<String>> {
    let row = |Planned { entry, link, .. }: &Planned| {
        Some([&entry.name, &entry.login, link.as_ref()?].map(|text| Cell::Text(text.clone())).into())
    };
    let sheet = Sheet {
        headings: vec![v.t("teams-name"), v.t("accounts-login"), v.t("teams-link")],
        rows: plan.iter().filter_map(row).collect(),
    };
    let encoded = escape_query(&sheet.csv(v.lang)?).replace('+', "%20");
    Ok((!sheet.rows.is_empty()).then(|| format!("data:text/csv;charset=utf-8,{encoded}")))
}

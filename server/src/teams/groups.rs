//! Groups, and who may see whom.

use crate::{App, Db, Error, Person, PersonId, Result, Role, Visitor, accounts::people::Account};
use axum::{
    extract::{FromRequestParts, Path},
    http::request::Parts,
};
use serde::Deserialize;
use sqlx::{SqliteConnection, SqliteExecutor};

pub type GroupId = i64;

/// As an extractor: the group in the path, which the visitor must lead. Another's group is not found.
#[derive(Debug, sqlx::FromRow)]
pub struct Group {
    pub id: GroupId,
    pub name: String,
}

impl Group {
    pub fn url(&self, page: &str) -> String {
        format!("/groups/{}/{page}", self.id)
    }
}

impl FromRequestParts<App> for Group {
    type Rejection = Error;

    async fn from_request_parts(parts: &mut Parts, app: &App) -> Result<Self> {
        #[derive(Deserialize)]
        struct InPath {
            group: GroupId,
        }
        let visitor = Visitor::from_request_parts(parts, app).await?;
        let leader = visitor.require(Role::Instructor)?;
        let Path(InPath { group }) =
            Path::from_request_parts(parts, app).await.map_err(|_| Error::not_found())?;
        let group = sqlx::query_as(
            "SELECT id, name FROM groups
             WHERE id = ?1 AND (?2 OR (?1, ?3) IN (SELECT group_id, person_id FROM group_instructors))",
        )
        .bind(group)
        .bind(visitor.is_admin())
        .bind(leader.id);
        group.fetch_optional(&app.db.read).await?.ok_or_else(Error::not_found)
    }
}

/// Work is open to its author, to the instructors of their groups, and to administrators.
pub async fn may_see(db: impl SqliteExecutor<'_>, viewer: &Person, owner: PersonId) -> Result<bool> {
    if viewer.id == owner || viewer.role == Role::Admin {
        return Ok(true);
    }
    let leads = sqlx::query_scalar(
        "SELECT EXISTS (SELECT 1 FROM members JOIN group_instructors AS leaders USING (group_id)
                        WHERE members.person_id = ? AND leaders.person_id = ?)",
    );
    Ok(viewer.role == Role::Instructor && leads.bind(owner).bind(viewer.id).fetch_one(db).await?)
}

pub async fn name(db: &Db, group: GroupId) -> Result<String> {
    Ok(sqlx::query_scalar("SELECT name FROM groups WHERE id = ?").bind(group).fetch_one(&db.read).await?)
}

pub async fn joined_by(db: &Db, person: PersonId) -> Result<Vec<Group>> {
    let groups =
        sqlx::query_as("SELECT id, name FROM members JOIN groups ON id = group_id WHERE person_id = ?");
    Ok(groups.bind(person).fetch_all(&db.read).await?)
}

/// Those of the person's groups that the visitor can open.
pub async fn of_member_led_by(db: &Db, person: PersonId, visitor: &Visitor) -> Result<Vec<Group>> {
    let groups = sqlx::query_as(
        "SELECT id, name FROM members JOIN groups ON id = group_id
         WHERE person_id = ? AND (? OR id IN (SELECT group_id FROM group_instructors WHERE person_id = ?))",
    );
    Ok(groups.bind(person).bind(visitor.is_admin()).bind(visitor.person_id()).fetch_all(&db.read).await?)
}

/// By name.
pub async fn members(db: &Db, group: GroupId) -> Result<Vec<Account>> {
    let members = sqlx::query_as(
        "SELECT people.* FROM members JOIN people ON id = person_id WHERE group_id = ? ORDER BY name_key, id",
    );
    Ok(members.bind(group).fetch_all(&db.read).await?)
}

pub async fn is_member(db: impl SqliteExecutor<'_>, group: GroupId, person: PersonId) -> Result<bool> {
    let exists =
        sqlx::query_scalar("SELECT EXISTS (SELECT 1 FROM members WHERE group_id = ? AND person_id = ?)");
    Ok(exists.bind(group).bind(person).fetch_one(db).await?)
}

pub async fn add_member(tx: &mut SqliteConnection, group: GroupId, person: PersonId) -> Result<()> {
    sqlx::query("INSERT OR IGNORE INTO members VALUES (?, ?)").bind(group).bind(person).execute(tx).await?;
    Ok(())
}

pub async fn add_instructor(tx: &mut SqliteConnection, group: GroupId, person: PersonId) -> Result<()> {
    sqlx::query("INSERT OR IGNORE INTO group_instructors VALUES (?, ?)")
        .bind(group)
        .bind(person)
        .execute(tx)
        .await?;
    Ok(())
}

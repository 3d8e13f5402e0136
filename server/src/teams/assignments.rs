//! The tracks that a group is to take, and by when.

use super::GroupId;
use crate::{Db, Error, PersonId, Result, clock};
use time::{Date, macros::format_description};
use txlab_syntax::Message;

#[derive(Debug, Clone, PartialEq, sqlx::FromRow)]
pub struct Assignment {
    pub track: String,
    /// `YYYY-MM-DD`
    pub due: Option<String>,
}

impl Assignment {
    /// The due day has ended in UTC.
    pub fn is_past_due(&self) -> bool {
        self.due.as_ref().is_some_and(|due| *due < clock::date(clock::now()))
    }
}

/// Each track once, with the earliest date that any of the person's groups has set.
pub async fn assignments_of(db: &Db, person: Option<PersonId>) -> Result<Vec<Assignment>> {
    let Some(person) = person else { return Ok(Vec::new()) };
    let assignments = sqlx::query_as(
        "SELECT track, min(due) AS due FROM members JOIN assignments USING (group_id)
         WHERE person_id = ? GROUP BY track",
    );
    Ok(assignments.bind(person).fetch_all(&db.read).await?)
}

pub(super) async fn of_group(db: &Db, group: GroupId) -> Result<Vec<Assignment>> {
    let assignments = sqlx::query_as("SELECT track, due FROM assignments WHERE group_id = ?");
    Ok(assignments.bind(group).fetch_all(&db.read).await?)
}

/// Takes a date as a browser sends it or as a Russian types it. Empty is no date.
pub(super) fn parse_due(text: &str) -> Result<Option<String>> {
    let text = text.trim();
    if text.is_empty() {
        return Ok(None);
    }
    let date = Date::parse(text, format_description!("[year]-[month]-[day]"))
        .or_else(|_| Date::parse(text, format_description!("[day padding:none].[month].[year]")));
    match date {
        Ok(date) if date.year() >= 2000 => Ok(Some(date.to_string())),
        _ => Err(Error::invalid(Message::new("teams-bad-date").with("text", text))),
    }
}

#[cfg(test)]
mod tests {
    use super::parse_due;

    #[test]
    fn a_due_date_is_a_real_day() {
        for text in ["2027-03-01", " 01.03.2027 ", "1.03.2027"] {
            assert_eq!(parse_due(text).unwrap().as_deref(), Some("2027-03-01"), "{text}");
        }
        assert_eq!(parse_due("").unwrap(), None);
        for text in ["2027-02-29", "0027-03-01", "03/01/2027", "soon"] {
            assert!(parse_due(text).is_err(), "{text}");
        }
    }
}

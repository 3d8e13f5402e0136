//! What an instructor learns of a group. Every report reads the summaries, never the attempts.

mod matrix;
pub mod sheet;
mod trouble;

pub use trouble::{mistakes, stuck};

use super::groups::Group;
use crate::{App, Error, Result, Visitor, clock, page, site::html::without_code, web::download};
use askama::Template;
use axum::{
    extract::State,
    response::{Html, Response},
};
use matrix::{MemberRow, Scope, Standing};
use sheet::{Cell, Sheet};
use txlab_syntax::Message;

#[derive(Template)]
#[template(path = "teams/heat_map.html")]
struct HeatMapPage<'a> {
    v: &'a Visitor,
    group: &'a Group,
    scope: &'a Scope<'a>,
    rows: &'a [MemberRow],
}

impl HeatMapPage<'_> {
    fn overall(&self) -> Standing {
        Standing::sum(self.rows.iter().map(|row| &row.overall))
    }

    fn by_lesson(&self) -> Vec<Standing> {
        let lessons = 0..self.scope.lessons().count();
        lessons.map(|column| Standing::sum(self.rows.iter().map(|row| &row.lessons[column]))).collect()
    }

    fn finished(&self) -> usize {
        self.rows.iter().filter(|row| row.overall.level() == 4).count()
    }

    fn stuck(&self) -> usize {
        self.rows.iter().filter(|row| row.overall.stuck > 0).count()
    }

    fn overdue(&self) -> usize {
        self.rows.iter().filter(|row| row.overdue).count()
    }
}

pub async fn heat_map(State(app): State<App>, v: Visitor, group: Group) -> Result<Html<String>> {
    let course = app.course();
    let scope = Scope::of(&app.db, &course, group.id).await?;
    let rows = matrix::rows(&app.db, &scope, group.id).await?;
    page(&HeatMapPage { v: &v, group: &group, scope: &scope, rows: &rows })
}

async fn sheet(app: &App, v: &Visitor, group: &Group) -> Result<Sheet> {
    let course = app.course();
    let scope = Scope::of(&app.db, &course, group.id).await?;
    let rows = matrix::rows(&app.db, &scope, group.id).await?;
    let fixed = [
        v.t("teams-name"),
        v.t("accounts-login"),
        v.t("teams-solved"),
        v.t("teams-exercises"),
        v.t("teams-after-solution"),
        v.t("teams-stuck-on"),
        v.t("teams-tests-passed"),
        v.t("teams-overdue"),
        v.t("teams-last-attempt"),
    ];
    let lessons = scope.lessons().map(|lesson| {
        let title = without_code(&lesson.article.get(v.lang).title);
        v.say(&Message::new("teams-lesson-column").with("title", title).with("count", lesson.exercises.len()))
    });
    let cells = |MemberRow { account, lessons, overall, overdue, tests_passed, last_attempt_at }| {
        let fixed = [
            Cell::Text(account.person.name),
            Cell::Text(account.person.login),
            Cell::Number(overall.solved),
            Cell::Number(overall.total),
            Cell::Number(overall.assisted),
            Cell::Number(overall.stuck),
            Cell::Number(tests_passed),
            Cell::Text(if overdue { v.t("teams-yes") } else { String::new() }),
            Cell::Text(last_attempt_at.map(clock::date).unwrap_or_default()),
        ];
        fixed.into_iter().chain(lessons.iter().map(|lesson| Cell::Number(lesson.solved))).collect()
    };
    Ok(Sheet {
        headings: fixed.into_iter().chain(lessons).collect(),
        rows: rows.into_iter().map(cells).collect(),
    })
}

fn file_name(group: &Group, extension: &str) -> String {
    format!("txlab-group-{}-{}.{extension}", group.id, clock::date(clock::now()))
}

pub async fn csv(State(app): State<App>, v: Visitor, group: Group) -> Result<Response> {
    let text = sheet(&app, &v, &group).await?.csv(v.lang)?;
    Ok(download(&file_name(&group, "csv"), "text/csv; charset=utf-8", text))
}

pub async fn xlsx(State(app): State<App>, v: Visitor, group: Group) -> Result<Response> {
    let (sheet, title) = (sheet(&app, &v, &group).await?, v.t("teams-progress"));
    let book = app.engine.run(move || sheet.xlsx(&title)).await?.map_err(Error::internal)?;
    let media_type = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
    Ok(download(&file_name(&group, "xlsx"), media_type, book))
}

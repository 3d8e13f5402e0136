//! Fills a database with synthetic students. Their outcomes are drawn at random, not graded.

use rand::{Rng, SeedableRng, rngs::StdRng};
use sqlx::SqliteConnection;
use std::path::Path;
use txlab::{
    Db, Role,
    accounts::{people, token},
    progress::summary,
};
use txlab_catalogue::Lang;
use txlab_course::{Course, Exercise};
use txlab_grader::exercise::Answer;
use txlab_syntax::Language;

pub const GROUP_SIZE: usize = 500;

/// The session of the one who leads group 1.
pub const INSTRUCTOR: &str = "instructor";

/// An exercise with its solution and its author's other answers, right and wrong.
pub struct Work<'a> {
    pub exercise: &'a Exercise,
    pub answers: Vec<Answer>,
}

impl Work<'_> {
    pub fn comment_mark(&self) -> &'static str {
        if self.exercise.editions.get(Lang::Ru).task.language() == Some(Language::Sql) { "--" } else { "//" }
    }
}

pub fn work(course: &Course) -> Vec<Work<'_>> {
    let exercises = course.lessons().flat_map(|lesson| &lesson.exercises).map(|exercise| {
        let edition = exercise.editions.get(Lang::Ru);
        let samples = edition.samples.iter().map(|sample| sample.answer.clone());
        Work { exercise, answers: edition.solution().into_iter().chain(samples).collect() }
    });
    exercises.filter(|work| !work.answers.is_empty()).collect()
}

pub fn token(student: usize) -> String {
    format!("student{student}")
}

/// The members of group 1 have tried every exercise, which is the reports' worst case.
/// The others share the remaining attempts, going through the course from a random place.
pub async fn fill(file: &Path, work: &[Work<'_>], students: usize, attempts: usize) -> anyhow::Result<()> {
    let db = Db::open(file).await?;
    let mut tx = db.begin().await?;
    let mut random = StdRng::seed_from_u64(1);
    let instructor = person(&mut tx, Role::Instructor, INSTRUCTOR).await?;
    sqlx::query("INSERT INTO groups VALUES (1, 'Benchmark', unixepoch())").execute(&mut *tx).await?;
    txlab::teams::groups::add_instructor(&mut tx, 1, instructor).await?;

    let mut stored = 0;
    for student in 0..students {
        let id = person(&mut tx, Role::Student, &token(student)).await?;
        let is_member = student < GROUP_SIZE;
        if is_member {
            txlab::teams::groups::add_member(&mut tx, 1, id).await?;
        }
        let until = stored + attempts.saturating_sub(stored).div_ceil(students - student);
        let first = random.random_range(0..work.len());
        for (done, each) in work.iter().cycle().skip(first).enumerate() {
            if stored >= until && (!is_member || done >= work.len()) {
                break;
            }
            let tries = random.random_range(1..=4);
            try_exercise(&mut tx, id, each, stored, tries, random.random_bool(0.9)).await?;
            stored += tries;
        }
    }
    tx.commit().await?;
    db.close().await;
    println!("stored {students} students and {stored} attempts in {} MB", file.metadata()?.len() / 1_000_000);
    Ok(())
}

/// Their session's token is their login.
async fn person(tx: &mut SqliteConnection, role: Role, login: &str) -> anyhow::Result<i64> {
    let id = people::create(tx, role, login, &format!("Участник {login}")).await?.id;
    sqlx::query("INSERT INTO sessions VALUES (?, ?, unixepoch())")
        .bind(token::hash(login))
        .bind(id)
        .execute(tx)
        .await?;
    Ok(id)
}

async fn try_exercise(
    tx: &mut SqliteConnection,
    person: i64,
    work: &Work<'_>,
    first_id: usize,
    tries: usize,
    solves: bool,
) -> anyhow::Result<()> {
    const REASONS: [&str; 3] = ["rule:unclosed-transaction", "rule:missing-reraise", "rule:begin-inside-try"];
    for number in 0..tries {
        let passes = solves && number == tries - 1;
        sqlx::query(
            "INSERT INTO attempts (person_id, exercise, client_id, version, graded_version, lang, outcome, reason,
                                   after_solution, created_at, answer)
             VALUES (?1, ?2, ?3, ?4, ?4, 'ru', ?5, ?6, 0, unixepoch(), ?7)",
        )
        .bind(person)
        .bind(&work.exercise.id)
        .bind(format!("{:032}", first_id + number))
        .bind(&work.exercise.version)
        .bind(if passes { "passed" } else { "failed" })
        .bind((!passes).then(|| REASONS[(first_id + number) % REASONS.len()]))
        .bind(serde_json::to_string(&work.answers[number % work.answers.len()])?)
        .execute(&mut *tx)
        .await?;
    }
    summary::rebuild(tx, person, &work.exercise.id).await?;
    if work.exercise.kind() == "code" {
        sqlx::query(
            "REPLACE INTO drafts (person_id, exercise, lang, edited_at, answer) VALUES (?, ?, 'ru', 1, ?)",
        )
        .bind(person)
        .bind(&work.exercise.id)
        .bind(serde_json::to_string(&work.answers[0])?)
        .execute(tx)
        .await?;
    }
    Ok(())
}

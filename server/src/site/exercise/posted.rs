//! Reads an answer out of a plain form.

use crate::{
    Db, Error, Result,
    versions::{self, Carried},
};
use serde::Deserialize;
use txlab_catalogue::Lang;
use txlab_course::Exercise;
use txlab_grader::exercise::{Answer, Task};
use txlab_sim::world::Move;
use txlab_syntax::Message;

/// A form's fields in order, since a name may come more than once.
#[derive(Deserialize)]
#[serde(transparent)]
pub struct Posted(Vec<(String, String)>);

/// A form's answer. The exercise may have been edited since the form was drawn.
pub struct Sent<'a> {
    pub version: &'a str,
    pub answer: Answer,
    /// The answer in the current version, if anything of it has a meaning there.
    pub carried: Option<Carried>,
}

impl Posted {
    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).next()
    }

    fn all(&self, name: &str) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |(other, _)| other == name).map(|(_, value)| value.as_str())
    }

    pub fn sent<'a>(&'a self, db: &Db, exercise: &'a Exercise, lang: Lang) -> Result<Sent<'a>> {
        let version = versions::meant(self.get("version").unwrap_or_default(), exercise);
        let shown = db.versions.get(&exercise.id, version);
        let questions = shown.as_ref().and_then(|outline| Some(outline.wording(lang)?.choices.len()));
        let answer = self.answer(&exercise.editions.get(lang).task, questions)?;
        Ok(Sent { carried: db.versions.carry(exercise, lang, version, &answer), version, answer })
    }

    fn answer(&self, task: &Task, questions: Option<usize>) -> Result<Answer> {
        Ok(match task {
            // A browser sends every line break as CRLF.
            Task::Code(_) => Answer::Code(self.get("code").ok_or_else(unreadable)?.replace("\r\n", "\n")),
            Task::Quiz(_) => Answer::Quiz(self.all("option").map(number).collect::<Result<_>>()?),
            Task::Review(_) => Answer::Review(self.all("line").map(number).collect::<Result<_>>()?),
            Task::Predict(task) => {
                let value = |index| self.get(&format!("value-{index}")).unwrap_or_default().to_owned();
                Answer::Predict((0..questions.unwrap_or(task.questions.len())).map(value).collect())
            }
            Task::Order(_) => {
                let placed = self.all("place").enumerate().filter(|(_, place)| !place.trim().is_empty());
                let mut lines = placed
                    .map(|(line, place)| Ok((number::<u32>(place)?, line)))
                    .collect::<Result<Vec<_>>>()?;
                lines.sort_unstable();
                Answer::Order(lines.into_iter().map(|(_, line)| line).collect())
            }
            Task::Break(_) => Answer::Break(self.moves()?),
        })
    }

    fn moves(&self) -> Result<Vec<Move>> {
        // The `schedule` widget sends the whole answer as JSON.
        if let Some(json) = self.get("answer") {
            let Ok(Answer::Break(moves)) = serde_json::from_str(json) else { return Err(unreadable()) };
            return Ok(moves);
        }
        let read =
            |step: &str| Ok(Move { client: number(step.trim_end_matches('!'))?, fail: step.ends_with('!') });
        let mut moves =
            self.get("moves").unwrap_or_default().split_whitespace().map(read).collect::<Result<Vec<_>>>()?;
        match self.get("step") {
            Some("back") => _ = moves.pop(),
            Some("reset") => moves.clear(),
            Some(step) => moves.push(read(step)?),
            None => {}
        }
        Ok(moves)
    }
}

fn number<T: std::str::FromStr>(text: &str) -> Result<T> {
    text.trim().parse().map_err(|_| unreadable())
}

fn unreadable() -> Error {
    Error::invalid(Message::new("server-unreadable-request"))
}

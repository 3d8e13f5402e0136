//! What an answer's positions refer to, in one version of an exercise.
//!
//! Outlines are stored, so their JSON only ever gains fields. They hold no right answer.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::BTreeMap;
use txlab_catalogue::Lang;
use txlab_course::Exercise;
use txlab_grader::exercise::{Goal, Question, Scenario, Stage, Task};

#[derive(Serialize, Deserialize)]
pub struct Outline {
    pub kind: String,
    pub editions: BTreeMap<Lang, Wording>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Wording {
    /// A quiz's options, the lines to review or to order, the questions to predict, or the clients to step.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<String>,
    /// For each question, the text of each value to choose from.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub choices: Vec<BTreeMap<String, String>>,
    /// A digest of the program that the student studies. An answer says nothing about another program.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub subject: String,
    /// The text of each goal, by id.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub goals: BTreeMap<String, String>,
}

impl Outline {
    pub fn of(exercise: &Exercise) -> Self {
        let editions = exercise.editions.iter().map(|(lang, edition)| (lang, Wording::of(&edition.task)));
        Self { kind: exercise.kind().to_owned(), editions: editions.collect() }
    }

    /// The edition that a reader of this language was shown.
    pub fn entry(&self, lang: Lang) -> Option<(Lang, &Wording)> {
        let (lang, wording) = self.editions.get_key_value(&lang).or(self.editions.first_key_value())?;
        Some((*lang, wording))
    }

    pub fn wording(&self, lang: Lang) -> Option<&Wording> {
        self.entry(lang).map(|(_, wording)| wording)
    }

    /// Whether every answer means the same in both.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.kind == other.kind
            && self.editions.keys().eq(other.editions.keys())
            && self.editions.values().zip(other.editions.values()).all(|(one, other)| {
                one.parts == other.parts && one.choices == other.choices && one.subject == other.subject
            })
    }
}

impl Wording {
    fn of(task: &Task) -> Self {
        let texts = |goals: &[Goal]| goals.iter().map(|goal| (goal.id.clone(), goal.text.clone())).collect();
        match task {
            Task::Code(code) => Self { goals: texts(&code.goals), ..Self::default() },
            Task::Order(order) => {
                Self { parts: order.lines.clone(), goals: texts(&order.code.goals), ..Self::default() }
            }
            Task::Quiz(quiz) => Self {
                parts: quiz.options.iter().map(|option| option.text.clone()).collect(),
                ..Self::default()
            },
            Task::Review(review) => Self {
                parts: review.text.lines().map(|line| line.trim().to_owned()).collect(),
                subject: digest([review.text.as_str()]),
                ..Self::default()
            },
            Task::Break(task) => Self {
                parts: task.scenario.clients.iter().map(|client| client.name.clone()).collect(),
                subject: digest_of_run(&task.stage, &task.scenario, ""),
                goals: texts(&task.goals),
                ..Self::default()
            },
            Task::Predict(task) => {
                let choices = |question: &Question| {
                    question
                        .choices
                        .iter()
                        .map(|choice| (choice.value.clone(), choice.text.clone()))
                        .collect()
                };
                let moves: String =
                    task.moves.iter().map(|step| format!("{} {} ", step.client, step.fail)).collect();
                Self {
                    parts: task.questions.iter().map(|question| question.text.clone()).collect(),
                    choices: task.questions.iter().map(choices).collect(),
                    subject: digest_of_run(&task.stage, &task.scenario, &moves),
                    ..Self::default()
                }
            }
        }
    }
}

fn digest_of_run(stage: &Stage, scenario: &Scenario, moves: &str) -> String {
    let setup = stage.setup(scenario, &stage.program.text);
    let base = setup.base.to_string();
    let sources = setup.sources.iter().map(|source| source.text.as_str());
    let clients = setup.clients.iter().flat_map(|client| [client.name.as_str(), client.code.as_str()]);
    digest([base.as_str(), &setup.prepare, moves].into_iter().chain(sources).chain(clients))
}

/// Indentation, blank lines and lines of comment do not count. It has the form of a version.
pub fn digest<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    let is_code = |line: &&str| !(line.is_empty() || line.starts_with("//") || line.starts_with("-- "));
    let mut hash = Sha256::new();
    for text in texts {
        for line in text.lines().map(str::trim).filter(is_code) {
            hash.update(line);
            hash.update("\n");
        }
        hash.update("\0");
    }
    hash.finalize().iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}

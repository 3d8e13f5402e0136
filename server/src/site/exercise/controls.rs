//! The controls of a plain form, for each kind of task. Final tests use them too, so they show no answer.

use super::{listing, run};
use crate::{
    App, Result,
    site::{
        highlight,
        html::{escape, with_code},
        markdown,
    },
};
use askama::Template;
use txlab_catalogue::Lang;
use txlab_grader::exercise::{Answer, BreakTask, OrderTask, PredictTask, QuizTask, ReviewTask, Task};
use txlab_sim::{
    trace::{ClientView, Trace},
    world::Move,
};
use txlab_syntax::Message;

pub struct Form<'a> {
    /// Makes the form's anchors unique on its page.
    pub id: &'a str,
    pub action: &'a str,
    pub lang: Lang,
}

#[derive(Template)]
#[template(path = "site/fields.html")]
struct Fields<'a> {
    id: &'a str,
    action: &'a str,
    lang: Lang,
    controls: Controls,
}

enum Controls {
    Code { editor: String, sources: String },
    Quiz { multiple: bool, options: Vec<Item> },
    Review(Vec<Item>),
    Order { frame: String, lines: Vec<Item> },
    Predict { listings: String, schedule: String, questions: Vec<Question> },
    Break { listings: String, moves: String, steppers: Vec<Stepper>, log: String, can_undo: bool },
}

struct Item {
    value: String,
    html: String,
    chosen: bool,
}

struct Question {
    html: String,
    value: String,
    choices: Vec<Item>,
}

struct Stepper {
    name: String,
    state: String,
    can_step: bool,
    can_fail: bool,
}

impl Form<'_> {
    /// Controls with no answer in them, where a `code` task takes this markup as its editor.
    pub fn with_editor(&self, task: &Task, editor: String) -> Result<String> {
        self.render(task, None, None, Some(editor))
    }

    /// Controls that hold this answer. A `break` is played up to it, so that it can go on from there.
    pub async fn filled(&self, app: &App, task: &Task, answer: Option<&Answer>) -> Result<String> {
        let trace = match (task, answer) {
            (Task::Break(task), Some(Answer::Break(moves))) => {
                let (setup, moves) =
                    (task.stage.setup(&task.scenario, &task.stage.program.text), moves.clone());
                Some(app.engine.with_engine(move |engine| engine.play(&setup, &moves, false)).await?)
            }
            _ => None,
        };
        self.render(task, answer, trace.as_ref(), None)
    }

    fn render(
        &self,
        task: &Task,
        answer: Option<&Answer>,
        trace: Option<&Trace>,
        editor: Option<String>,
    ) -> Result<String> {
        let lang = self.lang;
        let controls = match task {
            Task::Code(task) => {
                let code =
                    if let Some(Answer::Code(code)) = answer { code } else { &task.stage.program.text };
                let editor = editor.unwrap_or_else(|| textarea(code, lang));
                Controls::Code { editor, sources: listing::of_shown_sources(&task.stage) }
            }
            Task::Quiz(task) => {
                quiz(task, if let Some(Answer::Quiz(chosen)) = answer { chosen } else { &[] })
            }
            Task::Review(task) => {
                review(task, if let Some(Answer::Review(lines)) = answer { lines } else { &[] })
            }
            Task::Order(task) => {
                order(task, if let Some(Answer::Order(lines)) = answer { lines } else { &[] })
            }
            Task::Predict(task) => {
                predict(task, if let Some(Answer::Predict(values)) = answer { values } else { &[] }, lang)
            }
            Task::Break(task) => schedule(task, trace, lang)?,
        };
        Ok(Fields { id: self.id, action: self.action, lang, controls }.render()?)
    }
}

pub fn textarea(code: &str, lang: Lang) -> String {
    let rows = (code.lines().count() + 2).clamp(8, 32);
    // HTML drops the line break that follows the tag, and would otherwise drop the code's own.
    format!(
        "<textarea class=\"code-input\" name=\"code\" rows=\"{rows}\" aria-label=\"{}\" spellcheck=\"false\" \
         autocapitalize=\"off\">\n{}</textarea>",
        lang.text("site-your-code"),
        escape(code),
    )
}

fn quiz(task: &QuizTask, chosen: &[usize]) -> Controls {
    let options = task.options.iter().enumerate().map(|(index, option)| Item {
        value: index.to_string(),
        html: markdown::inline(&option.text),
        chosen: chosen.contains(&index),
    });
    Controls::Quiz { multiple: task.multiple, options: options.collect() }
}

fn review(task: &ReviewTask, marked: &[u32]) -> Controls {
    let code = highlight::html(task.language, &task.text);
    let lines = code.lines().zip(1..).map(|(html, number)| Item {
        value: format!("{number}"),
        html: html.to_owned(),
        chosen: marked.contains(&number),
    });
    Controls::Review(lines.collect())
}

fn order(task: &OrderTask, chosen: &[usize]) -> Controls {
    let stage = &task.code.stage;
    let lines = task.lines.iter().enumerate().map(|(index, line)| {
        let place = chosen.iter().position(|other| *other == index);
        Item {
            value: place.map_or(String::new(), |place| (place + 1).to_string()),
            html: highlight::html(stage.language, line),
            chosen: place.is_some(),
        }
    });
    let frame =
        highlight::block(Some(stage.language), &stage.program.text) + &listing::of_shown_sources(stage);
    Controls::Order { frame, lines: lines.collect() }
}

fn predict(task: &PredictTask, values: &[String], lang: Lang) -> Controls {
    let questions = task.questions.iter().enumerate().map(|(index, question)| {
        let value = values.get(index).cloned().unwrap_or_default();
        let choices = question.choices.iter().map(|choice| Item {
            value: choice.value.clone(),
            html: with_code(&choice.text),
            chosen: choice.value == value,
        });
        Question { html: with_code(&question.text), choices: choices.collect(), value }
    });
    let step = |step: &Move| {
        let name = task.scenario.clients.get(step.client).map_or("?", |client| &client.name);
        if step.fail {
            lang.say(&Message::new("site-failed-step").with("name", name))
        } else {
            name.to_owned()
        }
    };
    let steps: Vec<_> = task.moves.iter().map(step).collect();
    let schedule = Message::new("site-predict-schedule").with("steps", steps.join(", "));
    Controls::Predict {
        listings: listing::of_scenario(&task.stage, &task.scenario, lang),
        schedule: if steps.is_empty() { String::new() } else { lang.say(&schedule) },
        questions: questions.collect(),
    }
}

fn schedule(task: &BreakTask, trace: Option<&Trace>, lang: Lang) -> Result<Controls> {
    let frames = trace.map_or([].as_slice(), |trace| &trace.frames);
    let moves: Vec<_> = frames.iter().filter_map(|frame| frame.played).collect();
    let may_fail = moves.iter().filter(|step| step.fail).count() < task.scenario.failures.into();
    let steppers = task.scenario.clients.iter().enumerate().map(|(index, client)| {
        let view = frames.last().and_then(|frame| frame.state.clients.get(index));
        let can_step = view.is_none_or(|view| view.next.is_some() && view.waits_for.is_empty());
        let fallible = view.and_then(|view| view.next.as_ref()).is_none_or(|next| next.fallible);
        Stepper {
            name: client.name.clone(),
            state: view.map_or(String::new(), |view| with_code(&lang.say(&state(view)))),
            can_step,
            can_fail: may_fail && can_step && fallible,
        }
    });
    Ok(Controls::Break {
        listings: listing::of_scenario(&task.stage, &task.scenario, lang),
        moves: moves
            .iter()
            .map(|step| format!("{}{} ", step.client, if step.fail { "!" } else { "" }))
            .collect(),
        steppers: steppers.collect(),
        log: trace.map_or(Ok(String::new()), |trace| run::render(trace, lang))?,
        can_undo: !moves.is_empty(),
    })
}

fn state(client: &ClientView) -> Message {
    match &client.next {
        None => Message::new("site-client-finished"),
        Some(_) if !client.waits_for.is_empty() => Message::new("site-client-waits"),
        Some(next) => Message::new("site-client-next").with("step", next.message.clone()),
    }
}

//! A verdict, findings and a solution, worded as HTML.

use super::run;
use crate::{
    App, Result,
    site::{highlight, html::with_code, markdown},
};
use txlab_catalogue::Lang;
use txlab_grader::{
    exercise::{Answer, Task},
    report::Report,
    verdict::{Condition, Outcome, Text, Verdict},
};
use txlab_rules::{Rule, Severity};
use txlab_sim::{setup::Setup, world::Move};
use txlab_syntax::Message;

pub struct VerdictView {
    pub passed: bool,
    pub tone: &'static str,
    pub headline: String,
    pub conditions: Vec<ConditionView>,
    /// Whether each remark is about something right, and its words.
    pub feedback: Vec<(bool, String)>,
    pub findings: Vec<FindingView>,
    pub run: String,
}

pub struct ConditionView {
    pub tone: &'static str,
    pub state: String,
    pub text: String,
    pub details: Vec<String>,
}

pub struct FindingView {
    pub severity: &'static str,
    pub severity_name: String,
    pub line: String,
    pub message: String,
    /// `None` when it has no page, as with a syntax error.
    pub rule: Option<&'static str>,
    pub path: Vec<String>,
}

impl VerdictView {
    pub async fn new(app: &App, verdict: Verdict, lang: Lang) -> Result<Self> {
        let (tone, headline) = match verdict.outcome {
            Outcome::Passed => ("good", "site-verdict-passed"),
            Outcome::Failed => ("bad", "site-verdict-failed"),
            Outcome::Unsupported => ("warn", "site-verdict-unsupported"),
            Outcome::OutOfBudget => ("warn", "site-verdict-out-of-budget"),
            Outcome::Refused => ("warn", "site-verdict-refused"),
            Outcome::Broken => ("warn", "site-verdict-broken"),
        };
        Ok(Self {
            passed: verdict.passed,
            tone,
            headline: lang.text(headline),
            conditions: verdict.conditions.iter().map(|each| condition(each, lang)).collect(),
            feedback: verdict
                .feedback
                .iter()
                .map(|each| (each.right, markdown::render(&each.text)))
                .collect(),
            findings: findings(&verdict.findings, lang),
            run: match verdict.run {
                Some(run) => story(app, run.setup, run.moves, lang).await?,
                None => String::new(),
            },
        })
    }
}

async fn story(app: &App, setup: Setup, moves: Vec<Move>, lang: Lang) -> Result<String> {
    run::render(&app.engine.with_engine(move |engine| engine.play(&setup, &moves, false)).await?, lang)
}

pub fn words(text: &Text, lang: Lang) -> String {
    match text {
        Text::Authored(text) => with_code(text),
        Text::Message(message) => with_code(&lang.say(message)),
    }
}

fn condition(condition: &Condition, lang: Lang) -> ConditionView {
    let (tone, state) = match condition.met {
        Some(true) => ("met", "site-condition-met"),
        Some(false) => ("unmet", "site-condition-unmet"),
        None => ("unjudged", "site-condition-unjudged"),
    };
    ConditionView {
        tone,
        state: lang.text(state),
        text: words(&condition.text, lang),
        details: condition.details.iter().map(|detail| words(detail, lang)).collect(),
    }
}

/// The class and the catalogue key of a severity.
pub fn severity_names(severity: Severity) -> (&'static str, &'static str) {
    match severity {
        Severity::Error => ("error", "site-severity-error"),
        Severity::Warning => ("warning", "site-severity-warning"),
        Severity::Style => ("style", "site-severity-style"),
    }
}

pub fn findings(reports: &[Report], lang: Lang) -> Vec<FindingView> {
    let line = |number: u32| lang.say(&Message::new("site-line").with("number", number));
    let say = |message| with_code(&lang.say(message));
    let views = reports.iter().map(|report| {
        let (severity, name) = severity_names(report.severity);
        FindingView {
            severity,
            severity_name: lang.text(name),
            line: line(report.range.start.line),
            message: say(&report.message),
            rule: Rule::find(&report.rule).map(|rule| rule.id),
            path: report
                .path
                .iter()
                .map(|step| format!("{} {}", line(step.range.start.line), say(&step.message)))
                .collect(),
        }
    });
    views.collect()
}

pub async fn solution(app: &App, task: &Task, answer: Option<Answer>, lang: Lang) -> Result<String> {
    let list =
        |items: Vec<String>| format!("<ul class=\"prose compact\"><li>{}</li></ul>", items.join("</li><li>"));
    Ok(match (task, answer) {
        (_, Some(Answer::Code(code))) => highlight::block(task.language(), &code),
        (Task::Order(order), Some(Answer::Order(lines))) => {
            highlight::block(task.language(), &order.assemble(&lines).unwrap_or_default())
        }
        (Task::Break(task), Some(Answer::Break(moves))) => {
            story(app, task.stage.setup(&task.scenario, &task.stage.program.text), moves, lang).await?
        }
        (Task::Predict(task), Some(Answer::Predict(values))) => {
            let answers = task.questions.iter().zip(&values).map(|(question, value)| {
                let choice = question.choices.iter().find(|choice| choice.value == *value);
                let value = choice.map_or(value, |choice| &choice.text);
                format!("{} <b>{}</b>", with_code(&question.text), with_code(value))
            });
            list(answers.collect())
        }
        (Task::Review(task), _) => {
            let faults = task.faults.iter().map(|fault| {
                let line =
                    Message::new("site-line").with("number", fault.lines.first().copied().unwrap_or(0));
                format!("<b>{}</b> {}", lang.say(&line), markdown::inline(&fault.explanation))
            });
            list(faults.collect())
        }
        (Task::Quiz(task), _) => list(
            task.options
                .iter()
                .filter(|option| option.right)
                .map(|option| markdown::inline(&option.text))
                .collect(),
        ),
        _ => String::new(),
    })
}

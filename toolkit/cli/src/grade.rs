//! `txlab grade`: one answer's verdict.

use crate::course::{Format, Lessons};
use anyhow::{Context, anyhow};
use serde_json::Value;
use std::{
    io::{self, Read, Write},
    path::{Path, PathBuf},
    process::ExitCode,
};
use txlab_base::Message;
use txlab_catalogue::Lang;
use txlab_course::Exercise;
use txlab_explore::{setup::Setup, world::Move};
use txlab_grader::{
    CachedEngine, Engine,
    exercise::{Answer, MAX_ANSWER_BYTES, Task},
    verdict::{Survived, Text, Verdict},
};

#[derive(Debug, clap::Args)]
pub struct Args {
    /// As `txlab course list` shows it
    exercise_id: String,
    /// The program, or for the other kinds the answer as JSON; `-` is standard input
    file: PathBuf,
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    lessons: Lessons,
}

pub fn run(args: Args, lang: Lang) -> anyhow::Result<ExitCode> {
    let course = args.lessons.load(lang)?;
    let unknown =
        || anyhow!(lang.say(&Message::new("course-cli-unknown-id").with("id", args.exercise_id.as_str())));
    let exercise =
        course.all_exercises().find(|exercise| exercise.id == args.exercise_id).ok_or_else(unknown)?;
    let text = read(&args.file, lang).with_context(|| args.file.display().to_string())?;
    let verdict = grade(&Engine::FULL.cached(), exercise, &text, lang)?;

    let mut out = crate::output::stdout();
    if args.format == Format::Json {
        let mut json = serde_json::to_value(&verdict)?;
        add_wording(&mut json, lang);
        writeln!(out, "{}", serde_json::to_string_pretty(&json)?)?;
    } else {
        print_verdict(&mut out, &verdict, lang)?;
        if let Some(run) = verdict.run.as_ref().filter(|_| !verdict.passed) {
            print_steps(&mut out, &run.setup, &run.moves, false, lang)?;
        }
    }
    Ok(if verdict.passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

fn read(path: &Path, lang: Lang) -> anyhow::Result<String> {
    // No encoding takes this many bytes for an answer within the limit.
    const ENOUGH: usize = 5 * MAX_ANSWER_BYTES;
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(std::fs::File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(ENOUGH as u64).read_to_end(&mut bytes)?;
    if bytes.len() == ENOUGH {
        // Cut short, it may not decode; the grader only has to refuse it.
        return Ok(String::from_utf8_lossy(&bytes).into_owned());
    }
    txlab_course::clean_text(&bytes).map_err(|message| anyhow!(lang.say(&message)))
}

/// A file may be written for either edition's names, whatever language its reader wants the verdict in.
pub(crate) fn grade(
    engine: &CachedEngine,
    exercise: &Exercise,
    text: &str,
    lang: Lang,
) -> anyhow::Result<Verdict> {
    let in_edition = |task: &Task| answer(task, text, lang).map(|answer| engine.grade(task, &answer));
    let own = &exercise.editions.get(lang).task;
    let other = exercise.editions.iter().map(|(_, edition)| &edition.task).find(|task| *task != own);
    let verdict = in_edition(own);
    match other {
        Some(other)
            if !verdict.as_ref().is_ok_and(|verdict| verdict.passed)
                && (verdict.is_err() || kinship(other, text) > kinship(own, text)) =>
        {
            in_edition(other)
        }
        _ => verdict,
    }
}

/// How many of the names in a task's program the text has too.
fn kinship(task: &Task, text: &str) -> usize {
    let Some(stage) = task.stage() else { return 0 };
    let text = text.to_lowercase();
    let arena = txlab_syntax::Arena::new();
    let methods = txlab_syntax::bsl::parse(&arena, &stage.program.text).methods;
    let names = methods.iter().map(|method| method.name.text);
    let literals = stage
        .program
        .text
        .split('\'')
        .skip(1)
        .step_by(2)
        .filter(|_| stage.language != txlab_base::Language::Bsl);
    names.chain(literals).filter(|name| text.contains(&name.to_lowercase())).count()
}

fn answer(task: &Task, text: &str, lang: Lang) -> anyhow::Result<Answer> {
    let example = match task {
        Task::Code(_) => return Ok(Answer::Code(text.to_owned())),
        Task::Order(order) if let Some(lines) = order.choose(text) => return Ok(Answer::Order(lines)),
        Task::Order(_) | Task::Quiz(_) => "[2, 0]",
        Task::Review(_) => "[4, 12]",
        Task::Predict(_) => r#"["50", "true"]"#,
        Task::Break(_) => r#"[{"client": 0}, {"client": 1, "fail": true}]"#,
    };
    let tagged = serde_json::from_str(text)
        .or_else(|_| serde_json::from_str(&format!("{{\"{}\": {text}}}", task.kind())));
    tagged.map_err(|_| {
        anyhow!(
            lang.say(
                &Message::new("course-cli-bad-answer").with("kind", task.kind()).with("example", example)
            )
        )
    })
}

/// Gives every message in a JSON value its `text`, beside its key and arguments.
fn add_wording(json: &mut Value, lang: Lang) {
    if json.get("key").is_some()
        && let Ok(message) = serde_json::from_value::<Message>(json.clone())
    {
        json["text"] = lang.say(&message).into();
        return;
    }
    match json {
        Value::Array(items) => items.iter_mut().for_each(|item| add_wording(item, lang)),
        Value::Object(fields) => {
            fields.iter_mut().filter(|(key, _)| *key != "run").for_each(|(_, item)| add_wording(item, lang))
        }
        _ => {}
    }
}

pub(crate) fn say_survived(survived: Survived, lang: Lang) -> String {
    let Survived { scenarios, failures, interleavings } = survived;
    lang.say(
        &Message::new("course-cli-survived")
            .with("scenarios", scenarios)
            .with("failures", failures)
            .with("interleavings", interleavings),
    )
}

pub(crate) fn print_verdict(out: &mut impl Write, verdict: &Verdict, lang: Lang) -> io::Result<()> {
    let say = |text: &Text| match text {
        Text::Authored(text) => text.clone(),
        Text::Message(message) => lang.say(message),
    };
    writeln!(
        out,
        "{}",
        lang.text(if verdict.passed { "course-cli-passed" } else { "course-cli-not-passed" })
    )?;
    for condition in &verdict.conditions {
        let mark = condition.met.map_or('?', |met| if met { '✓' } else { '✗' });
        writeln!(out, "  {mark} {} [{}]", say(&condition.text), condition.id)?;
        for detail in &condition.details {
            writeln!(out, "      {}", say(detail).replace('\n', "\n      "))?;
        }
    }
    for report in &verdict.findings {
        let mark = if report.blocks { '✗' } else { '·' };
        writeln!(
            out,
            "  {mark} {}: {} [{}]",
            report.range.start.line,
            lang.say(&report.message),
            report.rule
        )?;
    }
    for feedback in &verdict.feedback {
        writeln!(out, "  → {}", feedback.text)?;
    }
    verdict.survived.map_or(Ok(()), |survived| writeln!(out, "{}", say_survived(survived, lang)))
}

/// The timeline as text: each move, then what it caused.
pub(crate) fn print_steps(
    out: &mut impl Write,
    setup: &Setup,
    moves: &[Move],
    finish: bool,
    lang: Lang,
) -> io::Result<()> {
    let trace = Engine::FULL.play(setup, moves, finish);
    writeln!(out)?;
    for (number, frame) in trace.frames.iter().enumerate() {
        let mut label = frame.played.map_or(String::new(), |played| {
            format!("{number:3} {}{}", setup.clients[played.client].name, if played.fail { "!" } else { "" })
        });
        for event in &frame.events {
            let place = event
                .place
                .as_ref()
                .map_or(String::new(), |place| format!("  ({}:{})", place.source, place.line));
            let text = lang.say(&event.message).replace('\n', " ");
            writeln!(
                out,
                "{:8}{}: {text}{place}",
                std::mem::take(&mut label),
                setup.clients[event.client].name
            )?;
        }
        if !label.is_empty() {
            writeln!(out, "{label}")?;
        }
    }
    trace.halt.map_or(Ok(()), |halt| writeln!(out, "{}", lang.say(&halt.message)))
}

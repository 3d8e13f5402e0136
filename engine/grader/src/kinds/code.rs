//! `code`: the rules are silent, and the goals hold under every failure and interleaving.

use super::mistakes;
use crate::{
    CachedEngine,
    exercise::{CodeTask, MAX_ANSWER_BYTES, Mistake},
    judge::{self, Depth},
    report::Report,
    verdict::{Condition, Feedback, Outcome, Verdict},
};
use txlab_base::Message;
use txlab_explore::world::Place;
use txlab_rules::{ANALYSIS_LIMIT, Database, Entry, ModuleKind, Options, SYNTAX};

pub(crate) fn grade(engine: &CachedEngine, task: &CodeTask, program: &str) -> Verdict {
    let mut verdict = grade_alone(engine, task, program);
    let symptoms_of = |mistake: &Mistake| mistakes::symptoms(&grade_alone(engine, task, &mistake.program));
    if matches!(verdict.outcome, Outcome::Failed | Outcome::OutOfBudget)
        && let Some(mistake) = mistakes::nearest(task, program)
        && (mistake.program == program
            || *mistake.symptoms.get_or_init(|| symptoms_of(mistake)) == mistakes::symptoms(&verdict))
    {
        verdict.feedback.push(Feedback { text: mistake.feedback.clone(), about: None, right: false });
    }
    verdict
}

pub(crate) fn passes(engine: &CachedEngine, task: &CodeTask, program: &str) -> bool {
    !findings(engine, task, program).iter().any(|report| report.blocks)
        && judge::behaviour(engine, task, program, Depth::FirstFailure).is_sound()
}

pub(crate) fn findings(engine: &CachedEngine, task: &CodeTask, program: &str) -> Vec<Report> {
    let mut reports = engine.findings(task.stage.language, program, &options(task));
    reports.retain(|report| report.rule == SYNTAX || !task.allow.contains(&report.rule));
    for report in &mut reports {
        report.blocks = report.rule == SYNTAX
            || (report.rule == ANALYSIS_LIMIT && task.blocks.is_some())
            || task.require.contains(&report.rule)
            || task.blocks.is_some_and(|least| report.severity >= least);
    }
    reports
}

fn options(task: &CodeTask) -> Options {
    let common = |owner: &str| ["ОбщийМодуль.", "CommonModule."].iter().any(|kind| owner.starts_with(kind));
    Options {
        // A suppression comment is for one's own project, not for an exercise.
        honour_suppressions: false,
        entry: if task.in_transaction { Entry::Inside } else { Entry::Unknown },
        module: match &task.stage.program.owner {
            None => ModuleKind::Unknown,
            Some(owner) if common(owner) => ModuleKind::Common,
            Some(_) => ModuleKind::Object,
        },
        database: match task.stage.base["engine"].as_str() {
            Some(engine) if engine.starts_with("postgres") => Database::Postgresql,
            _ => Database::Mysql,
        },
        ..Options::default()
    }
}

fn grade_alone(engine: &CachedEngine, task: &CodeTask, program: &str) -> Verdict {
    if program.len() > MAX_ANSWER_BYTES {
        return Verdict::refusal(
            Message::new("grader-answer-too-large").with("limit", MAX_ANSWER_BYTES / 1024),
        );
    }
    let findings = findings(engine, task, program);
    if let Some(error) = findings.iter().find(|report| report.rule == SYNTAX) {
        let mut conditions =
            vec![blocked_by(task, SYNTAX, Message::new("grader-condition-syntax"), Some(error))];
        conditions.extend(task.goals.iter().map(judge::unjudged));
        return Verdict { findings, ..Verdict::of(conditions) };
    }

    let depth = if findings.iter().any(|report| report.blocks) { Depth::Written } else { Depth::Full };
    let behaviour = judge::behaviour(engine, task, program, depth);
    let mut conditions = behaviour.conditions;
    if task.blocks.is_some() || !task.require.is_empty() {
        let worst = findings
            .iter()
            .filter(|report| report.blocks)
            .min_by_key(|report| std::cmp::Reverse(report.severity));
        conditions.push(blocked_by(task, "rules", Message::new("grader-condition-rules"), worst));
    }
    // A proved fault is reported as one even when the rest could not be explored.
    let faulty = conditions.iter().any(|condition| condition.met == Some(false));
    let halt_kind = behaviour.halt.as_ref().map(|halt| halt.kind).filter(|_| !faulty);
    if let Some(halt) = behaviour.halt {
        let first_open = conditions.iter().position(|condition| condition.met.is_none());
        conditions.insert(first_open.unwrap_or(conditions.len()), Condition::halted(halt));
    }
    let verdict = Verdict::of(conditions);
    Verdict {
        outcome: halt_kind.map_or(verdict.outcome, Outcome::from),
        survived: verdict.passed.then_some(behaviour.survived),
        run: behaviour.run,
        findings,
        ..verdict
    }
}

fn blocked_by(task: &CodeTask, id: &str, text: Message, report: Option<&Report>) -> Condition {
    let complaint = report.map(|report| {
        Message::new("grader-finding")
            .with("line", report.range.start.line)
            .with("message", report.message.clone())
    });
    Condition {
        place: report
            .map(|report| Place { source: task.stage.program.name.clone(), line: report.range.start.line }),
        ..Condition::built_in(id, text, complaint.into_iter().collect())
    }
}

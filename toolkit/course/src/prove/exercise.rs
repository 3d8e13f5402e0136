//! Grades every known answer of one exercise.

use super::{Proof, spoil};
use crate::{Edition, Exercise, Problem};
use txlab_base::{Arg, Language, Message};
use txlab_catalogue::Lang;
use txlab_explore::{play, world::Halt};
use txlab_grader::{
    CachedEngine,
    exercise::{Answer, BreakTask, Stage, Task},
    verdict::{Outcome, Text, Verdict},
};
use txlab_onec as onec;

/// An answer that is known to pass or to fail.
struct Known {
    path: String,
    answer: Answer,
    passes: bool,
}

struct Grading<'a> {
    engine: &'a CachedEngine,
    exercise: &'a Exercise,
    edition: &'a Edition,
    lang: Lang,
    known: Vec<Known>,
    problems: Vec<Problem>,
}

pub(super) fn prove(engine: &CachedEngine, exercise: &Exercise, warns: bool) -> Proof {
    let mut proof = Proof::default();
    for (index, (lang, edition)) in exercise.editions.iter().enumerate() {
        let mut grading =
            Grading { engine, exercise, edition, lang, known: Vec::new(), problems: Vec::new() };
        grading.answers();
        // What is wrong in the first language is wrong in the second, and attacks do not depend on spelling.
        let sound = grading.problems.is_empty();
        if index == 0 {
            proof.add(grading.derivation());
        }
        if sound && index == 0 {
            proof.add(spoil::attack(engine, exercise, edition, &grading.source_path("solution"), warns));
            grading.disputed_points();
        }
        proof.problems.append(&mut grading.problems);
        if !sound {
            break;
        }
    }
    proof
}

impl Grading<'_> {
    fn path(&self, name: &str) -> String {
        format!("{}/{name}", self.exercise.path)
    }

    fn source_path(&self, stem: &str) -> String {
        self.path(&format!("{stem}.{}", self.edition.task.language().unwrap_or(Language::Bsl).extension()))
    }

    fn report(&mut self, name: &str, line: u32, message: Message) {
        self.problems.push(Problem::new(self.path(name), line, message));
    }

    fn answers(&mut self) {
        let task = &self.edition.task;
        match task {
            Task::Code(code) => self.must_fail(
                self.source_path("starter"),
                Answer::Code(code.stage.program.text.clone()),
                None,
            ),
            Task::Order(order) => {
                self.must_fail(self.source_path("starter"), Answer::Order(Vec::new()), None);
                self.must_fail(
                    self.path("exercise.toml"),
                    Answer::Order((0..order.lines.len()).collect()),
                    None,
                );
            }
            Task::Break(task) => self.breaking(task),
            Task::Review(review) => {
                let findings = self.engine.check(review.language, &review.text, None);
                if let Some(error) = findings.into_iter().find(|report| report.rule == txlab_rules::SYNTAX) {
                    self.problems.push(Problem::new(
                        self.source_path("program"),
                        error.range.start.line,
                        error.message,
                    ));
                }
            }
            Task::Predict(_) | Task::Quiz(_) => {}
        }
        if let Some(solution) = &self.edition.written_solution {
            let is_program = matches!(task, Task::Code(_) | Task::Order(_));
            self.must_pass(
                if is_program { self.source_path("solution") } else { self.path("exercise.toml") },
                solution.clone(),
            );
        }
        for sample in &self.edition.samples {
            match &sample.fails {
                None => self.must_pass(sample.path.clone(), sample.answer.clone()),
                Some(reason) => self.must_fail(sample.path.clone(), sample.answer.clone(), Some(reason)),
            }
        }
    }

    fn breaking(&mut self, task: &BreakTask) {
        let engine = self.engine;
        let in_turn = || {
            let mut world = engine.start(&task.stage.setup(&task.scenario, &task.stage.program.text))?;
            play::advance(world.as_mut(), &[], true)
        };
        let message = match self.engine.solve(task).and_then(|solution| Ok((solution, in_turn()?))) {
            Err(halt) => Message::new("course-halts")
                .with("lang", self.lang.code())
                .with("reason", describe_halt(halt)),
            Ok((None, _)) => Message::new("course-break-unwinnable").with("lang", self.lang.code()),
            Ok((Some(_), in_turn))
                if self.engine.grade(&self.edition.task, &Answer::Break(in_turn.clone())).passed =>
            {
                Message::new("course-break-trivial")
            }
            Ok((Some(moves), _)) => return self.must_pass(self.path("exercise.toml"), Answer::Break(moves)),
        };
        self.report("exercise.toml", 1, message);
    }

    fn must_pass(&mut self, path: String, answer: Answer) {
        let verdict = self.engine.grade(&self.edition.task, &answer);
        if !verdict.passed {
            self.mismatch(&path, Message::new("course-must-pass"), &verdict);
        }
        self.known.push(Known { path, answer, passes: true });
    }

    fn must_fail(&mut self, path: String, answer: Answer, reason: Option<&str>) {
        let verdict = self.engine.grade(&self.edition.task, &answer);
        let reasons = verdict.reasons();
        if verdict.passed {
            self.mismatch(&path, Message::new("course-must-fail"), &verdict);
        } else if !matches!(verdict.outcome, Outcome::Failed | Outcome::OutOfBudget)
            || reasons.contains(&"exercise")
            || reasons.contains(&"supported")
        {
            self.mismatch(&path, Message::new("course-halts"), &verdict);
        } else if let Some(reason) = reason.filter(|reason| !reasons.contains(reason)) {
            self.mismatch(&path, Message::new("course-other-reason").with("stated", reason), &verdict);
        } else if reason.is_none()
            && matches!(answer, Answer::Code(_))
            && reasons.contains(&txlab_rules::SYNTAX)
        {
            self.mismatch(&path, Message::new("course-starter-syntax"), &verdict);
        }
        self.known.push(Known { path, answer, passes: false });
    }

    fn mismatch(&mut self, path: &str, message: Message, verdict: &Verdict) {
        let trouble = ["exercise", "supported"];
        let unmet = || verdict.conditions.iter().filter(|condition| condition.met == Some(false));
        let first =
            unmet().find(|condition| trouble.contains(&condition.id.as_str())).or_else(|| unmet().next());
        let own = self.edition.task.stage().map(|stage| &stage.program.name);
        let place = first.and_then(|condition| condition.place.as_ref());
        let line = place
            .filter(|place| Some(&place.source) == own && !path.ends_with(".toml"))
            .map_or(1, |place| place.line);
        let elsewhere = place
            .filter(|place| Some(&place.source) != own)
            .map(|place| format!("({}:{})", place.source, place.line).into());
        let details = first.into_iter().flat_map(|condition| &condition.details).map(|text| match text {
            Text::Authored(text) => text.as_str().into(),
            Text::Message(message) => message.clone().into(),
        });
        let message = message
            .with("lang", self.lang.code())
            .with("reasons", verdict.reasons().join(", "))
            .with("reason", joined(details.chain(elsewhere)));
        self.problems.push(Problem::new(path, line, message));
    }

    fn derivation(&self) -> Proof {
        let Some(suite) = self.edition.task.code().and_then(|code| code.derived.as_deref()) else {
            return Proof::default();
        };
        let placed = |messages: &[Message]| {
            messages
                .iter()
                .map(|message| Problem::new(self.path("exercise.toml"), 1, message.clone()))
                .collect()
        };
        Proof { problems: placed(&suite.mistakes), warnings: placed(&suite.remarks), ..Proof::default() }
    }

    fn disputed_points(&mut self) {
        if self.edition.task.stage().is_none_or(|stage| stage.language != Language::Bsl) {
            return;
        }
        // There a wrong answer has been tried under the other side of each point already.
        let gives_benefit = self.edition.task.code().is_some_and(|code| code.derived.is_some());
        for &switch in onec::DISPUTED {
            let mut task = self.edition.task.clone();
            if let Some(stage) = stage_mut(&mut task) {
                stage.base[switch] = true.into();
            }
            // The derived cases were worked out with the point taken the usual way.
            if let Some(code) = task.code_mut() {
                code.derived = None;
            }
            let passes = |answer: &Answer| match task.code().zip(task.program(answer)) {
                Some((code, program)) => self.engine.passes(code, &program),
                None => self.engine.grade(&task, answer).passed,
            };
            let changed = match &task {
                // The steps may differ, but the bad outcome must still be there to reach.
                Task::Break(task) => {
                    (!matches!(self.engine.solve(task), Ok(Some(_)))).then(|| self.path("exercise.toml"))
                }
                _ => self
                    .known
                    .iter()
                    .filter(|known| known.passes || !gives_benefit)
                    .find(|known| passes(&known.answer) != known.passes)
                    .map(|known| known.path.clone()),
            };
            self.problems.extend(
                changed.map(|path| {
                    Problem::new(path, 1, Message::new("course-disputed").with("switch", switch))
                }),
            );
        }
    }
}

fn stage_mut(task: &mut Task) -> Option<&mut Stage> {
    match task {
        Task::Code(task) => Some(&mut task.stage),
        Task::Order(task) => Some(&mut task.code.stage),
        Task::Break(task) => Some(&mut task.stage),
        Task::Predict(task) => Some(&mut task.stage),
        Task::Review(_) | Task::Quiz(_) => None,
    }
}

pub(super) fn describe_halt(halt: Halt) -> Message {
    let place = halt.place.map(|place| format!("({}:{})", place.source, place.line).into());
    joined(std::iter::once(halt.message.into()).chain(place))
}

/// Sentences as one message.
pub(super) fn joined(sentences: impl Iterator<Item = Arg>) -> Message {
    let pair =
        |first: Arg, second: Arg| Message::new("course-joined").with("first", first).with("second", second);
    let mut sentences = sentences.take(12);
    let first = sentences.next().unwrap_or("".into());
    let second = sentences.next().unwrap_or("".into());
    sentences.fold(pair(first, second), |all, next| pair(all.into(), next))
}

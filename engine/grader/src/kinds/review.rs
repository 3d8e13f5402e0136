//! `review`: every fault is marked, and nothing else is.

use crate::{
    exercise::ReviewTask,
    verdict::{Condition, Feedback, Verdict},
};
use txlab_base::Message;

pub(crate) fn grade(task: &ReviewTask, marks: &[u32]) -> Verdict {
    let last = task.text.lines().count();
    if marks.len() > last || marks.iter().any(|&line| line == 0 || line as usize > last) {
        return Verdict::refusal(Message::new("grader-no-such-line"));
    }
    let feedback: Vec<Feedback> = task
        .faults
        .iter()
        .filter_map(|fault| {
            let line = fault.lines.iter().find(|line| marks.contains(line))?;
            Some(Feedback { text: fault.explanation.clone(), about: Some(*line), right: true })
        })
        .collect();
    let missed = (feedback.len() < task.faults.len()).then(|| {
        Message::new("grader-review-missed").with("found", feedback.len()).with("total", task.faults.len())
    });
    let innocent = (1..=last as u32)
        .filter(|line| marks.contains(line) && !task.faults.iter().any(|fault| fault.lines.contains(line)))
        .map(|line| Message::new("grader-review-innocent").with("line", line));
    let conditions = vec![
        Condition::built_in("found", Message::new("grader-condition-found"), missed.into_iter().collect()),
        Condition::built_in(
            "no-false-marks",
            Message::new("grader-condition-no-false-marks"),
            innocent.collect(),
        ),
    ];
    Verdict { feedback, ..Verdict::of(conditions) }
}

//! `quiz`: exactly the right options are chosen.

use crate::{
    exercise::QuizTask,
    verdict::{Condition, Feedback, Verdict},
};
use txlab_base::Message;

pub(crate) fn grade(task: &QuizTask, chosen: &[usize]) -> Verdict {
    if chosen.len() > task.options.len() || chosen.iter().any(|&index| index >= task.options.len()) {
        return Verdict::refusal(Message::new("grader-no-such-option"));
    }
    let options =
        || task.options.iter().enumerate().map(|(index, option)| (index, option, chosen.contains(&index)));
    let complaint = if chosen.is_empty() {
        Some(Message::new("grader-quiz-nothing-chosen"))
    } else if options().any(|(_, option, chosen)| chosen && !option.right) {
        Some(Message::new("grader-quiz-wrong-chosen"))
    } else if options().any(|(_, option, chosen)| !chosen && option.right) {
        Some(Message::new("grader-quiz-incomplete"))
    } else {
        None
    };
    let text = Message::new("grader-condition-choice");
    let mut verdict = Verdict::of(vec![Condition::built_in("choice", text, complaint.into_iter().collect())]);
    verdict.feedback = options()
        .filter(|&(_, _, chosen)| chosen || verdict.passed)
        .map(|(index, option, _)| Feedback {
            text: option.explanation.clone(),
            about: Some(index as u32),
            right: option.right,
        })
        .collect();
    verdict
}

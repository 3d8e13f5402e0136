//! Restates an answer to one version of an exercise in the positions of another.

use super::outline::{Outline, Wording};
use txlab_catalogue::Lang;
use txlab_grader::{exercise::Answer, verdict::Verdict};

pub struct Carried {
    /// As much of the answer as the other version has room for.
    pub answer: Answer,
    /// It says there just what it said, so it can be judged there.
    pub is_exact: bool,
    /// `None` when no position changes.
    positions: Option<Positions>,
}

/// For each part of one version, where it stands in another.
pub struct Positions(Vec<Option<usize>>);

impl Positions {
    /// A part is known by its text. One that was reworded in this language is known by its text in another.
    pub fn between(from: &Outline, to: &Outline, lang: Lang) -> Self {
        let mut found = vec![None; from.wording(lang).map_or(0, |wording| wording.parts.len())];
        for lang in std::iter::once(lang).chain(Lang::ALL.into_iter().filter(|other| *other != lang)) {
            let (Some(then), Some(now)) = (from.editions.get(&lang), to.editions.get(&lang)) else {
                continue;
            };
            for (index, text) in then.parts.iter().enumerate().take(found.len()) {
                let is_free_match =
                    |&place: &usize| now.parts[place] == *text && !found.contains(&Some(place));
                found[index] = found[index].or_else(|| (0..now.parts.len()).find(is_free_match));
            }
        }
        Self(found)
    }

    pub fn forward(&self, index: usize) -> Option<usize> {
        *self.0.get(index)?
    }

    pub fn are_all_found(&self) -> bool {
        self.0.iter().all(Option::is_some)
    }

    fn back(&self, place: usize) -> Option<usize> {
        self.0.iter().position(|found| *found == Some(place))
    }
}

impl Carried {
    pub fn unchanged(answer: &Answer) -> Self {
        Self { answer: answer.clone(), is_exact: true, positions: None }
    }

    /// `None` when nothing of the answer has a meaning in `to`.
    pub fn between(answer: &Answer, from: &Outline, to: &Outline, lang: Lang) -> Option<Self> {
        let (lang, then) = from.entry(lang)?;
        let now = to.editions.get(&lang).filter(|_| from.kind == to.kind)?;
        let positions = Positions::between(from, to, lang);
        let mut is_exact = then.subject == now.subject;
        let mut place = |index: usize| {
            let place = positions.forward(index);
            is_exact &= place.is_some();
            place
        };
        let answer = match answer {
            Answer::Quiz(chosen) => Answer::Quiz(chosen.iter().filter_map(|&index| place(index)).collect()),
            Answer::Order(chosen) => Answer::Order(chosen.iter().filter_map(|&index| place(index)).collect()),
            Answer::Review(lines) => {
                let line = |&line: &u32| Some(place((line as usize).wrapping_sub(1))? as u32 + 1);
                Answer::Review(lines.iter().filter_map(line).collect())
            }
            // Not even the first steps of another program are the same steps.
            Answer::Break(_) if then.subject != now.subject => return None,
            Answer::Break(_) | Answer::Code(_) => answer.clone(),
            Answer::Predict(values) => {
                let (values, are_all_kept) = predictions(values, then, now, &positions);
                is_exact &= are_all_kept;
                Answer::Predict(values)
            }
        };
        Some(Self { answer, is_exact, positions: Some(positions) })
    }

    /// Turns the positions in a verdict on this answer back into those that its sender knows.
    pub fn restate(&self, verdict: &mut Verdict) {
        let Some(positions) = &self.positions else { return };
        let first = u32::from(matches!(self.answer, Answer::Review(_)));
        match self.answer {
            Answer::Quiz(_) | Answer::Review(_) => {
                let back =
                    |about: u32| Some(positions.back(about.checked_sub(first)? as usize)? as u32 + first);
                verdict
                    .feedback
                    .iter_mut()
                    .for_each(|feedback| feedback.about = feedback.about.and_then(back));
            }
            Answer::Predict(_) => {
                for condition in &mut verdict.conditions {
                    if let Some(index) = question_index(&condition.id).and_then(|place| positions.back(place))
                    {
                        condition.id = question_id(index);
                    }
                }
                verdict.conditions.sort_by_key(|condition| question_index(&condition.id));
            }
            Answer::Code(_) | Answer::Order(_) | Answer::Break(_) => {}
        }
    }
}

/// Which question a condition's id names, from 0.
pub fn question_index(id: &str) -> Option<usize> {
    id.strip_prefix("question-")?.parse::<usize>().ok()?.checked_sub(1)
}

pub fn question_id(index: usize) -> String {
    format!("question-{}", index + 1)
}

/// The values in the order of the new questions, and whether each of those that remain kept its value.
fn predictions(
    values: &[String],
    then: &Wording,
    now: &Wording,
    positions: &Positions,
) -> (Vec<String>, bool) {
    let (mut carried, mut are_all_kept) = (vec![String::new(); now.parts.len()], true);
    for (index, value) in values.iter().enumerate().filter(|(_, value)| !value.trim().is_empty()) {
        let Some(place) = positions.forward(index) else { continue };
        match same_choice(value, (then, index), (now, place)) {
            Some(value) => carried[place].clone_from(value),
            None => are_all_kept = false,
        }
    }
    (carried, are_all_kept)
}

/// A choice is known by the text that the student read, and failing that by its value.
fn same_choice<'a>(
    value: &'a String,
    then: (&Wording, usize),
    now: (&'a Wording, usize),
) -> Option<&'a String> {
    let (before, after) = (then.0.choices.get(then.1)?, now.0.choices.get(now.1)?);
    let by_text = after.iter().find(|(_, text)| before.get(value) == Some(text)).map(|(value, _)| value);
    // A value that now stands under the text of another old choice is no longer what was chosen.
    let is_reworded = |text: &String| !before.values().any(|old| old == text);
    by_text.or((after.is_empty() || after.get(value).is_some_and(is_reworded)).then_some(value))
}

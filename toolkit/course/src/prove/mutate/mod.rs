//! Puts into a solution the mistakes that people make, one at a time.

mod moves;
mod rewrites;
mod values;

use super::Attack;
use regex_lite::Regex;
use std::ops::Range;
use txlab_base::{Language, LineIndex};
use txlab_grader::exercise::CodeTask;

/// A name in any of the languages. `regex_lite` knows only Latin letters.
const NAME: &str = r"[\wА-яЁё]+";

/// Ranges of the solution, in order and not overlapping, each with the text that takes its place.
type Edits = Vec<(Range<usize>, String)>;

struct Solution<'a> {
    text: &'a str,
    language: Language,
    task: &'a CodeTask,
    found: Vec<(&'static str, Edits)>,
}

/// Each is named by its kind and its number among those of that kind, such as `lock-widened-2`.
pub fn mutants(task: &CodeTask, solution: &str) -> Vec<Attack> {
    let mut solution = Solution { text: solution, language: task.stage.language, task, found: Vec::new() };
    solution.move_statements();
    solution.write_stale_values();
    solution.rewrite();
    solution.change_statuses();
    solution.hard_code_arguments();

    let Solution { text, mut found, .. } = solution;
    found.sort_by_key(|(kind, edits)| (*kind, edits[0].0.start));
    found.dedup();
    let lines = LineIndex::new(text);
    let numbered = found.chunk_by(|one, other| one.0 == other.0).flat_map(|same| same.iter().zip(1..));
    let attack = |((kind, edits), number): (&(&str, Edits), u32)| {
        let mut program = text.to_owned();
        for (range, new) in edits.iter().rev() {
            program.replace_range(range.clone(), new);
        }
        Attack { name: format!("{kind}-{number}"), line: lines.line(edits[0].0.start as u32), program }
    };
    numbered.map(attack).collect()
}

impl Solution<'_> {
    /// The text of its own line before this position.
    fn line_before(&self, at: usize) -> &str {
        self.text[..at].rsplit('\n').next().unwrap_or_default()
    }

    fn is_comment(&self, at: usize) -> bool {
        let line = self.line_before(at);
        line.contains(if self.language == Language::Sql { "--" } else { "//" })
            || line.trim_start().starts_with(['*', '#'])
    }
}

/// `NAME` in a pattern stands for a name.
fn pattern(text: &str) -> Regex {
    Regex::new(&text.replace("NAME", NAME))
        .unwrap_or_else(|error| unreachable!("{text} is a constant: {error}"))
}

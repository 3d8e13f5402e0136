//! `order`: the chosen lines make a program that passes as `code` does.

use crate::{
    CachedEngine,
    exercise::{ORDER_SLOT, OrderTask},
    verdict::Verdict,
};
use txlab_base::Message;

pub(crate) fn grade(engine: &CachedEngine, task: &OrderTask, chosen: &[usize]) -> Verdict {
    match task.assemble(chosen) {
        Some(program) => super::code::grade(engine, &task.code, &program),
        None => Verdict::refusal(Message::new("grader-no-such-line")),
    }
}

impl OrderTask {
    /// The program with these lines in its slot. `None` if one does not exist or is used twice.
    pub fn assemble(&self, chosen: &[usize]) -> Option<String> {
        let mut unused: Vec<Option<&str>> = self.lines.iter().map(|line| Some(line.as_str())).collect();
        let mut program = String::new();
        for line in self.code.stage.program.text.lines() {
            let Some(indent) = line.trim_end().strip_suffix(ORDER_SLOT).filter(|rest| rest.trim().is_empty())
            else {
                program.extend([line, "\n"]);
                continue;
            };
            let unit = if indent.starts_with(' ') { "    " } else { "\t" };
            let mut depth = 0_usize;
            for &index in chosen {
                let line = unused.get_mut(index)?.take()?;
                let (closes, opens) = block_edges(line);
                depth = depth.saturating_sub(usize::from(closes));
                program.extend([indent, &unit.repeat(depth), line, "\n"]);
                depth += usize::from(opens);
            }
        }
        Some(program)
    }

    /// The lines that a whole program has in the slot. `None` if the rest is not this task's frame.
    pub fn slot_lines<'p>(&'p self, program: &'p str) -> Option<Vec<&'p str>> {
        let (frame, lines) = (meaningful_lines(&self.code.stage.program.text), meaningful_lines(program));
        let slot = frame.iter().position(|line| *line == ORDER_SLOT)?;
        Some(lines.strip_prefix(&frame[..slot])?.strip_suffix(&frame[slot + 1..])?.to_vec())
    }

    /// The answer that assembles a program, if it can be assembled.
    pub fn choose(&self, program: &str) -> Option<Vec<usize>> {
        let mut chosen = Vec::new();
        for line in self.slot_lines(program)? {
            chosen.push(
                (0..self.lines.len()).find(|index| self.lines[*index] == line && !chosen.contains(index))?,
            );
        }
        Some(chosen)
    }
}

fn meaningful_lines(text: &str) -> Vec<&str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty()).collect()
}

/// Whether a line closes a block and whether it opens one. This only decides indentation.
fn block_edges(line: &str) -> (bool, bool) {
    let line = line.to_lowercase();
    let closing = ["}", "конец", "иначе", "исключение", "end", "els", "except", "catch"];
    let opening = [
        "{",
        "тогда",
        "цикл",
        "попытка",
        "иначе",
        "исключение",
        "then",
        " do",
        "try",
        "else",
        "except",
        "catch",
    ];
    (closing.iter().any(|word| line.starts_with(word)), opening.iter().any(|word| line.ends_with(word)))
}

//! Labelled answers in one text file, by which a course's graders are measured.
//!
//! Each starts with a line `#### EXERCISE right-NAME` or `#### EXERCISE wrong-NAME`. The lines that start with
//! `#why` say why the label holds, and the rest is the program.

use crate::Problem;
use txlab_base::Message;

const HEADING: &str = "#### ";
const REASON: &str = "#why";

#[derive(Debug, Clone, PartialEq)]
pub struct Labelled {
    pub exercise: String,
    pub name: String,
    pub is_right: bool,
    pub program: String,
    /// Of its heading.
    pub line: u32,
}

/// Whatever stands before the first heading is a comment.
pub fn read(path: &str, text: &str) -> Result<Vec<Labelled>, Problem> {
    let mut answers: Vec<Labelled> = Vec::new();
    for (line, text) in (1..).zip(text.lines()) {
        if let Some(heading) = text.strip_prefix(HEADING) {
            let (exercise, name) = match heading.split_whitespace().collect::<Vec<_>>()[..] {
                [exercise, name] if name.starts_with("right") || name.starts_with("wrong") => {
                    (exercise, name)
                }
                _ => return Err(Problem::new(path, line, Message::new("course-trial-heading"))),
            };
            let (is_right, program) = (name.starts_with("right"), String::new());
            answers.push(Labelled {
                exercise: exercise.to_owned(),
                name: name.to_owned(),
                is_right,
                program,
                line,
            });
        } else if let Some(answer) = answers.last_mut().filter(|_| !text.starts_with(REASON)) {
            answer.program.extend([text, "\n"]);
        }
    }
    if answers.is_empty() {
        Err(Problem::new(path, 1, Message::new("course-trial-heading")))
    } else {
        Ok(answers)
    }
}

#[cfg(test)]
mod tests {
    use super::read;

    #[test]
    fn headings_part_the_answers_and_reasons_are_left_out() {
        let answers =
            read("t", "a note\n#### pay wrong-late\n#why too late\nCOMMIT;\n#### pay right\nBEGIN;").unwrap();
        let parts: Vec<_> =
            answers.iter().map(|each| (each.is_right, each.line, each.program.as_str())).collect();
        assert_eq!(parts, [(false, 2, "COMMIT;\n"), (true, 5, "BEGIN;\n")]);
    }

    #[test]
    fn a_heading_with_no_label_is_a_mistake_at_its_line() {
        assert_eq!(read("t", "#### pay right\n#### pay maybe").unwrap_err().line, 2);
        assert!(read("t", "").is_err());
    }
}

//! The mistakes of using the wrong value.

use super::{Solution, pattern};
use regex_lite::Regex;
use std::sync::LazyLock;
use txlab_base::Language;
use txlab_syntax::{Arena, bsl, php};

static ENUM_VALUE: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?:Перечисления|Enums)\.(NAME)\.(NAME)"));
static SQL_STATUS: LazyLock<Regex> = LazyLock::new(|| pattern(r"= '([a-z]+)'"));

pub(super) struct Method {
    name: String,
    pub parameters: Vec<String>,
    /// Where its first statement starts.
    pub body: usize,
}

impl Solution<'_> {
    pub(super) fn methods(&self) -> Vec<Method> {
        let arena = Arena::new();
        let module = match self.language {
            Language::Bsl => bsl::parse(&arena, self.text),
            Language::Php => php::parse(&arena, self.text),
            Language::Sql => return Vec::new(),
        };
        let methods = module.methods.iter().filter_map(|method| {
            Some(Method {
                name: method.name.text.to_owned(),
                parameters: method
                    .parameters
                    .iter()
                    .map(|parameter| parameter.name.text.to_owned())
                    .collect(),
                body: method.body.first()?.span.start as usize,
            })
        });
        methods.collect()
    }

    /// An enumeration's value becomes the one before it, and a status in SQL another word.
    pub(super) fn change_statuses(&mut self) {
        for captures in ENUM_VALUE.captures_iter(self.text) {
            let values =
                self.task.stage.base["enums"][&captures[1]].as_array().map_or(&[][..], Vec::as_slice);
            let before = values
                .iter()
                .position(|value| *value == captures[2])
                .map(|at| (at + values.len() - 1) % values.len());
            if let Some((old, new)) = captures.get(2).zip(before.and_then(|at| values[at].as_str())) {
                self.found.push(("status-changed", vec![(old.range(), new.to_owned())]));
            }
        }
        for old in SQL_STATUS.captures_iter(self.text).filter_map(|captures| captures.get(1)) {
            if self.language != Language::Bsl && !self.is_comment(old.start()) {
                self.found.push(("status-changed", vec![(old.range(), "other".to_owned())]));
            }
        }
    }

    /// A parameter is replaced with its value in the first scenario that calls the method.
    pub(super) fn hard_code_arguments(&mut self) {
        let clients = || self.task.scenarios.iter().flat_map(|scenario| &scenario.clients);
        let first_call = |name: &str| {
            clients().find_map(|client| Some(arguments(client.code.split_once(&format!("{name}("))?.1)))
        };
        let mut assignments = Vec::new();
        if self.language == Language::Sql {
            let named = first_call("CALL answer")
                .unwrap_or_default()
                .into_iter()
                .filter(|argument| !argument.contains(':'));
            assignments.extend(named.map(|argument| (0, format!("SET :{argument};\n"))));
        }
        for method in self.methods() {
            let sigil = if self.language == Language::Php { "$" } else { "" };
            let is_value = |value: &str| {
                !value.contains('$') && value.contains(|c: char| c.is_ascii_digit() || "(\"'".contains(c))
            };
            let values = method.parameters.iter().zip(first_call(&method.name).unwrap_or_default());
            let values = values.filter(|(_, value)| is_value(value));
            assignments
                .extend(values.map(|(name, value)| (method.body, format!("{sigil}{name} = {value};\n"))));
        }
        self.found.extend(
            assignments.into_iter().map(|(at, assignment)| ("hard-coded", vec![(at..at, assignment)])),
        );
    }
}

/// The arguments of a call, given the text after its opening bracket.
fn arguments(text: &str) -> Vec<&str> {
    let (mut found, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, c) in text.char_indices() {
        match c {
            '(' | '[' => depth += 1,
            ')' | ']' if depth > 0 => depth -= 1,
            ',' | ')' if depth == 0 => {
                found.push(text[start..at].trim());
                start = at + 1;
                if c == ')' {
                    break;
                }
            }
            _ => {}
        }
    }
    found.retain(|argument| !argument.is_empty());
    found
}

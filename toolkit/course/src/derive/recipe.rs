//! What an author says may vary, in one edition's language.

use super::cover;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use txlab_grader::derived::Sight;

#[derive(Clone, Serialize)]
pub(crate) struct Recipe {
    /// The solution, then the other right answers, each with the name of its file.
    pub answers: Vec<(String, String)>,
    pub calls: Vec<Template>,
    /// Calls that an answer may also refuse.
    pub edges: Vec<Template>,
    /// What every case adds to the stage.
    pub base: Map<String, Value>,
    pub prepare: String,
    /// Tables and fields with their values, besides those that the deriver chooses.
    pub rows: Vec<(String, Vec<Value>)>,
    /// Other preparations.
    pub states: Vec<String>,
    /// Keys of the base with their other values.
    pub settings: Vec<(String, Vec<Value>)>,
    pub repeat: bool,
    pub races: Promise,
    pub writers: Promise,
    /// The fields that other sessions change. `None` for those that the solution changes.
    pub others: Option<Vec<String>>,
    pub rivals: Vec<Template>,
    pub sight: Sight,
    /// 1C: the code that changes a field of a catalog's item, and of a document.
    pub object_writers: [String; 2],
}

/// What the statement promises of sessions that work at the same time.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Promise {
    /// They never do.
    None,
    /// They end as they would in turn, but a conflict may end as a failure would.
    #[default]
    Safe,
    /// They end as they would in turn.
    Serial,
}

/// Code with places that vary.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Template(Vec<Piece>);

#[derive(Debug, Clone, PartialEq, Serialize)]
enum Piece {
    Text(String),
    /// `{{a|b}}` or `{{name}}`: the usual value, then the others. `a ~ b` is `a` in the first call and `b` in the second.
    Choice(Vec<String>),
}

impl Recipe {
    pub fn has_races(&self) -> bool {
        self.races != Promise::None || self.writers != Promise::None
    }

    /// A call with nothing to vary, among calls that have something, is tried only as it is: a long list, say.
    pub fn is_special(&self, call: usize) -> bool {
        self.calls[call].sizes().is_empty() && self.calls.iter().any(|other| !other.sizes().is_empty())
    }

    /// Whether the author has listed a column among those that vary.
    pub fn lists(&self, table: &str, column: &str) -> bool {
        self.rows.iter().any(|(path, _)| *path == format!("{table}.{column}"))
    }

    pub fn value_count(&self) -> usize {
        let arguments = self.calls.iter().chain(&self.edges).chain(&self.rivals).flat_map(Template::sizes);
        let data = self.rows.iter().chain(&self.settings).map(|(_, values)| values.len().max(1));
        arguments.chain(data).sum::<usize>() + self.states.len()
    }
}

impl Template {
    /// `named` gives the values of `{{name}}`. The error is the place that cannot be read.
    pub fn parse(code: &str, named: &dyn Fn(&str) -> Option<Vec<String>>) -> Result<Self, String> {
        let (mut pieces, mut rest) = (Vec::new(), code.trim());
        while let Some((text, after)) = rest.split_once("{{") {
            let (inside, after) = after.split_once("}}").ok_or_else(|| format!("{{{{{after}"))?;
            let values = if inside.contains(['|', '~']) {
                Some(inside.split('|').map(str::to_owned).collect())
            } else {
                named(inside.trim()).filter(|values| !values.is_empty())
            };
            let piece = values.map(Piece::Choice);
            pieces.extend([Piece::Text(text.to_owned()), piece.ok_or_else(|| format!("{{{{{inside}}}}}"))?]);
            rest = after;
        }
        pieces.push(Piece::Text(rest.to_owned()));
        Ok(Self(pieces))
    }

    pub fn fixed(code: &str) -> Self {
        Self(vec![Piece::Text(code.to_owned())])
    }

    /// How many values each place has.
    pub fn sizes(&self) -> Vec<usize> {
        let size = |piece: &Piece| if let Piece::Choice(values) = piece { Some(values.len()) } else { None };
        self.0.iter().filter_map(size).collect()
    }

    /// The code with the usual values, and then with each other value on its own.
    pub fn singles(&self, turn: usize) -> impl Iterator<Item = String> {
        let singles = cover::combinations(&self.sizes()).into_iter().filter(|picks| cover::size(picks) <= 1);
        singles.map(move |picks| self.fill(&picks, turn))
    }

    /// The code of the first call (`turn` 0) or the second, with one pick per place.
    pub fn fill(&self, picks: &[usize], turn: usize) -> String {
        let mut picks = picks.iter();
        let text = self.0.iter().map(|piece| match piece {
            Piece::Text(text) => text.as_str(),
            Piece::Choice(values) => {
                let value = &values[picks.next().copied().unwrap_or(0)];
                value.split_once('~').map_or(value.as_str(), |(first, second)| [first, second][turn]).trim()
            }
        });
        text.collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(code: &str) -> Result<Template, String> {
        Template::parse(code, &|name| (name == "who").then(|| vec!["A()".to_owned(), "B()".to_owned()]))
    }

    #[test]
    fn places_are_filled_by_pick_and_by_turn() {
        let template = parse("Pay({{who}}, {{1 | 2|3}}, {{7 ~ 8}});").unwrap();
        assert_eq!(template.sizes(), [2, 3, 1]);
        assert_eq!(template.fill(&[0, 0, 0], 0), "Pay(A(), 1, 7);");
        assert_eq!(template.fill(&[1, 1, 0], 1), "Pay(B(), 2, 8);");
    }

    #[test]
    fn a_place_that_cannot_be_read_is_named() {
        for place in ["{{whom}}", "{{1|2"] {
            assert_eq!(parse(&format!("Pay({place}")), Err(place.to_owned()));
        }
    }
}

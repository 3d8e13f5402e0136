//! Functions of text. Each that can make a text longer than its arguments checks the length first.

use super::{
    errors::{Attempt, stop, unsupported},
    run::Run,
};
use std::cmp::Ordering;
use txlab_base::Message;
use txlab_explore::world::HaltKind;
use txlab_store::relational::Value;
use txlab_syntax::sql::ast::TextFunction;

/// The longest text value, in bytes.
const MAX_TEXT: u64 = 256 * 1024;

fn must_fit(bytes: u64) -> Attempt<()> {
    if bytes > MAX_TEXT {
        return Err(stop(
            HaltKind::Budget,
            Message::new("sql-too-much-text").with("limit", MAX_TEXT as usize / 1024),
        ));
    }
    Ok(())
}

/// The characters from one place up to another, counted from 0. Either may be out of range.
fn slice(text: &str, from: i64, to: i64) -> String {
    let [from, to] = [from, to].map(|place| place.clamp(0, text.len() as i64) as usize);
    text.chars().take(to).skip(from).collect()
}

pub fn is_json(text: &str) -> bool {
    serde_json::from_str::<serde::de::IgnoredAny>(text).is_ok()
}

impl Run<'_> {
    pub fn text_value(&self, text: &str) -> Attempt<Value> {
        must_fit(text.len() as u64).map(|()| text.into())
    }

    /// Leaves out `NULL`.
    pub fn join_texts(&self, separator: &str, parts: &[Value]) -> Attempt<Value> {
        let mut joined = String::new();
        for (at, part) in parts.iter().filter(|part| !part.is_null()).enumerate() {
            self.spend(8)?;
            joined += if at == 0 { "" } else { separator };
            joined += &part.to_string();
            must_fit(joined.len() as u64)?;
        }
        self.text_value(&joined)
    }

    /// The form in which one text is looked for in another: MariaDB's collations ignore case.
    fn searchable(&self, value: &Value, any_case: bool) -> String {
        if any_case || self.is_innodb() { value.to_string().to_lowercase() } else { value.to_string() }
    }

    pub fn like(&self, any_case: bool, arguments: &[Value]) -> Attempt<Value> {
        let characters = |at: usize| self.searchable(&arguments[at], any_case).chars().collect::<Vec<_>>();
        let (text, pattern) = (characters(0), characters(1));
        let escape = if arguments.len() > 2 { characters(2).first().copied() } else { Some('\\') };
        let (mut at, mut step, mut retry) = (0, 0, None);
        while at < text.len() {
            let escaped = step + 1 < pattern.len() && Some(pattern[step]) == escape;
            match (pattern.get(step + usize::from(escaped)), retry) {
                (Some('%'), _) if !escaped => (step, retry) = (step + 1, Some((at, step + 1))),
                (Some(&c), _) if c == text[at] || c == '_' && !escaped => {
                    (at, step) = (at + 1, step + 1 + usize::from(escaped))
                }
                (_, Some((from, after))) => {
                    // What was matched since the last `%` is gone through again.
                    self.spend(at - from)?;
                    (at, step, retry) = (from + 1, after, Some((from + 1, after)));
                }
                (_, None) => return Ok(self.boolean(false)),
            }
        }
        Ok(self.boolean(pattern[step..].iter().all(|&c| c == '%')))
    }

    pub fn text_function(&self, function: TextFunction, arguments: &[Value]) -> Attempt<Value> {
        self.spend(16)?;
        let text = &arguments[0].to_string();
        let other =
            |at: usize, default: &str| arguments.get(at).map_or_else(|| default.to_owned(), Value::to_string);
        let number = |at: usize| self.whole(arguments.get(at).unwrap_or(&Value::Null));
        let length = text.chars().count() as i64;
        let result = match function {
            TextFunction::Field => return self.place_among(&arguments[0], arguments[1..].iter().cloned()),
            TextFunction::JoinWith if !arguments[0].is_null() => {
                return self.join_texts(text, &arguments[1..]);
            }
            TextFunction::Fill if !arguments[0].is_null() => self.fill(text, &arguments[1..])?,
            _ if arguments.iter().any(Value::is_null) => return Ok(Value::Null),
            TextFunction::JoinWith | TextFunction::Fill => return Ok(Value::Null),
            TextFunction::Compare => {
                let order = self.compare(&text.as_str().into(), &other(1, "").as_str().into())?;
                return Ok(order.map_or(Value::Null, |order| Value::Int(order as i64)));
            }
            TextFunction::Ascii if self.is_innodb() => {
                return Ok(Value::Int(text.bytes().next().map_or(0, i64::from)));
            }
            TextFunction::Ascii => return Ok(Value::Int(text.chars().next().map_or(0, u32::from).into())),
            TextFunction::Capitalise => {
                let words = text.split_inclusive(|c: char| !c.is_alphanumeric());
                self.spend_each(text.len(), 8)?;
                words
                    .map(|word| slice(word, 0, 1).to_uppercase() + &slice(word, 1, length).to_lowercase())
                    .collect()
            }
            TextFunction::SubstringIndex => {
                let (separator, count) = (other(1, ""), number(2)?);
                let skipped = count.abs().clamp(1, length + 1) as usize - 1;
                match count {
                    _ if count == 0 || separator.is_empty() => "",
                    1.. => {
                        text.match_indices(&separator).nth(skipped).map_or(&text[..], |(at, _)| &text[..at])
                    }
                    _ => text
                        .rmatch_indices(&separator)
                        .nth(skipped)
                        .map_or(&text[..], |(at, found)| &text[at + found.len()..]),
                }
                .to_owned()
            }
            TextFunction::FindInSet => {
                return self.place_among(&arguments[0], other(1, "").split(',').map(Value::from));
            }
            TextFunction::Bytes => return Ok(Value::Int(text.len() as i64)),
            TextFunction::IsJson => return Ok(self.boolean(is_json(text))),
            TextFunction::Position => return self.position(arguments),
            TextFunction::Trim | TextFunction::TrimStart | TextFunction::TrimEnd => {
                self.trim(function, text, &other(1, " "))?
            }
            TextFunction::Substring => {
                if !self.is_innodb() && matches!(&arguments[1], Value::Text(_))
                    || number(2)? < 0 && !self.is_innodb()
                {
                    return Err(unsupported("SUBSTRING(… FROM pattern)"));
                }
                let from = match number(1)? {
                    start @ ..=0 if self.is_innodb() => {
                        if start == 0 || -start > length {
                            length
                        } else {
                            length + start
                        }
                    }
                    start => start - 1,
                };
                slice(text, from, if arguments.len() > 2 { from + number(2)? } else { length })
            }
            TextFunction::Left | TextFunction::Right => {
                let count = number(1)
                    .map(|count| if count < 0 && !self.is_innodb() { length + count } else { count })?;
                if function == TextFunction::Left {
                    slice(text, 0, count)
                } else {
                    slice(text, length - count, length)
                }
            }
            TextFunction::Replace => match (other(1, ""), other(2, "")) {
                (from, _) if from.is_empty() => text.clone(),
                (from, to) => must_fit(text.matches(&from).count() as u64 * to.len() as u64)
                    .map(|()| text.replace(&from, &to))?,
            },
            TextFunction::Repeat => {
                let times = number(1)?.clamp(0, MAX_TEXT as i64 + 1) as u64;
                must_fit(times * text.len() as u64).map(|()| text.repeat(times as usize))?
            }
            TextFunction::Reverse => text.chars().rev().collect(),
            TextFunction::PadStart | TextFunction::PadEnd => {
                let (wanted, filler) = (number(1)?, other(2, " "));
                if self.is_innodb() && (wanted < 0 || filler.is_empty() && wanted > length) {
                    return Ok(Value::Null);
                }
                must_fit(wanted.max(0) as u64)?;
                let padding: String =
                    filler.chars().cycle().take((wanted - length).max(0) as usize).collect();
                let kept = slice(text, 0, wanted);
                if function == TextFunction::PadStart { padding + &kept } else { kept + &padding }
            }
            TextFunction::SplitPart => match (other(1, ""), number(2)?) {
                (separator, place @ 1..) if !separator.is_empty() => text
                    .split(&separator)
                    .nth(place.min(length + 2) as usize - 1)
                    .unwrap_or_default()
                    .to_owned(),
                (_, place) => return Err(unsupported(&format!("SPLIT_PART(…, {place})"))),
            },
        };
        self.text_value(&result)
    }

    /// PostgreSQL's `FORMAT`, with `%s` alone.
    fn fill(&self, pattern: &str, values: &[Value]) -> Attempt<String> {
        let (mut filled, mut values) = (String::new(), values.iter());
        for (at, part) in pattern.split("%s").enumerate() {
            let value = if at == 0 { Some(&Value::Null) } else { values.next() };
            let value = value
                .filter(|_| !self.is_innodb() && !part.contains('%'))
                .ok_or_else(|| unsupported("FORMAT()"))?;
            filled.extend((!value.is_null()).then(|| value.to_string()));
            filled += part;
            must_fit(filled.len() as u64)?;
        }
        Ok(filled)
    }

    /// The place of the first equal candidate, from 1, or 0.
    fn place_among(&self, wanted: &Value, candidates: impl Iterator<Item = Value>) -> Attempt<Value> {
        for (place, candidate) in (1..).zip(candidates) {
            self.spend(4)?;
            if self.compare(wanted, &candidate)? == Some(Ordering::Equal) {
                return Ok(Value::Int(place));
            }
        }
        Ok(Value::Int(0))
    }

    fn position(&self, arguments: &[Value]) -> Attempt<Value> {
        let start = arguments.get(2).map_or(Ok(1), |start| self.whole(start))?;
        let rest = slice(&self.searchable(&arguments[0], false), start - 1, i64::MAX);
        let found = rest.find(&self.searchable(&arguments[1], false)).filter(|_| start > 0);
        Ok(Value::Int(found.map_or(0, |at| start + rest[..at].chars().count() as i64)))
    }

    /// MariaDB takes off a whole text, and PostgreSQL any of its characters.
    fn trim(&self, function: TextFunction, mut text: &str, unwanted: &str) -> Attempt<String> {
        let (start, end) = (function != TextFunction::TrimEnd, function != TextFunction::TrimStart);
        if !self.is_innodb() {
            self.spend_each(text.len(), unwanted.len() / 8)?;
            text = if start { text.trim_start_matches(|c| unwanted.contains(c)) } else { text };
            text = if end { text.trim_end_matches(|c| unwanted.contains(c)) } else { text };
        } else if !unwanted.is_empty() {
            text = if start { text.trim_start_matches(unwanted) } else { text };
            text = if end { text.trim_end_matches(unwanted) } else { text };
        }
        Ok(text.to_owned())
    }
}

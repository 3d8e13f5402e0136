//! The plain part of regular expressions, on which both servers agree: characters, classes, anchors,
//! `*`, `+`, `?`, counts, and alternatives. There are no groups.

use super::{
    errors::{Attempt, unsupported},
    run::Run,
};
use std::{iter::Peekable, ops::RangeInclusive, str::Chars};
use txlab_store::relational::Value;

/// The greatest count in braces.
const MAX_COUNT: usize = 255;

#[derive(Clone, Default)]
struct Class {
    ranges: Vec<RangeInclusive<char>>,
    is_negated: bool,
}

#[derive(Clone)]
enum Piece {
    Start,
    End,
    One(Class),
    Optional(Class),
    Any(Class),
}

impl Class {
    fn has(&self, c: char) -> bool {
        self.ranges.iter().any(|range| range.contains(&c)) != self.is_negated
    }
}

fn escaped(chars: &mut Peekable<Chars<'_>>) -> Option<RangeInclusive<char>> {
    match chars.next()? {
        'd' => Some('0'..='9'),
        c => c.is_ascii_punctuation().then_some(c..=c),
    }
}

fn bracketed(chars: &mut Peekable<Chars<'_>>) -> Option<Class> {
    let mut class = Class { ranges: Vec::new(), is_negated: chars.next_if_eq(&'^').is_some() };
    loop {
        let first = chars.next()?;
        let mut ahead = chars.clone();
        match (first, ahead.next(), ahead.next()) {
            (']', ..) if !class.ranges.is_empty() => return Some(class),
            ('[', ..) => return None,
            ('\\', ..) => class.ranges.push(escaped(chars)?),
            (_, Some('-'), Some(last)) if last != ']' => {
                class.ranges.push(first..=last);
                *chars = ahead;
            }
            _ => class.ranges.push(first..=first),
        }
    }
}

/// The fewest and the most repetitions, if they are limited.
fn count(chars: &mut Peekable<Chars<'_>>) -> Option<(usize, Option<usize>)> {
    Some(match chars.next_if(|c| matches!(c, '*' | '+' | '?' | '{')) {
        None => (1, Some(1)),
        Some('*') => (0, None),
        Some('+') => (1, None),
        Some('?') => (0, Some(1)),
        Some(_) => {
            let inner: String = chars.by_ref().take_while(|&c| c != '}').collect();
            let number = |text: &str| text.parse().ok().filter(|&number| number <= MAX_COUNT);
            let (fewest, most) = inner.split_once(',').unwrap_or((&inner, &inner));
            (number(fewest)?, if most.is_empty() { None } else { Some(number(most)?) })
        }
    })
}

impl Run<'_> {
    /// The pieces of each alternative, or `None` if the pattern has anything else.
    fn alternatives(&self, pattern: &str) -> Attempt<Option<Vec<Vec<Piece>>>> {
        let (mut chars, mut done, mut pieces) = (pattern.chars().peekable(), Vec::new(), Vec::new());
        while let Some(c) = chars.next() {
            let class = match c {
                '|' => {
                    done.push(std::mem::take(&mut pieces));
                    continue;
                }
                '^' | '$' => {
                    pieces.push(if c == '^' { Piece::Start } else { Piece::End });
                    continue;
                }
                '(' | ')' | '*' | '+' | '?' | '{' => None,
                '.' => Some(Class { is_negated: true, ..Class::default() }),
                '[' => bracketed(&mut chars),
                '\\' => escaped(&mut chars).map(|range| Class { ranges: vec![range], is_negated: false }),
                _ => Some(Class { ranges: vec![c..=c], is_negated: false }),
            };
            let Some((class, (fewest, most))) = class.zip(count(&mut chars)) else { return Ok(None) };
            self.spend_each(1 + fewest.max(most.unwrap_or(0)), 16 + 3 * class.ranges.len())?;
            pieces.extend(vec![Piece::One(class.clone()); fewest]);
            match most {
                Some(most) => pieces.extend(vec![Piece::Optional(class); most.saturating_sub(fewest)]),
                None => pieces.push(Piece::Any(class)),
            }
        }
        done.push(pieces);
        Ok(Some(done))
    }

    /// Follows every place in the text at once, so it never backtracks.
    pub fn matches(&self, text: &Value, pattern: &Value, any_case: bool) -> Attempt<Value> {
        let (text, pattern): (Vec<char>, _) = (text.to_string().chars().collect(), pattern.to_string());
        let alternatives =
            self.alternatives(&pattern)?.ok_or_else(|| unsupported(&format!("REGEXP '{pattern}'")))?;
        let fits = |class: &Class, c: char| {
            let mut forms = c.to_lowercase().chain(c.to_uppercase());
            match (any_case, class.is_negated) {
                (false, _) => class.has(c),
                (true, false) => forms.any(|form| class.has(form)),
                (true, true) => forms.all(|form| class.has(form)),
            }
        };
        for pieces in alternatives {
            self.spend(text.len())?;
            let mut reached = vec![true; text.len() + 1];
            for piece in &pieces {
                let width = if let Piece::One(class) | Piece::Optional(class) | Piece::Any(class) = piece {
                    class.ranges.len()
                } else {
                    0
                };
                self.spend_each(reached.len(), 6 + width)?;
                let mut next = vec![false; reached.len()];
                for at in 0..reached.len() {
                    let steps = |class, from: &[bool]| at > 0 && from[at - 1] && fits(class, text[at - 1]);
                    next[at] = match piece {
                        Piece::Start => reached[at] && at == 0,
                        Piece::End => reached[at] && at == text.len(),
                        Piece::One(class) => steps(class, &reached),
                        Piece::Optional(class) => reached[at] || steps(class, &reached),
                        Piece::Any(class) => reached[at] || steps(class, &next),
                    };
                }
                reached = next;
            }
            if reached.contains(&true) {
                return Ok(self.boolean(true));
            }
        }
        Ok(self.boolean(false))
    }
}

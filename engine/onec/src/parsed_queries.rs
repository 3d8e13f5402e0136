//! The trees of query texts. Every fork of a world runs the same few texts, so they share them.

use crate::failures::query_too_large;
use std::{cell::RefCell, rc::Rc};
use txlab_base::LineIndex;
use txlab_explore::world::FailureKind;
use txlab_syntax::query::{self, ErrorKind, Statement};
use txlab_vm::{Context, Locale, Stop, VmResult, bsl::cost};

pub const MAX_TEXT_BYTES: usize = 256 << 10;
/// Enough for a text that is all short tokens, which then have to be bound too.
const WORK_PER_BYTE: usize = 7;
const MAX_KEPT: usize = 32;
/// A tree takes many times the room of its text, so a longer one is parsed anew.
const MAX_KEPT_BYTES: usize = 16 << 10;

type Batch = Rc<[Statement]>;

#[derive(Default)]
pub struct ParsedQueries(RefCell<Vec<(Rc<str>, Batch)>>);

impl ParsedQueries {
    pub fn parse(&self, cx: &Context, text: &Rc<str>) -> VmResult<Batch> {
        if text.len() > MAX_TEXT_BYTES {
            return Err(query_too_large());
        }
        let mut kept = self.0.borrow_mut();
        let is_same = |known: &Rc<str>| cost::equal(cx, &known.clone().into(), &text.clone().into());
        if let Some((_, batch)) = kept.iter().find(|(known, _)| is_same(known)) {
            return Ok(batch.clone());
        }
        cx.charge(WORK_PER_BYTE * text.len())?;
        let batch: Batch = query::parse(text).map_err(|error| syntax_error(text, &error, cx.locale))?.into();
        if kept.len() < MAX_KEPT && text.len() <= MAX_KEPT_BYTES {
            kept.push((text.clone(), batch.clone()));
        }
        Ok(batch)
    }
}

fn syntax_error(text: &str, error: &query::Error, locale: Locale) -> Stop {
    let token: String = text[error.span.range()].chars().take(40).collect();
    let position = LineIndex::new(text).position(error.span.start);
    let problem = match error.kind {
        ErrorKind::TooDeep => return query_too_large(),
        ErrorKind::Unsupported => return Stop::unsupported(&token),
        ErrorKind::Unexpected if token.is_empty() => {
            locale.pick("Неожиданный конец запроса", "Unexpected end of the query").to_owned()
        }
        ErrorKind::Unexpected => {
            format!("{} \"{token}\"", locale.pick("Синтаксическая ошибка", "Syntax error"))
        }
    };
    Stop::raise(FailureKind::Runtime, format!("{{({}, {})}}: {problem}", position.line, position.column))
}

//! Functions on texts. An object that is given to one has already become its text.

use super::{Args, Function, split_character};
use crate::{
    Stop, Value, VmResult, limits,
    php::{
        Php,
        convert::{self, count},
        objects::statics,
    },
    url,
};
use std::ops::Range;
use txlab_base::Message;
use txlab_explore::trace::EventKind;

pub const FUNCTIONS: &[Function] = &[
    ("(string)", 1, |_, args| Ok(args.text(0).into())),
    ("echo", 1, echo),
    ("print", 1, echo),
    ("exit", 0, |php, args| {
        if args.get(0).as_text().is_some() {
            echo(php, args)?;
        }
        php.run.exit();
        Ok(Value::Null)
    }),
    ("error_log", 1, |php, args| {
        let text = args.text(0);
        php.run.locate();
        php.run.cx.heap.allocated += text.len() as u64 + 32;
        php.run.cx.facts.log.push(text.to_string());
        php.run.cx.emit(EventKind::Log, || Message::new("vm-event-log").with("text", &*text));
        Ok(true.into())
    }),
    ("strlen", 1, |_, args| Ok(count(args.text(0).len()))),
    ("mb_strlen", 1, |_, args| Ok(count(args.text(0).chars().count()))),
    ("strtolower", 1, |_, args| Ok(args.text(0).to_ascii_lowercase().into())),
    ("strtoupper", 1, |_, args| Ok(args.text(0).to_ascii_uppercase().into())),
    ("mb_strtolower", 1, |_, args| Ok(args.text(0).to_lowercase().into())),
    ("mb_strtoupper", 1, |_, args| Ok(args.text(0).to_uppercase().into())),
    ("ltrim", 1, |_, args| Ok(args.text(0).trim_start_matches(&blanks(args)[..]).into())),
    ("rtrim", 1, |_, args| Ok(args.text(0).trim_end_matches(&blanks(args)[..]).into())),
    ("trim", 1, |_, args| Ok(args.text(0).trim_matches(&blanks(args)[..]).into())),
    ("str_starts_with", 2, |_, args| Ok(args.text(0).starts_with(&*args.text(1)).into())),
    ("str_ends_with", 2, |_, args| Ok(args.text(0).ends_with(&*args.text(1)).into())),
    ("str_contains", 2, |_, args| Ok(args.text(0).contains(&*args.text(1)).into())),
    ("strcmp", 2, |_, args| Ok(Value::Int(args.text(0).cmp(&args.text(1)) as i64))),
    ("strpos", 2, |_, args| {
        let text = args.text(0);
        let from = text.ceil_char_boundary(part(text.len(), args.int(2), None).start);
        Ok(text[from..].find(&*args.text(1)).map_or(false.into(), |at| count(from + at)))
    }),
    ("strrpos", 2, |_, args| Ok(args.text(0).rfind(&*args.text(1)).map_or(false.into(), count))),
    ("substr", 2, |_, args| {
        let text = args.text(0);
        Ok(text
            .get(part(text.len(), args.int(1), args.given(2).then(|| args.int(2))))
            .ok_or_else(split_character)?
            .into())
    }),
    ("mb_substr", 2, |_, args| {
        let text = args.text(0);
        let range = part(text.chars().count(), args.int(1), args.given(2).then(|| args.int(2)));
        Ok(text.chars().skip(range.start).take(range.len()).collect::<String>().into())
    }),
    ("str_repeat", 2, |php, args| {
        let times = u32::try_from(args.int(1).min(u32::MAX.into()));
        let times = times.map_err(|_| {
            php.error("ValueError", "str_repeat(): Argument #2 ($times) must be greater than or equal to 0")
        })?;
        limits::check_text(args.text(0).len().saturating_mul(times as usize))?;
        Ok(args.text(0).repeat(times as usize).into())
    }),
    ("__replace", 3, |php, args| {
        let (old, new, text) = (args.text(0), args.text(1), args.text(2));
        let found = if old.is_empty() { 0 } else { text.matches(&*old).count() };
        php.run.cx.work(found);
        limits::check_text(found.saturating_mul(new.len()))?;
        Ok(text.replacen(&*old, &new, found).into())
    }),
    ("explode", 2, |php, args| {
        let (separator, text) = (args.text(0), args.text(1));
        if separator.is_empty() {
            return Err(php.error("ValueError", "explode(): Argument #1 ($separator) cannot be empty"));
        }
        let (all, limit) =
            (text.matches(&*separator).count() + 1, if args.given(2) { args.int(2) } else { i64::MAX });
        limits::check_count(all * 6)?;
        php.run.cx.work(all);
        php.run.cx.heap.allocated += 96 * all as u64 + text.len() as u64;
        let kept = part(all, 0, Some(if limit == 0 { 1 } else { limit })).len();
        Ok(convert::list(
            &mut text.splitn(if limit < 0 { all } else { kept }, &*separator).take(kept).map(Value::from),
        ))
    }),
    ("__implode", 2, |php, args| {
        let (separator, mut joined) = (args.text(0), String::new());
        for (at, item) in args.array(php, 1, "implode")?.values().enumerate() {
            joined.push_str(if at == 0 { "" } else { &separator });
            joined.push_str(&convert::text(item));
            limits::check_text(joined.len())?;
        }
        Ok(joined.into())
    }),
    ("md5", 1, |_, args| Ok(format!("{:x}", md5::compute(&*args.text(0))).into())),
    ("rawurlencode", 1, |_, args| Ok(url::encode(&args.text(0), "-._~").into())),
    ("urlencode", 1, |_, args| Ok(url::encode(&args.text(0), "-._ ").replace(' ', "+").into())),
    ("__unsupported", 1, |_, args| Err(Stop::unsupported(&args.text(0)))),
    ("ord", 1, |_, args| Ok(Value::Int(args.text(0).bytes().next().unwrap_or(0).into()))),
    ("chr", 1, |_, args| {
        Some(args.int(0) as u8)
            .filter(u8::is_ascii)
            .map(|byte| char::from(byte).to_string().into())
            .ok_or_else(split_character)
    }),
    ("__json_string", 2, |_, args| {
        let mut escaped = String::new();
        for character in serde_json::Value::from(&*args.text(0)).to_string().chars() {
            match character {
                '/' if args.int(1) & 64 == 0 => escaped.push_str("\\/"),
                _ if character.is_ascii() || args.int(1) & 256 != 0 => escaped.push(character),
                _ => character
                    .encode_utf16(&mut [0; 2])
                    .iter()
                    .for_each(|unit| escaped += &format!("\\u{unit:04x}")),
            }
        }
        Ok(escaped.into())
    }),
];

fn blanks(args: Args) -> Vec<char> {
    if args.given(1) { args.text(1).chars().take(256).collect() } else { " \t\n\r\0\u{b}".chars().collect() }
}

/// The range that an offset and a length mean, either of which counts from the end when negative.
fn part(size: usize, offset: i64, length: Option<i64>) -> Range<usize> {
    let size = size as i64;
    let start = if offset < 0 { size + offset } else { offset }.clamp(0, size);
    let end =
        length.map_or(size, |length| if length < 0 { size + length } else { start.saturating_add(length) });
    start as usize..end.clamp(start, size) as usize
}

fn echo(php: &mut Php, args: Args) -> VmResult<Value> {
    let text = args.text(0);
    if text.is_empty() {
        return Ok(Value::Int(1));
    }
    let was_mid_line = statics(php.run.machine, php.run.cx.heap).is_some_and(|known| known.is_mid_line);
    php.statics_mut().is_mid_line = !text.ends_with('\n');
    php.run.locate();
    let cx = &mut php.run.cx;
    for (at, line) in text.split_terminator('\n').enumerate() {
        cx.heap.allocated += line.len() as u64 + 32;
        match cx.facts.output.last_mut() {
            Some(last) if at == 0 && was_mid_line => last.push_str(line),
            _ => cx.facts.output.push(line.into()),
        }
    }
    if !text.trim().is_empty() {
        cx.emit(EventKind::Output, || Message::new("vm-event-output").with("text", text.trim_end()));
    }
    Ok(Value::Int(1))
}

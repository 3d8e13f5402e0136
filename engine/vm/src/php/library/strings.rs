//! Functions on texts. An object that is given to one has already become its text.

use super::native::{Args, Native, native};
use crate::{
    EVENT_CHARACTERS, Stop, Value, VmResult, limits,
    php::{
        convert::{self, count, split_character},
        cost,
        objects::statics,
        session::Php,
    },
    shortened, url,
};
use std::ops::Range;
use txlab_base::Message;
use txlab_explore::trace::EventKind;

pub const FUNCTIONS: &[Native] = &[
    native("(string)", 1, |_, args| Ok(args.text(0).into())).not_reading(0),
    native("echo", 1, echo).converting(),
    native("print", 1, echo).converting(),
    native("exit", 0, |php, args| {
        if args.get(0).as_text().is_some() {
            echo(php, args)?;
        }
        php.statics_mut().has_exited = true;
        php.run.exit();
        Ok(Value::Null)
    })
    .converting(),
    native("error_log", 1, |php, args| {
        let text = args.text(0);
        php.run.locate();
        php.run.cx.heap.allocated += text.len() as u64 + 32;
        php.run.cx.facts.log.push(text.to_string());
        php.run.cx.emit(EventKind::Log, || {
            Message::new("vm-event-log").with("text", shortened(&text, EVENT_CHARACTERS))
        });
        Ok(true.into())
    })
    .converting(),
    native("strlen", 1, |_, args| Ok(count(args.text(0).len()))).not_reading(0),
    native("mb_strlen", 1, |_, args| Ok(count(args.text(0).chars().count()))),
    native("strtolower", 1, |_, args| Ok(args.text(0).to_ascii_lowercase().into())),
    native("strtoupper", 1, |_, args| Ok(args.text(0).to_ascii_uppercase().into())),
    native("mb_strtolower", 1, |_, args| Ok(args.text(0).to_lowercase().into())).converting(),
    native("mb_strtoupper", 1, |_, args| Ok(args.text(0).to_uppercase().into())).converting(),
    native("ltrim", 1, |php, args| Ok(args.text(0).trim_start_matches(&blanks(php, args)?[..]).into())),
    native("rtrim", 1, |php, args| Ok(args.text(0).trim_end_matches(&blanks(php, args)?[..]).into())),
    native("trim", 1, |php, args| Ok(args.text(0).trim_matches(&blanks(php, args)?[..]).into())),
    native("str_starts_with", 2, |_, args| Ok(args.text(0).starts_with(&*args.text(1)).into()))
        .not_reading(0),
    native("str_ends_with", 2, |_, args| Ok(args.text(0).ends_with(&*args.text(1)).into())).not_reading(0),
    native("str_contains", 2, |_, args| Ok(args.text(0).contains(&*args.text(1)).into())),
    native("strcmp", 2, |_, args| Ok(Value::Int(args.text(0).cmp(&args.text(1)) as i64))),
    native("strpos", 2, |_, args| {
        let text = args.text(0);
        let from = text.ceil_char_boundary(part(text.len(), args.int(2), None).start);
        Ok(text[from..].find(&*args.text(1)).map_or(false.into(), |at| count(from + at)))
    }),
    native("strrpos", 2, |_, args| Ok(args.text(0).rfind(&*args.text(1)).map_or(false.into(), count))),
    native("substr", 2, |_, args| {
        let text = args.text(0);
        Ok(text
            .get(part(text.len(), args.int(1), args.given(2).then(|| args.int(2))))
            .ok_or_else(split_character)?
            .into())
    })
    .not_reading(0),
    native("mb_substr", 2, |_, args| {
        let text = args.text(0);
        let range = part(text.chars().count(), args.int(1), args.given(2).then(|| args.int(2)));
        Ok(text.chars().skip(range.start).take(range.len()).collect::<String>().into())
    })
    .converting(),
    native("str_repeat", 2, |php, args| {
        let times = u32::try_from(args.int(1).min(u32::MAX.into()));
        let times = times.map_err(|_| {
            php.error("ValueError", "str_repeat(): Argument #2 ($times) must be greater than or equal to 0")
        })?;
        limits::check_text(args.text(0).len().saturating_mul(times as usize))?;
        Ok(args.text(0).repeat(times as usize).into())
    }),
    native("__replace", 3, |php, args| {
        let (old, new, text) = (args.text(0), args.text(1), args.text(2));
        let found = if old.is_empty() { 0 } else { text.matches(&*old).count() };
        php.run.cx.charge(6 + 3 * found)?;
        limits::check_text(found.saturating_mul(new.len()))?;
        Ok(text.replacen(&*old, &new, found).into())
    }),
    native("explode", 2, |php, args| {
        let (separator, text) = (args.text(0), args.text(1));
        if separator.is_empty() {
            return Err(php.error("ValueError", "explode(): Argument #1 ($separator) cannot be empty"));
        }
        let (all, limit) =
            (text.matches(&*separator).count() + 1, if args.given(2) { args.int(2) } else { i64::MAX });
        limits::check_count(all * 6)?;
        php.run.cx.charge(10 * all)?;
        php.run.cx.heap.allocated += 96 * all as u64 + text.len() as u64;
        let kept = part(all, 0, Some(if limit == 0 { 1 } else { limit })).len();
        Ok(convert::list(
            &mut text.splitn(if limit < 0 { all } else { kept }, &*separator).take(kept).map(Value::from),
        ))
    }),
    native("__implode", 2, |php, args| {
        let (separator, mut joined) = (args.text(0), String::new());
        for (at, item) in args.array(php, 1, "implode")?.values().enumerate() {
            joined.push_str(if at == 0 { "" } else { &separator });
            joined.push_str(&convert::text(item));
            limits::check_text(joined.len())?;
        }
        Ok(joined.into())
    }),
    native("md5", 1, |php, args| {
        php.run.cx.charge(80 + args.text(0).len() / 2)?;
        Ok(format!("{:x}", md5::compute(&*args.text(0))).into())
    }),
    native("rawurlencode", 1, |_, args| Ok(url::encode(&args.text(0), "-._~").into())).encoding(),
    native("urlencode", 1, |_, args| Ok(url::encode(&args.text(0), "-._ ").replace(' ', "+").into()))
        .encoding(),
    native("__unsupported", 1, |_, args| Err(Stop::unsupported(&args.text(0)))),
    native("ord", 1, |_, args| Ok(Value::Int(args.text(0).bytes().next().unwrap_or(0).into())))
        .not_reading(0),
    native("chr", 1, |_, args| {
        Some(args.int(0) as u8)
            .filter(u8::is_ascii)
            .map(|byte| char::from(byte).to_string().into())
            .ok_or_else(split_character)
    }),
    native("__json_string", 2, |_, args| {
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
    })
    .encoding(),
];

/// Each letter that is trimmed may be held against all of these.
fn blanks(php: &mut Php, args: Args) -> VmResult<Vec<char>> {
    let blanks: Vec<char> =
        if args.given(1) { args.text(1) } else { " \t\n\r\0\u{b}".into() }.chars().collect();
    php.run.cx.charge(6 + (args.text(0).len() + 4).saturating_mul(blanks.len()) / cost::SCANNED_BYTES / 2)?;
    Ok(blanks)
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
    let lines = text.bytes().filter(|&byte| byte == b'\n').count();
    limits::check_count(4 * (lines + php.run.cx.facts.output.len()))?;
    php.run.cx.charge(10 + 4 * lines)?;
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
        cx.emit(EventKind::Output, || {
            Message::new("vm-event-output").with("text", shortened(text.trim_end(), EVENT_CHARACTERS))
        });
    }
    Ok(Value::Int(1))
}

//! Functions on texts. Positions count characters, from 1.

use super::{Args, Env, Function, records};
use crate::{Value, VmResult, limits, url};
use std::rc::Rc;

pub const FUNCTIONS: &[Function] = &[
    ("СтрДлина", "StrLen", 1, 1, |env, args| Ok(env.text(args.get(0))?.chars().count().into())),
    ("СокрЛ", "TrimL", 1, 1, |env, args| Ok(env.text(args.get(0))?.trim_start().into())),
    ("СокрП", "TrimR", 1, 1, |env, args| Ok(env.text(args.get(0))?.trim_end().into())),
    ("СокрЛП", "TrimAll", 1, 1, |env, args| Ok(env.text(args.get(0))?.trim().into())),
    ("ВРег", "Upper", 1, 1, |env, args| Ok(scanned(env, args, 0)?.to_uppercase().into())),
    ("НРег", "Lower", 1, 1, |env, args| Ok(scanned(env, args, 0)?.to_lowercase().into())),
    ("ТРег", "Title", 1, 1, |env, args| Ok(title_case(&scanned(env, args, 0)?).into())),
    ("ПустаяСтрока", "IsBlankString", 1, 1, |env, args| {
        Ok(env.text(args.get(0))?.trim().is_empty().into())
    }),
    ("Лев", "Left", 2, 2, |env, args| {
        let text = env.text(args.get(0))?;
        Ok(text[..offset(env, &text, env.integer(args.get(1))?)].into())
    }),
    ("Прав", "Right", 2, 2, |env, args| {
        let text = env.text(args.get(0))?;
        Ok(text[offset(env, &text, text.chars().count() as i64 - env.integer(args.get(1))?)..].into())
    }),
    ("Сред", "Mid", 2, 3, |env, args| {
        let text = env.text(args.get(0))?;
        let rest = &text[offset(env, &text, env.integer(args.get(1))? - 1)..];
        let count = env.integer_or(args, 2, -1)?;
        Ok(if count < 0 { rest } else { &rest[..offset(env, rest, count)] }.into())
    }),
    ("СтрНайти", "StrFind", 2, 5, find),
    ("Найти", "Find", 2, 2, find),
    ("СтрЗаменить", "StrReplace", 3, 3, |env, args| {
        let (text, old, new) = (scanned(env, args, 0)?, env.text(args.get(1))?, env.text(args.get(2))?);
        if old.is_empty() {
            return Ok(text.into());
        }
        limits::check_text(text.matches(&*old).count().saturating_mul(new.len()))?;
        Ok(text.replace(&*old, &new).into())
    }),
    ("СтрЧислоВхождений", "StrOccurrenceCount", 2, 2, |env, args| {
        let (text, part) = (scanned(env, args, 0)?, env.text(args.get(1))?);
        Ok(if part.is_empty() { 0 } else { text.matches(&*part).count() }.into())
    }),
    ("СтрНачинаетсяС", "StrStartsWith", 2, 2, |env, args| {
        Ok(env.text(args.get(0))?.starts_with(&*affix(env, args)?).into())
    }),
    ("СтрЗаканчиваетсяНа", "StrEndsWith", 2, 2, |env, args| {
        Ok(env.text(args.get(0))?.ends_with(&*affix(env, args)?).into())
    }),
    ("СтрСравнить", "StrCompare", 2, 2, |env, args| {
        let (left, right) = (scanned(env, args, 0)?.to_lowercase(), scanned(env, args, 1)?.to_lowercase());
        Ok(Value::Number((super::super::operators::collate(&left, &right) as i8).into()))
    }),
    ("СтрЧислоСтрок", "StrLineCount", 1, 1, |env, args| {
        Ok(scanned(env, args, 0)?.lines().count().max(1).into())
    }),
    ("СтрПолучитьСтроку", "StrGetLine", 2, 2, |env, args| {
        let line = usize::try_from(env.integer(args.get(1))? - 1).unwrap_or(usize::MAX);
        Ok(scanned(env, args, 0)?.lines().nth(line).unwrap_or_default().into())
    }),
    ("СтрРазделить", "StrSplit", 2, 3, |env, args| {
        let (text, separators) = (scanned(env, args, 0)?, env.text(args.get(1))?);
        env.cx.charge(text.len().saturating_mul(separators.len()) / 64)?;
        let keeps_empty = env.truth_or(args, 2, true)?;
        let parts =
            text.split(|c| separators.contains(c)).filter(|part| keeps_empty || !part.trim().is_empty());
        limits::check_count(parts.clone().count() * 2)?;
        Ok(env.cx.heap.new_array(parts.map(Value::from).collect()))
    }),
    ("СтрСоединить", "StrConcat", 1, 2, |env, args| {
        let items = env.cx.heap.array(args.get(0)).ok_or_else(|| env.cx.wrong_argument(1))?.to_vec();
        env.cx.charge(items.len())?;
        let (separator, mut joined) = (env.text(args.get(1))?, String::new());
        for (at, item) in items.iter().enumerate() {
            joined.push_str(if at == 0 { "" } else { &separator });
            joined.push_str(&env.text(item)?);
            limits::check_text(joined.len())?;
        }
        Ok(joined.into())
    }),
    ("Символ", "Char", 1, 1, |env, args| {
        let character = u32::try_from(env.integer(args.get(0))?).ok().and_then(char::from_u32);
        Ok(character.map(String::from).unwrap_or_default().into())
    }),
    ("КодСимвола", "CharCode", 1, 2, |env, args| {
        let at = usize::try_from(env.integer_or(args, 1, 1)? - 1).unwrap_or(usize::MAX);
        Ok(Value::Number(scanned(env, args, 0)?.chars().nth(at).map_or(-1, |c| c as i64).into()))
    }),
    ("СтрШаблон", "StrTemplate", 1, 11, template),
    ("КодироватьСтроку", "EncodeString", 2, 3, |env, args| {
        let keeps_structure = records::member_name(args.get(1)) == Some("URLВКодировкеURL");
        let kept = if keeps_structure { "-._~!#$&'()*+,/:;=?@[]%" } else { "-._~" };
        Ok(url::encode(&scanned(env, args, 0)?, kept).into())
    }),
    ("НСтр", "NStr", 1, 2, |env, args| {
        let versions = pairs(&scanned(env, args, 0)?);
        let version = |code: &str| versions.iter().find(|(key, _)| key.eq_ignore_ascii_case(code));
        // The platform gives an empty text for a missing language; an answer in the other one should not lose its errors.
        let found = match args.get(1).as_text().filter(|code| !code.is_empty()) {
            Some(code) => version(code),
            None => version(env.cx.locale.pick("ru", "en")),
        };
        let is_base_language =
            args.get(1).as_text().is_none_or(|code| code == env.cx.locale.pick("ru", "en"));
        Ok(found.or(versions.first().filter(|_| is_base_language)).map_or("", |(_, text)| text).into())
    }),
];

/// An argument that is about to be read character by character.
fn scanned(env: &mut Env, args: Args, at: usize) -> VmResult<Rc<str>> {
    let text = env.text(args.get(at))?;
    env.cx.work(text.len() / 16);
    Ok(text)
}

fn affix(env: &mut Env, args: Args) -> VmResult<Rc<str>> {
    Some(env.text(args.get(1))?).filter(|text| !text.is_empty()).ok_or_else(|| env.bad_argument(2))
}

/// The byte at which this many characters end.
fn offset(env: &mut Env, text: &str, characters: i64) -> usize {
    let end = text
        .char_indices()
        .nth(characters.clamp(0, text.len() as i64) as usize)
        .map_or(text.len(), |(at, _)| at);
    env.cx.work(end / 64);
    end
}

fn title_case(text: &str) -> String {
    let mut titled = String::new();
    for character in text.chars() {
        if titled.ends_with(char::is_alphanumeric) {
            titled.extend(character.to_lowercase());
        } else {
            titled.extend(character.to_uppercase());
        }
    }
    titled
}

fn find(env: &mut Env, args: Args) -> VmResult<Value> {
    let (text, part) = (scanned(env, args, 0)?, env.text(args.get(1))?);
    let (length, backwards) =
        (text.chars().count() as i64, records::member_name(args.get(2)) == Some("СКонца"));
    let start = env.integer_or(args, 3, if backwards { length } else { 1 })?;
    if args.given(3) && !(1..=length).contains(&start) {
        return Err(env.bad_argument(4));
    }
    let skipped = usize::try_from(env.integer_or(args, 4, 1)? - 1).map_err(|_| env.bad_argument(5))?;
    let from = offset(env, &text, start - 1);
    let found = if backwards {
        text.rmatch_indices(&*part).map(|(at, _)| at).filter(|&at| at <= from).nth(skipped)
    } else {
        text[from..].match_indices(&*part).nth(skipped).map(|(at, _)| from + at)
    };
    Ok(found.map_or(0, |at| text[..at].chars().count() + 1).into())
}

fn template(env: &mut Env, args: Args) -> VmResult<Value> {
    let pattern = scanned(env, args, 0)?;
    let (mut result, mut rest, mut highest) = (String::new(), &*pattern, 0);
    while let Some((before, after)) = rest.split_once('%') {
        result.push_str(before);
        if let Some(after) = after.strip_prefix('%') {
            result.push('%');
            rest = after;
            continue;
        }
        let (digits, tail) = match after.strip_prefix('(').and_then(|inner| inner.split_once(')')) {
            Some(parts) => parts,
            None => after.split_at(after.bytes().take_while(u8::is_ascii_digit).count()),
        };
        let number = digits.parse().ok().filter(|number| (1..=10).contains(number));
        let number =
            number.ok_or_else(|| env.cx.fault("Ошибка синтаксиса шаблона", "Template syntax error"))?;
        result.push_str(&env.text(args.get(number))?);
        limits::check_text(result.len())?;
        (rest, highest) = (tail, highest.max(number));
    }
    env.count((1..args.0.len()).rfind(|&at| args.given(at)).unwrap_or(0), 0..=highest)?;
    Ok((result + rest).into())
}

/// The parts of `ru = 'Текст'; en = 'Text'`, which is also how a format string is written.
pub fn pairs(mut text: &str) -> Vec<(String, String)> {
    let mut pairs = Vec::new();
    while let Some(end) = text.find(['=', ';']) {
        let (key, rest) = (text[..end].trim(), text[end + 1..].trim_start());
        let mut value = String::new();
        if text[end..].starts_with(';') {
            text = rest;
        } else if let Some(quote) = rest.chars().next().filter(|first| matches!(first, '\'' | '"')) {
            text = &rest[1..];
            while let Some((part, after)) = text.split_once(quote) {
                value.push_str(part);
                text = after;
                let Some(after) = after.strip_prefix(quote) else { break };
                value.push(quote);
                text = after;
            }
        } else {
            let (plain, after) = rest.split_once(';').unwrap_or((rest, ""));
            (value, text) = (plain.trim().into(), after);
        }
        if !key.is_empty() {
            pairs.push((key.to_lowercase(), value));
        }
    }
    pairs.extend(
        Some(text.trim()).filter(|key| !key.is_empty()).map(|key| (key.to_lowercase(), String::new())),
    );
    pairs
}

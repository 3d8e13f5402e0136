//! Functions on texts. Positions count characters, from 1.

use super::{
    Args, Class, Code, Env, Member, class, cost,
    enumerations::{Enumerated, SearchDirection, StringEncodingMethod},
    parameters,
};
use crate::{Stop, Value, VmResult, bsl::operators::collate, bsl_members, limits, url};
use std::rc::Rc;
use txlab_base::Case;

pub const FUNCTIONS: &[Member] = bsl_members! {
    StrLen "СтрДлина"(String) -> Number = |env, args| Ok(env.text(args.get(0))?.chars().count().into());
    TrimL "СокрЛ"(String) -> String = |env, args| Ok(searched(env, args)?.trim_start().into());
    TrimR "СокрП"(String) -> String = |env, args| Ok(searched(env, args)?.trim_end().into());
    TrimAll "СокрЛП"(String) -> String = |env, args| Ok(searched(env, args)?.trim().into());
    Upper "ВРег"(String) -> String = |env, args| Ok(env.parsed_text(args.get(0))?.upper().into());
    Lower "НРег"(String) -> String = |env, args| Ok(env.parsed_text(args.get(0))?.lower().into());
    Title "ТРег"(String) -> String = |env, args| {
        let text = env.parsed_text(args.get(0))?;
        env.cx.charge(text.len()).map(|()| title_case(&text).into())
    };
    IsBlankString "ПустаяСтрока"(String) -> Boolean = |env, args| Ok(searched(env, args)?.trim().is_empty().into());
    Left "Лев"(String, Count) -> String = |env, args| {
        let text = env.text(args.get(0))?;
        Ok(text[..offset(&text, env.integer(args.get(1))?)].into())
    };
    Right "Прав"(String, Count) -> String = |env, args| {
        let text = env.text(args.get(0))?;
        Ok(text[offset(&text, text.chars().count() as i64 - env.integer(args.get(1))?)..].into())
    };
    Mid "Сред"(String, Position; Count) -> String = |env, args| {
        let text = env.text(args.get(0))?;
        let rest = &text[offset(&text, env.integer(args.get(1))? - 1)..];
        let count = env.integer_or(args, 2, -1)?;
        Ok(if count < 0 { rest } else { &rest[..offset(rest, count)] }.into())
    };
    StrFind "СтрНайти"(String, Substring; SearchDirection, Position, Occurrence) -> Number = find;
    Find "Найти"(String, Substring) -> Number = find;
    StrReplace "СтрЗаменить"(String, Substring, Replacement) -> String = replace;
    StrOccurrenceCount "СтрЧислоВхождений"(String, Substring) -> Number = |env, args| {
        let (text, part) = (searched(env, args)?, env.text(args.get(1))?);
        Ok(if part.is_empty() { 0 } else { text.matches(&*part).count() }.into())
    };
    StrStartsWith "СтрНачинаетсяС"(String, Substring) -> Boolean =
        |env, args| Ok(env.text(args.get(0))?.starts_with(&*affix(env, args)?).into());
    StrEndsWith "СтрЗаканчиваетсяНа"(String, Substring) -> Boolean =
        |env, args| Ok(env.text(args.get(0))?.ends_with(&*affix(env, args)?).into());
    StrCompare "СтрСравнить"(String, OtherString) -> Number = |env, args| {
        let (left, right) = (env.parsed_text(args.get(0))?.lower(), env.parsed_text(args.get(1))?.lower());
        Ok(Value::Number((collate(&left, &right) as i8).into()))
    };
    StrLineCount "СтрЧислоСтрок"(String) -> Number = |env, args| Ok(searched(env, args)?.lines().count().max(1).into());
    StrGetLine "СтрПолучитьСтроку"(String, LineNumber) -> String = |env, args| {
        let line = usize::try_from(env.integer(args.get(1))? - 1).unwrap_or(usize::MAX);
        Ok(searched(env, args)?.lines().nth(line).unwrap_or_default().into())
    };
    StrSplit "СтрРазделить"(String, Separator; IncludeBlank) -> Array = split;
    StrConcat "СтрСоединить"(Values; Separator) -> String = join;
    Char "Символ"(CharCode) -> String = character;
    CharCode "КодСимвола"(String; Position) -> Number = |env, args| {
        let at = usize::try_from(env.integer_or(args, 1, 1)? - 1).unwrap_or(usize::MAX);
        Ok(Value::Number(env.text(args.get(0))?.encode_utf16().nth(at).map_or(-1, i64::from).into()))
    };
    StrTemplate "СтрШаблон"(Template; Value, Value, Value, Value, Value, Value, Value, Value, Value, Value) -> String = template;
    EncodeString "КодироватьСтроку"(String, EncodingMethod; Encoding) -> String = encode;
    NStr "НСтр"(String; LanguageCode) -> String = localized;
};

pub static CHARS: Class = class("Символы", "Chars", &[CHARACTERS]);

const CHARACTERS: &[Member] = bsl_members! {
    LF "ПС" -> String = |_, _| Ok("\n".into());
    CR "ВК" -> String = |_, _| Ok("\r".into());
    Tab "Таб" -> String = |_, _| Ok("\t".into());
    NBSp "НПП" -> String = |_, _| Ok("\u{a0}".into());
    VTab "ВТаб" -> String = |_, _| Ok("\u{b}".into());
    FF "ПФ" -> String = |_, _| Ok("\u{c}".into());
};

/// The first argument, in which any byte may turn out to be a match.
fn searched(env: &mut Env, args: Args) -> VmResult<Rc<str>> {
    let text = env.text(args.get(0))?;
    env.cx.charge(text.len() / 2).map(|()| text)
}

fn affix(env: &mut Env, args: Args) -> VmResult<Rc<str>> {
    Some(env.text(args.get(1))?).filter(|text| !text.is_empty()).ok_or_else(|| env.bad_argument(2))
}

/// The byte at which this many characters end.
fn offset(text: &str, characters: i64) -> usize {
    text.char_indices().nth(characters.clamp(0, text.len() as i64) as usize).map_or(text.len(), |(at, _)| at)
}

/// The platform's characters are UTF-16 units, and the model's texts cannot hold half of a pair.
fn character(env: &mut Env, args: Args) -> VmResult<Value> {
    let Ok(code) = u16::try_from(env.integer(args.get(0))?) else { return Ok("".into()) };
    let unsupported = || Stop::unsupported(&format!("{}({code})", env.cx.locale.pick("Символ", "Char")));
    Ok(String::from(char::from_u32(code.into()).ok_or_else(unsupported)?).into())
}

fn replace(env: &mut Env, args: Args) -> VmResult<Value> {
    let (text, old, new) = (searched(env, args)?, env.text(args.get(1))?, env.text(args.get(2))?);
    if old.is_empty() {
        return Ok(text.into());
    }
    let count = text.matches(&*old).count();
    limits::check_text(count.saturating_mul(new.len()))?;
    env.cx.charge(count)?;
    Ok(text.replace(&*old, &new).into())
}

fn split(env: &mut Env, args: Args) -> VmResult<Value> {
    let (text, separators) = (env.parsed_text(args.get(0))?, env.text(args.get(1))?);
    env.cx.charge(text.len().saturating_mul(separators.len()) / cost::SEARCHED_BYTES)?;
    let keeps_empty = env.truth_or(args, 2, true)?;
    let parts = text.split(|c| separators.contains(c)).filter(|part| keeps_empty || !part.trim().is_empty());
    cost::reserve(env.cx, parts.clone().count() * 3)?;
    Ok(env.cx.heap.new_array(parts.map(Value::from).collect()))
}

fn join(env: &mut Env, args: Args) -> VmResult<Value> {
    let items = env.cx.heap.array(args.get(0)).ok_or_else(|| env.cx.wrong_argument(1))?.to_vec();
    let (separator, mut joined) = (env.text(args.get(1))?, String::new());
    for (at, item) in items.iter().enumerate() {
        env.cx.work(separator.len() / cost::COPIED_BYTES);
        joined.push_str(if at == 0 { "" } else { &separator });
        joined.push_str(&env.text(item)?);
        limits::check_text(joined.len())?;
    }
    Ok(joined.into())
}

fn encode(env: &mut Env, args: Args) -> VmResult<Value> {
    let keeps_structure =
        StringEncodingMethod::of(args.get(1)) == Some(StringEncodingMethod::URLInURLEncoding);
    let text = env.parsed_text(args.get(0))?;
    env.cx.charge(3 * text.len())?;
    Ok(url::encode(&text, if keeps_structure { "-._~!#$&'()*+,/:;=?@[]%" } else { "-._~" }).into())
}

fn localized(env: &mut Env, args: Args) -> VmResult<Value> {
    let text = env.text(args.get(0))?;
    let (versions, base_language) = (pairs(env, &text)?, env.cx.locale.pick("ru", "en"));
    let given = args.get(1).as_text();
    let wanted = given.filter(|code| !code.is_empty()).unwrap_or(base_language);
    let found = versions.iter().find(|(code, _)| code.eq_ignore_ascii_case(wanted));
    // The platform gives an empty text for a missing language; an answer in the other one should not lose its errors.
    let first = versions.first().filter(|_| given.is_none_or(|code| code == base_language));
    Ok(found.or(first).map_or("", |(_, text)| text).into())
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
    let (text, part) = (searched(env, args)?, env.text(args.get(1))?);
    let (length, backwards) =
        (text.chars().count() as i64, SearchDirection::of(args.get(2)) == Some(SearchDirection::FromEnd));
    let start = env.integer_or(args, 3, if backwards { length } else { 1 })?;
    if args.given(3) && !(1..=length).contains(&start) {
        return Err(env.bad_argument(4));
    }
    let skipped = usize::try_from(env.integer_or(args, 4, 1)? - 1).map_err(|_| env.bad_argument(5))?;
    let from = offset(&text, start - 1);
    let found = if backwards {
        text.rmatch_indices(&*part).map(|(at, _)| at).filter(|&at| at <= from).nth(skipped)
    } else {
        text[from..].match_indices(&*part).nth(skipped).map(|(at, _)| from + at)
    };
    Ok(found.map_or(0, |at| text[..at].chars().count() + 1).into())
}

fn template(env: &mut Env, args: Args) -> VmResult<Value> {
    let pattern = searched(env, args)?;
    let (mut result, mut rest, mut highest) = (String::new(), &*pattern, 0);
    while let Some((before, after)) = rest.split_once('%') {
        env.cx.work(cost::CALL);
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
    env.cx.check_arity((1..args.values.len()).rfind(|&at| args.given(at)).unwrap_or(0), 0..=highest)?;
    Ok((result + rest).into())
}

/// The parts of `ru = 'Текст'; en = 'Text'`, which is also how a format string is written.
pub fn pairs(env: &Env, mut text: &str) -> VmResult<Vec<(String, String)>> {
    env.cx.charge(text.len() / 4)?;
    cost::reserve(env.cx, text.bytes().filter(|byte| b"=;'\"".contains(byte)).count() * 4)?;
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
            pairs.push((key.lower(), value));
        }
    }
    pairs.extend(Some(text.trim()).filter(|key| !key.is_empty()).map(|key| (key.lower(), String::new())));
    Ok(pairs)
}

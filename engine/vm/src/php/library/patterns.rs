//! Regular expressions: the part of PCRE that needs no backtracking.

use super::{Args, Function};
use crate::{
    Dict, Stop, Value, VmResult,
    php::{Php, convert},
};
use regex_lite::{Regex, RegexBuilder};

const LONGEST_PATTERN: usize = 1_000;
const COMPILED_BYTES: usize = 32 << 10;

pub const FUNCTIONS: &[Function] = &[("__matches", 3, matches)];

/// `None` for whatever this engine would not read as PCRE does.
fn compile(written: &str, subject: &str) -> Option<Regex> {
    let delimiter = written.chars().next().filter(|_| written.len() <= LONGEST_PATTERN)?;
    let (pattern, flags) = written[delimiter.len_utf8()..].rsplit_once(delimiter)?;
    let has = |flag| flags.contains(flag);
    // Here only ASCII has letter case and word characters, while PCRE without `u` takes a byte for a letter.
    let differs = match has('u') {
        true => {
            has('i') && !pattern.is_ascii()
                || !subject.is_ascii() && ["\\w", "\\W", "\\b"].iter().any(|class| pattern.contains(class))
        }
        false => !subject.is_ascii() && pattern.contains('{') && pattern.contains('.'),
    };
    if differs || !flags.chars().all(|flag| "imsxuU".contains(flag)) {
        return None;
    }
    let mut builder = RegexBuilder::new(pattern);
    builder.case_insensitive(has('i')).multi_line(has('m')).dot_matches_new_line(has('s'));
    builder.ignore_whitespace(has('x')).swap_greed(has('U')).size_limit(COMPILED_BYTES).build().ok()
}

/// The first matches of a pattern in a text, each as its offset and its groups.
fn matches(php: &mut Php, args: Args) -> VmResult<Value> {
    let (written, subject) = (args.text(0), args.text(1));
    let regex = compile(&written, &subject)
        .ok_or_else(|| Stop::unsupported(&written.chars().take(80).collect::<String>()))?;
    let effort = subject.len().saturating_mul(written.len()) / 8;
    php.run.cx.charge(effort.saturating_add(50 * written.len()))?;
    let mut found = Dict::default();
    for groups in regex.captures_iter(&subject).take(usize::try_from(args.int(2)).unwrap_or(usize::MAX)) {
        php.run.cx.charge(20 * groups.len() + subject.len() / 64)?;
        let (mut texts, last) =
            (Dict::default(), (0..groups.len()).rfind(|&at| groups.get(at).is_some()).unwrap_or(0));
        for (at, name) in regex.capture_names().enumerate().take(last + 1) {
            let text = Value::from(groups.get(at).map_or("", |group| group.as_str()));
            name.into_iter().for_each(|name| _ = texts.insert(name.into(), text.clone()));
            texts.insert(convert::count(at), text);
        }
        let offset = convert::count(groups.get(0).map_or(0, |whole| whole.start()));
        found.push(convert::list(&mut [offset, php.built(texts)?].into_iter()));
        super::super::objects::check_size(&found)?;
    }
    php.built(found)
}

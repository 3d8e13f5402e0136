//! Regular expressions: the part of PCRE that needs no backtracking.

use super::native::{Args, Native, native};
use crate::{
    Dict, Stop, Value, VmResult,
    php::{convert, objects::check_size, session::Php},
};
use regex_lite::{Regex, RegexBuilder};

const LONGEST_PATTERN: usize = 1_000;
const COMPILED_BYTES: usize = 32 << 10;

pub const FUNCTIONS: &[Native] = &[native("__matches", 3, matches)];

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

/// A counted repetition, such as `{100}`, copies what it repeats. The limit on the compiled size bounds the total.
fn most_states(pattern: &str) -> usize {
    let count = |after: &str| {
        let bounds = after.split('}').next().unwrap_or_default().split(',');
        bounds.filter_map(|bound| bound.trim().parse::<usize>().ok()).max().unwrap_or(0).saturating_add(1)
    };
    let copies = pattern.split('{').skip(1).take(LONGEST_PATTERN).map(count);
    copies.fold(pattern.len(), usize::saturating_mul).min(COMPILED_BYTES / 16)
}

/// The first matches of a pattern in a text, each as its offset and its groups.
fn matches(php: &mut Php, args: Args) -> VmResult<Value> {
    let (written, subject) = (args.text(0), args.text(1));
    let states = most_states(&written);
    php.run.cx.charge(100 + 30 * written.len().min(LONGEST_PATTERN) + 8 * states)?;
    let regex = compile(&written, &subject)
        .ok_or_else(|| Stop::unsupported(&written.chars().take(80).collect::<String>()))?;
    // Every state may be alive at every byte, with its own copy of the groups.
    let per_byte = states * (4 + regex.captures_len()) / 4;
    let search = |bytes: usize| (bytes + 1).saturating_mul(per_byte);
    // A search for something of any length may run to the end of the text before it settles for a near match.
    let may_overrun = written.contains(['*', '+', '{']);
    php.run.cx.charge(search(subject.len()))?;
    let mut found = Dict::default();
    for groups in regex.captures_iter(&subject).take(usize::try_from(args.int(2)).unwrap_or(usize::MAX)) {
        let (length, end) = groups.get(0).map_or((0, 0), |whole| (whole.len(), whole.end()));
        let is_last = found.len() as i64 + 1 == args.int(2);
        let again = if is_last {
            0
        } else if may_overrun {
            subject.len() - end
        } else {
            written.len()
        };
        php.run.cx.charge(search(again).saturating_add((30 + length / 16) * groups.len()))?;
        let (mut texts, last) =
            (Dict::default(), (0..groups.len()).rfind(|&at| groups.get(at).is_some()).unwrap_or(0));
        for (at, name) in regex.capture_names().enumerate().take(last + 1) {
            let text = Value::from(groups.get(at).map_or("", |group| group.as_str()));
            name.into_iter().for_each(|name| _ = texts.insert(name.into(), text.clone()));
            texts.insert(convert::count(at), text);
        }
        let offset = convert::count(groups.get(0).map_or(0, |whole| whole.start()));
        found.push(convert::list(&mut [offset, php.built(texts)?].into_iter()));
        check_size(&found)?;
    }
    php.built(found)
}

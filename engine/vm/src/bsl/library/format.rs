//! `Формат`, and how numbers and dates look by default.

use super::{
    super::{
        convert::{all_nines, round},
        operators::overflow,
        plain_text,
    },
    Args, Env, strings,
};
use crate::{Date, Locale, Value, VmResult};
use rust_decimal::Decimal;

/// The parameters of a format string, with their keys in lower case.
#[derive(Default)]
struct Options(Vec<(String, String)>);

impl Options {
    fn get(&self, russian: &str, english: &str) -> Option<&str> {
        self.0.iter().find(|(key, _)| key == russian || key == english).map(|(_, value)| value.as_str())
    }

    fn number(&self, russian: &str, english: &str) -> Option<i64> {
        Some(self.get(russian, english)?.parse::<i64>().unwrap_or(0).clamp(-100, 100))
    }
}

pub fn number(number: Decimal, locale: Locale) -> String {
    lay_out(number, &Options::default(), locale)
}

pub fn date(date: Date, locale: Locale) -> String {
    fill_pattern(date, local_pattern("DT", locale), locale)
}

pub fn iso_date(date: Date) -> String {
    fill_pattern(date, "yyyy-MM-ddTHH:mm:ss", Locale::En)
}

pub fn format(env: &mut Env, args: Args) -> VmResult<String> {
    let text = env.text(args.get(1))?;
    env.cx.charge(20 + text.len())?;
    let options = Options(strings::pairs(&text));
    let locale = options
        .get("л", "l")
        .map_or(env.cx.locale, |code| if code.starts_with("ru") { Locale::Ru } else { Locale::En });
    Ok(match args.get(0) {
        Value::Number(number) => format_number(*number, &options, locale).ok_or_else(overflow)?,
        Value::Date(Date(0)) => options.get("дп", "de").unwrap_or_default().into(),
        Value::Date(date) => {
            let local = || local_pattern(options.get("длф", "dlf").unwrap_or("DT"), locale);
            fill_pattern(*date, options.get("дф", "df").unwrap_or_else(local), locale)
        }
        value @ Value::Bool(truth) => {
            let wording = if *truth { options.get("би", "bt") } else { options.get("бл", "bf") };
            wording.map_or_else(|| plain_text(value, locale), str::to_owned)
        }
        other => env.text(other)?.to_string(),
    })
}

fn format_number(mut number: Decimal, options: &Options, locale: Locale) -> Option<String> {
    let shift = options.number("чс", "ns").unwrap_or(0);
    let unit = Decimal::try_from_i128_with_scale(10i128.checked_pow(shift.unsigned_abs() as u32)?, 0).ok()?;
    number = if shift < 0 { number.checked_mul(unit)? } else { number.checked_div(unit)? };
    let digits = options.number("чц", "nd").filter(|&digits| digits > 0);
    if let Some(places) = options.number("чдц", "nfd").or(digits.map(|_| 0)) {
        number = round(number, places.max(0) as u32);
        if let Some(most) = digits.and_then(|digits| all_nines(digits as u32, places.max(0) as u32)) {
            number = number.clamp(-most, most);
        }
    }
    let text = match options.get("чн", "nz") {
        None if number.is_zero() => return Some(String::new()),
        Some(text) if number.is_zero() && !text.is_empty() => return Some(text.into()),
        _ => lay_out(number, options, locale),
    };
    Some(match options.get("чф", "nf") {
        Some(pattern) => pattern.replacen(if pattern.contains('Ч') { 'Ч' } else { 'N' }, &text, 1),
        None => text,
    })
}

fn lay_out(number: Decimal, options: &Options, locale: Locale) -> String {
    let plain = number.abs().normalize().to_string();
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let places = options.number("чдц", "nfd").unwrap_or(0).max(0) as usize;
    let padded = options.get("чвн", "nlz").and(options.number("чц", "nd"));
    let width = (padded.unwrap_or(0).max(0) as usize).saturating_sub(places);
    let whole = format!("{whole:0>width$}");
    let group = options
        .get("чг", "ng")
        .map_or(3, |sizes| sizes.split(',').next().and_then(|size| size.trim().parse().ok()).unwrap_or(0));
    let character = |russian, english| options.get(russian, english).and_then(|text| text.chars().next());
    let separator = character("чрг", "ngs").unwrap_or(locale.pick('\u{a0}', ','));
    let mut text = String::new();
    for (at, digit) in whole.chars().enumerate() {
        if at > 0 && group > 0 && padded.is_none() && (whole.len() - at).is_multiple_of(group) {
            text.push(separator);
        }
        text.push(digit);
    }
    if places > 0 || !fraction.is_empty() {
        text.push(character("чрд", "nds").unwrap_or(locale.pick(',', '.')));
        text.push_str(&format!("{fraction:0<places$}"));
    }
    match options.number("чо", "nn") {
        _ if number >= Decimal::ZERO => text,
        Some(0) => format!("({text})"),
        Some(2) => format!("- {text}"),
        Some(3) => format!("{text}-"),
        Some(4) => format!("{text} -"),
        _ => format!("-{text}"),
    }
}

fn local_pattern(code: &str, locale: Locale) -> &'static str {
    match &*code.to_uppercase() {
        "Д" | "D" => locale.pick("dd.MM.yyyy", "M/d/yyyy"),
        "ДД" | "DD" => locale.pick("d MMMM yyyy 'г.'", "dddd, MMMM d, yyyy"),
        "В" | "T" => locale.pick("H:mm:ss", "h:mm:ss tt"),
        "ДДВ" | "DDT" => locale.pick("d MMMM yyyy 'г.' H:mm:ss", "dddd, MMMM d, yyyy h:mm:ss tt"),
        _ => locale.pick("dd.MM.yyyy H:mm:ss", "M/d/yyyy h:mm:ss tt"),
    }
}

const MONTHS: &str = "Январь Февраль Март Апрель Май Июнь Июль Август Сентябрь Октябрь Ноябрь Декабрь";
const MONTHS_AFTER_DAY: &str =
    "января февраля марта апреля мая июня июля августа сентября октября ноября декабря";
const ENGLISH_MONTHS: &str =
    "January February March April May June July August September October November December";
const DAYS: &str = "понедельник вторник среда четверг пятница суббота воскресенье";
const ENGLISH_DAYS: &str = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday";

fn fill_pattern(date: Date, pattern: &str, locale: Locale) -> String {
    let [year, month, day, hour, minute, second] = date.parts();
    let word =
        |words: &'static str, number: i64| words.split(' ').nth(number as usize - 1).unwrap_or_default();
    let (mut text, mut rest, mut has_day) = (String::new(), pattern, false);
    while let Some(letter) = rest.chars().next() {
        if matches!(letter, '\'' | '"') {
            let (literal, after) = rest[1..].split_once(letter).unwrap_or((&rest[1..], ""));
            text.push_str(literal);
            rest = after;
            continue;
        }
        let after = rest.trim_start_matches(letter);
        let run = &rest[..rest.len() - after.len()];
        let count = run.chars().count();
        let number = |number: i64| format!("{number:0width$}", width = count.min(2));
        let months = locale.pick(if has_day { MONTHS_AFTER_DAY } else { MONTHS }, ENGLISH_MONTHS);
        text += &match (letter, count) {
            ('д' | 'd', 1 | 2) => {
                has_day = true;
                number(day)
            }
            ('д' | 'd', 3) => {
                word(locale.pick("Пн Вт Ср Чт Пт Сб Вс", "Mon Tue Wed Thu Fri Sat Sun"), date.weekday())
                    .into()
            }
            ('д' | 'd', _) => word(locale.pick(DAYS, ENGLISH_DAYS), date.weekday()).into(),
            ('М' | 'M', 1 | 2) => number(month),
            ('М' | 'M', 3) => {
                word(locale.pick(MONTHS_AFTER_DAY, ENGLISH_MONTHS), month).chars().take(3).collect()
            }
            ('М' | 'M', _) => word(months, month).into(),
            ('к' | 'q', _) => ((month + 2) / 3).to_string(),
            ('г' | 'y', 1 | 2) => number(year % 100),
            ('г' | 'y', _) => format!("{year:04}"),
            ('Ч' | 'H', _) => number(hour),
            ('ч' | 'h', _) => number((hour + 11) % 12 + 1),
            ('м' | 'm', _) => number(minute),
            ('с' | 's', _) => number(second),
            ('в' | 't', 2) => if hour < 12 { "AM" } else { "PM" }.into(),
            _ => run.into(),
        };
        rest = after;
    }
    text
}

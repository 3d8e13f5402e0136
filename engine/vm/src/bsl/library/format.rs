//! `Формат`, and how numbers and dates look by default.

use super::{Args, Env, cost, strings};
use crate::{
    Date, Locale, Stop, Value, VmResult,
    bsl::{
        api::Spelling,
        convert::{all_nines, round},
        operators::overflow,
        plain_text,
    },
};
use rust_decimal::Decimal;
use txlab_base::Case;

/// What writing out a date counts for.
pub const DATE_WORK: usize = 80;

// The parameters of a format string.
const LOCALE: Spelling = Spelling::new("Л", "L");
const DIGITS: Spelling = Spelling::new("ЧЦ", "ND");
const FRACTION_DIGITS: Spelling = Spelling::new("ЧДЦ", "NFD");
const SHIFT: Spelling = Spelling::new("ЧС", "NS");
const DECIMAL_SEPARATOR: Spelling = Spelling::new("ЧРД", "NDS");
const GROUP_SEPARATOR: Spelling = Spelling::new("ЧРГ", "NGS");
const GROUPS: Spelling = Spelling::new("ЧГ", "NG");
const ZERO: Spelling = Spelling::new("ЧН", "NZ");
const LEADING_ZEROS: Spelling = Spelling::new("ЧВН", "NLZ");
const NEGATIVE: Spelling = Spelling::new("ЧО", "NN");
const NUMBER_PATTERN: Spelling = Spelling::new("ЧФ", "NF");
const DATE_PATTERN: Spelling = Spelling::new("ДФ", "DF");
const LOCAL_DATE: Spelling = Spelling::new("ДЛФ", "DLF");
const EMPTY_DATE: Spelling = Spelling::new("ДП", "DE");
const TRUE: Spelling = Spelling::new("БИ", "BT");
const FALSE: Spelling = Spelling::new("БЛ", "BF");

#[derive(Default)]
struct Options(Vec<(String, String)>);

impl Options {
    fn get(&self, parameter: Spelling) -> Option<&str> {
        self.0.iter().find(|(key, _)| parameter.is(key)).map(|(_, value)| value.as_str())
    }

    fn number(&self, parameter: Spelling) -> Option<i64> {
        Some(self.get(parameter)?.parse::<i64>().unwrap_or(0).clamp(-100, 100))
    }
}

#[derive(Clone, Copy)]
struct Separators {
    group: char,
    decimal: char,
}

impl Separators {
    const GERMAN: Self = Self { group: '.', decimal: ',' };

    fn of(locale: Locale) -> Self {
        locale.pick(Self { group: '\u{a0}', decimal: ',' }, Self { group: ',', decimal: '.' })
    }
}

pub fn number(number: Decimal, locale: Locale) -> String {
    lay_out(number, &Options::default(), Separators::of(locale))
}

pub fn date(date: Date, locale: Locale) -> String {
    fill_pattern(date, local_pattern("DT", locale), locale)
}

pub fn iso_date(date: Date) -> String {
    fill_pattern(date, "yyyy-MM-ddTHH:mm:ss", Locale::En)
}

pub fn format(env: &mut Env, args: Args) -> VmResult<String> {
    let text = env.text(args.get(1))?;
    // Any letter of a date's pattern may become a word.
    env.cx.charge(if let Value::Date(_) = args.get(0) {
        DATE_WORK + 4 * text.len()
    } else {
        2 * cost::SMALL_OBJECT
    })?;
    let options = Options(strings::pairs(env, &text)?);
    let code = options.get(LOCALE).unwrap_or_default();
    let unknown = || Stop::unsupported(&format!("{}={code}", LOCALE.text(env.cx.locale)));
    let locale = match &*code.lower() {
        "" => Ok(env.cx.locale),
        "ru" | "ru_ru" => Ok(Locale::Ru),
        "en" | "en_us" => Ok(Locale::En),
        _ => Err(unknown()),
    };
    Ok(match args.get(0) {
        Value::Number(number) => {
            let is_german = matches!(&*code.lower(), "de" | "de_de");
            let separators = if is_german { Separators::GERMAN } else { Separators::of(locale?) };
            format_number(*number, &options, separators).ok_or_else(overflow)?
        }
        Value::Date(Date(0)) => options.get(EMPTY_DATE).unwrap_or_default().into(),
        Value::Date(date) => {
            let locale = locale?;
            let local = || local_pattern(options.get(LOCAL_DATE).unwrap_or("DT"), locale);
            fill_pattern(*date, options.get(DATE_PATTERN).unwrap_or_else(local), locale)
        }
        value @ Value::Bool(truth) => match options.get(if *truth { TRUE } else { FALSE }) {
            Some(wording) => wording.into(),
            None => plain_text(value, locale?),
        },
        other => env.text(other)?.to_string(),
    })
}

fn format_number(given: Decimal, options: &Options, separators: Separators) -> Option<String> {
    let shift = options.number(SHIFT).unwrap_or(0);
    let unit = Decimal::try_from_i128_with_scale(10i128.checked_pow(shift.unsigned_abs() as u32)?, 0).ok()?;
    let mut number = if shift < 0 { given.checked_mul(unit)? } else { given.checked_div(unit)? };
    let digits = options.number(DIGITS).filter(|&digits| digits > 0);
    if let Some(places) = options.number(FRACTION_DIGITS).or(digits.map(|_| 0)) {
        number = round(number, places.max(0) as u32);
        if let Some(most) = digits.and_then(|digits| all_nines(digits as u32, places.max(0) as u32)) {
            number = number.clamp(-most, most);
        }
    }
    // A number that only rounds to zero is written as any other.
    let text = match options.get(ZERO) {
        None if given.is_zero() => return Some(String::new()),
        Some(text) if given.is_zero() && !text.is_empty() => return Some(text.into()),
        _ => lay_out(number, options, separators),
    };
    Some(match options.get(NUMBER_PATTERN) {
        Some(pattern) => pattern.replacen(if pattern.contains('Ч') { 'Ч' } else { 'N' }, &text, 1),
        None => text,
    })
}

/// Whether a separator goes before this many last digits. `sizes` is the size of the lowest group, and
/// then that of the others, where 0 means the same. With no second size only the lowest is split off.
fn grouping(sizes: &str) -> impl Fn(usize) -> bool + use<> {
    let mut sizes = sizes.split(',').map(|size| size.trim().parse::<usize>().unwrap_or(0));
    let lowest = sizes.next().unwrap_or(0);
    let higher = sizes.next().map(|size| if size == 0 { lowest } else { size });
    move |digits| {
        let is_higher = |size| digits > lowest && (digits - lowest).is_multiple_of(size);
        lowest > 0 && (digits == lowest || higher.is_some_and(is_higher))
    }
}

fn lay_out(number: Decimal, options: &Options, separators: Separators) -> String {
    let plain = number.abs().normalize().to_string();
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let places = options.number(FRACTION_DIGITS).unwrap_or(0).max(0) as usize;
    let padded = options.get(LEADING_ZEROS).and(options.number(DIGITS));
    let width = (padded.unwrap_or(0).max(0) as usize).saturating_sub(places);
    let whole = format!("{whole:0>width$}");
    let starts_group = grouping(options.get(GROUPS).unwrap_or("3,0"));
    let character = |parameter| options.get(parameter).and_then(|text| text.chars().next());
    let separator = character(GROUP_SEPARATOR).unwrap_or(separators.group);
    let mut text = String::new();
    for (at, digit) in whole.chars().enumerate() {
        if at > 0 && starts_group(whole.len() - at) {
            text.push(separator);
        }
        text.push(digit);
    }
    if places > 0 || !fraction.is_empty() {
        text.push(character(DECIMAL_SEPARATOR).unwrap_or(separators.decimal));
        text.push_str(&format!("{fraction:0<places$}"));
    }
    match options.number(NEGATIVE) {
        _ if number >= Decimal::ZERO => text,
        Some(0) => format!("({text})"),
        Some(2) => format!("- {text}"),
        Some(3) => format!("{text}-"),
        Some(4) => format!("{text} -"),
        _ => format!("-{text}"),
    }
}

fn local_pattern(code: &str, locale: Locale) -> &'static str {
    match &*code.upper().replace('Д', "D").replace('В', "T") {
        "D" => locale.pick("dd.MM.yyyy", "M/d/yyyy"),
        "DD" | "DDD" => locale.pick("d MMMM yyyy\u{a0}'г.'", "dddd, MMMM d, yyyy"),
        "T" => locale.pick("H:mm:ss", "h:mm:ss tt"),
        "DDT" => locale.pick("d MMMM yyyy\u{a0}'г.' H:mm:ss", "dddd, MMMM d, yyyy h:mm:ss tt"),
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
            ('в' | 't', 1 | 2) => if hour < 12 { "AM" } else { "PM" }.into(),
            _ => run.into(),
        };
        rest = after;
    }
    text
}

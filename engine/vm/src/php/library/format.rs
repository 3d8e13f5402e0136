//! `sprintf`, `number_format` and rounding.

use super::native::{Args, Native, native};
use crate::{
    Stop, Value, VmResult, limits,
    php::{convert, cost, operators::power, session::Php},
};

/// The work of printing a float with all its digits.
pub const FLOAT_PRINTING: usize = 60;
const MOST_PLACES: usize = 53;

pub const FUNCTIONS: &[Native] = &[
    native("sprintf", 1, sprintf).converting(),
    native("number_format", 1, number_format),
    native("__shortest", 1, |_, args| Ok(convert::float_text(args.float(0), None).into())),
];

/// Halves go away from zero, judged by the 15 digits that a float is good for: 1.005 gives 1.01.
pub fn round(number: f64, places: i64) -> f64 {
    let unit = power(10.0, places.clamp(-300, 300).abs());
    let scaled = if places < 0 { number / unit } else { number * unit };
    if !scaled.is_finite() || scaled.abs() >= 1e15 {
        return number;
    }
    let rounded = format!("{scaled:.14e}").parse().unwrap_or(scaled).round();
    if places < 0 { rounded * unit } else { rounded / unit }
}

fn fixed(number: f64, places: usize) -> String {
    format!("{:.places$}", round(number, places as i64))
}

fn printing_cost(number: f64, places: usize) -> usize {
    FLOAT_PRINTING + 8 * places + 4 * cost::of_scalar(&convert::float(number))
}

fn number_format(php: &mut Php, args: Args) -> VmResult<Value> {
    php.run.cx.charge(2 * printing_cost(args.float(0), args.int(1).clamp(0, MOST_PLACES as i64) as usize))?;
    let or = |at: usize, default: &str| if args.given(at) { args.text(at) } else { default.into() };
    let plain = fixed(args.float(0).abs(), args.int(1).clamp(0, MOST_PLACES as i64) as usize);
    let (whole, fraction) = plain.split_once('.').unwrap_or((&plain, ""));
    let is_negative = args.float(0) < 0.0 && plain.contains(|digit| ('1'..='9').contains(&digit));
    let mut text = String::from(if is_negative { "-" } else { "" });
    for (at, digit) in whole.chars().enumerate() {
        if at > 0 && (whole.len() - at).is_multiple_of(3) {
            text.push_str(&or(3, ","));
        }
        text.push(digit);
        limits::check_text(text.len())?;
    }
    Ok(if fraction.is_empty() { text } else { text + &or(2, ".") + fraction }.into())
}

fn take_number(text: &mut &str) -> Option<usize> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_digit).count());
    *text = rest;
    (!digits.is_empty()).then(|| digits.parse::<u32>().unwrap_or(u32::MAX) as usize)
}

fn take_character(text: &mut &str) -> Option<char> {
    let mut characters = text.chars();
    let first = characters.next();
    *text = characters.as_str();
    first
}

fn sprintf(php: &mut Php, args: Args) -> VmResult<Value> {
    let pattern = args.text(0);
    let (mut text, mut rest, mut next) = (String::new(), &*pattern, 1..);
    while let Some((before, after)) = rest.split_once('%') {
        php.run.cx.charge(16)?;
        text.push_str(before);
        rest = after;
        let position = take_number(&mut rest).filter(|&position| position > 0 && rest.starts_with('$'));
        rest = if position.is_some() { &rest[1..] } else { after };
        let (mut pad, mut is_left, mut has_sign) = (' ', false, false);
        while rest.starts_with(['-', '+', '0', ' ', '\'']) {
            match take_character(&mut rest) {
                Some('-') => is_left = true,
                Some('+') => has_sign = true,
                Some('\'') => pad = take_character(&mut rest).unwrap_or(pad),
                other => pad = other.unwrap_or(pad),
            }
        }
        let width = take_number(&mut rest).unwrap_or(0);
        let precision = rest.strip_prefix('.').map(|after| {
            rest = after;
            take_number(&mut rest).unwrap_or(0)
        });
        let letter = take_character(&mut rest)
            .ok_or_else(|| php.error("ValueError", "Missing format specifier at end of string"))?;
        if letter == '%' {
            text.push('%');
            continue;
        }
        let at = position.or_else(|| next.next()).unwrap_or(0);
        if at >= args.0.len() {
            let message = format!("{} arguments are required, {} given", at.saturating_add(1), args.0.len());
            return Err(php.error("ArgumentCountError", message));
        }
        // One argument can be read any number of times.
        php.run.cx.charge(4 * cost::of_scalar(args.get(at)) + width / cost::COPIED_BYTES)?;
        if matches!(letter, 'f' | 'F') {
            php.run.cx.charge(printing_cost(args.float(at), precision.unwrap_or(6).min(MOST_PLACES)))?;
        }
        let mut piece = match letter {
            's' => args.text(at).chars().take(precision.unwrap_or(usize::MAX)).collect(),
            'd' => args.int(at).to_string(),
            'u' => (args.int(at) as u64).to_string(),
            'x' => format!("{:x}", args.int(at)),
            'X' => format!("{:X}", args.int(at)),
            'b' => format!("{:b}", args.int(at)),
            'f' | 'F' => format!("{:.*}", precision.unwrap_or(6).min(MOST_PLACES), args.float(at)),
            _ => return Err(Stop::unsupported(&format!("sprintf('%{letter}')"))),
        };
        if has_sign && letter != 's' && !piece.starts_with('-') {
            piece.insert(0, '+');
        }
        limits::check_text(text.len().saturating_add(width.max(piece.len())))?;
        let pad = if is_left && pad == '0' && letter == 'd' { ' ' } else { pad };
        let after_sign = usize::from(pad == '0' && letter != 's' && piece.starts_with(['-', '+']));
        let padding = pad.to_string().repeat(width.saturating_sub(piece.len()));
        piece.insert_str(if is_left { piece.len() } else { after_sign }, &padding);
        text += &piece;
    }
    Ok((text + rest).into())
}

//! Writing JSON, a whole value at a time or piece by piece.

use super::{
    Class, Code, Env, Map, Member, Receiver, class, cost,
    enumerations::{Enumerated, JSONLineBreak},
    format, parameters,
};
use crate::{Stop, Value, VmResult, bsl_members, limits};
use std::{fmt::Write, rc::Rc};

#[derive(Clone, Hash)]
pub struct Settings {
    line_break: JSONLineBreak,
    padding: Rc<str>,
}

#[derive(Clone, Hash)]
pub struct Writer {
    settings: Settings,
    checks_structure: Value,
    text: String,
    /// The closing bracket of each object and array that is open.
    open: Vec<char>,
    last: Piece,
}

#[derive(Clone, Copy, PartialEq, Hash)]
enum Piece {
    /// Nothing yet, in the text or after an opening bracket.
    Start,
    Name,
    Value,
}

pub static WRITER: Class =
    class("ЗаписьJSON", "JSONWriter", &[MEMBERS]).shown_as("Запись JSON", "JSON writer").partial();
pub static SETTINGS: Class = class("ПараметрыЗаписиJSON", "JSONWriterSettings", &[OF_SETTINGS])
    .shown_as("Параметры записи JSON", "JSON writer settings")
    .partial();

pub const FUNCTIONS: &[Member] = bsl_members! {
    WriteJSON "ЗаписатьJSON"(Writer, Value; Settings) [repeating] =
        |env, args| with_writer(env, args.get(0), |env, writer| writer.whole(env, args.get(1), 0));
    WriteJSONValue "ЗаписатьЗначениеJSON"(Value) -> String = |env, args| {
        let mut writer = Writer::default();
        writer.whole(env, args.get(0), 0).map(|()| writer.text.into())
    };
};

const MEMBERS: &[Member] = bsl_members! {
    CheckStructure "ПроверятьСтруктуру" -> Boolean [writable] = field!(Writer.checks_structure);
    SetString "УстановитьСтроку"(; WriterSettings) = |env, args| {
        let settings = env.cx.heap.get(args.get(0)).cloned().unwrap_or_default();
        let writer = env.own_mut::<Writer>(args.this)?;
        *writer = Writer { settings, checks_structure: writer.checks_structure.clone(), ..Writer::default() };
        Ok(Value::Undefined)
    };
    WriteStartObject "ЗаписатьНачалоОбъекта"() = |env, args| with_writer(env, args.this, |env, writer| writer.open(env, OBJECT));
    WriteEndObject "ЗаписатьКонецОбъекта"() = |env, args| with_writer(env, args.this, |env, writer| writer.close(env, OBJECT));
    WriteStartArray "ЗаписатьНачалоМассива"() = |env, args| with_writer(env, args.this, |env, writer| writer.open(env, ARRAY));
    WriteEndArray "ЗаписатьКонецМассива"() = |env, args| with_writer(env, args.this, |env, writer| writer.close(env, ARRAY));
    WritePropertyName "ЗаписатьИмяСвойства"(Name) =
        |env, args| with_writer(env, args.this, |env, writer| writer.name(env, args.get(0)));
    WriteValue "ЗаписатьЗначение"(Value; OtherValue) =
        |env, args| with_writer(env, args.this, |env, writer| writer.scalar(env, args.get(0)));
    Close "Закрыть"() -> String = |env, args| {
        let text = &env.own::<Writer>(args.this)?.text;
        env.cx.charge(text.len() / cost::COPIED_BYTES).map(|()| text.as_str().into())
    };
    New "Новый"() -> JSONWriter [constructor] = |env, _| Ok(env.cx.heap.add(Writer::default()));
};

const OF_SETTINGS: &[Member] = bsl_members! {
    NewLines "ПереносСтрок" -> JSONLineBreak = |env, args| Ok(env.own::<Settings>(args.this)?.line_break.into());
    PaddingSymbols "СимволыОтступа" -> String = |env, args| Ok(env.own::<Settings>(args.this)?.padding.clone().into());
    New "Новый"(; NewLines, PaddingSymbols) -> JSONWriterSettings [constructor, repeating] = |env, args| {
        let line_break = JSONLineBreak::of(args.get(0)).unwrap_or(JSONLineBreak::Auto);
        let padding = env.text(args.get(1))?;
        Ok(env.cx.heap.add(Settings { line_break, padding }))
    };
};

#[derive(Clone, Copy)]
struct Brackets {
    opening: char,
    closing: char,
}

const OBJECT: Brackets = Brackets { opening: '{', closing: '}' };
const ARRAY: Brackets = Brackets { opening: '[', closing: ']' };

impl Default for Settings {
    fn default() -> Self {
        Self { line_break: JSONLineBreak::Auto, padding: "".into() }
    }
}

impl Default for Writer {
    fn default() -> Self {
        let (settings, checks_structure) = (Settings::default(), true.into());
        Self { settings, checks_structure, text: String::new(), open: Vec::new(), last: Piece::Start }
    }
}

/// Lends a writer out of the heap. A pause or an error leaves it as it was.
fn with_writer(
    env: &mut Env,
    this: &Value,
    write: impl FnOnce(&mut Env, &mut Writer) -> VmResult<()>,
) -> VmResult<Value> {
    let mut writer = std::mem::take(env.own_mut::<Writer>(this)?);
    let (length, open, last) = (writer.text.len(), writer.open.clone(), writer.last);
    env.cx.work(cost::CALL + open.len() / 8);
    let written = write(env, &mut writer).and_then(|()| limits::check_text(writer.text.len()));
    if written.is_err() {
        writer.text.truncate(length);
        (writer.open, writer.last) = (open, last);
    }
    env.cx.heap.allocated += (writer.text.len() - length) as u64;
    *env.own_mut(this)? = writer;
    written.map(|()| Value::Undefined)
}

impl Writer {
    fn check_order(&self, env: &Env, is_in_order: bool) -> VmResult<()> {
        match is_in_order {
            true => Ok(()),
            false if self.checks_structure == false.into() => Err(Stop::unsupported(
                env.cx.locale.pick("ПроверятьСтруктуру = Ложь", "CheckStructure = False"),
            )),
            false => Err(env.cx.fault("Неверный порядок записи JSON", "Invalid order of writing JSON")),
        }
    }

    fn new_line(&mut self, env: &Env) -> VmResult<()> {
        let Settings { line_break, padding } = &self.settings;
        if *line_break != JSONLineBreak::None {
            let indent = padding.len().saturating_mul(self.open.len());
            limits::check_text(indent.saturating_add(self.text.len()))?;
            env.cx.charge(indent / cost::SEARCHED_BYTES)?;
            self.text.push_str(if *line_break == JSONLineBreak::Windows { "\r\n" } else { "\n" });
            self.text.push_str(&padding.repeat(self.open.len()));
        }
        Ok(())
    }

    /// Adds what must stand before a name or a value.
    fn begin(&mut self, env: &Env, piece: Piece) -> VmResult<()> {
        env.cx.charge(cost::CALL)?;
        limits::check_text(self.text.len())?;
        let needs_name = self.open.last() == Some(&OBJECT.closing) && self.last != Piece::Name;
        self.check_order(env, needs_name == (piece == Piece::Name))?;
        if self.last == Piece::Value {
            self.text.push(',');
        }
        if self.last != Piece::Name && !self.text.is_empty() {
            self.new_line(env)?;
        }
        self.last = piece;
        Ok(())
    }

    fn open(&mut self, env: &Env, brackets: Brackets) -> VmResult<()> {
        self.begin(env, Piece::Start)?;
        self.text.push(brackets.opening);
        self.open.push(brackets.closing);
        Ok(())
    }

    fn close(&mut self, env: &Env, brackets: Brackets) -> VmResult<()> {
        let is_open = self.open.pop() == Some(brackets.closing);
        self.check_order(env, is_open && self.last != Piece::Name)?;
        if self.last != Piece::Start {
            self.new_line(env)?;
        }
        self.text.push(brackets.closing);
        self.last = Piece::Value;
        Ok(())
    }

    fn quoted(&mut self, env: &Env, text: &str) -> VmResult<()> {
        env.cx.charge(text.len() / cost::PARSED_BYTES)?;
        self.text.push('"');
        for character in text.chars() {
            match character {
                '"' | '\\' => self.text.extend(['\\', character]),
                '\n' => self.text.push_str("\\n"),
                '\r' => self.text.push_str("\\r"),
                ..' ' => {
                    env.cx.work(2);
                    _ = write!(self.text, "\\u{:04X}", character as u32);
                }
                _ => self.text.push(character),
            }
        }
        self.text.push('"');
        Ok(())
    }

    fn name(&mut self, env: &mut Env, name: &Value) -> VmResult<()> {
        let name = env.text(name)?;
        self.begin(env, Piece::Name)?;
        self.quoted(env, &name)?;
        self.text.push_str(if self.settings.line_break == JSONLineBreak::None { ":" } else { ": " });
        Ok(())
    }

    fn scalar(&mut self, env: &Env, value: &Value) -> VmResult<()> {
        self.begin(env, Piece::Value)?;
        match value {
            Value::Undefined => self.text.push_str("null"),
            Value::Bool(truth) => _ = write!(self.text, "{truth}"),
            Value::Number(number) => {
                env.cx.work(cost::SMALL_OBJECT);
                _ = write!(self.text, "{}", number.normalize());
            }
            Value::Text(text) => self.quoted(env, text)?,
            _ => {
                let russian = "Значение содержит данные недопустимых типов";
                return Err(env.cx.fault(russian, "The value has data of invalid types"));
            }
        }
        Ok(())
    }

    /// A value with all that it holds. Only here may it be a date.
    fn whole(&mut self, env: &mut Env, value: &Value, depth: usize) -> VmResult<()> {
        if depth > limits::NESTING {
            return Err(limits::too_nested());
        }
        let receiver = env.receiver(value);
        let brackets = match (receiver, value) {
            (Receiver::Array, _) => ARRAY,
            (Receiver::Structure | Receiver::Map, _) => OBJECT,
            (_, Value::Date(date)) => {
                env.cx.work(format::DATE_WORK);
                return self.scalar(env, &format::iso_date(*date).into());
            }
            _ => return self.scalar(env, value),
        };
        self.open(env, brackets)?;
        for at in 0..super::length(env.cx.heap, value).unwrap_or(0) {
            let (name, item) = entry(env, receiver, value, at).unwrap_or_default();
            if receiver != Receiver::Array {
                self.name(env, &name)?;
            }
            self.whole(env, &item, depth + 1)?;
        }
        self.close(env, brackets)
    }
}

/// A key and its value. An array's keys are `Undefined`.
fn entry(env: &Env, receiver: Receiver, collection: &Value, at: usize) -> Option<(Value, Value)> {
    let heap = &*env.cx.heap;
    match receiver {
        Receiver::Array => Some((Value::Undefined, heap.array(collection)?.get(at)?.clone())),
        Receiver::Structure => {
            heap.structure(collection)?.get(at).map(|(name, value)| (name.written().into(), value.clone()))
        }
        _ => heap.get::<Map>(collection)?.entries.at(at).map(|(key, value)| (key.clone(), value.clone())),
    }
}

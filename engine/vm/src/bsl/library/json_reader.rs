//! Reading JSON, a whole value at a time or piece by piece.

use super::{
    Args, Class, Code, Env, Map, Member, class, cost, enumerations::JSONValueType, is_identifier, maps,
    parameters,
};
use crate::{
    Date, Stop, Value, VmResult,
    bsl::{convert::parse_number, operators::overflow},
    bsl_members, limits,
};
use std::rc::Rc;

/// As the platform's does, it overlooks a missing or a spare comma or colon.
#[derive(Clone, Hash)]
pub struct Reader {
    text: Rc<str>,
    offset: usize,
    /// For each bracket that is open, whether it is an object's.
    in_object: Vec<bool>,
    piece: JSONValueType,
    /// `None` on a bracket.
    value: Option<Value>,
}

pub static READER: Class =
    class("ЧтениеJSON", "JSONReader", &[MEMBERS]).shown_as("Чтение JSON", "JSON reader").partial();

pub const FUNCTIONS: &[Member] = bsl_members! {
    ReadJSON "ПрочитатьJSON"(Reader; ReadToMap, DateProperties, Settings) -> Any [repeating] = read_document;
    ReadJSONValue "ПрочитатьЗначениеJSON"(String) -> Any = |env, args| {
        let mut reader = Reader::new(env.text(args.get(0))?);
        reader.next(env)?;
        reader.whole(env, &Options::default(), 0)
    };
};

const MEMBERS: &[Member] = bsl_members! {
    CurrentValueType "ТипТекущегоЗначения" -> JSONValueType = |env, args| Ok(env.own::<Reader>(args.this)?.piece.into());
    CurrentValue "ТекущееЗначение" -> Any = |env, args| {
        let missing = || env.cx.fault("Текущее значение JSON не может быть получено", "There is no current JSON value");
        env.own::<Reader>(args.this)?.value.clone().ok_or_else(missing)
    };
    SetString "УстановитьСтроку"(String) = |env, args| start(env, args.this, args.get(0));
    Read "Прочитать"() -> Boolean = |env, args| with_reader(env, args.this, |env, reader| reader.next(env).map(Value::from));
    Skip "Пропустить"() -> Boolean = |env, args| with_reader(env, args.this, Reader::skip);
    Close "Закрыть"() = |env, args| start(env, args.this, &Value::Undefined);
    New "Новый"() -> JSONReader [constructor] = |env, _| Ok(env.cx.heap.add(Reader::new("".into())));
};

#[derive(Default)]
struct Options {
    into_maps: bool,
    /// The names of the properties that hold dates.
    dates: Vec<Value>,
}

fn start(env: &mut Env, this: &Value, text: &Value) -> VmResult<Value> {
    let reader = Reader::new(env.text(text)?);
    *env.own_mut(this)? = reader;
    Ok(Value::Undefined)
}

/// Lends a reader out of the heap.
fn with_reader(
    env: &mut Env,
    this: &Value,
    read: impl FnOnce(&mut Env, &mut Reader) -> VmResult<Value>,
) -> VmResult<Value> {
    let mut reader = std::mem::replace(env.own_mut(this)?, Reader::new("".into()));
    let result = read(env, &mut reader);
    *env.own_mut(this)? = reader;
    result
}

fn read_document(env: &mut Env, args: Args) -> VmResult<Value> {
    if (3..args.values.len()).any(|at| args.given(at)) {
        return Err(Stop::unsupported(env.cx.locale.pick("ПрочитатьJSON(, , , …)", "ReadJSON(, , , …)")));
    }
    let dates = match super::list_items(env.cx.heap, args.get(2)) {
        Some(names) => names,
        None => env.names(args.get(2))?.iter().map(|name| name.written().into()).collect(),
    };
    let options = Options { into_maps: env.truth_or(args, 1, false)?, dates };
    with_reader(env, args.get(0), |env, reader| {
        reader.next(env)?;
        reader.whole(env, &options, 0)
    })
}

fn malformed(env: &Env) -> Stop {
    env.cx.fault("Непредвиденный символ при чтении JSON", "Unexpected character in JSON")
}

/// The length of the literal that starts a text.
fn literal_length(text: &str) -> usize {
    if !text.starts_with('"') {
        return text.find(|c: char| !c.is_ascii_alphanumeric() && !"+-.".contains(c)).unwrap_or(text.len());
    }
    let mut is_escaped = false;
    let is_last = |byte: u8| {
        let ends = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        ends
    };
    text.bytes().skip(1).position(is_last).map_or(text.len(), |inside| inside + 2)
}

fn literal(env: &Env, text: &str) -> VmResult<(JSONValueType, Value)> {
    use serde_json::Value as Json;
    Ok(match serde_json::from_str(text).map_err(|_| malformed(env))? {
        Json::Bool(truth) => (JSONValueType::Boolean, truth.into()),
        Json::String(text) => (JSONValueType::String, text.into()),
        Json::Number(number) => {
            let exact = parse_number(text).or_else(|| parse_number(&number.to_string()));
            (JSONValueType::Number, exact.ok_or_else(overflow)?.into())
        }
        _ => (JSONValueType::Null, Value::Undefined),
    })
}

impl Reader {
    fn new(text: Rc<str>) -> Self {
        Self { text, offset: 0, in_object: Vec::new(), piece: JSONValueType::None, value: None }
    }

    /// False at the end of the text.
    fn next(&mut self, env: &Env) -> VmResult<bool> {
        let rest = self.text[self.offset..].trim_start_matches([' ', '\t', '\r', '\n', ',', ':']);
        if rest.starts_with('/') {
            return Err(Stop::unsupported(env.cx.locale.pick("Комментарий JSON", "A JSON comment")));
        }
        let length = if rest.starts_with(['{', '}', '[', ']']) { 1 } else { literal_length(rest) };
        let end = self.text.len() - rest.len() + length;
        env.cx.charge(cost::CALL + (end - self.offset) / cost::PARSED_BYTES)?;
        let expects_name = self.in_object.last() == Some(&true) && self.piece != JSONValueType::PropertyName;
        (self.piece, self.value) = match &rest[..length] {
            _ if rest.is_empty() => (JSONValueType::None, None),
            opening @ ("{" | "[") => {
                self.in_object.push(opening == "{");
                (if opening == "{" { JSONValueType::ObjectStart } else { JSONValueType::ArrayStart }, None)
            }
            "}" if self.in_object.pop() == Some(true) => (JSONValueType::ObjectEnd, None),
            "]" if self.in_object.pop() == Some(false) => (JSONValueType::ArrayEnd, None),
            text => match literal(env, text)? {
                (JSONValueType::String, name) if expects_name => (JSONValueType::PropertyName, Some(name)),
                _ if expects_name => return Err(malformed(env)),
                (piece, value) => (piece, Some(value)),
            },
        };
        self.offset = end;
        Ok(self.piece != JSONValueType::None)
    }

    /// Goes past the object or the array that it is at the start of.
    fn skip(env: &mut Env, reader: &mut Self) -> VmResult<Value> {
        if !matches!(reader.piece, JSONValueType::ObjectStart | JSONValueType::ArrayStart) {
            return Err(Stop::unsupported(env.cx.locale.pick("Пропустить", "Skip")));
        }
        let depth = reader.in_object.len();
        while reader.in_object.len() >= depth && reader.next(env)? {}
        reader.next(env).map(Value::from)
    }

    /// The value that starts with the current piece.
    fn whole(&mut self, env: &mut Env, options: &Options, depth: usize) -> VmResult<Value> {
        if depth > limits::NESTING {
            return Err(limits::too_nested());
        }
        if depth == 0 {
            // An empty array takes two bytes of the text, and the room of about six values.
            limits::check_count((self.text.len() - self.offset).saturating_mul(3))?;
        }
        match self.piece {
            JSONValueType::ArrayStart => {
                let mut items = Vec::new();
                while !self.next(env)? || self.piece != JSONValueType::ArrayEnd {
                    items.push(self.whole(env, options, depth + 1)?);
                }
                Ok(env.cx.heap.new_array(items))
            }
            JSONValueType::ObjectStart => self.object(env, options, depth),
            JSONValueType::PropertyName => Err(malformed(env)),
            _ => self.value.clone().ok_or_else(|| malformed(env)),
        }
    }

    fn object(&mut self, env: &mut Env, options: &Options, depth: usize) -> VmResult<Value> {
        let object = if options.into_maps {
            env.cx.heap.add(Map::default())
        } else {
            env.cx.heap.new_structure(Vec::new())
        };
        while !self.next(env)? || self.piece != JSONValueType::ObjectEnd {
            let key = self.value.clone().ok_or_else(|| malformed(env))?;
            self.next(env)?;
            let mut value = self.whole(env, options, depth + 1)?;
            if options.dates.iter().any(|name| cost::equal(env.cx, name, &key)) {
                value = date(env, &value)?;
            }
            env.cx.heap.allocated += 64
                + [&key, &value].into_iter().filter_map(Value::as_text).map(str::len).sum::<usize>() as u64;
            if options.into_maps {
                maps::insert(env, &object, &key, value)?;
                continue;
            }
            let name = cost::name(env.cx, key.as_text().unwrap_or_default())?;
            if !is_identifier(name.written()) {
                return Err(env.cx.fault_about(
                    "Недопустимое имя свойства",
                    "Invalid property name",
                    name.written(),
                ));
            }
            cost::lookup(env.cx, &name, cost::size(env.cx.heap, &object))?;
            env.cx.heap.insert_field(&object, &name, value);
        }
        Ok(object)
    }
}

/// The model has no time zones, so it reads only a date that names none.
fn date(env: &Env, value: &Value) -> VmResult<Value> {
    let text = value.as_text().filter(|text| text.len() == "0000-00-00T00:00:00".len());
    let unsupported = || Stop::unsupported(env.cx.locale.pick("ПрочитатьДатуJSON", "ReadJSONDate"));
    text.and_then(Date::from_digits).map(Value::from).ok_or_else(unsupported)
}

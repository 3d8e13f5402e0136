//! Raising errors, `ИнформацияОбОшибке` and `ОбработкаОшибок`.

use super::{
    super::ERROR_PROCESSING,
    Args, Env, Function, Receiver, is_named,
    records::{self, ERROR_CATEGORY},
};
use crate::{Error, Locale, Name, Stop, Token, Value, VmResult, limits};
use std::rc::Rc;
use txlab_explore::world::FailureKind;

pub const FUNCTIONS: &[Function] = &[
    ("ИнформацияОбОшибке", "ErrorInfo", 0, 0, |env, _| {
        let error = env.cx.caught().unwrap_or_else(|| Rc::new(Error::new(FailureKind::Raised, "")));
        Ok(env.cx.heap.add(error))
    }),
    ("ОписаниеОшибки", "ErrorDescription", 0, 0, |env, _| {
        let describe = |error: Rc<Error>| {
            let failure = error.failure();
            format!("{}{}", location(&error), failure.text)
        };
        Ok(env.cx.caught().map(describe).unwrap_or_default().into())
    }),
    ("КраткоеПредставлениеОшибки", "BriefErrorDescription", 1, 1, |env, args| {
        Ok(brief(env.own::<Rc<Error>>(args.get(0))?).into())
    }),
    (
        "ПодробноеПредставлениеОшибки",
        "DetailErrorDescription",
        1,
        1,
        |env, args| Ok(detailed(env.own::<Rc<Error>>(args.get(0))?, env.cx.locale).into()),
    ),
];

fn location(error: &Error) -> String {
    error.place.as_ref().map(|place| format!("{{{}({})}}: ", place.source, place.line)).unwrap_or_default()
}

fn essential(error: &Error) -> &Error {
    error.chain().find(|each| !each.is_wrapper).unwrap_or(error)
}

fn brief(error: &Error) -> &str {
    &essential(error).text
}

fn detailed(error: &Error, locale: Locale) -> String {
    let mut parts = Vec::new();
    let mut last_place = None;
    for each in error.chain() {
        let location = if each.place.as_ref() == last_place { String::new() } else { location(each) };
        let details = if each.details.is_empty() { "" } else { "\n" };
        parts.push(format!("{location}{}{details}{}", each.text, each.details));
        last_place = each.place.as_ref();
    }
    parts.join(locale.pick("\nпо причине:\n", "\nReason:\n"))
}

fn category(error: &Error) -> &'static str {
    error.category.unwrap_or(match error.kind {
        FailureKind::Raised => "ИсключениеВызванноеИзВстроенногоЯзыка",
        FailureKind::Runtime | FailureKind::NoTransaction => "ОшибкаВоВремяВыполненияВстроенногоЯзыка",
        _ => "ОшибкаХранимыхДанных",
    })
}

impl Env<'_, '_> {
    /// What `ВызватьИсключение` raises, given its text, category, code, details and cause.
    pub fn exception(&mut self, args: Args) -> VmResult<Rc<Error>> {
        if let (Some(error), 1) = (self.cx.heap.get::<Rc<Error>>(args.get(0)), args.0.len()) {
            return Ok(error.clone());
        }
        let cause = self.cx.heap.get::<Rc<Error>>(args.get(4)).cloned();
        let causes = cause.iter().flat_map(|cause| cause.chain());
        let (depth, bytes) = causes
            .fold((0, 0), |(depth, bytes), each| (depth + 1, bytes + each.text.len() + each.details.len()));
        if depth >= limits::NESTING {
            return Err(limits::too_nested());
        }
        limits::check_text(bytes)?;
        // An error that keeps its cause still tells the caller what went wrong.
        let kind = cause.as_ref().map_or(FailureKind::Raised, |cause| cause.kind);
        Ok(Rc::new(Error {
            category: Some(
                records::member_name(args.get(1)).unwrap_or("ИсключениеВызванноеИзВстроенногоЯзыка"),
            ),
            code: self.text(args.get(2))?.to_string(),
            details: self.text(args.get(3))?.to_string(),
            cause,
            ..Error::new(kind, &*self.text(args.get(0))?)
        }))
    }
}

pub fn property(env: &mut Env, object: &Value, name: &Name) -> VmResult<Option<Value>> {
    let error = env.own::<Rc<Error>>(object)?.clone();
    Ok(Some(match name.key() {
        "описание" | "description" => error.text.as_str().into(),
        "причина" | "cause" => {
            error.cause.clone().map(|cause| env.cx.heap.add(cause)).unwrap_or_default()
        }
        "код" | "code" => error.code.as_str().into(),
        "дополнительнаяинформация" | "additionalinformation" => {
            error.details.as_str().into()
        }
        "имямодуля" | "modulename" => error.place.as_ref().map_or("", |place| &place.source).into(),
        "номерстроки" | "linenumber" => {
            error.place.as_ref().map_or(0, |place| place.line as usize).into()
        }
        "исходнаястрока" | "sourceline" => "".into(),
        _ => return Ok(None),
    }))
}

pub fn method(env: &mut Env, kind: Receiver, object: &Value, name: &Name, args: Args) -> VmResult<Value> {
    if kind == Receiver::Error && matches!(name.key(), "являетсяошибкойкатегории" | "iserrorofcategory")
    {
        let wanted = records::member_name(args.get(0)).ok_or_else(|| env.cx.wrong_argument(1))?;
        let mut errors = env.own::<Rc<Error>>(object)?.chain();
        return Ok((wanted == "ВсеОшибки" || errors.any(|error| category(error) == wanted)).into());
    }
    if !matches!(object, Value::Token(Token { kind: ERROR_PROCESSING, .. })) {
        return Err(env.cx.no_method(name));
    }
    if let Some(function) = FUNCTIONS[2..].iter().find(|function| is_named(name, function.0, function.1)) {
        return function.4(env, args);
    }
    match name.key() {
        "сообщениеобошибкедляпользователя"
        | "errormessageforuser"
        | "представлениеошибкидляпользователя"
        | "errordescriptionforuser" => Ok(brief(env.own::<Rc<Error>>(args.get(0))?).into()),
        "категорияошибкидляпользователя" | "errorcategoryforuser" => {
            let name = Name::new(category(essential(env.own::<Rc<Error>>(args.get(0))?)));
            Ok(records::member(ERROR_CATEGORY, &name).unwrap_or_default())
        }
        _ => Err(Stop::unsupported(name.written())),
    }
}

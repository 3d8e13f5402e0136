//! Raising errors, `ИнформацияОбОшибке` and `ОбработкаОшибок`.

use super::{
    Args, Class, Code, Env, Member, class, cost,
    enumerations::{self, Enumerated, ErrorCategory},
    parameters,
};
use crate::{Error, Locale, Stop, Value, VmResult, bsl_members, limits};
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::world::{FailureKind, HaltKind};

pub static ERROR_INFO: Class = class("ИнформацияОбОшибке", "ErrorInfo", &[MEMBERS])
    .shown_as("Информация об ошибке", "Error information");
pub static ERROR_PROCESSING: Class =
    class("ОбработкаОшибок", "ErrorProcessing", &[PRESENTATIONS, FOR_USERS]).partial();

pub const FUNCTIONS: &[Member] = bsl_members! {
    ErrorInfo "ИнформацияОбОшибке"() -> ErrorInfo = current;
    ErrorDescription "ОписаниеОшибки"() -> String = |env, _| {
        let Some(error) = env.cx.caught() else { return Ok("".into()) };
        charge_reading(env, &error)?;
        Ok(format!("{}{}", location(&error), error.failure().text).into())
    };
};

/// Both global functions and methods of `ОбработкаОшибок`.
pub const PRESENTATIONS: &[Member] = bsl_members! {
    BriefErrorDescription "КраткоеПредставлениеОшибки"(ErrorInfo) -> String = brief;
    DetailErrorDescription "ПодробноеПредставлениеОшибки"(ErrorInfo) -> String =
        |env, args| Ok(detailed(read(env, args.get(0))?, env.cx.locale).into());
};

const FOR_USERS: &[Member] = bsl_members! {
    ErrorMessageForUser "СообщениеОбОшибкеДляПользователя"(ErrorInfo; LanguageCode) -> String = brief;
    ErrorDescriptionForUser "ПредставлениеОшибкиДляПользователя"(ErrorInfo; LanguageCode) -> String = brief;
    ErrorCategoryForUser "КатегорияОшибкиДляПользователя"(ErrorInfo) -> ErrorCategory =
        |env, args| Ok(category(essential(read(env, args.get(0))?)).into());
};

const MEMBERS: &[Member] = bsl_members! {
    Description "Описание" -> String = |env, args| Ok(read(env, args.this)?.text.as_str().into());
    Cause "Причина" -> ErrorInfo = |env, args| {
        let cause = read(env, args.this)?.cause.clone();
        Ok(cause.map(|cause| env.cx.heap.add(cause)).unwrap_or_default())
    };
    Code "Код" -> String = |env, args| Ok(read(env, args.this)?.code.as_str().into());
    AdditionalInformation "ДополнительнаяИнформация" -> String = |env, args| Ok(read(env, args.this)?.details.as_str().into());
    ModuleName "ИмяМодуля" -> String =
        |env, args| Ok(read(env, args.this)?.place.as_ref().map_or("", |place| &place.source).into());
    LineNumber "НомерСтроки" -> Number =
        |env, args| Ok(read(env, args.this)?.place.as_ref().map_or(0, |place| place.line as usize).into());
    SourceLine "ИсходнаяСтрока" -> String = |_, _| Ok("".into());
    IsErrorOfCategory "ЯвляетсяОшибкойКатегории"(Category; CheckCause) -> Boolean = |env, args| {
        let wanted = ErrorCategory::of(args.get(0)).ok_or_else(|| env.cx.wrong_argument(1))?;
        let mut errors = read(env, args.this)?.chain();
        Ok((wanted == ErrorCategory::AllErrors || errors.any(|error| category(error) == wanted)).into())
    };
};

fn current(env: &mut Env, _: Args) -> VmResult<Value> {
    let error = match env.cx.caught() {
        Some(error) => error,
        // `ОписаниеОшибки` is known to be empty there. What this one gives has not been measured.
        None if env.is_called_from_handler() => {
            return Err(Stop::halt(HaltKind::Unsupported, Message::new("vm-error-info-in-callee")));
        }
        None => Rc::new(Error::new(FailureKind::Raised, "")),
    };
    Ok(env.cx.heap.add(error))
}

fn bytes(error: &Error) -> usize {
    error.chain().map(|each| each.text.len() + each.code.len() + each.details.len()).sum()
}

fn charge_reading(env: &Env, error: &Error) -> VmResult<()> {
    env.cx.charge(error.chain().count() * cost::SMALL_OBJECT + bytes(error) / cost::COMPARED_BYTES)
}

fn read<'a>(env: &'a Env, value: &Value) -> VmResult<&'a Error> {
    let error = env.own::<Rc<Error>>(value)?;
    charge_reading(env, error).map(|()| &**error)
}

fn location(error: &Error) -> String {
    error.place.as_ref().map(|place| format!("{{{}({})}}: ", place.source, place.line)).unwrap_or_default()
}

fn essential(error: &Error) -> &Error {
    error.chain().find(|each| !each.is_wrapper).unwrap_or(error)
}

fn brief(env: &mut Env, args: Args) -> VmResult<Value> {
    Ok(essential(read(env, args.get(0))?).text.as_str().into())
}

/// Unlike `ОписаниеОшибки`, it has the text and the place of each error on lines of their own.
fn detailed(error: &Error, locale: Locale) -> String {
    let mut parts = Vec::new();
    let mut last_place = None;
    for each in error.chain() {
        let place = each.place.as_ref().filter(|&place| Some(place) != last_place);
        let place = place.map(|place| format!("\n{{{}({})}}", place.source, place.line)).unwrap_or_default();
        let details = if each.details.is_empty() { "" } else { "\n" };
        parts.push(format!("{}{details}{}{place}", each.text, each.details));
        last_place = each.place.as_ref();
    }
    parts.join(locale.pick("\nпо причине:\n", "\nReason:\n"))
}

fn category(error: &Error) -> ErrorCategory {
    let is_given = |&&each: &&ErrorCategory| error.category == Some(enumerations::name_of(each).russian);
    ErrorCategory::VALUES.iter().find(is_given).copied().unwrap_or(match error.kind {
        FailureKind::Raised => ErrorCategory::ExceptionRaisedFromScript,
        FailureKind::Runtime | FailureKind::NoTransaction => ErrorCategory::ScriptRuntimeError,
        _ => ErrorCategory::StoredDataError,
    })
}

impl Env<'_, '_> {
    /// What `ВызватьИсключение` raises, given its text, category, code, details and cause.
    pub fn exception(&mut self, args: Args) -> VmResult<Rc<Error>> {
        let [text, category, code, details, cause] = std::array::from_fn(|at| args.get(at));
        if let (Some(error), 1) = (self.cx.heap.get::<Rc<Error>>(text), args.values.len()) {
            return Ok(error.clone());
        }
        let cause = self.cx.heap.get::<Rc<Error>>(cause).cloned();
        if cause.as_ref().is_some_and(|cause| cause.chain().count() >= limits::NESTING) {
            return Err(limits::too_nested());
        }
        limits::check_text(cause.as_deref().map_or(0, bytes))?;
        // An error that keeps its cause still tells the caller what went wrong.
        let kind = cause.as_ref().map_or(FailureKind::Raised, |cause| cause.kind);
        let category = ErrorCategory::of(category).unwrap_or(ErrorCategory::ExceptionRaisedFromScript);
        Ok(Rc::new(Error {
            category: Some(enumerations::name_of(category).russian),
            code: self.text(code)?.to_string(),
            details: self.text(details)?.to_string(),
            cause,
            ..Error::new(kind, &*self.text(text)?)
        }))
    }
}

//! What a session knows of itself, and its messages. The base has no users, so everything is allowed.

use super::{Args, Class, Code, Env, Member, class, cost, parameters};
use crate::{Value, VmResult, bsl_members, heap::Array};

#[derive(Clone, Hash)]
pub struct UserMessage {
    text: Value,
    field: Value,
    data_path: Value,
    data_key: Value,
    target: Value,
}

pub static USER_MESSAGE: Class = class("СообщениеПользователю", "UserMessage", &[MEMBERS]);

pub const FUNCTIONS: &[Member] = bsl_members! {
    Message "Сообщить"(Value; Status) [metered] = |env, args| print(env, args.get(0));
    GetUserMessages "ПолучитьСообщенияПользователю"(; Remove) -> FixedArray = messages;
    UserName "ИмяПользователя"() -> String = |_, _| Ok("".into());
    UserFullName "ПолноеИмяПользователя"() -> String = |_, _| Ok("".into());
    InfoBaseSessionNumber "НомерСеансаИнформационнойБазы"() -> Number = |env, _| Ok((env.cx.client + 1).into());
    AccessRight "ПравоДоступа"(Right, MetadataObject; User, Attribute) -> Boolean = |_, _| Ok(true.into());
    IsInRole "РольДоступна"(Role) -> Boolean = |_, _| Ok(true.into());
    VerifyAccessRights "ВыполнитьПроверкуПравДоступа"(Right, MetadataObject; Attribute) = |_, _| Ok(Value::Undefined);
    RefreshReusableValues "ОбновитьПовторноИспользуемыеЗначения"() = |_, _| Ok(Value::Undefined);
    CurrentSystemLanguage "ТекущийЯзыкСистемы"() -> String = |env, _| Ok(env.cx.locale.pick("ru", "en").into());
    CurrentLocaleCode "ТекущийКодЛокализации"() -> String = |env, _| Ok(env.cx.locale.pick("ru_RU", "en_US").into());
};

const MEMBERS: &[Member] = bsl_members! {
    Text "Текст" -> String [writable] = field!(UserMessage.text);
    Field "Поле" -> String [writable] = field!(UserMessage.field);
    DataPath "ПутьКДанным" -> String [writable] = field!(UserMessage.data_path);
    DataKey "КлючДанных" -> Any [writable] = field!(UserMessage.data_key);
    TargetID "ИдентификаторНазначения" -> Any [writable] = field!(UserMessage.target);
    Message "Сообщить"() = |env, args| print(env, &env.own::<UserMessage>(args.this)?.text.clone());
    SetData "УстановитьДанные"(Value) [metered] = |_, _| Ok(Value::Undefined);
    New "Новый"() -> UserMessage [constructor] = |env, _| Ok(new_message(env, ""));
};

/// How many values a line of output takes the room of, beside its text.
const LINE_SIZE: usize = 8;

fn new_message(env: &mut Env, text: &str) -> Value {
    let (blank, unset) = (Value::from(""), Value::Undefined);
    let (field, data_key) = (blank.clone(), unset.clone());
    env.cx.heap.add(UserMessage { text: text.into(), field, data_path: blank, data_key, target: unset })
}

fn print(env: &mut Env, value: &Value) -> VmResult<Value> {
    let text = env.text(value)?;
    cost::reserve(env.cx, text.split('\n').count() * LINE_SIZE + text.len() / cost::SEARCHED_BYTES)?;
    env.cx.print(&text);
    Ok(Value::Undefined)
}

fn messages(env: &mut Env, args: Args) -> VmResult<Value> {
    let removes = env.truth_or(args, 0, false)?;
    let sizes = env.cx.facts.output.iter().map(|line| 2 * LINE_SIZE + line.len() / cost::COMPARED_BYTES);
    cost::reserve(env.cx, sizes.sum())?;
    let lines = std::mem::take(&mut env.cx.facts.output);
    let items = lines.iter().map(|line| new_message(env, line)).collect();
    if !removes {
        env.cx.facts.output = lines;
    }
    Ok(env.cx.heap.add(Array { items, fixed: true }))
}

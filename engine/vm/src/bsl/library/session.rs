//! What a session knows of itself. The base has no users, so everything is allowed.

use super::{
    Function,
    records::{Record, USER_MESSAGE},
};
use crate::{Value, heap::Array};

pub const FUNCTIONS: &[Function] = &[
    ("ИмяПользователя", "UserName", 0, 0, |_, _| Ok("".into())),
    ("ПолноеИмяПользователя", "UserFullName", 0, 0, |_, _| Ok("".into())),
    ("НомерСеансаИнформационнойБазы", "InfoBaseSessionNumber", 0, 0, |env, _| Ok((env.cx.client + 1).into())),
    ("ПравоДоступа", "AccessRight", 2, 4, |_, _| Ok(true.into())),
    ("РольДоступна", "IsInRole", 1, 1, |_, _| Ok(true.into())),
    ("ВыполнитьПроверкуПравДоступа", "VerifyAccessRights", 2, 3, |_, _| {
        Ok(Value::Undefined)
    }),
    ("ОбновитьПовторноИспользуемыеЗначения", "RefreshReusableValues", 0, 0, |_, _| Ok(Value::Undefined)),
    ("ТекущийЯзыкСистемы", "CurrentSystemLanguage", 0, 0, |env, _| {
        Ok(env.cx.locale.pick("ru", "en").into())
    }),
    ("ТекущийКодЛокализации", "CurrentLocaleCode", 0, 0, |env, _| {
        Ok(env.cx.locale.pick("ru_RU", "en_US").into())
    }),
    ("ПолучитьСообщенияПользователю", "GetUserMessages", 0, 1, |env, args| {
        let removes = env.truth_or(args, 0, false)?;
        let output = &mut env.cx.facts.output;
        let lines = if removes { std::mem::take(output) } else { output.clone() };
        env.cx.charge(lines.iter().map(|line| 8 + line.len() / 16).sum())?;
        let message = |line: String| {
            env.cx.heap.add(Record::new(&USER_MESSAGE, vec![line.into(), "".into(), "".into()]))
        };
        let items = lines.into_iter().map(message).collect();
        Ok(env.cx.heap.add(Array { items, fixed: true }))
    }),
];

//! What the platform has open when it enters a method.

use crate::{
    Entry, ModuleKind, Options,
    key::{Key, names},
    unit::{Start, Unit, UnitKind},
};
use txlab_base::name;

const OBJECT_HANDLERS: &[Key] = names!(
    "ПередЗаписью BeforeWrite ПриЗаписи OnWrite ОбработкаПроведения Posting
     ОбработкаУдаленияПроведения UndoPosting ПередУдалением BeforeDelete"
);
const FORM_HANDLERS: &[Key] = names!("ПриЗаписиНаСервере OnWriteAtServer");
const CLIENT: &[Key] = names!("НаКлиенте AtClient");
const FORM_SERVER: &[Key] = names!("НаСервере AtServer НаСервереБезКонтекста AtServerNoContext");
const INTERCEPTORS: &[Key] =
    names!("Перед Before После After Вместо Around ИзменениеИКонтроль ChangeAndValidate");

pub fn start_of(unit: &Unit, options: &Options) -> Start {
    let annotation =
        |names: &[Key]| unit.annotations.iter().find(|annotation| Key::of(annotation.name.text).is(names));
    if annotation(CLIENT).is_some() {
        return Start::Outside;
    }
    // Every one of these events has a `Отказ` parameter.
    if !unit.parameters.is_empty() && options.module != ModuleKind::Common {
        let event =
            Key::of(annotation(INTERCEPTORS).and_then(|annotation| annotation.argument).unwrap_or(unit.name));
        let is_form = options.module == ModuleKind::Form || annotation(FORM_SERVER).is_some();
        if event.is(FORM_HANDLERS) || (event.is(OBJECT_HANDLERS) && !is_form) {
            return Start::WriteHandler;
        }
    }
    if is_write_subscription(unit) {
        return Start::WriteHandler;
    }
    match options.entry {
        Entry::Inside if unit.exported => Start::Inside,
        Entry::Outside if unit.exported => Start::Outside,
        _ if unit.kind == UnitKind::Script && options.module != ModuleKind::Object => Start::Outside,
        _ => Start::Unknown,
    }
}

/// A subscription is bound in the metadata, but the platform names its handler after the event and fixes the parameters.
fn is_write_subscription(unit: &Unit) -> bool {
    const EVENTS: &str = "ПередЗаписью BeforeWrite ПриЗаписи OnWrite ОбработкаПроведения Posting
        ОбработкаУдаленияПроведения ПередУдалением BeforeDelete";
    let [source, cancel, ..] = unit.parameters else { return false };
    unit.exported
        && name::is_any(source.name.text, &["Источник", "Source"])
        && name::is_any(cancel.name.text, &["Отказ", "Cancel"])
        && EVENTS.split_whitespace().any(|event| name::contains(unit.name, event))
}

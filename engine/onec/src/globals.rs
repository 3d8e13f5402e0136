//! The methods of the global context.

use crate::{
    base::Dbms,
    infobase::Infobase,
    reflection,
    values::{Arguments, cell, reference},
    words::Word,
};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use txlab_base::Message;
use txlab_explore::trace::EventKind;
use txlab_vm::{Context, EVENT_CHARACTERS, Platform, Value, VmResult, bsl, shortened};

/// The longest pause, in milliseconds: a day.
const LONGEST_PAUSE: u32 = 86_400_000;

impl Infobase {
    pub fn global_method(&mut self, cx: &mut Context, word: Word, arguments: Arguments) -> VmResult<Value> {
        match word {
            Word::BeginTransaction => {
                let mode = arguments.member(cx, 0, Word::DataLockControlMode, Word::Automatic)?;
                self.begin(cx, mode == Word::Automatic)?;
            }
            Word::CommitTransaction => self.commit(cx)?,
            Word::RollbackTransaction => self.rollback(cx)?,
            Word::TransactionActive => return Ok(self.in_transaction(cx.client).into()),
            Word::LockDataForEdit => {
                let version = cell(&arguments.get(1))
                    .filter(|_| arguments.get(1).as_text().is_some_and(|text| !text.is_empty()));
                self.lock_object(
                    cx,
                    arguments.reference(cx, 0)?,
                    version,
                    arguments.get(2),
                    Value::Undefined,
                )?;
            }
            Word::UnlockDataForEdit => {
                self.unlock_object(cx, reference(&arguments.get(0)), &arguments.get(1), &Value::Undefined)?
            }
            Word::SetExclusiveMode => self.set_exclusive_mode(cx, arguments.flag(cx, 0, false)?)?,
            Word::ExclusiveMode => return Ok((self.exclusive == Some(cx.client)).into()),
            Word::GetLockWaitTime => return Ok((self.base.settings.lock_timeout as usize).into()),
            Word::CurrentLanguage => return Ok(reflection::language(cx)),
            Word::GetURL => {
                let object = arguments.reference(cx, 0)?;
                let table = &self.base.entity_of(object).ok_or_else(|| cx.wrong_argument(1))?.full_name;
                return Ok(format!("e1cib/data/{table}?ref={:032x}", object.id).into());
            }
            Word::InfoBaseConnectionString => {
                let is_file = self.base.settings.dbms == Dbms::File;
                return Ok(if is_file { r#"File="txlab";"# } else { r#"Srvr="txlab";Ref="txlab";"# }.into());
            }
            Word::WriteLogEvent => self.write_log(cx, arguments)?,
            Word::PredefinedValue => {
                let key = arguments.text(cx, 0).and_then(|_| arguments.key(cx, 0))?;
                return self
                    .base
                    .predefined(&key.splitn(4, '.').collect::<Vec<_>>())
                    .ok_or_else(|| cx.wrong_argument(1));
            }
            Word::Pause => self.pause(cx, &arguments.get(0), Decimal::ONE_THOUSAND)?,
            Word::CallSleep => self.pause(cx, &arguments.get(0), Decimal::ONE)?,
            // There are no access rights to lift, and no safe mode.
            _ => {}
        }
        Ok(Value::Undefined)
    }

    fn pause(&mut self, cx: &mut Context, length: &Value, unit: Decimal) -> VmResult<()> {
        let milliseconds = length.as_number().and_then(|length| length.checked_mul(unit)?.to_u32());
        let milliseconds =
            milliseconds.filter(|&found| found <= LONGEST_PAUSE).ok_or_else(|| cx.wrong_argument(1))?;
        let locale = cx.locale;
        let describe = |key| {
            Message::new(key).with(
                "seconds",
                bsl::plain_text(&Decimal::new(milliseconds.into(), 3).normalize().into(), locale),
            )
        };
        self.step(cx, false, &|| describe("onec-step-pause"))?;
        cx.emit(EventKind::External, || describe("onec-event-pause"));
        self.spend(cx, milliseconds);
        Ok(())
    }

    /// The log is not in the database, so only the arguments can reach it.
    fn write_log(&mut self, cx: &mut Context, arguments: Arguments) -> VmResult<()> {
        let level = arguments.member(cx, 1, Word::EventLogLevel, Word::Information)?;
        arguments.member(cx, 5, Word::EventLogEntryTransactionMode, Word::Independent)?;
        let (event, comment) =
            (bsl::text(self, cx, &arguments.get(0))?, bsl::text(self, cx, &arguments.get(4))?);
        // The entry keeps the presentation of its data. That read matters only where it must fail.
        if let Some(data) = reference(&arguments.get(3))
            && self.transaction(cx).failed
            && !self.base.settings.log_data_needs_no_read
        {
            self.reference_text(cx, data)?;
        }
        let entry = format!("{}: {event}: {comment}", level.text(cx.locale));
        cx.charge(entry.len() / 2 + 32)?;
        cx.emit(EventKind::Log, || {
            Message::new("onec-event-log").with("text", shortened(&entry, EVENT_CHARACTERS))
        });
        cx.facts.log.push(entry);
        Ok(())
    }
}

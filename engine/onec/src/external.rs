//! HTTP and mail: calls that take time, may fail, and are not undone by a rollback.

use crate::{
    infobase::Infobase,
    values::{Arguments, Bag},
    words::Word,
};
use rust_decimal::prelude::ToPrimitive;
use txlab_base::Message;
use txlab_explore::{trace::EventKind, world::FailureKind};
use txlab_vm::{
    Context, EVENT_CHARACTERS, Locale, Name, Stop, Turn, Value, VmResult,
    bsl::{self, cost},
    shortened,
};

impl Infobase {
    pub fn construct_external(
        &mut self,
        cx: &mut Context,
        kind: Word,
        arguments: Arguments,
    ) -> VmResult<Option<Value>> {
        use Word::*;
        let blank = |words: &[Word]| words.iter().map(|&word| (word, "".into())).collect::<Vec<_>>();
        let fields = match kind {
            HTTPConnection => vec![(Host, arguments.get(0)), (Timeout, arguments.get(5))],
            HTTPRequest => {
                let given = arguments.get(1);
                let headers = if given.as_object().is_some() { given } else { self.new_map(cx)? };
                vec![(ResourceAddress, arguments.get(0)), (Headers, headers), (Text, "".into())]
            }
            InternetMailProfile => {
                blank(&[SMTPServerAddress, SMTPPort, SMTPUser, SMTPPassword, SMTPUseSSL, Timeout])
            }
            InternetMailMessage => {
                let lists = [To, Texts].map(|word| (word, Bag::create(cx.heap, InternetMailAddresses, &[])));
                [&blank(&[Subject, From, Sender])[..], &lists].concat()
            }
            InternetMail | OpenSSLSecureConnection => Vec::new(),
            _ => return Ok(None),
        };
        Ok(Some(Bag::create(cx.heap, kind, &fields)))
    }

    fn new_map(&mut self, cx: &mut Context) -> VmResult<Value> {
        bsl::construct(self, cx, &Name::new("Map"))
    }

    pub fn external_method(
        &mut self,
        cx: &mut Context,
        this: &Value,
        bag: &Bag,
        word: Word,
        arguments: Arguments,
    ) -> VmResult<Option<Value>> {
        let text = |value: Value| bsl::plain_text(&value, Locale::En);
        Ok(Some(match (bag.kind, word) {
            (
                Word::HTTPConnection,
                Word::Get
                | Word::Post
                | Word::Put
                | Word::Write
                | Word::Patch
                | Word::Delete
                | Word::CallHTTPMethod,
            ) => {
                let index = usize::from(word == Word::CallHTTPMethod);
                let request = Bag::of(cx.heap, &arguments.get(index), Word::HTTPRequest)
                    .ok_or_else(|| cx.wrong_argument(index + 1))?;
                let path = text(request.get(Word::ResourceAddress));
                let address = format!("{}/{}", text(bag.get(Word::Host)), path.trim_start_matches('/'));
                let timeout = bag
                    .get(Word::Timeout)
                    .as_number()
                    .and_then(|seconds| seconds.to_u32())
                    .filter(|&seconds| seconds > 0);
                cx.charge(path.len() / cost::COMPARED_BYTES)?;
                self.call_outside(cx, ["onec-step-http", "onec-event-http"], &address, timeout)?;
                let headers = self.new_map(cx)?;
                let settings = &self.base.settings;
                let (status, body) = (settings.http_status as usize, settings.http_body.as_str());
                Bag::create(
                    cx.heap,
                    Word::HTTPResponse,
                    &[(Word::StatusCode, status.into()), (Word::Headers, headers), (Word::Text, body.into())],
                )
            }
            (Word::HTTPRequest, Word::SetBodyFromString) => {
                Bag::set(cx.heap, this, Word::Text, arguments.get(0));
                Value::Undefined
            }
            (Word::HTTPRequest | Word::HTTPResponse, Word::GetBodyAsString) => bag.get(Word::Text),
            (Word::InternetMail, Word::Send) => {
                let letter = Bag::of(cx.heap, &arguments.get(0), Word::InternetMailMessage)
                    .ok_or_else(|| cx.wrong_argument(1))?;
                self.call_outside(
                    cx,
                    ["onec-step-mail", "onec-event-mail"],
                    &text(letter.get(Word::Subject)),
                    None,
                )?;
                self.new_map(cx)?
            }
            (Word::InternetMail, Word::Logon | Word::Logoff) | (Word::InternetMailAddresses, Word::Add) => {
                Value::Undefined
            }
            _ => return Ok(None),
        }))
    }

    fn call_outside(
        &mut self,
        cx: &mut Context,
        [step, event]: [&'static str; 2],
        target: &str,
        timeout: Option<u32>,
    ) -> VmResult<()> {
        cx.charge(target.len() / cost::COMPARED_BYTES)?;
        let describe = |key| Message::new(key).with("target", shortened(target, EVENT_CHARACTERS));
        let turn = self.step(cx, true, &|| describe(step))?;
        cx.facts.external_attempts += 1;
        let prefix = cx.locale.pick("Ошибка работы с Интернет", "Internet error");
        if turn == Turn::Fail {
            let text = cx.locale.pick("сбой, внесённый симулятором", "a failure injected by the simulator");
            return Err(Stop::raise(FailureKind::Injected, format!("{prefix}: {text}")));
        }
        let needed = self.base.settings.external_milliseconds;
        let allowed = timeout.map_or(needed, |seconds| seconds.saturating_mul(1000).min(needed));
        self.spend(cx, allowed);
        if allowed < needed {
            let text = cx.locale.pick("Превышено время ожидания", "The request timed out");
            return Err(Stop::raise(FailureKind::Runtime, format!("{prefix}: {text}")));
        }
        cx.facts.external_calls += 1;
        cx.emit(EventKind::External, || describe(event));
        Ok(())
    }
}

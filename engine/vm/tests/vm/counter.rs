//! The smallest platform: a shared counter, one lock, and an object with a write handler.

use std::{hash::Hash, ops::RangeInclusive};
use txlab_base::Message;
use txlab_explore::{
    play,
    setup::{Client, Setup, Source},
    trace::Snapshot,
    world::{Facts, FailureKind, Halt, World},
};
use txlab_vm as vm;
use txlab_vm::{
    Context, Fingerprint, Heap, Host, Locale, Name, Platform, Reply, Stop, Token, Turn, Value, VmResult,
};

#[derive(Clone, Default, Hash)]
pub struct Counter {
    pub locale: Locale,
    value: Value,
    holder: Option<usize>,
    has_read_name: [bool; 4],
}

#[derive(Clone, Hash)]
struct Item(Value);

fn step(cx: &mut Context) -> VmResult<Turn> {
    match cx.step(true, || Message::new("test-step"))? {
        Turn::Fail => Err(Stop::raise(FailureKind::Injected, "injected")),
        Turn::TimedOut => Err(Stop::raise(FailureKind::LockTimeout, "timeout")),
        turn => Ok(turn),
    }
}

impl Host for Counter {
    fn locale(&self) -> Locale {
        self.locale
    }

    fn prelude(&self) -> &'static str {
        r#"Procedure WriteItem(Item)
            Cancel = False;
            __Handler(Item, "ПередЗаписью", "BeforeWrite", Cancel, "unused");
            If Cancel Then Raise "refused" EndIf;
            Put(Item.Price);
        EndProcedure"#
    }

    fn function(&self, name: &Name) -> Option<RangeInclusive<usize>> {
        matches!(name.key(), "take" | "put" | "grab" | "work").then_some(0..=1)
    }

    fn call(&mut self, cx: &mut Context, name: &Name, arguments: &[Value]) -> VmResult<Reply> {
        step(cx)?;
        match name.key() {
            "put" => self.value = arguments[0].clone(),
            "work" => cx.spend(15),
            "grab" if self.holder.is_some() => return Err(cx.wait(Some(20))),
            "grab" => self.holder = Some(cx.client),
            _ => {}
        }
        Ok(self.value.clone().into())
    }

    fn global(&self, name: &Name) -> Option<Value> {
        (name.key() == "ref").then_some(Token { kind: 0, meta: 0, id: 0 }.into())
    }

    fn owner_has_property(&self, _: &str, name: &Name) -> bool {
        name.key() == "price"
    }

    fn owner(&self, heap: &Heap, value: &Value) -> Option<String> {
        heap.get::<Item>(value).map(|_| "Item".into())
    }

    fn construct(&mut self, cx: &mut Context, name: &Name, _: &[Value]) -> VmResult<Option<Value>> {
        Ok((name.key() == "item").then(|| cx.heap.add(Item(0.into()))))
    }

    fn get(&mut self, cx: &mut Context, object: &Value, _: &Name) -> VmResult<Option<Value>> {
        Ok(cx.heap.get::<Item>(object).map(|item| item.0.clone()))
    }

    fn set(&mut self, cx: &mut Context, object: &Value, _: &Name, value: Value) -> VmResult<bool> {
        Ok(cx.heap.get_mut::<Item>(object).map(|item| item.0 = value).is_some())
    }

    fn method(&mut self, _: &mut Context, object: &Value, _: &Name, _: &[Value]) -> VmResult<Reply> {
        Ok(Reply::Prelude("WriteItem", vec![object.clone()]))
    }

    fn text(&mut self, cx: &mut Context, _: &Value) -> VmResult<String> {
        if !self.has_read_name[cx.client] {
            step(cx)?;
            self.has_read_name[cx.client] = true;
        }
        Ok("Desk".into())
    }
}

impl Platform for Counter {
    fn blockers(&self, _: usize) -> Vec<usize> {
        self.holder.into_iter().collect()
    }

    fn finish(&mut self, cx: &mut Context) -> VmResult<()> {
        if self.in_transaction(cx.client) {
            cx.step(false, || Message::new("test-release"))?;
            self.holder = None;
        }
        Ok(())
    }

    fn in_transaction(&self, client: usize) -> bool {
        self.holder == Some(client)
    }

    fn fingerprint(&self, hasher: &mut Fingerprint) {
        self.hash(hasher);
    }

    fn describe(&self, _: &mut Snapshot) {}
}

/// Clients `A`, `B` and so on, and sources by their owners.
pub fn setup(clients: &[&str], sources: &[(Option<&str>, &str)]) -> Setup {
    let mut setup: Setup = serde_json::from_str(r#"{"language": "bsl", "base": {}, "clients": []}"#).unwrap();
    for (name, code) in ('A'..).zip(clients) {
        setup.clients.push(Client { name: name.into(), code: (*code).into(), ..Client::default() });
    }
    for (owner, text) in sources {
        setup.sources.push(Source {
            name: "module".into(),
            text: (*text).into(),
            owner: owner.map(Into::into),
        });
    }
    setup
}

pub fn start(setup: &Setup) -> Result<Box<dyn World>, Halt> {
    vm::start_bsl(setup, Counter::default(), &Default::default())
}

pub fn run_in(locale: Locale, code: &str) -> Result<Facts, Halt> {
    let mut world =
        vm::start_bsl(&setup(&[code], &[]), Counter { locale, ..Counter::default() }, &Default::default())?;
    play::advance(&mut *world, &[], true)?;
    Ok(world.facts(0))
}

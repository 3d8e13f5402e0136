//! Runs clients on the training base, with the helpers of `shop.bsl`.

use serde_json::Value as Json;
use txlab_base::Language;
use txlab_explore::{
    explore::{self, Budget, Options},
    setup::{Client, Setup, Source},
    world::{Datum, Facts, FailureKind, Halt, Status, World},
};
use txlab_onec as onec;

pub const A: usize = 0;
pub const B: usize = 1;
pub const C: usize = 2;

pub struct Lab(pub Setup);

pub struct Run(pub Box<dyn World>);

fn merge(base: &mut Json, over: Json) {
    match (base, over) {
        (Json::Object(base), Json::Object(over)) => {
            over.into_iter().for_each(|(key, value)| merge(base.entry(key).or_insert(Json::Null), value));
        }
        (base, over) => *base = over,
    }
}

pub fn lab(clients: &[&str]) -> Lab {
    let client =
        |(code, name): (&&str, &str)| Client { name: name.into(), code: (*code).into(), ..Client::default() };
    let shop = Source { name: "shop.bsl".into(), text: include_str!("shop.bsl").into(), owner: None };
    let clients = clients.iter().zip(["A", "B", "C"]).map(client).collect();
    let empty = Lab(Setup {
        language: Language::Bsl,
        base: Json::Null,
        sources: vec![shop],
        prepare: String::new(),
        clients,
    });
    onec::TRAINING_BASE.iter().fold(empty, |lab, (name, text)| match name.strip_suffix(".bsl") {
        Some(owner) => lab.module(owner, text),
        None => lab.base(text),
    })
}

/// Runs one client to its end.
pub fn run(code: &str) -> Run {
    lab(&[code]).finish()
}

impl Lab {
    pub fn base(mut self, toml: &str) -> Self {
        merge(&mut self.0.base, toml::from_str(toml).unwrap());
        self
    }

    pub fn module(mut self, owner: &str, text: &str) -> Self {
        let name = format!("{owner}.{}.bsl", self.0.sources.len());
        self.0.sources.push(Source { name, text: text.into(), owner: Some(owner.into()) });
        self
    }

    pub fn prepare(mut self, code: &str) -> Self {
        self.0.prepare = code.into();
        self
    }

    pub fn start(&self) -> Run {
        Run(onec::start(&self.0).unwrap())
    }

    pub fn finish(&self) -> Run {
        self.start().finish()
    }

    /// Why the run cannot start or go on.
    pub fn halt(&self) -> Halt {
        onec::start(&self.0)
            .and_then(|mut world| txlab_explore::play::advance(&mut *world, &[], true))
            .unwrap_err()
    }

    /// Each client in turn runs up to its first pause, or until it must wait.
    pub fn to_pauses(&self) -> Run {
        let run = self.start();
        (0..run.0.client_count()).fold(run, |run, client| run.until(client, "onec-step-pause"))
    }

    /// Whether B must wait for A, which stops at a pause.
    pub fn blocks(&self) -> bool {
        let run = self.to_pauses();
        assert_eq!(
            (run.error(A), run.error(B)),
            (None, None),
            "{:?}",
            run.facts(A).error.or(run.facts(B).error)
        );
        assert!(!run.waits(A));
        run.waits(B)
    }

    /// What is observed at the end of every interleaving, sorted and without repeats.
    pub fn outcomes(&self, failures: u8, observe: impl Fn(&Run) -> String) -> Vec<String> {
        let mut seen = std::collections::BTreeSet::new();
        let mut visit = |world: &dyn World, _: &[_], is_over: bool| {
            seen.extend(is_over.then(|| observe(&Run(world.fork()))));
            Ok(())
        };
        explore::explore(
            self.start().0,
            Options { failures, prune: true },
            &mut Budget::default(),
            &mut visit,
        )
        .unwrap();
        seen.into_iter().collect()
    }
}

/// Two clients that each do something in a transaction, and pause with it open.
pub fn rivals(first: &str, second: &str) -> Lab {
    let [first, second] = [first, second]
        .map(|code| format!("НачатьТранзакцию(); {code}; Пауза(0); ЗафиксироватьТранзакцию();"));
    lab(&[&first, &second])
}

impl Run {
    /// Steps a client until it is about to make this step, waits or ends.
    pub fn until(mut self, client: usize, step: &str) -> Self {
        while matches!(self.0.status(client), Status::Ready { .. }) {
            if self.0.snapshot().clients[client].next.as_ref().is_some_and(|next| next.message.key == step) {
                break;
            }
            self.0.step(client, false, None).unwrap();
        }
        self
    }

    pub fn step(mut self, client: usize) -> Self {
        self.0.step(client, false, None).unwrap();
        self
    }

    pub fn fail(mut self, client: usize, step: &str) -> Self {
        self = self.until(client, step);
        assert_eq!(self.0.status(client), Status::Ready { fallible: true });
        self.0.step(client, true, None).unwrap();
        self
    }

    pub fn complete(self, client: usize) -> Self {
        self.until(client, "")
    }

    pub fn finish(mut self) -> Self {
        txlab_explore::play::advance(&mut *self.0, &[], true).unwrap();
        self
    }

    pub fn facts(&self, client: usize) -> Facts {
        self.0.facts(client)
    }

    pub fn error(&self, client: usize) -> Option<FailureKind> {
        self.facts(client).error.map(|error| error.kind)
    }

    pub fn error_text(&self, client: usize) -> String {
        self.facts(client).error.expect("the client ended with no error").text
    }

    pub fn waits(&self, client: usize) -> bool {
        self.0.status(client) == Status::Waiting
    }

    /// Its lines joined by `|`. The client must have had no uncaught error.
    pub fn output(&self, client: usize) -> String {
        assert_eq!(self.facts(client).error, None);
        self.facts(client).output.join("|")
    }

    pub fn probe(&self, code: &str) -> String {
        match self.0.probe(code).unwrap() {
            Datum::Text(text) => text,
            Datum::Number(number) => number.to_string(),
            Datum::Bool(flag) => flag.to_string(),
            Datum::Nothing => String::new(),
        }
    }

    /// The committed prices of all products.
    pub fn prices(&self) -> String {
        self.probe("Цены()")
    }

    pub fn stock(&self) -> String {
        self.probe("Запас()")
    }

    /// How many locks a client holds.
    pub fn locks(&self, client: usize) -> usize {
        self.0.snapshot().locks.iter().filter(|lock| lock.client == client && lock.granted).count()
    }
}

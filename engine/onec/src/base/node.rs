//! Walks the declaration, so that each error names the key at fault.

use rust_decimal::Decimal;
use serde_json::Value as Json;
use txlab_base::Message;
use txlab_explore::world::{Halt, HaltKind};

pub type Read<T> = Result<T, Halt>;

/// An absent key reads as an empty table or array, or as the default.
pub struct Node<'a> {
    pub value: &'a Json,
    pub key: &'a str,
    path: String,
}

impl<'a> Node<'a> {
    pub fn root(value: &'a Json) -> Self {
        Self { value, key: "", path: "base".to_owned() }
    }

    fn child(&self, key: &'a str, value: &'a Json) -> Self {
        Self { value, key, path: format!("{}.{key}", self.path) }
    }

    pub fn get(&self, key: &'a str) -> Self {
        self.child(key, &self.value[key])
    }

    pub fn is_present(&self) -> bool {
        !self.value.is_null()
    }

    pub fn entries(&self) -> Read<Vec<Self>> {
        match self.value {
            Json::Null => Ok(Vec::new()),
            Json::Object(map) => Ok(map.iter().map(|(key, value)| self.child(key, value)).collect()),
            _ => Err(self.error(Message::new("onec-base-expected-table"))),
        }
    }

    pub fn items(&self) -> Read<Vec<Self>> {
        let item = |(index, value)| Self { value, key: "", path: format!("{}[{index}]", self.path) };
        match self.value {
            Json::Null => Ok(Vec::new()),
            Json::Array(items) => Ok(items.iter().enumerate().map(item).collect()),
            _ => Err(self.error(Message::new("onec-base-expected-array"))),
        }
    }

    pub fn allow(&self, keys: &[&str]) -> Read<()> {
        match self.entries()?.iter().find(|entry| !keys.contains(&entry.key)) {
            Some(entry) => Err(entry.unknown_key(keys)),
            None => Ok(()),
        }
    }

    pub fn text(&self) -> Read<&'a str> {
        self.value.as_str().ok_or_else(|| self.error(Message::new("onec-base-expected-text")))
    }

    pub fn flag(&self, default: bool) -> Read<bool> {
        let flag = if self.is_present() { self.value.as_bool() } else { Some(default) };
        flag.ok_or_else(|| self.error(Message::new("onec-base-expected-flag")))
    }

    pub fn number(&self) -> Read<Decimal> {
        let number = self.value.as_number().and_then(|number| number.to_string().parse().ok());
        number.ok_or_else(|| self.error(Message::new("onec-base-expected-number")))
    }

    pub fn whole(&self, default: u32, most: u32) -> Read<u32> {
        let number = if self.is_present() { self.value.as_u64() } else { Some(default.into()) };
        let fitting = number.filter(|number| (1..=most.into()).contains(number));
        fitting
            .map(|number| number as u32)
            .ok_or_else(|| self.error(Message::new("onec-base-expected-whole").with("most", most)))
    }

    /// The position of the value among the options. The first is the default.
    pub fn choice(&self, options: &[&str]) -> Read<usize> {
        let position =
            options.iter().position(|option| !self.is_present() || self.value.as_str() == Some(option));
        position.ok_or_else(|| {
            self.error(Message::new("onec-base-expected-choice").with("options", options.join(", ")))
        })
    }

    pub fn unknown_key(&self, known: &[&str]) -> Halt {
        self.error(Message::new("onec-base-unknown-key").with("known", known.join(", ")))
    }

    /// Its text, or else its key, names nothing in the base.
    pub fn unknown(&self) -> Halt {
        self.error(
            Message::new("onec-base-unknown-name").with("name", self.value.as_str().unwrap_or(self.key)),
        )
    }

    pub fn error(&self, message: Message) -> Halt {
        Halt { kind: HaltKind::Setup, message: message.with("path", self.path.as_str()), place: None }
    }
}

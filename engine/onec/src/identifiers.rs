//! `УникальныйИдентификатор`. The model's are 64 bits wide; a wider one is hashed, and its number kept.

use std::collections::BTreeMap;
use txlab_vm::fingerprint;

/// The wide identifiers that programs have made from text, by their hashes.
#[derive(Debug, Clone, Default, Hash)]
pub struct Identifiers(BTreeMap<u64, u128>);

/// The number that a text such as `00000000-0000-0000-0000-000000000001` spells.
pub fn parse_identifier(text: &str) -> Option<u128> {
    let is_shaped = text.split('-').map(str::len).eq([8, 4, 4, 4, 12]);
    is_shaped.then(|| u128::from_str_radix(&text.replace('-', ""), 16).ok())?
}

impl Identifiers {
    pub fn add(&mut self, wide: u128) -> u64 {
        let id = fingerprint(&wide);
        self.0.insert(id, wide);
        id
    }

    /// The five groups of digits, as they are written.
    fn groups(&self, id: u64) -> [String; 5] {
        let digits = format!("{:032x}", self.0.get(&id).copied().unwrap_or(id.into()));
        [0..8, 8..12, 12..16, 16..20, 20..32].map(|group| digits[group].to_owned())
    }

    pub fn text(&self, id: u64) -> String {
        self.groups(id).join("-")
    }

    /// The digits in the order in which the database stores and compares them.
    pub fn stored_digits(&self, id: u64) -> String {
        let [first, second, third, fourth, fifth] = self.groups(id);
        [fourth, fifth, third, second, first].concat()
    }
}

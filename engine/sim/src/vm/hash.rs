//! A quick 64-bit hash of state, the same on every target.

use std::hash::{Hash, Hasher};

#[derive(Debug, Clone, Copy, Default)]
pub struct Fingerprint {
    state: u64,
    /// Roughly the memory that the hashed data takes, so that host objects need not say.
    bytes: u64,
    /// Counts long texts without reading them.
    only_weighs: bool,
}

pub fn fingerprint(value: &impl Hash) -> u64 {
    let mut hasher = Fingerprint::default();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Fingerprint {
    /// The effort that hashing has taken, in instructions.
    pub(super) fn work(&self) -> u64 {
        self.bytes / 128
    }
}

/// Roughly the bytes that a value takes, counting shared parts each time that they occur.
pub(super) fn weight(value: &impl Hash) -> u64 {
    let mut hasher = Fingerprint { only_weighs: true, ..Fingerprint::default() };
    value.hash(&mut hasher);
    hasher.bytes
}

impl Hasher for Fingerprint {
    fn finish(&self) -> u64 {
        self.state
    }

    fn write(&mut self, bytes: &[u8]) {
        if self.only_weighs {
            self.bytes += bytes.len() as u64;
            return;
        }
        let (words, rest) = bytes.as_chunks::<8>();
        for word in words {
            self.write_u64(u64::from_le_bytes(*word));
        }
        self.write_u64(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)));
    }

    /// The finalizer of SplitMix64, which is a bijection.
    fn write_u64(&mut self, word: u64) {
        self.bytes += 12;
        let mut state = (self.state ^ word).wrapping_add(0x9E37_79B9_7F4A_7C15);
        state = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        state = (state ^ state >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        self.state = state ^ state >> 31;
    }

    fn write_u8(&mut self, word: u8) {
        self.write_u64(word.into());
    }

    fn write_u16(&mut self, word: u16) {
        self.write_u64(word.into());
    }

    fn write_u32(&mut self, word: u32) {
        self.write_u64(word.into());
    }

    fn write_usize(&mut self, word: usize) {
        self.write_u64(word as u64);
    }
}

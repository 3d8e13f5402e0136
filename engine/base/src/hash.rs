//! The engine's one hasher: quick, 64 bits wide, and the same on every run.
//!
//! It also weighs what it hashes, so a type that can be hashed need not say how much memory it takes.

use std::hash::{Hash, Hasher};

/// The size of the engine's value enums. A derived `Hash` writes a discriminant as an `isize`.
const ENUM_BYTES: u64 = 24;
/// A text's pointer and length, and the header of its allocation.
const TEXT_OVERHEAD: u64 = 32;
/// Mixing this many words takes about as long as one instruction of the VM.
const WORDS_PER_WORK: u64 = 4;

#[derive(Debug, Clone, Copy)]
pub struct Fingerprint {
    state: u64,
    words: u64,
    bytes: u64,
    byte_limit: u64,
}

impl Default for Fingerprint {
    fn default() -> Self {
        Self::within(u64::MAX)
    }
}

pub fn fingerprint<T: Hash + ?Sized>(value: &T) -> u64 {
    let mut hasher = Fingerprint::default();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Roughly the bytes that a value takes, counting shared parts each time that they occur. It reads no text.
pub fn weight<T: Hash + ?Sized>(value: &T) -> u64 {
    let mut hasher = Fingerprint::within(0);
    value.hash(&mut hasher);
    hasher.bytes
}

impl Fingerprint {
    /// Past `byte_limit` it only weighs and its hash means nothing, so refusing huge data takes little time.
    pub fn within(byte_limit: u64) -> Self {
        Self { state: 0, words: 0, bytes: 0, byte_limit }
    }

    /// The [`weight`] of all that it was given.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// The effort that hashing has taken, in instructions.
    pub fn work(&self) -> u64 {
        self.words / WORDS_PER_WORK
    }

    #[inline]
    fn add(&mut self, word: u64, bytes: u64) {
        self.bytes += bytes;
        if self.bytes <= self.byte_limit {
            self.mix(word);
        }
    }

    /// The finalizer of SplitMix64, which is a bijection.
    #[inline]
    fn mix(&mut self, word: u64) {
        self.words += 1;
        let mut state = (self.state ^ word).wrapping_add(0x9E37_79B9_7F4A_7C15);
        state = (state ^ state >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        state = (state ^ state >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        self.state = state ^ state >> 31;
    }
}

impl Hasher for Fingerprint {
    #[inline]
    fn finish(&self) -> u64 {
        self.state
    }

    fn write(&mut self, bytes: &[u8]) {
        self.bytes += TEXT_OVERHEAD + bytes.len() as u64;
        if self.bytes > self.byte_limit {
            return;
        }
        let (words, rest) = bytes.as_chunks::<8>();
        for word in words {
            self.mix(u64::from_le_bytes(*word));
        }
        self.mix(rest.iter().fold(1, |word, &byte| word << 8 | u64::from(byte)));
    }

    #[inline]
    fn write_u8(&mut self, word: u8) {
        self.add(word.into(), 1);
    }

    #[inline]
    fn write_u16(&mut self, word: u16) {
        self.add(word.into(), 2);
    }

    #[inline]
    fn write_u32(&mut self, word: u32) {
        self.add(word.into(), 4);
    }

    #[inline]
    fn write_u64(&mut self, word: u64) {
        self.add(word, 8);
    }

    #[inline]
    fn write_usize(&mut self, word: usize) {
        self.add(word as u64, 8);
    }

    #[inline]
    fn write_isize(&mut self, word: isize) {
        self.add(word as u64, ENUM_BYTES);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::rc::Rc;

    #[test]
    fn a_shared_text_weighs_as_much_each_time() {
        let text: Rc<str> = "я".repeat(500).into();
        assert_eq!(weight(&[text.clone(), text.clone(), text]), 8 + 3 * (TEXT_OVERHEAD + 1000 + 1));
    }

    #[test]
    fn past_its_limit_it_weighs_and_does_no_work() {
        let mut hasher = Fingerprint::within(100);
        "a".repeat(1 << 20).hash(&mut hasher);
        assert!(hasher.bytes() > 1 << 20);
        assert_eq!(hasher.work(), 0);
    }
}

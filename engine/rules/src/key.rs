//! Names as hashes, so that comparing them ignores case, allocates nothing and is the same on every target.

use indexmap::IndexMap;
use std::hash::BuildHasherDefault;
use txlab_base::Fingerprint;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(u64);

pub type Indexes = IndexMap<Key, usize, BuildHasherDefault<Fingerprint>>;

impl Key {
    const EMPTY: Self = Self(0xcbf2_9ce4_8422_2325);

    /// Ignores the case of Latin and Russian letters.
    pub const fn of(name: &str) -> Self {
        Self::folding(name.as_bytes(), 0, name.len())
    }

    pub fn exact(text: &str) -> Self {
        text.bytes().fold(Self::EMPTY, |key, byte| key.feed(byte as u64))
    }

    /// The key of a sequence, such as a variable and its field.
    #[must_use]
    pub const fn then(self, next: Self) -> Self {
        Self(self.0.rotate_left(23)).feed(next.0)
    }

    /// The key of a call of this name, which is not that of a field.
    #[must_use]
    pub const fn called(self) -> Self {
        self.feed(7)
    }

    #[must_use]
    pub const fn feed(self, unit: u64) -> Self {
        Self((self.0 ^ unit).wrapping_mul(0x0000_0100_0000_01b3))
    }

    pub fn is(self, names: &[Self]) -> bool {
        names.contains(&self)
    }

    const fn folding(bytes: &[u8], mut at: usize, end: usize) -> Self {
        let mut key = Self::EMPTY;
        while at < end {
            let mut letter = bytes[at] as u64;
            if letter & 0xFE == 0xD0 && at + 1 < end {
                at += 1;
                letter = (letter & 0x1F) << 6 | (bytes[at] & 0x3F) as u64;
            }
            key = key.feed(match letter {
                0x41..=0x5A | 0x410..=0x42F => letter + 0x20,
                0x400..=0x40F => letter + 0x50,
                _ => letter,
            });
            at += 1;
        }
        key
    }

    /// The keys of the first `N` words of `list`, and how many words it has.
    pub const fn of_words<const N: usize>(list: &str) -> ([Self; N], usize) {
        let bytes = list.as_bytes();
        let mut keys = [Self::EMPTY; N];
        let (mut count, mut start, mut at) = (0, 0, 0);
        while at <= bytes.len() {
            if at == bytes.len() || bytes[at].is_ascii_whitespace() {
                if start < at {
                    if count < N {
                        keys[count] = Self::folding(bytes, start, at);
                    }
                    count += 1;
                }
                start = at + 1;
            }
            at += 1;
        }
        (keys, count)
    }
}

/// The keys of space-separated names, computed at compile time.
macro_rules! names {
    ($list:literal) => {{
        const KEYS: &[$crate::key::Key] =
            &$crate::key::Key::of_words::<{ $crate::key::Key::of_words::<0>($list).1 }>($list).0;
        KEYS
    }};
}
pub(crate) use names;

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_is_ignored_in_both_alphabets() {
        let list = names!(
            "ОтчётЯ
             Begin"
        );
        assert!(Key::of("оТЧЁТя").is(list) && Key::of("BEGIN").is(list));
        assert!(!Key::of("ОтчетЯ").is(list) && !Key::of("").is(list));
        assert_ne!(Key::exact("DB"), Key::exact("db"));
    }
}

//! What a variable may hold, as far as conditions can tell values apart.

use std::ops::{BitAnd, BitOr, Not};

/// A set of values. The high bits each stand for one constant that the method names.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Values(u64);

impl Values {
    pub const NONE: Self = Self(0);
    pub const ANY: Self = Self(u64::MAX);
    pub const NULL: Self = Self(1);
    pub const FALSE: Self = Self(1 << 1);
    /// An empty string or collection.
    pub const EMPTY: Self = Self(1 << 2);
    pub const ZERO: Self = Self(1 << 3);
    pub const TRUE: Self = Self(1 << 4);
    pub const NEGATIVE: Self = Self(1 << 5);
    pub const ONE: Self = Self(1 << 6);
    /// Any other number, text, collection or object.
    pub const FILLED: Self = Self(u64::MAX << 7);
    pub const POSITIVE: Self = Self(Self::ONE.0 | Self::FILLED.0);
    pub const FALSY: Self = Self(0b1111);
    pub const TRUTHY: Self = Self(!Self::FALSY.0);

    pub fn of_bool(value: bool) -> Self {
        if value { Self::TRUE } else { Self::FALSE }
    }

    /// A method's `index`th named constant, while there are bits left.
    pub fn named(index: usize) -> Option<Self> {
        (index < 56).then(|| Self(1 << (8 + index)))
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn is_within(self, other: Self) -> bool {
        self.0 & !other.0 == 0
    }

    pub fn is_single(self) -> bool {
        self.0.is_power_of_two()
    }

    /// The same set for another method, which numbers its constants differently.
    #[must_use]
    pub fn portable(self) -> Self {
        if (self & Self::FILLED).is_empty() { self } else { self | Self::FILLED }
    }
}

impl BitAnd for Values {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Values {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Values {
    type Output = Self;
    fn not(self) -> Self {
        Self(!self.0)
    }
}

//! The modes of a lock on a whole table, which the SQL parser reads and the store grants.

/// From the weakest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TableMode {
    AccessShare,
    RowShare,
    RowExclusive,
    ShareUpdateExclusive,
    Share,
    ShareRowExclusive,
    Exclusive,
    AccessExclusive,
}

struct Entry {
    mode: TableMode,
    name: &'static str,
    /// An `x` for each mode that it conflicts with.
    conflicts: &'static [u8; 8],
}

const fn entry(mode: TableMode, name: &'static str, conflicts: &'static [u8; 8]) -> Entry {
    Entry { mode, name, conflicts }
}

const MODES: [Entry; 8] = [
    entry(TableMode::AccessShare, "ACCESS SHARE", b".......x"),
    entry(TableMode::RowShare, "ROW SHARE", b"......xx"),
    entry(TableMode::RowExclusive, "ROW EXCLUSIVE", b"....xxxx"),
    entry(TableMode::ShareUpdateExclusive, "SHARE UPDATE EXCLUSIVE", b"...xxxxx"),
    entry(TableMode::Share, "SHARE", b"..xx.xxx"),
    entry(TableMode::ShareRowExclusive, "SHARE ROW EXCLUSIVE", b"..xxxxxx"),
    entry(TableMode::Exclusive, "EXCLUSIVE", b".xxxxxxx"),
    entry(TableMode::AccessExclusive, "ACCESS EXCLUSIVE", b"xxxxxxxx"),
];

impl TableMode {
    pub fn all() -> impl DoubleEndedIterator<Item = Self> {
        MODES.iter().map(|entry| entry.mode)
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|mode| mode.name() == name)
    }

    pub fn name(self) -> &'static str {
        MODES[self as usize].name
    }

    pub fn conflicts_with(self, other: Self) -> bool {
        MODES[self as usize].conflicts[other as usize] == b'x'
    }
}

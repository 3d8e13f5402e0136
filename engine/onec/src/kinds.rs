//! The kinds of metadata objects.

use crate::words::Word;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum EntityKind {
    Catalog,
    Document,
    Accumulation,
    Information,
    Constant,
    Enum,
    Section,
}

impl EntityKind {
    pub const NAMED: [Self; 6] =
        [Self::Catalog, Self::Document, Self::Accumulation, Self::Information, Self::Constant, Self::Enum];

    /// Its name in queries and lock spaces, and the name of its collection of managers.
    pub fn words(self) -> (Word, Word) {
        match self {
            Self::Catalog => (Word::Catalog, Word::Catalogs),
            Self::Document => (Word::Document, Word::Documents),
            Self::Accumulation => (Word::AccumulationRegister, Word::AccumulationRegisters),
            Self::Information => (Word::InformationRegister, Word::InformationRegisters),
            Self::Constant => (Word::Constant, Word::Constants),
            Self::Enum => (Word::Enum, Word::Enums),
            Self::Section => (Word::TabularSection, Word::TabularSection),
        }
    }

    pub fn of_collection(word: Word) -> Option<Self> {
        Self::NAMED.into_iter().find(|kind| kind.words().1 == word)
    }

    pub fn is_object(self) -> bool {
        matches!(self, Self::Catalog | Self::Document)
    }

    pub fn is_register(self) -> bool {
        matches!(self, Self::Accumulation | Self::Information)
    }
}

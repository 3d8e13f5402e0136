//! The platform's types, and each member that the model has of them.
//!
//! A call is checked and charged by its entry here before `host` routes it, so a method that is not listed
//! cannot be called. The fields and names that a base declares are not listed: they come from its metadata.
//! A result such as `CatalogRef` is of the same metadata object as the value that it came from.

use crate::{
    kinds::EntityKind,
    values::{ENUMERATIONS, PARTIAL_ENUMERATIONS},
    words::Word,
};
use std::sync::LazyLock;
use txlab_vm::bsl::{
    self,
    api::{self, Listing, Spelling},
};

pub type Class = api::Class<Word>;
pub type Member = api::Member<Word>;

/// Declares members as [`txlab_vm::bsl_members`] does, but spelt by their [`Word`]. Where a word has several
/// Russian spellings and the member's is not the first, it follows the word.
macro_rules! members {
    (@russian $word:ident) => { Word::$word.russian() };
    (@russian $word:ident $russian:literal) => { $russian };
    ($(
        $word:ident $($russian:literal)? $(($($required:ident),* $(; $($optional:ident),+)?))?
        $(-> $result:ident)? $([$($flag:ident),+])?;
    )*) => {
        &[$(
            Member::new(Spelling::new(members!(@russian $word $($russian)?), Word::$word.english()), Word::$word)
            $(.taking(&[$(parameters::$required),*], &[$($(parameters::$optional),+)?]))?
            $(.giving(stringify!($result)))?
            $($(.$flag())+)?
        ),*]
    };
}

mod entities;
mod parameters;
mod plain;

pub use entities::*;
pub use plain::*;

const COUNT: &[Member] = members! { Count() -> Number; };

const fn class(word: Word, groups: &'static [&'static [Member]]) -> Class {
    Class::new(word.spelling(), groups)
}

const fn named(russian: &'static str, english: &'static str, groups: &'static [&'static [Member]]) -> Class {
    Class::new(Spelling::new(russian, english), groups)
}

pub static GLOBAL_CONTEXT: Class = Class::new(
    api::GLOBAL_CONTEXT,
    &[members! {
        BeginTransaction(; LockMode) [controls_transaction];
        CommitTransaction() [controls_transaction];
        RollbackTransaction() [controls_transaction];
        TransactionActive() -> Boolean;
        LockDataForEdit(Ref; DataVersion, FormID) [locks];
        UnlockDataForEdit(; Ref, FormID) [locks];
        SetExclusiveMode(Flag; Settings) [locks];
        ExclusiveMode() -> Boolean;
        GetLockWaitTime() -> Number;
        WriteLogEvent(EventName; Level, MetadataObject, Data, Comment, TransactionMode) [reads];
        PredefinedValue(Name) -> Any;
        SetPrivilegedMode(Flag);
        SetSafeModeDisabled(Flag);
        InfoBaseConnectionString() -> String;
        CurrentLanguage() -> MetadataObject;
        GetURL(Ref; Name, Field, Index) -> String;
        Pause(Seconds);
        CallSleep(Milliseconds);
        Catalogs -> CatalogsManager;
        Documents -> DocumentsManager;
        Enums -> EnumsManager;
        AccumulationRegisters -> AccumulationRegistersManager;
        InformationRegisters -> InformationRegistersManager;
        Constants -> ConstantsManager;
        Metadata -> ConfigurationMetadataObject;
    }],
);

/// The types that belong to no metadata object, and so are named by one word.
pub static PLAIN: [&Class; 27] = [
    &QUERY,
    &FILTER_ITEM,
    &DATA_EXCHANGE,
    &DATA_LOCK,
    &LOCK_ITEM,
    &RANGE,
    &QUERY_RESULT,
    &SELECTION,
    &TEMP_TABLES,
    &POINT_IN_TIME,
    &BOUNDARY,
    &UUID,
    &VALUE_STORAGE,
    &DEFLATION,
    &METADATA_OBJECT,
    &METADATA_COLLECTION,
    &FILTER,
    &HTTP_CONNECTION,
    &HTTP_REQUEST,
    &HTTP_RESPONSE,
    &SECURE_CONNECTION,
    &MAIL,
    &MAIL_PROFILE,
    &MAIL_MESSAGE,
    &MAIL_ADDRESSES,
    &RECIPIENTS,
    &REGISTER_RECORDS,
];

pub fn plain_class(word: Word) -> Option<&'static Class> {
    match word {
        Word::ValueManager => Some(&VALUE_MANAGER),
        Word::Recipients => Some(&RECIPIENTS),
        Word::RegisterRecords => Some(&REGISTER_RECORDS),
        _ => PLAIN.into_iter().find(|class| class.name.english == word.english()),
    }
}

/// The type of the references, objects, record sets or managers of a kind of metadata, or of their collection.
pub fn class_of_kind(kind: EntityKind, role: Role) -> Option<&'static Class> {
    use EntityKind::*;
    Some(match (kind, role) {
        (Catalog, Role::Collection) => &CATALOGS,
        (Document, Role::Collection) => &DOCUMENTS,
        (Enum, Role::Collection) => &ENUMS,
        (Accumulation, Role::Collection) => &ACCUMULATION_REGISTERS,
        (Information, Role::Collection) => &INFORMATION_REGISTERS,
        (Constant, Role::Collection) => &CONSTANTS,
        (Catalog, Role::Manager) => &CATALOG_MANAGER,
        (Document, Role::Manager) => &DOCUMENT_MANAGER,
        (Enum, Role::Manager) => &ENUM_MANAGER,
        (Accumulation, Role::Manager) => &ACCUMULATION_MANAGER,
        (Information, Role::Manager) => &INFORMATION_MANAGER,
        (Constant, Role::Manager) => &CONSTANT_MANAGER,
        (Catalog, Role::Ref) => &CATALOG_REF,
        (Document, Role::Ref) => &DOCUMENT_REF,
        (Enum, Role::Ref) => &ENUM_REF,
        (Catalog, Role::Module) => &CATALOG_OBJECT,
        (Document, Role::Module) => &DOCUMENT_OBJECT,
        (Accumulation, Role::Module) => &ACCUMULATION_SET,
        (Information, Role::Module) => &INFORMATION_SET,
        _ => return None,
    })
}

#[derive(Clone, Copy)]
pub enum Role {
    Collection,
    Manager,
    Ref,
    /// What has the module: an object or a record set.
    Module,
}

/// The methods that a record set has as the language's `TabularSection` declares them.
const OF_LINES: [&str; 14] = [
    "Add",
    "Insert",
    "Get",
    "IndexOf",
    "Delete",
    "Move",
    "Clear",
    "Count",
    "Total",
    "Unload",
    "Load",
    "UnloadColumn",
    "LoadColumn",
    "UnloadColumns",
];

/// The methods that a record set shares with a tabular section.
pub fn line_methods() -> &'static [api::Member] {
    static METHODS: LazyLock<Vec<api::Member>> = LazyLock::new(|| {
        let section =
            bsl::listings().into_iter().filter(|listing| listing.name == Word::TabularSection.spelling());
        section
            .flat_map(|listing| listing.members)
            .filter(|member| OF_LINES.contains(&member.name.english))
            .collect()
    });
    &METHODS
}

/// Every type of the platform with its members. The global context comes first; the language's own
/// functions and types are in [`txlab_vm::bsl::listings`].
pub fn listings() -> Vec<Listing> {
    let mut listings = vec![GLOBAL_CONTEXT.listing()];
    for kind in EntityKind::NAMED {
        for role in [Role::Collection, Role::Manager, Role::Ref, Role::Module] {
            let Some(mut listing) = class_of_kind(kind, role).map(Class::listing) else { continue };
            if kind.is_register() && matches!(role, Role::Module) {
                listing.members.extend(line_methods());
            }
            listings.push(listing);
        }
    }
    listings.extend(
        PLAIN.into_iter().chain([&VALUE_MANAGER, &RECORD_MANAGER, &CONFIGURATION]).map(Class::listing),
    );
    for &(set, values) in ENUMERATIONS {
        let (listing, property) =
            Listing::of_enumeration(set.spelling(), values.iter().map(|&value| value_spelling(value)));
        listings.push(Listing { is_complete: !PARTIAL_ENUMERATIONS.contains(&set), ..listing });
        listings[0].members.push(property);
    }
    listings
}

/// Of a value of a system enumeration.
pub fn value_spelling(value: Word) -> Spelling {
    if value == Word::Delete { Spelling::new("Удаление", value.english()) } else { value.spelling() }
}

//! The library's tables, for those who read them from outside.

use super::{GLOBAL_CONTEXT, enumerations, errors, helpers, rows, strings, tables, types};
use crate::bsl::{
    RESULT, THIS_OBJECT,
    api::{Form, Listing, Member, Spelling},
};
use std::collections::BTreeSet;

/// Every type of the language's library with its members. The global context comes first.
pub fn listings() -> Vec<Listing> {
    let mut global = GLOBAL_CONTEXT.listing();
    let objects = [&strings::CHARS, &errors::ERROR_PROCESSING];
    global.members.extend(objects.map(|class| Member::new(class.name, ()).giving(class.name.english)));
    let classes = types::named_classes().chain(objects).chain([&tables::TABULAR_SECTION]);
    let mut listings: Vec<Listing> = classes.map(|class| class.listing()).collect();
    for enumeration in enumerations::ALL {
        let values = enumeration.values.iter().map(|value| value.name);
        let (listing, property) = Listing::of_enumeration(enumeration.name, values);
        listings.push(Listing { is_complete: !enumeration.is_partial, ..listing });
        global.members.push(property);
    }
    listings.insert(0, global);
    listings
}

/// Every Russian name of the language's library, with its English spelling. One that ends with `()`
/// has that spelling only when it is called.
pub fn names() -> Vec<(String, String)> {
    let pair = |name: Spelling, mark: &str| (format!("{}{mark}", name.russian), name.english.to_owned());
    let mut names = Vec::new();
    for Listing { name, members, .. } in listings() {
        names.push(pair(name, ""));
        let named = members.iter().filter(|member| member.form != Form::Constructor);
        names.extend(named.map(|member| pair(member.name, if member.is_common_noun { "()" } else { "" })));
    }
    names.extend(helpers::names().chain([THIS_OBJECT, RESULT, rows::LINE_NUMBER]).map(|name| pair(name, "")));
    let mut seen = BTreeSet::new();
    names.retain(|(russian, _)| seen.insert(russian.clone()));
    names
}

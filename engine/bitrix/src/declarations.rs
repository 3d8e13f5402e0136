//! The PHP classes that a base declares.

use super::base::{Base, Entity, HighloadBlock};

fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(", "))
}

fn quoted(names: &[String]) -> String {
    list(names.iter().map(|name| format!("'{name}'")))
}

fn table_class(name: &str, entity: &Entity) -> String {
    let name = name.trim_start_matches('\\');
    let (namespace, class) = name.rsplit_once('\\').unwrap_or(("", name));
    let (table, required) = (&entity.table, quoted(&entity.required));
    let primary = entity.primary.as_deref().unwrap_or("ID");
    let connection = entity.connection.as_deref().unwrap_or("default");
    format!(
        "namespace {namespace} {{ class {class} extends \\Txlab\\DeclaredTable {{ const TABLE = '{table}', \
         PRIMARY = '{primary}', CONNECTION = '{connection}', REQUIRED = {required}; }} }}\n"
    )
}

fn highload_class(HighloadBlock { name, table, required }: &HighloadBlock) -> String {
    let required = quoted(required);
    format!(
        "namespace {{ class {name}Table extends \\Bitrix\\Highloadblock\\DataManager {{ \
         const TABLE = '{table}', REQUIRED = {required}; }} }}\n"
    )
}

/// The lists of blocks, which a real site keeps in tables.
fn blocks(base: &Base) -> String {
    let mut property_ids = 1..;
    let iblocks = list((1..).zip(&base.iblocks).map(|(id, block)| {
        let properties = block.properties.iter().zip(&mut property_ids);
        let properties = list(properties.map(|(code, id)| format!("'{code}' => {id}")));
        let (required, unique) = (quoted(&block.required), block.unique_code);
        format!("{id} => ['properties' => {properties}, 'required' => {required}, 'unique_code' => {unique}]")
    }));
    let highload = list((1..).zip(&base.highload).map(|(id, block)| {
        format!("['ID' => '{id}', 'NAME' => '{}', 'TABLE_NAME' => '{}']", block.name, block.table)
    }));
    format!("namespace Txlab {{ class Declared {{ const IBLOCKS = {iblocks}, HIGHLOAD = {highload}; }} }}\n")
}

pub fn classes(base: &Base) -> String {
    let tables = base.orm.iter().map(|(name, entity)| table_class(name, entity));
    tables.chain(base.highload.iter().map(highload_class)).chain([blocks(base)]).collect()
}

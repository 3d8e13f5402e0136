//! Reads the metadata and lays out its tables.

use super::{
    Base, Entity, EntityKind, LINE, MAX_TABLES, REF,
    node::{Node, Read},
};
use crate::{
    values::{Handle, plain_type},
    words::Word,
};
use std::rc::Rc;
use txlab_base::{Case, Message};
use txlab_vm::{Column, Date, Locale, Name, Type, TypeSet, Value};

/// Documents come before registers, which must know whether a document posts to them.
pub const KEYS: [(&str, EntityKind); 6] = [
    ("catalogs", EntityKind::Catalog),
    ("documents", EntityKind::Document),
    ("accumulation_registers", EntityKind::Accumulation),
    ("information_registers", EntityKind::Information),
    ("constants", EntityKind::Constant),
    ("enums", EntityKind::Enum),
];

const MAX_FIELDS: usize = 200;

// The most that the platform allows. Longer values are cut.
const LONGEST_CODE: u32 = 50;
const LONGEST_DESCRIPTION: u32 = 150;

fn identifier(node: &Node, text: &str) -> Read<Name> {
    let valid =
        text.starts_with(|c: char| !c.is_numeric()) && text.chars().all(|c| c.is_alphanumeric() || c == '_');
    if valid { Ok(Name::new(text)) } else { Err(node.error(Message::new("onec-base-bad-name"))) }
}

fn duplicate(node: &Node) -> txlab_explore::world::Halt {
    node.error(Message::new("onec-base-duplicate"))
}

fn one_type(only: Type) -> TypeSet {
    TypeSet { types: vec![only], ..TypeSet::default() }
}

impl Base {
    pub(super) fn read_metadata(&mut self, root: &Node) -> Read<()> {
        // Names come first, since a field may refer to anything.
        let mut declarations = Vec::new();
        for (key, kind) in KEYS {
            for node in root.get(key).entries()? {
                if self.find(kind, &node.key.lower()).is_some() {
                    return Err(duplicate(&node));
                }
                self.declare(&node, kind, kind.words().0.text(self.settings.locale))?;
                declarations.push(node);
            }
        }
        for (table, node) in declarations.iter().enumerate() {
            match self.entities[table].kind {
                EntityKind::Catalog | EntityKind::Document => self.read_object(table, node, root)?,
                EntityKind::Accumulation | EntityKind::Information => self.read_register(table, node)?,
                EntityKind::Constant => self.add_standard(table, Word::Value, self.read_type(node)?),
                _ => self.read_enum(table, node)?,
            }
        }
        Ok(())
    }

    fn declare(&mut self, node: &Node, kind: EntityKind, prefix: &str) -> Read<usize> {
        let table = self.entities.len();
        if table == MAX_TABLES {
            return Err(node.error(Message::new("onec-base-too-many").with("most", MAX_TABLES)));
        }
        self.entities.push(Entity {
            table,
            kind,
            name: identifier(node, node.key)?,
            full_name: format!("{prefix}.{}", node.key),
            fields: Vec::new(),
            key_length: 0,
            line_fields: Vec::new(),
            line_columns: Rc::default(),
            parent: None,
            sections: Vec::new(),
            registers: Vec::new(),
            lock_fields: Vec::new(),
            automatic_locks: false,
            code_length: 0,
            unique_codes: false,
            has_recorder: kind == EntityKind::Accumulation,
            split_totals: false,
            period: None,
            dimensions: 0..0,
            resources: 0..0,
            values: Vec::new(),
            module: None,
        });
        Ok(table)
    }

    fn read_object(&mut self, table: usize, node: &Node, root: &Node) -> Read<()> {
        let is_catalog = self.entities[table].kind == EntityKind::Catalog;
        let own: &[_] = if is_catalog {
            &["code_length", "unique_codes"]
        } else {
            &["number_length", "unique_numbers", "registers"]
        };
        node.allow(&[&["attributes", "tabular_sections", "lock_fields", "lock_mode"], own].concat())?;
        self.add_reference(table, table);
        self.add_primitive(table, Word::DataVersion, "".into());
        self.add_primitive(table, Word::DeletionMark, false.into());
        let code_length = node.get(own[0]).whole(3, 18)?;
        let kept_length = code_length.max(self.longest_declared_code(table, root)?).min(LONGEST_CODE);
        if is_catalog {
            self.add_text(table, Word::Code, kept_length);
            self.add_text(table, Word::Description, LONGEST_DESCRIPTION);
        } else {
            self.add_text(table, Word::Number, kept_length);
            self.add_primitive(table, Word::Date, Date(0).into());
            self.add_primitive(table, Word::Posted, false.into());
        }
        self.add_fields(table, &node.get("attributes"))?;
        for section in node.get("tabular_sections").entries()? {
            self.read_section(table, &section)?;
        }
        for name in node.get("registers").items()? {
            let key = name.text()?.lower();
            let register =
                self.find(EntityKind::Accumulation, &key).or(self.find(EntityKind::Information, &key));
            let register = register.ok_or_else(|| name.unknown())?.table;
            self.entities[register].has_recorder = true;
            self.entities[table].registers.push(register);
        }
        let entity = &mut self.entities[table];
        entity.key_length = 1;
        entity.code_length = code_length as usize;
        entity.unique_codes = node.get(own[1]).flag(true)?;
        entity.automatic_locks = node.get("lock_mode").choice(&["managed", "automatic"])? == 1;
        entity.lock_fields.push(REF);
        for name in node.get("lock_fields").items()? {
            let field = entity.field(&name.text()?.lower()).ok_or_else(|| name.unknown())?;
            entity.lock_fields.push(field);
        }
        Ok(())
    }

    /// The starting data may have longer codes than the declared length, and a field must be able to hold them.
    fn longest_declared_code(&self, table: usize, root: &Node) -> Read<u32> {
        let mut longest = 0;
        for objects in root.get("data").entries()? {
            if self.by_full_name(objects.key).is_some_and(|entity| entity.table == table) {
                longest = objects
                    .entries()?
                    .iter()
                    .map(|object| object.key.chars().count())
                    .fold(longest, usize::max);
            }
        }
        Ok(longest as u32)
    }

    fn read_section(&mut self, parent: usize, node: &Node) -> Read<()> {
        let (owner, key) = (&self.entities[parent], node.key.lower());
        if owner.field(&key).is_some() || self.section(owner, &key).is_some() {
            return Err(duplicate(node));
        }
        let table = self.declare(node, EntityKind::Section, &owner.full_name.clone())?;
        self.add_reference(table, parent);
        self.add_primitive(table, Word::LineNumber, 0.into());
        self.add_fields(table, node)?;
        self.entities[parent].sections.push(table);
        let section = &mut self.entities[table];
        (section.parent, section.key_length) = (Some(parent), 2);
        section.show_in_lines(|field| field > LINE);
        Ok(())
    }

    fn read_register(&mut self, table: usize, node: &Node) -> Read<()> {
        let Entity { kind, has_recorder, .. } = self.entities[table];
        let accumulates = kind == EntityKind::Accumulation;
        let own = if accumulates { "split_totals" } else { "periodic" };
        node.allow(&["dimensions", "resources", "attributes", "lock_mode", own])?;
        if has_recorder {
            self.add_standard(table, Word::Recorder, TypeSet::default());
            self.add_primitive(table, Word::LineNumber, 0.into());
            self.add_primitive(table, Word::Active, true.into());
        }
        if accumulates {
            let name = Word::AccumulationRecordType;
            let receipt = Handle::Member(name, Word::Receipt).into();
            let record_type = Type::new(name.russian(), name.text(self.settings.locale), receipt);
            self.add_standard(table, Word::RecordType, one_type(record_type));
        }
        if accumulates || node.get("periodic").flag(false)? {
            self.entities[table].period = Some(self.entities[table].fields.len());
            self.add_primitive(table, Word::Period, Date(0).into());
        }
        let dimensions = self.add_fields(table, &node.get("dimensions"))?;
        let resources = self.add_fields(table, &node.get("resources"))?;
        self.add_fields(table, &node.get("attributes"))?;
        let entity = &mut self.entities[table];
        if accumulates && resources.clone().any(|field| entity.empty_cell(field).as_number().is_none()) {
            return Err(node.get("resources").error(Message::new("onec-base-resource-not-number")));
        }
        entity.key_length = if has_recorder { 2 } else { dimensions.end };
        entity.lock_fields = entity.period.into_iter().chain(dimensions.clone()).collect();
        (entity.dimensions, entity.resources) = (dimensions, resources);
        entity.split_totals = accumulates && node.get("split_totals").flag(true)?;
        entity.automatic_locks = node.get("lock_mode").choice(&["managed", "automatic"])? == 1;
        entity.show_in_lines(|field| !has_recorder || field != LINE);
        Ok(())
    }

    fn read_enum(&mut self, table: usize, node: &Node) -> Read<()> {
        self.add_reference(table, table);
        self.add_primitive(table, Word::Order, 0.into());
        let entity = &mut self.entities[table];
        entity.key_length = 1;
        for value in node.items()? {
            let name = identifier(&value, value.text()?)?;
            if entity.values.contains(&name) {
                return Err(duplicate(&value));
            }
            entity.values.push(name);
        }
        Ok(())
    }

    fn add_fields(&mut self, table: usize, node: &Node) -> Read<std::ops::Range<usize>> {
        let start = self.entities[table].fields.len();
        for field in node.entries()? {
            let (name, types) = (identifier(&field, field.key)?, Rc::new(self.read_type(&field)?));
            let entity = &mut self.entities[table];
            if entity.field(name.key()).is_some() {
                return Err(duplicate(&field));
            }
            if entity.fields.len() == MAX_FIELDS {
                return Err(field.error(Message::new("onec-base-too-many").with("most", MAX_FIELDS)));
            }
            entity.fields.push(Column { name, alias: None, types });
        }
        Ok(start..self.entities[table].fields.len())
    }

    fn add_standard(&mut self, table: usize, word: Word, types: TypeSet) {
        let locale = self.settings.locale;
        let alias = Some(Name::new(word.text(locale.pick(Locale::En, Locale::Ru))));
        self.entities[table].fields.push(Column {
            name: Name::new(word.text(locale)),
            alias,
            types: Rc::new(types),
        });
    }

    /// The field starts with `initial`, whose type it has.
    fn add_primitive(&mut self, table: usize, word: Word, initial: Value) {
        let primitive = Type::of_primitive(&initial, self.settings.locale);
        let types = primitive.map(|found| one_type(Type::new(found.name(), found.shown(), initial)));
        self.add_standard(table, word, types.unwrap_or_default());
    }

    fn add_text(&mut self, table: usize, word: Word, length: u32) {
        let types = Type::of_primitive(&"".into(), self.settings.locale).into_iter().collect();
        self.add_standard(table, word, TypeSet { types, length, ..TypeSet::default() });
    }

    fn add_reference(&mut self, table: usize, target: usize) {
        let reference = self.entities[target].type_of(Word::Ref, self.settings.locale);
        self.add_standard(table, Word::Ref, one_type(reference));
    }

    /// A type's name, perhaps with qualifiers, as in `Число(15, 2)`.
    fn read_type(&self, node: &Node) -> Read<TypeSet> {
        let locale = self.settings.locale;
        let text = node.text()?.lower();
        let mut parts = text.split(['(', ',', ')']).map(str::trim).filter(|part| !part.is_empty());
        let name = parts.next().unwrap_or_default();
        let mut qualifier = || parts.next().map_or(Ok(0), str::parse).map_err(|_| node.unknown());
        let primitive = |value: Value| Type::of_primitive(&value, locale);
        let mut set = TypeSet::default();
        let found = match Word::find(name) {
            Some(Word::Arbitrary) => return Ok(set),
            Some(Word::Number) => {
                set.digits = (qualifier()?, qualifier()?);
                primitive(0.into())
            }
            Some(Word::String) => {
                set.length = qualifier()?;
                primitive("".into())
            }
            Some(Word::Boolean) => primitive(false.into()),
            Some(Word::Date) => primitive(Date(0).into()),
            Some(word @ (Word::UUID | Word::ValueStorage)) => Some(plain_type(word, locale)),
            _ => self.find_type(name).filter(|found| {
                matches!(Handle::of(found.empty()), Some(Handle::Ref(reference)) if self.entity_of(reference)
                    .is_some_and(|target| target.kind.is_object() || target.kind == EntityKind::Enum))
            }),
        };
        set.types.push(found.ok_or_else(|| node.unknown())?);
        Ok(set)
    }
}

impl Entity {
    fn show_in_lines(&mut self, shown: impl Fn(usize) -> bool) {
        self.line_fields = (0..self.fields.len()).filter(|&field| shown(field)).collect();
        self.line_columns =
            Rc::new(self.line_fields.iter().map(|&field| self.fields[field].clone()).collect());
    }
}

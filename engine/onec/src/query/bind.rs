//! Resolves the names of an expression. It comes before any row is read, so an empty table hides no mistake.

use super::{ROW_WORK, Run, TEXT_BYTES_PER_CELL, collation::folded};
use crate::{
    base::{Entity, EntityKind, is_named},
    failures::query_too_large,
    values::{cell, reference},
    words::Word,
};
use std::{collections::BTreeSet, rc::Rc};
use txlab_store::managed::Cell;
use txlab_syntax::query::{Expr, Function, Name, Operator};
use txlab_vm::{Column, Stop, Type, TypeSet, Value, VmResult, bsl};

/// The most references that one field is read through.
const MAX_PATH: usize = 8;

#[derive(Debug, Clone, PartialEq)]
pub struct Term {
    pub op: Op,
    pub arguments: Vec<Term>,
    /// Known for a field.
    pub types: Option<Rc<TypeSet>>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Op {
    Constant(Cell),
    Column(usize),
    /// A field of the referenced object, in lower case.
    Field(String),
    Not,
    And,
    Or,
    Binary(Operator),
    /// The first argument equals one of the others.
    AnyOf,
    /// The arguments together are in the set.
    In(Rc<BTreeSet<Vec<Cell>>>),
    /// The same for the result of a subquery that depends on the row, by its number.
    InCorrelated(usize),
    Like(Option<char>),
    IsNull,
    Refs(usize),
    /// Conditions and results in turn, then the result otherwise.
    Case,
    Cast(TypeSet),
    Call(Function),
    Aggregate {
        function: Function,
        distinct: bool,
    },
}

impl Term {
    pub fn new(op: Op, arguments: Vec<Self>) -> Self {
        Self { op, arguments, types: None }
    }

    pub fn constant(cell: Cell) -> Self {
        Self::new(Op::Constant(cell), Vec::new())
    }

    pub fn column(index: usize, column: &Column) -> Self {
        Self { op: Op::Column(index), arguments: Vec::new(), types: Some(column.types.clone()) }
    }

    pub fn has_aggregate(&self) -> bool {
        matches!(self.op, Op::Aggregate { .. }) || self.arguments.iter().any(Self::has_aggregate)
    }
}

/// The tables whose columns, side by side, make a row.
#[derive(Debug, Clone, Default)]
pub struct Scope(pub Vec<ScopeTable>);

#[derive(Debug, Clone, Default)]
pub struct ScopeTable {
    /// What may stand before a field, in lower case: the alias, or the table's full and short names.
    pub qualifiers: Vec<String>,
    pub columns: Vec<Column>,
    /// If its rows are those of a table of the base.
    pub entity: Option<usize>,
}

pub fn dotted(path: &[Name], text: fn(&Name) -> &str) -> String {
    path.iter().map(text).collect::<Vec<_>>().join(".")
}

pub fn written(path: &[Name]) -> String {
    dotted(path, |name| &name.text)
}

impl ScopeTable {
    /// How many leading names of a path are this table's qualifier.
    pub fn qualifier_length(&self, path: &[Name]) -> Option<usize> {
        let qualifies = |qualifier: &&String| {
            let length = qualifier.split('.').count();
            length < path.len() && qualifier.split('.').zip(path).all(|(part, name)| part == name.key)
        };
        self.qualifiers.iter().find(qualifies).map(|qualifier| qualifier.split('.').count())
    }
}

impl Scope {
    pub fn width(&self) -> usize {
        self.0.iter().map(|table| table.columns.len()).sum()
    }

    /// Each table, with the position of its first column.
    pub fn tables(&self) -> impl Iterator<Item = (usize, &ScopeTable)> {
        self.0
            .iter()
            .scan(0, |offset, table| Some((std::mem::replace(offset, *offset + table.columns.len()), table)))
    }
}

impl<'a> Run<'a> {
    pub fn parameter(&self, name: &Name) -> VmResult<&'a Value> {
        let found = self.parameters.iter().find(|(given, _)| given.key() == name.key);
        found.map(|(_, value)| value).ok_or_else(|| {
            self.mistake("Не задано значение параметра", "Parameter value is not set", &name.text)
        })
    }

    pub fn wrong_parameter(&self, name: &Name) -> Stop {
        self.mistake("Неверный тип параметра", "Invalid parameter type", &name.text)
    }

    pub fn no_field(&self, path: &[Name]) -> Stop {
        self.mistake("Поле не найдено", "Field not found", &written(path))
    }

    pub fn bind(&mut self, expr: &Expr, scope: &Scope) -> VmResult<Term> {
        let searched = |name: &Name, among: usize| among.saturating_mul(name.key.len() + 16) / 128;
        self.spend(
            2 + match expr {
                Expr::Text(text) => text.len() / TEXT_BYTES_PER_CELL,
                Expr::Parameter(name) => searched(name, self.parameters.len()),
                Expr::Path(path) | Expr::Member(_, path) => {
                    let columns = scope.width() + self.subqueries.outer_width() + ROW_WORK;
                    path.iter().map(|name| searched(name, columns)).fold(0, usize::saturating_add)
                }
                _ => 0,
            },
        )?;
        let (op, arguments): (Op, Vec<&Expr>) = match expr {
            Expr::Null => (Op::Constant(Cell::Null), vec![]),
            Expr::Undefined => (Op::Constant(Cell::Undefined), vec![]),
            Expr::Bool(flag) => (Op::Constant(Cell::Bool(*flag)), vec![]),
            Expr::Text(text) => (Op::Constant(Cell::text(text)), vec![]),
            Expr::Number(digits) => {
                let number = digits.trim_end_matches('.').parse().map_err(|_| Stop::unsupported(digits))?;
                (Op::Constant(Cell::Number(number)), vec![])
            }
            Expr::Parameter(name) => {
                (Op::Constant(cell(self.parameter(name)?).ok_or_else(|| self.wrong_parameter(name))?), vec![])
            }
            Expr::Path(path) => return Ok(self.bind_path(path, scope)?.0),
            Expr::Member(object, members) => {
                let object = self.bind(object, scope)?;
                return self.bind_members(object, members, members);
            }
            Expr::Negate(operand) => {
                let arguments = vec![Term::constant(Cell::integer(0)), self.bind(operand, scope)?];
                return Ok(Term::new(Op::Binary(Operator::Subtract), arguments));
            }
            Expr::Not(operand) => (Op::Not, vec![operand]),
            Expr::And(operands) => (Op::And, operands.iter().collect()),
            Expr::Or(operands) => (Op::Or, operands.iter().collect()),
            Expr::Binary(operator @ (Operator::Equal | Operator::NotEqual), left, right)
                if let (Expr::Call(Function::ValueType, subject), Expr::Call(Function::Type, wanted)) =
                    (&**left, &**right)
                    && let ([subject], [Expr::Path(wanted)]) = (&subject[..], &wanted[..]) =>
            {
                let cast =
                    Term::new(Op::Cast(self.cast_target(wanted, &[])?), vec![self.bind(subject, scope)?]);
                let differs = Term::new(Op::IsNull, vec![cast]);
                return Ok(if *operator == Operator::Equal {
                    Term::new(Op::Not, vec![differs])
                } else {
                    differs
                });
            }
            Expr::Binary(operator, left, right) => (Op::Binary(*operator), vec![left, right]),
            Expr::Tuple(_) => return Err(self.mistake("Синтаксическая ошибка", "Syntax error", ",")),
            Expr::InList(subject, items) => match self.constant_set(subject, items)? {
                Some(set) => (Op::In(set.into()), members_of(subject)),
                None => (Op::AnyOf, [&**subject].into_iter().chain(items).collect()),
            },
            Expr::InQuery(subject, query) => {
                (self.bind_subquery(members_of(subject).len(), query, scope)?, members_of(subject))
            }
            Expr::Like(text, pattern, escape) => (Op::Like(*escape), vec![text, pattern]),
            Expr::IsNull(operand) => (Op::IsNull, vec![operand]),
            Expr::Refs(operand, table) => (Op::Refs(self.referenced_table(table)?.table), vec![operand]),
            Expr::Case(branches, otherwise) => (
                Op::Case,
                branches.iter().flat_map(|(when, then)| [when, then]).chain([&**otherwise]).collect(),
            ),
            Expr::Cast(operand, target, qualifiers) => {
                let types = self.cast_target(target, qualifiers)?;
                let cast = Term::new(Op::Cast(types.clone()), vec![self.bind(operand, scope)?]);
                return Ok(Term { types: Some(Rc::new(types)), ..cast });
            }
            Expr::Call(function, arguments) => return self.bind_call(*function, arguments, scope),
            Expr::Aggregate { function, distinct, argument } => (
                Op::Aggregate { function: *function, distinct: *distinct },
                argument.as_deref().into_iter().collect(),
            ),
        };
        let arguments = arguments.into_iter().map(|argument| self.bind(argument, scope));
        Ok(Term::new(op, arguments.collect::<VmResult<_>>()?))
    }

    /// Also returns the path without its table's qualifier.
    pub fn bind_path<'p>(&self, path: &'p [Name], scope: &Scope) -> VmResult<(Term, &'p [Name])> {
        self.own_field(path, scope)
            .or_else(|| self.outer_field(path))
            .unwrap_or_else(|| Err(self.no_field(path)))
    }

    pub fn own_field<'p>(&self, path: &'p [Name], scope: &Scope) -> Option<VmResult<(Term, &'p [Name])>> {
        let in_table = |(offset, table): (usize, &ScopeTable), names: &'p [Name]| {
            let term = match table.columns.iter().position(|column| is_named(column, &names[0].key)) {
                Some(index) => {
                    self.bind_members(Term::column(offset + index, &table.columns[index]), &names[1..], path)
                }
                // Its other fields are those that can be read through its reference.
                None => {
                    let entity = &self.base.entities[table.entity?];
                    let is_derived = self.derived_field(entity, &names[0]).is_some()
                        || self.base.section(entity, &names[0].key).is_some();
                    is_derived
                        .then(|| self.bind_members(Term::column(offset, &table.columns[0]), names, path))?
                }
            };
            Some(term.map(|term| (term, names)))
        };
        let qualified =
            scope.tables().find_map(|table| in_table(table, &path[table.1.qualifier_length(path)?..]));
        let mut unqualified = scope.tables().filter_map(|table| in_table(table, path));
        match (qualified, unqualified.next(), unqualified.next()) {
            (Some(found), ..) | (None, Some(found), None) => Some(found),
            (None, Some(_), Some(_)) => {
                Some(Err(self.mistake("Неоднозначное поле", "Ambiguous field", &written(path))))
            }
            (None, None, _) => None,
        }
    }

    /// What stands for a standard field that is not stored.
    fn derived_field(&self, entity: &Entity, name: &Name) -> Option<Op> {
        match (entity.kind, Word::find(&name.key)?) {
            (EntityKind::Catalog | EntityKind::Document, Word::Presentation) => {
                Some(Op::Call(Function::Presentation))
            }
            (EntityKind::Document, Word::PointInTime) => Some(Op::Field("date".to_owned())),
            (EntityKind::Catalog, Word::IsFolder | Word::Predefined) => Some(Op::Constant(Cell::Bool(false))),
            _ => None,
        }
    }

    pub fn bind_members(&self, mut term: Term, members: &[Name], path: &[Name]) -> VmResult<Term> {
        if members.len() > MAX_PATH {
            return Err(query_too_large());
        }
        for name in members {
            let empty = term.types.as_ref().map(|types| types.empty_value()).unwrap_or_default();
            let target = reference(&empty).and_then(|reference| self.base.entity_of(reference));
            let (op, types) = match target {
                None if empty == Value::Undefined => (Op::Field(name.key.clone()), None),
                None => return Err(self.no_field(path)),
                Some(entity) if self.base.section(entity, &name.key).is_some() => {
                    return Err(Stop::unsupported(&written(path)));
                }
                Some(entity) => match entity.field(&name.key) {
                    Some(field) => (Op::Field(name.key.clone()), Some(entity.fields[field].types.clone())),
                    None => (self.derived_field(entity, name).ok_or_else(|| self.no_field(path))?, None),
                },
            };
            term = Term { op, arguments: vec![term], types };
        }
        Ok(term)
    }

    fn referenced_table(&self, path: &[Name]) -> VmResult<&Entity> {
        let found = if let [kind, name] = path { self.base.by_parts(&kind.key, &name.key) } else { None };
        found.ok_or_else(|| self.mistake("Таблица не найдена", "Table not found", &written(path)))
    }

    fn cast_target(&self, target: &[Name], qualifiers: &[u32]) -> VmResult<TypeSet> {
        let qualifier = |index: usize| qualifiers.get(index).copied().unwrap_or(0);
        let sample: Value = match Word::find(&target[0].key) {
            Some(Word::Number) => 0.into(),
            Some(Word::String) => "".into(),
            Some(Word::Boolean) => false.into(),
            Some(Word::Date) => txlab_vm::Date(0).into(),
            _ => Value::Undefined,
        };
        let only = match Type::of_primitive(&sample, self.locale) {
            Some(primitive) => primitive,
            None => self.referenced_table(target)?.type_of(Word::Ref, self.locale),
        };
        Ok(TypeSet {
            types: vec![only],
            digits: (qualifier(0), qualifier(1)),
            length: qualifier(0),
            ..TypeSet::default()
        })
    }

    /// The values of a list that is one parameter, which may hold an array, a value list or a table.
    fn constant_set(&mut self, subject: &Expr, items: &[Expr]) -> VmResult<Option<BTreeSet<Vec<Cell>>>> {
        let [Expr::Parameter(name)] = items else { return Ok(None) };
        let (given, width) = (self.parameter(name)?, members_of(subject).len());
        let listed = bsl::list_values(self.heap, given);
        let rows = match &listed {
            Some(values) => values.chunks(1).collect(),
            None if given.as_object().is_some() => self.parameter_rows(name)?.1,
            None => vec![std::slice::from_ref(given)],
        };
        let texts = rows.iter().flat_map(|row| row.iter().take(width)).filter_map(Value::as_text);
        let bytes = texts.map(str::len).fold(0, usize::saturating_add);
        self.spend(rows.len().saturating_mul(width + ROW_WORK).saturating_add(bytes / TEXT_BYTES_PER_CELL))?;
        let key =
            |row: &[Value]| row.get(..width)?.iter().map(|value| cell(value).as_ref().map(folded)).collect();
        let keys: Option<Vec<Vec<Cell>>> = rows.into_iter().map(key).collect();
        let keys = keys.ok_or_else(|| self.wrong_parameter(name))?;
        self.spend_on_ordering(&keys)?;
        let set = keys.into_iter().collect();
        Ok(Some(set))
    }
}

fn members_of(subject: &Expr) -> Vec<&Expr> {
    if let Expr::Tuple(members) = subject { members.iter().collect() } else { vec![subject] }
}

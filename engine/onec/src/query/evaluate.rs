//! The value of a term for a row, with SQL's three-valued logic.

use super::{
    ROW_WORK, Run, TEXT_BYTES_PER_CELL, WORK_PER_CELL,
    bind::{Op, Scope, Term},
    collation::{compare, folded},
    overflow,
};
use crate::{
    base::REF,
    failures::query_too_large,
    parsed_queries::MAX_TEXT_BYTES,
    regions::{Reading, region_of},
    relations::ordering_work,
    values::{cell, reference, value},
};
use rust_decimal::Decimal;
use std::{cmp::Ordering, collections::BTreeSet};
use txlab_explore::world::FailureKind;
use txlab_store::managed::{Cell, Row};
use txlab_syntax::query::{Expr, Function, Operator};
use txlab_vm::{Stop, TypeSet, VmResult};

impl Run<'_> {
    /// The value of an expression that names no field.
    pub fn constant(&mut self, expr: &Expr) -> VmResult<Cell> {
        let term = self.bind(expr, &Scope::default())?;
        self.evaluate(&term, &[], &[])
    }

    /// Aggregates are computed over `group`.
    pub fn evaluate(&mut self, term: &Term, row: &[Cell], group: &[Row]) -> VmResult<Cell> {
        let result = self.compute(term, row, group)?;
        // Whatever is done with a text next takes time in proportion to its length.
        self.spend(1 + result.text_bytes() / TEXT_BYTES_PER_CELL)?;
        Ok(result)
    }

    fn compute(&mut self, term: &Term, row: &[Cell], group: &[Row]) -> VmResult<Cell> {
        let arguments = &term.arguments;
        match &term.op {
            Op::Constant(constant) => return Ok(constant.clone()),
            Op::Column(index) => return Ok(row[*index].clone()),
            Op::Aggregate { function, distinct } => {
                return self.aggregate(*function, *distinct, arguments.first(), group);
            }
            Op::And | Op::Or => {
                let decisive = Cell::Bool(term.op == Op::Or);
                let mut result = Cell::Bool(term.op == Op::And);
                for argument in arguments {
                    match self.evaluate(argument, row, group)? {
                        found if found == decisive => return Ok(found),
                        Cell::Bool(_) => {}
                        _ => result = Cell::Null,
                    }
                }
                return Ok(result);
            }
            Op::Case => {
                for branch in arguments.chunks(2) {
                    if branch.len() == 1 || self.evaluate(&branch[0], row, group)?.is_true() {
                        return self.evaluate(&branch[branch.len() - 1], row, group);
                    }
                }
            }
            _ => {}
        }
        let values: Vec<_> =
            arguments.iter().map(|argument| self.evaluate(argument, row, group)).collect::<VmResult<_>>()?;
        match term.op {
            Op::InCorrelated(number) => {
                let set = self.correlated_set(number, values.len(), row)?;
                self.apply(&Op::In(set.into()), &values)
            }
            _ => self.apply(&term.op, &values),
        }
    }

    fn apply(&mut self, op: &Op, values: &[Cell]) -> VmResult<Cell> {
        Ok(match (op, values) {
            (Op::Call(Function::RecordAutoNumber), _) => {
                self.record_number += 1;
                Cell::integer(self.record_number)
            }
            (Op::IsNull, [operand]) => Cell::Bool(*operand == Cell::Null),
            (Op::Call(Function::IsNull), [Cell::Null, found] | [found, _]) => found.clone(),
            (Op::Refs(table), [operand]) => {
                Cell::Bool(operand.as_ref().is_some_and(|found| usize::from(found.table) == *table))
            }
            (Op::AnyOf, [subject, items @ ..]) if *subject != Cell::Null => {
                self.spend(items.len().saturating_mul(subject.text_bytes() / TEXT_BYTES_PER_CELL))?;
                Cell::Bool(items.iter().any(|item| compare(subject, item).is_eq()))
            }
            _ if values.contains(&Cell::Null) => Cell::Null,
            (Op::Not, [Cell::Bool(flag)]) => Cell::Bool(!flag),
            (Op::In(set), _) => {
                self.spend(ordering_work([values]) * (set.len() + 1).ilog2() as usize / WORK_PER_CELL)?;
                Cell::Bool(set.contains(&values.iter().map(folded).collect::<Vec<_>>()))
            }
            (Op::Binary(operator), [left, right]) => self.binary(*operator, left, right)?,
            (Op::Field(name), [object]) => {
                self.spend(ROW_WORK + name.len() / TEXT_BYTES_PER_CELL)?;
                self.field(object, name).unwrap_or(Cell::Null)
            }
            (Op::Cast(types), [operand]) => {
                self.spend(types.conversion_work(&value(operand)) / WORK_PER_CELL)?;
                self.cast(types, operand)
            }
            (Op::Like(escape), [Cell::Text(text), Cell::Text(pattern)]) => {
                Cell::Bool(self.like(text, pattern, *escape)?)
            }
            (Op::Call(function), _) => {
                // A date, or a document with its date, is slow to write out.
                let writes_out =
                    matches!(function, Function::Presentation | Function::RefPresentation | Function::Text);
                self.spend(if writes_out { 30 } else { 2 })?;
                self.call(*function, values)?
            }
            _ => return Err(self.wrong_operands(self.locale.pick("НЕ, ПОДОБНО", "NOT, LIKE"))),
        })
    }

    pub fn wrong_operands(&self, operation: &str) -> Stop {
        self.mistake("Неверные параметры", "Invalid parameters", operation)
    }

    fn binary(&self, operator: Operator, left: &Cell, right: &Cell) -> VmResult<Cell> {
        let test = |holds: fn(Ordering) -> bool| Ok(Cell::Bool(holds(compare(left, right))));
        let (sign, operation): (_, fn(Decimal, Decimal) -> Option<Decimal>) = match operator {
            Operator::Equal => return test(Ordering::is_eq),
            Operator::NotEqual => return test(Ordering::is_ne),
            Operator::Less => return test(Ordering::is_lt),
            Operator::LessOrEqual => return test(Ordering::is_le),
            Operator::Greater => return test(Ordering::is_gt),
            Operator::GreaterOrEqual => return test(Ordering::is_ge),
            Operator::Add => ("+", Decimal::checked_add),
            Operator::Subtract => ("-", Decimal::checked_sub),
            Operator::Multiply => ("*", Decimal::checked_mul),
            Operator::Divide => ("/", Decimal::checked_div),
        };
        match (left, right) {
            (Cell::Number(_), Cell::Number(zero)) if operator == Operator::Divide && zero.is_zero() => {
                let text = self.locale.pick("Ошибка СУБД: деление на ноль", "DBMS error: division by zero");
                Err(Stop::raise(FailureKind::Database, text))
            }
            (Cell::Number(left), Cell::Number(right)) => operation(*left, *right)
                .map(|result| Cell::Number(result.normalize()))
                .ok_or_else(|| overflow(self.locale)),
            (Cell::Text(left), Cell::Text(right)) if left.len() + right.len() > MAX_TEXT_BYTES => {
                Err(query_too_large())
            }
            (Cell::Text(left), Cell::Text(right)) if operator == Operator::Add => {
                Ok(Cell::text(&[&**left, right].concat()))
            }
            _ => Err(self.wrong_operands(sign)),
        }
    }

    fn field(&mut self, object: &Cell, name: &str) -> Option<Cell> {
        let entity = self.base.entity_of(object.as_ref()?)?;
        let key = std::slice::from_ref(object);
        if let Some(readings) = &mut self.readings {
            readings.push(Reading {
                table: entity.table,
                region: region_of(key, [REF]),
                for_update: self.for_update,
            });
        }
        Some(self.data.get(self.sight, entity.table, key)?[entity.field(name)?].clone())
    }

    /// `ВЫРАЗИТЬ` only narrows: a value of another type gives NULL.
    fn cast(&self, types: &TypeSet, operand: &Cell) -> Cell {
        let (empty, given) = (types.empty_value(), value(operand));
        let table = |value| reference(value).map(|reference| reference.table);
        let fits = std::mem::discriminant(&empty) == std::mem::discriminant(&given)
            && table(&empty) == table(&given);
        cell(&types.convert(given, self.locale)).filter(|_| fits).unwrap_or(Cell::Null)
    }

    fn aggregate(
        &mut self,
        function: Function,
        distinct: bool,
        argument: Option<&Term>,
        group: &[Row],
    ) -> VmResult<Cell> {
        let Some(argument) = argument else { return Ok(Cell::integer(group.len() as u64)) };
        let mut values: Vec<_> =
            group.iter().map(|row| self.evaluate(argument, row, &[])).collect::<VmResult<_>>()?;
        if distinct || matches!(function, Function::Min | Function::Max) {
            // The least or the greatest so far may be the longest, and is folded for each comparison.
            let longest = values.iter().map(Cell::text_bytes).max().unwrap_or(0);
            self.spend(values.len().saturating_mul(ROW_WORK + longest / TEXT_BYTES_PER_CELL))?;
        }
        let mut seen = BTreeSet::new();
        values.retain(|found| *found != Cell::Null && (!distinct || seen.insert(vec![folded(found)])));
        let count = Cell::integer(values.len() as u64);
        Ok(match function {
            Function::Count => count,
            _ if values.is_empty() => Cell::Null,
            Function::Min => values.into_iter().min_by(compare).unwrap_or(Cell::Null),
            Function::Max => values.into_iter().max_by(compare).unwrap_or(Cell::Null),
            _ => {
                let sum = values
                    .iter()
                    .try_fold(Cell::integer(0), |sum, found| self.binary(Operator::Add, &sum, found))?;
                if function == Function::Average { self.binary(Operator::Divide, &sum, &count)? } else { sum }
            }
        })
    }
}

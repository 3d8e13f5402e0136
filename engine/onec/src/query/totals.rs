//! `ИТОГИ`: a row for each group, above the rows of the group.

use super::{
    ROW_WORK, Run,
    bind::{Op, Scope, Term},
    select::result_scope,
};
use crate::{
    base::is_named,
    failures::query_too_large,
    relations::{QueryResult, Relation},
};
use txlab_store::managed::{Cell, Row};
use txlab_syntax::query::{Expr, Field, Function, MAX_DEPTH, Query, Totals};
use txlab_vm::{Stop, VmResult};

struct Plan {
    levels: Vec<Level>,
    /// The column that each total goes to.
    totals: Vec<(usize, Term)>,
    width: usize,
}

#[derive(Default)]
struct Level {
    keys: Vec<Term>,
    /// The columns that have one value in each of its groups.
    fixed: Vec<usize>,
}

/// Whether `field` is read through `key`, or is its presentation.
fn depends_on(field: &Expr, key: &Expr) -> bool {
    match (field, key) {
        (Expr::Path(path), Expr::Path(start)) => path.starts_with(start),
        (Expr::Call(Function::Presentation | Function::RefPresentation, arguments), _) => {
            arguments.iter().all(|field| depends_on(field, key))
        }
        _ => false,
    }
}

impl Run<'_> {
    pub fn totals(&mut self, query: &Query, totals: &Totals, relation: Relation) -> VmResult<QueryResult> {
        let scope = result_scope(query, &relation.columns);
        let listed: Vec<_> = query.selects[0]
            .fields
            .iter()
            .map_while(|field| if let Field::Expr(expr, _) = field { Some(expr) } else { None })
            .collect();
        let mut plan = Plan { levels: Vec::new(), totals: Vec::new(), width: relation.columns.len() };
        if totals.by.len() > MAX_DEPTH {
            return Err(query_too_large());
        }
        if totals.overall {
            plan.levels.push(Default::default());
        }
        let mut fixed = Vec::new();
        for key in &totals.by {
            let column = self.result_column(key, &listed, &scope)?;
            fixed.push(column);
            fixed.extend(
                (0..listed.len())
                    .filter(|&other| listed.get(column).is_some_and(|key| depends_on(listed[other], key))),
            );
            plan.levels.push(Level {
                keys: vec![Term::column(column, &relation.columns[column])],
                fixed: fixed.clone(),
            });
        }
        for (expr, alias) in &totals.fields {
            let column = match (alias, expr) {
                (Some(alias), _) => relation
                    .columns
                    .iter()
                    .position(|column| is_named(column, &alias.key))
                    .ok_or_else(|| self.no_field(std::slice::from_ref(alias)))?,
                (None, Expr::Aggregate { argument: Some(argument), .. }) => {
                    self.result_column(argument, &listed, &scope)?
                }
                _ => return Err(self.wrong_operands(self.locale.pick("ИТОГИ", "TOTALS"))),
            };
            plan.totals.push((column, self.bind(expr, &scope)?));
        }
        let mut result = QueryResult {
            relation: Relation { columns: relation.columns, rows: Vec::new() },
            levels: Vec::new(),
        };
        self.add_level(&plan, 0, relation.rows, &mut result)?;
        Ok(result)
    }

    fn result_column(&mut self, expr: &Expr, listed: &[&Expr], scope: &Scope) -> VmResult<usize> {
        self.spend(self.text_work)?;
        match (self.bind(expr, scope).map(|term| term.op), listed.iter().position(|field| *field == expr)) {
            (Ok(Op::Column(column)), _) | (_, Some(column)) => Ok(column),
            _ => Err(Stop::unsupported(
                self.locale
                    .pick("ИТОГИ по полю, которого нет в выборке", "TOTALS by a field that is not selected"),
            )),
        }
    }

    fn add_level(
        &mut self,
        plan: &Plan,
        level: usize,
        rows: Vec<Row>,
        result: &mut QueryResult,
    ) -> VmResult<()> {
        let Some(Level { keys, fixed }) = plan.levels.get(level) else {
            result.levels.resize(result.levels.len() + rows.len(), level as u8);
            result.relation.rows.extend(rows);
            return Ok(());
        };
        for group in self.groups(rows, keys)? {
            self.spend(plan.width + ROW_WORK + fixed.len() / 4)?;
            let mut row = vec![Cell::Null; plan.width];
            fixed.iter().for_each(|&column| row[column] = group[0][column].clone());
            for (column, total) in &plan.totals {
                row[*column] = self.evaluate(total, &group[0], &group)?;
            }
            result.levels.push(level as u8);
            result.relation.rows.push(row.into());
            self.add_level(plan, level + 1, group, result)?;
        }
        Ok(())
    }
}

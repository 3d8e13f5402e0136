//! `Запрос`, and the evaluator behind it.

mod bind;
mod evaluate;
mod functions;
mod registers;
mod results;
mod select;
mod sources;
mod subqueries;
mod totals;

pub use evaluate::compare;
pub use registers::{Moment, balances, slice};
pub use results::{QueryResult, Relation, Selection};

use super::{
    base::Base,
    infobase::Infobase,
    locking::Reading,
    values::{Arguments, Bag},
    words::Word,
};
use std::{cell::RefCell, rc::Rc};
use txlab_base::{LineIndex, Message};
use txlab_explore::{
    trace::EventKind,
    world::{FailureKind, HaltKind},
};
use txlab_store::managed::{Cell, Data, Row, Sight};
use txlab_syntax::query::{self, ErrorKind, Statement};
use txlab_vm::{Column, Context, Heap, Locale, Name, Stop, Value, VmResult};

/// The most cells that one batch may compute or compare.
const MAX_WORK: usize = 2_000_000;
const MAX_TEXT_BYTES: usize = 256 << 10;
const MAX_PARSED: usize = 32;

/// Every fork of a world runs the same few texts, so they share their trees.
#[derive(Default)]
pub struct ParsedQueries(RefCell<Vec<(Rc<str>, Batch)>>);

type Batch = Rc<[Statement]>;

#[derive(Debug, Clone, Default, Hash)]
pub struct TemporaryTables(Vec<(String, Rc<Relation>)>);

/// One execution of a batch.
struct Run<'a> {
    base: &'a Base,
    data: &'a Data,
    sight: Sight,
    heap: &'a Heap,
    locale: Locale,
    parameters: &'a [(Name, Value)],
    temporary: TemporaryTables,
    /// What was read, if the DBMS locks it.
    readings: Option<Vec<Reading>>,
    for_update: bool,
    subqueries: subqueries::Subqueries,
    /// The last value of `АВТОНОМЕРЗАПИСИ`.
    record_number: u64,
    work: usize,
}

pub fn new_query(heap: &mut Heap, text: Value) -> Value {
    let text = if text == Value::Undefined { "".into() } else { text };
    let fields = [
        (Word::Text, text),
        (Word::Parameters, heap.new_structure(Vec::new())),
        (Word::TempTablesManager, Value::Undefined),
    ];
    Bag::create(heap, Word::Query, &fields)
}

fn too_large() -> Stop {
    Stop::halt(HaltKind::Budget, Message::new("onec-budget-query"))
}

/// An error of the DBMS dooms the transaction.
fn overflow(locale: Locale) -> Stop {
    Stop::raise(
        FailureKind::Database,
        locale.pick("Ошибка СУБД: арифметическое переполнение", "DBMS error: arithmetic overflow"),
    )
}

impl ParsedQueries {
    fn parse(&self, text: &Rc<str>, locale: Locale) -> VmResult<Batch> {
        let mut parsed = self.0.borrow_mut();
        if let Some((_, batch)) = parsed.iter().find(|(known, _)| known == text) {
            return Ok(batch.clone());
        }
        if text.len() > MAX_TEXT_BYTES {
            return Err(too_large());
        }
        let batch: Batch = query::parse(text).map_err(|error| syntax_error(text, &error, locale))?.into();
        if parsed.len() < MAX_PARSED {
            parsed.push((text.clone(), batch.clone()));
        }
        Ok(batch)
    }
}

fn syntax_error(text: &str, error: &query::Error, locale: Locale) -> Stop {
    let token: String = text[error.span.range()].chars().take(40).collect();
    let position = LineIndex::new(text).position(error.span.start);
    let problem = match error.kind {
        ErrorKind::TooDeep => return too_large(),
        ErrorKind::Unsupported => return Stop::unsupported(&token),
        ErrorKind::Unexpected if token.is_empty() => {
            locale.pick("Неожиданный конец запроса", "Unexpected end of the query").to_owned()
        }
        ErrorKind::Unexpected => {
            format!("{} \"{token}\"", locale.pick("Синтаксическая ошибка", "Syntax error"))
        }
    };
    Stop::raise(FailureKind::Runtime, format!("{{({}, {})}}: {problem}", position.line, position.column))
}

impl Run<'_> {
    fn spend(&mut self, work: usize) -> VmResult<()> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_WORK { Err(too_large()) } else { Ok(()) }
    }

    /// A mistake that the platform finds before it asks the DBMS, so the transaction is unharmed.
    fn mistake(&self, russian: &str, english: &str, subject: &str) -> Stop {
        Stop::raise(FailureKind::Runtime, format!("{} \"{subject}\"", self.locale.pick(russian, english)))
    }

    /// `None` for `УНИЧТОЖИТЬ`.
    fn statement(&mut self, statement: &Statement) -> VmResult<Option<QueryResult>> {
        let position =
            |run: &Self, name: &query::Name| run.temporary.0.iter().position(|(key, _)| *key == name.key);
        let query = match statement {
            Statement::Query(query) => query,
            Statement::Drop(name) => {
                let found = position(self, name)
                    .ok_or_else(|| self.mistake("Таблица не найдена", "Table not found", &name.text))?;
                self.temporary.0.remove(found);
                return Ok(None);
            }
        };
        self.record_number = 0;
        let mut relation = self.query(query)?;
        if let Some(name) = &query.into {
            if position(self, name).is_some() {
                return Err(self.mistake(
                    "Временная таблица уже существует",
                    "Temporary table already exists",
                    &name.text,
                ));
            }
            let count = Row::from([Cell::integer(relation.rows.len() as u64)]);
            self.temporary.0.push((name.key.clone(), Rc::new(relation)));
            relation =
                Relation { columns: vec![Column::untyped(Word::Count.text(self.locale))], rows: vec![count] };
        }
        match &query.totals {
            Some(totals) if query.into.is_none() => self.totals(query, totals, relation).map(Some),
            _ => Ok(Some(QueryResult { relation, levels: Vec::new() })),
        }
    }
}

impl Infobase {
    pub fn query_method(
        &mut self,
        cx: &mut Context,
        query: &Bag,
        word: Word,
        arguments: Arguments,
    ) -> VmResult<Option<Value>> {
        Ok(Some(match word {
            Word::SetParameter => {
                cx.heap.insert_field(
                    &query.get(Word::Parameters),
                    &Name::new(&arguments.text(cx, 0)?),
                    arguments.get(1),
                );
                Value::Undefined
            }
            Word::Execute => self
                .execute(cx, query)?
                .into_iter()
                .flatten()
                .last()
                .map(|result| cx.heap.add(result))
                .unwrap_or_default(),
            Word::ExecuteBatch => {
                let results = self.execute(cx, query)?.into_iter();
                let results = results
                    .map(|result| result.map(|result| cx.heap.add(result)).unwrap_or_default())
                    .collect();
                cx.heap.new_array(results)
            }
            _ => return Ok(None),
        }))
    }

    /// A batch is one step. Under DBMS locks it is evaluated first, to learn what it must lock.
    fn execute(&mut self, cx: &mut Context, query: &Bag) -> VmResult<Vec<Option<QueryResult>>> {
        let text = if let Value::Text(text) = query.get(Word::Text) { text } else { "".into() };
        cx.charge(text.len() / 8)?;
        let batch = self.queries.parse(&text, cx.locale)?;
        let describe = |key| Message::new(key).with("tables", sources::table_names(&batch));
        self.access(cx, &|| describe("onec-step-query"))?;
        let (parameters, manager) = (query.get(Word::Parameters), query.get(Word::TempTablesManager));
        let mut run = Run {
            base: &self.base,
            data: &self.data,
            sight: self.sight(cx.client),
            heap: cx.heap,
            locale: cx.locale,
            parameters: cx.heap.structure(&parameters).unwrap_or_default(),
            temporary: cx.heap.get(&manager).cloned().unwrap_or_default(),
            readings: self.locks_reads(cx).then(Vec::new),
            for_update: false,
            subqueries: Default::default(),
            record_number: 0,
            work: 0,
        };
        let results: VmResult<Vec<_>> = batch.iter().map(|statement| run.statement(statement)).collect();
        let Run { temporary, readings, work, .. } = run;
        cx.charge(work)?;
        self.acquire(cx, self.read_locks(cx, readings.unwrap_or_default()))?;
        let results = match results {
            Err(Stop::Raise(error)) if error.kind == FailureKind::Database => {
                return Err(self.database_error(cx, error.kind, &error.text));
            }
            other => other?,
        };
        if let Some(stored) = cx.heap.get_mut(&manager) {
            *stored = temporary;
        }
        if let Some(event) = cx.emit(EventKind::Read, || describe("onec-event-query")) {
            event.sql = Some(text.to_string());
            event.rows = results.iter().flatten().last().map(|QueryResult { relation, .. }| {
                let columns =
                    relation.columns.iter().map(|column| column.name.written().to_owned()).collect();
                let fields: Vec<_> = (0..relation.columns.len()).collect();
                self.describe_result(columns, &relation.rows.iter().collect::<Vec<_>>(), &fields)
            });
        }
        self.spend(cx, self.base.settings.query_milliseconds);
        Ok(results)
    }
}

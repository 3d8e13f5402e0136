//! `Запрос`, and the evaluator behind it.

mod bind;
mod collation;
mod evaluate;
mod functions;
mod registers;
mod results;
mod select;
mod sources;
mod subqueries;
mod totals;

pub use collation::folded;
pub use registers::{Moment, balances, slice};

use crate::{
    base::Base,
    failures::query_too_large,
    infobase::Infobase,
    regions::Reading,
    relations::{QueryResult, Relation, TemporaryTables, ordering_work},
    values::{Arguments, Bag},
    words::Word,
};
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::{trace::EventKind, world::FailureKind};
use txlab_store::managed::{Cell, Data, Row, Sight};
use txlab_syntax::query::{self, Statement};
use txlab_vm::{
    Column, Context, EVENT_CHARACTERS, Heap, Locale, Name, Stop, Value, VmResult, bsl::cost, shortened,
};

/// The most cells that one batch may compute or compare.
const MAX_WORK: usize = 2_000_000;
/// What one of them counts for in the machine's budget.
const WORK_PER_CELL: usize = 4;
/// What a row counts for beside its cells. It also bounds the memory that rows take.
const ROW_WORK: usize = 3;
/// How many bytes of a text count as a cell.
const TEXT_BYTES_PER_CELL: usize = 16;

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
    /// What going once through the text of the batch counts for.
    text_work: usize,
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

/// An error of the DBMS dooms the transaction.
fn overflow(locale: Locale) -> Stop {
    Stop::raise(
        FailureKind::Database,
        locale.pick("Ошибка СУБД: арифметическое переполнение", "DBMS error: arithmetic overflow"),
    )
}

impl Run<'_> {
    fn spend(&mut self, work: usize) -> VmResult<()> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_WORK { Err(query_too_large()) } else { Ok(()) }
    }

    /// Call before sorting these rows, or keying a map by them.
    fn spend_on_ordering<R: AsRef<[Cell]>>(&mut self, rows: impl IntoIterator<Item = R>) -> VmResult<()> {
        self.spend(ordering_work(rows) / WORK_PER_CELL)
    }

    /// A mistake that the platform finds before it asks the DBMS, so the transaction is unharmed.
    fn mistake(&self, russian: &str, english: &str, subject: &str) -> Stop {
        Stop::raise(FailureKind::Runtime, format!("{} \"{subject}\"", self.locale.pick(russian, english)))
    }

    /// `None` for `УНИЧТОЖИТЬ`.
    fn statement(&mut self, statement: &Statement) -> VmResult<Option<QueryResult>> {
        self.spend(self.temporary.0.len() / 4)?;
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
                let (parameters, name) = (query.get(Word::Parameters), arguments.name(cx, 0)?);
                cost::lookup(cx, &name, cost::size(cx.heap, &parameters))?;
                cx.heap.insert_field(&parameters, &name, arguments.get(1));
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
        let batch = self.queries.parse(cx, &text)?;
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
            text_work: 4 + text.len() / 128,
        };
        let results: VmResult<Vec<_>> = batch.iter().map(|statement| run.statement(statement)).collect();
        let Run { temporary, readings, work, .. } = run;
        cx.charge(work.min(MAX_WORK) * WORK_PER_CELL + temporary.0.len() * cost::CALL)?;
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
                let columns = relation
                    .columns
                    .iter()
                    .map(|column| shortened(column.name.written(), EVENT_CHARACTERS))
                    .collect();
                let fields: Vec<_> = (0..relation.columns.len()).collect();
                self.describe_result(columns, &relation.rows.iter().collect::<Vec<_>>(), &fields)
            });
        }
        self.spend(cx, self.base.settings.query_milliseconds);
        Ok(results)
    }
}

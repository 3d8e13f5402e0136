//! The Bitrix model, statement by statement of `docs/bitrix-model.md`.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "tests read their data from files")]

#[path = "../../../../tests/support/cases.rs"]
mod cases;
mod php;
mod recordings;
mod work;

use txlab_base::Language;
use txlab_bitrix as bitrix;
use txlab_explore::{
    play,
    setup::{Client, Setup},
    world::{Datum, FailureKind, Halt, Move, Status, World},
};

const POSTGRES: &str = "engine = 'postgres'";
const OPENING: &str = r#"use Bitrix\Main\Application, Bitrix\Main\DB, Shop\ProductTable, Shop\OrderTable;
    $db = Application::getConnection();
    function order($quantity) { return OrderTable::add(['PRODUCT_ID' => 1, 'QUANTITY' => $quantity]); }
    function attempt($work) { try { $work(); echo "ok\n"; } catch (Throwable $e) { echo get_class($e), ': ', $e->getMessage(), "\n"; } }"#;

fn setup(base: &str, scripts: &[&str]) -> Setup {
    let client =
        |(name, code): (char, &&str)| Client { name: name.into(), code: (*code).into(), ..Client::default() };
    let clients = ('A'..).zip(scripts).map(client).collect();
    Setup {
        language: Language::Php,
        base: toml::from_str(base).unwrap(),
        sources: Vec::new(),
        prepare: String::new(),
        clients,
    }
}

fn play(base: &str, scripts: &[&str], moves: &[Move]) -> Result<Box<dyn World>, Halt> {
    let mut world = bitrix::start(&setup(base, scripts))?;
    play::advance(&mut *world, moves, true)?;
    Ok(world)
}

pub fn run(base: &str, code: &str) -> Result<Box<dyn World>, Halt> {
    play(base, &[code], &[])
}

/// The output, and then the quantities of the orders that were stored.
fn outcome(base: &str, code: &str) -> String {
    let world = match run(base, &format!("{OPENING} {code}")) {
        Ok(world) if world.facts(0).error.is_none() => world,
        failed => return format!("{:?}", failed.map(|world| world.facts(0).error)),
    };
    let stored = match world.probe("SELECT QUANTITY FROM shop_order ORDER BY ID").unwrap() {
        Datum::Number(only) => only.to_string(),
        Datum::Text(several) => several,
        _ => "nothing".into(),
    };
    format!("{} => {stored}", world.facts(0).output.join(" | ").replace("Bitrix\\Main\\DB\\", ""))
}

fn sent(base: &str, code: &str) -> Vec<String> {
    let trace = play::trace(bitrix::start, &setup(base, &[&format!("{OPENING} {code}")]), &[], true);
    assert_eq!(trace.halt, None);
    trace.frames.into_iter().flat_map(|frame| frame.events).filter_map(|event| event.sql).collect()
}

const NESTED_ROLLBACK: &str = "$db->startTransaction(); order(1); $db->startTransaction(); order(2);
    attempt(fn() => $db->rollbackTransaction()); order(3); $db->commitTransaction();";

#[test]
fn nesting_sends_savepoints_and_an_inner_commit_sends_nothing() {
    let code = "$db->startTransaction(); $DB->StartTransaction(); $db->startTransaction(); $DB->commit();
        attempt(fn() => $db->rollbackTransaction()); $db->commitTransaction();";
    let expected = [
        "START TRANSACTION",
        "SAVEPOINT TRANS1",
        "SAVEPOINT TRANS2",
        "ROLLBACK TO SAVEPOINT TRANS1",
        "COMMIT",
    ];
    assert_eq!(sent("", code), expected);
    assert_eq!(run("", &format!("{OPENING} {code}")).unwrap().facts(0).begins, 3);
}

#[test]
fn a_nested_rollback_throws_only_on_mysql_and_leaves_the_outer_level_alive() {
    assert_eq!(
        outcome("", NESTED_ROLLBACK),
        "TransactionException: Nested rollbacks are unsupported. => 1; 3"
    );
    assert_eq!(outcome(POSTGRES, NESTED_ROLLBACK), "ok => 1; 3");
}

#[test]
fn a_surplus_close_breaks_the_connection_for_good() {
    let code = "attempt(fn() => $db->commitTransaction()); attempt(fn() => $db->startTransaction());";
    let mysql = outcome("", code);
    assert!(mysql.starts_with("TransactionException: Transaction was not started. | SqlQueryException: Mysql query error: (1064) "), "{mysql}");
    assert!(
        outcome(POSTGRES, code).contains("SqlQueryException: Pgsql query error: ERROR:  42601: syntax error")
    );
    assert_eq!(sent("", code), ["SAVEPOINT TRANS-1"]);
}

#[test]
fn before_nesting_a_second_start_commits_the_first() {
    let code =
        "$db->startTransaction(); order(1); $db->startTransaction(); order(2); $db->rollbackTransaction();
        order(3); attempt(fn() => $db->rollbackTransaction());";
    assert_eq!(outcome("nesting = false", code), "ok => 1; 3");
}

#[test]
fn a_caught_error_undoes_a_statement_on_mysql_and_the_transaction_on_postgres() {
    let code = "$db->startTransaction(); order(1);
        try { ProductTable::add(['ID' => 1, 'NAME' => 'Again']); } catch (DB\\DuplicateEntryException $e) { echo $e->getCode(); }
        $db->commitTransaction();";
    assert_eq!(outcome("", code), "400 => 1");
    assert_eq!(outcome(POSTGRES, code), "400 => nothing");
}

#[test]
fn truncate_commits_on_mysql_without_moving_the_counter() {
    let code = "$db->startTransaction(); order(1); $db->startTransaction(); $db->truncateTable('shop_product'); order(2);
        attempt(fn() => $db->rollbackTransaction()); attempt(fn() => $db->rollbackTransaction());";
    assert_eq!(
        outcome("", code),
        "SqlQueryException: Mysql query error: (1305) SAVEPOINT TRANS1 does not exist | ok => 1; 2"
    );
    assert_eq!(outcome(POSTGRES, code), "ok | ok => nothing");
}

#[test]
fn the_end_of_the_script_drops_an_open_transaction() {
    let code = "$db->startTransaction(); $db->startTransaction(); order(1); $db->commitTransaction(); exit;";
    assert_eq!(outcome("", code), " => nothing");
    assert!(run("", &format!("{OPENING} {code}")).unwrap().facts(0).left_open);
}

#[test]
fn the_orm_reports_a_refusal_in_its_result_and_a_missing_row_as_success() {
    let code = "$bad = order(null); echo json_encode([(bool)$bad, $bad->isSuccess(), count($bad->getErrorMessages())]);
        $missing = OrderTable::update(9, ['QUANTITY' => 1]);
        echo json_encode([$missing->isSuccess(), $missing->getAffectedRowsCount(), OrderTable::delete(9)->isSuccess(), order(4)->getId()]);";
    assert_eq!(outcome("", code), "[true,false,1][true,0,true,1] => 4");
}

#[test]
fn a_table_class_has_defaults_validators_and_events() {
    let code = r#"use Bitrix\Main\ORM;
        class LineTable extends ORM\Data\DataManager {
            static function getTableName() { return 'shop_order'; }
            static function getMap() { return [
                (new ORM\Fields\IntegerField('ID'))->configurePrimary()->configureAutocomplete(),
                'PRODUCT_ID' => ['data_type' => 'integer', 'default_value' => 2],
                new ORM\Fields\IntegerField('QUANTITY', ['validation' => fn() => [fn($value) => $value > 0 ?: 'too few']]),
            ]; }
            static function onBeforeAdd(ORM\Event $event) {
                $result = new ORM\EventResult();
                if ($event->getParameter('fields')['QUANTITY'] > 9) $result->addError(new ORM\EntityError('too many'));
                return $result;
            }
            static function onAfterAdd(ORM\Event $event) { echo 'added ', $event->getParameter('id'); }
        }
        foreach ([0, 10, '3'] as $quantity) echo implode(LineTable::add(['QUANTITY' => $quantity])->getErrorMessages()), "\n";
        attempt(fn() => LineTable::updateMulti([1], ['QUANTITY' => 1, 'COLOUR' => 1]));
        echo json_encode(LineTable::getRowById(1));"#;
    for base in ["", POSTGRES] {
        let unknown = "Bitrix\\Main\\ArgumentException: Line Entity has no `COLOUR` field.";
        let row = r#"{"ID":"1","PRODUCT_ID":"2","QUANTITY":"3"}"#;
        assert_eq!(outcome(base, code), format!("too few | too many | added 1 | {unknown} | {row} => 3"));
    }
}

#[test]
fn queries_are_built_from_filters_and_expressions() {
    let code = r#"ProductTable::update(1, ['STOCK' => new DB\SqlExpression('?# - ?i', 'STOCK', '2'), 'NAME' => "It's"]);
        ProductTable::getList(['select' => ['ID', 'LEFT' => 'STOCK'], 'order' => ['ID' => 'desc'], 'limit' => 5,
            'filter' => ['>=PRICE' => 50, ['LOGIC' => 'OR', '@ID' => [1, 2], '%NAME' => 'a']]]);
        ProductTable::query()->addSelect('ID')->where('STOCK', '>', 0)->whereNotNull('NAME')->fetch();
        OrderTable::addMulti([['PRODUCT_ID' => 1, 'QUANTITY' => 1], ['QUANTITY' => 2, 'PRODUCT_ID' => 2]], true);"#;
    let expected = [
        r"UPDATE `shop_product` SET `STOCK` = `STOCK` - 2, `NAME` = 'It\'s' WHERE `ID` = 1",
        "SELECT `ID`, `STOCK` AS `LEFT` FROM `shop_product` WHERE `PRICE` >= 50 AND (`ID` IN (1, 2) OR UPPER(`NAME`) LIKE UPPER('%a%')) ORDER BY `ID` DESC\nLIMIT 0, 5",
        "SELECT `ID` FROM `shop_product` WHERE `STOCK` > 0 AND `NAME` IS NOT NULL",
        "INSERT INTO `shop_order` (`PRODUCT_ID`, `QUANTITY`) VALUES (1, 1), (2, 2)",
    ];
    assert_eq!(sent("", code), expected);
    assert_eq!(outcome(POSTGRES, code), " => 1; 2");
}

#[test]
fn a_transaction_covers_one_connection() {
    let base =
        "connections = ['archive']\norm.ArchiveTable = { table = 'shop_order', connection = 'archive' }";
    let code = "$db->startTransaction(); order(1); ArchiveTable::add(['PRODUCT_ID' => 1, 'QUANTITY' => 2]);
        $db->rollbackTransaction(); var_dump(Application::getConnection('other'));";
    assert_eq!(outcome(base, code), "NULL => 2");
    let waits_for_itself = "$db->startTransaction(); order(1); attempt(fn() => ArchiveTable::delete(1)); $db->commitTransaction();";
    assert!(outcome(base, waits_for_itself).contains("(1205) Lock wait timeout exceeded"));
}

#[test]
fn legacy_queries_can_return_false() {
    let code = "var_dump($DB->Query('SELECT * FROM absent', true)); echo $DB->Query('SELECT NAME FROM shop_product')->Fetch()['NAME'];";
    assert_eq!(outcome("", code), "bool(false) | Desk => nothing");
}

#[test]
fn query_scalar_puts_its_limit_after_for_update_which_only_postgres_accepts() {
    let code = "attempt(fn() => $db->queryScalar('SELECT STOCK FROM shop_product WHERE ID = 1 FOR UPDATE'));";
    let mysql = outcome("", code);
    assert!(mysql.starts_with("SqlQueryException: Mysql query error: (1064) "), "{mysql}");
    assert!(mysql.contains("near 'LIMIT 0, 1'"), "{mysql}");
    assert_eq!(outcome(POSTGRES, code), "ok => nothing");
}

#[test]
fn a_missing_use_is_the_programs_own_error() {
    let error = run("", "Application::getConnection();").unwrap().facts(0).error.unwrap();
    assert_eq!((error.kind, &*error.text), (FailureKind::Runtime, "Class \"Application\" not found"));
}

#[test]
fn only_data_statements_and_external_calls_can_be_made_to_fail() {
    let code = format!(
        "{OPENING} $db->startTransaction(); $result = mail('a', 'b', 'c'); order(1); $db->commitTransaction();"
    );
    let mut world = bitrix::start(&setup("", &[&code])).unwrap();
    for fallible in [false, true, true, false] {
        assert_eq!(world.status(0), Status::Ready { fallible });
        world.step(0, true, None).unwrap();
    }
    let facts = world.facts(0);
    assert_eq!(
        (facts.result, facts.error.unwrap().kind, facts.left_open),
        (Datum::Bool(false), FailureKind::Injected, true)
    );
}

#[test]
fn a_slow_call_under_a_lock_makes_others_time_out() {
    let holder = format!(
        "{OPENING} $db->startTransaction(); ProductTable::update(1, ['STOCK' => 0]);
        (new Bitrix\\Main\\Web\\HttpClient)->post('https://pay.example'); $db->commitTransaction();"
    );
    let other = format!("{OPENING} ProductTable::update(1, ['STOCK' => 5]);");
    let moves = [0, 0, 1].map(|client| Move { client, fail: false });
    let quick = play("", &[&holder, &other], &moves).unwrap();
    assert_eq!((quick.facts(0).lock_seconds, quick.facts(1).waited, quick.facts(1).error), (3, true, None));
    let slow = play("external_seconds = 60", &[&holder, &other], &moves).unwrap();
    assert_eq!(slow.facts(1).error.unwrap().kind, FailureKind::LockTimeout);
}

#[test]
fn a_deadlock_ends_the_victims_transaction_on_the_server() {
    let script = |first: u8, second: u8| {
        format!(
            "{OPENING} $db->startTransaction(); foreach ([{first}, {second}] as $id) ProductTable::update($id, ['STOCK' => {first}]); $db->commitTransaction();"
        )
    };
    let moves = [0, 0, 1, 1, 0, 1].map(|client| Move { client, fail: false });
    let world = play("", &[&script(1, 2), &script(2, 1)], &moves).unwrap();
    assert_eq!((world.facts(0).error, world.facts(1).error.unwrap().kind), (None, FailureKind::Deadlock));
    assert_eq!(world.probe("SELECT STOCK FROM shop_product"), Ok(Datum::Text("1; 1".into())));
}

#[test]
fn queued_mail_joins_the_callers_transaction() {
    let code = format!(
        "{OPENING} $db->startTransaction(); CEvent::Send('PAID', 's1', []); $db->rollbackTransaction(); CEvent::Send('LATE', 's1', []);"
    );
    assert_eq!(
        run("", &code).unwrap().probe("SELECT EVENT_NAME FROM b_event"),
        Ok(Datum::Text("LATE".into()))
    );
}

#[test]
fn everyday_code_runs_on_both_engines() {
    for base in ["", POSTGRES] {
        crate::cases::check(include_str!("bitrix.txt"), &|code| outcome(base, code).trim().to_owned());
    }
}

#[test]
fn a_named_lock_is_refused_times_out_or_passes_on_when_its_holder_ends() {
    let holder = format!("{OPENING} $db->lock('stock'); sleep(10);");
    let waits = [(0, "bool(false)"), (5, "bool(false)"), (20, "bool(true)")];
    // MariaDB refuses a negative timeout.
    let cases = ["", POSTGRES].into_iter().flat_map(|base| waits.map(|wait| (base, wait)));
    for (base, (timeout, printed)) in cases.chain([(POSTGRES, (-1, "bool(true)"))]) {
        let rival = format!("{OPENING} var_dump($db->lock('stock', {timeout}));");
        let world =
            play(base, &[&holder, &rival], &[0, 1].map(|client| Move { client, fail: false })).unwrap();
        assert_eq!((world.facts(1).output, world.facts(1).waited), (vec![printed.to_owned()], timeout != 0));
    }
}

#[test]
fn named_locks_taken_in_opposite_orders_deadlock_on_mysql_and_time_out_on_postgres() {
    let script = |first: &str, second: &str| {
        format!("{OPENING} $db->lock('{first}'); $result = $db->lock('{second}', 5);")
    };
    let moves = [0, 1, 0, 1].map(|client| Move { client, fail: false });
    let ends = |base| {
        let world = play(base, &[&script("a", "b"), &script("b", "a")], &moves).unwrap();
        [0, 1]
            .map(|client| world.facts(client))
            .map(|facts| (facts.result, facts.error.map(|error| error.kind)))
    };
    assert_eq!(ends(""), [(Datum::Bool(true), None), (Datum::Nothing, Some(FailureKind::Deadlock))]);
    assert_eq!(ends(POSTGRES), [(Datum::Bool(false), None), (Datum::Bool(true), None)]);
}

#[test]
fn a_base_declares_its_blocks_and_refuses_a_name_that_is_none() {
    let base = r#"iblocks = [{ properties = ["A"] }, { properties = ["B"], required = ["B"] }]
        highload = [{ name = "Visit", table = "visit" }]
        schema = "CREATE TABLE visit (ID INT PRIMARY KEY AUTO_INCREMENT, UF_PAGE TEXT)""#;
    let code = "CModule::IncludeModule('iblock'); CModule::IncludeModule('highloadblock');
        (new CIBlockElement)->Add(['IBLOCK_ID' => 2, 'NAME' => 'x', 'PROPERTY_VALUES' => ['A' => 1, 'B' => 5]]);
        Bitrix\\Highloadblock\\HighloadBlockTable::compileEntity('Visit'); VisitTable::add(['UF_PAGE' => 'home']);";
    let world = run(base, code).unwrap();
    let stored = "SELECT IBLOCK_PROPERTY_ID, VALUE, UF_PAGE FROM b_iblock_element_property, visit";
    assert_eq!(world.probe(stored), Ok(Datum::Text("2, 5, home".into())));
    let halt = run(r#"iblocks = [{ properties = ["A'];"] }]"#, "").err().unwrap();
    assert_eq!(halt.message.key, "bitrix-bad-name");
}

#[test]
fn an_uncaught_exception_skips_background_jobs_but_not_shutdown_functions() {
    let code = "Application::getInstance()->addBackgroundJob(fn() => print 'job');
        register_shutdown_function(fn() => print 'shutdown'); throw new Exception('died');";
    let facts = run("", &format!("{OPENING} {code}")).unwrap().facts(0);
    assert_eq!((facts.output, facts.error.unwrap().text), (vec!["shutdown".to_owned()], "died".to_owned()));
}

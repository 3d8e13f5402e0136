//! Pruning by fingerprint must lose no outcome and miscount no interleaving, on any platform.

use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use serde_json::json;
use std::collections::BTreeSet;
use txlab_base::Language;
use txlab_catalogue::Lang;
use txlab_explore::{
    explore::{Budget, Coverage, Options, explore},
    setup::{Client, Setup},
};
use txlab_grader::Engine;

const SCHEMA: &str = "CREATE TABLE t (id INT PRIMARY KEY, v INT); INSERT INTO t VALUES (1, 10), (2, 20);";
const SQL_PROBE: &str = "SELECT id, v FROM t ORDER BY id";

const SQL: &[&str] = &[
    "SELECT SUM(v) INTO :result FROM t;",
    "SELECT v INTO :result FROM t WHERE id = 1 FOR UPDATE;",
    "UPDATE t SET v = v * 2 WHERE id = 1;",
    "UPDATE t SET v = v + 1 WHERE id = 2;",
    "UPDATE t SET v = v + 3 WHERE v > 15;",
    "INSERT INTO t VALUES (3, 30);",
    "DELETE FROM t WHERE id >= 2;",
];
const BSL: &[&str] = &[
    "О.Цена = О.Цена * 2; О.Записать();",
    "О.Прочитать(); Результат = О.Цена;",
    "Результат = Константы.МаксимальнаяСкидка.Получить();",
    "Константы.МаксимальнаяСкидка.Установить(О.Цена);",
    "Б = Новый БлокировкаДанных; Б.Добавить(\"Справочник.Товары\"); Б.Заблокировать();",
    "Н = Справочники.Товары.СоздатьЭлемент(); Н.Цена = О.Цена; Н.Записать(); Результат = Н.Код;",
];
const BSL_PROBE: &str = "TxlabProbes.QueryValue(\"ВЫБРАТЬ Код, Цена ИЗ Справочник.Товары УПОРЯДОЧИТЬ ПО Код\") + \"/\" + Константы.МаксимальнаяСкидка.Получить()";

fn outcomes(setup: &Setup, probe: &str, prune: bool) -> (BTreeSet<String>, Coverage) {
    let mut seen = BTreeSet::new();
    let mut budget = Budget { steps: u64::MAX, work: u64::MAX };
    let coverage = explore(
        Engine::FULL.start(setup).unwrap(),
        Options { failures: 1, prune },
        &mut budget,
        &mut |world, _, over| {
            if over {
                seen.insert(format!("{:?} {:?} {:?}", world.probe(probe)?, world.facts(0), world.facts(1)));
            }
            Ok(())
        },
    );
    (seen, coverage.unwrap())
}

fn agree(setup: &Setup, probe: &str) {
    assert_eq!(outcomes(setup, probe, true), outcomes(setup, probe, false));
}

fn clients(bodies: &[Vec<&str>; 2], wrap: impl Fn(String) -> String) -> Vec<Client> {
    bodies
        .iter()
        .zip(["A", "B"])
        .map(|(body, name)| Client { name: name.into(), code: wrap(body.join("\n")), ..Client::default() })
        .collect()
}

fn bodies(statements: &'static [&'static str]) -> impl Strategy<Value = [Vec<&'static str>; 2]> {
    proptest::array::uniform2(proptest::collection::vec(select(statements), 1..=2))
}

fn relational(language: Language, base: serde_json::Value, clients: Vec<Client>) -> Setup {
    Setup { language, base, sources: Vec::new(), prepare: String::new(), clients }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(783), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn on_1c(bodies in bodies(BSL)) {
        let task = crate::mini::edition("mini-break", Lang::Ru).task;
        let txlab_grader::exercise::Task::Break(task) = task else { panic!() };
        let wrap = |body| format!("О = Справочники.Товары.НайтиПоКоду(\"001\").ПолучитьОбъект(); НачатьТранзакцию(); {body} ЗафиксироватьТранзакцию();");
        let short = [bodies[0].clone(), bodies[1][..1].to_vec()];
        agree(&Setup { clients: clients(&short, wrap), ..task.stage.setup(&task.scenario, "") }, BSL_PROBE);
    }

    #[test]
    fn on_sql(bodies in bodies(SQL), engine in select(&["innodb", "postgres"]), isolation in select(&["read committed", "repeatable read", "serializable"])) {
        let clients = clients(&bodies, |body| format!("BEGIN; {body} COMMIT;"));
        agree(&relational(Language::Sql, json!({"engine": engine, "isolation": isolation, "schema": SCHEMA}), clients), SQL_PROBE);
    }

    #[test]
    fn on_bitrix(bodies in bodies(&SQL[2..])) {
        let clients = clients(&bodies, |body| {
            let queries: String = body.lines().map(|sql| format!("$db->queryExecute('{sql}');")).collect();
            format!("$db = \\Bitrix\\Main\\Application::getConnection(); $db->startTransaction(); {queries} $db->commitTransaction();")
        });
        agree(&relational(Language::Php, json!({"schema": SCHEMA}), clients), SQL_PROBE);
    }
}

#[test]
fn independent_clients_have_a_binomial_number_of_interleavings() {
    let reads = vec![SQL[0]; 3];
    let setup =
        relational(Language::Sql, json!({"schema": SCHEMA}), clients(&[reads.clone(), reads], |body| body));
    assert_eq!(outcomes(&setup, SQL_PROBE, true).1, Coverage { failures: 6, interleavings: 20 });
}

//! The checker against the simulator: a generated method that leaks or closes twice when run gets an `error`.

use proptest::{prelude::*, sample::select, strategy::ValueTree, test_runner::TestRunner};
use txlab_catalogue::Lang;
use txlab_explore::{
    explore::{Budget, Options, explore},
    setup::{Client, Setup},
    world::FailureKind,
};
use txlab_grader::{Engine, exercise::Task};
use txlab_rules::{Severity, check_bsl};

const PROGRAMS: usize = 1_500;

const SIMPLE: &[&str] = &[
    "Константы.МаксимальнаяСкидка.Установить(1);",
    "Константы.МаксимальнаяСкидка.Установить(2);",
    "Х = Константы.МаксимальнаяСкидка.Получить();",
    "Готово = Истина;",
    "Возврат;",
    "ВызватьИсключение \"нет\";",
    "НачатьТранзакцию();",
    "ЗафиксироватьТранзакцию();",
    "ОтменитьТранзакцию();",
];
const CONDITIONS: &[&str] = &["А", "Не А", "Б", "Готово", "Не Готово", "ТранзакцияАктивна()"];

/// Mostly near the standard's pattern, where a single stray statement decides.
fn statements() -> impl Strategy<Value = String> {
    prop_oneof![3 => select(&SIMPLE[..4]), 1 => select(SIMPLE)].prop_map(str::to_owned).prop_recursive(3, 12, 3, |inner| {
        let block = proptest::collection::vec(inner, 0..3).prop_map(|lines| lines.join("\n")).boxed();
        let jump = select(&["", "", "Прервать;", "Продолжить;"]);
        prop_oneof![
            (select(CONDITIONS), block.clone(), block.clone()).prop_map(|(test, a, b)| format!("Если {test} Тогда\n{a}\nИначе\n{b}\nКонецЕсли;")),
            (block.clone(), block.clone()).prop_map(|(a, b)| format!("Попытка\n{a}\nИсключение\n{b}\nКонецПопытки;")),
            (block.clone(), jump, block.clone()).prop_map(|(a, jump, b)| format!("Для Каждого Э Из Список Цикл\n{a}\nЕсли Э Тогда {jump} КонецЕсли;\n{b}\nКонецЦикла;")),
            (block.clone(), block.clone(), select(&["", "ВызватьИсключение;"])).prop_map(|(a, b, raise)| {
                format!("НачатьТранзакцию();\nПопытка\n{a}\nЗафиксироватьТранзакцию();\nИсключение\nОтменитьТранзакцию();\n{b}\n{raise}\nКонецПопытки;")
            }),
            (block.clone(), block).prop_map(|(a, b)| format!("{a}\n{b}")),
        ]
    })
}

fn goes_wrong(setup: &Setup) -> bool {
    let mut wrong = false;
    for arguments in ["Истина, Истина", "Истина, Ложь", "Ложь, Истина", "Ложь, Ложь"]
    {
        let code = format!("С = Новый Массив; С.Добавить(Ложь); С.Добавить(Истина); Работа({arguments}, С);");
        let setup =
            Setup { clients: vec![Client { name: "A".into(), code, ..Client::default() }], ..setup.clone() };
        let options = Options { failures: 1, prune: true };
        explore(
            Engine::FULL.start(&setup).unwrap(),
            options,
            &mut Budget::default(),
            &mut |world, _, over| {
                let facts = world.facts(0);
                let surplus = [&facts.first_error, &facts.error]
                    .into_iter()
                    .flatten()
                    .any(|error| error.kind == FailureKind::NoTransaction);
                wrong |= over && (facts.left_open || surplus);
                Ok(())
            },
        )
        .unwrap();
    }
    wrong
}

#[test]
fn what_leaks_or_closes_twice_gets_an_error() {
    let Task::Break(task) = crate::mini::edition("mini-break", Lang::Ru).task else { panic!() };
    let (strategy, mut runner) = ((statements(), statements()), TestRunner::deterministic());
    let (mut wrong, mut missed) = (0, Vec::new());
    for _ in 0..PROGRAMS {
        let (first, second) = strategy.new_tree(&mut runner).unwrap().current();
        let program = format!(
            "Процедура Работа(А, Б, Список) Экспорт\nГотово = Ложь;\n{first}\n{second}\nКонецПроцедуры"
        );
        if goes_wrong(&task.stage.setup(&task.scenario, &program)) {
            wrong += 1;
            if !check_bsl(&program).iter().any(|finding| finding.severity == Severity::Error) {
                missed.push(program);
            }
        }
    }
    missed.sort_by_key(String::len);
    assert!(missed.is_empty(), "no error in:\n{}", missed.join("\n\n"));
    assert!(
        (PROGRAMS / 10..PROGRAMS * 9 / 10).contains(&wrong),
        "{wrong} programs went wrong: the generator is one-sided"
    );
}

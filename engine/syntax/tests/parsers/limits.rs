//! Deep and long texts.

#![allow(clippy::disallowed_types, reason = "a thread is the way to choose a stack size")]

use crate::invariants;
use txlab_syntax::{Arena, MAX_NESTING, MAX_SOURCE_BYTES, bsl, php, tree::Module};

fn keys(module: Module<'_>) -> Vec<String> {
    module.errors.iter().map(|error| error.message.key.to_string()).collect()
}

fn with_stack(bytes: usize, test: fn()) {
    std::thread::Builder::new().stack_size(bytes).spawn(test).unwrap().join().unwrap();
}

fn nest([before, open, middle, close]: [&str; 4], levels: usize) -> String {
    [before, &open.repeat(levels), middle, &close.repeat(levels)].concat()
}

#[test]
fn bsl_nesting_is_refused_just_past_the_limit() {
    with_stack(1 << 20, || {
        let shapes = [
            ["А = ", "(", "1", ")"],
            ["А = ", "1 + Ф(", "1", ")"],
            ["А = ", "Б[", "1", "]"],
            ["А = ", "Не ", "1", ""],
            ["", "Если А Тогда ", "", "КонецЕсли "],
            ["", "Попытка ", "", "Исключение КонецПопытки "],
            ["", "#Если Сервер Тогда\n", "А();\n", "#КонецЕсли\n"],
        ];
        for shape in shapes {
            for (levels, expected) in [(MAX_NESTING, 0), (MAX_NESTING + 1, 1), (20_000, 1)] {
                let source = nest(shape, levels);
                assert_eq!(
                    keys(bsl::parse(&Arena::new(), &source)),
                    ["syntax-too-deep"][..expected],
                    "{shape:?}"
                );
                invariants::check_bsl(&source);
            }
        }
    });
}

#[test]
fn bsl_chains_stay_shallow() {
    with_stack(1 << 20, || {
        let sum = nest(["А = ", "Б * 2 + ", "1", ""], 20_000);
        assert!(keys(bsl::parse(&Arena::new(), &sum)).is_empty());
        invariants::check_bsl(&sum);
        for shape in [
            ["А = Б", "", "", ".В"],
            ["А = Б", "", "", ".В()[0]"],
            ["А = ", "1 Или 1 И 1 = 1 + 1 * (", "1", ")"],
        ] {
            let source = nest(shape, 20_000);
            assert_eq!(keys(bsl::parse(&Arena::new(), &source)), ["syntax-too-deep"]);
            invariants::check_bsl(&source);
        }
    });
}

#[test]
fn php_depth_is_refused_before_it_can_overflow() {
    // Unoptimised, php-rs-parser needs ten times the stack that it does in a release.
    with_stack(32 << 20, || {
        let shapes = [
            ["<? $a = ", "(", "1", ")"],
            ["<? $a = ", "!", "1", ""],
            ["<? ", "if ($a) ", "f()", ""],
            ["<? ", "fn() => ", "1", ""],
            ["<? $a", "", "", "->b()"],
            ["<? const A = 1", "", "", " + 1"],
            ["<? $a = 1", "", "", " . function () {}"],
            ["<? $a = <<<E\n{$b[", "$c . ", "1]}\nE", ""],
        ];
        for shape in shapes {
            for levels in [20, 190, 480, 1500] {
                invariants::check_php(&(nest(shape, levels) + ";"));
            }
            assert!(keys(php::parse(&Arena::new(), &(nest(shape, 20) + ";"))).is_empty(), "{shape:?}");
            assert_eq!(
                keys(php::parse(&Arena::new(), &nest(shape, 20_000))),
                ["syntax-too-deep"],
                "{shape:?}"
            );
        }
        let many_long = nest(["<? ", "$a . ", "1;", ""], 1900).repeat(10).replace(";<?", ";");
        assert_eq!(keys(php::parse(&Arena::new(), &many_long)), ["syntax-too-deep"]);
        let long = [
            nest(["<? $a = ", "f() . ", "1;", ""], 1000),
            nest(["<? ", "namespace A { function () {}; }", "", ""], 3000),
        ];
        for source in long {
            assert!(keys(php::parse(&Arena::new(), &source)).is_empty());
        }
    });
}

#[test]
fn an_overlong_text_is_refused_and_errors_are_capped() {
    let source = " ".repeat(MAX_SOURCE_BYTES + 1);
    assert_eq!(keys(bsl::parse(&Arena::new(), &source)), ["syntax-too-long"]);
    assert_eq!(keys(php::parse(&Arena::new(), &source)), ["syntax-too-long"]);
    assert_eq!(keys(bsl::parse(&Arena::new(), &"А = ;\n".repeat(5000))).len(), 100);
}

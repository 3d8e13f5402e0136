//! PHP, held against the real interpreter: each `php/*.php` must print what the `.out` beside it records.
//!
//! To record again with the `php` on `PATH`: `TXLAB_RECORD_PHP=1 cargo test -p txlab-bitrix php`.

use crate::run;
use std::{fs, path::Path, process::Command};
use txlab_explore::world::HaltKind;

#[test]
fn output_equals_real_phps() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/bitrix/php");
    let mut programs: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "php"));
    assert!(!programs.is_empty());
    let mut failures = Vec::new();
    for program in programs {
        let recording = program.with_extension("out");
        if std::env::var_os("TXLAB_RECORD_PHP").is_some() {
            let php = Command::new("php")
                .args(["-d", "display_errors=0", "-d", "log_errors=0"])
                .arg(&program)
                .output();
            fs::write(&recording, php.expect("php is not on PATH").stdout).unwrap();
        }
        let (code, recorded) =
            (fs::read_to_string(&program).unwrap(), fs::read_to_string(recording).unwrap());
        let printed =
            run("", &code).map_or_else(|halt| vec![format!("{halt:?}")], |world| world.facts(0).output);
        let (mut ours, mut theirs) = (printed.iter().map(String::as_str), recorded.lines());
        let pairs = (1..)
            .map(|line| (line, ours.next(), theirs.next()))
            .take_while(|pair| pair.1.or(pair.2).is_some());
        for (line, ours, theirs) in pairs.filter(|pair| pair.1 != pair.2).take(5) {
            failures.push(format!(
                "{}, line {line} of the output\n  PHP:  {theirs:?}\n  ours: {ours:?}",
                program.display()
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn what_is_not_modelled_or_never_ends_halts_on_its_line() {
    for (code, kind) in [
        ("preg_match('/a(?=b)/', 'ab');", HaltKind::Unsupported),
        ("new PDO('');", HaltKind::Unsupported),
        ("\\Bitrix\\Sale\\Order::load(1);", HaltKind::Unsupported),
        ("\\Bitrix\\Main\\Application::getConnection()->getIndexName('a', []);", HaltKind::Unsupported),
        ("class Guard { function __destruct() {} } new Guard;", HaltKind::Unsupported),
        ("function g(&$a) { yield 1; } g($b);", HaltKind::Unsupported),
        ("while (true) {}", HaltKind::Budget),
        ("function f() { f(); } f();", HaltKind::Budget),
        ("for ($s = 'a';;) $s .= $s;", HaltKind::Budget),
        ("for ($a = [];;) $a = [$a];", HaltKind::Budget),
        ("for ($a = [1];;) $a = [$a, $a];", HaltKind::Budget),
        ("for ($a = [];;) $a[] = new stdClass;", HaltKind::Budget),
        ("str_repeat('ab', PHP_INT_MAX);", HaltKind::Budget),
        ("$a = new stdClass; $a->a = $a; print_r($a);", HaltKind::Budget),
    ] {
        let halt = run("", &format!("try {{\n{code}\n}} catch (Throwable $e) {{}}")).err().expect(code);
        assert_eq!((halt.kind, halt.place.map(|place| place.line)), (kind, Some(2)), "{code}");
    }
}

#[test]
fn a_loop_of_steps_runs_out_of_them() {
    let code = "for (;;) \\Bitrix\\Main\\Application::getConnection()->startTransaction();";
    assert_eq!(run("", code).err().unwrap().kind, HaltKind::Budget);
}

#[test]
fn a_generator_left_inside_try_is_unsupported_because_php_would_run_its_finally() {
    let code =
        "function rows() { try { yield 1; yield 2; } finally { echo 'closed'; } } foreach (rows() as $row)";
    assert_eq!(run("", &format!("{code} break;")).err().unwrap().kind, HaltKind::Unsupported);
    assert_eq!(run("", &format!("{code} continue;")).unwrap().facts(0).output, ["closed"]);
}

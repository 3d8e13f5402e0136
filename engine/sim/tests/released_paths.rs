//! A program written against the first release, when the whole simulator was this one crate.

use txlab_sim::{
    bitrix,
    explore::{Budget, Options, explore},
    onec, play,
    setup::{Client, Setup},
    sql,
    world::Start,
};
use txlab_syntax::Language;

#[expect(unused_imports, reason = "it is enough that these paths resolve")]
mod names {
    use txlab_sim::{
        onec::{DISPUTED, TRAINING_BASE, names},
        play::{MAX_FRAMES, MAX_STEPS, Schedule},
        sql::{Database, Engine, Isolation, Outcome as _, Progress, Reply as _, ServerError, Tally, replay},
        trace::{Event, Snapshot, Trace},
        vm::{
            Context, Fingerprint, Heap, Host, Locale, Outcome, Platform, Reply, Value, start_bsl, start_php,
        },
    };
    use txlab_syntax::{Arg, Case, LineIndex, Message, Span, message, name, span, sql::Dialect};
}

#[test]
fn each_platform_starts_plays_and_is_explored_by_its_old_path() {
    let platforms: [(Start, Language, &str); 3] = [
        (onec::start, Language::Bsl, "Результат = 6 * 7;"),
        (bitrix::start, Language::Php, "$result = 6 * 7;"),
        (sql::start, Language::Sql, "SELECT 6 * 7 INTO :result;"),
    ];
    for (start, language, code) in platforms {
        let clients = vec![Client { name: "A".into(), code: code.into(), ..Client::default() }];
        let base = serde_json::json!({});
        let setup = Setup { language, base, sources: Vec::new(), prepare: String::new(), clients };
        assert_eq!(play::trace(start, &setup, &[], true).halt, None, "{code}");

        let (options, mut results) = (Options { failures: 0, prune: true }, Vec::new());
        let explored =
            explore(start(&setup).unwrap(), options, &mut Budget::default(), &mut |world, _, over| {
                results.extend(over.then(|| world.facts(0).result));
                Ok(())
            });
        assert_eq!(explored.unwrap().interleavings, 1, "{code}");
        assert_eq!(results, [txlab_sim::world::Datum::Number(42.into())], "{code}");
    }
}

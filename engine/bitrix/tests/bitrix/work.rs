//! Work is charged by size in every function and operator. Time is no evidence in a test, so these hold the
//! charge against what is allocated, and against the size of what is given.

use crate::{run, setup};
use txlab_explore::{
    Cache, play,
    world::{Datum, Halt, HaltKind},
};

/// Each large value has a small one of its kind, and an equal twin that shares no memory with it.
const VALUES: &str = r#"
    function text($size) { return str_repeat('я/', $size); }
    function digits($size) { return str_repeat('1', 3 * $size); }
    function items($size) { return explode(',', str_repeat('a,', 1 + $size / 4)); }
    function nested($size) { for ($tree = [1]; $size > 8; $size /= 2) { $tree = [$tree, $tree]; } return $tree; }
    function number(int|float $number) {}
    $db = Bitrix\Main\Application::getConnection();"#;
const KINDS: [&str; 4] = ["text", "digits", "items", "nested"];
const LARGE: usize = 1_500;
/// The least that a large value must add: a unit for about 100 of its bytes.
const LEAST_EXTRA: u64 = 40;
const BYTES_PER_UNIT: u64 = 200;

/// These take the same time for a first argument of any length.
const NEVER_READ_THROUGH: &str = "
    array_key_first array_key_last array_push array_replace boolval count current end error_reporting filter_var
    get_debug_type get_parent_class getmessage gettype hrtime ignore_user_abort include ini_set is_a is_array is_bool
    is_countable is_float is_int is_iterable is_null is_object is_scalar is_string json_last_error json_last_error_msg
    localredirect memory_get_usage microtime ord property_exists reset set_time_limit sizeof spl_object_id
    str_ends_with str_starts_with strlen strval";

#[derive(Debug)]
struct Cost {
    work: u64,
    bytes: u64,
    has_thrown: bool,
}

impl Cost {
    fn is_undercharged(&self) -> bool {
        self.bytes > BYTES_PER_UNIT * (self.work + 10)
    }
}

/// Runs a statement in which `$v` and `$w` are equal values of this kind and size.
fn cost(cache: &Cache, statement: &str, kind: &str, size: usize) -> Result<Cost, Halt> {
    let code = format!(
        "{VALUES} $v = {kind}({size}); $w = {kind}({size}); sleep(0);
        try {{ {statement}; }} catch (Throwable) {{ $result = true; }} $v = $w = null;"
    );
    let mut world = txlab_bitrix::start_with(&setup("", &[&code]), cache)?;
    let (before, mut outcome) = (world.work(), Ok(Vec::new()));
    let allocated = allocation_counter::measure(|| outcome = play::advance(&mut *world, &[], true));
    let has_thrown = world.facts(0).result == Datum::Bool(true);
    outcome.map(|_| Cost { work: world.work() - before, bytes: allocated.bytes_total, has_thrown })
}

/// What the large value adds to the cost with a small one. `None` if the simulator refuses either.
fn extra(cache: &Cache, statement: &str, kind: &str) -> Option<Cost> {
    let (small, large) = (cost(cache, statement, kind, 1).ok()?, cost(cache, statement, kind, LARGE).ok()?);
    let (work, bytes) = (large.work.saturating_sub(small.work), large.bytes.saturating_sub(small.bytes));
    Some(Cost { work, bytes, ..large })
}

fn functions() -> Vec<String> {
    let listing = "foreach (get_defined_functions()['internal'] as $name) echo $name, \"\\n\";";
    let names = run("", listing).unwrap().facts(0).output;
    assert!(names.len() > 150 && names.contains(&"usort".into()) && names.contains(&"md5".into()));
    names
}

#[test]
fn no_function_allocates_more_than_it_is_charged_for() {
    let cache = Cache::default();
    let lists = ["$v", "$v, 1", "'a', $v", "'/./u', 'strlen', $v", "[1], $v"];
    let mut faults = Vec::new();
    for call in functions().iter().flat_map(|function| lists.map(|list| format!("'{function}'({list})"))) {
        for kind in KINDS {
            let cost = extra(&cache, &call, kind).filter(Cost::is_undercharged);
            faults.extend(cost.map(|cost| format!("{call} with {kind}: {cost:?}")));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_function_is_charged_by_size_unless_it_is_known_not_to_read() {
    let cache = Cache::default();
    let is_flat = |function: &String| {
        let calls = ["$v", "$v, 1", "$v, 1, 1"].map(|list| format!("'{function}'({list})"));
        let costs = calls.iter().flat_map(|call| ["text", "items"].map(|kind| extra(&cache, call, kind)));
        let mut succeeded = costs.flatten().filter(|cost| !cost.has_thrown).peekable();
        succeeded.peek().is_some() && succeeded.all(|cost| cost.work < LEAST_EXTRA)
    };
    let mut flat: Vec<_> = functions().into_iter().filter(is_flat).collect();
    flat.sort();
    assert!(flat.iter().eq(NEVER_READ_THROUGH.split_whitespace()), "{flat:#?}");
}

#[test]
fn operators_and_the_framework_are_charged_by_size() {
    let cache = Cache::default();
    let on_texts = [
        "$v . $w",
        "\"<$v>\"",
        "$v == $w",
        "$v === $w",
        "$v <=> $w",
        "[$v] == [$w]",
        "[$v] === [$w]",
        "[$v => 1] + [$w => 2]",
        "[1][$v]",
        "isset([1][$v])",
        "$list[$v] = 1",
        "$db->$v",
        "$db->$v = 1",
        "switch ($v) { case $w: }",
        "match ($v) { $w => 1 }",
        "echo $v",
        "throw new Exception($v)",
        "$db->query(\"SELECT '$v'\")",
        "$db->lock($v)",
        "$db->isTableExists($v)",
        "Bitrix\\Main\\Application::getConnection($v)",
        "Shop\\ProductTable::getCount(['%NAME' => $v])",
        "mail($v, '', '')",
    ];
    let on_digits =
        ["$v + 1", "-$v", "$v % 2", "$v > 1", "(int)$v", "(float)$v", "number($v)", "sprintf('%d', $v)"];
    let on_items = [
        "$v == $w",
        "$v === $w",
        "$v + $w",
        "[...$v]",
        "$copy = $v; $copy[] = 1",
        "unset($v[0])",
        "number(...$v)",
        "clone (object)$v",
        "fn() => $v",
        "(function ($items) { yield; })($v)",
    ];
    let on_nested = ["$v == $w", "$v === $w", "$v < $w", "fn() => $v", "json_encode($v)"];
    let mut faults = Vec::new();
    for (kind, statements) in KINDS.into_iter().zip([&on_texts[..], &on_digits, &on_items, &on_nested]) {
        for statement in statements {
            let cost = extra(&cache, statement, kind);
            if cost.as_ref().is_none_or(|cost| cost.work < LEAST_EXTRA || cost.is_undercharged()) {
                faults.push(format!("{statement} with {kind}: {cost:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn what_would_be_too_large_is_refused_before_it_is_built() {
    for code in [
        "explode(',', str_repeat(',', 4000000));",
        "echo str_repeat(\"\\n\", 2000000);",
        "json_decode('[' . str_repeat('[],', 1000000) . '0]');",
        "str_replace('a', str_repeat('b', 100000), str_repeat('a', 100000));",
        "sprintf('%999999999d', 1);",
        "str_pad('', 999999999);",
        "preg_match('/(a?){50}b/', str_repeat('a', 1000000));",
        "$all = range(1, 50000); function pass($a, $b, $c) { pass($a, $b, $c); } pass($all, $all, $all);",
        "implode(str_repeat('a', 1000000), range(1, 1000));",
    ] {
        let mut outcome = None;
        let allocated = allocation_counter::measure(|| outcome = run("", code).err().map(|halt| halt.kind));
        assert_eq!(outcome, Some(HaltKind::Budget), "{code}");
        assert!(allocated.bytes_max < 32 << 20, "{code} took {} bytes", allocated.bytes_max);
    }
}

#[test]
fn classes_cannot_multiply_their_members_without_limit() {
    let methods: String = (0..500).map(|at| format!("function m{at}() {{}}")).collect();
    let heirs = |count| (0..count).map(|at| format!("class C{at} extends Base {{}}")).collect::<String>();
    for code in
        [format!("class Base {{ {methods} }} {}", heirs(100)), format!("class Base {{}} {}", heirs(400))]
    {
        assert_eq!(run("", &code).err().map(|halt| halt.kind), Some(HaltKind::Budget));
    }
}

//! PHP, as it is lowered.

use crate::{bsl_errors::assert_one_error, outline};
use txlab_syntax::{
    Arena,
    php::{self, TokenKind},
};

#[track_caller]
fn lowers(code: &str, expected: &str) {
    let (arena, source) = (Arena::new(), format!("<?php {code}"));
    let module = php::parse(&arena, &source);
    assert_eq!(module.errors, []);
    assert_eq!(outline::block(module.body), expected);
}

#[test]
fn names_are_resolved() {
    lowers(
        r"namespace Shop; use Bitrix\Main\{Application as App, DB}; App::get(new DB\Result, new Exception, new \Error);",
        r"(Bitrix\Main\Application::get (new Bitrix\Main\DB\Result) (new Shop\Exception) (new Error))",
    );
    lowers(
        r"namespace Shop; \Shop\pay(PHP_EOL, Cart::class, \strlen($a));",
        r"(pay #PHP_EOL Shop\Cart::class (strlen a))",
    );
}

#[test]
fn control_flow() {
    lowers("if ($a) f(); else if ($b) {} else { g(); }", "(If a b {(f)} {} {(g)})");
    lowers("for ($i = 0;; $i++) { break; }", "(= i 0) (While Bool(true) {(Break 1)} {(Add= i 1)})");
    lowers("foreach ($a as $k => [, $v]): endforeach;", "(ForEach k (array _ v) a {})");
    lowers(
        "try { throw $e; } catch (A | B) {} finally { echo 1, 2; }",
        "(Try {(Raise e)} {} {(echo 1) (echo 2)})",
    );
    lowers("switch ($a) { case 1: default: f(); }", "(Switch a 1 {} {(f)})");
}

#[test]
fn strings_match_and_closures() {
    lowers(r#""$a-{$b->c()}\n";"#, r#"(Concat (Concat (Concat (Concat "" a) "-") (.c() b)) "\n")"#);
    lowers("$x = 0x10 + 1_0.0 - 2;", "(= x (Subtract (Add 16 10.0) 2))");
    lowers("match ($a) { 1, 2 => f(), default => g() };", "(? (Or (Identical a 1) (Identical a 2)) (f) (g))");
    lowers(
        "match (f()) { 1 => 2 };",
        r#"(? (Identical (= match#6 (f)) 1) 2 (throw (new UnhandledMatchError "Unhandled match case")))"#,
    );
    lowers("fn($a) => fn() => $a + $b;", "(closure [b] {(Return (closure [a,b] {(Return (Add a b))}))})");
}

#[test]
fn what_has_no_form_keeps_its_calls() {
    lowers("f()->{g()}(h());", "(call (<computed method> (f) (g)) (h))");
    lowers("$a = &f();", "(= a (<reference> (f)))");
    lowers("f(id: g());", r#"(f (<named argument> "id" (g)))"#);
    lowers("new (f())(g());", "(new ? (f) (g))");
}

#[test]
fn classes() {
    let arena = Arena::new();
    let source = "<?php namespace N; trait T { abstract function a(); } enum E { case X; }
        final class C extends P implements I { use T; private function __construct(private ?Db $db) { f(); } }";
    let module = php::parse(&arena, source);
    let [shared, _, class] = module.classes[..] else { panic!("three classes") };
    assert!(shared.methods.is_empty() && !class.methods[0].exported);
    let relatives = [class.name, class.parent.unwrap(), class.interfaces[0], class.traits[0]];
    assert_eq!(outline::names(&relatives), r"N\C,N\P,N\I,N\T");
    assert_eq!(outline::names(class.fields[0].types), r"N\Db,null");
    assert_eq!(outline::block(class.methods[0].body), "(= (.db this) db) (f)");
}

#[test]
fn return_types() {
    let arena = Arena::new();
    let module = php::parse(&arena, "<? namespace N; function f(): int|Row {}");
    assert_eq!(outline::names(module.methods[0].returns), r"int,N\Row");
}

#[test]
fn short_tags_are_code_and_places_stay_true() {
    let arena = Arena::new();
    let source = "\u{FEFF}Я<?if($a):?>\n<?=$b?><?endif; f('<? ?>');\u{A0}g(); // c ?><?xml ?><?h()?>";
    let module = php::parse(&arena, source);
    assert_eq!(module.errors, []);
    assert_eq!(
        outline::block(module.body),
        r#"(echo "Я") (If a {(echo b)}) (f "<? ?>") (g) (echo "<?xml ?>") (h)"#
    );
    let texts = [2, 3, 5].map(|index| &source[module.body[index].span.range()]);
    assert_eq!(texts, ["f('<? ?>')", "g()", "h()"]);
    assert_eq!(&source[module.comments[0].range()], "// c ");
    let strings = php::tokens(source).into_iter().filter(|token| token.kind == TokenKind::String);
    assert_eq!(strings.map(|token| &source[token.span.range()]).collect::<Vec<_>>(), ["'<? ?>'"]);
}

#[test]
fn code_for_older_versions_is_accepted() {
    lowers("match($a); f(&$b);", "(match a) (f b)");
    lowers("$s{0};", "([] s 0)");
}

#[test]
fn mistakes() {
    let cases = [
        ("missing-semicolon", "<? $a = ⟦1⟧\n$b = 2;"),
        ("expected-expression", "<? $a = ⟦;⟧"),
        ("php-unclosed-bracket", "<? try ⟦{⟧ f();"),
        ("php-stray-bracket", "<? f(); ⟦}⟧"),
    ];
    for (key, marked) in cases {
        assert_one_error(marked, key, |source| php::parse(&Arena::new(), source).errors);
    }
}

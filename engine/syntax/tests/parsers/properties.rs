//! No text makes a parser panic, hang or misplace a span.

use crate::{invariants, outline};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use txlab_syntax::{
    Arena,
    bsl::{self, KEYWORDS, TokenKind},
};

const BSL_PIECES: &str = "А б Ёж x 1 1.5 \"т\" \" | ' '20240101' ( ) [ ] , ; . : ? = <> + - * / // \n \r ~М &Н # \u{A0} « 😀 ! { \
    \n#Если \n#ИначеЕсли \n#Иначе\n \n#КонецЕсли\n \n#Область \n#КонецОбласти\n \n#Удаление\n \n#КонецУдаления\n Сервер Eсли Конец";

const PHP_PIECES: &str = r#"<? <?php <?= ?> $a $ Я \ A f 1 'т' "$a[ "{$a} " ' ( ) [ ] { } , ; . : ? = => -> :: & ... // /* */ #[
    if else foreach as try catch function fn use class enum new match namespace static const return <<<E E"#;

const MODULE: &str = "Перем М;\n&НаСервере\nФункция Ф(Знач А, Б = 1) Экспорт\n#Если Сервер Тогда\nПопытка\n\
    Для Каждого В Из А Цикл\nЕсли Не В.Г[0] = \"д\n|е\" Тогда Прервать; ИначеЕсли Б Тогда Ж(, ?(Б, 1, 2)); КонецЕсли;\n\
    КонецЦикла;\nИсключение ВызватьИсключение; КонецПопытки;\n#КонецЕсли\nВозврат Новый Массив;\nКонецФункции";

fn soup(pieces: impl Iterator<Item = &'static str>) -> impl Strategy<Value = String> {
    let piece = (select(pieces.collect::<Vec<_>>()), select(&[" ", " ", "\n", ""][..]));
    prop::collection::vec(piece, 0..60).prop_map(|pieces| pieces.iter().flat_map(|(a, b)| [*a, *b]).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(783), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_characters(source in prop::collection::vec(any::<char>(), 0..80).prop_map(String::from_iter)) {
        invariants::check_bsl(&source);
        invariants::check_php(&format!("<? {source}"));
    }

    #[test]
    fn any_bsl_tokens(source in soup(BSL_PIECES.split(' ').chain(KEYWORDS.iter().map(|keyword| keyword.1)))) {
        invariants::check_bsl(&source);
    }

    #[test]
    fn any_php_tokens(source in soup(PHP_PIECES.split_whitespace())) {
        invariants::check_php(&format!("<?{source}"));
    }

    #[test]
    fn a_module_with_a_part_cut_out(start in 0..MODULE.len(), length in 0..MODULE.len()) {
        let (start, end) = (MODULE.floor_char_boundary(start), MODULE.floor_char_boundary(start + length));
        invariants::check_bsl(&[&MODULE[..start], &MODULE[end..]].concat());
    }

    #[test]
    fn the_spelling_of_keywords_does_not_matter(spellings in prop::collection::vec(0..3, 40)) {
        let mut respelt = MODULE.to_owned();
        for (token, spelling) in bsl::tokens(MODULE).iter().rev().zip(spellings.iter().cycle()) {
            if let TokenKind::Keyword(keyword) = token.kind {
                let words = [keyword.english().to_lowercase(), keyword.russian().to_uppercase(), keyword.english().into()];
                respelt.replace_range(token.span.range(), &words[*spelling as usize]);
            }
        }
        let arena = Arena::new();
        let (before, after) = (bsl::parse(&arena, MODULE), bsl::parse(&arena, &respelt));
        prop_assert_eq!(after.errors, []);
        prop_assert_eq!(outline::block(before.methods[0].body), outline::block(after.methods[0].body));
    }
}

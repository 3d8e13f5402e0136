//! The pages that a student reads.

use crate::support::{Client, TestApp};
use serde_json::json;
use std::io::Read;

async fn answer_quiz(client: &Client, option: &str) {
    client.post("/exercises/mini-quiz", &[("option", option)]).await.expect(200);
}

#[tokio::test]
async fn every_page_is_worded_in_both_languages() {
    let site = TestApp::new().await;
    let paths = "/ /course /lessons/mini-transfer /exercises/mini-break /me /search /search?q=a /rules /glossary /errors \
                 /errors/mini-not-active /clauses /pages/mini-note /sandbox /check /lab /tests/mini";
    let rules = txlab_rules::RULES.iter().map(|rule| format!("/rules/{}", rule.id));
    for path in paths.split(' ').map(str::to_owned).chain(rules) {
        for lang in ["ru", "en"] {
            let page = site.guest().with_header("accept-language", lang).get(&path).await.expect(200);
            let page = page.has(&format!("<html lang=\"{lang}\"")).lacks("<!--slot").lacks(" style=");
            page.lacks(">site-").lacks(">exam-").lacks(">rule-").lacks("{$count}").lacks("{$limit}");
        }
    }
}

#[tokio::test]
async fn what_does_not_exist_is_a_worded_404() {
    let site = TestApp::new().await;
    for path in
        ["/lessons/no", "/exercises/no", "/rules/no", "/errors/no", "/pages/no", "/tests/no", "/records/no"]
    {
        site.guest().get(path).await.expect(404).has("<h1>");
    }
}

#[tokio::test]
async fn home_leads_to_the_first_exercise_and_then_to_the_next_unsolved() {
    let site = TestApp::new().await;
    let guest = site.guest();
    guest.get("/").await.has("href=\"/lessons/mini-transfer#mini-break\">Try the first exercise");
    answer_quiz(&guest, "0").await;
    guest.get("/course").await.has("#mini-quiz\">Continue").has("0 of 6 solved");
    answer_quiz(&guest, "1").await;
    guest.get("/").await.has("#mini-break\">Continue").has("1 of 6 solved");
}

#[tokio::test]
async fn a_lesson_shows_each_reader_their_own_work() {
    let site = TestApp::new().await;
    let (student, stranger) = (site.student().await, site.guest());
    answer_quiz(&student, "1").await;
    let draft =
        json!({ "lang": "en", "answer": { "code": "// mine </script></textarea><!--slot code 0-->" } });
    student.put_json("/api/exercises/mini-code/draft", draft).await.expect(200);

    let own = student.get("/lessons/mini-transfer").await.has("mini-quiz-title\" data-passed>");
    own.has("// mine &lt;/script&gt;&lt;/textarea&gt;").has(r"// mine \u003c/script>").lacks("<!--slot");
    stranger.get("/lessons/mini-transfer").await.lacks("data-passed").lacks("// mine");
}

#[tokio::test]
async fn a_lessons_widgets_get_whole_json_and_no_solution() {
    let site = TestApp::new().await;
    let page = site.guest().get("/lessons/mini-transfer").await;
    let scripts = page.text.split("<script type=\"application/json\">").skip(1);
    let data: Vec<serde_json::Value> =
        scripts.map(|rest| serde_json::from_str(rest.split("</script>").next().unwrap()).unwrap()).collect();
    let broken = data.iter().find(|each| each["id"] == "mini-break").unwrap();
    assert_eq!(broken["next"]["url"], "/lessons/mini-transfer#mini-code");
    assert_eq!(data.len(), 8);
    assert!(data.iter().all(|each| each.get("preview").is_none()));
}

#[tokio::test]
async fn a_compressed_page_is_the_same_page() {
    let site = TestApp::new().await;
    let student = site.student().await;
    for path in ["/lessons/mini-transfer", "/rules", "/no-such-page"] {
        let plain = student.get(path).await;
        let packed = student.with_header("accept-encoding", "gzip, br").get(path).await;
        let mut unpacked = String::new();
        flate2::read::GzDecoder::new(packed.bytes.as_slice()).read_to_string(&mut unpacked).unwrap();
        assert_eq!(packed.header("content-encoding"), "gzip");
        assert_eq!(unpacked, plain.text);
    }
}

#[tokio::test]
async fn a_chosen_language_and_theme_outrank_the_browsers() {
    let site = TestApp::new().await;
    let guest = site.guest();
    assert_eq!(
        guest.post("/preferences", &[("lang", "ru"), ("next", "/course")]).await.location(),
        "/course"
    );
    assert_eq!(
        guest.post("/preferences", &[("theme", "dark"), ("next", "//elsewhere")]).await.location(),
        "/"
    );
    guest.get("/course").await.has("<html lang=\"ru\" data-theme=\"dark\"").has("Карта курса");
}

#[tokio::test]
async fn search_finds_other_forms_of_a_word_but_not_a_final_test() {
    let site = TestApp::new().await;
    let russian = site.guest().with_header("accept-language", "ru");
    let find =
        async |query: &str| russian.get(&format!("/search?q={}", txlab::web::escape_query(query))).await;
    find("блокировка перевод").await.has("href=\"/lessons/mini-transfer\"").has("<mark>блокировок</mark>");
    find("ПЕРЁВОДЫ").await.has("href=\"/lessons/mini-transfer\"");
    find("перевод жираф").await.has("Страниц со всеми словами нет");
    find("Сколько всего").await.lacks("mini-exam");
    find("\" OR * NEAR( <b>").await.expect(200).lacks("<b>");
    find("жираф").await.has("Ничего не нашлось");
    find(&"я".repeat(301)).await.expect(422).has("300");
}

#[tokio::test]
async fn a_pasted_error_leads_to_its_causes() {
    let site = TestApp::new().await;
    let pasted = "{Модуль(7)}: Ошибка при вызове <метода>\r\nпо причине:\r\nТранзакция не активна";
    let page = site.guest().post("/errors", &[("text", pasted)]).await.lacks("<метода>");
    page.has("The transaction was closed twice.").has("/rules/double-close").has("/lessons/mini-transfer");
    site.guest().post("/errors", &[("text", "out of paper")]).await.has("not in the reference");
    site.guest().post("/errors", &[("text", &"a".repeat(40_000))]).await.expect(413).has("32 KB");
}

#[tokio::test]
async fn the_students_page_offers_what_failed_or_needed_the_solution() {
    let site = TestApp::new().await;
    let student = site.student().await;
    student.get("/me").await.has("Nothing to review");
    answer_quiz(&student, "0").await;
    student.get("/me").await.has("Who rolls back").has("Not solved");
    student.post("/exercises/mini-quiz", &[("action", "solution")]).await.expect(200);
    answer_quiz(&student, "1").await;
    student.get("/me").await.has("Solved with the solution").has("<dd>1 <small>/ 6").has("\"help\">0 / 6");
}

#[tokio::test]
async fn the_checker_works_without_a_script() {
    let site = TestApp::new().await;
    let code = "Procedure A()\r\n\tBeginTransaction();\r\nEndProcedure";
    site.guest()
        .post("/check", &[("code", code), ("language", "bsl")])
        .await
        .has("/rules/unclosed-transaction");
}

use super::{Args, check};
use clap::Parser;
use serde_json::Value;
use std::fs;
use tempfile::TempDir;
use txlab_catalogue::Lang;
use txlab_text::Encoding;

const CLEAN: &str = "Процедура П()\nКонецПроцедуры\n";
const BROKEN: &str = "// 😀\nА = \"😀\" == 1;\n";
const LEAK: &str = "Процедура Сохранить(Объект) Экспорт
	НачатьТранзакцию();
	Попытка
		Объект.Записать(); // «важно»
		ЗафиксироватьТранзакцию();
	Исключение
		ВызватьИсключение;
	КонецПопытки;
КонецПроцедуры
";

struct Project(TempDir);

struct Outcome {
    code: u8,
    out: String,
    log: String,
}

impl Project {
    fn new(files: &[(&str, &[u8])]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, bytes) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        Self(folder)
    }

    fn try_check(&self, options: &str) -> anyhow::Result<Outcome> {
        #[derive(Parser)]
        struct Cli {
            #[command(flatten)]
            args: Args,
        }
        let root = self.0.path().to_str().unwrap();
        let words = options.split_whitespace().map(|word| word.replace("ROOT", root));
        let cli = Cli::try_parse_from(["check".to_owned(), root.to_owned()].into_iter().chain(words))?;
        let (mut out, mut log) = (Vec::new(), Vec::new());
        let code = check(&cli.args, Lang::En, &mut out, &mut log)?;
        let text = |bytes| String::from_utf8(bytes).unwrap().replace(&format!("{root}/"), "");
        Ok(Outcome { code, out: text(out), log: text(log) })
    }

    fn check(&self, options: &str) -> Outcome {
        self.try_check(options).unwrap()
    }

    fn json(&self, options: &str) -> Vec<Value> {
        serde_json::from_str(&self.check(&format!("--format json {options}")).out).unwrap()
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }
}

/// A text in every encoding and line ending.
fn variants() -> impl Iterator<Item = impl Fn(&str) -> Vec<u8>> {
    let encodings = [
        Encoding::Utf8 { bom: true },
        Encoding::Utf16 { big_endian: false, bom: true },
        Encoding::Utf16 { big_endian: true, bom: false },
        Encoding::Windows1251,
    ];
    encodings.into_iter().flat_map(|encoding| {
        ["\n", "\r\n", "\r"]
            .map(|ending| move |text: &str| encoding.encode(&text.replace('\n', ending)).unwrap())
    })
}

#[test]
fn a_folder_gives_its_modules_once_and_in_order() {
    let broken = BROKEN.as_bytes();
    let names = ["b/Module.BSL", "a.os", "notes.txt", ".git/c.bsl", "x/vendor/d.bsl"];
    let project = Project::new(&names.map(|name| (name, broken)));
    let paths: Vec<_> =
        project.json("ROOT/a.os --exclude vendor").iter().map(|found| found["path"].clone()).collect();
    assert_eq!(paths, ["a.os", "b/Module.BSL"]);
}

#[test]
fn json_counts_from_one_in_utf16_units() {
    let found = &Project::new(&[("a.bsl", BROKEN.as_bytes())]).json("")[0];
    assert_eq!([&found["line"], &found["column"], &found["end_column"]], [2, 10, 12]);
    assert_eq!([&found["rule"], &found["severity"]], ["syntax", "error"]);
    assert_eq!(found["message"], "The 1C language has no “==” operator. Write = instead.");
}

#[test]
fn exit_codes() {
    let clean = Project::new(&[("a.bsl", CLEAN.as_bytes()), ("b.php", b"<? echo 1;")]);
    assert_eq!(clean.check("").code, 0);
    assert_eq!(clean.check("--format json").out, "[]\n");
    assert_eq!(clean.check("ROOT/absent.bsl").code, 2);
    assert_eq!(Project::new(&[("a.php", b"<? echo 1 2;")]).check("").code, 1);
    assert!(clean.try_check("--select typo").is_err_and(|error| error.to_string().contains("“typo”")));
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_rest() {
    let project =
        Project::new(&[("a.bsl", b"\x7FELF\x02\0\x01\x01"), ("b.bsl", b""), ("c.bsl", BROKEN.as_bytes())]);
    fs::File::create(project.0.path().join("b.bsl")).unwrap().set_len(17 << 20).unwrap();
    let Outcome { code, out, log } = project.check("--format short");
    assert_eq!(code, 1);
    assert!(out.starts_with("c.bsl:2:10: error[syntax]: "), "{out}");
    assert!(
        log.contains("a.bsl: This is not text") && log.contains("b.bsl: The file is over 16 MB"),
        "{log}"
    );
}

#[test]
fn text_shows_the_path_of_an_error() {
    let project = Project::new(&[("a.bsl", LEAK.as_bytes())]);
    let out = project.check("--min-severity error").out;
    let found = &project.json("--min-severity error")[0];
    assert!(out.starts_with("error[unclosed-transaction]: "), "{out}");
    assert!(out.contains(&format!("--> a.bsl:{}:{}", found["line"], found["column"])), "{out}");
    assert!(found["steps"].as_array().unwrap().len() > 1);
    for (index, step) in found["steps"].as_array().unwrap().iter().enumerate() {
        assert!(out.contains(&format!("{}. {}", index + 1, step["message"].as_str().unwrap())), "{out}");
    }
}

#[test]
fn rules_are_selected_and_ignored() {
    let project = Project::new(&[("a.bsl", LEAK.as_bytes()), ("b.bsl", BROKEN.as_bytes())]);
    let rules = |options| project.json(options).iter().map(|found| found["rule"].clone()).collect::<Vec<_>>();
    assert_eq!(rules("--select unclosed-transaction"), ["unclosed-transaction", "syntax"]);
    assert_eq!(rules("--select double-close"), ["syntax"]);
    assert_eq!(project.check("--ignore syntax,unclosed-transaction").code, 0);
}

#[test]
fn sarif_has_the_flow_and_an_escaped_path() {
    let out =
        Project::new(&[("Мой модуль.bsl", LEAK.as_bytes())]).check("--format sarif --min-severity error").out;
    let run = &serde_json::from_str::<Value>(&out).unwrap()["runs"][0];
    let result = &run["results"][0];
    let rule = &run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize];
    assert_eq!([&rule["id"], &result["ruleId"]], ["unclosed-transaction"; 2]);
    assert!(result["codeFlows"][0]["threadFlows"][0]["locations"][1].is_object());
    let uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].as_str().unwrap();
    assert!(uri.starts_with("file://") && uri.contains("%D0%9C%D0%BE%D0%B9%20"), "{uri}");
}

#[test]
fn encoding_and_line_endings_change_no_finding() {
    let report = |bytes: &[u8]| Project::new(&[("a.bsl", bytes)]).check("").out;
    let expected = report(LEAK.as_bytes());
    assert!(!expected.is_empty());
    variants().for_each(|encode| assert_eq!(report(&encode(LEAK)), expected));
}

#[test]
fn a_fix_keeps_the_encoding_and_the_line_endings() {
    let fix = |bytes: &[u8]| {
        let project = Project::new(&[("a.bsl", bytes)]);
        assert_eq!(project.check("--fix").code, 0);
        project.read("a.bsl")
    };
    let fixed = String::from_utf8(fix(LEAK.as_bytes())).unwrap();
    assert_eq!(fixed, LEAK.replace("\t\tВызвать", "\t\tОтменитьТранзакцию();\n\t\tВызвать"));
    variants().for_each(|encode| assert_eq!(fix(&encode(LEAK)), encode(&fixed)));
}

#[test]
fn a_fix_leaves_alone_what_it_could_harm() {
    let (unparsed, damaged) = (format!("{LEAK}{BROKEN}"), [LEAK.as_bytes(), b"// \xFF\n"].concat());
    let files = [("a.bsl", unparsed.as_bytes()), ("b.bsl", &damaged), ("locked.bsl", LEAK.as_bytes())];
    let project = Project::new(&files);
    let locked = project.0.path().join("locked.bsl");
    let mut permissions = fs::metadata(&locked).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(locked, permissions).unwrap();
    let log = project.check("--fix").log;
    assert!(
        log.contains("b.bsl: The file is in UTF-8, but line 10")
            && log.contains("locked.bsl: The file was not fixed"),
        "{log}"
    );
    files.iter().for_each(|(name, bytes)| assert_eq!(project.read(name), *bytes));
}

#[test]
fn the_english_help_in_the_catalogue_is_the_real_one() {
    let command = <Args as clap::Args>::augment_args(clap::Command::new("check"));
    for argument in command.get_arguments() {
        let key = format!("help-check-{}", argument.get_id().as_str().replace('_', "-"));
        assert_eq!(argument.get_help().unwrap().to_string(), Lang::En.text(&key));
    }
}

//! What real Bitrix printed. `tests/recordings/bitrix/README.md` describes the files.

use crate::setup;
use std::{fs, path::Path};
use txlab_explore::{Cache, play, setup::Source};

const HELPERS: &str = "helpers.php";

/// The first line of each recording that the model does not print.
fn differences(engine: &str) -> Vec<String> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/recordings/bitrix");
    let read = |name: &str| fs::read_to_string(folder.join(name)).unwrap();
    let names = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().file_name().into_string().unwrap());
    let scripts: Vec<_> = names.filter(|name| name.ends_with(".php") && name != HELPERS).collect();
    assert!(scripts.len() >= 140);
    let (base, cache) = (read(&format!("{engine}.toml")), Cache::default());
    let difference = |script: &String| {
        let code = read(script);
        let mut setup = setup(&base, &[&code]);
        if code.contains(HELPERS) {
            setup.sources.push(Source { name: HELPERS.into(), text: read(HELPERS), owner: None });
        }
        let played = txlab_bitrix::start_with(&setup, &cache)
            .and_then(|mut world| play::advance(&mut *world, &[], true).map(|_| world.facts(0)));
        let facts = match played {
            Ok(facts) => facts,
            Err(halt) => return Some(format!("{script}: {halt:?}")),
        };
        let recorded = read(&script.replace(".php", &format!(".{engine}.out")));
        let (mut real, mut ours) = (recorded.lines(), facts.output.iter().map(String::as_str));
        let mut lines =
            std::iter::repeat_with(|| (real.next(), ours.next())).take_while(|pair| *pair != (None, None));
        let (real, ours) = lines.find(|(real, ours)| real != ours)?;
        Some(format!("{script}\n  Bitrix: {real:?}\n  model:  {ours:?}, ending with {:?}", facts.error))
    };
    scripts.iter().filter_map(difference).collect()
}

#[test]
fn the_model_prints_what_bitrix_printed_on_mariadb() {
    let differences = differences("mysql");
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn the_model_prints_what_bitrix_printed_on_postgres() {
    let differences = differences("pgsql");
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

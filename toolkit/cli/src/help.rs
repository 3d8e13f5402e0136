//! Reads the command line, with its help in the reader's language.
//!
//! The English help is the doc comments. Another language words it as `help-<command>` and
//! `help-<command>-<argument>`; what it lacks stays in English.

use clap::{Arg, ArgAction, Command, Parser};
use txlab_catalogue::Lang;

/// Like [`Parser::parse`], but the help follows `--lang`.
pub fn parse<T: Parser>() -> T {
    T::try_parse().unwrap_or_else(|error| {
        let lang = requested_lang();
        if lang == Lang::En {
            error.exit()
        }
        translate(T::command(), "help", lang).try_get_matches().err().unwrap_or(error).exit()
    })
}

/// clap stops at `--help`, so it cannot tell what `--lang` was.
fn requested_lang() -> Lang {
    let words: Vec<_> = std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let flag = words.iter().enumerate().find_map(|(index, word)| match word.strip_prefix("--lang")? {
        "" => words.get(index + 1).cloned(),
        rest => rest.strip_prefix('=').map(str::to_owned),
    });
    flag.or_else(|| std::env::var("TXLAB_LANG").ok()).and_then(|code| code.parse().ok()).unwrap_or_default()
}

fn translate(mut command: Command, key: &str, lang: Lang) -> Command {
    let wording = |key: &str| lang.has(key).then(|| lang.text(key));
    if let Some(about) = wording(key) {
        command = command.about(about).long_about(None);
    }
    if let Some(after) = wording(&format!("{key}-after")) {
        command = command.after_help(after);
    }
    let help = Arg::new("help").short('h').long("help").action(ArgAction::HelpShort);
    command
        .disable_help_flag(true)
        .arg(help.display_order(101))
        .help_template(format!(
            "{{about-with-newline}}\n{} {{usage}}\n\n{{all-args}}{{after-help}}",
            lang.text("cli-usage")
        ))
        .subcommand_help_heading(lang.text("cli-commands"))
        .mut_args(|argument| {
            let name = argument.get_id().as_str().replace('_', "-");
            let heading = lang.text(if argument.is_positional() { "cli-arguments" } else { "cli-options" });
            match wording(&format!("{key}-{name}")).or_else(|| wording(&format!("help-any-{name}"))) {
                Some(help) => argument.help(help).long_help(None),
                None => argument,
            }
            .help_heading(heading)
        })
        .mut_subcommands(|subcommand| {
            let key = format!("{key}-{}", subcommand.get_name());
            translate(subcommand, &key, lang)
        })
}

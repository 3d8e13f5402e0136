//! The wording of every message, in Russian and English.
//!
//! A language's catalogue is the folder `locales/<code>`, in Fluent syntax. The browser reads the same files.

use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use rust_embed::Embed;
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr, sync::OnceLock};
use txlab_base::{Arg, Message};

#[derive(Embed)]
#[folder = "../../locales"]
struct Locales;

/// A natural language.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum Lang {
    #[default]
    Ru,
    En,
}

impl Lang {
    pub const ALL: [Self; 2] = [Self::Ru, Self::En];

    pub fn code(self) -> &'static str {
        match self {
            Self::Ru => "ru",
            Self::En => "en",
        }
    }

    /// The wording of a message that has no arguments.
    pub fn text(self, key: &str) -> String {
        self.format(key, None)
    }

    /// The wording of a message. An unknown key is returned as it is.
    pub fn say(self, message: &Message) -> String {
        let mut args = FluentArgs::new();
        for (name, value) in &message.args {
            match value {
                Arg::Number(number) => args.set(name.as_ref(), *number),
                Arg::Text(text) => args.set(name.as_ref(), text.as_str()),
                Arg::Message(inner) => args.set(name.as_ref(), self.say(inner)),
            }
        }
        self.format(&message.key, Some(&args))
    }

    pub fn has(self, key: &str) -> bool {
        self.bundle().has_message(key)
    }

    /// The names and texts of this language's files, sorted by name.
    pub fn files(self) -> Vec<(String, String)> {
        let folder = format!("{}/", self.code());
        let read = |path: std::borrow::Cow<'_, str>| {
            let name = path.strip_prefix(&folder)?.to_owned();
            Some((name, String::from_utf8_lossy(&Locales::get(&path)?.data).into_owned()))
        };
        let mut files: Vec<_> = Locales::iter().filter_map(read).collect();
        files.sort();
        files
    }

    fn format(self, key: &str, args: Option<&FluentArgs<'_>>) -> String {
        let bundle = self.bundle();
        match bundle.get_message(key).and_then(|message| message.value()) {
            Some(pattern) => bundle.format_pattern(pattern, args, &mut Vec::new()).into_owned(),
            None => key.to_owned(),
        }
    }

    fn bundle(self) -> &'static FluentBundle<FluentResource> {
        static BUNDLES: [OnceLock<FluentBundle<FluentResource>>; 2] = [OnceLock::new(), OnceLock::new()];
        BUNDLES[self as usize].get_or_init(|| {
            let mut bundle = FluentBundle::new_concurrent(self.code().parse().into_iter().collect());
            // Isolation marks are for right-to-left text; in a terminal they show as noise.
            bundle.set_use_isolating(false);
            for (_, text) in self.files() {
                bundle
                    .add_resource_overriding(FluentResource::try_new(text).unwrap_or_else(|(rest, _)| rest));
            }
            bundle
        })
    }
}

impl fmt::Display for Lang {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.code())
    }
}

impl FromStr for Lang {
    type Err = String;

    fn from_str(code: &str) -> Result<Self, String> {
        let found = Self::ALL.into_iter().find(|lang| lang.code().eq_ignore_ascii_case(code));
        found.ok_or_else(|| format!("unknown language `{code}`: use `ru` or `en`"))
    }
}

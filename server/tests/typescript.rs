//! Writes the TypeScript declarations of all the JSON that the browser reads or sends: see `docs/browser.md`.

use std::{any::TypeId, collections::BTreeMap, fs, path::Path};
use ts_rs::{Config, TS, TypeVisitor};
use txlab::{api, progress};

/// Collects a type and every type that it holds, by name.
struct Declarations {
    config: Config,
    found: BTreeMap<String, (TypeId, String)>,
}

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        // Numbers, texts and containers need no declaration.
        if T::output_path().is_none() {
            return;
        }
        let name = T::ident(&self.config);
        if let Some((earlier, _)) = self.found.get(&name) {
            assert_eq!(*earlier, TypeId::of::<T>(), "two types are named {name}: give one `ts(rename)`");
            return;
        }
        let text = format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&self.config));
        self.found.insert(name, (TypeId::of::<T>(), text));
        T::visit_dependencies(self);
    }
}

#[test]
fn every_type_is_declared_under_a_name_of_its_own() {
    // JSON has no `bigint`.
    let mut types = Declarations { config: Config::new().with_large_int("number"), found: BTreeMap::new() };

    types.visit::<txlab_grader::protocol::Request>();
    types.visit::<txlab_grader::verdict::Verdict>();
    types.visit::<txlab_sim::trace::Trace>();

    types.visit::<txlab_course::Example>();
    types.visit::<txlab_sim::sql::Anomaly>();
    types.visit::<api::ExerciseData>();
    types.visit::<api::ScheduleData>();

    types.visit::<progress::Submission>();
    types.visit::<api::Submitted>();
    types.visit::<progress::NewDraft>();
    types.visit::<api::SavedDraft>();
    types.visit::<api::DraftReply>();
    types.visit::<api::HintsReply>();
    types.visit::<api::SolutionReply>();
    types.visit::<api::ProgressReply>();
    types.visit::<api::PreviewReply>();
    types.visit::<api::ErrorReply>();

    let texts: Vec<String> = types.found.into_values().map(|(_, text)| text).collect();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/types");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("txlab.ts"), texts.join("\n")).unwrap();
}

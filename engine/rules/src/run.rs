//! Running the analysis and the rules over a module.

use crate::{
    Options,
    check::{Check, Report},
    dialect::{
        bsl::{Bsl, locks},
        php::Php,
    },
    flow::{Flow, Program},
    key::Key,
    rules::{Pass, passes},
};
use txlab_base::Language;
use txlab_syntax::tree::Module;

pub fn bsl(module: &Module, options: &Options, report: &mut Report) {
    let units = Bsl::units(module, options);
    let shared: Vec<Key> = module.variables.iter().map(|name| Key::of(name.text)).collect();
    let mut dialect = Bsl::new(&units);
    let Some(program) = Program::new(&units, &shared, &mut dialect) else { return };
    let flow = Flow::explore(&program, &dialect);
    let check = Check::new(module, options, &flow);
    check.report_limits(report);
    let surveys: Vec<_> = check.roots().map(|root| (root, locks::survey(root.unit, &shared))).collect();
    for pass in passes(Language::Bsl) {
        match pass {
            Pass::Paths(run) => run(&check, report),
            Pass::Locks(run) => surveys.iter().for_each(|(root, locks)| run(&check, root, locks, report)),
            Pass::Classes(_) => {}
        }
    }
}

pub fn php(module: &Module, options: &Options, report: &mut Report) {
    let units = Php::units(module, options);
    let Some(mut dialect) = Php::new(module, &units, options.database) else { return };
    // Each connection counts its own levels, so each gets an analysis of its own.
    for connection in dialect.connections() {
        dialect.focus_on(connection);
        let Some(program) = Program::new(&units, &[], &mut dialect) else { continue };
        let flow = Flow::explore(&program, &dialect);
        let check = Check::new(module, options, &flow);
        check.report_limits(report);
        for pass in passes(Language::Php) {
            match pass {
                Pass::Paths(run) => run(&check, report),
                Pass::Classes(run) => run(&check, &dialect, report),
                Pass::Locks(_) => {}
            }
        }
    }
}

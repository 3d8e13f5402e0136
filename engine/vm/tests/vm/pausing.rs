//! Steps, forks, waits and the host's calls back into the program.

use crate::counter::{setup, start};
use txlab_explore::{
    play,
    trace::EventKind,
    world::{Datum, FailureKind, HaltKind, Status, World},
};

const READY: Status = Status::Ready { fallible: true };

fn steps(world: &mut dyn World, clients: &[usize]) {
    clients.iter().for_each(|&client| world.step(client, false, None).unwrap());
}

fn finish(world: &mut dyn World) {
    play::advance(world, &[], true).unwrap();
}

fn number(number: i32) -> Datum {
    Datum::Number(number.into())
}

#[test]
fn a_fork_shares_nothing_that_changes() {
    let code = "List = New Array; List.Add(Take()); Put(List[0] + 1); List.Add(1); Result = List.Count();";
    let mut setup = setup(&[code, code], &[]);
    setup.prepare = "Put(0)".into();
    let mut serial = start(&setup).unwrap();
    let mut racing = serial.fork();
    steps(&mut *serial, &[0, 0, 1, 1]);
    steps(&mut *racing, &[0, 1, 0, 1]);
    assert_eq!((serial.probe("Take()"), racing.probe("Take()")), (Ok(number(2)), Ok(number(1))));
    assert_eq!((serial.facts(1).result, racing.facts(1).result), (number(2), number(2)));
}

#[test]
fn fingerprints_differ_exactly_when_a_client_has_seen_something_else() {
    let root = start(&setup(&["S = New Structure(\"V\", Take()); Take();", "Put(1); Put(Undefined);"], &[]))
        .unwrap();
    let after = |clients: &[usize]| {
        let mut world = root.fork();
        steps(&mut *world, clients);
        world.fingerprint()
    };
    assert_eq!(after(&[0, 1, 1]), after(&[1, 1, 0]));
    assert_ne!(after(&[0, 1, 1]), after(&[1, 0, 1]));
}

#[test]
fn an_endless_loop_of_steps_never_repeats_a_fingerprint() {
    let mut world = start(&setup(&["While True Do Take() EndDo"], &[])).unwrap();
    let before = world.fingerprint();
    steps(&mut *world, &[0]);
    assert_ne!(world.fingerprint(), before);
    let halt = std::iter::repeat_with(|| world.step(0, false, None)).find_map(Result::err).unwrap();
    assert_eq!(halt.kind, HaltKind::Budget);
}

#[test]
fn turning_a_reference_into_text_is_a_step_that_can_fail() {
    for expression in ["\"\" + Ref", "String(Ref)", "StrTemplate(\"%1\", Ref)", "TrimAll(Ref)"] {
        let mut world = start(&setup(&[&format!("Message(1); Message({expression})")], &[])).unwrap();
        let mut failing = world.fork();
        assert_eq!(world.status(0), READY);
        steps(&mut *world, &[0]);
        assert_eq!(world.facts(0).output, ["1", "Desk"]);
        failing.step(0, true, None).unwrap();
        assert_eq!(failing.facts(0).error.unwrap().kind, FailureKind::Injected);
    }
}

#[test]
fn a_handler_sees_its_object_and_can_refuse() {
    let module = "Var Writes Export;
        Procedure BeforeWrite(Cancel) Writes = Writes + 1; Double(Price); Cancel = ThisObject.Price < 0; EndProcedure
        Procedure Double(Value) Value = Value * 2 EndProcedure
        Writes = 10;";
    let code = "Item = New Item; Item.Price = 4; Item.Write(); Item.Price = -1;
        Try Item.Write() Except Message(ErrorInfo().Description) EndTry;
        Other = New Item; Result = Item.Writes + Other.Writes;";
    let mut world = start(&setup(&[code], &[(Some("Item"), module)])).unwrap();
    let next = world.snapshot().clients.remove(0).next.unwrap();
    assert_eq!((&*next.message.key, next.stack.len()), ("test-step", 1));
    finish(&mut *world);
    assert_eq!(world.probe("Take()"), Ok(number(8)));
    assert_eq!((world.facts(0).output, world.facts(0).result), (vec!["refused".to_owned()], number(22)));
}

#[test]
fn only_exported_methods_of_a_common_module_can_be_called() {
    let module = "Function Open(Out) Export Out = Closed(); Return 1 EndFunction Function Closed() Return 5 EndFunction";
    let code = "X = 0; Result = Shop.Open(X) + X + Anywhere(); Shop.Closed();";
    let sources = [(Some("ОбщийМодуль.Shop"), module), (None, "Function Anywhere() Return 10 EndFunction")];
    let facts = start(&setup(&[code], &sources)).unwrap().facts(0);
    assert_eq!(
        (facts.result, &*facts.error.unwrap().text),
        (number(16), "Метод объекта не обнаружен (Closed)")
    );
}

#[test]
fn a_wait_ends_with_the_release_or_with_the_blockers_time() {
    let root =
        start(&setup(&["Grab(); Work(); Work();", "Grab(); Result = 1;", "Work(); Work();"], &[])).unwrap();
    let mut timing_out = root.fork();
    steps(&mut *timing_out, &[0, 1, 2, 2, 0]);
    assert_eq!(
        (timing_out.status(1), timing_out.snapshot().clients.remove(1).waits_for),
        (Status::Waiting, vec![0])
    );
    steps(&mut *timing_out, &[0]);
    assert!(timing_out.facts(1).timed_out);

    let mut released = root.fork();
    steps(&mut *released, &[0, 0, 1, 0, 0]);
    let facts = released.facts(1);
    assert_eq!(
        (facts.result, facts.waited, facts.timed_out, facts.left_open),
        (number(1), true, false, true)
    );
}

#[test]
fn a_wait_for_oneself_times_out_but_one_for_a_console_goes_on() {
    let mut alone = start(&setup(&["Grab(); Grab();"], &[])).unwrap();
    finish(&mut *alone);
    assert_eq!((alone.facts(0).timed_out, alone.snapshot().clock), (true, 20));

    let mut consoles = setup(&["Grab()", "Grab()"], &[]);
    consoles.clients[0].stays_open = true;
    let mut world = start(&consoles).unwrap();
    finish(&mut *world);
    assert_eq!(world.status(1), Status::Waiting);
}

#[test]
fn a_client_starts_when_the_one_before_it_has_finished() {
    let mut setup = setup(&["Put(7)", "Message(\"started\"); Result = Take()"], &[]);
    setup.clients[1].after = Some("A".into());
    let trace = play::trace(start, &setup, &[], true);
    let kinds: Vec<Vec<EventKind>> =
        trace.frames.iter().map(|frame| frame.events.iter().map(|event| event.kind).collect()).collect();
    assert_eq!(kinds, [vec![], vec![EventKind::End, EventKind::Output], vec![EventKind::End]]);
    assert_eq!(trace.frames[2].state.clients[1].variables, [("Result".to_owned(), "7".to_owned())]);
}

#[test]
fn what_was_printed_before_a_halt_is_kept() {
    let mut world = start(&setup(&["Message(1); X = New SpreadsheetDocument;"], &[])).unwrap();
    assert_eq!(world.step(0, false, None).unwrap_err().kind, HaltKind::Unsupported);
    assert_eq!(world.facts(0).output, ["1"]);
}

//! Tests that walk the tables of members, the language's and the platform's, so that a new member is covered at once.

use crate::lab::*;
use std::collections::BTreeSet;
use txlab_explore::{
    Cache, play,
    world::{Datum, Halt, HaltKind, Status, World},
};
use txlab_vm::bsl::{
    self,
    api::{ANY, Form, GLOBAL_CONTEXT, Listing, Member},
};

/// How to make a value of each type that `samples.bsl` leaves out and `Новый` with no arguments cannot make.
const SAMPLES: &[(&str, &str)] = &[
    ("Number", "0"),
    ("Boolean", "True"),
    ("Date", "'20250101'"),
    ("Type", "Type(\"String\")"),
    ("Picture", "Коллекция(\"ValueList\", 1)[0].Picture"),
    ("ValueListItem", "Коллекция(\"ValueList\", 1)[0]"),
    ("ValueTableRow", "Коллекция(\"ValueTable\", Размер)[0]"),
    ("ValueTableColumnCollection", "Коллекция(\"ValueTable\", Размер).Columns"),
    ("ValueTableColumn", "Коллекция(\"ValueTable\", Размер).Columns[0]"),
    ("CollectionIndexes", "Коллекция(\"ValueTable\", 1).Indexes"),
    ("Chars", "Chars"),
    ("ErrorProcessing", "ErrorProcessing"),
    ("CatalogsManager", "Catalogs"),
    ("DocumentsManager", "Documents"),
    ("EnumsManager", "Enums"),
    ("CatalogManager", "Catalogs.Товары"),
    ("DocumentManager", "Documents.Заказ"),
    ("EnumManager", "Enums.СтатусыЗаказов"),
    ("AccumulationRegisterManager", "AccumulationRegisters.ОстаткиТоваров"),
    ("InformationRegisterManager", "InformationRegisters.ЦеныТоваров"),
    ("InformationRegisterRecordManager", "InformationRegisters.Резервы.CreateRecordManager()"),
    ("ConstantManager", "Constants.МаксимальнаяСкидка"),
    ("ConstantValueManager", "Constants.МаксимальнаяСкидка.CreateValueManager()"),
    ("CatalogRef", "Стол()"),
    ("CatalogObject", "Стол().GetObject()"),
    ("EnumRef", "Enums.СтатусыЗаказов.Новый"),
    ("DataExchangeParameters", "Стол().GetObject().DataExchange"),
    ("NodeSet", "Стол().GetObject().DataExchange.Recipients"),
    ("RegisterRecordsCollection", "Образец(\"DocumentObject\", 1).RegisterRecords"),
    ("Filter", "InformationRegisters.Резервы.CreateRecordSet().Filter"),
    ("FilterItem", "InformationRegisters.Резервы.CreateRecordSet().Filter.Товар"),
    ("DataLockItem", "Коллекция(\"DataLock\", 1)[0]"),
    ("PointInTime", "New PointInTime('20250101')"),
    ("Boundary", "New Boundary('20250101', BoundaryType.Including)"),
    ("ValueStorage", "New ValueStorage(Коллекция(\"Array\", Размер))"),
    ("ConfigurationMetadataObject", "Metadata"),
    ("MetadataObject", "Metadata.Documents.Продажа"),
    ("MetadataObjectCollection", "Metadata.Catalogs"),
    ("HTTPResponse", "Образец(\"HTTPConnection\", 1).Get(New HTTPRequest)"),
    ("InternetMailAddresses", "Образец(\"InternetMailMessage\", 1).To"),
];

/// Members that only some values of their type have, and so the sample may lack.
const CONDITIONAL: &[&str] = &[
    "MetadataObject.Type",
    "MetadataObject.LanguageCode",
    "MetadataObject.Dimensions",
    "MetadataObject.Resources",
    "InformationRegisterManager.SelectByRecorder",
    "InformationRegisterRecordSet.SetActive",
    "QueryResultSelection.GetObject",
    "QueryResultSelection.GetRecordManager",
];

/// The methods that are marked as metered and rightly take the same time however large their object is.
const CONSTANT_TIME: &str = "Count Get Set Add UBound Owner Clear CopyColumns UnloadColumns AddReceipt AddExpense \
    Selected CheckFilling Metadata Lock Unlock IsLocked IsNew SetNewObjectRef GetNewObjectRef SetNewNumber PointInTime \
    IsEmpty Select SetParameter Map.Insert Map.Delete ValueTableColumnCollection.Find ValueTableColumnCollection.IndexOf";

/// The types whose samples grow with their size.
const COLLECTIONS: &str = "Array FixedArray Structure FixedStructure Map FixedMap ValueList ValueTable TabularSection \
    ValueTableColumnCollection DataLock DocumentObject QueryResult AccumulationRegisterRecordSet InformationRegisterRecordSet";

const LARGE: usize = 1_000;

fn listings() -> Vec<Listing> {
    [bsl::listings(), txlab_onec::listings()].concat()
}

fn is_enumeration(listing: &Listing) -> bool {
    let is_value = |member: &Member| member.is_property() && member.result == Some(listing.name.english);
    !listing.members.is_empty() && listing.members.iter().all(is_value)
}

/// A member, and how code reaches it.
struct Subject {
    owner: &'static str,
    member: Member,
}

fn subjects() -> Vec<Subject> {
    let of = |listing: Listing| {
        listing.members.into_iter().map(move |member| Subject { owner: listing.name.english, member })
    };
    listings().into_iter().filter(|listing| !is_enumeration(listing)).flat_map(of).collect()
}

impl Subject {
    fn title(&self) -> String {
        format!("{}.{}", self.owner, self.member.name.english)
    }

    /// Code that puts a sample of its type into `This`, if it needs one.
    fn receiver(&self, size: usize) -> String {
        let needs_none = self.owner == GLOBAL_CONTEXT.english || self.member.form == Form::Constructor;
        if needs_none { String::new() } else { format!("This = Образец(\"{}\", {size});", self.owner) }
    }

    /// A statement that uses it under this spelling.
    fn statement(&self, name: &str, arguments: &[String]) -> String {
        let dot = if self.receiver(1).is_empty() { "" } else { "This." };
        let arguments = arguments.join(", ");
        match self.member.form {
            Form::Constructor => format!("Got = New {}({arguments});", self.owner),
            Form::Method => format!("{dot}{name}({arguments});"),
            Form::Property { .. } if arguments.is_empty() => format!("Got = {dot}{name};"),
            Form::Property { .. } => format!("{dot}{name} = {arguments};"),
        }
    }

    /// Code that makes a sample for each parameter, and the variables that hold them.
    fn samples(&self, count: usize, size: usize) -> (String, Vec<String>) {
        let parameters = self.member.required.iter().chain(self.member.optional).take(count).enumerate();
        parameters
            .map(|(at, each)| (format!("A{at} = Образец(\"{}\", {size});", each.type_name), format!("A{at}")))
            .unzip()
    }
}

/// Starts programs on one base, which is read and compiled once.
struct Bench {
    lab: Lab,
    cache: Cache,
}

impl Bench {
    fn new() -> Self {
        let listings = listings();
        let enumerations = listings.iter().filter(|listing| is_enumeration(listing));
        let first_values = enumerations
            .map(|set| (set.name.english, format!("{}.{}", set.name.english, set.members[0].name.english)));
        let samples = SAMPLES.iter().map(|&(name, code)| (name, code.to_owned())).chain(first_values);
        let branches: String =
            samples.map(|(name, code)| format!("If Тип = \"{name}\" Then Return {code}; EndIf;\n")).collect();
        let mut lab = lab(&[""]);
        lab.0.sources[0].text += include_str!("samples.bsl");
        lab.0.sources[0].text +=
            &format!("Function ПростойОбразец(Тип, Размер) {branches} Return New(Тип); EndFunction");
        Self { lab, cache: Cache::default() }
    }

    fn start(&mut self, code: &str) -> Result<Box<dyn World>, Halt> {
        self.lab.0.clients[A].code = code.into();
        txlab_onec::start_with(&self.lab.0, &self.cache)
    }

    /// Runs `prepare`, and then `measured`, whose exception is caught.
    fn measure(&mut self, prepare: &str, measured: &str) -> Measurement {
        let code = format!(
            "{prepare} Message(0); Pause(0); Try {measured} Except Message(ErrorDescription()); EndTry;"
        );
        let mut world = self.start(&code).unwrap_or_else(|halt| panic!("{code}: {halt:?}"));
        while world.facts(A).output.is_empty() {
            assert!(matches!(world.status(A), Status::Ready { .. }), "{code}: {:?}", world.facts(A).error);
            world.step(A, false, None).unwrap_or_else(|halt| panic!("{code}: {halt:?}"));
        }
        let (before, mut halt) = (world.work(), None);
        let memory = allocation_counter::measure(|| halt = play::advance(&mut *world, &[], true).err());
        let error = world.facts(A).output.get(1).cloned();
        Measurement {
            work: world.work() - before,
            allocations: memory.count_total,
            bytes: memory.bytes_total,
            error,
            halt,
        }
    }
}

struct Measurement {
    work: u64,
    allocations: u64,
    bytes: u64,
    error: Option<String>,
    halt: Option<Halt>,
}

#[test]
fn every_type_that_an_entry_names_is_declared() {
    let listings = listings();
    let declared: BTreeSet<_> = listings.iter().map(|listing| listing.name.english).chain([ANY]).collect();
    for Listing { name, item, members, .. } in &listings {
        let parameters = members.iter().flat_map(|member| member.required.iter().chain(member.optional));
        let results = members.iter().filter_map(|member| member.result);
        for used in parameters.map(|parameter| parameter.type_name).chain(results).chain(*item) {
            assert!(declared.contains(used), "{} names {used}", name.english);
        }
    }
}

#[test]
fn no_type_declares_a_member_twice() {
    let mut seen = BTreeSet::new();
    for subject in subjects() {
        assert!(seen.insert((subject.title(), format!("{:?}", subject.member.form))), "{}", subject.title());
    }
}

#[test]
fn the_english_edition_knows_every_member() {
    let names = [txlab_onec::names(), bsl::names()].concat();
    for subject in subjects().iter().filter(|subject| subject.member.form != Form::Constructor) {
        let russian = subject.member.name.russian;
        assert!(
            russian.is_ascii() || names.iter().any(|(known, _)| known.trim_end_matches("()") == russian),
            "{russian}"
        );
    }
}

#[test]
fn every_member_runs_under_both_spellings() {
    let mut bench = Bench::new();
    for subject in subjects().iter().filter(|subject| !CONDITIONAL.contains(&&*subject.title())) {
        let (samples, arguments) = subject.samples(subject.member.required.len(), 1);
        for name in [subject.member.name.russian, subject.member.name.english] {
            let outcome =
                bench.measure(&(subject.receiver(1) + &samples), &subject.statement(name, &arguments));
            // A sample may be a wrong argument, but the member must be found and must take that many.
            let is_refused = |text: &String| {
                text.contains(&format!("не обнаружен ({name})"))
                    || text.contains(&format!("не обнаружено ({name})"))
                    || text.contains("фактических")
            };
            let is_unknown = |halt: &Halt| format!("{halt:?}").contains(&format!("\"{name}\""));
            assert_eq!(
                (outcome.error.filter(is_refused), outcome.halt.filter(is_unknown)),
                (None, None),
                "{}",
                subject.title()
            );
        }
    }
}

/// Memory is a witness that does not depend on what a member says of itself: no work is done on large data
/// for long without allocating, except a search, which the next test covers.
#[test]
fn no_member_allocates_more_than_it_is_charged_for() {
    let (mut bench, mut undercharged) = (Bench::new(), Vec::new());
    for subject in subjects() {
        let most = subject.member.required.len() + subject.member.optional.len();
        for count in subject.member.required.len()..=most.min(subject.member.required.len() + 2) {
            for argument_size in if count == 0 { &[1][..] } else { &[1, LARGE] } {
                let (samples, arguments) = subject.samples(count, *argument_size);
                let statement = subject.statement(subject.member.name.english, &arguments);
                let Measurement { work, allocations, bytes, halt, .. } =
                    bench.measure(&(subject.receiver(LARGE) + &samples), &statement);
                if halt.is_none() && (allocations > work || bytes > 128 * work) {
                    undercharged.push(format!(
                        "{} {samples}: {work} units, {allocations} allocations, {bytes} bytes",
                        subject.title()
                    ));
                }
            }
        }
    }
    assert!(undercharged.is_empty(), "{}", undercharged.join("\n"));
}

#[test]
fn a_method_of_a_collection_is_charged_by_its_size_unless_it_takes_constant_time() {
    let (mut bench, mut flat) = (Bench::new(), Vec::new());
    let is_in = |list: &str, name: &str| list.split_whitespace().any(|listed| listed == name);
    for subject in subjects()
        .iter()
        .filter(|subject| subject.member.form == Form::Method && is_in(COLLECTIONS, subject.owner))
    {
        let is_constant =
            is_in(CONSTANT_TIME, subject.member.name.english) || is_in(CONSTANT_TIME, &subject.title());
        let (samples, arguments) = subject.samples(subject.member.required.len(), 1);
        let statement = subject.statement(subject.member.name.english, &arguments);
        let [small, large] =
            [1, LARGE].map(|size| bench.measure(&(subject.receiver(size) + &samples), &statement));
        let has_run = large.error.is_none() && large.halt.is_none();
        if has_run && !is_constant && large.work < small.work + LARGE as u64 / 20 {
            flat.push(format!("{}: {} and {}", subject.title(), small.work, large.work));
        }
    }
    assert!(flat.is_empty(), "{}", flat.join("\n"));
}

#[test]
fn every_call_is_charged_for_the_length_of_its_texts() {
    let (mut bench, mut free) = (Bench::new(), Vec::new());
    for subject in
        subjects().iter().filter(|subject| !subject.member.is_property() && *subject.member.arity().end() > 0)
    {
        let arguments = vec!["Text".to_owned(); subject.member.required.len().max(1)];
        let prepare = format!("{} Text = Образец(\"String\", {LARGE});", subject.receiver(1));
        let outcome = bench.measure(&prepare, &subject.statement(subject.member.name.english, &arguments));
        if outcome.halt.is_none() && outcome.work < 32 * LARGE as u64 / bsl::cost::SEARCHED_BYTES as u64 {
            free.push(subject.title());
        }
    }
    assert_eq!(free, [""; 0]);
}

#[test]
fn a_search_is_charged_for_each_long_text_that_it_compares() {
    let mut bench = Bench::new();
    let prepare = r#"Text = Образец("String", 100); Wanted = Text + "а"; Other = Text + "б";
        Array = New Array; List = New ValueList; Table = Коллекция("ValueTable", 0);
        For N = 1 To 100 Do Array.Add(Other); List.Add(Other); Table.Add().Я = Other; EndDo;
        Query = New Query("SELECT Я FROM &T AS T"); Query.SetParameter("T", Table); Selection = Query.Execute().Select();"#;
    for search in [
        "Array.Find(Wanted);",
        "List.FindByValue(Wanted);",
        "List.SortByValue();",
        "Table.Find(Wanted);",
        "Table.FindRows(New Structure(\"Я\", Wanted));",
        "Table.Sort(\"Я\");",
        "Table.GroupBy(\"Я\");",
        "Selection.FindNext(Wanted, \"Я\");",
        "Query.Execute();",
        "For N = 1 To 100 Do Same = Wanted = Other; EndDo;",
        "For N = 1 To 100 Do Less = Wanted < Other; EndDo;",
    ] {
        assert!(
            bench.measure(prepare, search).work > 100 * 4096 / bsl::cost::COMPARED_BYTES as u64,
            "{search}"
        );
    }
}

/// A halt ends a run, so the run starts again from the next pair until every pair has been tried.
#[test]
fn no_arguments_make_the_library_panic() {
    const AWKWARD: &str = r#"Table = Коллекция("ValueTable", 1); List = New ValueList; List.Add(List); Loop = New Array(2); Loop[0] = Loop;
        All = New Array; For Each Pair In New Structure("a,b,c,d,e,f,g,h,i,j,k,l,m,n", Undefined, -1, 0, 1.5,
        -79228162514264337593543950335, "", "Я", '99991231235959', Loop, Table, Table[0], List, Table.Columns, New Map) Do
        All.Add(Pair.Value); EndDo;"#;
    const VALUES: usize = 14;
    let mut bench = Bench::new();
    for subject in subjects() {
        let arity = if subject.member.is_writable() { 1..=1 } else { subject.member.arity() };
        for count in (*arity.start()).max(1)..=(*arity.end()).min((*arity.start()).max(3)) {
            let arguments: Vec<_> = (0..count).map(|at| if at == 0 { "X" } else { "Y" }.to_owned()).collect();
            let (statement, receiver) =
                (subject.statement(subject.member.name.english, &arguments), subject.receiver(1));
            let (pairs, mut tried) = (VALUES.pow(count.min(2) as u32), 0);
            while tried < pairs {
                let code = format!(
                    "{receiver} {AWKWARD} For N = {tried} To {pairs} - 1 Do X = All[N % {VALUES}]; Y = All[Int(N / {VALUES})];
                    Result = N; Pause(0); Try {statement} Except EndTry; EndDo;"
                );
                let mut world = bench.start(&code).unwrap_or_else(|halt| panic!("{code}: {halt:?}"));
                let halt = play::advance(&mut *world, &[], true).err();
                assert!(
                    halt.as_ref()
                        .is_none_or(|halt| matches!(halt.kind, HaltKind::Unsupported | HaltKind::Budget)),
                    "{halt:?}"
                );
                let Datum::Number(last) = world.facts(A).result else { panic!("{code} tried nothing") };
                let reached = usize::try_from(last).unwrap() + 1;
                assert!(reached > tried && (halt.is_some() || reached == pairs), "{code}");
                tried = reached;
            }
        }
    }
}

//! How the platform's types and their members are declared.
//!
//! The machine finds members here, and checks and charges each call by its entry. The English edition of
//! the course and an editor read the same entries, as [`Listing`]s.

use crate::{Locale, Name};
use std::ops::RangeInclusive;
use txlab_base::name;

/// A name of the platform in both its languages.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Spelling {
    pub russian: &'static str,
    pub english: &'static str,
}

impl Spelling {
    pub const fn new(russian: &'static str, english: &'static str) -> Self {
        Self { russian, english }
    }

    pub fn text(self, locale: Locale) -> &'static str {
        locale.pick(self.russian, self.english)
    }

    /// In either language and any letter case.
    pub fn is(self, text: &str) -> bool {
        name::same(text, self.russian) || text.eq_ignore_ascii_case(self.english)
    }

    pub fn names(self, name: &Name) -> bool {
        self.is(name.written())
    }
}

/// The English name of a declared [`Class`], or [`ANY`].
pub type TypeName = &'static str;

/// The type of what may hold values of several types.
pub const ANY: TypeName = "Any";

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Parameter {
    pub name: Spelling,
    pub type_name: TypeName,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Method,
    Property {
        is_writable: bool,
    },
    /// What `Новый` calls.
    Constructor,
}

/// What a member may do beyond its own session. Any of these may be a step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Effect {
    Reads,
    Writes,
    Locks,
    ControlsTransaction,
    CallsOutside,
}

/// A method, a property or a constructor. `Code` is what its owner runs for it.
#[derive(Debug, Clone, Copy)]
pub struct Member<Code = ()> {
    pub name: Spelling,
    pub form: Form,
    pub required: &'static [Parameter],
    pub optional: &'static [Parameter],
    /// The last parameter may be given many times.
    pub repeats: bool,
    /// `None` for a procedure.
    pub result: Option<TypeName>,
    pub effect: Option<Effect>,
    /// It charges for the items that it visits. Any other is charged beforehand for all that it is given.
    pub is_metered: bool,
    /// People give its Russian name to their own fields, so it is translated only where it is called.
    pub is_common_noun: bool,
    pub code: Code,
}

/// Defines the flags that an entry of [`bsl_members`](crate::bsl_members) may list in brackets.
macro_rules! flags {
    ($($flag:ident: $field:ident = $value:expr;)*) => {$(
        #[doc(hidden)]
        pub const fn $flag(mut self) -> Self {
            self.$field = $value;
            self
        }
    )*};
}

impl<Code: Copy> Member<Code> {
    /// A read-only property, until the other methods say more.
    pub const fn new(name: Spelling, code: Code) -> Self {
        Self {
            name,
            form: Form::Property { is_writable: false },
            required: &[],
            optional: &[],
            repeats: false,
            result: None,
            effect: None,
            is_metered: false,
            is_common_noun: false,
            code,
        }
    }

    pub const fn taking(self, required: &'static [Parameter], optional: &'static [Parameter]) -> Self {
        Self { form: Form::Method, required, optional, ..self }
    }

    pub const fn giving(self, result: TypeName) -> Self {
        Self { result: Some(result), ..self }
    }

    flags! {
        writable: form = Form::Property { is_writable: true };
        constructor: form = Form::Constructor;
        repeating: repeats = true;
        metered: is_metered = true;
        common_noun: is_common_noun = true;
        reads: effect = Some(Effect::Reads);
        writes: effect = Some(Effect::Writes);
        locks: effect = Some(Effect::Locks);
        controls_transaction: effect = Some(Effect::ControlsTransaction);
        calls_outside: effect = Some(Effect::CallsOutside);
    }

    /// How many arguments it takes.
    pub fn arity(&self) -> RangeInclusive<usize> {
        let most = if self.repeats { usize::MAX } else { self.required.len() + self.optional.len() };
        self.required.len()..=most
    }

    pub fn is_property(&self) -> bool {
        matches!(self.form, Form::Property { .. })
    }

    pub fn is_writable(&self) -> bool {
        self.form == Form::Property { is_writable: true }
    }

    pub fn without_code(&self) -> Member {
        let Self {
            name, form, required, optional, repeats, result, effect, is_metered, is_common_noun, ..
        } = *self;
        Member {
            name,
            form,
            required,
            optional,
            repeats,
            result,
            effect,
            is_metered,
            is_common_noun,
            code: (),
        }
    }
}

/// A type of the platform, or the global context.
#[derive(Debug, Clone, Copy)]
pub struct Class<Code: 'static> {
    pub name: Spelling,
    /// What `Строка()` gives for the type.
    pub shown: Spelling,
    /// Its members, in groups that several types may share.
    pub groups: &'static [&'static [Member<Code>]],
    /// What `Для Каждого` and a numeric index give.
    pub item: Option<TypeName>,
    /// Members that the real type has and the model lacks. `None` if they are not all known.
    pub unmodelled: Option<&'static [Spelling]>,
}

impl<Code: Copy> Class<Code> {
    /// A type that has these members and no others.
    pub const fn new(name: Spelling, groups: &'static [&'static [Member<Code>]]) -> Self {
        Self { name, shown: name, groups, item: None, unmodelled: Some(&[]) }
    }

    pub const fn shown_as(self, russian: &'static str, english: &'static str) -> Self {
        Self { shown: Spelling::new(russian, english), ..self }
    }

    pub const fn holding(self, item: TypeName) -> Self {
        Self { item: Some(item), ..self }
    }

    pub const fn lacking(self, members: &'static [Spelling]) -> Self {
        Self { unmodelled: Some(members), ..self }
    }

    /// The real type has members that are not listed.
    pub const fn partial(self) -> Self {
        Self { unmodelled: None, ..self }
    }

    pub fn members(&self) -> impl Iterator<Item = &'static Member<Code>> + use<Code> {
        self.groups.iter().copied().flatten()
    }

    pub fn method(&self, name: &Name) -> Option<&'static Member<Code>> {
        self.members().find(|member| member.form == Form::Method && member.name.names(name))
    }

    pub fn property(&self, name: &Name) -> Option<&'static Member<Code>> {
        self.members().find(|member| member.is_property() && member.name.names(name))
    }

    pub fn constructor(&self) -> Option<&'static Member<Code>> {
        self.members().find(|member| member.form == Form::Constructor)
    }

    /// Whether the real type may have a member that this one has not. Its use is then no mistake.
    pub fn may_lack(&self, name: &Name) -> bool {
        self.unmodelled.is_none_or(|known| known.iter().any(|member| member.names(name)))
    }

    pub fn listing(&self) -> Listing {
        let members = self.members().map(Member::without_code).collect();
        Listing { name: self.name, item: self.item, is_complete: self.unmodelled.is_some(), members }
    }
}

/// The name under which global functions and properties are listed.
pub const GLOBAL_CONTEXT: Spelling = Spelling::new("ГлобальныйКонтекст", "GlobalContext");

/// A type as a reader of the tables sees it.
#[derive(Debug, Clone)]
pub struct Listing {
    pub name: Spelling,
    pub item: Option<TypeName>,
    /// All the real type's members are known, though some may not be modelled.
    pub is_complete: bool,
    pub members: Vec<Member>,
}

impl Listing {
    /// A system enumeration, and the global property that holds it.
    pub fn of_enumeration(name: Spelling, values: impl Iterator<Item = Spelling>) -> (Self, Member) {
        let members = values.map(|value| Member::new(value, ()).giving(name.english)).collect();
        (Self { name, item: None, is_complete: true, members }, Member::new(name, ()).giving(name.english))
    }
}

/// Declares parameters as constants, each as `English "Русское": Type`.
#[macro_export]
macro_rules! bsl_parameters {
    ($($english:ident $russian:literal: $type_name:ident,)*) => {$(
        #[allow(non_upper_case_globals)]
        pub const $english: $crate::bsl::api::Parameter = $crate::bsl::api::Parameter {
            name: $crate::bsl::api::Spelling::new($russian, stringify!($english)),
            type_name: stringify!($type_name),
        };
    )*};
}

/// Declares members, each as `English "Русское"(Required; Optional) -> Result [flags] = code;`.
///
/// One with no parentheses is a property. The type `Code` and the module `parameters` must be in scope.
#[macro_export]
macro_rules! bsl_members {
    ($(
        $english:ident $russian:literal $(($($required:ident),* $(; $($optional:ident),+)?))?
        $(-> $result:ident)? $([$($flag:ident),+])? = $code:expr;
    )*) => {
        &[$(
            $crate::bsl::api::Member::<Code>::new(
                $crate::bsl::api::Spelling::new($russian, stringify!($english)),
                $code,
            )
            $(.taking(&[$(parameters::$required),*], &[$($(parameters::$optional),+)?]))?
            $(.giving(stringify!($result)))?
            $($(.$flag())+)?
        ),*]
    };
}

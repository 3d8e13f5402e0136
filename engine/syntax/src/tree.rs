//! The one form that BSL and PHP are parsed into, so that there is one flow analysis and one VM.
//!
//! Nodes live in an [`Arena`](crate::Arena). Parsers bound a tree's depth, so walking it may recurse.

use crate::{Language, Span, SyntaxError};

#[derive(Debug, Clone)]
pub struct Module<'a> {
    pub language: Language,
    pub source: &'a str,
    /// BSL `Перем` declarations above the methods.
    pub variables: Vec<Name<'a>>,
    /// Procedures and functions. The methods of a PHP class are in `classes`.
    pub methods: Vec<Method<'a>>,
    pub classes: Vec<Class<'a>>,
    /// The statements outside any method.
    pub body: Block<'a>,
    pub comments: Vec<Span>,
    pub errors: Vec<SyntaxError>,
}

/// A name as written. A PHP variable has no `$`; a PHP class is fully qualified, with no leading `\`.
#[derive(Debug, Clone, Copy)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub type Block<'a> = &'a [Stmt<'a>];

#[derive(Debug, Clone, Copy)]
pub struct Method<'a> {
    pub name: Name<'a>,
    pub parameters: &'a [Parameter<'a>],
    /// A PHP return type: its alternatives, empty when there is none.
    pub returns: &'a [Name<'a>],
    pub body: Block<'a>,
    /// False only for a BSL `Процедура`.
    pub is_function: bool,
    /// BSL `Экспорт`; in PHP, anything but a private or protected method.
    pub exported: bool,
    pub is_static: bool,
    pub annotations: &'a [Annotation<'a>],
    pub span: Span,
    /// The closing keyword or brace.
    pub end: Span,
}

/// `&НаСервере` or `&Вместо("Метод")`.
#[derive(Debug, Clone, Copy)]
pub struct Annotation<'a> {
    pub name: Name<'a>,
    pub argument: Option<&'a str>,
}

#[derive(Debug, Clone, Copy)]
pub struct Parameter<'a> {
    pub name: Name<'a>,
    pub by_reference: bool,
    pub default: Option<&'a Expr<'a>>,
    /// A PHP type declaration: its alternatives, empty when there is none.
    pub types: &'a [Name<'a>],
    pub variadic: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Class<'a> {
    pub name: Name<'a>,
    pub parent: Option<Name<'a>>,
    pub interfaces: &'a [Name<'a>],
    /// The traits that it uses. Each is a class of its own.
    pub traits: &'a [Name<'a>],
    pub fields: &'a [Field<'a>],
    pub methods: &'a [Method<'a>],
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub struct Field<'a> {
    pub name: Name<'a>,
    pub kind: FieldKind,
    pub types: &'a [Name<'a>],
    pub initial: Option<&'a Expr<'a>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FieldKind {
    Instance,
    Static,
    Constant,
}

#[derive(Debug, Clone, Copy)]
pub struct Stmt<'a> {
    pub kind: StmtKind<'a>,
    /// Without the closing semicolon.
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub enum StmtKind<'a> {
    /// A call or an assignment.
    Expr(&'a Expr<'a>),
    /// BSL `Перем` inside a method.
    Declare(&'a [Name<'a>]),
    /// PHP `global`.
    Global(&'a [Name<'a>]),
    If {
        branches: &'a [Branch<'a>],
        otherwise: Option<Block<'a>>,
    },
    /// `#Если`: the branches are alternatives. Their conditions use symbols such as `Сервер`.
    Preprocessor {
        branches: &'a [Branch<'a>],
        otherwise: Option<Block<'a>>,
    },
    /// `Пока`, and PHP's `while`, `do` and `for`. `step` runs after each pass, also after `continue`.
    While {
        condition: &'a Expr<'a>,
        body: Block<'a>,
        step: Block<'a>,
        test_first: bool,
    },
    /// `Для И = 1 По 10`.
    ForRange {
        variable: Name<'a>,
        from: &'a Expr<'a>,
        to: &'a Expr<'a>,
        body: Block<'a>,
    },
    ForEach {
        key: Option<&'a Expr<'a>>,
        value: &'a Expr<'a>,
        collection: &'a Expr<'a>,
        body: Block<'a>,
    },
    /// PHP `switch`: cases fall through, and it counts as a level for `break` and `continue`.
    Switch {
        subject: &'a Expr<'a>,
        cases: &'a [Case<'a>],
    },
    Try {
        body: Block<'a>,
        handlers: &'a [Handler<'a>],
        finally: Option<Block<'a>>,
    },
    /// With no arguments, raises again the error being handled.
    Raise(&'a [Expr<'a>]),
    Return(Option<&'a Expr<'a>>),
    /// How many enclosing loops to leave: always 1 in BSL.
    Break(u32),
    Continue(u32),
    Label(Name<'a>),
    Goto(Name<'a>),
}

#[derive(Debug, Clone, Copy)]
pub struct Branch<'a> {
    pub condition: &'a Expr<'a>,
    pub body: Block<'a>,
}

#[derive(Debug, Clone, Copy)]
pub struct Case<'a> {
    /// `None` for `default`.
    pub value: Option<&'a Expr<'a>>,
    pub body: Block<'a>,
}

#[derive(Debug, Clone, Copy)]
pub struct Handler<'a> {
    /// The classes that it catches; empty in BSL, which catches everything.
    pub types: &'a [Name<'a>],
    pub variable: Option<Name<'a>>,
    pub body: Block<'a>,
    /// `Исключение` or `catch`.
    pub keyword: Span,
}

#[derive(Debug, Clone, Copy)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    /// A variable, or in BSL any bare name, such as `Справочники`.
    Variable(&'a str),
    /// A PHP global constant.
    Constant(&'a str),
    Member {
        object: &'a Expr<'a>,
        name: Name<'a>,
        null_safe: bool,
    },
    /// `Class::$field`, `Class::CONSTANT` or `Class::class`. `self`, `static` and `parent` stay as written.
    StaticMember {
        class: Name<'a>,
        name: Name<'a>,
    },
    /// The index is `None` in PHP's `$list[] = 1`.
    Index {
        object: &'a Expr<'a>,
        index: Option<&'a Expr<'a>>,
    },
    /// PHP's `isset`, `empty`, `unset`, `echo`, `exit`, `clone` and casts such as `(int)` are calls
    /// of functions with those names; so are BSL's `Выполнить` and `ДобавитьОбработчик` statements.
    Call {
        callee: Callee<'a>,
        arguments: &'a [Expr<'a>],
    },
    /// With no class, as in `Новый("Массив")`, the first argument names it.
    New {
        class: Option<Name<'a>>,
        arguments: &'a [Expr<'a>],
    },
    /// `operator` is set in PHP's `+=` and its like. `$i++` is `+= 1` that yields the old value.
    Assign {
        target: &'a Expr<'a>,
        operator: Option<BinaryOp>,
        value: &'a Expr<'a>,
        yields_old: bool,
    },
    Unary {
        operator: UnaryOp,
        operand: &'a Expr<'a>,
    },
    Binary {
        operator: BinaryOp,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
    },
    /// `then` is `None` in PHP's `a ?: b`.
    Conditional {
        condition: &'a Expr<'a>,
        then: Option<&'a Expr<'a>>,
        otherwise: &'a Expr<'a>,
    },
    /// A PHP array, or a destructuring target.
    Array(&'a [ArrayItem<'a>]),
    /// An arrow function lists the variables that it captures implicitly.
    Closure {
        method: &'a Method<'a>,
        captures: &'a [Parameter<'a>],
    },
    InstanceOf {
        value: &'a Expr<'a>,
        class: Name<'a>,
    },
    /// PHP's `throw` inside an expression.
    Throw(&'a Expr<'a>),
    /// An argument left out, as in `Ф(1, , 3)`.
    Skipped,
    /// Valid code with no form of its own, or the place of a syntax error. `parts` are evaluated
    /// in order; the checker assumes nothing of the result, and the VM refuses to run it.
    Opaque {
        construct: &'static str,
        parts: &'a [Expr<'a>],
    },
}

#[derive(Debug, Clone, Copy)]
pub enum Callee<'a> {
    Function(Name<'a>),
    Method {
        object: &'a Expr<'a>,
        name: Name<'a>,
        null_safe: bool,
    },
    Static {
        class: Name<'a>,
        name: Name<'a>,
    },
    /// PHP's `$work()`.
    Value(&'a Expr<'a>),
}

#[derive(Debug, Clone, Copy)]
pub struct ArrayItem<'a> {
    pub key: Option<&'a Expr<'a>>,
    pub value: &'a Expr<'a>,
}

#[derive(Debug, Clone, Copy)]
pub enum Literal<'a> {
    Undefined,
    Null,
    Bool(bool),
    /// Decimal digits. A PHP float always has a point or an exponent.
    Number(&'a str),
    /// The value itself.
    Text(&'a str),
    /// A BSL string as written, quotes and `|` included. Most are never read, so decoding waits.
    Quoted(&'a str),
    /// What stands between the apostrophes.
    Date(&'a str),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Negate,
    Plus,
    BitNot,
    Await,
    /// PHP's `...` before an argument or an array item.
    Spread,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Power,
    /// PHP's `.`, which interpolation lowers to as well.
    Concat,
    Equal,
    NotEqual,
    Identical,
    NotIdentical,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Spaceship,
    And,
    Or,
    Xor,
    Coalesce,
    BitAnd,
    BitOr,
    BitXor,
    ShiftLeft,
    ShiftRight,
}

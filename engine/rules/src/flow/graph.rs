//! A method as a graph of the operations that matter to transactions. Both languages lower to it.

use crate::{action::Action, key::Key, unit::UnitId, values::Values};
use txlab_base::Span;
use txlab_syntax::tree::Handler;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Close {
    Commit,
    Rollback,
}

pub type NodeId = u32;
pub type PlaceId = u32;

/// The place of a method's return value.
pub const RESULT: PlaceId = 0;

/// The module's carried variables follow the result, at the same places in every graph.
pub const FIRST_CARRIED: PlaceId = 1;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Jump {
    Return,
    Break,
    Continue,
    Goto,
}

#[derive(Debug, Clone, Copy)]
pub enum Operand {
    Known(Values),
    Place(PlaceId),
}

#[derive(Debug, Clone)]
pub enum Op<'a> {
    /// Does nothing; the explorer never stops at it.
    Pass,
    Begin,
    /// `guarded` when it stands under a test that a transaction is open.
    Close {
        kind: Close,
        guarded: bool,
    },
    Act(Action),
    Call {
        unit: UnitId,
        arguments: Box<[Operand]>,
        result: PlaceId,
    },
    Set {
        place: PlaceId,
        value: Operand,
    },
    /// A call may have changed this variable or its fields.
    Forget(Key),
    /// Goes to `next` with a value among `yes`, and to `other` with one among `no` or in neither.
    Test {
        place: PlaceId,
        yes: Values,
        no: Values,
    },
    TestActive,
    /// Goes both ways.
    Fork,
    /// Marks the outcome of a condition on which a begin, or else a close, depends.
    Decision {
        holds: bool,
        guards_begin: bool,
    },
    Jump(Jump),
    /// The class is known only for PHP's `throw new`.
    Raise(Option<Key>),
    /// Passes on the error that was pending when a `finally` began.
    Resume,
    /// Goes to `next` if the handler takes the error, and to `other` if not.
    Catch(&'a Handler<'a>),
    Exit,
    /// An error leaves the method.
    Unwind,
}

#[derive(Debug, Clone)]
pub struct Node<'a> {
    pub op: Op<'a>,
    pub span: Span,
    pub next: NodeId,
    /// The second way out: of a test when it fails, of anything else when it raises.
    pub other: NodeId,
}

/// A variable, a field or a whole condition whose value is worth remembering.
#[derive(Debug, Clone)]
pub struct Place {
    pub key: Key,
    /// The variables and fields whose change makes the value unknown.
    pub reads: Vec<Key>,
    /// No node after this one needs the value.
    pub last_use: Option<NodeId>,
    pub mentions: u32,
    /// The key of what it is a field of, and of its own name.
    pub field: Option<(Key, Key)>,
    pub is_assigned: bool,
    /// It is given a new value, and not only added to.
    pub is_rebound: bool,
    /// From this node on, calls are trusted to leave it alone: half of a transaction depends on it.
    pub trusted_from: NodeId,
}

impl Place {
    pub fn is_live_at(&self, node: NodeId) -> bool {
        self.mentions > 1 && self.last_use.is_some_and(|last| node <= last)
    }
}

#[derive(Debug, Clone, Default)]
pub struct Graph<'a> {
    pub nodes: Vec<Node<'a>>,
    pub entry: NodeId,
    pub places: Vec<Place>,
    /// The place of each parameter.
    pub parameters: Vec<PlaceId>,
    /// The places of fields that some node, or a caller, asks about.
    pub fields: Vec<PlaceId>,
    /// The begins and closes, in the order of the text.
    pub marks: Vec<NodeId>,
    /// The actions and calls, in the order of the text.
    pub work: Vec<NodeId>,
    pub has_handler: bool,
    /// Lowering gave up part of the way.
    pub is_truncated: bool,
}

impl<'a> Graph<'a> {
    pub fn node(&self, id: NodeId) -> &Node<'a> {
        &self.nodes[id as usize]
    }

    pub fn place(&self, id: PlaceId) -> &Place {
        &self.places[id as usize]
    }

    /// The place of a field of the place `owner`.
    pub fn field(&self, owner: PlaceId, name: Key) -> Option<PlaceId> {
        let wanted = Some((self.place(owner).key, name));
        self.fields.iter().copied().find(|&id| self.place(id).field == wanted)
    }

    pub fn fields_of(&self, owner: PlaceId) -> impl Iterator<Item = (PlaceId, Key)> {
        let owner = self.place(owner).key;
        self.fields.iter().filter_map(move |&id| {
            self.place(id).field.filter(|field| field.0 == owner).map(|field| (id, field.1))
        })
    }

    pub fn all_marks(&self) -> impl DoubleEndedIterator<Item = &Node<'a>> {
        self.marks.iter().map(|&id| self.node(id))
    }

    pub fn marks_in(&self, span: Span) -> impl Iterator<Item = &Node<'a>> {
        self.starting_in(&self.marks, span).iter().map(|&id| self.node(id))
    }

    pub fn work_in(&self, span: Span) -> impl Iterator<Item = &Node<'a>> {
        self.starting_in(&self.work, span).iter().map(|&id| self.node(id))
    }

    fn starting_in<'s>(&self, ids: &'s [NodeId], span: Span) -> &'s [NodeId] {
        let from = ids.partition_point(|&id| self.node(id).span.start < span.start);
        let to = ids.partition_point(|&id| self.node(id).span.start < span.end);
        &ids[from..to.max(from)]
    }

    pub fn begins_in(&self, span: Span) -> bool {
        self.marks_in(span).any(Node::is_begin)
    }

    pub fn commits_in(&self, span: Span) -> bool {
        self.marks_in(span).any(Node::is_commit)
    }

    pub fn rolls_back_in(&self, span: Span) -> bool {
        self.marks_in(span).any(Node::is_rollback)
    }

    pub fn has_begin(&self) -> bool {
        self.all_marks().any(Node::is_begin)
    }
}

impl Node<'_> {
    pub fn is_begin(&self) -> bool {
        matches!(self.op, Op::Begin)
    }

    pub fn is_close(&self) -> bool {
        matches!(self.op, Op::Close { .. })
    }

    pub fn is_commit(&self) -> bool {
        matches!(self.op, Op::Close { kind: Close::Commit, .. })
    }

    pub fn is_rollback(&self) -> bool {
        matches!(self.op, Op::Close { kind: Close::Rollback, .. })
    }

    pub fn is_guarded(&self) -> bool {
        matches!(self.op, Op::Close { guarded: true, .. })
    }

    pub fn does(&self, action: Action) -> bool {
        matches!(self.op, Op::Act(own) if own == action)
    }
}

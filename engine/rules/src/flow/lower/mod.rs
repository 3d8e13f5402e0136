//! Tree to graph.

mod condition;
mod expression;
mod fields;
mod places;
mod sketch;
mod statement;

use super::graph::{Graph, Node, NodeId, Op};
use crate::{
    action::Action,
    dialect::Dialect,
    key::{Indexes, Key},
    outline,
    unit::{Unit, UnitId},
    values::Values,
};
use txlab_base::Span;
use txlab_syntax::tree::Block;

/// A `finally` is copied for each way out of its `try`, so nested ones multiply. This bounds the copies.
const NODES_PER_BYTE: usize = 4;

/// A node that may not exist yet.
#[derive(Debug, Clone, Copy)]
struct Label(u32);

/// What a jump may have to leave.
#[derive(Debug, Clone, Copy)]
enum Scope<'a> {
    Loop { exit: Label, again: Label },
    Finally { block: Block<'a>, on_error: Label },
}

/// What lowering knows of the whole module.
#[derive(Clone, Copy)]
pub struct Globals<'g> {
    /// The variables that any method can change.
    pub declared: &'g [Key],
    /// Those whose values a path takes along through calls.
    pub carried: &'g [Key],
    /// The units for which a list of what they may do is enough.
    pub is_sketched: &'g [bool],
}

struct Lowering<'l, 'a> {
    dialect: &'l dyn Dialect<'a>,
    units: &'l [Unit<'a>],
    globals: Globals<'l>,
    called: &'l mut Vec<UnitId>,
    /// Until [`Lowering::finish`], the nodes' `next` and `other` hold labels.
    graph: Graph<'a>,
    node_limit: usize,
    labels: Vec<NodeId>,
    named_labels: Indexes,
    place_ids: Indexes,
    constants: Vec<Key>,
    /// The named constants that are whole numbers.
    numbers: Vec<(u32, Values)>,
    /// The variables and fields that some condition reads, sorted.
    tested: Vec<Key>,
    /// The fields that some condition reads: the key of the owner, and of the name.
    tested_fields: Vec<(Key, Key)>,
    /// Only a method with a handler can turn an error into a field of its result or of an argument.
    has_handler: bool,
    scopes: Vec<Scope<'a>>,
    on_error: Label,
    exit: Label,
    /// The variables that hold the errors being handled.
    caught: Vec<Key>,
    is_guarded: bool,
    is_preprocessor: bool,
    begins: usize,
    closes: usize,
}

/// Lowers `units[id]`, and adds the units that it calls to `called`.
pub fn lower<'a>(
    units: &[Unit<'a>],
    id: UnitId,
    globals: Globals,
    dialect: &dyn Dialect<'a>,
    called: &mut Vec<UnitId>,
) -> Graph<'a> {
    let unit = &units[id];
    let (exit, unwind) = (Label(0), Label(1));
    let mut lowering = Lowering {
        dialect,
        units,
        globals,
        called,
        graph: Graph::default(),
        node_limit: 1000 + NODES_PER_BYTE * outline::extent(unit.body).range().len(),
        labels: vec![NodeId::MAX; 2],
        named_labels: Indexes::default(),
        place_ids: Indexes::default(),
        constants: Vec::new(),
        numbers: Vec::new(),
        tested: Vec::new(),
        tested_fields: Vec::new(),
        has_handler: false,
        scopes: Vec::new(),
        on_error: unwind,
        exit,
        caught: Vec::new(),
        is_guarded: false,
        is_preprocessor: false,
        begins: 0,
        closes: 0,
    };
    if !(globals.is_sketched[id] && lowering.sketch(unit)) {
        lowering.declare_places(unit);
        lowering.survey_conditions(unit);
        dialect.unset_variables(unit).into_iter().for_each(|name| lowering.set_variable(name, Values::NULL));
        lowering.block(unit.body);
    }
    lowering.bind(exit);
    lowering.emit(Op::Exit, unit.end);
    lowering.bind(unwind);
    lowering.emit(Op::Unwind, unit.end);
    lowering.finish(unit)
}

impl<'a> Lowering<'_, 'a> {
    fn here(&self) -> NodeId {
        self.graph.nodes.len() as NodeId
    }

    fn label(&mut self) -> Label {
        self.labels.push(NodeId::MAX);
        Label(self.labels.len() as u32 - 1)
    }

    fn bind(&mut self, label: Label) {
        self.labels[label.0 as usize] = self.here();
    }

    /// Adds a node that goes on to the next one, or to the current handler.
    fn emit(&mut self, op: Op<'a>, span: Span) {
        let next = self.label();
        self.branch(op, span, next, self.on_error);
        self.bind(next);
    }

    fn branch(&mut self, op: Op<'a>, span: Span, next: Label, other: Label) {
        self.graph.nodes.push(Node { op, span, next: next.0, other: other.0 });
    }

    fn go(&mut self, target: Label) {
        self.branch(Op::Pass, Span::default(), target, target);
    }

    fn finish(mut self, unit: &Unit<'a>) -> Graph<'a> {
        let last = self.here() - 1;
        self.keep_outputs_alive(unit, last);
        if !self.named_labels.is_empty() {
            self.keep_alive_since(0);
        }
        self.drop_idle_nodes();

        let mut graph = self.graph;
        // A jump to a label that does not exist leaves the method.
        let resolve =
            |label: u32| Some(self.labels[label as usize]).filter(|&id| id <= last).unwrap_or(last - 1);
        for node in &mut graph.nodes {
            (node.next, node.other) = (resolve(node.next), resolve(node.other));
        }
        skip_passes(&mut graph);
        skip_repeated_calls(&mut graph);
        graph.fields = (0..graph.places.len() as u32)
            .filter(|&id| graph.place(id).field.is_some() && graph.place(id).is_live_at(0))
            .collect();
        let in_text_order = |keep: fn(&Node) -> bool| {
            let mut found: Vec<(Span, NodeId)> =
                (0..=last).filter(|&id| keep(graph.node(id))).map(|id| (graph.node(id).span, id)).collect();
            found.sort();
            found.dedup_by_key(|entry| entry.0);
            found.into_iter().map(|entry| entry.1).collect()
        };
        let marks = in_text_order(|node| node.is_begin() || node.is_close());
        let work = in_text_order(|node| matches!(node.op, Op::Act(_) | Op::Call { .. }));
        Graph { marks, work, has_handler: self.has_handler, ..graph }
    }
}

/// Points every edge past the nodes that do nothing. Only an empty endless loop keeps one.
fn skip_passes(graph: &mut Graph) {
    let past = |graph: &Graph, mut id: NodeId| {
        for _ in 0..4 {
            if matches!(graph.node(id).op, Op::Pass) {
                id = graph.node(id).next;
            }
        }
        id
    };
    // Most edges lead forward, so going backwards finds their targets already short.
    for id in (0..graph.nodes.len()).rev() {
        let (next, other) = (past(graph, graph.nodes[id].next), past(graph, graph.nodes[id].other));
        (graph.nodes[id].next, graph.nodes[id].other) = (next, other);
    }
    graph.entry = past(graph, 0);
}

/// After one unknown call, the next with the same handler opens no new path.
fn skip_repeated_calls(graph: &mut Graph) {
    for id in (0..graph.nodes.len()).rev() {
        let (node, next) = (&graph.nodes[id], graph.node(graph.nodes[id].next));
        if node.does(Action::Unknown) && next.does(Action::Unknown) && node.other == next.other {
            graph.nodes[id].next = next.next;
        }
    }
}

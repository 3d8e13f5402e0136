//! Naming the fault behind a path on which begins and closes do not pair up. Several rules share this.

use crate::{
    flow::{Close, Edge, Flow, Incident, Jump, Op, Stride, Trouble},
    outline::{self, Frame},
    walk::Part,
};
use txlab_base::Span;
use txlab_syntax::tree::StmtKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// The method, or a pass of its loop, simply ends.
    NeverClosed,
    Jumps(Jump),
    /// A statement raises an error that no handler takes.
    Raises,
    /// A call may raise, and no handler would take it.
    Unguarded,
    HandlerKeepsOpen,
    /// A call in the handler may raise before the rollback.
    HandlerRaisesFirst,
    CloseSkipped,
    BeginSkipped,
    NoBegin,
    ClosedTwice,
    RaisesAfterCommit,
}

#[derive(Debug, Clone, Copy)]
pub struct Imbalance {
    pub fault: Fault,
    /// The code to blame.
    pub span: Span,
    pub incident: Incident,
    /// The path may be ruled out by something that the search does not follow.
    pub is_unproven: bool,
}

impl Imbalance {
    /// The key of the last step of the path.
    pub fn outcome(&self) -> &'static str {
        match self.incident.trouble {
            Trouble::LeftOpen => "finding-step-left-open",
            Trouble::Reopened => "finding-step-reopened",
            _ => "finding-step-nothing-to-close",
        }
    }
}

pub fn diagnose(flow: &Flow, incident: &Incident) -> Option<Imbalance> {
    let (fault, span) = match incident.trouble {
        Trouble::LeftOpen | Trouble::Reopened => why_open(flow, incident)?,
        Trouble::NothingToClose => why_closed(flow, incident),
        _ => return None,
    };
    let is_unproven = flow.rests_on_callee(incident.visit, 0)
        || (fault == Fault::ClosedTwice && flow.rests_on_sibling_field(incident.visit))
        || (fault == Fault::NoBegin && flow.rests_on_unseen_throw(incident.visit));
    Some(Imbalance { fault, span, incident: *incident, is_unproven })
}

fn why_open(flow: &Flow, incident: &Incident) -> Option<(Fault, Span)> {
    let (graph, state) = (flow.graph_of(incident.visit), flow.state(incident.visit));
    let body = flow.program.units[flow.unit_of(incident.visit)].body;
    let is_reopened = incident.trouble == Trouble::Reopened;
    let begin = if is_reopened { flow.visit(incident.visit).node } else { *state.levels().last()? };
    let begin_span = graph.node(begin).span;
    let trail = flow.trail(incident.visit);
    let since = trail.iter().rposition(|stride| flow.visit(stride.visit).node == begin).unwrap_or(0);
    let latest = |test: &dyn Fn(&Stride) -> bool| trail[since..].iter().rev().find(|stride| test(stride));

    let caught = latest(&|stride| matches!(stride.node.op, Op::Catch(_)) && stride.edge == Edge::Next);
    let handler = caught.and_then(|stride| match stride.node.op {
        Op::Catch(handler) => Some(handler),
        _ => None,
    });
    let raised = latest(&|stride| stride.edge == Edge::Raised).filter(|_| state.thrown.is_some());
    let is_explicit = state.thrown.is_some_and(|thrown| thrown.is_explicit);
    if let Some(handler) = handler {
        let extent = outline::handler_extent(handler);
        let frames = outline::frames(body, handler.keyword);
        let guards_transaction = frames.first().is_some_and(|frame| {
            graph.commits_in(frame.statement().span)
                || frame.before().last().is_some_and(|last| last.span.contains(begin_span))
        });
        let leaves_from_it = raised.is_none_or(|stride| extent.contains(stride.node.span));
        let calls_half = graph
            .work_in(extent)
            .any(|node| matches!(node.op, Op::Call { unit, .. } if flow.program.is_half[unit]));
        if graph.marks_in(extent).next().is_none() && !calls_half {
            if guards_transaction && leaves_from_it {
                return Some((Fault::HandlerKeepsOpen, handler.keyword));
            }
        } else if let Some(stride) = raised.filter(|_| leaves_from_it && !is_explicit) {
            return Some((Fault::HandlerRaisesFirst, stride.node.span));
        }
    }
    if raised.is_some() && !is_explicit {
        return Some((Fault::Unguarded, begin_span));
    }
    let leaves_its_loop = |stride: &Stride| {
        let frames = outline::frames(body, stride.node.span);
        let levels = match frames.first().map(|frame| frame.statement().kind) {
            Some(StmtKind::Break(levels) | StmtKind::Continue(levels)) => levels as usize,
            _ => 1,
        };
        let is_level = |frame: &&Frame| {
            frame.is_loop() || frame.owner.is_some_and(|owner| matches!(owner.kind, StmtKind::Switch { .. }))
        };
        frames.iter().filter(is_level).take(levels).any(|frame| frame.owner_span().contains(begin_span))
    };
    let jump = trail[since..].iter().find_map(|stride| match stride.node.op {
        Op::Jump(jump @ (Jump::Return | Jump::Goto)) => Some((jump, stride)),
        Op::Jump(jump) if leaves_its_loop(stride) => Some((jump, stride)),
        _ => None,
    });
    // A branch that closes only when its own work raises was not meant to end the transaction.
    let closes_only_on_error = |decision: &Stride| {
        outline::frames(body, decision.node.span).first().is_some_and(|frame| {
            let choice = frame.statement().span;
            graph.marks_in(choice).all(|mark| {
                let frames = outline::frames(body, mark.span);
                frames.iter().any(|frame| frame.handler().is_some() && choice.contains(frame.owner_span()))
            })
        })
    };
    let skipped = latest(&|stride| {
        stride.node.is_close() || matches!(stride.node.op, Op::Decision { guards_begin: false, .. })
    })
    .filter(|stride| !(stride.node.is_close() || closes_only_on_error(stride)));
    Some(match (skipped, jump, raised) {
        (Some(stride), ..) => (Fault::CloseSkipped, stride.node.span),
        (_, _, Some(stride)) => (Fault::Raises, stride.node.span),
        (_, Some((jump, stride)), _) if graph.all_marks().any(|node| node.is_close()) => {
            (Fault::Jumps(jump), stride.node.span)
        }
        _ => (Fault::NeverClosed, begin_span),
    })
}

fn why_closed(flow: &Flow, incident: &Incident) -> (Fault, Span) {
    let (close, state) = (flow.node(incident.visit), flow.state(incident.visit));
    let trail = flow.trail(incident.visit);
    let last_close = trail.iter().rposition(|stride| flow.state(stride.visit).depth > 0);
    let since = &trail[last_close.unwrap_or(0)..];
    if since.iter().any(|stride| matches!(stride.node.op, Op::Decision { guards_begin: true, .. })) {
        return (Fault::BeginSkipped, close.span);
    }
    let Some(first) = last_close.map(|index| trail[index].node) else { return (Fault::NoBegin, close.span) };
    let frames = outline::frames(flow.program.units[flow.unit_of(incident.visit)].body, close.span);
    let is_in_same_try = |frame: &Frame| frame.owner_span().contains(first.span);
    let own_try = frames.iter().find(|frame| matches!(frame.part, Part::Try(_) | Part::Handler(_)));
    match since.iter().find(|stride| stride.edge == Edge::Raised) {
        _ if own_try.is_some_and(|frame| !is_in_same_try(frame)) => (Fault::NoBegin, close.span),
        Some(stride) if state.closed == Some(Close::Commit) => (Fault::RaisesAfterCommit, stride.node.span),
        _ => (Fault::ClosedTwice, close.span),
    }
}

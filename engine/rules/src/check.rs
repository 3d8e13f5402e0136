//! What a rule is given, and where it reports.

use crate::{
    ANALYSIS_LIMIT, Finding, Options, PathStep, SYNTAX, Severity,
    action::Action,
    flow::{Flow, Graph, Node, Op, VisitId, excerpt, step},
    imbalance::{self, Imbalance},
    key::{Indexes, Key},
    outline::{self, Frame},
    suppression,
    unit::{Unit, UnitId},
};
use txlab_base::{Language, Message, Span};
use txlab_syntax::tree::Module;

/// All that a rule can look at.
pub struct Check<'c, 'a> {
    pub source: &'a str,
    pub language: Language,
    pub options: &'c Options,
    pub flow: &'c Flow<'c, 'a>,
    pub imbalances: Vec<Imbalance>,
    /// The visits of actions, but for the commonest, which no rule looks for.
    notable: Vec<VisitId>,
}

/// A unit that is analysed on its own.
#[derive(Clone, Copy)]
pub struct Root<'c, 'a> {
    pub id: UnitId,
    pub unit: &'c Unit<'a>,
    pub graph: &'c Graph<'a>,
    pub is_half: bool,
}

impl<'a> Root<'_, 'a> {
    /// The blocks around a piece of the unit, innermost first.
    pub fn frames(&self, span: Span) -> Vec<Frame<'a>> {
        outline::frames(self.unit.body, span)
    }
}

impl<'c, 'a> Check<'c, 'a> {
    pub fn new(module: &Module<'a>, options: &'c Options, flow: &'c Flow<'c, 'a>) -> Self {
        let is_notable = |&visit: &VisitId| match flow.node(visit).op {
            Op::Act(action) => {
                !matches!(action, Action::Unknown | Action::Log | Action::Read | Action::Query)
            }
            _ => false,
        };
        Self {
            source: module.source,
            language: module.language,
            options,
            flow,
            imbalances: flow
                .incidents
                .iter()
                .filter_map(|incident| imbalance::diagnose(flow, incident))
                .collect(),
            notable: (0..flow.visits.len() as VisitId).filter(is_notable).collect(),
        }
    }

    pub fn report_limits(&self, report: &mut Report) {
        for &unit in &self.flow.exhausted {
            let head = self.flow.program.units[unit].head;
            report.add(Finding::new(
                ANALYSIS_LIMIT,
                Severity::Warning,
                head,
                Message::new("finding-analysis-limit"),
            ));
        }
    }

    pub fn is_php(&self) -> bool {
        self.language == Language::Php
    }

    pub fn root(&self, id: UnitId) -> Root<'c, 'a> {
        let program = self.flow.program;
        Root { id, unit: &program.units[id], graph: &program.graphs[id], is_half: program.is_half[id] }
    }

    pub fn root_of(&self, visit: VisitId) -> Root<'c, 'a> {
        self.root(self.flow.unit_of(visit))
    }

    pub fn roots(&self) -> impl Iterator<Item = Root<'c, 'a>> {
        self.flow.program.roots.iter().map(|&id| self.root(id))
    }

    /// Calls `visit` for each begin or close that passes `test`, with the blocks around it.
    /// Units that hold half of a transaction are left out: they cannot have the standard's shape.
    pub fn each_mark(
        &self,
        test: fn(&Node<'a>) -> bool,
        visit: &mut dyn FnMut(&Root<'c, 'a>, &Node<'a>, &[Frame<'a>]),
    ) {
        for root in self.roots().filter(|root| !root.is_half) {
            for node in root.graph.all_marks().filter(|node| test(node)) {
                let frames = root.frames(node.span);
                if !frames.is_empty() {
                    visit(&root, node, &frames);
                }
            }
        }
    }

    pub fn visits_doing(&self, action: Action) -> impl Iterator<Item = VisitId> {
        self.notable.iter().copied().filter(move |&visit| self.flow.node(visit).does(action))
    }

    /// Reports every place where `action` happens with a transaction open.
    pub fn report_in_transaction(&self, action: Action, report: &mut Report, finding: fn(Span) -> Finding) {
        for visit in self.visits_doing(action).filter(|&visit| self.flow.state(visit).is_surely_open()) {
            let span = self.flow.node(visit).span;
            if let Some(finding) = report.add(finding(span).with("code", self.excerpt(span))) {
                finding.path = self.path(visit, "finding-step-inside");
            }
        }
    }

    /// Reports an imbalance, quoting the code to blame.
    pub fn report_imbalance<'r>(
        &self,
        imbalance: &Imbalance,
        finding: Finding,
        report: &'r mut Report,
    ) -> Option<&'r mut Finding> {
        let finding = finding.with("code", self.excerpt(imbalance.span));
        let finding = report.add(finding.capped(Severity::Warning, imbalance.is_unproven))?;
        finding.path = self.flow.explain(self.source, &imbalance.incident, imbalance.outcome());
        Some(finding)
    }

    /// The path to a visit, ending with `last` at its node.
    pub fn path(&self, visit: VisitId, last: &'static str) -> Vec<PathStep> {
        let mut path = self.flow.path_to(self.source, visit);
        path.push(step(self.flow.node(visit).span, last));
        path
    }

    pub fn excerpt(&self, span: Span) -> String {
        excerpt(self.source, span)
    }
}

#[derive(Default)]
pub struct Report {
    findings: Vec<Finding>,
    known: Indexes,
}

impl Report {
    /// Keeps the gravest finding of a rule at one place. Returns it for completion if it is the new one.
    pub fn add(&mut self, finding: Finding) -> Option<&mut Finding> {
        let key = Key::of(finding.rule).feed(finding.span.start.into()).feed(finding.span.end.into());
        let index = *self.known.entry(key).or_insert(self.findings.len());
        match self.findings.get_mut(index) {
            Some(known) if known.severity >= finding.severity => return None,
            Some(known) => *known = finding,
            None => self.findings.push(finding),
        }
        self.findings.get_mut(index)
    }

    pub fn finish(self, module: &Module, options: &Options) -> Vec<Finding> {
        let mut findings = self.findings;
        if !module.errors.is_empty() {
            // What the parser had to guess at is no ground for a finding.
            let classes = module.classes.iter().flat_map(|class| class.methods);
            let spans = module
                .methods
                .iter()
                .chain(classes)
                .map(|method| method.span)
                .chain([outline::extent(module.body)]);
            let broken: Vec<Span> =
                spans.filter(|span| module.errors.iter().any(|error| span.contains(error.span))).collect();
            findings.retain(|finding| !broken.iter().any(|span| span.contains(finding.span)));
            findings.iter_mut().for_each(|finding| finding.fix = None);
        }
        if options.honour_suppressions && !findings.is_empty() {
            suppression::apply(module, &mut findings);
        }
        let errors = module.errors.iter();
        findings.extend(
            errors.map(|error| Finding::new(SYNTAX, Severity::Error, error.span, error.message.clone())),
        );
        findings
            .sort_by_key(|finding| (finding.span.start, std::cmp::Reverse(finding.severity), finding.rule));
        findings
    }
}

//! Naming the variables, fields and conditions whose values a path remembers.

use super::Lowering;
use crate::{
    flow::graph::{NodeId, Op, Operand, Place, PlaceId},
    key::{Key, names},
    path_key::{literal_key, path_key},
    unit::Unit,
    values::Values,
    walk,
};
use txlab_syntax::tree::{Callee, Expr, ExprKind, Literal, StmtKind, UnaryOp};

/// The owner and the name of a field, an element under a literal key, or a question with no arguments.
fn field_of<'a>(expression: &Expr<'a>) -> Option<(&'a Expr<'a>, Key)> {
    match expression.kind {
        ExprKind::Member { object, name, .. } => Some((object, Key::of(name.text))),
        ExprKind::Index { object, index: Some(&Expr { kind: ExprKind::Literal(literal), .. }) } => {
            Some((object, literal_key(literal)))
        }
        ExprKind::Call { callee: Callee::Method { object, name, .. }, arguments: [] } => {
            Some((object, Key::of(name.text).called()))
        }
        _ => None,
    }
}

/// The preprocessor has several words for one symbol.
fn symbol_key(word: Key) -> Key {
    const SYNONYMS: [&[Key]; 3] = [
        names!("Сервер НаСервере Server AtServer"),
        names!("Клиент НаКлиенте Client AtClient"),
        names!("ВнешнееСоединение ExternalConnection"),
    ];
    SYNONYMS.iter().find(|words| word.is(words)).map_or(word, |words| words[0]).feed(3)
}

/// A string has the key of the field that it would name.
impl<'a> Lowering<'_, 'a> {
    pub(super) fn declare_places(&mut self, unit: &Unit<'a>) {
        let result = self.place_of_key(Key::of("<result>"), Vec::new());
        self.graph.places[result as usize].mentions += 1;
        for &key in self.globals.carried {
            let place = self.place_of_key(key, vec![key]);
            self.graph.places[place as usize].trusted_from = 0;
        }
        for parameter in unit.parameters {
            let place = self.variable_place(parameter.name.text);
            self.graph.parameters.push(place);
        }
    }

    pub(super) fn survey_conditions(&mut self, unit: &Unit<'a>) {
        let (mut tested, mut fields) = (self.globals.carried.to_vec(), Vec::new());
        let mut has_handler = false;
        walk::statements(unit.body, &mut |statement| {
            has_handler |= matches!(statement.kind, StmtKind::Try { .. });
            walk::conditions(statement, &mut |condition| {
                walk::within(condition, &mut |inner| {
                    tested.extend(self.path(inner));
                    fields.extend(field_of(inner).and_then(|(owner, name)| Some((self.path(owner)?, name))));
                });
            });
        });
        tested.sort_unstable();
        fields.sort();
        fields.dedup();
        (self.tested, self.tested_fields, self.has_handler) = (tested, fields, has_handler);
    }

    pub(super) fn variable(&self, name: &str) -> Key {
        if self.dialect.semantics().case_sensitive_variables { Key::exact(name) } else { Key::of(name) }
    }

    pub(super) fn variable_place(&mut self, name: &str) -> PlaceId {
        let key = self.variable(name);
        self.place_of_key(key, vec![key])
    }

    pub(super) fn path(&self, expression: &Expr) -> Option<Key> {
        let key = path_key(expression, self.dialect.semantics().case_sensitive_variables)?;
        Some(if self.is_preprocessor { symbol_key(key) } else { key })
    }

    /// Equal for expressions that differ only in spacing and case. Collects the paths that it reads.
    pub(super) fn shape(&self, expression: &'a Expr<'a>, reads: &mut Vec<Key>) -> Key {
        if let Some((owner, name)) = field_of(expression) {
            let key = self.shape(owner, reads).then(name);
            reads.push(key);
            return key;
        }
        let mut key = match expression.kind {
            ExprKind::Literal(literal) => literal_key(literal),
            ExprKind::Constant(name) => Key::exact(name).feed(5),
            ExprKind::InstanceOf { class, .. } => Key::of(class.text).feed(6),
            ExprKind::Call { callee: Callee::Function(name) | Callee::Method { name, .. }, .. } => {
                Key::of(name.text).feed(7)
            }
            ExprKind::Call { callee: Callee::Static { class, name }, .. } => {
                Key::of(class.text).then(Key::of(name.text))
            }
            ExprKind::Unary { operator, .. } => Key::of("unary").feed(operator as u64),
            ExprKind::Binary { operator, .. } => Key::of("binary").feed(operator as u64),
            ExprKind::Variable(_) | ExprKind::Index { .. } | ExprKind::Conditional { .. } => Key::of("other"),
            _ => Key::of("unique").feed(expression.span.start.into()).feed(expression.span.end.into()),
        };
        walk::children(expression, &mut |child| key = key.then(self.shape(child, reads)));
        self.path(expression).inspect(|&path| reads.push(path)).unwrap_or(key)
    }

    pub(super) fn place(&mut self, expression: &'a Expr<'a>) -> PlaceId {
        let mut reads = Vec::new();
        let Some((owner, name)) = field_of(expression) else {
            let key = self.shape(expression, &mut reads);
            return self.place_of_key(key, reads);
        };
        let owner = self.shape(owner, &mut reads);
        reads.push(owner.then(name));
        let place = self.place_of_key(owner.then(name), reads);
        self.graph.places[place as usize].field = Some((owner, name));
        if self.path(expression).is_none() && matches!(expression.kind, ExprKind::Member { .. }) {
            // The call that it is a field of gives it a value.
            self.graph.places[place as usize].mentions += 1;
        }
        place
    }

    /// Whether a call that half a transaction depends on has been made before. Asked again, it is taken
    /// to give the same answer and not to fail.
    pub(super) fn is_trusted(&self, expression: &'a Expr<'a>) -> bool {
        matches!(expression.kind, ExprKind::Call { arguments, .. }
            if arguments.iter().all(|argument| matches!(argument.kind, ExprKind::Literal(_))))
            && self
                .place_ids
                .get(&self.shape(expression, &mut Vec::new()))
                .is_some_and(|&place| self.graph.places[place].trusted_from != NodeId::MAX)
    }

    pub(super) fn is_assigned_variable(&self, expression: &Expr) -> bool {
        let ExprKind::Variable(name) = expression.kind else { return false };
        self.place_ids.get(&self.variable(name)).is_some_and(|&place| self.graph.places[place].is_assigned)
    }

    pub(super) fn place_of_key(&mut self, key: Key, reads: Vec<Key>) -> PlaceId {
        let places = &mut self.graph.places;
        let id = *self.place_ids.entry(key).or_insert(places.len());
        if id == places.len() {
            places.push(Place {
                key,
                reads,
                last_use: None,
                mentions: 0,
                field: None,
                is_assigned: false,
                is_rebound: false,
                trusted_from: NodeId::MAX,
            });
        }
        places[id].mentions += 1;
        id as PlaceId
    }

    pub(super) fn temporary(&mut self) -> PlaceId {
        let place =
            self.place_of_key(Key::of("<temporary>").feed(self.graph.places.len() as u64), Vec::new());
        self.graph.places[place as usize].mentions += 1;
        place
    }

    /// Records that the next node reads the operand.
    pub(super) fn using(&mut self, operand: Operand) {
        if let Operand::Place(place) = operand {
            self.graph.places[place as usize].last_use = Some(self.here());
        }
    }

    /// A value that a loop reads is needed until the loop is left.
    pub(super) fn keep_alive_since(&mut self, start: NodeId) {
        let end = self.here();
        let Self { graph, .. } = self;
        for node in &graph.nodes[start as usize..] {
            let mut keep = |operand: &Operand| {
                if let Operand::Place(place) = *operand {
                    graph.places[place as usize].last_use = Some(end);
                }
            };
            match &node.op {
                Op::Test { place, .. } => keep(&Operand::Place(*place)),
                Op::Set { value, .. } => keep(value),
                Op::Call { arguments, .. } => arguments.iter().for_each(keep),
                _ => {}
            }
        }
    }

    /// Most assignments concern nothing that a condition will ask about.
    pub(super) fn drop_idle_nodes(&mut self) {
        let places = &self.graph.places;
        let mut watched: Vec<Key> = places
            .iter()
            .filter(|place| place.is_live_at(0))
            .flat_map(|place| &place.reads)
            .copied()
            .collect();
        watched.sort_unstable();
        for node in &mut self.graph.nodes {
            let is_watched = match node.op {
                Op::Forget(key) => watched.binary_search(&key).is_ok(),
                Op::Set { place, .. } => {
                    let place = &places[place as usize];
                    place.is_live_at(0) || watched.binary_search(&place.key).is_ok()
                }
                _ => true,
            };
            if !is_watched {
                node.op = Op::Pass;
            }
        }
    }

    /// The value of a literal or a named constant.
    pub(super) fn constant(&mut self, expression: &'a Expr<'a>) -> Option<Values> {
        let key = match expression.kind {
            ExprKind::Literal(Literal::Undefined | Literal::Null) => return Some(Values::NULL),
            ExprKind::Literal(Literal::Bool(value)) => return Some(Values::of_bool(value)),
            ExprKind::Literal(Literal::Number("0")) => return Some(Values::ZERO),
            ExprKind::Literal(Literal::Number("1")) => return Some(Values::ONE),
            ExprKind::Literal(Literal::Number(digits)) if digits.starts_with('0') => return None,
            ExprKind::Literal(Literal::Text("") | Literal::Quoted("\"\"")) | ExprKind::Array([]) => {
                return Some(Values::EMPTY);
            }
            ExprKind::Literal(Literal::Date(_)) => return None,
            ExprKind::Literal(Literal::Text(text) | Literal::Quoted(text)) if text.len() > 200 => {
                return Some(Values::FILLED);
            }
            ExprKind::Literal(Literal::Text(text) | Literal::Quoted(text)) => Key::exact(text),
            ExprKind::Literal(literal) => literal_key(literal),
            ExprKind::Unary { operator: UnaryOp::Negate, operand } => {
                return self
                    .constant(operand)
                    .filter(|values| values.is_within(Values::POSITIVE))
                    .map(|_| Values::NEGATIVE);
            }
            _ if self.dialect.is_constant(expression) => self.path(expression)?,
            _ => return None,
        };
        let index = self.constants.iter().position(|&known| known == key).unwrap_or(self.constants.len());
        let named = Values::named(index);
        if named.is_some() && index == self.constants.len() {
            self.constants.push(key);
            if let ExprKind::Literal(Literal::Number(digits)) = expression.kind {
                self.numbers.extend(digits.parse::<u32>().ok().zip(named));
            }
        }
        Some(named.unwrap_or(Values::FILLED))
    }
}

//! Fields of results and arguments, in which a method tells its caller how it went.

use super::Lowering;
use crate::{
    dialect::{Effect, Field},
    flow::graph::{NodeId, Operand, PlaceId, RESULT},
    key::Key,
    unit::Unit,
    values::Values,
};
use txlab_syntax::tree::Expr;

/// A structure with more fields than this is data, not a verdict.
const MAX_FIELDS: usize = 12;

impl<'a> Lowering<'_, 'a> {
    fn field_place(&mut self, owner: PlaceId, name: Key) -> PlaceId {
        let owner = self.graph.place(owner);
        let (parent, key) = (owner.key, owner.key.then(name));
        let place = self.place_of_key(key, [&owner.reads[..], &[parent, key]].concat());
        self.graph.places[place as usize].field = Some((parent, name));
        place
    }

    pub(super) fn store_field(&mut self, owner: &'a Expr<'a>, name: Key, value: Operand) {
        let owner = self.place(owner);
        self.graph.places[owner as usize].mentions -= 1;
        let place = self.field_place(owner, name);
        self.set(place, value);
    }

    /// Having assigned `value` to `target`, gives the target what is known of the value's fields.
    pub(super) fn copy_fields(&mut self, target: PlaceId, value: &'a Expr<'a>) {
        let tested = self.tested_fields_of(self.graph.place(target).key);
        if tested.is_empty() && !self.has_handler {
            return;
        }
        for (name, field) in self.dialect.fields(value).into_iter().take(MAX_FIELDS) {
            let value = match field {
                Field::Known(values) => Operand::Known(values),
                Field::Given(value) => self.describe(value),
            };
            if !matches!(value, Operand::Known(Values::ANY)) {
                let place = self.field_place(target, name);
                self.set(place, value);
            }
        }
        let names = match self.path(value) {
            Some(source) if target == RESULT => {
                let assigned = self.graph.places.iter().filter(|place| place.is_assigned);
                assigned
                    .filter_map(|place| place.field)
                    .filter(|field| field.0 == source)
                    .map(|field| field.1)
                    .collect()
            }
            None if !tested.is_empty() && matches!(self.dialect.effect(value), Effect::Local(_)) => tested,
            _ => return,
        };
        let source = self.place(value);
        for name in names.into_iter().take(MAX_FIELDS) {
            let (from, to) = (self.field_place(source, name), self.field_place(target, name));
            self.graph.places[from as usize].mentions += 1;
            self.set(to, Operand::Place(from));
        }
    }

    /// A call may give a value to the fields of its argument.
    pub(super) fn expose_fields(&mut self, argument: PlaceId) {
        let owner = self.graph.place(argument).key;
        for name in self.tested_fields_of(owner) {
            self.field_place(argument, name);
        }
    }

    fn tested_fields_of(&self, owner: Key) -> Vec<Key> {
        let first = self.tested_fields.partition_point(|field| field.0 < owner);
        self.tested_fields[first..].iter().take_while(|field| field.0 == owner).map(|field| field.1).collect()
    }

    /// Makes all that a caller can see last until the node `last`.
    pub(super) fn keep_outputs_alive(&mut self, unit: &Unit<'a>, last: NodeId) {
        let owners: Vec<Key> =
            self.graph.parameters.iter().chain([&RESULT]).map(|&id| self.graph.place(id).key).collect();
        for (id, place) in self.graph.places.iter_mut().enumerate() {
            let is_verdict = self.has_handler
                && place.is_assigned
                && place.field.is_some_and(|field| owners.contains(&field.0));
            if id <= self.globals.carried.len() || is_verdict {
                (place.last_use, place.mentions) = (Some(last), place.mentions + 1);
            }
        }
        for (parameter, &place) in unit.parameters.iter().zip(&self.graph.parameters) {
            let place = &mut self.graph.places[place as usize];
            let is_changed = place.is_assigned && (parameter.by_reference || !place.is_rebound);
            if is_changed || place.trusted_from != NodeId::MAX {
                place.last_use = Some(last);
            }
        }
    }
}

//! What one path knows about variables and conditions.

use super::graph::{Operand, PlaceId};
use crate::values::Values;

/// More facts than this are not kept, which only admits more paths.
const MAX_FACTS: usize = 48;

/// A place that is not listed may hold anything.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Facts(Vec<(PlaceId, Values)>);

impl Facts {
    pub fn get(&self, place: PlaceId) -> Values {
        self.0.iter().find(|fact| fact.0 == place).map_or(Values::ANY, |fact| fact.1)
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn read(&self, operand: Operand) -> Values {
        match operand {
            Operand::Known(values) => values,
            Operand::Place(place) => self.get(place),
        }
    }

    pub fn set(&mut self, place: PlaceId, values: Values) {
        self.0.retain(|fact| fact.0 != place);
        if values != Values::ANY && self.0.len() < MAX_FACTS {
            self.0.push((place, values));
        }
    }

    pub fn retain(&mut self, keep: impl Fn(PlaceId, Values) -> bool) {
        self.0.retain(|&(place, values)| keep(place, values));
    }

    /// Whether every situation that `other` allows is allowed here too.
    pub fn covers(&self, other: &Self) -> bool {
        self.0.iter().all(|&(place, values)| other.get(place).is_within(values))
    }

    /// Keeps only what is also true of `other`.
    pub fn widen(&mut self, other: &Self) {
        self.0.retain_mut(|(place, values)| {
            *values = *values | other.get(*place);
            *values != Values::ANY
        });
    }
}

//! A part of a lock space.

use super::Cell;

/// What one field must be.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Condition {
    Equal(Cell),
    /// Both ends are included. `None` leaves an end open.
    Range(Option<Cell>, Option<Cell>),
}

impl Condition {
    fn ends(&self) -> (Option<&Cell>, Option<&Cell>) {
        match self {
            Self::Equal(value) => (Some(value), Some(value)),
            Self::Range(low, high) => (low.as_ref(), high.as_ref()),
        }
    }

    pub fn text_bytes(&self) -> usize {
        let (low, high) = self.ends();
        low.into_iter().chain(high).map(Cell::text_bytes).sum()
    }

    fn overlaps(&self, other: &Self) -> bool {
        let in_order =
            |low: Option<&Cell>, high: Option<&Cell>| low.zip(high).is_none_or(|(low, high)| low <= high);
        let ((low, high), (other_low, other_high)) = (self.ends(), other.ends());
        in_order(low, other_high) && in_order(other_low, high)
    }

    fn covers(&self, other: &Self) -> bool {
        let ((low, high), (other_low, other_high)) = (self.ends(), other.ends());
        low.is_none_or(|low| other_low.is_some_and(|other| low <= other))
            && high.is_none_or(|high| other_high.is_some_and(|other| other <= high))
    }
}

/// Conditions on some fields of a space. A field that has none is locked for all its values.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Region(Vec<(u16, Condition)>);

impl Region {
    /// Sets or replaces the condition on a field.
    pub fn set(&mut self, field: u16, condition: Condition) {
        self.0.retain(|(other, _)| *other != field);
        let position = self.0.partition_point(|(other, _)| *other < field);
        self.0.insert(position, (field, condition));
    }

    pub fn conditions(&self) -> &[(u16, Condition)] {
        &self.0
    }

    fn get(&self, field: u16) -> Option<&Condition> {
        self.0.iter().find(|(other, _)| *other == field).map(|(_, condition)| condition)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.0.iter().all(|(field, mine)| other.get(*field).is_none_or(|theirs| mine.overlaps(theirs)))
    }

    pub fn covers(&self, other: &Self) -> bool {
        self.0.iter().all(|(field, mine)| other.get(*field).is_some_and(|theirs| mine.covers(theirs)))
    }
}

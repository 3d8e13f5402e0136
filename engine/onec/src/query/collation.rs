//! How the database compares values.

use std::cmp::Ordering;
use txlab_base::Case;
use txlab_store::managed::Cell;

/// The database compares texts without regard to case or trailing spaces.
pub fn folded(cell: &Cell) -> Cell {
    if let Cell::Text(text) = cell { Cell::text(&text.trim_end_matches(' ').lower()) } else { cell.clone() }
}

pub fn compare(left: &Cell, right: &Cell) -> Ordering {
    match (left, right) {
        (Cell::Text(_), Cell::Text(_)) if left != right => folded(left).cmp(&folded(right)),
        _ => left.cmp(right),
    }
}

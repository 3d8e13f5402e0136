//! What one start of a world keeps for the next.

use std::{any::Any, cell::RefCell, rc::Rc};

/// The scenarios of an answer mostly share their base and sources, and reading those can take longer than
/// exploring. A cache holds the last value of each type. It changes how long a start takes, never its result.
#[derive(Default)]
pub struct Cache(RefCell<Vec<Rc<dyn Any>>>);

impl Cache {
    /// The kept value if it still `fits`; otherwise a new one, which takes its place.
    pub fn reuse<T: Any, E>(
        &self,
        fits: impl FnOnce(&T) -> bool,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<Rc<T>, E> {
        let kept = self.0.borrow().iter().find_map(|kept| Rc::clone(kept).downcast::<T>().ok());
        if let Some(kept) = kept.filter(|kept| fits(kept)) {
            return Ok(kept);
        }
        self.0.borrow_mut().retain(|kept| !kept.is::<T>());
        let made = Rc::new(make()?);
        self.0.borrow_mut().push(made.clone());
        Ok(made)
    }
}

#[cfg(test)]
mod tests {
    use super::Cache;

    #[test]
    fn each_type_keeps_its_last_value_while_it_fits() {
        let cache = Cache::default();
        let number = |fits, made| cache.reuse(|_: &u8| fits, || made).map(|kept| *kept);
        assert_eq!(number(true, Ok(1)), Ok(1));
        assert_eq!(cache.reuse(|_| true, || Ok::<_, ()>("text")).map(|kept| *kept), Ok("text"));
        assert_eq!(number(true, Ok(2)), Ok(1));
        assert_eq!(number(false, Ok(3)), Ok(3));
        assert_eq!(number(false, Err("unreadable")), Err("unreadable"));
        assert_eq!(number(true, Ok(4)), Ok(4));
    }
}

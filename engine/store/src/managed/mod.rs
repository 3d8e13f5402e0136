//! 1C's data and its managed locks.

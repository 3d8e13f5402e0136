//! PHP, lowered to the common tree.

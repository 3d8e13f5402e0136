//! The one machine that runs BSL and PHP.

//! SQL sessions on the relational store.

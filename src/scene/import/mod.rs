//! Model files, a format each.

pub(super) mod obj;

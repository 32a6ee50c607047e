//! A plugin's own tables, lists and plot.

pub mod curves;
pub mod lists;
pub mod table;

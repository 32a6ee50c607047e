//! A table with all its rows made.

use crate::figure::table::{Column, Field, Table};
use crate::replay::Replay;

/// The tables that list all edges or polygons, whose names an exercise gives.
pub const CLASSIFIED: [&str; 3] = ["edge-table", "edges-by-polygon", "polygon-table"];

pub struct Sheet {
    pub id: String,
    pub title: String,
    pub columns: Vec<Column>,
    pub rows: Vec<Vec<Field>>,
    /// For a grid of depths: the y of its first row, and whether that is the bottom one.
    pub grid: Option<(u16, bool)>,
}

impl Sheet {
    /// Each row's polygon, which the window shows as a badge, becomes its first cell.
    pub fn of(id: &str, table: &Table, replay: &Replay) -> Self {
        let rows: Vec<_> = (0..table.len).map(&table.row).collect();
        let has_polygons = !matches!(id, "rows" | "z-buffer" | "tree" | "lists" | "plot" | "edge-functions")
            && !id.starts_with("pyramid");
        let polygon = Column { is_text: true, ..Column::new("polygon", "polygon", 0, "") };
        let columns = has_polygons.then_some(polygon).into_iter().chain(table.columns.iter().cloned()).collect();
        let rows = rows.into_iter().map(|row| {
            let name = row.about.fragment().map_or_else(Field::default, |id| Field::text(replay.narrator.fragment(id)));
            let cells =
                has_polygons.then_some(name).into_iter().chain(row.cells).chain(std::iter::repeat(Field::default()));
            cells.take(table.columns.len() + usize::from(has_polygons)).collect()
        });
        let title =
            if table.note.is_empty() { table.title.clone() } else { format!("{} ({})", table.title, table.note) };
        Self { id: id.into(), title, columns, rows: rows.collect(), grid: None }
    }

    pub fn keep_columns(&mut self, stays: impl Fn(&Column) -> bool) {
        for row in &mut self.rows {
            let mut columns = self.columns.iter();
            row.retain(|_| columns.next().is_some_and(&stays));
        }
        self.columns.retain(stays);
    }

    /// Leaves the answers out: all but the numbers of rows, the names in a table of all edges or polygons, and the
    /// nodes of a tree that `is_given`, as an octree is and a BSP tree is not.
    pub fn blank(&mut self, is_given: bool) {
        let lists_all = CLASSIFIED.iter().any(|id| self.id.starts_with(id));
        self.keep_columns(|column| !matches!(column.id.as_str(), "state" | "step"));
        for row in &mut self.rows {
            for (cell, column) in row.iter_mut().zip(&self.columns) {
                let stays = match column.id.as_str() {
                    "y" | "list" => true,
                    "node" | "level" => self.id == "tree" && is_given,
                    "polygon" | "edge" => lists_all,
                    _ => false,
                };
                if !stays {
                    *cell = Field::default();
                }
            }
        }
        // Their order would give the buckets away.
        if lists_all {
            self.rows.sort_by_key(|row| {
                row.iter().take(2).map(|cell| (cell.text.len(), cell.text.clone())).collect::<Vec<_>>()
            });
        }
    }

    /// As people read it: without the columns for scripts, and a grid with its rows numbered as the picture has them.
    pub fn for_people(mut self) -> Self {
        self.keep_columns(|column| !column.is_hidden);
        self.numbered()
    }

    pub fn numbered(mut self) -> Self {
        let Some((first, y_up)) = self.grid.take() else { return self };
        self.columns.insert(0, Column::new("y", "y \\ x", 0, ""));
        for (row, y) in self.rows.iter_mut().zip(first..) {
            row.insert(0, Field::whole(y));
        }
        if y_up {
            self.rows.reverse();
        }
        self
    }
}

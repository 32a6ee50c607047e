//! Which pane shows which structure.

use zstep_api::Structure;

use super::counters::Counters;
use super::faces::Vertices;
use super::framed::Framed;
use super::history::history;
use super::notes::curves::Curves;
use super::notes::lists::Lists;
use super::outside::OutsideView;
use super::pseudocode::Pseudocode;
use super::pyramid::PyramidPane;
use super::scan_line::buckets::EdgeTable;
use super::scan_line::{active_edges, classified, polygons, sums};
use super::scene::ScenePane;
use super::spans::plot::DepthPlot;
use super::spans::strip::{Strip, TitledStrip};
use super::summary::SummaryPane;
use super::table_pane::TablePane;
use super::times::Times;
use super::tree::TreePane;
use super::{Pane, edge_function, notes, ray};
use crate::replay::Replay;
use crate::text::printable;

/// The flag of `export` that asks for a pane.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Table,
    Pyramid,
    Outside,
}

pub type SidePanes = Vec<(Kind, Box<dyn Pane>)>;

/// Those that an algorithm declares, and keeps with its present options.
pub fn kept_structures(replay: &Replay) -> impl Iterator<Item = &zstep_api::Pane> {
    let is_left_out = |(option, value): &(String, String)| replay.algorithm.options.get(option) == value;
    replay.about().panes.iter().filter(move |pane| !pane.unless.as_ref().is_some_and(is_left_out))
}

/// A pane for each structure that an algorithm declares, and the view from outside.
pub fn side_panes(replay: &Replay) -> SidePanes {
    let mut panes = SidePanes::new();
    let mut own_tables = 0;
    for declared in kept_structures(replay) {
        let title = printable(&declared.title);
        let table = |id: &str, rows| (Kind::Table, TablePane::boxed(id, &title, rows));
        panes.push(match &declared.structure {
            Structure::ActiveEdgePairs => table("active-pairs", Box::new(active_edges::pairs)),
            Structure::ActiveEdges | Structure::DepthEdges => table("active-edges", Box::new(active_edges::singly)),
            Structure::SortedEdges => table("active-edges", Box::new(active_edges::by_x)),
            Structure::ActivePolygons => table("active-polygons", Box::new(polygons::active)),
            Structure::PolygonsIn => table("polygons-in", Box::new(polygons::inside)),
            Structure::EdgeTable => (Kind::Table, Box::new(EdgeTable::new(&title))),
            Structure::EdgesByPolygon => table("edges-by-polygon", Box::new(classified::edges_by_polygon)),
            Structure::PolygonTable => table("polygon-table", Box::new(classified::polygons)),
            Structure::Pyramid => (Kind::Pyramid, Box::new(PyramidPane::new(&title))),
            Structure::Table(headings) => {
                own_tables += 1;
                table(&format!("table-{own_tables}"), notes::table::rows(own_tables - 1, headings))
            }
            Structure::Octree | Structure::Tree if panes.iter().any(|(_, pane)| pane.id() == TreePane::ID) => continue,
            Structure::Octree | Structure::Tree => (Kind::Table, Box::new(TreePane::new(&title))),
            Structure::Lists => (Kind::Table, Box::new(Lists::new(&title))),
            Structure::Plot => (Kind::Table, Box::new(Curves { title })),
            Structure::EdgeFunctions => table("edge-functions", Box::new(edge_function::table)),
            Structure::Ray => (Kind::Table, Box::new(TablePane::new("ray", &title, Box::new(ray::table), 8..=12))),
            // A row of the z-buffer shows under the picture.
            _ => continue,
        });
    }
    if let Some(index) = panes.iter().position(|(_, pane)| matches!(pane.id(), "active-pairs" | "active-edges")) {
        let sums = TablePane::new("sums", "How the numbers came about", Box::new(sums::table), 3..=6);
        panes.insert(index + 1, (Kind::Table, Box::new(sums)));
    }
    panes.push((Kind::Outside, Box::new(OutsideView::default())));
    panes
}

/// Every pane that a lesson or a figure of this run can show.
pub fn all_panes(replay: &Replay) -> Vec<Box<dyn Pane>> {
    let mut panes: Vec<Box<dyn Pane>> = Framed::all().map(|pane| Box::new(pane) as _).collect();
    panes.extend([
        Box::<ScenePane>::default() as Box<dyn Pane>,
        Box::new(DepthPlot),
        Box::<Pseudocode>::default(),
        Box::new(Counters),
        history("history", "History"),
        Box::<SummaryPane>::default(),
        Box::<Times>::default(),
    ]);
    if Strip::is_kept(replay) {
        panes.push(Box::new(TitledStrip));
    }
    if Vertices::suits(replay) {
        panes.push(Box::new(Vertices));
    }
    panes.extend(side_panes(replay).into_iter().map(|(_, pane)| pane));
    panes
}

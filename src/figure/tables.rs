//! The table for each structure that a plugin can declare.

use glam::DVec2;
use zstep_api::{EdgeEntry, Event, Lens, Pane, PolygonId, Structure};

use super::Lit;
use super::table::{Column, Row, Table};
use crate::replay::present::present_polygon;
use crate::replay::scan::{ActiveEdge, sort_by_x};
use crate::replay::{Replay, StepList};
use crate::words::{count, printable, real, several, slope};

/// Every column of the textbook's tables: its name, its width in characters and its meaning.
const COLUMNS: &[(&str, usize, &str)] = &[
    ("xl", 7, "x of the left edge where it crosses the middle of the row, in pixels"),
    ("dxl", 6, "How far the left edge moves in x from one row to the next"),
    ("dyl", 4, "The rows that the left edge still crosses"),
    ("xr", 7, "x of the right edge where it crosses the middle of the row, in pixels"),
    ("dxr", 6, "How far the right edge moves in x from one row to the next"),
    ("dyr", 4, "The rows that the right edge still crosses"),
    ("zl", 6, "The depth at the span's first pixel, in scene units"),
    (
        "dzx",
        7,
        "How much the depth changes from one pixel to the next. Under perspective it is 1/depth that changes evenly, and this is the change here",
    ),
    ("dzy", 7, "How much the depth changes from one row to the next one down"),
    ("edge", 5, "Edge n runs from the polygon's corner n to the next"),
    ("row", 5, "The row on which the sweep meets it: its bucket"),
    ("x", 8, "Where the edge crosses the middle of the row, in pixels"),
    ("dx", 7, "How far the edge moves in x from one row to the next"),
    ("dy", 5, "The rows that it still spans. At 0 it is retired"),
    ("z", 7, "The depth at the first pixel from this edge on, in scene units"),
    ("edges", 6, "How many of its edges are active"),
    ("flag", 9, "What crossing this edge did to its polygon's in/out flag on this row"),
    ("state", 9, "Whether the sweep has yet to reach it, is on it, or has left it behind"),
    (
        "plane",
        36,
        "The polygon's plane a x + b y + c z + d = 0, solved for the depth z at pixel (x, y). Under perspective it is 1/z that lies on a plane",
    ),
    ("z left", 9, "Its depth at the first pixel of the present interval, in scene units"),
    ("z right", 9, "Its depth at the last pixel of the present interval, in scene units"),
];

fn columns(names: &[&str]) -> Vec<Column> {
    let known = |name: &&str| COLUMNS.iter().find(|column| column.0 == *name);
    names
        .iter()
        .filter_map(known)
        .map(|&(name, width, help)| Column { name: name.into(), help, width, is_text: name == "plane" })
        .collect()
}

/// The table for a pane; `None` for a structure that is not a table.
pub fn table<'a>(replay: &'a Replay, pane: &Pane) -> Option<Table<'a>> {
    let tables = Tables { replay };
    let mut table = match &pane.structure {
        Structure::ActiveEdgePairs => tables.pairs(),
        Structure::ActiveEdges => tables.edges(replay.about.has(&Structure::PolygonsIn)),
        Structure::SortedEdges => tables.edges(true),
        Structure::ActivePolygons => tables.active_polygons(),
        Structure::PolygonsIn => tables.polygons_in(),
        Structure::EdgeTable => tables.classified_edges(tables.bucketed(&replay.steps.edge_buckets), "by first row"),
        Structure::EdgesByPolygon => {
            tables.classified_edges(Entries::new(vec![(None, replay.steps.edges.up_to(replay.at()))]), "by polygon")
        }
        Structure::PolygonTable => tables.classified_polygons(),
        Structure::Table(headings) => {
            let own = replay.about.panes.iter().filter(|pane| matches!(pane.structure, Structure::Table(_)));
            tables.own(own.take_while(|earlier| !std::ptr::eq(*earlier, pane)).count(), headings)
        }
        _ => return None,
    };
    table.title = printable(&pane.title);
    Some(table)
}

/// The steps that filled a classified table, bucket after bucket.
struct Entries<'a> {
    buckets: Vec<(Option<u16>, &'a [u32])>,
    starts: Vec<usize>,
    len: usize,
}

impl<'a> Entries<'a> {
    fn new(buckets: Vec<(Option<u16>, &'a [u32])>) -> Self {
        let (mut starts, mut len) = (Vec::new(), 0);
        for (_, steps) in &buckets {
            starts.push(len);
            len += steps.len();
        }
        Self { buckets, starts, len }
    }

    fn step(&self, index: usize) -> u32 {
        let bucket = self.starts.partition_point(|&start| start <= index) - 1;
        self.buckets[bucket].1[index - self.starts[bucket]]
    }

    /// The entry in a row's bucket that fits, or else the start of the bucket.
    fn find(&self, row: u16, seek: impl Fn(&[u32]) -> Option<usize>) -> Option<usize> {
        let bucket = self.buckets.iter().position(|(of_row, _)| of_row.is_none_or(|of_row| of_row == row))?;
        let (of_row, steps) = self.buckets[bucket];
        seek(steps).or(of_row.map(|_| 0)).map(|offset| self.starts[bucket] + offset)
    }
}

#[derive(Clone, Copy)]
struct Tables<'a> {
    replay: &'a Replay,
}

impl<'a> Tables<'a> {
    fn listing<T: 'a>(
        self,
        note: String,
        names: &[&str],
        items: Vec<T>,
        marked: impl Fn(&T) -> bool + 'a,
        row: impl Fn(&T) -> Row + 'a,
    ) -> Table<'a> {
        let (len, focus) = (items.len(), items.iter().position(&marked));
        let row = Box::new(move |index: usize| Row { marked: marked(&items[index]), ..row(&items[index]) });
        Table { title: String::new(), note, columns: columns(names), len, focus, row }
    }

    fn row_note(self, what: String) -> String {
        let scan = &self.replay.state().ledger.scan;
        scan.row.map_or(String::new(), |y| {
            if scan.advanced { format!("{what}, moved on from row {y}") } else { format!("{what} on row {y}") }
        })
    }

    /// The row that the active tables hold values for.
    fn y(self) -> f64 {
        let scan = &self.replay.state().ledger.scan;
        f64::from(scan.row.unwrap_or(0))
            + 0.5
            + if scan.advanced { if self.sweeps_up() { -1.0 } else { 1.0 } } else { 0.0 }
    }

    fn sweeps_up(self) -> bool {
        let steps = &self.replay.steps;
        steps.rows.all().first().is_some_and(|&first| *steps.event(first) != Event::RowStarted { y: 0 })
    }

    /// The depth at the first pixel from x on, and its change in x and in y.
    fn depths(self, polygon: PolygonId, x: f64) -> [f64; 3] {
        let (view, centre) = (self.replay.view(), DVec2::new((x - 0.5 - 1e-9).ceil().max(0.0) + 0.5, self.y()));
        view.polygon(polygon).map_or([f64::NAN; 3], |polygon| {
            let [here, right, below] =
                [DVec2::ZERO, DVec2::X, DVec2::Y].map(|offset| view.distance_on(&polygon, centre + offset));
            [here, right - here, below - here]
        })
    }

    /// Whether the present step is about one of these edges of a polygon, or about the stretch between them.
    fn concerns(self, edges: &[ActiveEdge]) -> bool {
        let (Some(event), Some(first)) = (self.replay.event(), edges.first()) else { return false };
        let column = |edge: &ActiveEdge| {
            (edge.x_on_row - 0.5 - 1e-9).ceil().clamp(0.0, self.replay.view().frame().width().into()) as u16
        };
        match *event {
            Event::EdgesAdvanced => true,
            _ if event.polygon() != Some(first.entry.polygon) => false,
            Event::EdgeActivated(EdgeEntry { edge, .. })
            | Event::EdgeRetired { edge, .. }
            | Event::EdgeCrossed { edge, .. } => edges.iter().any(|active| active.entry.edge == edge),
            Event::SpanDrawn { span, .. } if edges.len() == 2 => {
                column(first) <= span.x0 && span.x1 <= column(&edges[1])
            }
            Event::SpanDrawn { span, .. } => [span.x0, span.x1].contains(&column(first)),
            _ => true,
        }
    }

    fn pairs(self) -> Table<'a> {
        let pairs: Vec<_> = self
            .replay
            .state()
            .ledger
            .scan
            .polygons()
            .iter()
            .flat_map(|polygon| polygon.pairs().collect::<Vec<_>>())
            .collect();
        let side = |edge: Option<ActiveEdge>| match edge {
            Some(ActiveEdge { ended: false, entry, .. }) => {
                [format!("{:.2}", entry.x), slope(entry.dx, 2), entry.dy.to_string()]
            }
            Some(_) => ["ended".into(), String::new(), "0".into()],
            None => ["waits".into(), String::new(), String::new()],
        };
        let marked = move |&(left, right): &(ActiveEdge, Option<ActiveEdge>)| {
            self.concerns(&[left].into_iter().chain(right).collect::<Vec<_>>())
        };
        let names = ["xl", "dxl", "dyl", "xr", "dxr", "dyr", "zl", "dzx", "dzy"];
        self.listing(self.row_note(count(pairs.len())), &names, pairs, marked, move |&(left, right)| {
            let [z, dzx, dzy] = self.depths(left.entry.polygon, left.entry.x);
            let cells = side(Some(left))
                .into_iter()
                .chain(side(right))
                .chain([real(z), slope(dzx, 3), slope(dzy, 3)])
                .collect();
            let about = Lit {
                polygon: Some(left.entry.polygon),
                edges: [Some(left.entry.edge), right.map(|right| right.entry.edge)],
            };
            Row { about, cells, dim: right.is_none(), ..Row::default() }
        })
    }

    fn edges(self, by_x: bool) -> Table<'a> {
        let mut edges: Vec<ActiveEdge> =
            self.replay.state().ledger.scan.polygons().iter().flat_map(|polygon| polygon.edges()).collect();
        if by_x {
            sort_by_x(&mut edges);
        }
        let note = self.row_note(format!("{}{}", count(edges.len()), if by_x { " by x" } else { "" }));
        let names = ["edge", "x", "dx", "dy", if by_x { "flag" } else { "z" }];
        self.listing(
            note,
            &names,
            edges,
            move |edge| self.concerns(&[*edge]),
            move |&ActiveEdge { entry, crossed, .. }| {
                let last = match crossed {
                    _ if !by_x => real(self.depths(entry.polygon, entry.x)[0]),
                    Some(inside) => if inside { "set in" } else { "set out" }.into(),
                    None => "ahead".into(),
                };
                let name = self.replay.narrator.edge(entry.polygon, entry.edge);
                let cells = vec![name, format!("{:.2}", entry.x), slope(entry.dx, 2), entry.dy.to_string(), last];
                Row { about: about_edge(&entry), cells, ..Row::default() }
            },
        )
    }

    fn plane(self, id: PolygonId) -> String {
        let view = self.replay.view();
        view.polygon(id).map(|polygon| view.linear_plane(&polygon)).map_or(String::new(), |plane| {
            let term = |factor: f64, name: &str| match factor {
                _ if factor.abs() < 1e-12 => String::new(),
                _ => format!(
                    " {} {}{name}",
                    if factor < 0.0 { '-' } else { '+' },
                    slope(factor.abs(), 3).trim_start_matches('+')
                ),
            };
            let (left, plane) =
                if matches!(view.camera().lens, Lens::Perspective { .. }) { ("1/z", -plane) } else { ("z", plane) };
            format!("{left} = {}{}{}", real(plane.z), term(plane.x, "x"), term(plane.y, "y"))
        })
    }

    fn active_polygons(self) -> Table<'a> {
        let (polygons, present) = (self.replay.state().ledger.scan.polygons(), present_polygon(self.replay));
        let all = matches!(self.replay.event(), Some(Event::EdgesAdvanced));
        let marked = move |polygon: &crate::replay::scan::ActivePolygon| all || Some(polygon.id) == present;
        self.listing(
            format!("{} in order of arrival", count(polygons.len())),
            &["plane", "dy", "edges"],
            polygons,
            marked,
            move |polygon| {
                let cells = vec![
                    self.plane(polygon.id),
                    polygon.dy.map_or(String::new(), |dy| dy.to_string()),
                    polygon.edges().len().to_string(),
                ];
                Row { about: about_polygon(polygon.id), cells, ..Row::default() }
            },
        )
    }

    fn polygons_in(self) -> Table<'a> {
        let (replay, present) = (self.replay, present_polygon(self.replay));
        let columns =
            replay.state().ledger.nesting.iter().rev().find_map(|&step| match replay.steps.get(step)?.event {
                Event::IntervalStarted { x0, x1, .. } => Some((x0, x1.saturating_sub(1))),
                Event::EdgeCrossed { x, .. } => Some((x, x)),
                _ => None,
            });
        let (left, right) = columns.unwrap_or_default();
        let depths = |id: PolygonId| (Some(id), self.depths(id, left.into())[0], self.depths(id, right.into())[0]);
        let mut inside: Vec<_> = replay.state().ledger.scan.inside().map(depths).collect();
        inside.sort_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        inside.push((None, f64::INFINITY, f64::INFINITY));
        let note = columns.map_or(String::new(), |_| format!("nearest first, at x = {left}"));
        self.listing(
            note,
            &["z left", "z right"],
            inside,
            move |entry| entry.0.is_some() && entry.0 == present,
            |&(polygon, left, right)| {
                let cells = if polygon.is_some() {
                    vec![real(left), real(right)]
                } else {
                    vec!["background".into(), "behind all".into()]
                };
                Row { about: Lit { polygon, ..Lit::default() }, cells, dim: polygon.is_none(), ..Row::default() }
            },
        )
    }

    fn bucketed(self, buckets: &'a [StepList]) -> Entries<'a> {
        let mut buckets: Vec<_> =
            buckets.iter().zip(0..).map(|(steps, row)| (Some(row), steps.up_to(self.replay.at()))).collect();
        if self.sweeps_up() {
            buckets.reverse();
        }
        Entries::new(buckets)
    }

    fn state(self, row: u16, active: bool) -> &'static str {
        let scan = &self.replay.state().ledger.scan;
        let passed = scan.row.is_some_and(|y| if y == row { scan.advanced } else { (row < y) != self.sweeps_up() });
        if active {
            "active"
        } else if passed {
            "retired"
        } else {
            "waiting"
        }
    }

    fn classified_edges(self, entries: Entries<'a>, order: &str) -> Table<'a> {
        let (replay, steps) = (self.replay, &self.replay.steps);
        let entry =
            move |step: u32| if let Event::EdgeClassified(entry) = *steps.event(step) { Some(entry) } else { None };
        let present = match replay.event() {
            Some(Event::EdgeClassified(entry) | Event::EdgeActivated(entry)) => Some(*entry),
            _ => None,
        };
        // Within a bucket, entries are in the order of their polygons.
        let seek = |bucket: &[u32]| {
            let key = |entry: EdgeEntry| (entry.polygon, entry.edge);
            present
                .and_then(|present| bucket.binary_search_by_key(&Some(key(present)), |&step| entry(step).map(key)).ok())
        };
        let focus =
            present.map(|entry| entry.row).or(replay.state().ledger.scan.row).and_then(|row| entries.find(row, seek));
        let (note, len) = (format!("{}, {order}", several(entries.len, "edge")), entries.len);
        let row = Box::new(move |index: usize| {
            let Some(entry) = entry(entries.step(index)) else { return Row::default() };
            let active = replay
                .state()
                .ledger
                .scan
                .polygon(entry.polygon)
                .is_some_and(|polygon| polygon.edges().iter().any(|edge| edge.entry.edge == entry.edge));
            let (state, name) = (self.state(entry.row, active), replay.narrator.edge(entry.polygon, entry.edge));
            let cells = vec![
                name,
                entry.row.to_string(),
                format!("{:.2}", entry.x),
                slope(entry.dx, 2),
                entry.dy.to_string(),
                state.into(),
            ];
            let marked = present.is_some_and(|present| about_edge(&present) == about_edge(&entry));
            Row { about: about_edge(&entry), cells, marked, dim: state == "retired", ..Row::default() }
        });
        Table {
            title: String::new(),
            note,
            columns: columns(&["edge", "row", "x", "dx", "dy", "state"]),
            len,
            focus,
            row,
        }
    }

    fn classified_polygons(self) -> Table<'a> {
        let (replay, entries) = (self.replay, self.bucketed(&self.replay.steps.polygon_buckets));
        let present = match replay.event() {
            Some(&Event::PolygonClassified { polygon, row, .. }) => Some((polygon, row)),
            Some(&Event::PolygonActivated { polygon, .. }) => replay.state().ledger.scan.row.map(|row| (polygon, row)),
            _ => None,
        };
        let seek = |bucket: &[u32]| {
            present.and_then(|(id, _)| {
                bucket.binary_search_by_key(&Some(id), |&step| replay.steps.event(step).polygon()).ok()
            })
        };
        let focus =
            present.map(|(_, row)| row).or(replay.state().ledger.scan.row).and_then(|row| entries.find(row, seek));
        let (note, len) = (format!("{}, by first row", count(entries.len)), entries.len);
        let row = Box::new(move |index: usize| {
            let Event::PolygonClassified { polygon, row, dy } = *replay.steps.event(entries.step(index)) else {
                return Row::default();
            };
            let state = self.state(row, replay.state().ledger.scan.polygon(polygon).is_some());
            let (cells, marked) = (
                vec![self.plane(polygon), row.to_string(), dy.to_string(), state.into()],
                present.is_some_and(|(id, _)| id == polygon),
            );
            Row { about: about_polygon(polygon), cells, marked, dim: state == "retired", ..Row::default() }
        });
        Table { title: String::new(), note, columns: columns(&["plane", "row", "dy", "state"]), len, focus, row }
    }

    fn own(self, index: usize, headings: &[String]) -> Table<'a> {
        let (replay, present) = (self.replay, present_polygon(self.replay));
        let rows = replay.state().ledger.tables.get(index).map_or(&[][..], Vec::as_slice);
        let marked = move |step: u32| {
            step as usize == replay.at() || (present.is_some() && replay.steps.event(step).polygon() == present)
        };
        let column = |name: &String| Column {
            name: printable(name),
            help: "A column of the plugin's own",
            width: name.chars().count().max(8) + 1,
            is_text: false,
        };
        let row = Box::new(move |index: usize| {
            let phrase = replay.steps.event(rows[index]).phrase();
            let cells = phrase
                .iter()
                .flat_map(|phrase| &phrase.numbers)
                .map(|&n| if n.fract() == 0.0 { n.to_string() } else { real(n) });
            let about = Lit { polygon: phrase.and_then(|phrase| phrase.polygon), ..Lit::default() };
            Row {
                about,
                cells: cells.collect(),
                marked: marked(rows[index]),
                step: Some(rows[index] as usize),
                ..Row::default()
            }
        });
        let focus = rows.iter().rposition(|&step| marked(step));
        Table {
            title: String::new(),
            note: several(rows.len(), "row"),
            columns: headings.iter().map(column).collect(),
            len: rows.len(),
            focus,
            row,
        }
    }
}

fn about_polygon(polygon: PolygonId) -> Lit {
    Lit { polygon: Some(polygon), edges: [None; 2] }
}

fn about_edge(entry: &EdgeEntry) -> Lit {
    Lit { polygon: Some(entry.polygon), edges: [Some(entry.edge), None] }
}

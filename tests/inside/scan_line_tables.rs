//! What the tables of the scan-line family show is what its plugins hold, and their sums add up.

use std::sync::Arc;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Map, Value};
use zstep_api::{Edge, Event, Kind, PolygonId, Steppable, Structure};
use zstep_scanline::{ActiveTable, Interval, PerPolygon, PolygonFill, ScanLine, ScanLineV2};

use crate::families::present_polygon;
use crate::figure::table::Field;
use crate::panes::{Focus, Input, side_panes};
use crate::replay::{Position, Replay};
use crate::run::{Registry, Viewpoint};
use crate::scene::{Loader, Source};

/// Small scenes under every convention, and some in perspective.
fn scene() -> impl Strategy<Value = String> {
    let place =
        || prop_oneof![3 => (-1..13).prop_map(f64::from), 1 => (-6..54).prop_map(|quarters| f64::from(quarters) / 4.0)];
    let polygon = (vec((place(), place()), 3..7), -3..4, -3..4, -9..9)
        .prop_map(|(vertices, a, b, c)| format!("(outline: {vertices:?}, plane: ({a}, {b}, -8, {c})),"));
    let either = |a: &'static str, b: &'static str| prop_oneof![Just(a), Just(b)];
    let paper = (either("Up", "Down"), either("Integer", "Centre"), either("Larger", "Smaller"), either("YMax", "Dy"))
        .prop_map(|(y, samples, nearer, end)| {
            format!("convention: (y: {y}, samples: {samples}, nearer: {nearer}, edge_end: {end})")
        });
    let perspective = Just("cameras: [Perspective(eye: (9, 8, 24), target: (6, 5, 0))]".to_owned());
    (vec(polygon, 1..4), prop_oneof![4 => paper, 1 => perspective])
        .prop_map(|(polygons, camera)| format!("(size: (12, 11), {camera}, polygons: [{}])", polygons.concat()))
}

fn record(scene: &str, algorithm: &str) -> Replay {
    let scene = Loader::default().load_text(&Source::NEW, scene).unwrap();
    Replay::record(&Viewpoint::of(Arc::new(scene)), &Registry::default().parse(algorithm).unwrap())
}

/// The rows of the first table whose id is among these, each with its polygon and its cells by column.
fn shown(replay: &Replay, ids: &[&str]) -> Vec<(PolygonId, Vec<(String, Field)>)> {
    let focus = Focus::default();
    let (_, mut pane) = side_panes(replay).into_iter().find(|(_, pane)| ids.contains(&pane.id())).unwrap();
    let table = pane.table(&Input::new(replay, &focus, egui::Rect::ZERO)).unwrap();
    let ids = || table.columns.iter().map(|column| column.id.clone());
    // The one row with no polygon is the background, among those that are in.
    let rows =
        (0..table.len).map(&table.row).filter(|row| row.about.polygon.is_some() || row.cells[0].text != "background");
    rows.map(|row| (row.about.polygon.unwrap(), ids().zip(row.cells).collect())).collect()
}

/// The active edges as the window lists them, a pair as two.
fn shown_edges(replay: &Replay) -> Vec<(PolygonId, Map<String, Value>)> {
    let mut edges = Vec::new();
    for (polygon, cells) in shown(replay, &["active-pairs", "active-edges"]) {
        let row: Map<String, Value> = cells.into_iter().map(|(id, cell)| (id, cell.value)).collect();
        if !row.contains_key("left") {
            edges.push((polygon, row));
            continue;
        }
        for (name, side) in [("left", "l"), ("right", "r")] {
            let own = row.iter().filter_map(|(id, value)| Some((id.strip_suffix(side)?.to_owned(), value.clone())));
            edges.push((polygon, own.chain([("edge".into(), row[name].clone())]).collect()));
        }
    }
    edges
}

fn check_edge(replay: &Replay, polygon: PolygonId, row: &Map<String, Value>, real: Edge) -> Result<(), TestCaseError> {
    let narrator = &replay.narrator;
    let real = real.entry(polygon);
    let number = |id: &str| row[id].as_f64().unwrap();
    prop_assert_eq!(&row["edge"], &narrator.edge(polygon, real.edge));
    prop_assert!(
        (number("x") - narrator.units.place(real.x)).abs() < 1e-6 && number("dx") == real.dx,
        "{row:?}, {real:?}"
    );
    if row.contains_key("dy") {
        prop_assert_eq!(number("dy"), f64::from(real.dy));
    } else {
        let typed = replay.viewpoint.scene.file.polygons[polygon.face as usize].vertices();
        let [a, b] = [0, 1].map(|next| typed[(usize::from(real.edge) + next) % typed.len()].y);
        prop_assert_eq!(number("ymax"), if narrator.end_label() == "ymax" { a.max(b) } else { a.min(b) });
    }
    Ok(())
}

fn check_polygons(replay: &Replay, mut real: Vec<(PolygonId, u16)>) -> Result<(), TestCaseError> {
    let mut rows = shown(replay, &["active-polygons", "polygons-in"]);
    // Those that are in have no order of their own, and are shown nearest first.
    if replay.about().has(&Structure::PolygonsIn) {
        rows.sort_by_key(|row| row.0);
        real.sort_unstable();
    }
    prop_assert_eq!(rows.len(), real.len(), "{} at step {}", replay.algorithm, replay.at());
    for ((polygon, cells), (id, dy)) in rows.iter().zip(real) {
        let has_its_dy = cells.iter().all(|(column, cell)| column != "dy" || cell.value == dy);
        prop_assert!(*polygon == id && has_its_dy, "{} at step {}: {cells:?}", replay.algorithm, replay.at());
    }
    Ok(())
}

/// Stops the plugin at each step that leaves its tables whole, and looks into them.
fn check_plugin<P: Steppable + ActiveTable>(scene: &str, options: &str) -> Result<(), TestCaseError> {
    let mut replay = record(scene, &format!("{}{options}", P::about().name));
    let view = replay.view().clone();
    let options = replay.algorithm.device_options(view.camera().paper);
    let is_fill = replay.steps.sweeps_each_polygon;
    for at in 1..=replay.steps.len() {
        replay.seek(at);
        let kind = replay.event().unwrap().kind();
        let is_whole = matches!(kind, Kind::SpanDrawn | Kind::EdgesSorted | Kind::EdgeCrossed | Kind::EdgesAdvanced);
        if !(is_whole || (is_fill && matches!(kind, Kind::RowStarted | Kind::EdgeActivated | Kind::EdgeRetired))) {
            continue;
        }
        let mut steps = P::prepare(view.world(), &options).unwrap().steps(view.clone());
        steps.nth(at - 1);
        let (plugin, _) = steps.finish();
        if let Some(real) = plugin.polygons() {
            check_polygons(&replay, real)?;
        }
        let real = plugin.active_edges();
        let edges = shown_edges(&replay);
        prop_assert_eq!(edges.len(), real.len(), "{} at step {}", replay.algorithm, at);
        for ((polygon, row), (owner, edge)) in edges.into_iter().zip(real) {
            prop_assert_eq!(Some(polygon), owner.or(present_polygon(&replay)), "{} at step {}", replay.algorithm, at);
            check_edge(&replay, polygon, &row, edge)
                .map_err(|error| TestCaseError::fail(format!("{} at step {at}: {error}", replay.algorithm)))?;
        }
    }
    Ok(())
}

/// Works out a written sum of products and quotients, as a student would.
fn worked_out(text: &str) -> f64 {
    if let Some((above, below)) = text.split_once(" / ") {
        return worked_out(&above[1..above.len() - 1]) / worked_out(&below[1..below.len() - 1]);
    }
    if let Some(vertex) = text.strip_prefix("x of (") {
        return worked_out(vertex.split(',').next().unwrap());
    }
    let product = |term: &str| {
        term.split('×').map(|factor| factor.trim_matches(['(', ')']).parse::<f64>().unwrap()).product::<f64>()
    };
    let words: Vec<&str> = ["+"].into_iter().chain(text.split_whitespace()).collect();
    words.chunks(2).map(|term| if term[0] == "-" { -product(term[1]) } else { product(term[1]) }).sum()
}

fn check_sums(replay: &Replay) -> Result<(), TestCaseError> {
    for (_, cells) in shown(replay, &["sums"]) {
        let [_, old, step, new] = [0, 1, 2, 3].map(|column| &cells[column].1);
        let sum = worked_out(&format!("{} {}", old.text, step.text).trim().replace("  ", " "));
        let (sign, result) = new.text.split_once(' ').unwrap();
        let gap = (sum - result.parse::<f64>().unwrap()).abs();
        // Under perspective a vertex is written with two decimals only, which a nearly level edge magnifies.
        let is_rough = replay.narrator.units.is_perspective && old.text.is_empty();
        prop_assert!(if sign == "=" { gap < 1e-7 } else { gap > 0.0 && (gap < 0.02 || is_rough) }, "{cells:?}");
    }
    Ok(())
}

/// A span's first depth follows from `zl` by the pseudocode, and its parts from the plugin's own count.
fn check_span(replay: &mut Replay) -> Result<(), TestCaseError> {
    let Some(&Event::SpanDrawn { span, tested: true, written }) = replay.event() else { return Ok(()) };
    let tests = replay.pixel_tests();
    prop_assert_eq!(tests.iter().filter(|test| test.is_written()).count(), usize::from(written));
    let whole = replay.state().clone();
    for part in 0..=tests.len() {
        replay.go(Position { step: replay.at(), part: Some(part) });
        for (index, test) in tests.iter().enumerate() {
            let right = if index < part { test.sample.min(test.stored) } else { test.stored };
            prop_assert_eq!(replay.state().picture.get(test.x, test.y), right);
        }
    }
    replay.seek(replay.at());
    prop_assert!(replay.state().ledger == whole.ledger && replay.state().overdraw == whole.overdraw);

    if replay.about().name == "scanline" && !tests.is_empty() {
        let units = replay.narrator.units;
        let depth = replay.narrator.depth(tests[0].sample);
        let stepped = if units.is_perspective { depth.recip() } else { depth };
        for (_, cells) in shown(replay, &["active-pairs"]).iter().filter(|(polygon, _)| *polygon == span.polygon) {
            let number = |id: &str| cells.iter().find(|cell| cell.0 == id).unwrap().1.value.as_f64().unwrap();
            let z = number("zl") + number("dzx") * (units.sample(span.x0) - number("xl"));
            prop_assert!((z - stepped).abs() < 1e-5, "{z} from {cells:?} is not {stepped}");
        }
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1993), failure_persistence: None, max_shrink_iters: 200, ..ProptestConfig::default() })]

    #[test]
    fn the_shown_tables_are_the_real_ones(scene in scene(), is_up in any::<bool>()) {
        let direction = if is_up { ":direction=up" } else { ":direction=down" };
        check_plugin::<ScanLine>(&scene, direction)?;
        check_plugin::<ScanLineV2>(&scene, direction)?;
        check_plugin::<PerPolygon>(&scene, direction)?;
        check_plugin::<Interval>(&scene, direction)?;
        check_plugin::<PolygonFill>(&scene, direction)?;
        check_plugin::<PolygonFill>(&scene, &format!("{direction}:peak=keep:span=closed"))?;
    }

    #[test]
    fn an_entry_waits_in_its_bucket_as_it_becomes_active_and_every_sum_holds(scene in scene(), is_up in any::<bool>()) {
        for algorithm in Registry::default().all().filter(|algorithm| algorithm.sweep(None).is_some()) {
            let mut replay = record(&scene, &format!("{algorithm}:direction={}", if is_up { "up" } else { "down" }));
            for at in 1..=replay.steps.len() {
                replay.seek(at);
                check_sums(&replay)?;
                check_span(&mut replay)?;
                // These events are made from the entry that the plugin takes out of its own table.
                if let Some(&Event::PolygonActivated { polygon, dy }) = replay.event() {
                    let table = shown(&replay, &["polygon-table"]);
                    let (_, cells) = table.iter().find(|row| row.0 == polygon).unwrap();
                    let right = [Field::whole(replay.state().ledger.scan.row.unwrap()), Field::whole(dy), Field::text("active")];
                    prop_assert_eq!([1, 2, 3].map(|column| cells[column].1.clone()), right);
                }
                let Some(&Event::EdgeActivated(real)) = replay.event() else { continue };
                let name = Field::text(replay.narrator.edge(real.polygon, real.edge));
                let table = shown(&replay, &["edge-table", "edges-by-polygon"]);
                let (_, cells) = table.iter().find(|(polygon, cells)| *polygon == real.polygon && cells[0].1 == name).unwrap();
                let values: Vec<&Value> = [1, 2, 3, 5].map(|column| &cells[column].1.value).into();
                let right: [Value; 4] = [real.row.into(), replay.narrator.units.place(real.x).into(), real.dx.into(), "active".into()];
                prop_assert_eq!(values, right.iter().collect::<Vec<_>>());
            }
        }
    }
}

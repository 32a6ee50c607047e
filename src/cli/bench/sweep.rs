//! `bench --sweep`: how time grows.

use std::io::Write;

use serde_json::{Value, json};

use super::args::Args;
use super::{records, tables};
use crate::bench::Naming;
use crate::bench::sweep::{Axis, Growth, Sweep};
use crate::charts::quoted_title;
use crate::cli::common::{self, Answer, Outcome};
use crate::cli::terminal::note;
use crate::export::sheets::{self, Sheet, markdown_text};
use crate::platform::Cancellation;
use crate::run::{ChosenAlgorithm, Registry};
use crate::text::{count, printable};

pub fn run(args: &Args, axis: Axis, registry: &Registry, out: &mut dyn Write) -> Outcome {
    let scene = &args.scenes[0];
    let viewpoint = args.load(scene)?;
    let algorithms = if args.algo.is_empty() {
        registry.main_ones(&viewpoint.scene.world, registry.added())
    } else {
        common::several_algorithms(&args.algo, registry, &viewpoint)?
    };
    let algorithms = algorithms.into_iter().map(|algorithm| algorithm.on_threads(args.threads())).collect();
    let mut sweep = Sweep::new(viewpoint.view(), axis, algorithms, args.runs as usize)?;
    let bar = common::progress("timing", 1000);
    while !sweep.is_done() {
        sweep.advance(&Cancellation::default())?;
        bar.set_position((1000.0 * sweep.share_done()) as u64);
    }
    drop(bar);

    let growth = sweep.growth;
    let (width, height) = viewpoint.size;
    let size = if axis == Axis::Size { String::new() } else { format!(" at {width}x{height}") };
    let heading = printable(&format!("{scene}{size}, with ever more {}", axis.unit()));
    let sentences = |name: Naming| [vec![axis.method().into()], growth.findings(name), growth.notes(name)].concat();
    if args.json || args.csv {
        if args.json {
            writeln!(out, "{:#}", as_json(scene, &growth))?;
        } else {
            records::csv(&points(&growth), out)?;
        }
        for text in growth.notes(ChosenAlgorithm::to_string) {
            note(&text);
        }
    } else if args.markdown {
        writeln!(out, "{}", sheets::markdown(&sheets::Heading::titled(&heading), vec![table(&growth, args)]))?;
        for sentence in sentences(ChosenAlgorithm::to_string) {
            writeln!(out, "- {}", markdown_text(&sentence))?;
        }
    } else {
        writeln!(out, "{}", sheets::plain(&sheets::Heading::titled(&heading), vec![table(&growth, args)], false))?;
        writeln!(out, "{}", sentences(ChosenAlgorithm::to_string).join("\n"))?;
    }
    args.write_chart(|page| {
        page.heading(&heading);
        page.growth(&growth);
        page.paragraph(&format!("A point is the median of {} frames, and its upright line their range.", args.runs));
        for sentence in sentences(quoted_title) {
            page.paragraph(&sentence);
        }
    })?;
    Ok(if growth.differing.is_empty() { Answer::Done } else { Answer::Different })
}

fn table(growth: &Growth, args: &Args) -> Sheet {
    let headings: Vec<String> = growth.amounts.iter().map(|&amount| count(amount)).collect();
    let mut rows = Vec::new();
    for curve in &growth.curves {
        rows.push((&curve.algorithm, (0..headings.len()).map(|point| curve.frame_ms.get(point).copied()).collect()));
    }
    let title = format!("Milliseconds a frame, the median of {}, by {}", args.runs, growth.axis.unit());
    tables::medians(title, &headings, &rows)
}

/// A record for each algorithm at each point.
fn points(growth: &Growth) -> Vec<Value> {
    let mut points = Vec::new();
    for curve in &growth.curves {
        for (spread, amount) in curve.frame_ms.iter().zip(&growth.amounts) {
            points.push(
                json!({"algorithm": curve.algorithm.to_string(), growth.axis.unit(): amount, "frame_ms": spread}),
            );
        }
    }
    points
}

fn as_json(scene: &str, growth: &Growth) -> Value {
    let name = |place: usize| growth.curves[place].algorithm.to_string();
    let mut overtakings = Vec::new();
    for it in growth.overtakings() {
        let between = [growth.amounts[it.points.0], growth.amounts[it.points.1]];
        overtakings.push(json!({"algorithm": name(it.winner), "overtakes": name(it.loser), "between": between}));
    }
    json!({
        "scene": scene, "sweep": growth.axis.unit(), "amounts": growth.amounts, "points": points(growth),
        "overtakings": overtakings, "pictures_agree": growth.differing.is_empty(),
    })
}

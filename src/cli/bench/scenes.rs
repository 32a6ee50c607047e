//! Some algorithms on some scenes.

use std::io::Write;

use serde_json::{Value, json};

use super::args::Args;
use super::{records, tables};
use crate::bench::{Bench, Measurement, Naming, Plan, ReplayCost, Spread, agreement, replay_cost, verdict};
use crate::charts::quoted_title;
use crate::cli::common::{self, Answer, Failure, Outcome, source_named};
use crate::cli::terminal::note;
use crate::export::sheets::{self, Sheet, markdown_text};
use crate::platform::Stopwatch;
use crate::run::{ChosenAlgorithm, Registry};
use crate::text::{millis, pluralize, printable};

const TYPED: Naming = ChosenAlgorithm::to_string;

/// All that was measured on one scene.
struct Report<'a> {
    scene: &'a str,
    faces: u32,
    size: (u16, u16),
    load_ms: f64,
    yardstick: String,
    results: Vec<Measurement>,
    replays: Vec<Option<ReplayCost>>,
    refused: Vec<String>,
}

pub fn run(args: &Args, registry: &Registry, out: &mut dyn Write) -> Outcome {
    // A slip in the last name must not show only when the other scenes have been timed.
    for scene in &args.scenes {
        source_named(scene)?;
    }
    let reports = args.scenes.iter().map(|scene| measure(scene, args, registry)).collect::<Result<Vec<_>, _>>()?;
    let external = reports.iter().flat_map(|report| &report.results).find_map(|it| it.about_program(TYPED));

    if args.json || args.csv {
        for_scripts(&reports, args, out)?;
        for report in reports.iter().filter(|report| report.results.len() > 1 || !report.agrees()) {
            let scene = if reports.len() > 1 { format!("{}: ", report.scene) } else { String::new() };
            note(&format!("{scene}{}", agreement(&report.results, TYPED).0));
        }
        if let Some(text) = external {
            note(&text);
        }
    } else if args.markdown {
        writeln!(out, "{}", sheets::markdown(&sheets::Heading::titled("Frame times"), vec![overview(&reports, args)]))?;
        for report in &reports {
            let sentences = report.sentences(TYPED).join(" ");
            writeln!(
                out,
                "- {}",
                markdown_text(&printable(&format!("{}: {}. {sentences}", report.scene, report.extent())))
            )?;
        }
        if let Some(text) = external {
            writeln!(out, "\n{text}")?;
        }
    } else {
        for_people(&reports, args, out)?;
        if let Some(text) = external {
            writeln!(out, "{text}")?;
        }
    }
    args.write_chart(|page| {
        for report in &reports {
            page.heading(&format!(
                "{}: {}, medians of {}",
                report.scene,
                report.extent(),
                pluralize(args.runs, "frame")
            ));
            page.bars(&report.results);
            page.paragraph(&report.sentences(quoted_title).join(" "));
        }
    })?;
    Ok(if reports.iter().all(Report::agrees) { Answer::Done } else { Answer::Different })
}

fn measure<'a>(scene: &'a str, args: &Args, registry: &Registry) -> Result<Report<'a>, Failure> {
    let start = Stopwatch::start();
    let viewpoint = args.load(scene)?;
    let load_ms = start.ms();
    let algorithms = common::several_algorithms(&args.algo, registry, &viewpoint)?;
    let plain = registry.reference(&viewpoint.scene.world);
    let mut report = Report {
        scene,
        faces: viewpoint.scene.world.face_count(),
        size: viewpoint.size,
        load_ms,
        yardstick: plain.to_string(),
        results: Vec::new(),
        replays: Vec::new(),
        refused: Vec::new(),
    };

    let mut bench = Bench::new(viewpoint.clone(), Plan { runs: args.runs as usize, orbit: args.orbit }, plain);
    let bar = common::progress("", algorithms.len() * bench.ticks());
    for algorithm in algorithms {
        bar.set_message(algorithm.to_string());
        let measured = bench.measure(&algorithm.clone().on_threads(args.threads()), &mut || {
            bar.inc(1);
            Ok(())
        });
        // In a table of several scenes, a refusal only leaves a gap.
        let is_asked_for = args.scenes.len() == 1 && (!args.algo.is_empty() || !algorithm.built_in);
        let Some(measured) = bar.suspend(|| common::unless_refused(measured, is_asked_for))? else {
            report.refused.push(algorithm.to_string());
            continue;
        };
        report.results.push(measured);
        report.replays.push(args.replay.then(|| replay_cost(&viewpoint, &algorithm)));
    }
    Ok(report)
}

impl Report<'_> {
    fn agrees(&self) -> bool {
        agreement(&self.results, TYPED).1
    }

    fn extent(&self) -> String {
        format!("{} at {}x{}", pluralize(self.faces, "face"), self.size.0, self.size.1)
    }

    fn sentences(&self, name: Naming) -> Vec<String> {
        [agreement(&self.results, name).0].into_iter().chain(verdict(&self.results, &self.yardstick, name)).collect()
    }

    fn records(&self) -> Vec<Value> {
        self.results
            .iter()
            .zip(&self.replays)
            .map(|(measured, replay)| records::record(measured, replay.as_ref()))
            .collect()
    }

    fn json(&self) -> Value {
        json!({
            "scene": self.scene, "faces": self.faces, "size": [self.size.0, self.size.1], "load_ms": self.load_ms,
            "pictures_agree": self.agrees(), "results": self.records(), "refused": self.refused,
            "verdict": verdict(&self.results, &self.yardstick, TYPED),
        })
    }
}

fn for_scripts(reports: &[Report], args: &Args, out: &mut dyn Write) -> std::io::Result<()> {
    if args.json {
        return match reports {
            [only] => writeln!(out, "{:#}", only.json()),
            _ => writeln!(out, "{:#}", json!({"scenes": reports.iter().map(Report::json).collect::<Value>()})),
        };
    }
    let mut rows = Vec::new();
    for report in reports {
        for record in report.records() {
            let mut row = if reports.len() > 1 { json!({"scene": report.scene}) } else { json!({}) };
            for (key, value) in record.as_object().into_iter().flatten() {
                row[key] = value.clone();
            }
            row["load_ms"] = report.load_ms.into();
            rows.push(row);
        }
    }
    records::csv(&rows, out)
}

fn for_people(reports: &[Report], args: &Args, out: &mut dyn Write) -> std::io::Result<()> {
    for report in reports {
        let scene = if reports.len() > 1 { format!("{}: ", printable(report.scene)) } else { String::new() };
        let frames = pluralize(args.runs, "frame");
        writeln!(
            out,
            "{scene}{}, loaded in {}; {frames} each after a warm-up\n",
            report.extent(),
            millis(report.load_ms)
        )?;
        tables::details(&report.results, &report.replays, out)?;
        writeln!(out, "{}", report.sentences(TYPED).join("\n"))?;
        if reports.len() > 1 {
            writeln!(out)?;
        }
    }
    if reports.len() > 1 {
        write!(out, "{}", sheets::plain(&sheets::Heading::titled("All scenes"), vec![overview(reports, args)], false))?;
    }
    Ok(())
}

/// Algorithms by scenes.
fn overview(reports: &[Report], args: &Args) -> Sheet {
    let mut rows: Vec<(&ChosenAlgorithm, Vec<Option<Spread>>)> = Vec::new();
    for (column, report) in reports.iter().enumerate() {
        for measured in &report.results {
            let is_its = |(algorithm, times): &(&ChosenAlgorithm, Vec<Option<Spread>>)| {
                **algorithm == measured.algorithm && times[column].is_none()
            };
            let row = rows.iter().position(is_its).unwrap_or(rows.len());
            if row == rows.len() {
                rows.push((&measured.algorithm, vec![None; reports.len()]));
            }
            rows[row].1[column] = Some(measured.frame_ms);
        }
    }
    let title = format!("Milliseconds a frame, the median of {}", args.runs);
    tables::medians(title, &args.scenes, &rows)
}

//! Timings for people.

use std::io::Write;

use crate::bench::{Measurement, ReplayCost, Spread};
use crate::export::sheets::Sheet;
use crate::figure::table::{Column, Field};
use crate::run::ChosenAlgorithm;
use crate::text::{count, memory, millis, printable};

fn row_name(algorithm: &ChosenAlgorithm) -> String {
    let mut name = algorithm.to_string();
    if algorithm.about().threaded && algorithm.options.threads > 1 {
        name += &format!(" ({} threads)", algorithm.options.threads);
    }
    if !algorithm.is_exact() {
        name += " (not exact)";
    }
    name
}

/// Median frames: a row for each algorithm, with a time for some of the columns.
pub fn medians(title: String, headings: &[String], rows: &[(&ChosenAlgorithm, Vec<Option<Spread>>)]) -> Sheet {
    let mut columns = vec![Column { is_text: true, ..Column::new("algorithm", "algorithm", 0, "") }];
    columns.extend(headings.iter().map(|heading| Column::new(heading, &printable(heading), 0, "")));
    let cell = |time: &Option<Spread>| match time {
        Some(Spread { median: ms @ ..0.01, .. }) => Field::text(format!("{ms:.4}")),
        Some(Spread { median: ms @ ..1.0, .. }) => Field::text(format!("{ms:.3}")),
        Some(Spread { median: ms @ ..10.0, .. }) => Field::text(format!("{ms:.2}")),
        Some(Spread { median: ms, .. }) => Field::text(format!("{ms:.1}")),
        None => Field::text("–"),
    };
    let row = |(algorithm, times): &(&ChosenAlgorithm, Vec<Option<Spread>>)| {
        [Field::text(row_name(algorithm))].into_iter().chain(times.iter().map(cell)).collect()
    };
    Sheet { id: "medians".into(), title, columns, rows: rows.iter().map(row).collect(), grid: None }
}

/// All that was measured on one scene.
pub fn details(results: &[Measurement], replays: &[Option<ReplayCost>], out: &mut dyn Write) -> std::io::Result<()> {
    let name = |measured: &Measurement| row_name(&measured.algorithm);
    let width = results.iter().map(|measured| name(measured).len()).max().unwrap_or(0).max(9);
    let mut line = |name: &str, cells: &[String]| {
        writeln!(out, "{name:width$}{}", cells.iter().map(|cell| format!(" {cell:>12}")).collect::<String>())
    };
    line(
        "algorithm",
        &["min", "median", "max", "prepare", "transformed", "culled", "depth tests", "overdraw", "memory"]
            .map(String::from),
    )?;
    for measured in results {
        let Spread { min, median, max } = measured.frame_ms;
        let unless_program = |text: String| if measured.program.is_some() { "–".into() } else { text };
        let cells = [
            millis(min),
            millis(median),
            millis(max),
            unless_program(millis(measured.prepare_ms)),
            unless_program(count(measured.work.faces_transformed)),
            count(measured.faces_culled()),
            unless_program(count(measured.work.depth_tests)),
            format!("{:.2}", measured.overdraw),
            unless_program(memory(measured.bytes)),
        ];
        line(&name(measured), &cells)?;
    }
    if replays.iter().any(Option::is_some) {
        line("", &[])?;
        line("replay", &["events", "record", "seek median", "seek p99", "memory"].map(String::from))?;
        for (measured, cost) in
            results.iter().zip(replays).filter_map(|(measured, cost)| Some((measured, cost.as_ref()?)))
        {
            let cut = if cost.complete { "" } else { "cut short at the budget" };
            line(
                &name(measured),
                &[
                    count(cost.events),
                    millis(cost.record_ms),
                    millis(cost.median_seek_ms),
                    millis(cost.p99_seek_ms),
                    memory(cost.bytes),
                    cut.into(),
                ],
            )?;
        }
    }
    writeln!(out, "\nThe median frame by phase, shared out as in a separate run with timers:")?;
    for measured in results {
        let phases: Vec<String> = measured
            .notable_phases()
            .map(|(phase, ms)| format!("{} {}", crate::bench::phase_label(phase), millis(*ms)))
            .collect();
        writeln!(out, "{:width$}  {}", name(measured), phases.join(", "))?;
    }
    writeln!(out)
}

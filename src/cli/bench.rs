use std::io::Write;

use serde_json::{Map, Value, json};

use super::common::{self, Answer, Outcome, ViewArgs};
use super::terminal::note;
use crate::bench::{Bench, Measurement, Plan, ReplayCost, agreement, replay_cost, verdict};
use crate::export::sheets::csv_text;
use crate::platform::Stopwatch;
use crate::platform::available_threads;
use crate::run::Registry;
use crate::text::{count, memory, millis, several};

#[derive(clap::Args)]
pub struct Args {
    /// A .ron or .obj file, or the name of a built-in scene
    scene: String,
    /// The algorithms to time [default: all]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    algo: Vec<String>,
    /// Timed frames for each algorithm, after one to warm up
    #[arg(long, value_name = "N", default_value_t = 9, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    runs: u32,
    /// Threads for the algorithms that can use them; 0 means all cores
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(..=256))]
    threads: u16,
    /// Turn the camera this far between frames
    #[arg(long, value_name = "DEGREES", default_value_t = 0.0, allow_hyphen_values = true)]
    orbit: f64,
    /// Also time recording the run, and seeking to random steps
    #[arg(long)]
    replay: bool,
    /// Print JSON
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Print CSV
    #[arg(long)]
    csv: bool,
    #[command(flatten)]
    view: ViewArgs,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    if !args.orbit.is_finite() || args.orbit.abs() > 360.0 {
        return Err("--orbit takes degrees from -360 to 360".to_owned().into());
    }
    let registry = args.view.plugin.register(registry)?;
    let start = Stopwatch::start();
    let viewpoint = args.view.load(&args.scene, &[])?;
    let load_ms = start.ms();
    let faces = viewpoint.scene.world.face_count();
    let threads = if args.threads == 0 { available_threads() } else { args.threads.into() };
    let algorithms = common::several_algorithms(&args.algo, &registry, &viewpoint)?;

    let plain = registry.reference(&viewpoint.scene.world);
    let mut bench = Bench::new(viewpoint.clone(), Plan { runs: args.runs as usize, orbit: args.orbit }, plain.clone());
    let bar = common::progress("", algorithms.len() * bench.ticks());
    let mut results = Vec::new();
    let mut replays = Vec::new();
    let mut left_out = Vec::new();
    for algorithm in algorithms {
        bar.set_message(algorithm.to_string());
        let measured = bench.measure(&algorithm.clone().on_threads(threads), &mut || {
            bar.inc(1);
            Ok(())
        });
        let is_asked_for = !args.algo.is_empty() || !algorithm.built_in;
        let Some(measured) = bar.suspend(|| common::unless_refused(measured, is_asked_for))? else {
            left_out.push(algorithm.to_string());
            continue;
        };
        results.push(measured);
        replays.push(args.replay.then(|| replay_cost(&viewpoint, &algorithm)));
    }
    drop(bar);
    let (agreement, agree) = agreement(&results);
    let external = registry
        .program()
        .map(|_| "The time of `external` includes starting the program, and the pipe to and from it.");

    let rows: Vec<Value> =
        results.iter().zip(&replays).map(|(measured, replay)| record(measured, replay.as_ref())).collect();
    if args.json || args.csv {
        if args.json {
            let size = [viewpoint.size.0, viewpoint.size.1];
            writeln!(
                out,
                "{:#}",
                json!({"faces": faces, "size": size, "load_ms": load_ms, "pictures_agree": agree, "results": rows, "refused": left_out})
            )?;
        } else {
            csv(&rows, load_ms, out)?;
        }
        if results.len() > 1 || !agree {
            note(&agreement);
        }
        if let Some(text) = external {
            note(text);
        }
    } else {
        let width = viewpoint.size.0;
        let height = viewpoint.size.1;
        let frames = several(args.runs, "frame");
        writeln!(
            out,
            "{} at {width}x{height}, loaded in {}; {frames} each after a warm-up\n",
            several(faces, "face"),
            millis(load_ms)
        )?;
        table(&results, &replays, out)?;
        let why = verdict(&results, &plain.to_string(), faces);
        for line in [Some(agreement.as_str()), why.as_deref(), external].into_iter().flatten() {
            writeln!(out, "{line}")?;
        }
    }
    Ok(if agree { Answer::Done } else { Answer::Different })
}

fn record(measured: &Measurement, replay: Option<&ReplayCost>) -> Value {
    let mut counters: Map<String, Value> =
        measured.readings.iter().map(|reading| (reading.name.id.clone(), reading.value.into())).collect();
    counters.entry("depth_tests").or_insert(measured.tally.depth_tests.into());
    counters.entry("faces_culled").or_insert(0.into());
    counters.extend([("overdraw".into(), measured.overdraw.into()), ("memory_bytes".into(), measured.bytes.into())]);
    let phases: Map<String, Value> =
        measured.phases_ms.iter().map(|(name, ms)| (name.id.clone(), (*ms).into())).collect();
    let mut record = json!({
        "algorithm": measured.algorithm.to_string(), "threads": measured.threads, "prepare_ms": measured.prepare_ms,
        "frame_ms": measured.frame_ms, "phases_ms": phases, "counters": counters, "differing_pixels": measured.differing,
    });
    if let Some(replay) = replay {
        let seek = json!({"median": replay.median_seek_ms, "p99": replay.p99_seek_ms});
        record["replay"] = json!({"events": replay.events, "record_ms": replay.record_ms, "seek_ms": seek, "memory_bytes": replay.bytes, "complete": replay.complete});
    }
    record
}

/// The JSON records, flattened: a column for each value that any of them has.
fn csv(records: &[Value], load_ms: f64, out: &mut dyn Write) -> std::io::Result<()> {
    fn flatten(prefix: &str, value: &Value, row: &mut Map<String, Value>) {
        match value {
            Value::Object(fields) => {
                for (name, field) in fields {
                    flatten(&format!("{prefix}.{name}"), field, row);
                }
            }
            _ => _ = row.insert(prefix[1..].into(), value.clone()),
        }
    }
    let mut rows = Vec::new();
    let mut columns = Map::new();
    for record in records {
        let mut row = Map::new();
        flatten("", record, &mut row);
        row.insert("load_ms".into(), load_ms.into());
        columns.extend(row.clone());
        rows.push(row);
    }
    writeln!(out, "{}", columns.keys().map(|name| csv_text(name)).collect::<Vec<_>>().join(","))?;
    for row in &rows {
        let cell = |name: &String| {
            row.get(name)
                .filter(|value| !value.is_null())
                .map_or(String::new(), |value| value.as_str().map_or_else(|| value.to_string(), csv_text))
        };
        writeln!(out, "{}", columns.keys().map(cell).collect::<Vec<_>>().join(","))?;
    }
    Ok(())
}

fn table(results: &[Measurement], replays: &[Option<ReplayCost>], out: &mut dyn Write) -> std::io::Result<()> {
    let name = |measured: &Measurement| {
        format!(
            "{}{}",
            measured.algorithm,
            if measured.threads > 1 { format!(" ({} threads)", measured.threads) } else { String::new() }
        )
    };
    let width = results.iter().map(|measured| name(measured).len()).max().unwrap_or(0).max(9);
    let mut line = |name: &str, cells: &[String]| {
        writeln!(out, "{name:width$}{}", cells.iter().map(|cell| format!(" {cell:>12}")).collect::<String>())
    };
    line(
        "algorithm",
        &["min", "median", "max", "prepare", "faces culled", "depth tests", "overdraw", "memory"].map(String::from),
    )?;
    for measured in results {
        let times =
            [measured.frame_ms.min, measured.frame_ms.median, measured.frame_ms.max, measured.prepare_ms].map(millis);
        let work = [
            count(measured.faces_culled()),
            count(measured.depth_tests()),
            format!("{:.2}", measured.overdraw),
            memory(measured.bytes),
        ];
        line(&name(measured), &[times, work].concat())?;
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
        let phases: Vec<String> =
            measured.notable_phases().map(|(phase, ms)| format!("{} {}", phase.label, millis(*ms))).collect();
        writeln!(out, "{:width$}  {}", name(measured), phases.join(", "))?;
    }
    writeln!(out)
}

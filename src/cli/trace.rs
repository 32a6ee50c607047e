use std::io::{self, Write};

use serde_json::{Value, json};
use zstep_api::{Cell, Depth, Event, Stop};

use super::common::{self, Answer, Outcome, RunArgs};
use super::terminal::Output;
use crate::families::{Narrator, State};
use crate::replay::Listing;
use crate::run::Registry;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The first step to print
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true, value_parser = whole_step)]
    from: usize,
    /// The last step to print
    #[arg(long, value_name = "N|end", default_value = "end", value_parser = crate::text::arguments::step)]
    to: usize,
    /// Print a JSON object a line, with each event's fields
    #[arg(long)]
    json: bool,
    /// Before each step, print its parts: a span's pixels, or the cells that an update changes
    #[arg(long)]
    detail: bool,
}

fn whole_step(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|_| "write a whole step's number; --detail prints its parts")
}

/// Prints the steps of one run.
struct Printer {
    narrator: Narrator,
    listing: Listing,
    json: bool,
}

impl Printer {
    fn parts(&self, event: &Event, depth: u8, state: &State, out: &mut Output) -> io::Result<()> {
        let narrator = &self.narrator;
        let tests = state.pixel_tests(event);
        let pixels = tests.iter().zip(std::iter::repeat(event.polygon()).map_while(|polygon| polygon)).map(|(test, polygon)| {
        let stored = test.stored.face().map(|_| narrator.depth(test.stored));
        let fields = json!({"x": test.x, "y": test.y, "z": narrator.depth(test.sample), "stored": stored, "written": test.is_written()});
        ("PixelTested", narrator.tell_pixel(polygon, test), fields)
    });
        let cells = state.changes.iter().map(|change| {
            let number = |depth: Depth| narrator.units.stored(&narrator.view, depth);
            let quarters: Vec<f64> =
                state.quarters(change.cell).into_iter().map(|quarter| number(state.farthest(quarter))).collect();
            let Cell { level, x, y } = change.cell;
            let fields = json!({"level": level, "x": x, "y": y, "quarters": quarters, "farthest": number(change.new)});
            ("CellUpdated", narrator.tell_change(change, state), fields)
        });
        let step = state.ledger.at;
        for ((kind, text, fields), part) in pixels.chain(cells).zip(1..=state.part_count(event)) {
            if self.json {
                writeln!(
                    out,
                    "{}",
                    joined(json!({"step": step, "part": part, "kind": kind, "text": text.to_string()}), fields)
                )?;
            } else {
                let number = format!("{step:>6}.{part}");
                writeln!(out, "{number:width$} {text}", width = 9 + 2 * usize::from(depth))?;
            }
        }
        Ok(())
    }

    fn step(&self, event: &Event, depth: u8, state: &State, out: &mut Output) -> io::Result<()> {
        let step = state.ledger.at;
        let sentence = self.narrator.tell(event, state).to_string();
        if !self.json {
            return writeln!(out, "{step:>6}  {:indent$}{sentence}", "", indent = 2 * usize::from(depth));
        }
        let code = self.listing.line_of(event, &state.ledger);
        let mut line =
            joined(json!({"step": step, "kind": "", "text": "", "depth": depth, "line": code}), json!(event));
        line["text"] = sentence.into();
        if let Some(source) = self.narrator.source_of(step) {
            line["source"] = json!({"file": source.file.path, "line": source.number});
        }
        writeln!(out, "{line}")
    }
}

fn joined(mut line: Value, fields: Value) -> Value {
    if let (Some(line), Value::Object(fields)) = (line.as_object_mut(), fields) {
        line.extend(fields);
    }
    line
}

pub fn run(args: Args, registry: Registry, out: &mut Output) -> Outcome {
    if args.from > args.to {
        return Err(format!("--from {} comes after --to {}", args.from, args.to).into());
    }
    let (viewpoint, algorithm, _) = args.run.resolve(registry, &[])?;
    let view = viewpoint.view();
    let mut runner = algorithm.prepare(&view)?;
    let narrator = Narrator::of_run(&viewpoint, &algorithm, &runner);
    let printer = Printer { listing: Listing::new(&algorithm, &narrator), narrator, json: args.json };
    let mut state = State::new(view.frame());
    let mut written = Ok(());
    let ended = runner.run_stepped(&view, &mut |event: Event, depth: u8| {
        state.arrive_at(&event, depth);
        let step = state.ledger.at;
        if (args.from..=args.to).contains(&step) {
            written = if args.detail { printer.parts(&event, depth, &state, out) } else { Ok(()) }
                .and_then(|()| printer.step(&event, depth, &state, out));
        }
        if written.is_ok() && !out.is_closed && step < args.to { Ok(()) } else { Err(Stop::Asked) }
    });
    written?;
    if out.is_closed {
        return Ok(Answer::Done);
    }
    if let Err(failure @ (Stop::Failed(_) | Stop::Refused(_))) = ended {
        return Err(failure.into());
    }
    common::within(args.from, state.ledger.at, &algorithm)?;
    common::within(args.to, state.ledger.at, &algorithm)?;
    Ok(Answer::Done)
}

use std::io::{self, Write};

use serde_json::{Value, json};
use zstep_api::{Event, Stop};

use super::common::{self, Answer, Outcome, RunArgs};
use super::terminal::Output;
use crate::replay::{Listing, Narrator, State};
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
    /// Before each span, print the test of each of its pixels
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
        let Some(polygon) = event.polygon() else { return Ok(()) };
        let step = state.ledger.at;
        for (test, part) in state.pixel_tests(event).iter().zip(1..) {
            let text = self.narrator.tell_pixel(polygon, test).to_string();
            if self.json {
                let z = self.narrator.depth(test.sample);
                let stored = test.stored.face().map(|_| self.narrator.depth(test.stored));
                let line = json!({
                    "step": step, "part": part, "kind": "PixelTested", "text": text,
                    "x": test.x, "y": test.y, "z": z, "stored": stored, "written": test.is_written(),
                });
                writeln!(out, "{line}")?;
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
        let mut line =
            json!({"step": step, "kind": "", "text": "", "depth": depth, "line": self.listing.line_of(event)});
        if let (Some(line), Value::Object(fields)) = (line.as_object_mut(), json!(event)) {
            line.extend(fields);
        }
        line["text"] = sentence.into();
        writeln!(out, "{line}")
    }
}

pub fn run(args: Args, registry: Registry, out: &mut Output) -> Outcome {
    if args.from > args.to {
        return Err(format!("--from {} comes after --to {}", args.from, args.to).into());
    }
    let (viewpoint, algorithm, _) = args.run.resolve(registry, &[])?;
    let view = viewpoint.view();
    let mut runner = algorithm.prepare(&view)?;
    let narrator = Narrator::new(&viewpoint, &algorithm, runner.plugin.octree());
    let printer =
        Printer { listing: Listing::new(algorithm.about(), &algorithm, &narrator), narrator, json: args.json };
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
    if let Err(failure @ Stop::Failed(_)) = ended {
        return Err(failure.into());
    }
    common::within(args.from, state.ledger.at, &algorithm)?;
    common::within(args.to, state.ledger.at, &algorithm)?;
    Ok(Answer::Done)
}

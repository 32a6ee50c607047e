use std::io::Write;

use serde_json::{Value, json};
use zstep_api::{Event, Stop};

use super::common::{self, Answer, Outcome, RunArgs};
use super::terminal::Output;
use crate::replay::{Narrator, State};
use crate::run::Registry;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The first step to print
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    from: usize,
    /// The last step to print
    #[arg(long, value_name = "N|end", default_value = "end", value_parser = crate::text::arguments::step)]
    to: usize,
    /// Print a JSON object a line, with each event's fields
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args, registry: Registry, out: &mut Output) -> Outcome {
    if args.from > args.to {
        return Err(format!("--from {} comes after --to {}", args.from, args.to).into());
    }
    let (viewpoint, algorithm, _) = args.run.resolve(registry, &[])?;
    let view = viewpoint.view();
    let mut runner = algorithm.prepare(view.world())?;
    let narrator = Narrator { scene: viewpoint.scene.clone(), view: view.clone(), octree: runner.plugin.octree() };
    let mut state = State::new(view.frame());
    let mut written = Ok(());
    let ended = runner.run_stepped(&view, &mut |event: Event, depth: u8| {
        state.arrive_at(&event, depth);
        let step = state.ledger.at;
        if (args.from..=args.to).contains(&step) {
            let sentence = narrator.tell(&event, &state).to_string();
            written = if args.json {
                let mut line = json!({"step": step, "kind": "", "text": "", "depth": depth, "line": algorithm.about().pseudocode.line_of(&event)});
                if let (Some(line), Value::Object(fields)) = (line.as_object_mut(), json!(event)) {
                    line.extend(fields);
                }
                line["text"] = sentence.into();
                writeln!(out, "{line}")
            } else {
                writeln!(out, "{step:>6}  {:indent$}{sentence}", "", indent = 2 * usize::from(depth))
            };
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

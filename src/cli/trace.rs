use std::io::Write;

use serde_json::{Value, json};
use zstep_api::{Event, Stop};

use super::common::{self, Answer, Outcome, RunArgs};
use crate::registry::Registry;
use crate::replay::{Narrator, State};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The first step to print
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    from: usize,
    /// The last step to print
    #[arg(long, value_name = "N|end", default_value = "end", value_parser = crate::arguments::step)]
    to: usize,
    /// Print a JSON object a line, with each event's fields
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    if args.from > args.to {
        return Err(format!("--from {} comes after --to {}", args.from, args.to).into());
    }
    let (shot, setup, _) = args.run.resolve(registry)?;
    let view = shot.view();
    let mut runner = setup.prepare(view.world())?;
    let narrator = Narrator { scene: shot.scene.clone(), view: view.clone(), octree: runner.plugin.octree() };
    let (mut state, mut written) = (State::new(view.frame()), Ok(()));
    let ended = runner.run_stepped(&view, &mut |event: Event, depth: u8| {
        state.arrive_at(&event, depth);
        let step = state.ledger.at;
        if (args.from..=args.to).contains(&step) {
            let sentence = narrator.tell(&event, &state).to_string();
            written = if args.json {
                let mut line = json!({"step": step, "kind": "", "text": "", "depth": depth, "line": setup.about().pseudocode.line_of(&event)});
                if let (Some(line), Value::Object(fields)) = (line.as_object_mut(), json!(event)) {
                    line.extend(fields);
                }
                line["text"] = sentence.into();
                writeln!(out, "{line}")
            } else {
                writeln!(out, "{step:>6}  {:indent$}{sentence}", "", indent = 2 * usize::from(depth))
            };
        }
        if written.is_ok() && step < args.to { Ok(()) } else { Err(Stop::Asked) }
    });
    written?;
    if let Err(failure @ Stop::Failed(_)) = ended {
        return Err(failure.into());
    }
    common::within(args.from, state.ledger.at, &setup)?;
    common::within(args.to, state.ledger.at, &setup)?;
    Ok(Answer::Done)
}

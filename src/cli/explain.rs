use std::io::Write;

use serde_json::json;
use zstep_api::Event;

use super::common::{Answer, Outcome, RunArgs};
use crate::registry::Registry;
use crate::replay::Narrator;
use crate::replay::history::{History, Watch};
use crate::words::{count, real};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The pixel, counted from 0 at the top left
    #[arg(long, value_name = "X,Y", value_parser = crate::arguments::pixel, allow_hyphen_values = true)]
    pixel: (i64, i64),
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    let (shot, setup, _) = args.run.resolve(registry)?;
    let (view, (x, y)) = (shot.view(), args.pixel);
    let pixel = shot.pixel(args.pixel)?;
    let mut runner = setup.prepare(view.world())?;
    let narrator = Narrator { scene: shot.scene.clone(), view: view.clone(), octree: runner.plugin.octree() };
    let mut watch = Watch::new(&narrator, pixel);
    runner.run_stepped(&view, &mut |event: Event, _: u8| {
        watch.see(&event);
        Ok(())
    })?;
    let history = watch.finish(true);

    if args.json {
        let entries = history.entries.iter().map(|entry| {
            let (face, depth) = (entry.polygon.face, view.distance(entry.sample.depth()));
            json!({"step": entry.step, "face": face, "depth": depth, "outcome": entry.outcome.word(), "text": entry.text(&narrator)})
        });
        writeln!(
            out,
            "{:#}",
            json!({"face": history.shown.face().map_or(-1, i64::from), "history": entries.collect::<Vec<_>>()})
        )?;
    } else {
        let shown = history
            .shown
            .face()
            .map(|face| format!("{}, at depth {}", narrator.face(face), real(view.distance(history.shown.depth()))));
        writeln!(out, "With {setup}, pixel ({x}, {y}) shows {}.", shown.as_deref().unwrap_or("the background"))?;
        print_entries(&history, &narrator, usize::MAX, out)?;
    }
    Ok(Answer::Done)
}

pub fn print_entries(history: &History, narrator: &Narrator, limit: usize, out: &mut dyn Write) -> std::io::Result<()> {
    if history.entries.is_empty() {
        writeln!(out, "  No face covers its centre.")?;
    }
    for entry in history.entries.iter().take(limit) {
        let never = entry.outcome == crate::replay::history::Outcome::NeverReached;
        let when = if never { "never".into() } else { format!("step {:>9}", count(entry.step)) };
        writeln!(out, "  {when:14}  {}", entry.text(narrator))?;
    }
    if history.entries.len() > limit {
        writeln!(out, "  and {} more, which `zstep explain` lists", history.entries.len() - limit)?;
    }
    Ok(())
}

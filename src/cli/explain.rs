use std::io::Write;

use serde_json::{Value, json};

use super::common::{Answer, Outcome, RunArgs};
use crate::families::{Entry, History, Narrator};
use crate::replay::uncovered::why_uncovered;
use crate::run::Registry;
use crate::text::{count, real};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The pixel, in the scene's own numbers
    #[arg(long, value_name = "X,Y", value_parser = crate::text::arguments::pixel, allow_hyphen_values = true)]
    pixel: (i64, i64),
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    let (viewpoint, algorithm, _) = args.run.resolve(registry, &[])?;
    let (x, y) = args.pixel;
    let pixel = viewpoint.pixel(args.pixel)?;
    let (history, narrator) = History::of_run(&viewpoint, &algorithm, pixel)?;

    if args.json {
        writeln!(
            out,
            "{:#}",
            json!({"face": history.shown.face().map_or(-1, i64::from), "history": entries_as_json(&history, &narrator)})
        )?;
    } else {
        let at = if narrator.is_program() { "whose right depth there is" } else { "at depth" };
        let shown = history
            .shown
            .face()
            .map(|face| format!("{}, {at} {}", narrator.face(face), real(narrator.depth(history.shown))));
        writeln!(out, "With {algorithm}, pixel ({x}, {y}) shows {}.", shown.as_deref().unwrap_or("the background"))?;
        print_entries(&history, &narrator, usize::MAX, out)?;
    }
    Ok(Answer::Done)
}

pub fn entries_as_json(history: &History, narrator: &Narrator) -> Value {
    let as_json = |entry: &Entry| {
        let face = entry.polygon.face;
        let depth = narrator.depth(entry.sample);
        json!({"step": entry.step, "face": face, "depth": depth, "outcome": entry.outcome.id(), "text": entry.text(narrator)})
    };
    history.entries.iter().map(as_json).collect()
}

pub fn print_entries(history: &History, narrator: &Narrator, limit: usize, out: &mut dyn Write) -> std::io::Result<()> {
    if history.entries.is_empty() {
        writeln!(out, "  {}", why_uncovered(&narrator.view, history.pixel))?;
    }
    for entry in history.entries.iter().take(limit) {
        let never = entry.outcome == crate::families::Outcome::NeverReached;
        let when = if never { "never".into() } else { format!("step {:>9}", count(entry.step)) };
        writeln!(out, "  {when:14}  {}", entry.text(narrator))?;
    }
    if history.entries.len() > limit {
        writeln!(out, "  and {} more, which `zstep explain` lists", history.entries.len() - limit)?;
    }
    Ok(())
}

use std::path::PathBuf;

use super::common::{self, Answer, Outcome, RunArgs, ThemeName};
use super::terminal::note;
use crate::export::{Format, Style, encode, frames};
use crate::figure::Look;
use crate::figure::Theme;
use crate::figure::viewport::Zoom;
use crate::platform::Cancellation;
use crate::replay::{Replay, Stride};
use crate::run::Registry;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The step of a figure [default: end]
    #[arg(long, value_name = "N|end", value_parser = crate::text::arguments::step, conflicts_with_all = ["from", "to", "by"])]
    at: Option<usize>,
    /// The first step of an animation [default: 0]
    #[arg(long, value_name = "N")]
    from: Option<usize>,
    /// The last step of an animation [default: end]
    #[arg(long, value_name = "N|end", value_parser = crate::text::arguments::step)]
    to: Option<usize>,
    /// What each frame of an animation advances by [default: event]
    #[arg(long, value_enum)]
    by: Option<Stride>,
    /// How long each frame shows
    #[arg(long, value_name = "MS", default_value_t = 400, value_parser = clap::value_parser!(u16).range(20..))]
    delay: u16,
    /// Add the algorithm's tables
    #[arg(long)]
    tables: bool,
    /// Add the Z-pyramid
    #[arg(long)]
    pyramid: bool,
    /// Add the view from outside
    #[arg(long)]
    outside: bool,
    /// What the picture's colours stand for
    #[arg(long = "view", value_enum, default_value_t)]
    look: Look,
    /// Light suits print
    #[arg(long, value_enum, default_value = "light")]
    theme: ThemeName,
    /// The file; its ending chooses the format
    #[arg(short, long, value_name = "F.svg|F.png|F.gif")]
    output: PathBuf,
}

pub fn run(args: Args, registry: Registry) -> Outcome {
    let format = Format::of(&args.output)?;
    if format != Format::Gif && (args.from.is_some() || args.to.is_some() || args.by.is_some()) {
        return Err("a range of steps needs a .gif; for one step, use --at".to_owned().into());
    }
    let outputs = [(args.output.as_path(), format.ending())];
    let (viewpoint, algorithm, _) = args.run.resolve(registry, &outputs)?;
    let last = args.at.or(args.to).unwrap_or(usize::MAX);
    if let Some(first) = args.from.filter(|&first| first > last) {
        return Err(format!("--from {first} comes after --to {last}").into());
    }
    let mut replay = Replay::record_to(&viewpoint, &algorithm, last, &Cancellation::default());
    match replay.failure() {
        Some(cause) if last > replay.steps.len() => return Err(cause.to_owned().into()),
        Some(cause) => note(cause),
        None => {}
    }
    let last = common::within(last, replay.steps.len(), &algorithm)?;
    let first = if format == Format::Gif && args.at.is_none() {
        common::within(args.from.unwrap_or(0), replay.steps.len(), &algorithm)?
    } else {
        last
    };
    if args.pyramid && !replay.about.has(&zstep_api::Structure::Pyramid) {
        note(&format!("{algorithm} keeps no pyramid, so the figure shows none"));
    }
    let (steps, sampled) = frames(&replay, first..=last, args.by.unwrap_or(Stride::Event))?;
    if let Some(text) = sampled {
        note(&text);
    }

    let style = Style {
        theme: Theme::of(args.theme == ThemeName::Dark),
        look: args.look,
        zoom: Zoom::default(),
        tables: args.tables,
        pyramid: args.pyramid,
        outside: args.outside,
    };
    let bar = common::progress("drawing frames", steps.len());
    let bytes = encode(&mut replay, &steps, style, format, args.delay, &mut || {
        bar.inc(1);
        true
    })?;
    crate::platform::files::write_all(&[(args.output, bytes)])?;
    Ok(Answer::Done)
}

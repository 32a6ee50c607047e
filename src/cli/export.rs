use std::path::PathBuf;

use super::common::{self, Answer, Outcome, RunArgs};
use crate::export::{Exporter, Format, Style, frames};
use crate::figure::Theme;
use crate::figure::viewport::Zoom;
use crate::picture::Look;
use crate::registry::Registry;
use crate::replay::Stride;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum ThemeName {
    Light,
    Dark,
}

impl ThemeName {
    pub fn theme(self) -> Theme {
        if matches!(self, Self::Dark) { Theme::DARK } else { Theme::LIGHT }
    }
}

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The step of a figure [default: end]
    #[arg(long, value_name = "N|end", value_parser = crate::arguments::step, conflicts_with_all = ["from", "to", "by"])]
    at: Option<usize>,
    /// The first step of an animation [default: 0]
    #[arg(long, value_name = "N")]
    from: Option<usize>,
    /// The last step of an animation [default: end]
    #[arg(long, value_name = "N|end", value_parser = crate::arguments::step)]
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
    let (shot, setup, _) = args.run.resolve(registry)?;
    let last = args.at.or(args.to).unwrap_or(usize::MAX);
    let mut replay = common::record(&shot, &setup, last)?;
    let last = common::within(last, replay.steps.len(), &setup)?;
    let first = if format == Format::Gif && args.at.is_none() {
        common::within(args.from.unwrap_or(0), replay.steps.len(), &setup)?
    } else {
        last
    };
    if first > last {
        return Err(format!("--from {first} comes after --to {last}").into());
    }
    if args.pyramid && !replay.about.has(&zstep_api::Structure::Pyramid) {
        common::note(&format!("{setup} keeps no pyramid, so the figure shows none"));
    }
    let (steps, sampled) = frames(&replay, first..=last, args.by.unwrap_or(Stride::Event))?;
    sampled.iter().for_each(|text| common::note(text));

    let style = Style {
        theme: args.theme.theme(),
        look: args.look,
        zoom: Zoom::default(),
        tables: args.tables,
        pyramid: args.pyramid,
        outside: args.outside,
    };
    let bar = common::progress("drawing frames", steps.len());
    let bytes = Exporter::new(style).encode(&mut replay, &steps, format, args.delay, &mut || {
        bar.inc(1);
        true
    })?;
    crate::files::write_all(vec![(args.output, bytes)])?;
    Ok(Answer::Done)
}

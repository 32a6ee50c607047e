use std::path::PathBuf;

use super::common::{self, Answer, Outcome, RunArgs, ThemeName};
use super::terminal::note;
use crate::export::{Format, Style, encode, frames, has_room_for_numbers, shots, slides};
use crate::figure::viewport::Zoom;
use crate::figure::{Look, Theme};
use crate::platform::Cancellation;
use crate::replay::{Position, Replay, Stride, check_part};
use crate::run::Registry;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The step of a figure; N.K stops after K of its parts [default: end]
    #[arg(long, value_name = "N[.K]|end", conflicts_with_all = ["from", "to", "by"])]
    at: Option<Position>,
    /// The first step of an animation [default: 0]
    #[arg(long, value_name = "N")]
    from: Option<usize>,
    /// The last step of an animation [default: end]
    #[arg(long, value_name = "N|end", value_parser = crate::text::arguments::step)]
    to: Option<usize>,
    /// What each frame of an animation advances by [default: event]
    #[arg(long, value_enum)]
    by: Option<Stride>,
    /// Animate each step of a GIF as the window does
    #[arg(long, conflicts_with = "by")]
    motion: bool,
    /// How long each step shows
    #[arg(long, value_name = "MS", default_value_t = 400, value_parser = clap::value_parser!(u16).range(20..))]
    delay: u16,
    /// A slide for each stop of the scene's tour, as a PDF
    #[arg(long, conflicts_with_all = [
        "algo", "at", "from", "to", "by", "motion", "panes", "pixel", "tables", "numbers", "loupe", "pyramid", "outside",
        "blank", "look", "size", "camera", "turn", "plugin",
    ])]
    tour: bool,
    /// Just these panes, such as picture,pseudocode; a wrong id lists them all
    #[arg(long, value_name = "ID,ID", value_delimiter = ',', conflicts_with_all = ["tables", "pyramid", "outside", "blank"])]
    panes: Vec<String>,
    /// Pick this pixel, for the panes `history` and `scene`
    #[arg(long, value_name = "X,Y", value_parser = crate::text::arguments::pixel, allow_hyphen_values = true)]
    pixel: Option<(i64, i64)>,
    /// Add the algorithm's tables, and its tree
    #[arg(long)]
    tables: bool,
    /// Write each pixel's depth into it, in a picture of up to 64 pixels a side
    #[arg(long)]
    numbers: bool,
    /// Enlarge the present step in a corner, if the pixels are small
    #[arg(long)]
    loupe: bool,
    /// Add the Z-pyramid
    #[arg(long)]
    pyramid: bool,
    /// Show that pyramid as a stack, and not laid flat
    #[arg(long, requires = "pyramid")]
    stack: bool,
    /// Add the view from outside
    #[arg(long)]
    outside: bool,
    /// An empty grid with the outlines, for a question sheet
    #[arg(long, conflicts_with_all = ["at", "from", "to", "by", "motion", "tables", "numbers", "loupe", "pyramid"])]
    blank: bool,
    /// What the picture's colours stand for
    #[arg(long = "view", value_enum, default_value_t)]
    look: Look,
    /// Light suits print
    #[arg(long, value_enum, default_value = "light")]
    theme: ThemeName,
    /// The file; its ending chooses the format
    #[arg(short, long, value_name = "F.svg|F.png|F.gif|F.pdf")]
    output: PathBuf,
}

pub fn run(mut args: Args, registry: Registry) -> Outcome {
    if args.blank {
        args.at = Some(0.into());
    }
    let format = Format::of(&args.output)?;
    if format != Format::Gif && (args.from.is_some() || args.to.is_some() || args.by.is_some()) {
        return Err("a range of steps needs a .gif; for one step, use --at".to_owned().into());
    }
    if format != Format::Gif && args.motion {
        return Err("--motion needs a .gif".to_owned().into());
    }
    let outputs = [(args.output.as_path(), format.ending())];
    if args.tour && format != Format::Pdf {
        return Err("--tour needs a .pdf".to_owned().into());
    }
    let (viewpoint, algorithm, registry) = args.run.resolve(registry, &outputs)?;
    let theme = Theme::of(args.theme == ThemeName::Dark);
    if args.tour {
        let bar = common::progress("drawing slides", viewpoint.scene.file.tour.len());
        let (bytes, notes) = slides(&registry, &viewpoint.scene, theme, &Cancellation::default(), &mut || bar.inc(1))?;
        drop(bar);
        for text in notes {
            note(&text);
        }
        crate::platform::files::write_all(&[(args.output, bytes)])?;
        return Ok(Answer::Done);
    }
    let last = args.at.map(|at| at.step).or(args.to).unwrap_or(usize::MAX);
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
    if args.pyramid && !replay.uses(zstep_api::Capability::ZPyramid) {
        note(&format!("{algorithm} keeps no pyramid, so the figure shows none"));
    }
    if args.numbers && !has_room_for_numbers(&replay) {
        note("the pixels are too small for numbers; choose a --size of up to 64 a side");
    }
    let (mut steps, sampled) = frames(&replay, first..=last, args.by.unwrap_or(Stride::Event))?;
    if let Some(at) = args.at {
        check_part(at, replay.part_count(last))?;
        steps[0].part = at.part;
    }
    let shots = shots(&replay, &steps, args.delay, args.motion)?;
    if let Some(text) = sampled {
        note(&text);
    }
    let style = Style {
        theme,
        pixel: args.pixel.map(|pixel| viewpoint.pixel(pixel)).transpose()?,
        panes: args.panes,
        look: args.look,
        zoom: Zoom::default(),
        tables: args.tables,
        pyramid: args.pyramid,
        stack: args.stack,
        outside: args.outside,
        numbers: args.numbers,
        loupe: args.loupe,
        blank: args.blank,
    };
    let bar = common::progress("drawing frames", shots.len());
    let (bytes, missing) = encode(&mut replay, &shots, &style, format, &mut || {
        bar.inc(1);
        true
    })?;
    if let Some(text) = missing {
        note(&text);
    }
    crate::platform::files::write_all(&[(args.output, bytes)])?;
    Ok(Answer::Done)
}

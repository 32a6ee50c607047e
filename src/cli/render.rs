use std::path::PathBuf;

use zstep_api::{Event, Rect, Stop};

use super::common::{self, Answer, Failure, Outcome, RunArgs};
use super::terminal::note;
use crate::diagnose::Difference;
use crate::families::State;
use crate::figure::{Coloring, Look};
use crate::replay::check_part;
use crate::run::{ChosenAlgorithm, Registry};
use crate::scene::Units;
use crate::text::Position;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("files").args(["output", "ids", "depth"]).multiple(true))]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// Rebuild the picture from the first N events alone; N.K stops after K parts of the last
    #[arg(long, value_name = "N[.K]|end")]
    at: Option<Position>,
    /// What the colours stand for
    #[arg(long = "view", value_enum, default_value_t)]
    look: Look,
    /// The picture [default if no file is named: zstep.png, unless that exists]
    #[arg(short, long, value_name = "F.png")]
    output: Option<PathBuf>,
    /// Each pixel's face number as a NumPy array; -1 is the background
    #[arg(long, value_name = "F.npy")]
    ids: Option<PathBuf>,
    /// Each pixel's depth in scene units as a NumPy array; inf is the background, or -inf where larger is nearer
    #[arg(long, value_name = "F.npy")]
    depth: Option<PathBuf>,
}

pub fn run(mut args: Args, registry: Registry) -> Outcome {
    let is_misnamed = |path: &&PathBuf| path.extension().is_some_and(|ending| !ending.eq_ignore_ascii_case("png"));
    if let Some(path) = args.output.as_ref().filter(is_misnamed) {
        return Err(format!(
            "{}: `render` writes PNG, so the name must end in .png; `export` writes SVG and GIF",
            path.display()
        )
        .into());
    }
    let names_no_file = args.output.is_none() && args.ids.is_none() && args.depth.is_none();
    if names_no_file {
        let numbered = |n| PathBuf::from(if n == 1 { "zstep.png".into() } else { format!("zstep-{n}.png") });
        args.output = (1..).map(numbered).find(|path| path.symlink_metadata().is_err());
    }
    let named = [(&args.output, "png"), (&args.ids, "npy"), (&args.depth, "npy")];
    let outputs: Vec<_> = named.iter().filter_map(|(path, ending)| Some((path.as_deref()?, *ending))).collect();
    let (viewpoint, algorithm, registry) = args.run.resolve(registry, &outputs)?;
    if args.run.algo.is_none() && registry.added().is_none() && !algorithm.is_exact() {
        let exact = registry.reference(&viewpoint.scene.world);
        note(&format!("the scene names {algorithm}, which is not exact; `--algo {exact}` gives the right picture"));
    }
    let view = viewpoint.view();
    let (picture, overdraw) = match args.at.or((args.look == Look::Overdraw).then_some(Position::END)) {
        None => {
            let (picture, remarks) = algorithm.render_with_remarks(&view)?;
            common::pass_on_text(&remarks);
            if let Some((.., text)) = Difference::outside(&remarks) {
                note(&format!("{algorithm} {text}"));
            }
            (picture, Vec::new())
        }
        Some(at) => fold(&view, &algorithm, at).map(|state| (state.picture, state.overdraw))?,
    };

    if names_no_file && let Some(path) = &args.output {
        note(&format!("writing {}; -o names another file", path.display()));
    }
    let units = Units::of(&viewpoint.scene, &view);
    let coloring = Coloring::of(&viewpoint.scene, &view);
    let ids = picture.samples().iter().map(|sample| sample.face().map_or(-1, |face| face as i32).to_le_bytes());
    let depths = picture.samples().iter().map(|sample| (units.stored(&view, sample.depth()) as f32).to_le_bytes());
    let files = [
        args.output.map(|path| (path, coloring.paint(args.look, &picture, &overdraw).upright(units.y_up()).png())),
        args.ids.map(|path| (path, npy("<i4", view.frame(), ids))),
        args.depth.map(|path| (path, npy("<f4", view.frame(), depths))),
    ];
    crate::platform::files::write_all(&files.into_iter().flatten().collect::<Vec<_>>())?;
    Ok(Answer::Done)
}

/// The state after `at` events. None is kept, so a run of any length will do.
fn fold(view: &zstep_api::View, algorithm: &ChosenAlgorithm, at: Position) -> Result<State, Failure> {
    let mut state = State::new(view.frame());
    let mut last = None;
    let ended = algorithm.prepare(view)?.run_stepped(view, &mut |event: Event, depth: u8| {
        if state.ledger.at + 1 < at.step {
            state.apply(&event, depth);
            return Ok(());
        }
        if at.step > 0 {
            state.arrive_at(&event, depth);
            state.look_into(&event, at.part);
            last = Some(event);
        }
        Err(Stop::Asked)
    });
    if let Err(failure @ (Stop::Failed(_) | Stop::Refused(_))) = ended {
        return Err(failure.into());
    }
    common::within(at.step, state.ledger.at, algorithm)?;
    check_part(at, last.map_or(0, |event| state.part_count(&event)))?;
    Ok(state)
}

/// NumPy's format 1.0: a header padded to a multiple of 64 bytes, then the values.
fn npy(descr: &str, frame: Rect, values: impl Iterator<Item = [u8; 4]>) -> Vec<u8> {
    let header =
        format!("{{'descr': '{descr}', 'fortran_order': False, 'shape': ({}, {}), }}", frame.height(), frame.width());
    let mut bytes = [b"\x93NUMPY\x01\x00", &118_u16.to_le_bytes()[..], format!("{header:117}\n").as_bytes()].concat();
    bytes.extend(values.flatten());
    bytes
}

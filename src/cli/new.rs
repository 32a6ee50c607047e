use std::io::Write;
use std::path::PathBuf;

use super::common::{Answer, Outcome};
use crate::practice::{Exercise, ExerciseKind};
use crate::run::Registry;
use crate::scene::{STARTER, save};
use crate::text::{program, quoted};

#[derive(clap::Args)]
pub struct Args {
    /// The file to write, which must not exist yet: a scene, or a Python module or C++ header for your rasterizer
    #[arg(value_name = "F.ron|zstep.py|zstep.h")]
    file: PathBuf,
    /// Write a random exercise with round numbers
    #[arg(long, value_enum, value_name = "KIND")]
    exercise: Option<ExerciseKind>,
    /// Which one: a seed gives the same scene everywhere [default: from the clock]
    #[arg(long, value_name = "N", requires = "exercise")]
    seed: Option<u64>,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let name = args.file.display().to_string();
    if args.file.symlink_metadata().is_ok() {
        return Err(format!("{name} exists already, and is left as it is; choose another name").into());
    }
    let ending = args.file.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let opener = format!("{} {}", program(), quoted(&name));
    let exercise =
        args.exercise.map(|kind| args.seed.map_or_else(|| Exercise::fresh(kind), |seed| Exercise { kind, seed }));
    let (text, next) = match (exercise, Registry::hook(&ending)) {
        (Some(exercise), _) if ending == "ron" => {
            (exercise.text(), format!("Its seed is {}. Practise it with `{opener} --mode practice`.", exercise.seed))
        }
        (Some(_), _) => return Err(format!("{name}: an exercise is a scene, so its name must end in .ron").into()),
        (None, Some(hook)) => (hook.into(), "Its first lines show how to hook your rasterizer up to it.".to_owned()),
        (None, None) if ending == "ron" => {
            let opening = format!("Open it with `{opener}`: the window reloads it whenever you save.");
            (
                STARTER.into(),
                opening + "\nTo type an exercise with y up or whole-number samples, see `convention` in it.",
            )
        }
        (None, None) => {
            let kinds = "a scene's name must end in .ron; zstep.py or zstep.h hooks up a rasterizer in Python or C++";
            return Err(format!("{name}: {kinds}").into());
        }
    };
    save(&args.file, &text, None, false).map_err(|error| format!("{name} cannot be written: {error}"))?;
    writeln!(out, "Wrote {name}. {next}")?;
    Ok(Answer::Done)
}

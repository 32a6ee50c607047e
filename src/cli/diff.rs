use std::io::{self, Write};
use std::path::PathBuf;

use zstep_api::{Paper, Target};

use super::common::{Answer, Outcome, RunArgs};
use crate::diagnose::{Diagnosis, diagnose, differing};
use crate::figure::{Coloring, Look, spotlighting};
use crate::platform::files::write_all;
use crate::run::Registry;
use crate::text::{count, several};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The algorithm that is taken to be right [default: the plain z-buffer]
    #[arg(long, value_name = "B")]
    vs: Option<String>,
    /// Write a picture in which the differing pixels are bright
    #[arg(short, long, value_name = "F.png")]
    output: Option<PathBuf>,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    let outputs = Vec::from_iter(args.output.as_deref().map(|path| (path, "png")));
    let (viewpoint, mut algorithm, registry) = args.run.resolve(registry, &outputs)?;
    let mut other =
        args.vs.map_or_else(|| Ok(registry.reference(&viewpoint.scene.world)), |text| registry.parse(&text))?;
    // The blame goes to the one that can be wrong.
    if algorithm.is_exact() && algorithm.built_in && !(other.is_exact() && other.built_in) {
        std::mem::swap(&mut algorithm, &mut other);
    }
    let view = viewpoint.view();
    let picture = algorithm.render(&view)?;
    let right = other.render(&view)?;
    let pixels = differing(&picture, &right);
    let diagnosis =
        (!pixels.is_empty()).then(|| diagnose(&viewpoint, &algorithm, &picture, &right, &pixels)).transpose()?;
    let all = several(view.frame().pixels(), "pixel");
    match &diagnosis {
        None => writeln!(out, "{algorithm} and {other} agree on all {all}.")?,
        Some(diagnosis) => {
            writeln!(out, "{algorithm} differs from {other} in {} of {all}.", count(pixels.len()))?;
            let command = viewpoint.command_with(&algorithm, registry.program().map(|it| it.0));
            report(diagnosis, &picture, &right, &command, out)?;
        }
    }
    // The file comes last, so that it stays as it was if anything else fails.
    out.flush()?;
    if let Some(path) = args.output {
        let image = Coloring::of(&viewpoint.scene, &view).paint(Look::Shaded, &right, &[]);
        write_all(&[(path, spotlighting(image, &pixels).upright(viewpoint.y_up()).png())])?;
    }
    Ok(if diagnosis.is_some() { Answer::Different } else { Answer::Done })
}

/// `command` opens the run that is wrong in the window.
fn report(
    diagnosis: &Diagnosis,
    picture: &Target,
    right: &Target,
    command: &str,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (cause, _) = diagnosis.causes[0];
    if cause.is_tie() {
        writeln!(out, "They differ only on exact ties, as floating-point code may; the algorithm itself looks right.")?;
    }
    writeln!(out, "Diagnosis: {}. {}", cause.name(), cause.advice())?;
    if diagnosis.narrator.view.camera().paper.is_some_and(|paper| paper != Paper::default()) {
        writeln!(
            out,
            "That is in the numbers that a plugin gets: row 0 on top, samples at pixel centres, smaller z nearer."
        )?;
    }
    if diagnosis.causes[0].1 < 0.75 {
        let shares = diagnosis
            .causes
            .iter()
            .map(|(cause, share)| format!("{:.0}%", (share * 100.0).max(1.0)) + " " + cause.name());
        writeln!(out, "Pixel by pixel: {}.", shares.collect::<Vec<_>>().join(", "))?;
    }

    let (x, y) = diagnosis.history.pixel;
    let narrator = &diagnosis.narrator;
    let name = |face: Option<u32>| face.map_or("the background".into(), |face| narrator.face(face));
    writeln!(
        out,
        "\nThe first is pixel ({x}, {y}), which shows {} and should show {}:",
        name(picture.get(x, y).face()),
        name(right.get(x, y).face())
    )?;
    super::explain::print_entries(&diagnosis.history, narrator, 8, out)?;
    match &diagnosis.blamed {
        Some((step, sentence)) => {
            let interval =
                diagnosis.history.interval.as_ref().map(|columns| {
                    format!(", in the interval x = {} to {} of row {y}", columns.start, columns.end - 1)
                });
            writeln!(out, "\nStep {step} is to blame{}: {sentence}", interval.unwrap_or_default())?;
        }
        None => {
            writeln!(out, "\nNo step is to blame: what is wrong is that none draws {}.", name(right.get(x, y).face()))?;
        }
    }
    let at = diagnosis.blamed.as_ref().map_or("end".into(), |(step, _)| step.to_string());
    writeln!(out, "See it: {command} --at {at} --pixel {x},{y}")
}

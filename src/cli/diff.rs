use std::io::Write;
use std::path::PathBuf;

use super::common::{Answer, Outcome, RunArgs};
use crate::diff::{diagnose, differing, highlight};
use crate::picture::{Look, Palette};
use crate::registry::Registry;
use crate::words::{count, several};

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
    let (shot, mut setup, registry) = args.run.resolve(registry)?;
    let mut other = args.vs.map_or_else(|| Ok(registry.reference(&shot.scene.world)), |text| registry.parse(&text))?;
    // The blame goes to the one that can be wrong.
    if setup.is_exact() && setup.built_in && !(other.is_exact() && other.built_in) {
        std::mem::swap(&mut setup, &mut other);
    }
    let view = shot.view();
    let (picture, right) = (setup.render(&view)?, other.render(&view)?);
    let pixels = differing(&picture, &right);
    let diagnosis = (!pixels.is_empty()).then(|| diagnose(&shot, &setup, &picture, &right, &pixels)).transpose()?;
    if let Some(path) = args.output {
        let palette = Palette { scene: &shot.scene, view: &view, background: shot.scene.background, depth_range: None };
        crate::files::write_all(vec![(path, highlight(palette.paint(Look::Shaded, &right, &[]), &pixels).png())])?;
    }
    let all = several(view.frame().pixels(), "pixel");
    let Some(diagnosis) = diagnosis else {
        writeln!(out, "{setup} and {other} agree on all {all}.")?;
        return Ok(Answer::Done);
    };

    writeln!(out, "{setup} differs from {other} in {} of {all}.", count(pixels.len()))?;
    let (cause, _) = diagnosis.causes[0];
    if cause.is_tie() {
        writeln!(out, "They differ only on exact ties, as floating-point code may; the algorithm itself looks right.")?;
    }
    writeln!(out, "Diagnosis: {}. {}", cause.name(), cause.advice())?;
    if diagnosis.causes[0].1 < 0.75 {
        let shares = diagnosis
            .causes
            .iter()
            .map(|(cause, share)| format!("{:.0}%", (share * 100.0).max(1.0)) + " " + cause.name());
        writeln!(out, "Pixel by pixel: {}.", shares.collect::<Vec<_>>().join(", "))?;
    }

    let ((x, y), narrator) = (pixels[0], &diagnosis.narrator);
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
            writeln!(out, "\nNo step is to blame: what is wrong is that none draws {}.", name(right.get(x, y).face()))?
        }
    }
    let at = diagnosis.blamed.map_or("end".into(), |(step, _)| step.to_string());
    writeln!(
        out,
        "See it: {} --at {at} --pixel {x},{y}",
        shot.command_with(&setup, args.run.view.plugin.plugin.as_deref())
    )?;
    Ok(Answer::Different)
}

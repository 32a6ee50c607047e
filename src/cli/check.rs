use std::io::Write;
use std::sync::Arc;

use super::common::{self, Answer, Failure, Outcome, ViewArgs};
use crate::diagnose::differing;
use crate::replay::Replay;
use crate::run::{Registry, Viewpoint};
use crate::scene::{Diagnostic, Scene};
use crate::text::{printable, several};

#[derive(clap::Args)]
pub struct Args {
    /// .ron or .obj files, or names of built-in scenes
    #[arg(required = true, value_name = "SCENE")]
    scenes: Vec<String>,
    /// The algorithms to run [default: every exact one]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    algo: Vec<String>,
    #[command(flatten)]
    view: ViewArgs,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    let registry = args.view.plugin.register(registry)?;
    let mut all_hold = true;
    let mut unusable = 0;
    for scene in &args.scenes {
        match check(scene, &args, &registry, out) {
            Ok(holds) => all_hold &= holds,
            Err(failure) if args.scenes.len() == 1 => return Err(failure),
            Err(failure) => {
                failure.report();
                unusable += 1;
            }
        }
        out.flush()?;
    }
    if unusable > 0 {
        return Err(format!("{} could not be checked", several(unusable, "scene")).into());
    }
    Ok(if all_hold { Answer::Done } else { Answer::Different })
}

fn check(scene: &str, args: &Args, registry: &Registry, out: &mut dyn Write) -> Result<bool, Failure> {
    let viewpoint = args.view.load(scene, &[])?;
    registry.default_for(&viewpoint.scene)?;
    let mut algorithms = common::several_algorithms(&args.algo, registry, &viewpoint)?;
    algorithms.retain(|algorithm| algorithm.is_exact() || !args.algo.is_empty() || !algorithm.built_in);
    // Expectations speak of the scene's own size and first camera, whatever the flags say.
    let view = viewpoint.view();
    let as_written = Viewpoint::of(viewpoint.scene.clone());
    let reference = registry.reference(&viewpoint.scene.world);
    let right = reference.render(&view)?;
    let bar = common::progress("checking", algorithms.len());

    let mut disagreements = Vec::new();
    let mut failures = Vec::<(Diagnostic, Vec<String>)>::new();
    for algorithm in bar.wrap_iter(algorithms.iter()) {
        let picture = algorithm.render(&view)?;
        let pixels = differing(&picture, &right);
        if let Some((x, y)) = pixels.first() {
            disagreements.push(format!(
                "{algorithm} differs from {reference} in {}, first at ({x}, {y}); `zstep diff` tells why",
                several(pixels.len(), "pixel")
            ));
        }
        let picture = if viewpoint == as_written { picture } else { algorithm.render(&as_written.view())? };
        for failure in viewpoint.scene.failed_expectations(&picture) {
            match failures.iter_mut().find(|(known, _)| *known == failure) {
                Some((_, names)) => names.push(algorithm.to_string()),
                None => failures.push((failure, vec![algorithm.to_string()])),
            }
        }
    }
    drop(bar);
    let missing_stops = missing_stops(&viewpoint.scene, registry);
    for error in &missing_stops {
        writeln!(out, "{error}\n")?;
    }
    for (failure, names) in &failures {
        writeln!(
            out,
            "{failure}\nwith {}\n",
            if names.len() == algorithms.len() && names.len() > 1 {
                "every algorithm".into()
            } else {
                names.join(", ")
            }
        )?;
    }
    for line in &disagreements {
        writeln!(out, "{line}")?;
    }
    let holds = failures.is_empty() && disagreements.is_empty() && missing_stops.is_empty();
    let also =
        |number: usize, noun: &str| if number == 0 { String::new() } else { format!(", {}", several(number, noun)) };
    let expectations = several(viewpoint.scene.expectation_count(), "expectation");
    let verdict = if holds {
        "ok".into()
    } else {
        format!(
            "FAILED: {}, {}{}",
            several(failures.len(), "unmet expectation"),
            several(disagreements.len(), "differing picture"),
            also(missing_stops.len(), "missing stop")
        )
    };
    let stops = also(viewpoint.scene.file.tour.len(), "stop");
    writeln!(
        out,
        "{}: {verdict} ({expectations}, {}{stops})",
        printable(scene),
        several(algorithms.len(), "algorithm")
    )?;
    Ok(holds)
}

/// The stops of the scene's tour that their runs do not have.
fn missing_stops(scene: &Arc<Scene>, registry: &Registry) -> Vec<Diagnostic> {
    let mut recorded = None::<Replay>;
    let mut find = |index: usize| {
        let (viewpoint, algorithm) = registry.run_of_stop(scene, index)?;
        recorded.take_if(|replay| replay.viewpoint != viewpoint || replay.algorithm != algorithm);
        let replay = recorded.get_or_insert_with(|| Replay::record(&viewpoint, &algorithm));
        replay.find_stop(&scene.file.tour[index]).map_err(|cause| scene.error_at_stop(index, "at", &cause))
    };
    (0..scene.file.tour.len()).filter_map(|index| find(index).err()).collect()
}

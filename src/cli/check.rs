use std::io::Write;

use serde_json::{Value, json};

use super::common::{self, Answer, Failure, Outcome, ViewArgs};
use crate::diagnose::{Difference, differing};
use crate::lesson::judge_stop;
use crate::platform::Cancellation;
use crate::replay::Judge;
use crate::run::{Registry, Viewpoint};
use crate::scene::{Diagnostic, Element, Scene};
use crate::text::{pluralize, printable};

#[derive(clap::Args)]
pub struct Args {
    /// Scenes (.ron), models, or names of built-in scenes
    #[arg(required = true, value_name = "SCENE")]
    scenes: Vec<String>,
    /// The algorithms to run [default: every exact one]
    #[arg(long, value_name = "A,B", value_delimiter = ',')]
    algo: Vec<String>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    view: ViewArgs,
}

/// What a scene's check has found.
struct Checked {
    expectations: usize,
    stops: usize,
    algorithms: Vec<String>,
    /// Each with the algorithms in whose pictures it is unmet.
    unmet: Vec<(Diagnostic, Vec<String>)>,
    disagreements: Vec<Disagreement>,
    missing_stops: Vec<Diagnostic>,
    outdated_stops: Vec<Diagnostic>,
}

#[derive(serde::Serialize)]
struct Disagreement {
    algorithm: String,
    /// How many differ within the picture.
    pixels: usize,
    /// The first of those, or else the first that it draws outside.
    pixel: (i64, i64),
    text: String,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    let registry = args.view.plugin.register(registry)?;
    let mut all_hold = true;
    let mut unusable = 0;
    let mut records = Vec::new();
    for scene in &args.scenes {
        match check(scene, &args, &registry) {
            Ok(checked) => {
                all_hold &= checked.holds();
                if args.json {
                    records.push(checked.json(scene));
                } else {
                    checked.print(scene, out)?;
                }
            }
            Err(failure) if args.scenes.len() == 1 && !args.json => return Err(failure),
            Err(failure) => {
                failure.report();
                records.push(json!({"scene": scene, "ok": false, "error": failure.text()}));
                unusable += 1;
            }
        }
        out.flush()?;
    }
    if args.json {
        writeln!(out, "{:#}", json!({"ok": all_hold && unusable == 0, "scenes": records}))?;
    }
    if unusable > 0 {
        return Err(format!("{} could not be checked", pluralize(unusable, "scene")).into());
    }
    Ok(if all_hold { Answer::Done } else { Answer::Different })
}

fn check(scene: &str, args: &Args, registry: &Registry) -> Result<Checked, Failure> {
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
    let mut unmet = Vec::<(Diagnostic, Vec<String>)>::new();
    let mut checked = Vec::new();
    for algorithm in bar.wrap_iter(algorithms.iter()) {
        let is_asked_for = !args.algo.is_empty() || !algorithm.built_in;
        let rendered = algorithm.render_with_remarks(&view);
        let Some((picture, remarks)) = bar.suspend(|| common::unless_refused(rendered, is_asked_for))? else {
            continue;
        };
        checked.push(algorithm.to_string());
        bar.suspend(|| common::pass_on_text(&remarks));
        let pixels = differing(&picture, &right);
        let inside = pixels.first().map(|&(x, y)| {
            let some = pluralize(pixels.len(), "pixel");
            ((x.into(), y.into()), format!("differs from {reference} in {some}, first at ({x}, {y})"))
        });
        let outside = Difference::outside(&remarks).map(|(_, pixel, text)| (pixel, text));
        let (firsts, texts): (Vec<_>, Vec<_>) = inside.into_iter().chain(outside).unzip();
        if let Some(&pixel) = firsts.first() {
            let text = format!("{algorithm} {}; `zstep diff` tells why", texts.join(", and "));
            disagreements.push(Disagreement { algorithm: algorithm.to_string(), pixels: pixels.len(), pixel, text });
        }
        let picture = if viewpoint == as_written { picture } else { algorithm.render(&as_written.view())? };
        for (_, failure) in viewpoint.scene.failed_expectations(&picture) {
            match unmet.iter_mut().find(|(known, _)| *known == failure) {
                Some((_, names)) => names.push(algorithm.to_string()),
                None => unmet.push((failure, vec![algorithm.to_string()])),
            }
        }
    }
    let scene = &viewpoint.scene;
    let mut judge = Judge::new(registry, scene, &Cancellation::default());
    for index in 0..scene.file.expect.len() {
        unmet.extend(judge.culling(index)?.map(|failure| (failure.report, vec![failure.algorithm.to_string()])));
    }
    let [missing_stops, outdated_stops] = faulty_stops(scene, &mut judge);
    Ok(Checked {
        expectations: scene.file.expect.len(),
        stops: viewpoint.scene.file.tour.len(),
        algorithms: checked,
        unmet,
        disagreements,
        missing_stops,
        outdated_stops,
    })
}

impl Checked {
    fn holds(&self) -> bool {
        self.unmet.is_empty()
            && self.disagreements.is_empty()
            && self.missing_stops.is_empty()
            && self.outdated_stops.is_empty()
    }

    fn print(&self, scene: &str, out: &mut dyn Write) -> std::io::Result<()> {
        for error in self.missing_stops.iter().chain(&self.outdated_stops) {
            writeln!(out, "{error}\n")?;
        }
        for (failure, names) in &self.unmet {
            let is_all = names.len() == self.algorithms.len() && names.len() > 1;
            writeln!(out, "{failure}\nwith {}\n", if is_all { "every algorithm".into() } else { names.join(", ") })?;
        }
        for disagreement in &self.disagreements {
            writeln!(out, "{}", disagreement.text)?;
        }
        let also = |number: usize, noun: &str| {
            if number == 0 { String::new() } else { format!(", {}", pluralize(number, noun)) }
        };
        let verdict = if self.holds() {
            "ok".into()
        } else {
            format!(
                "FAILED: {}, {}{}{}",
                pluralize(self.unmet.len(), "unmet expectation"),
                pluralize(self.disagreements.len(), "differing picture"),
                also(self.missing_stops.len(), "missing stop"),
                also(self.outdated_stops.len(), "outdated stop")
            )
        };
        let expectations = pluralize(self.expectations, "expectation");
        let algorithms = pluralize(self.algorithms.len(), "algorithm");
        writeln!(out, "{}: {verdict} ({expectations}, {algorithms}{})", printable(scene), also(self.stops, "stop"))
    }

    fn json(&self, scene: &str) -> Value {
        let unmet =
            self.unmet.iter().map(|(it, names)| json!({"line": it.line(), "text": it.cause(), "algorithms": names}));
        let stops = |errors: &[Diagnostic]| -> Value {
            errors.iter().map(|error| json!({"line": error.line(), "text": error.cause()})).collect()
        };
        json!({
            "scene": scene, "ok": self.holds(), "expectations": self.expectations, "stops": self.stops, "algorithms": self.algorithms,
            "unmet": unmet.collect::<Value>(), "differing": self.disagreements, "missing_stops": stops(&self.missing_stops),
            "outdated_stops": stops(&self.outdated_stops),
        })
    }
}

/// The stops of the scene's tour that their runs do not have, and those whose words were written for another step.
fn faulty_stops(scene: &Scene, judge: &mut Judge) -> [Vec<Diagnostic>; 2] {
    let mut missing = Vec::new();
    let mut outdated = Vec::new();
    for (index, stop) in scene.file.tour.iter().enumerate() {
        match judge_stop(judge, index) {
            Err(error) => missing.push(error),
            Ok(found) if found.outdates(stop) => {
                let cause = format!("the step of stop {} has changed since its words were written", index + 1);
                let error = scene.error_at(Element::Stop(index), "written_for", cause);
                let error = error.help(format!("it now says: {}", found.sentence));
                outdated
                    .push(error.help(format!("once the words fit, write `written_for: \"{}\"`", found.fingerprint)));
            }
            Ok(_) => {}
        }
    }
    [missing, outdated]
}

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Value, json};
use zstep_api::Paper;

use super::common::{self, Answer, Outcome, RunArgs};
use super::{diff_image, explain};
use crate::diagnose::{Difference, Example, excuses_of};
use crate::figure::{Coloring, Look, spotlighting};
use crate::platform::files::write_all;
use crate::run::{ChosenAlgorithm, Program, Registry, Viewpoint};
use crate::text::{count, pluralize, quoted};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    run: RunArgs,
    /// The algorithm that is taken to be right [default: the plain z-buffer]
    #[arg(long, value_name = "B")]
    vs: Option<String>,
    /// Hold a picture or a depth dump of your own against the scene: PNG, PPM, BMP, TGA or .npy
    #[arg(long, value_name = "F", conflicts_with_all = ["algo", "plugin"])]
    image: Option<PathBuf>,
    /// Write a picture in which the differing pixels are bright
    #[arg(short, long, value_name = "F.png")]
    output: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

/// All that is said about two algorithms.
struct Report<'a> {
    viewpoint: &'a Viewpoint,
    algorithm: &'a ChosenAlgorithm,
    other: &'a ChosenAlgorithm,
    program: Option<&'a Program>,
    difference: &'a Difference,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    let outputs = Vec::from_iter(args.output.as_deref().map(|path| (path, "png")));
    let (viewpoint, mut algorithm, registry) = args.run.resolve(registry, &outputs)?;
    let plain = registry.reference(&viewpoint.scene.world);
    let mut other = args.vs.map_or_else(|| Ok(plain.clone()), |text| registry.parse(&text))?;
    if let Some(path) = &args.image {
        let has_size = args.run.view.size.is_some();
        let request = diff_image::Request { path, has_size, output: args.output.as_deref(), json: args.json };
        return diff_image::run(&request, viewpoint, &other, out);
    }
    // The blame goes to the one that can be wrong.
    if follows_rule(&algorithm) && !follows_rule(&other) {
        std::mem::swap(&mut algorithm, &mut other);
    }
    let view = viewpoint.view();
    let reference = other.render(&view)?;
    let exact = if follows_rule(&other) { None } else { Some(plain.render(&view)?) };
    let program = registry.program().map(|(program, _)| program);
    let excuses = || {
        let spinner = common::spinner();
        let mut progress = |probe| spinner.set_message(format!("finding its conventions: {probe}"));
        let own = program.filter(|_| is_program(&algorithm) && follows_rule(&other));
        excuses_of(own?, &algorithm, &view, &mut progress)
    };
    let difference = Difference::of(&viewpoint, &algorithm, &reference, exact.as_ref().unwrap_or(&reference), excuses)?;
    common::pass_on_text(&difference.remarks);
    let report =
        Report { viewpoint: &viewpoint, algorithm: &algorithm, other: &other, program, difference: &difference };
    if args.json {
        writeln!(out, "{:#}", report.json())?;
    } else {
        report.print(out)?;
    }
    // The file comes last, so that it stays as it was if anything else fails.
    out.flush()?;
    if let Some(path) = args.output {
        let image = Coloring::of(&viewpoint.scene, &view).paint(Look::Shaded, &reference, &[]);
        let bright = difference.pixels.iter().map(|&pixel| (pixel, diff_image::PINK));
        write_all(&[(path, spotlighting(image, bright).upright(viewpoint.y_up()).png())])?;
    }
    Ok(if report.agrees() { Answer::Done } else { Answer::Different })
}

fn is_program(algorithm: &ChosenAlgorithm) -> bool {
    algorithm.about().options.iter().any(|choice| choice.name == "rows")
}

fn follows_rule(algorithm: &ChosenAlgorithm) -> bool {
    algorithm.is_exact() && algorithm.built_in
}

impl Report<'_> {
    fn agrees(&self) -> bool {
        self.difference.pixels.is_empty() && Difference::outside(&self.difference.remarks).is_none()
    }

    /// What holds for the run as a whole, each with its id.
    fn findings(&self) -> Vec<(&'static str, String)> {
        let Self { algorithm, difference, .. } = self;
        let mut findings = Vec::new();
        if let Some((placement, left)) = &difference.placement {
            let rest =
                if *left == 0 { "it agrees".into() } else { format!("it differs in {}", pluralize(*left, "pixel")) };
            let turn = self.turned_back().filter(|_| *left > 0);
            let turn = turn.map_or(String::new(), |turned| format!(" `--algo {turned}` turns it back, to tell why."));
            findings.push((
                "placement",
                format!("Its picture is {}. Apart from that, {rest}.{turn}", placement.describe()),
            ));
        }
        if let Some((ways, left)) = &difference.conventions {
            let explained = difference.pixels.len() - left;
            let rest = match left {
                0 => "That explains all of them.".into(),
                _ => format!("That explains {}. The diagnosis is of the other {}.", count(explained), count(*left)),
            };
            findings.push(("conventions", format!("It has conventions of its own: it {ways}. {rest}")));
        }
        if let Some((.., text)) = Difference::outside(&difference.remarks) {
            findings.push(("outside", format!("{algorithm} {text}.")));
        }
        if let Some((step, sentence)) = &difference.first_wrong_number {
            findings
                .push(("own-numbers", format!("Its own numbers first differ from zstep's at step {step}: {sentence}")));
        }
        findings
    }

    /// A program whose picture is upside down, with the option that undoes that.
    fn turned_back(&self) -> Option<ChosenAlgorithm> {
        self.difference.placement.filter(|(placement, _)| placement.is_only_upside_down())?;
        let mut turned = self.algorithm.clone();
        turned.set("rows", if turned.options.get("rows") == "up" { "down" } else { "up" }).ok().map(|()| turned)
    }

    /// The command that opens the window where there is something to see.
    fn command(&self) -> Option<String> {
        let command = self.viewpoint.command_with(self.algorithm, self.program);
        let difference = self.difference;
        let is_compared = difference.placement.is_some() || !follows_rule(self.other);
        let versus = if is_compared {
            format!(" --vs {}", quoted(&self.other.argument(self.viewpoint.paper())))
        } else {
            String::new()
        };
        let place = match (&difference.example, Difference::outside(&difference.remarks)) {
            (Some(Example { history, step, .. }), _) => {
                let (x, y) = history.pixel;
                format!("--at {} --pixel {x},{y}", step.map_or("end".into(), |step| step.to_string()))
            }
            _ if difference.placement.is_some() => "--at end".into(),
            (_, Some((step, ..))) => format!("--at {step}"),
            _ => format!("--at {}", difference.first_wrong_number.as_ref()?.0),
        };
        Some(format!("{command}{versus} {place}"))
    }

    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        let Self { algorithm, other, difference, .. } = self;
        let all = pluralize(self.viewpoint.frame().pixels(), "pixel");
        match difference.pixels.len() {
            0 => writeln!(out, "{algorithm} and {other} agree on all {all}.")?,
            some => writeln!(out, "{algorithm} differs from {other} in {} of {all}.", count(some))?,
        }
        for (_, text) in self.findings() {
            writeln!(out, "{text}")?;
        }
        if let Some(example) = difference.example.as_ref().filter(|_| !matches!(difference.conventions, Some((_, 0)))) {
            self.print_causes(out)?;
            self.print_example(example, out)?;
        }
        if let Some(command) = self.command() {
            writeln!(out, "See it: {command}")?;
        }
        match self.program.filter(|_| !self.agrees() && is_program(algorithm)) {
            Some(program) => writeln!(out, "Tell conventions from bugs: zstep diagnose {}", program.flags()),
            None => Ok(()),
        }
    }

    fn print_causes(&self, out: &mut dyn Write) -> io::Result<()> {
        let causes = &self.difference.causes;
        let [_, name, meaning] = causes[0].0.describe();
        if causes[0].0.is_tie() {
            writeln!(
                out,
                "They differ only on exact ties, which rounding or another convention can decide the other way."
            )?;
        }
        writeln!(out, "Diagnosis: {name}. {meaning}")?;
        if self.viewpoint.paper().is_some_and(|paper| paper != Paper::default()) {
            writeln!(out, "That is in the numbers that a plugin gets: row 0 on top, and samples at pixel centres.")?;
        }
        if causes.len() > 1 {
            let share = |share: f64| match (share * 100.0).round() {
                ..1.0 => "under 1%".into(),
                100.0.. => "over 99%".into(),
                percent => format!("{percent}%"),
            };
            let shares: Vec<String> =
                causes.iter().map(|(cause, it)| format!("{} {}", share(*it), cause.describe()[1])).collect();
            let which = if self.difference.conventions.is_some() { ", with those of its conventions" } else { "" };
            writeln!(out, "Pixel by pixel{which}: {}.", shares.join(", "))?;
        }
        Ok(())
    }

    fn print_example(&self, example: &Example, out: &mut dyn Write) -> io::Result<()> {
        let Example { history, narrator, wanted, verdict, .. } = example;
        let (x, y) = history.pixel;
        let [shown, wanted] =
            [history.shown.face(), *wanted].map(|face| face.map_or("the background".into(), |it| narrator.face(it)));
        let link =
            if follows_rule(self.other) { "and should show".into() } else { format!("where {} shows", self.other) };
        writeln!(out, "\nAn example is pixel ({x}, {y}), which shows {shown} {link} {wanted}:")?;
        explain::print_entries(history, narrator, 8, out)?;
        writeln!(out, "\n{verdict}")?;
        example.culprit.as_ref().map_or(Ok(()), |culprit| writeln!(out, "{}", culprit.citation()))
    }

    fn json(&self) -> Value {
        let difference = self.difference;
        let causes = difference.causes.iter().map(|(cause, share)| {
            let [id, _, text] = cause.describe();
            json!({"id": id, "text": text, "share": share})
        });
        let example = difference.example.as_ref().map(|example| {
            let number = |face: Option<u32>| face.map_or(-1, i64::from);
            json!({
                "pixel": example.history.pixel, "face": number(example.history.shown.face()), "right_face": number(example.wanted),
                "history": explain::entries_as_json(&example.history, &example.narrator),
                "blamed_step": example.step.filter(|_| example.is_blamed), "text": example.verdict,
                "source": example.culprit.as_ref().map(common::culprit_as_json),
            })
        });
        json!({
            "algorithm": self.algorithm.to_string(), "reference": self.other.to_string(), "agree": self.agrees(),
            "pixels": self.viewpoint.frame().pixels(), "differing_pixels": difference.pixels.len(),
            "placement": difference.placement.map(|(placement, _)| diff_image::placement_as_json(placement)),
            "unexplained_pixels": difference.conventions.as_ref().map(|(_, left)| left),
            "findings": common::findings_as_json(&self.findings()), "causes": causes.collect::<Vec<_>>(), "example": example,
            "see": self.command(),
        })
    }
}

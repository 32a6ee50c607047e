use std::io::{self, Write};

use serde_json::{Value, json};

use super::common::{self, Answer, Outcome, PluginArgs};
use super::terminal::note;
use crate::diagnose::{Finding, Report, Sketch, examine};
use crate::platform::Cancellation;
use crate::run::{Program, Registry};

#[derive(clap::Args)]
#[command(mut_arg("plugin", |plugin| plugin.required(true).help("The program to try")))]
pub struct Args {
    #[command(flatten)]
    plugin: PluginArgs,
    /// Print JSON
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    let registry = args.plugin.register(registry)?;
    let (program, _) = registry.program().ok_or("name a program with --plugin".to_owned())?;
    let spinner = common::spinner();
    let report = examine(program, &Cancellation::default(), &mut |probe| {
        spinner.set_message(format!("probe: {probe}"));
    })?;
    drop(spinner);
    for text in &report.notes {
        note(text);
    }
    if args.json {
        writeln!(out, "{:#}", as_json(&report, program))?;
    } else {
        for line in report.of_flags().into_iter().chain([report.of_conventions(), report.verdict()]) {
            writeln!(out, "{line}")?;
        }
        for finding in &report.findings {
            print_finding(finding, program, out)?;
        }
    }
    Ok(if report.findings.is_empty() { Answer::Done } else { Answer::Different })
}

fn as_json(report: &Report, program: &Program) -> Value {
    let conventions: Vec<&str> = report.conventions.iter().filter_map(|(id, _)| *id).collect();
    let fault = |finding: &Finding| {
        let Finding { id, cause, fix, seen, pixel, .. } = finding;
        json!({
            "id": id, "text": cause, "seen": seen, "mend": fix, "pixel": pixel, "see": finding.command(program),
            "polygons": finding.viewpoint.scene.world.face_count(),
            "source": finding.culprit.as_ref().map(common::culprit_as_json),
        })
    };
    json!({
        "flags": report.cured_by, "conventions": conventions, "faults": report.findings.iter().map(fault).collect::<Vec<_>>(),
        "tried": report.tried.iter().map(|(probe, _)| probe).collect::<Vec<_>>(), "notes": report.notes,
    })
}

fn print_finding(finding: &Finding, program: &Program, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "\n{}: {}\n{}\n", finding.id, finding.cause, finding.seen)?;
    print_sketch(&finding.sketch, out)?;
    writeln!(out)?;
    if let Some(culprit) = &finding.culprit {
        writeln!(out, "{}", culprit.citation())?;
    }
    writeln!(out, "Fix: {}\nSee it: {}", finding.fix, finding.command(program))
}

fn print_sketch(sketch: &Sketch, out: &mut dyn Write) -> io::Result<()> {
    let spaced = |row: &str| row.chars().map(String::from).collect::<Vec<_>>().join(" ");
    let ruler = spaced(&sketch.area.columns().map(|x| (x % 10).to_string()).collect::<String>());
    let width = ruler.len();
    let from = if sketch.area.x0 == 0 { String::new() } else { format!(", from x = {}", sketch.area.x0) };
    writeln!(out, "     {:width$}    right\n     {ruler}    {ruler}", format!("yours{from}"))?;
    for ((y, drawn), right) in sketch.area.rows().zip(&sketch.drawn).zip(&sketch.right) {
        writeln!(out, "{y:>4} {}    {}", spaced(drawn), spaced(right))?;
    }
    let has = |is_sign: fn(char) -> bool| sketch.drawn.iter().any(|row| row.contains(is_sign));
    let keys =
        [(has(|sign| sign == '-'), "- is missing"), (has(char::is_lowercase), "a small letter should not be there")];
    let keys: Vec<&str> = keys.into_iter().filter(|(is_used, _)| *is_used).map(|(_, key)| key).collect();
    if keys.is_empty() { Ok(()) } else { writeln!(out, "     ({})", keys.join("; ")) }
}

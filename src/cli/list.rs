use std::io::Write;

use serde_json::json;

use super::common::{Answer, Outcome, PluginArgs};
use crate::run::Registry;
use crate::scene::{BUILTIN_SCENES, builtin_models};

#[derive(clap::Args)]
pub struct Args {
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    plugin: PluginArgs,
}

pub fn run(args: Args, registry: Registry, out: &mut dyn Write) -> Outcome {
    let registry = args.plugin.register(registry)?;
    let abouts: Vec<_> = registry.all().map(|algorithm| algorithm.about().clone()).collect();
    if args.json {
        let algorithms = abouts.iter().map(|about| {
            let options = about.options.iter().map(|o| json!({"name": o.name, "values": o.values, "default": o.default, "inexact": o.inexact, "inexact_values": o.values.iter().filter(|value| !o.is_exact_with(value)).collect::<Vec<_>>(), "help": o.help}));
            json!({"name": about.name, "exact": about.exact, "title": about.title, "family": about.family, "alias": about.alias, "summary": about.summary, "options": options.collect::<Vec<_>>()})
        });
        let scenes = BUILTIN_SCENES
            .iter()
            .map(|scene| json!({"name": scene.name, "title": scene.title(), "about": scene.about()}));
        let models: Vec<_> = builtin_models().map(|name| json!({"name": name})).collect();
        writeln!(
            out,
            "{:#}",
            json!({"algorithms": algorithms.collect::<Vec<_>>(), "scenes": scenes.collect::<Vec<_>>(), "models": models})
        )?;
        return Ok(Answer::Done);
    }

    writeln!(out, "Algorithms (an option's default comes first; a value with * is not exact):")?;
    for (family, members) in registry.by_family() {
        writeln!(out, " {family}")?;
        for about in members.iter().map(|member| member.about()) {
            let alias = about.alias.as_ref().map_or(String::new(), |alias| format!(" ({alias})"));
            writeln!(out, "  {:22}{}{alias}{}", about.name, about.title, if about.exact { "" } else { ", not exact" })?;
            let values = |option: &zstep_api::Choice| {
                if option.values.is_empty() {
                    option.default.clone()
                } else {
                    let marked =
                        |value: &String| format!("{value}{}", if option.is_exact_with(value) { "" } else { "*" });
                    option.values.iter().map(marked).collect::<Vec<_>>().join("|")
                }
            };
            for option in &about.options {
                writeln!(out, "  {:24}{}={}", "", option.name, values(option))?;
            }
        }
    }
    writeln!(out, "In a scene with a convention, the default direction is towards larger y.")?;
    writeln!(out, "\nBuilt-in scenes:")?;
    for scene in BUILTIN_SCENES {
        if let Some((number, title)) = scene.begins_chapter() {
            writeln!(out, " {number}. {title}")?;
        }
        writeln!(out, "  {:22}{}", scene.name, scene.title())?;
    }
    writeln!(out, "\nBuilt-in models, as builtin:NAME:\n  {}", builtin_models().collect::<Vec<_>>().join(", "))?;
    Ok(Answer::Done)
}

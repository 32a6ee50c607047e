//! All probes, by name.

use super::shape::{Case, Entry};
use super::{crowds, hiding, perspective, single};
use crate::diagnose::program::topic::Topic;

#[derive(Clone, Copy)]
pub struct Probe {
    pub name: &'static str,
    pub topic: Topic,
    pub about: &'static str,
    /// The picture of one case.
    pub size: (u16, u16),
    pub cases: fn() -> Vec<Case>,
    /// Whether its cases may stand side by side in one run.
    pub shares_runs: bool,
    /// The fields of a perspective camera. With none, its numbers are pixels.
    pub camera: Option<&'static str>,
}

pub fn probes() -> impl Iterator<Item = Probe> + Clone {
    let several = hiding::PROBES.into_iter().chain(crowds::PROBES).map(|entry| described(entry, Topic::Hiding, None));
    let in_space = perspective::PROBES.map(|(entry, camera)| described(entry, Topic::Projection, Some(camera)));
    single::PROBES.map(|entry| described(entry, Topic::Coverage, None)).into_iter().chain(several).chain(in_space)
}

/// `usual` is the topic of most probes of its file.
fn described((name, about, size, cases): Entry, usual: Topic, camera: Option<&'static str>) -> Probe {
    let topic = match name {
        "depths" | "order" | "rows" | "ties" | "close" | "sizes" | "slopes" | "recede" => Topic::Depth,
        "room" => Topic::Hiding,
        _ => usual,
    };
    let shares_runs =
        name == "layers" || (usual == Topic::Coverage && !matches!(name, "borders" | "crossings" | "slopes"));
    Probe { name, topic, about, size, cases, shares_runs, camera }
}

pub fn probe(name: &str) -> Option<Probe> {
    probes().find(|probe| probe.name == name)
}

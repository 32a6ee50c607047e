//! All probes, by name.

use super::shape::Case;
use super::{crowds, hiding, perspective, single};

#[derive(Clone, Copy)]
pub struct Probe {
    pub name: &'static str,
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
    let single = single::PROBES.map(|entry| (entry, !matches!(entry.0, "borders" | "crossings" | "slopes"), None));
    let several = hiding::PROBES.into_iter().chain(crowds::PROBES).map(|entry| (entry, entry.0 == "layers", None));
    let in_space = perspective::PROBES.map(|(entry, camera)| (entry, false, Some(camera)));
    let all = single.into_iter().chain(several).chain(in_space);
    all.map(|((name, about, size, cases), shares_runs, camera)| Probe { name, about, size, cases, shares_runs, camera })
}

pub fn probe(name: &str) -> Option<Probe> {
    probes().find(|probe| probe.name == name)
}

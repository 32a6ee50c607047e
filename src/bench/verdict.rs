//! Who won, and why: the phases in which the time was saved, and the counters that account for that.

use zstep_api::{Capability, PhaseGroup};

use super::{Measurement, Naming, PHASE_GROUPS, phase_label};
use crate::text::{count, listed, millis};

/// A phase that makes up less of the gap between two algorithms is not worth naming.
const NOTABLE_SHARE: f64 = 0.25;
/// Phases are not timed more finely than to this share of a frame.
const PRECISION: f64 = 0.1;

/// Holds the winner against `yardstick`, the plain z-buffer, or if that is as fast, against the next that is not.
/// Only algorithms with the exact picture compete.
pub fn verdict(measurements: &[Measurement], yardstick: &str, name: Naming) -> Option<String> {
    let is_right = |measured: &&Measurement| measured.algorithm.is_exact() && measured.differing == 0;
    let mut ranked: Vec<&Measurement> = measurements.iter().filter(is_right).collect();
    ranked.sort_by(|a, b| a.frame_ms.median.total_cmp(&b.frame_ms.median));
    let [winner, _, ..] = ranked[..] else { return None };
    let is_beaten = |other: &&Measurement| winner.frame_ms.beats(other.frame_ms);
    let (equals, slower) = ranked.split_at(ranked.iter().position(is_beaten).unwrap_or(ranked.len()));
    let beaten: Vec<&Measurement> = slower.iter().copied().filter(is_beaten).collect();

    let mut text = match equals {
        [_] => format!("{} wins at {}.", name(&winner.algorithm), millis(winner.frame_ms.median)),
        _ => tie(equals, name),
    };
    if let Some(rival) = beaten.iter().find(|it| it.algorithm.to_string() == yardstick).or(beaten.first()) {
        let who = if equals.len() > 1 { name(&winner.algorithm) } else { "It".into() };
        let ratio = rival.frame_ms.median / winner.frame_ms.median;
        // A browser's clock may read 0 for a short frame.
        let how_much = if ratio.is_finite() { format!("{ratio:.1} times as fast as") } else { "faster than".into() };
        let threads = match (winner.threads, rival.threads) {
            (own, other) if own > other => format!(", on {own} threads against {other}"),
            _ => String::new(),
        };
        text += &format!(" {who} is {how_much} {}{threads}.", name(&rival.algorithm));
        // A program's time is not divided into phases.
        if winner.program.is_none() && rival.program.is_none() {
            text.extend(reasons(winner, rival));
        }
    }
    if measurements.iter().any(|it| !it.algorithm.is_exact() && it.frame_ms.median < winner.frame_ms.median) {
        text = format!("Of the exact algorithms, {text}");
    }
    Some(text)
}

/// The fastest comes first.
fn tie(equals: &[&Measurement], name: Naming) -> String {
    const MOST_NAMED: usize = 3;
    let mut names: Vec<String> = equals.iter().map(|measured| name(&measured.algorithm)).collect();
    if names.len() > MOST_NAMED {
        let more = names.split_off(MOST_NAMED - 1).len();
        names.push(format!("{more} more"));
    }
    let first = equals[0].frame_ms;
    let last = equals[equals.len() - 1].frame_ms;
    if last.median > 1.5 * first.median {
        let range = format!("{} to {}", millis(first.min), millis(first.max));
        let fastest = name(&equals[0].algorithm);
        return format!(
            "{} are about equal as far as this noisy run can tell: {fastest} took from {range}.",
            listed(&names)
        );
    }
    format!("{} are about equal, at {} to {}.", listed(&names), millis(first.median), millis(last.median))
}

/// A sentence for each of the two largest savings, and one for the largest cost.
fn reasons(winner: &Measurement, rival: &Measurement) -> Vec<String> {
    let gap = rival.frame_ms.median - winner.frame_ms.median;
    let notable = (NOTABLE_SHARE * gap).max(PRECISION * rival.frame_ms.median);
    let mut savings = PHASE_GROUPS.map(|(group, label)| ((group, label), rival.ms_in(group) - winner.ms_in(group)));
    savings.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut sentences = Vec::new();
    for &((group, label), saved) in savings.iter().take(2).filter(|&&(_, saved)| saved >= notable) {
        let why = why_saved(group, saved, winner, rival);
        sentences.push(format!(" It saves {} on {label}{why}.", millis(saved)));
    }
    if let Some(&((_, label), saved)) = savings.last().filter(|&&(_, saved)| -saved >= notable) {
        sentences.push(format!(" It spends {} more on {label}.", millis(-saved)));
    }
    sentences
}

/// Less work is the reason only if, at the rival's cost for each piece, it makes up at least half of what is saved.
fn why_saved(group: PhaseGroup, saved: f64, winner: &Measurement, rival: &Measurement) -> String {
    let own = winner.work;
    let other = rival.work;
    let is_plain = winner.algorithm.about().uses_only(Capability::ZBuffer);
    let kinds = match group {
        // Another algorithm may keep tables or cull without a phase of its own for that.
        PhaseGroup::Ordering | PhaseGroup::Culling if !winner.has_phase_in(group) && is_plain => {
            return ", which it does without".into();
        }
        PhaseGroup::Transforming => vec![("faces", own.faces_transformed, other.faces_transformed)],
        PhaseGroup::Drawing => vec![
            ("depth tests", own.depth_tests, other.depth_tests),
            ("pixels written", own.pixels_written, other.pixels_written),
        ],
        PhaseGroup::Ordering | PhaseGroup::Culling => return main_phase(rival, group),
        _ => return String::new(),
    };
    let against = |&(what, own, other): &(&str, u64, u64)| format!("{what}: {} against {}", count(own), count(other));
    let accounts_for_it = |&&(_, own, other): &&(&str, u64, u64)| {
        own < other && rival.ms_in(group) * (other - own) as f64 / other as f64 >= saved / 2.0
    };
    match kinds.iter().find(accounts_for_it) {
        Some(kind) => format!(", with fewer {}", against(kind)),
        None => format!(", mainly by being quicker at it ({})", against(&kinds[0])),
    }
}

/// Where a group's time goes, if that is mostly one of several phases.
fn main_phase(rival: &Measurement, group: PhaseGroup) -> String {
    let phases: Vec<_> = rival.phases_in(group).collect();
    let main = phases.iter().find(|(_, ms)| phases.len() > 1 && *ms > rival.ms_in(group) / 2.0);
    main.map_or(String::new(), |(phase, ms)| {
        format!(", where the other spends {} on “{}”", millis(*ms), phase_label(phase))
    })
}

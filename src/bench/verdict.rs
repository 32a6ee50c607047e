//! Why the fastest algorithm won, said from the counters.

use zstep_api::Structure;

use super::Measurement;
use crate::text::{count, millis};

/// Holds the winner against `yardstick`, the plain z-buffer, or else against the slowest.
pub fn verdict(measurements: &[Measurement], yardstick: &str, faces: u32) -> Option<String> {
    let time = |measured: &Measurement| measured.frame_ms.median;
    let is_right = |measured: &&Measurement| measured.algorithm.is_exact() && measured.differing == 0;
    let mut ranked: Vec<&Measurement> = measurements.iter().filter(is_right).collect();
    ranked.sort_by(|a, b| time(a).total_cmp(&time(b)));
    let [winner, runner_up, ..] = ranked[..] else { return None };
    let plain = ranked.iter().find(|measured| measured.algorithm.to_string() == yardstick).or(ranked.last())?;
    let percent = |part: f64, whole: f64| format!("{:.0}%", (100.0 * part / whole.max(f64::MIN_POSITIVE)).floor());
    let culled = |measured: &Measurement| percent(measured.faces_culled() as f64, faces.into());
    let main_phase = |measured: &Measurement| {
        let beside_drawing =
            measured.notable_phases().filter(|(name, _)| !matches!(&*name.id, "draw" | "clear" | "transform"));
        let (name, ms) = beside_drawing.max_by(|a, b| a.1.total_cmp(&b.1))?;
        Some(format!("{} spends {} of its frame on “{}”", measured.algorithm, percent(*ms, time(measured)), name.label))
    };

    let opening = format!("{} wins at {}", winner.algorithm, millis(time(winner)));
    if std::ptr::eq(winner, *plain) {
        let best_culler = ranked.iter().max_by_key(|measured| measured.faces_culled())?;
        let overhead = main_phase(runner_up).map_or(String::new(), |phase| format!(", while {phase}"));
        return Some(format!(
            "{opening}: it writes each pixel only {:.1} times, and no algorithm here culls over {} of the faces, so there is little to save{overhead}.",
            winner.overdraw,
            culled(best_culler)
        ));
    }
    let mut reasons = Vec::new();
    if winner.faces_culled() * 20 > u64::from(faces) {
        let how = if winner.algorithm.about().has(&Structure::Octree) { "skips" } else { "rejects" };
        reasons.push(format!("it {how} {} of the {} faces as hidden", culled(winner), count(faces)));
    }
    if winner.depth_tests() * 10 < plain.depth_tests() * 9 {
        reasons.push(format!(
            "it makes {} depth tests where {} makes {}",
            count(winner.depth_tests()),
            plain.algorithm,
            count(plain.depth_tests())
        ));
    }
    if reasons.is_empty() {
        let tests = |measured: &Measurement| count(measured.depth_tests());
        reasons.push(format!(
            "it saves no work ({} depth tests against {}), so each test must cost it less",
            tests(winner),
            tests(plain)
        ));
    }
    let slowest = ranked
        .last()
        .and_then(|slowest| main_phase(slowest))
        .map_or(String::new(), |phase| format!(" The slowest, {}.", phase.replacen(' ', ", ", 1)));
    Some(format!(
        "{opening}, {:.1} times as fast as {}: {}.{slowest}",
        time(plain) / time(winner).max(1e-6),
        plain.algorithm,
        reasons.join(", and ")
    ))
}

//! Trying the user's program on the probes, and opening what they find.

use crate::platform::IN_PAGE;
use crate::window::state::{Diagnosis, Opening, WindowState};
use crate::window::{Launch, TabId};

pub fn diagnose(state: &mut WindowState) {
    // A page runs no programs, so it need not carry the probes.
    if let Some((program, _)) = state.registry.program().filter(|_| !IN_PAGE) {
        state.diagnosis = Diagnosis::start(program.clone());
    }
}

/// Like any other scene, it opens only once unsaved edits have been asked about.
pub fn open_finding(state: &mut WindowState, index: usize) {
    let Some(finding) = state.diagnosis.findings().get(index) else { return };
    let launch = Launch {
        tab: Some(TabId::Compare),
        algorithm: Some(finding.algorithm.clone()),
        versus: Some(finding.correct.clone()),
        at: Some(finding.at),
        versus_at: finding.correct_at.map(Into::into),
        pixel: Some((finding.pixel.0.into(), finding.pixel.1.into())),
        ..Launch::default()
    };
    let opening = Opening::new(finding.viewpoint.scene.source.clone(), Some(launch), state.wake);
    state.opening = Some(Opening { tab: Some(TabId::Compare), ..opening });
    state.dialog = None;
}

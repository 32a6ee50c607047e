//! Why a pixel has no history: no face is there, or the view leaves out those that are.

use std::sync::Arc;

use zstep_api::View;

use crate::families::covering;
use crate::text::real;

/// A sentence, for a pixel that no polygon of `view` covers.
pub fn why_uncovered(view: &View, pixel: (u16, u16)) -> String {
    let (near, far) = view.near_and_far();
    let is_covered_between = |near: f64, far: f64| {
        let mut camera = *view.camera();
        camera.near = Some(near);
        camera.far = Some(far);
        let slab = View::new(Arc::clone(view.world()), camera, view.frame().width(), view.frame().height());
        !covering(&slab, pixel).is_empty()
    };
    let at_the_eye = if view.is_perspective() { near * 1e-6 } else { f64::NEG_INFINITY };

    let mut left_out = Vec::new();
    if near.is_finite() && is_covered_between(at_the_eye, near) {
        left_out.push(format!("cut away by `near`, {}", real(near)));
    }
    if view.culls_back_faces() && is_covered_between(near, far) {
        left_out.push("culled as a back face".to_owned());
    }
    if far.is_finite() && is_covered_between(far, f64::INFINITY) {
        left_out.push(format!("cut away by `far`, {}", real(far)));
    }
    if left_out.is_empty() {
        "No face covers its centre.".into()
    } else {
        format!("Every face that would cover its centre is {}.", left_out.join(", or "))
    }
}

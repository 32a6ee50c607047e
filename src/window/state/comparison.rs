//! Where the final pictures of two algorithms differ.

use std::sync::Arc;

use zstep_api::Stop;

use crate::diagnose::differing;
use crate::figure::{Image, Theme};
use crate::platform::{Cancellation, Task};
use crate::run::{ChosenAlgorithm, Viewpoint};

pub struct Difference {
    pub pixels: Vec<(u16, u16)>,
    /// Clear but for those pixels.
    pub overlay: Arc<Image>,
}

type Compared = (Viewpoint, ChosenAlgorithm, ChosenAlgorithm);

#[derive(Default)]
pub struct Comparison {
    compared: Option<Compared>,
    task: Option<Task<Result<Difference, Stop>>>,
    pub difference: Option<Result<Difference, Stop>>,
}

impl Comparison {
    pub fn follow(&mut self, wanted: Compared) {
        if self.compared.as_ref() != Some(&wanted) {
            self.compared = Some(wanted.clone());
            self.difference = None;
            self.task = Some(Task::start(move |outbox| outbox.send(difference(&wanted, &outbox.cancellation))));
        }
        if let Some(found) = self.task.as_mut().and_then(Task::poll) {
            self.difference = Some(found);
            self.task = None;
        }
    }

    pub fn is_busy(&self) -> bool {
        self.task.is_some()
    }
}

fn difference((viewpoint, left, right): &Compared, cancellation: &Cancellation) -> Result<Difference, Stop> {
    let view = viewpoint.view();
    let pixels = differing(&left.render_until(&view, cancellation)?, &right.render_until(&view, cancellation)?);
    let mut overlay = Image::new(viewpoint.size.0, viewpoint.size.1, vec![[0; 4]; view.frame().pixels()]);
    for &(x, y) in &pixels {
        overlay.pixels[usize::from(y) * overlay.width + usize::from(x)] =
            Theme::DARK.picked.gamma_multiply(0.55).to_array();
    }
    Ok(Difference { pixels, overlay: Arc::new(overlay) })
}

//! Where the final pictures of two algorithms differ.

use std::sync::Arc;

use zstep_api::Stop;

use crate::diagnose::{differing, neighbourhood};
use crate::figure::{Image, Theme};
use crate::platform::{Cancellation, Task};
use crate::run::{ChosenAlgorithm, Viewpoint};

pub struct Difference {
    pub pixels: Vec<(u16, u16)>,
    /// Clear but for a rim around those pixels.
    pub rim: Arc<Image>,
}

impl Difference {
    pub fn contains(&self, x: u16, y: u16) -> bool {
        self.pixels.binary_search_by_key(&(y, x), |&(x, y)| (y, x)).is_ok()
    }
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
    let frame = view.frame();
    let mut rim = Image::new(frame.width(), frame.height(), vec![[0; 4]; frame.pixels()]);
    let index = |x: u16, y: u16| usize::from(y) * usize::from(frame.width()) + usize::from(x);
    for &(x, y) in &pixels {
        for (x, y) in neighbourhood((x, y), frame) {
            rim.pixels[index(x, y)] = Theme::DARK.picked.to_array();
        }
    }
    for &(x, y) in &pixels {
        rim.pixels[index(x, y)] = [0; 4];
    }
    Ok(Difference { pixels, rim: Arc::new(rim) })
}

//! How a GPU stores a depth, and how far apart two surfaces must be for it to tell them apart.

use zstep_api::{Event, Phrase, Plot, View};

const POINTS_OF_A_CURVE: u16 = 120;

#[derive(Clone, Copy, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "kebab-case")]
pub enum Format {
    Unorm16,
    Unorm24,
    Float32,
    ReversedFloat32,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Unorm16, Self::Unorm24, Self::Float32, Self::ReversedFloat32];

    pub fn name(self) -> &'static str {
        self.into()
    }

    /// The whole number that stands for the far plane, unless it stores floats.
    fn largest(self) -> Option<f64> {
        match self {
            Self::Unorm16 => Some(65_535.0),
            Self::Unorm24 => Some(16_777_215.0),
            Self::Float32 | Self::ReversedFloat32 => None,
        }
    }
}

/// A format between the near and the far plane of a view.
#[derive(Clone, Copy)]
pub struct Storage {
    format: Format,
    near: f64,
    far: f64,
    is_perspective: bool,
}

/// The distances of the nearest and the farthest corner of the scene's box.
fn reach_of_scene(view: &View) -> (f64, f64) {
    let distances = view.world().bounds().corners().map(|corner| view.screen_from_world(corner).z);
    (distances.into_iter().fold(f64::MAX, f64::min), distances.into_iter().fold(f64::MIN, f64::max))
}

impl Storage {
    /// In perspective the far plane may be infinitely far. Otherwise a plane that the camera lacks touches the scene.
    pub fn new(format: Format, view: &View) -> Self {
        let is_perspective = view.is_perspective();
        let (near, far) = view.near_and_far();
        let (nearest, farthest) = if view.world().bounds().is_empty() { (0.0, 1.0) } else { reach_of_scene(view) };
        let near = if near.is_finite() { near } else { nearest };
        let far = if far.is_finite() || is_perspective { far } else { farthest };
        Self { format, near, far: if far > near { far } else { near + near.abs().max(1.0) }, is_perspective }
    }

    /// d(z): 0 at the near plane and 1 at the far one, or the other way round. In perspective it is linear in 1/z.
    fn d(&self, distance: f64) -> f64 {
        let linear = |distance: f64| if self.is_perspective { distance.recip() } else { distance };
        let (zero, one) =
            if self.format == Format::ReversedFloat32 { (self.far, self.near) } else { (self.near, self.far) };
        ((linear(distance) - linear(zero)) / (linear(one) - linear(zero))).clamp(0.0, 1.0)
    }

    /// What is stored. An `f32` holds every whole number of 24 bits.
    pub fn round(&self, distance: f64) -> f32 {
        self.format.largest().map_or(self.d(distance), |largest| (largest * self.d(distance)).round()) as f32 + 0.0
    }

    pub fn is_nearer(&self, own: f32, stored: f32) -> bool {
        if self.format == Format::ReversedFloat32 { own > stored } else { own < stored }
    }

    /// How far it is from one stored value to the next, at a distance.
    fn gap(&self, distance: f64) -> f64 {
        let stored = self.round(distance);
        let step_of_d = self.format.largest().map_or((stored - stored.next_down()).into(), f64::recip);
        let distance_per_d = if self.is_perspective {
            distance * distance * (self.near.recip() - self.far.recip())
        } else {
            self.far - self.near
        };
        step_of_d * distance_per_d
    }
}

/// The step that plots the gap of each format, the chosen one first.
pub fn plot(chosen: Format, view: &View) -> Event {
    let storage = Storage::new(chosen, view);
    let Storage { near, far, is_perspective, .. } = storage;
    let farthest =
        Some(reach_of_scene(view).1.min(far)).filter(|&it| it > near).unwrap_or(far.min(near + near.abs().max(1.0)));
    // The curves go on past the scene, so that it is not in their corner.
    let end = if is_perspective { far.min(3.0 * farthest) } else { farthest };
    let distance = |share: f64| {
        if is_perspective { near * (end / near).powf(share) } else { near + share * (end - near) }
    };
    let curve = |format: Format| {
        let distances =
            (1..=POINTS_OF_A_CURVE).map(|point| distance(f64::from(point) / f64::from(POINTS_OF_A_CURVE + 1)));
        let points = distances.map(|distance| [distance, Storage { format, ..storage }.gap(distance)]);
        // At the plane where a float is 0, its gap is too small to plot.
        let shown = points
            .filter(|&[distance, _]| format.largest().is_some() || Storage { format, ..storage }.round(distance) > 0.0);
        (format.name().into(), shown.collect())
    };
    let mut plot = Box::<Plot>::default();
    plot.labels = ["depth".into(), "smallest gap".into()];
    plot.logarithmic = [is_perspective, true];
    plot.curves = [chosen].into_iter().chain(Format::ALL.into_iter().filter(|&it| it != chosen)).map(curve).collect();
    plot.is_of_depth_gaps = true;

    let middle = reach_of_scene(view).0.clamp(near, farthest).midpoint(farthest);
    let d = if is_perspective { "(1/near - 1/z) / (1/near - 1/far)" } else { "(z - near) / (far - near)" };
    let stored = match chosen.largest() {
        Some(largest) => format!("{largest} d, rounded"),
        None if chosen == Format::ReversedFloat32 => "1 - d as a float".into(),
        None => "d as a float".into(),
    };
    let gap = storage.gap(middle);
    let gap = if gap < 1e-3 {
        format!("{gap:.1e}")
    } else {
        format!("{gap:.*}", (2.0 - gap.log10().floor()).max(0.0) as usize)
    };
    let text = format!(
        "The buffer holds {stored}, where d = {d}, near = {{}} and far = {{}}. At depth {{}}, {{*}}surfaces less than {gap} apart may tie{{*}}."
    );
    Event::Plotted { plot, phrase: Phrase::new(text).with_depth(near).with_depth(far).with_depth(middle) }
}

//! Lines a user's picture up with the right one, and says where they differ.

use glam::DVec2;
use rustc_hash::FxHashMap;
use zstep_api::Target;

use super::file::{Kind, UserImage};
use super::inside::{Pair, Reading, Verdict};
use crate::diagnose::pixels::{Pixel, neighbourhood, pixels_of};
use crate::diagnose::placement::{Mask, Placement};
use crate::families::{Narrator, covering};
use crate::text::{contrast, count, pluralize};

/// The numbers within the outline are compared only if a reading fits at least this share of them.
const LEAST_FIT: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PixelFault {
    Missing,
    Extra,
    /// Its depth is one that the surface has within a pixel.
    Close,
    /// Its depth, face or colour is another.
    Wrong,
}

pub struct ImageDifference {
    pub placement: Option<Placement>,
    /// In the user's picture, once that is allowed for.
    pub pixels: Vec<(Pixel, PixelFault)>,
    /// Each with its id.
    pub findings: Vec<(&'static str, String)>,
    pub agrees: bool,
    /// Whether what is inside the outline was compared too, and leaves no doubt about any face.
    pub is_thorough: bool,
}

/// The two pictures, with a guess at which of the user's numbers is the background.
struct Both<'a> {
    image: &'a UserImage,
    background: f64,
    right: &'a Target,
    depth: &'a dyn Fn(Pixel) -> f64,
    narrator: &'a Narrator,
}

/// What comes of holding some pixels against each other.
struct Held {
    outline: Vec<(Pixel, PixelFault)>,
    inside: Vec<(Pixel, Pair)>,
}

impl Both<'_> {
    fn is_drawn(&self, pixel: Pixel) -> bool {
        let value = self.image.get(pixel);
        !value.is_nan() && value != self.background
    }

    /// The lesser change to either side, so that the step to another surface does not count.
    fn rise(&self, (x, y): Pixel) -> f64 {
        let change = |(other_x, other_y): Pixel| {
            let is_there = self.right.frame().contains(other_x, other_y);
            if is_there { ((self.depth)((other_x, other_y)) - (self.depth)((x, y))).abs() } else { f64::INFINITY }
        };
        let across = change((x.wrapping_sub(1), y)).min(change((x + 1, y)));
        let down = change((x, y.wrapping_sub(1))).min(change((x, y + 1)));
        [across, down].into_iter().filter(|change| change.is_finite()).sum()
    }

    fn hold(&self, placement: &Placement, pixels: impl Iterator<Item = Pixel>, looks_inside: bool) -> Held {
        let mut held = Held { outline: Vec::new(), inside: Vec::new() };
        for pixel in pixels {
            let source = placement.source(pixel);
            match (self.is_drawn(pixel), self.right.get(source.0, source.1).face()) {
                (false, Some(_)) => held.outline.push((pixel, PixelFault::Missing)),
                (true, None) => held.outline.push((pixel, PixelFault::Extra)),
                (true, Some(face)) if looks_inside && self.image.kind != Kind::Mask => {
                    let has_depths = self.image.kind != Kind::Colours;
                    let rise = if has_depths { self.rise(source) } else { 0.0 };
                    held.inside
                        .push((pixel, Pair { value: self.image.get(pixel), face, depth: (self.depth)(source), rise }));
                }
                _ => {}
            }
        }
        held
    }

    /// A sentence about a hidden face that a wrong pixel would be right for, if there is one.
    fn what_fits(&self, reading: &Reading, source: Pixel, pair: &Pair) -> Option<String> {
        let narrator = self.narrator;
        let (hidden, _) = covering(&narrator.view, source).into_iter().find(|&(polygon, sample)| {
            let instead = Pair { face: polygon.face, depth: narrator.depth(sample), ..*pair };
            polygon.face != pair.face && reading.judge(&instead) == Verdict::Right
        })?;
        let [hidden, front] = [narrator.polygon(hidden), narrator.face(pair.face)];
        Some(format!(" That fits {hidden}, which should be hidden behind {front} there."))
    }

    /// Two faces that have one colour in the user's picture, and show side by side in the right one.
    fn alike_neighbours(&self, colours: &FxHashMap<u32, f64>) -> Option<[u32; 2]> {
        let pairs = self.right.frame().rows().flat_map(|y| self.right.row(y).windows(2));
        let mut faces = pairs.filter_map(|two| Some([two[0].face()?, two[1].face()?]));
        faces.find(|[a, b]| a != b && colours.contains_key(a) && colours.get(a) == colours.get(b))
    }

    /// The placement that the outline shows, or if that is right already, the one that the inside does.
    fn placement(&self) -> Option<Placement> {
        let frame = self.image.frame;
        let drawn = Mask::of(frame, |x, y| self.is_drawn((x, y)));
        let right = Mask::of(frame, |x, y| self.right.get(x, y).face().is_some());
        let by = |looks_inside: bool| {
            Placement::find(&drawn, &right, &|placement, pixels| {
                let held = self.hold(placement, pixels.iter().copied(), looks_inside);
                held.outline.len() + held.read(self.image.kind).1
            })
        };
        by(true).or_else(|| by(false))
    }
}

impl Held {
    /// The best reading of the inside, and how many pixels it leaves wrong.
    fn read(&self, kind: Kind) -> (Reading, usize) {
        let pairs: Vec<Pair> = self.inside.iter().map(|(_, pair)| *pair).collect();
        let reading = Reading::of(&pairs, kind);
        let wrong = pairs.iter().filter(|pair| reading.judge(pair) == Verdict::Wrong).count();
        (reading, wrong)
    }
}

fn commonest(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut counts = FxHashMap::<u64, usize>::default();
    for value in values {
        *counts.entry(value.to_bits()).or_default() += 1;
    }
    counts.into_iter().max_by_key(|&(bits, count)| (count, bits)).map(|(bits, _)| f64::from_bits(bits))
}

/// The numbers that may stand for the background. NaN always does.
fn backgrounds(image: &UserImage, right: &Target) -> Vec<f64> {
    if image.values.iter().any(|value| value.is_nan()) {
        return vec![f64::NAN];
    }
    let frame = image.frame;
    let top_and_bottom = frame.columns().flat_map(|x| [(x, 0), (x, frame.y1 - 1)]);
    let border = top_and_bottom.chain(frame.rows().flat_map(|y| [(0, y), (frame.x1 - 1, y)]));
    let behind = image.values.iter().zip(right.samples()).filter(|(_, sample)| sample.face().is_none());
    let first = image.values[0];
    let is_blank = image.values.iter().all(|&value| value == first);
    // One face that fills the picture has one value everywhere too, but not that of a picture that is only cleared.
    let is_one_face = right.samples().iter().all(|it| it.face().is_some() && it.face() == right.get(0, 0).face());
    let is_cleared = first == if image.is_array { -1.0 } else { 0.0 };
    match image.kind {
        // Where the mask is of the empty pixels, true is the background.
        Kind::Mask => return if is_blank { vec![0.0] } else { vec![0.0, 1.0] },
        _ if is_blank && is_one_face && !is_cleared => return vec![f64::NAN],
        _ => {}
    }
    let mut values = Vec::from_iter(commonest(border.map(|pixel| image.get(pixel))));
    values.extend((!is_blank).then(|| commonest(behind.map(|(&value, _)| value)).unwrap_or(f64::NAN)));
    values.dedup();
    values
}

impl ImageDifference {
    /// The image must be of the picture's size, with its rows in the same order.
    pub fn of(image: &UserImage, right: &Target, narrator: &Narrator) -> Self {
        let Narrator { view, units, .. } = narrator;
        let depth = |(x, y): Pixel| units.sign() * view.distance(right.get(x, y).depth());
        let guesses = backgrounds(image, right).into_iter();
        let all = guesses.map(|background| Self::with(&Both { image, background, right, depth: &depth, narrator }));
        all.min_by_key(|difference| difference.pixels.len()).expect("a picture has a border")
    }

    fn with(both: &Both) -> Self {
        let placement = both.placement();
        let placed = placement.unwrap_or(Placement::in_place(both.image.frame));
        let held = both.hold(&placed, pixels_of(both.image.frame), true);
        let mut findings = Vec::new();
        if let Some(placement) = placement {
            findings.push(("placement", format!("It is {}. The rest allows for that.", placement.describe())));
        }
        findings.push(("outline", tell_outline(both, &placed, &held)));
        let mut difference =
            Self { placement, pixels: held.outline.clone(), findings, agrees: true, is_thorough: true };
        if both.image.kind == Kind::Mask {
            difference.is_thorough = false;
            difference.findings.push(("inside", "It is a mask, so only the outline is compared.".into()));
        } else if !held.inside.is_empty() {
            difference.compare_inside(both, &placed, &held);
        }
        difference.agrees &= difference.placement.is_none() && difference.pixels.is_empty();
        difference
    }

    fn compare_inside(&mut self, both: &Both, placement: &Placement, held: &Held) {
        let kind = both.image.kind;
        let (reading, wrong) = held.read(kind);
        if wrong as f64 > (1.0 - LEAST_FIT) * held.inside.len() as f64 {
            let text = match kind {
                Kind::Real => "Its numbers are not the scene's depths on any scale of z or 1/z.",
                _ => {
                    "Its faces have neither one colour each nor the greys of their depths, so only the outline is compared."
                }
            };
            self.agrees &= kind != Kind::Real;
            self.is_thorough = false;
            return self.findings.push(("inside", text.into()));
        }
        let judged = |verdict: Verdict| {
            held.inside.iter().filter(|(_, pair)| reading.judge(pair) == verdict).collect::<Vec<_>>()
        };
        let close = judged(Verdict::Close);
        let wrong = judged(Verdict::Wrong);
        self.pixels.extend(close.iter().map(|(pixel, _)| (*pixel, PixelFault::Close)));
        self.pixels.extend(wrong.iter().map(|(pixel, _)| (*pixel, PixelFault::Wrong)));
        let all = pluralize(held.inside.len(), "pixel");
        let (id, mut text) = match &reading {
            Reading::Faces => ("faces", "Its numbers are face numbers.".to_owned()),
            Reading::Colours(_) => ("colours", "It was read as having one colour for each face.".to_owned()),
            Reading::Depths { .. } => {
                ("depths", format!("Its numbers are depths: {}.", reading.formula().unwrap_or_default()))
            }
        };
        if let Some(((x, y), pair)) = wrong.first() {
            let (own, expected) = contrast(pair.value, reading.expected(pair));
            let detail = match reading {
                Reading::Colours(_) => format!("have another than most of their face, first ({x}, {y})"),
                Reading::Faces => format!("differ: ({x}, {y}) has {} for {}", pair.value, pair.face),
                Reading::Depths { .. } => format!("differ: ({x}, {y}) has {own} for {expected}"),
            };
            text += &format!(" Of the {all} that both draw, {} {detail}.", count(wrong.len()));
            text += &both.what_fits(&reading, placement.source((*x, *y)), pair).unwrap_or_default();
        } else if close.is_empty() {
            text += &format!(" That holds in all {all} that both draw.");
        }
        if !close.is_empty() {
            let some = pluralize(close.len(), "pixel");
            text += &format!(" In {some} the depth is off by no more than it changes within a pixel.");
        }
        if let Reading::Colours(colours) = &reading
            && let Some([a, b]) = both.alike_neighbours(colours).map(|faces| faces.map(|face| both.narrator.face(face)))
        {
            self.is_thorough = false;
            text += &format!(
                " It has one colour where {a} and {b} should show: they are coloured alike, or one has taken the other's place."
            );
        }
        self.findings.push((id, text));
    }
}

fn tell_outline(both: &Both, placement: &Placement, held: &Held) -> String {
    let Some(((x, y), _)) = held.outline.first() else { return "Its outline is right in every pixel.".into() };
    if !pixels_of(both.image.frame).any(|pixel| both.is_drawn(pixel)) {
        return "It shows nothing but its background.".into();
    }
    let is_on_outline = |&(pixel, _): &(Pixel, PixelFault)| {
        let source = placement.source(pixel);
        let is_empty = |(x, y): Pixel| both.right.get(x, y).face().is_none();
        neighbourhood(source, both.right.frame()).any(|other| is_empty(other) != is_empty(source))
    };
    let missing = held.outline.iter().filter(|(_, fault)| *fault == PixelFault::Missing).count();
    let extra = count(held.outline.len() - missing);
    let place = match held.outline.iter().find(|fault| !is_on_outline(fault)) {
        None => format!("All are next to the right outline, as with another fill rule; the first is ({x}, {y})"),
        Some(((x, y), _)) => format!("Not all are next to the right outline: ({x}, {y}) is not"),
    };
    let doubt =
        if placement.scale == DVec2::ONE { "" } else { " The scale is only roughly known, which may be the cause." };
    format!("Its outline lacks {}, and has {extra} too many. {place}.{doubt}", pluralize(missing, "pixel"))
}

//! Holds a picture against a scene's `expect` list.

use rustc_hash::FxHashMap;
use zstep_api::{Silent, Target, View};

use super::{Diagnostic, Expect, Scene};
use crate::platform::give_way;
use crate::text::count;

/// How an object shows in a picture.
#[derive(Clone, Copy)]
struct Shown {
    first: (u16, u16),
    pixels: usize,
}

impl Scene {
    /// The expectations that do not hold in a picture from the first camera, at the scene's own size.
    /// Each comes with its index. `Culled` is about a run, and is not judged here.
    pub fn failed_expectations(&self, picture: &Target) -> Vec<(usize, Diagnostic)> {
        if self.file.expect.is_empty() {
            return Vec::new();
        }
        let text = self.scene_text();
        let shown = self.shown_in(picture);
        let entries = self.file.expect.iter().zip(text.root().at("expect").items());
        let failures = entries.enumerate().filter_map(|(index, (expect, item))| {
            let error = text.error(item.value, self.failure(expect, picture, &shown)?);
            let error = match expect.pixel().or_else(|| Some(shown.get(expect.name()?)?.first)) {
                Some((x, y)) => error.help(format!("`zstep explain` with `--pixel {x},{y}` tells why")),
                None => error.help("it is covered, turned away, too thin or out of view"),
            };
            Some((index, error))
        });
        failures.collect()
    }

    fn failure(&self, expect: &Expect, picture: &Target, shown: &FxHashMap<String, Shown>) -> Option<String> {
        match (expect, expect.pixel()) {
            (Expect::Visible(name), _) => {
                (!shown.contains_key(name)).then(|| format!("`{name}` should be visible, but no pixel shows it"))
            }
            (Expect::Hidden(name), _) => shown.get(name).map(|Shown { first, pixels }| match pixels {
                1 => format!("`{name}` should be hidden, but pixel {first:?} shows it"),
                _ => format!("`{name}` should be hidden, but {} pixels show it, such as {first:?}", count(*pixels)),
            }),
            (_, pixel) => {
                let (x, y) = pixel?;
                let face =
                    (x < picture.frame().x1 && y < picture.frame().y1).then(|| picture.get(x, y).face()).flatten();
                (face.map(|face| self.object_name(face)).as_deref() != expect.name()).then(|| {
                    let [wanted, shown] = [expect.name().map(str::to_owned), face.map(|face| self.face_name(face))]
                        .map(|name| name.map_or("the background".to_owned(), |name| format!("`{name}`")));
                    format!("pixel ({x}, {y}) should show {wanted}, but shows {shown}")
                })
            }
        }
    }

    /// For each name that is visible.
    fn shown_in(&self, picture: &Target) -> FxHashMap<String, Shown> {
        let polygons = self.file.polygons.len();
        let mut objects = vec![None; polygons + self.file.models.len()];
        for y in 0..picture.frame().y1 {
            give_way();
            for (face, x) in picture.row(y).iter().zip(0..).filter_map(|(sample, x)| Some((sample.face()?, x))) {
                let object = self.model_of(face).map_or(face as usize, |(model, _)| polygons + model);
                objects[object].get_or_insert(Shown { first: (x, y), pixels: 0 }).pixels += 1;
            }
        }
        let mut named = FxHashMap::<String, Shown>::default();
        for (name, shown) in self.file.object_names().zip(objects).filter_map(|(name, shown)| Some((name, shown?))) {
            named.entry(name).or_insert(Shown { pixels: 0, ..shown }).pixels += shown.pixels;
        }
        named
    }

    /// The pixels that an expectation is about: its own, those that show its object, or if none does, those that would.
    pub fn pixels_about(&self, expect: &Expect, view: &View, picture: &Target) -> Vec<(u16, u16)> {
        let (None, Some(name)) = (expect.pixel(), expect.name()) else { return expect.pixel().into_iter().collect() };
        let faces = self.faces_named(name);
        let showing = |picture: &Target| -> Vec<_> {
            let frame = picture.frame();
            let pixels = frame.rows().flat_map(|y| frame.columns().map(move |x| (x, y)));
            pixels.filter(|&(x, y)| picture.get(x, y).face().is_some_and(|face| faces.contains(face))).collect()
        };
        if let Expect::Hidden(_) = expect {
            return showing(picture);
        }
        let mut alone = Target::new(view.frame());
        let _ = faces.each_polygon(view, |polygon| alone.scan_convert(polygon, &mut Silent).map(drop));
        showing(&alone)
    }
}

//! `diff --image`.

use std::io::Write;
use std::path::Path;

use serde_json::{Value, json};

use super::common::{self, Answer, Outcome};
use super::terminal::note;
use crate::diagnose::{ImageDifference, PixelFault, Placement, UserImage};
use crate::export::check_outputs;
use crate::families::Narrator;
use crate::figure::{Coloring, Image, Look, spotlighting};
use crate::platform::files::write_all;
use crate::run::{ChosenAlgorithm, Viewpoint};
use crate::text::{pluralize, printable};

pub const PINK: [u8; 3] = [255, 110, 220];

/// Each kind of pixel, with its id, its colour, and what that colour means.
const MARKS: [(PixelFault, &str, [u8; 3], &str); 4] = [
    (PixelFault::Missing, "missing", [70, 160, 255], "blue is missing"),
    (PixelFault::Extra, "extra", [255, 200, 40], "yellow is too much"),
    (PixelFault::Wrong, "wrong", PINK, "pink differs inside the outline"),
    (PixelFault::Close, "close", [150, 150, 150], "grey is only a little off"),
];

pub struct Request<'a> {
    pub path: &'a Path,
    /// Whether `--size` was given.
    pub has_size: bool,
    pub output: Option<&'a Path>,
    pub json: bool,
}

pub fn run(request: &Request, mut viewpoint: Viewpoint, algorithm: &ChosenAlgorithm, out: &mut dyn Write) -> Outcome {
    let &Request { path, output, .. } = request;
    check_outputs(&Vec::from_iter(output.map(|path| (path, "png"))), &[path.to_owned()])?;
    let name = printable(&path.display().to_string());
    let mut image = UserImage::read(path)?;
    if viewpoint.y_up() && !image.is_array {
        image.turn_over();
    }
    let (own_width, own_height) = viewpoint.size;
    let enlarged = image.shrink_to(viewpoint.size);
    let mut findings = Vec::from_iter(enlarged.map(|side| {
        (
            "size",
            format!(
                "It is a picture of {own_width} x {own_height}, enlarged {side} times, and is compared at that size."
            ),
        )
    }));
    if image.frame != viewpoint.frame() {
        let size = format!("{} x {}", image.frame.width(), image.frame.height());
        if request.has_size {
            return Err(format!("{name} is {size}, which --size is not; without it, the file's size is taken").into());
        }
        findings.push((
            "size",
            format!("It is {size}, so the scene is drawn at that size and not at {own_width} x {own_height}."),
        ));
        viewpoint.size = (image.frame.width(), image.frame.height());
    }
    let view = viewpoint.view();
    let right = algorithm.render(&view)?;
    let difference = ImageDifference::of(&image, &right, &Narrator::new(&viewpoint, algorithm));
    findings.extend(difference.findings.iter().cloned());
    let count = |fault: PixelFault| difference.pixels.iter().filter(|(_, other)| *other == fault).count();

    if request.json {
        let counts: serde_json::Map<String, Value> =
            MARKS.iter().map(|&(fault, id, ..)| (id.into(), count(fault).into())).collect();
        let answer = json!({
            "image": path.to_string_lossy(), "reference": algorithm.to_string(), "agree": difference.agrees,
            "pixels": view.frame().pixels(), "differing_pixels": difference.pixels.len(), "counts": counts,
            "placement": difference.placement.map(placement_as_json), "findings": common::findings_as_json(&findings),
        });
        writeln!(out, "{answer:#}")?;
    } else {
        let verb = match (difference.agrees, difference.is_thorough) {
            (false, _) => "differs from",
            (true, true) => "agrees with",
            (true, false) => "agrees, as far as it can be compared, with",
        };
        writeln!(out, "{name} {verb} the {} of {algorithm}.", pluralize(view.frame().pixels(), "pixel"))?;
        for (_, text) in &findings {
            writeln!(out, "{text}")?;
        }
    }
    out.flush()?;
    if let Some(output) = output {
        let shaded = Coloring::of(&viewpoint.scene, &view).paint(Look::Shaded, &right, &[]);
        write_all(&[(output.to_owned(), marked(&shaded, &difference).upright(viewpoint.y_up()).png())])?;
        let used: Vec<&str> = MARKS.iter().filter(|mark| count(mark.0) > 0).map(|mark| mark.3).collect();
        if !used.is_empty() {
            note(&format!("in {}, {}", output.display(), used.join(", ")));
        }
    } else if !difference.pixels.is_empty() && !request.json {
        note("-o F.png writes the differences as a picture");
    }
    Ok(if difference.agrees { Answer::Done } else { Answer::Different })
}

/// The right picture, placed as the user's is, with the differences on it.
fn marked(shaded: &Image, difference: &ImageDifference) -> Image {
    let placed = |index: usize| {
        let pixel = ((index % shaded.width) as u16, (index / shaded.width) as u16);
        let (x, y) = difference.placement.map_or(pixel, |placement| placement.source(pixel));
        shaded.pixels[usize::from(y) * shaded.width + usize::from(x)]
    };
    let colour = |fault: PixelFault| MARKS.iter().find(|mark| mark.0 == fault).map_or(PINK, |mark| mark.2);
    let image = Image::new(shaded.width, shaded.height, (0..shaded.pixels.len()).map(placed));
    spotlighting(image, difference.pixels.iter().map(|&(pixel, fault)| (pixel, colour(fault))))
}

pub fn placement_as_json(placement: Placement) -> Value {
    let Placement { mirrored, scale, shift, .. } = placement;
    json!({"mirrored": mirrored.x, "upside_down": mirrored.y, "scale": scale.to_array(), "shift": shift.to_array()})
}

//! The choices in which correct rasterizers differ.

use glam::{DVec2, IVec2};
use zstep_api::{Choice, Options};

/// A choice with the word that an option has for each value. The first is zstep's own.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($value:ident = $word:literal),* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name { $($value),* }

        impl Default for $name {
            fn default() -> Self {
                Self::ALL[0]
            }
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$value),*];
            const WORDS: &[&str] = &[$($word),*];

            fn named(word: &str) -> Self {
                Self::ALL[Self::WORDS.iter().position(|known| *known == word).unwrap_or(0)]
            }
        }
    };
}

choice!(
    /// Where a pixel is sampled. `IntegerUp` is what integer samples become when y is turned over before drawing.
    /// `IntegerY` is what rounding both ends of a span on a whole row comes to, if the right one is left out.
    Samples { Centre = "centre", Integer = "integer", IntegerUp = "integer-up", IntegerY = "integer-y" }
);
choice!(
    /// How vertices are made whole. `CutUp` is what cutting becomes when y is turned over first.
    /// `HalfAdded` is `int(x + 0.5)`, which differs from rounding below 0.
    Vertices { Exact = "exact", Cut = "cut", Rounded = "rounded", HalfAdded = "half-added", CutUp = "cut-up", CutY = "cut-y", RoundedY = "rounded-y" }
);
choice!(
    /// The edges, other than horizontal ones, on which a sample is inside. `Rounded` rounds both ends of a span,
    /// and includes both.
    Sides { Left = "left", Right = "right", Both = "both", Rounded = "rounded" }
);
choice!(
    /// The horizontal edges on which a sample is inside.
    Ends { Top = "top", Bottom = "bottom", Both = "both" }
);
choice!(
    /// Which of two polygons at one depth shows.
    Ties { Earlier = "earlier", Later = "later" }
);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Conventions {
    pub samples: Samples,
    pub vertices: Vertices,
    pub sides: Sides,
    pub ends: Ends,
    pub ties: Ties,
    /// Its picture is turned back before anything else is judged.
    pub y_up: bool,
    /// How far off it draws everything. That is a fault, but the rest is judged by it too.
    pub shift: IVec2,
}

impl Conventions {
    pub fn choices() -> [Choice; 5] {
        [
            Choice::words(
                "samples",
                Samples::WORDS,
                "At (x + 0.5, y + 0.5), at (x, y), at (x, y + 1), or at (x + 0.5, y)",
            ),
            Choice::words("corners", Vertices::WORDS, "How vertices are made whole numbers, if they are"),
            Choice::words("sides", Sides::WORDS, "On which of these edges a sample is inside"),
            Choice::words("ends", Ends::WORDS, "On which horizontal edges a sample is inside"),
            Choice::words("ties", Ties::WORDS, "Which polygon shows where depths are equal"),
        ]
    }

    pub fn of(options: &Options) -> Self {
        Self {
            samples: Samples::named(options.get("samples")),
            vertices: Vertices::named(options.get("corners")),
            sides: Sides::named(options.get("sides")),
            ends: Ends::named(options.get("ends")),
            ties: Ties::named(options.get("ties")),
            ..Self::default()
        }
    }

    /// The inverse of [`Self::of`].
    pub fn options(self) -> [(&'static str, &'static str); 5] {
        [
            ("samples", Samples::WORDS[self.samples as usize]),
            ("corners", Vertices::WORDS[self.vertices as usize]),
            ("sides", Sides::WORDS[self.sides as usize]),
            ("ends", Ends::WORDS[self.ends as usize]),
            ("ties", Ties::WORDS[self.ties as usize]),
        ]
    }

    /// Where pixel (0, 0) is sampled.
    pub fn offset(self) -> DVec2 {
        let unshifted = match self.samples {
            Samples::Centre => DVec2::splat(0.5),
            Samples::Integer => DVec2::ZERO,
            Samples::IntegerUp => DVec2::Y,
            Samples::IntegerY => DVec2::X / 2.0,
        };
        unshifted - self.shift.as_dvec2()
    }

    pub fn sample(self, (x, y): (u16, u16)) -> DVec2 {
        DVec2::new(x.into(), y.into()) + self.offset()
    }

    /// Whether it makes the ends of a span whole by rounding.
    pub fn rounds_spans(self) -> bool {
        self.sides == Sides::Rounded || self.samples == Samples::IntegerY
    }

    /// Where the program puts a vertex.
    pub fn vertex(self, at: DVec2) -> DVec2 {
        match self.vertices {
            Vertices::Exact => at,
            Vertices::Cut => at.trunc(),
            Vertices::Rounded => at.round(),
            Vertices::HalfAdded => (at + 0.5).trunc(),
            Vertices::CutUp => DVec2::new(at.x.trunc(), at.y.ceil()),
            Vertices::CutY => at.with_y(at.y.trunc()),
            Vertices::RoundedY => at.with_y(at.y.round()),
        }
    }

    /// Each way in which they differ from zstep's: its id if it has one, and what the program does.
    pub fn differences(self) -> Vec<(Option<&'static str>, String)> {
        let samples = match self.samples {
            Samples::Centre => None,
            Samples::Integer => Some("samples pixel (x, y) at (x, y), not at its centre"),
            Samples::IntegerUp => Some("samples a pixel at its lower left corner, not at its centre"),
            Samples::IntegerY => Some("samples pixel (x, y) at (x + 0.5, y), not at its centre"),
        };
        let vertices = match self.vertices {
            Vertices::Exact => None,
            Vertices::Cut | Vertices::CutUp => Some("cuts vertices to whole pixels"),
            Vertices::Rounded | Vertices::HalfAdded => Some("rounds vertices to whole pixels"),
            Vertices::CutY => Some("cuts the y of each vertex to a whole row"),
            Vertices::RoundedY => Some("rounds the y of each vertex to a whole row"),
        };
        let sides = ["left", "right", "left, right", ""][self.sides as usize];
        let ends = ["or top", "or bottom", "top or bottom"][self.ends as usize];
        let edges = match (self.sides, self.ends) {
            (Sides::Left, Ends::Top) => None,
            (Sides::Rounded, _) => Some("rounds both ends of a span, and draws both".into()),
            (Sides::Both, Ends::Both) => Some("counts a sample on any edge as inside".into()),
            (_, Ends::Both) => Some(format!("counts a sample on a {sides}, {ends} edge as inside")),
            _ => Some(format!("counts a sample on a {sides} {ends} edge as inside")),
        };
        let ties = (self.ties == Ties::Later).then_some("lets the later polygon win a tie in depth");
        let all = [
            (Some("y-up"), self.y_up.then(|| "writes its rows from the bottom".into())),
            (Some("integer-samples"), samples.map(String::from)),
            (Some("whole-corners"), vertices.map(String::from)),
            (matches!(self.sides, Sides::Both | Sides::Rounded).then_some("closed-edges"), edges),
            (Some("later-wins-ties"), ties.map(String::from)),
        ];
        all.into_iter().filter_map(|(id, text)| Some((id, text?))).collect()
    }
}

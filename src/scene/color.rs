//! Colours, as scene files write them.

use std::fmt;

use serde::de::{self, Deserialize, Deserializer, SeqAccess, Visitor};

/// Red, green and blue, from 0 to 255.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Rgb(pub [u8; 3]);

/// Okabe and Ito's colours, which colour-blind people can tell apart, without their black.
pub const POLYGON_COLORS: [Rgb; 7] = [
    Rgb([0xd5, 0x5e, 0x00]),
    Rgb([0x56, 0xb4, 0xe9]),
    Rgb([0x00, 0x9e, 0x73]),
    Rgb([0xe6, 0x9f, 0x00]),
    Rgb([0xcc, 0x79, 0xa7]),
    Rgb([0x00, 0x72, 0xb2]),
    Rgb([0xf0, 0xe4, 0x42]),
];

pub(super) const MODEL_GREY: Rgb = Rgb([0xc8, 0xc8, 0xc8]);
pub(super) const BACKGROUND: Rgb = Rgb([0x10, 0x14, 0x18]);

impl Rgb {
    /// Reads `#rrggbb`.
    pub fn from_hex(text: &str) -> Option<Self> {
        let is_hex = |digits: &&str| digits.len() == 6 && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
        let [_, channels @ ..] =
            u32::from_str_radix(text.trim().strip_prefix('#').filter(is_hex)?, 16).ok()?.to_be_bytes();
        Some(Self(channels))
    }
}

impl fmt::Display for Rgb {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [red, green, blue] = self.0;
        write!(out, "#{red:02x}{green:02x}{blue:02x}")
    }
}

impl<'de> Deserialize<'de> for Rgb {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(HexOrTriple)
    }
}

struct HexOrTriple;

impl<'de> Visitor<'de> for HexOrTriple {
    type Value = Rgb;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a colour, \"#rrggbb\" or (r, g, b) in whole numbers from 0 to 255,")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Rgb, E> {
        Rgb::from_hex(text).ok_or_else(|| E::invalid_value(de::Unexpected::Str(text), &self))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut numbers: A) -> Result<Rgb, A::Error> {
        let mut channels = [0; 3];
        for (index, channel) in channels.iter_mut().enumerate() {
            let number: f64 = numbers.next_element()?.ok_or_else(|| de::Error::invalid_length(index, &self))?;
            *channel = number as u8;
            if f64::from(*channel) != number {
                return Err(de::Error::invalid_value(de::Unexpected::Other(&number.to_string()), &self));
            }
        }
        Ok(Rgb(channels))
    }
}

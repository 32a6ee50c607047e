//! One vertex or one face of a PLY file: the few properties that are of use here.

use glam::{DVec3, Vec3};
use ply_rs_bw::ply::{ElementDef, Property, PropertyAccess, PropertyAccessResult, PropertyType, ScalarType};

use crate::scene::Diagnostic;
use crate::scene::diagnostic::Document;
use crate::scene::import::numbers;
use crate::scene::import::statements::Statement;

pub(super) struct Row {
    pub position: DVec3,
    /// Not a number, where the row has none.
    pub color: Vec3,
    pub indices: Vec<i64>,
}

fn lists_vertex_indices(name: &str) -> bool {
    matches!(name, "vertex_indices" | "vertex_index")
}

impl Row {
    /// A property that an element must have, and does not.
    pub fn lacking_in(element: &ElementDef) -> Option<&'static str> {
        let is_list = |name: &str| Some(matches!(element.properties.get(name)?.data_type, PropertyType::List(..)));
        match element.name.as_str() {
            "vertex" if ["x", "y", "z"].iter().any(|axis| is_list(axis) != Some(false)) => {
                Some("for each of x, y and z")
            }
            "face" | "tristrips"
                if !element.properties.keys().any(|name| lists_vertex_indices(name) && is_list(name) == Some(true)) =>
            {
                Some("`list ... vertex_indices`")
            }
            _ => None,
        }
    }

    /// A line of a text file. What is of no use here may be broken.
    pub fn of_line(document: &Document, line: &Statement, element: &ElementDef) -> Result<Self, Diagnostic> {
        let mut row = Self::new();
        let mut words = line.all_words();
        for (name, property) in &element.properties {
            if matches!(property.data_type, PropertyType::List(..)) && lists_vertex_indices(name) {
                line.counted_indices(document, &mut words, &mut row.indices)?;
                continue;
            }
            let word = words.next().ok_or_else(|| {
                let error = document.error(line.span.clone(), format!("this line ends before its `{name}`"));
                error.help(
                    "it must have a number for each property in the header; if the file ends here, it was cut short",
                )
            })?;
            match &property.data_type {
                PropertyType::List(..) => {
                    for _ in words.by_ref().take(numbers::whole(word).unwrap_or(0).clamp(0, i32::MAX.into()) as usize) {
                    }
                }
                PropertyType::Scalar(kind) if matches!(name.as_str(), "x" | "y" | "z") => {
                    row.set(name, kind, line.coordinate(document, word)?);
                }
                PropertyType::Scalar(kind) => row.set(name, kind, numbers::real(word).unwrap_or(f64::NAN)),
            }
        }
        Ok(row)
    }

    fn set(&mut self, name: &str, kind: &ScalarType, value: f64) {
        let channel = || match kind {
            ScalarType::UChar => value as f32 / 255.0,
            ScalarType::UShort => value as f32 / 65535.0,
            _ => value as f32,
        };
        match name {
            "x" => self.position.x = value,
            "y" => self.position.y = value,
            "z" => self.position.z = value,
            "red" | "r" | "diffuse_red" => self.color.x = channel(),
            "green" | "g" | "diffuse_green" => self.color.y = channel(),
            "blue" | "b" | "diffuse_blue" => self.color.z = channel(),
            _ => {}
        }
    }
}

fn widened<T: Into<i64>>(list: Vec<T>) -> Vec<i64> {
    list.into_iter().map(T::into).collect()
}

/// How the `ply-rs-bw` crate hands over a row of a binary file.
impl PropertyAccess for Row {
    fn new() -> Self {
        Self { position: DVec3::ZERO, color: Vec3::NAN, indices: Vec::new() }
    }

    fn set_property(&mut self, name: &str, property: Property) -> PropertyAccessResult {
        match property {
            Property::Char(value) => self.set(name, &ScalarType::Char, value.into()),
            Property::UChar(value) => self.set(name, &ScalarType::UChar, value.into()),
            Property::Short(value) => self.set(name, &ScalarType::Short, value.into()),
            Property::UShort(value) => self.set(name, &ScalarType::UShort, value.into()),
            Property::Int(value) => self.set(name, &ScalarType::Int, value.into()),
            Property::UInt(value) => self.set(name, &ScalarType::UInt, value.into()),
            Property::Float(value) => self.set(name, &ScalarType::Float, value.into()),
            Property::Double(value) => self.set(name, &ScalarType::Double, value),
            _ if !lists_vertex_indices(name) => {}
            Property::ListChar(list) => self.indices = widened(list),
            Property::ListUChar(list) => self.indices = widened(list),
            Property::ListShort(list) => self.indices = widened(list),
            Property::ListUShort(list) => self.indices = widened(list),
            Property::ListInt(list) => self.indices = widened(list),
            Property::ListUInt(list) => self.indices = widened(list),
            Property::ListFloat(_) | Property::ListDouble(_) => return PropertyAccessResult::UnsupportedType,
        }
        PropertyAccessResult::Set
    }
}

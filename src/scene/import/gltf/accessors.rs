//! glTF's typed lists of numbers. Every count and offset is held against the bytes that are really there.

use glam::DVec4;
use gltf_json::accessor::{Accessor, ComponentType, GenericComponentType, IndexComponentType};
use gltf_json::buffer::View;
use gltf_json::validation::Checked::Valid;
use gltf_json::{Buffer, Index};
use rustc_hash::FxHashMap;

use super::buffers::Buffers;
use super::file::{File, item};
use crate::scene::Diagnostic;
use crate::scene::import::faults;
use crate::text::{count, pluralize};

/// Evenly spaced items of up to four numbers.
#[derive(Clone, Copy)]
struct Items<'a> {
    bytes: &'a [u8],
    stride: usize,
    kind: ComponentType,
    width: usize,
}

impl Items<'_> {
    #[inline]
    fn get(&self, index: usize) -> DVec4 {
        let mut item = DVec4::ZERO;
        for place in 0..self.width {
            let bytes = &self.bytes[index * self.stride + place * self.kind.size()..];
            item[place] = match self.kind {
                ComponentType::I8 => (bytes[0] as i8).into(),
                ComponentType::U8 => bytes[0].into(),
                ComponentType::I16 => i16::from_le_bytes([bytes[0], bytes[1]]).into(),
                ComponentType::U16 => u16::from_le_bytes([bytes[0], bytes[1]]).into(),
                ComponentType::U32 => u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(),
                ComponentType::F32 => f32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]).into(),
            };
        }
        item
    }
}

/// The items of one accessor.
pub(super) struct List<'a> {
    pub count: usize,
    /// With none, an item is zero unless it is replaced.
    items: Option<Items<'a>>,
    replaced: FxHashMap<usize, DVec4>,
    /// What stands for 1, if the numbers are shares.
    full: Option<f64>,
}

impl List<'_> {
    /// The index must be below the count.
    #[inline]
    pub fn get(&self, index: usize) -> DVec4 {
        let item = self.replaced.get(&index).copied().or_else(|| Some(self.items?.get(index))).unwrap_or_default();
        self.full.map_or(item, |full| (item / full).max(DVec4::NEG_ONE))
    }
}

/// The accessors that the model uses, each checked once.
pub(super) struct Accessors<'a>(FxHashMap<usize, List<'a>>);

impl<'a> Accessors<'a> {
    pub fn read(
        name: &str,
        file: &'a File,
        buffers: &'a Buffers<'a>,
        wanted: &[Index<Accessor>],
    ) -> Result<Self, Diagnostic> {
        let mut reader = Reader { name, file, buffers, replacements: 0 };
        let lists = wanted.iter().map(|&index| Ok((index.value(), reader.list(index)?)));
        lists.collect::<Result<_, _>>().map(Self)
    }

    /// It must have been wanted.
    pub fn get(&self, index: Index<Accessor>) -> &List<'a> {
        &self.0[&index.value()]
    }
}

/// The buffers that these accessors lie in. Bad indices are left for [`Accessors::read`] to report.
pub(super) fn buffers_of(file: &File, accessors: &[Index<Accessor>]) -> impl Iterator<Item = Index<Buffer>> {
    let views = accessors.iter().filter_map(|index| file.accessors.get(index.value())).flat_map(|accessor| {
        let sparse = accessor.sparse.iter().flat_map(|sparse| [sparse.indices.buffer_view, sparse.values.buffer_view]);
        accessor.buffer_view.into_iter().chain(sparse)
    });
    views.filter_map(|view| Some(file.buffer_views.get(view.value())?.buffer))
}

struct Reader<'a, 'n> {
    name: &'n str,
    file: &'a File,
    buffers: &'a Buffers<'a>,
    /// How many items sparse accessors have replaced so far.
    replacements: u64,
}

impl<'a> Reader<'a, '_> {
    fn list(&mut self, index: Index<Accessor>) -> Result<List<'a>, Diagnostic> {
        let name = self.name;
        let broken =
            |cause: &str| Diagnostic::in_file(name, format!("accessor {index} {cause}")).help(faults::FETCH_AGAIN);
        let accessor = item(name, &self.file.accessors, index, "accessor")?;
        let (Valid(GenericComponentType(kind)), Valid(shape)) = (accessor.component_type, accessor.type_) else {
            return Err(broken("has an unknown `componentType` or `type`"));
        };
        let width = shape.multiplicity().min(4);
        let offset = accessor.byte_offset.map_or(0, |offset| offset.0);
        let items = accessor.buffer_view.map(|view| self.items(index, view, offset, accessor.count.0, kind, width));
        let items = items.transpose()?;

        let mut replaced = FxHashMap::default();
        match &accessor.sparse {
            Some(sparse) => {
                let Valid(IndexComponentType(place_kind)) = sparse.indices.component_type else {
                    return Err(broken("has an unknown `componentType`"));
                };
                let count = sparse.count.0;
                let places =
                    self.items(index, sparse.indices.buffer_view, sparse.indices.byte_offset.0, count, place_kind, 1)?;
                let values =
                    self.items(index, sparse.values.buffer_view, sparse.values.byte_offset.0, count, kind, width)?;
                self.replacements += count;
                if self.replacements > self.buffers.total_bytes() {
                    return Err(broken("replaces more items, with those before it, than the file can hold"));
                }
                replaced.extend((0..count as usize).map(|at| (places.get(at).x as usize, values.get(at))));
            }
            None if items.is_none() => return Err(self.file.compression(name).unwrap_or(broken("has no data"))),
            None => {}
        }
        let full = match kind {
            ComponentType::I8 => 127.0,
            ComponentType::U8 => 255.0,
            ComponentType::I16 => 32767.0,
            ComponentType::U16 => 65535.0,
            ComponentType::U32 | ComponentType::F32 => 1.0,
        };
        let count = i32::try_from(accessor.count.0).map_err(|_| broken("has more items than a model can have"))?;
        Ok(List { count: count as usize, items, replaced, full: (accessor.normalized && full > 1.0).then_some(full) })
    }

    fn items(
        &self,
        accessor: Index<Accessor>,
        index: Index<View>,
        offset: u64,
        items: u64,
        kind: ComponentType,
        width: usize,
    ) -> Result<Items<'a>, Diagnostic> {
        let view = item(self.name, &self.file.buffer_views, index, "buffer view")?;
        let buffer = self.buffers.bytes_of(item(self.name, &self.file.buffers, view.buffer, "buffer")?);
        let start = view.byte_offset.map_or(0, |offset| offset.0);
        let bytes = part_of(buffer, start, view.byte_length.0).ok_or_else(|| {
            let end = count(start.saturating_add(view.byte_length.0));
            let how =
                format!("buffer {} has {}, and view {index} needs {end}", view.buffer, pluralize(buffer.len(), "byte"));
            faults::cut_short(self.name, &how)
        })?;
        let size = kind.size() * width;
        let stride = view.byte_stride.map_or(0, |stride| stride.0).max(size);
        let length =
            items.checked_sub(1).map_or(0, |gaps| gaps.saturating_mul(stride as u64).saturating_add(size as u64));
        let bytes = part_of(bytes, offset, length).ok_or_else(|| {
            let cause =
                format!("buffer view {index} is too short for the {} of accessor {accessor}", pluralize(items, "item"));
            Diagnostic::in_file(self.name, cause).help(faults::FETCH_AGAIN)
        })?;
        Ok(Items { bytes, stride, kind, width })
    }
}

fn part_of(bytes: &[u8], start: u64, length: u64) -> Option<&[u8]> {
    bytes.get(usize::try_from(start).ok()?..)?.get(..usize::try_from(length).ok()?)
}

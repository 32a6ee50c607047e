use std::sync::OnceLock;

use glam::{DVec3, Vec4};

use super::{Outline, Shape};
use crate::rule::LANES;
use crate::structures::prefetch;
use crate::{Bounds, bytes_of};

/// The most vertices that a face may have.
pub const MAX_CORNERS: usize = 10_000;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PatchFace {
    /// The face's number within its mesh.
    pub number: u32,
    /// A triangle's indices into the patch's positions, or `[NOT_A_TRIANGLE, index of the outline, 0]`.
    pub vertices: [u32; 3],
}

const NOT_A_TRIANGLE: u32 = u32::MAX;

impl PatchFace {
    #[inline]
    pub fn triangle(&self) -> Option<[u32; 3]> {
        (self.vertices[0] != NOT_A_TRIANGLE).then_some(self.vertices)
    }
}

/// Positions as vector code wants them.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(64))]
pub(crate) struct EightPositions {
    pub x: [f64; LANES],
    pub y: [f64; LANES],
    pub z: [f64; LANES],
}

fn in_eights(positions: &[DVec3]) -> Vec<EightPositions> {
    let eight = |some: &[DVec3]| {
        let mut eight = EightPositions::default();
        for (lane, position) in some.iter().enumerate() {
            eight.x[lane] = position.x;
            eight.y[lane] = position.y;
            eight.z[lane] = position.z;
        }
        eight
    };
    positions.chunks(LANES).map(eight).collect()
}

/// Some faces of a mesh with the vertices that they share, so that each vertex is projected once.
#[derive(Clone, Debug, Default)]
pub struct Patch {
    pub(crate) positions: Vec<EightPositions>,
    pub(crate) faces: Vec<PatchFace>,
}

impl Patch {
    /// The numbers of its faces within the mesh.
    pub fn faces(&self) -> impl ExactSizeIterator<Item = u32> {
        self.faces.iter().map(|face| face.number)
    }

    /// Lets the processor fetch it from memory while other work is done.
    #[inline]
    pub(crate) fn prefetch(&self) {
        for eight in &self.positions {
            for axis in [&eight.x, &eight.y, &eight.z] {
                prefetch(axis);
            }
        }
        prefetch(&self.faces);
    }

    pub(crate) fn bytes(&self) -> usize {
        bytes_of(&self.positions) + bytes_of(&self.faces)
    }
}

/// Faces over shared vertices.
#[derive(Clone, Debug)]
pub struct Mesh {
    whole: Patch,
    position_count: u32,
    outlines: Vec<Outline>,
    bounds: Bounds,
    pub(super) has_crossed_faces: bool,
    /// For each face: its normal, and how far its plane is from the middle of the mesh, in sizes of the mesh.
    planes: OnceLock<Box<[Vec4]>>,
}

impl Mesh {
    /// A mesh whose faces list their vertices as indices into `positions`.
    /// A face with under three vertices keeps its number and draws nothing.
    ///
    /// # Panics
    /// If an index names no position, or a face has more than [`MAX_CORNERS`].
    pub fn new(positions: Vec<DVec3>, faces: impl IntoIterator<Item = impl AsRef<[u32]>>) -> Self {
        let mut outlines = Vec::new();
        let mut bounds = Bounds::EMPTY;
        let faces = faces.into_iter().zip(0..).map(|(vertices, number)| {
            crate::turns::give_way();
            let vertices = vertices.as_ref();
            assert!(vertices.len() <= MAX_CORNERS, "a face has {} vertices", vertices.len());
            if vertices.len() >= 3 {
                bounds = bounds.union(Bounds::around(vertices.iter().map(|&vertex| positions[vertex as usize])));
            }
            let vertices = vertices.try_into().unwrap_or_else(|_| {
                outlines.push(Outline::new(if vertices.len() < 3 { &[] } else { vertices }, &positions));
                [NOT_A_TRIANGLE, outlines.len() as u32 - 1, 0]
            });
            PatchFace { number, vertices }
        });
        let faces = faces.collect();
        let has_crossed_faces = outlines.iter().any(|outline| outline.shape == Shape::SelfCrossing);
        Self {
            whole: Patch { positions: in_eights(&positions), faces },
            position_count: positions.len() as u32,
            outlines,
            bounds,
            has_crossed_faces,
            planes: OnceLock::new(),
        }
    }

    /// A mesh of polygons that share no vertex.
    pub fn of_polygons(polygons: &[impl AsRef<[DVec3]>]) -> Self {
        let positions = polygons.iter().flat_map(|polygon| polygon.as_ref()).copied().collect();
        let mut indices = 0..;
        Self::new(
            positions,
            polygons.iter().map(|polygon| indices.by_ref().take(polygon.as_ref().len()).collect::<Vec<u32>>()),
        )
    }

    /// How many faces it has.
    #[inline]
    pub fn face_count(&self) -> u32 {
        self.whole.faces.len() as u32
    }

    #[doc(hidden)]
    pub fn position_count(&self) -> u32 {
        self.position_count
    }

    /// The box around its faces. Vertices that no face uses do not count.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// A face's vertices, in order.
    #[inline]
    pub fn corners(&self, face: u32) -> impl ExactSizeIterator<Item = DVec3> + Clone {
        self.indices(face).iter().map(|&index| self.position(index))
    }

    /// The same, as indices for [`Self::position`].
    #[doc(hidden)]
    #[inline]
    pub fn indices(&self, face: u32) -> &[u32] {
        self.outline(face).map_or(&self.whole.faces[face as usize].vertices[..], |outline| &outline.vertices)
    }

    /// A face's normal, of length 1 or 0, and a point of its plane. They have about seven digits, which is enough for
    /// shading. The first call works them out for all faces.
    #[inline]
    pub fn rough_plane(&self, face: u32) -> (DVec3, DVec3) {
        let size = self.bounds.size().max_element();
        let middle = self.bounds.centre();
        let plane_of = |face: u32| {
            let mut vertices = self.corners(face).map(|vertex| (vertex - middle) / size);
            let first = vertices.next().unwrap_or_default();
            let spokes = vertices.map(|vertex| vertex - first);
            let normal: DVec3 = spokes.clone().zip(spokes.skip(1)).map(|(a, b)| a.cross(b)).sum();
            let normal = normal.normalize_or_zero();
            normal.extend(normal.dot(first)).as_vec4()
        };
        let plane =
            self.planes.get_or_init(|| (0..self.face_count()).map(plane_of).collect())[face as usize].as_dvec4();
        (plane.truncate(), middle + plane.truncate() * (plane.w * size))
    }

    /// Whether a face's vertices leave its plane, so that it is always split into triangles.
    pub fn is_warped(&self, face: u32) -> bool {
        self.outline(face).is_some_and(|outline| outline.shape == Shape::Warped)
    }

    /// The vertices of the triangles that a warped face is split into, from piece 1 on. A flat face has none.
    pub fn warped_pieces(&self, face: u32) -> impl Iterator<Item = [DVec3; 3]> {
        let warped = self.outline(face).filter(|outline| outline.shape == Shape::Warped);
        warped.into_iter().flat_map(|outline| &outline.triangles).map(|piece| piece.map(|index| self.position(index)))
    }

    /// The vertices of triangles that fill a face. Where its edges cross, they fill more.
    pub fn triangles(&self, face: u32) -> impl Iterator<Item = [DVec3; 3]> {
        self.triangle_indices(face).iter().map(|triangle| triangle.map(|index| self.position(index)))
    }

    /// The same, as indices for [`Self::position`].
    #[doc(hidden)]
    pub fn triangle_indices(&self, face: u32) -> &[[u32; 3]] {
        let own = std::slice::from_ref(&self.whole.faces[face as usize].vertices);
        self.outline(face).map_or(own, |outline| &outline.triangles)
    }

    /// All its faces, in order.
    pub fn whole(&self) -> &Patch {
        &self.whole
    }

    /// The given faces.
    pub fn patch(&self, numbers: impl IntoIterator<Item = u32>) -> Patch {
        let mut faces: Vec<PatchFace> = numbers.into_iter().map(|number| self.whole.faces[number as usize]).collect();
        let mut used: Vec<u32> = faces.iter().filter_map(PatchFace::triangle).flatten().collect();
        used.sort_unstable();
        used.dedup();
        for face in faces.iter_mut().filter(|face| face.triangle().is_some()) {
            face.vertices = face.vertices.map(|vertex| used.partition_point(|&other| other < vertex) as u32);
        }
        let positions: Vec<DVec3> = used.iter().map(|&index| self.position(index)).collect();
        Patch { positions: in_eights(&positions), faces }
    }

    #[doc(hidden)]
    #[inline]
    pub fn position(&self, index: u32) -> DVec3 {
        let eight = &self.whole.positions[index as usize / LANES];
        let lane = index as usize % LANES;
        DVec3::new(eight.x[lane], eight.y[lane], eight.z[lane])
    }

    #[inline]
    pub(crate) fn outline(&self, face: u32) -> Option<&Outline> {
        let face = &self.whole.faces[face as usize];
        face.triangle().is_none().then(|| &self.outlines[face.vertices[1] as usize])
    }
}

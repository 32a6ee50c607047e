//! Warnock's algorithm: split an area in four until what it shows is plain.

use std::ops::Range;

use zstep_api::{
    About, Algorithm, Cell, Counter, Cover, Depth, Event, NodeFate, Options, Overlap, Phrase, Plane, Polygon,
    Projector, Rect, Refusal, Sample, Span, Steppable, Stop, Structure, Target, Tracer, TreeNode, View, World,
    bytes_of,
};

/// The registry's entry.
pub fn algorithm() -> Algorithm {
    Algorithm::of_finite::<Warnock>()
}

const PSEUDOCODE: &str = "
project and clip each face     @FaceSkipped
solve(area, polygons):${=node}
  drop those disjoint from it
  if none is left:
    return  // background
  if it is one pixel:
    paint the nearest          @PixelDrawn
  else if one surrounds it,
      in front of all others:
    fill it with that one      @AreaFilled
  else:
    drop those behind that one
    solve each quarter
";
const EMPTY_LINE: u8 = 5;
const SURROUNDED_LINE: u8 = 8;
const SPLIT_LINE: u8 = 13;

/// A cell's number in the tree: no two cells of a picture have the same.
fn number(cell: Cell) -> u32 {
    u32::from(cell.level) << 26 | u32::from(cell.y) << 13 | u32::from(cell.x)
}

/// An area as a node of the tree.
fn node(cell: Cell, view: &View, polygons: u32, fate: NodeFate) -> Box<TreeNode> {
    let node = TreeNode::new(number(cell), fate).reaching(cell.area().intersect(view.frame())).holding(polygons);
    if cell == Cell::around(view.frame()) {
        return node.named("whole picture");
    }
    let is_top = cell.y.is_multiple_of(2) != view.camera().paper.unwrap_or_default().y_up;
    let names = if is_top { ["top left", "top right"] } else { ["bottom left", "bottom right"] };
    let parent = Cell { level: cell.level + 1, x: cell.x / 2, y: cell.y / 2 };
    node.under(Some(number(parent))).named(names[usize::from(cell.x % 2)])
}

struct Candidate {
    polygon: Polygon,
    cover: Cover,
    plane: Plane,
}

impl Candidate {
    fn sample(&self, x: u16, y: u16) -> Sample {
        Sample::new(self.plane.z(x, y), self.polygon.id.face)
    }

    /// A plane is farthest at a corner. This is right only for an area that the polygon surrounds.
    fn farthest_in(&self, area: Rect) -> Depth {
        let row = |y: u16| self.sample(area.x0, y).max(self.sample(area.x1 - 1, y));
        row(area.y0).max(row(area.y1 - 1)).depth()
    }
}

#[derive(Default)]
struct Warnock {
    projector: Projector,
    candidates: Vec<Candidate>,
    /// The polygon lists of the areas being solved, one after another, as indices into `candidates`.
    lists: Vec<u32>,
}

impl Steppable for Warnock {
    fn about() -> About {
        let summary = "Splits an area in four until it is empty, one polygon surrounds it in front of all others, or it is a pixel.";
        About::new("warnock", "Warnock's subdivision", summary)
            .tabulating()
            .pseudocode(PSEUDOCODE)
            .shows(Structure::Tree, "Areas")
            .counters(&[Counter::PixelsWritten])
    }

    fn prepare(_: &World, _: &Options) -> Result<Self, Refusal> {
        Ok(Self::default())
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("build_tables");
        self.candidates.clear();
        self.projector.each_polygon(view, tracer, |polygon, _| {
            self.candidates.push(Candidate {
                polygon: polygon.clone(),
                cover: Cover::new(polygon),
                plane: polygon.plane(),
            });
            Ok(())
        })?;
        self.lists.clear();
        self.lists.extend(0..self.candidates.len() as u32);
        tracer.phase("subdivide");
        self.solve(Cell::around(view.frame()), 0..self.lists.len(), view, target, tracer)
    }

    fn bytes(&self) -> usize {
        self.projector.bytes() + bytes_of(&self.candidates) + bytes_of(&self.lists)
    }
}

impl Warnock {
    fn solve(
        &mut self,
        cell: Cell,
        inherited: Range<usize>,
        view: &View,
        target: &mut Target,
        tracer: &mut impl Tracer,
    ) -> Result<(), Stop> {
        let area = cell.area().intersect(target.frame());

        if cell.level == 0 {
            let candidates = self.lists[inherited].iter().map(|&index| &self.candidates[index as usize]);
            let covering = candidates
                .filter(|one| one.polygon.bounds.contains(cell.x, cell.y) && one.cover.covers(cell.x, cell.y));
            let Some(nearest) = covering.min_by_key(|one| one.sample(cell.x, cell.y)) else { return Ok(()) };
            target.row_mut(cell.y)[usize::from(cell.x)] = nearest.sample(cell.x, cell.y);
            let polygon = nearest.polygon.id;
            let Cell { x, y, .. } = cell;
            return tracer.emit(|| Event::PixelDrawn { polygon, x, y, z: nearest.plane.z(x, y) });
        }

        let (list, surrounder) = self.classify(area, inherited);
        let polygons = list.len() as u32;
        let settled =
            |fate: NodeFate, phrase: Box<Phrase>| Event::TreeNode { node: node(cell, view, polygons, fate), phrase };
        match (polygons, surrounder.map(|index| &self.candidates[index as usize])) {
            (0, _) => {
                let phrase =
                    || Phrase::new("No polygon reaches this area of {} × {} pixels, so it shows the background.");
                let phrase =
                    || phrase().with(area.width()).with(area.height()).on_line(EMPTY_LINE).counting("areas_empty", 1);
                tracer.emit(|| settled(NodeFate::Empty, phrase()))?;
            }
            (1, Some(Candidate { polygon, plane, .. })) => {
                let phrase = || Phrase::new("{polygon} surrounds this area, and is in front of everything else in it.");
                tracer.enter(|| {
                    settled(
                        NodeFate::Drawn,
                        phrase().about(polygon.id).on_line(SURROUNDED_LINE).counting("areas_filled", 1),
                    )
                })?;
                for y in area.rows() {
                    Span::new(polygon.id, plane, y, area.columns()).paint(target.row_mut(y));
                }
                tracer.emit(|| Event::AreaFilled { polygon: polygon.id, area, plane: Box::new(*plane) })?;
                tracer.leave();
            }
            _ => {
                let phrase = || {
                    Phrase::new("No polygon settles this area of {} × {} pixels ({} in it), so it is split in four.")
                };
                let phrase = || phrase().with(area.width()).with(area.height()).with(polygons).on_line(SPLIT_LINE);
                tracer.enter(|| settled(NodeFate::Split, phrase().counting("areas_split", 1)))?;
                let quarters = cell.quarters_in(area);
                for y in quarters.rows() {
                    for x in quarters.columns() {
                        self.solve(Cell { level: cell.level - 1, x, y }, list.clone(), view, target, tracer)?;
                    }
                }

                tracer.leave();
            }
        }
        self.lists.truncate(list.start);
        Ok(())
    }

    /// Appends the list of the polygons that can show in an area. Also returns the nearest that surrounds it.
    fn classify(&mut self, area: Rect, inherited: Range<usize>) -> (Range<usize>, Option<u32>) {
        let start = self.lists.len();
        let mut surrounder = None::<(Depth, u32)>;
        for at in inherited {
            let index = self.lists[at];
            let candidate = &self.candidates[index as usize];
            match candidate.cover.overlap(area) {
                Overlap::Disjoint => continue,
                Overlap::Partial => {}
                Overlap::Surrounds => {
                    surrounder = surrounder.into_iter().chain([(candidate.farthest_in(area), index)]).min();
                }
            }
            self.lists.push(index);
        }
        if let Some((farthest, _)) = surrounder {
            let behind = |index: &mut u32| self.candidates[*index as usize].polygon.nearest_in(area) > farthest;
            for _removed in self.lists.extract_if(start.., behind) {}
        }
        (start..self.lists.len(), surrounder.map(|(_, index)| index))
    }
}

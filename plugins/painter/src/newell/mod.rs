//! The depth sort of Newell, Newell and Sancha (1972): the painter's algorithm, made right. The farthest polygon, P,
//! is painted only when it is known to hide no other, Q.

mod piece;
mod steps;

use piece::{Piece, Scene};
use steps::Teller;
use zstep_api::{
    About, Counter, Options, PhaseGroup, Polygon, Projector, Refusal, Steppable, Stop, Structure, Target, Tracer, View,
    World, bytes_of,
};

use crate::budget::Budget;
use crate::common::{FAMILY, limit_faces};
use crate::cut;

const PSEUDOCODE: &str = "
project and clip each face              @FaceSkipped
${back_faces: | skip those with N·V < 0} ${=facing} @FaceSkipped:back
sort by farthest depth                  @TableRow
while P = first of the list: ${=p}      @Note:first
  for Q that overlaps it in z: ${=q}
    next Q if one of these holds:
      1: x extents are apart  ${=test1} @Note:test1
      2: y extents are apart  ${=test2} @Note:test2
      3: P is behind Q's plane ${=test3} @Note:test3
      4: Q is before P's plane ${=test4} @Note:test4
      5: they share no pixel  ${=test5} @Note:test5
    if Q was not moved, and   ${=is_unmoved}
      3 or 4 holds reversed:  ${=reversed} @Note:reverse
      move Q first; start over          @Note:move
    else: cut one; start over           @PolygonCut @TableRow:part @Note:tie
  paint P; take it off the list         @FragmentStarted @SpanDrawn
";

/// Work is counted in comparisons of two extents. This much takes about ten seconds.
const MAX_WORK: u64 = 3_000_000_000;
/// What the other tests cost, roughly.
const WORK_OF_TESTS: u64 = 12;
const WORK_OF_A_ROW: u64 = 2;

#[derive(Default)]
pub struct Newell {
    projector: Projector,
    polygons: Vec<Polygon>,
}

impl Steppable for Newell {
    fn about() -> About {
        let summary = "Sorts by depth, proves the order with five tests, and swaps or cuts polygons where it cannot.";
        About::new("newell", "Newell's depth sort", summary)
            .family(FAMILY)
            .inexact()
            .pseudocode(PSEUDOCODE)
            .capabilities(&[])
            .phases(PhaseGroup::Ordering, &["sort", "test_order"])
            .own_counter("polygons_sorted", "Polygons sorted")
            .own_counter("order_tests", "Tests made")
            .own_counter("polygons_moved", "Moves")
            .extra_work("polygons_cut", "Cuts")
            .shows(Structure::Lists, "The list")
            .table("Extents", &["farthest", "nearest", "x from", "x to", "y from", "y to"])
            .counters(&[Counter::Spans, Counter::PixelsWritten])
    }

    fn prepare(world: &World, _: &Options) -> Result<Self, Refusal> {
        limit_faces(world, 200).map(|()| Self::default())
    }

    fn run(&mut self, view: &View, target: &mut Target, tracer: &mut impl Tracer) -> Result<(), Stop> {
        tracer.phase("sort");
        self.polygons.clear();
        self.projector.each_polygon(view, tracer, |polygon, _| {
            self.polygons.push(polygon.clone());
            Ok(())
        })?;
        let scene = Scene::new(view, &self.polygons);
        let list = scene.pieces();
        let budget = Budget::new(MAX_WORK, list.len());
        let mut sort = Sort { list, teller: Teller::new(view), scene, work: 0, budget };
        sort.list.sort_by(Piece::nearer_first);
        sort.refuse_too_many_pairs()?;
        for piece in sort.list.iter().rev() {
            tracer.emit(|| sort.teller.sorted(piece))?;
        }

        while let Some(p) = sort.list.pop() {
            tracer.phase("test_order");
            tracer.enter(|| sort.teller.first(&p, &sort.list, sort.overlapping(&p).count()))?;
            if let Some(p) = sort.settle(p, tracer)? {
                tracer.phase("draw");
                tracer.enter(|| sort.teller.painted(&p))?;
                cut::paint(&self.polygons[p.source()], p.sides(), target, tracer)?;
                tracer.leave();
                sort.budget.finish(p.sides().len());
            }
            tracer.leave();
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        self.projector.bytes() + bytes_of(&self.polygons) + self.polygons.len() * Piece::USUAL_BYTES
    }
}

struct Sort<'a> {
    /// Its first polygon is the last of this vector: those that have been moved, then the others by farthest depth.
    list: Vec<Piece>,
    scene: Scene<'a>,
    teller: Teller<'a>,
    work: u64,
    budget: Budget,
}

impl Sort<'_> {
    /// The places of the polygons that overlap P in depth.
    #[inline]
    fn overlapping(&self, p: &Piece) -> impl Iterator<Item = usize> {
        let overlaps = |q: &Piece| self.scene.overlap_in_depth(p, q);
        let sorted_end = self.list.iter().enumerate().rev().take_while(move |(_, q)| q.is_moved || overlaps(q));
        sorted_end.filter(move |(_, q)| !q.is_moved || overlaps(q)).map(|(place, _)| place)
    }

    /// Returns P if it can be painted. If not, P is back in the list, and something has been moved or cut.
    fn settle(&mut self, p: Piece, tracer: &mut impl Tracer) -> Result<Option<Piece>, Stop> {
        let Some(place) = self.first_obstacle(&p, tracer)? else { return Ok(Some(p)) };
        let q = &self.list[place];
        if !q.is_moved {
            let is_behind = self.scene.is_behind_plane(q, &p);
            let may_go_first = is_behind || self.scene.is_before_plane(&p, q);
            tracer.emit(|| self.teller.reversed(&p, q, is_behind, may_go_first, &self.scene))?;
            if may_go_first {
                let mut q = self.list.remove(place);
                q.is_moved = true;
                self.list.extend([p, q]);
                return tracer.emit(|| self.teller.moved(&self.list)).map(|()| None);
            }
        }
        self.list.push(p);
        self.cut(place, tracer)
    }

    /// The place of the first Q that P might hide.
    fn first_obstacle(&mut self, p: &Piece, tracer: &mut impl Tracer) -> Result<Option<usize>, Stop> {
        zstep_api::internal::give_way();
        let mut work = 0;
        let mut obstacle = None;
        for place in self.overlapping(p) {
            if !self.may_precede(p, &self.list[place], &mut work, tracer)? {
                obstacle = Some(place);
                break;
            }
        }
        self.work += work;
        if !self.budget.allows(self.work) {
            let left = self.list.len() + 1;
            return Err(Stop::Refused(format!(
                "so many polygons overlap or pierce each other that it gave up, with {left} pieces still in its list"
            )));
        }
        Ok(obstacle)
    }

    /// The five tests, the cheapest first. Any one shows that P hides no part of Q.
    #[inline(always)]
    fn may_precede(&self, p: &Piece, q: &Piece, work: &mut u64, tracer: &mut impl Tracer) -> Result<bool, Stop> {
        *work += 1;
        let is_apart = [p.is_apart_from(q, 0), p.is_apart_from(q, 1)];
        if (is_apart[0] | is_apart[1]) && !self.teller.tells_each {
            if tracer.is_on() {
                self.teller.untold.update(|tests| tests + if is_apart[0] { 1 } else { 2 });
            }
            return Ok(true);
        }
        for test in 1..=5 {
            let holds = match test {
                1 => is_apart[0],
                2 => is_apart[1],
                3 => {
                    *work += WORK_OF_TESTS;
                    self.scene.is_behind_plane(p, q)
                }
                4 => self.scene.is_before_plane(q, p),
                _ => {
                    *work += WORK_OF_A_ROW * p.rows().min(q.rows());
                    self.scene.shared_pixel(p, q).is_none()
                }
            };
            tracer.emit(|| self.teller.tested(test, holds, p, q, &self.scene))?;
            if holds {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Cuts a polygon, since P, the first of the list, and the Q at this place have no order.
    fn cut(&mut self, place: usize, tracer: &mut impl Tracer) -> Result<Option<Piece>, Stop> {
        let first = self.list.len() - 1;
        let by_plane = |one: usize, other: usize| {
            Some((one, Some(other), self.scene.crossing(&self.list[one], &self.list[other])?))
        };
        // If neither plane cuts the other polygon, they are part of a longer cycle, of all from Q to P.
        let in_half = || {
            let largest = (place..=first).max_by(|&a, &b| self.list[a].size().total_cmp(&self.list[b].size()))?;
            Some((largest, None, self.list[largest].halfway()?))
        };
        let Some((victim, knife, cut)) = by_plane(first, place).or_else(|| by_plane(place, first)).or_else(in_half)
        else {
            tracer.emit(|| self.teller.tied(&self.list[first]))?;
            return Ok(self.list.pop());
        };
        let parts = self.scene.cut(&self.list[victim], cut);
        let in_cycle = self.list[place].is_moved.then(|| &self.list[place]);
        tracer.emit(|| self.teller.cut(&self.list[victim], knife.map(|knife| &self.list[knife]), in_cycle, &parts))?;
        for part in &parts {
            tracer.emit(|| self.teller.added(part))?;
        }

        // The moves so far were for the polygon as it was.
        self.list.remove(victim);
        let sorted = self.list.iter().rposition(|piece| !piece.is_moved).unwrap_or(0);
        for mut piece in self.list.split_off(sorted).into_iter().chain(parts) {
            piece.is_moved = false;
            let place = self.list.partition_point(|other| Piece::nearer_first(other, &piece).is_lt());
            self.work += (self.list.len() - place) as u64;
            self.list.insert(place, piece);
        }
        Ok(None)
    }

    fn refuse_too_many_pairs(&self) -> Result<(), Stop> {
        let overlapping = |(place, p): (usize, &Piece)| {
            (place - self.list[..place].partition_point(|q| !self.scene.overlap_in_depth(p, q))) as u64
        };
        let pairs: u64 = self.list.iter().enumerate().map(overlapping).sum();
        if pairs <= MAX_WORK / 2 {
            return Ok(());
        }
        Err(Stop::Refused(format!(
            "{:.1} billion pairs of polygons overlap in depth, and each needs testing",
            pairs as f64 / 1e9
        )))
    }
}

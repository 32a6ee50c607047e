//! The only file that names a plugin.

use zstep_api::{Algorithm, MAX_TABULATED_FACES, Stop, World};

use super::runner::FOR_HUGE_SCENES;
use super::{ChosenAlgorithm, Program};
use crate::scene::{Scene, nearest};

/// What a scene opens with if it names no algorithm.
const FIRST: &str = "scanline";
/// The oracle that other pictures are held against.
const REFERENCE: &str = "naive";
/// What draws a whole frame soonest.
const QUICKEST: &str = "tiled";
/// One for each main idea, few enough to be told apart in a plot.
const MAIN_ONES: [&str; 6] = [REFERENCE, FIRST, "interval", "hiz-fine", FOR_HUGE_SCENES, QUICKEST];

/// What the course teaches, in its order.
const TAUGHT: [&str; 6] = [REFERENCE, "polygon-fill", FIRST, "interval", "hiz-fine", "octree-fine:tree=textbook"];

/// The algorithms that a program offers.
#[derive(Clone)]
pub struct Registry {
    algorithms: Vec<Algorithm>,
    built_in: usize,
    /// The user's program, and its place among the algorithms.
    program: Option<(Program, usize)>,
}

impl Default for Registry {
    fn default() -> Self {
        let mut algorithms = vec![zstep_naive::algorithm()];
        algorithms.extend(zstep_scanline::algorithms());
        algorithms.extend(zstep_hierarchical::algorithms());
        algorithms.push(zstep_tiled::algorithm());
        algorithms.push(zstep_painter::algorithm());
        algorithms.push(zstep_warnock::algorithm());
        algorithms.push(zstep_scanline::polygon_fill());
        algorithms.push(zstep_edge_function::algorithm());
        algorithms.push(zstep_raycast::algorithm());
        algorithms.extend(zstep_painter::cutting_algorithms());
        Self { built_in: algorithms.len(), algorithms, program: None }
    }
}

impl Registry {
    /// Adds a user's algorithm, which becomes the one that scenes open with.
    pub fn add(&mut self, algorithm: Algorithm) -> Result<(), String> {
        let name = &algorithm.about().name;
        if name.is_empty() || name.contains([':', ',']) || self.names().any(|known| known == name) {
            return Err(format!("a plugin cannot be called `{name}`: its name must be new, with no colon or comma"));
        }
        self.algorithms.push(algorithm);
        Ok(())
    }

    /// Adds a program that speaks the external protocol.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn add_program(&mut self, program: Program) -> Result<(), String> {
        self.add(Self::algorithm_of(&program))?;
        self.program = Some((program, self.algorithms.len() - 1));
        Ok(())
    }

    /// What runs such a program, outside any registry.
    pub fn running(program: &Program) -> Result<ChosenAlgorithm, Stop> {
        #[cfg(target_arch = "wasm32")]
        return Err(Stop::Refused(format!("a page cannot run `{}`", program.command)));
        #[cfg(not(target_arch = "wasm32"))]
        Ok(ChosenAlgorithm::new(Self::algorithm_of(program), false))
    }

    #[cfg(not(target_arch = "wasm32"))]
    fn algorithm_of(program: &Program) -> Algorithm {
        let Program { command, patience, z_range, gets_world, .. } = program.clone();
        let defaults = [
            ("polygons", if program.only_triangles { "triangles" } else { "whole" }),
            ("nearer", if program.larger_is_nearer { "larger" } else { "smaller" }),
        ];
        zstep_external::algorithm(zstep_external::Setup { command, patience, z_range, gets_world }, &defaults)
    }

    /// That program, if there is one, and the algorithm that runs it.
    pub fn program(&self) -> Option<(&Program, ChosenAlgorithm)> {
        let (program, place) = self.program.as_ref()?;
        Some((program, self.all().nth(*place)?))
    }

    /// A file that speaks the protocol for a program, by the ending of its name.
    #[cfg(not(target_arch = "wasm32"))]
    pub fn hook(ending: &str) -> Option<&'static str> {
        match ending {
            "py" => Some(zstep_external::PYTHON_MODULE),
            "h" | "hpp" => Some(zstep_external::CPP_HEADER),
            _ => None,
        }
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.algorithms.iter().map(|algorithm| algorithm.about().name.as_str())
    }

    /// Every algorithm, with its default options.
    pub fn all(&self) -> impl Iterator<Item = ChosenAlgorithm> {
        let numbered = self.algorithms.iter().enumerate();
        numbered.map(|(index, algorithm)| ChosenAlgorithm::new(algorithm.clone(), index < self.built_in))
    }

    /// What the number keys choose: 1 to 9 and 0, then the same with Shift. Shift+6 is the user's own, if there is one.
    pub fn by_keys(&self) -> Vec<Option<ChosenAlgorithm>> {
        const OWN: usize = 15;
        let mut keyed: Vec<_> = self.all().take(self.built_in).map(Some).collect();
        keyed.insert(OWN, self.all().nth(self.built_in));
        keyed.truncate(20);
        keyed
    }

    /// All under the headings of their families, in the order in which those first occur.
    pub fn by_family(&self) -> Vec<(String, Vec<ChosenAlgorithm>)> {
        let mut families: Vec<(String, Vec<ChosenAlgorithm>)> = Vec::new();
        for algorithm in self.all() {
            let family = Some(algorithm.about().family.as_str()).filter(|it| !it.is_empty()).unwrap_or("Your own");
            match families.iter_mut().find(|(known, _)| known == family) {
                Some((_, members)) => members.push(algorithm),
                None => families.push((family.into(), vec![algorithm])),
            }
        }
        families
    }

    /// The names that a scene's file can use wherever it is opened.
    pub fn built_in_names(&self) -> impl Iterator<Item = String> {
        self.all().take(self.built_in).map(|algorithm| algorithm.about().name.clone())
    }

    /// The user's program, or else the algorithm that the user added last.
    pub fn added(&self) -> Option<ChosenAlgorithm> {
        self.program().map(|(_, algorithm)| algorithm).or_else(|| self.all().skip(self.built_in).last())
    }

    /// Reads a name with options, such as `hiz-basic:update=batch:batch=10000`.
    pub fn parse(&self, text: &str) -> Result<ChosenAlgorithm, String> {
        let mut parts = text.trim().split(':');
        let name = parts.next().unwrap_or_default();
        let mut chosen = self.all().find(|chosen| chosen.about().name == name).ok_or_else(|| {
            let hint = nearest(name, self.names()).map_or(String::new(), |near| format!("did you mean `{near}`? "));
            let listing = if cfg!(target_arch = "wasm32") { "the Algorithm menu" } else { "`zstep list`" };
            format!("there is no algorithm `{name}`; {hint}{listing} shows them all")
        })?;
        for part in parts {
            let (option, value) = part.split_once('=').unwrap_or((part, ""));
            chosen.set(option, value).map_err(|cause| format!("{name}: {cause}"))?;
        }
        Ok(chosen)
    }

    fn fitting(&self, name: &str, world: &World) -> ChosenAlgorithm {
        let name = if is_huge(world) { FOR_HUGE_SCENES } else { name };
        self.parse(name).expect("the names above are those of built-in plugins")
    }

    /// The algorithm whose picture others are held against.
    pub fn reference(&self, world: &World) -> ChosenAlgorithm {
        self.fitting(REFERENCE, world)
    }

    /// The algorithm that a newcomer meets.
    pub fn first(&self, world: &World) -> ChosenAlgorithm {
        self.fitting(FIRST, world)
    }

    /// The algorithm for previews, where only the picture matters.
    pub fn quickest(&self, world: &World) -> ChosenAlgorithm {
        self.fitting(QUICKEST, world)
    }

    /// What a scene is shown with if the user names nothing.
    pub fn default_for(&self, scene: &Scene) -> Result<ChosenAlgorithm, crate::scene::Diagnostic> {
        let named =
            scene.algorithm.as_ref().map(|text| self.parse(text).map_err(|cause| scene.error_at_algorithm(cause)));
        Ok(self.added().or(named.transpose()?).unwrap_or_else(|| self.first(&scene.world)))
    }

    /// What draws a scene while it is edited. Expectations speak of the right picture, so a built-in one is exact.
    pub fn for_editing(&self, scene: &Scene) -> ChosenAlgorithm {
        const FEW_FACES: u32 = 20_000;
        let suits = |own: &ChosenAlgorithm| !own.built_in || (own.is_exact() && scene.world.face_count() <= FEW_FACES);
        let own = self.added().or_else(|| self.written_for(scene).ok());
        own.filter(suits).unwrap_or_else(|| self.reference(&scene.world))
    }

    /// An algorithm with the options that a scene gives it, if it is the scene's own.
    pub fn as_in_scene(&self, algorithm: ChosenAlgorithm, scene: &Scene) -> ChosenAlgorithm {
        let own = scene.algorithm.as_ref().and_then(|text| self.parse(text).ok());
        own.filter(|own| own.about().name == algorithm.about().name).unwrap_or(algorithm)
    }

    /// What a sweep times unasked, with the user's choice among them.
    pub fn main_ones(&self, world: &World, chosen: Option<ChosenAlgorithm>) -> Vec<ChosenAlgorithm> {
        let mut main = self.coping_with(world).0;
        main.retain(|algorithm| MAIN_ONES.contains(&algorithm.about().name.as_str()));
        if let Some(chosen) = chosen.filter(|chosen| main.iter().all(|other| other.to_string() != chosen.to_string())) {
            main.push(chosen);
        }
        main
    }

    /// What the course teaches, and then the user's own.
    pub fn taught(&self) -> impl Iterator<Item = ChosenAlgorithm> {
        TAUGHT.into_iter().filter_map(|name| self.parse(name).ok()).chain(self.all().skip(self.built_in))
    }

    /// The main ones that the course teaches.
    pub fn timed_in_course(&self, world: &World) -> Vec<ChosenAlgorithm> {
        let mut main = self.main_ones(world, None);
        main.retain(|algorithm| algorithm.about().name != QUICKEST);
        main
    }

    /// The algorithms worth running on a world unasked, and the names of the others.
    pub fn coping_with(&self, world: &World) -> (Vec<ChosenAlgorithm>, Vec<String>) {
        let (coping, others): (Vec<_>, Vec<_>) =
            self.all().partition(|chosen| !is_huge(world) || chosen.about().skips_faces);
        (coping, others.iter().map(ChosenAlgorithm::to_string).collect())
    }
}

fn is_huge(world: &World) -> bool {
    world.face_count() > MAX_TABULATED_FACES
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Mode {
    Step,
    Compare,
    Fast,
    Edit,
}
pub struct Launch {
    pub source: Option<crate::scene::Source>,
    pub mode: Mode,
    pub setup: Option<crate::setup::Setup>,
    pub versus: Option<crate::setup::Setup>,
    pub at: Option<usize>,
    pub pixel: Option<(i64, i64)>,
    pub size: Option<(u16, u16)>,
    pub camera: Option<String>,
    pub orbit: crate::orbit::Orbit,
    pub theme: crate::figure::Theme,
    pub program: Option<String>,
    pub screenshot: Option<std::path::PathBuf>,
}
pub fn open(_: crate::registry::Registry, _: Launch) -> Result<(), String> {
    Err("this build has no window; use `zstep render`".into())
}

use std::io::Write;
use std::path::PathBuf;

use super::common::{Answer, Outcome};
use crate::scene::{STARTER, save};
use crate::text::quoted;

#[derive(clap::Args)]
pub struct Args {
    /// The file to write. It must not exist yet
    #[arg(value_name = "F.ron")]
    file: PathBuf,
}

pub fn run(args: Args, out: &mut dyn Write) -> Outcome {
    let name = args.file.display().to_string();
    if args.file.symlink_metadata().is_ok() {
        return Err(format!("{name} exists already, and is left as it is; choose another name").into());
    }
    if !args.file.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("ron")) {
        return Err(format!("{name}: a scene's name must end in .ron").into());
    }
    save(&args.file, STARTER, None, false).map_err(|error| format!("{name} cannot be written: {error}"))?;
    writeln!(
        out,
        "Wrote {name}. Open it with `zstep {}`: the window reloads it whenever you save.\nTo type an exercise with y up or whole-number samples, see `convention` in it.",
        quoted(&name)
    )?;
    Ok(Answer::Done)
}

//! Writes the built-in models into `models/`: `cargo run --example make_models`.

mod shapes;

fn main() -> std::io::Result<()> {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("models");
    for (name, text) in shapes::files() {
        std::fs::write(folder.join(name), text)?;
        println!("models/{name}");
    }
    Ok(())
}

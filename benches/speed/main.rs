//! `cargo bench [floor|micro|scale|writes]`. Rivals take turns within one run, so trust the ratios.

mod floor;
mod meshes;
mod micro;
mod rig;
mod scale;
mod sprites;
mod writes;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

fn main() -> Outcome {
    let wanted: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let parts = [
        ("floor", floor::run as fn() -> Outcome),
        ("micro", micro::run),
        ("scale", scale::run),
        ("writes", writes::run),
    ];
    for (name, run) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            println!("# {name}");
            run()?;
        }
    }
    Ok(())
}

//! The host time of ten times the draws.

use crate::Outcome;
use crate::floor::{MESHES, SPRITES};
use crate::meshes::Meshes;
use crate::rig::{Rig, Rival};
use crate::sprites::Sprites;

pub fn run() -> Outcome {
    let [few, many] = [SPRITES, 10 * SPRITES].map(Sprites::new);
    report("sprites", [few.through_fixfn()?, many.through_fixfn()?])?;
    let [few, many] = [MESHES, 10 * MESHES].map(Meshes::new);
    report("meshes", [few.through_fixfn()?, many.through_fixfn()?])
}

fn report(name: &str, rivals: [Rival; 2]) -> Outcome {
    let [few, many] = Rig::new()?.race(rivals)?.map(|timing| timing.host.as_secs_f64() * 1e3);
    println!("{name}: host_ms {many:.3} / {few:.3} = {:.1}x", many / few);
    Ok(())
}

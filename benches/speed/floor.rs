//! fixfn beside handwritten wgpu that draws the same picture.

use fixfn::Comparison;

use crate::Outcome;
use crate::meshes::Meshes;
use crate::rig::{Rig, Timing};
use crate::sprites::Sprites;

pub const SPRITES: usize = 10_000;
pub const MESHES: usize = 2_000;

pub fn run() -> Outcome {
    let mut rig = Rig::new()?;
    let sprites = Sprites::new(SPRITES);
    let [ours, batched] = rig.race([sprites.through_fixfn()?, sprites.handwritten(&rig)])?;
    report("sprites, batched", SPRITES, &ours, batched)?;

    let meshes = Meshes::new(MESHES);
    let [ours, each, instanced] = rig.race([
        meshes.through_fixfn()?,
        meshes.handwritten(&rig, false),
        meshes.handwritten(&rig, true),
    ])?;
    report("meshes, a call each", MESHES, &ours, each)?;
    report("meshes, instanced", MESHES, &ours, instanced)
}

fn report(name: &str, draws: usize, ours: &Timing, floor: Timing) -> Outcome {
    let comparison = Comparison::new(floor.picture, ours.picture.clone())?;
    if comparison.pixels_over(4) > 100 {
        return Err(format!("{name} draws another picture: {comparison}").into());
    }
    let host = [ours.host, floor.host].map(|time| time.as_secs_f64() * 1e6 / draws as f64);
    let whole = [ours.whole, floor.whole].map(|time| time.as_secs_f64() * 1e3);
    let versus = |[ours, floor]: [f64; 2]| format!("{ours:.3} / {floor:.3} = {:.2}x", ours / floor);
    println!("{name}: host_us_per_draw {}, median_ms {}", versus(host), versus(whole));
    Ok(())
}

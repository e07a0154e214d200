//! Every demo as a render test.

use fixfn::{Comparison, CpuRenderer, Headless, Result};

use crate::demos::DEMOS;
use crate::gallery::{Gallery, panel_size};

const SIZE: [u32; 2] = [192, 120];
const PIXELS: usize = (SIZE[0] * SIZE[1]) as usize;

#[test]
fn each_demo_matches_the_reference_and_answers_its_controls() -> Result<()> {
    let (mut gallery, mut gpu) = (Gallery::new()?, Headless::new()?);
    type Change = fn(&mut Gallery);
    let changes: [(&str, Change); 3] = [
        ("the toggle", |gallery| gallery.is_on = false),
        ("time", |gallery| gallery.time = 1.5),
        ("the mouse", |gallery| gallery.camera.orbit([60.0, 20.0].into())),
    ];
    for (index, demo) in DEMOS.iter().enumerate() {
        let mut render = |change: Change| {
            gallery.select(index);
            change(&mut gallery);
            let (frame, stages) = gallery.demo_frame(SIZE)?;
            assert!(stages.lines().count() > 0, "{} shows no stage", demo.name);
            let comparison = gpu.compare(&frame)?;
            // Drivers may choose a mip level a little differently.
            assert!(comparison.pixels_over(8) < PIXELS / 200, "{}: {comparison}", demo.name);
            Result::Ok(comparison.actual().clone())
        };
        let first = render(|_| {})?;
        for (cause, change) in changes {
            let changed = Comparison::new(first.clone(), render(change)?)?.pixels_over(16);
            assert!(changed > PIXELS / 200, "{}: {cause} changes {changed} pixels", demo.name);
        }
    }
    Ok(())
}

#[test]
fn a_comparison_shows_its_pictures_unchanged() -> Result<()> {
    let (mut gallery, mut gpu) = (Gallery::new()?, Headless::new()?);
    let (frame, stages) = gallery.demo_frame(panel_size([400, 300]))?;
    let comparison = gpu.compare(&frame)?;
    let shown =
        gpu.render(&gallery.comparison_frame([400, 300], &comparison, &stages, "keys")?)?;
    // The panels are 128x112, from row 94 on, with their labels at the top.
    for (left, panel) in [(4, comparison.actual()), (136, comparison.expected())] {
        for (x, y) in (0..128).flat_map(|x| (20..112).map(move |y| (x, y))) {
            let [shown, panel] =
                [shown.pixel(left + x, 94 + y), panel.pixel(x, y)].map(Option::unwrap);
            assert_eq!(shown.to_rgba()[..3], panel.to_rgba()[..3], "at {x},{y}");
        }
    }
    Ok(())
}

#[test]
fn a_window_of_any_shape_gets_a_picture() -> Result<()> {
    let (mut gallery, mut cpu) = (Gallery::new()?, CpuRenderer::new());
    for size in [[1, 1], [1, 300], [300, 1]] {
        let (frame, stages) = gallery.demo_frame(panel_size(size))?;
        let comparison = Comparison::new(cpu.render(&frame)?, cpu.render(&frame)?)?;
        for frame in [
            gallery.comparison_frame(size, &comparison, &stages, "keys")?,
            gallery.annotated_frame(size, "keys")?,
        ] {
            let picture = cpu.render(&frame)?;
            assert_eq!([picture.width(), picture.height()], size);
        }
    }
    Ok(())
}

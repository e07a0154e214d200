//! `fixfn explain`.

use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;

use fixfn::{CpuRenderer, DrawExplanation, Scene};

use crate::Outcome;

#[derive(clap::Args)]
pub struct Arguments {
    /// A scene file.
    scene: PathBuf,
    /// Follows one pixel through every draw that touched it.
    #[arg(long, value_name = "X,Y", value_parser = parse_pixel)]
    pixel: Option<(u32, u32)>,
}

fn parse_pixel(text: &str) -> Result<(u32, u32), &'static str> {
    let pair = text
        .split_once(',')
        .and_then(|(x, y)| Some((x.trim().parse().ok()?, y.trim().parse().ok()?)));
    pair.ok_or("give a column and a row, such as 32,10")
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Outcome {
    let scene = Scene::load(&arguments.scene)?;
    let (frame, lines) = (scene.frame()?, scene.draw_lines()?);
    let explanations = match arguments.pixel {
        Some((x, y)) => frame.explain_pixel(x, y)?,
        None => frame.explain(),
    };

    let mut first_with = HashMap::new();
    for explanation @ DrawExplanation { draw, is_draw, summary, lines: facts, .. } in &explanations
    {
        if !is_draw {
            writeln!(out, "{explanation}")?;
            continue;
        }
        writeln!(out, "draw {draw} (line {}): {summary}", lines[*draw])?;
        match *first_with.entry(facts).or_insert(draw) {
            first if first != draw && arguments.pixel.is_none() => {
                writeln!(out, "  as draw {first}")?
            }
            _ => facts.iter().try_for_each(|fact| writeln!(out, "  {fact}"))?,
        }
    }
    if explanations.is_empty() {
        writeln!(
            out,
            "{}",
            if arguments.pixel.is_some() {
                "no draw touched the pixel"
            } else {
                "the scene draws nothing"
            }
        )?;
    }
    if let Some((x, y)) = arguments.pixel {
        writeln!(
            out,
            "pixel {x},{y} ends as {:#010x}",
            CpuRenderer::new().render(&frame)?.pixel(x, y).unwrap_or_default().0
        )?;
    }
    for (line, warning) in scene.warnings()? {
        writeln!(out, "warning: line {line}, {warning}")?;
    }
    Ok(true)
}

//! The `fixfn` command: renders, checks, times and explains scene files.

mod backend;
mod bench;
mod check;
mod explain;
mod fvf;
mod names;
mod render;
mod view;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Whether everything succeeded. What did not has already been reported.
type Outcome = Result<bool, Box<dyn std::error::Error>>;

/// The Direct3D fixed-function pipeline on wgpu: tools for scene files.
///
/// The variable WGPU_BACKEND (vulkan, gl, metal or dx12) chooses the driver.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Draws scenes to PNG files.
    Render(render::Arguments),
    /// Draws scenes on the GPU and the CPU, and compares each with its expectations and the other.
    Check(check::Arguments),
    /// Shows a scene in a window, and reloads it when its file is saved.
    View(view::Arguments),
    /// Says in words what each draw does, or what happened to one pixel, and warns of mistakes.
    Explain(explain::Arguments),
    /// Prints the shaders that a scene needs.
    Wgsl {
        /// A scene file.
        scene: std::path::PathBuf,
    },
    /// Prints the fields, offsets and stride of an FVF.
    Fvf(fvf::Arguments),
    /// Times the frame of each scene.
    Bench(bench::Arguments),
}

fn print_wgsl(scene: &std::path::Path, out: &mut impl Write) -> Outcome {
    let modules = fixfn::Scene::load(scene)?.frame()?.wgsl();
    for (number, module) in (1..).zip(&modules) {
        writeln!(out, "// Module {number} of {}\n\n{module}", modules.len())?;
    }
    Ok(true)
}

/// Writes to standard error, where there is nothing to be done about a failure.
fn tell(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

fn main() -> ExitCode {
    let out = &mut io::stdout();
    let outcome = match Arguments::parse().command {
        Command::Render(arguments) => render::run(&arguments, out),
        Command::Check(arguments) => check::run(&arguments, out),
        Command::View(arguments) => view::run(arguments),
        Command::Explain(arguments) => explain::run(&arguments, out),
        Command::Wgsl { scene } => print_wgsl(&scene, out),
        Command::Fvf(arguments) => fvf::run(&arguments, out),
        Command::Bench(arguments) => bench::run(&arguments, out),
    };
    match outcome {
        Ok(true) => return ExitCode::SUCCESS,
        Ok(false) => {}
        // The reader has gone, as `head` does.
        Err(error)
            if error
                .downcast_ref::<io::Error>()
                .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) => {}
        Err(error) => tell(format_args!("error: {error}")),
    }
    ExitCode::FAILURE
}

//! `fixfn render`.

use std::io::Write;
use std::path::{Path, PathBuf};

use fixfn::Scene;

use crate::backend::{Backend, BackendChoice, PipelineChoice};
use crate::names::{create_folder, output_names, scene_name, shown};
use crate::{Outcome, tell};

#[derive(clap::Args)]
pub struct Arguments {
    /// By default the GPU, or the CPU if there is no adapter.
    #[arg(long)]
    backend: Option<BackendChoice>,
    /// The kind of pipeline on the GPU.
    #[arg(long, default_value = "generated")]
    pipelines: PipelineChoice,
    /// The folder for `<scene name>.png`.
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,
    /// Scene files.
    #[arg(required = true, value_name = "SCENE")]
    scenes: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Outcome {
    let mut backend = Backend::open(arguments.backend, arguments.pipelines.options())?;
    create_folder(&arguments.out)?;
    let mut succeeded = true;
    for (scene, name) in arguments.scenes.iter().zip(output_names(&arguments.scenes)) {
        let picture = arguments.out.join(format!("{name}.png"));
        if name != scene_name(scene) {
            tell(format_args!(
                "note: an earlier scene has the name of {}, so its picture is {}",
                shown(scene),
                shown(&picture)
            ));
        }
        match render(&mut backend, scene, &picture) {
            Ok(()) => writeln!(out, "{}", shown(&picture))?,
            Err(error) => {
                tell(format_args!("error: {error}"));
                succeeded = false;
            }
        }
    }
    Ok(succeeded)
}

fn render(
    backend: &mut Backend,
    path: &Path,
    picture: &Path,
) -> Result<(), Box<dyn std::error::Error>> {
    let scene = Scene::load(path)?;
    let is_picture = |other: &PathBuf| {
        other.canonicalize().is_ok_and(|other| picture.canonicalize().is_ok_and(|own| own == other))
    };
    if scene.expected_images().chain([path.to_owned()]).any(|other| is_picture(&other)) {
        return Err(format!(
            "{} is the scene's own reference; choose another folder with --out, or delete it first",
            shown(picture)
        )
        .into());
    }
    let image =
        backend.render(&scene.frame()?).map_err(|error| format!("{}: {error}", shown(path)))?;
    Ok(image.save_png(picture)?)
}

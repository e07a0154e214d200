//! `fixfn check`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use fixfn::{Comparison, Scene, SceneReport};

use crate::backend::{Backend, BackendChoice, PipelineChoice};
use crate::names::{create_folder, output_names, shown};
use crate::{Outcome, tell};

/// How the two paths may differ in a scene with no `ExpectImage`: by this much in any pixel...
const DEFAULT_TOLERANCE: u8 = 4;
/// ...and by more in one pixel of this many.
const DEFAULT_SHARE: usize = 100;
/// Without a terminal, progress is a line for this many scenes.
const PROGRESS_STEP: usize = 100;

#[derive(clap::Args)]
pub struct Arguments {
    /// Checks only this path. By default both, which needs an adapter.
    #[arg(long)]
    backend: Option<BackendChoice>,
    /// The kind of pipeline on the GPU.
    #[arg(long, default_value = "generated")]
    pipelines: PipelineChoice,
    /// Requests every optional feature that can be used. By default the device has none.
    #[arg(long)]
    optional_features: bool,
    /// The folder for the expected, actual and difference pictures of failures.
    #[arg(long, value_name = "DIR", default_value = "fixfn-failures")]
    out: PathBuf,
    /// Scene files, or folders to search for them.
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

/// One thing that is wrong with a scene.
struct Failure {
    /// Names its pictures.
    label: String,
    figures: String,
    pictures: Option<(Comparison, u8)>,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Outcome {
    let mut scenes = Vec::new();
    for path in &arguments.paths {
        let found = scenes.len();
        collect(path, &mut scenes).map_err(|error| format!("{}: {error}", shown(path)))?;
        if scenes.len() == found {
            return Err(format!("{} holds no .scene file", shown(path)).into());
        }
    }
    let options = arguments.pipelines.options().optional_features(arguments.optional_features);
    let choices = arguments
        .backend
        .map_or(vec![BackendChoice::Gpu, BackendChoice::Cpu], |choice| vec![choice]);
    let backends = choices
        .into_iter()
        .map(|choice| Backend::open(Some(choice), options))
        .collect::<Result<Vec<_>, _>>();
    let mut backends = backends
        .map_err(|error| format!("{}; or check only the CPU with --backend cpu", error.kind()))?;
    if let Some(Backend::Gpu(gpu)) = backends.first() {
        let adapter = gpu.device().adapter_info();
        tell(format_args!("gpu: {} on {}", adapter.name, adapter.backend));
    }

    let mut failed = 0;
    for (done, (scene, name)) in scenes.iter().zip(output_names(&scenes)).enumerate() {
        show_progress(done, scenes.len(), &name);
        let failures = check(scene, &mut backends).unwrap_or_else(|error| {
            vec![Failure { label: "error".into(), figures: error.to_string(), pictures: None }]
        });
        clear_progress();
        failed += usize::from(!failures.is_empty());
        for failure in failures {
            writeln!(out, "FAILED {} ({}): {}", shown(scene), failure.label, failure.figures)?;
            if let Some((comparison, tolerance)) = &failure.pictures {
                let stem = format!("{name}.{}", failure.label.replace(' ', "-"));
                match save_pictures(&arguments.out, &stem, comparison, *tolerance) {
                    Ok(()) => writeln!(
                        out,
                        "  see {}.{{expected,actual,difference}}.png",
                        shown(&arguments.out.join(stem))
                    )?,
                    Err(error) => tell(format_args!("error: {error}")),
                }
            }
        }
    }
    writeln!(out, "{} passed, {failed} failed", scenes.len() - failed)?;
    Ok(failed == 0)
}

/// Links to folders are not followed below the top, so that no loop is.
fn collect(path: &Path, scenes: &mut Vec<PathBuf>) -> io::Result<()> {
    if !path.is_dir() {
        scenes.push(path.to_owned());
        return Ok(());
    }
    let mut entries =
        path.read_dir()?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    entries.sort();
    let is_scene = |entry: &Path| {
        entry.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("scene"))
    };
    entries
        .iter()
        .filter(|entry| if entry.is_dir() { !entry.is_symlink() } else { is_scene(entry) })
        .try_for_each(|entry| collect(entry, scenes))
}

fn show_progress(done: usize, total: usize, name: &str) {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "[{}/{total}] {name:.60}", done + 1);
    } else if done.is_multiple_of(PROGRESS_STEP) {
        tell(format_args!("[{}/{total}] {name}", done + 1));
    }
}

fn clear_progress() {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r\x1b[K");
    }
}

fn check(
    path: &Path,
    backends: &mut [Backend],
) -> Result<Vec<Failure>, Box<dyn std::error::Error>> {
    let scene = Scene::load(path)?;
    let (mut failures, mut reports) = (Vec::new(), Vec::<SceneReport>::new());
    for backend in backends {
        let report = scene.check(|frame| backend.render(frame))?;
        for outcome in report.outcomes.iter().filter(|outcome| !outcome.passed()) {
            let place = if report.outcomes.len() > 1 {
                format!(" line {}", outcome.line)
            } else {
                String::new()
            };
            let pictures = match outcome.pixel {
                None => outcome.comparison.clone(),
                Some((x, y)) => around_pixel(&report, &outcome.comparison, x, y)?,
            };
            failures.push(Failure {
                label: format!("{}{place}", backend.name()),
                figures: outcome.to_string(),
                pictures: Some((pictures, outcome.tolerance)),
            });
        }
        reports.push(report);
    }
    if let [gpu, cpu] = &reports[..] {
        // The paths are held to each other as tightly as each is to the reference.
        let by_default =
            (DEFAULT_TOLERANCE, (scene.width() * scene.height()) as usize / DEFAULT_SHARE);
        let reference = cpu.outcomes.iter().rfind(|outcome| outcome.pixel.is_none());
        let (tolerance, allowed) =
            reference.map_or(by_default, |outcome| (outcome.tolerance, outcome.allowed));
        let comparison = Comparison::new(cpu.picture.clone(), gpu.picture.clone())?;
        let (over, most) = (comparison.pixels_over(tolerance), comparison.max_difference());
        if over > allowed {
            let figures = format!(
                "{over} pixels differ by more than {tolerance}, and {allowed} may; the most is {most}"
            );
            failures.push(Failure {
                label: "gpu against cpu".into(),
                figures,
                pictures: Some((comparison, tolerance)),
            });
        }
    }
    Ok(failures)
}

/// The scene's picture twice: with a pixel as it was expected, and as it was found.
fn around_pixel(
    report: &SceneReport,
    pixel: &Comparison,
    x: u32,
    y: u32,
) -> fixfn::Result<Comparison> {
    let (width, height) = (report.picture.width(), report.picture.height());
    let with = |value: &fixfn::Image| {
        let mut rgba = report.picture.rgba().to_vec();
        rgba[4 * (y * width + x) as usize..][..4].copy_from_slice(value.rgba());
        fixfn::Image::from_rgba(width, height, &rgba)
    };
    Comparison::new(with(pixel.expected())?, with(pixel.actual())?)
}

fn save_pictures(
    folder: &Path,
    stem: &str,
    comparison: &Comparison,
    tolerance: u8,
) -> Result<(), Box<dyn std::error::Error>> {
    create_folder(folder)?;
    let pictures = [
        ("expected", comparison.expected()),
        ("actual", comparison.actual()),
        ("difference", &comparison.difference_image(tolerance)),
    ];
    Ok(pictures.iter().try_for_each(|(role, picture)| {
        picture.save_png(folder.join(format!("{stem}.{role}.png")))
    })?)
}

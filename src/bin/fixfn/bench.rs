//! `fixfn bench`.

use std::error::Error;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use fixfn::{Canvas, Frame, Scene, wgpu};

use crate::backend::{Backend, BackendChoice, PipelineChoice};
use crate::names::scene_name;
use crate::{Outcome, tell};

#[derive(clap::Args)]
pub struct Arguments {
    /// The frames to time, after the first.
    #[arg(long, value_name = "N", default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    frames: u32,
    /// By default the GPU, or the CPU if there is no adapter.
    #[arg(long)]
    backend: Option<BackendChoice>,
    /// The kind of pipeline on the GPU.
    #[arg(long, default_value = "adaptive")]
    pipelines: PipelineChoice,
    /// Also prints the worst later frame, wgpu's draw calls, and when every state had been promoted.
    #[arg(long)]
    details: bool,
    /// Scene files. What follows `Frame` is timed.
    #[arg(required = true, value_name = "SCENE")]
    scenes: Vec<PathBuf>,
}

struct Timing {
    /// From the first call until the pixels were read back.
    whole: Duration,
    /// From the first call through `encoder.finish()`; on the CPU, through the last call.
    host: Duration,
    draws: usize,
    /// No state was drawn by a general pipeline.
    is_promoted: bool,
}

pub fn run(arguments: &Arguments, out: &mut impl Write) -> Outcome {
    let mut succeeded = true;
    for scene in &arguments.scenes {
        // A new device for each scene, so that none is warmed by the one before.
        let mut backend = Backend::open(
            arguments.backend,
            arguments.pipelines.options().optional_features(true),
        )?;
        match measure(arguments, scene, &mut backend) {
            Ok(line) => writeln!(out, "{} {line}", scene_name(scene))?,
            Err(error) => {
                tell(format_args!("error: {error}"));
                succeeded = false;
            }
        }
    }
    Ok(succeeded)
}

fn time(
    backend: &mut Backend,
    canvas: &mut Canvas,
    calls: impl FnOnce() -> Result<Frame, fixfn::SceneError>,
) -> Result<Timing, Box<dyn Error>> {
    let start = Instant::now();
    let frame = calls()?;
    let mut host = start.elapsed();
    let is_promoted = match backend {
        Backend::Cpu(cpu) => cpu.render(&frame).map(|_| true)?,
        Backend::Gpu(gpu) => {
            let mut encoder =
                gpu.device().create_command_encoder(&wgpu::CommandEncoderDescriptor {
                    label: Some("fixfn bench"),
                });
            canvas.draw(gpu.renderer_mut(), &mut encoder, &frame)?;
            let commands = encoder.finish();
            host = start.elapsed();
            gpu.queue().submit([commands]);
            canvas.read(gpu.renderer_mut())?;
            gpu.renderer().stats().general_states == 0
        }
    };
    Ok(Timing { whole: start.elapsed(), host, draws: frame.draw_count(), is_promoted })
}

fn measure(
    arguments: &Arguments,
    path: &Path,
    backend: &mut Backend,
) -> Result<String, Box<dyn Error>> {
    let scene = Scene::load(path)?;
    let (mut player, mut canvas) = (scene.player()?, Canvas::new());
    time(backend, &mut canvas, || player.setup())?;
    let timings = (0..=arguments.frames)
        .map(|_| time(backend, &mut canvas, || player.frame()))
        .collect::<Result<Vec<_>, _>>()?;

    let ms = |time: Duration| time.as_secs_f64() * 1e3;
    let later = |pick: fn(&Timing) -> Duration| {
        let mut times: Vec<_> = timings[1..].iter().map(pick).collect();
        times.sort();
        (times[times.len() / 2], times[times.len() - 1])
    };
    let ((median, worst), (host, _)) = (later(|timing| timing.whole), later(|timing| timing.host));
    let per_draw = ms(host) * 1e3 / timings[0].draws.max(1) as f64;
    let mut line = format!(
        "first_ms={:.2} median_ms={:.2} host_us_per_draw={per_draw:.3}",
        ms(timings[0].whole),
        ms(median)
    );
    if arguments.details {
        line += &format!(" worst_ms={:.2}", ms(worst));
        if let Backend::Gpu(gpu) = backend {
            line += &format!(" draw_calls={}", gpu.renderer().stats().draw_calls);
        }
        line += &match timings.iter().position(|timing| timing.is_promoted) {
            Some(frame) => format!(
                " promoted_frame={frame} promoted_ms={:.0}",
                ms(timings[..=frame].iter().map(|timing| timing.whole).sum())
            ),
            None => " promoted_frame=never".into(),
        };
    }
    Ok(line)
}

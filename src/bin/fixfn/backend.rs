//! Choosing between the GPU and the CPU.

use clap::ValueEnum;
use fixfn::{CpuRenderer, Frame, Headless, HeadlessOptions, Image, PipelineMode, RendererOptions};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum BackendChoice {
    Gpu,
    Cpu,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum PipelineChoice {
    /// Shaders made for each state.
    Generated,
    /// A few shaders that read the state from constants.
    General,
    /// Whichever is ready sooner at first, and generated for states that stay in use.
    Adaptive,
}

pub enum Backend {
    Gpu(Box<Headless>),
    Cpu(CpuRenderer),
}

impl PipelineChoice {
    pub fn options(self) -> HeadlessOptions {
        let pipelines = match self {
            Self::Generated => PipelineMode::Generated,
            Self::General => PipelineMode::General,
            Self::Adaptive => PipelineMode::Adaptive,
        };
        HeadlessOptions::default().renderer(RendererOptions::default().pipelines(pipelines))
    }
}

impl Backend {
    fn cpu() -> Self {
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        Self::Cpu(CpuRenderer::new().threads(cores))
    }

    /// Without a choice, it takes the GPU if there is one, and says so if there is not.
    pub fn open(choice: Option<BackendChoice>, options: HeadlessOptions) -> fixfn::Result<Self> {
        if choice == Some(BackendChoice::Cpu) {
            return Ok(Self::cpu());
        }
        match Headless::with_options(options) {
            Ok(gpu) => Ok(Self::Gpu(Box::new(gpu))),
            Err(error) if choice.is_none() => {
                crate::tell(format_args!("note: using the CPU, because there is {}", error.kind()));
                Ok(Self::cpu())
            }
            Err(error) => Err(error),
        }
    }

    pub fn name(&self) -> &'static str {
        if matches!(self, Self::Gpu(_)) { "gpu" } else { "cpu" }
    }

    pub fn render(&mut self, frame: &Frame) -> fixfn::Result<Image> {
        match self {
            Self::Gpu(gpu) => gpu.render(frame),
            Self::Cpu(cpu) => cpu.render(frame),
        }
    }
}

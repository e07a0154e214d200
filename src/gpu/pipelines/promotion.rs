//! Compiling generated pipelines off the calling thread, a few at a time.

use std::sync::Arc;

use super::compiler::{Compiler, Pipeline};
use super::key::PipelineKey;

type Compiled = Vec<(PipelineKey, Arc<Pipeline>)>;

/// At most one batch is under way. Its thread ends with it, so an idle renderer has none.
#[derive(Default)]
pub(crate) struct Promotion {
    #[cfg(not(target_family = "wasm"))]
    running: Option<std::thread::JoinHandle<Compiled>>,
    finished: Compiled,
}

fn compile_all(compiler: &Compiler, keys: &[PipelineKey]) -> Compiled {
    keys.iter().map(|key| (*key, compiler.compile(key))).collect()
}

#[cfg(not(target_family = "wasm"))]
impl Promotion {
    pub fn is_idle(&self) -> bool {
        self.running.is_none() && self.finished.is_empty()
    }

    pub fn start(&mut self, compiler: &Arc<Compiler>, keys: &[PipelineKey]) {
        let (shared, batch) = (compiler.clone(), keys.to_vec());
        match std::thread::Builder::new()
            .name("fixfn compiler".into())
            .spawn(move || compile_all(&shared, &batch))
        {
            Ok(thread) => self.running = Some(thread),
            Err(_) => self.finished = compile_all(compiler, keys),
        }
    }

    /// The batch, if it is done. It never waits.
    pub fn take_finished(&mut self) -> Compiled {
        if let Some(thread) = self.running.take_if(|thread| thread.is_finished()) {
            // wgpu's default error handler panics, and its host should hear of that.
            self.finished = thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        }
        std::mem::take(&mut self.finished)
    }
}

/// A driver may crash if the process ends while it compiles, so the last batch is waited for.
#[cfg(not(target_family = "wasm"))]
impl Drop for Promotion {
    fn drop(&mut self) {
        self.running.take().map(std::thread::JoinHandle::join);
    }
}

/// A browser has no threads to give, but compiles in its own.
#[cfg(target_family = "wasm")]
impl Promotion {
    pub fn is_idle(&self) -> bool {
        self.finished.is_empty()
    }

    pub fn start(&mut self, compiler: &Arc<Compiler>, keys: &[PipelineKey]) {
        self.finished = compile_all(compiler, keys);
    }

    pub fn take_finished(&mut self) -> Compiled {
        std::mem::take(&mut self.finished)
    }
}

//! Textures, surfaces, buffers and queries: handles, and what was written to them.
//!
//! A frame keeps a snapshot of whatever its draws saw, and no write changes a snapshot.
//!
//! May import `picture`.

mod buffer;
mod buffer_storage;
mod descriptor;
mod encode;
mod history;
mod palette;
mod query;
mod region;
mod surface;
mod texels;
mod texture;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

pub use buffer::*;
pub(crate) use buffer_storage::*;
pub use descriptor::*;
pub(crate) use encode::*;
pub(crate) use history::*;
pub use palette::*;
pub use query::*;
pub use region::*;
pub use surface::*;
pub(crate) use texels::*;
pub use texture::*;

use crate::base::error::{Checked, ErrorKind, check_limit};
use crate::base::limits::MAX_RESOURCE_BYTES;

/// Names a resource, or one version of its contents, for as long as the process runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Id(u64);

impl Id {
    pub fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Relaxed))
    }
}

/// Stands for one context.
#[derive(Clone, Debug, Default)]
pub(crate) struct Owner(Arc<Counts>);

#[derive(Debug, Default)]
struct Counts {
    live_bytes: AtomicU64,
    finished_frames: AtomicU64,
}

impl Owner {
    /// The number of the frame that is being collected.
    pub fn open_frame(&self) -> u64 {
        self.0.finished_frames.load(Relaxed)
    }

    /// Goes on to the next frame, and gives the number of the last.
    pub fn finish_frame(&self) -> u64 {
        self.0.finished_frames.fetch_add(1, Relaxed)
    }

    pub fn claim(&self, bytes: u64) -> Checked<Claim> {
        check_limit(
            "the memory of the context's resources",
            self.0.live_bytes.load(Relaxed) + bytes,
            MAX_RESOURCE_BYTES,
        )?;
        self.0.live_bytes.fetch_add(bytes, Relaxed);
        Ok(Claim { owner: self.clone(), bytes })
    }

    pub fn check(&self, claim: &Claim, what: &'static str) -> Checked {
        if Arc::ptr_eq(&self.0, &claim.owner.0) {
            Ok(())
        } else {
            Err(ErrorKind::ForeignHandle { what })
        }
    }
}

/// A resource's share of its context's memory, given back on drop.
#[derive(Debug)]
pub(crate) struct Claim {
    owner: Owner,
    bytes: u64,
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.owner.0.live_bytes.fetch_sub(self.bytes, Relaxed);
    }
}

/// Tells a back end when it can free its copy of a resource.
pub(crate) struct Watch(Weak<dyn Send + Sync>);

impl Watch {
    fn new<T: Send + Sync + 'static>(shared: &Arc<T>) -> Self {
        Self(Arc::<T>::downgrade(shared))
    }

    pub fn is_alive(&self) -> bool {
        self.0.strong_count() > 0
    }
}

/// No holder leaves its data half changed, so a poisoned lock is still good.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

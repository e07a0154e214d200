//! Textures and buffers: handles, and the CPU copy of their contents.
//!
//! Contents sit behind an `Arc`. A frame keeps the ones that its draws saw, and a write copies
//! them first if anyone does.
//!
//! May import `picture`.

mod buffer;
mod descriptor;
mod palette;
mod texels;
mod texture;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

pub use buffer::*;
pub use descriptor::*;
pub use palette::*;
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

/// Stands for one context, and counts the bytes of its live resources.
#[derive(Clone, Debug, Default)]
pub(crate) struct Owner(Arc<AtomicU64>);

impl Owner {
    pub fn claim(&self, bytes: u64) -> Checked<Claim> {
        check_limit(
            "the memory of the context's resources",
            self.0.load(Relaxed) + bytes,
            MAX_RESOURCE_BYTES,
        )?;
        self.0.fetch_add(bytes, Relaxed);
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
        self.owner.0.fetch_sub(self.bytes, Relaxed);
    }
}

/// No holder leaves its data half changed, so a poisoned lock is still good.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

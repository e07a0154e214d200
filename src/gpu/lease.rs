//! Knowing when a buffer or texture may be written again.
//!
//! Queue writes land before every command of the next submit. So an object is rewritten only when
//! no prepared frame, and no unfinished command buffer, still refers to it.

use std::sync::{Arc, Weak};

/// Held by a prepared frame, and by each command buffer that it was recorded into.
#[derive(Clone, Default)]
pub(super) struct Lease(Arc<()>);

/// The leases on one object.
#[derive(Default)]
pub(super) struct Leases(Vec<Weak<()>>);

impl Leases {
    #[inline]
    pub fn add(&mut self, lease: &Lease) {
        if self.0.last().is_none_or(|last| last.as_ptr() != Arc::as_ptr(&lease.0)) {
            self.0.retain(|earlier| earlier.strong_count() > 0);
            self.0.push(Arc::downgrade(&lease.0));
        }
    }

    pub fn have_ended(&self) -> bool {
        self.0.iter().all(|lease| lease.strong_count() == 0)
    }
}

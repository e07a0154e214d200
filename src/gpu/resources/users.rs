//! Knowing when a buffer or texture may be written again.
//!
//! Queue writes land before every command of the next submit. So an object is rewritten only when
//! no prepared frame, and no unfinished command buffer, still refers to it.

use std::sync::{Arc, Weak};

/// Stands for one frame's use of the device's objects. It is held by the prepared frame, and by
/// each command buffer that it was recorded into.
#[derive(Clone, Default)]
pub(crate) struct UseToken(Arc<()>);

/// The frames that use one object.
#[derive(Default)]
pub(crate) struct Users(Vec<Weak<()>>);

impl Users {
    #[inline]
    pub fn add(&mut self, token: &UseToken) {
        if self.0.last().is_none_or(|last| last.as_ptr() != Arc::as_ptr(&token.0)) {
            self.0.retain(|earlier| earlier.strong_count() > 0);
            self.0.push(Arc::downgrade(&token.0));
        }
    }

    pub fn are_gone(&self) -> bool {
        self.0.iter().all(|token| token.strong_count() == 0)
    }
}

//! Knowing when a buffer or texture may be written again.
//!
//! Queue writes land before every command of the next submit. So the queue rewrites an object only
//! when no prepared frame, and no unfinished command buffer, still refers to it.

use std::sync::{Arc, Weak};

/// Stands for one frame's use of the device's objects. It is held by the prepared frame, and by
/// each command buffer that it was recorded into.
#[derive(Clone)]
pub(crate) struct UseToken(Arc<Role>);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is recorded once, and can write to textures between its passes.
    OwnPasses,
    /// It is recorded into the host's pass, at any time and any number of times.
    Guest,
}

impl UseToken {
    pub fn new(role: Role) -> Self {
        Self(Arc::new(role))
    }

    pub fn is_guest(&self) -> bool {
        *self.0 == Role::Guest
    }
}

/// The frames that use one object.
#[derive(Default)]
pub(crate) struct Users(Vec<Weak<Role>>);

impl Users {
    #[inline]
    pub fn add(&mut self, token: &UseToken) {
        if !self.end_with(token) {
            self.0.retain(|earlier| earlier.strong_count() > 0);
            self.0.push(Arc::downgrade(&token.0));
        }
    }

    /// Whether the frame being planned is among them.
    #[inline]
    pub fn end_with(&self, token: &UseToken) -> bool {
        self.0.last().is_some_and(|last| last.as_ptr() == Arc::as_ptr(&token.0))
    }

    pub fn are_gone(&self) -> bool {
        self.0.iter().all(|token| token.strong_count() == 0)
    }

    pub fn include_a_guest(&self) -> bool {
        self.0.iter().filter_map(Weak::upgrade).any(|role| *role == Role::Guest)
    }
}
